/**
 * Derivatives, series, limits and integrals. A derivative is the true slope where the input is differentiable, shares the
 * input's subtrees, and is linear in the size of its DAG.
 *
 * That is automatic differentiation that writes formulas: forward mode for a few names and reverse mode for many, both
 * by the chain rule over the `partials` of each row. A user's function without them is replaced by its `body`.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { Budget, limited, type LimitExceeded, type LimitOptions, limitsOf } from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import { isDigit, startsWithExprAndName, startsWithExprAndNames, startsWithTwoArrays } from "./internal/expr/node.ts"
import { share } from "./internal/expr/sharing.ts"
import { schedule } from "./internal/expr/traversal.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import { completed, type FunctionOptions } from "./internal/functions/table.ts"
import { passWork } from "./internal/derivative/partials.ts"
import { differentiate } from "./internal/derivative/forward.ts"
import { derivativeMatrix } from "./internal/derivative/jacobian.ts"
import { type DerivativeError, type InvalidOrder, invalidOrder } from "./internal/derivative/errors.ts"

export { DivisionByZero, DomainError, InvalidBinding } from "./internal/evaluate/errors.ts"
export { Overflow, UnboundVariable } from "./internal/evaluate/errors.ts"
export type { UnsolvedReason } from "./internal/core/abort.ts"
export { Unsolved } from "./internal/algebra/unsolved.ts"
export { UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { InvalidOption } from "./internal/exact/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export { Divergent } from "./internal/integrate/numeric/errors.ts"
export type { Integral } from "./internal/integrate/numeric/definite.ts"
export { integral, type IntegralError, type IntegralOptions } from "./internal/integrate/numeric/integral.ts"
export { type DerivativeError, InvalidOrder, NotDifferentiable } from "./internal/derivative/errors.ts"
export { antiderivative } from "./internal/integrate/symbolic/antiderivative.ts"
export type { AntiderivativeError, AntiderivativeOptions } from "./internal/integrate/symbolic/find.ts"
export { limit, slopeAt, type ToPoint } from "./internal/asymptotics/limit/limit.ts"
export type { Limit } from "./internal/asymptotics/limit/outcome.ts"
export type { ApproachOptions, LimitError } from "./internal/asymptotics/limit/problem.ts"
export { NoSeries, series, type SeriesError, type SeriesOptions } from "./internal/asymptotics/series.ts"

/** How to differentiate. */
export interface Options extends FunctionOptions {}

/** How to differentiate within `limits.work`. A limit that `limits` leaves out has its default. */
export interface LimitedOptions extends Options, LimitOptions {}

/** Options under which no limit applies, so that `LimitExceeded` cannot occur. */
type Unlimited = Options & { readonly limits?: undefined }

/** How to differentiate several times. Each time can make the DAG a few times larger, so `limits.work` applies. */
export interface OrderOptions extends Options, LimitOptions {
  /** How many times: a whole number from 0 up. The default is 1. */
  readonly order?: number | undefined
}

/** The ways in which a derivative of any order can fail. */
export type OrderError = DerivativeError | InvalidOrder | LimitExceeded

/** Runs work under the limits of some options, or without any if they give none. */
const within = <A>(
  options: LimitOptions | undefined,
  work: (budget: Budget | undefined) => Result.Result<A, DerivativeError>
): Result.Result<A, DerivativeError | LimitExceeded> =>
  options?.limits === undefined ? work(undefined) : limited(() => work(new Budget(limitsOf(options))))

const repeated = (self: Expr, name: string, options?: OrderOptions): Result.Result<Expr, OrderError> => {
  const order = options?.order ?? 1
  const functions = functionsOf(options)
  if (order === 1) return differentiate(self, name, functions)
  if (!Number.isInteger(order) || order < 0) return Result.fail(invalidOrder(order))
  return limited<Expr, DerivativeError>(() => {
    const budget = new Budget(limitsOf(options))
    let current = self
    for (let done = 0; done < order && !isDigit(current, 0); done++) {
      budget.spend(passWork(schedule(current)))
      // A derivative may call a function that the language omits, as that of `sin` does without `cos`.
      const next = differentiate(current, name, done === 0 ? functions : completed(functions))
      if (Result.isFailure(next)) return next
      // Without sharing, each round would differentiate the copies that the last one made.
      current = share(next.success)
    }
    return Result.succeed(current)
  })
}

/**
 * The derivative by one variable, with no `0 *`, `1 *` or `^ 1` of its own making.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const f = Infix.parseUnsafe("x^3 + sin(2x)")
 * Result.map(Calculus.derivative(f, "x"), String) // => Result.succeed("3 * x ^ 2 + 2 * cos(2 * x)")
 * Result.map(Calculus.derivative(f, "x", { order: 2 }), String) // => Result.succeed("6 * x - 4 * sin(2 * x)")
 * ```
 */
export const derivative: {
  (self: Expr, name: string, options?: Options & { readonly order?: 1 }): Result.Result<Expr, DerivativeError>
  (self: Expr, name: string, options?: OrderOptions): Result.Result<Expr, OrderError>
  (name: string, options?: Options & { readonly order?: 1 }): (self: Expr) => Result.Result<Expr, DerivativeError>
  (name: string, options?: OrderOptions): (self: Expr) => Result.Result<Expr, OrderError>
} = /* @__PURE__ */ dual(startsWithExprAndName, repeated)

/**
 * Derivatives by several names, of one expression or of several. Given `limits`, its `work` bounds the time and the
 * memory, the entries of the result included. Without that option there is no bound.
 */
export interface ByNames<Self, A> {
  (self: Self, names: ReadonlyArray<string>, options?: Unlimited): Result.Result<A, DerivativeError>
  (
    self: Self,
    names: ReadonlyArray<string>,
    options?: LimitedOptions
  ): Result.Result<A, DerivativeError | LimitExceeded>
  (names: ReadonlyArray<string>, options?: Unlimited): (self: Self) => Result.Result<A, DerivativeError>
  (
    names: ReadonlyArray<string>,
    options?: LimitedOptions
  ): (self: Self) => Result.Result<A, DerivativeError | LimitExceeded>
}

const matrix = (exprs: ReadonlyArray<Expr>, names: ReadonlyArray<string>, options: LimitedOptions | undefined) =>
  within(options, (budget) => derivativeMatrix(exprs, names, functionsOf(options), budget))

/**
 * The derivative by each name, in the order of `names`. Equal subtrees are one object throughout. For many names, it
 * is linear in the size of the DAG all the same.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Expr, Infix } from "effect-expr"
 *
 * const slopes = Calculus.gradient(Infix.parseUnsafe("x * abs(y)"), ["x", "y"], { limits: Expr.strictLimits })
 * Result.map(slopes, (all) => all.map(String)) // => Result.succeed(["abs(y)", "x * sign(y)"])
 * ```
 */
export const gradient: ByNames<Expr, Array<Expr>> = /* @__PURE__ */ dual(
  startsWithExprAndNames,
  (self: Expr, names: ReadonlyArray<string>, options?: LimitedOptions) =>
    Result.map(matrix([self], names, options), ([row]) => row)
)

/**
 * The gradient of each expression, as the rows of a matrix that is one DAG.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const rows = Calculus.jacobian([Infix.parseUnsafe("x y"), Infix.parseUnsafe("x + y")], ["x", "y"])
 * Result.getOrThrow(rows).map((row) => row.map(String)) // => [["y", "x"], ["1", "1"]]
 * ```
 */
export const jacobian: ByNames<ReadonlyArray<Expr>, Array<Array<Expr>>> = /* @__PURE__ */ dual(
  startsWithTwoArrays,
  matrix
)

/**
 * The second derivatives, as one DAG. The matrix is symmetric: `[i][j]` and `[j][i]` are the same object.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const rows = Calculus.hessian(Infix.parseUnsafe("x y"), ["x", "y"])
 * Result.getOrThrow(rows).map((row) => row.map(String)) // => [["0", "1"], ["1", "0"]]
 * ```
 */
export const hessian: ByNames<Expr, Array<Array<Expr>>> = /* @__PURE__ */ dual(
  startsWithExprAndNames,
  (self: Expr, names: ReadonlyArray<string>, options?: LimitedOptions) =>
    within(options, (budget) =>
      Result.flatMap(derivativeMatrix([self], names, functionsOf(options), budget), ([first]) =>
        derivativeMatrix(first, names, completed(functionsOf(options)), budget, "symmetric")
      )
    )
)
