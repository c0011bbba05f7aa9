/** How tightly each operator binds, for every notation that writes operators between their operands. */
import type { Expr } from "./model.ts"

/** Loosest first. */
export const Level = {
  conditional: 0,
  or: 1,
  and: 2,
  not: 3,
  comparison: 4,
  sum: 5,
  product: 6,
  sign: 7,
  power: 8,
  postfix: 9,
  atom: 10
} as const

/** Printed text, with the precedence level of its outermost operator. */
export interface Piece {
  readonly text: string
  readonly level: number
}

/** How infix text writes a call as an operator. */
export interface OperatorSyntax {
  readonly symbol: string
  readonly level: number
  /** `left` groups to the left, and `between` does not group. */
  readonly fixity: "prefix" | "postfix" | "left" | "between" | "conditional"
  readonly arity: number
}

const comparison = (symbol: string): OperatorSyntax => ({
  symbol,
  level: Level.comparison,
  fixity: "between",
  arity: 2
})

/** The functions that have an operator; any other is written as a call. */
const OPERATORS: ReadonlyMap<string, OperatorSyntax> = new Map(
  Object.entries<OperatorSyntax>({
    if: { symbol: "?", level: Level.conditional, fixity: "conditional", arity: 3 },
    or: { symbol: "or", level: Level.or, fixity: "left", arity: 2 },
    and: { symbol: "and", level: Level.and, fixity: "left", arity: 2 },
    not: { symbol: "not", level: Level.not, fixity: "prefix", arity: 1 },
    lt: comparison("<"),
    le: comparison("<="),
    gt: comparison(">"),
    ge: comparison(">="),
    eq: comparison("=="),
    ne: comparison("!="),
    mod: { symbol: "%", level: Level.product, fixity: "left", arity: 2 },
    factorial: { symbol: "!", level: Level.postfix, fixity: "postfix", arity: 1 }
  })
)

/** The operator for a call with so many arguments, if it has one. */
export const operatorOf = (name: string, count: number): OperatorSyntax | undefined => {
  const operator = OPERATORS.get(name)
  return operator?.arity === count ? operator : undefined
}

/** Whether the outermost operator of an expression binds more loosely than a sum: a comparison, logic or `? :`. */
export const isLooserThanSum = (expr: Expr): boolean =>
  expr._tag === "Call" && (operatorOf(expr.name, expr.args.length)?.level ?? Level.atom) < Level.sum

/** Joins without copying. `Array.join` copies, which takes quadratic time on nested calls. */
export const join = (parts: ReadonlyArray<string>, separator: string): string =>
  parts.length === 0 ? "" : parts.reduce((text, part) => text + separator + part)
