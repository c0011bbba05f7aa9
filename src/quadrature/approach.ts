/**
 * The integral up to an infinite end or a singularity. Each stretch goes half of the remaining way, and the partial sums
 * are extrapolated by Wynn's epsilon algorithm. That would also give a divergent integral a value, so convergence has to be
 * known beforehand.
 */
import * as I from "../number/interval.ts"
import { adaptive, TOLERANCE } from "./adaptive.ts"
import type { Integrand } from "./integrand.ts"
import { type Estimate, total } from "./panel.ts"

const MOST_STRETCHES = 80

/** How many of the last partial sums are extrapolated. */
const WINDOW = 9

const extrapolated = (sums: ReadonlyArray<number>): number => {
  let [before, column, best] = [sums.map(() => 0), sums, sums[sums.length - 1]]
  for (let order = 1; column.length > 1; order++) {
    const [older, last] = [before, column]
    const next = last.slice(1).map((entry, i) => older[i + 1] + 1 / (entry - last[i]))
    if (!next.every(Number.isFinite)) break
    if (order % 2 === 0) best = next[next.length - 1]
    ;[before, column] = [[...last], next]
  }
  return best
}

/** What the first so many stretches say of the whole, for each count. */
const candidatesFrom = (terms: ReadonlyArray<Estimate>): Array<Estimate> => {
  const sums = terms.map((_, k) => total(terms.slice(0, k + 1)))
  const limits = sums.map((_, k) =>
    extrapolated(sums.slice(Math.max(0, k + 1 - WINDOW), k + 1).map(({ value }) => value))
  )
  return sums.flatMap((sum, k) => {
    if (k < 4) return []
    const [last, before] = [terms[k].size, terms[k - 1].size]
    const candidates = last <= before / 1.5 ? [{ ...sum, error: sum.error + 2 * last }] : []
    const drift = [1, 2, 3].reduce((all, back) => all + Math.abs(limits[k] - limits[k - back]), 0)
    const size = sum.size + Math.abs(limits[k] - sum.value)
    return last < before ? [...candidates, { value: limits[k], error: sum.error + drift, size }] : candidates
  })
}

/** The integral between an ordinary point and an end, taken upward. */
export const approach = (integrand: Integrand, start: number, end: number): Estimate => {
  const unit = Math.sign(end) * Math.max(1, Math.abs(start) / 1024)
  const pointAt = (k: number): number =>
    Number.isFinite(end) ? end + (start - end) / 2 ** k : start + unit * (2 ** k - 1)
  const terms: Array<Estimate> = []
  for (let k = 0; k < MOST_STRETCHES; k++) {
    const side = I.hull(I.point(pointAt(k)), I.point(pointAt(k + 1)))
    const sum = total(terms)
    const noise = integrand.noiseAt(pointAt(k + 2)) * (side.high - side.low)
    const isDrowned = k > 8 && !(noise <= TOLERANCE * 1e4 * sum.size + 1e-200)
    if (isDrowned || side.high - side.low < 1e-12 * Math.abs(side.low)) break
    terms.push(adaptive(integrand, side, Math.max(TOLERANCE * sum.size, sum.error) / MOST_STRETCHES))
  }
  const whole = total(terms)
  const candidates = whole.error < Infinity ? candidatesFrom(terms) : []
  // An early candidate knows nothing of a peak further on, so each answers for its distance from the later ones.
  const checked = candidates.map((own, i) => ({
    ...own,
    error: Math.max(
      own.error,
      ...candidates.slice(i).map(({ error, value }) => 2 * (Math.abs(value - own.value) - error))
    )
  }))
  return checked.reduce((best, other) => (other.error < best.error ? other : best), { ...whole, error: Infinity })
}
