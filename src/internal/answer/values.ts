/** Grades one formula against another: by a proof, or within a tolerance. */
import * as Result from "effect/Result"
import type { ComparisonOptions, Verdict } from "../algebra/prove/equivalence.ts"
import { Budget } from "../core/budget.ts"
import type { Limits } from "../core/limits.ts"
import { clip } from "../core/names.ts"
import type { ExactError } from "../exact/errors.ts"
import { problemOf } from "../exact/options.ts"
import { solve } from "../exact/refine.ts"
import { toDouble } from "../exact/target.ts"
import type { Expr } from "../expr/model.ts"
import { apply, div, mul, num, one, sub, withChildren, zero } from "../expr/node.ts"
import { substitute } from "../expr/substitute.ts"
import { reduce, scheduleAll, variablesOf } from "../expr/traversal.ts"
import { abs } from "../functions/family.ts"
import type { Table } from "../functions/table.ts"
import { domainOf } from "../functions/unfold.ts"
import { compare } from "../solve/equivalent.ts"
import { ELEMENT, type Grade, right, unknown, wrong } from "./model.ts"

/** What a comparison depends on. */
export interface Criteria extends ComparisonOptions {
  readonly functions: Table
  readonly limits: Limits
  readonly tolerance?: number | undefined
}

/** All comparisons for one response together may take this many times the work of one. */
const TOTAL_WORK = 10

/** The least work that a comparison counts as. */
const WORK_PER_COMPARISON = 100

/** The reason against a response that has no real value anywhere. */
export const NO_VALUE = "That has no value."

export const variablesIn = (...exprs: ReadonlyArray<Expr>): Array<string> => variablesOf(scheduleAll(exprs))

const shown = (value: Expr | number): string =>
  clip(String(typeof value === "number" ? Number(value.toPrecision(12)) : value))

const pointOf = ({ exactly, point }: Extract<Verdict, { readonly _tag: "Different" }>): string =>
  Object.entries({ ...point, ...exactly })
    .map(([name, value]) => (name === ELEMENT ? shown(value) : `${clip(name)} = ${shown(value)}`))
    .join(", ")

/** The comparisons for one response. Once their work is used up, every further grade is `Unknown`. */
export class Comparisons {
  readonly #criteria: Criteria
  #remaining: number

  constructor(criteria: Criteria) {
    this.#criteria = criteria
    this.#remaining = TOTAL_WORK * criteria.limits.work
  }

  #charged<A>(budget: Budget, work: () => A): A | undefined {
    if (this.#remaining <= 0) return undefined
    const result = work()
    this.#remaining -= WORK_PER_COMPARISON + Math.min(budget.spent, TOTAL_WORK * budget.limits.work)
    return result
  }

  #verdict(a: Expr, b: Expr, more?: Partial<Criteria>): Verdict {
    const budget = Budget.forAttempts(this.#criteria.limits)
    return this.#charged(budget, () => compare(a, b, { ...this.#criteria, ...more }, budget)) ?? { _tag: "Unknown" }
  }

  #valueOf(constant: Expr): Result.Result<number, ExactError> | undefined {
    const { functions, limits } = this.#criteria
    const budget = new Budget(limits)
    return this.#charged(budget, () => solve(problemOf(constant, {}, functions, limits), toDouble, budget))
  }

  /** Whether a condition without variables holds, if that can be told. */
  holds(condition: Expr): boolean | undefined {
    const value = this.#valueOf(condition)
    return value?._tag === "Success" ? value.success !== 0 : undefined
  }

  /** Whether an expression has a value anywhere. One that has none would be equal to every other wherever both have one. */
  #hasValue(expr: Expr): boolean | undefined {
    const domain = domainOf(expr, this.#criteria.functions)
    if (variablesIn(domain).length === 0) return this.holds(domain)
    const { _tag } = this.#verdict(domain, num(0), PLAIN)
    return _tag === "Unknown" ? undefined : _tag === "Different"
  }

  /** `size` is what the tolerance is relative to. */
  values(key: Expr, response: Expr, size: Expr = abs(key)): Grade {
    const { tolerance } = this.#criteria
    const names = variablesIn(key, response)
    const hasValue = this.#hasValue(response)
    if (hasValue !== true) return hasValue === false ? wrong("value", NO_VALUE) : unknown()
    const isClose =
      names.length > 0 || tolerance === undefined
        ? undefined
        : this.holds(apply("le", abs(sub(response, key)), mul(num(tolerance), size)))
    if (isClose === true) return right()
    const verdict = this.#verdict(key, response)
    if (verdict._tag === "Equal") return this.#hasValue(key) === true ? right() : unknown()
    // An `i` that is left was not split into parts, so its values as a real variable say nothing.
    if (verdict._tag === "Unknown" || names.includes("i")) return unknown()
    const { left: wanted, right: given, second } = verdict
    if (names.length === 0)
      return tolerance === undefined || isClose === false ? wrong("value", "That is not the right value.") : unknown()
    if (tolerance !== undefined && Math.abs(given - wanted) <= 2 * tolerance * Math.abs(wanted)) return unknown()
    if (second !== undefined) return wrong("counterexample", "It differs from the answer by more than a constant.")
    const [yours, ours] = [given, wanted].map((value) =>
      Number.isNaN(value) ? "no value" : `the value ${shown(value)}`
    )
    return wrong(
      "counterexample",
      `At ${pointOf(verdict)}, it has ${yours}, but should have ${ours === yours ? "a slightly different one" : ours}.`
    )
  }

  /** Two conditions, as the sets of points at which they have a value and hold. */
  solutions(key: Expr, response: Expr): Grade {
    const [a, b] = [key, response].map((condition) => {
      const domain = domainOf(condition, this.#criteria.functions)
      return domain === one ? condition : apply("and", domain, condition)
    })
    const verdict = this.#verdict(a, b, PLAIN)
    // All conditions that never hold are equal, which says nothing unless the key is the empty set itself.
    if (verdict._tag === "Equal") return key !== zero && this.#isAlways(a, zero) ? unknown() : right()
    if (verdict._tag === "Unknown" || variablesIn(a, b).includes("i")) return unknown()
    const [point, isMissing] = [pointOf(verdict), verdict.left !== 0]
    if (this.#differOnlyAtEnds(a, b))
      return wrong("endpoint", `The endpoint ${point} should ${isMissing ? "" : "not "}be included.`)
    return isMissing
      ? wrong("missing", `The solution ${point} is missing.`)
      : wrong("extra", `${point} is not a solution.`)
  }

  #isAlways(condition: Expr, truth: Expr): boolean {
    return this.#verdict(condition, truth, PLAIN)._tag === "Equal"
  }

  #differOnlyAtEnds(a: Expr, b: Expr): boolean {
    const [x, y] = [a, b].map(closed)
    return (x !== a || y !== b) && this.#verdict(x, y, PLAIN)._tag === "Equal"
  }

  /** Two equations, each as an expression that is to be 0. They have the same solutions if one is a multiple of the other. */
  equations(key: Expr, response: Expr): Grade {
    const point = new Map(variablesIn(key, response).map((name, i) => [name, div(num(17 + 6 * i * i), num(13))]))
    const [a, b] = [key, response].map((side) => substitute(side, point))
    const areMultiples =
      this.holds(apply("ne", mul(a, b), num(0))) === true &&
      this.#verdict(mul(b, key), mul(a, response), { ...PLAIN, domain: "same" })._tag === "Equal"
    if (areMultiples) return right()
    const [x, y] = [key, response].map((side) => apply("eq", side, num(0)))
    const grade = this.solutions(x, y)
    // Every identity has the solutions of `0 = 0`.
    return grade._tag === "Right" && this.#isAlways(x, one) && String(key) !== String(response) ? unknown() : grade
  }
}

/** Turns off the options that only apply to values. */
const PLAIN = { upToConstant: undefined, domain: undefined }

/** A condition with each strict inequality made weak. */
const closed = (condition: Expr): Expr =>
  reduce<Expr>(condition, (node, children) =>
    node._tag === "Call" && (node.name === "lt" || node.name === "gt")
      ? apply(node.name === "lt" ? "le" : "ge", ...children)
      : withChildren(node, children)
  )
