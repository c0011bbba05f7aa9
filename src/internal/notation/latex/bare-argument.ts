/**
 * Decides where an argument without brackets ends. It is a monomial, as in `\sin 2\pi f t`; anything longer is
 * ambiguous.
 */
import type { Expr } from "../../expr/model.ts"
import { ambiguous } from "../../parser/error.ts"
import type { Combine, Problem, Site } from "../../parser/index.ts"
import { juxtaposeInArgument } from "../parsing/rules.ts"
import { acceptOperation, excerpt } from "../parsing/context.ts"

const unsigned = (expr: Expr): Expr => (expr._tag === "Neg" ? expr.operand : expr)

/** Whether an expression is a numeric coefficient such as `2`, `2\pi` or `\frac{2\pi}{3}`. */
export const isCoefficient = (expr: Expr, depth = 3): boolean => {
  const size = unsigned(expr)
  if (size._tag !== "Mul" && size._tag !== "Div") return size._tag === "Num" || size._tag === "Const"
  return depth > 0 && isCoefficient(size.left, depth - 1) && isCoefficient(size.right, depth - 1)
}

/** The name in a factor that is a letter or a power of one. */
const letterOf = (factor: Expr): string | undefined => {
  const base = factor._tag === "Pow" ? factor.left : factor
  return base._tag === "Var" || base._tag === "Const" ? base.name : undefined
}

const isExponential = (factor: Expr): boolean =>
  factor._tag === "Pow" && (factor.left._tag === "Num" || letterOf(factor) === "e")

const continuesArgument = (left: Expr, right: Expr, site: Site): boolean => {
  const isSetApart = /\\[^!]|~/.test(site.place.source.slice(site.left.end, site.right.start))
  if (isSetApart || isExponential(right) || site.left.operator?.kind === "degree") return false
  if (isCoefficient(left)) return true
  const [last, next] = [letterOf(left._tag === "Mul" ? left.right : unsigned(left)), letterOf(right)]
  return last !== undefined && next !== undefined && last !== next
}

/** The problem of an argument that may or may not take in the factor after it. */
export const ambiguousArgumentEnd = (a: string, b: string): Problem =>
  ambiguous(`The argument ${a} ${b}`, [`…(${a}) \\cdot ${b}`, `…(${a} ${b})`], "Add brackets.")

/** An implicit product inside an argument without brackets. */
export const juxtaposeInBareArgument: Combine<Expr> = (left, right, site) => {
  if (continuesArgument(left, right, site)) return juxtaposeInArgument(left, right, site)
  const [a, b] = [excerpt(site.place, site.left), excerpt(site.place, site.right)]
  return acceptOperation(site, ambiguousArgumentEnd(a, b))
}
