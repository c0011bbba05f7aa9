/** The domain of a single node: the conditions that its operands must meet, as formulas. */
import * as Result from "effect/Result"
import { tryCall } from "../core/abort.ts"
import type { Schedule } from "../expr/header.ts"
import { fromLiteral } from "../expr/literal.ts"
import type { Call, Expr } from "../expr/model.ts"
import { apply, one, withChildren, zero } from "../expr/node.ts"
import { childrenOf, schedule } from "../expr/traversal.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import { isIntegerCondition, nonZero } from "./family.ts"
import { definitionOf, type Table } from "./table.ts"
import { placeholders } from "./template.ts"

/** The value of a short literal. */
export const literalValue = (expr: Expr): Fraction | undefined =>
  expr._tag === "Num" ? fromLiteral(expr, 100) : undefined

const ofPower = (base: Expr, exponent: Expr, degree: Fraction | undefined): ReadonlyArray<Expr> => {
  if (degree === undefined) {
    return [
      apply("or", apply("ge", base, zero), isIntegerCondition(exponent)),
      apply("or", apply("ne", base, zero), apply("ge", exponent, zero))
    ]
  }
  if (Q.isInteger(degree)) return Q.isNegative(degree) ? nonZero(base) : []
  return [apply(Q.isNegative(degree) ? "gt" : "ge", base, zero)]
}

/** A user's `domain` that throws counts as not given. */
const ofCall = (node: Call, functions: Table): ReadonlyArray<Expr> | undefined =>
  Result.getOrUndefined(tryCall(() => definitionOf(node, functions)?.domain?.([...node.args])))

/**
 * The conditions under which a node is defined, given that its operands are; `undefined` for a function that states no
 * domain. `constantValue` recognises constant exponents, for which the conditions are simpler.
 */
export const requirementsOf = (
  node: Expr,
  functions: Table,
  constantValue: (expr: Expr) => Fraction | undefined = literalValue
): ReadonlyArray<Expr> | undefined => {
  switch (node._tag) {
    case "Div":
      return nonZero(node.right)
    case "Pow":
      return ofPower(node.left, node.right, constantValue(node.right))
    case "Call":
      return ofCall(node, functions)
    case "Num":
    case "Const":
    case "Var":
    case "Neg":
    case "Add":
    case "Sub":
    case "Mul":
      return []
  }
}

/**
 * The conjunction of `requirementsOf`, with placeholders for the operands, so that any number domain can evaluate it.
 */
export const domainConditionOf = (node: Expr, functions: Table): Schedule | undefined => {
  const requirements = requirementsOf(withChildren(node, placeholders(childrenOf(node).length)), functions)
  return requirements && schedule(requirements.reduce((all, next) => apply("and", all, next), one))
}
