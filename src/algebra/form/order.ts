/** The order in which a person writes terms and factors. It depends on structure alone. */
import { ascending } from "../../expr/equality.ts"
import * as Q from "../../number/fraction.ts"
import { baseOf, degreeOf, factorsOf, type Form, isVariable, partsOf } from "./form.ts"

/** The letters u to z are the unknowns, also with a subscript. A key starts with `$`. */
const isUnknown = (key: string): boolean =>
  key[1] >= "u" && key[1] <= "z" && (key.length === 2 || /[\d_₀-₉]/.test(key[2]))

/** The places in a product, from the left. */
const [NUMBER, CONSTANT, PARAMETER, UNKNOWN, COMPOUND, FUNCTION] = [0, 1, 2, 3, 4, 5]

const rank = (form: Form): number => {
  if (form.kind === "Leaf") return !isVariable(form) ? CONSTANT : isUnknown(form.key) ? UNKNOWN : PARAMETER
  return form.kind === "Rational" ? NUMBER : form.kind === "Call" ? FUNCTION : COMPOUND
}

const labelOf = (form: Form): string =>
  form.kind === "Call" ? form.name : form.kind === "Leaf" || form.kind === "Verbatim" ? form.key : ""

/** `x2` before `x10`. */
const compareNames = (a: string, b: string): number => {
  const stem = (name: string): number => {
    let end = name.length
    while (end > 0 && name.charCodeAt(end - 1) >= 48 && name.charCodeAt(end - 1) <= 57) end--
    return end
  }
  return ascending(a.slice(0, stem(a)), b.slice(0, stem(b))) || a.length - b.length || ascending(a, b)
}

/** By the alphabet, except that one writes `sin(x) cos(x)`. */
const compareLabels = (a: string, b: string): number =>
  a === b ? 0 : a === "sin" ? -1 : b === "sin" ? 1 : compareNames(a, b)

/** A total order. It goes down one path only, since forms that differ have a first part that does. */
const compareForms = (a: Form, b: Form): number => {
  while (a !== b) {
    if (a.value !== undefined && b.value !== undefined) return Q.compare(a.value, b.value)
    const order =
      rank(a) - rank(b) ||
      compareLabels(labelOf(a), labelOf(b)) ||
      ascending(a.size, b.size) ||
      ascending(a.kind, b.kind)
    if (order !== 0) return order
    const [left, right] = [partsOf(a), partsOf(b)]
    if (left.length !== right.length) return left.length - right.length
    const differing = left.findIndex((part, i) => part !== right[i])
    if (differing < 0) return compareCoefficients(a, b)
    ;[a, b] = [left[differing], right[differing]]
  }
  return 0
}

const compareCoefficients = (a: Form, b: Form): number =>
  a.kind === "Sum" && b.kind === "Sum"
    ? a.terms.reduce((found, term, i) => found || Q.compare(term[1], b.terms[i][1]), 0)
    : 0

/** Numbers, constants, parameters, unknowns, brackets, functions; powers such as `e^x` go with the functions. */
export const compareFactors = (a: Form, b: Form): number => {
  const place = (factor: Form): number => (degreeOf(factor) === undefined ? FUNCTION : rank(baseOf(factor)))
  return place(a) - place(b) || compareForms(baseOf(a), baseOf(b)) || compareForms(a, b)
}

interface Profile {
  /** The degree in the unknowns. */
  readonly degree: number
  /** The degree in the other variables. */
  readonly parameterDegree: number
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
      const parameterDegree =
        ascending(q.parameterDegree, p.parameterDegree) || Number(a.isConstant) - Number(b.isConstant)
      if (parameterDegree !== 0) return parameterDegree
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
      const { degree, hasUnknown, parameterDegree } = measure(monomial, DEPTH)
      const factors = factorsOf(monomial).toSorted(compareWeight)
      profile = { degree, parameterDegree, hasUnknown, factors, exponents: factors.map(exponent) }
      this.#profiles.set(monomial, profile)
    }
    return profile
  }
}

const compareWeight = (a: Form, b: Form): number => {
  const weight = (factor: Form): number => (rank(baseOf(factor)) === UNKNOWN ? 0 : factor.isConstant ? 2 : 1)
  return weight(a) - weight(b) || compareFactors(a, b)
}

const measure = (form: Form, depth: number): Omit<Profile, "factors" | "exponents"> => {
  if (form.kind === "Leaf" || form.isConstant || depth === 0) {
    return {
      degree: Number(rank(form) === UNKNOWN),
      parameterDegree: Number(rank(form) === PARAMETER),
      hasUnknown: rank(form) === UNKNOWN
    }
  }
  let [degree, parameterDegree, hasUnknown] = [0, 0, false]
  for (const part of partsOf(form).slice(0, depth === DEPTH ? Infinity : 8)) {
    const below = measure(part, depth - 1)
    degree = form.kind === "Sum" ? Math.max(degree, below.degree) : degree + below.degree
    parameterDegree =
      form.kind === "Sum" ? Math.max(parameterDegree, below.parameterDegree) : parameterDegree + below.parameterDegree
    hasUnknown ||= below.hasUnknown
  }
  const times = form.kind === "Power" ? exponent(form) : form.kind === "Sum" || form.kind === "Product" ? 1 : 0
  return { degree: degree * times || 0, parameterDegree: parameterDegree * times || 0, hasUnknown }
}
