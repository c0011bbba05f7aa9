/** The integral as a number: part by part, and toward each break once it is proved to converge there. */
import type { Expr } from "../../expr/model.ts"
import { isDigit, num } from "../../expr/node.ts"
import type { Curve } from "../../analysis/curve.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import * as I from "../../number/interval/interval.ts"
import { fromEnds, widthOf } from "../../number/interval/interval.ts"
import { adaptive, TOLERANCE } from "./adaptive.ts"
import { approach } from "./approach.ts"
import { breaksOf, type Parts } from "./breaks.ts"
import { byParts, type ByParts, whereFast } from "./by-parts.ts"
import { convergesAt } from "./convergence.ts"
import { Divergent } from "./errors.ts"
import { Integrand } from "./integrand.ts"
import { type Estimate, total, NO_ESTIMATE } from "./panel.ts"
import { cutsAtPeaks } from "./peaks.ts"
import { around, type Side, type Stop } from "./point.ts"
import { boundIfVanishing, UNDERFLOW } from "./vanishing.ts"
import { spectrumAt } from "./oscillation.ts"

/** A value whose error is more than this share of its size is none. */
const ROUGHEST = 1e-4

/** An error of this share of the size is not worth trying another method for. */
const GOOD = 1e-8

/** The stretch between an ordinary point and a break. */
interface Leg {
  readonly start: number
  readonly stop: Stop
  readonly side: Side
}

const isBoundedAt = (curve: Curve, { near }: Stop): boolean => {
  const reach = 1e-9 * Math.max(Math.abs(near), 1e-3)
  return Number.isFinite(near) && Number.isFinite(widthOf(curve.over(I.make(near - reach, near + reach))))
}

/** Whether a formula is proved continuous along a leg, short of its break. */
const isContinuousAlong = (curve: Curve, { side, start, stop }: Leg): boolean => {
  const place = { at: num(start), near: start }
  const [from, to] = side === "left" ? [place, stop] : [stop, place]
  const parts = breaksOf(curve, from, to, ({ isContinuous }) => isContinuous)
  if (parts._tag !== "Parts" || !parts.isComplete || parts.isCrowded) return false
  return parts.stops.every(({ isBreak, near }) => !isBreak || near === stop.near)
}

/** The integral along a leg by its waves. Each is integrated by parts from where all of them are fast. */
const byWaves = (integrand: Integrand, leg: Leg): Estimate | Divergent => {
  const { curve } = integrand
  const { side, start, stop } = leg
  const spectrum = integrand.isOpaque ? undefined : spectrumAt(curve, stop, side)
  const turn = spectrum && whereFast(curve, spectrum.waves, start, stop.near)
  if (spectrum === undefined || turn === undefined) return NO_ESTIMATE
  // Waves that have died down by then need no method of their own.
  if (I.abs(curve.over(fromEnds(turn, stop.near))).high < 1e-30) return NO_ESTIMATE

  const tail = { ...leg, start: turn }
  const waves = spectrum.waves.map((wave) => byParts(curve, wave, stop, side))
  if (!waves.every((wave) => wave !== undefined)) return NO_ESTIMATE
  const isSound = ({ primitive, rest }: ByParts): boolean =>
    isContinuousAlong(curve.of(primitive), tail) && convergesAt(curve.of(rest), stop, side) === true
  if (!waves.every(isSound)) return NO_ESTIMATE

  const along = (expr: Expr, enough?: number): Estimate | Divergent =>
    isDigit(expr, 0) ? total([]) : byApproach(new Integrand(curve.of(expr), integrand.cuts), tail, enough)
  const steady = along(spectrum.steady)
  if (steady instanceof Divergent) return steady
  const head = adaptive(integrand, fromEnds(start, turn))
  const tails = waves.map(({ primitive, rest }): Estimate => {
    const atTurn = curve.of(primitive).valueAt(fractionOfDouble(turn))
    const left = along(rest, 100 * TOLERANCE * head.size)
    if (atTurn === undefined || left instanceof Divergent) return NO_ESTIMATE
    return { value: side === "left" ? -atTurn : atTurn, error: left.size + left.error, size: Math.abs(atTurn) }
  })
  return total([head, steady, ...tails])
}

/** The integral along a leg by plain quadrature, with extrapolation unless the integrand is bounded. */
const byApproach = (integrand: Integrand, { side, start, stop }: Leg, enough?: number): Estimate | Divergent => {
  if (isBoundedAt(integrand.curve, stop)) return adaptive(integrand, fromEnds(start, stop.near), enough)
  const converges = convergesAt(integrand.curve, stop, side)
  if (converges === false) return new Divergent(stop)
  return converges ? approach(integrand, start, stop.near, enough) : NO_ESTIMATE
}

const alongLeg = (integrand: Integrand, leg: Leg): Estimate | Divergent => {
  const first = byWaves(integrand, leg)
  if (first instanceof Divergent || first.error <= GOOD * first.size) return first
  const second = byApproach(integrand, leg)
  return second instanceof Divergent || second.error <= first.error ? second : first
}

/** A point well between two others, which may be infinite. */
const pointBetween = (low: number, high: number): number => {
  if (low === -Infinity) return high === Infinity ? 0 : high - Math.max(1, Math.abs(high))
  return high === Infinity ? low + Math.max(1, Math.abs(low)) : low / 2 + high / 2
}

/** The legs that make up the part between two stops; none if neither is a break. */
const legsOf = (lower: Stop, upper: Stop): Array<Leg> => {
  const start = !lower.isBreak ? lower.near : !upper.isBreak ? upper.near : pointBetween(lower.near, upper.near)
  const legs: Array<Leg> = [
    { start, stop: lower, side: "right" },
    { start, stop: upper, side: "left" }
  ]
  return legs.filter(({ stop }) => stop.isBreak)
}

/** What may lie between an ordinary end and the double that stands for it. */
const roundingAt = (curve: Curve, end: Stop): Estimate => {
  const doubles = around(curve, end)
  const error = end.isBreak || I.isPoint(doubles) ? 0 : I.abs(curve.over(doubles)).high * widthOf(doubles)
  return { value: 0, size: 0, error: error >= 0 ? error : Infinity }
}

/** The integral over the parts of a range; `undefined` if it is not proved to converge, or is too rough. */
export const byQuadrature = (curve: Curve, { isCrowded, smooth, stops }: Parts): Estimate | Divergent | undefined => {
  const [first, last] = [stops[0], stops[stops.length - 1]]
  const integrand = new Integrand(curve, cutsAtPeaks(curve, I.make(first.near, last.near)), smooth)
  const estimates = [first, last].map((end) => roundingAt(curve, end))
  for (const [i, upper] of stops.slice(1).entries()) {
    const legs = legsOf(stops[i], upper)
    if (legs.length === 0) estimates.push(adaptive(integrand, I.make(stops[i].near, upper.near)))
    for (const leg of legs) {
      const estimate = alongLeg(integrand, leg)
      if (estimate instanceof Divergent) return estimate
      estimates.push(estimate)
    }
  }
  const sum = total(estimates)
  if (isCrowded || !(sum.size < Infinity)) return undefined
  // Doubles keep all their digits for some orders of magnitude below those that count as 0.
  if (sum.size > 1e-300 && sum.error <= ROUGHEST * sum.size) return sum
  if (sum.size > UNDERFLOW || integrand.isOpaque) return sum.error <= ROUGHEST * sum.size + UNDERFLOW ? sum : undefined
  const bound = boundIfVanishing(curve, I.hull(around(curve, first), around(curve, last)))
  return bound === undefined ? undefined : { ...sum, error: sum.size + bound }
}
