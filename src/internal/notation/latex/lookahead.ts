/**
 * Lookahead for phrases that resemble products but are not: mixed numbers, derivatives, calls, and scripts without
 * braces.
 */
import { clip } from "../../core/names.ts"
import { ambiguous } from "../../parser/error.ts"
import type { Problem, Token } from "../../parser/index.ts"
import { type MutableToken, invalidToken, makeToken } from "../../parser/token.ts"
import { COMPARISONS } from "../parsing/rules.ts"
import { matchAt } from "../parsing/scanner.ts"
import { OPERAND_STARTS } from "./token-kinds.ts"
import type { LatexScanner } from "./scanner.ts"

const { raw } = String

const INTEGER = raw`(?:\{\s*(\d+)\s*\}|\{\{(\d+)\}\}|(\d))`
const FRACTION = raw`\\(?:[dtcs]|nice)?frac\s*${INTEGER}\s*${INTEGER}(?:(?<=\})|(?!\.?\d))`
const OVER = raw`\{?(\d+)\}?\s*\\over\s*(?:\{(\d+)\}|(\d+))`
const STYLE = raw`\s*(?:\\(?:text|display|script)style\s*)?`
const NUMERIC_FRACTION = new RegExp(raw`${FRACTION}|\{${STYLE}(?:${FRACTION}|\{${FRACTION}\}|${OVER})\s*\}`, "y")
const VULGAR = /[¼-¾⅐-⅞]/

/** The numerator, the denominator and the end of the fraction of integers at an offset. */
const numericFraction = (text: string, start: number): readonly [string, string, number] | undefined => {
  const first = text.charAt(start)
  if (VULGAR.test(first)) {
    const [numerator, denominator] = first.normalize("NFKC").split("⁄")
    return [numerator, denominator, start + 1]
  }
  const match = matchAt(NUMERIC_FRACTION, text, start)
  if (match === null) return undefined
  const [numerator, denominator] = match.slice(1).filter((digits) => digits !== undefined)
  return [numerator, denominator, start + match[0].length]
}

/** The mixed number that starts with an integer, if a fraction of integers follows. */
export const mixedNumber = (scanner: LatexScanner, integerPart: Token): MutableToken | undefined => {
  const parts = integerPart.text.includes(".")
    ? undefined
    : numericFraction(scanner.text, scanner.skip(integerPart.end))
  if (parts === undefined) return undefined
  const [numerator, denominator, end] = parts
  if (BigInt(numerator) <= BigInt(denominator))
    return makeToken("mixed", `${integerPart.text} ${numerator} ${denominator}`, integerPart.start, end)
  const [number, fraction] = [clip(integerPart.text), `\\frac{${clip(numerator)}}{${clip(denominator)}}`]
  const readings = [`${number} + ${fraction}`, `${number} \\cdot ${fraction}`]
  return invalidToken(integerPart.start, end, ambiguous(number + fraction, readings))
}

/** Whether a token is an entire differential in upright letters, such as `\mathrm{dx}`. */
const isUprightDifferential = ({ kind, text }: Token): boolean => kind === "word" && /^d\p{L}$/u.test(text)

/** Whether a token may start a differential. */
export const isDifferentialSign = (token: Token): boolean => {
  const { kind, text } = token
  if (text !== "d" && text !== "D" && text !== "delta" && text !== "δ") return isUprightDifferential(token)
  return kind === "letter" || kind === "word" || kind === "function"
}

/** The `d` or `δ` at an offset, possibly inside a few braces, and the token after it. */
const differentialSign = (scanner: LatexScanner, offset: number): readonly [Token, Token] | undefined => {
  let [sign, depth] = [scanner.scan(offset, true), 0]
  for (; sign.kind === "{" && depth < 4; depth++) sign = scanner.scan(sign.end, true)
  if (!isDifferentialSign(sign)) return undefined
  let next = scanner.scan(sign.end, true)
  for (; next.kind === "}" && depth > 1; depth--) next = scanner.scan(next.end, true)
  return [sign, next]
}

/** The `d` or `δ` of the differential, such as `dx`, that starts at an offset. */
export const differentialAt = (scanner: LatexScanner, offset: number): Token | undefined => {
  const [sign, next] = differentialSign(scanner, offset) ?? []
  if (sign !== undefined && isUprightDifferential(sign)) return sign
  if (next === undefined || !OPERAND_STARTS.has(next.kind)) return undefined
  // A product is printed with a space, and an italic capital is more often a factor.
  if (sign?.text === "D" && sign.kind === "letter" && next.start > sign.end) return undefined
  return scanner.text.startsWith("{}", next.start) ? undefined : sign
}

const MAY_START_DIFFERENTIAL = /[\s{]{0,20}(?:[dDδ\ud835]|\\(?:[,;! dro]|math|text|mbox))/y
const ENDS_IN_DIFFERENTIAL = /\s*\{[^{}\\]{1,20}d[A-Za-z]\}(?=\s*\{d[A-Za-z]\})/y
const OPERATORS = new Set(["+", "-", "*", "_"])

/** The denominator's `d` or `δ`, if the arguments of a fraction at this offset form a derivative. */
export const derivativeAt = (scanner: LatexScanner, offset: number): Token | undefined => {
  const numerator = matchAt(ENDS_IN_DIFFERENTIAL, scanner.text, offset)?.[0]
  if (numerator !== undefined) return differentialAt(scanner, offset + numerator.length)
  if (matchAt(MAY_START_DIFFERENTIAL, scanner.text, offset) === null) return undefined
  const [sign, next] = differentialSign(scanner, offset) ?? []
  if (sign === undefined || next === undefined || OPERATORS.has(next.kind)) return undefined
  const start = scanner.skip(offset)
  const end = start === sign.start ? sign.end : scanner.endOfGroup(start)
  return end === undefined ? undefined : differentialAt(scanner, end)
}

const writtenSign = ({ text }: Token): string => (text === "delta" || text === "δ" ? "\\delta" : text[0])

/** The problem of a fraction of differentials. */
export const derivativeProblem = (sign: Token): Problem =>
  ambiguous(
    "This fraction",
    ["a derivative", `a quotient with the variable ${writtenSign(sign)}`],
    `Use Calculus.derivative, or write ${writtenSign(sign)} \\cdot x.`
  )

/** The problem of a `d` that is upright or set apart, before an operand. */
export const DIFFERENTIAL: Problem = ambiguous(
  "This d",
  ["a differential", "the variable d"],
  "Leave the differential out, or write d \\cdot x."
)

/**
 * Contents that suggest that a bracket holds arguments rather than a factor. `lone` is one number or name, `list` is
 * one followed by a comma, `constant` is like `\pi/2`, and `signed` is one of those with a minus. `ambiguous` could
 * equally be either: `2t`, a condition such as `X = 2`, or a shifted time after the name of a signal.
 */
export type BracketContents = "lone" | "list" | "constant" | "signed" | "ambiguous"

const SUBSCRIPT = /\s*_\s*(?:\{[^{}]{0,40}\}|\w)/y
const MULTIPLE = /\s*-?(?:\d{1,9}|\\omega\s)\s*\\?([A-Za-z]|(?<=\\)[a-z]{2,10})\s*(?:\\m?right)?\)/y
const SHIFTED_TIME = /\s*t\s*[-+]/y
const LETTER_AS_TERM = /(?<![A-Za-z_\\])[A-Za-z](?=(?:\^(?:\d|\{\d{1,9}\}))? ?(?:[-+]|$))/g
const IN_CONSTANT = new Set(["number", "/", "\\frac", "{", "}"])
const MAX_TOKENS_IN_CONSTANT = 12

/** Classifies the contents of the bracket that follows `name` and opens just before `offset`. */
export const contentsAt = (scanner: LatexScanner, offset: number, name: string): BracketContents | undefined => {
  let token = scanner.scan(offset)
  const isSigned = token.kind === "-"
  if (isSigned) token = scanner.scan(token.end)
  const isName = (token.kind === "letter" || token.kind === "name" || token.kind === "word") && token.text !== name
  if (isName || token.kind === "number") {
    const { kind } = scanner.scan(token.end + (matchAt(SUBSCRIPT, scanner.text, token.end)?.[0].length ?? 0))
    if (kind === ",") return "list"
    if (kind === ")") return isSigned ? "signed" : "lone"
    if (COMPARISONS.some((comparison) => comparison === kind)) return "ambiguous"
  }
  const multiple = matchAt(MULTIPLE, scanner.text, offset)?.[1]
  if (multiple !== undefined && multiple !== name && multiple !== "pi") return "ambiguous"
  if (/^[uxy]$/.test(name) && matchAt(SHIFTED_TIME, scanner.text, offset) !== null) return "ambiguous"
  for (let count = 0; count < MAX_TOKENS_IN_CONSTANT && (IN_CONSTANT.has(token.kind) || token.text === "pi"); count++) {
    token = scanner.scan(token.end)
    if (token.kind === ")") return isSigned ? "signed" : "constant"
  }
  return undefined
}

/**
 * The letters that occur before a `+` or `-`, or at the end of the text. The set is empty if the text has a comparison.
 */
export const lettersUsedAsTerms = ({ text }: LatexScanner): ReadonlySet<string> =>
  new Set(/[=<>≤≥≠]|\\(?:[lg]eq?|[lg]t|neq?)(?![a-z])/.test(text) ? [] : text.match(LETTER_AS_TERM))

/** The rest of the number or the word of which an argument without braces takes only the first character. */
export const unbracedRest = (
  text: string,
  first: Token,
  variables: ReadonlySet<string> | undefined
): string | undefined => {
  if (first.kind === "number") return matchAt(/\d*\.?\d+/y, text, first.end)?.[0]
  const rest = matchAt(/pi|m(?:ax|in)(?![A-Za-z])/y, text, first.start)?.[0].slice(1)
  return rest === undefined || variables?.has(rest[0]) === true ? undefined : rest
}

/** LaTeX typesets `x^23` as x²3, which is hardly ever what was meant. */
export const unbracedScriptError = ({ end, start, text }: Token, more: string): MutableToken =>
  invalidToken(
    start,
    end + more.length,
    ambiguous(text + clip(more), [`{${text}${clip(more)}}`, `{${text}} \\cdot ${clip(more)}`], "Add braces.")
  )
