import { Algebra, Calculus, Expr, Functions } from "effect-expr"
import { expect, test } from "vitest"
import { expectClose, failure, ok, valueAt } from "../support/helpers.ts"
import { sized } from "../support/size.ts"
import { evaluate, packs, read, withBodiesOnly } from "./packs.ts"

/** What Gnumeric 1.12 computes. */
const GNUMERIC: Array<[string, number]> = [
  ["sum(1,2,3.5)", 6.5],
  ["average(1,2,6)", 3.0],
  ["int(-2.5)", -3.0],
  ["int(2.9)", 2.0],
  ["roundup(3.2)", 4.0],
  ["roundup(-3.14159,1)", -3.2],
  ["roundup(31415.92654,-2)", 31500.0],
  ["roundup(1.1,2)", 1.1],
  ["roundup(0.07,2)", 0.07],
  ["roundup(1.234,1.9)", 1.3],
  ["roundup(0,3)", 0.0],
  ["rounddown(4.35,2)", 4.35],
  ["rounddown(-3.14159,1)", -3.1],
  ["rounddown(31415.92654,-2)", 31400.0],
  ["rounddown(1299,-1.9)", 1290.0],
  ["rounddown(-0.9)", 0.0],
  ["mround(10,3)", 9.0],
  ["mround(-10,-3)", -9.0],
  ["mround(0.15,0.1)", 0.2],
  ["mround(5,0)", 0.0],
  ["iferror(1/0,7)", 7.0],
  ["iferror(3,1/0)", 3.0],
  ["pmt(0.08/12,10,10000)", -1037.0320893591522],
  ["pmt(0.08/12,10,10000,0,1)", -1030.1643271779658],
  ["pmt(0.005,216,0,50000)", -129.08116086799092],
  ["pmt(0,10,1000,200)", -120.0],
  ["pmt(-0.05,7.5,1000,10,1)", -113.82756359627],
  ["pmt(0.1,5,1000,0,2)", -239.8158916315867],
  ["pmt(1e-12,360,100000)", -277.7777778279167],
  ["pv(0.08/12,240,500)", -59777.14585118802],
  ["pv(0.1,5,-100,-1000,1)", 1037.9078676940844],
  ["pv(0,10,-100,50)", 950.0],
  ["pv(1e-12,360,-100)", 35999.999993502],
  ["fv(0.005,10,-200,-500,1)", 2581.403374060179],
  ["fv(0.01,12,-1000)", 12682.503013196972],
  ["fv(0,12,-100,-50,1)", 1250.0],
  ["fv(1e-12,360,-100)", 36000.000006462],
  ["fv(0.75,-3,10,20)", 7.113702623906706],
  ["npv(0.1,-10000,3000,4200,6800)", 1188.443412335223],
  ["npv(0,1,2,3)", 6.0]
]

test.each(GNUMERIC)("%s is %d, in doubles and by its body in fractions", (text, value) => {
  expectClose(ok(evaluate(text)), value, /^(?:pmt|pv|fv|npv)/.test(text) ? 1e-14 : 0, 0)
  const bodies = withBodiesOnly(Functions.business)
  expectClose(valueAt(ok(Algebra.foldConstants(read(text), bodies)), {}, bodies), value, 1e-14, 0)
})

test.each([
  ["mround(5,-2)", "DomainError"],
  ["mround(-5,2)", "DomainError"],
  ["iferror(sqrt(-1),ln(0))", "DomainError"],
  ["pmt(0.1,0,1000)", "DomainError"],
  ["pv(-1,3,100)", "DomainError"],
  ["npv(-1,1,2)", "DivisionByZero"]
])("%s fails, as in Gnumeric", (text, tag) => expect(failure(evaluate(text))._tag).toBe(tag))

test.each([
  ["mround(1.3, 0.2)", 1.4],
  ["mround(0, -2)", 0],
  ["roundup(0.30000000000000004, 16)", 0.3000000000000001],
  ["roundup(1e-300, 2)", 0.01],
  ["rounddown(1.5, 1e9)", 1.5],
  ["rounddown(1e300, -1e9)", 0],
  ["clamp(5, 1, 3) + clamp(-5, 1, 3) + clamp(2.5, 1, 3) + clamp(0, 2, 2)", 8.5],
  ["pmt(0.125, 100000, 800)", -100],
  ["fv(0.125, 100000, -100, 800)", -800],
  ["fv(1e-320, 0.3, -10)", 3]
])("%s is %d", (text, value) => expect(ok(evaluate(text))).toBe(value))

test.each([
  ["clamp(7, 3, 1)", { _tag: "DomainError", args: [7, 3, 1] }],
  ["roundup(1, -400)", { _tag: "Overflow" }],
  ["fv(1, 5000, -1, 3)", { _tag: "Overflow" }],
  ["iferror(y, 0)", { _tag: "UnboundVariable" }]
])("%s fails", (text, error) => expect(failure(evaluate(text))).toMatchObject(error))

test("an annuity has two true derivatives at rate 0, and no guess at the next", () => {
  const by = (order: number) => ok(Calculus.derivative(read("fv(r, 10, -1)"), "r", { ...packs, order }))
  expect([1, 2, 3].map((order) => valueAt(by(order), { r: 0 }, packs))).toEqual([45, 240, NaN])
  expectClose(valueAt(by(2), { r: 1 }, packs), 14846)
})

test.each(["pmt", "pv", "fv"])("the second derivatives of %s at rate 0 are those of finite differences", (name) => {
  const expr = read(`${name}(r, n, a, 30, 1)`)
  const [point, step] = [{ r: 0, n: 12.5, a: 100 }, 1e-4]
  for (const options of [packs, withBodiesOnly(Functions.business)]) {
    for (const [first, second] of ["rr", "rn", "nr", "nn", "ra", "ar"]) {
      const at = (i: number, j: number) => {
        const moved: Record<string, number> = { ...point }
        moved[first] += i * step
        moved[second] += j * step
        return valueAt(expr, moved, packs)
      }
      const slope = ok(Calculus.derivative(ok(Calculus.derivative(expr, first, options)), second, options))
      const expected = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * step * step)
      expectClose(valueAt(slope, point, options), expected, 1e-4, 1e-4)
    }
  }
})

test.each(["pmt", "pv", "fv"])("the body of %s has the true slope at rate 0 too", (name) => {
  const [expr, bodies] = [read(`${name}(r, 12, 100, 30, 1)`), withBodiesOnly(Functions.business)]
  const [above, below] = [1e-6, -1e-6].map((r) => valueAt(expr, { r }, packs))
  expectClose(valueAt(ok(Calculus.derivative(expr, "r", bodies)), { r: 0 }, bodies), (above - below) / 2e-6, 1e-6)
})

test("in doubles, the bodies leave a number alone that has no more places", () => {
  const bodies = withBodiesOnly(Functions.business)
  for (const x of [1.1, 0.07, 4.35, -0.29]) {
    for (const name of ["roundup", "rounddown"]) expect(valueAt(read(`${name}(x, 2)`), { x }, bodies)).toBe(x)
  }
})

test.each(sized(["sum"], ["sum", "average", "npv"]))("%s takes 20,000 arguments", (name) => {
  const call = Expr.call(
    name,
    Array.from({ length: 20_000 }, (_, i) => i)
  )
  expect(valueAt(call, {}, packs)).toBe(name === "average" ? 9999.5 : 199_990_000)
})
