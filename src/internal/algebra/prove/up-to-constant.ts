/** Proves that the difference of two expressions, such as two antiderivatives, does not depend on a variable. */
import type { Expr } from "../../expr/model.ts"
import { sub, variable, zero } from "../../expr/node.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { substitute } from "../../expr/substitute.ts"
import { expanding } from "../normal-forms.ts"
import { simplifying } from "../simplify/simplify.ts"
import type { EqualityProver } from "./comparison.ts"
import { hasZeroDerivativeIn, isContinuousIn } from "./derivatives.ts"

/** Whether an expression has the same value at any two values of a variable. This test needs no continuity. */
const isSameAtAnyTwo = (prover: EqualityProver, expr: Expr, name: string): boolean => {
  const { functions, integer, positive } = prover.given
  const taken = new Set([...variablesOf(schedule(expr)), ...integer, ...positive])
  let twin = `${name}'`
  while (taken.has(twin)) twin += "'"
  const withTwin = (names: ReadonlySet<string>): ReadonlySet<string> =>
    names.has(name) ? new Set(names).add(twin) : names
  const given = { functions, integer: withTwin(integer), positive: withTwin(positive) }
  return prover.proves(expr, substitute(expr, new Map([[name, variable(twin)]])), undefined, given)
}

/** Whether the difference is proved constant on each interval of a variable throughout which it has a value. */
export const provesConstantIn = (prover: EqualityProver, name: string): boolean => {
  const { integer, positive } = prover.given
  const difference = sub(...prover.pair)
  const simpler = prover.transformed(difference, simplifying)
  const lacksVariable = (expr: Expr): boolean => !variablesOf(schedule(expr)).includes(name)
  const hasZeroDerivative = (expr: Expr): boolean =>
    !integer.has(name) && isContinuousIn(expr, name, positive) && prover.proves(expr, zero, hasZeroDerivativeIn(name))
  const both = simpler === difference ? [difference] : [simpler, difference]
  return (
    lacksVariable(simpler) ||
    both.some(hasZeroDerivative) ||
    both.some((expr) => isSameAtAnyTwo(prover, expr, name)) ||
    lacksVariable(prover.transformed(sub(...prover.written), expanding))
  )
}
