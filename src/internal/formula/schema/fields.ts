/** The names that a Schema offers to formulas, and how their values are read from a record. */
import * as Option from "effect/Option"
import { anyOf, type ListShape, type Member, type Shape } from "./shape.ts"

/** The types of the values that formulas compute with. */
export type ValueType = "number" | "condition" | "text" | "date"

/** One step into a value: to a field of a struct, or to each item of a list. */
export type Step = string | ListShape

/** A list in the record. The fields of its items refer to this very object. */
export interface List {
  readonly name: string
  /** The list in whose items this one lies, if any. */
  readonly parent: List | undefined
  /** The keys that lead to it from such an item, or else from the record. */
  readonly keys: ReadonlyArray<string>
  readonly shape: ListShape
}

/** A name that a formula can use, such as `customer.age` or `lines.price`. */
export interface Field {
  readonly name: string
  /** The whole way to it from the record. */
  readonly steps: ReadonlyArray<Step>
  /** The innermost list that it lies in. It then has one value for each item. */
  readonly list: List | undefined
  /** The keys that lead to it from an item of that list, or else from the record. */
  readonly keys: ReadonlyArray<string>
  /** What one of its values is. */
  readonly shape: Exclude<Shape, ListShape>
  /** The names of the optional values on the way to it, itself included, up to the first list. */
  readonly optional: ReadonlyArray<string>
  /** Whether an item of a list may lack it. */
  readonly hasGaps: boolean
  readonly description: string | undefined
  /** Whether it is another formula of a model, and no part of the record. */
  readonly isComputed?: boolean
}

/** The type that a shape has in a formula, unless a formula cannot compute with it. */
export const typeOfShape = (shape: Shape): ValueType | undefined => {
  switch (shape._tag) {
    case "Number":
      return shape.type === "boolean" ? "condition" : "number"
    case "Text":
      return "text"
    case "Date":
      return "date"
    case "Struct":
    case "List":
    case "Other":
      return undefined
  }
}

/** What `table[key]` can be, over all the keys of a field; `undefined` if it has no keys. */
export const entryShapeOf = ({ shape }: Field): Shape | undefined =>
  shape._tag === "Struct" ? anyOf([...shape.members.values(), shape.others]).shape : undefined

/** A list and those that it lies in, the outermost first. */
export const chainOf = (list: List | undefined): Array<List> =>
  list === undefined ? [] : [...chainOf(list.parent), list]

/** The record, or an item of a list, while an aggregate ranges over that. */
export interface ItemScope<Self> {
  readonly list: List | undefined
  /** The scope of what holds the list. */
  readonly owner: Self | undefined
  /** The scope in which the aggregate stands. */
  readonly outer: Self | undefined
}

/** The scope of the current item of a list. */
export const scopeOf = <Scope extends ItemScope<Scope>>(list: List, scope: Scope): Scope => {
  let holder: Scope | undefined = scope
  while (holder !== undefined && holder.list !== list) holder = holder.owner
  return holder ?? (scope.outer === undefined ? scope : scopeOf(list, scope.outer))
}

/** Where an aggregate starts: at the current item of a list that holds its own, or else at the record. It ranges over `lists`. */
export const startOf = <Scope extends ItemScope<Scope>>(
  list: List,
  scope: Scope
): { readonly start: Scope; readonly lists: Array<List> } => {
  const chain = chainOf(list)
  let start = scope
  while (start.outer !== undefined && !(start.list !== list && start.list && chain.includes(start.list)))
    start = start.outer
  return { start, lists: chain.slice(start.list === undefined ? 0 : chain.indexOf(start.list) + 1) }
}

/** A field right in the record, of which no Schema tells more than its shape. */
export const topLevelField = (name: string, shape: Field["shape"]): Field => ({
  name,
  steps: [name],
  list: undefined,
  keys: [name],
  shape,
  optional: [],
  hasGaps: false,
  description: undefined
})

const fieldsIn = ({ description, isOptional, shape }: Member, outer: Omit<Field, "shape">): Array<Field> => {
  const isInList = outer.list !== undefined
  const field = {
    ...outer,
    optional: isOptional && !isInList ? [...outer.optional, outer.name] : outer.optional,
    hasGaps: outer.hasGaps || (isOptional && isInList),
    description: description ?? (outer.keys.length > 0 ? undefined : outer.description)
  }
  if (shape._tag === "List") {
    const list = { name: field.name, parent: field.list, keys: field.keys, shape }
    return fieldsIn(shape.item, { ...field, steps: [...field.steps, shape], list, keys: [] })
  }
  const members = Array.from(shape._tag === "Struct" ? shape.members : [], ([key, member]) =>
    fieldsIn(member, {
      ...field,
      name: field.steps.length === 0 ? key : `${field.name}.${key}`,
      steps: [...field.steps, key],
      keys: [...field.keys, key]
    })
  )
  return [{ ...field, shape }, ...members.flat()]
}

/** Whether a field is of a type that version 0.2.0 did not offer. Stored text may use its name for something else. */
export const isNewlyOffered = ({ keys, shape }: Field): boolean =>
  (shape._tag === "Date" || shape._tag === "Other") && keys.length > 0

/** The fields of a struct, by name. If two fields share a name, as `a.b` may, formulas cannot use that name. */
export const fieldsOf = (root: Member): ReadonlyMap<string, Field> => {
  const start = { name: "", steps: [], list: undefined, keys: [], optional: [], hasGaps: false, description: undefined }
  const fields = new Map<string, Field>()
  const unusable = [""]
  for (const field of fieldsIn(root, start)) {
    const other = fields.get(field.name)
    if (other === undefined || (isNewlyOffered(other) && !isNewlyOffered(field))) fields.set(field.name, field)
    else if (isNewlyOffered(other) === isNewlyOffered(field)) unusable.push(field.name)
  }
  for (const name of unusable) fields.delete(name)
  return fields
}

/** A value, with each way of being missing as `undefined`. */
export const present = (value: unknown): unknown =>
  typeof value !== "object"
    ? value
    : Option.isOption(value)
      ? present(Option.getOrUndefined(value))
      : (value ?? undefined)

/** Whether a class gives its instances a getter for a key. That of `Object.prototype`, of any realm, does not count. */
const hasGetter = (value: object, key: string): boolean => {
  for (let owner = Reflect.getPrototypeOf(value); owner !== null; owner = Reflect.getPrototypeOf(owner)) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key)
    if (descriptor !== undefined) return descriptor.get !== undefined && !Object.hasOwn(owner, "isPrototypeOf")
  }
  return false
}

/** The value of an own property or of a getter; `undefined` if it is missing. */
export const propertyOf = (struct: unknown, key: string): unknown =>
  typeof struct === "object" && struct !== null && (Object.hasOwn(struct, key) || hasGetter(struct, key))
    ? present(Reflect.get(struct, key))
    : undefined

/** The value that some keys lead to; `undefined` if anything on the way is missing. */
export const valueAt = (start: unknown, keys: ReadonlyArray<string>): unknown => {
  let value = start
  for (const key of keys) value = propertyOf(value, key)
  return value
}
