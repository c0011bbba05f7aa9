/** Makes each form once (hash consing), and measures it. Parts are taken as given: canonical already, and in order. */
import type { Budget } from "../core/budget.ts"
import { mix, mixText } from "../expr/hash.ts"
import { InternTable } from "../expr/intern-table.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import type { Definition } from "../functions/definition.ts"
import { isStandardDefinition, standard, standardDefinition, type StandardName } from "../functions/standard.ts"
import { definitionOf, type Table } from "../functions/table.ts"
import * as Cost from "../number/cost.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Sign from "../number/interval/sign.ts"
import { declaredSigns, signsOfCall } from "./facts.ts"
import {
  baseOf,
  type Call,
  type Form,
  type Leaf,
  makesLongPower,
  type Power,
  type Product,
  type Rational,
  type Sum,
  type Term,
  type Verbatim
} from "./form.ts"
import { rankOfLeaf } from "./order.ts"
import { sizeOfCall, sizeOfNumber, sizeOfPower, sizeOfProduct, sizeOfSum } from "./size.ts"

/** The work charged for making a form and for finding one. Each two parts cost that much again. */
const WORK_PER_FORM = 4
const WORK_PER_LOOKUP = 1

/**
 * The hash seed of each kind. Hashes break ties between equally small results, so changing a seed can change results.
 */
const SEEDS = { Leaf: 1, Sum: 3, Call: 4, Power: 5, Verbatim: 5, Product: 7 }

/** A prime that brings a long integer into the range of a hash. */
const MODULUS = 1_000_000_007n

const hashOfFraction = (value: Q.Fraction): number => {
  if (value === Q.ONE) return 1
  const { denominator, numerator } = value
  const small = Number(numerator)
  const ofNumerator = Math.abs(small) < 2 ** 30 ? small : Number(numerator % MODULUS)
  return denominator === 1n ? ofNumerator : mix(ofNumerator, Number(denominator % MODULUS))
}

/** One more round spreads the last value over the low bits, which choose the slot. */
const finished = (hash: number): number => mix(hash, 0)

const hashOfParts = (seed: number, parts: ReadonlyArray<Form>): number => {
  let hash = seed
  for (const part of parts) hash = mix(hash, part.hash)
  return finished(hash)
}

const areSame = (a: ReadonlyArray<Form>, b: ReadonlyArray<Form>): boolean =>
  a.length === b.length && a.every((part, i) => part === b[i])

const isNumber = (form: Form, value: Q.Fraction): boolean => form.value !== undefined && Q.equals(form.value, value)

const isSumOf = (form: Form, terms: ReadonlyArray<Term>): boolean =>
  form.kind === "Sum" &&
  form.terms.length === terms.length &&
  form.terms.every((term, i) => term[0] === terms[i][0] && Q.equals(term[1], terms[i][1]))

const isProductOf = (form: Form, factors: ReadonlyArray<Form>): boolean =>
  form.kind === "Product" && areSame(form.factors, factors)

const isLeafOf = (form: Form, key: string): boolean => form.kind === "Leaf" && form.key === key

const signsOfForm = (form: Form): Sign.Signs => form.signs

type Draft<A> = { -readonly [Key in keyof A]: A[Key] }

/**
 * A form to fill in, with the measures of one that has no parts. All kinds have all the fields: an engine reads objects
 * of one shape faster than those of seven.
 */
const draft = <A extends Form>(kind: A["kind"], hash: number, id: number): Draft<A> =>
  ({
    kind,
    value: undefined,
    hash,
    id,
    size: 1,
    digits: 0,
    signs: Sign.ANY,
    isConstant: true,
    hasLongPower: false,
    base: undefined,
    exponent: undefined,
    factors: undefined,
    terms: undefined,
    width: 0,
    ownDigits: 0,
    key: undefined,
    rank: 0,
    source: undefined,
    name: undefined,
    definition: undefined,
    standardName: undefined,
    args: undefined,
    operands: undefined,
    reason: undefined
  }) as unknown as Draft<A>

/** Updates the measures that a form inherits from each of its parts. */
const inherit = (form: Draft<Form>, part: Form): void => {
  if (part.digits > form.digits) form.digits = part.digits
  if (!part.isConstant) form.isConstant = false
  if (part.hasLongPower) form.hasLongPower = true
}

/** Whether the values of a function can be bounded without trusting doubles. */
const isComputable = (definition: Definition | undefined): boolean =>
  isStandardDefinition(definition) || definition?.body !== undefined

/** The forms of one operation. The `raw…` methods store a form as it is given, without simplifying it. */
export class Store {
  readonly budget: Budget
  readonly functions: Table
  readonly zero: Form
  readonly one: Form
  readonly minusOne: Form
  readonly e: Form
  readonly pi: Form
  readonly #table = new InternTable<Form>()
  readonly #positive: ReadonlySet<string>

  constructor(budget: Budget, functions: Table, positive: Iterable<string> = []) {
    this.budget = budget
    this.functions = functions
    this.#positive = new Set(positive)
    this.zero = this.number(Q.ZERO)
    this.one = this.number(Q.ONE)
    this.minusOne = this.number(Q.MINUS_ONE)
    this.e = this.leaf(node.e)
    this.pi = this.leaf(node.pi)
  }

  /** The definition that a node calls, if it is a call. A standard name means the same in every table. */
  definitionOf(source: Expr): Definition | undefined {
    if (source._tag !== "Call") return undefined
    return standardDefinition(source.name, source.args.length) ?? definitionOf(source, this.functions)
  }

  /** The terms of any form. 0 has none. */
  termsOf(form: Form): ReadonlyArray<Term> {
    if (form.kind === "Sum") return form.terms
    return form.value === undefined ? [[form, Q.ONE]] : form === this.zero ? [] : [[this.one, form.value]]
  }

  number(value: Q.Fraction): Form {
    const hash = finished(hashOfFraction(value))
    const known = this.#table.find(hash, value, isNumber)
    if (known !== undefined) return this.#charge(known, WORK_PER_LOOKUP, 0)
    const form = draft<Rational>("Rational", hash, this.#table.size)
    form.value = value
    form.size = sizeOfNumber(value)
    form.signs = Sign.of(Q.sign(value))
    form.ownDigits = Q.digits(value)
    return this.#keep(form, 0)
  }

  leaf(source: Expr): Form {
    const key = source._tag === "Var" ? `$${source.name}` : source._tag === "Const" ? source.name : String(source)
    const hash = finished(mixText(SEEDS.Leaf, key))
    const known = this.#table.find(hash, key, isLeafOf)
    if (known !== undefined) return this.#charge(known, WORK_PER_LOOKUP, 0)
    const form = draft<Leaf>("Leaf", hash, this.#table.size)
    form.key = key
    form.source = source
    form.rank = rankOfLeaf(source)
    form.isConstant = source._tag !== "Var"
    if (source._tag === "Const" || (source._tag === "Var" && this.#positive.has(source.name)))
      form.signs = Sign.POSITIVE
    return this.#keep(form, 0)
  }

  rawSum(terms: ReadonlyArray<Term>): Form {
    let hash = SEEDS.Sum
    for (const term of terms) hash = mix(hash, term[0].hash)
    for (const term of terms) hash = mix(hash, hashOfFraction(term[1]))
    hash = finished(hash)
    const known = this.#table.find(hash, terms, isSumOf)
    if (known !== undefined) return this.#charge(known, WORK_PER_LOOKUP, terms.length)
    const form = draft<Sum>("Sum", hash, this.#table.size)
    form.terms = terms
    form.size = sizeOfSum(terms)
    form.signs = Sign.ZERO
    for (const term of terms) {
      const monomial = term[0]
      const digits = Q.digits(term[1])
      inherit(form, monomial)
      form.digits = Math.max(form.digits, digits)
      form.ownDigits += digits
      form.width += monomial.kind === "Sum" ? monomial.width : 1
      form.signs = Sign.plus(form.signs, Q.isNegative(term[1]) ? Sign.negate(monomial.signs) : monomial.signs)
    }
    return this.#keep(form, terms.length)
  }

  rawProduct(factors: ReadonlyArray<Form>): Form {
    const hash = hashOfParts(SEEDS.Product, factors)
    const known = this.#table.find(hash, factors, isProductOf)
    if (known !== undefined) return this.#charge(known, WORK_PER_LOOKUP, factors.length)
    const form = draft<Product>("Product", hash, this.#table.size)
    form.factors = factors
    form.size = sizeOfProduct(factors)
    form.signs = Sign.POSITIVE
    for (const factor of factors) {
      const base = baseOf(factor)
      inherit(form, factor)
      form.width += base.kind === "Product" ? base.width : 1
      form.signs = Sign.times(form.signs, factor.signs)
    }
    return this.#keep(form, factors.length)
  }

  rawPower(base: Form, exponent: Form): Form {
    const hash = finished(mix(mix(SEEDS.Power, base.hash), exponent.hash))
    const matches = (other: Form): boolean =>
      other.kind === "Power" && other.base === base && other.exponent === exponent
    const known = this.#table.find(hash, base, matches)
    if (known !== undefined) return this.#charge(known, WORK_PER_LOOKUP, 2)
    const form = draft<Power>("Power", hash, this.#table.size)
    form.base = base
    form.exponent = exponent
    form.size = sizeOfPower(base, exponent)
    form.signs = Sign.power(base.signs, exponent.value)
    form.hasLongPower = makesLongPower(base, exponent)
    inherit(form, base)
    inherit(form, exponent)
    return this.#keep(form, 2)
  }

  /** A call of a standard function. */
  rawCall(name: StandardName, ...args: ReadonlyArray<Form>): Form {
    return this.rawCallOf(name, standard.get(name), args)
  }

  /** A call of any function. */
  rawCallOf(name: string, definition: Definition | undefined, args: ReadonlyArray<Form>): Form {
    const hash = hashOfParts(mixText(SEEDS.Call, name), args)
    const matches = (other: Form): boolean => other.kind === "Call" && other.name === name && areSame(other.args, args)
    const known = this.#table.find(hash, args, matches)
    if (known !== undefined) return this.#charge(known, WORK_PER_LOOKUP, args.length)
    const form = draft<Call>("Call", hash, this.#table.size)
    form.name = name
    form.definition = definition
    form.standardName = isStandardDefinition(definition) ? definition.name : undefined
    form.args = args
    form.size = sizeOfCall(args)
    if (definition !== undefined) form.signs = signsOfCall(definition, args.map(signsOfForm))
    form.isConstant = isComputable(definition) && args.every((arg) => arg.isConstant)
    form.hasLongPower = args.some((arg) => arg.hasLongPower)
    return this.#keep(form, args.length)
  }

  verbatim(reason: Verbatim["reason"], source: Expr, operands: ReadonlyArray<Form>): Form {
    const key = source._tag === "Call" ? `${source.name}()` : source._tag
    const hash = hashOfParts(mixText(SEEDS.Verbatim, key), operands)
    const matches = (other: Form): boolean =>
      other.kind === "Verbatim" && other.key === key && other.reason === reason && areSame(other.operands, operands)
    const known = this.#table.find(hash, operands, matches)
    if (known !== undefined) return this.#charge(known, WORK_PER_LOOKUP, operands.length)
    const definition = reason === "inHandler" ? this.definitionOf(source) : undefined
    const form = draft<Verbatim>("Verbatim", hash, this.#table.size)
    form.key = key
    form.source = source
    form.operands = operands
    form.reason = reason
    form.size = sizeOfCall(operands)
    if (definition !== undefined) form.signs = declaredSigns(definition)
    form.isConstant = reason === "inHandler" && (source._tag !== "Call" || isComputable(definition))
    for (const operand of operands) inherit(form, operand)
    return this.#keep(form, operands.length)
  }

  /** Charges the budget for a form by its number of parts, and returns the form. */
  #charge(form: Form, work: number, parts: number): Form {
    const ownDigits = form.kind === "Sum" || form.kind === "Rational" ? form.ownDigits : 0
    this.budget.spend(work * (1 + parts / 2) + Cost.ofSum(ownDigits))
    return form
  }

  /** Stores a new form, and charges for it. */
  #keep(form: Form, parts: number): Form {
    return this.#charge(this.#table.add(form.hash, form), WORK_PER_FORM, parts)
  }
}
