/** The variables of a formula's expression, each of which is computed from the input record. */
import { fractionOf } from "../../exact/value.ts"
import { formatDecimal } from "../../number/decimal.ts"
import type { Num } from "../../expr/model.ts"
import * as Q from "../../number/fraction.ts"
import { type Field, valueOf, valuesOf } from "./field.ts"

/** The functions that take a list. */
export const AGGREGATES = ["sum", "average", "min", "max", "count"] as const

export type Aggregate = (typeof AGGREGATES)[number]

/** One side of a comparison of texts: a field, a text, or a field and the text to take if it is missing. */
export interface TextOperand {
  readonly field?: Field | undefined
  readonly text?: string | undefined
}

/** What a variable stands for. */
export type Input =
  | { readonly _tag: "Field"; readonly field: Pick<Field, "name" | "steps"> }
  | { readonly _tag: "Aggregate"; readonly how: Aggregate; readonly field: Field; readonly fallback: Num | undefined }
  | { readonly _tag: "Comparison"; readonly left: TextOperand; readonly right: TextOperand; readonly isEqual: boolean }
  /** Whether another has a value, for `??`. */
  | { readonly _tag: "Presence"; readonly of: Input }

/** A text as it is written in a formula. */
export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`

const nameOfOperand = ({ field, text }: TextOperand): string => {
  if (text === undefined || field === undefined) return field?.name ?? quoted(text ?? "")
  return `(${field.name} ?? ${quoted(text)})`
}

/** The name of the variable, such as `tier == "gold"`. */
export const nameOf = (input: Input): string => {
  switch (input._tag) {
    case "Field":
      return input.field.name
    case "Aggregate":
      return `${input.how}(${input.field.name}${input.fallback ? ` ?? ${formatDecimal(input.fallback.exact)}` : ""})`
    case "Comparison":
      return `${nameOfOperand(input.left)} ${input.isEqual ? "==" : "!="} ${nameOfOperand(input.right)}`
    case "Presence":
      return `has(${nameOf(input.of)})`
  }
}

/** A field that is missing, or a list that is empty where that leaves no value. */
export class Absent {
  readonly field: string
  readonly isEmptyList: boolean

  constructor(field: string, isEmptyList = false) {
    this.field = field
    this.isEmptyList = isEmptyList
  }
}

const aggregate = (
  { fallback, field, how }: Extract<Input, { _tag: "Aggregate" }>,
  record: unknown,
  maxDigits: number
): unknown => {
  const values = valuesOf(field, record)?.map((value) => value ?? fallback?.exact)
  if (values === undefined) return new Absent(field.name)
  if (how === "count") return values.filter((value) => value !== undefined).length
  if (values.includes(undefined)) return new Absent(field.name)
  const numbers = values.map((value) => fractionOf(value, maxDigits))
  // The evaluator refuses that item as it does any other value that is no number.
  if (!numbers.every((number) => number !== undefined)) return values[numbers.indexOf(undefined)]
  if (how === "sum") return numbers.reduce(Q.add, Q.ZERO)
  if (numbers.length === 0) return new Absent(field.name, true)
  if (how === "average") return Q.div(numbers.reduce(Q.add), Q.int(BigInt(numbers.length)))
  return numbers.reduce((best, next) => (Q.compare(next, best) === (how === "max" ? 1 : -1) ? next : best))
}

const textOf = ({ field, text }: TextOperand, record: unknown): unknown =>
  (field && valueOf(field, record)) ?? text ?? new Absent(field?.name ?? "")

/** The value of a variable for a record, or an `Absent`. */
export const read = (input: Input, record: unknown, maxDigits: number): unknown => {
  switch (input._tag) {
    case "Field":
      return valueOf(input.field, record) ?? new Absent(input.field.name)
    case "Aggregate":
      return aggregate(input, record, maxDigits)
    case "Comparison": {
      const texts = [textOf(input.left, record), textOf(input.right, record)]
      const wrong = texts.find((text) => typeof text !== "string")
      if (wrong !== undefined) return wrong instanceof Absent ? wrong : null
      return (texts[0] === texts[1]) === input.isEqual
    }
    case "Presence":
      return !(read(input.of, record, maxDigits) instanceof Absent)
  }
}
