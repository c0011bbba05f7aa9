/** The LaTeX lexer. It classifies each scanned token by its neighbours, so that the grammar never has to backtrack. */
import { expectOneOf } from "../../core/arguments.ts"
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { ambiguous } from "../../parser/error.ts"
import type { Problem, Token } from "../../parser/index.ts"
import { type MutableToken, invalidToken } from "../../parser/token.ts"
import { Bars } from "../parsing/bars.ts"
import { Commas } from "../parsing/commas.ts"
import { COMPARISONS } from "../parsing/rules.ts"
import { ParseContext, type OperatorSyntaxOptions } from "../parsing/context.ts"
import { matchAt } from "../parsing/scanner.ts"
import { CLOSERS, OPENERS, OPERAND_ENDS, OPERAND_STARTS } from "./token-kinds.ts"
import {
  unbracedRest,
  derivativeAt,
  derivativeProblem,
  differentialAt,
  isDifferentialSign,
  mixedNumber,
  unbracedScriptError
} from "./lookahead.ts"
import { lookalikeAt } from "./lookalikes.ts"
import { NameClassifier } from "./names.ts"
import { LatexScanner } from "./scanner.ts"

/** The options for parsing LaTeX. */
export interface LatexOptions extends OperatorSyntaxOptions {
  /** The base of a `\log` without one. The default is `"e"`. */
  readonly logBase?: "e" | 10 | undefined
  /** `7{,}25` and `7,25` are numbers, and `;` separates arguments. */
  readonly decimalComma?: boolean | undefined
}

/** How many arguments each command takes. Without braces, an argument is one character. */
const ARGUMENTS: Readonly<Record<string, number | undefined>> = { "^": 1, _: 1, "\\sqrt": 1, "\\frac": 2, "\\binom": 2 }

const SCRIPTS_OF_GROUP = /(?:\s*[_^]\s*(?:\{[^{}]{0,40}\}|\w)){1,2}\s*\}/y
const WIDE_GAP = /\\q?quad|\\hspace|(?:(?:\\[;: ]|~)\s*){2}/
const SUM_OR_COMPARISON = /[-+=<>≤≥≠]|\\(?:[lg][et]|ne)/

const BANG_EQUALS = ambiguous("!=", ["\\ne", "a factorial and ="], "Write \\ne, or put a space between ! and =.")

const LOOSE_MOD = ambiguous("mod after a sum", ["(a + b) \\bmod n", "a + (b \\bmod n)"], "Add brackets.")

const SCRIPTS = new Set(["^", "_", "superscript", "subscript"])
const SIDE_ENDS: ReadonlySet<string> = new Set([...COMPARISONS, "and", "or", ",", "&", "\\\\"])
const TERM_ENDS = new Set(["+", "-", "eq", ",", "&"])

/** What the lexer knows about one open bracket. */
interface BracketState {
  /** The number of arguments that a command in this bracket still needs. */
  pendingArguments: number
  /** Whether it is at the name of a function or its scripts, as in `\log_{2}`. */
  inHead: boolean
  /** Whether the current term has a `d`, so that a division may make it a derivative. */
  hasDifferential: boolean
  /** Whether the current side of a comparison is a sum. */
  isSum: boolean
}

const newBracketState = (): BracketState => ({
  pendingArguments: 0,
  inHead: false,
  hasDifferential: false,
  isSum: false
})

/**
 * The lexer and the state of one LaTeX parse. It adds these token kinds to the scanner's: `digit` (a number as the
 * argument of a command), `factor` (a number that multiplies what is before it), `mixed` (a mixed number), and `|(` or
 * `|` for a bar. A subscript becomes part of its name.
 */
export class LatexContext extends ParseContext {
  readonly logBase: "e" | 10
  readonly names: NameClassifier
  readonly commas: Commas = new Commas()
  readonly #scanner: LatexScanner
  readonly #hasDecimalComma: boolean
  readonly #bars = new Bars()
  readonly #outer: Array<BracketState> = []
  #bracket = newBracketState()
  #previous = "start"
  #last: Token | undefined
  /** The kind of the last command that takes arguments. */
  #command = ""
  #offset = 0
  /**
   * Maps the start of each span that was consumed early to its end. Examples are the subscript of `x^2_1` and the
   * closing brace of `{\sin^2}`.
   */
  #skipped: Map<number, number> | undefined
  #isOneProduct: boolean | undefined
  #marked: ReadonlySet<string> | undefined

  constructor(source: string, options: LatexOptions | undefined) {
    super(options)
    this.logBase = expectOneOf(options?.logBase ?? "e", "logBase", ["e", 10])
    this.#hasDecimalComma = options?.decimalComma === true
    this.#scanner = new LatexScanner(source, this.variables, this.#hasDecimalComma)
    this.names = new NameClassifier(this, this.#scanner, (start, end) => this.#skip(start, end))
  }

  /** The next token. */
  next(): Token {
    const bracket = this.#bracket
    const isArgument = bracket.pendingArguments > 0
    this.#offset = this.#skipped?.get(this.#scanner.skip(this.#offset)) ?? this.#offset
    let token = isArgument ? this.#scanner.scan(this.#offset, true) : this.#scan()
    // A plain `|` does not count as a bracket here, because `Bars` pairs those up.
    const [opens, closes] = [OPENERS.has(token.kind), CLOSERS.has(token.kind)]
    // The index of a root does not count as an argument.
    if (isArgument && token.kind !== "[") bracket.pendingArguments--
    token = isArgument ? this.#argument(token, bracket.pendingArguments === 0) : this.#classify(token)
    const { kind } = token
    const count = ARGUMENTS[kind]
    if (count !== undefined) {
      bracket.pendingArguments += count
      this.#command = kind
    }
    if (kind === "function") bracket.inHead = true
    else if (!isArgument && !SCRIPTS.has(kind)) bracket.inHead = false
    if (opens) {
      this.#outer.push(bracket)
      this.#bracket = newBracketState()
      this.#bars.enterBracket()
    } else if (closes && this.#outer.length > 0) {
      this.#bracket = this.#outer.pop() ?? bracket
      this.#bars.leaveBracket()
    }
    this.#previous = this.#bracket.inHead ? "function" : kind
    this.#offset = token.end
    this.#last = token
    return token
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

  /**
   * The next token outside a command's arguments. It drops empty braces, and those that editors put around one symbol.
   */
  #scan(): MutableToken {
    const scanner = this.#scanner
    let token = this.names.customCommand(this.#offset) ?? scanner.scan(this.#offset)
    while (token.kind === "{") {
      const inner = scanner.scan(token.end)
      if (inner.kind !== "}") return this.#unwrapped(token, inner) ?? token
      const next = scanner.scan(inner.end)
      if (next.kind === "_" || next.kind === "^" || next.kind === "end of input") break
      token = next
    }
    return token
  }

  #unwrapped(brace: Token, inner: MutableToken): MutableToken | undefined {
    if (inner.kind === "{" || inner.problem !== undefined || inner.kind in ARGUMENTS) return undefined
    const scripts = inner.kind === "function" ? matchAt(SCRIPTS_OF_GROUP, this.#scanner.text, inner.end) : null
    if (scripts !== null) {
      this.#skip(inner.end + scripts[0].length - 1, inner.end + scripts[0].length)
      return inner
    }
    const closer = this.#scanner.scan(inner.end)
    if (closer.kind !== "}" || inner.kind === "mixed") return undefined
    const unwrapped = { ...inner, start: brace.start, end: closer.end }
    const endsArgument = this.#previous === "function" && /^(?:letter|name|word|number)$/.test(inner.kind)
    if (endsArgument && this.after(closer).kind !== "_") return undefined
    return inner.kind === "number" ? mixedNumber(this.#scanner, unwrapped) : unwrapped
  }

  #skip(start: number, end: number): void {
    this.#skipped ??= new Map()
    this.#skipped.set(start, end)
  }

  /** Whether a round bracket comes right after a token. */
  opensBracket(token: Token): boolean {
    return this.after(token).kind === "("
  }

  #argument(token: MutableToken, isLast: boolean): MutableToken {
    if (token.kind === "word") token.kind = "letter"
    const rest = isLast ? unbracedRest(this.#scanner.text, token, this.variables) : undefined
    if (rest !== undefined && !this.#startsArgument(token, rest)) return unbracedScriptError(token, rest)
    return token.kind === "number" ? { ...token, kind: "digit" } : token
  }

  /** Editors write `\log_28` and `\sin^23x`: the digits after the first are the argument, if nothing else can be. */
  #startsArgument(digit: Token, more: string): boolean {
    if (!this.#bracket.inHead || digit.text < "2" || !/^(?:[1-9]|0\.)/.test(more)) return false
    const end = digit.end + more.length
    const next = this.#scanner.scan(end)
    if (next.kind === "letter") return this.#command === "^" && next.start === end
    return next.kind === "function" || !(OPERAND_STARTS.has(next.kind) || next.kind === "number" || next.kind === "bar")
  }

  #classify(token: MutableToken): MutableToken {
    const scanner = this.#scanner
    const afterOperand = OPERAND_ENDS.has(this.#previous)
    if (afterOperand && token.start > this.#offset + 1 && this.#startsRemark(token)) return this.#gap(token)
    if (TERM_ENDS.has(token.kind)) this.#bracket.hasDifferential = false
    else if (isDifferentialSign(token)) this.#bracket.hasDifferential = true
    if (token.kind === "+" || token.kind === "-") this.#bracket.isSum ||= afterOperand
    else if (SIDE_ENDS.has(token.kind)) this.#bracket.isSum = false
    const lookalike = lookalikeAt(scanner.text, token, this.variables)
    if (lookalike !== undefined) return lookalike
    switch (token.kind) {
      case ",":
        if (this.#last !== undefined && !this.#hasDecimalComma) this.commas.add(this.#last, token, this.after(token))
        return token
      case "%":
        return this.#bracket.isSum && token.text !== "\\bmod" ? invalidToken(token.start, token.end, LOOSE_MOD) : token
      case "bar":
        return { ...token, kind: this.#bars.next(afterOperand) }
      case "number":
        if (this.#previous === "number" || this.#previous === "factor" || this.#previous === "mixed") return token
        return mixedNumber(scanner, token) ?? (afterOperand ? { ...token, kind: "factor" } : token)
      case "function":
      case "word":
      case "letter":
      case "name":
      case "invalid token":
        return this.names.classify(token, this.#previous, this.#offset)
      case "!":
        return scanner.text[token.end] === "=" ? invalidToken(token.start, token.end + 1, BANG_EQUALS) : token
      case "/":
      case "\\over":
        return this.#rejectDerivative(
          token,
          this.#bracket.hasDifferential ? differentialAt(scanner, token.end) : undefined
        )
      case "\\frac":
        return (
          (this.#previous === "number" ? this.names.unit(this.after(this.after(token))) : undefined) ??
          this.#rejectDerivative(token, derivativeAt(scanner, token.end))
        )
      default:
        return token
    }
  }

  /**
   * Whether a wide space before this token may start a side condition or a second formula. It does not if the text is
   * just a product of letters.
   */
  #startsRemark(token: Token): boolean {
    const { kind } = token
    if (!OPERAND_STARTS.has(kind) && kind !== "number" && kind !== "-" && (kind !== "bar" || this.#bars.inside))
      return false
    const { text } = this.#scanner
    if (!WIDE_GAP.test(text.slice(this.#offset, token.start))) return false
    return kind !== "letter" || !(this.#isOneProduct ??= !SUM_OR_COMPARISON.test(text))
  }

  #gap(next: Token): MutableToken {
    const readings = ["one formula that goes on", "a formula and a remark"]
    const advice = "Leave out the remark or the space. Write \\cdot for a product, and \\land between conditions."
    return invalidToken(this.#offset, next.start, ambiguous("This wide space", readings, advice))
  }

  #rejectDerivative(token: MutableToken, sign: Token | undefined): MutableToken {
    if (sign === undefined || this.variables?.has(sign.text) === true) return token
    return invalidToken(token.start, token.end, derivativeProblem(sign))
  }
}
