/**
 * Smart constructors, which leave out what a person would not write: `0 *`, `1 *`, `+ 0`, `^ 1`. The result may be
 * defined at more points than the plain node would be.
 */
import * as BigDecimal from "effect/BigDecimal"
import type { Div, Expr, Num } from "./model.ts"
import * as node from "./node.ts"
import { isDigit, lift, one, type Operand, zero } from "./node.ts"

/** Only short literals are combined, so that a long chain of them cannot build ever longer ones. */
const isShort = (a: Expr): a is Num => a._tag === "Num" && Math.abs(a.value) < 1e15 && Math.abs(a.exact.scale) < 15

// BigDecimal has these too, but would add them, with their cases for huge scales, to every bundle.
const product = ({ exact: a }: Num, { exact: b }: Num): Num =>
  node.num(BigDecimal.make(a.value * b.value, a.scale + b.scale))

const sum = (a: Num, b: Num): Num => {
  const scale = Math.max(a.exact.scale, b.exact.scale)
  const digits = ({ exact }: Num): bigint => exact.value * 10n ** BigInt(scale - exact.scale)
  return node.num(BigDecimal.make(digits(a) + digits(b), scale))
}

const negated = ({ exact, value }: Num): Num => node.literal(BigDecimal.negate(exact), -value)

const isNegative = (a: Expr): boolean => a._tag === "Neg" || (a._tag === "Num" && a.exact.value < 0n)

/** `-a` */
export const neg = (a: Expr): Expr => {
  if (a._tag === "Num") return negated(a)
  if (a._tag === "Neg") return a.operand
  if ((a._tag === "Mul" || a._tag === "Div") && (a.left._tag === "Num" || a.left._tag === "Neg")) {
    return a._tag === "Mul" ? mul(neg(a.left), a.right) : node.div(neg(a.left), a.right)
  }
  return node.neg(a)
}

const startsNegative = (a: Expr): boolean => isNegative(a._tag === "Mul" || a._tag === "Div" ? a.left : a)

/** `a + b` */
export const add = (a: Expr, b: Expr): Expr => {
  if (isDigit(a, 0)) return b
  if (isDigit(b, 0)) return a
  if (isShort(a) && isShort(b)) return sum(a, b)
  return startsNegative(b) ? node.sub(a, neg(b)) : node.add(a, b)
}

/** `a - b` */
export const sub = (a: Expr, b: Expr): Expr => {
  if (isDigit(b, 0)) return a
  if (isDigit(a, 0)) return neg(b)
  if (isShort(a) && isShort(b)) return sum(a, negated(b))
  return startsNegative(b) ? node.add(a, neg(b)) : node.sub(a, b)
}

const isReciprocal = (a: Expr): a is Div => a._tag === "Div" && isDigit(a.left, 1)

const timesLiteral = (factor: Num, a: Expr): Expr => {
  if (isDigit(factor, 0)) return zero
  if (isDigit(factor, 1)) return a
  if (isShort(factor) && isShort(a)) return product(factor, a)
  if (isShort(factor) && a._tag === "Mul" && isShort(a.left)) {
    return mulInOrder(product(factor, a.left), a.right)
  }
  if (a._tag === "Neg") return mulInOrder(neg(factor), a.operand)
  return isReciprocal(a) ? node.div(factor, a.right) : mulInOrder(factor, a)
}

/** `a * b` without a factor of 0, 1 or -1. Unlike `mul`, it neither reorders nor looks into its factors. */
const mulInOrder = (a: Expr, b: Expr): Expr => {
  if (isDigit(a, 0) || isDigit(b, 1)) return a
  if (isDigit(a, 1) || isDigit(b, 0)) return b
  return isDigit(a, -1) ? node.neg(b) : node.mul(a, b)
}

/** `a * b`, with a number first */
export const mul = (a: Expr, b: Expr): Expr => {
  if (b._tag === "Num" && (a._tag !== "Num" || isDigit(b, 0) || isDigit(b, 1))) return timesLiteral(b, a)
  if (a._tag === "Num") return timesLiteral(a, b)
  if (isReciprocal(a)) return div(b, a.right)
  if (isReciprocal(b)) return div(a, b.right)
  return b._tag === "Neg" ? node.neg(mulInOrder(a, b.operand)) : node.mul(a, b)
}

/** `a / b` */
export const div = (a: Expr, b: Expr): Expr => (isDigit(a, 0) || isDigit(b, 1) ? a : node.div(a, b))

/** `a ^ b` */
export const pow = (a: Expr, b: Expr): Expr => (isDigit(b, 0) ? one : isDigit(b, 1) ? a : node.pow(a, b))

/** `a ^ 2` */
export const square = (a: Expr): Expr => node.pow(a, node.two)

/** `1 / a` */
export const reciprocal = (a: Expr): Expr => div(one, a)

/** `condition ? a : b` */
export const choose = (condition: Expr, a: Operand, b: Operand): Expr => {
  const [yes, no] = [lift(a), lift(b)]
  return yes === no || (isDigit(yes, 0) && isDigit(no, 0)) ? yes : node.call("if", [condition, yes, no])
}
