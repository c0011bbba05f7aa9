/** Gives each token of LaTeX the kind that its neighbours call for, so that the grammar never has to go back. */
import { clip } from "../../expr/names.ts"
import type { Token } from "../../parser/Parser.ts"
import { type Draft, invalidToken, makeToken } from "../../parser/token.ts"
import { Bars } from "../reading/bars.ts"
import { ambiguous, Reading, type ReadingOptions } from "../reading/reading.ts"
import { matchAt } from "../reading/scanner.ts"
import { isCallable } from "../typeset/typeset.ts"
import { ownCommands } from "./commands.ts"
import { isDerivative, LatexScanner } from "./scanner.ts"

/** How to read LaTeX. */
export interface LatexOptions extends ReadingOptions {
  /** The base of a `\log` without one. The default is `"e"`. */
  readonly logBase?: "e" | 10 | undefined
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
  "percent",
  "degree"
])

/** How many arguments each command takes. Without braces, an argument is one character. */
const ARGUMENTS: Readonly<Record<string, number | undefined>> = { "^": 1, _: 1, "\\sqrt": 1, "\\frac": 2 }

const FRACTION = /\s*\\[dt]?frac\s*(?:\{\s*(\d+)\s*\}|(\d))\s*(?:\{\s*(\d+)\s*\}|(\d)(?!\.?\d))/y
const SUBSCRIPT = /\s*(\{\})?_\s*/y
const EXPONENT = /\s*\^\s*(?:\{[^{}]{0,40}\}|\w)\s*/y
const EXPONENT_BEFORE_SUBSCRIPT = new RegExp(`${EXPONENT.source}(?=_)`, "y")

const DERIVATIVE = ambiguous(
  "This fraction",
  ["a derivative", "a quotient with the variable d"],
  "Use Calculus.derivative, or write d \\cdot x."
)

/**
 * One parse of LaTeX. Beside the scanner's kinds it gives `digit` (a number as an argument), `factor` (a number that
 * multiplies what is before it), `mixed` (a mixed number), and `|(` or `|` for a bar. A subscript joins its name.
 */
export class LatexReading extends Reading {
  readonly logBase: "e" | 10
  readonly #scanner: LatexScanner
  readonly #commands = ownCommands(this.vocabulary)
  readonly #bars = new Bars()
  /** For each open bracket, the arguments that a command there still waits for. */
  readonly #waiting = [0]
  #previous = "start"
  #offset = 0
  /** In `x^2_1`, the subscript that has been read with its name. */
  #skipped: { readonly start: number; readonly end: number } | undefined
  /** For each open bracket, whether it belongs to the name of a function, as in `\log_{2}`. */
  readonly #inHead = [false]

  constructor(source: string, options: LatexOptions | undefined) {
    super(options)
    this.logBase = options?.logBase ?? "e"
    this.#scanner = new LatexScanner(source)
  }

  /** The next token. */
  next(): Token {
    if (this.#skipped?.start === this.#scanner.skip(this.#offset)) this.#offset = this.#skipped.end
    const level = this.#waiting.length - 1
    const isArgument = this.#waiting[level] > 0
    let token = (isArgument ? undefined : this.#ownCommand()) ?? this.#scanner.scan(this.#offset, isArgument)
    // A bare bar is not a bracket for this purpose, since it is those that `Bars` pairs up.
    const [opens, closes] = [OPENERS.has(token.kind), CLOSERS.has(token.kind)]
    // The index of a root is no argument.
    if (isArgument && token.kind !== "[") this.#waiting[level]--
    token = isArgument ? this.#argument(token, this.#waiting[level] === 0) : this.#classify(token)
    const { kind } = token
    this.#waiting[level] += ARGUMENTS[kind] ?? 0
    if (kind === "function") this.#inHead[level] = true
    else if (!isArgument && kind !== "^" && kind !== "_") this.#inHead[level] = false
    if (opens) {
      this.#waiting.push(0)
      this.#inHead.push(false)
      this.#bars.enterBracket()
    } else if (closes && level > 0) {
      this.#waiting.pop()
      this.#inHead.pop()
      this.#bars.leaveBracket()
    }
    this.#previous = this.#inHead.at(-1) === true ? "function" : kind
    this.#offset = token.end
    return token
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
    if (token.kind === "word") token.kind = "letter"
    if (token.kind !== "number") return token
    const more = isLast ? matchAt(/\d*\.?\d+/y, this.#scanner.text, token.end)?.[0] : undefined
    return more === undefined ? { ...token, kind: "digit" } : unbraced(token, more)
  }

  #classify(token: Draft): Draft {
    const afterOperand = OPERAND_ENDS.has(this.#previous)
    switch (token.kind) {
      case "bar":
        return { ...token, kind: this.#bars.next(afterOperand) }
      case "number":
        if (this.#previous === "number" || this.#previous === "factor" || this.#previous === "mixed") return token
        return this.#mixed(token) ?? (afterOperand ? { ...token, kind: "factor" } : token)
      case "word":
        if (this.variables?.has(token.text) !== true && this.resolve(token.text)) return { ...token, kind: "function" }
        return this.#isCalled(token) ? { ...token, kind: "function" } : this.#subscripted({ ...token, kind: "letter" })
      case "letter":
        return isCallable(token.text, this.vocabulary) && this.#isCalled(token)
          ? { ...token, kind: "function" }
          : this.#subscripted(token)
      case "name":
        return this.#subscripted(token)
      case "\\frac":
        return this.variables?.has("d") !== true && isDerivative(this.#scanner.text, token.end)
          ? invalidToken(token.start, token.end, DERIVATIVE)
          : token
      default:
        return token
    }
  }

  #mixed(whole: Draft): Draft | undefined {
    const match = whole.text.includes(".") ? null : matchAt(FRACTION, this.#scanner.text, this.#scanner.skip(whole.end))
    if (match === null) return undefined
    const [above, below, end] = [match[1] ?? match[2], match[3] ?? match[4], match.index + match[0].length]
    if (Number(above) <= Number(below)) return makeToken("mixed", `${whole.text} ${above} ${below}`, whole.start, end)
    const [number, fraction] = [clip(whole.text), `\\frac{${clip(above)}}{${clip(below)}}`]
    return invalidToken(
      whole.start,
      end,
      ambiguous(number + fraction, [`${number} + ${fraction}`, `${number} \\cdot ${fraction}`])
    )
  }

  #subscripted(base: Draft): Draft {
    const scanner = this.#scanner
    const start = base.end + (matchAt(EXPONENT_BEFORE_SUBSCRIPT, scanner.text, base.end)?.[0].length ?? 0)
    const mark = matchAt(SUBSCRIPT, scanner.text, start)
    if (mark === null) return base
    let last = scanner.scan(start + mark[0].length, true)
    const isBraced = last.kind === "{"
    let label = ""
    for (last = isBraced ? scanner.scan(last.end) : last; LABEL.has(last.kind); last = scanner.scan(last.end)) {
      label += last.text
      if (!isBraced) break
    }
    if (label === "" || (isBraced && last.kind !== "}")) {
      const description = "A subscript is part of a name, and holds letters and digits"
      return invalidToken(last.start, last.end, { reason: { _tag: "UnexpectedToken" }, description })
    }
    const checked = isBraced ? last : this.#argument(last, true)
    if (checked.problem !== undefined) return checked
    if (start > base.end) this.#skipped = { start, end: last.end }
    const name = base.text + (mark[1] === undefined ? "_" : "") + label
    return makeToken("name", name, base.start, start > base.end ? base.end : last.end)
  }
}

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
