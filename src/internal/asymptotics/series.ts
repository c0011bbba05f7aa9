/** Taylor and Laurent series. Each side of the point is expanded by itself, and the two have to agree. */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { abort, Undecided } from "../core/abort.ts"
import { type Form, looksNegative } from "../form/form.ts"
import { expectRecord } from "../core/arguments.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import { TaggedError } from "../core/tagged-error.ts"
import { brief } from "../expr/printer.ts"
import * as smart from "../expr/smart-constructors.ts"
import { schedule } from "../expr/traversal.ts"
import { substitute } from "../expr/substitute.ts"
import { type PrimitiveName, standardDefinition } from "../functions/standard.ts"
import { templateOf } from "../functions/template.ts"
import * as Q from "../number/rational/fraction.ts"
import { type FindLimit, withSpecialCases } from "./limit/special-cases.ts"
import { type Growth, UNBOUNDED } from "./limit/growth.ts"
import { NONE } from "./limit/result.ts"
import { type ApproachOptions, type LimitError, nearPoint, type LimitProblem, type Side } from "./limit/problem.ts"
import { subsequences } from "./limit/side.ts"
import { type InvalidOrder, invalidOrder } from "../derivative/errors.ts"
import type { Series, SeriesTerm } from "./series/truncated.ts"

/** Where to expand, and how far. */
export interface SeriesOptions extends ApproachOptions {
  /** A number, a formula without the variable, or ±Infinity. The default is 0. */
  readonly at?: node.Operand | undefined
  /** The highest degree of a term: of `x - at`, or at ±Infinity of `1 / x`. It is a non-negative integer. */
  readonly order: number
}

const REASONS = {
  NoValue: "it has no values on a side of the point",
  Branch: "a term has a logarithm or a fractional power",
  Kink: "it has a kink or a jump"
}

/** A formula has no series in integer powers at a point. */
export class NoSeries
  extends /* @__PURE__ */ TaggedError("NoSeries")<{
    readonly expr: Expr
    readonly reason: keyof typeof REASONS
    readonly message: string
  }>
{
  constructor(expr: Expr, reason: keyof typeof REASONS) {
    super({ expr, reason, message: `${brief(expr)} has no series there: ${REASONS[reason]}` })
  }
}

/** Every way in which a series can fail. */
export type SeriesError = NoSeries | InvalidOrder | LimitError

/** The coefficient of each degree. */
type Coefficients = ReadonlyMap<bigint, Form>

/** How many terms may cancel. */
const MAX_CANCELLED = 128

/**
 * The terms of a germ in powers of the distance, up to a degree. The working length rises until it has them all.
 * It can abort with `Undecided`.
 */
const termsUpTo = (growth: Growth, form: Form, order: number): ReadonlyArray<SeriesTerm> => {
  const { forms, logScale } = growth.context
  const fastest = growth.classOf(form)
  if (fastest !== undefined && growth.compare(fastest, logScale[1]) > 0) {
    return abort(new Undecided("Unsupported", "a part of it grows or falls faster than any power"))
  }
  const degree = forms.integer(BigInt(order))
  const isWanted = (exponent: Form): boolean => growth.decisions.sign(forms.subtract(exponent, degree)) <= 0
  const missingTerms = ({ order: reached }: Series): number =>
    reached === undefined || !isWanted(reached) ? 0 : order + 1 - Math.floor(Q.toNumber(reached.value ?? Q.ZERO))
  for (let extra = 0; ;) {
    const found = growth.expand(form, logScale[1], order + 1 + extra)
    const missing = found === undefined ? extra + 2 : missingTerms(found)
    if (found !== undefined && missing === 0) return found.terms.filter(({ exponent }) => isWanted(exponent))
    if (extra >= MAX_CANCELLED)
      abort(new Undecided("TooComplex", "not all of its terms up to that order could be worked out"))
    // The length grows by the missing terms, but at least by half to keep the rounds few, and at most to about double.
    extra = Math.min(extra + Math.max(Math.min(missing, extra + 8), Math.floor(extra / 2)), MAX_CANCELLED)
  }
}

/** Whether a germ is 0. It aborts if the germ is neither 0 nor a safe divisor. */
const vanishes = (growth: Growth, form: Form): boolean => {
  if (growth.isZero(form)) return true
  growth.checkDivisor(form)
  return false
}

/** The coefficients on one side of the point, or the reason why there are none. It can abort with `Undecided`. */
const fromOneSide = (problem: LimitProblem, side: Side, order: number): Coefficients | NoSeries["reason"] => {
  const { growth, context } = problem
  const germs = problem.germs(side.position)
  const form = problem.evaluate(germs)
  if (form === undefined) return "NoValue"
  const sequences = subsequences(problem, side.position, (along) => problem.evaluate(along), germs.phases)
  if (context.oscillates(form) || (germs.hasGaps && sequences.next().done === true)) {
    return abort(germs.undecided ?? new Undecided("NoMethod", "a part of it oscillates"))
  }
  const coefficients = new Map<bigint, Form>()
  for (const { coefficient, exponent } of termsUpTo(growth, form, order)) {
    const near = growth.decisions.integerNear(exponent)
    if (near === undefined) abort(growth.decisions.undecided("the value of", exponent))
    const limit = growth.limit(coefficient)
    const isInteger = growth.decisions.sign(germs.sub(exponent, context.forms.integer(near))) === 0
    const fixed = isInteger && limit !== UNBOUNDED ? limit : context.forms.zero
    if (fixed !== coefficient && !vanishes(growth, germs.sub(coefficient, fixed))) return "Branch"
    if (isInteger) coefficients.set(near, side.sign < 0 && near % 2n !== 0n ? germs.neg(fixed) : fixed)
  }
  return coefficients
}

const agree = ({ growth, context }: LimitProblem, a: Coefficients, b: Coefficients): boolean => {
  const { minusOne, zero } = context.forms
  return [...new Set([...a.keys(), ...b.keys()])].every((degree) => {
    const [first, second] = [a.get(degree) ?? zero, b.get(degree) ?? zero]
    return first === second || vanishes(growth, context.sumOfProducts([[first], [minusOne, second]]))
  })
}

/** Whether the formula switches to another value at the point itself. */
const isDiscontinuousAtPoint = (problem: LimitProblem, coefficients: Coefficients): boolean => {
  const { expr, functions } = problem.unfolded
  // `0^x` is discontinuous at 0.
  const mayBeDiscontinuous = schedule(expr).nodes.some((part) =>
    part._tag === "Pow"
      ? part.left._tag !== "Const" && part.right._tag !== "Num"
      : part._tag === "Call" && functions.get(part.name)?.jumps === true
  )
  const hasPole = [...coefficients].some(([degree, value]) => degree < 0n && !problem.growth.isZero(value))
  const value = mayBeDiscontinuous && !hasPole ? problem.valueAtPoint() : undefined
  if (value === undefined) return false
  const { forms } = problem.context
  return !vanishes(problem.growth, forms.subtract(value, coefficients.get(0n) ?? forms.zero))
}

/** The sum of the terms, the largest first. */
const writeSeries = ({ name, point, context }: LimitProblem, coefficients: Coefficients): Expr => {
  const { forms } = context
  const x = node.variable(name)
  let sum: Expr | undefined
  for (const [degree, coefficient] of coefficients) {
    const power = forms.power(forms.leaf(x), forms.integer(point === undefined ? -degree : degree))
    const term = forms.multiply(context.simplified(coefficient), power)
    if (term === forms.zero) continue
    if (sum === undefined) sum = context.write(term)
    else if (looksNegative(term)) sum = node.sub(sum, context.write(forms.negate(term)))
    else sum = node.add(sum, context.write(term))
  }
  if (sum === undefined || point === undefined || point === forms.zero) return sum ?? node.zero
  return substitute(sum, new Map([[name, smart.sub(x, context.write(point))]]))
}

/** The primitive functions that are analytic in the whole complex plane. Every other function is judged by its body. */
const ENTIRE: ReadonlyArray<PrimitiveName> = ["exp", "sin", "cos"]

/** Whether an operation has at worst poles in the complex plane. A formula of those has the same series on both sides. */
const isMeromorphic = (part: Expr): boolean => {
  if (part._tag === "Call") {
    const definition = standardDefinition(part.name, part.args.length)
    const body = definition && templateOf(definition, part.args.length)
    return body?.nodes.every(isMeromorphic) ?? ENTIRE.some((name) => name === part.name)
  }
  return part._tag !== "Pow" || part.left._tag === "Const" || (part.right._tag === "Num" && part.right.exact.scale <= 0)
}

const expand = (problem: LimitProblem, order: number): Expr | NoSeries["reason"] => {
  const found: Array<Coefficients> = []
  const isOneSideEnough = schedule(problem.unfolded.expr).nodes.every(isMeromorphic)
  for (const side of isOneSideEnough ? problem.sides.slice(0, 1) : problem.sides) {
    const coefficients = fromOneSide(problem, side, order)
    if (typeof coefficients === "string") return coefficients
    found.push(coefficients)
  }
  const isSmooth =
    found.length === 1 || (agree(problem, found[0], found[1]) && !isDiscontinuousAtPoint(problem, found[0]))
  return isSmooth ? writeSeries(problem, found[0]) : "Kink"
}

const inAllCases = (problem: LimitProblem, order: number): Result.Result<Expr, NoSeries> => {
  const value = expand(problem, order)
  if (typeof value === "string") return Result.fail(new NoSeries(problem.unfolded.input, value))
  const find: FindLimit = (specialCase) => {
    const own = expand(specialCase, order)
    return own === "NoValue" ? undefined : typeof own === "string" ? NONE : { _tag: "Finite", value: own }
  }
  return Result.succeed(withSpecialCases(problem, { _tag: "Finite", value }, find).value)
}

/** The terms of the series of a formula up to a degree. */
export const seriesOf = (
  self: Expr,
  name: string,
  options: Omit<SeriesOptions, "limits">,
  budget: Budget
): Result.Result<Expr, SeriesError> => {
  const { at = 0, order } = expectRecord(options, "the options")
  if (!Number.isInteger(order) || order < 0) return Result.fail(invalidOrder(order))
  return nearPoint("series", [self, name, at, options], budget, (problem) => inAllCases(problem, order))
}
