/** Constant folding: it changes neither a value nor a failure. */
import { Budget } from "../core/budget.ts"
import { toDouble } from "../evaluate/doubles.ts"
import { Fractions } from "../evaluate/fractions.ts"
import { interpret, type Meaning } from "../evaluate/interpreter.ts"
import { Semantics } from "../evaluate/number-domain.ts"
import { equals } from "../expr/equality.ts"
import { sizeOf } from "../expr/header.ts"
import { defaultLimits } from "../core/limits.ts"
import { costOfToExpr, fromLiteral, toExpr } from "../expr/literal.ts"
import type { Expr } from "../expr/model.ts"
import { isDigit, neg, num, one, withChildren, zero } from "../expr/node.ts"
import { schedule } from "../expr/traversal.ts"
import { branchOf, isConditional } from "../functions/laziness.ts"
import { standard } from "../functions/standard.ts"
import type { Table } from "../functions/table.ts"
import * as Cost from "../number/cost.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import { type DivisionPath, divisionPathOf } from "../form/division.ts"

/** A folded subexpression. A constant is not written out until a parent needs that. */
export interface Folded {
  readonly expr: Expr
  /** Its value, if it is a constant. `expr` is then the original. */
  readonly value?: Q.Fraction | undefined
  /** Whether the value was computed from a decimal literal, and whether from a rounded value. */
  readonly decimal?: boolean
  readonly rounded?: boolean
  readonly divisionPath?: DivisionPath | undefined
  written?: Expr
}

/** How to fold. */
export interface Folding {
  /** When it has run out, long numbers are no longer computed with. */
  readonly budget: Budget
  readonly functions: Table
  /** Whether to compute irrational constants in doubles. */
  readonly approximate?: boolean | undefined
}

/** The expression for a folded one. */
export const written = (folded: Folded, { approximate }: Folding): Expr => {
  const { decimal = false, expr, value } = folded
  if (value === undefined || expr._tag === "Num") return expr
  if (folded.written !== undefined) return folded.written
  const exact = toExpr(value, decimal || approximate === true)
  const near = approximate === true && exact._tag === "Div" ? Q.toNumber(value) : NaN
  return (folded.written = near !== 0 && Number.isFinite(near) ? num(near) : equals(exact, expr) ? expr : exact)
}

/** Numbers of up to this many digits are always computed with: that is no more work than visiting their nodes. */
const SHORT = 40

const FREE: Cost.Meter = { spend: () => undefined }

/** The value of a node, if it is a fraction within the limits. Each long one is charged as if it were written out. */
const valueWithin = (
  budget: Budget,
  functions: Table
): ((node: Expr, args: ReadonlyArray<Fraction>) => Fraction | undefined) => {
  const { digits } = budget.limits
  const short = new Semantics(new Fractions(Math.min(SHORT, digits), FREE), functions)
  const long = new Semantics(new Fractions(digits, budget), functions)
  const charged = (value: Fraction | null): Fraction | undefined => {
    if (value !== null) budget.spend(costOfToExpr(value))
    return value ?? undefined
  }
  let isSpent = false
  return (node, args) => {
    const value = args.every((arg) => Q.digits(arg) < SHORT) ? short.value(node, args) : null
    if (value !== null || isSpent) return value ?? undefined
    const found = budget.attempt(budget.remaining, () => ({ value: charged(long.value(node, args)) }))
    isSpent = found === undefined
    return found?.value
  }
}

/** Whether an expression has a finite value at every point, so that leaving it out loses no failure. */
const isAlwaysFinite = (expr: Expr): boolean => {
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
      if (
        (isDigit(node.left, 0) && isAlwaysFinite(node.right)) ||
        (isDigit(node.right, 0) && isAlwaysFinite(node.left))
      )
        return zero
      return isDigit(node.left, 1) ? node.right : isDigit(node.right, 1) ? node.left : node
    case "Div":
      return isDigit(node.right, 1) ? node.left : node
    case "Pow":
      if (
        (isDigit(node.right, 0) && isAlwaysFinite(node.left)) ||
        (isDigit(node.left, 1) && isAlwaysFinite(node.right))
      )
        return one
      return isDigit(node.right, 1) ? node.left : node
    case "Num":
    case "Var":
    case "Const":
    case "Call":
      return node
  }
}

/** Interprets each node as the result of folding it. */
const foldingMeaning = (folding: Folding): Meaning<Folded> => {
  const { approximate, budget, functions } = folding
  const valueOf = valueWithin(budget, functions)
  const truth = ({ value }: Folded): boolean | undefined => value && !Q.isZero(value)

  const value = (node: Expr, operands: ReadonlyArray<Folded>): Folded => {
    const values = operands.map((operand) => operand.value)
    const signAt = (position: number): number | undefined => values[position] && Q.sign(values[position])
    const divisionPath = divisionPathOf(
      node,
      operands.map((operand) => operand.divisionPath),
      signAt,
      functions
    )

    const holds = isConditional(node) ? truth(operands[0]) : undefined
    if (holds !== undefined) {
      const taken = operands[branchOf(holds)]
      return { ...taken, expr: written(taken, folding), divisionPath }
    }

    const isConstant = divisionPath === undefined && node._tag !== "Var" && values.every((known) => known !== undefined)
    const exact = isConstant && !operands.some(({ rounded }) => rounded) ? valueOf(node, values) : undefined
    if (exact !== undefined) {
      const decimal = node._tag === "Num" ? node.exact.scale > 0 : operands.some((operand) => operand.decimal)
      return { expr: node, value: exact, decimal }
    }

    const expr = withChildren(
      node,
      operands.map((operand) => written(operand, folding))
    )
    const near = isConstant && approximate === true ? toDouble(expr, {}, functions) : undefined
    if (near?._tag === "Success") {
      const literal = num(near.success)
      return { expr: literal, value: fromLiteral(literal, Infinity), rounded: true }
    }
    const plain = withoutIdentities(expr)
    return { expr: plain, value: plain._tag === "Num" ? valueOf(plain, []) : undefined, divisionPath }
  }
  return { truth, value }
}

/** Folds a whole expression. */
export const foldAll = (expr: Expr, folding: Folding): Folded => interpret(schedule(expr), foldingMeaning(folding))

/** The most nodes of an expression whose value `constantValue` looks for. */
export const LARGEST_CONSTANT = 20

const SHORT_LIMITS = { ...defaultLimits, digits: 100, work: 1000 }

/** The exact value of a short constant, such as an exponent. */
export const constantValue = (expr: Expr): Fraction | undefined => {
  if (expr._tag === "Num") return fromLiteral(expr, 1000)
  if (expr._tag === "Var" || sizeOf(expr) > LARGEST_CONSTANT) return undefined
  return foldAll(expr, { budget: new Budget(SHORT_LIMITS), functions: standard }).value
}
