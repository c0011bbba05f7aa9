/**
 * Scans LaTeX numbers, with digit groups, decimal commas and repeating decimals, and rejects other notations such as
 * `1e5`.
 */
import { clip } from "../../core/names.ts"
import { ambiguous } from "../../parser/error.ts"
import { type MutableToken, invalidToken, makeToken } from "../../parser/token.ts"
import { COMMA_IN_NUMBER, isThousands, matchAt, pointInNumber } from "../parsing/scanner.ts"
import { whyUnsupported } from "./unsupported.ts"

const { raw } = String

const THIN = raw`(?:\\[,; ]|~|\u2009|\u202f)`
const grouped = (separator: string): string => raw`[1-9]\d{0,2}(?:${separator}\d{3}){1,99}(?!\d)`

/** Each pattern captures the integer part first, and the decimals second. */
const patterns = (separator: string, point: string): { readonly plain: RegExp; readonly periodic: RegExp } => {
  const integerPart = raw`${grouped(separator)}|\d{1,3}(?:${THIN}\d{3}){1,99}(?!\d)|\d+`
  const decimals = raw`\d{3}(?:\\,\d{3}){0,99}\\,\d{1,3}(?!\d)|\d+`
  const bar = raw`\\(?:overline|bar)\s*(?:\{\s*\d{1,99}\s*\}|\d(?!\d))`
  const dot = raw`(?:\\dot\s*(?:\{\d\}|\d)|\{\\dot\s*\{\d\}\})`
  return {
    plain: new RegExp(raw`(${integerPart}|(?=\.\d))(?:${point}(${decimals}))?`, "y"),
    periodic: new RegExp(raw`(\d{0,99})${point}(\d{0,99})\s?(${bar}|\{${bar}\}|${dot}(?:\d{0,99}${dot})?)(?!\d)`, "y")
  }
}

const WITH_POINT = patterns(raw`(?:\{,\}|,\\!)`, raw`(?:\.|\{\.\})`)
/** Points separate thousands only where a decimal comma or a second point shows that they do. */
const WITH_COMMA = patterns(raw`\.(?=\d{3}(?:\.\d|\{?,\}?\d)|(?<=\.\d{3}\.))`, raw`(?:\{,\}|[,.])`)

/** What can go on after the digits that a number starts with. */
const NUMBER_CONTINUES = /[.,{\\~eE\u2009\u202f]/
const DIGITS = /\d*/y
const TAIL = /[eE]([+-]?\d+)|\.[\d.]+|\{,\}\d+/y
const EULER = /(?<![A-Za-z\d\\])e(?![A-Za-z])|\de(?![A-Za-z]|[+-]?\d)|\\exponentialE/

const digitsOf = (written: string): string => written.replace(/\D/g, "")

/**
 * Scans the numbers of one text. A repeating decimal has the kind `mixed`, and its text is the integer part, the
 * numerator and the denominator, separated by spaces.
 */
export class NumberScanner {
  readonly #text: string
  readonly #hasDecimalComma: boolean
  #usesEuler: boolean | undefined

  constructor(text: string, hasDecimalComma: boolean) {
    this.#text = text
    this.#hasDecimalComma = hasDecimalComma
  }

  /** The number at an offset that holds a digit or a point. */
  scan(start: number): MutableToken | undefined {
    const text = this.#text
    const digits = matchAt(DIGITS, text, start)?.[0] ?? ""
    const end = start + digits.length
    if (isThousands(text, start, end)) return invalidToken(start - 1, end, COMMA_IN_NUMBER)
    if (!NUMBER_CONTINUES.test(text.charAt(end))) return makeToken("number", digits, start, end)
    const { periodic, plain } = this.#hasDecimalComma ? WITH_COMMA : WITH_POINT
    const period = matchAt(periodic, text, start)
    if (period !== null) return repeating(period)
    const match = matchAt(plain, text, start)
    if (match === null) return undefined
    const [written, integerPart, decimals] = match
    const value = decimals === undefined ? digitsOf(integerPart) : `${digitsOf(integerPart)}.${digitsOf(decimals)}`
    const problem = this.#hasDecimalComma ? pointInNumber(written, "{,}") : undefined
    return problem === undefined
      ? this.#checked(makeToken("number", value, start, start + written.length))
      : invalidToken(start, start + written.length, problem)
  }

  /** Refuses the numbers of other notations, which would pass for products here. */
  #checked(number: MutableToken): MutableToken {
    const { end, start, text } = number
    const [more, exponent] = matchAt(TAIL, this.#text, end) ?? []
    if (more === undefined || this.#isCoefficient(text, more)) return number
    const written = clip(this.#text.slice(start, end) + more)
    if (exponent !== undefined) {
      const product = `${clip(text)} ${more[0]} ${clip(exponent).replace(/^(?=\d)/, "\\cdot ")}`
      const problem = ambiguous(written, [`${clip(text)} \\times 10^{${clip(exponent)}}`, product])
      return invalidToken(start, end + more.length, problem)
    }
    return invalidToken(start, end + more.length, {
      reason: { _tag: "InvalidNumber" },
      description: `${written} is not a number`,
      suggestion: more.startsWith("...")
        ? whyUnsupported("\\dots")
        : this.#hasDecimalComma
          ? "Use one decimal comma."
          : "Use one decimal point, or set the option decimalComma."
    })
  }

  /** Nobody writes 20 as `2e+1`, nor 0.02 as `2e-2` in a formula that has Euler's number elsewhere. */
  #isCoefficient(number: string, more: string): boolean {
    if (number === "1" || number.includes(".") || !/^e[+-][1-9]$/.test(more)) return false
    return more === "e+1" || (this.#usesEuler ??= EULER.test(this.#text))
  }
}

/** Converts a repeating decimal to a fraction. A period of n digits equals those digits divided by n nines. */
const repeating = (match: RegExpExecArray): MutableToken => {
  const [written, integerPart, fixed, marked] = match
  const period = digitsOf(marked)
  const numerator = BigInt(fixed + period) - BigInt(fixed)
  const denominator = "9".repeat(period.length) + "0".repeat(fixed.length)
  return makeToken(
    "mixed",
    `${integerPart || "0"} ${numerator} ${denominator}`,
    match.index,
    match.index + written.length
  )
}
