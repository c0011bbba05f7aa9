import { readFileSync } from "node:fs"
import { it } from "@fast-check/vitest"
import { Ajv2020 } from "ajv/dist/2020.js"
import { Result, Schema } from "effect"
import { Dag, Expr, ExprSchema, Functions } from "effect-expr"
import { describe, expect, test } from "vitest"
import { mutationOf, standardExpr } from "../../support/arbitraries.ts"
import { doubling, failure, parse, reaches } from "../../support/helpers.ts"

type Form = Schema.Codec<Expr.Expr, unknown>

const fixture = (name: string) => JSON.parse(readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), "utf8"))
const complaint = (schema: Form, input: unknown) => failure(Schema.decodeUnknownResult(schema)(input)).message
const X = { _tag: "Var", name: "x" }

const validator = (schema: Schema.Top) => {
  const document = Schema.toJsonSchemaDocument(schema)
  return new Ajv2020({ allErrors: true, strict: true }).compile({ ...document.schema, $defs: document.definitions })
}

describe.each<[string, Form]>([
  ["Tree", ExprSchema.Tree],
  ["Dag", ExprSchema.Dag],
  ["Infix", ExprSchema.Infix]
])("%s", (_, schema) => {
  const text = (expr: Expr.Expr) => JSON.stringify(Schema.encodeSync(schema)(expr))
  const isValid = validator(schema)

  it.prop([standardExpr])("goes through JSON text and back, and fits its JSON Schema", (expr) => {
    expect(Expr.equals(Schema.decodeSync(schema)(JSON.parse(text(expr))), expr)).toBe(true)
    expect(isValid(JSON.parse(text(expr)))).toBe(true)
  })

  test("a mutated document decodes, and then fits its JSON Schema, or fails typed", () => {
    reaches(0.05, mutationOf(standardExpr.map(text)), (mutated) => {
      const json = Result.try(() => JSON.parse(mutated))
      if (Result.isFailure(json)) return false
      const result = Schema.decodeUnknownResult(schema)(json.success)
      expect(Result.isSuccess(result) ? isValid(json.success) : Schema.isSchemaError(result.failure)).toBe(true)
      return true
    })
  })

  test("is a Standard Schema, and a field of a user's struct", async () => {
    const { validate } = Schema.toStandardSchemaV1(Schema.Struct({ formula: schema }))["~standard"]
    expect(await validate({ formula: JSON.parse(text(parse("x + 1"))) })).toEqual({
      value: { formula: parse("x + 1") }
    })
    expect((await validate({ formula: 5 })).issues?.[0].path).toEqual(["formula"])
  })
})

describe("version 1 stays readable", () => {
  const stored = parse("let t = `unit price` + 0.1; t / t^-e - pi * max(9007199254740993, 1e400, -2.5e-9)")

  test.each([
    ["v1.tree.json", ExprSchema.Tree as Form],
    ["v1.dag.json", ExprSchema.Dag as Form]
  ])("%s", (file, schema) => {
    expect(Expr.equals(Schema.decodeSync(schema)(fixture(file)), stored)).toBe(true)
    expect(Schema.encodeSync(schema)(stored)).toEqual(fixture(file))
  })

  test("JSON.stringify gives the DAG form, which keeps sharing", () => {
    expect(JSON.parse(JSON.stringify(stored))).toEqual(fixture("v1.dag.json"))
    expect(Dag.size(Schema.decodeSync(ExprSchema.Dag)(doubling().toJSON()))).toBe(201)
  })
})

describe("refusals", () => {
  test.each<[object, RegExp]>([
    [{ _tag: "Neg", operand: { _tag: "Mod" } }, /\["operand"\]\["_tag"\]/],
    [{ _tag: "Call", name: "nope", args: [] }, /Unknown function "nope"[^]*\["name"\]/],
    [{ _tag: "Call", name: "sin", args: [X, X] }, /sin takes 1 argument[^]*\["args"\]/],
    [{ _tag: "Add", left: X }, /\["right"\]/],
    [{ _tag: "Num", exact: "NaN" }, /\["exact"\]/],
    [{ _tag: "Num", exact: 1 }, /\["exact"\]/],
    [{ _tag: "Const", name: "tau" }, /\["name"\]/]
  ])("Tree %j", (json, message) => {
    expect(complaint(ExprSchema.Tree, json)).toMatch(message)
    expect(validator(ExprSchema.Tree)(json)).toBe(false)
  })

  test.each<[object, RegExp]>([
    [{ version: 2, nodes: [X] }, /\["version"\]/],
    [{ version: 1, nodes: [] }, /\["nodes"\]/],
    [{ version: 1, nodes: [{ _tag: "Num", exact: "1e999999999" }] }, /limits\.digits/],
    ...[1, 2, -1, 0.5, "0"].map((operand): [object, RegExp] => [
      { version: 1, nodes: [X, { _tag: "Neg", operand }] },
      /\["nodes"\]\[1\]\["operand"\]/
    ])
  ])("Dag %j", (json, message) => expect(complaint(ExprSchema.Dag, json)).toMatch(message))

  test("a cycle, and an object 100,000 deep", () => {
    const cycle = { _tag: "Neg", operand: {} }
    cycle.operand = cycle
    expect(complaint(ExprSchema.Tree, cycle)).toMatch(/itself|cycl/)
    let deep: object = X
    for (let i = 0; i < 100_000; i++) deep = { _tag: "Neg", operand: deep }
    expect(complaint(ExprSchema.Tree, deep)).toContain("limits.nesting")
  })

  test("a huge DAG as a Tree points to Dag", () => {
    expect(failure(Schema.encodeResult(ExprSchema.Tree)(doubling())).message).toContain("Dag")
  })

  test("bad infix text, with its place", () => {
    expect(complaint(ExprSchema.Infix, "1 + * 2")).toContain("line 1, column 5")
  })
})

test("make gives the forms of a user's language", () => {
  const functions = Functions.extendUnsafe(Functions.standard, [{ name: "tax", arity: 1 }])
  const own = ExprSchema.make({ functions, variables: ["x"] })
  const json = parse("tax(x)", { functions }).toJSON()
  expect(String(Schema.decodeSync(own.Dag)(json))).toBe("tax(x)")
  expect(complaint(ExprSchema.Dag, json)).toContain('Unknown function "tax"')
  expect(complaint(own.Tree, { _tag: "Var", name: "y" })).toMatch(/Unknown variable "?y/)
  expect(failure(Schema.encodeResult(own.Infix)(parse("y"))).message).toMatch(/Unknown variable "?y/)
})
