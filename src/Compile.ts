/**
 * Formulas as fast functions. Compiled code gives NaN exactly where `Evaluate.toNumber` fails, and its value
 * elsewhere. An unbound variable or an unknown function fails when compiling, not at the call.
 *
 * A formula is lowered to a tape of straight-line code, which every back end reads. A gradient is a longer tape,
 * made by reverse-mode automatic differentiation.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import type { DerivativeError } from "./internal/derivative/errors.ts"
import { expectOptional } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithExprAndNames } from "./internal/expr/node.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import type { FunctionOptions } from "./internal/functions/table.ts"
import { type Batch, batchOf } from "./internal/compile/batch.ts"
import { compileGradient, type Gradient } from "./internal/compile/gradient.ts"
import { type CompileError, lower } from "./internal/compile/lower.ts"
import { type Backend, type Scalar, scalarOf } from "./internal/compile/scalar.ts"

export { InvalidBinding, UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { NotDifferentiable } from "./internal/derivative/errors.ts"
export { type Batch, type Columns, InvalidColumns } from "./internal/compile/batch.ts"
export type { Gradient, ValueAndGradient } from "./internal/compile/gradient.ts"
export type { Backend, Scalar } from "./internal/compile/scalar.ts"
export type { Column } from "./internal/compile/wasm/kernel.ts"
export { type CompileError, DuplicateName } from "./internal/compile/lower.ts"

/** How to compile. */
export interface Options extends FunctionOptions {
  /**
   * The first back end to try, of `"wasm"` (for `batch` only), `"javascript"` and `"interpreter"`. Where one is not
   * allowed, the next takes over. The compiled function's `backend` says which it became.
   */
  readonly backend?: Backend | undefined
}

const backendOf = (options: Options | undefined): Backend | undefined =>
  expectOptional(options?.backend, "backend", ["wasm", "javascript", "interpreter"])

/** Compiles an expression into a function of the given names. */
export interface Compiler<A, E = CompileError> {
  (self: Expr, names: ReadonlyArray<string>, options?: Options): Result.Result<A, E>
  (names: ReadonlyArray<string>, options?: Options): (self: Expr) => Result.Result<A, E>
}

/**
 * A function of one number for each name. Its values are those of `Evaluate.toNumber`, bit for bit.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Compile, Infix } from "effect-expr"
 *
 * const f = Result.getOrThrow(Compile.scalar(Infix.parseUnsafe("x / y"), ["x", "y"]))
 * f(6, 3) // => 2
 * f(6, 0) // => NaN
 * ```
 */
export const scalar: Compiler<Scalar> = /* @__PURE__ */ dual(
  startsWithExprAndNames,
  (self: Expr, names: ReadonlyArray<string>, options?: Options) =>
    Result.map(lower([self], names, functionsOf(options)), (tape) => scalarOf(tape, backendOf(options)))
)

/**
 * A function of one column, or one number, for each name. On WebAssembly, `exp`, `ln`, `sin`, `cos`, `asin`, `acos`
 * and powers may differ from JavaScript's by a few units in the last place.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Compile, Infix } from "effect-expr"
 *
 * const f = Result.getOrThrow(Compile.batch(Infix.parseUnsafe("k / x"), ["k", "x"]))
 * f([6, Float64Array.of(1, 0, 3)]) // => Result.succeed(Float64Array.of(6, NaN, 2))
 * ```
 *
 * @remarks
 * The columns are given in the order of the names, or by name. The optional output array may be one of the columns, but
 * must not overlap one at an offset. A formula of more than 50,000 operations does not use WebAssembly.
 */
export const batch: Compiler<Batch> = /* @__PURE__ */ dual(
  startsWithExprAndNames,
  (self: Expr, names: ReadonlyArray<string>, options?: Options) =>
    Result.map(lower([self], names, functionsOf(options)), (tape) => batchOf(tape, [...names], backendOf(options)))
)

/**
 * The value with its derivative by every name, by reverse mode: it costs a few evaluations, however many names there are.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Compile, Infix } from "effect-expr"
 *
 * const f = Result.getOrThrow(Compile.gradient(Infix.parseUnsafe("x^2 * y"), ["x", "y"]))
 * f([3, 2]) // => { value: 18, gradient: [12, 9] }
 * ```
 */
export const gradient: Compiler<Gradient, CompileError | DerivativeError> = /* @__PURE__ */ dual(
  startsWithExprAndNames,
  (self: Expr, names: ReadonlyArray<string>, options?: Options) =>
    compileGradient(self, [...names], functionsOf(options), backendOf(options))
)
