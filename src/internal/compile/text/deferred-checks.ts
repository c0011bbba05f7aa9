/** Finds the instructions that need no guard against infinity, because the final check of the result will catch it. */
import { propagatesInfinity, Propagation, propagationOf } from "../guards.ts"
import { isOperation, type Operation, type Tape } from "../tape.ts"
import { type Calls, isSupplied } from "./supplied.ts"

/**
 * Whether a non-finite operand at `position` makes the result of `consumer` non-finite. A branch of `if` counts, since
 * its value matters only when it is taken.
 */
const propagates = (tape: Tape, consumer: Operation, position: number, calls: Calls): boolean => {
  if (consumer._tag === "Operator") return propagatesInfinity(tape, consumer, position)
  if (consumer._tag === "Foreign" || isSupplied(calls, consumer.definition.name)) return false
  if (consumer.definition.name === "if") return position > 0
  return consumer.definition.name === "round" ? position === 0 : propagatesInfinity(tape, consumer, position)
}

/**
 * For each instruction, whether its finiteness check can be omitted. It can in two cases: every instruction that reads
 * it passes infinity on to the final check, or the tape has a single output, which is certain to be non-finite whenever
 * this instruction is.
 */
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
