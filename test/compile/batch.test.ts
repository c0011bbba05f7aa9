import { execFileSync } from "node:child_process"
import { fc } from "@fast-check/vitest"
import { Compile } from "effect-expr"
import { expect, test } from "vitest"
import { failure, ok, parse } from "../support/helpers.ts"

const compile = (text: string) => ok(Compile.batch(parse(text), ["x", "y"]))
const column = (length: number) => Float64Array.from({ length }, (_, i) => i - 3)

test.each([0, 1, 2, 1023, 1024, 1025, 5000])("%d rows", (length) => {
  expect(ok(compile("y / x + 1")([column(length), 6]))).toEqual(column(length).map((x) => (x === 0 ? NaN : 6 / x + 1)))
})

test("columns may come by name, and the output may be one of them", () => {
  const x = Float64Array.of(1e301, 1, -1)
  expect(ok(compile("ln(x) + y")({ x, y: 0 }, x))).toBe(x)
  expect([...x]).toEqual([Math.log(1e301), 0, NaN])
})

test("columns that do not fit are a typed error", () => {
  const f = compile("x + y")
  expect(failure(f([column(2), column(3)]))).toMatchObject({
    _tag: "InvalidColumns",
    reason: "UnequalLengths",
    column: "y"
  })
  expect(failure(f([column(2), 1], column(3))).reason).toBe("UnequalLengths")
  expect(failure(f([column(2)])).reason).toBe("WrongCount")
  expect(failure(f({ x: 1 }))).toMatchObject({ reason: "NotAColumn", column: "y" })
})

test.each(["floor(A)", "ceil(A)", "trunc(A)", "round(A + 0.5)", "A % 1", "sign(A - x)", "A < x", "A >= x", "A == x"])(
  "a last digit does not carry %s across its jump",
  (shape) => {
    const [text, xs] = [shape.replace("A", "exp(ln(x))"), column(300)]
    const scalar = ok(Compile.scalar(parse(text), ["x"]))
    expect(ok(compile(text)([xs, 0]))).toEqual(xs.map((x) => scalar(x)))
  }
)

const spread = (count: number, seed: number, min: number, max: number) =>
  Float64Array.from(
    fc.sample(fc.noBias(fc.nat(2 ** 31 - 1)), { numRuns: count, seed }),
    (n) => min + ((max - min) * n) / 2 ** 31
  )

const [wide, narrow] = [spread(20_000, 1, -720, 720), spread(20_000, 2, -4, 4)]

test.each<[string, (x: number, y: number) => number, Float64Array]>([
  ["exp(x)", Math.exp, wide],
  ["ln(x)", Math.log, wide.map(Math.exp)],
  ["ln(x)", Math.log, narrow],
  ["sin(x)", Math.sin, wide.map((x) => x ** 3)],
  ["cos(x)", Math.cos, wide],
  ["sin(x)", Math.sin, wide.map((x) => Math.round(x * 300) * Math.PI)],
  ["asin(x)", Math.asin, narrow.map((x) => x / 3.9)],
  ["acos(x)", Math.acos, narrow.map((x) => x / 3.9)],
  ["x^y", Math.pow, wide.map((x) => Math.exp(x / 5))],
  ["x^(200y)", (x, y) => x ** (200 * y), narrow],
  ["x^-5.5", (x) => x ** -5.5, wide]
])("%s is within 6 ulp of JavaScript's", (text, reference, xs) => {
  const ys = narrow.toReversed()
  const ulps = ok(compile(text)([xs, ys])).map((actual, i) => {
    const expected = reference(xs[i], ys[i])
    if (!Number.isFinite(expected)) return Number.isNaN(actual) ? 0 : Infinity
    return actual === expected ? 0 : Math.abs(actual - expected) / 2 ** (Math.floor(Math.log2(Math.abs(expected))) - 52)
  })
  expect(ulps.reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(6)
})

test.each([
  [["--disallow-code-generation-from-strings"], "", "interpreter wasm interpreter"],
  [[], "delete globalThis.WebAssembly", "javascript javascript javascript"],
  [["--disallow-code-generation-from-strings"], "delete globalThis.WebAssembly", "interpreter interpreter interpreter"]
])("it falls back by itself under %j %s", (flags, prelude, backends) => {
  const script = `
    import { Compile, Infix } from "effect-expr"
    ${prelude}
    const [f, g, h] = [Compile.scalar, Compile.batch, Compile.gradient].map((c) => c(Infix.parseUnsafe("x^2"), ["x"]).success)
    console.log(f.backend, g.backend, h.backend, f(3), g([3]).success[0], h([3]).gradient[0])`
  const output = execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], { encoding: "utf8" })
  expect(output.trim()).toBe(`${backends} 9 9 6`)
})
