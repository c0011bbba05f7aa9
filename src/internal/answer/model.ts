/** The kinds of answer, and the grades. */
import type { Expr } from "../expr/model.ts"
import type { ParseError } from "../parser/error.ts"

/** A number or a formula. In `x = 5` and `f(x) = 2x`, the left side is its `name`. */
export interface Value {
  readonly _tag: "Value"
  readonly expr: Expr
  readonly name?: string | undefined
}

/** A value with the imaginary unit. Its `expr` is as it was written, with the variable `i`. */
export interface Complex {
  readonly _tag: "Complex"
  readonly expr: Expr
  readonly real: Expr
  readonly imaginary: Expr
  readonly name?: string | undefined
}

/** A value with a unit, such as `°`, `%`, `$` or `cm^2`. */
export interface Quantity {
  readonly _tag: "Quantity"
  readonly expr: Expr
  readonly unit: string
  readonly name?: string | undefined
}

/** Solutions in any order. */
export interface List<A = Answer> {
  readonly _tag: "List"
  readonly items: ReadonlyArray<A>
}

/** A point or a vector; or a matrix, whose items are its rows. */
export interface Tuple<A = Answer> {
  readonly _tag: "Tuple"
  readonly items: ReadonlyArray<A>
  /** The name of the whole, as in `P = (1, 2)`. */
  readonly name?: string | undefined
  /** The name of each item, as in `x = 1, y = 2`. */
  readonly names?: ReadonlyArray<string> | undefined
  /** Whether it is two values in round brackets, which may also be an open interval. */
  readonly mayBeInterval?: boolean | undefined
}

/** A set of numbers: an interval, a union or an inequality. Where no letter was written, the condition is on the variable `·`. */
export interface Region {
  readonly _tag: "Region"
  readonly condition: Expr
}

/** An equation that does not just name a value, such as `3x + 2y = 6`. */
export interface Equation {
  readonly _tag: "Equation"
  readonly left: Expr
  readonly right: Expr
}

/** A word, a choice, a ratio or an infinity, in small letters. */
export interface Word {
  readonly _tag: "Word"
  readonly text: string
  readonly name?: string | undefined
}

/** An integer in another base, such as `52_8`. Its `digits` are in small letters, without leading zeros. */
export interface Numeral {
  readonly _tag: "Numeral"
  readonly digits: string
  readonly base: number
}

/** An answer with an `A` in the place of each item. */
export type Layer<A> = Value | Complex | Quantity | List<A> | Tuple<A> | Region | Equation | Word | Numeral

/** An answer, as it was read. */
export type Answer = Value | Complex | Quantity | List | Tuple | Region | Equation | Word | Numeral

/** The variable of a set of numbers that was written without one. No notation has it as a name. */
export const ELEMENT = "·"

/** The kind of mistake in a wrong response. */
export type WrongCode = "value" | "counterexample" | "missing" | "extra" | "endpoint" | "unit" | "form" | "kind"

/**
 * - `Right` is proved, or within the tolerance.
 * - `Wrong` has a `reason` for the student.
 * - `Unreadable` points at what could not be read.
 * - `Unknown` needs a teacher.
 */
export type Grade =
  | { readonly _tag: "Right" }
  | { readonly _tag: "Wrong"; readonly code: WrongCode; readonly reason: string }
  | { readonly _tag: "Unreadable"; readonly error: ParseError }
  | { readonly _tag: "Unknown" }

export const right = (): Grade => ({ _tag: "Right" })
export const unknown = (): Grade => ({ _tag: "Unknown" })
export const wrong = (code: WrongCode, reason: string): Grade => ({ _tag: "Wrong", code, reason })
