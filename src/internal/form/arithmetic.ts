/**
 * Builds sums, products and powers of forms, in canonical form. Each step keeps the real value wherever the operands
 * have one, and may give a value where they had none. Nothing here expands a product of sums.
 *
 * A sum collects the coefficients of like monomials. A product groups its factors by base and adds their exponents, and
 * repeats this until nothing more merges. A power applies only the identities that hold for the known signs.
 *
 * The inner loops read pairs by index, because destructuring runs an iterator until the engine has optimised the code.
 */
import type { Budget } from "../core/budget.ts"
import { addToGroup } from "../core/groups.ts"
import type { Table } from "../functions/table.ts"
import * as Cost from "../number/cost.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Integer from "../number/integer/integer.ts"
import { gcdOfFractions } from "../number/rational/metered.ts"
import * as Sign from "../number/interval/sign.ts"
import { Constants } from "./constants.ts"
import {
  baseOf,
  type Bracket,
  degreeOf,
  factorsOf,
  type Form,
  hasMinus,
  integerDegreeOf,
  type IntegerPower,
  isAtom,
  isBracket,
  isCallOf,
  looksNegative,
  type Power,
  storageOrder,
  type Sum,
  type Term
} from "./form.ts"
import { sortInPlace, TermOrder } from "./order.ts"
import { Store } from "./store.ts"

/**
 * A nested sum or product wider than this is not flattened. Otherwise a chain of shared ones would take quadratic
 * space.
 */
const MAX_FLATTENED_WIDTH = 128

/** `(2x)^n` is not distributed if `2^n` has this many digits: it could overflow a double where `(2x)^n` does not. */
const LONGEST_COEFFICIENT = 250

/** The most factors that are compared in pairs. */
const FEW_FACTORS = 12

/** Whether nothing can merge in a product, because each factor is a leaf to a power and no leaf is there twice. */
const arePowersOfDistinctLeaves = (entries: ReadonlyArray<IntegerPower>): boolean => {
  if (entries.length > FEW_FACTORS) return false
  for (let i = 0; i < entries.length; i++) {
    const form = entries[i][0]
    const times = entries[i][1]
    const isPower = times === 1n ? baseOf(form).kind === "Leaf" : times !== 0n && form.kind === "Leaf"
    if (!isPower) return false
    for (let j = 0; j < i; j++) if (baseOf(entries[j][0]) === baseOf(form)) return false
  }
  return true
}

/** The factors on one base, each with the integer power that it is raised to. */
type Group = Array<IntegerPower>

/** An order in which sums with the same monomials are neighbours. */
const compareMonomials = ({ terms: a }: Sum, { terms: b }: Sum): number => {
  let order = a.length - b.length
  for (let i = 0; order === 0 && i < a.length; i++) order = a[i][0].id - b[i][0].id
  return order
}

const compareTerms = (a: Term, b: Term): number => storageOrder(a[0], b[0])

/** Sums, products and powers of forms, each brought into canonical form as it is made. */
export class Arithmetic extends Store {
  readonly constants: Constants
  readonly order: TermOrder = new TermOrder()
  /** A power of a number is computed only up to this many digits, in its numerator and denominator together. */
  readonly #longestPower: number
  readonly #factorized = new Map<bigint, ReturnType<typeof Integer.factorize>>()

  constructor(budget: Budget, functions: Table, positive?: Iterable<string>, longestPower = Infinity) {
    super(budget, functions, positive)
    this.constants = new Constants(functions, budget.limits.digits, budget)
    this.#longestPower = longestPower
  }

  /** `a + b`. It charges the budget by the length of the numbers. */
  plus(a: Q.Fraction, b: Q.Fraction): Q.Fraction {
    this.budget.spend(Cost.ofFractions(a, b))
    const sum = Q.add(a, b)
    if (!Q.isInteger(sum)) this.budget.check("digits", Q.digits(sum))
    return sum
  }

  /** `a × b`. It charges the budget by the length of the numbers. */
  times(a: Q.Fraction, b: Q.Fraction): Q.Fraction {
    if (a === Q.ONE || b === Q.ONE) return a === Q.ONE ? b : a
    this.budget.spend(Cost.ofFractions(a, b))
    return Q.mul(a, b)
  }

  /** A positive integer as powers of small primes, charged by its length. */
  factorize(n: bigint): ReadonlyArray<readonly [prime: bigint, exponent: bigint]> {
    let factors = this.#factorized.get(n)
    if (factors === undefined) {
      this.budget.spend(Cost.ofFactoring(n))
      this.#factorized.set(n, (factors = Integer.factorize(n)))
    }
    return factors
  }

  integer(n: bigint): Form {
    return this.number(Q.int(n))
  }

  /** The form of a truth value: 1 or 0. */
  truth(holds: boolean): Form {
    return holds ? this.one : this.zero
  }

  /** Adds any forms, each with a coefficient. */
  sum(entries: Iterable<Term>): Form {
    const terms = new Map<Form, Q.Fraction>()
    const brackets: Array<Sum> = []
    const add = (monomial: Form, coefficient: Q.Fraction): void => {
      const before = terms.get(monomial)
      this.budget.spend(1)
      terms.set(monomial, before === undefined ? coefficient : this.plus(before, coefficient))
      if (monomial.kind === "Sum") brackets.push(monomial)
    }
    for (const entry of entries) {
      const form = entry[0]
      const coefficient = entry[1]
      if (form.value !== undefined) add(this.one, this.times(form.value, coefficient))
      else if (form.kind !== "Sum" || isBracket(form)) add(form, coefficient)
      else add(form.terms[0][0], this.times(form.terms[0][1], coefficient))
    }
    // A nested sum whose coefficient is 1 or −1 is flattened into this one.
    for (let bracket = brackets.pop(); bracket !== undefined; bracket = brackets.pop()) {
      const sign = terms.get(bracket)
      if (sign === undefined || !Q.isUnit(sign) || (bracket.width > MAX_FLATTENED_WIDTH && terms.size > 1)) continue
      if (terms.size === 1 && Q.isOne(sign)) return bracket
      terms.delete(bracket)
      for (const term of bracket.terms) add(term[0], this.times(term[1], sign))
    }
    const kept: Array<Term> = []
    terms.forEach((coefficient, monomial) => {
      if (!Q.isZero(coefficient)) kept.push([monomial, coefficient])
    })
    if (kept.length < 2) return kept.length === 0 ? this.zero : this.#term(kept[0][0], kept[0][1])
    return this.rawSum(sortInPlace(kept, compareTerms))
  }

  #term(monomial: Form, coefficient: Q.Fraction): Form {
    if (monomial === this.one) return this.number(coefficient)
    return Q.isOne(coefficient) ? monomial : this.rawSum([[monomial, coefficient]])
  }

  /** A form times a number. A sum keeps its brackets, unless the number is only a sign; `distribute` opens them. */
  scale(form: Form, by: Q.Fraction): Form {
    if (Q.isOne(by)) return form
    if (form.value !== undefined) return this.number(this.times(form.value, by))
    return form.kind === "Sum" || Q.isZero(by) ? this.sum([[form, by]]) : this.#term(form, by)
  }

  negate(form: Form): Form {
    return this.scale(form, Q.MINUS_ONE)
  }

  /** `a + sign × b` */
  add(a: Form, b: Form, sign: Q.Fraction = Q.ONE): Form {
    return this.sum([
      [a, Q.ONE],
      [b, sign]
    ])
  }

  subtract(a: Form, b: Form): Form {
    return this.add(a, b, Q.MINUS_ONE)
  }

  multiply(...forms: ReadonlyArray<Form>): Form {
    return this.product(forms.map((form) => [form, 1n]))
  }

  /** `a / b`, where `b` is not 0. */
  divide(a: Form, b: Form): Form {
    return this.product([
      [a, 1n],
      [b, -1n]
    ])
  }

  /** Multiplies forms, each raised to an integer power. The caller must not raise 0 to a negative power. */
  product(entries: ReadonlyArray<IntegerPower>): Form {
    if (!arePowersOfDistinctLeaves(entries)) return this.#mergedProduct(entries)
    this.budget.spend(2 * entries.length)
    return this.#monomial(
      entries.map((entry) => (entry[1] === 1n ? entry[0] : this.rawPower(entry[0], this.integer(entry[1]))))
    )
  }

  /** The product of factors that do not merge. */
  #monomial(factors: Array<Form>): Form {
    if (factors.length < 2) return factors.length === 0 ? this.one : factors[0]
    return this.rawProduct(sortInPlace(factors, storageOrder))
  }

  #mergedProduct(entries: ReadonlyArray<IntegerPower>): Form {
    let coefficient = Q.ONE
    let factors: Array<Form> = []
    // Merging the factors on one base can give something that merges again, as in `sqrt(xy) sqrt(xy) x`.
    const work = entries.slice()
    while (work.length > 0) {
      const groups = new Map<Form, Group>()
      for (const factor of factors) addToGroup(groups, baseOf(factor), [factor, 1n])
      for (let entry = work.pop(); entry !== undefined; entry = work.pop()) {
        const form = entry[0]
        const times = entry[1]
        this.budget.spend(2)
        if (times === 0n) continue
        if (form === this.zero) return form
        const taken = form.value && this.#raise(form.value, times, coefficient)
        if (taken !== undefined) coefficient = taken
        else if (this.#shouldDistributePower(form, times, entries.length)) this.#distributePower(form, times, work)
        else addToGroup(groups, baseOf(form), entry)
      }
      if (groups.size > 1) coefficient = this.times(coefficient, this.#mergeMultiples(groups))
      factors = []
      groups.forEach((group, base) => {
        const factor = this.#merge(base, group, coefficient, entries.length, work)
        if (factor !== undefined) factors.push(factor)
      })
    }
    return this.scale(this.#monomial(factors), coefficient)
  }

  #exponentOf(factor: Form): Form {
    return factor.kind === "Power" ? factor.exponent : this.one
  }

  /** Whether a power of a number has too many digits to be computed. */
  #isLong({ denominator, numerator }: Q.Fraction, exponent: number): boolean {
    return (
      Math.abs(exponent) > 1 &&
      (Integer.log10(numerator) + Integer.log10(denominator)) * Math.abs(exponent) > this.#longestPower
    )
  }

  /** `coefficient × value ^ times`, unless that is too long. */
  #raise(value: Q.Fraction, times: bigint, coefficient: Q.Fraction): Q.Fraction | undefined {
    const { digits } = this.budget.limits
    const power = this.#isLong(value, Number(times)) ? undefined : Q.pow(value, times, digits)
    if (power !== undefined && power !== value) this.budget.spend(Cost.ofPower(Q.digits(power)))
    if (power === undefined || coefficient === Q.ONE) return power
    return Q.isUnit(power) || Q.digits(power) + Q.digits(coefficient) < digits
      ? this.times(coefficient, power)
      : undefined
  }

  /** Whether to distribute an integer power over the parts of a form, in a product of `factorCount` forms. */
  #shouldDistributePower(form: Form, times: bigint, factorCount: number): boolean {
    switch (form.kind) {
      case "Product":
        return form.width <= MAX_FLATTENED_WIDTH || factorCount === 1
      case "Sum":
        if (isBracket(form)) return looksNegative(form)
        return (
          times === 1n || times === -1n || Q.digits(form.terms[0][1]) * Math.abs(Number(times)) < LONGEST_COEFFICIENT
        )
      case "Call":
        return (isCallOf(form, "abs") && times % 2n === 0n) || (isCallOf(form, "cbrt") && times % 3n === 0n)
      case "Power":
        // This is the reciprocal of a power whose exponent was not negated, as in `a / b^n`.
        return form.base.kind === "Power" && integerDegreeOf(form) !== undefined
      case "Rational":
      case "Leaf":
      case "Verbatim":
        return false
    }
  }

  /** Puts the parts of a form on the work list, each raised to `times`. `#shouldDistributePower` must hold. */
  #distributePower(form: Form, times: bigint, work: Array<IntegerPower>): void {
    if (form.kind === "Product") for (const factor of form.factors) work.push([factor, times])
    else if (form.kind === "Call") work.push([form.args[0], isCallOf(form, "abs") ? times : times / 3n])
    else if (form.kind === "Power") work.push([form.base, times * (integerDegreeOf(form) ?? 1n)])
    else if (isBracket(form)) work.push([this.minusOne, times], [this.negate(form), times])
    else if (form.kind === "Sum") work.push([this.number(form.terms[0][1]), times], [form.terms[0][0], times])
  }

  /** Merges the factors on one base. A result that is not a plain power of that base goes back on `work` instead. */
  #merge(
    base: Form,
    group: Group,
    coefficient: Q.Fraction,
    factorCount: number,
    work: Array<IntegerPower>
  ): Form | undefined {
    if (group.length === 1) {
      const factor = group[0][0]
      const times = group[0][1]
      if (times === 1n) return factor
      const own = this.#exponentOf(factor)
      // People write `1 / b^n`, so it is not turned into `b^-n`.
      if (times === -1n && own.value === undefined && !looksNegative(own)) return this.rawPower(factor, this.minusOne)
    }
    const exponent = this.#totalExponent(group)
    if (exponent.value !== undefined && Q.isInteger(exponent.value)) {
      const n = exponent.value.numerator
      const fits = base.value !== undefined && this.#raise(base.value, n, coefficient) !== undefined
      const mergesAgain = n === 0n || fits || base.kind === "Power" || this.#shouldDistributePower(base, n, factorCount)
      if (!mergesAgain) return n === 1n ? base : this.rawPower(base, exponent)
      work.push([base, n])
    } else {
      const power = this.power(base, exponent)
      if (power.kind === "Power" && power.base === base) return power
      work.push([power, 1n])
    }
    return undefined
  }

  /** The sum of the exponents of the factors on one base. */
  #totalExponent(group: Group): Form {
    const terms = group.map((entry): Term => [this.#exponentOf(entry[0]), Q.int(entry[1])])
    if (terms.length === 1) return this.scale(terms[0][0], terms[0][1])
    let total = Q.ZERO
    for (const term of terms) {
      if (term[0].value === undefined) return this.#flatSum(terms)
      total = this.plus(total, this.times(term[0].value, term[1]))
    }
    return this.number(total)
  }

  /** Adds exponents. It distributes coefficients over nested sums if that makes the total smaller. */
  #flatSum(terms: ReadonlyArray<Term>): Form {
    const asWritten = this.sum(terms)
    if (
      asWritten.kind !== "Sum" ||
      asWritten.width > MAX_FLATTENED_WIDTH ||
      !asWritten.terms.some(([monomial]) => isBracket(monomial))
    )
      return asWritten
    const flat = this.sum(this.termsOf(asWritten).map(([part, by]) => [this.distribute(part, by), Q.ONE]))
    return flat.size < asWritten.size ? flat : asWritten
  }

  /** A form with each of its terms scaled. */
  distribute(form: Form, by: Q.Fraction): Form {
    return this.sum(this.termsOf(form).map((term) => [term[0], this.times(term[1], by)]))
  }

  /** The positive number that leaves coprime integers for the coefficients of a sum. */
  contentOf(sum: Sum): Q.Fraction {
    return gcdOfFractions(
      sum.terms.map((term) => term[1]),
      this.budget
    )
  }

  /**
   * Puts sums that are multiples of one another, such as `1 - x` and `2x - 2`, on one base. It returns the numeric
   * factor that this takes out of the product.
   */
  #mergeMultiples(groups: Map<Form, Group>): Q.Fraction {
    const brackets: Array<Bracket> = []
    for (const base of groups.keys()) if (isBracket(base)) brackets.push(base)
    if (brackets.length < 2) return Q.ONE
    /** The total exponent of a base, or `undefined` if one of its exponents is not an integer. */
    const totalOf = (base: Form): bigint | undefined => {
      let total = 0n
      for (const [factor, times] of groups.get(base) ?? []) {
        const degree = integerDegreeOf(factor)
        if (degree === undefined) return undefined
        total += degree * times
      }
      return total
    }
    // Among proportional sums, keep one that is under a root and so cannot be scaled, or else the one of least content.
    const rank = (base: Bracket): number => (totalOf(base) === undefined ? 0 : 1 + Q.toNumber(this.contentOf(base)))
    brackets.sort((a, b) => compareMonomials(a, b) || rank(a) - rank(b) || storageOrder(a, b))
    let multiple = Q.ONE
    let kept = brackets[0]
    for (const base of brackets) {
      if (compareMonomials(base, kept) !== 0) kept = base
      const total = base === kept ? undefined : totalOf(base)
      if (total === undefined) continue
      const ratio = this.times(base.terms[0][1], Q.reciprocal(kept.terms[0][1]))
      if (!base.terms.every((term, i) => Q.equals(term[1], this.times(ratio, kept.terms[i][1])))) continue
      const power = Q.pow(ratio, total, LONGEST_COEFFICIENT)
      if (power === undefined) continue
      multiple = this.times(multiple, power)
      groups.get(kept)?.push([kept, total])
      groups.delete(base)
    }
    return multiple
  }

  /** `base ^ exponent`. The caller must not raise 0 to a negative number. */
  power(base: Form, exponent: Form): Form {
    const degree = exponent.value
    if (degree !== undefined && Q.isInteger(degree)) return this.product([[base, degree.numerator]])
    if (base === this.one || (base === this.zero && exponent.signs === Sign.POSITIVE)) return base
    const isUndone =
      (isCallOf(exponent, "log2") && base === this.integer(2n)) ||
      (isCallOf(exponent, "log10") && base === this.integer(10n))
    if (isUndone) return exponent.args[0]
    const simpler =
      base === this.e
        ? this.#exponential(exponent)
        : base.kind === "Power"
          ? this.#powerOfPower(base, exponent)
          : degree && this.#root(base, degree)
    return simpler ?? this.rawPower(base, exponent)
  }

  /** `e ^ (k ln u + v)` is `u ^ k × e ^ v`: the logarithm has a value only where `u` is positive. */
  #exponential(exponent: Form): Form | undefined {
    const terms = this.termsOf(exponent)
    const logs: Array<readonly [argument: Form, times: Q.Fraction]> = []
    const others: Array<Term> = []
    for (const term of terms) {
      const [monomial, times] = term
      if (isCallOf(monomial, "ln") && monomial.args[0].signs !== Sign.ZERO) logs.push([monomial.args[0], times])
      else others.push(term)
    }
    if (logs.length === 0 || logs.length > MAX_FLATTENED_WIDTH) return undefined
    const rest = this.power(this.e, this.sum(others))
    return this.multiply(rest, ...logs.map(([argument, times]) => this.power(argument, this.number(times))))
  }

  #powerOfPower({ base, exponent: inner }: Power, outer: Form): Form | undefined {
    // A fractional power is defined only where its base is not negative. The same holds for a root of an odd power.
    const isRoot = outer.value !== undefined
    if (
      !Sign.mayBeNegative(base.signs) ||
      (inner.value !== undefined && (!Q.isInteger(inner.value) || (isRoot && !Q.isEven(inner.value))))
    ) {
      return base === this.zero ? undefined : this.power(base, this.multiply(inner, outer))
    }
    return isRoot && inner.value !== undefined ? this.power(this.abs(base), this.multiply(inner, outer)) : undefined
  }

  /** Simplifies a fractional power by moving factors out of the root. It is `undefined` if none can move. */
  #root(base: Form, degree: Q.Fraction): Form | undefined {
    if (base.value !== undefined) return Q.sign(base.value) > 0 ? this.#surd(base.value, degree) : undefined
    const raised = (form: Form): Form => this.power(form, this.number(degree))
    if (isBracket(base)) {
      const content = this.contentOf(base)
      const comesOut = Q.isInteger(content) && !Q.isOne(content) && Q.root(content, degree.denominator) !== undefined
      return comesOut
        ? this.multiply(raised(this.number(content)), raised(this.distribute(base, Q.reciprocal(content))))
        : undefined
    }
    if (base.kind !== "Sum" && base.kind !== "Product") return undefined
    const [[monomial, coefficient]] = this.termsOf(base)
    const factors = factorsOf(monomial)
    if ((factors.length === 1 && Q.isUnit(coefficient)) || factors.length > MAX_FLATTENED_WIDTH) return undefined
    // A factor that may be 0 hides the sign of the others: `sqrt(x^2 y)` has a value at x = 0 for any y.
    const allowsZero =
      Q.isNegative(degree) || (!Q.isNegative(coefficient) && factors.every(({ signs }) => !Sign.mayBeNegative(signs)))
    const hasRootOfItsOwn = (factor: Form): boolean =>
      isAtom(baseOf(factor)) && !Sign.mayBeNegative(baseOf(factor).signs) && degreeOf(factor) !== undefined
    const comesOut = (factor: Form): boolean =>
      !Sign.mayBeNegative(factor.signs) &&
      (allowsZero || !Sign.mayBeZero(factor.signs)) &&
      (hasRootOfItsOwn(factor) || Q.isInteger(this.times(degreeOf(factor) ?? Q.ONE, degree)))
    const outside = factors.filter(comesOut)
    if (outside.length === 0 && Q.isUnit(coefficient)) return undefined
    const inside = this.scale(
      this.multiply(...factors.filter((factor) => !comesOut(factor))),
      Q.int(BigInt(Q.sign(coefficient)))
    )
    return this.multiply(raised(this.number(Q.abs(coefficient))), ...outside.map(raised), raised(inside))
  }

  /** A root of a positive number: a number times primes, each to a power between 0 and 1. */
  #surd(value: Q.Fraction, degree: Q.Fraction): Form | undefined {
    const { digits } = this.budget.limits
    const length = Q.digits(value) * Math.abs(Q.toNumber(degree))
    if (length >= digits / 2 || this.#isLong(value, Q.toNumber(degree))) return undefined
    this.budget.spend(Cost.ofPower(length))
    let coefficient = Q.ONE
    const surds: Array<Form> = []
    for (const [integer, sign] of [
      [value.numerator, 1n],
      [value.denominator, -1n]
    ]) {
      for (const [prime, count] of this.factorize(integer)) {
        const exponent = this.times(degree, Q.int(count * sign))
        const integerPart = Q.floor(exponent)
        coefficient = this.times(coefficient, Q.unboundedPow(Q.int(prime), integerPart))
        if (!Q.isInteger(exponent))
          surds.push(this.rawPower(this.integer(prime), this.number(Q.sub(exponent, Q.int(integerPart)))))
      }
    }
    return this.#term(this.#monomial(surds), coefficient)
  }

  /** `|form|`. Factors of known sign are moved out of the absolute value. */
  abs(form: Form): Form {
    if (!Sign.mayBeNegative(form.signs)) return form
    if (!Sign.mayBePositive(form.signs)) return this.negate(form)
    if (isBracket(form)) return this.rawCall("abs", this.leadsNegative(form) ? this.negate(form) : form)
    const [[monomial, coefficient]] = this.termsOf(form)
    const known = factorsOf(monomial).filter(({ signs }) => !Sign.mayBeNegative(signs))
    const rest = this.product([[monomial, 1n], ...known.map((factor): IntegerPower => [factor, -1n])])
    const inner = isBracket(rest) ? this.abs(rest) : this.rawCall("abs", rest)
    return this.product([
      [this.number(Q.abs(coefficient)), 1n],
      [inner, 1n],
      ...known.map((factor): IntegerPower => [factor, 1n])
    ])
  }

  /** Whether the term that is written first has a minus. Of a form and its negation, exactly one does. */
  leadsNegative(form: Form): boolean {
    if (!isBracket(form)) return looksNegative(form)
    this.budget.spend(2 * form.terms.length)
    return hasMinus(form.terms.reduce((first, term) => (this.order.terms(term[0], first[0]) < 0 ? term : first)))
  }
}
