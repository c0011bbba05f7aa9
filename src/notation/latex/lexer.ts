/** Gives each token of LaTeX the kind that its neighbours call for, so that the grammar never has to go back. */
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import * as node from "../../expr/node.ts"
import type { Definition } from "../../functions/definition.ts"
import type { Problem, Token } from "../../parser/Parser.ts"
import { type Draft, invalidToken, makeToken } from "../../parser/token.ts"
import { Bars } from "../reading/bars.ts"
import { ambiguous, Reading, type ReadingOptions } from "../reading/reading.ts"
import { matchAt } from "../reading/scanner.ts"
import { GREEK } from "../typeset/greek.ts"
import { isCallable, isFamousFunction } from "../typeset/typeset.ts"
import { FOREIGN, ownCommands } from "./commands.ts"
import {
  contentsAt,
  derivativeAt,
  derivativeProblem,
  DIFFERENTIAL,
  differentialAt,
  isDifferentialSign,
  mixedNumber,
  STARTERS
} from "./lookahead.ts"
import { isUnit, unitProblem } from "./refusals.ts"
import { LatexScanner } from "./scanner.ts"

/** How to read LaTeX. */
export interface LatexOptions extends ReadingOptions {
  /** The base of a `\log` without one. The default is `"e"`. */
  readonly logBase?: "e" | 10 | undefined
  /** `7{,}25` and `7,25` are numbers, and `;` separates arguments. */
  readonly decimalComma?: boolean | undefined
}

const OPENERS = new Set(["(", "[", "|(", "{", "\\{", "\\lfloor", "\\lceil", "\\begin{cases}"])
const CLOSERS = new Set([")", "]", "|", "}", "\\}", "\\rfloor", "\\rceil", "\\end{cases}"])
const OPERAND_ENDS = new Set([
  ...CLOSERS,
  "number",
  "factor",
  "digit",
  "mixed",
  "letter",
  "name",
  "!",
  "superscript",
  "percent",
  "degree"
])

/** How many arguments each command takes. Without braces, an argument is one character. */
const ARGUMENTS: Readonly<Record<string, number | undefined>> = { "^": 1, _: 1, "\\sqrt": 1, "\\frac": 2, "\\binom": 2 }

const SUBSCRIPT = /\s*(\{\})?_\s*/y
const MAY_HAVE_SUBSCRIPT = /\s*[_^{]|[^ -~]/y
const EXPONENT = /\s*\^\s*(?:\{[^{}]{0,40}\}|\w)\s*/y
const EXPONENT_BEFORE_SUBSCRIPT = new RegExp(`${EXPONENT.source}(?=_)`, "y")

const SCRIPTS_OF_GROUP = /(?:\s*[_^]\s*(?:\{[^{}]{0,40}\}|\w)){1,2}\s*\}/y
const RUN = /(?<![A-Za-z])[A-Za-z]{2,30}\d{0,2}(?![A-Za-z\d])/y
const MAY_OPEN = /\s*(?:[({]|\\(?:m?left|[bB]ig|lparen|!))/y
const WIDE_GAP = /\\q?quad|\\hspace|(?:(?:\\[;: ]|~)\s*){2}/
const SUM_OR_COMPARISON = /[-+=<>≤≥≠]|\\(?:[lg][et]|ne)/

const SCRIPTS = new Set(["^", "_", "superscript", "subscript"])
const TERM_ENDS = new Set(["+", "-", "eq", ",", "&"])

/** What the lexer knows about one open bracket. */
interface Level {
  /** The arguments that a command there still waits for. */
  waiting: number
  /** Whether it is at the name of a function or its scripts, as in `\log_{2}`. */
  inHead: boolean
  /** Whether the current term has a `d`, so that a division may make it a derivative. */
  hasDifferential: boolean
}

const newLevel = (): Level => ({ waiting: 0, inHead: false, hasDifferential: false })

/**
 * One parse of LaTeX. Beside the scanner's kinds it gives `digit` (a number as an argument), `factor` (a number that
 * multiplies what is before it), `mixed` (a mixed number), and `|(` or `|` for a bar. A subscript joins its name.
 */
export class LatexReading extends Reading {
  readonly logBase: "e" | 10
  readonly #scanner: LatexScanner
  readonly #commands = ownCommands(this.vocabulary)
  readonly #bars = new Bars()
  readonly #outer: Array<Level> = []
  #level = newLevel()
  #previous = "start"
  /** The kind of the last command that takes arguments. */
  #command = ""
  #offset = 0
  /** The ends of what has been read ahead, by their starts: the subscript of `x^2_1`, and the brace of `{\sin^2}`. */
  #skipped: Map<number, number> | undefined
  #isOneProduct: boolean | undefined
  #marked: ReadonlySet<string> | undefined

  constructor(source: string, options: LatexOptions | undefined) {
    super(options)
    this.logBase = options?.logBase ?? "e"
    this.#scanner = new LatexScanner(source, this.variables, options?.decimalComma === true)
  }

  /** The next token. */
  next(): Token {
    const level = this.#level
    const isArgument = level.waiting > 0
    this.#offset = this.#skipped?.get(this.#scanner.skip(this.#offset)) ?? this.#offset
    let token = isArgument ? this.#scanner.scan(this.#offset, true) : this.#scan()
    // A bare bar is not a bracket for this purpose, since it is those that `Bars` pairs up.
    const [opens, closes] = [OPENERS.has(token.kind), CLOSERS.has(token.kind)]
    // The index of a root is no argument.
    if (isArgument && token.kind !== "[") level.waiting--
    token = isArgument ? this.#argument(token, level.waiting === 0) : this.#classify(token)
    const { kind } = token
    const count = ARGUMENTS[kind]
    if (count !== undefined) {
      level.waiting += count
      this.#command = kind
    }
    if (kind === "function") level.inHead = true
    else if (!isArgument && !SCRIPTS.has(kind)) level.inHead = false
    if (opens) {
      this.#outer.push(level)
      this.#level = newLevel()
      this.#bars.enterBracket()
    } else if (closes && this.#outer.length > 0) {
      this.#level = this.#outer.pop() ?? level
      this.#bars.leaveBracket()
    }
    this.#previous = this.#level.inHead ? "function" : kind
    this.#offset = token.end
    return token
  }

  /** The function that a name stands for, here or abroad. */
  functionOf(name: string): Definition | undefined {
    return this.resolve(name) ?? this.resolve(FOREIGN.get(name) ?? name)
  }

  /** What a letter stands for. Where a text marks the variable as `\mathit{e}`, a plain `e` is the constant. */
  letter(name: string): Expr | Problem {
    if (name === "exponentialE") return node.constant("e")
    if (name !== "e" && name !== "pi") return this.variable(name)
    if (this.variables?.has(name) !== true) return node.constant(name)
    this.#marked ??= new Set(this.#scanner.text.match(/(?<=\\mathit\{)(?:e|pi)(?=\})/g))
    return this.#marked.has(name) ? node.constant(name) : node.variable(name)
  }

  /** The token after another, as the scanner gives it. */
  after(token: Token): Token {
    return this.#scanner.scan(token.end)
  }

  /** The next token that is no argument, without the braces that editors put around a symbol or nothing. */
  #scan(): Draft {
    const scanner = this.#scanner
    let token = this.#ownCommand() ?? scanner.scan(this.#offset)
    while (token.kind === "{") {
      const inner = scanner.scan(token.end)
      if (inner.kind !== "}") return this.#unwrapped(token, inner) ?? token
      const next = scanner.scan(inner.end)
      if (next.kind === "_" || next.kind === "^" || next.kind === "end of input") break
      token = next
    }
    return token
  }

  #unwrapped(brace: Token, inner: Draft): Draft | undefined {
    if (inner.kind === "{" || inner.problem !== undefined || inner.kind in ARGUMENTS) return undefined
    const scripts = inner.kind === "function" ? matchAt(SCRIPTS_OF_GROUP, this.#scanner.text, inner.end) : null
    if (scripts !== null) {
      this.#skip(inner.end + scripts[0].length - 1, inner.end + scripts[0].length)
      return inner
    }
    const closer = this.#scanner.scan(inner.end)
    if (closer.kind !== "}" || inner.kind === "mixed") return undefined
    const whole = { ...inner, start: brace.start, end: closer.end }
    const endsArgument = this.#previous === "function" && /^(?:letter|name|word|number)$/.test(inner.kind)
    if (endsArgument && this.after(closer).kind !== "_") return undefined
    return inner.kind === "number" ? mixedNumber(this.#scanner, whole) : whole
  }

  #skip(start: number, end: number): void {
    this.#skipped ??= new Map()
    this.#skipped.set(start, end)
  }

  /** Whether a round bracket comes right after a token. */
  opensBracket(token: Token): boolean {
    return this.#scanner.scan(token.end).kind === "("
  }

  /** Whether a name that is no declared variable has arguments after it, as in `f(x)`, `f^2(x)` and `f{(x)}`. */
  #isCalled({ end, text }: Token): boolean {
    if (this.variables?.has(text) === true || /^(?:e|pi)$/.test(text)) return false
    return this.#hasArguments(end)
  }

  /** The function whose `latex` command comes next, with arguments after it. */
  #ownCommand(): Draft | undefined {
    if (this.#commands.size === 0) return undefined
    const start = this.#scanner.skip(this.#offset)
    for (const [command, name] of this.#commands) {
      const end = start + command.length
      if (this.#scanner.text.startsWith(command, start) && this.#hasArguments(end))
        return makeToken("function", name, start, end)
    }
    return undefined
  }

  /** Whether a round bracket comes after a name that ends at an offset, or after its exponent. */
  #hasArguments(end: number): boolean {
    const next = this.#scanner.scan(end + (matchAt(EXPONENT, this.#scanner.text, end)?.[0].length ?? 0))
    return next.kind === "(" || (next.kind === "{" && this.opensBracket(next))
  }

  #argument(token: Draft, isLast: boolean): Draft {
    const { text } = this.#scanner
    if (token.kind === "word") token.kind = "letter"
    if (token.kind === "letter" && isLast) {
      const word = matchAt(/pi|m(?:ax|in)(?![A-Za-z])/y, text, token.start)?.[0]
      if (word !== undefined && this.variables?.has(word[1]) !== true) return unbraced(token, word.slice(1))
    }
    if (token.kind !== "number") return token
    const more = isLast ? matchAt(/\d*\.?\d+/y, text, token.end)?.[0] : undefined
    return more === undefined || this.#startsArgument(token, more) ? { ...token, kind: "digit" } : unbraced(token, more)
  }

  /** Editors write `\log_28` and `\sin^23x`: the digits after the first are the argument, if nothing else can be. */
  #startsArgument(digit: Token, more: string): boolean {
    if (!this.#level.inHead || digit.text < "2" || !/^(?:[1-9]|0\.)/.test(more)) return false
    const end = digit.end + more.length
    const next = this.#scanner.scan(end)
    if (next.kind === "letter") return this.#command === "^" && next.start === end
    return next.kind === "function" || !(STARTERS.has(next.kind) || next.kind === "number" || next.kind === "bar")
  }

  #classify(token: Draft): Draft {
    const scanner = this.#scanner
    const afterOperand = OPERAND_ENDS.has(this.#previous)
    if (afterOperand && token.start > this.#offset + 1 && this.#startsRemark(token)) return this.#gap(token)
    if (TERM_ENDS.has(token.kind)) this.#level.hasDifferential = false
    else if (isDifferentialSign(token)) this.#level.hasDifferential = true
    switch (token.kind) {
      case "bar":
        return { ...token, kind: this.#bars.next(afterOperand) }
      case "number":
        if (this.#previous === "number" || this.#previous === "factor" || this.#previous === "mixed") return token
        return mixedNumber(scanner, token) ?? (afterOperand ? { ...token, kind: "factor" } : token)
      case "function":
        return this.#unit(token) ?? this.#wholeRun(token) ?? token
      case "word":
        return this.#unit(token) ?? this.#word(token)
      case "letter":
        return this.#wholeRun(token) ?? this.#letter(token)
      case "name":
        return this.#unlessCalled(this.#subscripted(token))
      case "invalid token":
        return this.#wholeRun(token) ?? token
      case "!":
        return scanner.text[token.end] === "=" ? invalidToken(token.start, token.end + 1, BANG_EQUALS) : token
      case "/":
      case "\\over":
        return this.#unlessDerivative(
          token,
          this.#level.hasDifferential ? differentialAt(scanner, token.end) : undefined
        )
      case "\\frac":
        return (
          (this.#previous === "number" ? this.#unit(this.after(this.after(token))) : undefined) ??
          this.#unlessDerivative(token, derivativeAt(scanner, token.end))
        )
      default:
        return token
    }
  }

  /** A wide gap before an operand sets off a condition or a second formula, unless all is one product of letters. */
  #startsRemark(token: Token): boolean {
    const { kind } = token
    if (!STARTERS.has(kind) && kind !== "number" && kind !== "-" && (kind !== "bar" || this.#bars.inside)) return false
    const { text } = this.#scanner
    if (!WIDE_GAP.test(text.slice(this.#offset, token.start))) return false
    return kind !== "letter" || !(this.#isOneProduct ??= !SUM_OR_COMPARISON.test(text))
  }

  #gap(next: Token): Draft {
    const readings = ["one formula that goes on", "a formula and a remark"]
    const advice = "Leave out the remark or the space. Write \\cdot for a product, and \\land between conditions."
    return invalidToken(this.#offset, next.start, ambiguous("This wide space", readings, advice))
  }

  #unlessDerivative(token: Draft, sign: Token | undefined): Draft {
    if (sign === undefined || this.variables?.has(sign.text) === true) return token
    return invalidToken(token.start, token.end, derivativeProblem(sign))
  }

  /** The refusal of upright text that is a unit, and stands after a quantity. */
  #unit({ end, kind, start, text }: Token): Draft | undefined {
    if (!/^(?:number|factor|mixed|digit|degree|\})$/.test(this.#previous) || !isUnit(text)) return undefined
    const command = matchAt(/\\(?:text|mathrm|mbox|operatorname)|\{/y, this.#scanner.text, start)?.[0]
    if (command === undefined || (kind !== "word" && kind !== "function") || this.variables?.has(text) === true)
      return undefined
    const mayBeCall = kind === "function" || this.resolve(text) !== undefined
    const next = this.#scanner.scan(end).kind
    if (mayBeCall && (this.#hasArguments(end) || (this.resolve(text) && (STARTERS.has(next) || next === "^"))))
      return undefined
    return invalidToken(start, end, unitProblem(command, text))
  }

  #word(token: Draft): Draft {
    const { text } = token
    if (this.variables?.has(text) === true) return this.#subscripted({ ...token, kind: "letter" })
    if (text === "d" && differentialAt(this.#scanner, token.start) !== undefined)
      return invalidToken(token.start, token.end, DIFFERENTIAL)
    // Other names from abroad, such as `th`, are too short to be sure of.
    const isFunction = this.resolve(text) !== undefined || (FOREIGN.has(text) && /tg|sec|lg/.test(text))
    return isFunction || this.#isCalled(token)
      ? { ...token, kind: "function" }
      : this.#letter({ ...token, kind: "letter" })
  }

  /** A run of letters that is a listed variable, or a function of the table before a bracket, as in `log10(x)`. */
  #wholeRun({ start }: Token): Draft | undefined {
    const run = matchAt(RUN, this.#scanner.text, start)?.[0]
    if (run === undefined) return undefined
    const { variables } = this
    const token = makeToken("name", run, start, start + run.length)
    if (variables !== undefined && run.split("").every((letter) => variables.has(letter))) return undefined
    const isCall =
      (run.length > 2 || /^(?:[lt]g|L[nN])$/.test(run)) &&
      this.after(token).kind === "(" &&
      this.functionOf(run) !== undefined
    if (isCall) return /^a(?:sin|cos|tan|cot|sec|csc)h?$/.test(run) ? undefined : { ...token, kind: "function" }
    return variables?.has(run) === true ? this.#subscripted(token) : undefined
  }

  #letter(token: Draft): Draft {
    if (isCallable(token.text, this.vocabulary) && this.#isCalled(token)) return { ...token, kind: "function" }
    if (token.text === "d" && this.#isSetApart(token)) return invalidToken(token.start, token.end, DIFFERENTIAL)
    const isIncrement = (token.text === "Delta" || token.text === "Δ") && this.variables?.has(token.text) !== true
    return (isIncrement ? this.#increment(token) : undefined) ?? this.#unlessCalled(this.#subscripted(token))
  }

  /** Whether a `d` has a thin space before it and a letter right after, as in `m\,dv`. */
  #isSetApart(d: Token): boolean {
    const hasSpace = OPERAND_ENDS.has(this.#previous) && this.#scanner.text.slice(this.#offset, d.start).includes("\\")
    if (!hasSpace || this.variables?.has("d") === true) return false
    const next = this.after(d)
    return next.kind === "letter" && next.start === d.end
  }

  /** `\Delta x` is one name if `variables` lists `Δx`. */
  #increment(delta: Token): Draft | undefined {
    const next = this.#scanner.scan(delta.end, true)
    const inner = next.kind === "{" ? this.#scanner.scan(next.end, true) : next
    if (inner.kind !== "letter" && inner.kind !== "word") return undefined
    const letter = GREEK.get(inner.text) ?? inner.text
    const name = this.#subscripted(makeToken("name", `Δ${letter}`, delta.start, inner.end))
    if (inner === next && this.variables?.has(name.text) === true) return name
    const written = GREEK.has(inner.text) ? `\\${inner.text}` : clip(inner.text)
    const readings = [`\\mathit{\\Delta ${written}}`, `\\Delta \\cdot ${written}`]
    const advice = `Write the one you mean, or list Δ${clip(letter)} or Delta in the option variables.`
    return invalidToken(delta.start, inner.end, ambiguous(`\\Delta ${written}`, readings, advice))
  }

  /**
   * Refuses a name that is used as a function, as in `y(0)` and `\Gamma(n + 1)`. A space and `\left(` is how products
   * are printed, so that form is a product wherever the printer could have written it, and at worst ambiguous.
   */
  #unlessCalled(name: Draft): Draft {
    const scanner = this.#scanner
    const { end, start, text } = name
    if (matchAt(MAY_OPEN, scanner.text, end) === null || name.problem !== undefined) return name
    if (this.variables?.has(text) === true || /^(?:e|pi|exponentialE)$/.test(text)) return name
    const next = this.after(name)
    const bracket = next.kind === "{" ? this.after(next) : next
    if (bracket.kind !== "(") return name
    const isAsPrinted = scanner.text.startsWith(" \\left(", end)
    const contents = contentsAt(scanner, bracket.end, text)
    const isLikely = isFamousFunction(text) || contents === "lone" || contents === "list"
    if (!isLikely && (isAsPrinted || (contents === undefined && !/^[fgh]_/.test(text)))) return name
    const written = clip(scanner.text.slice(start, end))
    const advice = `For a product, write ${written} \\cdot (…), or list ${clip(text)} in the option variables.`
    const problem =
      isAsPrinted || this.#previous === "function" || (contents === "signed" && !isLikely)
        ? ambiguous(`${written}(…)`, [`a call of the function ${written}`, `${written} \\cdot (…)`], advice)
        : { ...this.unknownFunction(text), suggestion: advice }
    return invalidToken(start, end, problem)
  }

  #subscripted(base: Draft): Draft {
    const scanner = this.#scanner
    if (matchAt(MAY_HAVE_SUBSCRIPT, scanner.text, base.end) === null) return base
    const lowered = scanner.text.charCodeAt(base.end) > 127 ? this.after(base) : undefined
    if (lowered?.kind === "subscript") return makeToken("name", `${base.text}_${lowered.text}`, base.start, lowered.end)
    const start = base.end + (matchAt(EXPONENT_BEFORE_SUBSCRIPT, scanner.text, base.end)?.[0].length ?? 0)
    const mark = matchAt(SUBSCRIPT, scanner.text, start)
    if (mark === null) return base
    let last = scanner.scan(start + mark[0].length, true)
    const isBraced = last.kind === "{"
    let label = ""
    if (isBraced) last = this.#labelPart(last.end)
    for (; LABEL.has(last.kind); last = this.#labelPart(last.end)) {
      label += last.text
      if (!isBraced) break
    }
    if (label === "" || (isBraced && last.kind !== "}")) {
      const description = "A subscript is part of a name, and holds letters and digits"
      return invalidToken(last.start, last.end, { reason: { _tag: "UnexpectedToken" }, description })
    }
    const checked = isBraced ? last : this.#subscriptEnd(last)
    if (checked.problem !== undefined) return checked
    if (start > base.end) this.#skip(scanner.skip(start), last.end)
    const name = base.text + (mark[1] === undefined ? "_" : "") + label
    return makeToken("name", name, base.start, start > base.end ? base.end : last.end)
  }

  /** In a subscript, each character stands for itself: `x_{1,2}` holds no number, and `T_{sink}` no sine. */
  #labelPart(offset: number): Draft {
    const isPoint = this.#scanner.text[offset] === "."
    return isPoint ? makeToken("number", ".", offset, offset + 1) : this.#scanner.scan(offset, true)
  }

  #subscriptEnd(last: Draft): Draft {
    this.#level.inHead = false
    return this.#argument(last, true)
  }
}

const BANG_EQUALS = ambiguous("!=", ["\\ne", "a factorial and ="], "Write \\ne, or put a space between ! and =.")

const LABEL = new Set([
  "number",
  "letter",
  "name",
  "word",
  "function",
  "if",
  "otherwise",
  "and",
  "or",
  "%",
  ",",
  "+",
  "-"
])

/** LaTeX sets `x^23` as x²3, which is hardly ever what was meant. */
const unbraced = ({ end, start, text }: Token, more: string): Draft =>
  invalidToken(
    start,
    end + more.length,
    ambiguous(text + clip(more), [`{${text}${clip(more)}}`, `{${text}} \\cdot ${clip(more)}`], "Add braces.")
  )
