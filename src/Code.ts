/**
 * Formulas as source code, which needs nothing of this library to run. The function gives the value of
 * `Evaluate.toNumber`, or NaN where that fails.
 *
 * @module
 */
import { dual } from "effect/Function"
import type * as Result from "effect/Result"
import { expectNames, expectOneOf, expectRecord, expectString } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { expectExpr } from "./internal/expr/node.ts"
import { c } from "./internal/compile/code/c.ts"
import { sourceFile } from "./internal/compile/code/file.ts"
import { glsl } from "./internal/compile/code/glsl.ts"
import { javascript } from "./internal/compile/code/javascript.ts"
import { python } from "./internal/compile/code/python.ts"
import { checkTargetOptions, type TargetError, type TargetOptions } from "./internal/compile/text/emit.ts"

export { DuplicateName } from "./internal/compile/lower.ts"
export { InvalidBinding, UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export type { TargetError } from "./internal/compile/text/emit.ts"
export { InvalidName, UnsupportedFunction } from "./internal/notation/unwritable.ts"
export type { Calls } from "./internal/compile/text/supplied.ts"

/** The target: a JavaScript module, Python with NumPy, C99, or GLSL ES 3.00. */
export type Language = "javascript" | "python" | "c" | "glsl"

const LANGUAGES = { javascript, python, c, glsl } satisfies Record<Language, unknown>

/** How to write a function. */
export interface Options extends TargetOptions {
  readonly language: Language
  /** The name of the function. The default is `formula`. */
  readonly name?: string | undefined
}

/**
 * A source file with one function, which has a parameter for each name, in their order. Given several expressions, it
 * computes what they share once, and gives an array or a tuple; in C and GLSL it fills a last parameter.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Code, Infix } from "effect-expr"
 *
 * const source = Code.print(Infix.parseUnsafe("w * h"), ["w", "h"], { language: "c", name: "area" })
 * Result.getOrThrow(source).split("\n")[2] // => "double area(double w, double h) {"
 * ```
 *
 * @remarks
 * A parameter keeps its name, unless the language cannot spell it or reserves it. The function's own name is never
 * changed, so such a name is an `InvalidName`.
 *
 * - `sin`, `exp`, powers and similar functions may differ in the last digits. `mround`, and functions that have both
 *   `evaluate` and `body`, behave as in `Sql`.
 * - C needs IEEE arithmetic. Do not use `-ffast-math`, and use `-ffp-contract=off` to get the same last digits.
 * - GLSL has floats, with 7 digits and overflow at 3.4 × 10^38. `round` finds no decimal ties. A driver's `sin` may be
 *   off by 0.0005, and a driver without NaN gives some number in its place.
 * - JavaScript allows 10,000 parameters and 60,000 local variables, and GLSL 254 parameters. Beyond that, the error is
 *   `LimitExceeded`.
 */
export const print: {
  (self: Expr | ReadonlyArray<Expr>, names: ReadonlyArray<string>, options: Options): Result.Result<string, TargetError>
  (
    names: ReadonlyArray<string>,
    options: Options
  ): (self: Expr | ReadonlyArray<Expr>) => Result.Result<string, TargetError>
} = /* @__PURE__ */ dual(
  // In a data-last call, options follow the names.
  (args) => args.length > 2 || Array.isArray(args[1]),
  (self: Expr | ReadonlyArray<Expr>, names: ReadonlyArray<string>, options: Options) => {
    for (const expr of [self].flat()) expectExpr(expr)
    checkTargetOptions(expectRecord(options, "the options"))
    const language = LANGUAGES[expectOneOf(options.language, "language", Object.keys(LANGUAGES) as Array<Language>)]()
    return sourceFile(self, expectNames(names), language, expectString(options.name ?? "formula", "name"), options)
  }
)
