/** Checks the arguments of a call against its row, and gives its value. */
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import { mul, num } from "../../expr/node.ts"
import { accepts, describeArity } from "../../functions/definition.ts"
import { ParseError, type Place, type Problem, type Span } from "../../parser/Parser.ts"
import type { Row } from "./functions.ts"
import { unsupported } from "./unsupported.ts"
import { type Argument, type Single, single, type Sort, sortOfAny, type Value } from "./values.ts"

/** A call as it is written. */
export interface WrittenCall {
  readonly name: string
  readonly row: Row
  readonly args: ReadonlyArray<Argument>
  readonly span: Span
}

/** A value where only one will do. */
export const alone = (value: Value, place: Place): Single | ParseError =>
  value._tag === "Single"
    ? value
    : place.error(
        value.span,
        unsupported("ranges in the place of one value", "Give the range to a function such as SUM.")
      )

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

const valueOf = ({ name, row }: WrittenCall, arg: Argument, position: number, place: Place): Value | ParseError => {
  if (arg._tag !== "Empty") return position >= (row.rangesFrom ?? Infinity) ? arg : alone(arg, place)
  if (row.takesEmpty === true) return single(num(0))
  return place.error(
    arg.span,
    unsupported(`empty arguments of ${clip(name)}`, "Write a value, or remove the separator.")
  )
}

const cellsOf = (value: Value): ReadonlyArray<Expr> => (value._tag === "Range" ? value.cells : [value.expr])

const shapeOf = (value: Value): string =>
  value._tag === "Range" ? `${value.cells.length / value.columns} by ${value.columns}` : "1 by 1"

const unfitFactors = (name: string, values: ReadonlyArray<Value>): Problem | undefined => {
  if (values.some((value) => value._tag === "Single" && (value.sort === "truth" || value.sort === "mixed"))) {
    return unsupported(`truth values in ${name}`, "Multiply the condition by 1.")
  }
  const [shape, other] = new Set(values.map(shapeOf))
  if (other === undefined) return undefined
  return { reason: { _tag: "Custom" }, description: `${name} needs ranges of one shape, not ${shape} and ${other}` }
}

const sortOf = ({ gives }: Row, values: ReadonlyArray<Value>): Sort =>
  typeof gives === "function"
    ? sortOfAny(values.flatMap((value, position) => (gives(position) && value._tag === "Single" ? [value.sort] : [])))
    : (gives ?? "number")

/** The value of a call. */
export const valueOfCall = (call: WrittenCall, place: Place): Single | ParseError => {
  const { args, name, row, span } = call
  const miscount = wrongCount(call)
  if (miscount !== undefined) return place.error(span, miscount)
  const values: Array<Value> = []
  for (const [position, arg] of args.entries()) {
    const value = valueOf(call, arg, position, place)
    if (value instanceof ParseError) return value
    values.push(value)
  }
  while (values.length < (row.paddedTo ?? 0)) values.push(single(num(0), "truth"))
  if (row.multiplies !== true) return single(row.meaning(values.flatMap(cellsOf)), sortOf(row, values))
  const unfit = unfitFactors(name, values)
  if (unfit !== undefined) return place.error(span, unfit)
  const products = values.map(cellsOf).reduce((left, right) => left.map((cell, i) => mul(cell, right[i])))
  return single(row.meaning(products))
}
