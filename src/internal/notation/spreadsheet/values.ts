/** What a part of a formula stands for while it is read. */
import type { Expr } from "../../expr/model.ts"
import type { Span } from "../../parser/excerpt.ts"

/**
 * A spreadsheet compares a truth value unlike a number, though both are numbers here. A `reference` may hold either,
 * and `mixed` is one or the other by some condition.
 */
export type ValueType = "number" | "truth" | "reference" | "mixed"

/** One value. */
export interface Scalar {
  readonly _tag: "Scalar"
  readonly expr: Expr
  readonly type: ValueType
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
  readonly type: ValueType
  readonly span: Span
}

/** What an operand stands for. */
export type Value = Scalar | Range

/** What stands between two separators. */
export type Argument = Value | { readonly _tag: "Empty"; readonly span: Span }

/** One value of a sort. */
export const scalar = (expr: Expr, type: ValueType = "number"): Scalar => ({ _tag: "Scalar", expr, type })

/** The sort of a value that is one of several. */
export const commonType = (types: ReadonlyArray<ValueType>): ValueType =>
  types.reduce((a, b) => {
    if (a === b) return a
    return [a, b].every((type) => type === "number" || type === "reference") ? "number" : "mixed"
  })

/** Whether comparing two values as numbers gives what a spreadsheet gives. A reference equated to a truth value holds one. */
export const areComparable = (a: ValueType, b: ValueType, isEquation: boolean): boolean =>
  commonType([a, b]) !== "mixed" || (isEquation && [a, b].includes("truth") && [a, b].includes("reference"))
