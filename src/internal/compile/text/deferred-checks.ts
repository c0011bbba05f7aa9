/** Where an infinity may stand for "no value", because the check of the result finds it wherever it matters. */
import { propagatesInfinity, Propagation, propagationOf } from "../guards.ts"
import { isOperation, type Operation, type Tape } from "../tape.ts"
import { type Calls, isSupplied } from "./supplied.ts"

/** Whether an operation is not finite when this operand is not, unless it has no need of the operand. */
const propagates = (tape: Tape, consumer: Operation, position: number, calls: Calls): boolean => {
  if (consumer._tag === "Operator") return propagatesInfinity(tape, consumer, position)
  if (consumer._tag === "Foreign" || isSupplied(calls, consumer.definition.name)) return false
  if (consumer.definition.name === "if") return position > 0
  return consumer.definition.name === "round" ? position === 0 : propagatesInfinity(tape, consumer, position)
}

/** An instruction is exposed if all of its readers hand an infinity on, or if one always brings it to the only result. */
export const deferredChecks = (tape: Tape, calls: Calls): Array<boolean> => {
  const { instructions, outputs } = tape
  const propagation = outputs.length === 1 && Object.keys(calls).length === 0 ? propagationOf(tape) : undefined
  const checkedLater = instructions.map(() => true)
  for (let index = instructions.length - 1; index >= 0; index--) {
    const consumer = instructions[index]
    checkedLater[index] ||= propagation?.[index] === Propagation.NonFinite
    if (!isOperation(consumer)) continue
    for (const [position, arg] of consumer.args.entries()) {
      checkedLater[arg] &&= checkedLater[index] && propagates(tape, consumer, position, calls)
    }
  }
  return checkedLater
}
