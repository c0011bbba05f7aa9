/** A formula in one variable, as a search along a line sees it: bounds over a stretch, and true signs at a point. */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { foldConstants } from "../algebra/operations.ts"
import { differentiate } from "../derivative/forward.ts"
import { CONSTANT_NAMES } from "../evaluate/constants.ts"
import type { Problem } from "../exact/attempt.ts"
import { meansNoValue } from "../exact/errors.ts"
import { problemOf } from "../exact/options.ts"
import { refine, solve } from "../exact/refine.ts"
import { toDouble } from "../exact/target.ts"
import { type Bindings, lookup } from "../core/bindings.ts"
import type { Expr } from "../expr/model.ts"
import { num } from "../expr/node.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import { substitute } from "../expr/substitute.ts"
import type { Table } from "../functions/table.ts"
import { fractionOfDouble } from "../number/ball/ball.ts"
import { sign } from "../number/ball/enclosure.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import * as I from "../number/interval/interval.ts"
import type { Interval } from "../number/interval/interval.ts"
import { type BoxError, readBox, unfoldForIntervals } from "./box.ts"
import { Ranges } from "./cases.ts"

/** The sign of a value; `"none"` where there is no value, and `undefined` where that cannot be told. */
export type SignAt = number | "none" | undefined

/** What one true value may take. The digits hold any double. */
const [MOST_WORK, MOST_DIGITS] = [30_000, 400]

/** The work of setting up, for each node. */
const WORK_PER_NODE = 30

export class Curve {
  readonly expr: Expr
  readonly name: string
  readonly functions: Table
  readonly budget: Budget
  readonly #ranges: Ranges
  #derivative: Curve | "none" | undefined

  constructor(expr: Expr, name: string, functions: Table, budget: Budget) {
    budget.spend(WORK_PER_NODE * schedule(expr).nodes.length)
    this.expr = expr
    this.name = name
    this.functions = functions
    this.budget = budget
    this.#ranges = new Ranges(expr, functions, budget)
  }

  /** Another formula in the same variable. */
  of(expr: Expr): Curve {
    return expr === this.expr ? this : new Curve(expr, this.name, this.functions, this.budget)
  }

  /** Its derivative, if it has one. */
  get derivative(): Curve | undefined {
    this.#derivative ??= Result.match(differentiate(this.expr, this.name, this.functions), {
      onSuccess: (derivative) => this.of(derivative),
      onFailure: () => "none" as const
    })
    return this.#derivative === "none" ? undefined : this.#derivative
  }

  over(interval: Interval): Interval {
    return this.#ranges.over(new Map([[this.name, interval]]))
  }

  /** The true sign at a double, a fraction or a constant formula. */
  signAt(x: number | Fraction | Expr): SignAt {
    if (typeof x === "number") {
      const bounds = this.over(I.point(x))
      const signs = I.signsOf(bounds)
      if (I.isEmpty(bounds)) return "none"
      return bounds.isTotal && signs.length === 1 ? signs[0] : this.signAt(fractionOfDouble(x))
    }
    const found = this.#exactly(x, (problem, budget) =>
      refine(problem, 128, ({ value }) => (sign(value) === undefined ? undefined : Result.succeed(sign(value))), budget)
    )
    if (found === undefined || Result.isSuccess(found)) return found?.success
    return meansNoValue(found.failure) ? "none" : undefined
  }

  /** The double nearest to the true value at a fraction or a constant formula, if there is one. */
  valueAt(x: Fraction | Expr): number | undefined {
    const found = this.#exactly(x, (problem, budget) => solve(problem, toDouble, budget))
    return found && Result.getOrUndefined(found)
  }

  #exactly<A>(x: Fraction | Expr, find: (problem: Problem, budget: Budget) => A): A | undefined {
    const given = new Map([[this.name, x]])
    const expr = "_tag" in x ? substitute(this.expr, new Map([[this.name, x]])) : this.expr
    const limits = { ...this.budget.limits, digits: Math.min(MOST_DIGITS, this.budget.limits.digits) }
    const size = schedule(expr).nodes.length
    this.budget.spend(WORK_PER_NODE * size)
    return this.budget.attempt(MOST_WORK + 100 * size, () =>
      find(problemOf(expr, given, this.functions, limits), this.budget)
    )
  }
}

/** An expression in one variable alone, and its table. Each other variable becomes the decimal that prints its value. */
export const inOneVariable = (
  input: Expr,
  name: string,
  env: Bindings<number>,
  language: Table,
  budget: Budget
): Result.Result<{ readonly expr: Expr; readonly functions: Table }, BoxError> => {
  const unfolded = unfoldForIntervals(input, language)
  const { expr, functions } = unfolded
  // A pair would pass for a side of a box.
  const valueOf = (other: string): unknown => (Array.isArray(lookup(env, other)) ? NaN : lookup(env, other))
  const names = [...variablesOf(schedule(expr)), ...CONSTANT_NAMES]
  const box = new Map<string, unknown>()
  for (const other of names) {
    const value = other === name ? 0 : valueOf(other)
    if (value !== undefined) box.set(other, value)
  }
  return Result.map(readBox(unfolded, box), (sides) => {
    const values = [...sides].flatMap(([other, { low }]) => (other === name ? [] : [[other, num(low)] as const]))
    const bound = substitute(expr, new Map(values))
    // Intervals would leave open what lies on a jump, such as floor(0.29 * 100).
    return { expr: Result.getOrElse(foldConstants(bound, { budget, functions }), () => bound), functions }
  })
}
