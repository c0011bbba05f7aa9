/**
 * A curve is a formula in one variable, prepared for searches: it gives bounds over an interval, and exact signs at a
 * point.
 */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { foldConstants } from "../algebra/operations.ts"
import { differentiate } from "../derivative/forward.ts"
import { CONSTANT_NAMES } from "../evaluate/constants.ts"
import { problemOf } from "../exact/options.ts"
import { solve } from "../exact/refine.ts"
import { toDouble } from "../exact/target.ts"
import { type Bindings, lookup } from "../core/bindings.ts"
import type { Expr } from "../expr/model.ts"
import { num } from "../expr/node.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import { substitute } from "../expr/substitute.ts"
import type { Table } from "../functions/table.ts"
import { fractionOfDouble } from "../number/ball/ball.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import * as I from "../number/interval/interval.ts"
import type { Interval } from "../number/interval/interval.ts"
import type { ConstantSign } from "../exact/constant.ts"
import { signOfConstant } from "../exact/constant.ts"
import { type BoxError, readBox, unfoldForIntervals } from "./box.ts"
import { Ranges } from "./cases.ts"

/** The limits on one exact evaluation. The digits are enough for any double. */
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

  /** The exact sign at a double, a fraction or a constant formula. */
  signAt(x: number | Fraction | Expr): ConstantSign {
    if (typeof x === "number") {
      const bounds = this.over(I.point(x))
      const signs = I.signsOf(bounds)
      if (I.isEmpty(bounds)) return "none"
      return bounds.isTotal && signs.length === 1 ? signs[0] : this.signAt(fractionOfDouble(x))
    }
    const { env, expr, work } = this.#at(x)
    return signOfConstant(expr, this.functions, this.budget, { digits: MOST_DIGITS, env, work })
  }

  /** The double nearest to the exact value at a fraction or a constant formula, if there is one. */
  valueAt(x: Fraction | Expr): number | undefined {
    const { budget, functions } = this
    const { env, expr, work } = this.#at(x)
    const limits = { ...budget.limits, digits: Math.min(MOST_DIGITS, budget.limits.digits) }
    const found = budget.attempt(work, () => solve(problemOf(expr, env, functions, limits), toDouble, budget))
    return found && Result.getOrUndefined(found)
  }

  /** The formula at a point, and the work that its true value may take. */
  #at(x: Fraction | Expr): { readonly expr: Expr; readonly env: Bindings<unknown>; readonly work: number } {
    const expr = "_tag" in x ? substitute(this.expr, new Map([[this.name, x]])) : this.expr
    const size = schedule(expr).nodes.length
    this.budget.spend(WORK_PER_NODE * size)
    return { expr, env: new Map([[this.name, x]]), work: MOST_WORK + 100 * size }
  }
}

/**
 * Reduces an expression to one variable, and gives its table. Each other variable becomes the decimal that prints its
 * value.
 */
export const inOneVariable = (
  input: Expr,
  name: string,
  env: Bindings<number>,
  language: Table,
  budget: Budget
): Result.Result<{ readonly expr: Expr; readonly functions: Table }, BoxError> => {
  const unfolded = unfoldForIntervals(input, language)
  const { expr, functions } = unfolded
  // `readBox` would accept an array as an interval, so it is made invalid here.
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
    // Constants are folded exactly, since intervals cannot decide a value on a discontinuity, such as floor(0.29 *
    // 100).
    return { expr: Result.getOrElse(foldConstants(bound, { budget, functions }), () => bound), functions }
  })
}
