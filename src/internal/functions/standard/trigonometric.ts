/** The trigonometric functions and their inverses. */
import type { Expr } from "../../expr/model.ts"
import { apply, frozen, one, pi, two, zero } from "../../expr/node.ts"
import { add, div, mul, neg, reciprocal, square, sub } from "../../expr/smart-constructors.ts"
import * as double from "../../number/float/double.ts"
import * as Q from "../../number/rational/fraction.ts"
import {
  abs,
  everywhere,
  type Family,
  ln,
  nonZero,
  ofReciprocal,
  onlyAt,
  reciprocalOf,
  sqrt,
  unary
} from "../family.ts"

const sin = (x: Expr): Expr => apply("sin", x)
const cos = (x: Expr): Expr => apply("cos", x)
const atan = (x: Expr): Expr => apply("atan", x)

const withinOne = (x: Expr): Array<Expr> => [apply("le", abs(x), one)]
const atLeastOneInSize = (x: Expr): Array<Expr> => [apply("ge", abs(x), one)]

const asinDerivative = (x: Expr): Expr => reciprocal(sqrt(sub(one, square(x))))
const atanDerivative = (x: Expr): Expr => reciprocal(add(one, square(x)))
const asecDerivative = (x: Expr): Expr => reciprocal(mul(abs(x), sqrt(sub(square(x), one))))

const FULL_TURN = frozen(mul(two, pi))
const RIGHT_ANGLE = frozen(div(pi, two))

/** The doubles just above π/2 and π. */
const [HALF_PI, PI] = [1.5707963267948968, 3.1415926535897936]

export const trigonometric: Family<
  "sin" | "cos" | "atan",
  "tan" | "cot" | "sec" | "csc" | "asin" | "acos" | "acot" | "asec" | "acsc" | "atan2"
> = {
  sin: {
    ...unary(Math.sin, cos),
    antiderivative: ([x]) => neg(cos(x)),
    exact: onlyAt(0, 0),
    symmetry: "odd",
    range: [-1, 1],
    period: FULL_TURN,
    finiteSlope: true
  },
  cos: {
    ...unary(Math.cos, (x) => neg(sin(x))),
    antiderivative: ([x]) => sin(x),
    exact: onlyAt(0, 1),
    symmetry: "even",
    range: [-1, 1],
    period: FULL_TURN,
    finiteSlope: true
  },
  tan: {
    ...unary(
      Math.tan,
      (x) => square(apply("sec", x)),
      (x) => nonZero(cos(x))
    ),
    antiderivative: ([x]) => neg(ln(abs(cos(x)))),
    body: ([x]) => div(sin(x), cos(x)),
    exact: onlyAt(0, 0),
    symmetry: "odd",
    period: pi,
    finiteSlope: true
  },
  cot: {
    ...unary(
      (x) => double.divide(1, Math.tan(x)),
      (x) => neg(square(apply("csc", x))),
      (x) => nonZero(sin(x))
    ),
    antiderivative: ([x]) => ln(abs(sin(x))),
    body: ([x]) => div(cos(x), sin(x)),
    symmetry: "odd",
    period: pi,
    finiteSlope: true
  },
  sec: {
    ...unary(
      (x) => 1 / Math.cos(x),
      (x, value) => mul(value, apply("tan", x)),
      (x) => nonZero(cos(x))
    ),
    antiderivative: ([x]) => ln(abs(add(apply("sec", x), apply("tan", x)))),
    body: reciprocalOf("cos"),
    exact: onlyAt(0, 1),
    symmetry: "even",
    period: FULL_TURN,
    finiteSlope: true
  },
  csc: {
    ...unary(
      (x) => double.divide(1, Math.sin(x)),
      (x, value) => neg(mul(value, apply("cot", x))),
      (x) => nonZero(sin(x))
    ),
    antiderivative: ([x]) => ln(abs(apply("tan", div(x, two)))),
    body: reciprocalOf("sin"),
    symmetry: "odd",
    period: FULL_TURN,
    finiteSlope: true
  },
  asin: {
    ...unary(Math.asin, asinDerivative, withinOne),
    spellings: ["arcsin"],
    // This uses the half angle, whose tangent is finite even at ±1.
    body: ([x]) => mul(two, atan(div(x, add(one, sqrt(sub(one, square(x))))))),
    exact: onlyAt(0, 0),
    symmetry: "odd",
    range: [-HALF_PI, HALF_PI],
    sign: "same",
    inverse: "sin",
    monotony: "rising"
  },
  acos: {
    ...unary(Math.acos, (x) => neg(asinDerivative(x)), withinOne),
    spellings: ["arccos"],
    body: ([x]) => sub(RIGHT_ANGLE, apply("asin", x)),
    exact: onlyAt(1, 0),
    range: [0, PI],
    inverse: "cos",
    monotony: "falling"
  },
  atan: {
    ...unary(Math.atan, atanDerivative),
    spellings: ["arctan"],
    exact: onlyAt(0, 0),
    symmetry: "odd",
    range: [-HALF_PI, HALF_PI],
    sign: "same",
    inverse: "tan",
    monotony: "rising",
    finiteSlope: true
  },
  // It is not odd, since it is π/2 at 0.
  acot: {
    ...unary(
      (x) => Math.atan(1 / (x + 0)),
      (x) => neg(atanDerivative(x))
    ),
    spellings: ["arccot"],
    body: ([x]) => apply("if", x, atan(reciprocal(x)), RIGHT_ANGLE),
    range: [-HALF_PI, HALF_PI],
    inverse: "cot",
    jumps: true,
    finiteSlope: true
  },
  asec: {
    ...unary((x) => Math.acos(1 / x), asecDerivative, atLeastOneInSize),
    spellings: ["arcsec"],
    body: ofReciprocal("acos"),
    exact: onlyAt(1, 0),
    range: [0, PI],
    inverse: "sec"
  },
  acsc: {
    ...unary(
      (x) => Math.asin(1 / x),
      (x) => neg(asecDerivative(x)),
      atLeastOneInSize
    ),
    spellings: ["arccsc"],
    body: ofReciprocal("asin"),
    symmetry: "odd",
    range: [-HALF_PI, HALF_PI],
    sign: "same",
    inverse: "csc"
  },
  atan2: {
    spellings: ["arctan2"],
    arity: 2,
    // Adding 0 turns −0 into 0, which would otherwise choose the other side of the branch cut.
    evaluate: (y, x) => (Number.isFinite(y) || Number.isFinite(x) ? Math.atan2(y + 0, x + 0) : NaN),
    domain: everywhere,
    partials: ([y, x]) => {
      const radius = add(square(x), square(y))
      return [div(x, radius), neg(div(y, radius))]
    },
    body: ([y, x]) => {
      const offAxis = sub(mul(apply("sign", y), RIGHT_ANGLE), atan(div(x, y)))
      const elsewhere = apply("if", y, offAxis, apply("if", x, pi, zero))
      return apply("if", apply("gt", x, zero), atan(div(y, x)), elsewhere)
    },
    exact: ([y, x]) => (Q.isZero(y) && !Q.isNegative(x) ? Q.ZERO : undefined),
    range: [-PI, PI],
    jumps: true
  }
}
