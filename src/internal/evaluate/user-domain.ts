/** Adapts a user's `Arithmetic` to a number domain, for `Evaluate.over`. */
import type * as Result from "effect/Result"
import { abort, rethrowAbort } from "../core/abort.ts"
import type { Bindings } from "../core/bindings.ts"
import type { Const, Expr, Num } from "../expr/model.ts"
import { clip } from "../core/names.ts"
import { TaggedError } from "../core/tagged-error.ts"
import { brief } from "../expr/printer.ts"
import type { Table } from "../functions/table.ts"
import { unfold } from "../functions/unfold.ts"
import { isRebound } from "./constants.ts"
import type { EvaluationError } from "./doubles.ts"
import { callError, dividesByZero, DivisionByZero, DomainError, type ErrorFields, type ErrorSite } from "./errors.ts"
import { boundValue, Halt, interpretOrFail, invalidBinding } from "./failure.ts"
import { type NumberDomain, Semantics } from "./number-domain.ts"

/** How to compute with numbers of your own. An operation that gives `undefined`, or throws, has no value there. */
export interface Arithmetic<A> {
  /** A literal, which has its `exact` decimal and its nearest double `value`. */
  readonly literal: (num: Num) => A | undefined
  readonly constant?: (name: Const["name"]) => A | undefined
  readonly neg?: (a: A) => A | undefined
  readonly add?: (a: A, b: A) => A | undefined
  readonly sub?: (a: A, b: A) => A | undefined
  readonly mul?: (a: A, b: A) => A | undefined
  readonly div?: (a: A, b: A) => A | undefined
  readonly pow?: (a: A, b: A) => A | undefined
  /** It decides conditions, and finds a division by zero before `div` is asked. */
  readonly isZero?: (a: A) => boolean
  /**
   * Functions by name. All standard ones follow from `exp ln sin cos atan abs max floor factorial lt eq`, as they do
   * for real numbers. A function that you give is used instead of its body.
   */
  readonly functions?: Readonly<Record<string, (...args: Array<A>) => A | undefined>>
}

/** An expression needs an operation that the arithmetic lacks. */
export class Unsupported extends TaggedError("Unsupported")<ErrorFields & { readonly operation: string }> {
  constructor(site: ErrorSite, operation: string) {
    super({ ...site, operation, message: `${brief(site.expr)} needs ${clip(operation)}, which this arithmetic lacks` })
  }
}

/** Every way in which evaluation over an arithmetic can fail. */
export type ArithmeticError = Exclude<EvaluationError, { _tag: "Overflow" }> | Unsupported

const lacking = (operation: string): Halt<never, Unsupported> => new Halt((site) => new Unsupported(site, operation))

/** Calls one of the user's operations. It aborts with `Halt` if that gives no value. */
const attempt = <Args extends ReadonlyArray<unknown>, A>(
  name: string,
  operation: ((...args: Args) => A | undefined) | undefined,
  ...args: Args
): A => {
  if (operation === undefined) abort(lacking(name))
  let thrown: { readonly cause: unknown } | undefined
  try {
    const value = operation(...args)
    if (value !== undefined) return value
  } catch (cause) {
    rethrowAbort(cause)
    thrown = { cause }
  }
  return abort(new Halt((site) => new DomainError(site, [], thrown)))
}

/** The value of an expression over an arithmetic. It can abort with `Halt`. */
export const evaluateOver = <A>(
  arithmetic: Arithmetic<A>,
  expr: Expr,
  env: Bindings<A>,
  functions: Table
): Result.Result<A, ArithmeticError> => {
  const given = new Map(Object.entries(arithmetic.functions ?? {}))
  const isZero = (a: A): boolean => attempt("isZero", arithmetic.isZero, a)
  const domain: NumberDomain<A> = {
    literal: (node) => attempt("literal", arithmetic.literal, node),
    constant: (name) => {
      if (isRebound(expr, env, name)) abort(invalidBinding(env, name))
      return attempt("constant", arithmetic.constant, name)
    },
    variable: (name) => boundValue(env, name),
    neg: (a) => attempt("neg", arithmetic.neg, a),
    add: (a, b) => attempt("add", arithmetic.add, a, b),
    sub: (a, b) => attempt("sub", arithmetic.sub, a, b),
    mul: (a, b) => attempt("mul", arithmetic.mul, a, b),
    div: (a, b) => {
      // Inside the body of a standard function, as at a pole of `tan`, it is that function which has no value.
      if (arithmetic.isZero !== undefined && isZero(b)) abort(new Halt((site) => new DomainError(site, [])))
      return attempt("div", arithmetic.div, a, b)
    },
    pow: (a, b) => attempt("pow", arithmetic.pow, a, b),
    truth: (a) => !isZero(a),
    operations: {},
    byFacts: ({ name }, args) => (given.has(name) ? attempt(name, given.get(name), ...args) : undefined),
    otherwise: (name, definition) => {
      return abort(definition === undefined ? new Halt((site) => callError(site, functions)) : lacking(name))
    }
  }
  const unfolded = unfold(expr, functions, ({ name }) => given.has(name))
  const semantics = new Semantics(domain, unfolded.functions)
  return interpretOrFail<A, ArithmeticError>(unfolded, {
    truth: (condition) => semantics.truth(condition),
    value: (node, operands) => {
      const signAt = (position: number): number | undefined =>
        arithmetic.isZero && isZero(operands[position]) ? 0 : undefined
      if (dividesByZero(node, signAt)) abort(new Halt((site) => new DivisionByZero(site)))
      return semantics.value(node, operands)
    }
  })
}
