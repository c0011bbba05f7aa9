/** Substitution of expressions for variables. */
import { type Bindings, lookup } from "../core/bindings.ts"
import type { Expr } from "./model.ts"
import { expectExpr, lift, type Operand, withChildren } from "./node.ts"
import { reduce } from "./traversal.ts"

/** An expression with others in the place of some variables, all at once. */
export const substitute = (expr: Expr, replacements: Bindings<Operand>): Expr =>
  reduce<Expr>(expr, (node, children) =>
    node._tag === "Var" ? expectExpr(lift(lookup(replacements, node.name) ?? node)) : withChildren(node, children)
  )
