import { pipe } from "effect"
import { Expr, Functions, Spreadsheet, Tree } from "effect-expr"
import fc from "fast-check"
import { expect, test } from "vitest"
import { anyPoint, BINARY, formula, type Point, UNARY } from "../../support/arbitraries.ts"
import { isWellConditioned } from "../../support/conditioning.ts"
import { doubling, failure, isClose, nest, parse, reaches, valueAt, x } from "../../support/helpers.ts"
import { sized } from "../../support/size.ts"
import { recalculate, withGnumeric } from "./gnumeric.ts"

const { parseUnsafe: read, print, printUnsafe } = Spreadsheet
const functions = Functions.extendUnsafe(Functions.standard, [
  ...Functions.business,
  { name: "opaque", arity: 1, evaluate: Math.abs }
])
const agree = (a: number, b: number) => (Number.isNaN(b) ? Number.isNaN(a) : isClose(a, b, 1e-7, 1e-9))

test.each([
  ["-x^2 + (-x)^2 + 2^3^2", "=-(x^2)+(-x)^2+2^(3^2)"],
  ["x^y", "=IF(AND(x=0,y=0),1,x^y)"],
  ["x - (y - 1) / (2 * pi)", "=x-(y-1)/(2*PI())"],
  ["(x < y) == 1", "=IF(IF(x<y,1,0)=1,1,0)"],
  ["x > 0 and 1 / x", "=IF(x>0,IF(1/x,1,0),0)"],
  ["atan2(1, x) + log(x) + 1.5e400", "=ATAN2(x,1)+LN(x)+1.5*10^(400)"],
  ["iferror(roundup(x), average(x, y))", "=IFERROR(ROUNDUP(x,0),(x+y)/2)"]
])("%s is %s", (infix, text) => expect(printUnsafe(parse(infix, { functions }), { functions })).toBe(text))

test.each(["=A1^2", "=ATAN2(A1,B1)", "='Bob''s'!A1+Data!net.price", "=FACT(INT(A1))"])(
  "%s is written as read",
  (text) => expect(pipe(read(text), printUnsafe)).toBe(text)
)

test.each([
  "",
  "net price",
  "1+1",
  'HYPERLINK("x")',
  "R1C1",
  "rc",
  "c",
  "TRUE",
  "x1",
  "$A$1",
  "A01",
  "A1:A2",
  "A1.A2",
  " a",
  "a\n",
  "_xlfn.x",
  "n".repeat(256),
  "'a'+'b'!A1",
  "'[b]S'!A1",
  "'a\nb'!A1",
  "S!TRUE",
  "a b!A1",
  "cmd|x!A1",
  "ａ"
])("the name %j is refused", (name) =>
  expect(failure(print(Expr.variable(name)))).toMatchObject({ _tag: "InvalidName", variable: name })
)

test("two names that differ only in case, and calls without a formula, are refused", () => {
  expect(failure(print(parse("rate + Rate"))).message).toContain("only in case")
  for (const text of ["opaque(x)", "@missing(x)", "@sin(x, x)"]) {
    expect(failure(print(parse(text, { functions }), { functions }))._tag).toBe("UnsupportedFunction")
  }
})

test("text that doubles at each level meets the limit", () => {
  for (const expr of [doubling(), nest(60, (inner) => Expr.call("cbrt", [inner]))]) {
    expect(failure(print(expr))).toMatchObject({ _tag: "LimitExceeded", limit: "length" })
  }
})

test("a long list of arguments is split", () => {
  const text = printUnsafe(Expr.call("max", [...Array.from({ length: 255 }, () => Expr.num(1)), x]))
  expect(text).toBe(`=MAX(MAX(${"1,".repeat(254)}1),MAX(x))`)
})

test("a formula reads back with the same value", () =>
  reaches(0.5, fc.tuple(formula, anyPoint, fc.boolean()), ([expr, point, decimalComma]) => {
    if (!isWellConditioned(expr, point)) return false
    const text = printUnsafe(expr, { decimalComma })
    expect(agree(valueAt(read(text, { decimalComma }), point), valueAt(expr, point)), text).toBe(true)
    return true
  }))

withGnumeric("Gnumeric", () => {
  type Case = readonly [Expr.Expr, Point]
  const misses = (cases: ReadonlyArray<Case>) => {
    const sheet = cases.map(([expr, point], i) => {
      const cells = { x: Expr.variable(`A${i + 1}`), y: Expr.variable(`B${i + 1}`), z: Expr.variable(`C${i + 1}`) }
      return [point.x ?? 0, point.y ?? 0, point.z ?? 0, printUnsafe(Tree.substitute(expr, cells), { functions })]
    })
    const shown = recalculate(sheet)
    return cases.flatMap(([expr, point], i) => {
      const value = valueAt(expr, point, { functions })
      const isRight = Number.isNaN(value) ? /^#(?:NUM|DIV)/.test(shown[i]) : agree(Number(shown[i]), value)
      return isRight ? [] : [`${String(expr)}: ${sheet[i].join(" ")} shows ${shown[i]}, not ${value}`]
    })
  }

  test("gives each function, and random formulas, the same value or an error", () => {
    const edges = [-2.5, -1, 0, 0.25, 1, 3]
    const unary = [...UNARY.map((name) => `${name}(x)`), "expm1(x / 1e20) * 1e20", "log1p(x / 1e20) * 1e20"]
    const packed = ["pmt(x / 9, 3, y)", "iferror(x / y, 7)", "roundup(x / 3, y)", "mround(x, y * 0.7)"]
    const binary = [...BINARY.map((name) => `${name}(x, y)`), "x ^ y", ...packed]
    const each = [
      ...unary.flatMap((text) => edges.map((at): Case => [parse(text), { x: at }])),
      ...binary.flatMap((text) => {
        const expr = parse(text, { functions })
        return edges.flatMap((at) => edges.map((y): Case => [expr, { x: at, y }]))
      })
    ]
    const random = fc
      .sample(fc.tuple(formula, anyPoint), sized(150, 3000))
      .filter(([expr, point]) => isWellConditioned(expr, point))
    expect(random.filter(([expr, point]) => !Number.isNaN(valueAt(expr, point))).length).toBeGreaterThan(50)
    expect(misses([...each, ...random])).toEqual([])
  })
})
