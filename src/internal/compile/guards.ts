/**
 * Finds the checks that generated code can omit. Division by zero and an infinite input must count as NaN, though the
 * processor gives an infinity. No check is needed if that infinity surely reaches the first output, since the output is
 * checked at the end.
 */
import type { StandardName } from "../functions/standard.ts"
import { constantAt, isLazyIn, levelsFromOutput, type Operation, type Tape } from "./tape.ts"

/** Which values of an instruction surely make the first output non-finite: none, only NaN, or any non-finite value. */
export const Propagation = { None: 0, OnlyNaN: 1, NonFinite: 2 } as const

/** Whether an infinite operand, of either sign, surely gives an infinity or NaN. `false` is safe: it costs a check. */
const KEEPS_INFINITY: Readonly<Record<StandardName, boolean>> = {
  sqrt: true,
  cbrt: true,
  root: false,
  hypot: false,
  exp: false,
  expm1: false,
  ln: true,
  log1p: false,
  log2: false,
  log10: false,
  log: false,
  sin: true,
  cos: true,
  tan: true,
  cot: false,
  sec: false,
  csc: false,
  asin: true,
  acos: true,
  atan: false,
  acot: false,
  asec: false,
  acsc: false,
  atan2: false,
  sinh: true,
  cosh: true,
  tanh: false,
  coth: false,
  sech: false,
  csch: false,
  asinh: false,
  acosh: false,
  atanh: false,
  acoth: false,
  asech: false,
  acsch: false,
  abs: true,
  min: false,
  max: false,
  sign: false,
  floor: true,
  ceil: true,
  trunc: true,
  round: false,
  factorial: false,
  mod: false,
  lt: false,
  le: false,
  gt: false,
  ge: false,
  eq: false,
  ne: false,
  and: false,
  or: false,
  not: false,
  if: false
}

/** Whether an operation is surely not finite when the operand at a position is not. */
export const propagatesInfinity = ({ instructions }: Tape, operation: Operation, position: number): boolean => {
  if (operation._tag !== "Operator") return operation._tag === "Standard" && KEEPS_INFINITY[operation.definition.name]
  if (operation.operator === "Pow") return position === 0 && (constantAt(instructions, operation.args[1]) ?? 0) > 0
  return operation.operator !== "Div" || position === 0
}

/** The `Propagation` of each instruction. */
export const propagationOf = (tape: Tape): Uint8Array =>
  levelsFromOutput(tape, Propagation.NonFinite, (consumer, position, propagation) => {
    if (isLazyIn(consumer, position)) return Propagation.None
    return propagatesInfinity(tape, consumer, position) ? propagation : Math.min(propagation, Propagation.OnlyNaN)
  })
