/** Splits LaTeX into numbers, names, symbols and commands, regardless of context. */
import { type MutableToken, invalidToken, makeToken, strayCharacter } from "../../parser/token.ts"
import { matchAt, normalize, SUPERSCRIPT } from "../parsing/scanner.ts"
import { GREEK, GREEK_NAMES } from "../typeset/greek.ts"
import { PARSED_COMMANDS } from "./commands.ts"
import { NumberScanner } from "./numbers.ts"
import { isUnit, whyUnsupported, unitProblem, unsupported } from "./unsupported.ts"
import { unescapeText } from "./text.ts"
import { scanUnmarked } from "./unmarked.ts"

/** Each kind of token, with its spellings. */
const SPELLINGS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Array.from("+-^_!,&{}", (symbol) => [symbol, symbol])),
  "*": "* \\cdot \\times \\ast",
  "/": "/ \\div",
  "%": "\\bmod \\mod",
  percent: "\\%",
  degree: "° \\degree \\textdegree",
  "(": "( \\lparen",
  ")": ") \\rparen",
  "[": "[ \\lbrack",
  "]": "] \\rbrack",
  "\\{": "\\{ \\lbrace",
  "\\}": "\\} \\rbrace",
  bar: "| \\vert ∣",
  "|(": "\\lvert",
  "|": "\\rvert",
  "\\lfloor": "\\lfloor ⌊",
  "\\rfloor": "\\rfloor ⌋",
  "\\lceil": "\\lceil ⌈",
  "\\rceil": "\\rceil ⌉",
  lt: "< \\lt",
  gt: "> \\gt",
  le: "\\le \\leq \\leqslant \\leqq ≤ ⩽ ≦",
  ge: "\\ge \\geq \\geqslant \\geqq ≥ ⩾ ≧",
  eq: "=",
  ne: "\\ne \\neq ≠",
  and: "\\land \\wedge ∧",
  or: "\\lor \\vee ∨",
  not: "\\lnot \\neg ¬",
  "\\frac": "\\frac \\dfrac \\tfrac \\cfrac \\nicefrac \\sfrac",
  "\\binom": "\\binom \\dbinom \\tbinom",
  "\\over": "\\over",
  "\\choose": "\\choose",
  "\\sqrt": "\\sqrt",
  "√": "√ ∛ ∜ \\surd",
  "\\\\": "\\\\"
}

const KINDS = new Map(Object.entries(SPELLINGS).flatMap(([kind, all]) => all.split(" ").map((text) => [text, kind])))

/** The comparisons `<=`, `>=` and `==` of programming languages, by their first character. */
const BEFORE_EQUALS = new Map(Object.entries({ "<": "le", ">": "ge", "=": "eq" }))

/** Words in `\text` that are keywords rather than names. */
const KEYWORDS: ReadonlyArray<readonly [RegExp, string]> = [
  [/^[\s,]*(?:if|for|when)\s*$/i, "if"],
  [/^[\s,]*(?:otherwise|else|elsewhere)[\s.,]*$/i, "otherwise"],
  [/^[\s,]*and\s*$/, "and"],
  [/^[\s,]*or\s*$/, "or"],
  [/^\s*mod\s*$/, "%"]
]

const anyOf = (...patterns: ReadonlyArray<RegExp>): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"), "y")

const BLANK = anyOf(
  /[\s~\u2061\u2062]+|\\[,;:!>\s]/,
  /\\(?:q?quad|(?:neg)?(?:thin|med|thick|en)space|space|(?:display|text|(?:script){1,2})style|[bB]igg?[lrm]?)(?![A-Za-z])/,
  // Commands that only change the appearance, or number an equation. The group after `\boxed` is an ordinary one.
  /\\(?:boxed|middle|math(?:op|ord|bin|rel|normal|strut)|(?:no)?limits|nonumber|notag)(?![A-Za-z])/,
  /\\(?:(?:text)?color|[hm]space\*?|[hv]?phantom|label|tag\*?)\s*\{[^{}]{0,40}\}|\\(?:text|mbox)\s*\{\s+\}/,
  // The ends of a line of cases: its full stop, and the end of `\text{if $…$}`.
  /(?:\$\.?\}\.?|[.;])(?=\s*\\(?:\\|end))/
)
const MAY_BE_BLANK = /[\s~\u2061\u2062\\$.;]/
const CONDITION_IN_TEXT = /\\(?:text|mbox)\{\s*(?:if|for|when)\s*\$/iy
const LINE_SPACING = /\[\s*-?[\d.]+\s*[a-z]{2}\s*\]/y
const COMMAND = /\\(?:[A-Za-z]+|[^])?/uy
const LETTER = /\p{L}/uy
const CASES = /\\(?:begin|end)\s*\{[^{}]{0,40}\}/y
const ARRAY_OF_CASES =
  /\\left\s*\\(?:\{|lbrace)\s*\\begin\{(?:array\}\{[lcr]{1,3}|matrix)\}|\\end\{(?:array|matrix)\}\s*\\right\./y
const DEGREE = /\^\s*(?:\\(?:circ|degree)(?![A-Za-z])|°|\{\s*(?:\\circ|\\degree|°)\s*\})/y
const UPRIGHT = /\{\s*\\rm(?:\s+([A-Za-z]{1,30})|\s*\{\s*([A-Za-z]{1,30})\s*\})\s*\}/y
const UPRIGHT_LETTER = /\\(?:mathrm|operatorname)\s+([A-Za-z])/y
const STYLED_NUMBER = /\\(?:text(?:bf|rm)?|math(?:bf|rm))\s*\{\s*(\d{1,99}(?:\.\d{1,99})?)\s*\}/y
const SUBSCRIPT = /[₀-₉ₐₑₒₓₕ-ₜᵢⱼ]+/y
const NEGATED_EQUALS = /\\not\s*=/y

/**
 * Unicode's mathematical italic letters, and its duplicates of Greek letters. Bold letters denote vectors, so they are
 * left out.
 */
const STYLED = /[\u{1d434}-\u{1d467}\u{1d6e2}-\u{1d714}\u{1d716}-\u{1d71b}ℎ\u00b5\u2126]/gu

const unstyled = (text: string): string => text.replace(STYLED, (letter) => letter.normalize("NFKC"))

const isLatin = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90)

/**
 * The commands that formula editors emit for single letters. The upright `d` is a `word`, so it cannot become a factor
 * by accident.
 */
const LETTERS: ReadonlyMap<string, readonly [kind: string, text: string]> = new Map([
  ["exponentialE", ["letter", "exponentialE"]],
  ["uppi", ["letter", "pi"]],
  ["differentialD", ["word", "d"]]
])

/** The hint for a command that has run into the letter after it, as in `\sinx`. */
const missingSpace = (command: string): string | undefined => {
  const [head, name] = [command.slice(0, -1), command.slice(1, -1)]
  return KINDS.has(head) || PARSED_COMMANDS.has(name) || GREEK.has(name)
    ? `Did you mean ${head} ${command.at(-1)}?`
    : undefined
}

const DELIMITERS: ReadonlyArray<readonly [string, string]> = [
  ["$$", "$$"],
  ["$", "$"],
  ["\\(", "\\)"],
  ["\\[", "\\]"],
  ...["equation", "equation*", "displaymath", "math"].map((name) => [`\\begin{${name}}`, `\\end{${name}}`] as const)
]

/** Replaces the punctuation that ends a sentence with a space. It may be inside the last braces. */
const withoutFullStop = (text: string): string => {
  let last = text.length - 1
  while (last >= 0) {
    if (text[last - 1] === "\\" && ",;! ".includes(text[last])) last -= 2
    else if (/[\s}~]/.test(text[last])) last--
    else break
  }
  const isStop = /[.,;]/.test(text.charAt(last)) && !/(?:right|[.\\])$/.test(text.slice(Math.max(0, last - 5), last))
  return isStop ? `${text.slice(0, last)} ${text.slice(last + 1)}` : text
}

/**
 * Scans one text. Besides the kinds in `SPELLINGS`, it gives `number`, `mixed`, `letter`, `name`, `word`, `function`,
 * `superscript`, `subscript`, and the kinds of the `cases` environment.
 */
export class LatexScanner {
  /** The normalized source, with spaces in place of its math delimiters and its full stop. Offsets stay the same. */
  readonly text: string
  readonly #source: string
  readonly #variables: ReadonlySet<string> | undefined
  readonly #hasDecimalComma: boolean
  readonly #numbers: NumberScanner
  #commands: ReadonlySet<string> | undefined
  #groups: Map<number, number> | undefined

  constructor(source: string, variables: ReadonlySet<string> | undefined, hasDecimalComma: boolean) {
    this.#source = source
    this.#variables = variables
    this.#hasDecimalComma = hasDecimalComma
    // The increment sign U+2206 is read as the letter Δ.
    const text = normalize(source).replaceAll("\u2206", "Δ")
    const start = text.length - text.trimStart().length
    const unstopped = withoutFullStop(text)
    const body = unstopped.trim()
    const [opener = "", closer = ""] =
      DELIMITERS.find(([a, b]) => body.length >= a.length + b.length && body.startsWith(a) && body.endsWith(b)) ?? []
    const inner = opener === "" ? unstopped.slice(start) : withoutFullStop(body.slice(opener.length, -closer.length))
    this.text = (" ".repeat(start + opener.length) + inner).padEnd(text.length)
    this.#numbers = new NumberScanner(this.text, hasDecimalComma)
  }

  /** The offset after the brace that closes the one at an offset. */
  endOfGroup(start: number): number | undefined {
    if (this.#groups === undefined) {
      this.#groups = new Map()
      const open: Array<number> = []
      for (let i = 0; i < this.text.length; i++) {
        if (this.text[i] === "\\") i++
        else if (this.text[i] === "{") open.push(i)
        else if (this.text[i] === "}") this.#groups.set(open.pop() ?? -1, i + 1)
      }
    }
    return this.#groups.get(start)
  }

  /** The offset after any spacing. */
  skip(offset: number): number {
    while (this.text[offset] === " ") offset++
    if (!MAY_BE_BLANK.test(this.text.charAt(offset))) return offset
    for (BLANK.lastIndex = offset; BLANK.test(this.text);) offset = BLANK.lastIndex
    return offset
  }

  /** The first token from an offset on. As the argument of a command, a number is one digit. */
  scan(offset: number, isArgument = false): MutableToken {
    const { text } = this
    const start = this.skip(offset)
    if (start >= text.length) return makeToken("end of input", "", text.length, text.length)
    const first = text[start]
    if (first === "\\") return this.#command(start)
    if (isLatin(text.charCodeAt(start))) {
      const mayBeWord = !isArgument && isLatin(text.charCodeAt(start + 1))
      const word = mayBeWord ? scanUnmarked(text, start, this.#variables) : undefined
      return word ?? makeToken("letter", first, start, start + 1)
    }
    const isDigit = first >= "0" && first <= "9"
    if (isDigit && isArgument) return makeToken("number", first, start, start + 1)
    return (isDigit || first === "." ? this.#numbers.scan(start) : undefined) ?? this.#symbol(start, isArgument)
  }

  #symbol(start: number, isArgument: boolean): MutableToken {
    const { text } = this
    const first = text[start]
    const token = (kind: string, written: string, content = written): MutableToken =>
      makeToken(kind, content, start, start + written.length)
    const degree = first === "^" ? matchAt(DEGREE, text, start)?.[0] : undefined
    if (degree !== undefined) return token("degree", degree)
    const upright = first === "{" ? matchAt(UPRIGHT, text, start) : null
    if (upright !== null) return token("word", upright[0], upright[1] ?? upright[2])
    const comparison = text[start + 1] === "=" ? BEFORE_EQUALS.get(first) : undefined
    if (comparison !== undefined) return token(comparison, `${first}=`)
    const kind = first === ";" && this.#hasDecimalComma ? "," : KINDS.get(first)
    if (kind !== undefined) return token(kind, first)
    const raised = matchAt(SUPERSCRIPT, text, start)?.[0]
    const script = raised ?? matchAt(SUBSCRIPT, text, start)?.[0]
    if (script !== undefined)
      return token(raised === undefined ? "subscript" : "superscript", script, normalize(script.normalize("NFKC")))
    if (/[¼-¾⅐-⅞]/.test(first)) return token("mixed", first, `0 ${first.normalize("NFKC").replace("⁄", " ")}`)
    const written = matchAt(LETTER, text, start)?.[0] ?? ""
    const letter = unstyled(written)
    if (letter === "" || (letter.normalize("NFKC") !== letter && !GREEK_NAMES.has(letter)))
      return strayCharacter(this.#source, start, whyUnsupported(first))
    const word = letter === written || isArgument ? undefined : this.#styledWord(start)
    return word ?? token("letter", written, this.#nameOf(letter))
  }

  /** A function or Greek name without a backslash, in Unicode italics. Each letter may take two UTF-16 code units. */
  #styledWord(start: number): MutableToken | undefined {
    const near = this.text.slice(start, start + 32)
    const word = scanUnmarked(unstyled(near), 0, this.#variables)
    return word && { ...word, start, end: start + Array.from(near).slice(0, word.end).join("").length }
  }

  /** The variable name of a letter. If a text has both `θ` and `\theta`, they are the same variable. */
  #nameOf(letter: string): string {
    const name = GREEK_NAMES.get(letter)
    if (name === undefined) return letter
    this.#commands ??= new Set(this.text.match(/(?<=\\)[A-Za-z]+/g))
    return name === "pi" || this.#commands.has(name) ? name : letter
  }

  #command(start: number): MutableToken {
    const { text } = this
    const command = matchAt(COMMAND, text, start)?.[0] as string
    const [name, end] = [command.slice(1), start + command.length]
    const kind = KINDS.get(command)
    if (kind === "\\\\")
      return makeToken(kind, command, start, end + (matchAt(LINE_SPACING, text, end)?.[0].length ?? 0))
    if (kind !== undefined) return makeToken(kind, command, start, end)
    if (GREEK.has(name)) return makeToken("letter", name, start, end)
    if (PARSED_COMMANDS.has(name)) return makeToken("function", name, start, end)
    const cases = name === "left" || name === "end" ? matchAt(ARRAY_OF_CASES, text, start)?.[0] : undefined
    if (cases !== undefined)
      return makeToken(name === "end" ? "\\end{cases}" : "\\begin{cases}", cases, start, start + cases.length)
    if (/^m?(?:left|right)$/.test(name)) return this.#delimiter(start, command)
    const letter = LETTERS.get(name)
    if (letter !== undefined) return makeToken(letter[0], letter[1], start, end)
    const unequal = matchAt(NEGATED_EQUALS, text, start)?.[0]
    if (unequal !== undefined) return makeToken("ne", unequal, start, start + unequal.length)
    const styled = matchAt(UPRIGHT_LETTER, text, start) ?? matchAt(STYLED_NUMBER, text, start)
    if (styled !== null && !(this.#hasDecimalComma && styled[1].includes(".")))
      return makeToken(/\d/.test(styled[1]) ? "number" : "word", styled[1], start, start + styled[0].length)
    if (/^(?:operatorname|mbox|math(?:rm|it)|text(?:rm|it|normal)?)$/.test(name)) return this.#word(start, command)
    const environment = matchAt(CASES, text, start)?.[0]
    if (environment === undefined)
      return invalidToken(start, end, unsupported(command, whyUnsupported(command) ?? missingSpace(command)))
    return /\{d?cases\}/.test(environment)
      ? makeToken(`\\${name}{cases}`, environment, start, start + environment.length)
      : invalidToken(start, start + environment.length, unsupported(environment))
  }

  #delimiter(start: number, command: string): MutableToken {
    const from = this.skip(start + command.length)
    const written = matchAt(COMMAND, this.text, from)?.[0] ?? this.text.charAt(from)
    const [kind = "", end] = [KINDS.get(written), from + written.length]
    const opens = command.endsWith("left")
    if (kind === "bar") return makeToken(opens ? "|(" : "|", written, start, end)
    const fits = opens ? /^(?:[([]|\|\(|\\\{|\\l\w+)$/ : /^(?:[)\]|]|\\\}|\\r\w+)$/
    return fits.test(kind)
      ? makeToken(kind, written, start, end)
      : invalidToken(start, end, unsupported(command + written))
  }

  /** `\mathit` and `\textit` hold the exact name of a variable. An upright `word` may also be a function. */
  #word(start: number, command: string): MutableToken {
    const condition = matchAt(CONDITION_IN_TEXT, this.text, start)?.[0]
    if (condition !== undefined) return makeToken("if", condition, start, start + condition.length)
    const opening = this.skip(start + command.length + (this.text[start + command.length] === "*" ? 1 : 0))
    const inner = command === "\\operatorname" ? matchAt(/\{\\textrm(?=\{)/y, this.text, opening)?.[0] : undefined
    const refused = (): MutableToken => {
      const held = matchAt(/\{(?:\\[ ,;])?([^{}]{1,40})/y, this.text, opening)?.[1] ?? ""
      const problem = isUnit(held)
        ? unitProblem(command, held)
        : unsupported(command, `${command} is read only around a name, or the words of cases.`)
      return invalidToken(start, start + command.length, problem)
    }
    const group = unescapeText(this.#source, opening + (inner?.length ?? 0))
    if (group === undefined || (inner !== undefined && this.text[group.end] !== "}")) return refused()
    const { end, text } = group
    if (inner !== undefined) return makeToken("function", text, start, end + 1)
    if (command === "\\textit") return makeToken("name", text, start, end)
    const keyword = /^\\(?:text|mbox|mathrm)/.test(command)
      ? KEYWORDS.find(([pattern]) => pattern.test(text))
      : undefined
    if (keyword !== undefined) return makeToken(keyword[1], text, start, end)
    // Space around the words makes them prose, as in `\text{ is even}`.
    if (!/^\p{L}[\p{L}\d_ ]*$/u.test(text) || text.endsWith(" ")) return refused()
    const greek = command === "\\mathit" || command === "\\operatorname" ? undefined : GREEK_NAMES.get(text)
    if (greek !== undefined) {
      const isCommand = this.#source.slice(opening, end).includes("\\")
      return makeToken("letter", isCommand ? greek : this.#nameOf(text), start, end)
    }
    const kind = command === "\\operatorname" ? "function" : command === "\\mathit" ? "name" : "word"
    return makeToken(kind, text, start, end)
  }
}
