/** `hasForm`: whether an expression, as it is written, has a form that an exercise asks for. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { clip, printable } from "../../core/names.ts"
import type { Expr } from "../../expr/model.ts"
import { linksOf } from "../../expr/traversal.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcdOfFractions } from "../../number/rational/metered.ts"
import type { Quotient } from "../../polynomial/field.ts"
import { divisionByZero, type DivisionByZero } from "../../form/division.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import { factorsOf, type Form, isBracket } from "../../form/form.ts"
import { algebraContext, Pass, type Setting } from "../transform.ts"
import { Factorizer } from "./factor.ts"
import { asIntegerPower } from "./product.ts"
import { RationalFunctions } from "../../form/rational-functions.ts"
import { hasSides, unexpanded } from "./sides.ts"
import { WrittenExpr, type WrittenFactor, type WrittenProduct } from "./written.ts"

const FORMS = ["expanded", "factored", "lowestTerms", "singleFraction"] as const

/** A way of writing that an exercise may ask for. */
export type WrittenForm = (typeof FORMS)[number]

/** Checks the written form of one expression. Nodes are given by their index in the schedule. */
class WrittenFormChecker {
  readonly #forms: Arithmetic
  readonly #written: WrittenExpr
  readonly #factorizer: Factorizer

  constructor(forms: Arithmetic, written: WrittenExpr) {
    this.#forms = forms
    this.#written = written
    this.#factorizer = new Factorizer(forms)
  }

  /** The whole expression, or the sides of its comparisons and its cases. */
  #sides(): Array<number> {
    const { plan } = this.#written
    const found = new Set(plan.roots)
    const joinsSides = (index: number): boolean => hasSides(this.#forms.definitionOf(plan.nodes[index]))
    for (const index of found) if (joinsSides(index)) for (const link of linksOf(plan, index)) found.add(link)
    return [...found].filter((index) => !joinsSides(index))
  }

  /** Whether the signs and numbers of a product are fully simplified, unlike `2 * 3x`, `1x`, `0x`, `--x` and `2x/4`. */
  #hasPlainNumbers({ factors, isUnfinished, minuses }: WrittenProduct): boolean {
    const numbersOn = (isInDenominator: boolean): Array<WrittenFactor & { size: Q.Fraction }> =>
      factors.flatMap((factor) => {
        const value = factor.isInDenominator === isInDenominator ? this.#written.numberAt(factor.base) : undefined
        return value === undefined ? [] : { ...factor, size: Q.abs(value) }
      })
    // The 1 of `1/2 * x` only holds a place.
    const numerator = numbersOn(false).filter(({ isEntireNumerator, size }) => !isEntireNumerator || !Q.isOne(size))
    const denominator = numbersOn(true)
    if (isUnfinished || minuses > 1 || numerator.length > 1 || denominator.length > 1) return false
    if (factors.length === 1) return true
    if ([...numerator, ...denominator].some(({ size }) => Q.isZero(size) || Q.isOne(size))) return false
    return this.#isReduced(numerator.at(0)?.size ?? Q.ONE, denominator.at(0)?.size ?? Q.ONE)
  }

  /**
   * Whether a fraction of two positive numbers is in lowest terms. With a decimal, it is so only if the denominator is
   * 1.
   */
  #isReduced(numerator: Q.Fraction, denominator: Q.Fraction): boolean {
    return Q.isOne(denominator) || Q.isOne(gcdOfFractions([numerator, denominator], this.#forms.budget))
  }

  /** Whether a factor other than a sum is fully evaluated, unlike `sqrt(4)`, `sqrt(x + 1)^2` and `x^(1 + 1)`. */
  #isWorkedOut({ base, power }: WrittenFactor): boolean {
    const written = this.#written
    if (written.numberAt(base) !== undefined) return true
    const form = written.formAt(power)
    if (form.value !== undefined || isBracket(form)) return false
    if (factorsOf(this.#forms.termsOf(form)[0][0]).some((factor) => isBracket(asIntegerPower(factor)[0]))) return false
    if (written.plan.nodes[base]._tag !== "Pow") return true
    const [, exponent] = linksOf(written.plan, base)
    if (written.formAt(exponent).value === undefined) return true
    const product = written.productAt(exponent)
    return this.#hasPlainNumbers(product) && product.factors.every((part) => written.numberAt(part.base) !== undefined)
  }

  /** The brackets of a product, if all else in it is worked out. */
  #bracketsOf(product: WrittenProduct): Array<WrittenFactor> | undefined {
    const isSum = ({ base }: WrittenFactor): boolean => this.#written.isSumAt(base)
    const isPlain = this.#hasPlainNumbers(product) && product.factors.every((f) => isSum(f) || this.#isWorkedOut(f))
    return isPlain ? product.factors.filter(isSum) : undefined
  }

  /** The sums in the denominators of a node, if the rest of it is a sum of unlike monomials. */
  #denominatorsOfExpanded(index: number): Array<number> | undefined {
    const written = this.#written
    const terms = written.termsAt(index)
    const monomials = new Set<Form>()
    const denominators: Array<number> = []
    for (const term of terms) {
      const product = written.productAt(term.index)
      const brackets = this.#bracketsOf({ ...product, minuses: product.minuses + Number(term.isSubtracted) })
      if (brackets === undefined || product.hasOuterPower || brackets.some(({ isInDenominator }) => !isInDenominator))
        return undefined
      const bases = product.factors.flatMap(({ base }) => {
        const form = written.formAt(written.plan.nodes[base]._tag === "Pow" ? linksOf(written.plan, base)[0] : base)
        return written.numberAt(base) === undefined && (form.value === undefined || !written.formAt(base).isConstant)
          ? form
          : []
      })
      const form = written.formAt(term.index)
      if (form === this.#forms.zero) return terms.length === 1 ? [] : undefined
      const [[monomial]] = this.#forms.termsOf(form)
      if (new Set(bases).size < bases.length || monomials.has(monomial)) return undefined
      monomials.add(monomial)
      for (const { base } of brackets) denominators.push(base)
    }
    return denominators
  }

  #areExpanded(indexes: ReadonlyArray<number>): boolean {
    const sums = new Set(indexes)
    for (const index of sums) {
      const denominators = this.#denominatorsOfExpanded(index)
      if (denominators === undefined) return false
      for (const denominator of denominators) sums.add(denominator)
    }
    return true
  }

  expanded(): boolean {
    return this.#areExpanded(this.#sides())
  }

  /** The visible common factor of some numbers: the GCD of their numerators over the GCD of their denominators. */
  #commonNumber(numbers: ReadonlyArray<Q.Fraction>): Q.Fraction {
    const gcdOf = (part: keyof Q.Fraction): bigint =>
      gcdOfFractions(
        numbers.map((number) => Q.int(number[part])),
        this.#forms.budget
      ).numerator
    return Q.make(gcdOf("numerator"), gcdOf("denominator"))
  }

  #isIrreducible(index: number): boolean {
    const form = this.#written.formAt(index)
    if (!isBracket(form) || !Q.isOne(this.#commonNumber(form.terms.map((term) => term[1])))) return false
    const factors = this.#factorizer.factor([[form, 1n]])?.factors
    return factors?.length === 1 && isBracket(factors[0])
  }

  factored(): boolean {
    const products = this.#sides().map((index) => this.#bracketsOf(this.#written.productAt(index)))
    if (!products.every((brackets) => brackets !== undefined)) return false
    const sums = products.flat().map(({ base }) => base)
    return this.#areExpanded(sums) && sums.every((index) => this.#isIrreducible(index))
  }

  /** Whether the numerator and the denominator of a product have no common number and no common polynomial. */
  #isCancelled(product: WrittenProduct): boolean {
    const [forms, written] = [this.#forms, this.#written]
    const hidesNumber = ({ base, power }: WrittenFactor): boolean =>
      written.numberAt(base) === undefined && written.formAt(power).value !== undefined
    if (!this.#hasPlainNumbers(product) || product.factors.some(hidesNumber)) return false
    const sides = [false, true].map((isInDenominator) =>
      forms.product(
        product.factors
          .filter((factor) => factor.isInDenominator === isInDenominator)
          .map(({ power }) => [written.formAt(power), (written.integerExponentAt(power) ?? 1) < 0 ? -1n : 1n])
      )
    )
    const functions = new RationalFunctions(forms, sides)
    const { field } = functions
    const [numerator, denominator] = sides.map((side) => functions.quotientOf(side))
    if (
      numerator === undefined ||
      denominator === undefined ||
      [numerator, denominator].some((side) => Q.isZero(side.coefficient))
    )
      return false

    const numberOf = (side: Quotient): Q.Fraction =>
      Q.isInteger(side.coefficient)
        ? Q.abs(side.coefficient)
        : this.#commonNumber(
            field.numerator(side).map((term) => Q.make(term.coefficient, side.coefficient.denominator))
          )
    const divisorsOf = ({ factors }: Quotient) => [...factors].flatMap(([factor, times]) => (times > 0 ? factor : []))
    const [upper, lower] = [divisorsOf(numerator), divisorsOf(denominator)]
    forms.budget.spend(upper.length * lower.length)
    return (
      this.#isReduced(numberOf(numerator), numberOf(denominator)) &&
      upper.every((a) => lower.every((b) => a !== b && field.commonDivisor(a, b) === undefined))
    )
  }

  lowestTerms(): boolean {
    const written = this.#written
    const { hasFraction, plan } = written
    const outermost = new Set(plan.roots)
    for (const [index, node] of plan.nodes.entries()) {
      const links = linksOf(plan, index)
      const isFraction = node._tag === "Div" || (written.integerExponentAt(index) ?? 0) < 0
      if (isFraction && links.some((link) => hasFraction[link])) return false
      if (!written.isProductAt(index)) for (const link of links) outermost.add(link)
    }
    return [...outermost].every((index) => {
      const product = hasFraction[index] && written.isProductAt(index) ? written.productAt(index) : undefined
      return product?.factors.some(({ isInDenominator }) => isInDenominator) !== true || this.#isCancelled(product)
    })
  }

  singleFraction(): boolean {
    const { hasFraction, plan } = this.#written
    return this.#sides().every((side) => {
      const index = plan.nodes[side]._tag === "Neg" ? linksOf(plan, side)[0] : side
      const parts = plan.nodes[index]._tag === "Div" ? linksOf(plan, index) : [index]
      return !parts.some((part) => hasFraction[part])
    })
  }
}

/** Whether an expression is written in a given form. It fails if the expression is certain to divide by zero. */
export const hasWrittenForm = (
  input: Expr,
  form: WrittenForm,
  options: Setting | undefined,
  budget: Budget
): Result.Result<boolean, DivisionByZero> => {
  if (!FORMS.includes(form)) {
    throw new RangeError(`"${printable(clip(String(form)))}" is no form. Choose from: ${FORMS.join(", ")}`)
  }
  const context = algebraContext(unexpanded, input, options, budget)
  const pass = new Pass(context, input)
  if (pass.divisionPath !== undefined) return Result.fail(divisionByZero(input, pass.divisionPath, input))
  return Result.succeed(new WrittenFormChecker(context.forms, new WrittenExpr(pass, context.forms.budget))[form]())
}
