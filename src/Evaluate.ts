/**
 * The value of an expression: a finite number, or an error that names the subexpression that failed.
 *
 * @module
 */
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as Result from "effect/Result"
import { expectRecord, wrongArgument } from "./internal/core/arguments.ts"
import { type Bindings, expectBindings } from "./internal/core/bindings.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithExpr } from "./internal/expr/node.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import type { FunctionOptions } from "./internal/functions/table.ts"
import { domainOf } from "./internal/functions/unfold.ts"
import { Evaluation, type EvaluationError, resultOf, toDouble } from "./internal/evaluate/doubles.ts"
import { type Arithmetic, type ArithmeticError, evaluateOver } from "./internal/evaluate/user-domain.ts"

export { DivisionByZero, DomainError, InvalidBinding, Overflow } from "./internal/evaluate/errors.ts"
export { UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { type Arithmetic, type ArithmeticError, Unsupported } from "./internal/evaluate/user-domain.ts"
export type { EvaluationError } from "./internal/evaluate/doubles.ts"

/** The values of variables: a `Map`, or a record of which only the own keys count. */
export type Env = Bindings<number>

/** How to evaluate. */
export interface Options extends FunctionOptions {}

const NO_VARIABLES: Env = {}

const evaluate = (self: Expr, env: Env = NO_VARIABLES, options?: Options): Result.Result<number, EvaluationError> =>
  toDouble(self, expectBindings(env), functionsOf(options))

/**
 * Computes the value in doubles. The result is always finite. `if`, `and` and `or` ignore a failure in an operand that
 * they do not need.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Evaluate, Infix } from "effect-expr"
 *
 * const share = Infix.parseUnsafe("100 + total / people")
 * Evaluate.toNumber(share, { total: 90, people: 3 }) // => Result.succeed(130)
 * Result.mapError(Evaluate.toNumber(share, { total: 90, people: 0 }), (error) => error.path) // => Result.fail([1])
 * ```
 *
 * @remarks
 * An intermediate value may overflow, and then counts as infinite. So `1/(1+exp(1000))` is 0, and so is `170!/171!`.
 * Subtracting or comparing two values that overflowed is an `Overflow`.
 *
 * A value for `pi` or `e` is an `InvalidBinding` if the formula uses that constant. `PI` is parsed as `pi` too, and an
 * expression does not keep the spelling, so a value for `PI` is ignored like any other extra key. To make one of these
 * names a variable, list it in the parser's option `variables`.
 */
export const toNumber: {
  (self: Expr, env?: Env, options?: Options): Result.Result<number, EvaluationError>
  (env?: Env, options?: Options): (self: Expr) => Result.Result<number, EvaluationError>
  (self: Expr): Result.Result<number, EvaluationError>
} = /* @__PURE__ */ dual(startsWithExpr, evaluate)

/** Like `toNumber`, but throws the error. */
export const toNumberUnsafe: {
  (self: Expr, env?: Env, options?: Options): number
  (env?: Env, options?: Options): (self: Expr) => number
  (self: Expr): number
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, env?: Env, options?: Options) =>
  Result.getOrThrow(evaluate(self, env, options))
)

/** Finds the value of a variable. `undefined` and `Option.none()` say that it has none. */
export type Lookup<E, R> = (name: string) => Effect.Effect<number | undefined | Option.Option<number>, E, R>

/**
 * The value, with variables from an effect, such as a service or a database. Each is looked up once, in reading
 * order, and only if the result needs it. The errors and requirements of `lookup` pass through.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Evaluate, Infix } from "effect-expr"
 *
 * const prices = new Map([["tea", 3]])
 * const total = Evaluate.toEffect(Infix.parseUnsafe("2 tea"), (name) => Effect.sync(() => prices.get(name)))
 * Effect.runSync(total) // => 6
 * ```
 */
export const toEffect: {
  <E, R>(self: Expr, lookup: Lookup<E, R>, options?: Options): Effect.Effect<number, EvaluationError | E, R>
  <E, R>(lookup: Lookup<E, R>, options?: Options): (self: Expr) => Effect.Effect<number, EvaluationError | E, R>
} = /* @__PURE__ */ dual(startsWithExpr, <E, R>(self: Expr, lookup: Lookup<E, R>, options?: Options) => {
  if (typeof lookup !== "function") throw wrongArgument("a function for the lookup", lookup)
  const functions = functionsOf(options)
  return Effect.gen(function* () {
    const found = new Map<string, unknown>()
    const evaluation = new Evaluation(self, found, functions)
    for (const name of evaluation.runNeeded()) {
      if (found.has(name)) continue
      const value = yield* lookup(name)
      found.set(name, Option.isOption(value) ? Option.getOrUndefined(value) : value)
    }
    return yield* Effect.fromResult(resultOf(evaluation))
  })
})

/**
 * Returns a formula that is 1 exactly where an expression has a value, and 0 elsewhere. It ignores overflow.
 *
 * @example
 * ```ts
 * import { Evaluate, Infix } from "effect-expr"
 *
 * String(Evaluate.domain(Infix.parseUnsafe("sqrt(x) / (y - 1)"))) // => "x >= 0 and y - 1 != 0"
 * ```
 *
 * @remarks
 * The result shares nodes with the input, and its size is linear in that of the input. It has a value everywhere, with
 * one exception. If a function of yours has neither a `domain` nor a `body`, then the result fails where that function
 * fails, and so does `iferror`.
 */
export const domain: {
  (self: Expr, options?: Options): Expr
  (options?: Options): (self: Expr) => Expr
  (self: Expr): Expr
} = /* @__PURE__ */ dual(startsWithExpr, (self: Expr, options?: Options) => domainOf(self, functionsOf(options)))

/** An evaluator over numbers of the type `A`. */
export interface Evaluator<A> {
  (self: Expr, env?: Bindings<A>, options?: Options): Result.Result<A, ArithmeticError>
  (env?: Bindings<A>, options?: Options): (self: Expr) => Result.Result<A, ArithmeticError>
  (self: Expr): Result.Result<A, ArithmeticError>
}

/**
 * Returns an evaluator for a number type of your own. It skips unneeded operands and reports errors as `toNumber` does.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Evaluate, Infix } from "effect-expr"
 *
 * const modulo7 = Evaluate.over<number>({
 *   literal: ({ value }) => (Number.isSafeInteger(value) && value >= 0 ? value % 7 : undefined),
 *   add: (a, b) => (a + b) % 7,
 *   mul: (a, b) => (a * b) % 7
 * })
 * modulo7(Infix.parseUnsafe("5x + 9"), { x: 4 }) // => Result.succeed(1)
 * Result.mapError(modulo7(Infix.parseUnsafe("1 / 3")), (error) => error._tag) // => Result.fail("Unsupported")
 * ```
 *
 * @remarks
 * Supply the operators that your formulas need, `isZero` for conditions, and functions by name. Every standard function
 * is derived, by its real formula, from `exp`, `ln`, `sin`, `cos`, `atan`, `abs`, `max`, `floor`, `factorial`, `lt` and
 * `eq`. A function of your own is derived from its `body`. A missing operation is the error `Unsupported`. An operation
 * that returns `undefined` or throws is a `DomainError`.
 */
export const over = <A>(arithmetic: Arithmetic<A>): Evaluator<A> => {
  // By name, since the operations may be inherited.
  const {
    add,
    constant,
    div,
    functions = {},
    isZero,
    literal,
    mul,
    neg,
    pow,
    sub
  } = expectRecord(arithmetic, "the arithmetic")
  const copy = {
    add,
    constant,
    div,
    functions: { ...expectRecord(functions, "functions") },
    isZero,
    literal,
    mul,
    neg,
    pow,
    sub
  }
  return dual(startsWithExpr, (self: Expr, env: Bindings<A> = {}, options?: Options) =>
    evaluateOver(copy as Arithmetic<A>, self, expectBindings(env), functionsOf(options))
  )
}
