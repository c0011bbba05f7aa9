/** `Algebra.equivalent`, which compares the domains of two expressions as well as their values where both have one. */
import type { Budget } from "../core/budget.ts"
import { decided } from "../core/abort.ts"
import { EqualityProver } from "../algebra/prove/comparison.ts"
import type { ComparisonOptions, Verdict } from "../algebra/prove/equivalence.ts"
import { type SearchEffort, WitnessSearch } from "../algebra/prove/witness.ts"
import { nearestDoubleOf } from "../exact/constant.ts"
import { expectOptional } from "../core/arguments.ts"
import { equals } from "../expr/equality.ts"
import type { Expr } from "../expr/model.ts"
import { isDigit, one } from "../expr/node.ts"
import { scheduleAll, variablesOf } from "../expr/traversal.ts"
import { substitute } from "../expr/substitute.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import { domainOf } from "../functions/unfold.ts"
import { halves, type Sides } from "../analysis/box.ts"
import { Ranges } from "../analysis/cases.ts"
import * as I from "../number/interval/interval.ts"
import { ZeroFinder } from "./equation/finder.ts"
import { SignChart } from "./sign-chart.ts"
import { allOf, anyOf } from "./logic.ts"
import { pose } from "./problem.ts"
import { compareWhereDefined, FIXED_VALUES, fixOthers } from "./compare-conditions.ts"

const MAX_BOXES = 1000

const OVERLAP_SEARCH: SearchEffort = { points: 64, bits: 96, visibleOnly: false }

/** Whether the solver finds that a condition in one real variable holds on an interval; `undefined` if it cannot tell. */
const holdsOnInterval = (condition: Expr, name: string, comparison: EqualityProver): boolean | undefined =>
  comparison.attempt(() => {
    const { budget } = comparison
    const { functions, positive } = comparison.given
    const found = decided(() => {
      const { bounds, conditions, context } = pose([condition], [name], { functions, positive: [...positive] }, budget)
      const search = new ZeroFinder(context, context.variable(name))
      const { cells, repeats } = new SignChart(search, context.lower(allOf([...bounds, ...conditions]))).cells()
      // Intervals and points alternate.
      const intervals = cells.filter((_, i) => i % 2 === (repeats === undefined ? 0 : 1))
      if (intervals.some(({ undecided, holds }) => holds && undecided === undefined)) return true
      return intervals.every(({ undecided }) => undecided === undefined) ? false : undefined
    })
    return typeof found === "boolean" ? found : undefined
  })

/** Whether bisection finds a box throughout which a condition holds. Integer variables are left to the other searches. */
const holdsOnBox = (condition: Expr, names: ReadonlyArray<string>, comparison: EqualityProver): boolean =>
  comparison.attempt(() => {
    const { budget } = comparison
    const { functions, positive } = comparison.given
    const ranges = new Ranges(condition, functions, budget)
    const space: Sides = new Map(names.map((name) => [name, positive.has(name) ? I.ofSign(1) : I.ALL]))
    const queue = [{ box: space, depth: 0 }]
    for (const { box, depth } of queue) {
      const values = ranges.over(box)
      if (values.isTotal && values.skipsZero) return true
      const parts = values.high > 0 && queue.length < MAX_BOXES ? halves(box, names[depth % names.length]) : undefined
      for (const part of parts ?? []) queue.push({ box: part, depth: depth + 1 })
    }
    return false
  }) === true

/** Whether an expression calls a function that is only declared. It stands for any function, whose domain is not known. */
const hasAbstractCall = (exprs: ReadonlyArray<Expr>, functions: Table): boolean =>
  scheduleAll(exprs).nodes.some((node) => node._tag === "Call" && definitionOf(node, functions)?.evaluate === undefined)

/** Whether one expression has values on an interval, while the two domains seem to share only isolated points. */
const barelyOverlap = (comparison: EqualityProver): boolean => {
  const { given, pair } = comparison
  const names = variablesOf(scheduleAll(pair))
  const reals = names.filter((name) => !given.integer.has(name))
  if (reals.length === 0 || hasAbstractCall(pair, given.functions)) return false
  const [a, b] = pair.map((expr) => domainOf(expr, given.functions))
  if (equals(a, b)) return false
  const sample = () => new WitnessSearch([a, b], [], OVERLAP_SEARCH, given, comparison.budget).findOverlap()
  const sampled = comparison.attempt(sample)
  if (sampled === "shared") return false
  // Samples miss a narrow domain. The solver finds it along one variable, with the others held fixed.
  const holdsAlongAxis = (condition: Expr): boolean =>
    reals.slice(0, FIXED_VALUES.length).some((name, round) => {
      const restricted = substitute(condition, new Map(fixOthers(names, name, round)))
      return holdsOnInterval(restricted, name, comparison) === true
    })
  const both = allOf([a, b])
  if (holdsAlongAxis(both)) return false
  if (reals.length > 1 && reals.length === names.length && holdsOnBox(both, reals, comparison)) return false
  return sampled === "apart" || isDigit(a, 1) || isDigit(b, 1) || holdsAlongAxis(anyOf([a, b]))
}

/** Compares the domains. Where they differ, the verdict has the value of one side, and NaN for the other. */
const compareDomains = ({ budget, given, written }: EqualityProver, options: ComparisonOptions): Verdict => {
  const [a, b] = written.map((expr) => domainOf(expr, given.functions))
  const verdict = compareWhereDefined(a, b, { ...options, upToConstant: undefined }, budget)
  if (verdict._tag !== "Different") return verdict
  const point = new Map(Object.entries<Expr | number>({ ...verdict.point, ...verdict.exactly }))
  // A variable that no domain depends on may have any value.
  for (const name of variablesOf(scheduleAll(written))) if (!point.has(name)) point.set(name, 1)
  const [left, right] = written.map(
    (expr) =>
      budget.attempt(budget.allowance, () => nearestDoubleOf(substitute(expr, point), given.functions, budget)) ?? NaN
  )
  const others = [...point.keys()].filter((name) => !Object.hasOwn(verdict.point, name))
  const filled = <A>(record: Readonly<Record<string, A>>, value: A) => ({
    ...Object.fromEntries(others.map((name) => [name, value])),
    ...record
  })
  return Number.isNaN(left) === Number.isNaN(right)
    ? { _tag: "Unknown" }
    : {
        _tag: "Different",
        point: filled(verdict.point, 1),
        left,
        right,
        ...(verdict.exactly && { exactly: filled(verdict.exactly, one) })
      }
}

/** The verdict of `Algebra.equivalent`. */
export const compare = (self: Expr, that: Expr, options: ComparisonOptions | undefined, budget: Budget): Verdict => {
  const wantsSameDomain = expectOptional(options?.domain, "domain", ["same"]) === "same"
  const verdict = compareWhereDefined(self, that, options, budget)
  if (verdict._tag === "Different" || equals(self, that)) return verdict
  const comparison = new EqualityProver(self, that, options, budget)
  if (!wantsSameDomain) return verdict._tag === "Equal" && barelyOverlap(comparison) ? { _tag: "Unknown" } : verdict
  const ofDomains: Verdict = hasAbstractCall(comparison.pair, comparison.given.functions)
    ? { _tag: "Unknown" }
    : compareDomains(comparison, options ?? {})
  return ofDomains._tag === "Equal" ? verdict : ofDomains
}
