/** The intermediate values of the spreadsheet parser: scalars and ranges. */
import type { Expr } from "../../expr/model.ts"
import type { Span } from "../../parser/excerpt.ts"

/**
 * The spreadsheet type of a value. Truth values are numbers in an `Expr`, but a spreadsheet compares them differently.
 * A `reference` may hold either type, and the type of a `mixed` value depends on a condition.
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

/** Variables that each hold an aggregate of one part of a range, and the number of non-blank cells in those parts. */
export interface Subtotals {
  readonly parts: ReadonlyArray<Expr>
  readonly count: number
}

/** A rectangle of more than one cell, row by row. */
export interface Range {
  readonly _tag: "Range"
  /** A blank cell is `undefined`. */
  readonly cells: ReadonlyArray<Expr | undefined>
  /** If present, these replace `cells`. */
  readonly subtotals?: Subtotals
  readonly columns: number
  readonly type: ValueType
  readonly span: Span
}

/** What an operand stands for. */
export type Value = Scalar | Range

/** An argument of a call, which may be left empty. */
export type Argument = Value | { readonly _tag: "Empty"; readonly span: Span }

/** Makes a scalar. */
export const scalar = (expr: Expr, type: ValueType = "number"): Scalar => ({ _tag: "Scalar", expr, type })

/** The type of a value that may be any one of several. */
export const commonType = (types: ReadonlyArray<ValueType>): ValueType =>
  types.reduce((a, b) => {
    if (a === b) return a
    return [a, b].every((type) => type === "number" || type === "reference") ? "number" : "mixed"
  })

/**
 * Whether comparing two values as numbers agrees with a spreadsheet. A reference that is tested for equality with a
 * truth value is assumed to hold one.
 */
export const areComparable = (a: ValueType, b: ValueType, isEquation: boolean): boolean =>
  commonType([a, b]) !== "mixed" || (isEquation && [a, b].includes("truth") && [a, b].includes("reference"))
