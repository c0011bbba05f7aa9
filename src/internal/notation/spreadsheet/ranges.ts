/** Computing with ranges, cell by cell, as the arguments of `SUMPRODUCT` do. */
import type { Expr } from "../../expr/model.ts"
import { num } from "../../expr/node.ts"
import { ParseError, type Place, type Span } from "../../parser/index.ts"
import type { SpreadsheetContext } from "./context.ts"
import { unsupported } from "./unsupported.ts"
import { type Range, type Scalar, scalar, type Value } from "./values.ts"

/** The context of the parse that a callback runs in. */
export const contextOf = (place: Place): SpreadsheetContext => place.context as SpreadsheetContext

/** The error of a range where only one value will do. */
export const misplacedRange = ({ span }: Range, place: Place): ParseError =>
  place.error(
    span,
    unsupported(
      "ranges in the place of one value",
      "Give the range to a function such as SUM. Inside SUMPRODUCT, operators take ranges too."
    )
  )

const rowsOf = ({ cells, columns }: Range): number => cells.length / columns

/** The dimensions of a value for a message, such as `3 by 1`. */
export const shapeOf = (value: Value): string =>
  value._tag === "Range" ? `${rowsOf(value)} by ${value.columns}` : "1 by 1"

/**
 * The cell at a position, with broadcasting: a scalar, a single row or a single column repeats to fill the rectangle.
 */
const cellAt = (value: Value, row: number, column: number): Scalar =>
  value._tag === "Scalar"
    ? value
    : scalar(value.cells[(row % rowsOf(value)) * value.columns + (column % value.columns)] ?? num(0), value.type)

/** Applies an operation on scalars to each cell of the ranges among its operands. */
export const cellwise = (
  operands: ReadonlyArray<Value>,
  span: Span,
  place: Place,
  operate: (operands: ReadonlyArray<Scalar>) => Scalar | ParseError
): Value | ParseError => {
  if (operands.every((value) => value._tag === "Scalar")) return operate(operands)
  const context = contextOf(place)
  const ranges = operands.filter((value) => value._tag === "Range")
  if (context.arrayContextDepth === 0) return misplacedRange(ranges[0], place)
  const rows = ranges.reduce((most, range) => Math.max(most, rowsOf(range)), 1)
  const columns = ranges.reduce((most, range) => Math.max(most, range.columns), 1)
  const unfit = ranges.find((range) => ![1, rows].includes(rowsOf(range)) || ![1, columns].includes(range.columns))
  if (unfit !== undefined) {
    const description = `A range of ${shapeOf(unfit)} does not fit one of ${rows} by ${columns}`
    return place.error(span, { reason: { _tag: "Custom" }, description })
  }
  const excess = context.countCells(rows * columns * Math.max(1, operands.length - 1))
  if (excess !== undefined) return place.error(span, excess)
  const cells: Array<Expr> = []
  for (let i = 0; ; i++) {
    const cell = operate(operands.map((value) => cellAt(value, Math.floor(i / columns), i % columns)))
    if (cell instanceof ParseError) return cell
    if (cells.push(cell.expr) === rows * columns)
      return { _tag: "Range", cells, columns, type: cell.type, span: { start: span.start, end: span.end } }
  }
}
