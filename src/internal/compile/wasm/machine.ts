/** The scratch memory and the vector library. All kernels share them, and keep nothing in the memory between calls. */
import { assemble, Loop, ConstantPool, type Routine } from "./assembler.ts"
import { type Library, libraryFunctions } from "./operations.ts"

/** The size of the memory. It is also what the buffers of a kernel must fit in. */
export const MEMORY_BYTES: number = 2 ** 21

/** Where a kernel's buffers begin. The library's constants are below. */
export const FIRST_BUFFER = 2048

/**
 * A kernel that is waiting for a user's function: the bytes that it uses, and a copy of them if another kernel has run.
 */
interface Suspended {
  readonly used: number
  saved: Uint8Array | undefined
}

/** What a kernel runs on. */
export class Machine {
  readonly memory: WebAssembly.Memory
  readonly doubles: Float64Array
  readonly bytes: Uint8Array
  /** Routines that take the addresses of the result and of the operands. */
  readonly library: ReadonlyMap<Library, Routine>
  #suspended: Suspended | undefined

  constructor() {
    const pages = MEMORY_BYTES / 65_536
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages })
    this.doubles = new Float64Array(this.memory.buffer)
    this.bytes = new Uint8Array(this.memory.buffer)
    const pool = new ConstantPool(0)
    const functions = libraryFunctions()
    const loops = functions.map(({ arity, emit }) => {
      const loop = new Loop(pool)
      const x = loop.load({ parameter: 2 })
      loop.store({ parameter: 1 }, emit(loop, x, arity === 2 ? loop.load({ parameter: 3 }) : x))
      return loop
    })
    const routines = assemble(loops, this.memory)
    this.bytes.subarray(0, FIRST_BUFFER).set(pool.image())
    this.library = new Map(functions.map((code, i) => [code, routines[i]]))
  }

  /** A kernel calls this before it writes to the memory. */
  claim(): void {
    if (this.#suspended !== undefined) this.#suspended.saved ??= this.bytes.slice(0, this.#suspended.used)
  }

  /**
   * Runs work that calls a user's function, which may run kernels of its own. The work must keep away from the memory.
   * Afterwards the first `used` bytes are as they were; they are copied only if a kernel did run.
   */
  suspend(used: number, work: () => void): void {
    const outer = this.#suspended
    const suspended: Suspended = { used, saved: undefined }
    this.#suspended = suspended
    try {
      work()
    } finally {
      this.#suspended = outer
      if (suspended.saved !== undefined) this.bytes.set(suspended.saved)
    }
  }
}

let shared: Machine | undefined

/** The machine, made at first use. It throws where WebAssembly SIMD cannot run. */
export const machine = (): Machine => (shared ??= new Machine())
