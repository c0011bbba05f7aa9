/** Exponents and literals that a double cannot hold exactly, or at all. */
import { Result } from "effect"
import { Algebra, Exact } from "effect-expr"
import { describe, expect, it } from "vitest"
import { parse } from "./support/helpers.ts"

describe("integers that round to the same double", () => {
  it.each([
    ["ln(x^(1/(2^53+1)))", "ln(x)/2^53"],
    ["ln(x^(1/9007199254740993))", "ln(x)/9007199254740992"],
    ["ln(x^(3/(2^60+1)))", "3*ln(x)/2^60"]
  ])("tells %s from %s", (a, b) => {
    expect(Algebra.equivalent(parse(a), parse(b))._tag).toBe("Different")
  })

  it("gives Exact no false proof", () => {
    const tiny = "1e-900*(ln(3^(1/(2^53+1))) - ln(3)/2^53)"
    const value = Exact.toNumber(parse(`pi + ${tiny} == pi`), {})
    expect(Result.getOrThrow(value)).toBe(0)
  })
})
