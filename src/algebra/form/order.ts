/** The order in which a person writes terms and factors. It depends on structure alone. */
import { ascending } from "../../expr/equality.ts"
import * as Q from "../../number/fraction.ts"
import { baseOf, degreeOf, factorsOf, type Form } from "./form.ts"

/** The letters u to z are the unknowns, also with a subscript. */
const isUnknown = (name: string): boolean =>
  name[1] >= "u" && name[1] <= "z" && (name.length === 2 || /[\d_₀-₉]/.test(name[2]))

const isVariable = ({ source }: Form): boolean => source?._tag === "Var"

const rank = (form: Form): number => {
  if (form.kind === "Symbol") return !isVariable(form) ? 1 : isUnknown(form.name) ? 3 : 2
  return form.kind === "Number" ? 0 : form.kind === "Call" ? 5 : 4
}

/** `x2` before `x10`. */
const compareNames = (a: string, b: string): number => {
  const stem = (name: string): number => {
    let end = name.length
    while (end > 0 && name.charCodeAt(end - 1) >= 48 && name.charCodeAt(end - 1) <= 57) end--
    return end
  }
  return ascending(a.slice(0, stem(a)), b.slice(0, stem(b))) || a.length - b.length || ascending(a, b)
}

/** A total order. It goes down one path only, since forms that differ have a first part that does. */
const compareForms = (a: Form, b: Form): number => {
  while (a !== b) {
    if (a.value !== undefined && b.value !== undefined) return Q.compare(a.value, b.value)
    const order =
      rank(a) - rank(b) ||
      (a.name === b.name ? 0 : a.name === "sin" ? -1 : b.name === "sin" ? 1 : compareNames(a.name, b.name)) ||
      ascending(a.size, b.size) ||
      ascending(a.kind, b.kind) ||
      a.parts.length - b.parts.length
    if (order !== 0) return order
    const { coefficients, parts } = b
    const differing = a.parts.findIndex((part, i) => part !== parts[i])
    if (differing < 0) return a.coefficients.reduce((found, value, i) => found || Q.compare(value, coefficients[i]), 0)
    ;[a, b] = [a.parts[differing], parts[differing]]
  }
  return 0
}

/** Numbers, constants, parameters, unknowns, brackets, functions; powers such as `e^x` go with the functions. */
export const compareFactors = (a: Form, b: Form): number => {
  const place = (factor: Form): number => (degreeOf(factor) === undefined ? 5 : rank(baseOf(factor)))
  return place(a) - place(b) || compareForms(baseOf(a), baseOf(b)) || compareForms(a, b)
}

interface Profile {
  /** The degree in the unknowns, and in the other variables. */
  readonly degree: number
  readonly lesser: number
  readonly hasUnknown: boolean
  /** Its factors, the ones that matter most first. */
  readonly factors: ReadonlyArray<Form>
  readonly exponents: ReadonlyArray<number>
}

const exponent = (factor: Form): number => Q.toNumber(degreeOf(factor) ?? Q.ZERO)

/** How far into brackets the degree looks. */
const DEPTH = 4

/** Compares monomials, and remembers what it worked out about each. */
export class Order {
  readonly #profiles = new Map<Form, Profile>()

  /** Falling degree in the unknowns, then in the other variables, then by the alphabet; a number last. */
  terms(a: Form, b: Form): number {
    const p = this.#profile(a)
    const q = this.#profile(b)
    const order = ascending(q.degree, p.degree) || Number(q.hasUnknown) - Number(p.hasUnknown)
    if (order !== 0) return order
    if (!p.hasUnknown) {
      const lesser = ascending(q.lesser, p.lesser) || Number(a.isConstant) - Number(b.isConstant)
      if (lesser !== 0) return lesser
    }
    for (let i = 0; i < p.factors.length && i < q.factors.length; i++) {
      const f = p.factors[i]
      const g = q.factors[i]
      if (f === g) continue
      return (baseOf(f) === baseOf(g) && ascending(q.exponents[i], p.exponents[i])) || compareWeight(f, g)
    }
    return q.factors.length - p.factors.length
  }

  #profile(monomial: Form): Profile {
    let profile = this.#profiles.get(monomial)
    if (profile === undefined) {
      const { degree, hasUnknown, lesser } = measure(monomial, DEPTH)
      const factors = factorsOf(monomial).toSorted(compareWeight)
      profile = { degree, lesser, hasUnknown, factors, exponents: factors.map(exponent) }
      this.#profiles.set(monomial, profile)
    }
    return profile
  }
}

const compareWeight = (a: Form, b: Form): number => {
  const weight = (factor: Form): number => (rank(baseOf(factor)) === 3 ? 0 : factor.isConstant ? 2 : 1)
  return weight(a) - weight(b) || compareFactors(a, b)
}

const measure = (form: Form, depth: number): Omit<Profile, "factors" | "exponents"> => {
  if (form.kind === "Symbol" || form.isConstant || depth === 0) {
    return { degree: Number(rank(form) === 3), lesser: Number(rank(form) === 2), hasUnknown: rank(form) === 3 }
  }
  let [degree, lesser, hasUnknown] = [0, 0, false]
  for (const part of form.parts.slice(0, depth === DEPTH ? Infinity : 8)) {
    const below = measure(part, depth - 1)
    degree = form.kind === "Sum" ? Math.max(degree, below.degree) : degree + below.degree
    lesser = form.kind === "Sum" ? Math.max(lesser, below.lesser) : lesser + below.lesser
    hasUnknown ||= below.hasUnknown
  }
  const times = form.kind === "Power" ? exponent(form) : form.kind === "Sum" || form.kind === "Product" ? 1 : 0
  return { degree: degree * times || 0, lesser: lesser * times || 0, hasUnknown }
}
