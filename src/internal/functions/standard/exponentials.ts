/** Exponentials and logarithms. */
import { apply, num, one } from "../../expr/node.ts"
import { add, div, mul, neg, reciprocal, sub } from "../../expr/smart-constructors.ts"
import * as double from "../../number/float/double.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as rational from "../../number/rational/function-values.ts"
import { type DerivedEntry, exp, type Family, ln, onlyAt, positive, unary } from "../family.ts"

const RISING = { monotony: "rising", finiteSlope: true } as const

const logarithm = (base: number, evaluate: (x: number) => number): DerivedEntry => ({
  ...unary(
    (x) => (x > 0 ? evaluate(x) : NaN),
    (x) => reciprocal(mul(x, ln(num(base)))),
    positive
  ),
  ...RISING,
  body: ([x]) => div(ln(x), ln(base)),
  exact: ([x], maxDigits) => rational.log(x, Q.int(BigInt(base)), maxDigits)
})

export const exponentials: Family<"exp" | "ln", "expm1" | "log1p" | "log2" | "log10" | "log"> = {
  exp: {
    ...unary(Math.exp, (_, value) => value),
    ...RISING,
    exact: onlyAt(0, 1),
    range: [0, Infinity],
    sign: "positive",
    inverse: "ln"
  },
  expm1: {
    ...unary(Math.expm1, exp),
    ...RISING,
    body: ([x]) => sub(exp(x), one),
    exact: onlyAt(0, 0),
    range: [-1, Infinity],
    sign: "same",
    inverse: "log1p"
  },
  ln: { ...unary(double.ln, reciprocal, positive), ...RISING, exact: onlyAt(1, 0), inverse: "exp" },
  log1p: {
    ...unary(
      (x) => (x > -1 ? Math.log1p(x) : NaN),
      (x) => reciprocal(add(one, x)),
      (x) => [apply("gt", x, -1)]
    ),
    ...RISING,
    body: ([x]) => ln(add(x, one)),
    exact: onlyAt(0, 0),
    sign: "same",
    inverse: "expm1"
  },
  log2: logarithm(2, Math.log2),
  log10: logarithm(10, Math.log10),
  log: {
    arity: { min: 1, max: 2 },
    evaluate: double.log,
    domain: ([x, base]) =>
      base === undefined ? positive(x) : [...positive(x), ...positive(base), apply("ne", base, one)],
    partials: ([x, base], value) =>
      base === undefined ? [reciprocal(x)] : [reciprocal(mul(x, ln(base))), neg(div(value, mul(base, ln(base))))],
    body: ([x, base]) => (base === undefined ? ln(x) : div(ln(x), ln(base))),
    exact: ([x, base], maxDigits) =>
      base === undefined ? onlyAt(1, 0)([x], maxDigits) : rational.log(x, base, maxDigits),
    finiteSlope: true
  }
}
