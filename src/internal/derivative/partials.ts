/** The derivative of one node by each of its operands, which forward and reverse mode both build on. */
import { constantValue } from "../algebra/fold.ts"
import type { AboutCall, Fault, Site, UnknownFunction, WrongArity } from "../evaluate/errors.ts"
import { toExpr } from "../expr/literal.ts"
import type { Call, Expr, Pow } from "../expr/model.ts"
import { clip } from "../core/names.ts"
import { apply, isDigit, lift, one, zero } from "../expr/node.ts"
import { TaggedError } from "../core/tagged-error.ts"
import * as smart from "../expr/smart-constructors.ts"
import { isConditional } from "../functions/laziness.ts"
import { isStandardDefinition } from "../functions/standard.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import * as Q from "../number/rational/fraction.ts"

/** A user's function does not give the partial derivative that is needed. */
export class NotDifferentiable extends TaggedError("NotDifferentiable")<
  Fault & AboutCall & { readonly argument: number }
> {
  constructor(site: Site, name: string, argument: number) {
    const message = `The function ${clip(name)} is defined without a derivative by its argument ${argument + 1}`
    super({ ...site, name, callee: name, argument, message })
  }
}

/** Every way in which differentiation can fail. */
export type DerivativeError = NotDifferentiable | UnknownFunction | WrongArity

/** A call has no derivative by the argument at a position, and that argument varies. */
export interface MissingPartial {
  readonly call: Call
  readonly position: number
}

/** `u ^ v` by `u`. It never divides by `u`, so `x ^ 3` has a slope at 0. */
export const powerByBase = ({ left, right }: Pow): Expr => {
  // The usual exponent needs no arithmetic on fractions.
  if (isDigit(right, 2)) return smart.mul(right, left)
  const value = constantValue(right)
  if (value === undefined) return smart.mul(right, smart.pow(left, smart.sub(right, one)))
  const isDecimal = right._tag === "Num"
  const factor = isDecimal ? right : toExpr(value, false)
  return smart.mul(factor, smart.pow(left, toExpr(Q.sub(value, Q.ONE), isDecimal)))
}

/** `u ^ v` by `v`. A power of 0 stays 0, though `ln(0)` has no value; `mayStayZero` says whether to provide for that. */
export const powerByExponent = (power: Pow, mayStayZero: boolean): Expr => {
  const base = power.left
  if (base._tag === "Const" && base.name === "e") return power
  const value = constantValue(base)
  if (value !== undefined && (Q.isZero(value) || Q.isOne(value))) return zero
  const slope = smart.mul(power, apply("ln", base))
  return mayStayZero && value === undefined && base._tag !== "Const"
    ? smart.choose(apply("eq", base, zero), 0, slope)
    : slope
}

/** A call by each argument; `undefined` where there is none. */
export const partialsOf = (call: Call, functions: Table): ReadonlyArray<Expr | undefined> => {
  const { partials, pieces } = definitionOf(call, functions) ?? {}
  if (partials === undefined) return pieces === "constant" ? call.args.map(() => zero) : []
  return partials([...call.args], call).map((partial) => (partial === undefined ? partial : lift(partial)))
}

/** Whether the partials of a call pick the argument that counts, so that the others need no slope. */
export const isSelection = (call: Call, functions: Table): boolean => {
  const definition = definitionOf(call, functions)
  return isStandardDefinition(definition) && (definition.picks !== undefined || isConditional(call))
}

/** Whether a call can make a slope 0 on a whole stretch. */
export const isPiecewise = (call: Call, functions: Table): boolean => definitionOf(call, functions)?.pieces === "linear"

/** Whether a node may have a value where its slope has none, as `sqrt` has at 0. */
export const mayHaveInfiniteDerivative = (node: Expr, functions: Table): boolean => {
  if (node._tag === "Call") return definitionOf(node, functions)?.finiteSlope !== true
  const exponent = node._tag === "Pow" ? constantValue(node.right) : Q.ONE
  return exponent === undefined || (Q.sign(exponent) > 0 && Q.compare(exponent, Q.ONE) < 0)
}
