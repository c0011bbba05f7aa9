/**
 * Limits, and derivatives at a point as limits.
 *
 * 1. The variable becomes `point ± 1/x`, with `x` tending to infinity (`problem.ts`).
 * 2. The formula is evaluated to a germ, which is a form in smooth functions (`germ.ts`).
 * 3. The leading term of that form gives the limit from one side (`growth.ts`, `side.ts`).
 * 4. The sides are compared, and special values of the parameters get cases of their own (`special-cases.ts`).
 */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { abort, decided, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { InvalidOption } from "../../exact/errors.ts"
import { sizeOf } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import type { Operand } from "../../expr/node.ts"
import { substitute } from "../../expr/substitute.ts"
import { type FindLimit, withSpecialCases } from "./special-cases.ts"
import { areSame, type Limit, NONE, type FormLimit } from "./result.ts"
import { type Approach, type LimitError, nearPoint, type LimitProblem } from "./problem.ts"
import { oneSided, type GermOf } from "./side.ts"

/**
 * The limit from all sides that have values, if any has. A side with only isolated points is ignored if the other has
 * values on an interval. It can abort with `Undecided`.
 */
const fromAllSides = (problem: LimitProblem, germAt: (position: Form) => GermOf): FormLimit | undefined => {
  const all = problem.sides.flatMap(({ position }) => oneSided(problem, position, germAt(position)) ?? [])
  const onIntervals = all.filter(({ isIsolated }) => !isIsolated)
  const sides = onIntervals.length > 0 ? onIntervals : all
  if (sides.some(({ isConditional, limit }) => limit === NONE && !isConditional)) return NONE
  const limits = sides.map(({ limit }) => {
    if (limit instanceof Undecided) abort(limit)
    return limit
  })
  if (limits.length < 2) return limits.at(0)
  const [right, left] = limits
  const isSame = areSame(problem.growth, right, left)
  if (isSame === true) return right
  if (isSame === false && !sides.some(({ isConditional }) => isConditional)) return NONE
  return abort(
    new Undecided("DependsOnParameters", "whether the two sides agree depends on a parameter, or is beyond proof")
  )
}

const writeLimit = ({ context }: LimitProblem, found: FormLimit): Limit =>
  found._tag === "Finite" ? { _tag: "Finite", value: context.simplify(context.write(found.value)) } : found

/** A limit that is the value at the point may be shorter in the formula's own functions: `sinh(1)` has no `e`. */
const writeShortest = (problem: LimitProblem, found: FormLimit): Limit => {
  const { name, point, context, unfolded } = problem
  const limit = writeLimit(problem, found)
  if (found._tag !== "Finite" || limit._tag !== "Finite" || point === undefined) return limit
  const atPoint = sizeOf(limit.value) > 3 ? decided(() => problem.valueAtPoint()) : undefined
  if (atPoint === undefined || atPoint instanceof Undecided) return limit
  if (!problem.growth.decisions.cancels(context.forms.subtract(atPoint, found.value))) return limit
  const value = context.simplify(substitute(unfolded.expr, new Map([[name, context.write(point)]])))
  return sizeOf(value) < sizeOf(limit.value) ? { _tag: "Finite", value } : limit
}

const findLimit: FindLimit = (problem) => {
  const found = fromAllSides(problem, () => (germs) => problem.evaluate(germs))
  return found && writeShortest(problem, found)
}

const findDerivative: FindLimit = (problem) => {
  const { point } = problem
  const value = problem.valueAtPoint()
  if (point === undefined || value === undefined) return undefined
  const found = fromAllSides(problem, (position) => (germs) => {
    const near = problem.evaluate(germs)
    return near && germs.div(germs.sub(near, value), germs.sub(position, point))
  })
  return found && writeLimit(problem, found)
}

const inAllCases = (problem: LimitProblem, find: FindLimit): Limit => ({
  ...withSpecialCases(problem, find(problem) ?? NONE, find)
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
export const derivativeAt = (
  expr: Expr,
  name: string,
  at: Operand,
  options: Approach | undefined,
  budget: Budget
): Result.Result<Limit, LimitError> =>
  nearPoint<Limit, InvalidOption>("slope", [expr, name, at, options], budget, (problem) =>
    problem.point === undefined
      ? Result.fail(new InvalidOption("point", "finite", at))
      : Result.succeed(inAllCases(problem, findDerivative))
  )
