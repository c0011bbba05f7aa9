/**
 * A pole and an infinite input must count as NaN, where the processor gives an infinity. Often no check is needed,
 * because the first output then is not finite either, and that is checked in the end.
 */
import { constantAt, type Operation, type Tape } from "./tape.ts"

/** Whether the first output surely is not finite when an instruction is not (`Exposed`), or is NaN (`Needed`). */
export const Reach = { Maybe: 0, Needed: 1, Exposed: 2 } as const

const KEEPS_INFINITY = /^(?:neg|add|sub|mul|sqrt|cbrt|abs|ln|sin|cos|tan|asin|acos|sinh|cosh|floor|ceil|trunc)$/

const reachThrough = ({ instructions }: Tape, { args, name }: Operation, position: number): number => {
  if (position > 0 && (name === "if" || name === "and" || name === "or")) return Reach.Maybe
  const keepsFirst = name === "div" || (name === "pow" && (constantAt(instructions, args[1]) ?? 0) > 0)
  return KEEPS_INFINITY.test(name) || (keepsFirst && position === 0) ? Reach.Exposed : Reach.Needed
}

/** The reach of each instruction. */
export const reachOf = (tape: Tape): Uint8Array => {
  const reach = new Uint8Array(tape.instructions.length)
  reach[tape.outputs[0]] = Reach.Exposed
  for (let i = reach.length - 1; i >= 0; i--) {
    const instruction = tape.instructions[i]
    if (instruction._tag !== "Operation") continue
    for (const [position, arg] of instruction.args.entries()) {
      reach[arg] = Math.max(reach[arg], Math.min(reach[i], reachThrough(tape, instruction, position)))
    }
  }
  return reach
}
