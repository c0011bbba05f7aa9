/** The terms of an antiderivative. */
import { type Form, isCallOf } from "../../form/form.ts"
import { addToGroup } from "../../core/groups.ts"
import type { Summand, IntegrationContext } from "./context.ts"

/** How deeply nested conditions are followed. */
const MAX_DEPTH = 6

/**
 * Rewrites the terms that contain `x`, separately in each case of the parameters. Cases of one condition are joined.
 */
export const overTerms = (
  context: IntegrationContext,
  form: Form,
  x: Form,
  rewrite: (terms: ReadonlyArray<Summand>) => Form,
  depth: number = MAX_DEPTH
): Form => {
  const plain: Array<Summand> = []
  const cases = new Map<Form, Array<ReadonlyArray<Form>>>()
  for (const { body, coefficient } of context.summands(form, x)) {
    if (depth > 0 && isCallOf(body, "if") && !context.dependsOn(body.args[0], x)) {
      const [condition, ...branches] = body.args
      const scaled = branches.map((branch) => context.times(coefficient, branch))
      addToGroup(cases, condition, scaled)
    } else if (body !== context.forms.one) plain.push({ body, coefficient })
  }
  const joined = Array.from(cases, ([condition, pairs]) => {
    const branches = [0, 1].map((side) => context.sum(pairs.map((pair) => pair[side])))
    return context.call("if", condition, ...branches.map((branch) => overTerms(context, branch, x, rewrite, depth - 1)))
  })
  return context.sum([rewrite(plain), ...joined])
}

/** The `g` of a form `ln(g)` or `ln |g|`. */
export const argumentOfLog = (form: Form): Form | undefined => {
  if (!isCallOf(form, "ln")) return undefined
  return isCallOf(form.args[0], "abs") ? form.args[0].args[0] : form.args[0]
}
