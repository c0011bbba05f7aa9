/** What `factor` and `apart` share. They rewrite only the top of a formula: all of it, or each side of a condition. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import type { Definition } from "../../functions/definition.ts"
import { cancelling } from "../normal-forms.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import type { Form } from "../../form/form.ts"
import { type AlgebraMethod, type Pass, type Setting, transform } from "../transform.ts"
import { reachable } from "../../form/walk.ts"
import type { DivisionByZero } from "../../form/division.ts"

/** The method that leaves each form as lowering made it, with no bracket multiplied out. */
export const unexpanded: AlgebraMethod = { finish: () => (form) => form }

const CONNECTIVES: ReadonlyArray<string> = ["and", "or", "not", "if"]

/** Whether the arguments of a function are formulas in their own right: the sides of a comparison, or cases. */
export const hasSides = (definition: Definition | undefined): boolean =>
  definition !== undefined && (definition.comparison !== undefined || CONNECTIVES.includes(definition.name))

const sidesOf = (form: Form): ReadonlyArray<Form> =>
  form.kind === "Call" && hasSides(form.definition) ? form.args : []

/** Rewrites one side. It gives `undefined` if a denominator in it reduces to 0. */
export type SideRewriter = (side: Form) => Expr | undefined

/** Rewrites each side of an expression. */
export const transformSides = (
  input: Expr,
  options: Setting | undefined,
  budget: Budget,
  rewriterFor: (pass: Pass, forms: Arithmetic) => SideRewriter
): Result.Result<Expr, DivisionByZero> => {
  let dividesByZero = false
  const result = transform(input, unexpanded, options, budget, (pass, forms) => {
    const rewrite = rewriterFor(pass, forms)
    const written = new Map<Form, Expr>()
    const writtenOf = (form: Form): Expr => written.get(form) ?? pass.writer.write(form)
    for (const form of reachable([pass.form], sidesOf, forms.budget)) {
      const sides = sidesOf(form)
      const expr = form.kind === "Call" && sides.length > 0 ? node.call(form.name, sides.map(writtenOf)) : rewrite(form)
      if (expr === undefined) dividesByZero = true
      else written.set(form, expr)
    }
    return writtenOf(pass.form)
  })
  // Cancelling from the bottom up finds where that division is, and whether it is certain to be reached.
  return dividesByZero ? Result.flatMap(transform(input, cancelling, options, budget), () => result) : result
}
