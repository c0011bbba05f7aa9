/**
 * Finds roots at a branch point. That is a zero of a radicand, where the domain ends or the tangent is vertical. The
 * derivative is undefined there, so each side of the point is examined separately, with the signs that the radicands
 * have on it.
 */
import type { Expr } from "../../expr/model.ts"
import { lift, one, variable, withChildren, zero } from "../../expr/node.ts"
import { share } from "../../expr/sharing.ts"
import { childrenOf, reduce, schedule } from "../../expr/traversal.ts"
import { standardDefinition } from "../../functions/standard.ts"
import { Ranges } from "../cases.ts"
import type { Curve } from "../curve.ts"
import { candidatesIn } from "../candidates.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { directionOf, derivativeOver } from "./newton.ts"
import { replaced } from "./vanishing-factors.ts"

/** The functions whose domain ends where a square root in their body has its branch point. */
const WITH_IMPLICIT_ROOT = new Set(["asin", "acos", "asec", "acsc", "acosh", "asech"])

const ROOTS = new Set(["sqrt", "cbrt", "root"])

/** The most radicands that are examined in one interval. */
const MOST_RADICANDS = 8

const withExplicitRoots = (expr: Expr): Expr => {
  const next = reduce<Expr>(expr, (node, operands) => {
    const definition =
      node._tag === "Call" && WITH_IMPLICIT_ROOT.has(node.name) ? standardDefinition(node.name, 1) : undefined
    return definition?.body ? lift(definition.body(operands, { hasValue: () => one })) : withChildren(node, operands)
  })
  return next === expr ? expr : withExplicitRoots(next)
}

const isRoot = (node: Expr): boolean =>
  node._tag === "Pow"
    ? node.right._tag !== "Num" || node.right.exact.scale > 0
    : node._tag === "Call" && ROOTS.has(node.name)

/** A formula with its radicals made explicit, and those of their radicands that may be 0 in an interval. */
interface Branches {
  readonly curve: Curve
  readonly radicands: ReadonlyArray<Curve>
}

/** The branches of a formula in an interval, unless it has no branch point there or too many. */
const branchesIn = (given: Curve, interval: Interval): Branches | undefined => {
  const expr = share(withExplicitRoots(given.expr))
  const all = new Set(schedule(expr).nodes.flatMap((node) => (isRoot(node) ? childrenOf(node)[0] : [])))
  const radicands = Array.from(all, (radicand) => given.of(radicand)).filter((each) => !each.over(interval).skipsZero)
  return radicands.length > 0 && radicands.length <= MOST_RADICANDS ? { curve: given.of(expr), radicands } : undefined
}

/**
 * Whether a formula is continuous, and on each side of a zero that all of its radicands have in common, either has no
 * value or is strictly monotonic. If so, and it is 0 at that point, it has no other root in the interval.
 */
const isMonotonicBeside = ({ curve, radicands }: Branches, interval: Interval): boolean => {
  const names = radicands.map((_, i) => variable(`${curve.name} ${i}`))
  const values = radicands.map((radicand) => radicand.over(interval))
  const directions = radicands.map((radicand, i) => directionOf(derivativeOver(radicand, interval, values[i]) ?? I.ALL))
  if (directions.includes(0) || curve.derivative === undefined) return false
  // Each radicand becomes a variable, whose interval can exclude 0. No interval of doubles that touches the point
  // could.
  const [formula, derivative] = [curve.expr, curve.derivative.expr].map((expr) => {
    const named = reduce<Expr>(
      expr,
      (node, operands) =>
        names[radicands.findIndex((radicand) => radicand.expr === node)] ?? withChildren(node, operands)
    )
    return new Ranges(named, curve.functions, curve.budget)
  })
  return [-1, 1].every((toward) => {
    const open = values.map((value, i) => I.intersect(value, I.ofSign(toward * directions[i])))
    const closed = open.map((value) => I.make(Math.min(value.low, 0), Math.max(value.high, 0)))
    const boxOf = (sides: ReadonlyArray<Interval>): Map<string, Interval> =>
      new Map(names.map(({ name }, i) => [name, sides[i]])).set(curve.name, interval)
    if (open.some(I.isEmpty) || I.isEmpty(formula.over(boxOf(open)))) return true
    const bounds = derivative.over(boxOf(open))
    return formula.over(boxOf(closed)).isContinuous && bounds.isTotal && directionOf(bounds) !== 0
  })
}

/** Proposes constants that may be a zero of a radicand in an interval. */
export type CandidateSource = (radicand: Curve, interval: Interval) => Iterable<Expr>

/** Short decimals, fractions and the like, which cost little to try. */
export const byGuessing: CandidateSource = (_, interval) => candidatesIn(interval).map(({ expr }) => expr)

/** A root at a branch point, and whether it is proved to be the only one in its interval. */
export interface BranchRoot {
  readonly point: Expr
  readonly isIsolated: boolean
}

/** The first candidate at which both a radicand and the formula are proved to be 0. */
export const rootAtBranchPoint = (
  curve: Curve,
  interval: Interval,
  candidatesOf: CandidateSource
): BranchRoot | undefined => {
  const branches = branchesIn(curve, interval)
  if (branches === undefined) return undefined
  for (const radicand of branches.radicands) {
    for (const point of candidatesOf(radicand, interval)) {
      // Intervals rule out most candidates, at a small part of the cost of an exact sign.
      const around = curve.of(point).over(interval)
      if ([radicand, curve].some((each) => each.over(around).skipsZero || each.signAt(point) !== 0)) continue
      const isCommon = branches.radicands.every((other) => other === radicand || other.signAt(point) === 0)
      return { point, isIsolated: isCommon && isMonotonicBeside(branches, I.hull(interval, around)) }
    }
  }
  return undefined
}

/** The one radicand whose zero is the only root of a formula in an interval, as in `u + sqrt(u)`. It needs no closed form. */
export const vanishingRadicand = (curve: Curve, interval: Interval): Curve | undefined => {
  const branches = branchesIn(curve, interval)
  if (branches?.radicands.length !== 1) return undefined
  const [radicand] = branches.radicands
  const atZero = curve.of(replaced(branches.curve.expr, radicand.expr, zero)).over(interval)
  const vanishes = atZero.isTotal && I.isPoint(atZero) && atZero.low === 0
  return vanishes && isMonotonicBeside(branches, interval) ? radicand : undefined
}
