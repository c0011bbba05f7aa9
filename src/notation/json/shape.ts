/** The two JSON forms as plain Schemas. They give the JSON Schema documents; `reader.ts` does the reading. */
import * as Schema from "effect/Schema"
import { DECIMAL } from "../../core/decimal.ts"
import type { Definition } from "../../core/definition.ts"
import type { NodeJson } from "../../core/model.ts"
import type { Language } from "../language.ts"

/** The nested JSON form: the union's tags and fields, with a number as its decimal text. */
export type TreeJson =
  | Extract<NodeJson<never>, { readonly _tag: "Num" | "Var" | "Const" }>
  | { readonly _tag: "Neg"; readonly operand: TreeJson }
  | { readonly _tag: "Add" | "Sub" | "Mul" | "Div" | "Pow"; readonly left: TreeJson; readonly right: TreeJson }
  | { readonly _tag: "Call"; readonly name: string; readonly args: ReadonlyArray<TreeJson> }

const calls = (language: Language, child: Schema.Top): Array<Schema.Top> => {
  const byArity = new Map<string, Array<Definition>>()
  for (const definition of language.functions) {
    const key = JSON.stringify(definition.arity, ["min", "max"])
    byArity.set(key, [...(byArity.get(key) ?? []), definition])
  }
  return Array.from(byArity.values(), (definitions) => {
    const { arity } = definitions[0]
    const { max, min } = typeof arity === "number" ? { min: arity, max: arity } : arity
    return Schema.TaggedStruct("Call", {
      name: Schema.Literals(definitions.map(({ name }) => name)),
      args: Schema.Array(child).check(max === Infinity ? Schema.isMinLength(min) : Schema.isBetweenLength(min, max))
    })
  })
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

/** The flat form. That an index points backward is more than a JSON Schema can say. */
export const dagShape = (language: Language): Schema.Top =>
  Schema.Struct({
    version: Schema.Literal(1),
    nodes: Schema.Array(nodeShape(language, Schema.Int.check(Schema.isGreaterThanOrEqualTo(0)))).check(
      Schema.isMinLength(1)
    )
  })
