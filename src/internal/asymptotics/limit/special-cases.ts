/**
 * Special values of parameters. A series is computed as if no coefficient that it divides by were 0. Where one is, the
 * answer may differ: `x / (a + x)` tends to 0 at 0, but to 1 for `a = 0`. Each such case is solved separately.
 */
import { abort, decided, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import type { Expr } from "../../expr/model.ts"
import { apply } from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { solvedFor } from "../series/zeros.ts"
import { type Limit, NONE } from "./result.ts"
import type { LimitProblem } from "./problem.ts"

/** The answer to a problem, unless its formula has no values there. A series counts as a finite limit. */
export type FindLimit = (problem: LimitProblem) => Limit | undefined

/** The most cases that are worked out for one answer. */
const MAX_CASES = 64

/** Whether a power with a variable exponent has the base 0 in a case, so that its value depends on that exponent. */
const raisesZero = (specialCase: LimitProblem, value: Expr): boolean =>
  schedule(value).nodes.some((node) => {
    if (node._tag !== "Pow" || variablesOf(schedule(node.right)).length === 0) return false
    const base = decided(() => specialCase.germOf(node.left))
    return base === specialCase.context.forms.zero
  })

/** Whether two answers are proved to be the same in a case. */
const agree = (specialCase: LimitProblem, a: Limit, b: Limit): boolean => {
  if (a._tag === "Infinite" && b._tag === "Infinite") return a.sign === b.sign
  if (a._tag !== "Finite" || b._tag !== "Finite") return a._tag === b._tag
  const { growth, context } = specialCase
  const isSame = (): boolean => {
    const [first, second] = [a.value, b.value].map((value) => specialCase.germOf(value))
    return first !== undefined && second !== undefined && growth.isZero(context.forms.subtract(first, second))
  }
  return decided(isSame) === true
}

/**
 * The general answer to a problem, with a case for each value of the parameters at which it would be wrong. It can
 * abort with `Undecided`.
 */
export const withSpecialCases = <A extends Limit>(
  problem: LimitProblem,
  general: A,
  find: FindLimit,
  cases = { left: MAX_CASES }
): A => {
  /** The answer where a coefficient is 0, unless the general one is right there or says nothing. */
  const answerWhere = (coefficient: Form): Limit | undefined => {
    // Comparing two answers makes assumptions that belong to neither, so the comparison gets a problem of its own.
    const [probe, specialCase] = [problem.where(coefficient), problem.where(coefficient)]
    if (probe === undefined || specialCase === undefined) return undefined
    if (general._tag === "Finite" && decided(() => probe.germOf(general.value)) === undefined) return undefined
    const own = decided(() => {
      if (cases.left-- <= 0) abort(new Undecided("TooComplex", "it has too many cases"))
      const found = find(specialCase)
      return found && withSpecialCases(specialCase, found, find, cases)
    })
    if (!(own instanceof Undecided)) return own === undefined || agree(probe, general, own) ? undefined : own
    return general._tag === "Finite" && raisesZero(probe, general.value) ? undefined : NONE
  }
  const { growth, context } = problem
  return [...growth.decisions.assumed].reduce((answer, coefficient): A => {
    const own = answerWhere(coefficient)
    if (own === undefined) return answer
    const sides = solvedFor(context, coefficient) ?? [coefficient, context.forms.zero]
    const condition = apply("eq", ...sides.map((side) => context.write(side)))
    if (own._tag === "Finite" && answer._tag === "Finite")
      return { ...answer, value: apply("if", condition, own.value, answer.value) }
    const advice = "If a parameter is above 0, list it in the option positive"
    const explain = () => `it depends on whether ${brief(context.write(coefficient))} is 0. ${advice}`
    return abort(new Undecided("DependsOnParameters", explain))
  }, general)
}
