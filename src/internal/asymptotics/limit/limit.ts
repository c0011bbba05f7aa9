/** Limits, and slopes as limits. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { abort, decided, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { InvalidOption } from "../../exact/errors.ts"
import { sizeOf } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import type { Operand } from "../../expr/node.ts"
import { substitute } from "../../expr/substitute.ts"
import { type Find, withExceptions } from "./exceptions.ts"
import { areSame, type Limit, NONE, type Outcome } from "./outcome.ts"
import { type Approach, type LimitError, nearPoint, type Problem } from "./problem.ts"
import { oneSided, type Subject } from "./side.ts"

/**
 * The limit from all sides that have values, if any has. Isolated points on one side do not count against a stretch on the other.
 * It can abort with `Undecided`.
 */
const fromAllSides = (problem: Problem, subjectAt: (position: Form) => Subject): Outcome | undefined => {
  const all = problem.sides.flatMap(({ position }) => oneSided(problem, position, subjectAt(position)) ?? [])
  const stretches = all.filter(({ isIsolated }) => !isIsolated)
  const sides = stretches.length > 0 ? stretches : all
  if (sides.some(({ isConditional, outcome }) => outcome === NONE && !isConditional)) return NONE
  const outcomes = sides.map(({ outcome }) => {
    if (outcome instanceof Undecided) abort(outcome)
    return outcome
  })
  if (outcomes.length < 2) return outcomes.at(0)
  const [right, left] = outcomes
  const isSame = areSame(problem.growth, right, left)
  if (isSame === true) return right
  if (isSame === false && !sides.some(({ isConditional }) => isConditional)) return NONE
  return abort(
    new Undecided("DependsOnParameters", "whether the two sides agree depends on a parameter, or is beyond proof")
  )
}

const written = ({ symbols }: Problem, outcome: Outcome): Limit =>
  outcome._tag === "Finite" ? { _tag: "Finite", value: symbols.simplify(symbols.write(outcome.value)) } : outcome

/** A limit that is the value at the point may be shorter in the formula's own functions: `sinh(1)` has no `e`. */
const inOwnWords = (problem: Problem, outcome: Outcome): Limit => {
  const { name, point, symbols, unfolded } = problem
  const limit = written(problem, outcome)
  if (outcome._tag !== "Finite" || limit._tag !== "Finite" || point === undefined) return limit
  const atPoint = sizeOf(limit.value) > 3 ? decided(() => problem.valueAtPoint()) : undefined
  if (atPoint === undefined || atPoint instanceof Undecided) return limit
  if (!problem.growth.decisions.cancels(symbols.forms.subtract(atPoint, outcome.value))) return limit
  const value = symbols.simplify(substitute(unfolded.expr, new Map([[name, symbols.write(point)]])))
  return sizeOf(value) < sizeOf(limit.value) ? { _tag: "Finite", value } : limit
}

const findLimit: Find = (problem) => {
  const outcome = fromAllSides(problem, () => (germs) => problem.evaluate(germs))
  return outcome && inOwnWords(problem, outcome)
}

const findSlope: Find = (problem) => {
  const { point } = problem
  const value = problem.valueAtPoint()
  if (point === undefined || value === undefined) return undefined
  const outcome = fromAllSides(problem, (position) => (germs) => {
    const near = problem.evaluate(germs)
    return near && germs.div(germs.sub(near, value), germs.sub(position, point))
  })
  return outcome && written(problem, outcome)
}

const inAllCases = (problem: Problem, find: Find): Limit => ({
  ...withExceptions(problem, find(problem) ?? NONE, find)
})

/** What a formula tends to as a variable goes to a point. */
export const limitOf = (
  expr: Expr,
  name: string,
  to: Operand,
  options: Approach | undefined,
  budget: Budget
): Result.Result<Limit, LimitError> =>
  nearPoint("limit", [expr, name, to, options], budget, (problem) => Result.succeed(inAllCases(problem, findLimit)))

/** The limit of the difference quotient at a point. */
export const slopeOf = (
  expr: Expr,
  name: string,
  at: Operand,
  options: Approach | undefined,
  budget: Budget
): Result.Result<Limit, LimitError> =>
  nearPoint<Limit, InvalidOption>("slope", [expr, name, at, options], budget, (problem) =>
    problem.point === undefined
      ? Result.fail(new InvalidOption("point", "finite", at))
      : Result.succeed(inAllCases(problem, findSlope))
  )
