/** Checks the arguments of a call against its row, and gives its value. */
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { mul, num } from "../../expr/node.ts"
import { accepts, countsOf, describeArity } from "../../functions/definition.ts"
import { ParseError, type Place, type Problem, type Span } from "../../parser/index.ts"
import { type Row, spreadsheetFunctions } from "./functions.ts"
import { type Meaning, noValue } from "./meanings.ts"
import { cellwise, misplaced, readingAt, shapeOf } from "./ranges.ts"
import { unsupported } from "./unsupported.ts"
import { type Argument, type Single, single, type Sort, sortOfAny, type Value } from "./values.ts"

/** A call as it is written. */
export interface WrittenCall {
  readonly name: string
  readonly row: Row
  readonly args: ReadonlyArray<Argument>
  readonly span: Span
}

const wrongCount = ({ args: { length }, name, row }: WrittenCall): Problem | undefined => {
  const reason = { _tag: "WrongArity", name, expected: row.arity, actual: length } as const
  if (!accepts(row.arity, length)) return { reason, description: describeArity(clip(name), row.arity, length) }
  if (row.inPairs !== true || length % 2 === 0) return undefined
  return {
    reason,
    description: `${name} takes a value after each condition`,
    suggestion: "The last condition may be TRUE."
  }
}

/** Whether a function is applied to each cell of a range. Spreadsheets differ on those that choose an argument. */
const isCellwise = ({ gives, rangesFrom }: Row): boolean => rangesFrom === undefined && typeof gives !== "function"

const valueOf = ({ name, row }: WrittenCall, arg: Argument, position: number, place: Place): Value | ParseError => {
  if (arg._tag === "Range" && position < (row.rangesFrom ?? Infinity) && !isCellwise(row)) return misplaced(arg, place)
  if (arg._tag !== "Empty") return arg
  if (row.takesEmpty === true) return single(num(0))
  return place.error(
    arg.span,
    unsupported(`empty arguments of ${clip(name)}`, "Write a value, or remove the separator.")
  )
}

/** The cells of an argument, with 0 for those that are blank. */
const allCellsOf = (value: Value): ReadonlyArray<Expr> =>
  value._tag === "Range" ? value.cells.map((cell) => cell ?? num(0)) : [value.expr]

/** The cells of an argument that are not blank. */
const filledCellsOf = (value: Value): ReadonlyArray<Expr> =>
  value._tag === "Range" ? value.cells.filter((cell) => cell !== undefined) : value.isBlank === true ? [] : [value.expr]

/** The value of a function that takes ranges. From the first argument that may be a range on, it skips blank cells. */
const aggregated = (row: Row, meaning: Meaning, values: ReadonlyArray<Value>): Expr => {
  const { arity, inParts, ofBlanks, rangesFrom = Infinity } = row
  const cells = values.flatMap((value, position) => (position < rangesFrom ? allCellsOf(value) : filledCellsOf(value)))
  const subtotals = values.flatMap((value) => (value._tag === "Range" ? (value.subtotals ?? []) : []))
  const count = subtotals.reduce((all, each) => all + each.count, cells.length)
  if (count < countsOf(arity).min) return ofBlanks?.(cells) ?? noValue()
  if (inParts === undefined || count === cells.length) return meaning(cells)
  const own = cells.length === 0 ? undefined : spreadsheetFunctions().get(inParts.subtotal)?.meaning(cells)
  return inParts.combine([...(own ? [own] : []), ...subtotals.flatMap(({ parts }) => parts)], count)
}

/** A spreadsheet passes over the truth values of a range where it wants numbers, or takes them for 0. */
const unfitRanges = ({ name, row }: WrittenCall, values: ReadonlyArray<Value>): Problem | undefined => {
  const checked = row.multiplies === true ? values : values.filter((value) => value._tag === "Range")
  if (row.gives !== "truth" && checked.some(({ sort }) => sort === "truth" || sort === "mixed")) {
    return unsupported(`truth values in ${clip(name)}`, "Multiply the condition by 1.")
  }
  const [shape, other] = new Set(row.multiplies === true ? values.map(shapeOf) : [])
  if (other === undefined) return undefined
  return { reason: { _tag: "Custom" }, description: `${name} needs ranges of one shape, not ${shape} and ${other}` }
}

const sortOf = ({ gives }: Row, values: ReadonlyArray<Value>): Sort =>
  typeof gives === "function"
    ? sortOfAny(values.flatMap((value, position) => (gives(position) && value._tag === "Single" ? [value.sort] : [])))
    : (gives ?? "number")

/** The value of a call. */
export const valueOfCall = (call: WrittenCall, place: Place): Value | ParseError => {
  const { args, row, span } = call
  const miscount = wrongCount(call)
  if (miscount !== undefined) return place.error(span, miscount)
  const values: Array<Value> = []
  for (const [position, arg] of args.entries()) {
    const value = valueOf(call, arg, position, place)
    if (value instanceof ParseError) return value
    values.push(value)
  }
  while (values.length < (row.paddedTo ?? 0)) values.push(single(num(0), "truth"))
  const reading = readingAt(place)
  const meaning = (reading.catching > 0 ? row.whereCaught : undefined) ?? row.meaning
  const applied = (expr: Expr): Single => {
    reading.note(expr, span)
    return single(expr, sortOf(row, values))
  }
  if (isCellwise(row)) return cellwise(values, span, place, (cells) => applied(meaning(cells.map(({ expr }) => expr))))
  const unfit = unfitRanges(call, values)
  if (unfit !== undefined) return place.error(span, unfit)
  if (row.multiplies !== true) return applied(aggregated(row, meaning, values))
  const products = values.map(allCellsOf).reduce((left, right) => left.map((cell, i) => mul(cell, right[i])))
  return applied(meaning(products))
}
