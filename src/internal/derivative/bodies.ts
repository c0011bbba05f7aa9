/** Differentiation through users' functions: one without `partials` is replaced by its body first. */
import * as Result from "effect/Result"
import { callError } from "../evaluate/errors.ts"
import type { Expr } from "../expr/model.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import { unfoldTogether, type UnfoldedTogether } from "../functions/unfold-together.ts"
import type { KeepsCall } from "../functions/unfold.ts"
import { type DerivativeError, type MissingPartial, NotDifferentiable } from "./errors.ts"

/** Keeps the functions that can be differentiated without their body. */
export const hasPartials: KeepsCall = ({ partials, pieces }) => partials !== undefined || pieces === "constant"

/**
 * The error for a missing partial derivative. If that is inside a body, the error points at the outer call and names
 * the inner function.
 */
export const missingPartialError = (
  { call, position }: MissingPartial,
  unfolded: UnfoldedTogether
): DerivativeError => {
  const site = unfolded.siteOf(call)
  const isKnown = site.expr._tag !== "Call" || definitionOf(site.expr, unfolded.language) !== undefined
  return isKnown ? new NotDifferentiable(site, call.name, position) : callError(site, unfolded.language)
}

/** Runs forward or reverse mode on expressions in which each body that it needs has been unfolded. */
export const throughBodies = <A>(
  exprs: ReadonlyArray<Expr>,
  functions: Table,
  mode: (exprs: ReadonlyArray<Expr>, functions: Table) => Result.Result<A, MissingPartial>
): Result.Result<A, DerivativeError> => {
  const unfolded = unfoldTogether(exprs, functions, hasPartials)
  // Here and in `differentiate`, combinators like `Result.map` would add up to a sixth to the time of a small
  // derivative.
  const result = mode(unfolded.exprs, unfolded.functions)
  return Result.isFailure(result)
    ? Result.fail(missingPartialError(result.failure, unfolded))
    : Result.succeed(result.success)
}
