/**
 * Removes the discontinuities of an antiderivative by subtracting a step function with the same jumps. The idea is that of
 * D. J. Jeffrey, "Integration to obtain expressions valid on domains of maximum extent", 1993.
 *
 * Intervals show where the antiderivative jumps, the solver finds those points, and one-sided limits give each height. A
 * single point gets a multiple of `sign(x - p)`. Points that repeat are counted by `floor((x - p) / period)`, and their
 * heights are summed in closed form. A step function has the derivative 0, so the proof of the antiderivative still holds.
 */
import * as Result from "effect/Result"
import { expand, simplify, tryOperation } from "../../algebra/operations.ts"
import { differentiate } from "../../derivative/forward.ts"
import { equals } from "../../expr/equality.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, constant, isDigit, lift, num, one, pow, two, variable, withChildren, zero } from "../../expr/node.ts"
import { add, div, mul, neg, sub } from "../../expr/smart-constructors.ts"
import { reduce, schedule, variablesOf } from "../../expr/traversal.ts"
import { substitute } from "../../expr/substitute.ts"
import { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import {
  type ContinuityContext,
  dependsOn,
  hasUnseenSignChange,
  Instance,
  isAbsOrSign,
  operandsOfAbsOrSign,
  parameterValues,
  repetitionsOf,
  criticalFactorsIn,
  valueOf,
  zerosOf
} from "./discontinuities.ts"
import { limitOf } from "../../asymptotics/limit/limit.ts"

/** One point, or all points that are a multiple of a period away from it. */
interface PointSet {
  readonly root: Expr
  readonly period: Expr | undefined
  /** The same as doubles, with 0 for no period. */
  readonly near: readonly [root: number, period: number]
}

/** The instances of a formula that is meant as an antiderivative, one for each set of values of the parameters. */
type InstancesOf = (antiderivative: Expr) => ReadonlyArray<Instance>

/** Variables for the index of a repetition, and for the sign of a formula. No user's variable has such a name. */
const [COUNT, SIGN] = ["\0k", "\0s"]

/** The highest degree of a polynomial that is summed, and the most periods after which the pattern of jumps repeats. */
const [HIGHEST_DEGREE, MOST_CLASSES] = [12, 12]

/** The work for one call of the algebra. */
const workOf = ({ budget }: ContinuityContext): number => Math.min(budget.allowance / 8, 500_000)

const simplified = (expr: Expr, context: ContinuityContext): Expr =>
  tryOperation(simplify, expr, context, workOf(context))

const expanded = (expr: Expr, context: ContinuityContext): Expr => tryOperation(expand, expr, context, workOf(context))

const substituted = (expr: Expr, name: string, value: Expr): Expr => substitute(expr, new Map([[name, value]]))

const isInteger = (x: number): boolean => Math.abs(x - Math.round(x)) < 1e-9

/** The `a` of a formula `a x + b`, if it is one. */
const coefficientOf = (expr: Expr, context: ContinuityContext): Expr | undefined => {
  const isArithmetic = schedule(expr).nodes.every((node) => node._tag !== "Call" || !dependsOn(node, context.name))
  const derivative = isArithmetic
    ? Result.getOrUndefined(differentiate(expr, context.name, context.functions))
    : undefined
  const coefficient = derivative && simplified(derivative, context)
  return coefficient === undefined || isDigit(coefficient, 0) || dependsOn(coefficient, context.name)
    ? undefined
    : coefficient
}

const pointsOf = (expr: Expr, context: ContinuityContext): Array<PointSet> | undefined => {
  const zeros = zerosOf(expr, context)
  const period = zeros?._tag === "Periodic" ? zeros.period : undefined
  return zeros?.roots.map((root) => ({
    root,
    period,
    near: [valueOf(root, context), period ? valueOf(period, context) : 0]
  }))
}

const includes = ({ near: [root, period] }: PointSet, { near: [other, otherPeriod] }: PointSet): boolean =>
  period === 0
    ? otherPeriod === 0 && root === other
    : isInteger((other - root) / period) && isInteger(otherPeriod / period)

/** The limits from the left and from the right, if both are finite. */
const limitsAt = (
  expr: Expr,
  point: Expr,
  context: ContinuityContext
): readonly [left: Expr, right: Expr] | undefined => {
  const { budget, functions, name } = context
  const [left, right] = (["left", "right"] as const).map((from) =>
    budget.attempt(workOf(context), () =>
      Result.getOrUndefined(limitOf(expr, name, point, { functions, from }, budget))
    )
  )
  return left?._tag === "Finite" && right?._tag === "Finite" ? [left.value, right.value] : undefined
}

/**
 * The calls of periodic functions in a formula, each with its period in the variable, or NaN if that is not a number.
 */
const periodsIn = (expr: Expr, context: ContinuityContext): Map<Expr, number> =>
  new Map(
    schedule(expr).nodes.flatMap((node) => {
      const period = node._tag === "Call" ? context.functions.get(node.name)?.period : undefined
      if (node._tag !== "Call" || period === undefined || !dependsOn(node, context.name)) return []
      const coefficient = coefficientOf(node.args[0], context)
      const isNumber = coefficient !== undefined && variablesOf(schedule(coefficient)).length === 0
      return [[node, isNumber ? valueOf(div(lift(period), coefficient), context) : NaN] as const]
    })
  )

const next = (term: Expr): Expr => substituted(term, COUNT, add(variable(COUNT), one))

/** A polynomial in `COUNT` and its forward differences, up to the last that is not 0; `undefined` for any other term. */
const differencesOf = (term: Expr, context: ContinuityContext): Array<Expr> | undefined => {
  const differences: Array<Expr> = []
  for (let each = expanded(term, context); !isDigit(each, 0); each = expanded(sub(next(each), each), context)) {
    if (differences.push(each) > HIGHEST_DEGREE) return undefined
  }
  return differences
}

/** The sum of a polynomial or a geometric term in `COUNT`, from 1 to `n`, up to a constant. */
const sumUpTo = (term: Expr, n: Expr, context: ContinuityContext): Expr | undefined => {
  const ratio = dependsOn(term, COUNT) ? simplified(expanded(div(next(term), term), context), context) : one
  if (!dependsOn(ratio, COUNT) && !isDigit(ratio, 1))
    return div(mul(substituted(term, COUNT, n), ratio), sub(ratio, one))
  // Newton's series in Horner's form: the j-th forward difference at 1, times n choose j + 1.
  return differencesOf(term, context)?.reduceRight(
    (later, difference, j) => mul(add(substituted(difference, COUNT, one), later), div(sub(n, num(j)), num(j + 1))),
    zero
  )
}

/** The same for `(-1)^COUNT` times a polynomial, by Euler's transform. */
const alternatingSumUpTo = (term: Expr, n: Expr, context: ContinuityContext): Expr | undefined => {
  const sum = differencesOf(next(term), context)?.reduceRight(
    (later, difference) => div(sub(difference, later), two),
    zero
  )
  return sum && mul(pow(num(-1), n), substituted(expanded(sum, context), COUNT, n))
}

/** Where `x` is between the repetitions `n` and `n + 1` of a point, this is `n`. */
const counterOf = ({ period = one, root }: PointSet, context: ContinuityContext): Expr =>
  apply("floor", simplified(div(sub(variable(context.name), root), period), context))

/**
 * The same count, written with a tangent. Unlike `floor`, in doubles it steps exactly where a tangent of the same angle
 * has its pole.
 */
const counterByTangent = ({ period = one, root }: PointSet, context: ContinuityContext): Expr => {
  const pi = constant("pi")
  const angle = expanded(sub(div(mul(pi, sub(variable(context.name), root)), period), div(pi, two)), context)
  return div(sub(angle, apply("atan", simplified(apply("tan", angle), context))), pi)
}

/** A step function that has the jumps of a formula at some points that repeat. `counter` counts them. */
const periodicSteps = (
  expr: Expr,
  points: PointSet,
  period: Expr,
  counter: Expr,
  context: ContinuityContext
): Expr | undefined => {
  const { name } = context
  const periods = periodsIn(expr, context)
  const counts = Array.from({ length: MOST_CLASSES }, (_, i) => i + 1)
  const classes = counts.find((count) =>
    [...periods.values()].every((each) => isInteger((count * points.near[1]) / each))
  )
  if (classes === undefined) return undefined
  // The formula, shifted by `COUNT` common periods. The shift leaves its periodic parts unchanged.
  const further = add(variable(name), mul(variable(COUNT), mul(num(classes), period)))
  const shifted = reduce<Expr>(expr, (node, children) =>
    periods.has(node) ? node : node._tag === "Var" && node.name === name ? further : withChildren(node, children)
  )
  const heights: Array<Expr> = []
  for (let i = 0; i < classes; i++) {
    const limits = limitsAt(shifted, add(points.root, mul(num(i), period)), context)
    if (limits === undefined) return undefined
    // The height of the jump, as a function of the index of the repetition.
    heights.push(
      expanded(substituted(sub(limits[1], limits[0]), COUNT, div(sub(variable(COUNT), num(i)), num(classes))), context)
    )
  }
  const [even, odd = even] = heights
  if (
    heights.every((height, i) => isDigit(expanded(sub(height, heights[i % 2]), context), 0)) &&
    (classes < 3 || classes % 2 === 0)
  ) {
    const steady = sumUpTo(expanded(div(add(even, odd), two), context), counter, context)
    const alternating = alternatingSumUpTo(div(sub(even, odd), two), counterOf(points, context), context)
    if (steady !== undefined && alternating !== undefined) return add(steady, alternating)
  }
  let steps: Expr = zero
  for (const [i, height] of heights.entries()) {
    const inClass = substituted(height, COUNT, add(mul(num(classes), variable(COUNT)), num(i)))
    const sum = sumUpTo(inClass, apply("floor", div(sub(counterOf(points, context), num(i)), num(classes))), context)
    if (sum === undefined) return undefined
    steps = add(steps, sum)
  }
  return steps
}

/**
 * The sign of a continuous formula, written with the step functions that remove the jumps; `undefined` unless it
 * changes only at their steps.
 */
const signBySteps = (expr: Expr, jumps: ReadonlyArray<PointSet>, context: ContinuityContext): Expr | undefined => {
  const curve = new Curve(expr, context.name, context.functions, context.budget)
  const zeros = curve.over(I.ALL).isContinuous ? pointsOf(expr, context) : undefined
  if (zeros === undefined || !zeros.some((points) => jumps.some((jump) => includes(jump, points)))) return undefined
  const x = variable(context.name)
  const factors = zeros.map((points) =>
    points.period ? pow(num(-1), counterOf(points, context)) : apply("sign", sub(x, points.root))
  )
  const product = curve.of(factors.reduce<Expr>((a, b) => mul(a, b), one))
  const beside = zeros
    .flatMap(({ near }) => repetitionsOf(...near))
    .flatMap((each) => [-1e-6, 1e-6].map((step) => each + step * (Math.abs(each) || 1)))
  const [sign, other] = new Set(beside.map((each) => Number(curve.signAt(each)) * Number(product.signAt(each))))
  return other !== undefined || Math.abs(sign) !== 1 ? undefined : sign > 0 ? product.expr : neg(product.expr)
}

/**
 * Writes `abs(g) / g` and `sign(g)` with step functions. They are then defined at the jump, and in doubles change
 * exactly there.
 */
const withSignsBySteps = (expr: Expr, jumps: ReadonlyArray<PointSet>, context: ContinuityContext): Expr =>
  operandsOfAbsOrSign(expr).reduce((current, operand) => {
    const sign = dependsOn(operand, context.name) ? signBySteps(operand, jumps, context) : undefined
    if (sign === undefined) return current
    const marked = reduce<Expr>(current, (node, children) =>
      isAbsOrSign(node) && equals(node.args[0], operand)
        ? mul(variable(SIGN), node.name === "abs" ? operand : one)
        : withChildren(node, children)
    )
    // Dividing by a sign is the same as multiplying by it, but only the product is defined at 0.
    const withoutDivision = reduce<Expr>(simplified(marked, context), (node, children) =>
      node._tag === "Div" && node.right._tag === "Var" && node.right.name === SIGN
        ? mul(children[0], node.right)
        : withChildren(node, children)
    )
    return substituted(withoutDivision, SIGN, sign)
  }, expr)

/** A formula without its jump at a single point. The step is chosen so that the value at the point fits too. */
const joinedAt = (
  expr: Expr,
  { near: [near], root }: PointSet,
  instancesOf: InstancesOf,
  context: ContinuityContext
): Expr | undefined => {
  const limits = limitsAt(expr, root, context)
  if (limits === undefined) return undefined
  const [x, height] = [variable(context.name), sub(limits[1], limits[0])]
  const steps = [div(apply("sign", sub(x, root)), two), apply("ge", x, root), apply("gt", x, root)]
  const variants = steps.map((step) => sub(expr, mul(height, step)))
  const fitting = variants.find((variant) => instancesOf(variant).every((instance) => instance.fitsAt(root, near)))
  if (fitting !== undefined) return fitting
  // The branch for the point is the tangent there, so that differentiating the result branch by branch gives the integrand.
  const derivative = Result.getOrUndefined(differentiate(expr, context.name, context.functions))
  const [left, right] = (derivative && limitsAt(derivative, root, context)) ?? [zero, zero]
  const tangent = add(limits[0], mul(div(add(left, right), two), sub(x, root)))
  return apply("if", apply("eq", x, root), tangent, variants[2])
}

/** The antiderivative minus a step function, if the positions of its jumps do not depend on parameters. */
const withoutJumps = (expr: Expr, instancesOf: InstancesOf, context: ContinuityContext): Expr | undefined => {
  const instances = instancesOf(expr)
  const found = criticalFactorsIn(expr, context)
    .flatMap((part) => pointsOf(part, context) ?? [])
    .filter(({ near }) =>
      instances.some((instance) => repetitionsOf(...near).some((each) => instance.isDiscontinuousAt(each)))
    )
    .sort((a, b) => (a.near[1] || Infinity) - (b.near[1] || Infinity) || 0)
  const jumps = found.filter((points, i) => !found.slice(0, i).some((earlier) => includes(earlier, points)))
  let result = withSignsBySteps(expr, jumps, context)
  const hasTangent = schedule(result).nodes.some(
    (node) => node._tag === "Call" && (node.name === "tan" || node.name === "cot")
  )
  for (const points of jumps) {
    const counter = (hasTangent ? counterByTangent : counterOf)(points, context)
    const steps = points.period && periodicSteps(expr, points, points.period, counter, context)
    const continued = points.period ? steps && sub(result, steps) : joinedAt(result, points, instancesOf, context)
    if (continued === undefined) return undefined
    result = continued
  }
  return simplified(result, context)
}

/**
 * The linear formula with parameters, such as `a x + b`, through which the critical factors of a formula depend on the
 * variable.
 */
const innerLinear = (expr: Expr, context: ContinuityContext): readonly [inner: Expr, coefficient: Expr] | undefined => {
  const parts = criticalFactorsIn(expr, context).flatMap((part) => schedule(part).nodes.toReversed())
  for (const part of parts) {
    const coefficient = variablesOf(schedule(part)).length > 1 ? coefficientOf(part, context) : undefined
    if (coefficient !== undefined) return [part, coefficient]
  }
  return undefined
}

/** The same antiderivative if no jump is found, else one without its jumps, or `undefined` if they cannot be removed. */
export const madeContinuous = (antiderivative: Expr, integrand: Expr, context: ContinuityContext): Expr | undefined => {
  if (criticalFactorsIn(antiderivative, context).length === 0) return antiderivative
  const { name } = context
  const parameters = parameterValues(integrand, context)
  if (hasUnseenSignChange(antiderivative, parameters, context)) return undefined
  const instancesFor =
    (derivative: Expr): InstancesOf =>
    (expr) =>
      parameters.map((values) => new Instance(expr, derivative, values, context))
  const candidates = instancesFor(integrand)(antiderivative).map((instance) => instance.discontinuities())
  if (candidates.every((points) => points.length === 0)) return antiderivative

  const [inner, coefficient] = innerLinear(antiderivative, context) ?? [variable(name), one]
  const inverse = div(sub(variable(name), substituted(inner, name, zero)), coefficient)
  const changed = (expr: Expr, value: Expr): Expr =>
    inner._tag === "Var" ? expr : simplified(substituted(expr, name, value), context)
  const repaired = withoutJumps(
    changed(antiderivative, inverse),
    instancesFor(changed(div(integrand, coefficient), inverse)),
    context
  )
  // A single point without a value is no reason to refuse an antiderivative, but a jump is.
  return [repaired && changed(repaired, inner), antiderivative].find(
    (result) =>
      result && instancesFor(integrand)(result).every((instance, i) => !candidates[i].some((x) => instance.jumpsAt(x)))
  )
}
