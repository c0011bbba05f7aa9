/** Where an infinity may stand for "no value", because the check of the result finds it wherever it matters. */
import { propagatesInfinity, Propagation, propagationOf } from "../guards.ts"
import { isOperation, type Operation, type Tape } from "../tape.ts"
import { type Calls, isSupplied } from "./supplied.ts"

/** Whether an operation is not finite when this operand is not, unless it has no need of the operand. */
const handsOn = (tape: Tape, reader: Operation, position: number, calls: Calls): boolean => {
  if (reader._tag === "Operator") return propagatesInfinity(tape, reader, position)
  if (reader._tag === "Foreign" || isSupplied(calls, reader.definition.name)) return false
  if (reader.definition.name === "if") return position > 0
  return reader.definition.name === "round" ? position === 0 : propagatesInfinity(tape, reader, position)
}

/** An instruction is exposed if all of its readers hand an infinity on, or if one always brings it to the only result. */
export const deferredChecks = (tape: Tape, calls: Calls): Array<boolean> => {
  const { instructions, outputs } = tape
  const propagation = outputs.length === 1 && Object.keys(calls).length === 0 ? propagationOf(tape) : undefined
  const checkedLater = instructions.map(() => true)
  for (let at = instructions.length - 1; at >= 0; at--) {
    const reader = instructions[at]
    checkedLater[at] ||= propagation?.[at] === Propagation.NonFinite
    if (!isOperation(reader)) continue
    for (const [position, arg] of reader.args.entries()) {
      checkedLater[arg] &&= checkedLater[at] && handsOn(tape, reader, position, calls)
    }
  }
  return checkedLater
}
