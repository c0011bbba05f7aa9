/** Types and helpers for writing the definitions of the standard functions and of the packs. */
import type { Call, Expr } from "../expr/model.ts"
import { add, apply, div, one, type Operand, zero } from "../expr/node.ts"
import * as Q from "../number/rational/fraction.ts"
import { type Definition, frozenCopy, type InternalDefinition } from "./definition.ts"

/** A standard definition without its name, which is its key. Its `evaluate` follows the rules of `float/double.ts`. */
export type Entry = Omit<Definition, "name"> & { readonly evaluate: {}; readonly domain: {}; readonly partials: {} }

/** An entry that is defined in terms of other functions. Its body needs the same operands, and has the same domain. */
export type DerivedEntry = Entry & { readonly body: {} }

/** Related functions by name. Each number domain has to implement the primitive ones itself. */
export type Family<Primitive extends string, Derived extends string> = Readonly<
  Record<Primitive, Entry> & Record<Derived, DerivedEntry>
>

/** The facts that every function of one argument has. Without a `domain`, it has a value everywhere. */
export const unary = (
  evaluate: (x: number) => number,
  derivative: (x: Expr, value: Call) => Expr,
  domain: (x: Expr) => ReadonlyArray<Expr> = everywhere
): Entry => ({ arity: 1, evaluate, domain: ([x]) => domain(x), partials: ([x], value) => [derivative(x, value)] })

/** The facts of an integer-valued step function. */
export const stepwise = (arity: Definition["arity"], evaluate: (...args: Array<number>) => number): Entry => ({
  arity,
  evaluate,
  domain: everywhere,
  partials: (args) => args.map(() => zero),
  jumps: true,
  pieces: "constant",
  whole: "always"
})

/** The `exact` of a function that is rational at only one rational argument, as most transcendental ones are. */
export const onlyAt =
  (argument: 0 | 1, value: 0 | 1): NonNullable<Definition["exact"]> =>
  ([x]) =>
    (argument === 0 ? Q.isZero(x) : Q.isOne(x)) ? Q.int(BigInt(value)) : undefined

/** The body `f(1 / x)`. */
export const ofReciprocal =
  (name: string): NonNullable<Definition["body"]> =>
  ([x]) =>
    apply(name, div(one, x))

/** The body `1 / f(x)`. */
export const reciprocalOf =
  (name: string): NonNullable<Definition["body"]> =>
  ([x]) =>
    div(one, apply(name, x))

export const everywhere = (): ReadonlyArray<Expr> => []
export const positive = (x: Expr): ReadonlyArray<Expr> => [apply("gt", x, zero)]
export const nonZero = (x: Expr): ReadonlyArray<Expr> => [apply("ne", x, zero)]
export const isIntegerCondition = (x: Expr): Expr => apply("eq", x, apply("floor", x))

export const sqrt = (x: Operand): Expr => apply("sqrt", x)
export const exp = (x: Operand): Expr => apply("exp", x)
export const ln = (x: Operand): Expr => apply("ln", x)
export const abs = (x: Operand): Expr => apply("abs", x)
export const floor = (x: Operand): Expr => apply("floor", x)

/** A list of definitions from entries by name. They are built in a function, so that a bundler can drop the call. */
export const pack = (
  entries: () => Readonly<Record<string, Omit<InternalDefinition, "name">>>
): ReadonlyArray<Definition> =>
  Object.freeze(Object.entries(entries()).map(([name, entry]) => frozenCopy({ name, ...entry })))

/**
 * `value` where a condition holds, and a `DomainError` elsewhere. The value is evaluated first, so that the error can
 * report the arguments.
 */
export const provided = (condition: Expr, value: Expr): Expr => add(value, apply("if", condition, zero, sqrt(-1)))
