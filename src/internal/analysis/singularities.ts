/**
 * The parts of a formula at whose zeros it has a pole or an end of its domain. Intervals only say that something is amiss
 * within a stretch; these say where, and whether at one point alone.
 */
import type { Expr } from "../expr/model.ts"
import { apply, one } from "../expr/node.ts"
import { add, sub } from "../expr/smart-constructors.ts"
import { childrenOf, schedule } from "../expr/traversal.ts"
import { standardDefinition } from "../functions/standard.ts"
import type { Curve } from "./curve.ts"
import { type Interval, widthOf } from "../number/interval/interval.ts"
import { derivativeOver } from "./roots/newton.ts"
import { type Isolation, isolationOfZero } from "./roots/degenerate.ts"
import { overOneDenominator, vanishingFactorsOf } from "./roots/vanishing-factors.ts"

/** Functions that are smooth apart from the zeros of some formulas in their operand. */
const SMOOTH: ReadonlyArray<readonly [names: ReadonlyArray<string>, critical: (u: Expr) => Array<Expr>]> = [
  [["exp", "sin", "cos", "atan", "sinh", "cosh", "tanh", "sech", "asinh"], () => []],
  [["sqrt", "ln", "log", "log2", "log10", "coth", "csch"], (u) => [u]],
  [["tan", "sec"], (u) => [apply("cos", u)]],
  [["cot", "csc"], (u) => [apply("sin", u)]],
  [["asin", "acos", "acosh", "atanh"], (u) => [sub(one, u), add(one, u)]]
]

const isNatural = (expr: Expr): boolean => expr._tag === "Num" && expr.exact.scale <= 0 && expr.value >= 0

/** The formulas apart from whose zeros a node is as smooth as its operands; `undefined` if they are not known. */
const criticalOf = (node: Expr): Array<Expr> | undefined => {
  const [first, second] = childrenOf(node)
  if (node._tag === "Div") return [second]
  if (node._tag === "Pow") return isNatural(second) ? [] : [first]
  if (node._tag !== "Call") return []
  const isStandard = node.args.length === 1 && standardDefinition(node.name, 1) !== undefined
  return isStandard ? SMOOTH.find(([names]) => names.includes(node.name))?.[1](first) : undefined
}

const changesSign = (curve: Curve, { high, low }: Interval): boolean => {
  const [first, last] = [curve.signAt(low), curve.signAt(high)]
  return typeof first === "number" && typeof last === "number" && first * last < 0
}

/** The hazards of one formula. */
export class Singularities {
  readonly #curve: Curve
  readonly #all: ReadonlyArray<Curve>
  /** Whether the formula is smooth wherever no hazard is 0. */
  readonly #areAll: boolean

  constructor(curve: Curve) {
    const critical = schedule(curve.expr).nodes.map(criticalOf)
    this.#curve = curve
    this.#all = vanishingFactorsOf(critical.flatMap((exprs) => exprs ?? [])).map((factor) => curve.of(factor))
    this.#areAll = !critical.includes(undefined)
  }

  /** The hazards that may be 0 in an interval. */
  vanishingIn(interval: Interval): Array<Curve> {
    return this.#all.filter((factor) => !factor.over(interval).skipsZero)
  }

  /** Whether a point of a stretch is the only one at which the formula is not smooth. */
  isolationOf(point: Expr, interval: Interval): Isolation {
    const each = this.vanishingIn(interval).map((factor) => isolationOfZero(factor, point, interval))
    if (each.includes("doubtful")) return "doubtful"
    return this.#areAll && !each.includes("plausible") ? "proved" : "plausible"
  }

  /** Whether a hazard has one sign at the start of a stretch and the other at its end. */
  areCrossed(interval: Interval): boolean {
    return this.vanishingIn(interval).some((factor) => changesSign(factor, interval))
  }

  /**
   * Whether a short stretch is proved to hold a pole that cannot be integrated. If the numerator stays away from 0, and the
   * denominator has a zero and a bounded slope, the quotient grows at least as the reciprocal of the distance.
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

/** The bases of a product of whole powers. Unlike with `vanishingFactorsOf`, the product is 0 wherever one of them is. */
const powersIn = (product: Expr): Array<Expr> => {
  const open = new Set([product])
  for (const expr of open) {
    const [base, exponent] = childrenOf(expr)
    if (expr._tag === "Mul") open.add(expr.left).add(expr.right)
    else if (expr._tag === "Pow" && isNatural(exponent) && exponent._tag === "Num" && exponent.value > 0) open.add(base)
  }
  return [...open]
}
