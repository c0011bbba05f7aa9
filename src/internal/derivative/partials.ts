/** What forward and reverse mode share: the derivative of one node by each of its operands, and the cost of a pass. */
import { constantValue, LARGEST_CONSTANT } from "../algebra/fold.ts"
import { type Schedule, sizeOf } from "../expr/header.ts"
import { toExpr } from "../expr/literal.ts"
import type { Call, Expr, Pow } from "../expr/model.ts"
import { apply, isDigit, lift, one, zero } from "../expr/node.ts"
import * as smart from "../expr/smart-constructors.ts"
import { isConditional } from "../functions/laziness.ts"
import { isStandardDefinition } from "../functions/standard.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import { log10 } from "../number/integer/integer.ts"
import * as Q from "../number/rational/fraction.ts"

/** The derivative of `u ^ v` by `u`. It never divides by `u`, so that of `x ^ 3` is defined at 0. */
export const powerByBase = ({ left, right }: Pow): Expr => {
  // The usual exponent needs no arithmetic on fractions.
  if (isDigit(right, 2)) return smart.mul(right, left)
  const value = constantValue(right)
  if (value === undefined) return smart.mul(right, smart.pow(left, smart.sub(right, one)))
  const isDecimal = right._tag === "Num"
  const factor = isDecimal ? right : toExpr(value, false)
  return smart.mul(factor, smart.pow(left, toExpr(Q.sub(value, Q.ONE), isDecimal)))
}

/** The derivative of `u ^ v` by `v`. At `u = 0` it is 0, though `ln(0)` is undefined; `mayStayZero` adds that case. */
export const powerByExponent = (power: Pow, mayStayZero: boolean): Expr => {
  const base = power.left
  if (base._tag === "Const" && base.name === "e") return power
  const value = constantValue(base)
  if (value !== undefined && (Q.isZero(value) || Q.isOne(value))) return zero
  const derivative = smart.mul(power, apply("ln", base))
  return mayStayZero && value === undefined && base._tag !== "Const"
    ? smart.choose(apply("eq", base, zero), 0, derivative)
    : derivative
}

/** The derivative of a call by each argument; `undefined` where there is none. */
export const partialsOf = (call: Call, functions: Table): ReadonlyArray<Expr | undefined> => {
  const { partials, pieces } = definitionOf(call, functions) ?? {}
  if (partials === undefined) return pieces === "constant" ? call.args.map(() => zero) : []
  return partials([...call.args], call).map((partial) => (partial === undefined ? partial : lift(partial)))
}

/** Whether a call selects one of its arguments, so that the others need not be differentiable. */
export const isSelection = (call: Call, functions: Table): boolean => {
  const definition = definitionOf(call, functions)
  return isStandardDefinition(definition) && (definition.picks !== undefined || isConditional(call))
}

/** Whether a call can make a derivative 0 on a whole interval. */
export const isPiecewise = (call: Call, functions: Table): boolean => definitionOf(call, functions)?.pieces === "linear"

/** Whether a node may be defined where its derivative is not, as `sqrt` is at 0. */
export const mayHaveInfiniteDerivative = (node: Expr, functions: Table): boolean => {
  if (node._tag === "Call") return definitionOf(node, functions)?.finiteSlope !== true
  const exponent = node._tag === "Pow" ? constantValue(node.right) : Q.ONE
  return exponent === undefined || (Q.sign(exponent) > 0 && Q.compare(exponent, Q.ONE) < 0)
}

/** The units of `limits.work` for differentiating along one link, and for sharing the nodes that this makes. */
export const WORK_PER_LINK = 16

/** The digits of a literal beyond those of a short one. Taking 1 from an exponent writes them all anew. */
const digitsOf = (node: Expr): number =>
  node._tag === "Num" ? Math.max(0, log10(node.exact.value) + Math.abs(node.exact.scale) - 20) : 0

/** The work of one pass over all the nodes of a schedule. The power rules also fold their short operands. */
export const passWork = ({ links, nodes }: Schedule): number => {
  let work = WORK_PER_LINK * (links.length + 10)
  for (const node of nodes) {
    if (node._tag === "Pow")
      work += WORK_PER_LINK * Math.min(sizeOf(node) - 3, 2 * LARGEST_CONSTANT) + digitsOf(node.right)
  }
  return work
}
