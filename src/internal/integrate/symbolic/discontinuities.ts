/** Finds the points at which an antiderivative jumps although its integrand is bounded. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { toDouble } from "../../evaluate/doubles.ts"
import { Ranges } from "../../analysis/cases.ts"
import { equals } from "../../expr/equality.ts"
import type { Call, Expr } from "../../expr/model.ts"
import { apply, constant, num, zero } from "../../expr/node.ts"
import { mul, sub } from "../../expr/smart-constructors.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { substitute } from "../../expr/substitute.ts"
import type { Table } from "../../functions/table.ts"
import { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import { solveExact } from "../../solve/exact.ts"
import type { Solutions } from "../../solve/solutions.ts"
import { vanishingFactorsOf } from "../../analysis/roots/vanishing-factors.ts"
import { approximateZeros } from "../../analysis/roots/bisection.ts"

/** The variable of integration, and what every step of the work needs. */
export interface ContinuityContext {
  readonly name: string
  readonly functions: Table
  readonly positive: ReadonlyArray<string>
  readonly budget: Budget
}

/** The most work for the zeros of one formula. */
const MOST_WORK = 100_000

/** Whether a formula depends on a variable. */
export const dependsOn = (expr: Expr, name: string): boolean => variablesOf(schedule(expr)).includes(name)

const criticalExprsOfCall = (node: Call, functions: Table): ReadonlyArray<Expr> => {
  const [first, second] = node.args
  const { comparison, domain, jumps, whole, range } = functions.get(node.name) ?? {}
  if (comparison !== undefined) return [sub(first, second)]
  // A function with a few steps, such as `sign`, has them at 0. One with many has them at integers, or halfway between.
  if (jumps === true)
    return whole !== undefined && range === undefined
      ? [apply("sin", mul(mul(num(2), constant("pi")), first))]
      : [first]
  return (domain?.(node.args) ?? []).flatMap((condition) =>
    condition._tag === "Call" && condition.name === "ne" ? sub(condition.args[0], condition.args[1]) : []
  )
}

/** The formulas at whose zeros a node may be discontinuous although its operands are not. */
const criticalExprsOf = (node: Expr, functions: Table): ReadonlyArray<Expr> => {
  switch (node._tag) {
    case "Div":
      return [node.right]
    case "Pow":
      return node.right._tag === "Num" && node.right.value > 0 ? [] : [node.left]
    case "Call":
      return criticalExprsOfCall(node, functions)
    case "Num":
    case "Var":
    case "Const":
    case "Neg":
    case "Add":
    case "Sub":
    case "Mul":
      return []
  }
}

/** The critical factors of an expression: the formulas in the variable apart from whose zeros it is continuous. */
export const criticalFactorsIn = (expr: Expr, { functions, name }: ContinuityContext): Array<Expr> =>
  vanishingFactorsOf(schedule(expr).nodes.flatMap((node) => criticalExprsOf(node, functions))).filter((part) =>
    dependsOn(part, name)
  )

/** All the zeros of a formula, if they are single points and are the same for all values of the parameters. */
export const zerosOf = (
  expr: Expr,
  { budget, functions, name }: ContinuityContext
): Exclude<Solutions, { _tag: "Region" }> | undefined => {
  if (variablesOf(schedule(expr)).some((other) => other !== name)) return undefined
  const found = budget.attempt(Math.min(budget.allowance / 8, MOST_WORK), () =>
    Result.getOrUndefined(solveExact(expr, name, { functions }, budget))
  )
  return found === undefined || found._tag === "Region" ? undefined : found
}

/** The nearest double to a constant, or NaN. */
export const valueOf = (expr: Expr, { budget, functions, name }: ContinuityContext): number =>
  new Curve(expr, name, functions, budget).valueAt(zero) ?? NaN

/**
 * Which repetitions of a periodic zero are examined. A jump can be 0 at one of them, as that of `x abs(sin(x))` is at
 * 0.
 */
const REPETITIONS = [0, 1, -1, 2, -2]

/** A periodic point at some of its repetitions, or the single point if the period is 0. */
export const repetitionsOf = (point: number, period: number): Array<number> =>
  period === 0 ? [point] : REPETITIONS.map((k) => point + k * period)

/**
 * The ranges that are searched for zeros that the solver does not find. The finite ones serve formulas with infinitely
 * many zeros.
 */
const RANGES = /* @__PURE__ */ [8, 100, Infinity].map((end) => I.make(-end, end))

/** Doubles from -1000 to 1000, which are closest together near 0. */
const GRID = /* @__PURE__ */ Array.from({ length: 161 }, (_, i) => Math.sinh((i - 80.3) / 10.5))

/** The most changes of sign that are located. */
const MOST_CROSSINGS = 6

/** Some points at which a formula changes its sign, by bisection in doubles. This takes little work however many there are. */
const crossingsOf = (expr: Expr, { budget, functions, name }: ContinuityContext): Array<number> => {
  const signAt = (x: number): number => {
    budget.spend(schedule(expr).nodes.length / 4)
    return Math.sign(Result.getOrElse(toDouble(expr, new Map([[name, x]]), functions), () => NaN))
  }
  const signs = GRID.map(signAt)
  const starts = [...GRID.keys()]
    .filter((i) => signs[i] * signs[i + 1] < 0)
    .sort((i, j) => Math.abs(GRID[i]) - Math.abs(GRID[j]))
  return starts.slice(0, MOST_CROSSINGS).map((i) => {
    let [low, high] = [GRID[i], GRID[i + 1]]
    for (let step = 0; step < 50; step++) {
      const middle = (low + high) / 2
      if (signAt(middle) === signs[i]) low = middle
      else high = middle
    }
    return low <= 0 && high >= 0 ? 0 : low
  })
}

/** The doubles at which a formula without parameters may be 0. */
const candidatesOf = (expr: Expr, context: ContinuityContext): Array<number> => {
  const { budget, functions, name } = context
  const curve = new Curve(expr, name, functions, budget)
  if (curve.over(I.ALL).skipsZero) return []
  const zeros = zerosOf(expr, context)
  if (zeros === undefined) {
    const work = Math.min(budget.allowance / 16, MOST_WORK)
    return [...crossingsOf(expr, context), ...RANGES.flatMap((range) => approximateZeros(curve, range, work))]
  }
  const period = zeros._tag === "Periodic" ? valueOf(zeros.period, context) : 0
  return zeros.roots.flatMap((root) => repetitionsOf(valueOf(root, context), period))
}

/** An antiderivative and its integrand, with numbers in the place of their parameters. */
export class Instance {
  readonly #antiderivative: Curve
  readonly #integrand: Curve
  readonly #context: ContinuityContext

  constructor(antiderivative: Expr, integrand: Expr, values: ReadonlyMap<string, number>, context: ContinuityContext) {
    const { budget, functions, name } = context
    this.#antiderivative = new Curve(substitute(antiderivative, values), name, functions, budget)
    this.#integrand = new Curve(substitute(integrand, values), name, functions, budget)
    this.#context = context
  }

  /**
   * Whether the antiderivative changes by more across a point than the mean value theorem allows for a continuous one.
   */
  jumpsAt(x: number): boolean {
    return [1e-4, 1e-8].some((share) => {
      const radius = share * (Math.abs(x) || 1)
      const integrandBounds = this.#integrand.over(I.make(x - radius, x + radius))
      if (I.isEmpty(integrandBounds)) return false
      const [before, after] = [x - radius, x + radius].map((end) => this.#antiderivative.over(I.point(end)))
      return (
        before.isTotal && after.isTotal && I.abs(I.sub(after, before)).low > 4 * radius * I.abs(integrandBounds).high
      )
    })
  }

  /** Whether the antiderivative jumps at a point, or is undefined there although the integrand is continuous. */
  isDiscontinuousAt(x: number): boolean {
    const radius = 1e-8 * (Math.abs(x) || 1)
    const isGap =
      I.isEmpty(this.#antiderivative.over(I.point(x))) &&
      this.#integrand.over(I.make(x - radius, x + radius)).isContinuous
    return isGap || this.jumpsAt(x)
  }

  /**
   * Whether the antiderivative's value at a point agrees with its values just to the right. `x` is the double nearest
   * to the point.
   */
  fitsAt(point: Expr, x: number): boolean {
    const radius = 1e-8 * (Math.abs(x) || 1)
    const [here, beside] = [point, num(x + radius)].map((each) => this.#antiderivative.valueAt(each) ?? NaN)
    const steepest = I.abs(this.#integrand.over(I.make(x - radius, x + radius))).high
    return Math.abs(here - beside) <= 4 * (radius * steepest + Number.EPSILON * Math.abs(here))
  }

  /** The discontinuities of the antiderivative that a search finds. */
  discontinuities(): Array<number> {
    const points = criticalFactorsIn(this.#antiderivative.expr, this.#context).flatMap((part) =>
      candidatesOf(part, this.#context)
    )
    return [...new Set(points)].filter((x) => Number.isFinite(x) && this.isDiscontinuousAt(x))
  }
}

/**
 * Some sets of values for the parameters of an integrand: small and ascending, larger and descending, and with each of
 * the first few negated.
 */
export const parameterValues = (
  integrand: Expr,
  { name, positive }: ContinuityContext
): Array<ReadonlyMap<string, number>> => {
  const names = variablesOf(schedule(integrand)).filter((other) => other !== name)
  if (names.length === 0) return [new Map()]
  const sizes = names.map((_, i) => (6 + 5 * i) / 8)
  const negated = names.flatMap((other, i) => (positive.includes(other) ? [] : [sizes.with(i, -sizes[i])])).slice(0, 3)
  return [sizes, sizes.toReversed().map((size) => 5 * size), ...negated].map(
    (values) => new Map(names.map((other, i) => [other, values[i]]))
  )
}

/** Whether a node is a call of `abs` or `sign`. */
export const isAbsOrSign = (node: Expr): node is Call =>
  node._tag === "Call" && (node.name === "abs" || node.name === "sign")

/** Each `g` for which a formula contains `abs(g)` or `sign(g)`. */
export const operandsOfAbsOrSign = (expr: Expr): Array<Expr> =>
  schedule(expr).nodes.flatMap((node) => (isAbsOrSign(node) ? node.args[0] : []))

/**
 * Whether an antiderivative has a factor `abs(g) / g` or `sign(g)` for a `g` that may change sign, but of which no zero
 * was found. Such a factor nearly always makes it jump there.
 */
export const hasUnseenSignChange = (
  expr: Expr,
  parameters: ReadonlyArray<ReadonlyMap<string, number>>,
  context: ContinuityContext
): boolean => {
  const { budget, functions, positive } = context
  const factors = criticalFactorsIn(expr, context)
  const isCritical = (operand: Expr): boolean => {
    const [factor, other] = vanishingFactorsOf([operand])
    return other === undefined && factors.some((each) => equals(each, factor))
  }
  const operands = operandsOfAbsOrSign(expr).filter(isCritical)
  return operands.some((operand) => {
    const box = new Map(
      variablesOf(schedule(operand)).map((each) => [each, positive.includes(each) ? I.ofSign(1) : I.ALL])
    )
    const { high, low } = new Ranges(operand, functions, budget).over(box)
    if (low >= 0 || high <= 0 || zerosOf(operand, context) !== undefined) return false
    return parameters.every((values) => candidatesOf(substitute(operand, values), context).length === 0)
  })
}
