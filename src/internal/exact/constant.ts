/** The true value and the true sign of a formula without variables. */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import type { Expr } from "../expr/model.ts"
import type { Table } from "../functions/table.ts"
import { sign } from "../number/ball/enclosure.ts"
import type { ExactError } from "./errors.ts"
import { problemOf } from "./options.ts"
import { refine, solve } from "./refine.ts"
import { toDouble } from "./target.ts"

/** The nearest double, if the formula has a value that the limits allow to find. */
export const nearestDoubleOf = (constant: Expr, functions: Table, budget: Budget): number | undefined => {
  const value = Result.getOrUndefined(solve(problemOf(constant, {}, functions, budget.limits), toDouble, budget))
  return Number.isFinite(value) ? value : undefined
}

/** The sign, by rigorous bounds at rising precision or by a proof. */
export const signOfConstant = (constant: Expr, functions: Table, budget: Budget): Result.Result<number, ExactError> =>
  refine(
    problemOf(constant, {}, functions, budget.limits),
    128,
    ({ value }) => {
      const known = sign(value)
      return known === undefined ? undefined : Result.succeed(known)
    },
    budget
  )
