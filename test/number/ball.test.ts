import { fc, it } from "@fast-check/vitest"
import { describe, expect, test } from "vitest"
import * as B from "../../src/internal/number/ball/ball.ts"
import * as elementary from "../../src/internal/number/ball/elementary.ts"
import * as Q from "../../src/internal/number/rational/fraction.ts"
import { expectClose, reaches } from "../support/helpers.ts"

/** The lower end for −1, the middle for 0 and the upper end for 1. */
const pointOf = ({ exponent, middle, radius }: B.Ball, side: bigint) =>
  Q.mul(Q.int(middle + side * radius), Q.pow(Q.TWO, BigInt(exponent), Infinity)!)

const holds = (ball: B.Ball, value: Q.Fraction) =>
  Q.compare(pointOf(ball, -1n), value) <= 0 && Q.compare(value, pointOf(ball, 1n)) <= 0

const anyBall = fc.record({
  middle: fc.bigInt({ min: -(2n ** 24n), max: 2n ** 24n }),
  radius: fc.oneof(fc.constant(0n), fc.bigInt({ min: 0n, max: 300n })),
  exponent: fc.oneof(fc.integer({ min: -30, max: -16 }), fc.integer({ min: -120, max: -16 }))
})
const side = fc.constantFrom(-1n, 0n, 1n)
const bits = fc.integer({ min: 4, max: 80 })

test.each([
  ["add", B.add, Q.add],
  ["mul", B.mul, Q.mul],
  ["div", B.div, Q.div],
  ["hull", B.hull, (a: Q.Fraction, b: Q.Fraction) => (a.numerator % 2n === 0n ? a : b)]
])("%s holds the result for any members", (_, onBalls, onFractions) => {
  reaches(0.5, fc.tuple(anyBall, anyBall, side, side, bits), ([a, b, s, t, precision]) => {
    const result = onBalls(a, b, precision)
    if (result === B.UNKNOWN) return false
    expect(holds(result, onFractions(pointOf(a, s), pointOf(b, t)))).toBe(true)
    return true
  })
})

test("the squares of a root's ends lie around every member", () => {
  reaches(0.5, fc.tuple(anyBall.map(B.abs), bits), ([a, precision]) => {
    const root = B.sqrt(a, precision)
    if (root === B.UNKNOWN || B.sign(root) !== 1) return false
    const gap = (end: bigint) => Q.compare(Q.mul(pointOf(root, end), pointOf(root, end)), pointOf(a, end))
    expect([gap(-1n) <= 0, gap(1n) >= 0]).toEqual([true, true])
    return true
  })
})

test("a ball that touches 0 has no sign, unless it is 0 alone", () => {
  const signs = (radius: bigint) => [-2n, -1n, 0n, 1n, 2n].map((middle) => B.sign({ middle, radius, exponent: 0 }))
  expect(signs(0n)).toEqual([-1, -1, 0, 1, 1])
  expect(signs(1n)).toEqual([-1, undefined, undefined, undefined, 1])
})

it.prop([anyBall, side])("floor is that of every member, or none", (a, s) => {
  const isSure = Q.floor(pointOf(a, -1n)) === Q.floor(pointOf(a, 1n))
  expect(B.floor(a, 64)).toBe(isSure ? Q.floor(pointOf(a, s)) : undefined)
})

describe.each([
  ["exp", elementary.exp, Math.exp],
  ["ln", elementary.ln, Math.log],
  ["sin", elementary.sin, Math.sin],
  ["cos", elementary.cos, Math.cos],
  ["atan", elementary.atan, Math.atan]
])("%s", (name, f, reference) => {
  const argument = name === "ln" ? anyBall.map(B.abs) : anyBall

  test("is narrow around the engine's value", () => {
    reaches(0.8, fc.tuple(argument, fc.constantFrom(64, 200, 700)), ([{ exponent, middle }, precision]) => {
      const expected = reference(Number(middle) * 2 ** exponent)
      if (!Number.isFinite(expected)) return false
      const value = f({ middle, radius: 0n, exponent }, precision)
      expectClose(B.toNumber(value), expected, 1e-15, 0)
      expect(value.radius).toBeLessThan(100n)
      return true
    })
  })

  test("holds the value at any member", () => {
    reaches(0.5, fc.tuple(argument, side, bits), ([x, s, precision]) => {
      const wide = f(x, precision)
      if (wide === B.UNKNOWN) return false
      expect(holds(wide, pointOf(f(B.fromFraction(pointOf(x, s), 400), 400), 0n))).toBe(true)
      return true
    })
  })

  test("keeps what is unknown", () => expect(f(B.UNKNOWN, 64)).toBe(B.UNKNOWN))
})

const decimals = (ball: B.Ball, places: number) =>
  String(B.floor(B.mul(ball, B.int(10n ** BigInt(places)), 4000), 4000))

test("well-known digits", () => {
  expect(decimals(elementary.pi(200), 50)).toBe("314159265358979323846264338327950288419716939937510")
  expect(decimals(elementary.pi(3000), 767).slice(-7)).toBe("4999999")
  expect(decimals(elementary.exp(B.ONE, 200), 50)).toBe("271828182845904523536028747135266249775724709369995")
  expect(decimals(elementary.ln(B.int(10n), 200), 40)).toBe("23025850929940456840179914546843642076011")
  expect(decimals(B.neg(elementary.sin(B.int(10n ** 22n), 100)), 19)).toBe("8522008497671888017")
})
