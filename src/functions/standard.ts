/** The standard functions, each stated once. Every `evaluate` here keeps the rules of `real.ts`. */
import { accepts, type Definition, type FunctionOptions, makeTable, type Table } from "./definition.ts"
import type { Call, Expr } from "../expr/model.ts"
import { apply, num, one, two, zero } from "../expr/node.ts"
import * as real from "../number/double.ts"
import { add, div, mul, neg, reciprocal, square, sub } from "../expr/tidy.ts"

const unary = (
  name: string,
  evaluate: (x: number) => number,
  slope: (x: Expr, value: Call) => Expr,
  domain?: (x: Expr) => ReadonlyArray<Expr>
): Definition => ({
  name,
  spellings: spellings(name),
  arity: 1,
  evaluate,
  domain: ([x]) => domain?.(x) ?? [],
  partials: ([x], value) => [slope(x, value)]
})

/** A function that is constant between its jumps. */
const stepwise = (name: string, arity: Definition["arity"], evaluate: Definition["evaluate"]): Definition => ({
  name,
  spellings: spellings(name),
  arity,
  evaluate,
  domain: () => [],
  partials: (args) => args.map(() => zero)
})

const spellings = (name: string): ReadonlyArray<string> => {
  if (/^a(sin|cos|tan|cot|sec|csc)$/.test(name)) return [`arc${name.slice(1)}`]
  if (/^a(sin|cos|tan|cot|sec|csc)h$/.test(name)) return [`arc${name.slice(1)}`, `ar${name.slice(1)}`]
  return { ceil: ["ceiling"], sign: ["sgn"] }[name] ?? []
}

/** `min` or `max`. Two arguments share a tie; of more, the first takes it. */
const extremum = (name: string, pick: (a: number, b: number) => number): Definition => ({
  name,
  arity: { min: 1, max: Infinity },
  evaluate: (...args) => args.reduce((a, b) => pick(a, b)),
  domain: () => [],
  partials: (args, value) => {
    if (args.length === 2) {
      const lead = apply("sign", name === "max" ? sub(args[0], args[1]) : sub(args[1], args[0]))
      return [div(add(one, lead), two), div(sub(one, lead), two)]
    }
    let taken: Expr = zero
    return args.map((arg) => {
      const equal = apply("eq", arg, value)
      const chosen = taken === zero ? equal : apply("and", apply("not", taken), equal)
      taken = taken === zero ? equal : apply("or", taken, equal)
      return chosen
    })
  }
})

const sqrt = (x: Expr): Expr => apply("sqrt", x)
const ln = (x: Expr): Expr => apply("ln", x)
const abs = (x: Expr): Expr => apply("abs", x)
const positive = (x: Expr): Array<Expr> => [apply("gt", x, zero)]
const nonZero = (x: Expr): Array<Expr> => [apply("ne", x, zero)]
const whole = (x: Expr): Expr => apply("eq", x, apply("floor", x))
const offCosineZeros = (x: Expr): Array<Expr> => nonZero(apply("cos", x))
const offSineZeros = (x: Expr): Array<Expr> => nonZero(apply("sin", x))
const withinOne = (x: Expr): Array<Expr> => [apply("le", abs(x), one)]
const fromOneOut = (x: Expr): Array<Expr> => [apply("ge", abs(x), one)]

const asinSlope = (x: Expr): Expr => reciprocal(sqrt(sub(one, square(x))))
const atanSlope = (x: Expr): Expr => reciprocal(add(one, square(x)))
const asecSlope = (x: Expr): Expr => reciprocal(mul(abs(x), sqrt(sub(square(x), one))))
const atanhSlope = (x: Expr): Expr => reciprocal(sub(one, square(x)))
const atanh = (x: number): number => (Math.abs(x) < 1 ? Math.atanh(x) : NaN)

const roots: ReadonlyArray<Definition> = [
  unary(
    "sqrt",
    Math.sqrt,
    (_, value) => reciprocal(mul(two, value)),
    (x) => [apply("ge", x, zero)]
  ),
  unary("cbrt", Math.cbrt, (_, value) => reciprocal(mul(num(3), square(value)))),
  {
    name: "root",
    spellings: ["nthroot"],
    arity: 2,
    evaluate: real.root,
    domain: ([x, n]) => [
      ...nonZero(n),
      apply("or", apply("ge", x, zero), apply("eq", apply("mod", n, two), one)),
      apply("or", apply("gt", n, zero), apply("ne", x, zero))
    ],
    partials: ([x, n], value) => [
      div(value, mul(n, x)),
      apply("if", apply("eq", x, zero), zero, neg(div(mul(value, ln(abs(x))), square(n))))
    ]
  },
  {
    name: "hypot",
    arity: { min: 1, max: Infinity },
    evaluate: (...args) => args.reduce((a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Math.hypot(a, b)), 0),
    domain: () => [],
    partials: (args, value) => args.map((arg) => div(arg, value))
  }
]

const exponentials: ReadonlyArray<Definition> = [
  unary("exp", Math.exp, (_, value) => value),
  unary("expm1", Math.expm1, (x) => apply("exp", x)),
  unary("ln", real.ln, reciprocal, positive),
  unary(
    "log1p",
    (x) => (x > -1 ? Math.log1p(x) : NaN),
    (x) => reciprocal(add(one, x)),
    (x) => [apply("gt", x, -1)]
  ),
  unary(
    "log2",
    (x) => (x > 0 ? Math.log2(x) : NaN),
    (x) => reciprocal(mul(x, ln(two))),
    positive
  ),
  unary(
    "log10",
    (x) => (x > 0 ? Math.log10(x) : NaN),
    (x) => reciprocal(mul(x, ln(num(10)))),
    positive
  ),
  {
    name: "log",
    arity: { min: 1, max: 2 },
    evaluate: real.log,
    domain: ([x, base]) =>
      base === undefined ? positive(x) : [...positive(x), ...positive(base), apply("ne", base, one)],
    partials: ([x, base], value) =>
      base === undefined ? [reciprocal(x)] : [reciprocal(mul(x, ln(base))), neg(div(value, mul(base, ln(base))))]
  }
]

const trigonometric: ReadonlyArray<Definition> = [
  unary("sin", Math.sin, (x) => apply("cos", x)),
  unary("cos", Math.cos, (x) => neg(apply("sin", x))),
  unary("tan", Math.tan, (x) => square(apply("sec", x)), offCosineZeros),
  unary(
    "cot",
    (x) => real.divide(1, Math.tan(x)),
    (x) => neg(square(apply("csc", x))),
    offSineZeros
  ),
  unary(
    "sec",
    (x) => 1 / Math.cos(x),
    (x, value) => mul(value, apply("tan", x)),
    offCosineZeros
  ),
  unary(
    "csc",
    (x) => real.divide(1, Math.sin(x)),
    (x, value) => neg(mul(value, apply("cot", x))),
    offSineZeros
  ),
  unary("asin", Math.asin, asinSlope, withinOne),
  unary("acos", Math.acos, (x) => neg(asinSlope(x)), withinOne),
  unary("atan", Math.atan, atanSlope),
  unary(
    "acot",
    (x) => Math.atan(1 / (x + 0)),
    (x) => neg(atanSlope(x))
  ),
  unary("asec", (x) => Math.acos(1 / x), asecSlope, fromOneOut),
  unary(
    "acsc",
    (x) => Math.asin(1 / x),
    (x) => neg(asecSlope(x)),
    fromOneOut
  ),
  {
    name: "atan2",
    spellings: ["arctan2"],
    arity: 2,
    // Adding 0 turns −0 into 0, which would otherwise choose the other side of the cut.
    evaluate: (y, x) => (Number.isFinite(y) || Number.isFinite(x) ? Math.atan2(y + 0, x + 0) : NaN),
    domain: () => [],
    partials: ([y, x]) => {
      const radius = add(square(x), square(y))
      return [div(x, radius), neg(div(y, radius))]
    }
  }
]

const hyperbolic: ReadonlyArray<Definition> = [
  unary("sinh", Math.sinh, (x) => apply("cosh", x)),
  unary("cosh", Math.cosh, (x) => apply("sinh", x)),
  unary("tanh", Math.tanh, (x) => square(apply("sech", x))),
  unary(
    "coth",
    (x) => real.divide(1, Math.tanh(x)),
    (x) => neg(square(apply("csch", x))),
    nonZero
  ),
  unary(
    "sech",
    (x) => 1 / Math.cosh(x),
    (x, value) => neg(mul(value, apply("tanh", x)))
  ),
  unary(
    "csch",
    (x) => real.divide(1, Math.sinh(x)),
    (x, value) => neg(mul(value, apply("coth", x))),
    nonZero
  ),
  unary("asinh", Math.asinh, (x) => reciprocal(sqrt(add(square(x), one)))),
  unary(
    "acosh",
    Math.acosh,
    (x) => reciprocal(sqrt(sub(square(x), one))),
    (x) => [apply("ge", x, one)]
  ),
  unary("atanh", atanh, atanhSlope, (x) => [apply("lt", abs(x), one)]),
  unary(
    "acoth",
    (x) => atanh(1 / x),
    atanhSlope,
    (x) => [apply("gt", abs(x), one)]
  ),
  unary(
    "asech",
    (x) => Math.acosh(real.divide(1, x)),
    (x) => neg(reciprocal(mul(x, sqrt(sub(one, square(x)))))),
    (x) => [...positive(x), apply("le", x, one)]
  ),
  unary(
    "acsch",
    (x) => Math.asinh(real.divide(1, x)),
    (x) => neg(reciprocal(mul(abs(x), sqrt(add(square(x), one))))),
    nonZero
  )
]

const piecewise: ReadonlyArray<Definition> = [
  unary("abs", Math.abs, (x) => apply("sign", x)),
  extremum("min", Math.min),
  extremum("max", Math.max),
  stepwise("sign", 1, Math.sign),
  stepwise("floor", 1, Math.floor),
  stepwise("ceil", 1, Math.ceil),
  stepwise("trunc", 1, Math.trunc),
  { ...stepwise("round", { min: 1, max: 2 }, real.round), domain: (args) => args.slice(1).map(whole) },
  { ...stepwise("factorial", 1, real.factorial), domain: ([n]) => [apply("ge", n, zero), whole(n)] },
  {
    name: "mod",
    arity: 2,
    evaluate: real.mod,
    domain: ([, b]) => nonZero(b),
    partials: ([a, b]) => [one, neg(apply("floor", div(a, b)))]
  }
]

const logical: ReadonlyArray<Definition> = [
  stepwise("lt", 2, real.comparison(1, 0, 0)),
  stepwise("le", 2, real.comparison(1, 1, 0)),
  stepwise("gt", 2, real.comparison(0, 0, 1)),
  stepwise("ge", 2, real.comparison(0, 1, 1)),
  stepwise("eq", 2, real.comparison(0, 1, 0)),
  stepwise("ne", 2, real.comparison(1, 0, 1)),
  stepwise("and", 2, (a, b) => real.choose(a, real.truth(b), 0)),
  stepwise("or", 2, (a, b) => real.choose(a, 1, real.truth(b))),
  stepwise("not", 1, (a) => 1 - real.truth(a)),
  {
    name: "if",
    arity: 3,
    evaluate: real.choose,
    domain: () => [],
    partials: ([condition]) => [zero, apply("ne", condition, zero), apply("not", condition)]
  }
]

/** The table itself. */
export const standard: Table = makeTable(
  [...roots, ...exponentials, ...trigonometric, ...hyperbolic, ...piecewise, ...logical].map((entry) =>
    Object.freeze(entry)
  )
)

/** The table in force under some options. */
export const functionsOf = (options: FunctionOptions | undefined): Table => options?.functions ?? standard

/** Whether a call is to a standard function, with a number of arguments that it takes. */
export const isStandard = (name: string, count: number): boolean => {
  const definition = standard.get(name)
  return definition !== undefined && accepts(definition.arity, count)
}

/** The functions of any number of arguments. Each can be computed two arguments at a time. */
export const ASSOCIATIVE: ReadonlySet<string> = new Set(["min", "max", "hypot"])

/** Whether a node is an `if`, `and` or `or`: one that may not need all of its operands. */
export const isLazy = (node: Expr): node is Call =>
  node._tag === "Call" &&
  (node.args.length === 3 ? node.name === "if" : node.args.length === 2 && (node.name === "and" || node.name === "or"))

/** Whether a lazy node needs the operand at `position`, once the truth of its first operand is known. */
export const needs = ({ name }: Pick<Call, "name">, position: number, first: boolean): boolean =>
  position === 0 || first === (name !== "or" && position === 1)
