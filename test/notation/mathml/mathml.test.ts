import { it } from "@fast-check/vitest"
import { Expr, MathMl } from "effect-expr"
import { describe, expect, test } from "vitest"
import { anyExpr } from "../../support/arbitraries.ts"
import { parse } from "../../support/helpers.ts"
import { runs } from "../../support/size.ts"
import { xml } from "../xml.ts"

describe("MathML", () => {
  const CORE = /^m(?:ath|i|n|o|row|frac|sup|sub|sqrt|root|table|tr|td|text|space)$/

  test("a fraction, a power and a function", () => {
    expect(MathMl.printUnsafe(parse("theta^2 / abs(x)"), { display: "block" })).toBe(
      '<math xmlns="http://www.w3.org/1998/Math/MathML" display="block"><mfrac><msup><mi>θ</mi><mn>2</mn></msup>' +
        "<mrow><mo>|</mo><mi>x</mi><mo>|</mo></mrow></mfrac></math>"
    )
  })

  test("a minus stands before a fraction, and bracketArguments brackets", () => {
    const markup = MathMl.printUnsafe(parse("-sin(x) / 2"), { bracketArguments: true })
    expect(markup).toContain("<mo>−</mo><mfrac>")
    expect(xml(markup).documentElement.textContent).toBe("−sin(x)2")
  })

  it.prop([anyExpr], runs(60))("is well-formed MathML Core", (expr) => {
    for (const { children, tagName } of xml(MathMl.printUnsafe(expr)).querySelectorAll("*")) {
      expect(tagName).toMatch(CORE)
      if (/^m(?:frac|sup|sub|root)$/.test(tagName)) expect(children).toHaveLength(2)
    }
  })

  test("a name stays text", () => {
    expect(xml(MathMl.printUnsafe(Expr.variable("<script>&'"))).documentElement.textContent).toBe("<script>&'")
  })
})
