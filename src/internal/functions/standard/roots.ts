/** Roots, and the Euclidean norm. */
import { apply, num, one, pow, two, zero } from "../../expr/node.ts"
import { add, div, mul, neg, reciprocal, square } from "../../expr/smart-constructors.ts"
import * as double from "../../number/float/double.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as rational from "../../number/rational/function-values.ts"
import { abs, everywhere, type Family, ln, nonZero, sqrt, unary } from "../family.ts"

export const roots: Family<never, "sqrt" | "cbrt" | "root" | "hypot"> = {
  sqrt: {
    ...unary(
      Math.sqrt,
      (_, value) => reciprocal(mul(two, value)),
      (x) => [apply("ge", x, zero)]
    ),
    body: ([x]) => pow(x, num(0.5)),
    exact: ([x], maxDigits) => rational.root(x, Q.TWO, maxDigits),
    range: [0, Infinity],
    sign: "same",
    monotony: "rising"
  },
  cbrt: {
    ...unary(Math.cbrt, (_, value) => reciprocal(mul(num(3), square(value)))),
    body: ([x]) => apply("root", x, 3),
    exact: ([x], maxDigits) => rational.root(x, Q.int(3n), maxDigits),
    symmetry: "odd",
    sign: "same",
    monotony: "rising"
  },
  root: {
    spellings: ["nthroot"],
    arity: 2,
    evaluate: double.root,
    domain: ([x, n]) => [
      ...nonZero(n),
      apply("or", apply("ge", x, zero), apply("eq", apply("mod", n, two), one)),
      apply("or", apply("gt", n, zero), apply("ne", x, zero))
    ],
    partials: ([x, n], value) => [
      div(value, mul(n, x)),
      apply("if", apply("eq", x, zero), zero, neg(div(mul(value, ln(abs(x))), square(n))))
    ],
    body: ([x, n]) => {
      // The divisor is 0 unless the degree is odd, so other roots of a negative number are undefined.
      const ofNegative = div(neg(pow(neg(x), reciprocal(n))), apply("eq", apply("mod", n, two), one))
      return apply("if", apply("lt", x, zero), ofNegative, pow(x, reciprocal(n)))
    },
    exact: ([x, n], maxDigits) => rational.root(x, n, maxDigits),
    sign: "same"
  },
  hypot: {
    arity: { min: 1, max: Infinity },
    evaluate: (...args) => args.reduce((a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Math.hypot(a, b)), 0),
    domain: everywhere,
    partials: (args, value) => args.map((arg) => div(arg, value)),
    body: (args) => sqrt(args.map(square).reduce(add)),
    exact: rational.hypot,
    range: [0, Infinity],
    associative: true
  }
}
