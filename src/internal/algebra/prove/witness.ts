/** Looks for a point at which two expressions differ. Doubles suggest where; only rigorous bounds decide. */
import * as Iterable from "effect/Iterable"
import type { Budget } from "../../core/budget.ts"
import { enclosures } from "../../evaluate/enclosures.ts"
import { interpret } from "../../evaluate/interpreter.ts"
import { Semantics } from "../../evaluate/number-domain.ts"
import type { Expr } from "../../expr/model.ts"
import { num, sub } from "../../expr/node.ts"
import { schedule, scheduleAll, variablesOf } from "../../expr/traversal.ts"
import { domainOf } from "../../functions/unfold.ts"
import { hull } from "../../number/ball/ball.ts"
import { type Enclosure, Enclosures, sign, toNumber, UNKNOWN } from "../../number/ball/enclosure.ts"
import type { Hypotheses } from "./case.ts"
import { type Estimator, estimator, type Point, samples } from "./samples.ts"

/** A point, and the value of each expression there. */
export interface Witness {
  /** Each number stands for the decimal that prints it. */
  readonly point: Readonly<Record<string, number>>
  /** The true value, as a double. Two values that differ only in far digits give the same one. */
  readonly left: number
  readonly right: number
}

/** From this relative difference on, anyone who evaluates both expressions in doubles can see it. */
const VISIBLE = 1e-11

/** How many points to try, and at what precision. */
export interface SearchEffort {
  readonly points: number
  readonly bits: number
  /** Whether to pass over the points at which doubles show no difference. */
  readonly visibleOnly: boolean
}

/**
 * The distances from the first point to the second. A long step can cross a discontinuity, and a short one is more
 * likely to stay in the domain.
 */
const STEPS = [1, 1 / 16, -1 / 1024]

/** One search among the values of two expressions. */
export class WitnessSearch {
  readonly #pair: readonly [Expr, Expr]
  readonly #required: ReadonlyArray<Expr>
  readonly #effort: SearchEffort
  readonly #given: Hypotheses
  readonly #budget: Budget
  readonly #estimate: Estimator
  readonly #reals: Enclosures
  #domain: Expr | undefined

  /** A point counts only if all of `required` have a value there too. */
  constructor(
    pair: readonly [Expr, Expr],
    required: ReadonlyArray<Expr>,
    effort: SearchEffort,
    given: Hypotheses,
    budget: Budget
  ) {
    this.#pair = pair
    this.#required = required
    this.#effort = effort
    this.#given = given
    this.#budget = budget
    this.#estimate = estimator(given.functions, budget)
    this.#reals = new Enclosures(effort.bits, Math.min(effort.bits, budget.limits.digits), budget)
  }

  /** The first point at which both expressions have a value, and the values are not equal. */
  findDifference(): Witness | undefined {
    for (const point of this.#points()) {
      if (this.#effort.visibleOnly && !areApart(...this.#estimates(point))) continue
      const { difference, witness } = this.#measure(point)
      if (isNonZero(difference)) return witness
    }
    return undefined
  }

  /**
   * Two points that differ only in one variable, and at which the expressions are apart by different amounts. Unless
   * that variable is an integer, both have a value all the way between. At the first of the two, they are not equal.
   */
  findVariation(name: string): readonly [Witness, Witness] | undefined {
    const { integer, positive } = this.#given
    for (const point of this.#points()) {
      const from = point.get(name)
      if (from === undefined) return undefined
      const [left, right] = this.#estimates(point)
      for (const step of integer.has(name) ? [1] : STEPS) {
        if (positive.has(name) && from + step <= 0) continue
        const next = new Map(point).set(name, from + step)
        const [nextLeft, nextRight] = this.#estimates(next)
        if (this.#effort.visibleOnly && !areApart(left + nextRight, right + nextLeft)) continue
        const [here, there] = [this.#measure(point), this.#measure(next)]
        if (!isNonZero(this.#reals.sub(here.difference, there.difference))) continue
        if (!integer.has(name) && !this.#hasValuesBetween(point, name, from + step)) continue
        return isNonZero(here.difference) ? [here.witness, there.witness] : [there.witness, here.witness]
      }
    }
    return undefined
  }

  /**
   * For two formulas that are 1 on a domain and 0 elsewhere: `"shared"` if both may hold at some point in general
   * position, `"apart"` if only one does at each point at which any does, and `undefined` if no such point is met.
   */
  findOverlap(): "shared" | "apart" | undefined {
    let found: "apart" | undefined
    for (const sample of this.#points()) {
      for (const direction of [1, -1]) {
        // The samples favour special numbers, such as those at which two domains touch.
        const moved = (value: number, i: number): number =>
          value + (direction * (Math.abs(value) || 1)) / (1009 + 2 * i)
        const point = new Map(
          Array.from(sample, ([name, value], i) => [name, this.#given.integer.has(name) ? value : moved(value, i)])
        )
        const signs = this.#pair.map((domain) => sign(this.#enclose(domain, this.#boxAt(point))))
        if (!signs.includes(0)) return "shared"
        if (signs.includes(1)) found = "apart"
      }
    }
    return found
  }

  *#points(): Generator<Point> {
    const plan = scheduleAll([...this.#pair, ...this.#required])
    const all = { [Symbol.iterator]: () => samples(plan, this.#given, this.#estimate) }
    for (const point of Iterable.take(all, variablesOf(plan).length === 0 ? 1 : this.#effort.points)) {
      this.#budget.spend(plan.nodes.length + 10 * point.size)
      yield point
    }
  }

  #estimates(point: Point): [left: number, right: number] {
    return [this.#estimate(this.#pair[0], point), this.#estimate(this.#pair[1], point)]
  }

  #exactly(value: number): Enclosure {
    const { exact } = num(value)
    return this.#reals.decimal(exact.value, exact.scale)
  }

  #boxAt(point: Point): Map<string, Enclosure> {
    return new Map(Array.from(point, ([name, value]) => [name, this.#exactly(value)]))
  }

  #enclose(expr: Expr, box: ReadonlyMap<string, Enclosure>): Enclosure {
    const kind = enclosures(this.#reals, { point: box, trustsDoubles: true })
    return interpret(schedule(expr), new Semantics(kind, this.#given.functions))
  }

  #measure(point: Point): { readonly difference: Enclosure; readonly witness: Witness } {
    const box = this.#boxAt(point)
    const [left, right] = this.#pair.map((expr) => this.#enclose(expr, box))
    const counts = this.#required.every((expr) => this.#enclose(expr, box) !== UNKNOWN)
    return {
      difference: counts ? this.#reals.sub(left, right) : UNKNOWN,
      witness: { point: Object.fromEntries(point), left: toNumber(left), right: toNumber(right) }
    }
  }

  #hasValuesBetween(point: Point, name: string, to: number): boolean {
    const reals = this.#reals
    this.#domain ??= domainOf(sub(...this.#pair), this.#given.functions)
    this.#budget.spend(schedule(this.#domain).nodes.length)
    const [start, end] = [point.get(name) ?? to, to].map((value) => reals.ball(this.#exactly(value)))
    return isNonZero(this.#enclose(this.#domain, this.#boxAt(point).set(name, hull(start, end, reals.bits))))
  }
}

const isNonZero = (value: Enclosure): boolean => (sign(value) ?? 0) !== 0

const areApart = (a: number, b: number): boolean => Math.abs(a - b) > VISIBLE * Math.max(Math.abs(a), Math.abs(b))
