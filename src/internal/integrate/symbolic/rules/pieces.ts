/** Integrands in pieces: `abs`, `sign`, `min`, `max` and conditions. The pieces of the result are joined where they meet. */
import { type Form, isCallOf } from "../../../form/form.ts"
import { plainSign, signOf } from "../constants.ts"
import { type Crossing, crossingOf, limitAt } from "../crossings.ts"
import { isPositive } from "../logarithms.ts"
import { everyOf, type Method, type Problem } from "../problem.ts"
import { linearSlope } from "../derivative.ts"
import { coefficientsOf, together } from "../tower.ts"
import type { Workbench } from "../context.ts"

/** A part that goes by the sign of `g`. */
interface Switch {
  readonly part: Form
  readonly g: Form
  /** Whether 0 goes with the positive side. */
  readonly takesZero: boolean
  /** The part, where `g` has the sign of something else. */
  readonly by: (other: Form) => Form
}

const switchOf = (w: Workbench, part: Form): Switch | undefined => {
  if (part.kind !== "Call") return undefined
  const [first, ...others] = part.args
  const choice = (g: Form, above: Form, below: Form, takesZero: boolean): Switch => ({
    part,
    g,
    takesZero,
    by: (other) => w.call("if", w.call(takesZero ? "ge" : "gt", other, 0), above, below)
  })
  const comparing = (condition: Form, yes: Form, no: Form): Switch | undefined => {
    const [less, equal, greater] =
      (condition.kind === "Call" && condition.args.length === 2 && condition.definition?.comparison) || []
    if (condition.kind !== "Call" || less === greater) return undefined
    const g = w.minus(condition.args[0], condition.args[1])
    return greater === 1 ? choice(g, yes, no, equal === 1) : choice(g, no, yes, equal === 0)
  }
  switch (part.standardName) {
    case "abs":
      return { part, g: first, takesZero: true, by: (other) => w.times(w.over(first, other), w.call("abs", other)) }
    case "sign":
      return { part, g: first, takesZero: true, by: (other) => w.call("sign", other) }
    case "max":
    case "min": {
      const [second, ...rest] = others
      const name = part.standardName
      if (second === undefined) return undefined
      const [a, b] = [first, second].map((arg) => (rest.length === 0 ? arg : w.call(name, arg, ...rest)))
      return choice(name === "max" ? w.minus(first, second) : w.minus(second, first), a, b, true)
    }
    case "if":
      return comparing(first, others[0], others[1])
    default:
      return comparing(part, w.forms.one, w.forms.zero)
  }
}

/** A result on one side of a point, without the cases that lie on the other. */
const beyond = ({ w, x }: Problem, result: Form, point: Form, side: number): Form =>
  w.fold(result, x, (part, [condition, above, below]) => {
    const isCut =
      isCallOf(part, "if") && (isCallOf(condition, "gt") || isCallOf(condition, "ge")) && condition.args[0] === x
    const distance = isCut ? w.minus(point, condition.args[1]) : x
    if (!distance.isConstant || plainSign(w, w.times(side, distance)) !== 1) return undefined
    return side > 0 ? above : below
  })

/** The two pieces as one, where the second is the negative of the first. */
const mirrored = ({ w, x }: Problem, result: Form, { factor, points: [point] }: Crossing): Form => {
  const size = w.call("abs", factor)
  const value = point && limitAt(w, result, x, point)
  // A result that may jump has no value there, and so no false slope.
  if (value === undefined) return w.times(w.over(size, factor), result)
  const moved = w.minus(result, value)
  const quotient = together(w, w.over(moved, factor), x)
  return w.valueAt(quotient, x, point) === undefined ? w.times(w.call("sign", factor), moved) : w.times(size, quotient)
}

/** The pieces for a positive and for a negative factor under a condition, the first moved to meet the second. */
const joined = (
  problem: Problem,
  pieces: ReadonlyArray<Form>,
  { factor, points, rest }: Crossing,
  takesZero: boolean
): Form => {
  const { w, x } = problem
  const slope = linearSlope(w, factor, x)
  const direction = slope && signOf(w, slope)
  const [upper, lower] = pieces.map((piece, i) =>
    direction === undefined ? piece : beyond(problem, piece, points[0], i === 0 ? direction : -direction)
  )
  const gaps = points.map((point) => {
    const [atUpper, atLower] = [upper, lower].map((piece) => limitAt(w, piece, x, point))
    return atUpper && atLower ? w.minus(atLower, atUpper) : 0
  })
  const gap = gaps.length === 1 ? gaps[0] : w.call("if", w.call("gt", x, w.over(w.sum(points), 2)), ...gaps)
  const isClosed = takesZero === (plainSign(w, w.valueAt(rest, x, points[0]) ?? w.forms.one) !== -1)
  const sides = direction === 1 ? [x, points[0]] : [factor, 0]
  return w.call("if", w.call(isClosed ? "ge" : "gt", ...sides), w.plus(upper, gap), lower)
}

/** Splits at a switch, and with it at all others that go by the same sign. */
const across = (problem: Problem, { g, part, takesZero }: Switch, all: ReadonlyMap<Form, Switch>): Form | undefined => {
  const { f, w, x } = problem
  const withSignOf = (other: Form): Form =>
    w.replace(f, x, (each) => (all.get(each)?.g === g ? all.get(each)?.by(other) : undefined))
  if (isPositive(w, coefficientsOf(w, g, x))) return problem.rewritten(withSignOf(w.forms.one))
  const crossing = crossingOf(w, g, x)
  const count = crossing.points.length
  if (count === 0 && (isCallOf(part, "max") || isCallOf(part, "min")) && part.args.length === 2) {
    const byDistance = w.over(w.plus(...part.args, w.times(part.name === "max" ? 1 : -1, w.call("abs", g))), 2)
    return problem.rewritten(w.replace(f, x, (each) => (each === part ? byDistance : undefined)))
  }
  const sides = [1, -1].map((sign) => withSignOf(w.times(sign, crossing.rest)))
  if (count < 2 && together(w, w.sum(sides), x) === w.forms.zero) {
    const half = problem.integrate(sides[0])
    return half && mirrored(problem, half, crossing)
  }
  const integrals = count === 0 ? undefined : everyOf(sides, (side) => problem.integrate(side))
  return integrals && joined(problem, integrals, crossing, takesZero)
}

export const pieceByPiece: Method = (problem) => {
  const { f, parts, w, x } = problem
  const cases = parts.find((part) => isCallOf(part, "if") && !w.has(part.args[0], x))
  if (cases?.kind === "Call") {
    const [condition, ...branches] = cases.args
    const integrals = everyOf(branches, (branch) =>
      problem.integrate(w.replace(f, x, (part) => (part === cases ? branch : undefined)))
    )
    return integrals && w.call("if", condition, ...integrals)
  }
  // The bars in `ln |g|` and the comparison in a condition are no switches of their own.
  const held = new Set(
    parts.flatMap((whole) =>
      isCallOf(whole, "if") || (isCallOf(whole, "ln") && isCallOf(whole.args[0], "abs")) ? whole.args[0] : []
    )
  )
  const switches = parts
    .flatMap((part) => (held.has(part) ? [] : (switchOf(w, part) ?? [])))
    .filter(({ g }) => w.has(g, x))
  return switches.length === 0
    ? undefined
    : across(problem, switches[0], new Map(switches.map((each) => [each.part, each])))
}
