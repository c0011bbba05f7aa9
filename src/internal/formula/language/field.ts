/** The names that a Schema offers, and the reading of their values. */
import * as Option from "effect/Option"
import type { Meter } from "../../number/cost.ts"
import type { ListShape, Member, NumberShape, StructShape, TextShape } from "./shape.ts"

/** One step into a value: to a field of a struct, or to each item of a list. */
export type Step = string | ListShape

/** A name, such as `customer.age`. */
export interface Field {
  readonly name: string
  readonly steps: ReadonlyArray<Step>
  /** What one of its values is. A struct has no use in a formula, apart from being counted. */
  readonly shape: NumberShape | TextShape | StructShape | { readonly _tag: "Other" }
  /** The names of the optional values on the way to it, itself included. */
  readonly optional: ReadonlyArray<string>
  /** Whether an item of a list may lack it. */
  readonly hasGaps: boolean
  readonly description: string | undefined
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

/** The lists that a field lies in. With any, it has many values. */
export const listsOf = ({ steps }: Pick<Field, "steps">): Array<ListShape> =>
  steps.filter((step) => typeof step !== "string")

const fieldsIn = ({ description, isOptional, shape }: Member, above: Omit<Field, "shape">): Array<Field> => {
  const isInList = listsOf(above).length > 0
  const field = {
    ...above,
    optional: isOptional && !isInList ? [...above.optional, above.name] : above.optional,
    hasGaps: above.hasGaps || (isOptional && isInList),
    description: description ?? (typeof above.steps.at(-1) === "string" ? undefined : above.description)
  }
  if (shape._tag === "List") return fieldsIn(shape.item, { ...field, steps: [...field.steps, shape] })
  if (shape._tag === "Other") return typeof field.steps.at(-1) === "object" ? [{ ...field, shape }] : []
  const members = Array.from(shape._tag === "Struct" ? shape.members : [], ([key, member]) =>
    fieldsIn(member, {
      ...field,
      name: field.steps.length === 0 ? key : `${field.name}.${key}`,
      steps: [...field.steps, key]
    })
  )
  return [{ ...field, shape }, ...members.flat()]
}

/** The fields of a struct, by name. A name that two have, as `a.b` may, is neither's. */
export const fieldsOf = (root: Member): ReadonlyMap<string, Field> => {
  const all = fieldsIn(root, { name: "", steps: [], optional: [], hasGaps: false, description: undefined })
  const fields = new Map<string, Field>()
  const unusable = [""]
  for (const field of all) {
    if (fields.has(field.name)) unusable.push(field.name)
    fields.set(field.name, field)
  }
  for (const name of unusable) fields.delete(name)
  return fields
}

/** A value, with each way of being missing as `undefined`. */
const present = (value: unknown): unknown =>
  typeof value !== "object"
    ? value
    : Option.isOption(value)
      ? present(Option.getOrUndefined(value))
      : (value ?? undefined)

const memberAt = (struct: unknown, key: string): unknown =>
  typeof struct === "object" && struct !== null && Object.hasOwn(struct, key)
    ? present(Reflect.get(struct, key))
    : undefined

/** The value of a field that lies in no list; `undefined` if it is missing. Only own properties are read. */
export const valueOf = ({ steps }: Pick<Field, "steps">, input: unknown): unknown => {
  let value = input
  for (const step of steps) if (typeof step === "string") value = memberAt(value, step)
  return value
}

/** The work of looking at one item of a list. */
export const WORK_PER_ITEM: number = 1 / 16

/** The items of some lists. One that is missing counts as a single missing item. */
const itemsOf = (lists: ReadonlyArray<unknown>, meter: Meter): ReadonlyArray<unknown> => {
  const each = lists.map((list): ReadonlyArray<unknown> => {
    const items: ReadonlyArray<unknown> = Array.isArray(list) ? list : [undefined]
    meter.spend(WORK_PER_ITEM * items.length)
    // Spreading turns the holes of a sparse array into missing items.
    return [...items].map(present)
  })
  return each.length === 1 ? each[0] : each.flat()
}

/** The values of a field that lies in a list, with `undefined` for each that is missing; none if the outer list is. */
export const valuesOf = ({ steps }: Field, input: unknown, meter: Meter): ReadonlyArray<unknown> | undefined => {
  const first = steps.findIndex((step) => typeof step !== "string")
  const list = valueOf({ steps: steps.slice(0, first) }, input)
  if (!Array.isArray(list)) return undefined
  let values: ReadonlyArray<unknown> = [list]
  for (const step of steps.slice(first)) {
    meter.spend(WORK_PER_ITEM * values.length)
    values = typeof step === "string" ? values.map((value) => memberAt(value, step)) : itemsOf(values, meter)
  }
  return values
}
