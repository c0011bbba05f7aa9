/** The types of expressions, of the layers that folds see, and of the two JSON forms. */
import type { BigDecimal } from "effect/BigDecimal"
import type { Equal } from "effect/Equal"
import type { Inspectable } from "effect/Inspectable"
import type { Pipeable } from "effect/Pipeable"

/** An immutable mathematical expression. The union is closed: the language grows through the function table. */
export type Expr = Num | Var | Const | Neg | Add | Sub | Mul | Div | Pow | Call

/** What every node can do: `pipe`, structural `Equal` and `Hash`, `toString` (infix) and `toJSON` (the DAG form). */
export interface Protocols extends Equal, Pipeable, Inspectable {
  toJSON(): DagJson
}

/** An exact decimal literal. */
export interface Num extends Protocols {
  readonly _tag: "Num"
  /** The number itself, without trailing zeros. */
  readonly exact: BigDecimal
  /** The nearest double. It is infinite for a literal such as `1e400`. */
  readonly value: number
}

/** A variable. Any string is a name. */
export interface Var extends Protocols {
  readonly _tag: "Var"
  readonly name: string
}

/** One of the two named constants. */
export interface Const extends Protocols {
  readonly _tag: "Const"
  readonly name: "pi" | "e"
}

/** `-operand` */
export interface Neg extends Protocols {
  readonly _tag: "Neg"
  readonly operand: Expr
}

/** The tags of the nodes that have a `left` and a `right`. */
export type BinaryTag = "Add" | "Sub" | "Mul" | "Div" | "Pow"

/** The shape that the five binary operators have in common. */
export interface Operator<Tag extends BinaryTag> extends Protocols {
  readonly _tag: Tag
  readonly left: Expr
  readonly right: Expr
}

/** `left + right` */
export interface Add extends Operator<"Add"> {}
/** `left - right` */
export interface Sub extends Operator<"Sub"> {}
/** `left * right` */
export interface Mul extends Operator<"Mul"> {}
/** `left / right` */
export interface Div extends Operator<"Div"> {}
/** `left ^ right` */
export interface Pow extends Operator<"Pow"> {}

/** A function applied to arguments. Comparisons, logic, `if`, `mod` and `factorial` are calls too. */
export interface Call extends Protocols {
  readonly _tag: "Call"
  readonly name: string
  readonly args: ReadonlyArray<Expr>
}

/** A node with a `left` and a `right`. */
export type Binary = Add | Sub | Mul | Div | Pow

/** A node that never has children. */
export type Atom = Num | Var | Const

/** The way from a root to a subexpression: at each step, the index of a child. */
export type Path = ReadonlyArray<number>

/** One level of an expression that has children, with an `A` in the place of each child. */
export type Branch<A> =
  | { readonly _tag: "Neg"; readonly operand: A }
  | { readonly [Tag in BinaryTag]: { readonly _tag: Tag; readonly left: A; readonly right: A } }[BinaryTag]
  | { readonly _tag: "Call"; readonly name: string; readonly args: ReadonlyArray<A> }

/** One level of an expression, with an `A` in the place of each child. */
export type Layer<A> = Atom | Branch<A>

/** The member of a tagged union that has the given tag. */
export type Tagged<Union, Tag> = Extract<Union, { readonly _tag: Tag }>

/** A function for each tag, from a layer of `A`s to a `B`. */
export type Cases<A, B = A> = { readonly [Tag in Expr["_tag"]]: (layer: Tagged<Layer<A>, Tag>) => B }

/** Like `Cases`, but each function also gets the original node. */
export type CasesWithNode<A> = {
  readonly [Tag in Expr["_tag"]]: (layer: Tagged<Layer<A>, Tag>, node: Tagged<Expr, Tag>) => A
}

/** A node in JSON, with a `Child` in the place of each child. */
export type NodeJson<Child> =
  | { readonly _tag: "Num"; readonly exact: string }
  | { readonly _tag: "Var"; readonly name: string }
  | { readonly _tag: "Const"; readonly name: "pi" | "e" }
  | Branch<Child>

/** The nested JSON form: the union's tags and fields, with a number as its decimal text. */
export type TreeJson =
  | Extract<NodeJson<never>, { readonly _tag: "Num" | "Var" | "Const" }>
  | { readonly _tag: "Neg"; readonly operand: TreeJson }
  | { readonly _tag: "Add" | "Sub" | "Mul" | "Div" | "Pow"; readonly left: TreeJson; readonly right: TreeJson }
  | { readonly _tag: "Call"; readonly name: string; readonly args: ReadonlyArray<TreeJson> }

/** The flat JSON form: children are indexes of earlier entries, and the root is last. */
export interface DagJson {
  readonly version: 1
  readonly nodes: ReadonlyArray<NodeJson<number>>
}
