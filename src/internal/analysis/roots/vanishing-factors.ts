/**
 * The vanishing factors of a formula are simpler formulas, one of which is 0 wherever the formula is. Those of
 * `x * sqrt(x - 1) / y` are `x` and `x - 1`. The converse need not hold, so callers must check each zero.
 */
import type { Expr } from "../../expr/model.ts"
import { isDigit, lift, num, one, withChildren } from "../../expr/node.ts"
import { add, mul, neg, pow, sub } from "../../expr/smart-constructors.ts"
import { childrenOf, reduce, schedule } from "../../expr/traversal.ts"
import { standardDefinition } from "../../functions/standard.ts"
import type { Curve } from "../curve.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"

/** The most cases into which the discontinuities within one interval are split. */
const MOST_CASES = 8

const definitionAt = (node: Expr) =>
  node._tag === "Call" ? standardDefinition(node.name, node.args.length) : undefined

/** Replaces one node of an expression. */
export const replaced = (expr: Expr, part: Expr, by: Expr): Expr =>
  reduce<Expr>(expr, (node, operands) => (node === part ? by : withChildren(node, operands)))

/** Unfolds each function that hides a division or a discontinuity, as `tan` and `mod` do. */
const withExplicitSingularities = (expr: Expr): Expr => {
  const next = reduce<Expr>(expr, (node, operands) => {
    const definition = definitionAt(node)
    const body =
      definition?.body && definition.comparison === undefined
        ? lift(definition.body(operands, { hasValue: () => one }))
        : undefined
    const hides = definition?.jumps === true || (body?._tag === "Div" && definition?.monotony === undefined)
    return hides && body !== undefined ? body : withChildren(node, operands)
  })
  return next === expr ? expr : withExplicitSingularities(next)
}

/** Whether a node is an integer-valued step function, such as `floor` or a comparison. */
const isStepwise = (node: Expr): boolean => {
  const definition = definitionAt(node)
  return (
    definition !== undefined &&
    (definition.comparison !== undefined || (definition.pieces === "constant" && definition.body === undefined))
  )
}

/** A copy of the expression for each value that its step functions take in an interval, unless there are too many. */
const casesOf = (curve: Curve, interval: Interval): Array<Expr> | undefined => {
  const open = [withExplicitSingularities(curve.expr)]
  const cases: Array<Expr> = []
  for (let expr = open.pop(); expr !== undefined; expr = open.pop()) {
    const { nodes } = schedule(expr)
    curve.budget.spend(5 * nodes.length)
    const step = nodes.find(isStepwise)
    if (step === undefined) {
      cases.push(expr)
      continue
    }
    // Where the step function is undefined, the formula is undefined too or does not need it, so any value will do.
    const values = curve.of(step).over(interval)
    const { high, low } = I.isEmpty(values) ? I.point(0) : values
    if (!(cases.length + open.length + high - low < MOST_CASES && Math.abs(low) < 2 ** 52)) return undefined
    for (let value = Math.ceil(low); value <= high; value++) open.push(replaced(expr, step, num(value)))
  }
  return cases
}

type Quotient = readonly [numerator: Expr, denominator: Expr]

/** An expression as one fraction. Calls, and powers whose exponent is not an integer, are left as they are. */
export const overOneDenominator = (expr: Expr): Quotient =>
  reduce<Quotient>(expr, (node, [left, right]) => {
    switch (node._tag) {
      case "Neg":
        return [neg(left[0]), left[1]]
      case "Add":
      case "Sub": {
        const combine = node._tag === "Add" ? add : sub
        return [combine(mul(left[0], right[1]), mul(right[0], left[1])), mul(left[1], right[1])]
      }
      case "Mul":
        return [mul(left[0], right[0]), mul(left[1], right[1])]
      case "Div":
        return [mul(left[0], right[1]), mul(left[1], right[0])]
      case "Pow": {
        const exponent = node.right
        if (exponent._tag !== "Num" || exponent.exact.scale > 0) return [node, one]
        const [numerator, denominator] = left.map((part) => pow(part, exponent.value < 0 ? neg(exponent) : exponent))
        return exponent.value < 0 ? [denominator, numerator] : [numerator, denominator]
      }
      case "Num":
      case "Var":
      case "Const":
      case "Call":
        return [node, one]
    }
  })

/** Some operands of a node, one of which is 0 wherever the node is; `undefined` if there are no such operands. */
const vanishingOperandsOf = (node: Expr): ReadonlyArray<Expr> | undefined => {
  switch (node._tag) {
    case "Neg":
    case "Mul":
      return childrenOf(node)
    case "Div":
    case "Pow":
      return [node.left]
    case "Sub":
      return isDigit(node.right, 0) ? [node.left] : undefined
    case "Call": {
      const definition = definitionAt(node)
      const [first, ...branches] = node.args
      if (definition?.picks !== undefined) return node.args
      if (definition?.sign === "same" || definition?.name === "abs") return [first]
      if (definition?.name !== "if") return undefined
      return first._tag === "Num" ? [branches[isDigit(first, 0) ? 1 : 0]] : branches
    }
    case "Num":
    case "Var":
    case "Const":
    case "Add":
      return undefined
  }
}

/** The vanishing factors of some formulas, as far as their structure shows them. */
export const vanishingFactorsOf = (exprs: ReadonlyArray<Expr>): Array<Expr> => {
  const open = new Set(exprs)
  const factors: Array<Expr> = []
  for (const expr of open) {
    const operands = vanishingOperandsOf(expr)
    if (operands === undefined) factors.push(expr)
    else for (const operand of operands) open.add(operand)
  }
  return factors
}

/**
 * The vanishing factors that may be 0 in an interval. Step functions are split into cases and denominators are cleared,
 * so that the factors are continuous there. It gives `undefined` if there are too many cases.
 */
export const vanishingFactorsIn = (curve: Curve, interval: Interval): Array<Curve> | undefined => {
  const cases = casesOf(curve, interval)
  const open = new Set(cases)
  /** The formulas that are numerators already, and have no denominator left to clear. */
  const cleared = new Set<Expr>()
  const factors: Array<Curve> = []
  for (const expr of open) {
    const part = curve.of(expr)
    const values = part.over(interval)
    if (values.skipsZero) continue
    const operands = vanishingOperandsOf(expr)
    if (operands !== undefined) for (const operand of operands) open.add(operand)
    else if (values.isContinuous || cleared.has(expr)) factors.push(part)
    else {
      const [numerator] = overOneDenominator(expr)
      if (open.has(numerator)) factors.push(part)
      open.add(numerator)
      cleared.add(numerator)
    }
  }
  return cases && factors
}
