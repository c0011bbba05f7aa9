/** The variables of a formula's expression, each of which is computed from the input record. */
import { formatDecimal } from "../../number/rational/decimal.ts"
import type { Num } from "../../expr/model.ts"
import type { Aggregate, Lists } from "./aggregate.ts"
import { Absent, type Field, valueOf } from "./field.ts"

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

const textOf = ({ field, text }: TextOperand, record: unknown): unknown =>
  (field && valueOf(field, record)) ?? text ?? new Absent(field?.name ?? "")

/** The value of a variable for a record, or an `Absent`. */
export const read = (input: Input, record: unknown, lists: Lists): unknown => {
  switch (input._tag) {
    case "Field":
      return valueOf(input.field, record) ?? new Absent(input.field.name)
    case "Aggregate":
      return lists.aggregate(input.how, input.field, input.fallback?.exact)
    case "Comparison": {
      const texts = [textOf(input.left, record), textOf(input.right, record)]
      const wrong = texts.find((text) => typeof text !== "string")
      if (wrong !== undefined) return wrong instanceof Absent ? wrong : null
      return (texts[0] === texts[1]) === input.isEqual
    }
    case "Presence":
      return !(read(input.of, record, lists) instanceof Absent)
  }
}
