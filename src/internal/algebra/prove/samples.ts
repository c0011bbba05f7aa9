/** Points at which to compare two expressions. They are the same on every run. */
import type { Budget } from "../../core/budget.ts"
import { toDouble } from "../../evaluate/doubles.ts"
import { mix } from "../../expr/hash.ts"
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

/** An endless run of points: at random, at the numbers that the expressions name, and where their conditions change. */
export function* samples(plan: Schedule, { integer, positive }: Hypotheses, estimate: Estimator): Generator<Point> {
  const names = variablesOf(plan)
  const literals = plan.nodes.flatMap((node) => (node._tag === "Num" && Number.isFinite(node.value) ? node.value : []))
  const marks = [0, 1, 2, ...literals]
  const boundaries = plan.nodes.flatMap((node) => boundaryOf(node) ?? [])

  let state = 1
  const random = (): number => (state = mix(state, 0x5bd1e995)) / 2 ** 30
  const oneOf = <A>(choices: ReadonlyArray<A>): A => choices[Math.floor(random() * choices.length)]
  const either = (): number => oneOf([-1, 1])
  const samplers: ReadonlyArray<() => number> = [
    () => 0.25 + Math.round(random() * 192) / 64,
    () => either() * (0.25 + Math.round(random() * 192) / 64),
    () => Math.round(random() * 12) - 4,
    () => either() * random(),
    () => either() * oneOf(marks),
    () => either() * 10 ** (random() * 8 - 3),
    () => either() * oneOf(marks) + either() * random(),
    () => 10 * random()
  ]

  /** A negative number has powers at few exponents, so `(x^2)^a` and `x^(2a)` differ only where `a` is a half. */
  const halves = (): number => Math.round(random() * 12) / 2 - 3
  const place = (point: Point, name: string, near: number): Point => {
    const value = integer.has(name) ? Math.round(near) : near
    // Adding 0 turns −0 into 0.
    return point.set(name, positive.has(name) ? Math.abs(value) || 1 : value + 0)
  }

  /** One step of the secant method, which lands on a boundary that is linear in the variable. */
  const moveOnto = (boundary: Expr, point: Point): void => {
    const name = oneOf<string | undefined>(variablesOf(schedule(boundary)))
    const from = name === undefined ? undefined : point.get(name)
    if (name === undefined || from === undefined) return
    const here = estimate(boundary, point)
    const to = from - here / (estimate(boundary, point.set(name, from + 1)) - here)
    place(point, name, Number.isFinite(to) ? Number(to.toPrecision(12)) : from)
  }

  for (let round = 0; ; round++) {
    for (const sampler of samplers) {
      const point: Point = new Map()
      const draw = round % 8 === 6 ? halves : round % 4 < 2 ? sampler : () => oneOf(samplers)()
      for (const name of names) place(point, name, draw())
      const moves = round % 2 === 1 && boundaries.length > 0 ? oneOf([1, 2, 4]) : 0
      for (let move = 0; move < moves; move++) moveOnto(oneOf(boundaries), point)
      yield point
    }
  }
}
