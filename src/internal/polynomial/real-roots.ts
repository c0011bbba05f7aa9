/**
 * Real root isolation by bisection (Collins and Akritas, "Polynomial Real Root Isolation Using Descartes' Rule of
 * Signs", 1976). An interval that contains all roots is halved until Descartes' rule counts at most one root in each
 * part. `refine` then narrows such an isolating interval to any width.
 */
import type { Budget } from "../core/budget.ts"
import * as Cost from "../number/cost.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import { lcm } from "../number/integer/gcd.ts"
import { bitLength, log10, magnitude, shift, sign } from "../number/integer/integer.ts"
import * as D from "./dense.ts"
import type { Dense } from "./dense.ts"

/**
 * A root of a square-free polynomial, given by an interval that contains no other. Either `low` equals `high`, or the
 * polynomial has opposite signs at the two.
 */
export interface RealRoot {
  readonly polynomial: Dense
  readonly low: Fraction
  readonly high: Fraction
}

/** The interval from `start / denominator` to `(start + width) / denominator`. */
interface ScaledInterval {
  readonly start: bigint
  readonly width: bigint
  readonly denominator: bigint
}

const intervalOf = ({ high, low }: RealRoot): ScaledInterval => {
  const denominator = lcm(low.denominator, high.denominator)
  const scaled = (end: Fraction): bigint => end.numerator * (denominator / end.denominator)
  return { start: scaled(low), width: scaled(high) - scaled(low), denominator }
}

const rootIn = (polynomial: Dense, { denominator, start, width }: ScaledInterval, budget: Budget): RealRoot => {
  budget.spend(2 * Cost.ofGcd(log10(start), log10(denominator)))
  return { polynomial, low: Q.make(start, denominator), high: Q.make(start + width, denominator) }
}

/** One of the `2 ^ bits` equal parts of an interval. */
const subinterval = (
  { denominator, start, width }: ScaledInterval,
  bits: number,
  position: bigint
): ScaledInterval => ({
  start: shift(start, bits) + position * width,
  width,
  denominator: shift(denominator, bits)
})

/** `p` after the change of variable that maps `[0, 1]` onto the interval, up to a positive factor. */
const normalized = (p: Dense, { denominator, start, width }: ScaledInterval, budget: Budget): Dense =>
  D.scaleVariable(D.translate(D.scaleVariable(p, 1n, denominator, budget), start, budget), width, 1n, budget)

/** Descartes' bound on the number of roots strictly between 0 and 1. It is exact if it is 0 or 1. */
const descartesBound = (p: Dense, budget: Budget): number => {
  const signs = D.translate(p.toReversed(), 1n, budget).flatMap((c) => (c === 0n ? [] : sign(c)))
  return signs.filter((s, i) => i > 0 && s !== signs[i - 1]).length
}

/** A power of 2 above the magnitude of every root, by Fujiwara's bound. */
const rootBound = (p: Dense): bigint => {
  const top = bitLength(D.leading(p))
  const bits = p.slice(0, -1).reduce((most, c, i) => Math.max(most, (bitLength(c) - top + 1) / (D.degree(p) - i)), 0)
  return shift(1n, Math.ceil(bits) + 1)
}

/** The distinct real roots of a nonzero polynomial, in ascending order. */
export const realRoots = (p: Dense, budget: Budget): Array<RealRoot> => {
  const polynomial = D.primitive(D.divide(p, D.gcd(p, D.derivative(p), budget), budget) ?? p, budget)
  if (D.degree(polynomial) === 1) {
    return [rootIn(polynomial, { start: -polynomial[0], width: 0n, denominator: polynomial[1] }, budget)]
  }
  const bound = rootBound(polynomial)
  const initial = { start: -bound, width: 2n * bound, denominator: 1n }
  const roots: Array<RealRoot> = []
  const work = [{ interval: initial, local: normalized(polynomial, initial, budget) }]
  for (let item = work.pop(); item !== undefined; item = work.pop()) {
    const { local, interval } = item
    const count = interval.width === 0n ? 1 : descartesBound(local, budget)
    if (count === 0) continue
    const endsAtRoot = local[0] === 0n || D.scaledValue(local, 1n, 1n, budget) === 0n
    if (interval.width === 0n || (count === 1 && !endsAtRoot)) {
      roots.push(rootIn(polynomial, interval, budget))
      continue
    }
    const left = local.map((c, i) => shift(c, D.degree(local) - i))
    const right = { interval: subinterval(interval, 1, 1n), local: D.translate(left, 1n, budget) }
    work.push(right)
    if (right.local[0] === 0n) work.push({ ...right, interval: { ...right.interval, width: 0n } })
    work.push({ interval: subinterval(interval, 1, 0n), local: left })
  }
  return roots
}

/**
 * Narrows the interval of a root to a width of at most `2 ^ -bits`, by Abbott's quadratic interval refinement. The
 * secant method predicts which of many equal parts holds the root, and each correct prediction squares their number.
 */
export const refine = (root: RealRoot, bits: number, budget: Budget): RealRoot => {
  const { polynomial } = root
  const valuesAtEnds = ({ denominator, start, width }: ScaledInterval): Array<bigint> =>
    [start, start + width].map((end) => D.scaledValue(polynomial, end, denominator, budget))
  let interval = intervalOf(root)
  let [atLow, atHigh] = valuesAtEnds(interval)
  for (let stride = 1; interval.width > 0n;) {
    const missing = bits + bitLength(interval.width) - bitLength(interval.denominator) + 1
    if (missing <= 0) break
    stride = Math.min(stride, missing)
    budget.spend(Cost.ofProduct(log10(atLow), stride / 3))
    const position = shift(magnitude(atLow), stride) / magnitude(atLow - atHigh)
    let part = subinterval(interval, stride, position)
    let values = valuesAtEnds(part)
    const isHit = sign(values[0]) !== sign(values[1])
    if (!isHit && stride > 1) {
      stride >>= 1
      continue
    }
    if (isHit) stride *= 2
    else values = valuesAtEnds((part = subinterval(interval, 1, 1n - position)))
    ;[atLow, atHigh] = values
    interval = values.includes(0n) ? { ...part, start: part.start + (atLow === 0n ? 0n : part.width), width: 0n } : part
  }
  return rootIn(polynomial, interval, budget)
}

/** The sign of any polynomial at a root. */
export const signAtRoot = (p: Dense, root: RealRoot, budget: Budget): number => {
  const common = D.gcd(p, root.polynomial, budget)
  if (D.signAt(common, root.low, budget) !== D.signAt(common, root.high, budget)) return 0
  for (let bits = 4; !Q.equals(root.low, root.high); bits *= 2) {
    const local = normalized(p, intervalOf(root), budget)
    if (descartesBound(local, budget) === 0) return D.signAt(local, Q.HALF, budget)
    root = refine(root, bits, budget)
  }
  return D.signAt(p, root.low, budget)
}
