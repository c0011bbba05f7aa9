/**
 * Whether a formula can fail on a record that its Schema allows. The record becomes a box, and `Interval`'s search does
 * the rest. The box may hold more than the valid records, which keeps `Safe` true; so a failure counts only once a record
 * has been made that shows it.
 */
import * as Result from "effect/Result"
import type { AST } from "effect/SchemaAST"
import type { Limits } from "../../core/limits.ts"
import { num } from "../../expr/node.ts"
import { budgetFor, type Sides, unfoldForIntervals } from "../../analysis/box.ts"
import { Ranges } from "../../analysis/cases.ts"
import { search, type Verdict } from "../../analysis/domain-search.ts"
import type { FormulaError } from "../errors.ts"
import { evaluate } from "../evaluate/result.ts"
import type { Parts } from "../parts.ts"
import type { Example } from "./example.ts"
import { doublesAround } from "./bounds.ts"
import { type Point, RecordBox } from "./record-box.ts"

/** A box that holds the decimals which the doubles of a point stand for. */
const boxAround = (point: Point): Sides =>
  new Map(Array.from(point, ([name, x]) => [name, doublesAround(num(x).exact)]))

/** Whether each result passes the checks of the Schema for the result. The search knows nothing of those. */
const isAlwaysAllowed = ({ settings: { returns } }: Parts): boolean =>
  returns.allows === undefined || returns.choices?.every(returns.allows) === true

/** The verdict on a formula over the records of a language. */
export const verify = (formula: Parts, schema: AST, limits: Limits): Verdict<FormulaError, Example> => {
  const box = new RecordBox(formula.root)
  const unfolded = unfoldForIntervals(box.expr, formula.functions)
  const budget = budgetFor(unfolded.expr, { limits })
  const failureAt = (point: Point) => {
    const example = box.exampleAt(point, schema, budget)
    if (example === undefined) return undefined
    const value = evaluate(formula, example, { limits, now: new Date(0) }, budget)
    // More work might have given a value.
    return Result.isFailure(value) && value.failure._tag !== "LimitExceeded"
      ? { point: example, error: value.failure }
      : undefined
  }
  const ranges = new Ranges(unfolded.expr, unfolded.functions, budget)
  const verdict = search(unfolded, box.sides, {
    integer: box.whole,
    budget,
    errorAt: (point) => {
      const shorter = box.withShortLists(point)
      if (shorter === undefined) return failureAt(point)
      // Long lists take long to make and to read, so that is spared where the intervals show that there is a value.
      return ranges.over(boxAround(point)).isTotal ? undefined : (failureAt(shorter) ?? failureAt(point))
    }
  })
  if (verdict._tag === "Safe" && !isAlwaysAllowed(formula)) return { _tag: "Unknown" }
  return verdict._tag === "Fails" ? { _tag: "Fails", ...verdict.error } : verdict
}
