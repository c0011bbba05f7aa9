/** The operations that a loop does in a few instructions, under the rules of `float/double.ts`. */
import type { Loop, Opcode, Operand, Vector } from "./assembler.ts"

/** Adds an operation to a loop. */
export type Emit = (loop: Loop, ...args: ReadonlyArray<Operand>) => Vector

/** `value`, or NaN where `x` is NaN. */
const unlessNaN = (loop: Loop, x: Operand, value: Vector): Vector => loop.op("or", value, loop.op("ne", x, x))

/** `x`, or NaN where it is infinite. It also turns −0 into 0. */
export const finite: Emit = (loop, x) => loop.op("add", x, loop.op("sub", x, x))

/** `a / b`, where an infinity at a pole does no harm. */
export const quotient: Emit = (loop, a, b) => loop.op("div", a, b)

/** `a / b`, with NaN at a pole. */
export const divide: Emit = (loop, a, b) =>
  typeof b === "number" && b !== 0 ? loop.op("div", a, b) : loop.op("or", loop.op("div", a, b), loop.op("eq", b, 0))

/** A comparison, as 1 or 0. */
export const compare =
  (name: Opcode): Emit =>
  (loop, a, b) =>
    unlessNaN(loop, loop.op("sub", a, b), loop.op("and", loop.op(name, a, b), 1))

/** `condition ? a : b` */
export const choose: Emit = (loop, condition, a, b) =>
  unlessNaN(loop, condition, loop.op("select", b, a, loop.op("eq", condition, 0)))

const raise = (loop: Loop, x: Operand, n: number): Operand => {
  if (n === 0.5) return loop.op("sqrt", x)
  if (n === 1) return x
  if (n % 2 !== 0) return loop.op("mul", raise(loop, x, Math.ceil(n) - 1), n % 1 === 0 ? x : loop.op("sqrt", x))
  const half = raise(loop, x, n / 2)
  return loop.op("mul", half, half)
}

/** A power by a few products and perhaps a root, if the exponent is a small multiple of a half. */
export const smallPower = (exponent: number): Emit | undefined => {
  if (!Number.isInteger(2 * exponent) || exponent === 0 || Math.abs(exponent) > 6) return undefined
  return (loop, x) => {
    const power = finite(loop, raise(loop, x, Math.abs(exponent)))
    return exponent < 0 ? divide(loop, 1, power) : power
  }
}

/** `value`, or NaN where it is so much smaller than `scale` that an error of a few ulp in `scale` would show. */
export const unlessCancelled: Emit = (loop, value, scale) =>
  loop.op("or", value, loop.op("lt", loop.op("abs", value), loop.op("mul", loop.op("abs", scale), 2 ** -14)))
