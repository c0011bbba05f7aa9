/** Removes the markup around an answer, and gives what has several spellings one of them. */
import { GREEK } from "../notation/typeset/greek.ts"
import type { Answer } from "./model.ts"
import { Piece } from "./piece.ts"

const TEXT = String.raw`\\(?:text(?:bf|it|rm|normal)?|mbox|mathrm|mathbf)\s*`

const BEFORE_ANSWER = /(?:^|[$,;=]|\\(?:boxed|fbox)\s*\{|\\[([]|\b(?:and|or)\s*\}?|quad)\s*$/
const AFTER_ANSWER = /^\s*(?:$|[$,;.}]|\\(?:boxed|fbox|text|q?quad|[)\]])|and\b|or\b)/

/** How far before a box `BEFORE_ANSWER` may match, once each run of white space is one character. */
const LOOKBEHIND = 12

/** Removes each box around a whole answer; `\boxed{1}\boxed{2}` is a list. A box within a formula stays, since it groups. */
const withoutBoxes = (piece: Piece): Piece => {
  const { text } = piece
  const braces = /\\(?:boxed|fbox)\s*\{|\\.|[{}]/g
  const replacements = new Map<number, string>()
  const open: Array<RegExpExecArray> = []
  let previousEnd = 0
  for (const brace of text.matchAll(braces)) {
    if (brace[0] !== "\\{" && brace[0].endsWith("{")) open.push(brace)
    const box = brace[0] === "}" ? open.pop() : undefined
    if (box === undefined || box[0] === "{") continue
    const before = text.slice(Math.max(0, box.index - LOOKBEHIND), box.index)
    const followsBox =
      previousEnd > 0 && previousEnd <= box.index && /^[\s$]*$/.test(text.slice(previousEnd, box.index))
    if ((followsBox || BEFORE_ANSWER.test(before)) && AFTER_ANSWER.test(text.slice(brace.index + 1))) {
      replacements.set(box.index, followsBox ? "," : " ").set(brace.index, " ")
      previousEnd = brace.index + 1
    }
  }
  return piece.replace(braces, ({ 0: found, index }) => replacements.get(index) ?? found)
}

/** Patterns and what replaces them, in the order in which they apply. */
const REWRITES: ReadonlyArray<readonly [RegExp, string | ((match: RegExpExecArray) => string)]> = [
  // These marks between digits always separate thousands.
  [/(?<=\d)(?:,\\!\s*|\{,\}|\\,)(?=\d{3}(?!\d))/g, ""],
  [/(?<![\w.^])\d{1,3}(?:[ \u00a0\u2009\u202f]\d{3})+(?![\d/])/g, ([found]) => found.replace(/\s/g, "")],
  [/\\\\|\\\$|\$|\\[()[\]]/g, ([found]) => (found === "\\\\" || found === "\\$" ? found : " ")],
  [
    /\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle)(?![a-zA-Z])|\\q?quad|(?<!\\)\\[,;:! ]|~/g,
    " "
  ],
  [/\s{2,}/g, " "],
  [/\\begin\{array\}\s*\{[lcr ]*\}/g, "\\begin{matrix}"],
  [/\\end\{array\}/g, "\\end{matrix}"],
  // A vector in plain text.
  [
    /^\s*<(?=[^<>=]*,[^<>=]*>\s*$)|>(?=\s*$)(?<=^\s*<[^<>=]*,[^<>=]*>)/g,
    ([found]) => (found.includes("<") ? "⟨" : "⟩")
  ],
  // Greek letters by name. A name of two letters, such as `xi`, may be a product.
  [/(?<![\\a-zA-Z])[a-zA-Z]{3,}/g, ([found]) => GREEK.get(found) ?? found],
  [/\\[lr]brace/g, ([found]) => (found[1] === "l" ? "\\{" : "\\}")],
  [new RegExp(String.raw`${TEXT}\{\s*(,?\s*(?:and|or)|,)\s*\}`, "gi"), ([, word]) => ` ${word.toLowerCase()} `],
  [/\\lor\b|\\vee\b|∨/g, " or "],
  [/\\land\b|\\wedge\b|∧/g, " and "],
  [/,\s*(?=(?:and|or)\b)/g, " "],
  [/−/g, "-"],
  [/\\infty|\b(?:infinity|inf|oo)\b/gi, "∞"],
  [/\\cup(?![a-z])|(?<=[)\]}]\s*)[Uu](?=\s*[([\\{])/g, "∪"],
  [/\\in(?![a-z])|(?<=\s)in(?=\s*[([])/g, "∈"],
  [/\\pm(?![a-z])|\+\/-/g, "±"],
  [/\\mp(?![a-z])/g, "∓"],
  [/\\leq?(?:slant)?(?![a-z])|<=/g, "≤"],
  [/\\geq?(?:slant)?(?![a-z])|>=/g, "≥"],
  [/\\neq?(?![a-z])|(?<=\s)!=/g, "≠"],
  [/\\[lg]t(?![a-z])/g, ([found]) => (found[1] === "l" ? "<" : ">")],
  [/==/g, "="],
  [/\^\s*(?:\\circ|\{\s*\\circ\s*\})|\\degree/g, "°"],
  [/\\(?:mathrm|mathit|operatorname)\s*\{i\}|\\imaginaryI/g, " i "],
  // A mixed number in plain text.
  [
    /(?<![\w.^/])(\d+) +(\d+)\/(\d+)(?![\d.^])/g,
    ([found, whole, a, b]) => (Number(a) < Number(b) ? `(${whole}+${a}/${b})` : found)
  ],
  [/\.\s*$/g, ""]
]

const THOUSANDS = /(?<![\d.]|\d,)[1-9]\d{0,2}(?:,\d{3})+(?!\d|,\d)/g

/** A comma in these brackets separates arguments or items. */
const SEVERAL_IN_BRACKETS =
  /(?:max|min|gcd|lcm|binom(?:ial)?|mod)\W{0,3}[({]|^\s*(?:[([]|\\\{)[\d\s,.-]*(?:[)\]]|\\\})\s*$/

/**
 * Whether `1,000` is one number. Against a key that is one value, it is. In a key, it is unless there are brackets or other
 * commas. Among several values, it is only if something else separates them.
 */
const joinsThousands = (text: string, keyKind: Answer["_tag"] | undefined): boolean => {
  if (keyKind !== undefined && !["List", "Tuple", "Region"].includes(keyKind)) return !SEVERAL_IN_BRACKETS.test(text)
  const rest = text.replace(THOUSANDS, "0")
  const hasOtherSeparators = /,\s|;|\b(?:and|or)\b|[<>≤≥]/.test(rest) && !/,\S/.test(rest)
  return hasOtherSeparators || (keyKind === undefined && !/[,([]|\\\{|\\langle/.test(rest))
}

/** The text of an answer, ready to be read. `keyKind` is the kind of the key, if this is a response. */
export const cleaned = (source: string, keyKind: Answer["_tag"] | undefined): Piece => {
  // One dollar sign before a number is a unit, and no delimiter.
  const dollars =
    source.match(/(?<!\\)\$/g)?.length === 1
      ? new Piece(source).replace(/(?<!\\)\$(?=\s*[\d.])/g, "\\$")
      : new Piece(source)
  const piece = REWRITES.reduce(
    (each, [pattern, replacement]) => each.replace(pattern, replacement),
    withoutBoxes(dollars.replace(/\s{2,}/g, " "))
  )
    // The key settles whether `1 +- 2` is two numbers, and whether `n!=1` has a factorial.
    .replace(/\+-|!=/g, ([found]) =>
      found === "+-" ? (keyKind === "List" ? "±" : found) : keyKind === "Region" ? "≠" : found
    )
  return (
    joinsThousands(piece.text, keyKind) ? piece.replace(THOUSANDS, ([found]) => found.replaceAll(",", "")) : piece
  ).slice(0)
}

/** What a text says without its commands for upright letters. */
export const withoutTextCommands = (text: string): string =>
  text
    .replace(new RegExp(String.raw`${TEXT}\{([^{}]*)\}`, "g"), " $1 ")
    .replace(/\s+/g, " ")
    .trim()

/** Where the first command for upright letters is, or -1. */
export const firstTextCommand = (text: string): number => text.search(new RegExp(TEXT))
