/** The addition theorems of the sine and the cosine, and of their hyperbolic counterparts. */
import * as Q from "../../number/rational/fraction.ts"
import { trigonometric } from "../../form/angles.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import { allFactorsOf, factorsOf, type Form, isBracket, type Term } from "../../form/form.ts"
import { mapFactors } from "./changes.ts"
import { type CircularPower, circularPowerOf } from "./trigonometry.ts"

/** The most factors of a term in which two are looked for. */
const MOST_FACTORS = 8

/** A factor as a sine or a cosine to the first power, if it is one. */
export const sinusoidOf = (factor: Form): CircularPower | undefined => {
  const power = factor.kind === "Call" ? circularPowerOf(factor) : undefined
  return power?.counterpart === "sin" || power?.counterpart === "cos" ? power : undefined
}

/** Whether a factor is a sine or a cosine of a sum. */
export const isOfAngleSum = (factor: Form): boolean => {
  const angle = sinusoidOf(factor)?.angle
  return angle !== undefined && isBracket(angle)
}

const sinusoid = (forms: Arithmetic, name: "sin" | "cos", suffix: CircularPower["suffix"], angle: Form): Form =>
  suffix === "" ? trigonometric(forms, name, angle) : forms.rawCall(`${name}h`, angle)

/** A term, seen as `rest × f(a) × g(b)`. */
interface SinusoidProduct {
  readonly term: Term
  readonly f: CircularPower
  readonly g: CircularPower
  readonly rest: ReadonlyArray<Form>
}

const sinusoidProductsOf = (term: Term): Array<SinusoidProduct> => {
  const factors = factorsOf(term[0])
  if (factors.length < 2 || factors.length > MOST_FACTORS) return []
  const sinusoids = factors.flatMap((factor) => sinusoidOf(factor) ?? []).sort((f, g) => f.angle.id - g.angle.id)
  return sinusoids.flatMap((f, i) =>
    sinusoids
      .slice(i + 1)
      .filter((g) => g.suffix === f.suffix && g.angle !== f.angle)
      .map((g) => ({ term, f, g, rest: factors.filter((factor) => factor !== f.call && factor !== g.call) }))
  )
}

/** A key that is equal for the two terms of one addition theorem. */
const keyOf = ({ f, g, rest }: SinusoidProduct): string =>
  [f.suffix, f.angle.id, g.angle.id, f.counterpart === g.counterpart, ...rest.map(({ id }) => id)].join()

/** Two terms as one. `lead` has the sine of the first angle and the cosine of the second, or both cosines. */
const joined = (forms: Arithmetic, lead: SinusoidProduct, other: SinusoidProduct): Term => {
  const { f, g, rest, term } = lead
  const name = f.counterpart === "sin" ? "sin" : "cos"
  const isSum = Q.equals(term[1], other.term[1]) !== (name === "cos" && f.suffix === "")
  const angle = forms.add(f.angle, g.angle, isSum ? Q.ONE : Q.MINUS_ONE)
  return [forms.multiply(sinusoid(forms, name, f.suffix, angle), ...rest), term[1]]
}

/** A sum in which each pair such as `sin(a) cos(b) + cos(a) sin(b)` has become one term. */
export const joinAngles = (forms: Arithmetic, form: Form): Form => {
  // An addition theorem has two terms, each with two sines or cosines.
  if (allFactorsOf(form).filter(sinusoidOf).length < 4) return form
  const waiting = new Map<string, SinusoidProduct>()
  const left = new Set(forms.termsOf(form))
  const made: Array<Term> = []
  for (const product of [...left].flatMap(sinusoidProductsOf)) {
    forms.budget.spend(2)
    const key = keyOf(product)
    const partner = waiting.get(key)
    if (partner === undefined) waiting.set(key, product)
    else if (left.has(partner.term) && left.has(product.term)) {
      if (!Q.equals(Q.abs(partner.term[1]), Q.abs(product.term[1]))) continue
      left.delete(partner.term)
      left.delete(product.term)
      made.push(product.g.counterpart === "cos" ? joined(forms, product, partner) : joined(forms, partner, product))
    }
  }
  const sum = made.length === 0 ? form : forms.sum([...left, ...made])
  return sum.size < form.size ? sum : form
}

/** A monomial with each sine and cosine of a sum of two angles in terms of those angles. */
export const splitAngles = (forms: Arithmetic, monomial: Form): Form | undefined =>
  mapFactors(forms, monomial, (base, degree) => {
    const original = Q.isOne(degree) ? sinusoidOf(base) : undefined
    if (original === undefined || !isBracket(original.angle) || original.angle.terms.length > 2) return undefined
    const [[sa, ca], [sb, cb]] = original.angle.terms.map(([part, by]) => {
      const angle = forms.scale(part, Q.abs(by))
      const sine = sinusoid(forms, "sin", original.suffix, angle)
      return [Q.isNegative(by) ? forms.negate(sine) : sine, sinusoid(forms, "cos", original.suffix, angle)]
    })
    return original.counterpart === "sin"
      ? forms.add(forms.multiply(sa, cb), forms.multiply(ca, sb))
      : forms.add(forms.multiply(ca, cb), forms.multiply(sa, sb), original.suffix === "" ? Q.MINUS_ONE : Q.ONE)
  })
