/** What the emitter has to know about a database or a language. Each text is a template for `parseTemplate`. */
import { LimitExceeded } from "../../core/limits.ts"
import { factorial } from "../../number/float/double.ts"
import { type CodeTemplate, Precedence, parseTemplate } from "./template.ts"

/** The functions that most targets call by these very names. */
const COMMON = [
  "sqrt",
  "exp",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "asinh",
  "acosh",
  "atanh",
  "abs",
  "floor",
  "ceil",
  "trunc"
] as const

type Common = (typeof COMMON)[number]

/** A target's own functions. Within its domain each means what the standard function does, and keeps "no value". */
export interface Natives extends Readonly<Record<Common, string>> {
  readonly ln: string
  /** Rounds to an integer, with halves away from zero. */
  readonly round: string
  readonly atan2: string
  /** As C's `pow`, where the power has a value. */
  readonly pow: string
  /** The factorial of an integer from 0 to 170. */
  readonly factorial: string
  /**
   * The integer nearest to `$0` × 10^`$1`, with halves going up, where `$0` counts as the shortest decimal that prints
   * it. The product is from 0.01 to 10^18. `$2` is the test for where the result is needed.
   */
  readonly count: string
  /** The number nearest to `$0` × 10^`$1`, for an integer `$0` from 1 to 10^18. `$2` is as for `count`. */
  readonly shift: string
  /** As C's `fmod`; but under `hasSlowRemainder`, only for finite operands above 0. */
  readonly remainder: string

  // A target leaves these `undefined` where it lacks them, or where its own would give other values.
  readonly cbrt: string | undefined
  readonly expm1: string | undefined
  readonly log1p: string | undefined
  readonly log2: string | undefined
  readonly log10: string | undefined
  readonly tanh: string | undefined
  readonly sign: string | undefined
  readonly hypot: string | undefined
  readonly min: string | undefined
  readonly max: string | undefined
}

/** An engine or a language. "No value" is NULL or NaN; either way, no comparison with it holds. */
export interface Target {
  /** Its name in messages. */
  readonly title: string
  readonly natives: Natives

  /** Prints a finite number that is not negative. */
  readonly literal: (value: number) => string
  readonly infinity: string
  /** It has no infinity, and `infinity` is the largest double, which stands for one. See `saturation.ts`. */
  readonly lacksInfinity?: boolean
  readonly noValue: string
  /** Makes a double of a literal, where a literal alone is of another type. */
  readonly typed?: string
  /** Rounds to the target's own numbers, if those are not doubles. */
  readonly nearest?: (value: number) => number

  readonly equals: string
  readonly differs: string
  readonly and: string
  readonly or: string
  /** The precedence that `and` and `or` require of their operands, if that of a comparison is too low. */
  readonly logicPrecedence?: number
  /** An `and` within an `or`, or the reverse, has to get a name. */
  readonly namesNestedLogic?: boolean
  /** The template for a conditional with `tests` branches. Tests and values alternate, and a default may follow. */
  readonly choice: (tests: number, hasDefault: boolean) => CodeTemplate
  readonly isFinite?: string
  /** No value where `$0` is 0, and `$0` elsewhere. It is given only if it can be written with one use of `$0`. */
  readonly unlessZero?: string

  /** The result of a division by zero. */
  readonly atZeroDivisor: "infinity" | "noValue" | "abort"
  /** Outside its domain, a native function aborts the query or gives just any number. */
  readonly needsDomainGuards?: boolean
  /** An overflow aborts the query. */
  readonly abortsOnOverflow?: boolean
  /** A result that is too small for a double, without being 0, aborts the query. */
  readonly abortsOnUnderflow?: boolean
  /** Each template is 0 where that operation on `$0` and `$1` would underflow, and 1 elsewhere. See `underflow.ts`. */
  readonly underflowFactor?: { readonly product: string; readonly quotient: string } | undefined
  /** Turns NaN into NULL, for a database that has both and orders NaN above every number. */
  readonly withoutNaN?: string
  readonly hasSlowRemainder?: boolean
  /** For a database in which "no value" is NaN until the end: NULL unless `$0` is finite. */
  readonly checksResults?: string
  /** How deep one expression may be, in the units of `Hole.depth`. */
  readonly maxDepth: number
}

/** The templates for the common functions, given how to call one. */
export const common = (call: (name: Common) => string): Record<Common, string> =>
  Object.fromEntries(COMMON.map((name) => [name, call(name)])) as Record<Common, string>

/** The entries of a target that has none of the optional functions. */
export const NO_EXTRAS = {
  cbrt: undefined,
  expm1: undefined,
  log1p: undefined,
  log2: undefined,
  log10: undefined,
  tanh: undefined,
  sign: undefined,
  hypot: undefined,
  min: undefined,
  max: undefined
} as const

/** A literal that cannot be taken for an integer. */
export const withPoint = (value: number): string => (/[.e]/.test(String(value)) ? String(value) : `${value}.0`)

/** The factorials from 0! on, as far as they are finite. No gamma function gives them to the last digit. */
export const factorials = (literal: (value: number) => string, count = 171): Array<string> =>
  Array.from({ length: count }, (_, n) => literal(factorial(n)))

/** The holes of a choice: a test and a value for each branch, and the default or else `fallback`. */
export const branches = (
  tests: number,
  hasDefault: boolean,
  fallback: string
): { readonly pairs: Array<readonly [string, string]>; readonly last: string } => ({
  pairs: Array.from({ length: tests }, (_, i) => [`$${2 * i}`, `$${2 * i + 1}`]),
  last: hasDefault ? `$${2 * tests}` : fallback
})

/** The conditional operator of C and similar languages. */
export const ternary =
  (noValue: string): Target["choice"] =>
  (tests, hasDefault) => {
    const { last, pairs } = branches(tests, hasDefault, noValue)
    const text = pairs.map(([test, value]) => `${test} ? ${value} : `).join("") + last
    return parseTemplate(text, Precedence.Any, Array<number>(2 * tests).fill(Precedence.Logic))
  }

/**
 * `round`, for a target whose own rounds halves to even. Adding exactly 0.5 would round up the number just below 0.5.
 */
export const roundByFloor = (belowHalf = "0.49999999999999994"): string => `(sign($0) * floor(abs($0) + ${belowHalf}))`

/** The error for a limit of the target itself. Only another target lifts it, so `option` names the choice of target. */
export const beyondEngine = (
  limit: "depth" | "terms" | "length",
  maximum: number,
  option: "dialect" | "language",
  message: string
): LimitExceeded => Object.assign(new LimitExceeded(limit, maximum), { option, message })
