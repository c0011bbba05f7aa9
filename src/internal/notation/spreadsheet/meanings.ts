/** What the numeric functions of spreadsheets mean, as standard expressions. Where they give an error, these have no value. */
import { sizeOf } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, call, div, isDigit, lift, mul, neg, num, one, pow, sub, two, zero } from "../../expr/node.ts"
import { square } from "../../expr/smart-constructors.ts"
import { schedule } from "../../expr/traversal.ts"
import type { Definition } from "../../functions/definition.ts"
import { type Accrual, annuityFormulas, closedForm, geometricSum } from "../../functions/packs/annuities.ts"
import { business, signsAgree } from "../../functions/packs/business.ts"
import { abs, provided, sqrt } from "../../functions/family.ts"
import { requirementsOf } from "../../functions/requirements.ts"
import { standard, standardDefinition } from "../../functions/standard.ts"
import { domainOf } from "../../functions/unfold.ts"

/** A function as a formula of its arguments. */
export type Meaning = (args: ReadonlyArray<Expr>) => Expr

/** The definition of a function of the business pack. */
export const businessDefinition = (name: string): Definition =>
  business.filter((definition) => definition.name === name)[0]

/** The body of a function of the business pack. */
export const businessBody =
  (name: string): Meaning =>
  (args) =>
    lift(businessDefinition(name).body?.(args, { hasValue: (expr) => domainOf(expr, standard) }) ?? noValue())

/** An expression with no value, which represents `#N/A` and `#VALUE!`. */
export const noValue = (): Expr => sqrt(-1)

/** A quick syntactic test that an expression is never 0. False means unknown. */
export const isNeverZero = (expr: Expr): boolean => {
  const numerator = expr._tag === "Div" ? expr.left : expr
  if (numerator._tag === "Num") return numerator.exact.value !== 0n
  return numerator._tag === "Const" || (numerator._tag === "Call" && numerator.name === "exp")
}

/** `value`, but a division by zero where both `a` and `b` are 0. */
const unlessBothZero = (value: Expr, a: Expr, b: Expr): Expr =>
  isNeverZero(a) || isNeverZero(b) ? value : div(value, apply("or", a, b))

/** A power as Excel has it, where `0^0` is an error. */
export const strictPower: Meaning = ([base, exponent]) => unlessBothZero(pow(base, exponent), base, exponent)

/**
 * A power outside of `IFERROR`. It has no guard, which keeps it simple for algebra and printing, unless it is literally
 * `0^0`.
 */
export const power: Meaning = (args) => (args.every((x) => isDigit(x, 0)) ? strictPower(args) : pow(args[0], args[1]))

/** `ATAN2`, which takes x before y and is an error at the origin. */
export const angle: Meaning = ([x, y]) => unlessBothZero(apply("atan2", y, x), x, y)

/** Whether an expression plainly has a value everywhere. Only small ones are looked at, so that reading stays linear. */
const cannotFail = (expr: Expr): boolean =>
  sizeOf(expr) <= 32 && schedule(expr).nodes.every((node) => requirementsOf(node, standard)?.length === 0)

/** 1 for any number but 0. */
export const truthOf = (expr: Expr): Expr => {
  const definition = expr._tag === "Call" ? standardDefinition(expr.name, expr.args.length) : undefined
  return definition?.whole === "always" && definition.range?.[0] === 0 && definition.range[1] === 1
    ? expr
    : apply("ne", expr, zero)
}

/**
 * `AND` or `OR`. They fail if any argument fails, so the short-circuit operator is used only if no later argument can.
 */
export const connective =
  (lazy: "and" | "or", eager: "min" | "max"): Meaning =>
  (args) =>
    args.length > 1 && args.slice(1).every(cannotFail)
      ? args.reduce((a, b) => apply(lazy, a, b))
      : call(eager, args.map(truthOf))

/** A quick syntactic test that an expression is an integer. False means unknown. */
export const isInteger = (expr: Expr): boolean =>
  expr._tag === "Num"
    ? expr.exact.scale <= 0
    : expr._tag === "Call" && standardDefinition(expr.name, expr.args.length)?.whole === "always"

/** An argument that a spreadsheet truncates to an integer. */
export const truncated = (expr: Expr): Expr => (isInteger(expr) ? expr : apply("trunc", expr))

const snaps = /* @__PURE__ */ new WeakSet<Expr>()

/**
 * Replaces a value with the nearest integer if they agree to the 15 digits that a spreadsheet keeps. In doubles, 1.1 is
 * a little more than 11 tenths, and would otherwise be rounded up to 1.2.
 */
const snapToInteger = (count: Expr): Expr => {
  const nearest = apply("round", count)
  const [distance, size] = [abs(sub(count, nearest)), abs(count)]
  const halfOfLastDigit = mul(num(5e-15), pow(num(10), apply("floor", apply("log10", size))))
  // The first test is cheap, and settles nearly every case.
  const isClose = apply(
    "and",
    apply("lt", distance, mul(num(5e-15), size)),
    apply("or", apply("not", distance), apply("le", distance, halfOfLastDigit))
  )
  const snapped = apply("if", isClose, nearest, count)
  snaps.add(snapped)
  return snapped
}

/** Whether a node is such a replacement. It is then a conditional, whose last operand is the value itself. */
export const isSnap = (node: Expr): boolean => snaps.has(node)

/** Rounding to decimal places, given a function that rounds to an integer. */
export const toPlaces =
  (toInteger: (x: Expr) => Expr): Meaning =>
  ([x, given = zero]) => {
    if (isDigit(given, 0)) return toInteger(snapToInteger(x))
    const places = truncated(given)
    const unit = pow(num(10), places)
    // The outer rounding only removes the rounding error of the division.
    return apply("round", div(toInteger(snapToInteger(mul(x, unit))), unit), places)
  }

const isPositive = (expr: Expr): boolean => expr._tag === "Num" && expr.exact.value > 0n

const multiple = (direction: "ceil" | "floor", x: Expr, unit: Expr): Expr =>
  isDigit(unit, 1) ? apply(direction, snapToInteger(x)) : mul(apply(direction, snapToInteger(div(x, unit))), unit)

/**
 * `CEILING` or `FLOOR`. A positive number with a negative unit is an error. With the unit 0, `CEILING` is 0, and
 * `FLOOR` is an error unless the number is 0 too.
 */
export const toMultiple =
  (direction: "ceil" | "floor"): Meaning =>
  ([x, unit]) => {
    const value = multiple(direction, x, unit)
    if (isPositive(unit)) return value
    const divides = direction === "ceil" ? unit : apply("or", unit, x)
    return provided(apply("or", apply("le", x, zero), apply("ge", unit, zero)), apply("if", divides, value, zero))
  }

/** `CEILING.MATH` or `FLOOR.MATH`. The sign of the unit is ignored, and a mode mirrors the direction below 0. */
export const toAnyMultiple =
  (direction: "ceil" | "floor"): Meaning =>
  ([x, unit = one, mode = zero]) => {
    const size = isPositive(unit) ? unit : abs(unit)
    const signed = isDigit(mode, 0) ? size : apply("if", apply("and", mode, apply("lt", x, zero)), neg(size), size)
    const value = multiple(direction, x, signed)
    // With the unit 0 it is 0, unless another argument fails.
    return isPositive(unit) ? value : apply("if", unit, value, mul(zero, mul(x, mode)))
  }

/** `MROUND`. Twice the quotient is snapped to an integer, because the result changes at the halves. */
export const toNearestMultiple: Meaning = ([x, unit]) => {
  const count = apply("round", div(snapToInteger(div(mul(two, x), unit)), two))
  return provided(signsAgree(x, unit), apply("if", unit, mul(count, unit), zero))
}

/** The sum of the arguments. */
export const total: Meaning = businessBody("sum")

/** The variance: of a population if no degree of freedom is lost, and of a sample if one is. */
export const variance =
  (lostDegrees: 0 | 1): Meaning =>
  (args) => {
    const mean = businessBody("average")(args)
    return div(total(args.map((x) => square(sub(x, mean)))), num(args.length - lostDegrees))
  }

/** Below this rate, subtracting 1 from the growth would cost doubles more than five digits. */
const SMALL_RATE = 1e-5

/** The value of a rate that is written out, as `5%/12` is; NaN for any other. */
const writtenValue = (expr: Expr, depth = 3): number => {
  if (expr._tag === "Num") return expr.value
  return expr._tag === "Div" && depth > 0 ? writtenValue(expr.left, depth - 1) / writtenValue(expr.right, 0) : NaN
}

/** The annuity factor of the business pack, in a form that stays accurate in doubles at a small rate. */
export const accrual: Accrual = (rate, periods) => {
  if (Math.abs(writtenValue(rate)) >= SMALL_RATE) return closedForm(rate, periods)
  const small = div(apply("expm1", mul(periods, apply("log1p", rate))), rate)
  return apply("if", apply("and", rate, apply("lt", abs(rate), SMALL_RATE)), small, geometricSum(rate, periods))
}

/** `PMT`, which Excel refuses at a rate of -100% or less. */
export const payment: Meaning = (args) => {
  const value = annuityFormulas(accrual).pmt(args)
  return writtenValue(args[0]) > -1 ? value : provided(apply("gt", args[0], -1), value)
}
