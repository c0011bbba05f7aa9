/** The derivative of one node by each of its operands, which forward and reverse mode both build on. */
import type { Table } from "../../functions/definition.ts"
import {
  type AboutCall,
  callError,
  type Fault,
  type Site,
  type UnknownFunction,
  type WrongArity
} from "../../evaluate/errors.ts"
import { definitionOf } from "../../evaluate/doubles.ts"
import { sizeOf } from "../../expr/header.ts"
import { Budget, defaultLimits } from "../../expr/limits.ts"
import type { Call, Expr, Path, Pow } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import { apply, lift, one, zero } from "../../expr/node.ts"
import { standard } from "../../functions/standard.ts"
import { TaggedError } from "../../expr/tagged-error.ts"
import * as tidy from "../../expr/tidy.ts"
import { foldAll } from "../../algebra/fold.ts"
import * as Q from "../../expr/literal.ts"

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

/** Why a call has no derivative by the argument at a position. */
export const derivativeError = (expr: Call, path: Path, position: number, functions: Table): DerivativeError =>
  definitionOf(expr, functions) === undefined
    ? callError(expr, path, functions)
    : new NotDifferentiable({ expr, path }, expr.name, position)

/** The most nodes of an exponent or a base whose value is looked for. */
export const LARGEST_CONSTANT = 20

const SHORT = { ...defaultLimits, digits: 100, work: 1000 }

/** The exact value of a short constant. */
export const constantValue = (expr: Expr): Q.Q | undefined => {
  if (expr._tag === "Num") return Q.fromLiteral(expr, 1000)
  return expr._tag === "Var" || sizeOf(expr) > LARGEST_CONSTANT
    ? undefined
    : foldAll(expr, { budget: new Budget(SHORT) }).value
}

/** `u ^ v` by `u`. It never divides by `u`, so `x ^ 3` has a slope at 0. */
export const powerByBase = ({ left, right }: Pow): Expr => {
  const value = constantValue(right)
  if (value === undefined) return tidy.mul(right, tidy.pow(left, tidy.sub(right, one)))
  const isDecimal = right._tag === "Num"
  const factor = isDecimal ? right : Q.toExpr(value, false)
  return tidy.mul(factor, tidy.pow(left, Q.toExpr(Q.sub(value, Q.ONE), isDecimal)))
}

/** `u ^ v` by `v`. A power of 0 stays 0, though `ln(0)` has no value; `mayStayZero` says whether to provide for that. */
export const powerByExponent = (power: Pow, mayStayZero: boolean): Expr => {
  const base = power.left
  if (base._tag === "Const" && base.name === "e") return power
  const value = constantValue(base)
  if (value !== undefined && (Q.isZero(value) || Q.isOne(value))) return zero
  const slope = tidy.mul(power, apply("ln", base))
  return mayStayZero && value === undefined && base._tag !== "Const"
    ? tidy.choose(apply("eq", base, zero), 0, slope)
    : slope
}

/** A call by each argument; `undefined` where there is none. */
export const partialsOf = (call: Call, functions: Table): ReadonlyArray<Expr | undefined> =>
  definitionOf(call, functions)
    ?.partials?.(call.args, call)
    .map((partial) => (partial === undefined ? partial : lift(partial))) ?? []

/** Whether the partials of a call pick the argument that counts, so that the others need no slope. */
export const isSelection = ({ name }: Call): boolean => name === "if" || name === "min" || name === "max"

/** Whether a call can make a slope 0 on a whole stretch. */
export const isPiecewise = (call: Call): boolean => isSelection(call) || call.name === "abs" || call.name === "mod"

const BOUNDED = /^(?:a?(?:tan|cot)h?|(?:sin|cos|sec|csc)h?|asinh|acsch|exp.*|ln|log.*|abs|mod|min|max|if)$/

/** Whether a node may have a value where its slope has none, as `sqrt` has at 0. */
export const mayBeSteep = (node: Expr): boolean => {
  if (node._tag === "Call") return !(BOUNDED.test(node.name) && standard.get(node.name) !== undefined)
  const exponent = node._tag === "Pow" ? constantValue(node.right) : Q.ONE
  return exponent === undefined || (Q.sign(exponent) > 0 && Q.compare(exponent, Q.ONE) < 0)
}
