/** Points at which to compare two expressions. They are the same on every run. */
import type { Budget } from "../../core/budget.ts"
import { toDouble } from "../../evaluate/doubles.ts"
import { Sampler } from "../../evaluate/sampler.ts"
import type { Schedule } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import { sub } from "../../expr/node.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { isLazy } from "../../functions/laziness.ts"
import { standardDefinition } from "../../functions/standard.ts"
import type { Table } from "../../functions/table.ts"
import type { Hypotheses } from "./case.ts"

/** A value for each variable. */
export type Point = Map<string, number>

/** Values in doubles, with NaN for none. They only guide a search. */
export type Estimator = (expr: Expr, point: Point) => number

/** What an evaluation costs apart from its nodes, if it ends in an error. */
const WORK_PER_ESTIMATE = 100

/** Evaluation in doubles, charged to a budget. */
export const estimator =
  (functions: Table, budget: Budget): Estimator =>
  (expr, point) => {
    budget.spend(WORK_PER_ESTIMATE + schedule(expr).nodes.length)
    const value = toDouble(expr, point, functions)
    return value._tag === "Success" ? value.success : NaN
  }

/** The expression at whose zeros a node changes from one case to another. */
const boundaryOf = (node: Expr): Expr | undefined => {
  if (node._tag !== "Call") return undefined
  const [first, second] = node.args
  const { comparison, pieces, range } = standardDefinition(node.name, node.args.length) ?? {}
  if (comparison !== undefined) return sub(first, second)
  // A step function with only a few values, such as `sign`, has its steps at 0.
  const hasFewSteps = pieces === "constant" && range?.every(Number.isFinite) === true
  return hasFewSteps || isLazy(node) ? first : undefined
}

/**
 * An endless sequence of points: random ones, ones at the literals of the expressions, and ones where a case changes.
 */
export function* samples(plan: Schedule, hypotheses: Hypotheses, estimate: Estimator): Generator<Point> {
  const names = variablesOf(plan)
  const literals = plan.nodes.flatMap((node) => (node._tag === "Num" && Number.isFinite(node.value) ? node.value : []))
  const magnitudes = [0, 1, 2, ...literals]
  const boundaries = plan.nodes.flatMap((node) => boundaryOf(node) ?? [])

  const random = new Sampler(hypotheses)
  const distributions: ReadonlyArray<() => number> = [
    () => 0.25 + Math.round(random.uniform() * 192) / 64,
    () => random.sign() * (0.25 + Math.round(random.uniform() * 192) / 64),
    () => Math.round(random.uniform() * 12) - 4,
    () => random.sign() * random.uniform(),
    () => random.sign() * random.oneOf(magnitudes),
    () => random.sign() * 10 ** (random.uniform() * 8 - 3),
    () => random.sign() * random.oneOf(magnitudes) + random.sign() * random.uniform(),
    () => 10 * random.uniform()
  ]

  /** A negative base has powers at few exponents, so `(x^2)^a` and `x^(2a)` differ only at halves of odd integers. */
  const halves = (): number => Math.round(random.uniform() * 12) / 2 - 3

  /** One step of the secant method, which lands on a boundary that is linear in the variable. */
  const moveOnto = (boundary: Expr, point: Point): void => {
    const name = random.oneOf<string | undefined>(variablesOf(schedule(boundary)))
    const from = name === undefined ? undefined : point.get(name)
    if (name === undefined || from === undefined) return
    const here = estimate(boundary, point)
    const to = from - here / (estimate(boundary, point.set(name, from + 1)) - here)
    point.set(name, random.restricted(name, Number.isFinite(to) ? Number(to.toPrecision(12)) : from))
  }

  for (let round = 0; ; round++) {
    for (const distribution of distributions) {
      const draw = round % 8 === 6 ? halves : round % 4 < 2 ? distribution : () => random.oneOf(distributions)()
      const point = random.point(names, draw)
      const moves = round % 2 === 1 && boundaries.length > 0 ? random.oneOf([1, 2, 4]) : 0
      for (let move = 0; move < moves; move++) moveOnto(random.oneOf(boundaries), point)
      yield point
    }
  }
}
