/** Makes each form once (hash consing), and measures it. Parts are taken as given: canonical already, and in order. */
import { mix, mixText } from "../../expr/hash.ts"
import { InternTable } from "../../expr/intern-table.ts"
import type { Budget } from "../../expr/limits.ts"
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import type { Definition } from "../../functions/definition.ts"
import { isStandardRow, standard, type StandardName, standardRow } from "../../functions/standard.ts"
import { definitionOf, type Table } from "../../functions/table.ts"
import * as Cost from "../../number/cost.ts"
import * as Q from "../../number/fraction.ts"
import * as Sign from "../../number/sign.ts"
import { signsOfCall, signsOfRow } from "../facts.ts"
import { baseOf, type Form, staysLong, type Term, type Verbatim } from "./form.ts"
import { sizeOfCall, sizeOfNumber, sizeOfPower, sizeOfProduct, sizeOfSum } from "./size.ts"

/** The work that a new form counts for, and as much again for each two parts. */
const WORK_PER_FORM = 4

/** Where the hash of each kind starts. Ties between equally small results are broken by hash, so these show in them. */
const SEEDS = { Leaf: 1, Sum: 3, Call: 4, Power: 5, Verbatim: 5, Product: 7 }

/** A prime that brings a long integer into the range of a hash. */
const MODULUS = 1_000_000_007n

const hashOfFraction = ({ denominator, numerator }: Q.Fraction): number => {
  const small = Number(numerator)
  const above = Math.abs(small) < 2 ** 30 ? small : Number(numerator % MODULUS)
  return denominator === 1n ? above : mix(above, Number(denominator % MODULUS))
}

/** One more round spreads the last value over the low bits, which choose the slot. */
const finished = (hash: number): number => mix(hash, 0)

const hashOfParts = (seed: number, parts: ReadonlyArray<Form>): number => {
  for (const part of parts) seed = mix(seed, part.hash)
  return finished(seed)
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

const isConstant = (form: Form): boolean => form.isConstant
const hasLongPower = (form: Form): boolean => form.hasLongPower
const mostDigits = (parts: ReadonlyArray<Form>): number => parts.reduce((most, part) => Math.max(most, part.digits), 0)

/** Whether the values of a function can be bounded without trusting doubles. */
const isComputable = (definition: Definition | undefined): boolean =>
  isStandardRow(definition) || definition?.body !== undefined

/** The forms of one operation. */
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

  /** The row of a node that is a call. A standard name means the same in every table. */
  rowOf(source: Expr): Definition | undefined {
    if (source._tag !== "Call") return undefined
    return standardRow(source.name, source.args.length) ?? definitionOf(source, this.functions)
  }

  /** The terms of any form. 0 has none. */
  termsOf(form: Form): ReadonlyArray<Term> {
    if (form.kind === "Sum") return form.terms
    return form.value === undefined ? [[form, Q.ONE]] : form === this.zero ? [] : [[this.one, form.value]]
  }

  number(value: Q.Fraction): Form {
    const hash = finished(hashOfFraction(value))
    const form = this.#table.find(hash, value, isNumber) ?? {
      kind: "Rational",
      value,
      hash,
      id: this.#table.size,
      size: sizeOfNumber(value),
      digits: 0,
      signs: Sign.of(Q.sign(value)),
      isConstant: true,
      hasLongPower: false
    }
    return this.#keep(form, 0, Q.digits(value))
  }

  leaf(source: Expr): Form {
    const key = source._tag === "Var" ? `$${source.name}` : source._tag === "Const" ? source.name : String(source)
    const hash = finished(mixText(SEEDS.Leaf, key))
    const isPositive = source._tag === "Const" || (source._tag === "Var" && this.#positive.has(source.name))
    const form = this.#table.find(hash, key, (other) => other.kind === "Leaf" && other.key === key) ?? {
      kind: "Leaf",
      value: undefined,
      hash,
      id: this.#table.size,
      size: 1,
      digits: 0,
      signs: isPositive ? Sign.POSITIVE : Sign.ANY,
      isConstant: source._tag !== "Var",
      hasLongPower: false,
      key,
      source
    }
    return this.#keep(form, 0)
  }

  rawSum(terms: ReadonlyArray<Term>): Form {
    let hash = SEEDS.Sum
    for (const term of terms) hash = mix(hash, term[0].hash)
    for (const term of terms) hash = mix(hash, hashOfFraction(term[1]))
    hash = finished(hash)
    const form = this.#table.find(hash, terms, isSumOf) ?? this.#newSum(terms, hash)
    return this.#keep(form, terms.length, form.kind === "Sum" ? form.ownDigits : 0)
  }

  #newSum(terms: ReadonlyArray<Term>, hash: number): Form {
    let [width, digits, ownDigits, signs] = [0, 0, 0, Sign.ZERO]
    for (const [monomial, coefficient] of terms) {
      const length = Q.digits(coefficient)
      width += monomial.kind === "Sum" ? monomial.width : 1
      digits = Math.max(digits, monomial.digits, length)
      ownDigits += length
      signs = Sign.plus(signs, Q.isNegative(coefficient) ? Sign.negate(monomial.signs) : monomial.signs)
    }
    return {
      kind: "Sum",
      value: undefined,
      hash,
      id: this.#table.size,
      size: sizeOfSum(terms),
      digits,
      signs,
      isConstant: terms.every((term) => term[0].isConstant),
      hasLongPower: terms.some((term) => term[0].hasLongPower),
      terms,
      width,
      ownDigits
    }
  }

  rawProduct(factors: ReadonlyArray<Form>): Form {
    const hash = hashOfParts(SEEDS.Product, factors)
    const form = this.#table.find(hash, factors, isProductOf) ?? {
      kind: "Product",
      value: undefined,
      hash,
      id: this.#table.size,
      size: sizeOfProduct(factors),
      digits: mostDigits(factors),
      signs: factors.reduce((signs, factor) => Sign.times(signs, factor.signs), Sign.POSITIVE),
      isConstant: factors.every(isConstant),
      hasLongPower: factors.some(hasLongPower),
      factors,
      width: factors.reduce((width, factor) => {
        const base = baseOf(factor)
        return width + (base.kind === "Product" ? base.width : 1)
      }, 0)
    }
    return this.#keep(form, factors.length)
  }

  rawPower(base: Form, exponent: Form): Form {
    const hash = finished(mix(mix(SEEDS.Power, base.hash), exponent.hash))
    const matches = (other: Form): boolean =>
      other.kind === "Power" && other.base === base && other.exponent === exponent
    const form = this.#table.find(hash, base, matches) ?? {
      kind: "Power",
      value: undefined,
      hash,
      id: this.#table.size,
      size: sizeOfPower(base, exponent),
      digits: Math.max(base.digits, exponent.digits),
      signs: Sign.power(base.signs, exponent.value),
      isConstant: base.isConstant && exponent.isConstant,
      hasLongPower: staysLong(base, exponent) || base.hasLongPower || exponent.hasLongPower,
      base,
      exponent
    }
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
    const form = this.#table.find(hash, args, matches) ?? {
      kind: "Call",
      value: undefined,
      hash,
      id: this.#table.size,
      size: sizeOfCall(args),
      digits: 0,
      signs:
        definition === undefined
          ? Sign.ANY
          : signsOfCall(
              definition,
              args.map((arg) => arg.signs)
            ),
      isConstant: isComputable(definition) && args.every(isConstant),
      hasLongPower: args.some(hasLongPower),
      name,
      definition,
      standardName: isStandardRow(definition) ? definition.name : undefined,
      args
    }
    return this.#keep(form, args.length)
  }

  verbatim(reason: Verbatim["reason"], source: Expr, operands: ReadonlyArray<Form>): Form {
    const key = source._tag === "Call" ? `${source.name}()` : source._tag
    const hash = hashOfParts(mixText(SEEDS.Verbatim, key), operands)
    const matches = (other: Form): boolean =>
      other.kind === "Verbatim" && other.key === key && other.reason === reason && areSame(other.operands, operands)
    const row = reason === "watched" ? this.rowOf(source) : undefined
    const form = this.#table.find(hash, operands, matches) ?? {
      kind: "Verbatim",
      value: undefined,
      hash,
      id: this.#table.size,
      size: sizeOfCall(operands),
      digits: mostDigits(operands),
      signs: row === undefined ? Sign.ANY : signsOfRow(row),
      isConstant: reason === "watched" && (source._tag !== "Call" || isComputable(row)) && operands.every(isConstant),
      hasLongPower: operands.some(hasLongPower),
      key,
      source,
      operands,
      reason
    }
    return this.#keep(form, operands.length)
  }

  /** Stores a form if it is new, which its having the next id shows, and charges for it. */
  #keep(form: Form, parts: number, ownDigits = 0): Form {
    const isNew = form.id === this.#table.size
    if (isNew) this.#table.add(form.hash, form)
    this.budget.spend((isNew ? WORK_PER_FORM : 1) * (1 + parts / 2) + Cost.ofSum(ownDigits))
    return form
  }
}
