/** The hyperbolic functions and their inverses. */
import type { Expr } from "../../expr/model.ts"
import { apply, one, two } from "../../expr/node.ts"
import { add, div, mul, neg, reciprocal, square, sub } from "../../expr/smart-constructors.ts"
import * as double from "../../number/float/double.ts"
import {
  abs,
  exp,
  type Family,
  ln,
  nonZero,
  ofReciprocal,
  onlyAt,
  positive,
  reciprocalOf,
  sqrt,
  unary
} from "../family.ts"

const atanh = (x: number): number => (Math.abs(x) < 1 ? Math.atanh(x) : NaN)
const atanhDerivative = (x: Expr): Expr => reciprocal(sub(one, square(x)))

/** The facts of the odd functions here, each of which has the sign of its argument. */
const ODD = { symmetry: "odd", sign: "same", finiteSlope: true } as const

/** The facts of the odd functions that are also increasing and pass through the origin. */
const RISING = { ...ODD, monotony: "rising", exact: onlyAt(0, 0) } as const

/** The facts that follow from being the inverse of a function. */
const inverseOf = (name: string) => ({ spellings: [`arc${name}`, `ar${name}`], inverse: name })

export const hyperbolic: Family<
  never,
  "sinh" | "cosh" | "tanh" | "coth" | "sech" | "csch" | "asinh" | "acosh" | "atanh" | "acoth" | "asech" | "acsch"
> = {
  sinh: {
    ...unary(Math.sinh, (x) => apply("cosh", x)),
    ...RISING,
    antiderivative: ([x]) => apply("cosh", x),
    body: ([x]) => div(sub(exp(x), exp(neg(x))), two),
    inverse: "asinh"
  },
  cosh: {
    ...unary(Math.cosh, (x) => apply("sinh", x)),
    antiderivative: ([x]) => apply("sinh", x),
    body: ([x]) => div(add(exp(x), exp(neg(x))), two),
    exact: onlyAt(0, 1),
    symmetry: "even",
    range: [1, Infinity],
    turns: (low, high) => (low < 0 && high > 0 ? [0] : []),
    finiteSlope: true
  },
  tanh: {
    ...unary(Math.tanh, (x) => square(apply("sech", x))),
    ...RISING,
    antiderivative: ([x]) => ln(apply("cosh", x)),
    body: ([x]) => div(apply("sinh", x), apply("cosh", x)),
    range: [-1, 1],
    inverse: "atanh"
  },
  coth: {
    ...unary(
      (x) => double.divide(1, Math.tanh(x)),
      (x) => neg(square(apply("csch", x))),
      nonZero
    ),
    ...ODD,
    antiderivative: ([x]) => ln(abs(apply("sinh", x))),
    body: reciprocalOf("tanh"),
    inverse: "acoth"
  },
  sech: {
    ...unary(
      (x) => 1 / Math.cosh(x),
      (x, value) => neg(mul(value, apply("tanh", x)))
    ),
    antiderivative: ([x]) => apply("atan", apply("sinh", x)),
    body: reciprocalOf("cosh"),
    exact: onlyAt(0, 1),
    symmetry: "even",
    range: [0, 1],
    sign: "positive",
    finiteSlope: true
  },
  csch: {
    ...unary(
      (x) => double.divide(1, Math.sinh(x)),
      (x, value) => neg(mul(value, apply("coth", x))),
      nonZero
    ),
    ...ODD,
    antiderivative: ([x]) => ln(abs(apply("tanh", div(x, two)))),
    body: reciprocalOf("sinh"),
    inverse: "acsch"
  },
  asinh: {
    ...unary(Math.asinh, (x) => reciprocal(sqrt(add(square(x), one)))),
    ...RISING,
    ...inverseOf("sinh"),
    body: ([x]) => ln(add(x, sqrt(add(square(x), one))))
  },
  acosh: {
    ...unary(
      Math.acosh,
      (x) => reciprocal(sqrt(sub(square(x), one))),
      (x) => [apply("ge", x, one)]
    ),
    ...inverseOf("cosh"),
    body: ([x]) => ln(add(x, mul(sqrt(sub(x, one)), sqrt(add(x, one))))),
    exact: onlyAt(1, 0),
    range: [0, Infinity],
    monotony: "rising"
  },
  atanh: {
    ...unary(atanh, atanhDerivative, (x) => [apply("lt", abs(x), one)]),
    ...RISING,
    ...inverseOf("tanh"),
    body: ([x]) => div(sub(ln(add(one, x)), ln(sub(one, x))), two)
  },
  acoth: {
    ...unary(
      (x) => atanh(1 / x),
      atanhDerivative,
      (x) => [apply("gt", abs(x), one)]
    ),
    ...ODD,
    ...inverseOf("coth"),
    body: ofReciprocal("atanh")
  },
  asech: {
    ...unary(
      (x) => Math.acosh(double.divide(1, x)),
      (x) => neg(reciprocal(mul(x, sqrt(sub(one, square(x)))))),
      (x) => [...positive(x), apply("le", x, one)]
    ),
    ...inverseOf("sech"),
    body: ofReciprocal("acosh"),
    exact: onlyAt(1, 0),
    range: [0, Infinity],
    monotony: "falling"
  },
  acsch: {
    ...unary(
      (x) => Math.asinh(double.divide(1, x)),
      (x) => neg(reciprocal(mul(abs(x), sqrt(add(square(x), one))))),
      nonZero
    ),
    ...ODD,
    ...inverseOf("csch"),
    body: ofReciprocal("asinh")
  }
}
