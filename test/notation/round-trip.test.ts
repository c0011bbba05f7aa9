import { fc, it } from "@fast-check/vitest"
import { Effect, Result } from "effect"
import { Expr, Infix, Parser, Postfix, Prefix } from "effect-expr"
import { describe, expect } from "vitest"
import { anyExpr, mutationOf } from "../support/arbitraries.ts"

const notations = [
  { name: "infix", reader: Infix, print: (expr: Expr.Expr) => Infix.print(expr) },
  { name: "prefix", reader: Prefix, print: (expr: Expr.Expr) => Prefix.printUnsafe(expr) },
  { name: "postfix", reader: Postfix, print: (expr: Expr.Expr) => Postfix.printUnsafe(expr) }
]

describe.each(notations)("$name", ({ print, reader }) => {
  it.prop([anyExpr])("what is printed reads back equal", (expr) => {
    expect(Expr.equals(Effect.runSync(reader.parse(print(expr))), expr)).toBe(true)
  })

  it.prop([anyExpr])("what is printed holds no control character", (expr) => {
    expect(print(expr)).not.toMatch(/\p{Cc}/u)
  })

  it.prop([fc.oneof(fc.string({ unit: "binary" }), fc.string(), mutationOf(anyExpr.map(print)))])(
    "any text parses or gives a ParseError within the text",
    (text) => {
      const result = reader.parseResult(text)
      const { end, start } = Result.isFailure(result) ? result.failure.span : { start: 0, end: 0 }
      expect(Result.merge(result)).toSatisfy((value) => Expr.isExpr(value) || value instanceof Parser.ParseError)
      expect(0 <= start && start <= end && end <= text.length).toBe(true)
    }
  )
})
