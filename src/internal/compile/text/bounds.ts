/** A range analysis: what is known of a value before the code runs, so that a guard which cannot fire is left out. */
import type { StandardDefinition } from "../../functions/standard.ts"

/** Where there is a value, it lies from `low` to `high`. An infinite end means that it may overflow. */
export interface Bounds {
  readonly low: number
  readonly high: number
  /** Whether it may be a true NaN, in an engine that otherwise has NULL for "no value". */
  readonly mayBeNaN: boolean
  readonly mayBeNegativeZero: boolean
}

/** The bounds of a value that may be any number from `low` to `high`. */
export const between = (low: number, high: number, mayBeNaN = false): Bounds => ({
  low,
  high,
  mayBeNaN,
  mayBeNegativeZero: low <= 0 && high >= 0
})

/** Nothing is known. */
export const UNBOUNDED: Bounds = /* @__PURE__ */ between(-Infinity, Infinity, true)

export const mayBeInfinite = ({ high, low }: Bounds): boolean => low === -Infinity || high === Infinity

const clamp = (bound: number): number => Math.max(-Number.MAX_VALUE, Math.min(bound, Number.MAX_VALUE))

/** The same bounds, for a value that is known to be finite. */
export const finite = (a: Bounds): Bounds => ({ ...a, low: clamp(a.low), high: clamp(a.high) })

export const mayBeZero = ({ high, low }: Bounds): boolean => low <= 0 && high >= 0

/** The bounds of a value that is one of several. */
export const union = (all: ReadonlyArray<Bounds>): Bounds => ({
  low: Math.min(...all.map(({ low }) => low)),
  high: Math.max(...all.map(({ high }) => high)),
  mayBeNaN: all.some(({ mayBeNaN }) => mayBeNaN),
  mayBeNegativeZero: all.some(({ mayBeNegativeZero }) => mayBeNegativeZero)
})

/** Bounds an operation by its results at the four pairs of ends. Rounding is monotonic, so no margin is needed. */
const corners = (a: Bounds, b: Bounds, apply: (a: number, b: number) => number, makesNaN: boolean): Bounds => {
  const all = [apply(a.low, b.low), apply(a.low, b.high), apply(a.high, b.low), apply(a.high, b.high)]
  // Beside a corner that is 0 × ∞ or ∞ / ∞, there are values near 0.
  const values = all.map((value) => (Number.isNaN(value) ? 0 : value))
  return between(Math.min(...values), Math.max(...values), a.mayBeNaN || b.mayBeNaN || makesNaN)
}

export const negation = (a: Bounds): Bounds => between(-a.high, -a.low, a.mayBeNaN)

export const magnitude = (a: Bounds): Bounds => ({
  ...between(Math.max(0, a.low, -a.high), Math.max(-a.low, a.high), a.mayBeNaN),
  mayBeNegativeZero: false
})

export const sum = (a: Bounds, b: Bounds): Bounds => ({
  ...corners(a, b, (x, y) => x + y, Number.isNaN(a.low + b.high) || Number.isNaN(a.high + b.low)),
  mayBeNegativeZero: a.mayBeNegativeZero && b.mayBeNegativeZero
})

export const product = (a: Bounds, b: Bounds): Bounds =>
  corners(a, b, (x, y) => x * y, (mayBeInfinite(a) && mayBeZero(b)) || (mayBeZero(a) && mayBeInfinite(b)))

export const square = (a: Bounds): Bounds => {
  const size = magnitude(a)
  return { ...size, low: size.low * size.low, high: size.high * size.high }
}

export const quotient = (a: Bounds, b: Bounds): Bounds =>
  mayBeZero(b) ? UNBOUNDED : corners(a, b, (x, y) => x / y, mayBeInfinite(a) && mayBeInfinite(b))

/** The relative error allowed for a target's functions, and the size below which they may give 0. */
const [SLACK, TINY] = [1e-6, 1e-30]

const lowered = (bound: number): number => {
  if (bound > 0) return bound < TINY ? 0 : Math.min(bound, Number.MAX_VALUE) * (1 - SLACK)
  return bound * (1 + SLACK)
}

/** The bounds of a call of a standard function, from its definition. Its first operand must be in its domain. */
export const ofCall = (definition: StandardDefinition, args: ReadonlyArray<Bounds>): Bounds => {
  if (definition.name === "abs") return magnitude(args[0])
  const mayBeNaN = args.some((arg) => arg.mayBeNaN)
  if (definition.picks !== undefined) {
    return between(
      definition.evaluate(args[0].low, args[1].low),
      definition.evaluate(args[0].high, args[1].high),
      mayBeNaN
    )
  }
  const [least, most] = definition.range ?? [-Infinity, Infinity]
  if (definition.monotony !== "rising") return between(least, most, mayBeNaN)
  const [low, high] = [definition.evaluate(args[0].low), definition.evaluate(args[0].high)]
  const [below, above] = definition.pieces === "constant" ? [low, high] : [lowered(low), -lowered(-high)]
  // An end outside the domain gives NaN, which fails these tests.
  return between(below > least ? below : least, above < most ? above : most, mayBeNaN)
}
