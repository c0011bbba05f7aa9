/**
 * Recognizes and explains values that are passed as an expression but are not one: clones, parsed JSON, and nodes from
 * another copy of this package.
 */
import { isEffect } from "effect/Effect"
import { isResult } from "effect/Result"
import { describe } from "../core/arguments.ts"

/** Only own fields are read, since the value may be a user's record of variables. */
const field = (value: unknown, key: string): unknown =>
  typeof value === "object" && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined

/** Whether a value has the tag and the fields of a node, with objects for children. */
export const hasNodeShape = (value: unknown): boolean => {
  switch (field(value, "_tag")) {
    case "Num":
      return typeof field(value, "exact") === "string" || typeof field(value, "exact") === "object"
    case "Var":
    case "Const":
      return typeof field(value, "name") === "string"
    case "Neg":
      return typeof field(value, "operand") === "object"
    case "Add":
    case "Sub":
    case "Mul":
    case "Div":
    case "Pow":
      return typeof field(value, "left") === "object"
    case "Call":
      return Array.isArray(field(value, "args"))
    default:
      return false
  }
}

const hasDagShape = (value: unknown): boolean => {
  const nodes = field(value, "nodes")
  return Array.isArray(nodes) && field(value, "version") !== undefined && hasNodeShape(nodes[0])
}

/** Whether a value that is not an expression has the shape of one, or of its JSON. */
export const isLookalike = (value: unknown): boolean => hasNodeShape(value) || hasDagShape(value)

/** Whether a value is an Effect or a Result. The parsers return these, and a caller may forget to unwrap them. */
export const isWrapped = (value: unknown): boolean => isEffect(value) || isResult(value)

const explain = (value: unknown): string => {
  if (hasDagShape(value)) return "its JSON in the DAG form. Decode that with ExprSchema.Dag"
  if (!hasNodeShape(value)) {
    if (typeof value === "string") return `${describe(value)}. Parse it first with Infix.parseUnsafe`
    return isWrapped(value) ? "an Effect or a Result. Unwrap it first" : describe(value)
  }
  return Reflect.get(value as object, Symbol.toStringTag) === "Expr"
    ? "a node from a second copy of effect-expr, or a proxy of one. Install one copy, or decode its toJSON() with ExprSchema.Dag"
    : "a plain copy, as structuredClone, postMessage or JSON.parse makes. Send expr.toJSON() and decode it with ExprSchema.Dag, or decode nested JSON with ExprSchema.Tree"
}

/** The error to throw when a value is passed where an expression is expected. */
export const notAnExpr = (value: unknown): TypeError => new TypeError(`Expected an Expr, got ${explain(value)}`)
