/** Proofs that the difference of two expressions does not depend on a variable, as that of two antiderivatives does not. */
import type { Expr } from "../../expr/model.ts"
import { sub, variable, zero } from "../../expr/node.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { substitute } from "../../expr/substitute.ts"
import { expanding } from "../normal-forms.ts"
import { simplifying } from "../simplify/simplify.ts"
import type { EqualityProver } from "./comparison.ts"
import { hasZeroDerivativeIn, isContinuousIn } from "./derivatives.ts"

/** Whether an expression has the same value at any two values of a variable. It may jump for all that this needs. */
const isSameAtAnyTwo = (comparison: EqualityProver, expr: Expr, name: string): boolean => {
  const { functions, integer, positive } = comparison.given
  const taken = new Set([...variablesOf(schedule(expr)), ...integer, ...positive])
  let twin = `${name}'`
  while (taken.has(twin)) twin += "'"
  const withTwin = (names: ReadonlySet<string>): ReadonlySet<string> =>
    names.has(name) ? new Set(names).add(twin) : names
  const given = { functions, integer: withTwin(integer), positive: withTwin(positive) }
  return comparison.proves(expr, substitute(expr, new Map([[name, variable(twin)]])), undefined, given)
}

/** Whether the difference is proved constant on each interval of a variable throughout which it has a value. */
export const provesConstantIn = (comparison: EqualityProver, name: string): boolean => {
  const { integer, positive } = comparison.given
  const difference = sub(...comparison.pair)
  const simpler = comparison.transformed(difference, simplifying)
  const lacksVariable = (expr: Expr): boolean => !variablesOf(schedule(expr)).includes(name)
  const isFlat = (expr: Expr): boolean =>
    !integer.has(name) &&
    isContinuousIn(expr, name, positive) &&
    comparison.proves(expr, zero, hasZeroDerivativeIn(name))
  const both = simpler === difference ? [difference] : [simpler, difference]
  return (
    lacksVariable(simpler) ||
    both.some(isFlat) ||
    both.some((expr) => isSameAtAnyTwo(comparison, expr, name)) ||
    lacksVariable(comparison.transformed(sub(...comparison.written), expanding))
  )
}
