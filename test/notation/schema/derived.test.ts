/** What Effect derives from our schemas. */
import { Ajv2020 } from "ajv/dist/2020.js"
import { Arbitrary, Effect, Schema } from "effect"
import { Expr, ExprSchema, Functions, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { failure, parse, x } from "../../support/helpers.ts"

type Form = Schema.Codec<Expr.Expr, unknown>

const functions = Functions.extendUnsafe(Functions.standard, [{ name: "blend", arity: 5 }])
const own = ExprSchema.make({ functions, variables: ["net price", "e"] })
const sample = <A>(schema: Schema.Codec<A, unknown>, count = 200) =>
  Effect.runSync(Arbitrary.sampleEffect(Arbitrary.schema(schema), { count }))

const validator = (schema: Schema.Top) => {
  const document = Schema.toJsonSchemaDocument(schema)
  return new Ajv2020({ allErrors: true }).compile({ ...document.schema, $defs: document.definitions })
}

test("a validator that collects all errors visits each node of a tree once", () => {
  let visits = 0
  const leaf = {
    _tag: "Neg",
    get operand() {
      visits++
      return { _tag: "Var", name: "x" }
    }
  }
  const isValid = validator(ExprSchema.Tree)
  const visitsAt = (depth: number) => {
    let json: object = leaf
    for (let i = 0; i < depth; i++) json = { _tag: "Call", name: "max", args: [json] }
    visits = 0
    expect(isValid(json)).toBe(true)
    return visits
  }
  expect(visitsAt(5)).toBe(visitsAt(0))
})

describe.each<[string, Form]>([
  ["Tree", own.Tree],
  ["Dag", own.Dag]
])("the encoded side of %s", (_, schema) => {
  const encoded = Schema.toEncoded(schema)

  test("takes the documents of the language, and nothing else", () => {
    const json = Schema.encodeSync(schema)(parse("`net price` + 1"))
    expect(Schema.decodeSync(encoded)(json)).toBe(json)
    const strange = JSON.parse(JSON.stringify(json).replace("net price", "y"))
    expect([42, null, undefined, "x", {}, strange].filter(Schema.is(encoded))).toEqual([])
  })

  test("checks a document again after it has changed", () => {
    const json = Schema.encodeSync(schema)(parse("1")) as object
    expect(Schema.is(encoded)(json)).toBe(true)
    Object.assign(json, { exact: "one", version: 2 })
    expect(Schema.is(encoded)(json)).toBe(false)
    expect(failure(Schema.decodeResult(schema)(json)).message).toMatch(/exact|version/)
  })

  test("has random documents, which fit the JSON Schema", () => {
    const isValid = validator(schema)
    expect(sample(encoded).filter((json) => !isValid(json))).toEqual([])
  })
})

test("toCodecJson stores any expression in the DAG form", () => {
  const codec = Schema.toCodecJson(Schema.Struct({ formula: ExprSchema.FromSelf }))
  const formula = Expr.call("unheard of", [x, 2])
  const json = Schema.encodeSync(codec)({ formula })
  expect(json).toEqual({ formula: formula.toJSON() })
  expect(Expr.equals(Schema.decodeSync(codec)(json).formula, formula)).toBe(true)
  expect([json, { formula: 42 }].map((document) => validator(codec)(document))).toEqual([true, false])
})

describe("random expressions", () => {
  test.each<[string, Form]>(Object.entries(own))("of %s are of the language", (_, schema) => {
    for (const expr of sample(schema)) {
      expect(Expr.equals(Schema.decodeSync(schema)(Schema.encodeSync(schema)(expr)), expr)).toBe(true)
    }
  })

  test("have every tag and variable, and the user's functions", () => {
    const nodes = sample(own.Dag, 4000).flatMap((expr) => [...Tree.preorder(expr)])
    expect(new Set(nodes.map(({ _tag }) => _tag)).size).toBe(10)
    expect(new Set(nodes.filter(Expr.isVar).map(({ name }) => name))).toEqual(new Set(["net price", "e"]))
    expect(nodes.filter(Expr.isCall).map(({ name }) => name)).toContain("blend")
  })

  test("keep to tight limits, in a language without variables", () => {
    for (const expr of sample(ExprSchema.make({ variables: [], limits: { nodes: 4 } }).Tree)) {
      expect(Tree.size(expr)).toBeLessThanOrEqual(4)
      expect(Tree.variables(expr)).toEqual([])
    }
  })

  test("shrink to the part that fails", () => {
    const hasNoProduct = (expr: Expr.Expr) => ![...Tree.preorder(expr)].some(Expr.isMul)
    const options = { runs: 1000, maxShrinks: 5000 }
    const result = Effect.runSync(Arbitrary.checkEffect(Arbitrary.schema(ExprSchema.FromSelf), hasNoProduct, options))
    expect(result._tag === "Falsified" && String(result.shrunkInput)).toBe("x * x")
  })
})
