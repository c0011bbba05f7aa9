/** Removes the markup around an answer, and gives what has several spellings one of them. */
import { Piece } from "./piece.ts"

const TEXT = String.raw`\\(?:text(?:bf|it|rm|normal)?|mbox|mathrm|mathbf)\s*`

const BEFORE_ANSWER = /(?:^|[$,;=]|\\[([]|\b(?:and|or)\s*\}?|quad)\s*$/
const AFTER_ANSWER = /^\s*(?:$|[$,;.]|\\(?:boxed|fbox|text|q?quad|[)\]])|and\b|or\b)/

/** Removes each box around a whole answer; `\boxed{1}\boxed{2}` is a list. A box within a formula stays, since it groups. */
const withoutBoxes = (piece: Piece): Piece => {
  const { text } = piece
  const replacements = new Map<number, string>()
  let previousEnd = 0
  for (const { 0: command, index } of text.matchAll(/\\(?:boxed|fbox)\s*(?=\{)/g)) {
    const group = piece.groupAt(index + command.length)
    const followsBox = previousEnd > 0 && previousEnd <= index && /^[\s$]*$/.test(text.slice(previousEnd, index))
    if (
      !group ||
      !(followsBox || BEFORE_ANSWER.test(text.slice(0, index))) ||
      !AFTER_ANSWER.test(text.slice(group.end))
    )
      continue
    replacements.set(index, followsBox ? "," : " ").set(group.inside.end, " ")
    previousEnd = group.end
  }
  return piece.replace(/\\(?:boxed|fbox)\s*\{|\}/g, ({ 0: found, index }) => replacements.get(index) ?? found)
}

const REWRITES: ReadonlyArray<readonly [RegExp, string | ((match: RegExpExecArray) => string)]> = [
  // These marks between digits always separate thousands.
  [/(?<=\d)(?:,\\!\s*|\{,\}|\\,)(?=\d{3}(?!\d))/g, ""],
  [/(?<![\w.^])\d{1,3}(?:[ \u00a0\u2009\u202f]\d{3})+(?![\d/])/g, ([found]) => found.replace(/\s/g, "")],
  [/\\\\|\\\$|\$|\\[()[\]]/g, ([found]) => (found === "\\\\" || found === "\\$" ? found : " ")],
  [
    /\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle)(?![a-zA-Z])|\\q?quad|(?<!\\)\\[,;:! ]|~/g,
    " "
  ],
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

/**
 * Whether `1,000` is one number. With `expectsOne` that is settled by the key. Otherwise it is, unless it stands in brackets.
 * Where several values are expected, it is one only if something else separates them.
 */
const joinsThousands = (text: string, expectsOne: boolean | undefined): boolean => {
  if (expectsOne === true) return true
  const rest = text.replace(THOUSANDS, "0")
  const hasOtherSeparators = /,\s|;|\b(?:and|or)\b|[<>≤≥]/.test(rest) && !/,\S/.test(rest)
  return hasOtherSeparators || (expectsOne === undefined && !/[,([]|\\\{|\\langle/.test(rest))
}

/** The text of an answer, ready to be read. */
export const cleaned = (source: string, expectsOne: boolean | undefined): Piece => {
  // One dollar sign before a number is a unit, and no delimiter.
  const dollars =
    source.match(/(?<!\\)\$/g)?.length === 1
      ? new Piece(source).replace(/(?<!\\)\$(?=\s*[\d.])/g, "\\$")
      : new Piece(source)
  const piece = REWRITES.reduce(
    (each, [pattern, replacement]) => each.replace(pattern, replacement),
    withoutBoxes(dollars)
  )
  return (
    joinsThousands(piece.text, expectsOne) ? piece.replace(THOUSANDS, ([found]) => found.replaceAll(",", "")) : piece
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
