/**
 * Sums the integrals over infinitely many intervals from the first few, by the epsilon algorithm on their partial sums
 * (P. Wynn, "On a Device for Computing the e_m(S_n) Transformation", 1956).
 */
import { MARGIN } from "./convergence.ts"
import { type Estimate, total } from "./panel.ts"

/** How many partial sums are extrapolated at once. */
const WINDOW = 13

/** The spacings of those partial sums. Only a long stride separates rates of decay that are close together. */
const STRIDES = [8, 4, 2, 1]

/** An extrapolation is compared with those that were made this many strides earlier. */
const EARLIER = [1, 2, 3, 4]

/** No estimate rests on fewer strides. */
const FEWEST = 4

/**
 * The limit of a sequence by the epsilon algorithm. The even columns of its table are successively better estimates.
 */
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

/** For each partial sum, the limit that is extrapolated from it and the earlier sums at a given stride. */
const extrapolated = (sums: ReadonlyArray<Estimate>, stride: number): Array<Estimate> => {
  const limits = sums.map((_, k) => {
    const length = Math.min(WINDOW, Math.floor(k / stride) + 1)
    return limitOf(Array.from({ length }, (_, i) => sums[k - (length - 1 - i) * stride].value))
  })
  // If the algorithm misses a rate of decay, the limits keep drifting. Assume the slowest rate that the proof of
  // convergence allows.
  const stridesToCome = 1 / (1 - 2 ** (-stride / MARGIN))
  return sums.map((sum, k) => {
    if (k < FEWEST * stride) return { ...sum, error: Infinity }
    const drift = EARLIER.reduce((all, back) => all + Math.abs(limits[k] - limits[k - back * stride]), 0)
    const size = sum.size + Math.abs(limits[k] - sum.value)
    return { value: limits[k], error: sum.error + 2 * stridesToCome * drift, size }
  })
}

/**
 * Whether some terms shrink so fast that the later ones add up to at most twice the last. One small term would not show
 * that, since a term is also small where the integrand changes sign.
 */
const decaysFast = (terms: ReadonlyArray<Estimate>, sum: Estimate): boolean =>
  terms[terms.length - 1].size <= Number.EPSILON * sum.size ||
  terms.slice(1).every(({ size }, i) => size <= terms[i].size / 1.5)

/** The estimates of the whole sum from each prefix of the terms. Those that rely more on the last terms come later. */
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

/** The best estimate of an infinite sum from its first terms. */
export const extrapolatedSum = (terms: ReadonlyArray<Estimate>): Estimate => {
  const sum = total(terms)
  const candidates = sum.error < Infinity ? candidatesFrom(terms) : []
  // An early candidate knows nothing of a peak further on. So the error of each includes its distance from the values
  // that the later candidates allow, and the error of the terms that quadrature left unresolved.
  const unresolved = total(terms.filter(({ error, size }) => error > size / 1000)).error
  let [least, greatest] = [-Infinity, Infinity]
  let best = { ...sum, error: Infinity }
  for (const { error: own, size, value } of candidates.toReversed()) {
    const error = Math.max(own, unresolved, 2 * (least - value), 2 * (value - greatest))
    if (error < best.error) best = { value, error, size }
    least = Math.max(least, value - own)
    greatest = Math.min(greatest, value + own)
  }
  // Later terms that cancel leave the value as it is, but add to the size.
  return { ...best, size: Math.max(best.size, sum.size) }
}
