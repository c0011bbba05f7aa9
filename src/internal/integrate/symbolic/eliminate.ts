/** Eliminates a variable from a form by a polynomial relation. This is the step that most substitutions share. */
import type { Form } from "../../form/form.ts"
import { rationalPartsOf } from "../../form/walk.ts"
import { leading } from "../../polynomial/dense.ts"
import * as F from "../../polynomial/field.ts"
import type { Parametric } from "../../polynomial/parametric.ts"
import { giveUp, tryStep, type IntegrationContext } from "./context.ts"
import { Tower } from "./tower.ts"

/**
 * A quotient is free of `k` modulo the relation exactly if the remainders of its numerator and its denominator are
 * proportional. It can abort with `Undecided`.
 */
const fromRational = (context: IntegrationContext, form: Form, k: Form, relation: Form): Form => {
  if (!context.dependsOn(form, k)) return form
  const tower = new Tower(context, k, [form, relation])
  const { field, ring } = tower
  const modulus = ring.fromPolynomial(field.numerator(tower.quotientOf(relation)))
  if (modulus.length < 2) return giveUp()
  const { coefficient, factors } = tower.quotientOf(form)
  const free = [F.fromFraction(coefficient)]
  const sides: Array<Parametric> = [[F.ONE], [F.ONE]]
  for (const [{ polynomial }, exponent] of factors) {
    const rest = ring.remainder(ring.fromPolynomial(polynomial), modulus)
    const side = exponent > 0 ? 0 : 1
    if (rest.length === 0) return giveUp()
    if (rest.length === 1) free.push(field.power(rest[0], exponent))
    else
      for (let i = Math.abs(exponent); i > 0; i--)
        sides[side] = ring.remainder(ring.multiply(sides[side], rest), modulus)
  }
  const [numerator, denominator] = sides
  if (numerator.length !== denominator.length || denominator.length === 0) return giveUp()
  const ratio = field.lowestTerms(field.product([leading(numerator), field.power(leading(denominator), -1)]))
  if (ring.subtract(numerator, ring.scale(denominator, ratio)).length > 0) return giveUp()
  return tower.formOfQuotient(field.lowestTerms(field.product([...free, ratio])))
}

/** Removes `k` from a form and from each argument in it, given that `relation`, a rational function of `k`, is 0. */
export const eliminate = (context: IntegrationContext, form: Form, k: Form, relation: Form): Form | undefined =>
  tryStep(context, 1, () => {
    const free = (part: Form): Form => fromRational(context, part, k, relation)
    const isKernel = (part: Form): boolean => part !== k && rationalPartsOf(part).length === 0
    return free(
      context.transform(form, k, (part, parts) => (isKernel(part) ? context.rebuild(part, parts.map(free)) : undefined))
    )
  })
