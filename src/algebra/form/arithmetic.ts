/**
 * Sums, products and powers of forms. Each step keeps the real value wherever the operands have one; it may give a
 * value where they had none. Nothing here multiplies out a bracket.
 */
import { addToGroup } from "../../expr/groups.ts"
import type { Budget } from "../../expr/limits.ts"
import type { Table } from "../../functions/table.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/fraction.ts"
import * as Integer from "../../number/integer.ts"
import { commonUnit } from "../../number/metered.ts"
import { Constants } from "./constants.ts"
import {
  baseOf,
  degreeOf,
  type Raised,
  factorsOf,
  type Form,
  isBracket,
  isCallOf,
  looksNegative,
  storageOrder,
  type Bracket,
  hasMinus,
  isAtom,
  type Power,
  type Sum,
  type Term,
  wholeDegreeOf
} from "./form.ts"
import { Order } from "./order.ts"
import { Store } from "./store.ts"
import * as Sign from "../../number/sign.ts"

/** A shared sum or product wider than this keeps its brackets, or a chain of them would grow with its square. */
const WIDEST = 128

/** `(2x)^n` keeps its brackets when `2^n` would overflow a double, where the whole may not. */
const LONGEST_COEFFICIENT = 250

/** The factors on one base: each exponent, with the whole power that it is raised to. */
type Group = Array<readonly [exponent: Form, times: bigint]>

/** Sums, products and powers of forms, each brought into canonical form as it is made. */
export class Arithmetic extends Store {
  readonly constants: Constants
  readonly order: Order = new Order()
  /** The most digits, above and below the bar together, of a power that is worked out. */
  readonly #longestPower: number
  readonly #factorized = new Map<bigint, ReturnType<typeof Integer.factorize>>()

  constructor(budget: Budget, functions: Table, positive?: Iterable<string>, longestPower = Infinity) {
    super(budget, functions, positive)
    this.constants = new Constants(functions, budget.limits.digits, budget)
    this.#longestPower = longestPower
  }

  /** `a + b`, charged by their length. */
  plus(a: Q.Fraction, b: Q.Fraction): Q.Fraction {
    this.budget.spend(Cost.ofFractions(a, b))
    const sum = Q.add(a, b)
    if (!Q.isInteger(sum)) this.budget.check("digits", Q.digits(sum))
    return sum
  }

  /** `a × b`, charged by their length. */
  times(a: Q.Fraction, b: Q.Fraction): Q.Fraction {
    if (a !== Q.ONE && b !== Q.ONE) this.budget.spend(Cost.ofFractions(a, b))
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

  /** 1 or 0. */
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
    for (const [form, coefficient] of entries) {
      if (form.value !== undefined) add(this.one, this.times(form.value, coefficient))
      else if (form.kind !== "Sum" || isBracket(form)) add(form, coefficient)
      else add(form.terms[0][0], this.times(form.terms[0][1], coefficient))
    }
    // A bracket with only a sign before it is no bracket.
    for (let bracket = brackets.pop(); bracket !== undefined; bracket = brackets.pop()) {
      const sign = terms.get(bracket)
      if (sign === undefined || !Q.isUnit(sign) || (bracket.width > WIDEST && terms.size > 1)) continue
      if (terms.size === 1 && Q.isOne(sign)) return bracket
      terms.delete(bracket)
      for (const [monomial, coefficient] of this.termsOf(bracket)) add(monomial, this.times(coefficient, sign))
    }
    const kept: Array<Term> = []
    for (const term of terms) if (!Q.isZero(term[1])) kept.push(term)
    if (kept.length < 2) return kept.length === 0 ? this.zero : this.#term(kept[0][0], kept[0][1])
    return this.rawSum(kept.sort((a, b) => storageOrder(a[0], b[0])))
  }

  #term(monomial: Form, coefficient: Q.Fraction): Form {
    if (monomial === this.one) return this.number(coefficient)
    return Q.isOne(coefficient) ? monomial : this.rawSum([[monomial, coefficient]])
  }

  scale(form: Form, by: Q.Fraction): Form {
    if (Q.isOne(by)) return form
    return form.value === undefined ? this.sum([[form, by]]) : this.number(this.times(form.value, by))
  }

  negate(form: Form): Form {
    return this.scale(form, Q.MINUS_ONE)
  }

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

  /** Multiplies any forms, each to a whole power. None is 0 with a negative one. */
  product(entries: ReadonlyArray<Raised>): Form {
    let coefficient = Q.ONE
    let factors: Array<Form> = []
    // Merging the factors on one base can give something that merges again, as in `sqrt(xy) sqrt(xy) x`.
    const work = [...entries]
    while (work.length > 0) {
      const groups = new Map<Form, Group>()
      const join = (base: Form, exponent: Form, times: bigint): void => addToGroup(groups, base, [exponent, times])
      for (const factor of factors) join(baseOf(factor), this.#exponentOf(factor), 1n)
      for (let entry = work.pop(); entry !== undefined; entry = work.pop()) {
        const [form, times] = entry
        this.budget.spend(2)
        if (times === 0n) continue
        if (form === this.zero) return form
        const taken = form.value && this.#raise(form.value, times, coefficient)
        if (taken !== undefined) coefficient = taken
        else if (this.#opens(form, times, entries.length)) this.#open(form, times, work)
        else join(baseOf(form), this.#exponentOf(form), times)
      }
      coefficient = this.times(coefficient, this.#mergeMultiples(groups))
      factors = []
      for (const [base, group] of groups) {
        const factor = this.#merge(base, group, coefficient, entries.length, work)
        if (factor !== undefined) factors.push(factor)
      }
    }
    if (factors.length < 2) return this.scale(factors[0] ?? this.one, coefficient)
    return this.#term(this.rawProduct(factors.sort(storageOrder)), coefficient)
  }

  #exponentOf(factor: Form): Form {
    return factor.kind === "Power" ? factor.exponent : this.one
  }

  /** Whether a power of a number is better left as it is. */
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

  /** Whether a whole power of a form is better taken of its pieces, in a product of `factorCount` forms. */
  #opens(form: Form, times: bigint, factorCount: number): boolean {
    switch (form.kind) {
      case "Product":
        return form.width <= WIDEST || factorCount === 1
      case "Sum":
        if (isBracket(form)) return looksNegative(form)
        return (
          times === 1n || times === -1n || Q.digits(form.terms[0][1]) * Math.abs(Number(times)) < LONGEST_COEFFICIENT
        )
      case "Call":
        return (isCallOf(form, "abs") && times % 2n === 0n) || (isCallOf(form, "cbrt") && times % 3n === 0n)
      case "Power":
        // The reciprocal of a power that was kept whole, as in `a / b^n`.
        return form.base.kind === "Power" && wholeDegreeOf(form) !== undefined
      default:
        return false
    }
  }

  /** Puts the pieces of a form that `#opens` on the work list. */
  #open(form: Form, times: bigint, work: Array<Raised>): void {
    if (form.kind === "Product") for (const factor of form.factors) work.push([factor, times])
    else if (form.kind === "Call") work.push([form.args[0], isCallOf(form, "abs") ? times : times / 3n])
    else if (form.kind === "Power") work.push([form.base, times * (wholeDegreeOf(form) ?? 1n)])
    else if (isBracket(form)) work.push([this.minusOne, times], [this.negate(form), times])
    else if (form.kind === "Sum") work.push([this.number(form.terms[0][1]), times], [form.terms[0][0], times])
  }

  /** The one factor for a base. If it is not a plain power of that base, it goes back to `work` instead. */
  #merge(
    base: Form,
    group: Group,
    coefficient: Q.Fraction,
    factorCount: number,
    work: Array<Raised>
  ): Form | undefined {
    const [[only, times]] = group
    if (group.length === 1 && times === 1n) return only === this.one ? base : this.rawPower(base, only)
    // `1 / b^n` is not `b^-n` as a person writes it.
    if (group.length === 1 && times === -1n && only.value === undefined && !looksNegative(only)) {
      return this.rawPower(this.rawPower(base, only), this.minusOne)
    }
    const exponent =
      group.length === 1 ? this.scale(only, Q.int(times)) : this.#flatSum(group.map(([form, n]) => [form, Q.int(n)]))
    if (exponent.value !== undefined && Q.isInteger(exponent.value)) {
      const n = exponent.value.numerator
      const fits = base.value !== undefined && this.#raise(base.value, n, coefficient) !== undefined
      if (n === 0n || fits || this.#opens(base, n, factorCount)) return void work.push([base, n])
      if (base.kind !== "Power") return n === 1n ? base : this.rawPower(base, exponent)
      return void work.push([base, n])
    }
    const power = this.power(base, exponent)
    return power.kind === "Power" && power.base === base ? power : void work.push([power, 1n])
  }

  /** A sum of exponents, in which like terms meet even when brackets have coefficients. */
  #flatSum(terms: ReadonlyArray<Term>): Form {
    const asWritten = this.sum(terms)
    if (
      asWritten.kind !== "Sum" ||
      asWritten.width > WIDEST ||
      !asWritten.terms.some(([monomial]) => isBracket(monomial))
    )
      return asWritten
    const flat = this.sum(this.termsOf(asWritten).map(([part, by]) => [this.distribute(part, by), Q.ONE]))
    return flat.size < asWritten.size ? flat : asWritten
  }

  /** A form with each of its terms scaled. */
  distribute(form: Form, by: Q.Fraction): Form {
    return this.sum(this.termsOf(form).map(([monomial, coefficient]) => [monomial, this.times(coefficient, by)]))
  }

  /** The positive number that leaves coprime integers for the coefficients of a sum. */
  contentOf(sum: Sum): Q.Fraction {
    return commonUnit(
      sum.terms.map((term) => term[1]),
      this.budget
    )
  }

  /** Puts brackets that are multiples of one another, as `1 - x` and `2x - 2` are, on one base. Gives the multiple. */
  #mergeMultiples(groups: Map<Form, Group>): Q.Fraction {
    let multiple = Q.ONE
    const brackets = groups.size < 2 ? [] : [...groups.keys()].filter(isBracket)
    if (brackets.length < 2) return multiple
    /** The whole power to which a base is raised in all, unless one of its exponents is not whole. */
    const totalOf = (base: Form): bigint | undefined => {
      let total = 0n
      for (const [{ value }, times] of groups.get(base) ?? []) {
        if (value === undefined || !Q.isInteger(value)) return undefined
        total += value.numerator * times
      }
      return total
    }
    const rank = (base: Bracket): number => (totalOf(base) === undefined ? 0 : 1 + Q.toNumber(this.contentOf(base)))
    const kept = new Map<string, Bracket>()
    for (const base of brackets.sort((a, b) => rank(a) - rank(b) || storageOrder(a, b))) {
      const key = base.terms.map((term) => term[0].id).join()
      const other = kept.get(key)
      if (other === undefined) kept.set(key, base)
      const total = other && totalOf(base)
      if (other === undefined || total === undefined) continue
      const ratio = this.times(base.terms[0][1], Q.reciprocal(other.terms[0][1]))
      if (!base.terms.every((term, i) => Q.equals(term[1], this.times(ratio, other.terms[i][1])))) continue
      const power = Q.pow(ratio, total, LONGEST_COEFFICIENT)
      if (power === undefined) continue
      multiple = this.times(multiple, power)
      groups.get(other)?.push([this.one, total])
      groups.delete(base)
    }
    return multiple
  }

  /** `base ^ exponent`, unless that is 0 to a negative number. */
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
    if (logs.length === 0 || logs.length > WIDEST) return undefined
    const rest = this.power(this.e, this.sum(others))
    return this.multiply(rest, ...logs.map(([argument, times]) => this.power(argument, this.number(times))))
  }

  #powerOfPower({ base, exponent: inner }: Power, outer: Form): Form | undefined {
    // A fractional power has a value only where its base is not negative, and so has a root of an odd power.
    const isRoot = outer.value !== undefined
    if (
      !Sign.mayBeNegative(base.signs) ||
      (inner.value !== undefined && (!Q.isInteger(inner.value) || (isRoot && !Q.isEven(inner.value))))
    ) {
      return base === this.zero ? undefined : this.power(base, this.multiply(inner, outer))
    }
    return isRoot && inner.value !== undefined ? this.power(this.abs(base), this.multiply(inner, outer)) : undefined
  }

  /** A fractional power, if something comes out from under it. */
  #root(base: Form, degree: Q.Fraction): Form | undefined {
    if (base.value !== undefined) return Q.sign(base.value) > 0 ? this.#surd(base.value, degree) : undefined
    const raised = (form: Form): Form => this.power(form, this.number(degree))
    if (isBracket(base)) {
      const content = this.contentOf(base)
      const comesOut = Q.isInteger(content) && !Q.isOne(content) && Q.root(content, degree.denominator) !== undefined
      return comesOut
        ? this.multiply(raised(this.number(content)), raised(this.distribute(base, Q.div(Q.ONE, content))))
        : undefined
    }
    const [[monomial, coefficient]] = this.termsOf(base)
    const factors = factorsOf(monomial)
    if ((factors.length === 1 && Q.isUnit(coefficient)) || factors.length > WIDEST) return undefined
    // A factor that may be 0 hides the sign of the others: `sqrt(x^2 y)` has a value at x = 0 for any y.
    const allowsZero =
      Q.isNegative(degree) || (!Q.isNegative(coefficient) && factors.every(({ signs }) => !Sign.mayBeNegative(signs)))
    const comesOut = (factor: Form): boolean =>
      !Sign.mayBeNegative(factor.signs) &&
      (allowsZero || !Sign.mayBeZero(factor.signs)) &&
      (isAtom(baseOf(factor)) && !Sign.mayBeNegative(baseOf(factor).signs) && degreeOf(factor) !== undefined
        ? true
        : Q.isInteger(this.times(degreeOf(factor) ?? Q.ONE, degree)))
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
        const whole = Q.floor(exponent)
        coefficient = this.times(coefficient, Q.pow(Q.int(prime), whole, Infinity) as Q.Fraction)
        if (!Q.isInteger(exponent))
          surds.push(this.rawPower(this.integer(prime), this.number(Q.sub(exponent, Q.int(whole)))))
      }
    }
    return this.#term(
      surds.length < 2 ? (surds[0] ?? this.one) : this.rawProduct(surds.sort(storageOrder)),
      coefficient
    )
  }

  /** `|form|`, with the factors whose sign is known outside. */
  abs(form: Form): Form {
    if (!Sign.mayBeNegative(form.signs)) return form
    if (!Sign.mayBePositive(form.signs)) return this.negate(form)
    if (isBracket(form)) return this.rawCall("abs", this.leadsNegative(form) ? this.negate(form) : form)
    const [[monomial, coefficient]] = this.termsOf(form)
    const known = factorsOf(monomial).filter(({ signs }) => !Sign.mayBeNegative(signs))
    const rest = this.product([[monomial, 1n], ...known.map((factor): Raised => [factor, -1n])])
    const inner = isBracket(rest) ? this.abs(rest) : this.rawCall("abs", rest)
    return this.product([
      [this.number(Q.abs(coefficient)), 1n],
      [inner, 1n],
      ...known.map((factor): Raised => [factor, 1n])
    ])
  }

  /** Whether the term that is written first has a minus. Of a form and its negation, exactly one does. */
  leadsNegative(form: Form): boolean {
    if (!isBracket(form)) return looksNegative(form)
    this.budget.spend(2 * form.terms.length)
    return hasMinus(form.terms.reduce((first, term) => (this.order.terms(term[0], first[0]) < 0 ? term : first)))
  }
}
