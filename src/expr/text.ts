/** The infix writer. It lives in the core because `toString` and error messages need it. */
import { formatDecimal } from "../number/decimal.ts"
import { sizeOf } from "./header.ts"
import { defaultLimits, type Limits } from "./limits.ts"
import type { Call, CasesWithNode, Const, Expr } from "./model.ts"
import { clip, writeName } from "./names.ts"
import { COMPARISONS, join, Level, type Piece } from "./precedence.ts"
import { applyCases, childrenOf, reduce, scan, schedule, useCounts, variablesOf } from "./traversal.ts"

/** Writes the name of a constant, or of a call that has no operator syntax. */
export type Callee = (node: Call | Const) => string

const atom = (text: string): Piece => ({ text, level: Level.atom })

const within = ({ level, text }: Piece, least: number): string => (level < least ? `(${text})` : text)

const leftAssociative =
  (symbol: string, level: number) =>
  ({ left, right }: { readonly left: Piece; readonly right: Piece }): Piece => ({
    text: `${within(left, level)} ${symbol} ${within(right, level + 1)}`,
    level
  })

const operatorCall = (name: string, args: ReadonlyArray<Piece>): Piece | undefined => {
  const [a, b, c] = args
  switch (`${name}/${args.length}`) {
    case "if/3":
      return { text: `${within(a, Level.or)} ? ${b.text} : ${c.text}`, level: Level.conditional }
    case "or/2":
      return leftAssociative("or", Level.or)({ left: a, right: b })
    case "and/2":
      return leftAssociative("and", Level.and)({ left: a, right: b })
    case "not/1":
      return { text: `not ${within(a, Level.not)}`, level: Level.not }
    case "mod/2":
      return leftAssociative("%", Level.product)({ left: a, right: b })
    case "factorial/1":
      return { text: `${within(a, Level.atom)}!`, level: Level.postfix }
    default: {
      const symbol = args.length === 2 ? COMPARISONS.get(name) : undefined
      if (symbol === undefined) return undefined
      return { text: `${within(a, Level.sum)} ${symbol} ${within(b, Level.sum)}`, level: Level.comparison }
    }
  }
}

const infix = (callee: Callee): CasesWithNode<Piece> => ({
  Num: ({ exact }) => ({ text: formatDecimal(exact), level: exact.value < 0n ? Level.sign : Level.atom }),
  Var: ({ name }) => atom(writeName(name)),
  Const: (node) => atom(callee(node)),
  Neg: ({ operand }, node) => {
    // `-3` would read back as one number.
    const isLiteral = node.operand._tag === "Num" && node.operand.exact.value >= 0n
    return { text: `-${within(operand, isLiteral ? Infinity : Level.sign)}`, level: Level.sign }
  },
  Add: leftAssociative("+", Level.sum),
  Sub: leftAssociative("-", Level.sum),
  Mul: leftAssociative("*", Level.product),
  Div: leftAssociative("/", Level.product),
  Pow: ({ left, right }) => ({
    text: `${within(left, Level.postfix)} ^ ${within(right, Level.sign)}`,
    level: Level.power
  }),
  Call: ({ args, name }, node) =>
    operatorCall(name, args) ??
    atom(
      `${callee(node)}(${join(
        args.map(({ text }) => text),
        ", "
      )})`
    )
})

const byName: Callee = ({ _tag, name }) => (_tag === "Const" ? name : writeName(name))

const labelOf = (node: Expr): string =>
  node._tag === "Num" ? formatDecimal(node.exact) : "name" in node ? writeName(node.name) : ""

/** Makes the names `t1`, `t2`, … in turn, passing over those that are taken. */
export const freshNames = (taken: Iterable<string>, prefix = "t"): (() => string) => {
  const used = new Set(taken)
  let count = 0
  return () => {
    while (used.has(prefix + ++count));
    return prefix + count
  }
}

/** Writes each shared node once, in a `let`. */
export const writeWithLet = (expr: Expr, callee: Callee): string => {
  const plan = schedule(expr)
  const uses = useCounts(plan)
  const fresh = freshNames(variablesOf(plan))
  const cases = infix(callee)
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

/** Writes a tree, unless the text could be more than a reader takes. */
export const write = (expr: Expr, callee: Callee = byName, limits: Limits = defaultLimits): string => {
  const length = reduce<number>(expr, (node, parts) => parts.reduce((a, b) => a + b + 5, labelOf(node).length + 3))
  if (sizeOf(expr) > limits.nodes || length > limits.length) return writeWithLet(expr, callee)
  const cases = infix(callee)
  return reduce<Piece>(expr, (node, children) => applyCases(cases, node, children)).text
}

/** The top of an expression, short enough for a message. */
export const brief = (expr: Expr): string => {
  const cases = infix(byName)
  const top = (node: Expr, depth: number): Piece => {
    if (depth <= 0 && sizeOf(node) > 20) return atom("…")
    const children = childrenOf(node)
      .slice(0, 6)
      .map((child, i) => (i < 5 ? top(child, depth - 1) : atom("…")))
    return applyCases(cases, node, children)
  }
  return clip(top(expr, 3).text, 160)
}
