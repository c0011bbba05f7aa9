/** Constants on which doubles mislead. Algebra may leave a claim about them open, but never decides it wrongly. */
import { Algebra, Expr } from "effect-expr"
import { expect, test } from "vitest"
import { ok, parse } from "../support/helpers.ts"
import { behind } from "../support/near-misses.ts"
import { sized } from "../support/size.ts"

const PLACES = 50
const PI = 314159265358979323846264338327950288419716939937510n
const E = 271828182845904523536028747135266249775724709369995n
const ROOT_2 = 141421356237309504880168872420969807856967187537694n

const hide = behind("u < -5")
const [no, yes] = [Expr.num(0), Expr.num(1)]

const isDenied = (text: string): boolean => {
  const claim = parse(text)
  return (
    Expr.equals(ok(Algebra.simplify(claim)), no) ||
    Algebra.equivalent(hide(claim), hide(no))._tag === "Equal" ||
    Algebra.equivalent(claim, yes)._tag === "Different"
  )
}

/** The decimals just below and just above a constant, to several numbers of places. */
const around = (constant: bigint): Array<[string, string]> =>
  sized([15, 16, 17, 30], [8, 14, 15, 16, 17, 20, 30]).map((places) => {
    const digits = constant / 10n ** BigInt(PLACES - places)
    return [`${digits}e-${places}`, `${digits + 1n}e-${places}`]
  })

test.each<[string, bigint, (near: string) => string]>([
  ["pi", PI, (near) => `pi - ${near}`],
  ["e", E, (near) => `exp(1) - ${near}`],
  ["sqrt(2)", ROOT_2, (near) => `sqrt(2) - ${near}`],
  ["ln at e", E, (near) => `1 - ln(${near})`],
  ["sin at pi", PI, (near) => `sin(${near})`],
  ["sin at 2 pi", 2n * PI, (near) => `-sin(${near})`],
  ["cos at pi/2", PI / 2n, (near) => `cos(${near})`],
  ["tan at pi/2", PI / 2n, (near) => `tan(${near})`],
  ["tan at pi/4", PI / 4n, (near) => `1 - tan(${near})`],
  ["cot at pi", PI, (near) => `-cot(${near})`],
  ["atan at 1", PI / 4n, (near) => `atan(1) - ${near}`],
  ["floor at pi", PI, (near) => `floor(pi - ${near}) + 1/2`]
])("the sign on either side of %s", (_, constant, falling) => {
  const claims = around(constant).flatMap(([below, above]) => [`${falling(below)} > 0`, `${falling(above)} < 0`])
  expect(claims.filter(isDenied)).toEqual([])
})

test.each(["sin", "cos", "tan"] as const)("the sign of %s where the doubles are more than a period apart", (name) => {
  const claims = Array.from({ length: sized(16, 40) }, (_, i) => {
    const angle = 10n ** BigInt(17 + (i % 8)) * BigInt(i + 1) + 12_345n
    const reduced = Number((angle * 10n ** BigInt(PLACES)) % (2n * PI)) / 10 ** PLACES
    return `${name}(${angle}) ${Math[name](reduced) > 0 ? ">" : "<"} 0`
  })
  expect(claims.filter(isDenied)).toEqual([])
})

test.each([
  "exp(1e-400) > 1/2",
  "exp(1e-30) > 1",
  "exp(-1000) > 0",
  "ln(1 + 1e-30) > 0",
  "sin(1e-400) > 0",
  "cos(1e-20) < 1",
  "tanh(50) < 1",
  "atan(1e30) < pi/2",
  "exp(1000) > exp(999)",
  "sqrt(10^40 + 1) > 10^20",
  "(-1 - 1e-20)^(10^20 + 1) < 0",
  "(-1 - 1e-20)^(10^20) > 0",
  "ceil(exp(-1000)) == 1",
  "floor(cos(1e-20)) == 0",
  "tan(1.57079632679489661923) > 1e18"
])("%s is not denied", (claim) => expect(isDenied(claim)).toBe(false))

test("a tangent next to its pole is decided", () => {
  expect(String(ok(Algebra.simplify(parse("tan(1.57079632679489661923) < 1e18"))))).toBe("0")
})
