/** The order in which a person writes terms and factors. It depends on structure alone. */
import { ascending } from "../expr/equality.ts"
import type { Expr } from "../expr/model.ts"
import * as Q from "../number/rational/fraction.ts"
import { baseOf, degreeOf, factorsOf, type Form, partsOf, type Term } from "./form.ts"

/** The ranks of the factors of a product, from left to right. */
const [NUMBER, CONSTANT, PARAMETER, UNKNOWN, COMPOUND, FUNCTION] = [0, 1, 2, 3, 4, 5]

/** The letters u to z are the unknowns, also with a subscript. */
const UNKNOWN_NAME = /^[u-z](?:$|[\d_₀-₉])/

/** The rank of a leaf. */
export const rankOfLeaf = (source: Expr): number =>
  source._tag !== "Var" ? CONSTANT : UNKNOWN_NAME.test(source.name) ? UNKNOWN : PARAMETER

const rank = (form: Form): number => {
  switch (form.kind) {
    case "Leaf":
      return form.rank
    case "Rational":
      return NUMBER
    case "Call":
      return FUNCTION
    case "Sum":
    case "Product":
    case "Power":
    case "Verbatim":
      return COMPOUND
  }
}

const labelOf = (form: Form): string =>
  form.kind === "Call" ? form.name : form.kind === "Leaf" || form.kind === "Verbatim" ? form.key : ""

/** The length of a name without the digits at its end. */
const stemLength = (name: string): number => {
  let end = name.length
  while (end > 0 && name.charCodeAt(end - 1) >= 48 && name.charCodeAt(end - 1) <= 57) end--
  return end
}

/** For names that differ: `x2` before `x10`. */
const compareNames = (a: string, b: string): number => {
  const stemA = stemLength(a)
  const stemB = stemLength(b)
  let order = 0
  for (let i = 0; order === 0 && i < stemA && i < stemB; i++) order = a.charCodeAt(i) - b.charCodeAt(i)
  return order || stemA - stemB || a.length - b.length || (a < b ? -1 : 1)
}

/** By the alphabet, except that one writes `sin(x) cos(x)`. */
const compareLabels = (a: string, b: string): number =>
  a === b ? 0 : a === "sin" ? -1 : b === "sin" ? 1 : compareNames(a, b)

/** A total order. It needs no recursion, because it descends only into the first part in which the forms differ. */
const compareForms = (a: Form, b: Form): number => {
  while (a !== b) {
    if (a.value !== undefined && b.value !== undefined) return Q.compare(a.value, b.value)
    const order =
      rank(a) - rank(b) ||
      compareLabels(labelOf(a), labelOf(b)) ||
      ascending(a.size, b.size) ||
      ascending(a.kind, b.kind)
    if (order !== 0) return order
    const left = partsOf(a)
    const right = partsOf(b)
    if (left.length !== right.length) return left.length - right.length
    const differing = left.findIndex((part, i) => part !== right[i])
    if (differing < 0) return compareCoefficients(a, b)
    a = left[differing]
    b = right[differing]
  }
  return 0
}

const compareCoefficients = (a: Form, b: Form): number =>
  a.kind === "Sum" && b.kind === "Sum"
    ? a.terms.reduce((found, term, i) => found || Q.compare(term[1], b.terms[i][1]), 0)
    : 0

const rankOfFactor = (factor: Form): number => (degreeOf(factor) === undefined ? FUNCTION : rank(baseOf(factor)))

/** Numbers, constants, parameters, unknowns, brackets, functions; powers such as `e^x` go with the functions. */
export const compareFactors = (a: Form, b: Form): number =>
  rankOfFactor(a) - rankOfFactor(b) || compareForms(baseOf(a), baseOf(b)) || compareForms(a, b)

interface Degrees {
  /** The degree in the unknowns. */
  degree: number
  /** The degree in the other variables. */
  parameterDegree: number
  hasUnknown: boolean
}

interface SortKey extends Readonly<Degrees> {
  /** Its factors, the ones that matter most first. */
  readonly factors: ReadonlyArray<Form>
  readonly exponents: ReadonlyArray<number>
}

/** The exponent of a factor as a double, or 0 if it is not a number. */
const roughDegreeOf = (factor: Form): number =>
  factor.kind === "Power" ? Q.toNumber(factor.exponent.value ?? Q.ZERO) : 1

/** The degree of a monomial is estimated from `DEPTH` levels, and from `WIDTH` parts of each form below the top. */
const DEPTH = 4
const WIDTH = 8

/** Compares monomials, and remembers what it worked out about each. */
export class TermOrder {
  /** By the id of the monomial. */
  readonly #sortKeys: Array<SortKey | undefined> = []

  /** Falling degree in the unknowns, then in the other variables, then by the alphabet; a number last. */
  terms(a: Form, b: Form): number {
    const p = this.#sortKey(a)
    const q = this.#sortKey(b)
    const order = ascending(q.degree, p.degree) || Number(q.hasUnknown) - Number(p.hasUnknown)
    if (order !== 0) return order
    if (!p.hasUnknown) {
      const byParameters =
        ascending(q.parameterDegree, p.parameterDegree) || Number(a.isConstant) - Number(b.isConstant)
      if (byParameters !== 0) return byParameters
    }
    for (let i = 0; i < p.factors.length && i < q.factors.length; i++) {
      const f = p.factors[i]
      const g = q.factors[i]
      if (f === g) continue
      return (baseOf(f) === baseOf(g) && ascending(q.exponents[i], p.exponents[i])) || compareWeight(f, g)
    }
    return q.factors.length - p.factors.length
  }

  /** Terms in that order. */
  sortTerms(terms: ReadonlyArray<Term>): Array<Term> {
    return sortInPlace(terms.slice(), (a, b) => this.terms(a[0], b[0]))
  }

  #sortKey(monomial: Form): SortKey {
    return (this.#sortKeys[monomial.id] ??= sortKeyOf(monomial))
  }
}

/** Unknowns decide the place of a term first, and constants last. */
const weightOf = (factor: Form): number => (rank(baseOf(factor)) === UNKNOWN ? 0 : factor.isConstant ? 2 : 1)

const compareWeight = (a: Form, b: Form): number => weightOf(a) - weightOf(b) || compareFactors(a, b)

const sortKeyOf = (monomial: Form): SortKey => {
  const { degree, hasUnknown, parameterDegree } = degreesOf(monomial, DEPTH)
  const factors = sortInPlace(factorsOf(monomial).slice(), compareWeight)
  return { degree, parameterDegree, hasUnknown, factors, exponents: factors.map(roughDegreeOf) }
}

const degreesOf = (form: Form, depth: number): Degrees => {
  const hasUnknown = rank(form) === UNKNOWN
  const degrees = { degree: hasUnknown ? 1 : 0, parameterDegree: rank(form) === PARAMETER ? 1 : 0, hasUnknown }
  if (form.kind === "Leaf" || form.isConstant || depth === 0) return degrees
  const parts = partsOf(form)
  const combine = form.kind === "Sum" ? Math.max : plus
  for (let i = 0; i < parts.length && (i < WIDTH || depth === DEPTH); i++) {
    const ofPart = degreesOf(parts[i], depth - 1)
    degrees.degree = combine(degrees.degree, ofPart.degree)
    degrees.parameterDegree = combine(degrees.parameterDegree, ofPart.parameterDegree)
    degrees.hasUnknown ||= ofPart.hasUnknown
  }
  const times = form.kind === "Power" ? roughDegreeOf(form) : form.kind === "Sum" || form.kind === "Product" ? 1 : 0
  // An infinite exponent times the degree 0 is NaN.
  degrees.degree = degrees.degree * times || 0
  degrees.parameterDegree = degrees.parameterDegree * times || 0
  return degrees
}

const plus = (a: number, b: number): number => a + b

/** Up to this length, insertion is quicker than setting up the engine's sort. Most lists of parts are this short. */
const SHORT = 10

/** Like `items.sort(compare)`: it keeps the order of equals, and gives back the same array. */
export const sortInPlace = <A>(items: Array<A>, compare: (a: A, b: A) => number): Array<A> => {
  if (items.length > SHORT) return items.sort(compare)
  for (let next = 1; next < items.length; next++) {
    const item = items[next]
    let at = next
    for (; at > 0 && compare(items[at - 1], item) > 0; at--) items[at] = items[at - 1]
    items[at] = item
  }
  return items
}
