/**
 * Makes a formula. What `Sql` needs of the evaluator reaches it through the formula's own methods, so that a bundle which
 * writes only an `Expr` as SQL does not hold the evaluator.
 */
import type { Limits } from "../core/limits.ts"
import { solveForFraction } from "../exact/fraction.ts"
import { problemOf } from "../exact/options.ts"
import type { Expr } from "../expr/model.ts"
import { withOmitted } from "../functions/table.ts"
import type { Arithmetic, Typed } from "./check/tree.ts"
import { type EvaluateOptions, evaluationOf } from "./evaluate/result.ts"
import { type FormulaSettings, Parts } from "./parts.ts"

class Formula extends Parts {
  valueOfConstant(node: Typed, now: EvaluateOptions["now"]): ReturnType<Parts["valueOfConstant"]> {
    return evaluationOf(this, {}, { now }).valueOf(node)
  }

  fractionOf(expr: Expr, limits: Limits): ReturnType<Parts["fractionOf"]> {
    return solveForFraction(problemOf(expr, {}, withOmitted(this.functions), limits))
  }
}

export const makeFormula = (text: string, root: Arithmetic, settings: FormulaSettings): Parts =>
  new Formula(text, root, settings)
