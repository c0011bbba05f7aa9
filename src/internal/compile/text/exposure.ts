/** Where an infinity may stand for "no value", because the check of the result finds it wherever it matters. */
import { keepsInfinity, Reach, reachOf } from "../guards.ts"
import { isOperation, type Operation, type Tape } from "../tape.ts"
import { type Calls, isSupplied } from "./supplied.ts"

/** Whether an operation is not finite when this operand is not, unless it has no need of the operand. */
const handsOn = (tape: Tape, reader: Operation, position: number, calls: Calls): boolean => {
  if (reader._tag === "Operator") return keepsInfinity(tape, reader, position)
  if (reader._tag === "Foreign" || isSupplied(calls, reader.row.name)) return false
  if (reader.row.name === "if") return position > 0
  return reader.row.name === "round" ? position === 0 : keepsInfinity(tape, reader, position)
}

/** An instruction is exposed if all of its readers hand an infinity on, or if one always brings it to the only result. */
export const exposureOf = (tape: Tape, calls: Calls): Array<boolean> => {
  const { instructions, outputs } = tape
  const reach = outputs.length === 1 && Object.keys(calls).length === 0 ? reachOf(tape) : undefined
  const exposed = instructions.map(() => true)
  for (let at = instructions.length - 1; at >= 0; at--) {
    const reader = instructions[at]
    exposed[at] ||= reach?.[at] === Reach.Exposed
    if (!isOperation(reader)) continue
    for (const [position, arg] of reader.args.entries()) {
      exposed[arg] &&= exposed[at] && handsOn(tape, reader, position, calls)
    }
  }
  return exposed
}
