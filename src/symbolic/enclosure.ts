/** Evaluation in doubles that also bounds how far rounding may have moved the value. */
import type { Table } from "../core/definition.ts"
import { CONSTANTS, definitionOf, guarded, type Numeric } from "../core/evaluation.ts"
import type { Call, Expr, Num } from "../core/model.ts"
import * as real from "../core/real.ts"
import { ASSOCIATIVE, isLazy, needs } from "../core/standard.ts"
import { fold } from "../core/traversal.ts"
import { HOLDS } from "./exact.ts"

/** The true value is within `error` of `value`. Where nothing can be said, `value + error` is not finite. */
export interface Ball {
  readonly value: number
  readonly error: number
}

const UNKNOWN: Ball = { value: NaN, error: Infinity }

/** Several units in the last place, to cover the library's functions as well as the arithmetic. */
const ROUNDING = 8 * Number.EPSILON

/** Multiples of 2^-10 below 2^15 add and multiply without rounding. */
const isShort = ({ error, value }: Ball): boolean =>
  error === 0 && Math.abs(value) < 2 ** 15 && Number.isInteger(value * 1024)

const rounded = (value: number, error: number): Ball =>
  Number.isFinite(value + error) ? { value, error: error + Math.abs(value) * ROUNDING + 1e-300 } : UNKNOWN

const literal = ({ exact, value }: Num): Ball => {
  const isExact =
    exact.scale <= 0
      ? Number.isSafeInteger(value)
      : exact.scale <= 10 && exact.value % 5n ** BigInt(exact.scale) === 0n && Math.abs(value) < 2 ** 15
  return isExact ? { value, error: 0 } : rounded(value, 0)
}

const arithmetic = (a: Ball, b: Ball, value: number, error: number): Ball =>
  isShort(a) && isShort(b) ? { value, error: 0 } : rounded(value, error)

/** Any function, by how far it moves when each argument goes to either end of its ball. */
const shaken = (f: Numeric, args: ReadonlyArray<Ball>): Ball => {
  const values = args.map(({ value }) => value)
  const value = f(...values)
  let error = 0
  for (const [i, arg] of args.entries()) {
    if (arg.error === 0) continue
    // Over a wide ball a function may turn, or pass a pole, between the ends.
    if (!(arg.error <= 1e-3 * Math.max(Math.abs(arg.value), 1e-6))) return UNKNOWN
    const moved = (by: number): number => Math.abs(f(...values.with(i, arg.value + by)) - value)
    error += 2 * Math.max(moved(arg.error), moved(-arg.error))
  }
  return rounded(value, error)
}

const PERIODIC = /^(?:sin|cos|tan|cot|sec|csc|mod)$/
const EXACT = /^(?:abs|sign|floor|ceil|trunc|min|max|mod|not|and|or)$/

const call = (node: Call, args: ReadonlyArray<Ball>, functions: Table): Ball => {
  const { name } = node
  const evaluate = definitionOf(node, functions)?.evaluate
  if (evaluate === undefined) return UNKNOWN
  const [a, b] = args
  const isSure = ({ error, value }: Ball): boolean => error === 0 || Math.abs(value) > error
  if (isLazy(node)) {
    const taken = args.findLast((_, position) => needs(node, position, a.value !== 0)) as Ball
    if (!isSure(a) || name === "if") return isSure(a) ? taken : UNKNOWN
    return isSure(taken) ? { value: real.truth(taken.value), error: 0 } : UNKNOWN
  }
  if (HOLDS.has(name) || name === "not") {
    const gap = name === "not" ? a : { value: a.value - b.value, error: a.error + b.error }
    return isSure(gap) && !Number.isNaN(gap.value)
      ? { value: evaluate(...args.map(({ value }) => value)), error: 0 }
      : UNKNOWN
  }
  if (PERIODIC.test(name) && !(a.error < 1e-3 * Math.abs(b?.value ?? 1))) return UNKNOWN
  const apply = (...balls: ReadonlyArray<Ball>): Ball => {
    const ball = shaken(guarded(evaluate), balls)
    return EXACT.test(name) && balls.every(({ error }) => error === 0) && ball !== UNKNOWN
      ? { value: ball.value, error: 0 }
      : ball
  }
  return ASSOCIATIVE.has(name) && args.length > 2 ? args.reduce((left, right) => apply(left, right)) : apply(...args)
}

/** The value at a point, with its bound. */
export const enclose = (expr: Expr, point: ReadonlyMap<string, number>, functions: Table): Ball =>
  fold<Ball>(expr, {
    Num: literal,
    Var: ({ name }) => ({ value: point.get(name) ?? NaN, error: 0 }),
    Const: ({ name }) => rounded(CONSTANTS[name], 0),
    Neg: ({ operand }) => ({ value: -operand.value, error: operand.error }),
    Add: ({ left: a, right: b }) => arithmetic(a, b, a.value + b.value, a.error + b.error),
    Sub: ({ left: a, right: b }) => arithmetic(a, b, a.value - b.value, a.error + b.error),
    Mul: ({ left: a, right: b }) =>
      arithmetic(
        a,
        b,
        a.value * b.value,
        Math.abs(a.value) * b.error + Math.abs(b.value) * a.error + a.error * b.error
      ),
    Div: ({ left: a, right: b }) => {
      const [value, least] = [a.value / b.value, Math.abs(b.value) - b.error]
      if (!(least > 0)) return UNKNOWN
      return isShort(a) && isShort(b) && isShort({ value, error: 0 })
        ? { value, error: 0 }
        : rounded(value, (a.error + Math.abs(value) * b.error) / least)
    },
    Pow: ({ left: a, right: b }) => {
      const ball = shaken(real.power, [a, b])
      const isExact = isShort(a) && isShort(b) && Number.isInteger(a.value) && Number.isInteger(b.value) && b.value >= 0
      return isExact && Math.abs(ball.value) < 2 ** 15 ? { value: ball.value, error: 0 } : ball
    },
    Call: ({ args }, node) => call(node, args, functions)
  })
