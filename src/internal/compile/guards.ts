/**
 * Finds the checks that generated code can omit. Division by zero and an infinite input must count as NaN, though the
 * processor gives an infinity. No check is needed if that infinity surely reaches the first output, since the output is
 * checked at the end.
 */
import type { StandardDefinition } from "../functions/standard.ts"
import { constantAt, isLazyIn, levelsFromOutput, type Operation, type Tape } from "./tape.ts"

/** Which values of an instruction surely make the first output non-finite: none, only NaN, or any non-finite value. */
export const Propagation = { None: 0, OnlyNaN: 1, NonFinite: 2 } as const

/** Whether a standard function of one argument gives an infinity or NaN at both infinities. */
const isNonFiniteAtInfinity = ({ evaluate }: StandardDefinition): boolean =>
  !Number.isFinite(evaluate(Infinity)) && !Number.isFinite(evaluate(-Infinity))

/** Whether an operation is surely not finite when the operand at a position is not. `false` only costs a check. */
export const propagatesInfinity = ({ instructions }: Tape, operation: Operation, position: number): boolean => {
  switch (operation._tag) {
    case "Operator":
      if (operation.operator === "Pow") return position === 0 && (constantAt(instructions, operation.args[1]) ?? 0) > 0
      return operation.operator !== "Div" || position === 0
    case "Standard":
      return operation.args.length === 1 && isNonFiniteAtInfinity(operation.definition)
    case "Foreign":
      // A user's `evaluate` is never called while compiling. A function with only a body has been inlined.
      return false
  }
}

/** The `Propagation` of each instruction. */
export const propagationOf = (tape: Tape): Uint8Array =>
  levelsFromOutput(tape, Propagation.NonFinite, (consumer, position, propagation) => {
    if (isLazyIn(consumer, position)) return Propagation.None
    return propagatesInfinity(tape, consumer, position) ? propagation : Math.min(propagation, Propagation.OnlyNaN)
  })
