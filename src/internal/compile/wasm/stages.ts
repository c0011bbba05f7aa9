/** Splits a tape into stages, each one loop over a block of rows, and allocates buffers for the values between them. */
import { argsOf, type Tape } from "../tape.ts"
import type { KernelPlan } from "./plan.ts"

/** The most instructions in one loop. */
const MAX_LOOP_LENGTH = 256

/** Instructions that run together: any number that are inline, or one that is not. */
export interface Stage {
  readonly instructions: Array<number>
  readonly isInline: boolean
}

/** The stages, and the number of the buffer that holds an instruction's value, where it needs one. */
export interface BufferLayout {
  readonly stages: ReadonlyArray<Stage>
  readonly buffers: ReadonlyMap<number, number>
  readonly bufferCount: number
}

const cut = ({ methods }: KernelPlan): Array<Stage> => {
  const stages: Array<Stage> = []
  for (const [i, method] of methods.entries()) {
    if (method === undefined) continue
    const isInline = method._tag === "Inline"
    const last = stages.at(-1)
    if (isInline && last?.isInline === true && last.instructions.length < MAX_LOOP_LENGTH) last.instructions.push(i)
    else stages.push({ instructions: [i], isInline })
  }
  // The last stage is always inline, since it finishes the output.
  return stages.at(-1)?.isInline === true ? stages : [...stages, { instructions: [], isInline: true }]
}

/** Lays out a tape with one output. A buffer is used again once the last stage that reads it is over. */
export const layOut = (tape: Tape, plan: KernelPlan): BufferLayout => {
  const { instructions, outputs } = tape
  const stages = cut(plan)
  const lastUse = instructions.map(() => -1)
  for (const [stage, { instructions: members }] of stages.entries()) {
    for (const member of members) for (const arg of argsOf(instructions[member])) lastUse[arg] = stage
  }
  lastUse[outputs[0]] = stages.length

  const buffers = new Map<number, number>()
  const free: Array<number> = []
  const released = stages.map((): Array<number> => [])
  let bufferCount = 0
  const allocate = (index: number, until: number): void => {
    const buffer = free.pop() ?? bufferCount++
    buffers.set(index, buffer)
    released.at(until)?.push(buffer)
  }
  // Inputs are copied in first, and a constant that a routine reads stays for all blocks.
  for (const [i, { _tag }] of instructions.entries()) if (_tag === "Input") allocate(i, lastUse[i])
  for (const { instructions: members } of stages.filter(({ isInline }) => !isInline)) {
    for (const arg of argsOf(instructions[members[0]]))
      if (instructions[arg]._tag === "Constant" && !buffers.has(arg)) allocate(arg, Infinity)
  }
  if (instructions[outputs[0]]._tag === "Constant") allocate(outputs[0], Infinity)
  for (const [stage, { instructions: members }] of stages.entries()) {
    for (const member of members) if (lastUse[member] > stage) allocate(member, lastUse[member])
    for (const buffer of released[stage]) free.push(buffer)
  }
  return { stages, buffers, bufferCount }
}
