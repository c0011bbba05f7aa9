/** The true value and the true sign of a formula without variables. */
import * as Result from "effect/Result"
import type { Bindings } from "../core/bindings.ts"
import type { Budget } from "../core/budget.ts"
import type { Expr } from "../expr/model.ts"
import type { Table } from "../functions/table.ts"
import { sign } from "../number/ball/enclosure.ts"
import { meansNoValue } from "./errors.ts"
import { problemOf } from "./options.ts"
import { type Finding, refine, solve } from "./refine.ts"
import { toDouble } from "./target.ts"

/** The nearest double, if the formula has a value that the limits allow to find. */
export const nearestDoubleOf = (constant: Expr, functions: Table, budget: Budget): number | undefined => {
  const value = Result.getOrUndefined(solve(problemOf(constant, {}, functions, budget.limits), toDouble, budget))
  return Number.isFinite(value) ? value : undefined
}

/** The sign of a value: `"none"` if there is no value, and `undefined` if neither could be shown. */
export type ConstantSign = number | "none" | undefined

/** What one test of a sign may use. */
export interface SignOptions {
  /** The units of the budget. */
  readonly work: number
  /** The most digits of precision, if that is less than the limits allow. */
  readonly digits?: number
  /** Exact values for the variables, if the formula has any. */
  readonly env?: Bindings<unknown>
}

/** The precision of the first bounds, in bits. */
const FIRST_BITS = 128

/**
 * The full test for the sign of a constant: rigorous bounds, then a proof that it is 0, then bounds at rising precision.
 * `form/constants.ts` has the cheap test, by bounds alone.
 */
export const signOfConstant = (
  constant: Expr,
  functions: Table,
  budget: Budget,
  { digits = Infinity, env = {}, work }: SignOptions
): ConstantSign => {
  const limits = { ...budget.limits, digits: Math.min(digits, budget.limits.digits) }
  const conclude = ({ value }: Finding): Result.Result<number> | undefined => {
    const known = sign(value)
    return known === undefined ? undefined : Result.succeed(known)
  }
  const found = budget.attempt(work, () =>
    refine(problemOf(constant, env, functions, limits), FIRST_BITS, conclude, budget)
  )
  if (found === undefined || Result.isSuccess(found)) return found?.success
  return meansNoValue(found.failure) ? "none" : undefined
}
