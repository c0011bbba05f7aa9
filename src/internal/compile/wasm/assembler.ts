/** Just enough of WebAssembly's binary format for loops over pairs of doubles. */

type Bytes = ReadonlyArray<number>

const unsigned = (n: number): Bytes => (n < 0x80 ? [n] : [(n & 0x7f) | 0x80, ...unsigned(n >>> 7)])
const signed = (n: number): Bytes => (n < 0x40 ? [n] : [(n & 0x7f) | 0x80, ...signed(n >>> 7)])
const sized = (bytes: Bytes): Bytes => [...unsigned(bytes.length), ...bytes]
const list = (items: ReadonlyArray<Bytes>): Bytes => [...unsigned(items.length), ...items.flat()]
const text = (ascii: string): Bytes => sized(Array.from(ascii, (letter) => letter.charCodeAt(0)))

const MAGIC_AND_VERSION = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]
const [I32, V128] = [0x7f, 0x7b]
const get = (local: number): Bytes => [0x20, ...unsigned(local)]
const set = (local: number): Bytes => [0x21, ...unsigned(local)]
const i32 = (n: number): Bytes => [0x41, ...signed(n)]
const simd = (opcode: number): Bytes => [0xfd, ...unsigned(opcode)]
const [I32_ADD, I32_BELOW, LOOP, BRANCH_IF, END] = [0x6a, 0x49, 0x03, 0x0d, 0x0b]
const [LOAD, STORE, ANY_TRUE] = [0x00, 0x0b, 0x53]

/** Instructions on two lanes of 64 bits. A comparison gives a mask of all ones, which is also a NaN. */
const OPCODES = {
  eq: 0x47,
  ne: 0x48,
  lt: 0x49,
  gt: 0x4a,
  le: 0x4b,
  ge: 0x4c,
  not: 0x4d,
  and: 0x4e,
  or: 0x50,
  xor: 0x51,
  select: 0x52,
  ceil: 0x74,
  floor: 0x75,
  trunc: 0x7a,
  abs: 0xec,
  neg: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  sub: 0xf1,
  mul: 0xf2,
  div: 0xf3,
  min: 0xf4,
  max: 0xf5,
  pmin: 0xf6,
  pmax: 0xf7,
  shiftLeft: 0xcb,
  shiftRight: 0xcd,
  addBits: 0xce
}

/** The name of an instruction. */
export type Opcode = keyof typeof OPCODES

/** A pair of doubles in a local variable. */
export interface Vector {
  readonly local: number
}

/** A vector, or a constant for both lanes: a double, or its bits. */
export type Operand = Vector | number | bigint

/** Constants, each as a vector in memory: engines load these faster than they build an immediate. */
export class ConstantPool {
  readonly start: number
  readonly #offsets = new Map<number | bigint, number>()

  constructor(start: number) {
    this.start = start
  }

  address(constant: number | bigint): number {
    const offset = this.#offsets.get(constant) ?? 16 * this.#offsets.size
    this.#offsets.set(constant, offset)
    return this.start + offset
  }

  /** The address after the last constant so far. */
  get end(): number {
    return this.start + 16 * this.#offsets.size
  }

  /** What the memory must hold, from the pool's start. */
  image(): Uint8Array {
    const view = new DataView(new ArrayBuffer(16 * this.#offsets.size))
    for (const [constant, offset] of this.#offsets) {
      for (const lane of [offset, offset + 8]) {
        if (typeof constant === "number") view.setFloat64(lane, constant, true)
        else view.setBigUint64(lane, constant, true)
      }
    }
    return new Uint8Array(view.buffer)
  }
}

/** A compiled loop over the first `bytes` of its buffers. It gives 1 if a lane of a reported mask was set. */
export type Routine = (bytes: number, a: number, b: number, c: number) => number

/** A buffer: at a fixed address, or at the one that a routine gets as its parameter 1, 2 or 3. */
export type Buffer = number | { readonly parameter: 1 | 2 | 3 }

const [BYTES, POSITION, REPORTED] = [0, 4, 5]

/** Builds the body of a routine, which processes two rows in each iteration. */
export class Loop {
  readonly #pool: ConstantPool
  readonly #code: Array<number> = []
  #locals = REPORTED + 1

  constructor(pool: ConstantPool) {
    this.#pool = pool
  }

  op(name: Opcode, ...operands: ReadonlyArray<Operand>): Vector {
    return this.#define([...operands.flatMap((operand) => this.#push(operand)), ...simd(OPCODES[name])])
  }

  shift(name: "shiftLeft" | "shiftRight", operand: Vector, bits: number): Vector {
    return this.#define([...get(operand.local), ...i32(bits), ...simd(OPCODES[name])])
  }

  load(buffer: Buffer): Vector {
    return this.#define(access(buffer, [], LOAD))
  }

  store(buffer: Buffer, operand: Operand): void {
    this.#code.push(...access(buffer, this.#push(operand), STORE))
  }

  report(mask: Vector): void {
    this.#code.push(...get(REPORTED), ...get(mask.local), ...simd(OPCODES.or), ...set(REPORTED))
  }

  encode(): Bytes {
    const locals = list([
      [1, I32],
      [...unsigned(this.#locals - REPORTED), V128]
    ])
    const advance = [...get(POSITION), ...i32(16), I32_ADD, ...set(POSITION)]
    const repeat = [...get(POSITION), ...get(BYTES), I32_BELOW, BRANCH_IF, 0]
    return sized([
      ...locals,
      LOOP,
      0x40,
      ...this.#code,
      ...advance,
      ...repeat,
      END,
      ...get(REPORTED),
      ...simd(ANY_TRUE),
      END
    ])
  }

  #push(operand: Operand): Bytes {
    if (typeof operand === "object") return get(operand.local)
    return [...i32(0), ...simd(LOAD), 4, ...unsigned(this.#pool.address(operand))]
  }

  #define(code: Bytes): Vector {
    this.#code.push(...code, ...set(this.#locals))
    return { local: this.#locals++ }
  }
}

const access = (buffer: Buffer, value: Bytes, opcode: number): Bytes =>
  typeof buffer === "number"
    ? [...get(POSITION), ...value, ...simd(opcode), 4, ...unsigned(buffer)]
    : [...get(POSITION), ...get(buffer.parameter), I32_ADD, ...value, ...simd(opcode), 4, 0]

/** Compiles loops that work on a memory. It throws where WebAssembly or its SIMD is missing or forbidden. */
export const assemble = (loops: ReadonlyArray<Loop>, memory: WebAssembly.Memory): Array<Routine> => {
  const section = (id: number, items: ReadonlyArray<Bytes>): Bytes => [id, ...sized(list(items))]
  const bytes = Uint8Array.from([
    ...MAGIC_AND_VERSION,
    ...section(1, [[0x60, ...sized([I32, I32, I32, I32]), ...sized([I32])]]),
    ...section(2, [[...text("host"), ...text("memory"), 2, 0, 1]]),
    ...section(
      3,
      loops.map(() => [0])
    ),
    ...section(
      7,
      loops.map((_, i) => [...text(`f${i}`), 0, ...unsigned(i)])
    ),
    ...section(
      10,
      loops.map((loop) => loop.encode())
    )
  ])
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { host: { memory } })
  return loops.map((_, i) => exports[`f${i}`] as Routine)
}
