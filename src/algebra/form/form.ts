/**
 * The canonical form that the algebra works on. Within one operation equal forms are one object, so `===` compares
 * them. This file stores forms; `arithmetic.ts` and `calls.ts` keep them canonical.
 */
import { mix, mixText } from "../../expr/header.ts"
import { InternTable } from "../../expr/intern-table.ts"
import type { Budget } from "../../expr/limits.ts"
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { isStandard } from "../../functions/standard.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/fraction.ts"
import * as Integer from "../../number/integer.ts"
import * as Sign from "./sign.ts"

/**
 * - `Number`: `value`.
 * - `Symbol`: a variable, a constant, or a literal too long to compute with; `source` is its node.
 * - `Sum`: `coefficients[i] × parts[i]`, added. A constant term has 1 for its part, and `3x` is a sum of one term.
 * - `Product`: two or more `parts` with distinct bases, and no coefficient.
 * - `Power`: `parts[0] ^ parts[1]`. Quotients, roots and `exp` are powers.
 * - `Call`: the function `name` of `parts`.
 * - `Stuck`: the operator of `source` on `parts`, left as it is because it leads to a division by zero.
 */
export type Kind = "Number" | "Symbol" | "Sum" | "Product" | "Power" | "Call" | "Stuck"

/** What a form is made of. */
interface Shape {
  readonly kind: Kind
  readonly name: string
  readonly value: Q.Fraction | undefined
  readonly parts: ReadonlyArray<Form>
  readonly coefficients: ReadonlyArray<Q.Fraction>
  readonly source: Expr | undefined
}

/** A term of a sum: a monomial, which has no coefficient of its own, and its coefficient. */
export type Term = readonly [monomial: Form, coefficient: Q.Fraction]

/** A factor of a product: any form, and a whole power of it. */
export type Factor = readonly [form: Form, times: bigint]

/** The work that a new form counts for, and as much again for each two parts. */
const WORK_PER_FORM = 4

const NONE: ReadonlyArray<never> = []

const hashOfRational = ({ denominator, numerator }: Q.Fraction): number => {
  const small = Number(numerator)
  const above = Math.abs(small) < 2 ** 30 ? small : Number(numerator % 1_000_000_007n)
  return denominator === 1n ? above : mix(above, Number(denominator % 1_000_000_007n))
}

/** About the number of nodes that an integer is worth: a long one counts for more. */
const weigh = (n: bigint): number => (n < 10n ** 15n && n > -(10n ** 15n) ? 1 : Integer.log10(n) / 15)

/** A canonical form. Forms are interned, so equal ones are the same object. */
export class Form implements Shape {
  readonly kind: Kind
  readonly name: string
  readonly value: Q.Fraction | undefined
  readonly parts: ReadonlyArray<Form>
  readonly coefficients: ReadonlyArray<Q.Fraction>
  readonly source: Expr | undefined
  /** By structure, so that ordering by it is canonical. */
  readonly hash: number
  /** Greater than those of its parts. */
  readonly id: number
  /** About the number of nodes when written out: what "smaller" means. */
  size = 1
  /** The number of terms or factors, counted through brackets of the same kind. */
  width = 1
  /** The digits of its longest coefficient, outside of calls. */
  digits = 0
  /** The digits of its own value or coefficients, all together. */
  ownDigits = 0
  signs: Sign.Signs = Sign.ANY
  /** Whether it has no variable and no function but standard ones. */
  isConstant = true
  /** Whether it holds a whole power of a number, which was too long to work out. */
  hasLongPower = false

  constructor(shape: Shape, hash: number, id: number) {
    this.kind = shape.kind
    this.name = shape.name
    this.value = shape.value
    this.parts = shape.parts
    this.coefficients = shape.coefficients
    this.source = shape.source
    this.hash = hash
    this.id = id
  }
}

const sameShape = (form: Form, shape: Shape): boolean => {
  const { coefficients, parts, value } = shape
  if (form.kind !== shape.kind || form.name !== shape.name || form.parts.length !== parts.length) return false
  if (value !== undefined) return Q.equals(value, form.value as Q.Fraction)
  for (let i = 0; i < parts.length; i++) if (parts[i] !== form.parts[i]) return false
  for (let i = 0; i < coefficients.length; i++) if (!Q.equals(coefficients[i], form.coefficients[i])) return false
  return true
}

/** The order in which the parts of sums and products are stored. */
export const storageOrder = (a: Form, b: Form): number => a.hash - b.hash || a.id - b.id

/** The base of a power; anything else is its own base. */
export const baseOf = (form: Form): Form => (form.kind === "Power" ? form.parts[0] : form)

/** The exponent of a factor, if it is a number. */
export const degreeOf = (form: Form): Q.Fraction | undefined => (form.kind === "Power" ? form.parts[1].value : Q.ONE)

/** Whether a factor belongs below the fraction bar. */
export const isReciprocal = (form: Form): boolean => form.kind === "Power" && Q.isNegative(degreeOf(form) ?? Q.ONE)

/** Whether a factor is a number to a power of more than 1 or less than −1. It is one only if it is too long to work out. */
export const isLongPower = (form: Form): boolean =>
  form.kind === "Power" && form.parts[0].value !== undefined && Q.compare(Q.abs(degreeOf(form) ?? Q.ZERO), Q.ONE) > 0

/** The factors of a monomial. */
export const factorsOf = (form: Form): ReadonlyArray<Form> =>
  form.kind === "Product" ? form.parts : form.value !== undefined && Q.isOne(form.value) ? NONE : [form]

/** Whether a form is a sum of several terms, which needs brackets as a factor. */
export const isBracket = (form: Form): boolean => form.kind === "Sum" && form.parts.length > 1

/** Whether a form is a call of the named function. */
export const isCallOf = (form: Form, name: string): boolean =>
  form.kind === "Call" && form.name === name && isStandard(name, form.parts.length)

/** Whether each term has a minus. */
export const looksNegative = (form: Form): boolean =>
  form.kind === "Sum" ? form.coefficients.every(Q.isNegative) : form.value !== undefined && Q.isNegative(form.value)

const sizeOfNumber = (value: Q.Fraction): number =>
  weigh(value.numerator) + (Q.isInteger(value) ? 0 : 1 + weigh(value.denominator))

/** The size of a factor on its own side of a fraction bar. */
const sizeOfFactor = (form: Form): number => form.size - (isReciprocal(form) ? 2 : 0)

/** The nodes that a term adds to a sum, apart from its sign. */
export const sizeOfTerm = ([monomial, coefficient]: Term): number => {
  if (monomial.value !== undefined && Q.isOne(monomial.value)) return sizeOfNumber(coefficient)
  if (Q.isUnit(coefficient)) return monomial.size
  const { denominator, numerator } = coefficient
  const above =
    numerator === 1n || numerator === -1n || factorsOf(monomial).every(isReciprocal) ? 0 : 1 + weigh(numerator)
  return monomial.size + above + (denominator === 1n ? 0 : 1 + weigh(denominator))
}

/** The forms of one operation. */
export class Store {
  readonly budget: Budget
  readonly zero: Form
  readonly one: Form
  readonly minusOne: Form
  readonly e: Form
  readonly pi: Form
  readonly #table = new InternTable<Form>()
  readonly #positive: ReadonlySet<string>

  constructor(budget: Budget, positive: Iterable<string> = []) {
    this.budget = budget
    this.#positive = new Set(positive)
    this.zero = this.number(Q.ZERO)
    this.one = this.number(Q.ONE)
    this.minusOne = this.number(Q.MINUS_ONE)
    this.e = this.symbol(node.e)
    this.pi = this.symbol(node.pi)
  }

  number(value: Q.Fraction): Form {
    return this.#intern(
      { kind: "Number", name: "", value, parts: NONE, coefficients: NONE, source: undefined },
      hashOfRational(value)
    )
  }

  symbol(source: Expr): Form {
    const name = source._tag === "Var" ? `$${source.name}` : String(source)
    return this.#intern(
      { kind: "Symbol", name, value: undefined, parts: NONE, coefficients: NONE, source },
      mixText(1, name)
    )
  }

  /** A form of parts that are canonical already, and in order. */
  compound(
    kind: Kind,
    parts: ReadonlyArray<Form>,
    name = "",
    coefficients: ReadonlyArray<Q.Fraction> = NONE,
    source?: Expr
  ): Form {
    let hash = mixText(kind.length, name)
    for (const part of parts) hash = mix(hash, part.hash)
    for (const coefficient of coefficients) hash = mix(hash, hashOfRational(coefficient))
    return this.#intern({ kind, name, value: undefined, parts, coefficients, source }, hash)
  }

  termsOf(form: Form): Array<Term> {
    if (form.kind === "Sum") return form.parts.map((part, i) => [part, form.coefficients[i]])
    return form.value === undefined ? [[form, Q.ONE]] : form === this.zero ? [] : [[this.one, form.value]]
  }

  #intern(shape: Shape, rawHash: number): Form {
    const hash = mix(rawHash, 0)
    const known = this.#table.find(hash, shape, sameShape)
    const form = known ?? this.#table.add(hash, this.#measure(new Form(shape, hash, this.#table.size)))
    this.budget.spend(
      (known === undefined ? WORK_PER_FORM : 1) * (1 + shape.parts.length / 2) + Cost.ofSum(form.ownDigits)
    )
    return form
  }

  #measure(form: Form): Form {
    const { coefficients, name, parts, source, value } = form
    form.isConstant = parts.every((part) => part.isConstant)
    form.hasLongPower = isLongPower(form) || parts.some((part) => part.hasLongPower)
    if (form.kind !== "Call") for (const part of parts) form.digits = Math.max(form.digits, part.digits)
    for (const length of coefficients.map(Q.digits)) {
      form.digits = Math.max(form.digits, length)
      form.ownDigits += length
    }
    switch (form.kind) {
      case "Number":
        form.size = sizeOfNumber(value as Q.Fraction)
        form.ownDigits = Q.digits(value as Q.Fraction)
        form.signs = Sign.of(Q.sign(value as Q.Fraction))
        break
      case "Symbol":
        form.isConstant = source?._tag !== "Var"
        if (source?._tag === "Const" || (source?._tag === "Var" && this.#positive.has(source.name)))
          form.signs = Sign.POSITIVE
        break
      case "Sum":
        form.size = looksNegative(form) && Q.isUnit(coefficients[0]) && parts[0] !== this.one ? 0 : -1
        form.width = 0
        form.signs = Sign.ZERO
        parts.forEach((part, i) => {
          form.size += 1 + sizeOfTerm([part, coefficients[i]])
          form.width += part.kind === "Sum" ? part.width : 1
          form.signs = Sign.plus(form.signs, Q.isNegative(coefficients[i]) ? Sign.negate(part.signs) : part.signs)
        })
        break
      case "Product": {
        // Roots of numbers are written under one sign.
        const isSurd = (part: Form): boolean =>
          part.kind === "Power" && part.parts[0].kind === "Number" && degreeOf(part) !== undefined
        const surd = parts.find(isSurd)
        form.size = parts.every(isReciprocal) ? 1 : -1
        form.width = 0
        form.signs = Sign.POSITIVE
        for (const part of parts) {
          if (part === surd || !isSurd(part)) form.size += 1 + sizeOfFactor(part)
          form.width += baseOf(part).kind === "Product" ? baseOf(part).width : 1
          form.signs = Sign.times(form.signs, part.signs)
        }
        break
      }
      case "Power": {
        const [base, exponent] = parts
        const degree = exponent.value && Q.abs(exponent.value)
        const extra =
          degree === undefined
            ? 1 + exponent.size
            : Q.isOne(degree)
              ? 0
              : Q.equals(degree, Q.HALF)
                ? 1
                : 1 + exponent.size
        form.size = base.size + extra + (isReciprocal(form) ? 2 : 0)
        form.signs = Sign.power(base.signs, exponent.value)
        break
      }
      case "Call":
      case "Stuck": {
        const isKnown = form.kind === "Call" && isStandard(name, parts.length)
        form.size = parts.reduce((size, part) => size + part.size, 1)
        form.isConstant &&= isKnown
        if (isKnown)
          form.signs = Sign.call(
            name,
            parts.map((part) => part.signs)
          )
      }
    }
    return form
  }
}
