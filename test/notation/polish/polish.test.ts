import { Postfix, Prefix } from "effect-expr"
import { expect, test } from "vitest"
import { failure, parse } from "../../support/helpers.ts"

test.each([
  ["((8 / 4) - 2) * (3 + 5)", "* - / 8 4 2 + 3 5", "8 4 / 2 - 3 5 + *"],
  ["-x + -3", "+ neg x -3", "x neg -3 +"],
  ["max(a, b, c)", "max:3 a b c", "a b c max:3"],
  ["sin(sin * 2)", "sin * `sin` 2", "`sin` 2 * sin"]
])("%s", (infix, prefix, postfix) => {
  expect([Prefix.printUnsafe(parse(infix)), Postfix.printUnsafe(parse(infix))]).toEqual([prefix, postfix])
})

test("missing and left-over operands are structured errors", () => {
  const missing = { _tag: "MissingOperand", operator: "+", needed: 2, given: 1 }
  expect(failure(Prefix.parseResult("+ 1")).reason).toEqual(missing)
  expect(failure(Postfix.parseResult("1 +")).reason).toEqual(missing)
  expect(failure(Prefix.parseResult("+ 1 2 3 4")).reason).toEqual({ _tag: "LeftOverOperands", count: 2 })
  expect(failure(Postfix.parseResult("1 2 3 +")).reason).toEqual({ _tag: "LeftOverOperands", count: 1 })
  expect(failure(Postfix.parseResult("1 2 sin:2")).reason._tag).toBe("WrongArity")
  expect(failure(Postfix.parseResult(" ")).reason._tag).toBe("UnexpectedEnd")
})
