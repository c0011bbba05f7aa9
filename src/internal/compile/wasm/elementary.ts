/** Vector versions of the commonest functions. Outside of its fast range, each gives NaN, for exact code to redo. */
import { factorial } from "../../number/float/double.ts"
import type { Loop, Operand, Vector } from "./assembler.ts"

/** Adding this rounds to an integer, which then stands in the low bits. */
const ROUNDER = 1.5 * 2 ** 52

/** ln 2 and π in parts. All but the last have 32 bits, so their products with a small integer are exact. */
const LN2 = [0.6931471803691238, 1.9082149292705877e-10]
const PI = [3.1415926534682512, 1.2154201012607932e-10, 4.044532497591901e-21]

const series = (length: number, term: (k: number) => number): Array<number> => Array.from({ length }, (_, k) => term(k))

/**
 * A shorter polynomial with nearly the same values from `low` to `high`. Each step takes away the multiple of a
 * Chebyshev polynomial that cancels the highest term.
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

/** Taylor series, cut to what a double needs on the reduced range. Those of `sin` and `atanh` are in the square. */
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

/** Estrin's scheme, whose products do not wait for one another. */
const polynomial = (v: Loop, x: Vector, coefficients: ReadonlyArray<Operand>): Operand => {
  const pairs = Array.from({ length: Math.ceil(coefficients.length / 2) }, (_, k) => {
    const [low, high] = coefficients.slice(2 * k, 2 * k + 2)
    return high === undefined ? low : v.op("add", v.op("mul", x, high), low)
  })
  return pairs.length === 1 ? pairs[0] : polynomial(v, v.op("mul", x, x), pairs)
}

const minusMultiple = (v: Loop, x: Vector, n: Vector, parts: ReadonlyArray<number>): Vector =>
  parts.reduce((rest, part) => v.op("sub", rest, v.op("mul", n, part)), x)

/** `value`, or NaN in the lanes where `inside` is not set. */
const onlyWhere = (v: Loop, inside: Vector, value: Vector): Vector => v.op("or", value, v.op("not", inside))

const isWithin = (v: Loop, x: Vector, bound: number): Vector => v.op("lt", v.op("abs", x), bound)

/** `e^(high + low)`, as `2^n e^r` with `r` within ±ln(2)/2. */
const expOfSum = (v: Loop, high: Vector, low?: Vector): Vector => {
  const x = low === undefined ? high : v.op("add", high, low)
  const rounded = v.op("add", v.op("mul", x, Math.LOG2E), ROUNDER)
  const reduced = minusMultiple(v, high, v.op("sub", rounded, ROUNDER), LN2)
  const r = low === undefined ? reduced : v.op("add", reduced, low)
  const tail = v.op("mul", v.op("mul", r, r), polynomial(v, r, EXP_FROM_SQUARE))
  const scaled = v.op("addBits", v.op("add", v.op("add", tail, r), 1), v.shift("shiftLeft", rounded, 52))
  return onlyWhere(v, isWithin(v, x, 700), scaled)
}

/** `e^x` */
export const exp = (v: Loop, x: Vector): Vector => expOfSum(v, x)

const SQRT_HALF_BITS = 0x3fe6a09e667f3bcdn
const ONE_BITS = 0x3ff0000000000000n
const FRACTION_BITS = 0x000fffffffffffffn

/** `x = 2^n m` with `m` from √½ to √2, and `ln m = 2 atanh s = 2s + s × tail`. */
const decompose = (v: Loop, x: Vector): Record<"n" | "m" | "f" | "s" | "tail" | "inside", Vector> => {
  const moved = v.op("addBits", x, ONE_BITS - SQRT_HALF_BITS)
  const n = v.op("sub", v.op("or", v.shift("shiftRight", moved, 52), 2 ** 52), 2 ** 52 + 1023)
  const m = v.op("addBits", v.op("and", moved, FRACTION_BITS), SQRT_HALF_BITS)
  const f = v.op("sub", m, 1)
  const s = v.op("div", f, v.op("add", m, 1))
  const square = v.op("mul", s, s)
  const tail = v.op("mul", square, polynomial(v, square, TWO_ATANH_FROM_CUBE))
  return { n, m, f, s, tail, inside: v.op("and", v.op("gt", x, 1e-300), v.op("lt", x, 1e300)) }
}

/** `ln x` */
export const ln = (v: Loop, x: Vector): Vector => {
  const { f, inside, n, s, tail } = decompose(v, x)
  // 2s = f − sf, in which f is exact.
  const small = v.op("sub", v.op("mul", n, LN2[1]), v.op("mul", s, v.op("sub", f, tail)))
  return onlyWhere(v, inside, v.op("add", v.op("add", small, f), v.op("mul", n, LN2[0])))
}

/** `e^(y ln x)`. The exponential magnifies the logarithm's error, so that is carried in two parts. */
export const pow = (v: Loop, x: Vector, y: Vector): Vector => {
  // The product of two such halves is exact.
  const upper = (value: Vector): Vector => v.op("and", value, 0xffffffff00000000n)
  const { f, inside, m, n, s, tail } = decompose(v, x)
  const divisor = v.op("add", m, 1)
  const [sHigh, divisorHigh] = [upper(s), upper(divisor)]
  const divisorLow = v.op("sub", m, v.op("sub", divisorHigh, 1))
  const remainder = v.op("sub", v.op("sub", f, v.op("mul", sHigh, divisorHigh)), v.op("mul", sHigh, divisorLow))
  const sLow = v.op("div", remainder, divisor)
  const [whole, middle, cubic] = [v.op("mul", n, LN2[0]), v.op("add", sHigh, sHigh), v.op("mul", s, tail)]
  const small = v.op("add", v.op("add", v.op("add", sLow, sLow), v.op("mul", n, LN2[1])), cubic)
  const lnHigh = upper(v.op("add", v.op("add", whole, middle), small))
  const lnLow = v.op("add", v.op("add", v.op("sub", whole, lnHigh), middle), small)
  const yHigh = upper(y)
  const low = v.op("add", v.op("mul", v.op("sub", y, yHigh), lnHigh), v.op("mul", y, lnLow))
  // The cubic part has the precision of one double only, so it must stay small in the exponent.
  const isPrecise = v.op("and", inside, isWithin(v, v.op("mul", y, cubic), 0.125))
  return onlyWhere(v, isPrecise, expOfSum(v, v.op("mul", yHigh, lnHigh), low))
}

/** `sin(x + phase π)`, as `±sin r` with `r` within ±π/2. */
export const sine =
  (phase: 0 | 0.5) =>
  (v: Loop, x: Vector): Vector => {
    const turns = v.op("mul", x, 1 / Math.PI)
    const rounded = v.op("add", phase === 0 ? turns : v.op("add", turns, phase), ROUNDER)
    const n = v.op("sub", rounded, ROUNDER)
    const r = minusMultiple(v, x, phase === 0 ? n : v.op("sub", n, phase), PI)
    const square = v.op("mul", r, r)
    const near = v.op("add", r, v.op("mul", v.op("mul", r, square), polynomial(v, square, SIN_FROM_CUBE)))
    const bounded = v.op("pmax", v.op("pmin", near, 1), -1)
    return onlyWhere(v, isWithin(v, x, 2 ** 20), v.op("xor", bounded, v.shift("shiftLeft", rounded, 63)))
  }

/** `asin x` or `acos x`. Beyond ±1/2 they come from half the angle, whose sine is `sqrt((1 − |x|) / 2)`. */
export const arc =
  (name: "asin" | "acos") =>
  (v: Loop, x: Vector): Vector => {
    const size = v.op("abs", x)
    const isFar = v.op("gt", size, 0.5)
    const square = v.op("select", v.op("mul", v.op("sub", 1, size), 0.5), v.op("mul", x, x), isFar)
    const s = v.op("select", v.op("sqrt", square), size, isFar)
    const near = v.op("add", s, v.op("mul", v.op("mul", s, square), polynomial(v, square, ASIN_FROM_CUBE)))
    const signed = (value: Vector): Vector => v.op("or", value, v.op("and", x, 1n << 63n))
    const twice = v.op("add", near, near)
    const angle =
      name === "asin"
        ? signed(v.op("select", v.op("sub", Math.PI / 2, twice), near, isFar))
        : v.op(
            "select",
            v.op("add", v.op("and", v.op("lt", x, 0), Math.PI), signed(twice)),
            v.op("sub", Math.PI / 2, signed(near)),
            isFar
          )
    // Next to ±1, an error of a few ulp in x would show, or leave the domain.
    return onlyWhere(v, v.op("lt", size, 0.9999), angle)
  }
