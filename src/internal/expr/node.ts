/** The nodes themselves, and their constructors without `dual` or conversions, for use inside the library. */
import * as BigDecimal from "effect/BigDecimal"
import * as Equal from "effect/Equal"
import * as Hash from "effect/Hash"
import { NodeInspectSymbol } from "effect/Inspectable"
import { pipeArguments } from "effect/Pipeable"
import { fromDigits, parseDecimal, readOnly } from "../number/rational/decimal.ts"
import { expectArray, expectNames, expectString } from "../core/arguments.ts"
import { equals } from "./equality.ts"
import { hasNodeShape, isLookalike, isWrapped, notAnExpr } from "./foreign.ts"
import { hashOf } from "./hash.ts"
import { Header, sizeOf } from "./header.ts"
import { dagJson } from "./json.ts"
import type * as Model from "./model.ts"
import type { Binary, BinaryTag, Branch, Call, Const, Expr, Neg, Num, Var } from "./model.ts"
import { printInfix } from "./printer.ts"
import { schedule } from "./traversal.ts"

/** What every node can do. */
class Protocols implements Model.Protocols {
  // This also keeps reactive frameworks from wrapping a node in a proxy, which would hide its header.
  get [Symbol.toStringTag](): string {
    return "Expr"
  }
  [Equal.symbol](this: Expr, that: unknown): boolean {
    return isExpr(that) && equals(this, that)
  }
  [Hash.symbol](this: Expr): number {
    return hashOf(this)
  }
  [NodeInspectSymbol](this: Expr): string {
    return `Expr(${printInfix(this)})`
  }
  toString(this: Expr): string {
    return printInfix(this)
  }
  toJSON(this: Expr): Model.DagJson {
    return dagJson(schedule(this))
  }
  pipe(): never {
    return pipeArguments(this, arguments) as never
  }
}

// A node is a plain `Header`, whatever its tag: engines build an instance of a subclass more slowly.
Object.setPrototypeOf(Header.prototype, Protocols.prototype)

type Draft<A> = { -readonly [Key in keyof A]: A[Key] }

const draft = <A>(size: number): Draft<A> => new Header(size) as unknown as Draft<A>

/** Whether a value is an expression. */
export const isExpr = (value: unknown): value is Expr => value instanceof Header

/** Whether an argument is an expression. It throws for a lookalike, which would otherwise be taken for options. */
const isExprArgument = (value: unknown): value is Expr => {
  if (isExpr(value)) return true
  if (value === undefined) return false
  if (Object(value) !== value || isLookalike(value) || isWrapped(value)) throw notAnExpr(value)
  return false
}

/** For `dual`: a call is data-first when it starts with an expression. */
export const startsWithExpr = (args: IArguments): boolean => isExprArgument(args[0])

/** For `dual`: a call is data-first when it starts with two expressions. */
export const startsWithTwoExprs = (args: IArguments): boolean => {
  // The first is only checked: it is an expression in either form.
  isExprArgument(args[0])
  return isExprArgument(args[1])
}

/** For `dual`: a call is data-first when it starts with an array of expressions and an array of names. */
export const startsWithTwoArrays = (args: IArguments): boolean => {
  const first = args[0] as ReadonlyArray<Expr>
  const isDataFirst = Array.isArray(args[1]) || typeof args[1] === "string" || [first].flat().some(isExpr)
  for (const value of [first].flat()) if (isDataFirst || isLookalike(value)) expectExpr(value)
  if (isDataFirst) expectArray(first, "the expressions")
  expectNames(args[Number(isDataFirst)] as ReadonlyArray<string>)
  return isDataFirst
}

/** For `dual`, where a name follows the expression. In a data-last call, no string follows the name. */
export const startsWithExprAndName = (args: IArguments): boolean => {
  const isDataFirst = (typeof args[0] !== "string" || typeof args[1] === "string") && startsWithExpr(args)
  if (typeof args[1] === "string") expectExpr(args[0] as Expr)
  expectString(args[Number(isDataFirst)], "the name")
  return isDataFirst
}

/** For `dual`, where a list of names follows the expression. */
export const startsWithExprAndNames = (args: IArguments): boolean => {
  if (Array.isArray(args[1])) expectExpr(args[0] as Expr)
  const isDataFirst = startsWithExpr(args)
  expectNames(args[Number(isDataFirst)] as ReadonlyArray<string>)
  return isDataFirst
}

/** Throws unless the value is a real node. It is for functions that may return or store one without inspecting it. */
export const expectExpr = (self: Expr): Expr => {
  if (isExpr(self)) return self
  throw notAnExpr(self)
}

/** Throws unless the value is a node or a plain copy of one. It is for functions that read only tags and children. */
export const expectNodeShape = (self: Expr): Expr => {
  if (isExpr(self) || hasNodeShape(self)) return self
  throw notAnExpr(self)
}

/** A literal from a decimal without trailing zeros, and its nearest double if that is at hand. */
export const literal = (exact: BigDecimal.BigDecimal, value = Number(`${exact.value}e${-exact.scale}`)): Num => {
  const node = draft<Num>(1)
  node._tag = "Num"
  node.exact = exact
  // Adding 0 turns −0 into 0.
  node.value = value + 0
  return node
}

/** A literal from any finite number. */
export const num = (value: number | bigint | BigDecimal.BigDecimal): Num => {
  if (typeof value === "bigint") {
    return literal(value % 10n === 0n ? fromDigits(String(value), 0) : BigDecimal.make(value, 0), Number(value))
  }
  if (typeof value !== "number") return literal(fromDigits(String(value.value), value.scale))
  if (Number.isSafeInteger(value) && value % 10 !== 0) return literal(BigDecimal.make(BigInt(value), 0), value)
  const exact = parseDecimal(String(value), Infinity)
  if (typeof exact === "string") throw new RangeError(`Expr.num needs a finite number, not ${value}`)
  return literal(exact, value)
}

/**
 * Freezes an expression that the library keeps and also puts into results. Other nodes belong to their caller alone, and
 * are not frozen, which would cost several times as much as building them.
 */
export const frozen = <A extends Expr>(expr: A): A => {
  for (const node of schedule(expr).nodes) {
    if (node._tag === "Num") readOnly(node.exact)
    if (node._tag === "Call") Object.freeze(node.args)
    Object.freeze(node)
  }
  return expr
}

const named = <A extends Var | Const>(tag: A["_tag"], name: A["name"]): A => {
  const node = draft<A>(1)
  node._tag = tag
  node.name = name
  return node
}

/** A variable. */
export const variable = (name: string): Var => named<Var>("Var", name)

/** A new node for a constant, distinct from the shared `pi` and `e` below. */
export const constant = (name: Const["name"]): Const => named<Const>("Const", name)

/** π */
export const pi: Const = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ constant("pi"))
/** Euler's number */
export const e: Const = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ constant("e"))
/** 0 */
export const zero: Num = frozen(num(0))
/** 1 */
export const one: Num = frozen(num(1))
/** 2 */
export const two: Num = frozen(num(2))

/** `-operand` */
export const neg = (operand: Expr): Neg => {
  const node = draft<Neg>(sizeOf(operand) + 1)
  node._tag = "Neg"
  node.operand = operand
  return node
}

/** The constructor of one binary operator. */
const operator =
  <A extends Binary>(tag: A["_tag"]) =>
  (left: Expr, right: Expr): A => {
    const node = draft<A>(sizeOf(left) + sizeOf(right) + 1)
    node._tag = tag
    node.left = left
    node.right = right
    return node
  }

/** `left + right` */
export const add: (left: Expr, right: Expr) => Model.Add = operator<Model.Add>("Add")
/** `left - right` */
export const sub: (left: Expr, right: Expr) => Model.Sub = operator<Model.Sub>("Sub")
/** `left * right` */
export const mul: (left: Expr, right: Expr) => Model.Mul = operator<Model.Mul>("Mul")
/** `left / right` */
export const div: (left: Expr, right: Expr) => Model.Div = operator<Model.Div>("Div")
/** `left ^ right` */
export const pow: (left: Expr, right: Expr) => Model.Pow = operator<Model.Pow>("Pow")

/** The binary constructors, by tag. */
export const binary: Record<BinaryTag, (left: Expr, right: Expr) => Binary> = {
  Add: add,
  Sub: sub,
  Mul: mul,
  Div: div,
  Pow: pow
}

/** A call. It takes over `args`, which nobody may change afterwards. */
export const call = (name: string, args: ReadonlyArray<Expr>): Call => {
  let size = 1
  for (const arg of args) size += sizeOf(arg)
  const node = draft<Call>(size)
  node._tag = "Call"
  node.name = name
  node.args = args
  return node
}

/** An expression, or a plain number that stands for one. */
export type Operand = Expr | number

/** The expression that an operand stands for. */
export const lift = (operand: Operand): Expr => (typeof operand === "number" ? num(operand) : operand)

/** A call, with its arguments given one by one. */
export const apply = (name: string, ...args: ReadonlyArray<Operand>): Call => call(name, args.map(lift))

/** A node of the given shape around the given children. */
export const build = (shape: Branch<unknown>, children: ReadonlyArray<Expr>): Expr => {
  switch (shape._tag) {
    case "Neg":
      return neg(children[0])
    case "Call":
      return call(shape.name, children)
    default:
      return binary[shape._tag](children[0], children[1])
  }
}

/** Whether these are the node's own children, by identity. The caller guarantees that the count is right. */
export const hasChildren = (node: Expr, children: ReadonlyArray<Expr>): boolean => {
  if (children.length === 0) return true
  if (node._tag === "Call") return node.args.every((arg, i) => arg === children[i])
  if (children.length === 1) return (node as Neg).operand === children[0]
  return (node as Binary).left === children[0] && (node as Binary).right === children[1]
}

/** A node with other children, or the node itself when they are the ones it has. */
export const withChildren = (node: Expr, children: ReadonlyArray<Expr>): Expr =>
  hasChildren(node, children) ? node : build(node as Branch<Expr>, children)

/** Whether a node is exactly the given integer, from -9 to 9. */
export const isDigit = (node: Expr, digit: number): boolean =>
  node._tag === "Num" && node.value === digit && node.exact.scale === 0
