/** The two JSON forms as plain Schemas. They only produce JSON Schema documents; `decode.ts` does the decoding. */
import type { JsonSchema } from "effect/JsonSchema"
import * as Schema from "effect/Schema"
import { addToGroup } from "../../core/groups.ts"
import { countsOf, type Definition } from "../../functions/definition.ts"
import type { Table } from "../../functions/table.ts"
import { DECIMAL } from "../../number/rational/decimal.ts"
import type { Language } from "../language.ts"

/** A table that accepts any name with any number of arguments. Iterating it gives nothing. */
export const anyFunction: Table = {
  get: (name) => ({ name, arity: { min: 0, max: Infinity } }),
  resolve: () => undefined,
  [Symbol.iterator]: () => [].values()
}

/** The functions of a language by their arity, each group as a JSON Schema that does not look into the arguments. */
const arities = (language: Language): Array<JsonSchema> => {
  const byArity = new Map<string, Array<Definition>>()
  for (const definition of language.functions) {
    addToGroup(byArity, JSON.stringify(definition.arity, ["min", "max"]), definition)
  }
  return Array.from(byArity.values(), (definitions) => {
    const { max, min } = countsOf(definitions[0].arity)
    const name = { type: "string", enum: definitions.map((definition) => definition.name) }
    const args = { type: "array", minItems: min, ...(max < Infinity && { maxItems: max }) }
    return { type: "object", properties: { name, args } }
  })
}

/**
 * All calls share one alternative of the union. With one per arity, a validator would check the arguments repeatedly.
 */
const calls = (language: Language, child: Schema.Top): Array<Schema.Top> => {
  const call = Schema.TaggedStruct("Call", { name: Schema.String, args: Schema.Array(child) })
  if (language.functions === anyFunction) return [call]
  const anyOf = arities(language)
  const fitsArity = Schema.makeFilter(() => true, {
    representation: { id: "effect-expr/Call", payload: null },
    toJsonSchema: () => ({ anyOf })
  })
  return anyOf.length === 0 ? [] : [call.check(fitsArity)]
}

const nodeShape = (language: Language, child: Schema.Top): Schema.Top =>
  Schema.Union([
    Schema.TaggedStruct("Num", { exact: Schema.String.check(Schema.isPattern(new RegExp(DECIMAL.source, "u"))) }),
    Schema.TaggedStruct("Var", { name: language.variables ? Schema.Literals([...language.variables]) : Schema.String }),
    Schema.TaggedStruct("Const", { name: Schema.Literals(["pi", "e"]) }),
    Schema.TaggedStruct("Neg", { operand: child }),
    Schema.Struct({ _tag: Schema.Literals(["Add", "Sub", "Mul", "Div", "Pow"]), left: child, right: child }),
    ...calls(language, child)
  ])

/** The nested form. */
export const treeShape = (language: Language): Schema.Top => {
  const tree: Schema.Top = nodeShape(
    language,
    Schema.suspend(() => tree)
  ).annotate({ identifier: "ExprTree" })
  return tree
}

/** The flat form. JSON Schema cannot express that an index must point to an earlier node. */
export const dagShape = (language: Language): Schema.Top =>
  Schema.Struct({
    version: Schema.Literal(1),
    nodes: Schema.Array(nodeShape(language, Schema.Int.check(Schema.isGreaterThanOrEqualTo(0)))).check(
      Schema.isMinLength(1)
    )
  })
