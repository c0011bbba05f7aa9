/** Collects conditions on parameters, and simplifies each with the help of the earlier ones. */
import { signsOfCall } from "../../form/facts.ts"
import { degreeOf, factorsOf, type Form, type IntegerPower, isBracket, isCallOf, type Term } from "../../form/form.ts"
import { asIntegerPower } from "../../algebra/rational/product.ts"
import type { Expr } from "../../expr/model.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import {
  atomsOf,
  compared,
  comparisonOf,
  type Guard,
  guardOf,
  isConnective,
  NON_ZERO,
  nonZero,
  opposite,
  decideBySigns,
  zero
} from "../logic.ts"
import { Ratio } from "../ratio.ts"
import type { RealContext } from "../real-context.ts"
import { writeValue } from "../solutions.ts"
import { isHighPower } from "../normalize.ts"

/** The largest form that is factored to find its sign. */
const MAX_SIZE = 200

const isLogical = (form: Form): boolean => isConnective(form) || comparisonOf(form) !== undefined

const isSquare = ([monomial]: Term): boolean => factorsOf(monomial).every((part) => Q.isEven(degreeOf(part) ?? Q.ONE))

/** A guard as a person would write it: `a != b`, `y >= 1`, and for a discriminant `b^2 - 4 a c >= 0`. */
export const writeGuard = (context: RealContext, { form, signs }: Guard): Expr => {
  const { calls, forms } = context
  if (isLogical(form) && (signs === NON_ZERO || signs === Sign.ZERO))
    return writeValue(context, signs === NON_ZERO ? form : calls.standard("not", form))
  const terms = forms.termsOf(form)
  const squares = terms.length === 2 && terms.every(([part]) => !part.isConstant) ? terms.filter(isSquare) : []
  const isDiscriminant = squares.length === 1 && Sign.mayBeNegative(signs) !== Sign.mayBePositive(signs)
  if (isDiscriminant ? Q.isNegative(squares[0][1]) : forms.leadsNegative(form))
    return writeGuard(context, { form: forms.negate(form), signs: Sign.negate(signs) })
  if (isDiscriminant) return compared(writeValue(context, form), signs, context.write(forms.zero))
  if (terms.length === 1 && terms[0][0] !== form && !form.isConstant)
    return writeGuard(context, { form: terms[0][0], signs })
  const moved = terms.filter(([part, by]) => part.isConstant || (terms.length === 2 && Q.isNegative(by)))
  const right = moved.length === terms.length ? forms.zero : forms.negate(forms.sum(moved))
  return compared(writeValue(context, forms.add(form, right)), signs, writeValue(context, right))
}

/** A conjunction of conditions. Each may be simplified to one that is equivalent wherever it has a value. */
export class Constraints {
  readonly #context: RealContext
  readonly #known: Map<Form, Sign.Signs>

  constructor(context: RealContext, known: Iterable<readonly [Form, Sign.Signs]> = []) {
    this.#context = context
    this.#known = new Map(known)
    context.budget.spend(this.#known.size)
  }

  get guards(): Array<Guard> {
    return Array.from(this.#known, ([form, signs]) => ({ form, signs }))
  }

  /** The conditions that some guards would add to these, or `undefined` if they evidently contradict them. */
  addedBy(guards: ReadonlyArray<Guard>): Array<Guard> | undefined {
    const more = new Constraints(this.#context, this.#known)
    if (!guards.every((guard) => more.add(guard))) return undefined
    return more.guards.filter(({ form, signs }) => this.#known.get(form) !== signs)
  }

  /** Adds a condition. It returns false if the conditions are now known to contradict one another. */
  add({ form, signs }: Guard): boolean {
    const { forms } = this.#context
    if (isLogical(form) && (signs === NON_ZERO || signs === Sign.ZERO))
      return this.#addLogical(form, signs === NON_ZERO)
    const holds = decideBySigns(this.#signsOf(form), signs)
    if (holds !== undefined) return holds
    const powers = this.#powersOf(form)
    if (powers === undefined) return false
    const isStrict = !Sign.mayBeZero(signs)
    const bases = powers.flatMap(([base, times]) => (times > 0n ? this.#withSameZeros(base) : []))
    if (isStrict && !bases.every((base) => this.#record(nonZero(base)))) return false
    if (signs === NON_ZERO) return true

    let wanted = signs
    const open = powers.flatMap(([base, times]): Array<IntegerPower> => {
      const own = Sign.power(this.#signsOf(base), Q.int(times)) & (isStrict ? NON_ZERO : Sign.ANY)
      if (own === Sign.NEGATIVE) wanted = Sign.negate(wanted)
      if (own === Sign.NEGATIVE || own === Sign.POSITIVE || (signs === Sign.ZERO && !Sign.mayBeZero(own))) return []
      return [[base, (times % 2n === 0n ? 2n : 1n) * (times < 0n ? -1n : 1n)]]
    })
    const rest = open.length === 1 && open[0][1] === -1n ? open[0][0] : forms.product(open)
    return this.#record(rest.size <= form.size ? { form: rest, signs: wanted } : { form, signs })
  }

  #addLogical(form: Form, truth: boolean): boolean {
    const context = this.#context
    const { forms } = context
    if (isCallOf(form, truth ? "and" : "or")) return form.args.every((arg) => this.#addTruth(arg, truth))
    if (isCallOf(form, "not")) return this.#addTruth(form.args[0], !truth)
    if (!isConnective(form)) {
      const guard = guardOf(context, form)
      return this.add(truth ? guard : opposite(guard))
    }
    const decided = atomsOf(form).flatMap((atom) => {
      const guard = guardOf(context, atom)
      const holds = isLogical(atom) ? decideBySigns(this.#signsOf(guard.form), guard.signs) : undefined
      return holds === undefined ? [] : [[atom, forms.truth(holds)] as const]
    })
    const simpler = context.trySubstitute(form, decided) ?? form
    if (simpler !== form) return this.#addTruth(simpler, truth)
    return this.#record({ form, signs: truth ? NON_ZERO : Sign.ZERO })
  }

  #addTruth(form: Form, truth: boolean): boolean {
    return this.add({ form, signs: truth ? NON_ZERO : Sign.ZERO })
  }

  #record({ form, signs }: Guard): boolean {
    const { forms } = this.#context
    if (forms.leadsNegative(form)) return this.#record({ form: forms.negate(form), signs: Sign.negate(signs) })
    const possible = this.#signsOf(form)
    const holds = decideBySigns(possible, signs)
    if (holds !== undefined) return holds
    const isZero = (possible & signs) === Sign.ZERO && !isLogical(form)
    if (isZero && this.#withSameZeros(form) !== form) return this.add(zero(this.#withSameZeros(form)))
    this.#known.set(form, isZero ? Sign.ZERO : (this.#known.get(form) ?? Sign.ANY) & signs)
    return true
  }

  /** A simpler form with the same zeros: `x` for `abs(x)` or `x^3`. */
  #withSameZeros(form: Form): Form {
    if (form.kind === "Power" && Q.sign(form.exponent.value ?? Q.ZERO) > 0) return this.#withSameZeros(form.base)
    return form.kind === "Call" && (isCallOf(form, "abs") || form.definition?.sign === "same")
      ? this.#withSameZeros(form.args[0])
      : form
  }

  /** A form as a product, unless it divides by 0. */
  #powersOf(form: Form): Array<IntegerPower> | undefined {
    const context = this.#context
    const { forms } = context
    const ofSum = (sum: Form): Array<IntegerPower> | undefined => {
      if (sum.size > MAX_SIZE || context.partsIn(sum).some(isHighPower)) return [[sum, 1n]]
      const ratio = new Ratio(context, sum)
      return ratio.dividesByZero ? undefined : ratio.powers()
    }
    if (isBracket(form)) return ofSum(form)
    const [[monomial, coefficient]] = forms.termsOf(form)
    const powers: Array<IntegerPower> = [[forms.number(coefficient), 1n]]
    for (const [base, times] of factorsOf(monomial).map(asIntegerPower)) {
      const inner = isBracket(base) ? ofSum(base) : [[base, 1n] as const]
      if (inner === undefined) return undefined
      for (const [part, exponent] of inner) powers.push([part, exponent * times])
    }
    return powers.some(([base, times]) => base === forms.zero && times < 0n) ? undefined : powers
  }

  /** The signs that a form may have where the conditions hold. */
  #signsOf(form: Form, depth = 4): Sign.Signs {
    const context = this.#context
    const { forms } = context
    if (context.isNumber(form)) return context.signsOf(form)
    const mirrored = this.#known.get(forms.negate(form))
    const stated = this.#known.get(form) ?? (mirrored === undefined ? Sign.ANY : Sign.negate(mirrored))
    const of = (part: Form): Sign.Signs => this.#signsOf(part, depth - 1)
    const fromParts = (): Sign.Signs => {
      switch (form.kind) {
        case "Product":
          return form.factors.map(of).reduce(Sign.times)
        case "Power":
          return Sign.power(of(form.base), form.exponent.value)
        case "Sum":
          return form.terms.map(([part, by]) => Sign.times(of(part), Sign.of(Q.sign(by)))).reduce(Sign.plus)
        case "Call":
          if (isCallOf(form, "cos") && isCallOf(form.args[0], "atan")) return Sign.POSITIVE
          return form.definition ? signsOfCall(form.definition, form.args.map(of)) : Sign.ANY
        case "Rational":
        case "Leaf":
        case "Verbatim":
          return Sign.ANY
      }
    }
    return Sign.intersect(Sign.intersect(stated, context.signsOf(form)), depth === 0 ? Sign.ANY : fromParts())
  }
}
