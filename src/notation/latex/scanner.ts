/** Cuts LaTeX into numbers, names, symbols and commands, with no regard to what is around them. */
import { clip } from "../../expr/names.ts"
import type { Problem } from "../../parser/Parser.ts"
import { type Draft, invalidToken, makeToken, strayCharacter } from "../../parser/token.ts"
import { GREEK, GREEK_NAMES } from "../typeset/greek.ts"
import { ambiguous } from "../reading/reading.ts"
import { COMMA_IN_NUMBER, isThousands, matchAt, normalize } from "../reading/scanner.ts"
import { READ, unmarkedWords } from "./commands.ts"
import { readText } from "./text.ts"

/** Each kind of token, with its spellings. */
const SPELLINGS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Array.from("+-^_!,&{}", (symbol) => [symbol, symbol])),
  "*": "* \\cdot \\times \\ast",
  "/": "/ \\div",
  "%": "\\bmod \\mod",
  percent: "\\%",
  degree: "°",
  "(": "( \\lparen",
  ")": ") \\rparen",
  "[": "[ \\lbrack",
  "]": "] \\rbrack",
  "\\{": "\\{ \\lbrace",
  "\\}": "\\} \\rbrace",
  bar: "| \\vert",
  "|(": "\\lvert",
  "|": "\\rvert",
  "\\lfloor": "\\lfloor ⌊",
  "\\rfloor": "\\rfloor ⌋",
  "\\lceil": "\\lceil ⌈",
  "\\rceil": "\\rceil ⌉",
  lt: "< \\lt",
  gt: "> \\gt",
  le: "\\le \\leq \\leqslant ≤",
  ge: "\\ge \\geq \\geqslant ≥",
  eq: "=",
  ne: "\\ne \\neq ≠",
  and: "\\land \\wedge ∧",
  or: "\\lor \\vee ∨",
  not: "\\lnot \\neg ¬",
  "\\frac": "\\frac \\dfrac \\tfrac \\cfrac \\nicefrac \\sfrac",
  "\\sqrt": "\\sqrt",
  "\\\\": "\\\\"
}

const KINDS = new Map(Object.entries(SPELLINGS).flatMap(([kind, all]) => all.split(" ").map((text) => [text, kind])))

/** Words in `\text` that are no names. */
const KEYWORDS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^[\s,]*(?:if|for|when)\s*$/i, "if"],
  [/^[\s,]*(?:otherwise|else|elsewhere)[\s.,]*$/i, "otherwise"],
  [/^\s*and\s*$/, "and"],
  [/^\s*or\s*$/, "or"],
  [/^\s*mod\s*$/, "%"]
]

const anyOf = (...patterns: ReadonlyArray<RegExp>): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"), "y")

const BLANK = anyOf(
  /[\s~]+|\\[,;:!>\s]/,
  /\\(?:q?quad|(?:neg)?(?:thin|med|thick|en)space|(?:display|text)style|[bB]igg?[lr]?)(?![A-Za-z])/,
  // The ends of a line of cases: its full stop, and the end of `\text{if $…$}`.
  /(?:\$\.?\}\.?|\.)(?=\s*\\(?:\\|end))/
)
const CONDITION_IN_TEXT = /\\(?:text|mbox)\{\s*(?:if|for|when)\s*\$/iy
const LINE_SPACING = /\[\s*-?[\d.]+\s*[a-z]{2}\s*\]/y
const COMMAND = /\\(?:[A-Za-z]+|[^])?/uy
const NUMBER = /(?:\d{1,3}(?:\\,\d{3}){1,99}(?!\d)|\d+)(?:\.\d+)?|\.\d+/y
const LETTER = /\p{L}/uy
const CASES = /\\(?:begin|end)\s*\{[^{}]{0,40}\}/y
const DEGREE = /\^\s*(?:\\circ(?![A-Za-z])|\{\s*\\circ\s*\})/y

const D = /\{[\s{]*(?:d|\\(?:mathrm|text|operatorname)\{d\})/.source
const NAME = `(?:\\s|\\\\,)*(?:[A-Za-z]|\\\\(?:${[...GREEK.keys()].join("|")}))`
const ORDER = /(?:\^\{?\w\}?)?/.source
/** The two arguments of a fraction such as `dy/dx`. */
const DERIVATIVE = new RegExp(`\\s*${D}${ORDER}(?:${NAME})?[\\s}]*${D}${NAME}${ORDER}\\s*\\}`, "y")

/** A function without its backslash, which nobody means as a product of letters. */
const UNMARKED = anyOf(
  new RegExp(`(?:${unmarkedWords("anywhere")}|otherwise)(?![A-Za-z])`),
  new RegExp(`(?:${unmarkedWords("beforeArgument")}|${unmarkedWords("beforeBracket")})(?=\\s*(?:\\(|\\\\left\\())`),
  new RegExp(`(?<![A-Za-z])${unmarkedWords("beforeArgument")}(?=\\{| [\\w|])`)
)

/** Whether the arguments of a fraction, from an offset on, spell a derivative. */
export const isDerivative = (text: string, offset: number): boolean => matchAt(DERIVATIVE, text, offset) !== null

const unsupported = (command: string, suggestion?: string): Problem => ({
  reason: { _tag: "UnsupportedCommand", command },
  description: `The command ${clip(command)} is not supported`,
  suggestion
})

/** Scans one text. Beside the kinds above it gives `number`, `letter`, `name`, `function`, and those of `cases`. */
export class LatexScanner {
  /** The source without look-alikes, and with blanks for its delimiters and its full stop. Offsets stay the same. */
  readonly text: string
  readonly #source: string
  #commands: ReadonlySet<string> | undefined

  constructor(source: string) {
    this.#source = source
    const text = normalize(source)
    const start = text.length - text.trimStart().length
    const body = text.trim().replace(/(?<!\\right|\.)\.$/, "")
    const [opener = "", closer = ""] =
      [
        ["$$", "$$"],
        ["$", "$"],
        ["\\(", "\\)"],
        ["\\[", "\\]"]
      ].find(([a, b]) => body.length >= 2 * a.length && body.startsWith(a) && body.endsWith(b)) ?? []
    const inner = body.slice(opener.length, body.length - closer.length).replace(/(?<!\\right|\.)\.\s?$/, "")
    this.text = (" ".repeat(start + opener.length) + inner).padEnd(text.length)
  }

  /** The offset after any spacing. */
  skip(offset: number): number {
    for (let blank; (blank = matchAt(BLANK, this.text, offset)) !== null;) offset += blank[0].length
    return offset
  }

  /** The first token from an offset on. As the `isArgument` of a command, a number is one digit. */
  scan(offset: number, isArgument = false): Draft {
    const { text } = this
    const start = this.skip(offset)
    const token = (kind: string, written: string, says = written): Draft =>
      makeToken(kind, says, start, start + written.length)
    if (start >= text.length) return makeToken("end of input", "", text.length, text.length)
    if (text[start] === "\\") return this.#command(start)
    if (isArgument && /\d/.test(text[start])) return token("number", text[start])
    const number = matchAt(NUMBER, text, start)?.[0]
    if (number !== undefined) return this.#checked(token("number", number, number.replaceAll("\\,", "")))
    const unmarked = isArgument ? undefined : matchAt(UNMARKED, text, start)?.[0]
    if (unmarked !== undefined) return token(unmarked === "otherwise" ? unmarked : "function", unmarked)
    const letter = matchAt(LETTER, text, start)?.[0]
    if (letter !== undefined && letter.normalize("NFKC") === letter)
      return token("letter", letter, this.#nameOf(letter))
    const degree = matchAt(DEGREE, text, start)?.[0]
    if (degree !== undefined) return token("degree", degree)
    const kind = KINDS.get(text[start])
    if (kind !== undefined) return token(kind, text[start])
    return strayCharacter(this.#source, start, text[start] === "%" ? "For a percentage, write \\%." : undefined)
  }

  /** A Greek letter is one variable with its command, where a text has both. */
  #nameOf(letter: string): string {
    const name = GREEK_NAMES.get(letter)
    if (name === undefined) return letter
    this.#commands ??= new Set(this.text.match(/(?<=\\)[A-Za-z]+/g))
    return name === "pi" || this.#commands.has(name) ? name : letter
  }

  /** Refuses the numbers of other notations, which would pass for products here. */
  #checked(number: Draft): Draft {
    const { end, start, text } = number
    if (isThousands(this.text, start, end)) return invalidToken(start - 1, end, COMMA_IN_NUMBER)
    const [more, exponent] = matchAt(/[eE]([+-]?\d+)|\.[\d.]+|\{,\}\d+/y, this.text, end) ?? []
    if (more === undefined) return number
    const written = clip(text + more)
    const problem: Problem =
      exponent === undefined
        ? {
            reason: { _tag: "InvalidNumber" },
            description: `${written} is not a number`,
            suggestion: "Use one decimal point, and no commas."
          }
        : ambiguous(written, [
            `${clip(text)} \\times 10^{${clip(exponent)}}`,
            `${clip(text)} ${more[0]} ${clip(exponent).replace(/^(?=\d)/, "\\cdot ")}`
          ])
    return invalidToken(start, end + more.length, problem)
  }

  #command(start: number): Draft {
    const { text } = this
    const command = matchAt(COMMAND, text, start)?.[0] as string
    const [name, end] = [command.slice(1), start + command.length]
    const kind = KINDS.get(command)
    if (kind === "\\\\")
      return makeToken(kind, command, start, end + (matchAt(LINE_SPACING, text, end)?.[0].length ?? 0))
    if (kind !== undefined) return makeToken(kind, command, start, end)
    if (GREEK.has(name)) return makeToken("letter", name, start, end)
    if (READ.has(name)) return makeToken("function", name, start, end)
    if (name === "left" || name === "right") return this.#delimiter(start, command)
    if (/^(?:operatorname|mbox|math(?:rm|it)|text(?:rm|it)?)$/.test(name)) return this.#word(start, command)
    const environment = matchAt(CASES, text, start)?.[0]
    if (environment === undefined) return invalidToken(start, end, unsupported(command))
    return /\{d?cases\}/.test(environment)
      ? makeToken(`\\${name}{cases}`, environment, start, start + environment.length)
      : invalidToken(start, start + environment.length, unsupported(environment))
  }

  #delimiter(start: number, command: string): Draft {
    const from = this.skip(start + command.length)
    const written = matchAt(COMMAND, this.text, from)?.[0] ?? this.text.charAt(from)
    const [kind = "", end] = [KINDS.get(written), from + written.length]
    if (kind === "bar") return makeToken(command === "\\left" ? "|(" : "|", written, start, end)
    const fits = command === "\\left" ? /^(?:[([]|\|\(|\\\{|\\l\w+)$/ : /^(?:[)\]|]|\\\}|\\r\w+)$/
    return fits.test(kind)
      ? makeToken(kind, written, start, end)
      : invalidToken(start, end, unsupported(command + written))
  }

  /** `\mathit` and `\textit` hold the exact name of a variable. An upright `word` may also be a function. */
  #word(start: number, command: string): Draft {
    const condition = matchAt(CONDITION_IN_TEXT, this.text, start)?.[0]
    if (condition !== undefined) return makeToken("if", condition, start, start + condition.length)
    const opening = this.skip(start + command.length)
    const inner = command === "\\operatorname" ? matchAt(/\{\\textrm(?=\{)/y, this.text, opening)?.[0] : undefined
    const refused = invalidToken(
      start,
      start + command.length,
      unsupported(command, `${command} is read only around a name, or the words of cases.`)
    )
    const group = readText(this.#source, opening + (inner?.length ?? 0))
    if (group === undefined || (inner !== undefined && this.text[group.end] !== "}")) return refused
    const { end, text } = group
    if (inner !== undefined) return makeToken("function", text, start, end + 1)
    if (command === "\\textit") return makeToken("name", text, start, end)
    const keyword = /^\\(?:text|mbox|mathrm)/.test(command)
      ? KEYWORDS.find(([pattern]) => pattern.test(text))
      : undefined
    if (keyword !== undefined) return makeToken(keyword[1], text, start, end)
    // Space around the words makes them prose, as in `\text{ is even}`.
    if (!/^\p{L}[\p{L}\d_ ]*$/u.test(text) || text.endsWith(" ")) return refused
    return makeToken(
      command === "\\operatorname" ? "function" : command === "\\mathit" ? "name" : "word",
      text,
      start,
      end
    )
  }
}
