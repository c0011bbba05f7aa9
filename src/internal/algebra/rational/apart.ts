/** `apart`: a polynomial in one variable, plus proper fractions over the powers of irreducible denominators. */
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { factor } from "../../polynomial/factor/factor.ts"
import type { Factor, Quotient } from "../../polynomial/field.ts"
import { Ring } from "../../polynomial/parametric.ts"
import { type PartialFraction, partialFractions } from "../../polynomial/partial-fractions.ts"
import * as P from "../../polynomial/polynomial.ts"
import { resultant } from "../../polynomial/resultant.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import { type Form, type IntegerPower, isVariable, partsOf, type Term } from "../../form/form.ts"
import type { Pass } from "../transform.ts"
import { Factorizer } from "./factor.ts"
import { asIntegerPower, type FactoredProduct, productOf, sortByBracket, writeProduct } from "./product.ts"
import { RationalFunctions } from "../../form/rational-functions.ts"
import type { SideRewriter } from "./sides.ts"
import { rationalPartsOf, reachable } from "../../form/walk.ts"

/** A partial fraction, and the polynomial of which its denominator is a power. */
interface Summand {
  readonly product: FactoredProduct
  readonly base: Form
}

/** A sum, divided into its partial fractions and its other terms. */
interface Parts {
  readonly terms: ReadonlyArray<Term>
  readonly fractions: ReadonlyArray<Summand>
}

/** Splits forms into partial fractions in one variable. */
class PartialFractionSplitter {
  readonly #forms: Arithmetic
  readonly #variable: Form
  readonly #factorizer: Factorizer
  /** Of the forms seen so far that have the variable, whether each is a rational function of it. */
  readonly #isRational = new Map<Form, boolean>()

  constructor(forms: Arithmetic, variable: Form) {
    this.#forms = forms
    this.#variable = variable
    this.#factorizer = new Factorizer(forms)
  }

  /** Whether a form has the variable in a function, a root or an exponent. */
  #isOpaque(root: Form): boolean {
    const known = this.#isRational
    for (const form of reachable([root], (part) => (known.has(part) ? [] : partsOf(part)), this.#forms.budget)) {
      const dependent = partsOf(form).filter((part) => known.has(part))
      if (form === this.#variable) known.set(form, true)
      else if (dependent.length > 0 && !known.has(form))
        known.set(form, rationalPartsOf(form).length > 0 && dependent.every((part) => known.get(part)))
    }
    return known.get(root) === false
  }

  /**
   * Decomposes the rational terms together, and the others one by one. It is `undefined` if a denominator reduces to 0.
   */
  split(form: Form): Array<Parts> | undefined {
    const forms = this.#forms
    const terms = forms.termsOf(form)
    const opaque = new Set(terms.filter(([monomial]) => this.#isOpaque(monomial)))
    const groups = [terms.filter((term) => !opaque.has(term)), ...Array.from(opaque, (term) => [term])]
    const parts = groups.map((group, i) => this.#splitQuotient(forms.sum(group), i === 0))
    return parts.every((part) => part !== undefined) ? parts : undefined
  }

  #splitQuotient(form: Form, isRational: boolean): Parts | undefined {
    const forms = this.#forms
    const functions = new RationalFunctions(forms, [form])
    const { field } = functions
    const quotient = functions.quotientOf(form)
    if (quotient === undefined) return undefined
    const index = functions.indexOf(this.#variable)
    const unchanged = { terms: forms.termsOf(form), fractions: [] }
    if (index === undefined) return unchanged

    const { numerator, denominator, rest } = this.#separate(functions, quotient, index)
    if (denominator.length === 0 && !isRational) return unchanged
    const ring = new Ring(field, index)
    const scaled = ring.scale(ring.fromPolynomial(numerator), rest)
    const { fractions, polynomialPart } = partialFractions(ring, scaled, this.#coprime(functions, denominator, index))

    const terms = polynomialPart.map((coefficient, k): Term | undefined => {
      const written = this.#isFinite(functions, coefficient) ? functions.formOfQuotient(coefficient) : undefined
      return written && [forms.multiply(written, forms.power(this.#variable, forms.integer(BigInt(k)))), Q.ONE]
    })
    const written = fractions.map((fraction) => this.#fractionOf(functions, ring, fraction))
    const isSound = terms.every((term) => term !== undefined) && written.every((part) => part !== undefined)
    return isSound ? { terms, fractions: written } : unchanged
  }

  /**
   * A quotient as `rest × numerator / denominator`. A denominator such as `x - sin(x)` stays in `rest`: splitting by it
   * would bring in poles that the input does not have.
   */
  #separate(
    { field, kernels }: RationalFunctions,
    { coefficient, factors }: Quotient,
    index: number
  ): { numerator: P.Polynomial; denominator: Array<P.Power>; rest: Quotient } {
    const opaque = kernels.map((kernel) => this.#isOpaque(kernel))
    const numerator = new Map<Factor, number>()
    const denominator = new Map<Factor, number>()
    const rest: Array<Quotient> = [{ coefficient, factors: new Map() }]
    for (const [part, times] of factors) {
      if (P.degreeIn(part.polynomial, index) === 0) rest.push({ coefficient: Q.ONE, factors: new Map([[part, times]]) })
      else if (times > 0) numerator.set(part, times)
      else {
        for (const { base, exponent } of factor(part.polynomial, field.budget).factors) {
          const variables = [...P.degrees(base).keys()]
          const key = field.factor(base)
          if (variables.includes(index) && !variables.some((other) => opaque[other]))
            denominator.set(key, (denominator.get(key) ?? 0) - exponent * times)
          else rest.push(field.power(field.fromPolynomial(base), exponent * times))
        }
      }
    }
    return {
      numerator: field.numerator({ coefficient: Q.ONE, factors: numerator }),
      denominator: Array.from(denominator, ([{ polynomial }, exponent]) => ({ base: polynomial, exponent })),
      rest: field.product(rest)
    }
  }

  /** Whether a polynomial in the kernels is 0, or a constant that cannot be told from 0. */
  #mayVanish(functions: RationalFunctions, p: P.Polynomial): boolean {
    const form = functions.formOf(p)
    return form.isConstant && Sign.mayBeZero(this.#forms.constants.signsOf(form))
  }

  /** Whether two kernels of a polynomial have a variable in common, so that an identity may hold between them. */
  #hasRelatedKernels({ kernels }: RationalFunctions, p: P.Polynomial): boolean {
    const variables = [...P.degrees(p).keys()].flatMap((index) =>
      reachable([kernels[index]], partsOf, this.#forms.budget).filter(isVariable)
    )
    return new Set(variables).size < variables.length
  }

  #isFinite(functions: RationalFunctions, { factors }: Quotient): boolean {
    return [...factors].every(([{ polynomial }, times]) => times > 0 || !this.#mayVanish(functions, polynomial))
  }

  /**
   * Joins the denominators that may have a common root by a relation among kernels, as `x^2 - 2` and `x - sqrt(2)` do.
   */
  #coprime(functions: RationalFunctions, powers: ReadonlyArray<P.Power>, index: number): ReadonlyArray<P.Power> {
    if (functions.kernels.every(isVariable)) return powers
    const { budget } = this.#forms
    const raised = ({ base, exponent }: P.Power): P.Polynomial => P.power(base, exponent, budget)
    const join = (a: P.Power, b: P.Power): P.Power => ({ base: P.multiply(raised(a), raised(b), budget), exponent: 1 })
    return powers.reduce<Array<P.Power>>((kept, power) => {
      const related = kept.filter(({ base }) => {
        const condition = resultant(base, power.base, index, budget)
        return this.#mayVanish(functions, condition) || this.#hasRelatedKernels(functions, condition)
      })
      return [...kept.filter((other) => !related.includes(other)), related.reduce(join, power)]
    }, [])
  }

  /** Builds one partial fraction. Its numerator is expanded in the variable, and factored in the parameters. */
  #fractionOf(functions: RationalFunctions, ring: Ring, fraction: PartialFraction): Summand | undefined {
    const forms = this.#forms
    const quotient = ring.toQuotient(fraction.numerator)
    if (!this.#isFinite(functions, quotient)) return undefined
    const isExpanded = ([{ polynomial }, times]: readonly [Factor, number]): boolean =>
      times > 0 && polynomial.length > 1 && P.degreeIn(polynomial, ring.index) > 0
    const factors = [...quotient.factors]
    const others = { ...quotient, factors: new Map(factors.filter((entry) => !isExpanded(entry))) }
    const scale = this.#factorizer.factor(functions.powersOf(others))
    const base = functions.formOf(fraction.base)
    if (scale === undefined || base === forms.zero) return undefined
    const numerator = ring.field.numerator({ coefficient: Q.ONE, factors: new Map(factors.filter(isExpanded)) })
    const powers: Array<IntegerPower> = [
      [forms.number(scale.coefficient), 1n],
      ...scale.factors.map(asIntegerPower),
      [functions.formOf(numerator), 1n],
      [base, BigInt(-fraction.exponent)]
    ]
    return { product: productOf(forms, powers), base: forms.leadsNegative(base) ? forms.negate(base) : base }
  }
}

/** What `apart` does to each side. */
export const splitting =
  (name: string) =>
  ({ writer }: Pass, forms: Arithmetic): SideRewriter => {
    const splitter = new PartialFractionSplitter(forms, forms.leaf(node.variable(name)))
    return (side) => {
      const parts = splitter.split(side)
      if (parts === undefined) return undefined
      const otherTerms = forms.sum(parts.flatMap(({ terms }) => terms))
      const fractions = parts.flatMap((part) => part.fractions).filter(({ product }) => !Q.isZero(product.coefficient))
      let sum: Expr | undefined = otherTerms === forms.zero ? undefined : writer.write(otherTerms)
      for (const { product } of sortByBracket(forms, fractions, ({ base }) => base)) {
        const { coefficient } = product
        const term = writeProduct(forms, writer, sum ? { ...product, coefficient: Q.abs(coefficient) } : product)
        sum = sum === undefined ? term : (Q.isNegative(coefficient) ? node.sub : node.add)(sum, term)
      }
      return sum ?? node.zero
    }
  }
