/** The integral over endlessly many stretches from the first ones, by Wynn's epsilon algorithm on their partial sums. */
import { MARGIN } from "./convergence.ts"
import { type Estimate, total } from "./panel.ts"

/** How many partial sums are extrapolated at once. */
const WINDOW = 13

/** How many stretches lie between those. Rates of decay that are close together are told apart only over long strides. */
const STRIDES = [8, 4, 2, 1]

/** An extrapolation is held against those that were made so many strides earlier. */
const EARLIER = [1, 2, 3, 4]

/** No estimate rests on fewer strides. */
const FEWEST = 4

/** The limit of a sequence by the epsilon algorithm, whose even columns are ever better estimates. */
const limitOf = (sums: ReadonlyArray<number>): number => {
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

/** For each partial sum, the limit that it and those before it at a stride point to. */
const extrapolated = (sums: ReadonlyArray<Estimate>, stride: number): Array<Estimate> => {
  const limits = sums.map((_, k) => {
    const length = Math.min(WINDOW, Math.floor(k / stride) + 1)
    return limitOf(Array.from({ length }, (_, i) => sums[k - (length - 1 - i) * stride].value))
  })
  // A rate that the algorithm has missed keeps the limits drifting. It may be the slowest that the proof of convergence allows.
  const stridesToCome = 1 / (1 - 2 ** (-stride / MARGIN))
  return sums.map((sum, k) => {
    if (k < FEWEST * stride) return { ...sum, error: Infinity }
    const drift = EARLIER.reduce((all, back) => all + Math.abs(limits[k] - limits[k - back * stride]), 0)
    const size = sum.size + Math.abs(limits[k] - sum.value)
    return { value: limits[k], error: sum.error + 2 * stridesToCome * drift, size }
  })
}

/**
 * Whether some stretches shrink so fast that those to come add up to at most twice the last. One alone would not show that:
 * it is also small where the integrand changes sign.
 */
const decaysFast = (terms: ReadonlyArray<Estimate>, sum: Estimate): boolean =>
  terms[terms.length - 1].size <= Number.EPSILON * sum.size ||
  terms.slice(1).every(({ size }, i) => size <= terms[i].size / 1.5)

/** What the first so many stretches say of the whole. The more a candidate goes by the last stretches, the later it comes. */
const candidatesFrom = (terms: ReadonlyArray<Estimate>): Array<Estimate> => {
  const sums: Array<Estimate> = []
  for (const term of terms) sums.push(total([...sums.slice(-1), term]))
  const byStride = STRIDES.map((stride) => extrapolated(sums, stride))
  return sums.flatMap((sum, k) => {
    if (k < FEWEST) return []
    const limits = terms[k].size < terms[k - 1].size ? byStride.map((each) => each[k]) : []
    if (!decaysFast(terms.slice(k - FEWEST, k + 1), sum)) return limits
    const later = sums[sums.length - 1].size - sum.size
    return [...limits, { ...sum, error: sum.error + Math.max(2 * terms[k].size, later) }]
  })
}

/** The best that the first stretches say of all. */
export const extrapolatedSum = (terms: ReadonlyArray<Estimate>): Estimate => {
  const sum = total(terms)
  const candidates = sum.error < Infinity ? candidatesFrom(terms) : []
  // An early candidate knows nothing of a peak further on. So each answers for its distance from what the later ones allow,
  // and for the stretches that were left unresolved.
  const unresolved = total(terms.filter(({ error, size }) => error > size / 1000)).error
  let [least, greatest] = [-Infinity, Infinity]
  let best = { ...sum, error: Infinity }
  for (const { error: own, size, value } of candidates.toReversed()) {
    const error = Math.max(own, unresolved, 2 * (least - value), 2 * (value - greatest))
    if (error < best.error) best = { value, error, size }
    least = Math.max(least, value - own)
    greatest = Math.min(greatest, value + own)
  }
  // Later stretches that cancel leave the value as it is, but not the size.
  return { ...best, size: Math.max(best.size, sum.size) }
}
