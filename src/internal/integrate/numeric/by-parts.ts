/**
 * The integral of a wave up to a break. With `b = a / φ'`, the integral of `a cos(φ)` is `b sin(φ)` less that of
 * `b' sin(φ)`. Where the wave is fast, each such step leaves a far smaller integral, and the last one counts as error.
 */
import type { Expr } from "../../expr/model.ts"
import { apply, zero } from "../../expr/node.ts"
import { add, div, mul, neg } from "../../expr/smart-constructors.ts"
import type { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import { limitAt } from "./convergence.ts"
import { type Place, type Side, stepToward } from "./point.ts"
import { quarterBehind, simplified, type Wave } from "./oscillation.ts"

const STEPS = 5

/** A wave is fast where its phase moves by so much over the distance to a finite break, or from 0. */
const FAST = 256

/** The first point on the way to a break at which all waves are fast. */
export const whereFast = (curve: Curve, waves: ReadonlyArray<Wave>, start: number, end: number): number | undefined => {
  const speeds = waves.map(({ phase }) => curve.of(phase).slope)
  for (let steps = 1; steps <= 40; steps++) {
    const x = stepToward(start, end, steps)
    const distance = Number.isFinite(end) ? Math.abs(x - end) : Math.min(x * Math.sign(end), Math.abs(x - start))
    if (speeds.every((speed) => speed && I.abs(speed.over(I.point(x))).low * distance >= FAST)) return x
  }
  return undefined
}

/** What integration by parts makes of a wave. */
export interface ByParts {
  /** An antiderivative of all but the rest. It tends to 0 at the break. */
  readonly primitive: Expr
  /** The amplitude of the wave that is left. */
  readonly rest: Expr
}

/** Integrates a wave by parts, if that is proved to leave nothing at the break. */
export const byParts = (curve: Curve, wave: Wave, place: Place, side: Side): ByParts | undefined => {
  const speed = curve.of(wave.phase).slope
  if (speed === undefined) return undefined
  let { amplitude, phase } = wave
  let primitive: Expr = zero
  for (let step = 0; step < STEPS; step++) {
    const quotient = curve.of(simplified(curve, div(amplitude, speed.expr)))
    const limit = limitAt(curve, quotient.expr, place, side)
    if (limit?._tag !== "Finite" || curve.of(limit.value).signAt(0) !== 0 || !quotient.slope) return undefined
    phase = quarterBehind(phase)
    primitive = add(primitive, mul(quotient.expr, apply("cos", phase)))
    amplitude = neg(quotient.slope.expr)
  }
  return { primitive, rest: simplified(curve, amplitude) }
}
