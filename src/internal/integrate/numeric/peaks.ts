/**
 * Finds where to split a range so that no narrow peak or steep step falls between the nodes of a rule. A part such as
 * `exp(u)` or `1 / u` has those at the zeros and turning points of `u`. There `u` itself varies slowly, so they can be
 * found even if the bounds on the whole formula are far too loose to show anything.
 */
import type { Expr } from "../../expr/model.ts"
import { sub } from "../../expr/smart-constructors.ts"
import { childrenOf, reduce, schedule } from "../../expr/traversal.ts"
import type { Definition } from "../../functions/definition.ts"
import type { Table } from "../../functions/table.ts"
import { Curve } from "../../analysis/curve.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, middleOf, widthOf } from "../../number/interval/interval.ts"
import { FAR } from "./partition.ts"
import { isOpaque } from "./integrand.ts"
import { approximateZeros } from "../../analysis/roots/bisection.ts"

/** The share of the work that the search may take, and the most. */
const [SHARE, MOST_WORK] = [1 / 8, 4_000_000]

/** The most work for the roots of one node on an infinite range, where there may be infinitely many. */
const WORK_IF_ENDLESS = 40_000

/** Up to this exponent, a power is no sharper than its base. */
const MILDEST = 8

/** Each cut is `RATIO` times closer to a peak than the one before, and there are at most `MOST_STEPS` of them. */
const [RATIO, MOST_STEPS] = [4, 200]

/**
 * Whether a function adds no narrow peak to its arguments. A bounded periodic function such as `sin` varies everywhere, so
 * the nodes of a rule notice it anyway. `abs` and `if` only pass on the size of an argument.
 */
const isMild = ({ arity, needs, period, pieces, range }: Definition): boolean =>
  pieces === "linear"
    ? arity === 1 || needs !== undefined
    : period !== undefined && range?.every(Number.isFinite) === true

/** The operands of a node that the node may vary far faster than. */
const sharpenedBy = (node: Expr, functions: Table): ReadonlyArray<Expr> => {
  switch (node._tag) {
    case "Div":
      return [node.right]
    case "Pow":
      return node.right._tag === "Num" && node.right.value >= 0 && node.right.value <= MILDEST ? [] : childrenOf(node)
    case "Call": {
      const definition = functions.get(node.name)
      return definition !== undefined && isMild(definition) ? [] : node.args
    }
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

/** The nodes that may have peaks, each with those of its operands that depend on the variable. */
const peakCandidatesIn = ({
  expr,
  functions,
  name
}: Curve): Array<readonly [node: Expr, operands: ReadonlyArray<Expr>]> => {
  const candidates: Array<readonly [Expr, ReadonlyArray<Expr>]> = []
  reduce<boolean>(expr, (node, childrenVary) => {
    const varying = new Set(childrenOf(node).filter((_, i) => childrenVary[i]))
    const operands = sharpenedBy(node, functions).filter((operand) => varying.has(operand))
    if (operands.length > 0) candidates.push([node, operands])
    return childrenVary.includes(true) || (node._tag === "Var" && node.name === name)
  })
  return candidates
}

/**
 * Where a peak may lie: at the ends of a range, and at the turning points and roots of a formula. A double root is a
 * turning point.
 */
const centresOf = (curve: Curve, range: Interval, work: number): Array<number> => {
  const turningPoints = [
    range.low,
    ...(curve.derivative === undefined ? [] : approximateZeros(curve.derivative, range, work / 2)),
    range.high
  ]
  const values = turningPoints.map((x) => curve.over(I.point(Math.max(-FAR, Math.min(x, FAR)))))
  const crossed = turningPoints.slice(1).flatMap((high, i) => {
    const [a, b] = [values[i], values[i + 1]]
    return !a.isTotal || !b.isTotal || I.mul(a, b).high < 0 ? I.make(turningPoints[i], high) : []
  })
  return [
    ...turningPoints,
    ...crossed.flatMap((interval) => approximateZeros(curve, interval, work / 2 / crossed.length))
  ]
}

/**
 * Shrinking distances from a centre, for as long as the formula makes half of its change over `radius` within that
 * distance.
 */
const stepsFrom = (curve: Curve, centre: number, radius: number): Array<number> => {
  const valueAt = (x: number): number => {
    const values = curve.over(I.point(x))
    return values.isTotal ? middleOf(values) : NaN
  }
  const top = valueAt(centre)
  const changeOver = (step: number): number => Math.abs(valueAt(centre + step) - top)
  const totalChange = changeOver(radius)
  const steps: Array<number> = []
  for (let step = radius / RATIO; steps.length < MOST_STEPS && changeOver(step) > totalChange / 2; step /= RATIO) {
    if (Math.abs(step) < 1e-14 * Math.abs(centre)) break
    steps.push(step)
  }
  // A change that rounding errors can explain is ignored.
  return steps.length === 0 || totalChange < 1e-12 * Math.abs(top)
    ? []
    : [radius, ...steps, steps[steps.length - 1] / RATIO]
}

/**
 * The cuts around the peaks and steps of one node. A step shows on one side only, so the cuts of each side are
 * mirrored.
 */
const cutsFor = (node: Curve, operands: ReadonlyArray<Expr>, range: Interval, work: number): Array<number> => {
  const found = operands.flatMap((operand) => centresOf(node.of(operand), range, work / operands.length))
  const centres = [...new Set(found)].sort((a, b) => a - b)
  return centres.flatMap((centre, i) => {
    if (!Number.isFinite(centre)) return []
    const reaches = [centres[i - 1], centres[i + 1]].flatMap((other: number | undefined) => {
      if (other === undefined) return []
      return Number.isFinite(other) ? (other - centre) / 2 : Math.sign(other) * Math.max(1, Math.abs(centre))
    })
    return reaches
      .flatMap((radius) => stepsFrom(node, centre, radius))
      .flatMap((step) => [centre - step, centre + step])
  })
}

/**
 * The points at which a comparison, `min`, `max` or `abs` changes its case. Toward an infinite end, the integrand may be
 * 0 up to such a point, however far out that is.
 */
const caseBoundariesOf = ({ budget, expr, functions, name }: Curve, range: Interval): Array<number> => {
  const differences = schedule(expr).nodes.flatMap((node) => {
    if (node._tag !== "Call") return []
    const { comparison, picks, pieces } = functions.get(node.name) ?? {}
    if (comparison !== undefined || picks !== undefined)
      return node.args.slice(1).map((arg, i) => sub(node.args[i], arg))
    return pieces === "linear" ? node.args[0] : []
  })
  const work = Math.min(WORK_IF_ENDLESS, Math.min(SHARE * budget.allowance, MOST_WORK) / differences.length)
  return differences.flatMap(
    (difference) =>
      budget.attempt(2 * work, () => approximateZeros(new Curve(difference, name, functions, budget), range, work)) ??
      []
  )
}

/** The cuts within a range, ascending, as far as a share of the work finds them. */
export const cutsAtPeaks = (curve: Curve, range: Interval): Array<number> => {
  const { budget, functions, name } = curve
  const candidates = peakCandidatesIn(curve)
  const work = Math.min(SHARE * budget.allowance, MOST_WORK) / candidates.length
  const forRoots = Math.min(0.6 * work, Number.isFinite(widthOf(range)) ? Infinity : WORK_IF_ENDLESS)
  const cuts = candidates.flatMap(
    ([expr, operands]) =>
      budget.attempt(work, () => {
        const node = new Curve(expr, name, functions, budget)
        return isOpaque(node) ? [] : cutsFor(node, operands, range, forRoots)
      }) ?? []
  )
  const boundaries = Number.isFinite(widthOf(range)) ? [] : caseBoundariesOf(curve, range)
  return [...new Set([...cuts, ...boundaries])]
    .filter((cut) => range.low < cut && cut < range.high)
    .sort((a, b) => a - b)
}
