/**
 * The functions of spreadsheets. Each has an exact body, and an `evaluate` only if the body is inaccurate in doubles.
 */
import type { Expr } from "../../expr/model.ts"
import { add, apply, div, mul, num, one, pow, zero } from "../../expr/node.ts"
import * as rounding from "../../number/float/decimal-rounding.ts"
import type { Definition } from "../definition.ts"
import { annuities } from "./annuities.ts"
import { abs, everywhere, floor, pack, provided } from "../family.ts"

const total = (args: ReadonlyArray<Expr>): Expr => args.reduce((a, b) => add(a, b))

/** Rounding to decimal places, given how to round to an integer. As in a spreadsheet, the places are truncated. */
const toPlaces = (toInteger: (x: Expr) => Expr): Omit<Definition, "name"> => ({
  arity: { min: 1, max: 2 },
  body: ([x, places]) => {
    if (places === undefined) return toInteger(x)
    const integerPlaces = apply("trunc", places)
    const unit = pow(num(10), integerPlaces)
    const count = mul(x, unit)
    // If x has no further places then `count` is an integer, but in doubles 1.1 times 100 is a little more than 110.
    // Rounding removes that error and changes no exact value. It keeps 4 places, since rounding to an integer would
    // widen the bounds in interval arithmetic.
    const fits = apply("eq", apply("round", x, integerPlaces), x)
    return div(toInteger(apply("if", fits, apply("round", count, 4), count)), unit)
  },
  domain: everywhere,
  symmetry: "odd",
  whole: "ofOneArgument",
  monotony: "rising",
  jumps: true,
  pieces: "constant"
})

/** Rounds away from 0 to an integer. */
export const awayFromZero = (x: Expr): Expr => mul(apply("sign", x), apply("ceil", abs(x)))

/** The condition that two numbers do not have opposite signs. */
export const signsAgree = (a: Expr, b: Expr): Expr => apply("ge", mul(apply("sign", a), apply("sign", b)), zero)

/**
 * `sum`, `average`, `clamp`, `int`, `roundup`, `rounddown`, `mround`, `iferror`, `pmt`, `pv`, `fv` and `npv`, with the
 * meanings and the signs that they have in spreadsheets.
 *
 * @example
 * ```ts
 * import { Evaluate, Functions, Infix } from "effect-expr"
 *
 * const functions = Functions.extendUnsafe(Functions.standard, Functions.business)
 * const payment = Infix.parseUnsafe("round(pmt(0.08 / 12, 10, 10000), 2)", { functions })
 * Evaluate.toNumberUnsafe(payment, {}, { functions }) // => -1037.03
 * ```
 *
 * @remarks
 * - `clamp` is a `DomainError` if `low > high`.
 * - In `roundup` and `rounddown`, `digits` may be negative, and its fractional part is dropped.
 * - Rounding applies to the decimal that a double prints as, so `roundup(1.1, 2)` is 1.1. It does not undo earlier
 *   errors: `0.1 + 0.2` is 0.30000000000000004 in doubles, so `roundup(0.1 + 0.2, 1)` is 0.4.
 * - `mround` rounds halves away from zero. It is 0 if either argument is 0, and a `DomainError` if their signs differ.
 * - `iferror` does not catch an overflow or an unbound variable.
 * - The rate of `pmt`, `pv` and `fv` may be 0. The first and second derivatives have their true values there, but
 *   higher derivatives by the rate have none.
 */
export const business: ReadonlyArray<Definition> = /* @__PURE__ */ pack(() => ({
  sum: { arity: { min: 1, max: Infinity }, body: total, monotony: "rising", associative: true },
  average: { arity: { min: 1, max: Infinity }, body: (args) => div(total(args), num(args.length)), monotony: "rising" },
  clamp: {
    arity: 3,
    body: ([x, low, high]) => provided(apply("le", low, high), apply("min", apply("max", x, low), high)),
    monotony: "rising",
    pieces: "linear"
  },
  int: {
    arity: 1,
    body: ([x]) => floor(x),
    sign: "sameOrZero",
    whole: "always",
    monotony: "rising",
    jumps: true,
    pieces: "constant"
  },
  roundup: {
    ...toPlaces(awayFromZero),
    evaluate: rounding.awayFromZero,
    sign: "same"
  },
  rounddown: { ...toPlaces((x) => apply("trunc", x)), evaluate: rounding.towardZero, sign: "sameOrZero" },
  mround: {
    arity: 2,
    body: ([x, unit]) =>
      provided(signsAgree(x, unit), apply("if", unit, mul(apply("round", div(x, unit)), unit), zero)),
    evaluate: rounding.toMultiple,
    domain: ([x, unit]) => [signsAgree(x, unit)],
    sign: "sameOrZero",
    monotony: "rising",
    jumps: true,
    pieces: "linear"
  },
  iferror: { arity: 2, body: ([a, b], { hasValue }) => apply("if", hasValue(a), a, b), jumps: true },
  ...annuities(),
  npv: {
    arity: { min: 2, max: Infinity },
    body: ([rate, ...flows]) => {
      const growth = add(one, rate)
      // Horner's rule, from the last period back.
      const atFirstPeriod = flows.reduceRight((later, flow) => add(flow, div(later, growth)))
      return div(atFirstPeriod, growth)
    }
  }
}))
