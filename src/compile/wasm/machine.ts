/** The scratch memory and the vector library. All kernels use the same, and keep nothing in it between calls. */
import { assemble, Loop, Pool, type Routine } from "./assembler.ts"
import { ELEMENTARY } from "./elementary.ts"

/** The size of the memory. It is also what the buffers of a kernel must fit in. */
export const MEMORY_BYTES: number = 2 ** 21

/** Where a kernel's buffers begin. The library's constants are below. */
export const FIRST_BUFFER = 2048

/** What a kernel runs on. */
export interface Machine {
  readonly memory: WebAssembly.Memory
  readonly doubles: Float64Array
  readonly bytes: Uint8Array
  /** Routines that take the addresses of the result and of the operands. */
  readonly library: ReadonlyMap<string, Routine>
}

let shared: Machine | undefined

const build = (): Machine => {
  const pages = MEMORY_BYTES / 65_536
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages })
  const pool = new Pool(0)
  const loops = Array.from(ELEMENTARY, ([name, emit]) => {
    const v = new Loop(pool)
    const x = v.load({ parameter: 2 })
    v.store({ parameter: 1 }, emit(v, x, name === "pow" ? v.load({ parameter: 3 }) : x))
    return v
  })
  const routines = assemble(loops, memory)
  const bytes = new Uint8Array(memory.buffer)
  bytes.subarray(0, FIRST_BUFFER).set(pool.image())
  const library = new Map(Array.from(ELEMENTARY.keys(), (name, i) => [name, routines[i]]))
  return { memory, bytes, doubles: new Float64Array(memory.buffer), library }
}

/** The machine, made at first use. It throws where WebAssembly SIMD cannot run. */
export const machine = (): Machine => (shared ??= build())
