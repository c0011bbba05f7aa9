/**
 * Symbolic derivatives. Each is the true slope where the input is differentiable, shares the input's subtrees, and is
 * linear in the size of its DAG.
 *
 * @module
 */
import * as Data from "effect/Data"
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import type { FunctionOptions, Table } from "../core/definition.ts"
import { Interner } from "../core/interner.ts"
import { Budget, limited, type LimitExceeded, type LimitOptions, limitsOf } from "../core/limits.ts"
import type { Expr } from "../core/model.ts"
import { isDigit, startsWithExpr, startsWithTwoArrays } from "../core/node.ts"
import { functionsOf } from "../core/standard.ts"
import { schedule } from "../core/traversal.ts"
import { differentiate } from "./forward.ts"
import { type DerivativeError, isPiecewise } from "./partials.ts"
import { adjoints } from "./reverse.ts"

export { UnknownFunction, WrongArity } from "../core/errors.ts"
export { LimitExceeded } from "../core/limits.ts"
export { type DerivativeError, NotDifferentiable } from "./partials.ts"

/** How to differentiate. */
export interface Options extends FunctionOptions {}

/** How to differentiate several times. Each time can make the DAG a few times larger, so `limits.work` applies. */
export interface OrderOptions extends Options, LimitOptions {
  /** How many times: a whole number from 0 up. The default is 1. */
  readonly order?: number | undefined
}

/** The option `order` is not a whole number from 0 up. */
export class InvalidOrder extends Data.TaggedError("InvalidOrder")<{
  readonly order: number
  readonly message: string
}> {}

/** The ways in which a derivative of any order can fail. */
export type OrderError = DerivativeError | InvalidOrder | LimitExceeded

/** The work that one node counts for, to differentiate and to share. */
const WORK_PER_NODE = 20

const repeated = (self: Expr, name: string, options?: OrderOptions): Result.Result<Expr, OrderError> => {
  const order = options?.order ?? 1
  const functions = functionsOf(options)
  if (order === 1) return differentiate(self, name, functions)
  if (!Number.isInteger(order) || order < 0) {
    return Result.fail(new InvalidOrder({ order, message: `The order must be a whole number from 0 up, not ${order}` }))
  }
  return limited<Expr, DerivativeError>(() => {
    const budget = new Budget(limitsOf(options))
    let current = self
    for (let done = 0; done < order && !isDigit(current, 0); done++) {
      budget.spend(WORK_PER_NODE * (10 + schedule(current).nodes.length))
      const next = differentiate(current, name, functions)
      if (Result.isFailure(next)) return next
      // Without sharing, each round would differentiate the copies that the last one made.
      current = new Interner().share(next.success)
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
} = dual(startsWithExpr, repeated)

/** Derivatives by several names, of one expression or of several. */
export interface ByNames<Self, A> {
  (self: Self, names: ReadonlyArray<string>, options?: Options): Result.Result<A, DerivativeError>
  (names: ReadonlyArray<string>, options?: Options): (self: Self) => Result.Result<A, DerivativeError>
}

/** From this many visits of a node on, a pass for each name is too slow. */
const MOST_VISITS = 200_000

/** A pass for each name gives the tidiest results. One reverse sweep serves many names, where nothing is piecewise. */
const byEach = (
  expr: Expr,
  names: ReadonlyArray<string>,
  functions: Table
): Result.Result<Array<Expr>, DerivativeError> => {
  const { nodes } = schedule(expr)
  const isLong = names.length > 8 && names.length * nodes.length > MOST_VISITS
  return isLong && !nodes.some((node) => node._tag === "Call" && isPiecewise(node))
    ? adjoints(expr, names, functions)
    : Result.all(names.map((name) => differentiate(expr, name, functions)))
}

/** A row for each expression, in one DAG, with an entry for each of its `columns`. */
const matrix = (
  exprs: ReadonlyArray<Expr>,
  names: ReadonlyArray<string>,
  options: Options | undefined,
  columns: (row: number) => ReadonlyArray<string> = () => names
): Result.Result<Array<Array<Expr>>, DerivativeError> => {
  const interner = new Interner()
  return Result.all(
    interner
      .shareAll(exprs)
      .map((expr, row) =>
        Result.map(byEach(expr, columns(row), functionsOf(options)), (entries) => interner.shareAll(entries))
      )
  )
}

/** The derivative by each name, in the order of `names`. Equal subtrees are one object throughout. */
export const gradient: ByNames<Expr, Array<Expr>> = dual(
  startsWithExpr,
  (self: Expr, names: ReadonlyArray<string>, options?: Options) =>
    Result.map(matrix([self], names, options), ([row]) => row)
)

/** The gradient of each expression, as the rows of a matrix that is one DAG. */
export const jacobian: ByNames<ReadonlyArray<Expr>, Array<Array<Expr>>> = dual(
  startsWithTwoArrays,
  (self: ReadonlyArray<Expr>, names: ReadonlyArray<string>, options?: Options) => matrix(self, names, options)
)

/** The second derivatives, as one DAG. The matrix is symmetric: `[i][j]` and `[j][i]` are the same object. */
export const hessian: ByNames<Expr, Array<Array<Expr>>> = dual(
  startsWithExpr,
  (self: Expr, names: ReadonlyArray<string>, options?: Options) =>
    gradient(self, names, options).pipe(
      Result.flatMap((first) => matrix(first, names, options, (row) => names.slice(0, row + 1))),
      Result.map((lower) => names.map((_, i) => names.map((__, j) => lower[Math.max(i, j)][Math.min(i, j)])))
    )
)
