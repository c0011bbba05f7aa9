/** Exact values and symmetries of the trigonometric functions. */
import * as Q from "../number/rational/fraction.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { type Form, isCallOf, looksNegative } from "./form.ts"

/** The name of a trigonometric function. */
export type Circular = "sin" | "cos" | "tan" | "cot" | "sec" | "csc"

/** Each function as powers of the sine and the cosine. */
export const RATIOS: Readonly<Record<Circular, readonly [sine: bigint, cosine: bigint]>> = {
  sin: [1n, 0n],
  cos: [0n, 1n],
  tan: [1n, -1n],
  cot: [-1n, 1n],
  sec: [0n, -1n],
  csc: [-1n, 0n]
}

/** What each becomes a quarter turn later, and whether it changes sign. */
const QUARTER_TURN: Readonly<Record<Circular, readonly [Circular, boolean]>> = {
  sin: ["cos", false],
  cos: ["sin", true],
  tan: ["cot", true],
  cot: ["tan", true],
  sec: ["csc", true],
  csc: ["sec", false]
}

/** The number `(a√b + c√d) / divisor`. */
type Surds = readonly [a: number, b: number, c: number, d: number, divisor: number]

/** The values at 0, π/12, 2π/12, … up to π/2. */
export const SINES: ReadonlyArray<Surds> = [
  [0, 1, 0, 1, 1],
  [1, 6, -1, 2, 4],
  [1, 1, 0, 1, 2],
  [1, 2, 0, 1, 2],
  [1, 3, 0, 1, 2],
  [1, 6, 1, 2, 4],
  [1, 1, 0, 1, 1]
]
const TANGENTS: ReadonlyArray<Surds | undefined> = [
  [0, 1, 0, 1, 1],
  [2, 1, -1, 3, 1],
  [1, 3, 0, 1, 3],
  [1, 1, 0, 1, 1],
  [1, 3, 0, 1, 1],
  [2, 1, 1, 3, 1],
  undefined
]

/** The greatest `size` of any value in the tables, or of its negation. */
const LARGEST_TABULATED = 12

const surds = (forms: Arithmetic, [a, b, c, d, divisor]: Surds): Form => {
  const root = (n: number): Form => forms.power(forms.integer(BigInt(n)), forms.number(Q.HALF))
  return forms.scale(
    forms.sum([
      [root(b), Q.int(BigInt(a))],
      [root(d), Q.int(BigInt(c))]
    ]),
    Q.make(1n, BigInt(divisor))
  )
}

/** The value at `twelfths × π/12`, for `twelfths` from 0 to 5. It is `undefined` at a pole. */
const valueAt = (forms: Arithmetic, name: Circular, twelfths: number): Form | undefined => {
  const table = name === "tan" || name === "cot" ? TANGENTS : SINES
  const entry = table[name === "sin" || name === "tan" || name === "csc" ? twelfths : 6 - twelfths]
  const value = entry && surds(forms, entry)
  if (value === undefined || (name !== "sec" && name !== "csc")) return value
  return value === forms.zero ? undefined : forms.divide(forms.one, value)
}

/** The sine and the cosine of an inverse function's value. */
const sineAndCosineOfInverse = (forms: Arithmetic, angle: Form): readonly [Form, Form] | undefined => {
  if (angle.kind !== "Call") return undefined
  const [u] = angle.args
  const root = (sign: Q.Fraction): Form =>
    forms.power(forms.add(forms.one, forms.multiply(u, u), sign), forms.number(Q.HALF))
  if (isCallOf(angle, "asin")) return [u, root(Q.MINUS_ONE)]
  if (isCallOf(angle, "acos")) return [root(Q.MINUS_ONE), u]
  const radius = isCallOf(angle, "atan") ? root(Q.ONE) : forms.zero
  return radius === forms.zero ? undefined : [forms.divide(u, radius), forms.divide(forms.one, radius)]
}

/** A trigonometric function of an angle that is already reduced, negated if `negative` is set. */
const ofReducedAngle = (forms: Arithmetic, name: Circular, angle: Form, negative: boolean): Form => {
  const [sine, cosine] = RATIOS[name]
  if (sine === 0n ? forms.leadsNegative(angle) : looksNegative(angle)) {
    angle = forms.negate(angle)
    negative = negative !== (sine !== 0n)
  }
  const known = sineAndCosineOfInverse(forms, angle)
  const plain = forms.rawCall(name, angle)
  const algebraic =
    known === undefined || known.includes(forms.zero)
      ? plain
      : forms.product([
          [known[0], sine],
          [known[1], cosine]
        ])
  const value = algebraic.size <= plain.size ? algebraic : plain
  return negative ? forms.negate(value) : value
}

/** A trigonometric function of an angle, after range reduction by multiples of π/2. */
export const trigonometric = (forms: Arithmetic, name: Circular, angle: Form): Form => {
  const terms = forms.termsOf(angle)
  const halfTurns = terms.find((term) => term[0] === forms.pi)?.[1] ?? Q.ZERO
  if (Q.isZero(halfTurns) && angle !== forms.zero) return ofReducedAngle(forms, name, angle, false)
  const rest = forms.sum(terms.filter(([monomial]) => monomial !== forms.pi))
  const twelfths = Q.mul(halfTurns, Q.int(12n))
  const isExact = rest === forms.zero && Q.isInteger(twelfths)
  const inQuarters = Q.mul(halfTurns, Q.TWO)
  // If the angle is not in the tables and its shift is not a multiple of π/2, only multiples of 2π are removed.
  const quarters =
    isExact || Q.isInteger(inQuarters)
      ? Q.floor(inQuarters)
      : 4n * (inQuarters.numerator / (4n * inQuarters.denominator))

  let [shifted, negative] = [name, false]
  // Four quarter turns change nothing.
  for (let i = 0n; i < ((quarters % 4n) + 4n) % 4n; i++)
    [shifted, negative] = [QUARTER_TURN[shifted][0], negative !== QUARTER_TURN[shifted][1]]
  const left = Q.sub(halfTurns, Q.make(quarters, 2n))
  if (isExact) {
    const value = valueAt(forms, shifted, Q.toNumber(Q.mul(left, Q.int(12n))))
    return value === undefined ? forms.rawCall(name, angle) : negative ? forms.negate(value) : value
  }

  return ofReducedAngle(forms, shifted, quarters === 0n ? angle : forms.add(rest, forms.pi, left), negative)
}

/** `asin`, `acos` or `atan` of a constant in the tables. */
export const inverseTrigonometric = (
  forms: Arithmetic,
  name: "asin" | "acos" | "atan",
  value: Form
): Form | undefined => {
  if (!value.isConstant || value.size > LARGEST_TABULATED) return undefined
  for (const [twelfths, entry] of (name === "atan" ? TANGENTS : SINES).entries()) {
    const known = entry && surds(forms, entry)
    if (known === undefined || (known !== value && known !== forms.negate(value))) continue
    const angle = Q.make(BigInt(known === value ? twelfths : -twelfths), 12n)
    return forms.scale(forms.pi, name === "acos" ? Q.sub(Q.HALF, angle) : angle)
  }
  return undefined
}
