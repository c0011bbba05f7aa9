/**
 * Records that show a failure. One has only the fields that a formula reads. While it is being built, a field that has to
 * be missing is there as `undefined`, and such an item as `null`.
 */
import * as Schema from "effect/Schema"
import * as SchemaAST from "effect/SchemaAST"
import type { Step } from "../schema/fields.ts"
import { contentOf, mayBeMissing } from "../schema/shape.ts"

/** The values of fields, nested as in the record. */
export type Example = Readonly<Record<string, unknown>>

const isPlain = (value: unknown): value is Example =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype

/** The record that has only some values, at the end of some steps. */
export const nested = ([step, ...rest]: ReadonlyArray<Step>, values: ReadonlyArray<unknown>): unknown => {
  if (step === undefined) return values[0]
  if (typeof step !== "string") return values.map((value) => nested(rest, [value]))
  return Object.fromEntries([[step, nested(rest, values) ?? undefined]])
}

/** The fields of two records in one. */
export const merged = (a: unknown, b: unknown): unknown => {
  if (Array.isArray(a) && Array.isArray(b)) return b.map((item, i) => merged(a[i], item))
  if (!isPlain(a) || !isPlain(b)) return b
  const entries = Object.entries(b).map(
    ([key, value]) => [key, Object.hasOwn(a, key) ? merged(a[key], value) : value] as const
  )
  return Object.fromEntries([...Object.entries(a), ...entries])
}

/** The finished record, without what is missing. */
export const finished = (value: unknown): unknown => {
  if (Array.isArray(value)) return value.map(finished)
  if (!isPlain(value)) return value
  const entries = Object.entries(value).filter(([, member]) => member !== undefined)
  return Object.fromEntries(entries.map(([key, member]) => [key, finished(member)]))
}

const guards = /* @__PURE__ */ new WeakMap<SchemaAST.AST, (value: unknown) => boolean>()

/** Whether a value passes the schema that stands for an AST. A check may throw at a field that an example lacks. */
const passes = (ast: SchemaAST.AST, value: unknown, schemaFor: () => Schema.Top): boolean => {
  const guard = guards.get(ast) ?? Schema.is(schemaFor())
  guards.set(ast, guard)
  try {
    return guard(value)
  } catch {
    return false
  }
}

const itemsFit = ({ elements, rest }: SchemaAST.Arrays, items: ReadonlyArray<unknown>): boolean => {
  const [repeated, ...last] = rest
  const required = elements.filter((element) => !SchemaAST.isOptional(element)).length + last.length
  const typeAt = (index: number): SchemaAST.AST | undefined =>
    elements.at(index) ?? last[index - (items.length - last.length)] ?? repeated
  return (
    items.length >= required &&
    items.every((item, index) => {
      const type = typeAt(index)
      return type !== undefined && fits(type, item)
    })
  )
}

const fieldsFit = ({ propertySignatures }: SchemaAST.Objects, record: Example): boolean =>
  Object.entries(record).every(([key, value]) => {
    const declared = propertySignatures.find(({ name }) => String(name) === key)
    return declared === undefined ? value === undefined : fits(declared.type, value)
  })

/** Whether the parts of a value fit those of a schema; `undefined` if that has none. */
const partsFit = (ast: SchemaAST.AST, value: unknown): boolean | undefined => {
  if (ast._tag === "Union") return ast.types.some((type) => fits(type, value))
  if (ast._tag === "Objects") return isPlain(value) && fieldsFit(ast, value)
  if (ast._tag === "Arrays") return Array.isArray(value) && itemsFit(ast, value)
  const content = ast._tag === "Suspend" ? ast.thunk() : ast._tag === "Declaration" ? contentOf(ast) : undefined
  return content && fits(content, value)
}

/** Whether a schema allows what a record under construction has and lacks, by its types and by its checks. */
export const fits = (ast: SchemaAST.AST, value: unknown): boolean => {
  if (value === undefined || value === null) return mayBeMissing(ast)
  const { checks } = ast
  const byParts = partsFit(ast, value)
  if (byParts === undefined) return passes(ast, value, () => Schema.make<Schema.Top>(ast))
  return byParts && (checks === undefined || passes(ast, finished(value), () => Schema.Any.check(...checks)))
}
