/** Cuts LaTeX into numbers, names, symbols and commands, with no regard to what is around them. */
import { clip } from "../../core/names.ts"
import type { Problem } from "../../parser/Parser.ts"
import { type Draft, invalidToken, makeToken, strayCharacter } from "../../parser/token.ts"
import { GREEK } from "../greek.ts"
import { ambiguous } from "../reading.ts"
import { matchAt, normalize } from "../scanner.ts"
import { BUILT_IN } from "./markup.ts"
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
const KEYWORDS = new Map(
  Object.entries({
    if: "if",
    for: "if",
    when: "if",
    otherwise: "otherwise",
    else: "otherwise",
    and: "and",
    or: "or",
    mod: "%"
  })
)

const BLANK =
  /[\s~]+|\\[,;:!>\s]|\\(?:q?quad|(?:neg)?(?:thin|med|thick|en)space|(?:display|text)style|[bB]igg?[lr]?)(?![A-Za-z])/y
const COMMAND = /\\(?:[A-Za-z]+|[^])?/uy
const NUMBER = /(?:\d{1,3}(?:\\,\d{3}){1,99}(?!\d)|\d+)(?:\.\d+)?|\.\d+/y
const LETTER = /\p{L}/uy
const CASES = /\\(?:begin|end)\s*\{[^{}]{0,40}\}/y
const DEGREE = /\^\s*(?:\\circ(?![A-Za-z])|\{\s*\\circ\s*\})/y
const DERIVATIVE =
  /\s*\{(?:d|\\mathrm\{d\})(?:\^\{?\w\}?)?\s?[A-Za-z]?\}\s*\{(?:d|\\mathrm\{d\}\s?)(?:[A-Za-z]|\\[a-z]+)(?:\^\{?\w\}?)?\}/y

/** A function without its backslash, which nobody means as a product of letters. */
const UNMARKED =
  /(?:(?:arc)?(?:sin|cos|tan|cot|sec|csc)h?|sqrt|log|exp)(?![A-Za-z])|(?:ln|abs|min|max)(?=\s*(?:\(|\\left\())/y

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
    if (start >= text.length) return makeToken("end", "", text.length, text.length)
    if (text[start] === "\\") return this.#command(start)
    if (isArgument && /\d/.test(text[start])) return token("number", text[start])
    const number = matchAt(NUMBER, text, start)?.[0]
    if (number !== undefined) return this.#checked(token("number", number, number.replaceAll("\\,", "")))
    const unmarked = isArgument ? undefined : matchAt(UNMARKED, text, start)?.[0]
    if (unmarked !== undefined) return token("function", unmarked)
    const letter = matchAt(LETTER, text, start)?.[0]
    if (letter !== undefined && letter.normalize("NFKC") === letter)
      return token("letter", letter, letter === "π" ? "pi" : letter)
    const degree = matchAt(DEGREE, text, start)?.[0]
    if (degree !== undefined) return token("degree", degree)
    const kind = KINDS.get(text[start])
    if (kind !== undefined) return token(kind, text[start])
    return strayCharacter(this.#source, start, text[start] === "%" ? "For a percentage, write \\%." : undefined)
  }

  /** Refuses the numbers of other notations, which would pass for products here. */
  #checked(number: Draft): Draft {
    const { end, start, text } = number
    const [more, exponent] = matchAt(/[eE](\d+)|\.[\d.]+|\{,\}\d+/y, this.text, end) ?? []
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
            `${clip(text)} ${more[0]} \\cdot ${clip(exponent)}`
          ])
    return invalidToken(start, end + more.length, problem)
  }

  #command(start: number): Draft {
    const { text } = this
    const command = matchAt(COMMAND, text, start)?.[0] as string
    const [name, end] = [command.slice(1), start + command.length]
    const kind = KINDS.get(command)
    if (kind === "\\frac" && matchAt(DERIVATIVE, text, end) !== null) {
      const readings = ["a derivative", "a quotient with the variable d"]
      return invalidToken(
        start,
        end,
        ambiguous("This fraction", readings, "Use Calculus.derivative, or write d \\cdot x.")
      )
    }
    if (kind !== undefined) return makeToken(kind, command, start, end)
    if (GREEK.has(name)) return makeToken("letter", name, start, end)
    if (BUILT_IN.test(name) || /^(?:ar|arc)?(?:sin|cos|tan|cot|sec|csc)h?$|^sgn$/.test(name)) {
      return makeToken("function", name, start, end)
    }
    if (name === "left" || name === "right") return this.#delimiter(start, command)
    if (/^(?:operatorname|math(?:rm|it)|text(?:rm|it)?)$/.test(name)) return this.#word(start, command)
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
    const opening = this.skip(start + command.length)
    const inner = command === "\\operatorname" ? matchAt(/\{\\textrm(?=\{)/y, this.text, opening)?.[0] : undefined
    const group = readText(this.#source, opening + (inner?.length ?? 0))
    const isExact = inner !== undefined || command === "\\textit"
    const name = isExact ? group?.text : group?.text.trim()
    if (
      group === undefined ||
      name === undefined ||
      !(isExact || /^\p{L}[\p{L}\d_ ]*$/u.test(name)) ||
      (inner && this.text[group.end] !== "}")
    ) {
      return invalidToken(start, start + command.length, unsupported(command, `${command} is read only around a name.`))
    }
    const kind =
      command === "\\operatorname" ? "function" : command.endsWith("it") ? "name" : (KEYWORDS.get(name) ?? "word")
    return makeToken(kind, name, start, group.end + (inner === undefined ? 0 : 1))
  }
}
