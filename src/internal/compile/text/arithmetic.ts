/**
 * Translates quotients, powers, roots and logarithms into terms, with the meanings that `float/double.ts` gives them.
 */
import * as double from "../../number/float/double.ts"
import * as Bounds from "./bounds.ts"
import { isSaturated } from "./saturation.ts"
import type { Term, Terms, Test, Value } from "./terms.ts"

/** The logarithms of the largest double, and of the least number that is not rounded to 0. */
const [LN_LARGEST, LN_LEAST] = [709.782712893384, -745.1332191019411]

/** The largest number whose `sinh` and `cosh` are finite. */
const ASINH_LARGEST = 710.4758600739439

/** More than the rounding error of such a logarithm. */
const MARGIN = 1e-12

/** The largest number whose reciprocal overflows. */
const TOO_SMALL_TO_INVERT = 5.562684646268003e-309

/** `a / b`, with no value where `b` is 0. If the result `isCheckedLater`, an infinity there is just as good. */
export const divide = (terms: Terms, a: Value, b: Value, isCheckedLater = false): Term => {
  // A shader compiler would fold `0 / b` to 0, even where `b` is 0.
  if (terms.of(a).constant === 0) return terms.only(terms.lt(0, terms.abs(b)), 0)
  const { atZeroDivisor } = terms.target
  const isBare = atZeroDivisor === "noValue" || (atZeroDivisor === "infinity" && isCheckedLater)
  return terms.div(a, isBare && terms.of(b).constant !== 0 ? b : terms.nonZero(b))
}

export const reciprocal = (terms: Terms, x: Term): Term => {
  if (terms.target.abortsOnOverflow !== true) return divide(terms, 1, x)
  const divisor = terms.nonZero(x)
  const overflows = terms.le(terms.abs(divisor), TOO_SMALL_TO_INVERT)
  return terms.choose(
    [[overflows, terms.mul(sign(terms, divisor), Infinity)]],
    terms.pinned(() => terms.div(1, divisor))
  )
}

export const sign = (terms: Terms, x: Term): Term =>
  terms.has("sign")
    ? terms.call("sign", x)
    : terms.choose([
        [terms.lt(0, x), 1],
        [terms.lt(x, 0), -1],
        [terms.eq(x, 0), 0]
      ])

/** `min` or `max`. The native ones of most targets ignore an operand that has no value, so they cannot be used. */
export const extreme = (terms: Terms, name: "min" | "max", a: Value, b: Value): Term => {
  if (terms.has(name)) return terms.call(name, a, b)
  const [x, y] = [terms.of(a), terms.of(b)]
  const [ifBelow, ifAbove] = name === "min" ? [x, y] : [y, x]
  if (x === y) return x
  return terms.choose(
    [
      [terms.le(x, y), ifBelow],
      [terms.lt(y, x), ifAbove]
    ],
    NaN,
    Bounds.between(Math[name](x.low, y.low), Math[name](x.high, y.high))
  )
}

/** Guards the operand of a function whose domain starts at `low`, if the target would not give "no value" itself. */
export const inDomainFrom = (terms: Terms, x: Term, low: number): Term =>
  terms.target.needsDomainGuards === true ? terms.from(x, low, true) : x

export const sqrt = (terms: Terms, x: Term): Term => terms.call("sqrt", inDomainFrom(terms, x, 0))

export const ln = (terms: Terms, x: Value): Term => terms.call("ln", terms.from(x, 0, false))

export const exp = (terms: Terms, x: Term): Term => {
  const { abortsOnOverflow = false, abortsOnUnderflow = false } = terms.target
  const [mayOverflow, mayUnderflow] = [abortsOnOverflow && x.high > LN_LARGEST, abortsOnUnderflow && x.low < LN_LEAST]
  if (!mayOverflow && !mayUnderflow) return terms.call("exp", x)
  return terms.choose(
    [
      [terms.lt(LN_LARGEST, x), Infinity],
      [mayUnderflow && terms.lt(x, LN_LEAST), 0]
    ],
    terms.pinned(() => terms.call("exp", x))
  )
}

/** `sinh` or `cosh`. Where there are infinities, the native ones overflow without aborting. */
export const hyperbolic = (terms: Terms, name: "sinh" | "cosh", x: Term): Term => {
  const overflows = terms.target.lacksInfinity === true && terms.lt(ASINH_LARGEST, terms.abs(x))
  if (overflows === false) return terms.call(name, x)
  return terms.choose(
    [[overflows, name === "sinh" ? terms.choose([[terms.lt(x, 0), -Infinity]], Infinity) : Infinity]],
    terms.pinned(() => terms.call(name, x))
  )
}

/** Without a native `expm1` this uses Kahan's method, in which a quotient cancels the rounding error of `exp(x)`. */
export const expm1 = (terms: Terms, x: Term): Term => {
  if (terms.has("expm1")) return terms.call("expm1", x)
  const grown = exp(terms, x)
  const gain = terms.sub(grown, 1)
  const corrected = terms.pinned(() => terms.mul(gain, terms.div(x, terms.call("ln", grown))))
  return terms.choose(
    [
      [terms.eq(grown, 1), x],
      [terms.lt(terms.abs(x), 1), corrected]
    ],
    gain,
    Bounds.between(-1, 2 * grown.high, x.mayBeNaN)
  )
}

export const log1p = (terms: Terms, x: Term): Term => {
  if (terms.has("log1p")) return terms.call("log1p", terms.from(x, -1, false))
  const grown = terms.add(1, x)
  const rough = ln(terms, grown)
  const corrected = terms.pinned(() => terms.mul(rough, terms.div(x, terms.sub(grown, 1))))
  return terms.choose(
    [
      [terms.eq(grown, 1), x],
      [terms.lt(x, 1), corrected]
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

/** The power, for operands at which it is defined. It is pinned to its branch unless it `isTotal`. */
const definedPower = (terms: Terms, a: Term, b: Term, isTotal: boolean): Term => {
  const bounds = boundsOfPower(a, b)
  const native = (base: Term): Term => terms.term(terms.target.natives.pow, [base, b], bounds)
  if (terms.target.abortsOnOverflow !== true) return isTotal ? native(a) : terms.pinned(() => native(a))
  // An exponent below 0.9 in size never takes a double out of range, and one of 1e300 does so for every base but ±1.
  const strong = terms.only(terms.lt(0.9, terms.abs(b)), b)
  const size = terms.mul(extreme(terms, "max", extreme(terms, "min", strong, 1e300), -1e300), ln(terms, terms.abs(a)))
  const isInfinite = isSaturated(terms, a)
  const overflows = terms.or(terms.lt(LN_LARGEST - MARGIN, size), terms.and(isInfinite, terms.lt(0, b)))
  const underflows =
    terms.target.abortsOnUnderflow === true ? terms.lt(size, LN_LEAST + MARGIN) : terms.and(isInfinite, terms.lt(b, 0))
  if (isTotal && overflows === false && underflows === false) return native(a)
  const signOfBase = sign(terms, a)
  const choice = (): Term =>
    terms.choose(
      [
        [terms.eq(b, 1), a],
        [overflows, bounds.low === 0 ? Infinity : terms.pinned(() => terms.mul(native(signOfBase), Infinity))],
        [underflows, 0]
      ],
      terms.pinned(() => native(a)),
      bounds
    )
  return isTotal ? choice() : terms.pinned(choice)
}

export const power = (terms: Terms, base: Value, exponent: Value): Term => {
  const [a, b] = [terms.of(base), terms.of(exponent)]
  const degree = b.constant
  if (a.constant !== undefined && degree !== undefined) return terms.of(double.power(a.constant, degree))
  if (Number.isNaN(a.constant) || Number.isNaN(degree)) return terms.of(NaN)
  if (degree === 0) return terms.only(terms.hasValue(a), 1)
  if (degree === 1 || degree === 2) return degree === 1 ? a : terms.mul(a, a)
  if (degree !== undefined && Number.isFinite(degree)) {
    const allowed = Number.isInteger(degree) ? (degree > 0 ? a : terms.nonZero(a)) : terms.from(a, 0, degree > 0)
    return definedPower(terms, allowed, b, true)
  }
  if (a.constant !== undefined && a.constant > 0 && a.constant !== 1) return definedPower(terms, a, b, true)
  // C's pow is 1 for 1^NaN and NaN^0, but no function gives a number for NULL.
  const cannotBeNaN = (x: Term): boolean => terms.target.withoutNaN !== undefined && !x.mayBeNaN
  if (a.low > 0 && cannotBeNaN(a) && cannotBeNaN(b)) return definedPower(terms, a, b, true)
  const mayOverflow = Bounds.mayBeInfinite(b)
  const alternates = mayOverflow ? terms.or(terms.isFinite(b), terms.lt(a, -1), terms.lt(-1, a)) : true
  const isDefined = terms.or(
    terms.and(terms.lt(0, a), cannotBeNaN(b) || terms.hasValue(b)),
    terms.and(terms.eq(a, 0), terms.le(0, b)),
    terms.and(terms.lt(a, 0), terms.isInteger(b), alternates)
  )
  return terms.choose([
    [mayOverflow && terms.and(terms.eq(a, 1), terms.hasValue(b)), 1],
    [isDefined, definedPower(terms, a, b, false)]
  ])
}

/** A step of Newton's method makes the root of a cube exact. */
export const cbrt = (terms: Terms, x: Term): Term => {
  if (terms.has("cbrt")) return terms.call("cbrt", x)
  const size = terms.abs(x)
  const near = power(terms, size, 1 / 3)
  const better = terms.sub(near, terms.div(terms.sub(near, divide(terms, size, terms.mul(near, near))), 3))
  return terms.choose([[terms.and(terms.lt(0, size), terms.isFinite(size)), terms.mul(sign(terms, x), better)]], x)
}

const isOdd = (terms: Terms, n: Term): Test => {
  const half = terms.call("floor", terms.div(terms.call("floor", n), 2))
  return terms.and(terms.isInteger(n), terms.lt(terms.mul(half, 2), n))
}

export const root = (terms: Terms, x: Term, n: Term): Term => {
  const size = terms.abs(x)
  const near = terms.choose(
    [
      [terms.eq(n, 2), sqrt(terms, size)],
      [terms.eq(n, 3), cbrt(terms, size)]
    ],
    power(terms, size, reciprocal(terms, n))
  )
  const integer = terms.call("round", near)
  const ofSize = terms.choose(
    [[terms.and(terms.isInteger(n), terms.isFinite(n), terms.eq(power(terms, integer, n), size)), integer]],
    near
  )
  return terms.choose([
    [terms.le(0, x), ofSize],
    [terms.and(terms.lt(x, 0), isOdd(terms, n)), terms.neg(ofSize)]
  ])
}

/** The logarithm to a base, exact at integer powers of the base. */
export const log = (terms: Terms, x: Term, base: Value): Term => {
  if (terms.of(base).constant === Math.E) return ln(terms, x)
  const near = divide(terms, ln(terms, x), ln(terms, base))
  const integer = terms.call("round", near)
  return terms.choose([[terms.eq(power(terms, base, integer), x), integer]], near)
}

export const hypot = (terms: Terms, a: Term, b: Term): Term => {
  if (terms.has("hypot")) {
    // An infinity would hide that the other has no value.
    const isSound = terms.and(
      !Bounds.mayBeInfinite(a) || terms.hasValue(b),
      !Bounds.mayBeInfinite(b) || terms.hasValue(a)
    )
    return terms.only(isSound, terms.call("hypot", a, b))
  }
  const [long, short] = [
    extreme(terms, "max", terms.abs(a), terms.abs(b)),
    extreme(terms, "min", terms.abs(a), terms.abs(b))
  ]
  const scaled = terms.pinned(() => {
    const ratio = terms.div(short, long)
    return terms.mul(long, terms.call("sqrt", terms.add(1, terms.mul(ratio, ratio))))
  })
  return terms.choose([[terms.lt(terms.sub(long, short), long), scaled]], long, Bounds.between(long.low, 2 * long.high))
}

/** A number that differs from `a` by a multiple of `b`, and is smaller than `b` in size. It is exact. */
const remainder = (terms: Terms, a: Term, b: Term): Term => {
  const { hasSlowRemainder, lacksInfinity, natives } = terms.target
  const [sizeOfA, sizeOfB] = [terms.abs(a), terms.abs(b)]
  const bounds = Bounds.between(-sizeOfB.high, sizeOfB.high, a.mayBeNaN || b.mayBeNaN || Bounds.mayBeInfinite(a))
  if (hasSlowRemainder !== true)
    return terms.term(natives.remainder, [lacksInfinity === true ? terms.finite(a) : a, b], bounds)
  const signOfA = sign(terms, a)
  return terms.choose(
    [
      [terms.lt(sizeOfA, sizeOfB), a],
      [
        terms.and(terms.isInteger(b), terms.lt(sizeOfA, 2 ** 52)),
        terms.pinned(() => terms.sub(a, terms.mul(terms.call("trunc", terms.div(a, b)), b)))
      ],
      [
        terms.and(terms.isFinite(a), terms.isFinite(b)),
        terms.pinned(() =>
          terms.mul(signOfA, terms.term(natives.remainder, [terms.typed(sizeOfA), terms.typed(sizeOfB)], bounds))
        )
      ]
    ],
    NaN,
    { ...bounds, mayBeNaN: false }
  )
}

export const mod = (terms: Terms, a: Term, divisor: Term): Term => {
  const b = terms.nonZero(divisor)
  if (Number.isNaN(a.constant) || Number.isNaN(b.constant)) return terms.of(NaN)
  // Postgres computes what is constant even in a branch that is not taken, and its remainder takes logarithms.
  if (a.constant === 0) return terms.only(terms.hasValue(b), 0)
  const rest = remainder(terms, a, b)
  const signsDiffer = terms.or(
    terms.and(terms.lt(rest, 0), b.low > 0 || terms.lt(0, b)),
    terms.and(terms.lt(0, rest), terms.lt(b, 0))
  )
  const bounds = Bounds.between(Math.min(b.low, 0), Math.max(b.high, 0), rest.mayBeNaN)
  return terms.choose([[signsDiffer, terms.pinned(() => terms.add(rest, b))]], rest, bounds)
}

export const factorial = (terms: Terms, n: Term): Term => {
  const isDefined = terms.and(terms.le(0, n), terms.isInteger(n))
  return terms.choose([
    [terms.and(isDefined, terms.le(n, 170)), terms.pinned(() => terms.call("factorial", n))],
    [terms.and(isDefined, terms.lt(170, n)), Infinity]
  ])
}
