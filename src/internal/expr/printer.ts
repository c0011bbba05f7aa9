/**
 * The infix printer. An operand is bracketed only if it binds more loosely than its position allows. The printer is in
 * this layer because `toString` and error messages need it.
 */
import { formatDecimal } from "../number/rational/decimal.ts"
import { sizeOf } from "./header.ts"
import { defaultLimits, type Limits } from "../core/limits.ts"
import type { Call, CasesWithNode, Const, Expr } from "./model.ts"
import { clip, printName } from "../core/names.ts"
import { join, Level, type OperatorSyntax, operatorOf, type Piece } from "./precedence.ts"
import { applyCases, childrenOf, reduce, scan, schedule, useCounts, variablesOf } from "./traversal.ts"

/** The choices that depend on the language that will parse the text. */
export interface InfixDialect {
  /** Writes the name of a constant, or of a call that is not written as an operator. */
  readonly callee: (node: Call | Const) => string
  /** The operator for a call with so many arguments, if the language has one. */
  readonly operatorOf: (name: string, count: number) => OperatorSyntax | undefined
  /** Writes the name of a variable. */
  readonly variable: (name: string) => string
  /** Whether to write `1,5`, and `;` between arguments. */
  readonly decimalComma: boolean
}

const atom = (text: string): Piece => ({ text, level: Level.atom })

const parenthesized = ({ level, text }: Piece, minLevel: number): string => (level < minLevel ? `(${text})` : text)

const leftAssociative =
  (symbol: string, level: number) =>
  ({ left, right }: { readonly left: Piece; readonly right: Piece }): Piece => ({
    text: `${parenthesized(left, level)} ${symbol} ${parenthesized(right, level + 1)}`,
    level
  })

const operation = ({ fixity, level, symbol }: OperatorSyntax, [a, b, c]: ReadonlyArray<Piece>): Piece => {
  switch (fixity) {
    case "conditional":
      return { text: `${parenthesized(a, level + 1)} ${symbol} ${b.text} : ${c.text}`, level }
    case "left":
      return leftAssociative(symbol, level)({ left: a, right: b })
    case "between":
      return { text: `${parenthesized(a, level + 1)} ${symbol} ${parenthesized(b, level + 1)}`, level }
    case "prefix":
      return { text: `${symbol} ${parenthesized(a, level)}`, level }
    case "postfix":
      return { text: parenthesized(a, level + 1) + symbol, level }
  }
}

const infix = (dialect: InfixDialect): CasesWithNode<Piece> => ({
  Num: ({ exact }) => ({
    text: dialect.decimalComma ? formatDecimal(exact).replace(".", ",") : formatDecimal(exact),
    level: exact.value < 0n ? Level.sign : Level.atom
  }),
  Var: ({ name }) => atom(dialect.variable(name)),
  Const: (node) => atom(dialect.callee(node)),
  Neg: ({ operand }, node) => {
    // `-3` would read back as one number.
    const isLiteral = node.operand._tag === "Num" && node.operand.exact.value >= 0n
    return { text: `-${parenthesized(operand, isLiteral ? Infinity : Level.sign)}`, level: Level.sign }
  },
  Add: leftAssociative("+", Level.sum),
  Sub: leftAssociative("-", Level.sum),
  Mul: leftAssociative("*", Level.product),
  Div: leftAssociative("/", Level.product),
  Pow: ({ left, right }) => ({
    text: `${parenthesized(left, Level.postfix)} ^ ${parenthesized(right, Level.sign)}`,
    level: Level.power
  }),
  Call: ({ args, name }, node) => {
    const operator = dialect.operatorOf(name, args.length)
    if (operator !== undefined) return operation(operator, args)
    const texts = args.map(({ text }) => text)
    return atom(`${dialect.callee(node)}(${join(texts, dialect.decimalComma ? "; " : ", ")})`)
  }
})

/** The dialect of `toString`, which uses every operator and quotes a name only where the name itself requires it. */
const PLAIN: InfixDialect = {
  callee: ({ _tag, name }) => (_tag === "Const" ? name : printName(name)),
  operatorOf,
  variable: printName,
  decimalComma: false
}

const labelOf = (node: Expr): string =>
  node._tag === "Num" ? formatDecimal(node.exact) : "name" in node ? printName(node.name) : ""

/** Makes the names `t1`, `t2`, … in turn, passing over those that are taken. */
export const freshNames = (taken: Iterable<string>, prefix = "t"): (() => string) => {
  const used = new Set(taken)
  let count = 0
  return () => {
    do count++
    while (used.has(prefix + count))
    return prefix + count
  }
}

/** Prints an expression with a `let` for each shared node, so that it appears once. */
export const printWithLet = (expr: Expr, dialect: InfixDialect): string => {
  const plan = schedule(expr)
  const uses = useCounts(plan)
  const fresh = freshNames(variablesOf(plan))
  const cases = infix(dialect)
  let definitions = ""
  const pieces = scan<Piece>(plan, (node, children, i) => {
    const piece = applyCases(cases, node, children)
    if (uses[i] < 2 || (children.length === 0 && piece.text.length < 100)) return piece
    const name = fresh()
    definitions += `let ${name} = ${piece.text}; `
    return atom(name)
  })
  return definitions + pieces[pieces.length - 1].text
}

/** Prints an expression as a tree, or with `let` if the tree could exceed the limits of the parser. */
export const printInfix = (expr: Expr, dialect: InfixDialect = PLAIN, limits: Limits = defaultLimits): string => {
  // An upper bound on the length: a node may add brackets, and each operand an operator between spaces.
  const length = reduce<number>(expr, (node, parts) => parts.reduce((a, b) => a + b + 5, labelOf(node).length + 3))
  if (sizeOf(expr) > limits.nodes || length > limits.length) return printWithLet(expr, dialect)
  const cases = infix(dialect)
  return reduce<Piece>(expr, (node, children) => applyCases(cases, node, children)).text
}

/** Prints the top levels of an expression, short enough for an error message. */
export const brief = (expr: Expr): string => {
  const cases = infix(PLAIN)
  const top = (node: Expr, depth: number): Piece => {
    if (depth <= 0 && sizeOf(node) > 20) return atom("…")
    const children = childrenOf(node)
      .slice(0, 6)
      .map((child, i) => (i < 5 ? top(child, depth - 1) : atom("…")))
    return applyCases(cases, node, children)
  }
  return clip(top(expr, 3).text, 160)
}
