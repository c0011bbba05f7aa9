/** Solves an equation numerically. Each root is proved to exist, and is given as the nearest double. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { Unsolved } from "../../algebra/unsolved.ts"
import { InvalidOption } from "../../exact/errors.ts"
import { type Bindings, expectBindings } from "../../core/bindings.ts"
import { isCondition } from "../../expr/condition.ts"
import type { LimitExceeded, LimitOptions } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { one } from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import { sub } from "../../expr/smart-constructors.ts"
import { functionsOf } from "../../functions/standard.ts"
import type { FunctionOptions } from "../../functions/table.ts"
import { allowOnePass, type BoxError } from "../../analysis/box.ts"
import { Curve, inOneVariable } from "../../analysis/curve.ts"
import { next } from "../../number/float/directed.ts"
import * as I from "../../number/interval/interval.ts"
import { isEquation } from "../logic.ts"
import { byGuessingOrSolving } from "./closed-forms.ts"
import { isolate } from "../../analysis/roots/isolate.ts"
import { widthOf } from "../../number/interval/interval.ts"

/** Where to look, and the values of the other variables. */
export interface NumericOptions extends FunctionOptions, LimitOptions {
  /** The range, with its ends, which may be infinite. A root is in it if the double nearest to the root is. */
  readonly within: readonly [low: number, high: number]
  /** Each number stands for the shortest decimal that prints it. */
  readonly env?: Bindings<number> | undefined
}

/** What was found in a range. Where `unresolved` is empty, the `roots` are all that there are. */
export interface Roots {
  /** The double nearest to each root, ascending. */
  readonly roots: Array<number>
  /** The intervals that may hold more roots, ascending. They include any interval that consists of roots. */
  readonly unresolved: Array<readonly [low: number, high: number]>
}

/** Every way in which a search for roots can fail. */
export type NumericError = BoxError | InvalidOption | Unsolved | LimitExceeded

const rootsOf = (curve: Curve, low: number, high: number): Roots => {
  const candidatesOf = byGuessingOrSolving()
  const { unresolved, roots } = isolate(curve, I.make(low, high), candidatesOf)
  // A root just outside the range may round to one of its ends: π is just above Math.PI, and a tenth just below 0.1.
  for (const beside of [I.make(next(low, -1), low), I.make(high, next(high, 1))]) {
    if (Number.isFinite(widthOf(beside))) roots.push(...isolate(curve, beside, candidatesOf).roots)
  }
  // Adding 0 turns −0 into 0.
  return {
    roots: [...new Set(roots.map((root) => root + 0))]
      .filter((root) => low <= root && root <= high)
      .sort((a, b) => a - b),
    unresolved: unresolved.map((interval) => [interval.low, interval.high])
  }
}

/** The roots of an equation in a range, and the intervals that could not be settled. */
export const solveNumeric = (
  self: Expr,
  name: string,
  options: Omit<NumericOptions, "limits">,
  budget: Budget
): Result.Result<Roots, NumericError> => {
  const [low, high, more]: ReadonlyArray<unknown> = options?.within ?? []
  if (
    typeof low !== "number" ||
    typeof high !== "number" ||
    more !== undefined ||
    !(low <= high && low < Infinity && high > -Infinity)
  ) {
    return Result.fail(new InvalidOption("within", "[low, high], with low up to high", String(options?.within)))
  }
  if (!isEquation(self) && isCondition(self)) {
    return Result.fail(
      new Unsolved({
        expr: self,
        message: `${brief(self)} is no equation. Solve.exact takes inequalities`,
        reason: "Unsupported"
      })
    )
  }
  allowOnePass(budget, self)
  // The equation is read before it becomes a difference, so that the path of an error leads into the equation.
  return Result.flatMap(
    inOneVariable(self, name, expectBindings(options.env ?? {}), functionsOf(options), budget),
    ({ expr, functions }) => {
      const curve = new Curve(isEquation(self) ? differenceOf(expr) : expr, name, functions, budget)
      return Result.succeed(rootsOf(curve, low, high))
    }
  )
}

/** A formula that is 0 where an equation holds. An equation without the variable has already been folded to 0 or 1. */
const differenceOf = (equation: Expr): Expr =>
  isEquation(equation) ? sub(equation.args[0], equation.args[1]) : sub(equation, one)
