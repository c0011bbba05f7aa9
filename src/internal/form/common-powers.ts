/**
 * Writes related powers as integer powers of a common one: `x` and `x^(3/2)` as powers of `sqrt(x)`, or `4^x` as a
 * power of `2^x`. The common power has a value wherever all of the given ones do.
 */
import { addToGroup } from "../core/groups.ts"
import * as Q from "../number/rational/fraction.ts"
import { gcd } from "../number/integer/gcd.ts"
import { gcdOfFractions } from "../number/rational/metered.ts"
import * as Sign from "../number/interval/sign.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { type Form, integerDegreeOf, type IntegerPower, type Power } from "./form.ts"

/** A form as a product of integer powers of kernels and numbers. */
export type PowerProduct = ReadonlyArray<IntegerPower>

/** `base ^ (multiple × monomial)`, as a factor of `owner`. */
interface Piece {
  readonly owner: Form
  readonly base: Form
  readonly monomial: Form
  readonly multiple: Q.Fraction
}

/** Writes a positive number as a perfect power, with the highest exponent that is found: 8 is `2^3`. */
const asPower = (forms: Arithmetic, base: Form): IntegerPower => {
  if (base.value === undefined) return [base, 1n]
  const primes = [base.value.numerator, base.value.denominator].flatMap((n) => forms.factorize(n))
  const degree = primes.reduce((common, [, exponent]) => gcd(common, exponent), 0n)
  const root = degree > 1n ? Q.root(base.value, degree) : undefined
  return root === undefined ? [base, 1n] : [forms.number(root), degree]
}

/** The terms of an exponent, with one level of brackets opened. */
const piecesOf = (forms: Arithmetic, owner: Power): Array<Piece> => {
  const [base, degree] = owner.exponent.value === undefined ? asPower(forms, owner.base) : [owner.base, 1n]
  return forms.termsOf(owner.exponent).flatMap(([part, outer]) =>
    forms.termsOf(part).map(([monomial, inner]) => ({
      owner,
      base,
      monomial,
      multiple: forms.times(forms.times(outer, inner), Q.int(degree))
    }))
  )
}

/**
 * The multiple in the exponent of the kernel that some pieces share. `e^(2x)` alone has the kernel `e^x`, but
 * `e^(0.2x)` is its own kernel.
 */
const unitOf = (forms: Arithmetic, pieces: ReadonlyArray<Piece>): Q.Fraction => {
  const multiples = pieces.map(({ multiple }) => multiple)
  const common = gcdOfFractions(multiples, forms.budget)
  const unit = Q.isInteger(common) ? Q.ONE : common
  return pieces[0].monomial !== forms.one && multiples.every(Q.isNegative) ? Q.neg(unit) : unit
}

/** `power` as `root ^ k × base ^ j` with `k > 0` and `j ≥ 0`, which holds for a base of any sign. */
const asMultiple = (forms: Arithmetic, power: Power, root: Power): PowerProduct | undefined => {
  const [monomial, step] = forms.termsOf(root.exponent).find(([part]) => part !== forms.one) ?? [forms.one, Q.ONE]
  const k = Q.div(forms.termsOf(power.exponent).find(([part]) => part === monomial)?.[1] ?? Q.ZERO, step)
  if (power === root || !Q.isInteger(k) || Q.sign(k) <= 0) return undefined
  const j = forms.subtract(power.exponent, forms.distribute(root.exponent, k)).value
  if (j === undefined || !Q.isInteger(j) || Q.isNegative(j)) return undefined
  return [
    [root, k.numerator],
    [power.base, j.numerator]
  ]
}

/**
 * Splits the powers of a base that may be negative or 0. The kernel must be one of the given powers, because `x^(2n)`
 * can have a value where `x^n` has none.
 */
const splitByOneAnother = (forms: Arithmetic, powers: ReadonlyArray<Power>, splits: Map<Form, PowerProduct>): void => {
  forms.budget.spend(2 * powers.length ** 2)
  const roots = powers.filter((power) => powers.every((other) => asMultiple(forms, power, other) === undefined))
  for (const power of powers) {
    const split = roots.map((root) => asMultiple(forms, power, root)).find((found) => found !== undefined)
    if (split !== undefined) splits.set(power, split)
  }
}

/** Rewrites, in terms of common kernels, each form that is a power with a non-integer exponent or the base of one. */
export const splitPowers = (forms: Arithmetic, all: ReadonlyArray<Form>): Map<Form, PowerProduct> => {
  const splits = new Map<Form, Array<IntegerPower>>()
  const groups = new Map<string, Array<Piece>>()
  const unsigned = new Map<Form, Array<Power>>()
  const keyOf = (base: Form, monomial: Form): string => `${base.id} ${monomial.id}`
  for (const form of all) {
    if (form.kind !== "Power" || integerDegreeOf(form) !== undefined) continue
    if (form.exponent.value === undefined && form.base.signs !== Sign.POSITIVE) addToGroup(unsigned, form.base, form)
    else for (const piece of piecesOf(forms, form)) addToGroup(groups, keyOf(piece.base, piece.monomial), piece)
  }
  for (const form of groups.size === 0 ? [] : all) {
    const piece = { owner: form, base: form, monomial: forms.one, multiple: Q.ONE }
    if (form.value === undefined && form.kind !== "Power") groups.get(keyOf(form, forms.one))?.push(piece)
  }

  for (const pieces of groups.values()) {
    const [{ base, monomial }] = pieces
    const unit = unitOf(forms, pieces)
    const exponent = forms.scale(monomial, unit)
    const kernel = exponent === forms.one ? base : forms.rawPower(base, exponent)
    for (const { multiple, owner } of pieces) {
      const isNumber = base.value !== undefined && monomial === forms.one && Q.isInteger(multiple)
      addToGroup(splits, owner, isNumber ? [base, multiple.numerator] : [kernel, Q.div(multiple, unit).numerator])
    }
  }
  const result = new Map<Form, PowerProduct>(splits)
  for (const powers of unsigned.values()) splitByOneAnother(forms, powers, result)
  return result
}
