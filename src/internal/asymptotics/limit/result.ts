/** The result of a limit, with an expression or a form as its value. */
import type { Form } from "../../form/form.ts"
import type { Expr } from "../../expr/model.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { Growth } from "./growth.ts"

/** What a formula tends to. */
export type Limit<Value = Expr> =
  | { readonly _tag: "Finite"; readonly value: Value }
  | { readonly _tag: "Infinite"; readonly sign: 1 | -1 }
  /** There is no limit: the sides disagree, the formula oscillates, or it has no values near the point. */
  | { readonly _tag: "None" }

/** A limit whose value is a form. */
export type FormLimit = Limit<Form>

export const NONE: Limit<never> = { _tag: "None" }

/** Whether two limits are the same, if that is certain. */
export const areSame = ({ decisions, context }: Growth, a: FormLimit, b: FormLimit): boolean | undefined => {
  if (a._tag === "Infinite" && b._tag === "Infinite") return a.sign === b.sign
  if (a._tag !== "Finite" || b._tag !== "Finite") return a._tag === b._tag
  const signs = decisions.signs(context.sumOfProducts([[a.value], [context.forms.minusOne, b.value]]))
  return signs === Sign.ZERO ? true : Sign.mayBeZero(signs) ? undefined : false
}
