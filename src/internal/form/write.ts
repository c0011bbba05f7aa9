/** Turns a form back into an expression, as a person would write it. */
import { costOfToExpr, fitsDoubles, toExpr } from "../expr/literal.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Integer from "../number/integer/integer.ts"
import * as Sign from "../number/interval/sign.ts"
import type { Arithmetic } from "./arithmetic.ts"
import {
  allFactorsOf,
  baseOf,
  degreeOf,
  factorsOf,
  type Form,
  hasMinus,
  isArithmetic,
  isAtom,
  isNaturalPower,
  isReciprocal,
  partsOf,
  type Sum
} from "./form.ts"
import { compareFactors, sortInPlace } from "./order.ts"

/** The conventions of notation that an input follows, and that its result should follow too. */
export interface Style {
  /** Its decimal literals that are not integers, by magnitude. */
  readonly decimals: ReadonlySet<number>
  /** The integers that it divides by. */
  readonly divisors: ReadonlySet<number>
  /** Whether it writes `e^x` and never `exp(x)`. */
  readonly raisesE: boolean
  /**
   * The constants whose names it uses for variables. The result must avoid these constants, or binding those variables
   * would be reported as an error.
   */
  readonly hidden: ReadonlySet<string>
}

/** The conventions that the nodes of an input follow. */
export const styleOf = (nodes: ReadonlyArray<Expr>): Style => {
  const decimals = new Set<number>()
  const divisors = new Set<number>()
  const hidden = new Set<string>()
  let raises = false
  let calls = false
  for (const current of nodes) {
    const { _tag } = current
    if (_tag === "Num" && current.exact.scale > 0) decimals.add(Math.abs(current.value))
    if (_tag === "Div" && current.right._tag === "Num") divisors.add(current.right.value)
    if (_tag === "Var" && (current.name === "e" || current.name === "pi")) hidden.add(current.name)
    raises ||= _tag === "Pow" && current.left._tag === "Const" && current.left.name === "e"
    calls ||= _tag === "Call" && current.name === "exp"
  }
  return { decimals, divisors, hidden, raisesE: raises && !calls && !hidden.has("e") }
}

/** Whether a style gives the same output as the default one. */
export const isNeutral = ({ decimals, hidden, raisesE }: Style): boolean =>
  decimals.size + hidden.size === 0 && !raisesE

/** A positive integer to a power between 0 and 1. */
interface Surd {
  readonly factor: Form
  readonly radicand: bigint
  readonly degree: Q.Fraction
}

const surdOf = (factor: Form): Surd | undefined => {
  const base = baseOf(factor).value
  const degree = base && degreeOf(factor)
  if (base === undefined || degree === undefined) return undefined
  return Q.isInteger(base) && Q.sign(base) > 0 && Q.floor(degree) === 0n
    ? { factor, radicand: base.numerator, degree }
    : undefined
}

const isSquareRoot = (factor: Form): boolean => {
  const { denominator, numerator } = degreeOf(factor) ?? Q.ONE
  return denominator === 2n && Integer.magnitude(numerator) === 1n
}

const multiplied = (factors: ReadonlyArray<Expr>): Expr => factors.reduce((left, right) => node.mul(left, right))

/** The work that putting a factor in its place, and making and sharing its nodes, counts for. */
const WORK_PER_FACTOR = 4

/** The largest form that is written by recursion. Its size bounds its depth. */
const SMALL = 100

/** The forms whose expressions are parts of that of a form. */
const writtenPartsOf = (form: Form): ReadonlyArray<Form> =>
  isArithmetic(form)
    ? allFactorsOf(form).flatMap((factor) => (factor.kind === "Power" ? partsOf(factor) : factor))
    : partsOf(form)

/** Writes the forms of one operation, each once. */
export class Writer {
  readonly style: Style
  readonly #forms: Arithmetic
  /** Both are by the id of the form. */
  readonly #written: Array<Expr | undefined> = []
  readonly #raised: Array<Expr | undefined> = []

  constructor(forms: Arithmetic, style: Style) {
    this.#forms = forms
    this.style = style
  }

  /** Writes large forms from an explicit stack, parts first, so that `#write` recurses only into small forms. */
  write(root: Form): Expr {
    const isWaiting = (form: Form): boolean => form.size > SMALL && this.#written[form.id] === undefined
    const work = [root]
    for (let form = work.pop(); form !== undefined; form = work.pop()) {
      if (!isWaiting(form)) continue
      const waiting = partsOf(form).some(isWaiting) ? writtenPartsOf(form).filter(isWaiting) : []
      if (waiting.length === 0) this.#of(form)
      else work.push(form)
      for (const part of waiting) work.push(part)
    }
    return this.#of(root)
  }

  #of(form: Form): Expr {
    return (this.#written[form.id] ??= this.#write(form))
  }

  #write(form: Form): Expr {
    switch (form.kind) {
      case "Rational":
        return this.#number(form.value)
      case "Leaf":
        if (form.source._tag !== "Const" || !this.style.hidden.has(form.source.name)) return form.source
        return form.source.name === "e" ? node.apply("exp", 1) : node.apply("acos", -1)
      case "Call":
        return node.call(
          form.name,
          form.args.map((arg) => this.#of(arg))
        )
      case "Verbatim":
        return node.withChildren(
          form.source,
          form.operands.map((operand) => this.#of(operand))
        )
      case "Power":
      case "Product":
        return this.#term(form, Q.ONE)
      case "Sum":
        return this.#sum(form)
    }
  }

  #sum(form: Sum): Expr {
    const terms = this.#forms.order.sortTerms(form.terms)
    // `1 - 2 * x`, not `-2 * x + 1`.
    if (terms.length === 2 && hasMinus(terms[0]) && !hasMinus(terms[1])) terms.reverse()
    let sum = this.#term(terms[0][0], terms[0][1])
    for (let i = 1; i < terms.length; i++) {
      const term = this.#term(terms[i][0], Q.abs(terms[i][1]))
      sum = hasMinus(terms[i]) ? node.sub(sum, term) : node.add(sum, term)
    }
    return sum
  }

  #prefersDecimal(value: Q.Fraction): boolean {
    const { decimals, divisors } = this.style
    if (decimals.size === 0) return false
    const wasWritten = Integer.magnitude(value.numerator) === 1n && divisors.has(Number(value.denominator))
    return !wasWritten || decimals.has(Math.abs(Q.toNumber(value)))
  }

  #number(value: Q.Fraction): Expr {
    this.#forms.budget.spend(costOfToExpr(value))
    return toExpr(value, this.#prefersDecimal(value))
  }

  #term(monomial: Form, exact: Q.Fraction): Expr {
    const factors = sortInPlace(factorsOf(monomial).slice(), compareFactors)
    if (factors.length === 0) return this.#number(exact)
    this.#forms.budget.spend(WORK_PER_FACTOR * (1 + factors.length) + costOfToExpr(exact))
    if (Q.isInteger(exact) && !Q.isUnit(exact) && factors.every(isNaturalPower)) {
      return factors.reduce<Expr>((left, factor) => node.mul(left, this.#power(factor)), node.num(exact.numerator))
    }
    const numeratorFactors: Array<Form> = []
    const denominatorFactors: Array<Form> = []
    const surds: Array<Surd> = []
    for (const factor of factors) {
      const surd = surdOf(factor)
      if (surd !== undefined) surds.push(surd)
      else if (isReciprocal(factor)) denominatorFactors.push(factor)
      else numeratorFactors.push(factor)
    }
    if (surds.length === 0)
      return this.#fraction(exact, this.#side(numeratorFactors, 1n), this.#side(denominatorFactors, 1n))
    const { radicand, others } = this.#surds(surds)
    // `x / sqrt(2)` and `1 / sqrt(2 * pi)`, but `sqrt(2) / 2`.
    const goesInDenominator =
      numeratorFactors.length + denominatorFactors.length > 0 &&
      exact.denominator % radicand === 0n &&
      (denominatorFactors.some(isSquareRoot) || !numeratorFactors.some(isSquareRoot))
    const coefficient = goesInDenominator ? Q.mul(exact, Q.int(radicand)) : exact
    const numerator = [...others, ...this.#side(numeratorFactors, goesInDenominator ? 1n : radicand)]
    return this.#fraction(coefficient, numerator, this.#side(denominatorFactors, goesInDenominator ? radicand : 1n))
  }

  /** Writes `coefficient × numerator / denominator`. It may change both lists. */
  #fraction(coefficient: Q.Fraction, numerator: Array<Expr>, denominator: Array<Expr>): Expr {
    const staysInOnePiece =
      !Q.isInteger(coefficient) && (this.#prefersDecimal(coefficient) || !fitsDoubles(coefficient))
    const number = staysInOnePiece ? this.#number(coefficient) : undefined
    if (number !== undefined && (number._tag === "Num" || !fitsDoubles(coefficient))) numerator.unshift(number)
    else {
      if (numerator.length === 0 || Integer.magnitude(coefficient.numerator) !== 1n)
        numerator.unshift(node.num(coefficient.numerator))
      else if (Q.isNegative(coefficient)) numerator[0] = node.neg(numerator[0])
      if (!Q.isInteger(coefficient)) denominator.unshift(node.num(coefficient.denominator))
    }
    return denominator.length === 0 ? multiplied(numerator) : node.div(multiplied(numerator), multiplied(denominator))
  }

  /** Joins the roots of primes by index. It returns the number under the square root, and the other roots. */
  #surds(all: ReadonlyArray<Surd>): { radicand: bigint; others: Array<Expr> } {
    let radicand = 1n
    const others: Array<Expr> = []
    for (const index of new Set(all.map(({ degree }) => degree.denominator))) {
      const same = all.filter(({ degree }) => degree.denominator === index)
      if (index > 3n) {
        others.push(...same.map(({ factor }) => this.#power(factor)))
        continue
      }
      const under = same.reduce((n, surd) => n * surd.radicand ** surd.degree.numerator, 1n)
      if (index === 2n) radicand = under
      else others.push(node.apply("cbrt", node.num(under)))
    }
    return { radicand, others }
  }

  /** The factors of a numerator or a denominator, together with the square root of `radicand`. */
  #side(factors: ReadonlyArray<Form>, radicand: bigint): Array<Expr> {
    const roots = factors.filter(isSquareRoot)
    if (roots.length < 2 && radicand === 1n) return factors.map((factor) => this.#power(factor))
    return this.#joinRoots(factors, roots, radicand)
  }

  /** Square roots go under one sign, if at most one of them may have no value. */
  #joinRoots(factors: ReadonlyArray<Form>, roots: ReadonlyArray<Form>, radicand: bigint): Array<Expr> {
    const unsure = roots.find((factor) => baseOf(factor).signs !== Sign.POSITIVE)
    const joined = roots.filter(
      (factor) => (factor === unsure || baseOf(factor).signs === Sign.POSITIVE) && isAtom(baseOf(factor))
    )
    const number = radicand === 1n ? [] : [node.num(radicand)]
    if (number.length === 0 && joined.length < 2) return factors.map((factor) => this.#power(factor))
    const root = node.apply("sqrt", multiplied([...number, ...joined.map((factor) => this.#of(baseOf(factor)))]))
    const others = factors.filter((factor) => !joined.includes(factor)).map((factor) => this.#power(factor))
    return joined.length === 0 ? [root, ...others] : [...others, root]
  }

  /** A factor with its numeric exponent made positive, as it is written in a numerator or a denominator. */
  #power(factor: Form): Expr {
    if (factor.kind !== "Power") return this.#of(factor)
    return (this.#raised[factor.id] ??= this.#raise(factor.base, factor.exponent))
  }

  #raise(base: Form, exponent: Form): Expr {
    const degree = exponent.value && Q.abs(exponent.value)
    if (degree !== undefined && Q.isOne(degree)) return this.#of(base)
    if (degree !== undefined && Q.equals(degree, Q.HALF)) return node.apply("sqrt", this.#of(base))
    const raisedTo = degree === undefined || degree === exponent.value ? this.#of(exponent) : this.#number(degree)
    return base === this.#forms.e && !this.style.raisesE
      ? node.apply("exp", raisedTo)
      : node.pow(this.#of(base), raisedTo)
  }
}
