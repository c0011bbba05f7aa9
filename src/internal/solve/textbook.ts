/** Arranges the signs and the terms of a value as a textbook does, where that differs from the canonical form. */
import { sizeOf } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import * as smart from "../expr/smart-constructors.ts"
import { reduce } from "../expr/traversal.ts"
import type { RealContext } from "./real-context.ts"

/** The largest part that is rearranged. Its size bounds the depth of the recursion. */
const MAX_SIZE = 200

const rearranged = (expr: Expr, step: (part: Expr) => Expr): Expr =>
  reduce<Expr>(expr, (part, children) => step(node.withChildren(part, children)))

const isSum = (expr: Expr): boolean => expr._tag === "Add" || expr._tag === "Sub"

/** The negation of a term, with the minus on its first factor. */
const negated = (term: Expr): Expr =>
  term._tag === "Mul" || term._tag === "Div"
    ? node.withChildren(term, [negated(term.left), term.right])
    : smart.neg(term)

/** The terms of a sum, each with whether it is subtracted. */
const termsOf = (expr: Expr, hasMinus = false): Array<readonly [Expr, boolean]> => {
  if (expr._tag === "Neg") return termsOf(expr.operand, !hasMinus)
  if (expr._tag !== "Add" && expr._tag !== "Sub") return [[expr, hasMinus]]
  return [...termsOf(expr.left, hasMinus), ...termsOf(expr.right, hasMinus !== (expr._tag === "Sub"))]
}

/** Whether a term is a multiple of the square root of a sum. */
const hasRootOfSum = (term: Expr): boolean =>
  term._tag === "Mul" ? hasRootOfSum(term.right) : term._tag === "Call" && term.name === "sqrt" && isSum(term.args[0])

/** The order of the quadratic formula: `-(b + sqrt(d))` becomes `-b - sqrt(d)`, and `sqrt(d) - b` becomes `-b + sqrt(d)`. */
const rootLast = (expr: Expr): Expr => {
  const terms = termsOf(expr)
  const roots = terms.filter(([term]) => hasRootOfSum(term))
  if (roots.length !== 1 || terms.length === 1) return expr
  const [[first, hasMinus], ...rest] = [...terms.filter((term) => term !== roots[0]), ...roots]
  return rest.reduce(
    (sum, [term, isSubtracted]) => (isSubtracted ? smart.sub(sum, term) : smart.add(sum, term)),
    hasMinus ? negated(first) : first
  )
}

/** Puts the number first, as is usual for roots: `sqrt(5) + 1` becomes `1 + sqrt(5)`. */
const numberFirst = (expr: Expr): Expr => {
  if ((expr._tag !== "Add" && expr._tag !== "Sub") || expr.right._tag !== "Num" || isSum(expr.left)) return expr
  const { left, right } = expr
  if (expr._tag === "Add") return smart.add(right, left)
  const swapped = smart.add(smart.neg(right), left)
  return swapped._tag === "Sub" ? swapped : expr
}

/** The negation of a constant product, if one of its factors is a negative sum. The value is right whatever the estimate. */
const withSumNegated = (context: RealContext, expr: Expr): Expr | undefined => {
  if (expr._tag === "Mul") {
    const right = withSumNegated(context, expr.right)
    const left = right === undefined ? withSumNegated(context, expr.left) : expr.left
    return left && node.mul(left, right ?? expr.right)
  }
  const sum = isSum(expr) ? context.lower(expr) : undefined
  return sum && context.estimate(sum) < 0
    ? rearranged(context.write(context.forms.negate(sum)), numberFirst)
    : undefined
}

/** `-ln(2) / (ln(2) - ln(3))` becomes `ln(2) / (ln(3) - ln(2))`. */
const positiveDenominator = (context: RealContext, expr: Expr): Expr => {
  if (expr._tag !== "Div") return expr
  const denominator = withSumNegated(context, expr.right)
  return denominator ? node.div(withSumNegated(context, expr.left) ?? negated(expr.left), denominator) : expr
}

/** A constant, with numbers first in its sums and with positive denominators. */
export const arrangeConstant = (context: RealContext, expr: Expr): Expr =>
  rearranged(expr, (part) => numberFirst(sizeOf(part) > MAX_SIZE ? part : positiveDenominator(context, part)))

/** A formula with parameters, with square roots placed as in the quadratic formula. */
export const arrangeFormula = (expr: Expr): Expr =>
  rearranged(expr, (part) => (sizeOf(part) > MAX_SIZE ? part : rootLast(part)))
