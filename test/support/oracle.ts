/** Exact values by naive recursion. It shares no arithmetic with the library, so that it can judge it. */
import type { Expr } from "effect-expr"
import type { Point } from "./arbitraries.ts"

/** The denominator is positive. Nothing is reduced. */
export type Fraction = readonly [numerator: bigint, denominator: bigint]

/** `"none"` where there is no value; `"unknown"` where fractions cannot tell, as for `sqrt(2)` or `sin(x)`. */
export type Value = Fraction | "none" | "unknown"

export const isFraction = (value: Value): value is Fraction => typeof value !== "string"

const whole = (n: bigint | number | boolean): Fraction => [BigInt(n), 1n]
const sign = ([n]: Fraction): number => (n > 0n ? 1 : n < 0n ? -1 : 0)
const neg = ([n, d]: Fraction): Fraction => [-n, d]
const abs = (a: Fraction): Fraction => (sign(a) < 0 ? neg(a) : a)
const add = ([a, b]: Fraction, [c, d]: Fraction): Fraction => [a * d + c * b, b * d]
const sub = (a: Fraction, b: Fraction): Fraction => add(a, neg(b))
const mul = ([a, b]: Fraction, [c, d]: Fraction): Fraction => [a * c, b * d]
const invert = ([n, d]: Fraction): Fraction => (n < 0n ? [-d, -n] : [d, n])
const div = (a: Fraction, b: Fraction): Value => (sign(b) === 0 ? "none" : mul(a, invert(b)))
const floor = ([n, d]: Fraction): Fraction => whole(n / d - (n % d < 0n ? 1n : 0n))
const isWhole = ([n, d]: Fraction): boolean => n % d === 0n
const decimal = (digits: bigint, exponent: number): Fraction =>
  exponent < 0 ? [digits, 10n ** BigInt(-exponent)] : whole(digits * 10n ** BigInt(exponent))

/** The sign of `a - b`. */
export const compare = (a: Fraction, b: Fraction): number => sign(sub(a, b))

/** The decimal that prints a double. */
const fromNumber = (value: number): Fraction => {
  if (Number.isSafeInteger(value)) return whole(value)
  const [mantissa, exponent = "0"] = String(value).split("e")
  const [before, after = ""] = mantissa.split(".")
  return decimal(BigInt(before + after), Number(exponent) - after.length)
}

/** The value, to 30 places, as a double. */
export const toNumber = ([n, d]: Fraction): number => Number(`${(n * 10n ** 30n) / d}e-30`)

const sqrt = ([n, d]: Fraction): Value => {
  if (n < 0n) return "none"
  const square = n * d
  let root = square
  while (root * root > square) root = (root + square / root) / 2n
  return root * root === square ? [root, d] : "unknown"
}

const power = (base: Fraction, exponent: Fraction): Value => {
  if (sign(exponent) < 0) return sign(base) === 0 ? "none" : power(invert(base), neg(exponent))
  if (compare(exponent, whole(100)) > 0) return "unknown"
  if (isWhole(exponent)) return [base[0] ** floor(exponent)[0], base[1] ** floor(exponent)[0]]
  const twice = mul(exponent, whole(2))
  if (!isWhole(twice)) return sign(base) < 0 ? "none" : "unknown"
  const root = sqrt(base)
  return isFraction(root) ? power(root, twice) : root
}

const round = (a: Fraction): Fraction => mul(whole(sign(a)), floor(add(abs(a), [1n, 2n])))

const FUNCTIONS: Record<string, ((...args: Array<Fraction>) => Value) | undefined> = {
  sqrt,
  abs,
  floor,
  ceil: (a) => neg(floor(neg(a))),
  trunc: (a) => mul(whole(sign(a)), floor(abs(a))),
  round: (a, ...places) => (places.length === 0 ? round(a) : "unknown"),
  sign: (a) => whole(sign(a)),
  min: (...args) => args.reduce((a, b) => (compare(a, b) < 0 ? a : b)),
  max: (...args) => args.reduce((a, b) => (compare(a, b) > 0 ? a : b)),
  hypot: (...args) => sqrt(args.map((a) => mul(a, a)).reduce(add)),
  mod: (a, b) => (sign(b) === 0 ? "none" : sub(a, mul(b, floor(mul(a, invert(b)))))),
  lt: (a, b) => whole(compare(a, b) < 0),
  le: (a, b) => whole(compare(a, b) <= 0),
  gt: (a, b) => whole(compare(a, b) > 0),
  ge: (a, b) => whole(compare(a, b) >= 0),
  eq: (a, b) => whole(compare(a, b) === 0),
  ne: (a, b) => whole(compare(a, b) !== 0),
  not: (a) => whole(sign(a) === 0)
}

const OPERATORS = { Add: add, Sub: sub, Mul: mul, Div: div, Pow: power }

const apply = (f: ((...args: Array<Fraction>) => Value) | undefined, args: Array<Value>): Value =>
  args.includes("none") ? "none" : f !== undefined && args.every(isFraction) ? f(...args) : "unknown"

const truth = (a: Fraction): Fraction => whole(sign(a) !== 0)

/** `if`, `and` and `or` look only at the operands that they need. */
const lazy = ({ args: [a, b, c], name }: Expr.Call, at: (part: Expr.Expr) => Value): Value => {
  const first = at(a)
  if (!isFraction(first)) return first
  const holds = sign(first) !== 0
  if (name === "if") return at(holds ? b : c)
  return holds === (name === "or") ? truth(first) : apply(truth, [at(b)])
}

/** The true value at a point, each coordinate of which stands for the decimal that prints it. */
export const exactAt = (expr: Expr.Expr, point: Point = {}): Value => {
  const at = (part: Expr.Expr) => exactAt(part, point)
  switch (expr._tag) {
    case "Num":
      return decimal(expr.exact.value, -expr.exact.scale)
    case "Var":
      return fromNumber(point[expr.name])
    case "Const":
      return "unknown"
    case "Neg":
      return apply(neg, [at(expr.operand)])
    case "Call":
      return ["if", "and", "or"].includes(expr.name) ? lazy(expr, at) : apply(FUNCTIONS[expr.name], expr.args.map(at))
    default:
      return apply(OPERATORS[expr._tag], [at(expr.left), at(expr.right)])
  }
}
