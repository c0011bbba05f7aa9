/** The operations of `Algebra` that other parts of the library use, on their caller's budget. */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import type { Expr } from "../expr/model.ts"
import { type DivisionByZero, divisionByZero } from "../form/division.ts"
import { expanding } from "./normal-forms.ts"
import { foldAll, written } from "./fold.ts"
import { factoring } from "./rational/factor.ts"
import { transformSides } from "./rational/sides.ts"
import { simplifyIn, simplifying } from "./simplify/simplify.ts"
import { algebraContext, type Setting, transform } from "./transform.ts"
import type { Table } from "../functions/table.ts"

/** Computes the constant subexpressions that the budget allows, and leaves the others. It never aborts. */
export const foldConstants = (
  expr: Expr,
  folding: Parameters<typeof foldAll>[1]
): Result.Result<Expr, DivisionByZero> => {
  const folded = foldAll(expr, folding)
  const result = written(folded, folding)
  return folded.divisionPath === undefined
    ? Result.succeed(result)
    : Result.fail(divisionByZero(expr, folded.divisionPath, result))
}

type Operation = (expr: Expr, options: Setting | undefined, budget: Budget) => Result.Result<Expr, DivisionByZero>

export const simplify: Operation = (expr, options, budget) =>
  simplifyIn(algebraContext(simplifying, expr, options, budget), expr)

export const expand: Operation = (expr, options, budget) => transform(expr, expanding, options, budget)

export const factor: Operation = (expr, options, budget) => transformSides(expr, options, budget, factoring)

/** Applies an operation within `units` of work. If that fails, it returns the expression unchanged. */
export const tryOperation = (
  operation: Operation,
  expr: Expr,
  { budget, functions }: { readonly budget: Budget; readonly functions: Table },
  units: number
): Expr => budget.attempt(units, () => Result.getOrUndefined(operation(expr, { functions }, budget))) ?? expr
