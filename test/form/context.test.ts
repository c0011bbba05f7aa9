import { Expr } from "effect-expr"
import { expect, test } from "vitest"
import { decided, Undecided, unlessNoValue } from "../../src/internal/core/abort.ts"
import { Budget } from "../../src/internal/core/budget.ts"
import { schedule } from "../../src/internal/expr/traversal.ts"
import { Arithmetic } from "../../src/internal/form/arithmetic.ts"
import { FormContext } from "../../src/internal/form/context.ts"
import { asLinear, coefficientsOf } from "../../src/internal/form/rational-functions.ts"
import { standard } from "../../src/internal/functions/standard.ts"
import { parse } from "../support/helpers.ts"

const setUp = (text: string) => {
  const expr = parse(text)
  const context = new FormContext(new Arithmetic(new Budget(Expr.defaultLimits), standard, []), schedule(expr))
  return { context, form: context.lower(expr), x: context.variable("x") }
}

const atZero = (text: string): string | undefined => {
  const { context, form, x } = setUp(text)
  return unlessNoValue(() => String(context.write(context.substitute(form, [[x, context.of(0)]]))))
}

test("a substitution has no value just if it reaches a division by 0", () => {
  expect(atZero("a + sin(1 / x)")).toBeUndefined()
  expect(atZero("if(x == 0, a, 1 / x)")).toBe("a")
  expect(decided(() => atZero("if(a > 0, 1, 1 / x)"))).toBeInstanceOf(Undecided)
})

test("variables are replaced all at once", () => {
  const { context, form, x } = setUp("x - 2 * y")
  const y = context.variable("y")
  expect(context.substitute(form, new Map([[x, y]]).set(y, x))).toBe(context.lower(parse("y - 2 * x")))
})

test("depth does not overflow the stack", () => {
  const { context, x } = setUp("x")
  const y = context.freshVariable()
  const [ofX, ofY] = [x, y].map((form) => {
    for (let i = 0; i < 12_000; i++) form = context.forms.rawCall("sin", form)
    return form
  })
  expect([context.dependsOn(ofX, x), context.dependsOn(ofX, y)]).toEqual([true, false])
  expect(context.substitute(ofX, [[x, y]]) === ofY).toBe(true)
})

test("coefficients are those of the form itself, and only a polynomial has any", () => {
  const { context, form, x } = setUp("(x + a) ^ 2 / b")
  const lower = (text: string) => context.lower(parse(text))
  expect(coefficientsOf(context, form, x)).toEqual(["a ^ 2 / b", "2 * a / b", "1 / b"].map(lower))
  expect(coefficientsOf(context, lower("x * sin(x)"), x)).toEqual([])
  expect(asLinear(context, lower("(x ^ 2 - 1) / (x - 1)"), x)).toEqual([context.of(1), context.of(1)])
  expect(asLinear(context, form, x)).toBeUndefined()
})
