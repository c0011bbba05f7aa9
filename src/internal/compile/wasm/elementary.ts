/**
 * Vector versions of the commonest functions, by argument reduction and a polynomial. Outside its fast range each gives
 * NaN, so that scalar code recomputes the row.
 */
import { factorial } from "../../number/float/double.ts"
import type { Loop, Operand, Vector } from "./assembler.ts"

/** Adding this rounds to an integer, which then stands in the low bits. */
const ROUNDER = 1.5 * 2 ** 52

/** ln 2 and π in parts. All but the last have 32 bits, so their products with a small integer are exact. */
const LN2 = [0.6931471803691238, 1.9082149292705877e-10]
const PI = [3.1415926534682512, 1.2154201012607932e-10, 4.044532497591901e-21]

const series = (length: number, term: (k: number) => number): Array<number> => Array.from({ length }, (_, k) => term(k))

/**
 * Chebyshev economisation: a shorter polynomial with nearly the same values from `low` to `high`. Each step subtracts
 * the multiple of a Chebyshev polynomial that cancels the highest term.
 */
const economised = (coefficients: Array<number>, length: number, low: number, high: number): Array<number> => {
  const degree = coefficients.length - 1
  if (degree < length) return coefficients
  const roots = series(degree, (k) => (low + high + (high - low) * Math.cos(((k + 0.5) * Math.PI) / degree)) / 2)
  const chebyshev = roots.reduce((p, root) => [0, ...p].map((shifted, k) => shifted - root * (p[k] ?? 0)), [1])
  return economised(
    series(degree, (k) => coefficients[k] - coefficients[degree] * chebyshev[k]),
    length,
    low,
    high
  )
}

/** Taylor series, cut to what a double needs on the reduced range. All but that of `exp` are polynomials in `x^2`. */
const EXP_FROM_SQUARE = economised(
  series(14, (k) => 1 / factorial(k + 2)),
  10,
  -0.347,
  0.347
)
const SIN_FROM_CUBE = economised(
  series(12, (k) => (-1) ** (k + 1) / factorial(2 * k + 3)),
  8,
  0,
  2.468
)
const TWO_ATANH_FROM_CUBE = economised(
  series(13, (k) => 2 / (2 * k + 3)),
  7,
  0,
  0.0295
)

const asinTerm = (n: number): number => factorial(2 * n) / (4 ** n * factorial(n) ** 2 * (2 * n + 1))
const ASIN_FROM_CUBE = economised(
  series(28, (k) => asinTerm(k + 1)),
  13,
  0,
  0.25
)

/** Evaluates a polynomial by Estrin's scheme, whose products can run in parallel. */
const polynomial = (loop: Loop, x: Vector, coefficients: ReadonlyArray<Operand>): Operand => {
  const pairs = Array.from({ length: Math.ceil(coefficients.length / 2) }, (_, k) => {
    const [low, high] = coefficients.slice(2 * k, 2 * k + 2)
    return high === undefined ? low : loop.op("add", loop.op("mul", x, high), low)
  })
  return pairs.length === 1 ? pairs[0] : polynomial(loop, loop.op("mul", x, x), pairs)
}

const minusMultiple = (loop: Loop, x: Vector, n: Vector, parts: ReadonlyArray<number>): Vector =>
  parts.reduce((rest, part) => loop.op("sub", rest, loop.op("mul", n, part)), x)

/** `value`, or NaN in the lanes where `inside` is not set. */
const onlyWhere = (loop: Loop, inside: Vector, value: Vector): Vector => loop.op("or", value, loop.op("not", inside))

const isWithin = (loop: Loop, x: Vector, bound: number): Vector => loop.op("lt", loop.op("abs", x), bound)

/** `e^(high + low)`, as `2^n e^r` with `r` within ±ln(2)/2. */
const expOfSum = (loop: Loop, high: Vector, low?: Vector): Vector => {
  const x = low === undefined ? high : loop.op("add", high, low)
  const rounded = loop.op("add", loop.op("mul", x, Math.LOG2E), ROUNDER)
  const reduced = minusMultiple(loop, high, loop.op("sub", rounded, ROUNDER), LN2)
  const r = low === undefined ? reduced : loop.op("add", reduced, low)
  const tail = loop.op("mul", loop.op("mul", r, r), polynomial(loop, r, EXP_FROM_SQUARE))
  const scaled = loop.op("addBits", loop.op("add", loop.op("add", tail, r), 1), loop.shift("shiftLeft", rounded, 52))
  return onlyWhere(loop, isWithin(loop, x, 700), scaled)
}

/** `e^x` */
export const exp = (loop: Loop, x: Vector): Vector => expOfSum(loop, x)

const SQRT_HALF_BITS = 0x3fe6a09e667f3bcdn
const ONE_BITS = 0x3ff0000000000000n
const FRACTION_BITS = 0x000fffffffffffffn

/** `x = 2^n m` with `m` from √½ to √2, and `ln m = 2 atanh s = 2s + s × tail`. */
const decompose = (loop: Loop, x: Vector): Record<"n" | "m" | "f" | "s" | "tail" | "inside", Vector> => {
  const moved = loop.op("addBits", x, ONE_BITS - SQRT_HALF_BITS)
  const n = loop.op("sub", loop.op("or", loop.shift("shiftRight", moved, 52), 2 ** 52), 2 ** 52 + 1023)
  const m = loop.op("addBits", loop.op("and", moved, FRACTION_BITS), SQRT_HALF_BITS)
  const f = loop.op("sub", m, 1)
  const s = loop.op("div", f, loop.op("add", m, 1))
  const square = loop.op("mul", s, s)
  const tail = loop.op("mul", square, polynomial(loop, square, TWO_ATANH_FROM_CUBE))
  return { n, m, f, s, tail, inside: loop.op("and", loop.op("gt", x, 1e-300), loop.op("lt", x, 1e300)) }
}

/** `ln x` */
export const ln = (loop: Loop, x: Vector): Vector => {
  const { f, inside, n, s, tail } = decompose(loop, x)
  // 2s = f − sf, in which f is exact.
  const small = loop.op("sub", loop.op("mul", n, LN2[1]), loop.op("mul", s, loop.op("sub", f, tail)))
  return onlyWhere(loop, inside, loop.op("add", loop.op("add", small, f), loop.op("mul", n, LN2[0])))
}

/** `e^(y ln x)`. The exponential magnifies the logarithm's error, so that is carried in two parts. */
export const pow = (loop: Loop, x: Vector, y: Vector): Vector => {
  // The product of two such halves is exact.
  const upper = (value: Vector): Vector => loop.op("and", value, 0xffffffff00000000n)
  const { f, inside, m, n, s, tail } = decompose(loop, x)
  const divisor = loop.op("add", m, 1)
  const [sHigh, divisorHigh] = [upper(s), upper(divisor)]
  const divisorLow = loop.op("sub", m, loop.op("sub", divisorHigh, 1))
  const remainder = loop.op(
    "sub",
    loop.op("sub", f, loop.op("mul", sHigh, divisorHigh)),
    loop.op("mul", sHigh, divisorLow)
  )
  const sLow = loop.op("div", remainder, divisor)
  const [leading, middle, cubic] = [loop.op("mul", n, LN2[0]), loop.op("add", sHigh, sHigh), loop.op("mul", s, tail)]
  const small = loop.op("add", loop.op("add", loop.op("add", sLow, sLow), loop.op("mul", n, LN2[1])), cubic)
  const lnHigh = upper(loop.op("add", loop.op("add", leading, middle), small))
  const lnLow = loop.op("add", loop.op("add", loop.op("sub", leading, lnHigh), middle), small)
  const yHigh = upper(y)
  const low = loop.op("add", loop.op("mul", loop.op("sub", y, yHigh), lnHigh), loop.op("mul", y, lnLow))
  // The cubic part has the precision of one double only, so it must stay small in the exponent.
  const isPrecise = loop.op("and", inside, isWithin(loop, loop.op("mul", y, cubic), 0.125))
  return onlyWhere(loop, isPrecise, expOfSum(loop, loop.op("mul", yHigh, lnHigh), low))
}

/** `sin(x + phase π)`, as `±sin r` with `r` within ±π/2. */
export const sine =
  (phase: 0 | 0.5) =>
  (loop: Loop, x: Vector): Vector => {
    const turns = loop.op("mul", x, 1 / Math.PI)
    const rounded = loop.op("add", phase === 0 ? turns : loop.op("add", turns, phase), ROUNDER)
    const n = loop.op("sub", rounded, ROUNDER)
    const r = minusMultiple(loop, x, phase === 0 ? n : loop.op("sub", n, phase), PI)
    const square = loop.op("mul", r, r)
    const near = loop.op("add", r, loop.op("mul", loop.op("mul", r, square), polynomial(loop, square, SIN_FROM_CUBE)))
    const bounded = loop.op("pmax", loop.op("pmin", near, 1), -1)
    return onlyWhere(loop, isWithin(loop, x, 2 ** 20), loop.op("xor", bounded, loop.shift("shiftLeft", rounded, 63)))
  }

/** `asin x` or `acos x`. Beyond ±1/2 they come from half the angle, whose sine is `sqrt((1 − |x|) / 2)`. */
export const arc =
  (name: "asin" | "acos") =>
  (loop: Loop, x: Vector): Vector => {
    const size = loop.op("abs", x)
    const isFar = loop.op("gt", size, 0.5)
    const square = loop.op("select", loop.op("mul", loop.op("sub", 1, size), 0.5), loop.op("mul", x, x), isFar)
    const s = loop.op("select", loop.op("sqrt", square), size, isFar)
    const near = loop.op("add", s, loop.op("mul", loop.op("mul", s, square), polynomial(loop, square, ASIN_FROM_CUBE)))
    const signed = (value: Vector): Vector => loop.op("or", value, loop.op("and", x, 1n << 63n))
    const twice = loop.op("add", near, near)
    const angle =
      name === "asin"
        ? signed(loop.op("select", loop.op("sub", Math.PI / 2, twice), near, isFar))
        : loop.op(
            "select",
            loop.op("add", loop.op("and", loop.op("lt", x, 0), Math.PI), signed(twice)),
            loop.op("sub", Math.PI / 2, signed(near)),
            isFar
          )
    // Next to ±1, an error of a few ulp in x would show, or leave the domain.
    return onlyWhere(loop, loop.op("lt", size, 0.9999), angle)
  }
