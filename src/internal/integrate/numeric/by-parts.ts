/**
 * Integrates an oscillation up to a singular point, by repeated integration by parts. With `b = a / φ'`, the integral
 * of `a cos(φ)` is `b sin(φ)` minus that of `b' sin(φ)`. Where the oscillation is fast, each such step leaves a far
 * smaller integral, and the last one counts as error.
 */
import type { Expr } from "../../expr/model.ts"
import { apply, zero } from "../../expr/node.ts"
import { add, div, mul, neg } from "../../expr/smart-constructors.ts"
import type { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import { limitAt } from "./convergence.ts"
import { type RangePoint, type Side, stepToward } from "./point.ts"
import { minusHalfPi, simplified, type Oscillation } from "./oscillation.ts"

const STEPS = 5

/** An oscillation is fast where its frequency, times the distance to a finite end or else from 0, is at least this. */
const FAST = 256

/** The first point on the way to an end at which all oscillations are fast. */
export const whereFast = (
  curve: Curve,
  oscillations: ReadonlyArray<Oscillation>,
  start: number,
  end: number
): number | undefined => {
  const frequencies = oscillations.map(({ phase }) => curve.of(phase).derivative)
  for (let steps = 1; steps <= 40; steps++) {
    const x = stepToward(start, end, steps)
    const distance = Number.isFinite(end) ? Math.abs(x - end) : Math.min(x * Math.sign(end), Math.abs(x - start))
    if (frequencies.every((frequency) => frequency && I.abs(frequency.over(I.point(x))).low * distance >= FAST))
      return x
  }
  return undefined
}

/** The result of integrating an oscillation by parts. */
export interface ByParts {
  /** The sum of the boundary terms, which tends to 0 at the singular point. */
  readonly antiderivative: Expr
  /** The amplitude of the oscillation that is left to integrate. */
  readonly rest: Expr
}

/** Integrates an oscillation by parts, if each boundary term is proved to tend to 0 at the singular point. */
export const byParts = (curve: Curve, oscillation: Oscillation, point: RangePoint, side: Side): ByParts | undefined => {
  const frequency = curve.of(oscillation.phase).derivative
  if (frequency === undefined) return undefined
  let { amplitude, phase } = oscillation
  let antiderivative: Expr = zero
  for (let step = 0; step < STEPS; step++) {
    const quotient = curve.of(simplified(curve, div(amplitude, frequency.expr)))
    const limit = limitAt(curve, quotient.expr, point, side)
    if (limit?._tag !== "Finite" || curve.of(limit.value).signAt(0) !== 0 || !quotient.derivative) return undefined
    phase = minusHalfPi(phase)
    antiderivative = add(antiderivative, mul(quotient.expr, apply("cos", phase)))
    amplitude = neg(quotient.derivative.expr)
  }
  return { antiderivative, rest: simplified(curve, amplitude) }
}
