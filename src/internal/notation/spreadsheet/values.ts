/** What a part of a formula stands for while it is read. */
import type { Expr } from "../../expr/model.ts"
import type { Span } from "../../parser/excerpt.ts"

/**
 * A spreadsheet compares a truth value unlike a number, though both are numbers here. A `reference` may hold either,
 * and `mixed` is one or the other by some condition.
 */
export type Sort = "number" | "truth" | "reference" | "mixed"

/** One value. */
export interface Single {
  readonly _tag: "Single"
  readonly expr: Expr
  readonly sort: Sort
  /** Whether it is a reference to a blank cell. Its `expr` is then 0. */
  readonly isBlank?: boolean
}

/** Variables that stand for an aggregate over parts of a range, and how many cells those parts hold that are not blank. */
export interface Subtotals {
  readonly parts: ReadonlyArray<Expr>
  readonly count: number
}

/** A rectangle of more than one cell, row by row. */
export interface Range {
  readonly _tag: "Range"
  /** A blank cell is `undefined`. */
  readonly cells: ReadonlyArray<Expr | undefined>
  /** If these are there, they stand in for all cells. */
  readonly subtotals?: Subtotals
  readonly columns: number
  readonly sort: Sort
  readonly span: Span
}

/** What an operand stands for. */
export type Value = Single | Range

/** What stands between two separators. */
export type Argument = Value | { readonly _tag: "Empty"; readonly span: Span }

/** One value of a sort. */
export const single = (expr: Expr, sort: Sort = "number"): Single => ({ _tag: "Single", expr, sort })

/** The sort of a value that is one of several. */
export const sortOfAny = (sorts: ReadonlyArray<Sort>): Sort =>
  sorts.reduce((a, b) => {
    if (a === b) return a
    return [a, b].every((sort) => sort === "number" || sort === "reference") ? "number" : "mixed"
  })

/** Whether comparing two values as numbers gives what a spreadsheet gives. A reference equated to a truth value holds one. */
export const areComparable = (a: Sort, b: Sort, isEquation: boolean): boolean =>
  sortOfAny([a, b]) !== "mixed" || (isEquation && [a, b].includes("truth") && [a, b].includes("reference"))
