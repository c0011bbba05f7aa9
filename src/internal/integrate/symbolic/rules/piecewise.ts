/** Piecewise integrands: `abs`, `sign`, `min`, `max` and conditions. The result's pieces are joined where they meet. */
import { type Form, isCallOf } from "../../../form/form.ts"
import { evidentSign, signOf } from "../constants.ts"
import { type Crossing, crossingOf, limitAt } from "../crossings.ts"
import { isPositive } from "../logarithms.ts"
import { everyOf, type Integrator, type Subproblem } from "../problem.ts"
import { linearSlope } from "../derivative.ts"
import { together } from "../tower.ts"
import type { IntegrationContext } from "../context.ts"
import { coefficientsOf } from "../../../form/rational-functions.ts"

/** A part whose branch depends on the sign of `g`. */
interface SignSplit {
  readonly part: Form
  readonly g: Form
  /** Whether 0 goes with the positive side. */
  readonly takesZero: boolean
  /** The part, rewritten for a `g` that has the same sign as `other`. */
  readonly by: (other: Form) => Form
}

const signSplitOf = (context: IntegrationContext, part: Form): SignSplit | undefined => {
  const { call, forms, minus, quotient, times } = context
  if (part.kind !== "Call") return undefined
  const [first, ...others] = part.args
  const choice = (g: Form, ifPositive: Form, ifNegative: Form, takesZero: boolean): SignSplit => ({
    part,
    g,
    takesZero,
    by: (other) => call("if", call(takesZero ? "ge" : "gt", other, 0), ifPositive, ifNegative)
  })
  const comparing = (condition: Form, yes: Form, no: Form): SignSplit | undefined => {
    const [less, equal, greater] =
      (condition.kind === "Call" && condition.args.length === 2 && condition.definition?.comparison) || []
    if (condition.kind !== "Call" || less === greater) return undefined
    const g = minus(condition.args[0], condition.args[1])
    return greater === 1 ? choice(g, yes, no, equal === 1) : choice(g, no, yes, equal === 0)
  }
  switch (part.standardName) {
    case "abs":
      return {
        part,
        g: first,
        takesZero: true,
        by: (other) => times(quotient(first, other), call("abs", other))
      }
    case "sign":
      return { part, g: first, takesZero: true, by: (other) => call("sign", other) }
    case "max":
    case "min": {
      const [second, ...rest] = others
      const name = part.standardName
      if (second === undefined) return undefined
      const [a, b] = [first, second].map((arg) => (rest.length === 0 ? arg : call(name, arg, ...rest)))
      return choice(name === "max" ? minus(first, second) : minus(second, first), a, b, true)
    }
    case "if":
      return comparing(first, others[0], others[1])
    default:
      return comparing(part, forms.one, forms.zero)
  }
}

/** A result on one side of a point, without the cases that lie on the other. */
const onOneSide = ({ context, x }: Subproblem, result: Form, point: Form, side: number): Form =>
  context.transform(result, x, (part, [condition, ifPositive, ifNegative]) => {
    const isCut =
      isCallOf(part, "if") && (isCallOf(condition, "gt") || isCallOf(condition, "ge")) && condition.args[0] === x
    const distance = isCut ? context.minus(point, condition.args[1]) : x
    if (!distance.isConstant || evidentSign(context, context.times(side, distance)) !== 1) return undefined
    return side > 0 ? ifPositive : ifNegative
  })

/** Both pieces as one formula, if the second is the negative of the first. */
const mirrored = ({ context, x }: Subproblem, result: Form, { factor, points: [point] }: Crossing): Form => {
  const { call, minus, times } = context
  const size = call("abs", factor)
  const value = point && limitAt(context, result, x, point)
  // A result that may be discontinuous there is given no value there, and so has no wrong derivative.
  if (value === undefined) return times(context.quotient(size, factor), result)
  const moved = minus(result, value)
  const quotient = together(context, context.quotient(moved, factor), x)
  return context.valueAt(quotient, x, point) === undefined ? times(call("sign", factor), moved) : times(size, quotient)
}

/** Joins the pieces for a positive and a negative factor by a condition, and shifts the first to meet the second. */
const joined = (
  problem: Subproblem,
  pieces: ReadonlyArray<Form>,
  { factor, points, rest }: Crossing,
  takesZero: boolean
): Form => {
  const { context, x } = problem
  const { call, forms, minus, plus, quotient, sum } = context
  const slope = linearSlope(context, factor, x)
  const direction = slope && signOf(context, slope)
  const [upper, lower] = pieces.map((piece, i) =>
    direction === undefined ? piece : onOneSide(problem, piece, points[0], i === 0 ? direction : -direction)
  )
  const offsets = points.map((point) => {
    const [atUpper, atLower] = [upper, lower].map((piece) => limitAt(context, piece, x, point))
    return atUpper && atLower ? minus(atLower, atUpper) : 0
  })
  const offset = offsets.length === 1 ? offsets[0] : call("if", call("gt", x, quotient(sum(points), 2)), ...offsets)
  const isClosed = takesZero === (evidentSign(context, context.valueAt(rest, x, points[0]) ?? forms.one) !== -1)
  const sides = direction === 1 ? [x, points[0]] : [factor, 0]
  return call("if", call(isClosed ? "ge" : "gt", ...sides), plus(upper, offset), lower)
}

/** Splits the integrand at one part, and at all others that depend on the same sign. */
const splitAt = (
  problem: Subproblem,
  { g, part, takesZero }: SignSplit,
  all: ReadonlyMap<Form, SignSplit>
): Form | undefined => {
  const { f, context, x } = problem
  const { call, forms, plus, quotient, sum, times } = context
  const withSignOf = (other: Form): Form =>
    context.replace(f, x, (each) => (all.get(each)?.g === g ? all.get(each)?.by(other) : undefined))
  if (isPositive(context, coefficientsOf(context, g, x))) return problem.rewritten(withSignOf(forms.one))
  const crossing = crossingOf(context, g, x)
  const count = crossing.points.length
  if (count === 0 && (isCallOf(part, "max") || isCallOf(part, "min")) && part.args.length === 2) {
    const byDistance = quotient(plus(...part.args, times(part.name === "max" ? 1 : -1, call("abs", g))), 2)
    return problem.rewritten(context.replace(f, x, (each) => (each === part ? byDistance : undefined)))
  }
  const sides = [1, -1].map((sign) => withSignOf(times(sign, crossing.rest)))
  if (count < 2 && together(context, sum(sides), x) === forms.zero) {
    const half = problem.integrate(sides[0])
    return half && mirrored(problem, half, crossing)
  }
  const integrals = count === 0 ? undefined : everyOf(sides, (side) => problem.integrate(side))
  return integrals && joined(problem, integrals, crossing, takesZero)
}

export const pieceByPiece: Integrator = (problem) => {
  const { f, parts, context, x } = problem
  const cases = parts.find((part) => isCallOf(part, "if") && !context.dependsOn(part.args[0], x))
  if (cases?.kind === "Call") {
    const [condition, ...branches] = cases.args
    const integrals = everyOf(branches, (branch) =>
      problem.integrate(context.replace(f, x, (part) => (part === cases ? branch : undefined)))
    )
    return integrals && context.call("if", condition, ...integrals)
  }
  // The `abs` in `ln |g|` and the comparison in a condition are not split by themselves.
  const excluded = new Set(
    parts.flatMap((outer) =>
      isCallOf(outer, "if") || (isCallOf(outer, "ln") && isCallOf(outer.args[0], "abs")) ? outer.args[0] : []
    )
  )
  const splits = parts
    .flatMap((part) => (excluded.has(part) ? [] : (signSplitOf(context, part) ?? [])))
    .filter(({ g }) => context.dependsOn(g, x))
  return splits.length === 0 ? undefined : splitAt(problem, splits[0], new Map(splits.map((each) => [each.part, each])))
}
