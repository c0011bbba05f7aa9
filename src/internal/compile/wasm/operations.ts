/** How the WebAssembly back end computes each operator and each standard function. */
import type { StandardName } from "../../functions/standard.ts"
import type { Operation, Operator } from "../tape.ts"
import { choose, compare, divide, type Emit, unlessCancelled } from "./arithmetic.ts"
import type { Loop, Opcode, Vector } from "./assembler.ts"
import { arc, exp, ln, pow, sine } from "./elementary.ts"

/** A few instructions that give what JavaScript gives, bit for bit. */
export interface Inline {
  readonly _tag: "Inline"
  readonly arity: number
  readonly emit: Emit
}

/**
 * A loop of the vector library. Its error is a few units in the last place (ulp); where it may be more, it gives NaN.
 */
export interface Library {
  readonly _tag: "Library"
  readonly arity: 1 | 2
  readonly emit: (loop: Loop, x: Vector, y: Vector) => Vector
  /**
   * Used if the first operand is itself approximate. It gives the result, or NaN where that error would be magnified.
   */
  readonly check: Emit | undefined
}

/** How a kernel deals with an operation. */
export interface VectorSupport {
  /** Whether its operands may be a few ulp off. They may not if that could cross a discontinuity or a pole. */
  readonly isTolerant: boolean
  /** The vector code. If there is none for this number of operands, JavaScript computes the operation row by row. */
  readonly code: Inline | Library | undefined
}

const inline = (arity: number, emit: Emit): Inline => ({ _tag: "Inline", arity, emit })
const native = (opcode: Opcode, arity: number): Inline => inline(arity, (loop, ...args) => loop.op(opcode, ...args))
const library = (arity: 1 | 2, emit: Library["emit"], check?: Emit): Library => ({
  _tag: "Library",
  arity,
  emit,
  check
})

const tolerant = (code?: VectorSupport["code"]): VectorSupport => ({ isTolerant: true, code })
/** An operation that needs exact operands. `sensitive()` is correct for any function, but slow. */
const sensitive = (code?: VectorSupport["code"]): VectorSupport => ({ isTolerant: false, code })

const OPERATORS: Readonly<Record<Operator, VectorSupport>> = {
  Neg: tolerant(native("neg", 1)),
  Add: tolerant(native("add", 2)),
  Sub: tolerant(native("sub", 2)),
  Mul: tolerant(native("mul", 2)),
  Div: tolerant(inline(2, divide)),
  Pow: tolerant(library(2, pow))
}

const FUNCTIONS: Readonly<Record<StandardName, VectorSupport>> = {
  sqrt: tolerant(native("sqrt", 1)),
  cbrt: tolerant(),
  root: sensitive(),
  hypot: tolerant(),
  exp: tolerant(library(1, exp)),
  expm1: tolerant(),
  ln: tolerant(library(1, ln, (loop, result) => unlessCancelled(loop, result, 1))),
  log1p: sensitive(),
  log2: sensitive(),
  log10: sensitive(),
  log: sensitive(),
  sin: tolerant(library(1, sine(0), unlessCancelled)),
  cos: tolerant(library(1, sine(0.5), unlessCancelled)),
  tan: sensitive(),
  cot: sensitive(),
  sec: sensitive(),
  csc: sensitive(),
  asin: tolerant(library(1, arc("asin"))),
  acos: tolerant(library(1, arc("acos"))),
  atan: tolerant(),
  acot: sensitive(),
  asec: sensitive(),
  acsc: sensitive(),
  atan2: sensitive(),
  sinh: tolerant(),
  cosh: tolerant(),
  tanh: tolerant(),
  coth: sensitive(),
  sech: tolerant(),
  csch: sensitive(),
  asinh: sensitive(),
  acosh: sensitive(),
  atanh: sensitive(),
  acoth: sensitive(),
  asech: sensitive(),
  acsch: sensitive(),
  abs: tolerant(native("abs", 1)),
  min: tolerant(native("min", 2)),
  max: tolerant(native("max", 2)),
  sign: sensitive(),
  floor: sensitive(native("floor", 1)),
  ceil: sensitive(native("ceil", 1)),
  trunc: sensitive(native("trunc", 1)),
  round: sensitive(),
  factorial: sensitive(),
  mod: sensitive(),
  lt: sensitive(inline(2, compare("lt"))),
  le: sensitive(inline(2, compare("le"))),
  gt: sensitive(inline(2, compare("gt"))),
  ge: sensitive(inline(2, compare("ge"))),
  eq: sensitive(inline(2, compare("eq"))),
  ne: sensitive(inline(2, compare("ne"))),
  and: sensitive(inline(2, (loop, a, b) => choose(loop, a, compare("ne")(loop, b, 0), 0))),
  or: sensitive(inline(2, (loop, a, b) => choose(loop, a, 1, compare("ne")(loop, b, 0)))),
  not: sensitive(inline(1, (loop, a) => compare("eq")(loop, a, 0))),
  if: tolerant(inline(3, choose))
}

const FOREIGN = sensitive()

/** The entry for an operation. */
export const supportOf = (operation: Operation): VectorSupport => {
  switch (operation._tag) {
    case "Operator":
      return OPERATORS[operation.operator]
    case "Standard":
      return FUNCTIONS[operation.definition.name]
    case "Foreign":
      return FOREIGN
  }
}

/** Every loop of the vector library. */
export const libraryFunctions = (): Array<Library> =>
  Object.values({ ...OPERATORS, ...FUNCTIONS }).flatMap(({ code }) => (code?._tag === "Library" ? [code] : []))
