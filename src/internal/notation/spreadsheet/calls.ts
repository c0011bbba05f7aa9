/** Checks the arguments of a call against the function's definition, and builds its value. */
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { mul, num } from "../../expr/node.ts"
import { accepts, countsOf, describeArity } from "../../functions/definition.ts"
import { ParseError, type Place, type Problem, type Span } from "../../parser/index.ts"
import { type SpreadsheetFunction, spreadsheetFunctions } from "./functions.ts"
import { type Meaning, noValue } from "./meanings.ts"
import { cellwise, misplacedRange, contextOf, shapeOf } from "./ranges.ts"
import { unsupported } from "./unsupported.ts"
import { type Argument, type Scalar, scalar, type ValueType, commonType, type Value } from "./values.ts"

/** A call as it is written. */
export interface WrittenCall {
  readonly name: string
  readonly definition: SpreadsheetFunction
  readonly args: ReadonlyArray<Argument>
  readonly span: Span
}

const wrongCount = ({ args: { length }, name, definition }: WrittenCall): Problem | undefined => {
  const reason = { _tag: "WrongArity", name, expected: definition.arity, actual: length } as const
  if (!accepts(definition.arity, length))
    return { reason, description: describeArity(clip(name), definition.arity, length) }
  if (definition.inPairs !== true || length % 2 === 0) return undefined
  return {
    reason,
    description: `${name} takes a value after each condition`,
    suggestion: "The last condition may be TRUE."
  }
}

/** Whether a function is applied to each cell of a range. Spreadsheets differ on those that choose an argument. */
const isCellwise = ({ returns, rangesFrom }: SpreadsheetFunction): boolean =>
  rangesFrom === undefined && typeof returns !== "function"

const valueOf = (
  { name, definition }: WrittenCall,
  arg: Argument,
  position: number,
  place: Place
): Value | ParseError => {
  if (arg._tag === "Range" && position < (definition.rangesFrom ?? Infinity) && !isCellwise(definition))
    return misplacedRange(arg, place)
  if (arg._tag !== "Empty") return arg
  if (definition.allowsEmptyArguments === true) return scalar(num(0))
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
const aggregated = (definition: SpreadsheetFunction, meaning: Meaning, values: ReadonlyArray<Value>): Expr => {
  const { arity, inParts, whenBlank, rangesFrom = Infinity } = definition
  const cells = values.flatMap((value, position) => (position < rangesFrom ? allCellsOf(value) : filledCellsOf(value)))
  const subtotals = values.flatMap((value) => (value._tag === "Range" ? (value.subtotals ?? []) : []))
  const count = subtotals.reduce((all, each) => all + each.count, cells.length)
  if (count < countsOf(arity).min) return whenBlank?.(cells) ?? noValue()
  if (inParts === undefined || count === cells.length) return meaning(cells)
  const own = cells.length === 0 ? undefined : spreadsheetFunctions().get(inParts.subtotal)?.meaning(cells)
  return inParts.combine([...(own ? [own] : []), ...subtotals.flatMap(({ parts }) => parts)], count)
}

/**
 * Rejects truth values in a numeric range, which a spreadsheet skips or counts as 0, and products of unequal shapes.
 */
const rangeProblem = ({ name, definition }: WrittenCall, values: ReadonlyArray<Value>): Problem | undefined => {
  const checked = definition.multipliesRanges === true ? values : values.filter((value) => value._tag === "Range")
  if (definition.returns !== "truth" && checked.some(({ type }) => type === "truth" || type === "mixed")) {
    return unsupported(`truth values in ${clip(name)}`, "Multiply the condition by 1.")
  }
  const [shape, other] = new Set(definition.multipliesRanges === true ? values.map(shapeOf) : [])
  if (other === undefined) return undefined
  return { reason: { _tag: "Custom" }, description: `${name} needs ranges of one shape, not ${shape} and ${other}` }
}

const resultTypeOf = ({ returns }: SpreadsheetFunction, values: ReadonlyArray<Value>): ValueType =>
  typeof returns === "function"
    ? commonType(
        values.flatMap((value, position) => (returns(position) && value._tag === "Scalar" ? [value.type] : []))
      )
    : (returns ?? "number")

/** The value of a call. */
export const valueOfCall = (call: WrittenCall, place: Place): Value | ParseError => {
  const { args, definition, span } = call
  const miscount = wrongCount(call)
  if (miscount !== undefined) return place.error(span, miscount)
  const values: Array<Value> = []
  for (const [position, arg] of args.entries()) {
    const value = valueOf(call, arg, position, place)
    if (value instanceof ParseError) return value
    values.push(value)
  }
  while (values.length < (definition.paddedTo ?? 0)) values.push(scalar(num(0), "truth"))
  const context = contextOf(place)
  const meaning = (context.errorHandlerDepth > 0 ? definition.meaningInErrorHandler : undefined) ?? definition.meaning
  const applied = (expr: Expr): Scalar => {
    context.note(expr, span)
    return scalar(expr, resultTypeOf(definition, values))
  }
  if (isCellwise(definition))
    return cellwise(values, span, place, (cells) => applied(meaning(cells.map(({ expr }) => expr))))
  const unfit = rangeProblem(call, values)
  if (unfit !== undefined) return place.error(span, unfit)
  if (definition.multipliesRanges !== true) return applied(aggregated(definition, meaning, values))
  const products = values.map(allCellsOf).reduce((left, right) => left.map((cell, i) => mul(cell, right[i])))
  return applied(meaning(products))
}
