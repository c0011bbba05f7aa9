/** The operations that a loop does in a few instructions, under the rules of `number/double.ts`. */
import type { Loop, Opcode, Operand, Vector } from "./assembler.ts"

/** Adds an operation to a loop. */
export type Emit = (v: Loop, ...args: ReadonlyArray<Operand>) => Vector

/** `value`, or NaN where `x` is NaN. */
const unlessNaN = (v: Loop, x: Operand, value: Vector): Vector => v.op("or", value, v.op("ne", x, x))

/** `x`, or NaN where it is infinite. It also turns −0 into 0. */
export const finite: Emit = (v, x) => v.op("add", x, v.op("sub", x, x))

/** `a / b`, where an infinity at a pole does no harm. */
export const quotient: Emit = (v, a, b) => v.op("div", a, b)

/** `a / b`, with NaN at a pole. */
export const divide: Emit = (v, a, b) =>
  typeof b === "number" && b !== 0 ? v.op("div", a, b) : v.op("or", v.op("div", a, b), v.op("eq", b, 0))

/** A comparison, as 1 or 0. */
export const compare =
  (name: Opcode): Emit =>
  (v, a, b) =>
    unlessNaN(v, v.op("sub", a, b), v.op("and", v.op(name, a, b), 1))

/** `condition ? a : b` */
export const choose: Emit = (v, condition, a, b) =>
  unlessNaN(v, condition, v.op("select", b, a, v.op("eq", condition, 0)))

const raise = (v: Loop, x: Operand, n: number): Operand => {
  if (n === 0.5) return v.op("sqrt", x)
  if (n === 1) return x
  if (n % 2 !== 0) return v.op("mul", raise(v, x, Math.ceil(n) - 1), n % 1 === 0 ? x : v.op("sqrt", x))
  const half = raise(v, x, n / 2)
  return v.op("mul", half, half)
}

/** A power by a few products and perhaps a root, if the exponent is a small multiple of a half. */
export const smallPower = (exponent: number): Emit | undefined => {
  if (!Number.isInteger(2 * exponent) || exponent === 0 || Math.abs(exponent) > 6) return undefined
  return (v, x) => {
    const power = finite(v, raise(v, x, Math.abs(exponent)))
    return exponent < 0 ? divide(v, 1, power) : power
  }
}

/** `value`, or NaN where it is so much smaller than `scale` that an error of a few ulp in `scale` would show. */
export const unlessCancelled: Emit = (v, value, scale) =>
  v.op("or", value, v.op("lt", v.op("abs", value), v.op("mul", v.op("abs", scale), 2 ** -14)))
