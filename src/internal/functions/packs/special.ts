/** The gamma and error functions with their relatives, and functions of integers. */
import type { Expr } from "../../expr/model.ts"
import { apply, one, pi, pow, two, zero } from "../../expr/node.ts"
import { add, div, mul, neg, square, sub } from "../../expr/smart-constructors.ts"
import { binomial, gcdOfAll, lcmOfAll } from "../../number/integer/combinatorics.ts"
import { erf, erfc, normalCdf } from "../../number/special/error-function.ts"
import * as Q from "../../number/rational/fraction.ts"
import { digamma, gamma, HIGHEST_ORDER, logGamma, minimumOfGamma, polygamma } from "../../number/special/gamma.ts"
import { factorial } from "../../number/rational/function-values.ts"
import * as bounds from "../../number/special/enclosures.ts"
import { toNumber, UNKNOWN } from "../../number/ball/enclosure.ts"
import { type Definition, ENCLOSE, type InternalDefinition, WORK } from "../definition.ts"
import { exp, floor, isIntegerCondition, onlyAt, pack, positive, provided, sqrt, unary } from "../family.ts"

/** More digits than any double has. */
const BEYOND_DOUBLES = 320

const offPoles = (x: Expr): Array<Expr> => [apply("or", apply("gt", x, zero), apply("ne", x, floor(x)))]

const hasPole = (low: number, high: number): boolean => Math.ceil(low) <= Math.min(high, 0)

const turningPointsOfGamma = (low: number, high: number): Array<number> | undefined =>
  hasPole(low, high) ? undefined : [minimumOfGamma(low)].filter((turn) => low < turn && turn < high)

/** The cost of the relatives of `gamma`. Near their negative zeros they are summed in big integers, which is slow. */
const workBelowZero = (lows: ReadonlyArray<number>): number => (lows[lows.length - 1] < 0 ? 350 : 15)

const erfDerivative = (x: Expr): Expr => div(mul(two, exp(neg(square(x)))), sqrt(pi))

const density = (z: Expr): Expr => div(exp(neg(div(square(z), two))), sqrt(mul(two, pi)))

const standardCdf = (z: Expr): Expr => div(apply("erfc", neg(div(z, sqrt(two)))), two)

const binomialInFactorials = ([n, k]: ReadonlyArray<Expr>): Expr => {
  const ways = (of: Expr): Expr =>
    div(apply("factorial", of), mul(apply("factorial", k), apply("factorial", sub(of, k))))
  const ofNegative = mul(pow(neg(one), k), ways(sub(sub(k, n), one)))
  const ofNatural = apply("if", apply("lt", n, k), zero, ways(n))
  return apply("if", apply("lt", k, zero), zero, apply("if", apply("lt", n, zero), ofNegative, ofNatural))
}

/** A function of integers. It is computed exactly, and rounded once. */
const ofIntegers = (
  arity: Definition["arity"],
  compute: (args: ReadonlyArray<bigint>, maxDigits: number) => bigint | undefined,
  signOfOverflow: (args: ReadonlyArray<number>) => number = () => 1
): Omit<InternalDefinition, "name"> => ({
  arity,
  // `exact` gives every value that exists, so there is nothing left to enclose.
  [ENCLOSE]: () => UNKNOWN,
  [WORK]: (lows) => 100 * lows.length,
  evaluate: (...args) =>
    args.every(Number.isInteger)
      ? Number(compute(args.map(BigInt), BEYOND_DOUBLES) ?? signOfOverflow(args) * Infinity)
      : NaN,
  exact: (args, maxDigits) => {
    const numerators = args.map(({ numerator }) => numerator)
    const value = args.every(Q.isInteger) ? compute(numerators, maxDigits) : undefined
    return value === undefined ? undefined : Q.int(value)
  },
  domain: (args) => args.map(isIntegerCondition),
  whole: "always",
  jumps: true
})

/**
 * `gamma`, `lgamma`, `digamma`, `polygamma`, `erf`, `erfc`, `normcdf`, `binomial`, `gcd` and `lcm`.
 *
 * @example
 * ```ts
 * import { Evaluate, Functions, Infix } from "effect-expr"
 *
 * const functions = Functions.extendUnsafe(Functions.standard, Functions.special)
 * Evaluate.toNumberUnsafe(Infix.parseUnsafe("gamma(5) + binomial(5, 2)", { functions }), {}, { functions }) // => 34
 * ```
 *
 * @remarks
 * The relative error is below 1e-13, also in the tails and near the zeros, until a value underflows.
 *
 * - The poles at 0, -1, -2, … are a `DomainError`.
 * - The `n` of `polygamma` is an integer from 0 to 100, and the `sd` of `normcdf` must be positive.
 * - `binomial(n, k)` is the coefficient of `x^k` in `(1 + x)^n`. It is 0 if `k < 0` or `k > n >= 0`, and
 *   `binomial(-2, 3)` is -4.
 * - `gcd` and `lcm` take one or more arguments, and are never negative. `gcd(0, 0)` and `lcm(0, n)` are 0.
 * - `binomial`, `gcd` and `lcm` take only integers, and have no derivative.
 */
export const special: ReadonlyArray<Definition> = /* @__PURE__ */ pack(() => ({
  gamma: {
    ...unary(gamma, (x, value) => mul(value, apply("digamma", x)), offPoles),
    exact: ([x], maxDigits) => factorial(Q.sub(x, Q.ONE), maxDigits),
    [ENCLOSE]: (reals, [x]) => bounds.gamma(reals, x),
    [WORK]: () => 15,
    gammaShift: 0,
    turns: turningPointsOfGamma,
    finiteSlope: true
  },
  lgamma: {
    ...unary(logGamma, (x) => apply("digamma", x), offPoles),
    exact: ([x]) => (Q.isOne(x) || Q.equals(x, Q.TWO) ? Q.ZERO : undefined),
    [ENCLOSE]: (reals, [x]) => bounds.lgamma(reals, x),
    [WORK]: workBelowZero,
    turns: turningPointsOfGamma,
    finiteSlope: true
  },
  digamma: {
    ...unary(digamma, (x) => apply("polygamma", one, x), offPoles),
    [ENCLOSE]: (reals, [x]) => bounds.polygamma(reals, Q.ZERO, x),
    [WORK]: workBelowZero,
    turns: (low, high) => (hasPole(low, high) ? undefined : []),
    finiteSlope: true
  },
  polygamma: {
    arity: 2,
    evaluate: polygamma,
    domain: ([n, x]) => [isIntegerCondition(n), apply("ge", n, zero), apply("le", n, HIGHEST_ORDER), ...offPoles(x)],
    partials: ([n, x]) => [undefined, apply("polygamma", add(n, one), x)],
    [ENCLOSE]: (reals, [n, x]) => (toNumber(n) <= HIGHEST_ORDER ? bounds.polygamma(reals, n, x) : UNKNOWN),
    [WORK]: workBelowZero,
    jumps: true
  },
  erf: {
    ...unary(erf, erfDerivative),
    exact: onlyAt(0, 0),
    [ENCLOSE]: (reals, [x]) => bounds.erf(reals, x),
    symmetry: "odd",
    range: [-1, 1],
    sign: "same",
    monotony: "rising",
    finiteSlope: true
  },
  erfc: {
    ...unary(erfc, (x) => neg(erfDerivative(x))),
    exact: onlyAt(0, 1),
    [ENCLOSE]: (reals, [x]) => bounds.erfc(reals, x),
    range: [0, 2],
    sign: "positive",
    monotony: "falling",
    finiteSlope: true
  },
  normcdf: {
    arity: { min: 1, max: 3 },
    body: ([x, mean = zero, deviation]) =>
      deviation === undefined
        ? standardCdf(sub(x, mean))
        : provided(apply("gt", deviation, zero), standardCdf(div(sub(x, mean), deviation))),
    evaluate: normalCdf,
    exact: ([x, mean = Q.ZERO, deviation = Q.ONE]) => (Q.equals(x, mean) && Q.sign(deviation) > 0 ? Q.HALF : undefined),
    domain: (args) => args.slice(2).flatMap(positive),
    partials: (args) => {
      const [x, mean = zero, deviation = one] = args
      const z = div(sub(x, mean), deviation)
      const derivative = div(density(z), deviation)
      return [derivative, neg(derivative), neg(mul(z, derivative))].slice(0, args.length)
    },
    range: [0, 1],
    sign: "positive",
    monotony: "rising",
    finiteSlope: true
  },
  binomial: {
    ...ofIntegers(
      2,
      ([n, k], maxDigits) => binomial(n, k, maxDigits),
      ([n, k]) => (n < 0 && k % 2 === 1 ? -1 : 1)
    ),
    identity: binomialInFactorials
  },
  gcd: {
    ...ofIntegers({ min: 1, max: Infinity }, gcdOfAll),
    symmetry: "even",
    range: [0, Infinity],
    associative: true
  },
  // `lcm` is not marked associative: in doubles, an intermediate result that was rounded would have other factors.
  lcm: { ...ofIntegers({ min: 1, max: Infinity }, lcmOfAll), symmetry: "even", range: [0, Infinity] }
}))
