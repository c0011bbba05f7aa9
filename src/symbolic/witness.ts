/** Looks for a point at which two expressions differ by more than rounding can explain. */
import type { Table } from "../core/definition.ts"
import { mix } from "../core/header.ts"
import type { Expr } from "../core/model.ts"
import { scheduleAll, variablesOf } from "../core/traversal.ts"
import { enclose } from "./enclosure.ts"

/** A point, and the value of each expression there. */
export interface Witness {
  readonly point: Readonly<Record<string, number>>
  readonly left: number
  readonly right: number
}

/** The least relative difference that counts, so that anyone who evaluates both at the point can see it. */
const VISIBLE = 1e-11

/** The most nodes that a search evaluates. */
const EFFORT = 1_000_000

/** The same points are tried on every run. */
export const findWitness = (
  a: Expr,
  b: Expr,
  positive: ReadonlySet<string>,
  functions: Table,
  tries: number
): Witness | undefined => {
  const plan = scheduleAll([a, b])
  const names = variablesOf(plan)
  // Conditions change at the numbers that the expressions name.
  const marks = [
    0,
    1,
    2,
    ...plan.nodes.flatMap((node) => (node._tag === "Num" && Number.isFinite(node.value) ? node.value : []))
  ]
  let state = 1
  const random = (): number => (state = mix(state, 0x5bd1e995)) / 2 ** 30
  const either = (): number => (random() < 0.5 ? -1 : 1)
  const mark = (): number => marks[Math.floor(random() * marks.length)]
  const samplers: ReadonlyArray<() => number> = [
    () => 0.25 + Math.round(random() * 192) / 64,
    () => either() * (0.25 + Math.round(random() * 192) / 64),
    () => Math.round(random() * 12) - 4,
    () => either() * random(),
    () => either() * mark(),
    () => either() * 10 ** (random() * 8 - 3),
    () => either() * mark() + either() * random(),
    () => 10 * random()
  ]

  const count = names.length === 0 ? 1 : Math.min(tries, Math.max(4, EFFORT / plan.nodes.length))
  for (let i = 0; i < count; i++) {
    const sample = (): number =>
      samplers[i < tries / 2 ? i % samplers.length : Math.floor(random() * samplers.length)]() + 0
    const point = new Map(names.map((name) => [name, positive.has(name) ? Math.abs(sample()) || 1 : sample()]))
    const [left, right] = [enclose(a, point, functions), enclose(b, point, functions)]
    const noise = 4 * (left.error + right.error) + VISIBLE * Math.max(Math.abs(left.value), Math.abs(right.value))
    if (Math.abs(left.value - right.value) > noise)
      return { point: Object.fromEntries(point), left: left.value + 0, right: right.value + 0 }
  }
  return undefined
}
