/**
 * The WebAssembly SIMD back end. It works through the rows in blocks that stay in the cache. Where a vector function
 * is not sure of its value it gives NaN, and each row that ends as NaN is done again by exact code.
 */
import { Reach } from "../guards.ts"
import type { Operation, Tape } from "../tape.ts"
import { finite } from "./arithmetic.ts"
import { assemble, Loop, type Operand, Pool, type Routine } from "./assembler.ts"
import { FIRST_BUFFER, type Machine, machine, MEMORY_BYTES } from "./machine.ts"
import { type Plan, planOf } from "./plan.ts"
import { type Layout, layOut, type Stage } from "./stages.ts"

/** The values of one variable: one for each row, or one for all. */
export type Column = Float64Array | number

/** Fills `out` from columns of its length. `exactly` computes one row. */
export type Kernel = (columns: ReadonlyArray<Column>, out: Float64Array, exactly: (row: number) => number) => void

/** Does its part for the first `rows` of a block. The last one says whether a row is NaN. */
type Pass = (rows: number) => number | void

/** The rows of a block, unless the buffers need fewer in order to fit. Shorter blocks spend their time in calls. */
const BLOCK = 4096

/** Beyond this many instructions, emitting a kernel costs more than it is likely to save. */
const LONGEST_TAPE = 50_000

class Emitter {
  readonly loops: Array<Loop> = []
  readonly pool: Pool
  readonly #tape: Tape
  readonly #plan: Plan
  readonly #layout: Layout
  readonly #block: number

  constructor(tape: Tape, plan: Plan, layout: Layout, block: number) {
    this.#tape = tape
    this.#plan = plan
    this.#layout = layout
    this.#block = block
    this.pool = new Pool(FIRST_BUFFER + 8 * block * layout.bufferCount)
  }

  /** The address of the buffer of an instruction. */
  address(index: number): number {
    return FIRST_BUFFER + 8 * this.#block * (this.#layout.buffers.get(index) as number)
  }

  /** Adds a loop, in which `value` gives any instruction so far. It gives the index of the loop. */
  loop(body: (v: Loop, value: (index: number) => Operand, known: Map<number, Operand>) => void): number {
    const v = new Loop(this.pool)
    const known = new Map<number, Operand>()
    const value = (index: number): Operand => {
      const instruction = this.#tape.instructions[index]
      if (instruction._tag === "Constant") return instruction.value
      if (!known.has(index)) {
        const loaded = v.load(this.address(index))
        const needsCheck = instruction._tag === "Input" && this.#plan.reach[index] !== Reach.Exposed
        known.set(index, needsCheck ? finite(v, loaded) : loaded)
      }
      return known.get(index) as Operand
    }
    body(v, value, known)
    return this.loops.push(v) - 1
  }

  /** The steps of a stage: indexes of loops, and passes that need none. */
  steps(stage: Stage, { doubles, library }: Machine): Array<number | Pass> {
    if (stage.isInline) return [this.#inline(stage)]
    const [index] = stage.instructions
    const { args, evaluate, name } = this.#tape.instructions[index] as Operation
    const method = this.#plan.methods[index]
    const [to, a, b] = [index, args[0], args.at(-1) as number].map((slot) => this.address(slot))
    if (method?._tag === "Library") {
      const routine = library.get(name) as Routine
      const pass: Pass = (rows) => routine(8 * rows, to, a, b)
      const { check } = method
      return check ? [pass, this.loop((v, value) => v.store(to, check(v, value(index), value(args[0]))))] : [pass]
    }
    const inputs = args.filter((arg) => this.#tape.instructions[arg]._tag === "Input")
    const pass: Pass = (rows) => {
      const [target, first, second] = [to / 8, a / 8, b / 8]
      if (args.length === 1) for (let i = 0; i < rows; i++) doubles[target + i] = evaluate(doubles[first + i])
      else for (let i = 0; i < rows; i++) doubles[target + i] = evaluate(doubles[first + i], doubles[second + i])
    }
    if (inputs.length === 0) return [pass]
    return [this.loop((v, value) => inputs.forEach((input) => v.store(this.address(input), value(input)))), pass]
  }

  #inline(stage: Stage): number {
    const [output] = this.#tape.outputs
    return this.loop((v, value, known) => {
      for (const index of stage.instructions) {
        const method = this.#plan.methods[index]
        if (method?._tag !== "Inline") continue
        known.set(index, method.emit(v, ...(this.#tape.instructions[index] as Operation).args.map(value)))
        if (this.#layout.buffers.has(index) && index !== output) v.store(this.address(index), value(index))
      }
      if (stage !== this.#layout.stages.at(-1)) return
      const result = finite(v, value(output))
      v.store(this.address(output), result)
      if (this.#plan.approximates) v.report(v.op("ne", result, result))
    })
  }
}

const build = (tape: Tape, host: Machine): Kernel | undefined => {
  const plan = planOf(tape)
  const layout = layOut(tape, plan)
  // Half of the memory is for the buffers, and half for the constants.
  const block = Math.min(BLOCK, 2 * Math.floor(MEMORY_BYTES / 2 / 16 / layout.bufferCount))
  if (block === 0) return undefined
  const emitter = new Emitter(tape, plan, layout, block)
  const steps = layout.stages.flatMap((stage) => emitter.steps(stage, host))
  const routines = assemble(emitter.loops, host.memory)
  const passes = steps.map((step): Pass =>
    typeof step === "number" ? (rows) => routines[step](8 * rows, 0, 0, 0) : step
  )
  const [constants, poolStart] = [emitter.pool.image(), emitter.pool.start]
  const sources = [...layout.buffers.keys()].map((index) => ({
    of: tape.instructions[index],
    at: emitter.address(index) / 8
  }))
  const inputs = sources.flatMap(({ at, of }) => (of._tag === "Input" ? [{ at, index: of.index }] : []))
  const output = emitter.address(tape.outputs[0]) / 8
  const { bytes, doubles } = host

  return (columns, out, exactly) => {
    bytes.set(constants, poolStart)
    for (const { at, of } of sources) if (of._tag === "Constant") doubles.fill(of.value, at, at + block)
    for (let start = 0; start < out.length; start += block) {
      const rows = Math.min(block, out.length - start)
      for (const { at, index } of inputs) {
        const column = columns[index]
        if (typeof column === "number") doubles.fill(column, at, at + rows)
        else doubles.set(column.subarray(start, start + rows), at)
      }
      let hasNaN: number | void = 0
      for (const pass of passes) hasNaN = pass(rows)
      for (let i = 0; hasNaN === 1 && i < rows; i++) {
        if (Number.isNaN(doubles[output + i])) doubles[output + i] = exactly(start + i)
      }
      out.set(doubles.subarray(output, output + rows), start)
    }
  }
}

/** A kernel for a tape with one output, unless it calls a user's function or WebAssembly SIMD cannot run here. */
export const simdKernel = (tape: Tape): Kernel | undefined => {
  const { instructions } = tape
  const isForeign = instructions.some(
    (instruction) => instruction._tag === "Operation" && instruction.name === "foreign"
  )
  if (isForeign || instructions.length > LONGEST_TAPE) return undefined
  try {
    return build(tape, machine())
  } catch {
    return undefined
  }
}
