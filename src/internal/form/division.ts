/** Finds the division by zero that an expression is certain to reach. */
import * as errors from "../evaluate/errors.ts"
import { dividesByZero } from "../evaluate/errors.ts"
import type { Expr } from "../expr/model.ts"
import { childrenOf } from "../expr/traversal.ts"
import { isCertainlyNeeded, needOf } from "../functions/laziness.ts"
import type { Table } from "../functions/table.ts"
import { hasEvaluate, unfolds } from "../functions/unfold.ts"

/** A division by zero that is certain to be reached. `expr` and `path` refer to the input. */
export class DivisionByZero extends errors.DivisionByZero {
  /** The result, with the division left in place, so that evaluating it fails as the input would. */
  override readonly partial: Expr

  constructor(site: errors.ErrorSite, partial: Expr) {
    super(site)
    this.partial = partial
  }
}

/** The path from a node to such a division: either the node itself, or an operand and the path from there. */
export type DivisionPath = "here" | { readonly position: number; readonly rest: DivisionPath }

/** The path of a node whose operands reach no division by zero: `"here"` if the node itself divides by zero. */
export const ownDivisionPath = (
  node: Expr,
  signAt: (position: number) => number | undefined
): DivisionPath | undefined => (dividesByZero(node, signAt) ? "here" : undefined)

/** The path from a node, given the paths from its operands, and their signs where those are known. */
export const divisionPathOf = (
  node: Expr,
  divisionPaths: ReadonlyArray<DivisionPath | undefined>,
  signAt: (position: number) => number | undefined,
  functions: Table
): DivisionPath | undefined => {
  // A user's body may not need an operand, or may expect it to fail.
  if (divisionPaths.some((divisionPath) => divisionPath !== undefined) && unfolds(node, functions, hasEvaluate))
    return undefined
  const position = divisionPaths.findIndex((divisionPath, operand) => {
    if (divisionPath === undefined || needOf(node, operand) === "always") return divisionPath !== undefined
    const first = signAt(0)
    return isCertainlyNeeded(needOf(node, operand), first === undefined ? undefined : first !== 0)
  })
  const rest = position < 0 ? undefined : divisionPaths[position]
  return rest === undefined ? ownDivisionPath(node, signAt) : { position, rest }
}

/** The error for a path that starts at the root of the input. */
export const divisionByZero = (input: Expr, divisionPath: DivisionPath, partial: Expr): DivisionByZero => {
  const path: Array<number> = []
  for (let step = divisionPath; step !== "here"; step = step.rest) path.push(step.position)
  return new DivisionByZero({ expr: path.reduce((node, position) => childrenOf(node)[position], input), path }, partial)
}
