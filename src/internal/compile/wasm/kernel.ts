/**
 * The WebAssembly SIMD back end, by vectorised execution: it works through the rows in blocks that stay in the cache,
 * with neighbouring arithmetic fused into one loop. `plan.ts` chooses how each instruction is computed, `stages.ts`
 * groups the instructions into loops, and this file emits and runs those.
 *
 * A vector function gives NaN where it may be inaccurate, and scalar code recomputes each row that ends as NaN. So a
 * row has a value exactly where `toNumber` has one.
 */
import * as Result from "effect/Result"
import { tryCall } from "../../core/abort.ts"
import type { Numeric } from "../../functions/definition.ts"
import { evaluatorOf } from "../doubles.ts"
import { Propagation } from "../guards.ts"
import { argsOf, type Operation, type Tape } from "../tape.ts"
import { finite } from "./arithmetic.ts"
import { assemble, ConstantPool, Loop, type Operand, type Routine } from "./assembler.ts"
import { FIRST_BUFFER, type Machine, machine, MEMORY_BYTES } from "./machine.ts"
import { type KernelPlan, planOf } from "./plan.ts"
import { type BufferLayout, layOut, type Stage } from "./stages.ts"

/** The values of one variable: one for each row, or one for all. */
export type Column = Float64Array | number

/** Fills `out` from columns of its length. `exactly` computes one row. */
export type Kernel = (columns: ReadonlyArray<Column>, out: Float64Array, exactly: (row: number) => number) => void

/** One pass over the first `rows` of a block. The last pass gives 1 if a row is NaN. */
type Pass = (rows: number) => number | void

/** The rows of a block, unless the buffers need fewer in order to fit. Shorter blocks spend their time in calls. */
const BLOCK = 4096

/** Beyond this many instructions, emitting a kernel costs more than it is likely to save. */
const MAX_TAPE_LENGTH = 50_000

/** Applies a function to `rows` rows of the buffers that begin at `sources`, and writes from `target` on. */
const applyToRows = (
  evaluate: Numeric,
  data: Float64Array,
  target: number,
  sources: ReadonlyArray<number>,
  rows: number
): void => {
  const [a, b] = sources
  if (sources.length === 1) for (let i = 0; i < rows; i++) data[target + i] = evaluate(data[a + i])
  else if (sources.length === 2) for (let i = 0; i < rows; i++) data[target + i] = evaluate(data[a + i], data[b + i])
  else for (let i = 0; i < rows; i++) data[target + i] = evaluate(...sources.map((source) => data[source + i]))
}

/** Recomputes each result that is NaN. The first result belongs to the row `start` of the columns. */
const redo = (results: Float64Array, start: number, exactly: (row: number) => number): void => {
  for (let i = 0; i < results.length; i++) if (Number.isNaN(results[i])) results[i] = exactly(start + i)
}

class Emitter {
  readonly loops: Array<Loop> = []
  readonly pool: ConstantPool
  readonly #tape: Tape
  readonly #plan: KernelPlan
  readonly #layout: BufferLayout
  readonly #block: number

  constructor(tape: Tape, plan: KernelPlan, layout: BufferLayout, block: number) {
    this.#tape = tape
    this.#plan = plan
    this.#layout = layout
    this.#block = block
    this.pool = new ConstantPool(FIRST_BUFFER + 8 * block * layout.bufferCount)
  }

  /** The address of the buffer of an instruction. */
  address(index: number): number {
    return FIRST_BUFFER + 8 * this.#block * (this.#layout.buffers.get(index) as number)
  }

  /** Adds a loop and gives its index. In its body, `value` reads any instruction that has been computed so far. */
  loop(body: (loop: Loop, value: (index: number) => Operand, known: Map<number, Operand>) => void): number {
    const loop = new Loop(this.pool)
    const known = new Map<number, Operand>()
    const value = (index: number): Operand => {
      const instruction = this.#tape.instructions[index]
      if (instruction._tag === "Constant") return instruction.value
      let operand = known.get(index)
      if (operand === undefined) {
        const loaded = loop.load(this.address(index))
        const needsCheck = instruction._tag === "Input" && this.#plan.propagation[index] !== Propagation.NonFinite
        known.set(index, (operand = needsCheck ? finite(loop, loaded) : loaded))
      }
      return operand
    }
    body(loop, value, known)
    return this.loops.push(loop) - 1
  }

  /** The steps of a stage: indexes of loops, and passes that need none. */
  steps(stage: Stage, host: Machine): Array<number | Pass> {
    const [index] = stage.instructions
    const method = stage.isInline ? undefined : this.#plan.methods[index]
    if (method === undefined || method._tag === "Inline") return [this.#inline(stage)]
    const args = argsOf(this.#tape.instructions[index])
    const [to, from] = [this.address(index), args.map((arg) => this.address(arg))]
    if (method._tag === "Library") {
      const routine = host.library.get(method.code) as Routine
      const [a, b = a] = from
      const pass: Pass = (rows) => routine(8 * rows, to, a, b)
      const { check } = method
      return check
        ? [pass, this.loop((loop, value) => loop.store(to, check(loop, value(index), value(args[0]))))]
        : [pass]
    }
    const pass = this.#rowByRow(
      method.operation,
      to / 8,
      from.map((address) => address / 8),
      host
    )
    const inputs = args.filter((arg) => this.#tape.instructions[arg]._tag === "Input")
    if (inputs.length === 0) return [pass]
    return [this.loop((loop, value) => inputs.forEach((input) => loop.store(this.address(input), value(input)))), pass]
  }

  /** A pass in JavaScript. The buffers are given as indexes of `doubles`. */
  #rowByRow(operation: Operation, target: number, sources: ReadonlyArray<number>, host: Machine): Pass {
    const [evaluate, { doubles }, { pool }] = [evaluatorOf(operation), host, this]
    if (operation._tag !== "Foreign") return (rows) => applyToRows(evaluate, doubles, target, sources, rows)
    // A user's function may overwrite the memory, so it works on a copy: the results, and then each operand.
    return (rows) => {
      const copy = new Float64Array(rows * (sources.length + 1))
      const copies = sources.map((_, position) => rows * (position + 1))
      sources.forEach((source, position) => copy.set(doubles.subarray(source, source + rows), copies[position]))
      host.suspend(pool.end, () => applyToRows(evaluate, copy, 0, copies, rows))
      doubles.set(copy.subarray(0, rows), target)
    }
  }

  #inline(stage: Stage): number {
    const [output] = this.#tape.outputs
    return this.loop((loop, value, known) => {
      for (const index of stage.instructions) {
        const method = this.#plan.methods[index]
        if (method?._tag !== "Inline") continue
        known.set(index, method.emit(loop, ...argsOf(this.#tape.instructions[index]).map(value)))
        if (this.#layout.buffers.has(index) && index !== output) loop.store(this.address(index), value(index))
      }
      if (stage !== this.#layout.stages.at(-1)) return
      const result = finite(loop, value(output))
      loop.store(this.address(output), result)
      if (this.#plan.approximates) loop.report(loop.op("ne", result, result))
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
    instruction: tape.instructions[index],
    offset: emitter.address(index) / 8
  }))
  const inputs = sources.flatMap(({ offset, instruction }) =>
    instruction._tag === "Input" ? [{ offset, index: instruction.index }] : []
  )
  const output = emitter.address(tape.outputs[0]) / 8
  const { bytes, doubles } = host
  const used = emitter.pool.end
  const callsForeign = tape.instructions.some(({ _tag }) => _tag === "Foreign")

  return (columns, out, exactly) => {
    host.claim()
    bytes.set(constants, poolStart)
    for (const { offset, instruction } of sources)
      if (instruction._tag === "Constant") doubles.fill(instruction.value, offset, offset + block)
    for (let start = 0; start < out.length; start += block) {
      const rows = Math.min(block, out.length - start)
      for (const { offset, index } of inputs) {
        const column = columns[index]
        if (typeof column === "number") doubles.fill(column, offset, offset + rows)
        else doubles.set(column.subarray(start, start + rows), offset)
      }
      let hasNaN: number | void = 0
      for (const pass of passes) hasNaN = pass(rows)
      const results = callsForeign ? doubles.slice(output, output + rows) : doubles.subarray(output, output + rows)
      if (hasNaN === 1) host.suspend(used, () => redo(results, start, exactly))
      out.set(results, start)
    }
  }
}

/** A kernel for a tape with one output, unless it calls a function without a body or WebAssembly SIMD cannot run here. */
export const simdKernel = (tape: Tape): Kernel | undefined => {
  const { instructions } = tape
  const isOpaque = instructions.some((step) => step._tag === "Foreign" && step.definition.body === undefined)
  if (isOpaque || instructions.length > MAX_TAPE_LENGTH) return undefined
  return Result.getOrUndefined(tryCall(() => build(tape, machine())))
}
