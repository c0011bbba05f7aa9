/** Quotients, powers, roots and logarithms as `number/double.ts` defines them, in a target's terms. */
import * as double from "../../number/float/double.ts"
import * as Bounds from "./bounds.ts"
import type { Term, Terms, Test, Value } from "./terms.ts"

/** The logarithms of the largest double, and of the least number that is not rounded to 0. */
const [LN_LARGEST, LN_LEAST] = [709.782712893384, -745.1332191019411]

/** More than the rounding error of such a logarithm. */
const MARGIN = 1e-12

/** The largest number whose reciprocal overflows. */
const TOO_SMALL_TO_INVERT = 5.562684646268003e-309

/** Where `isCheckedLater`, an infinity serves as well as no value. */
export const divide = (t: Terms, a: Value, b: Value, isCheckedLater = false): Term => {
  // A shader compiler would make a plain 0 of it.
  if (t.of(a).constant === 0) return t.only(t.lt(0, t.abs(b)), 0)
  const { atZeroDivisor } = t.target
  const isBare = atZeroDivisor === "noValue" || (atZeroDivisor === "infinity" && isCheckedLater)
  return t.div(a, isBare && t.of(b).constant !== 0 ? b : t.nonZero(b))
}

export const reciprocal = (t: Terms, x: Term): Term => {
  if (t.target.abortsOutOfRange !== true) return divide(t, 1, x)
  const divisor = t.nonZero(x)
  const overflows = t.le(t.abs(divisor), TOO_SMALL_TO_INVERT)
  return t.choose(
    [[overflows, t.mul(sign(t, divisor), Infinity)]],
    t.pinned(() => t.div(1, divisor))
  )
}

export const sign = (t: Terms, x: Term): Term =>
  t.has("sign")
    ? t.call("sign", x)
    : t.choose([
        [t.lt(0, x), 1],
        [t.lt(x, 0), -1],
        [t.eq(x, 0), 0]
      ])

/** `min` or `max`. Those of most targets pass over an operand that has no value. */
export const extreme = (t: Terms, name: "min" | "max", a: Value, b: Value): Term => {
  if (t.has(name)) return t.call(name, a, b)
  const [x, y] = [t.of(a), t.of(b)]
  const [ifBelow, ifAbove] = name === "min" ? [x, y] : [y, x]
  if (x === y) return x
  return t.choose(
    [
      [t.le(x, y), ifBelow],
      [t.lt(y, x), ifAbove]
    ],
    NaN,
    Bounds.between(Math[name](x.low, y.low), Math[name](x.high, y.high))
  )
}

/** An operand of a function whose domain starts at `low`, where the target would not give "no value" itself. */
export const inDomainFrom = (t: Terms, x: Term, low: number): Term =>
  t.target.needsDomainGuards === true ? t.from(x, low, true) : x

export const sqrt = (t: Terms, x: Term): Term => t.call("sqrt", inDomainFrom(t, x, 0))

export const ln = (t: Terms, x: Value): Term => t.call("ln", t.from(x, 0, false))

export const exp = (t: Terms, x: Term): Term => {
  if (t.target.abortsOutOfRange !== true || (x.low >= LN_LEAST && x.high <= LN_LARGEST)) return t.call("exp", x)
  return t.choose(
    [
      [t.lt(LN_LARGEST, x), Infinity],
      [t.lt(x, LN_LEAST), 0]
    ],
    t.pinned(() => t.call("exp", x))
  )
}

/** Kahan's way: the quotient takes back the error that rounding put into `grown`. */
export const expm1 = (t: Terms, x: Term): Term => {
  if (t.has("expm1")) return t.call("expm1", x)
  const grown = exp(t, x)
  const gain = t.sub(grown, 1)
  const corrected = t.pinned(() => t.mul(gain, t.div(x, t.call("ln", grown))))
  return t.choose(
    [
      [t.eq(grown, 1), x],
      [t.lt(t.abs(x), 1), corrected]
    ],
    gain,
    Bounds.between(-1, 2 * grown.high, x.mayBeNaN)
  )
}

export const log1p = (t: Terms, x: Term): Term => {
  if (t.has("log1p")) return t.call("log1p", t.from(x, -1, false))
  const grown = t.add(1, x)
  const rough = ln(t, grown)
  const corrected = t.pinned(() => t.mul(rough, t.div(x, t.sub(grown, 1))))
  return t.choose(
    [
      [t.eq(grown, 1), x],
      [t.lt(x, 1), corrected]
    ],
    rough
  )
}

const boundsOfPower = (a: Term, b: Term): Bounds.Bounds => {
  const mayBeNaN = a.mayBeNaN || b.mayBeNaN
  const { high, low } = Bounds.magnitude(a)
  const most = 2 * Math.max(1, ...[low, high].flatMap((base) => [base ** b.low, base ** b.high])) || Infinity
  return Bounds.between(a.low >= 0 || (b.constant ?? 1) % 2 === 0 ? 0 : -most, most, mayBeNaN)
}

/** The power, for operands at which it has a value. It is pinned, unless it can be computed anywhere. */
const definedPower = (t: Terms, a: Term, b: Term, isTotal: boolean): Term => {
  const bounds = boundsOfPower(a, b)
  const native = (base: Term): Term => t.term(t.target.natives.pow, [base, b], bounds)
  if (t.target.abortsOutOfRange !== true) return isTotal ? native(a) : t.pinned(() => native(a))
  // No exponent below 0.9 in size takes a double out of range, and one of 1e300 takes all but ±1.
  const strong = t.only(t.lt(0.9, t.abs(b)), b)
  const size = t.mul(extreme(t, "max", extreme(t, "min", strong, 1e300), -1e300), ln(t, t.abs(a)))
  const [overflows, underflows] = [t.lt(LN_LARGEST - MARGIN, size), t.lt(size, LN_LEAST + MARGIN)]
  if (isTotal && overflows === false && underflows === false) return native(a)
  const signOfBase = sign(t, a)
  const choice = (): Term =>
    t.choose(
      [
        [t.eq(b, 1), a],
        [overflows, bounds.low === 0 ? Infinity : t.pinned(() => t.mul(native(signOfBase), Infinity))],
        [underflows, 0]
      ],
      t.pinned(() => native(a)),
      bounds
    )
  return isTotal ? choice() : t.pinned(choice)
}

export const power = (t: Terms, base: Value, exponent: Value): Term => {
  const [a, b] = [t.of(base), t.of(exponent)]
  const degree = b.constant
  if (a.constant !== undefined && degree !== undefined) return t.of(double.power(a.constant, degree))
  if (Number.isNaN(a.constant) || Number.isNaN(degree)) return t.of(NaN)
  if (degree === 0) return t.only(t.hasValue(a), 1)
  if (degree === 1 || degree === 2) return degree === 1 ? a : t.mul(a, a)
  if (degree !== undefined && Number.isFinite(degree)) {
    const allowed = Number.isInteger(degree) ? (degree > 0 ? a : t.nonZero(a)) : t.from(a, 0, degree > 0)
    return definedPower(t, allowed, b, true)
  }
  if (a.constant !== undefined && a.constant > 0 && a.constant !== 1) return definedPower(t, a, b, true)
  // C's pow is 1 for 1^NaN and NaN^0, but no function gives a number for NULL.
  const isTame = (x: Term): boolean => t.target.withoutNaN !== undefined && !x.mayBeNaN
  if (a.low > 0 && isTame(a) && isTame(b)) return definedPower(t, a, b, true)
  const mayOverflow = Bounds.mayBeInfinite(b)
  const alternates = mayOverflow ? t.or(t.isFinite(b), t.lt(a, -1), t.lt(-1, a)) : true
  const isDefined = t.or(
    t.and(t.lt(0, a), isTame(b) || t.hasValue(b)),
    t.and(t.eq(a, 0), t.le(0, b)),
    t.and(t.lt(a, 0), t.isInteger(b), alternates)
  )
  return t.choose([
    [mayOverflow && t.and(t.eq(a, 1), t.hasValue(b)), 1],
    [isDefined, definedPower(t, a, b, false)]
  ])
}

/** A step of Newton's method makes the root of a cube exact. */
export const cbrt = (t: Terms, x: Term): Term => {
  if (t.has("cbrt")) return t.call("cbrt", x)
  const size = t.abs(x)
  const near = power(t, size, 1 / 3)
  const better = t.sub(near, t.div(t.sub(near, divide(t, size, t.mul(near, near))), 3))
  return t.choose([[t.and(t.lt(0, size), t.isFinite(size)), t.mul(sign(t, x), better)]], x)
}

const isOdd = (t: Terms, n: Term): Test => {
  const half = t.call("floor", t.div(t.call("floor", n), 2))
  return t.and(t.isInteger(n), t.lt(t.mul(half, 2), n))
}

export const root = (t: Terms, x: Term, n: Term): Term => {
  const size = t.abs(x)
  const near = t.choose(
    [
      [t.eq(n, 2), sqrt(t, size)],
      [t.eq(n, 3), cbrt(t, size)]
    ],
    power(t, size, reciprocal(t, n))
  )
  const whole = t.call("round", near)
  const ofSize = t.choose([[t.and(t.isInteger(n), t.isFinite(n), t.eq(power(t, whole, n), size)), whole]], near)
  return t.choose([
    [t.le(0, x), ofSize],
    [t.and(t.lt(x, 0), isOdd(t, n)), t.neg(ofSize)]
  ])
}

/** The logarithm to a base, exact at whole powers of the base. */
export const log = (t: Terms, x: Term, base: Value): Term => {
  if (t.of(base).constant === Math.E) return ln(t, x)
  const near = divide(t, ln(t, x), ln(t, base))
  const whole = t.call("round", near)
  return t.choose([[t.eq(power(t, base, whole), x), whole]], near)
}

export const hypot = (t: Terms, a: Term, b: Term): Term => {
  if (t.has("hypot")) {
    // An infinity would hide that the other has no value.
    const isSound = t.and(!Bounds.mayBeInfinite(a) || t.hasValue(b), !Bounds.mayBeInfinite(b) || t.hasValue(a))
    return t.only(isSound, t.call("hypot", a, b))
  }
  const [long, short] = [extreme(t, "max", t.abs(a), t.abs(b)), extreme(t, "min", t.abs(a), t.abs(b))]
  const scaled = t.pinned(() => {
    const ratio = t.div(short, long)
    return t.mul(long, t.call("sqrt", t.add(1, t.mul(ratio, ratio))))
  })
  return t.choose([[t.lt(t.sub(long, short), long), scaled]], long, Bounds.between(long.low, 2 * long.high))
}

/** A number that differs from `a` by a multiple of `b`, and is smaller than `b` in size. It is exact. */
const remainder = (t: Terms, a: Term, b: Term): Term => {
  const { hasSlowRemainder, natives } = t.target
  const [sizeOfA, sizeOfB] = [t.abs(a), t.abs(b)]
  const bounds = Bounds.between(-sizeOfB.high, sizeOfB.high, a.mayBeNaN || b.mayBeNaN || Bounds.mayBeInfinite(a))
  if (hasSlowRemainder !== true) return t.term(natives.remainder, [a, b], bounds)
  const signOfA = sign(t, a)
  return t.choose(
    [
      [t.lt(sizeOfA, sizeOfB), a],
      [t.and(t.isInteger(b), t.lt(sizeOfA, 2 ** 52)), t.pinned(() => t.sub(a, t.mul(t.call("trunc", t.div(a, b)), b)))],
      [
        t.and(t.isFinite(a), t.isFinite(b)),
        t.pinned(() => t.mul(signOfA, t.term(natives.remainder, [t.typed(sizeOfA), t.typed(sizeOfB)], bounds)))
      ]
    ],
    NaN,
    { ...bounds, mayBeNaN: false }
  )
}

export const mod = (t: Terms, a: Term, divisor: Term): Term => {
  const b = t.nonZero(divisor)
  if (Number.isNaN(a.constant) || Number.isNaN(b.constant)) return t.of(NaN)
  // Postgres computes what is constant even in a branch that is not taken, and its remainder takes logarithms.
  if (a.constant === 0) return t.only(t.hasValue(b), 0)
  const rest = remainder(t, a, b)
  const signsDiffer = t.or(t.and(t.lt(rest, 0), b.low > 0 || t.lt(0, b)), t.and(t.lt(0, rest), t.lt(b, 0)))
  const bounds = Bounds.between(Math.min(b.low, 0), Math.max(b.high, 0), rest.mayBeNaN)
  return t.choose([[signsDiffer, t.pinned(() => t.add(rest, b))]], rest, bounds)
}

export const factorial = (t: Terms, n: Term): Term => {
  const isDefined = t.and(t.le(0, n), t.isInteger(n))
  return t.choose([
    [t.and(isDefined, t.le(n, 170)), t.pinned(() => t.call("factorial", n))],
    [t.and(isDefined, t.lt(170, n)), Infinity]
  ])
}
