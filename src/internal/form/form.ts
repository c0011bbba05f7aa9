/**
 * The canonical form that the algebra works on: what the literature calls an automatically simplified expression. Sums
 * and products are flat and sorted, like terms and like bases are merged, and quotients, roots and `exp` are powers.
 *
 * Forms are hash-consed: within one operation equal forms are one object, so `===` compares them. Whatever is known of
 * a form holds wherever it has a value. `store.ts` makes forms; `arithmetic.ts` and `calls.ts` keep them canonical.
 */
import type { Expr } from "../expr/model.ts"
import type { Definition } from "../functions/definition.ts"
import type { StandardName } from "../functions/standard.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Signs } from "../number/interval/sign.ts"
import type { ByName } from "./facts.ts"

/** What is worked out once about every form. */
interface Measures {
  /** It depends only on structure, so that ordering by it is canonical. */
  readonly hash: number
  /** Unique within the operation, and greater than the ids of its parts. */
  readonly id: number
  /** About the number of nodes in its expression. This is what the simplifier minimises. */
  readonly size: number
  /** The digits of the longest coefficient of any sum in it, outside of calls. It is 0 for a number. */
  readonly digits: number
  readonly signs: Signs
  /** Whether it has no variable, and no function that is known only in doubles. */
  readonly isConstant: boolean
  /** Whether it contains a power of a number that has too many digits to be computed. */
  readonly hasLongPower: boolean
}

/** Every form has the field `value`, so that it can be read without a test of `kind`. Only a number sets it. */
interface NotRational extends Measures {
  readonly value: undefined
}

export interface Rational extends Measures {
  readonly kind: "Rational"
  readonly value: Q.Fraction
  /** The digits of its value. */
  readonly ownDigits: number
}

/** A variable, a constant, or a literal that is not computed with. */
export interface Leaf extends NotRational {
  readonly kind: "Leaf"
  /** Its text; for a variable, with `$` before it. */
  readonly key: string
  readonly source: Expr
  /** Its place in a product, by `order.ts`. */
  readonly rank: number
}

/** Terms with distinct monomials. A constant term has 1 for its monomial, and `3x` is a sum of one term. */
export interface Sum extends NotRational {
  readonly kind: "Sum"
  readonly terms: ReadonlyArray<Term>
  /** The number of terms, including those of nested sums. */
  readonly width: number
  /** The digits of its own coefficients, all together. */
  readonly ownDigits: number
}

/** Two or more factors with distinct bases, and no coefficient. */
export interface Product extends NotRational {
  readonly kind: "Product"
  readonly factors: ReadonlyArray<Form>
  /** The number of factors, including those of nested products. */
  readonly width: number
}

export interface Power extends NotRational {
  readonly kind: "Power"
  readonly base: Form
  readonly exponent: Form
}

export interface Call extends NotRational {
  readonly kind: "Call"
  readonly name: string
  /** The function's definition, unless the function is unknown or does not take these arguments. */
  readonly definition: Definition | undefined
  /** The name again, if the definition is a standard one. */
  readonly standardName: StandardName | undefined
  readonly args: ReadonlyArray<Form>
}

/** The operator of `source` on `operands`, to which no rule is applied. */
export interface Verbatim extends NotRational {
  readonly kind: "Verbatim"
  /** The operator, as a text. */
  readonly key: string
  readonly source: Expr
  readonly operands: ReadonlyArray<Form>
  /** It leads to a division by zero, or is part of a call that handles errors (see `error-handlers.ts`). */
  readonly reason: "failing" | "inHandler"
}

export type Form = Rational | Leaf | Sum | Product | Power | Call | Verbatim

/** A sum of several terms, which needs brackets as a factor. */
export type Bracket = Sum & { readonly terms: readonly [Term, Term, ...Array<Term>] }

/** A term of a sum: a monomial, which has no coefficient of its own, and its coefficient. */
export type Term = readonly [monomial: Form, coefficient: Q.Fraction]

/** A form, and an integer exponent to raise it to. */
export type IntegerPower = readonly [form: Form, times: bigint]

const NONE: ReadonlyArray<never> = []

/** The monomials of a sum. Any other form is its own only monomial. */
export const monomialsOf = (form: Form): ReadonlyArray<Form> =>
  form.kind === "Sum" ? form.terms.map((term) => term[0]) : [form]

/** The forms that a form is directly made of. */
export const partsOf = (form: Form): ReadonlyArray<Form> => {
  switch (form.kind) {
    case "Rational":
    case "Leaf":
      return NONE
    case "Sum":
      return monomialsOf(form)
    case "Product":
      return form.factors
    case "Power":
      return [form.base, form.exponent]
    case "Call":
      return form.args
    case "Verbatim":
      return form.operands
  }
}

/** Whether a form has no parts. */
export const isAtom = (form: Form): boolean =>
  form.kind === "Rational" || form.kind === "Leaf" || (form.kind === "Call" && form.args.length === 0)

/** Whether a form is a sum, a product or a power. */
export const isArithmetic = (form: Form): form is Sum | Product | Power =>
  form.kind === "Sum" || form.kind === "Product" || form.kind === "Power"

/** Whether a form is a variable. */
export const isVariable = (form: Form): boolean => form.kind === "Leaf" && form.source._tag === "Var"

/** Whether a form was left as it is because it leads to a division by zero. */
export const isFailing = (form: Form): boolean => form.kind === "Verbatim" && form.reason === "failing"

/** The order in which the parts of sums and products are stored. */
export const storageOrder = (a: Form, b: Form): number => a.hash - b.hash || a.id - b.id

/** The base of a power; anything else is its own base. */
export const baseOf = (form: Form): Form => (form.kind === "Power" ? form.base : form)

/** The exponent of a factor, if it is a number. */
export const degreeOf = (form: Form): Q.Fraction | undefined => (form.kind === "Power" ? form.exponent.value : Q.ONE)

/** The exponent of a factor, if it is an integer. */
export const integerDegreeOf = (form: Form): bigint | undefined => {
  const degree = degreeOf(form)
  return degree !== undefined && Q.isInteger(degree) ? degree.numerator : undefined
}

/** Whether the exponent of a factor is a positive integer. */
export const isNaturalPower = (form: Form): boolean => (integerDegreeOf(form) ?? 0n) > 0n

/** Whether a factor has a negative number as its exponent, so that it belongs in the denominator. */
export const isReciprocal = (form: Form): boolean => form.kind === "Power" && Q.isNegative(form.exponent.value ?? Q.ONE)

/**
 * Whether a power is a long power: a number with an exponent above 1 or below −1. Such a power remains in a form only
 * if it has too many digits to be computed.
 */
export const makesLongPower = (base: Form, exponent: Form): boolean =>
  base.value !== undefined && Q.compare(Q.abs(exponent.value ?? Q.ZERO), Q.ONE) > 0

/** Whether a factor is a long power. */
export const isLongPower = (form: Form): boolean => form.kind === "Power" && makesLongPower(form.base, form.exponent)

/** The factors of a monomial. */
export const factorsOf = (form: Form): ReadonlyArray<Form> =>
  form.kind === "Product" ? form.factors : form.value !== undefined && Q.isOne(form.value) ? NONE : [form]

/** The factors of all the terms of a form. */
export const allFactorsOf = (form: Form): ReadonlyArray<Form> => {
  if (form.kind !== "Sum") return factorsOf(form)
  const factors: Array<Form> = []
  for (const term of form.terms) for (const factor of factorsOf(term[0])) factors.push(factor)
  return factors
}

/** Whether a form is a sum of several terms. The algebra calls such a sum a bracket. */
export const isBracket = (form: Form): form is Bracket => form.kind === "Sum" && form.terms.length > 1

/** Whether a form is a call of a standard function. */
export const isCallOf = <Name extends StandardName>(
  form: Form,
  name: Name
): form is Call & { readonly standardName: Name } => form.kind === "Call" && form.standardName === name

/** The entry of a table for the standard function that a form calls, if any. */
export const entryFor = <A>(table: ByName<A>, form: Form): A | undefined =>
  form.kind === "Call" && form.standardName !== undefined ? table[form.standardName] : undefined

/** Whether a term has a minus. */
export const hasMinus = (term: Term): boolean => Q.isNegative(term[1])

/** Whether each term has a minus. */
export const looksNegative = (form: Form): boolean =>
  form.kind === "Sum" ? form.terms.every(hasMinus) : form.value !== undefined && Q.isNegative(form.value)
