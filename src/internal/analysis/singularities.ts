/**
 * Locates the singularities of a formula. Interval arithmetic only shows that an interval may hold one. They lie at the
 * zeros of the formula's critical factors, such as its denominators and radicands, which can be examined one by one.
 */
import * as Result from "effect/Result"
import { differentiate } from "../derivative/forward.ts"
import type { Call, Expr } from "../expr/model.ts"
import { variable, withChildren } from "../expr/node.ts"
import { add, sub } from "../expr/smart-constructors.ts"
import { substitute } from "../expr/substitute.ts"
import { childrenOf, schedule } from "../expr/traversal.ts"
import { requirementsOf } from "../functions/requirements.ts"
import type { Table } from "../functions/table.ts"
import type { Curve } from "./curve.ts"
import { type Interval, widthOf } from "../number/interval/interval.ts"
import { derivativeOver } from "./roots/newton.ts"
import { type Isolation, isolationOfZero } from "./roots/degenerate.ts"
import { overOneDenominator, vanishingFactorsOf } from "./roots/vanishing-factors.ts"

const isNatural = (expr: Expr): boolean => expr._tag === "Num" && expr.exact.scale <= 0 && expr.value >= 0

/** The argument with which the facts of a function are read. */
const ARGUMENT = "u"

/** Whether a formula calls a function that is discontinuous or defined piecewise. */
const isPiecewise = (expr: Expr, functions: Table): boolean =>
  schedule(expr).nodes.some((node) => {
    const definition = node._tag === "Call" ? functions.get(node.name) : undefined
    return definition?.jumps === true || definition?.pieces !== undefined
  })

/** The formulas at whose zeros a comparison changes its truth. Any other condition is its own boundary. */
const boundariesOf = (condition: Expr, functions: Table): Array<Expr> => {
  if (condition._tag !== "Call" || functions.get(condition.name)?.comparison === undefined) return [condition]
  const [left, right] = condition.args
  const isAbs = left._tag === "Call" && left.name === "abs"
  return isAbs ? [sub(right, left.args[0]), add(right, left.args[0])] : [sub(left, right)]
}

/** A function of one argument is smooth apart from the boundaries of its domain and of the domain of its derivative. */
const criticalExprsOfCall = (node: Call, functions: Table): Array<Expr> | undefined => {
  if (node.args.length !== 1) return undefined
  const call = withChildren(node, [variable(ARGUMENT)])
  const derivative = Result.getOrUndefined(differentiate(call, ARGUMENT, functions))
  if (derivative === undefined) return undefined
  const parts = functions.get(node.name)?.finiteSlope === true ? [call] : [call, ...schedule(derivative).nodes]
  const conditions = parts.map((part) => requirementsOf(part, functions))
  if (!conditions.every((known) => known !== undefined)) return undefined
  const boundaries = conditions.flat().flatMap((condition) => boundariesOf(condition, functions))
  if ([call, derivative, ...boundaries].some((expr) => isPiecewise(expr, functions))) return undefined
  return vanishingFactorsOf(boundaries).map((factor) => substitute(factor, new Map([[ARGUMENT, node.args[0]]])))
}

/** The formulas apart from whose zeros a node is as smooth as its operands; `undefined` if they are not known. */
const criticalExprsOf = (node: Expr, functions: Table): Array<Expr> | undefined => {
  switch (node._tag) {
    case "Div":
      return [node.right]
    case "Pow":
      return isNatural(node.right) ? [] : [node.left]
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

const changesSign = (curve: Curve, { high, low }: Interval): boolean => {
  const [first, last] = [curve.signAt(low), curve.signAt(high)]
  return typeof first === "number" && typeof last === "number" && first * last < 0
}

/** The critical factors of one formula, and what they show about its singularities. */
export class Singularities {
  readonly #curve: Curve
  readonly #all: ReadonlyArray<Curve>
  /** Whether the formula is known to be smooth wherever no critical factor is 0. */
  readonly #isComplete: boolean

  constructor(curve: Curve) {
    const critical = schedule(curve.expr).nodes.map((node) => criticalExprsOf(node, curve.functions))
    this.#curve = curve
    this.#all = vanishingFactorsOf(critical.flatMap((exprs) => exprs ?? [])).map((factor) => curve.of(factor))
    this.#isComplete = !critical.includes(undefined)
  }

  /** The critical factors that may be 0 in an interval. */
  vanishingIn(interval: Interval): Array<Curve> {
    return this.#all.filter((factor) => !factor.over(interval).skipsZero)
  }

  /** Whether a point is the only singularity in an interval. */
  isolationOf(point: Expr, interval: Interval): Isolation {
    const each = this.vanishingIn(interval).map((factor) => isolationOfZero(factor, point, interval))
    if (each.includes("doubtful")) return "doubtful"
    return this.#isComplete && !each.includes("plausible") ? "proved" : "plausible"
  }

  /** Whether a critical factor has opposite signs at the two ends of an interval. */
  areCrossed(interval: Interval): boolean {
    return this.vanishingIn(interval).some((factor) => changesSign(factor, interval))
  }

  /**
   * Whether a short interval is proved to hold a pole that cannot be integrated. If the numerator stays away from 0,
   * and the denominator has a zero and a bounded derivative, the quotient grows at least as fast as the reciprocal of
   * the distance.
   */
  provesPole(interval: Interval): boolean {
    const [numerator, denominator] = overOneDenominator(this.#curve.expr).map((part) => this.#curve.of(part))
    const numeratorValues = numerator.over(interval)
    const derivative =
      numeratorValues.isContinuous &&
      (numeratorValues.low > 0 || numeratorValues.high < 0) &&
      derivativeOver(denominator, interval, denominator.over(interval))
    if (!derivative || !Number.isFinite(widthOf(derivative))) return false
    const vanishes = (factor: Curve): boolean => factor.over(interval).isContinuous && changesSign(factor, interval)
    return powersIn(denominator.expr).some((factor) => vanishes(this.#curve.of(factor)))
  }
}

/**
 * The factors of a product, and the bases of its positive integer powers. Unlike with `vanishingFactorsOf`, the product
 * is 0 wherever one of them is.
 */
const powersIn = (product: Expr): Array<Expr> => {
  const open = new Set([product])
  for (const expr of open) {
    const [base, exponent] = childrenOf(expr)
    if (expr._tag === "Mul") open.add(expr.left).add(expr.right)
    else if (expr._tag === "Pow" && isNatural(exponent) && exponent._tag === "Num" && exponent.value > 0) open.add(base)
  }
  return [...open]
}
