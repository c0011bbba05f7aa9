/** The options of `Exact`, and the problem and the rounding that they ask for. */
import type { RoundingMode } from "effect/BigDecimal"
import * as Result from "effect/Result"
import type { Bindings } from "../core/bindings.ts"
import { LimitExceeded, type LimitOptions, type Limits } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { ENCLOSE, type InternalDefinition } from "../functions/definition.ts"
import type { FunctionOptions, Table } from "../functions/table.ts"
import { unfold, unfoldCached } from "../functions/unfold.ts"
import { ROUNDING_MODES } from "../number/rational/rounding.ts"
import type { Problem } from "./attempt.ts"
import { InvalidOption } from "./errors.ts"
import { ToDecimal } from "./target.ts"

/** How to evaluate. */
export interface Options extends FunctionOptions, LimitOptions {
  /**
   * Accepts a function that has only an `evaluate`: it then means the decimal that it gives for the nearest doubles.
   */
  readonly approximate?: boolean | undefined
}

/** How to round. */
export interface RoundingOptions {
  /** Significant digits. The default is 34, or any number of them if `places` is given. */
  readonly digits?: number | undefined
  /** Digits after the point: 2 for cents, and −3 for thousands. With `digits` too, the coarser of the two holds. */
  readonly places?: number | undefined
  /** The default is `"half-from-zero"`. */
  readonly rounding?: RoundingMode | undefined
}

/** How to evaluate, and how to round. */
export interface DecimalOptions extends Options, RoundingOptions {}

/** The functions that have rigorous bounds without their body. */
const hasBounds = (definition: InternalDefinition): boolean => definition[ENCLOSE] !== undefined

/** Prepares an expression for exact evaluation. */
export const problemOf = (
  expr: Expr,
  env: Bindings<unknown>,
  functions: Table,
  limits: Limits,
  approximate = false
): Problem => ({
  unfolded: unfoldCached(expr, functions, hasBounds),
  env,
  limits,
  approximate
})

/** A problem in which some variables have no value, so that `iferror` around them gives its fallback. */
export const withFailed = (problem: Problem, failed: ReadonlySet<string>): Problem => {
  const { input, language } = problem.unfolded
  return { ...problem, unfolded: unfold(input, language, hasBounds, failed) }
}

const DEFAULT_DIGITS = 34
const DEFAULT_ROUNDING = "half-from-zero"
const DEFAULT_TARGET = /* @__PURE__ */ Result.succeed(
  /* @__PURE__ */ new ToDecimal(DEFAULT_DIGITS, Infinity, DEFAULT_ROUNDING)
)

/** The rounding that some options ask for. */
export const decimalTarget = (
  options: RoundingOptions | undefined,
  limits: Limits
): Result.Result<ToDecimal, InvalidOption | LimitExceeded> => {
  if (options === undefined) return DEFAULT_TARGET
  const { digits, places, rounding = DEFAULT_ROUNDING } = options
  if (digits !== undefined && !(Number.isInteger(digits) && digits > 0)) {
    return Result.fail(new InvalidOption("digits", "a whole number from 1 up", digits))
  }
  if (places !== undefined && !Number.isInteger(places))
    return Result.fail(new InvalidOption("places", "a whole number", places))
  if (!ROUNDING_MODES.includes(rounding)) {
    return Result.fail(new InvalidOption("rounding", `one of ${ROUNDING_MODES.join(", ")}`, rounding))
  }
  if (Math.max(digits ?? 0, Math.abs(places ?? 0)) > limits.digits)
    return Result.fail(new LimitExceeded("digits", limits.digits))
  return Result.succeed(
    new ToDecimal(digits ?? (places === undefined ? DEFAULT_DIGITS : Infinity), places ?? Infinity, rounding)
  )
}
