/** Integrands in pieces: `abs`, `sign`, `min`, `max` and conditions. The pieces of the result are joined where they meet. */
import { type Form, isCallOf } from "../../../algebra/form/form.ts"
import * as Sign from "../../../number/sign.ts"
import { plainSign, signOf, tidy } from "../symbolic/constants.ts"
import { giveUp } from "../symbolic/effort.ts"
import { isPositive } from "../symbolic/logarithms.ts"
import { firstOf, type Method, type Problem } from "../symbolic/problem.ts"
import { discriminantOf, rootsOfQuadratic } from "../symbolic/real-factors.ts"
import { linearSlope } from "../symbolic/slope.ts"
import { coefficientsOf, irreducibles, together } from "../symbolic/tower.ts"
import type { Workbench } from "../symbolic/workbench.ts"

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
    const [less, equal, greater] = (condition.kind === "Call" && condition.args.length === 2 && condition.definition?.comparison) || []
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

/** A linear factor at which `g` changes sign, and its root. */
const crossingOf = (w: Workbench, g: Form, x: Form): { line: Form; rest: Form; point: Form } | undefined => {
  if (!w.isRational(g, x)) return undefined
  const odd = irreducibles(w, g, x).powers.filter(({ exponent }) => exponent % 2 !== 0)
  return firstOf(odd, ({ base }) => {
    const p = coefficientsOf(w, base, x)
    const others = together(w, w.over(g, base), x)
    if (p.length === 2) return { line: base, rest: others, point: tidy(w, w.over(w.times(-1, p[0]), p[1])) }
    if (p.length !== 3 || signOf(w, discriminantOf(w, p)) !== 1) return undefined
    const [point, second] = rootsOfQuadratic(w, p)
    return { line: w.minus(x, point), rest: w.times(others, p[2], w.minus(x, second)), point }
  })
}

/** A result on one side of a point, without the cases that lie on the other. */
const beyond = ({ w, x }: Problem, result: Form, point: Form, side: number): Form =>
  w.fold(result, x, (part, [condition, above, below]) => {
    const isCut = isCallOf(part, "if") && (isCallOf(condition, "gt") || isCallOf(condition, "ge")) && condition.args[0] === x
    const distance = isCut ? w.minus(point, condition.args[1]) : x
    if (!distance.isConstant || plainSign(w, w.times(side, distance)) !== 1) return undefined
    return side > 0 ? above : below
  })

const across = (problem: Problem, { by, g, part, takesZero }: Switch): Form | undefined => {
  const { f, w, x } = problem
  const withPart = (image: Form): Form => w.replace(f, x, (each) => (each === part ? image : undefined))
  if (isPositive(w, coefficientsOf(w, g, x))) return problem.rewritten(withPart(by(w.forms.one)))
  const { line, point, rest } = crossingOf(w, g, x) ?? { line: g, rest: w.forms.one, point: undefined }
  const [above, below] = [1, -1].map((sign) => withPart(by(w.times(sign, rest))))
  const right = problem.integrate(above) ?? giveUp()
  const atRight = point && w.valueAt(right, x, point)
  if (together(w, w.plus(above, below), x) === w.forms.zero) {
    const size = w.call("abs", line)
    // A result that may jump has no value there, and so no false slope.
    if (atRight === undefined) return w.times(w.over(size, line), right)
    const joined = w.minus(right, atRight)
    const quotient = together(w, w.over(joined, line), x)
    const isWhole = point !== undefined && w.valueAt(quotient, x, point) !== undefined
    return isWhole ? w.times(size, quotient) : w.times(w.call("sign", line), joined)
  }
  if (point === undefined) return undefined
  const direction = signOf(w, linearSlope(w, line, x) ?? giveUp())
  const [upper, lower] = [right, problem.integrate(below) ?? giveUp()].map((piece, i) =>
    direction === undefined ? piece : beyond(problem, piece, point, i === 0 ? direction : -direction)
  )
  const [atUpper, atLower] = [upper, lower].map((piece) => w.valueAt(piece, x, point))
  const gap = atUpper && atLower ? w.minus(atLower, atUpper) : 0
  const isClosed = takesZero === (plainSign(w, w.valueAt(rest, x, point) ?? w.forms.one) !== -1)
  const sides = direction === 1 ? [x, point] : [line, 0]
  return w.call("if", w.call(isClosed ? "ge" : "gt", ...sides), w.plus(upper, gap), lower)
}

export const pieceByPiece: Method = (problem) => {
  const { f, parts, w, x } = problem
  const cases = parts.find((part) => isCallOf(part, "if") && !w.has(part.args[0], x))
  if (cases?.kind === "Call") {
    const [condition, ...branches] = cases.args
    const inCase = (branch: Form): Form => problem.integrate(w.replace(f, x, (part) => (part === cases ? branch : undefined))) ?? giveUp()
    return w.call("if", condition, ...branches.map(inCase))
  }
  // The bars in `ln |g|` and the comparison in a condition are no switches of their own.
  const held = new Set(
    parts.flatMap((whole) => (isCallOf(whole, "if") || (isCallOf(whole, "ln") && isCallOf(whole.args[0], "abs")) ? whole.args[0] : []))
  )
  const found = firstOf(parts, (part) => {
    const candidate = held.has(part) ? undefined : switchOf(w, part)
    return candidate !== undefined && w.has(candidate.g, x) ? candidate : undefined
  })
  return found && across(problem, found)
}
