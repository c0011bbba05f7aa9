/**
 * Runs the generated JavaScript of every function against `Evaluate.toNumber`. The translations that only other targets use
 * run too, in a JavaScript that is given the traits of those targets.
 */
import { fc } from "@fast-check/vitest"
import { type Code, type Expr, Functions } from "effect-expr"
import { describe, expect, test } from "vitest"
import { sourceFile } from "../../../src/internal/compile/code/file.ts"
import { javascript } from "../../../src/internal/compile/code/javascript.ts"
import type { Language } from "../../../src/internal/compile/code/language.ts"
import { NO_EXTRAS } from "../../../src/internal/compile/text/target.ts"
import { BINARY, UNARY } from "../../support/arbitraries.ts"
import { isClose, ok, parse, valueAt } from "../../support/helpers.ts"
import { shapesIn } from "../../support/shapes.ts"
import { sampled, sized } from "../../support/size.ts"
import { nearTie } from "../../support/ties.ts"

const functions = Functions.extendUnsafe(Functions.standard, Functions.business)

const plain = javascript()
const { isFinite: _, ...withoutIsFinite } = plain
const minimal: Language = { ...withoutIsFinite, natives: { ...plain.natives, ...NO_EXTRAS } }

/** A `Math` that throws as Postgres does: outside a domain, and where `exp` or `pow` leaves the range of doubles. */
const abortingMath = Object.fromEntries(
  Object.getOwnPropertyNames(Math).map((name) => [
    name,
    (...args: Array<number>) => {
      // As in C, and unlike in JavaScript.
      if (name === "pow" && Math.abs(args[0]) === 1 && Math.abs(args[1]) === Infinity) return 1
      const value: number = Reflect.get(Math, name)(...args)
      const isOutside = Number.isNaN(value) || (name === "log" && args[0] === 0)
      const mayLeaveRange = (name === "exp" || name === "pow") && args.every(Number.isFinite)
      const leavesRange = mayLeaveRange && (!Number.isFinite(value) || (value === 0 && args[0] !== 0))
      if (!args.some(Number.isNaN) && (isOutside || leavesRange)) throw new RangeError(`${name}(${args.join()})`)
      return value
    }
  ])
)

const aborting: Language = {
  ...minimal,
  atZeroDivisor: "abort",
  needsDomainGuards: true,
  abortsOnOverflow: true,
  abortsOnUnderflow: true,
  hasSlowRemainder: true
}

const signed = (...sizes: Array<number>) => sizes.flatMap((size) => [size, -size])
const SIMPLE = [NaN, 0, ...signed(0.5, 1, 2, 3), 8]
const TAME = [...SIMPLE, Infinity, ...signed(0.25, 1.5), -8]
const WIDE = [...TAME, ...signed(0.1, 2.5, 27, 1e18, 1e-100)]
const EDGES = [...WIDE, ...signed(1e-10, 0.49999999999999994, 1 - 2 ** -53, 19, 170, 171, 709.7, 746, 1e300, 5e-324)]

type Point = readonly [x: number, y: number]
const pairs = (xs: Array<number>, ys = xs): Array<Point> => xs.flatMap((x) => ys.map((y) => [x, y] as const))

const POWERS = ["0", "1", "2", "3", "-1", "-2", "0.5", "-0.5", "400"].flatMap((n) => [`x^(${n})`, `(${n})^x`])
const OF_ONE = [
  ...UNARY.map((f) => `${f}(x)`),
  ...POWERS,
  ...shapesIn("-(-x); 0 x; 0 / x; x - x; x / x; x == x; x < x; root(x, -5); log(x, 10); mod(x, 3); mod(0, x); int(x)")
]
const OF_TWO = [
  ...BINARY.map((f) => `${f}(x, y)`),
  ...shapesIn(`x + y; x - y; x y; x / y; x^y; x ? y : 7; max(x, 1, y); x > 0 ? ln(x) : y; x ? y / x : 0
    x >= 0 and sqrt(x) < y; x <= 0 or ln(x) > y; not (x and y or 1 / y); iferror(ln(x) / y, -1); x < y == (y < 1)
    x - (y - 1); x / (y / 3); -(x + y); (x ? y : 1) ? 2 : 3; x > 1 ? sqrt(-1) : 1 / 0; clamp(1, x, y)
    atan2(-x, y); atan2(x y, -1); atan2(ceil(x), y); ln(x) + (y > 0 ? ln(x) + x^y : x^y)`)
]
const ANNUITIES = ["pmt", "pv", "fv"].flatMap((f) => [`${f}(x, y, 100)`, `${f}(x, y, 100, 7, 1)`])

/** Here ±8 becomes an overflow, and `atan` gives a value to a result that is infinite. */
const overflowing = (text: string) => `atan(${text.replace(/\b[xy]\b/g, "(abs($&) > 5 ? sinh(100 $&) : $&)")})`

/** These need guards unless the operand is known to be in their domain. */
const guarded = (text: string) => `iferror(ln(${text}), 5) + iferror(1 / (${text}), 7) + iferror(asin(${text}), 9)`

const TARGETS = [
  ["JavaScript", plain, Math],
  ["a target with few functions", minimal, Math],
  ["a target that aborts", aborting, abortingMath]
] as const

/** Checks each formula at each point, on each target. */
const expectSameValues = (
  texts: ReadonlyArray<string>,
  points: ReadonlyArray<Point>,
  relative: number,
  ranges?: Code.Options["ranges"]
): void => {
  const wrong = texts.flatMap((text) => {
    const expr: Expr.Expr = parse(text, { functions })
    const expected = points.map(([x, y]) => valueAt(expr, { x, y }, { functions }))
    return TARGETS.flatMap(([title, language, math]) => {
      const source = ok(sourceFile(expr, ["x", "y"], language, "formula", { functions, ranges }))
      // oxlint-disable-next-line typescript/no-implied-eval -- running the generated code is the test
      const run = new Function("Math", `${source.replace("export ", "")}; return formula`)(math)
      const at = points.findIndex((point, i) => {
        const actual = run(...point)
        return Number.isNaN(expected[i])
          ? !Number.isNaN(actual)
          : !isClose(actual, expected[i], relative, relative && 1e-300)
      })
      return at < 0 ? [] : `${title}: ${text} at ${points[at].join()} is ${run(...points[at])}, not ${expected[at]}`
    })
  })
  expect(wrong).toEqual([])
}

describe("generated code gives the value of toNumber, or NaN", () => {
  test("for each function of one argument", () => expectSameValues(OF_ONE, pairs(EDGES, [0]), 1e-12))

  test("for each function of two arguments", () =>
    expectSameValues(
      OF_TWO,
      sized([...pairs(SIMPLE), ...pairs([1e18, -1e-100, 27], [3, -0.1, 1e18])], pairs(WIDE)),
      1e-12
    ))

  test("for square roots and cube roots, to the last digits", () =>
    expectSameValues(["root(x, 2)", "root(x, 3)", "root(x, y)"], pairs(EDGES.slice(0, -2), [2, 3]), 5e-16))

  test("for annuities", () =>
    expectSameValues(ANNUITIES, pairs([...TAME, 1e-12, 0.004], [NaN, 0, 1.5, -2, 12, 2000]), 1e-10))

  test("for operands that have overflowed", () =>
    expectSameValues(sampled([...OF_ONE, ...OF_TWO], 2).map(overflowing), pairs([0, -1, 0.5, 8, -8]), 1e-12))

  test("where the ranges of the variables make guards needless", () =>
    expectSameValues(sampled([...OF_ONE, ...OF_TWO], 4, 1).map(guarded), pairs([0.25, 1, 3], [-2, -0.5, 0, 1]), 1e-6, {
      x: [0.25, 3],
      y: [-2, 1]
    }))

  test.each([0, 2, -2, 23])("for rounding to %d places, at and beside ties", (places) => {
    const calls = ["round", "roundup", "rounddown"].flatMap((f) => [`${f}(x, ${places})`, `${f}(x, y)`])
    const values = [...fc.sample(nearTie(places), 50), ...signed(0.5, 2.5, 1.005, 0.125, 250, 1e300), 0, NaN]
    expectSameValues(calls, pairs(values, [places]), 0)
  })

  test("for rounding to a multiple", () =>
    expectSameValues(["mround(x, y)"], pairs([...TAME, 0.075, 1.025, 1e18], [...TAME, 0.05, 0.15]), 0))
})
