/** Functions that are defined piecewise or on integers: `abs`, `min`, `max`, rounding, `mod` and `factorial`. */
import type { Expr } from "../../expr/model.ts"
import { apply, call, num, one, pow, two, zero } from "../../expr/node.ts"
import { add, div, mul, neg, sub } from "../../expr/smart-constructors.ts"
import * as double from "../../number/float/double.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as rational from "../../number/rational/function-values.ts"
import { everywhere, type Family, floor, isIntegerCondition, nonZero, type Entry, stepwise, unary } from "../family.ts"

/**
 * `min` or `max`. At a tie, two arguments each get half of the derivative; with more arguments, the first gets it all.
 */
const extremum = (picks: "least" | "greatest", pick: (a: number, b: number) => number): Entry => ({
  arity: { min: 1, max: Infinity },
  evaluate: (...args) => args.reduce((a, b) => pick(a, b)),
  domain: everywhere,
  partials: (args, value) => {
    if (args.length === 2) {
      const lead = apply("sign", picks === "greatest" ? sub(args[0], args[1]) : sub(args[1], args[0]))
      return [div(add(one, lead), two), div(sub(one, lead), two)]
    }
    let taken: Expr = zero
    return args.map((arg) => {
      const equal = apply("eq", arg, value)
      const chosen = taken === zero ? equal : apply("and", apply("not", taken), equal)
      taken = taken === zero ? equal : apply("or", taken, equal)
      return chosen
    })
  },
  exact: (args) => args.reduce((best, x) => (Q.compare(x, best) === (picks === "greatest" ? 1 : -1) ? x : best)),
  picks,
  associative: true,
  pieces: "linear",
  finiteSlope: true
})

/** The facts that all rounding functions share. */
const ROUNDING = { sign: "sameOrZero", monotony: "rising" } as const

/** The nearest integer. It avoids testing the sign, which cannot always be decided near 0. */
const nearest = (x: Expr): Expr => {
  const upward = (of: Expr): Expr => floor(add(apply("max", of, zero), num(0.5)))
  return sub(upward(x), upward(neg(x)))
}

export const piecewise: Family<
  "abs" | "max" | "floor" | "factorial",
  "min" | "sign" | "ceil" | "trunc" | "round" | "mod"
> = {
  abs: {
    ...unary(Math.abs, (x) => apply("sign", x)),
    exact: ([x]) => Q.abs(x),
    symmetry: "even",
    range: [0, Infinity],
    pieces: "linear",
    finiteSlope: true
  },
  min: { ...extremum("least", Math.min), body: (args) => neg(call("max", args.map(neg))) },
  max: extremum("greatest", Math.max),
  sign: {
    ...stepwise(1, Math.sign),
    spellings: ["sgn"],
    body: ([x]) => sub(apply("lt", zero, x), apply("lt", x, zero)),
    exact: ([x]) => Q.int(BigInt(Q.sign(x))),
    symmetry: "odd",
    range: [-1, 1],
    sign: "same",
    monotony: "rising"
  },
  floor: {
    ...stepwise(1, Math.floor),
    ...ROUNDING,
    antiderivative: ([x]) => mul(floor(x), sub(x, div(add(floor(x), one), two))),
    exact: ([x]) => Q.int(Q.floor(x))
  },
  ceil: {
    ...stepwise(1, Math.ceil),
    ...ROUNDING,
    spellings: ["ceiling"],
    antiderivative: ([x]) => mul(apply("ceil", x), sub(x, div(sub(apply("ceil", x), one), two))),
    body: ([x]) => neg(floor(neg(x))),
    exact: ([x]) => Q.int(-Q.floor(Q.neg(x)))
  },
  trunc: {
    ...stepwise(1, Math.trunc),
    ...ROUNDING,
    body: ([x]) => apply("if", apply("lt", x, zero), apply("ceil", x), floor(x)),
    exact: ([x]) => Q.int(x.numerator / x.denominator),
    symmetry: "odd"
  },
  round: {
    ...stepwise({ min: 1, max: 2 }, double.round),
    ...ROUNDING,
    domain: (args) => args.slice(1).map(isIntegerCondition),
    body: ([x, places]) => {
      if (places === undefined) return nearest(x)
      // The divisor is 0 unless `places` is an integer, which makes the result undefined.
      const unit = div(pow(num(10), places), isIntegerCondition(places))
      return div(nearest(mul(x, unit)), unit)
    },
    exact: ([x, places = Q.ZERO], maxDigits) => rational.round(x, places, maxDigits),
    symmetry: "odd",
    whole: "ofOneArgument"
  },
  factorial: {
    ...stepwise(1, double.factorial),
    domain: ([n]) => [apply("ge", n, zero), isIntegerCondition(n)],
    exact: ([n], maxDigits) => rational.factorial(n, maxDigits),
    range: [1, Infinity],
    monotony: "rising",
    gammaShift: 1
  },
  mod: {
    arity: 2,
    evaluate: double.mod,
    domain: ([, b]) => nonZero(b),
    partials: ([a, b]) => [one, neg(floor(div(a, b)))],
    body: ([a, b]) => sub(a, mul(b, floor(div(a, b)))),
    exact: ([a, b]) => rational.mod(a, b),
    jumps: true,
    pieces: "linear",
    finiteSlope: true
  }
}
