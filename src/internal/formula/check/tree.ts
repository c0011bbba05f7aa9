/**
 * The typed tree: a formula that has been checked against its Schema. Evaluation, `explain`, `verify` and SQL all work on it.
 *
 * Numbers and conditions stay an `Expr`, so that `Exact` computes them. Each variable of such an expression stands for a
 * node of another kind, such as a field or a sum over a list. Equal parts may be one shared node.
 */
import type { Expr, Num, Path } from "../../expr/model.ts"
import { variable } from "../../expr/node.ts"
import type { StandardName } from "../../functions/standard.ts"
import type { Span } from "../../parser/index.ts"
import type { AggregateName, Builtin } from "../builtins.ts"
import type { Field, List, ValueType } from "../schema/fields.ts"

/** A checked part of a formula. */
export type Typed =
  | Arithmetic
  | Constant
  | FieldValue
  | Lookup
  | IsPresent
  | Fallback
  | Choice
  | Comparison
  | Call
  | Aggregate

interface Node<Tag extends string> {
  readonly _tag: Tag
  /** Only a field can have no type. It is then a group, which can be counted or tested for presence. */
  readonly type: ValueType | undefined
  readonly span: Span
}

/** A number or a condition. */
export interface Arithmetic extends Node<"Arithmetic"> {
  readonly expr: Expr
  /** What each variable stands for. */
  readonly operands: ReadonlyMap<string, Typed>
  /** Where the subexpression at a path stands in the text. */
  readonly locate: (path: Path) => Span
  /** The subexpressions that are conditions. */
  readonly conditions: ReadonlySet<Expr>
}

/** A text, or an instant in milliseconds. */
export interface Constant extends Node<"Constant"> {
  readonly value: string | number
}

/** A field of the record, or of the current item of its list. */
export interface FieldValue extends Node<"Field"> {
  readonly field: Field
}

/** `table[key]`, which is missing if there is no such key. */
export interface Lookup extends Node<"Lookup"> {
  readonly table: Field
  readonly key: Typed
}

/** Whether a field, a lookup or an aggregate is not missing. An aggregate is missing only for an absent or an empty list. */
export interface IsPresent extends Node<"IsPresent"> {
  readonly operand: Typed
}

/** `value ?? fallback` for texts and dates. For numbers it is a conditional in an `Arithmetic`. */
export interface Fallback extends Node<"Fallback"> {
  readonly isPresent: Typed
  readonly value: Typed
  readonly fallback: Typed
}

/** A conditional for texts and dates: the value of the first case whose condition holds. */
export interface Choice extends Node<"Choice"> {
  readonly cases: ReadonlyArray<readonly [condition: Typed, value: Typed]>
  readonly otherwise: Typed
}

/** A comparison of two texts or two dates. */
export interface Comparison extends Node<"Comparison"> {
  readonly operator: StandardName
  readonly left: Typed
  readonly right: Typed
  readonly ignoresCase: boolean
}

/** A function of texts or dates. `min` and `max` are those of several dates. */
export interface Call extends Node<"Call"> {
  readonly callee: Builtin | "min" | "max"
  readonly args: ReadonlyArray<Typed>
}

/** A function over the items of a list. */
export interface Aggregate extends Node<"Aggregate"> {
  readonly name: AggregateName
  readonly list: List
  /** The field that an error about the list names. */
  readonly field: Field
  /** The value for each item. `count` has none: its filter leaves out what is missing. */
  readonly value: Typed | undefined
  readonly filter: Typed | undefined
  /** The lists on whose current item it depends, if an outer aggregate ranges over them. */
  readonly dependsOn: ReadonlySet<List>
  /** It is there if the aggregate is of `field` alone, with at most a number for the missing items. */
  readonly plain: { readonly fallback: Num | undefined } | undefined
}

/** The nodes right inside a node. */
export const childrenOf = (node: Typed): ReadonlyArray<Typed> => {
  switch (node._tag) {
    case "Arithmetic":
      return [...node.operands.values()]
    case "Constant":
    case "Field":
      return []
    case "Lookup":
      return [node.key]
    case "IsPresent":
      return [node.operand]
    case "Fallback":
      return [node.isPresent, node.value, node.fallback]
    case "Choice":
      return [...node.cases.flat(), node.otherwise]
    case "Comparison":
      return [node.left, node.right]
    case "Call":
      return node.args
    case "Aggregate":
      return [node.filter, node.value].filter((child) => child !== undefined)
  }
}

/** A function for each kind of node. It is given the node, and a function that gives the result for any of its children. */
export type Cases<A> = {
  readonly [Tag in Typed["_tag"]]: (node: Extract<Typed, { readonly _tag: Tag }>, resultOf: (child: Typed) => A) => A
}

/**
 * The exhaustive fold. A child is visited only if its result is asked for, and a shared node only once. It recurses, which is
 * safe because the checker refuses a tree of more than `TALLEST` levels.
 */
export const folder = <A>(cases: Cases<A>): ((node: Typed) => A) => {
  const results = new Map<Typed, A>()
  const resultOf = (node: Typed): A => {
    if (!results.has(node))
      results.set(node, (cases[node._tag] as (node: Typed, of: typeof resultOf) => A)(node, resultOf))
    return results.get(node) as A
  }
  return resultOf
}

/** The most levels of a typed tree. An `Arithmetic` is one level, however deep its expression is. */
export const TALLEST = 300

/** The distinct nodes of a tree, each before those inside it. */
export const nodesOf = (root: Typed): Array<Typed> => {
  const nodes = new Set<Typed>()
  const visit = (node: Typed): void => {
    if (nodes.has(node)) return
    nodes.add(node)
    childrenOf(node).forEach(visit)
  }
  visit(root)
  return [...nodes]
}

/** The fields that a tree reads, in the order of the text. */
export const fieldsRead = (root: Typed): Array<Field> => {
  const reads = nodesOf(root).flatMap((node) =>
    node._tag === "Field"
      ? [[node.field, node.span] as const]
      : node._tag === "Lookup"
        ? [[node.table, node.span] as const]
        : node._tag === "Aggregate" && node.plain
          ? [[node.field, node.span] as const]
          : []
  )
  return [...new Set(reads.sort(([, a], [, b]) => a.start - b.start).map(([field]) => field))]
}

/** A number or a condition as an `Arithmetic`: itself, or one whose only variable it is. */
export const arithmeticOf = (node: Typed): Arithmetic => {
  if (node._tag === "Arithmetic") return node
  const { span, type } = node
  const expr = variable(node._tag === "Field" ? node.field.name : node._tag)
  const conditions = new Set(type === "condition" ? [expr] : [])
  return {
    _tag: "Arithmetic",
    type,
    span,
    expr,
    operands: new Map([[expr.name, node]]),
    conditions,
    locate: () => span
  }
}
