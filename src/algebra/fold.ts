/** Constant folding: it changes neither a value nor a failure. */
import * as Result from "effect/Result"
import type { Table } from "../functions/definition.ts"
import { equals } from "../expr/equality.ts"
import * as Evaluate from "../evaluate/Evaluate.ts"
import { type Budget, limited } from "../expr/limits.ts"
import type { Expr } from "../expr/model.ts"
import { isDigit, neg, num, one, withChildren, zero } from "../expr/node.ts"
import { isLazy, needs } from "../functions/standard.ts"
import { reduce } from "../expr/traversal.ts"
import * as Cost from "../number/cost.ts"
import { type Trail, trailOf } from "./division.ts"
import { exactCall, exactPower } from "../evaluate/fractions.ts"
import * as Q from "../expr/literal.ts"

/** A folded subexpression. A constant is not written out until a parent needs that. */
export interface Folded {
  readonly expr: Expr
  /** Its value, if it is a constant. `expr` is then the original. */
  readonly value?: Q.Q | undefined
  /** Whether a decimal went into the value, and whether a rounded one did. */
  readonly decimal?: boolean
  readonly rounded?: boolean
  readonly trail?: Trail | undefined
  written?: Expr
}

/** How to fold. */
export interface Folding {
  /** When it has run out, long numbers are no longer computed with. */
  readonly budget: Budget
  /** The functions to compute in doubles with, if that is allowed. */
  readonly approximate?: Table | undefined
}

/** The expression for a folded one. */
export const written = (folded: Folded, { approximate }: Folding): Expr => {
  const { decimal = false, expr, value } = folded
  if (value === undefined || expr._tag === "Num") return expr
  if (folded.written !== undefined) return folded.written
  const exact = Q.toExpr(value, decimal || approximate !== undefined)
  const near = approximate && exact._tag === "Div" ? Q.toNumber(value) : NaN
  return (folded.written = near !== 0 && Number.isFinite(near) ? num(near) : equals(exact, expr) ? expr : exact)
}

const exactValue = (node: Expr, args: ReadonlyArray<Q.Q>, maxDigits: number, meter: Cost.Meter): Q.Q | undefined => {
  const [a, b] = args
  if (node._tag === "Num") meter.spend(Q.costOfLiteral(node, maxDigits))
  else if ("left" in node) meter.spend(node._tag === "Pow" ? Cost.ofPower(Q.digits(a)) : Cost.ofFractions(a, b))
  switch (node._tag) {
    case "Num":
      return Q.fromLiteral(node, maxDigits)
    case "Var":
    case "Const":
      return undefined
    case "Neg":
      return Q.neg(a)
    case "Add":
      return Q.add(a, b)
    case "Sub":
      return Q.sub(a, b)
    case "Mul":
      return Q.mul(a, b)
    case "Div":
      meter.spend(Cost.ofFractions(a, Q.reciprocal(b)))
      return Q.div(a, b)
    case "Pow":
      return exactPower(a, b, maxDigits)
    case "Call":
      return exactCall(node.name, args, maxDigits, meter)
  }
}

/** Numbers of up to this many digits are always computed with: that is no more work than visiting their nodes. */
const SHORT = 40

const FREE: Cost.Meter = { spend: () => undefined }

/** The value of a node, if it is a fraction within the limits. Each is charged as if it were written out. */
const valueWithin = (budget: Budget, node: Expr, args: ReadonlyArray<Q.Q>): Q.Q | undefined => {
  const valueUpTo = (maxDigits: number, meter: Cost.Meter): Q.Q | undefined => {
    const value = exactValue(node, args, maxDigits, meter)
    if (value === undefined || Q.digits(value) >= maxDigits) return undefined
    meter.spend(Q.costOfWriting(value))
    return value
  }
  const { digits, work } = budget.limits
  const short = args.every((arg) => Q.digits(arg) < SHORT) ? valueUpTo(Math.min(SHORT, digits), FREE) : undefined
  if (short !== undefined || budget.spent > work) return short
  return Result.getOrUndefined(limited(() => Result.succeed(valueUpTo(digits, budget))))
}

/** Whether an expression has a finite value at every point, so that leaving it out loses no failure. */
const isSafe = (expr: Expr): boolean => {
  const inner = expr._tag === "Neg" ? expr.operand : expr
  return inner._tag === "Var" || inner._tag === "Const"
}

const withoutIdentities = (node: Expr): Expr => {
  switch (node._tag) {
    case "Neg":
      return node.operand._tag === "Neg" ? node.operand.operand : node
    case "Add":
      return isDigit(node.left, 0) ? node.right : isDigit(node.right, 0) ? node.left : node
    case "Sub":
      return isDigit(node.right, 0) ? node.left : isDigit(node.left, 0) ? withoutIdentities(neg(node.right)) : node
    case "Mul":
      if ((isDigit(node.left, 0) && isSafe(node.right)) || (isDigit(node.right, 0) && isSafe(node.left))) return zero
      return isDigit(node.left, 1) ? node.right : isDigit(node.right, 1) ? node.left : node
    case "Div":
      return isDigit(node.right, 1) ? node.left : node
    case "Pow":
      if ((isDigit(node.right, 0) && isSafe(node.left)) || (isDigit(node.left, 1) && isSafe(node.right))) return one
      return isDigit(node.right, 1) ? node.left : node
    default:
      return node
  }
}

const step = (node: Expr, operands: ReadonlyArray<Folded>, folding: Folding): Folded => {
  const { approximate, budget } = folding
  const values = operands.map(({ value }) => value)
  const trail = trailOf(
    node,
    operands.map((operand) => operand.trail),
    (at) => values[at] && Q.sign(values[at])
  )

  if (isLazy(node) && values[0] !== undefined) {
    const first = !Q.isZero(values[0])
    if (node.name === "if") {
      const taken = operands[first ? 1 : 2]
      return { ...taken, expr: written(taken, folding), trail }
    }
    if (!needs(node, 1, first)) return { expr: node, value: first ? Q.ONE : Q.ZERO }
  }

  const isConstant = trail === undefined && node._tag !== "Var" && values.every((value) => value !== undefined)
  if (isConstant && !operands.some(({ rounded }) => rounded)) {
    const value = valueWithin(budget, node, values as Array<Q.Q>)
    const decimal = node._tag === "Num" ? node.exact.scale > 0 : operands.some((operand) => operand.decimal)
    if (value !== undefined) return { expr: node, value, decimal }
  }

  const expr = withChildren(
    node,
    operands.map((operand) => written(operand, folding))
  )
  if (isConstant && approximate !== undefined) {
    const near = Evaluate.toNumber(expr, {}, { functions: approximate })
    if (near._tag === "Success") {
      const literal = num(near.success)
      return { expr: literal, value: Q.fromLiteral(literal, Infinity), rounded: true }
    }
  }
  const plain = withoutIdentities(expr)
  return { expr: plain, value: plain._tag === "Num" ? valueWithin(budget, plain, []) : undefined, trail }
}

/** Folds a whole expression. */
export const foldAll = (expr: Expr, folding: Folding): Folded =>
  reduce<Folded>(expr, (node, operands) => step(node, operands, folding))
