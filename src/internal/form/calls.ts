/**
 * Builds the canonical form of a call. It tries an exact value, then the identities of the standard functions, and then
 * the facts that the function's definition declares.
 */
import { exactValue, Fractions } from "../evaluate/fractions.ts"
import { Semantics } from "../evaluate/number-domain.ts"
import type { Expr } from "../expr/model.ts"
import { lift } from "../expr/node.ts"
import { accepts, type Definition } from "../functions/definition.ts"
import { isStandardDefinition, standard, type StandardName } from "../functions/standard.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Sign from "../number/interval/sign.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { CALL_RULES } from "./call-rules.ts"
import { type Form, isBracket, looksNegative } from "./form.ts"
import { compareFactors } from "./order.ts"
import { signsOf } from "./ranges.ts"

/** The most arguments that are compared in pairs, or taken over from an inner call. */
const MOST_COMPARED = 16

/** Two brackets that are this large together are not compared. */
const LARGEST_COMPARED = 200

/** Through how many nested monotone calls a comparison is followed. */
const MAX_MONOTONE_DEPTH = 4

/** The arguments of a form, if it is a call of this function with few of them. */
const argumentsOf = (definition: Definition, form: Form): ReadonlyArray<Form> | undefined =>
  form.kind === "Call" && form.definition === definition && form.args.length < MOST_COMPARED ? form.args : undefined

/** Applies functions to forms. */
export class Calls {
  readonly forms: Arithmetic
  /** Simplifies a form as the current operation does. Comparisons use it to find the sign of a difference. */
  readonly #finish: (form: Form) => Form
  /** Gives the form of a constant that a definition declares, such as a period. */
  readonly #lower: (constant: Expr) => Form | undefined

  constructor(forms: Arithmetic, finish: (form: Form) => Form, lower: (constant: Expr) => Form | undefined) {
    this.forms = forms
    this.#finish = finish
    this.#lower = lower
  }

  /** A standard function of forms. */
  standard(name: StandardName, ...args: ReadonlyArray<Form>): Form {
    return this.apply(name, standard.get(name), args)
  }

  /** Any function of forms. */
  apply(name: string, definition: Definition | undefined, args: ReadonlyArray<Form>): Form {
    const { forms } = this
    if (definition === undefined) return forms.rawCallOf(name, definition, args)
    const exact = this.#exact(definition, args)
    if (exact !== undefined) return forms.number(exact)
    const simpler = args.length === 0 ? undefined : this.#rewrite(definition, args)
    return simpler ?? this.#callOrValue(definition, args)
  }

  /** Whether a condition holds, if that is the same wherever it has a value. */
  decide(condition: Form): boolean | undefined {
    const signs = signsOf(this.forms, condition)
    return signs === Sign.ZERO ? false : Sign.mayBeZero(signs) ? undefined : true
  }

  #exact(definition: Definition, args: ReadonlyArray<Form>): Q.Fraction | undefined {
    const { budget, functions } = this.forms
    const values = args.map(({ value }) => value)
    if (!values.every((value) => value !== undefined)) return undefined
    if (isStandardDefinition(definition)) return exactValue(definition, values, budget.limits.digits, budget)
    return new Semantics(new Fractions(budget.limits.digits, budget), functions).apply(definition, values) ?? undefined
  }

  /**
   * A call, or its value if rigorous bounds determine it. That is tried for step functions, user-defined functions and
   * long powers.
   */
  #callOrValue(definition: Definition, args: ReadonlyArray<Form>): Form {
    const { forms } = this
    const call = forms.rawCallOf(definition.name, definition, args)
    const isUserDefined = !isStandardDefinition(definition)
    const mayBeOnStep = definition.pieces === "constant" && args.some(({ value }) => value === undefined)
    const value = isUserDefined || mayBeOnStep || call.hasLongPower ? forms.constants.fractionOf(call) : undefined
    const number = value && forms.number(value)
    return number !== undefined && (isUserDefined || number.size <= call.size) ? number : call
  }

  #rewrite(definition: Definition, args: ReadonlyArray<Form>): Form | undefined {
    return (
      this.#byInverse(definition, args) ??
      (isStandardDefinition(definition) ? CALL_RULES[definition.name]?.(this, args) : undefined) ??
      this.#byComparison(definition, args) ??
      this.#byExtremum(definition, args) ??
      this.#byAssociativity(definition, args) ??
      this.#bySymmetry(definition, args) ??
      this.#byPeriod(definition, args)
    )
  }

  #byInverse({ name }: Definition, args: ReadonlyArray<Form>): Form | undefined {
    const [inner] = args
    return args.length === 1 && inner.kind === "Call" && inner.definition?.inverse === name ? inner.args[0] : undefined
  }

  /** Applies `f(-x) = ±f(x)`. For an odd function, it does so only if every term of the argument is negative. */
  #bySymmetry(definition: Definition, args: ReadonlyArray<Form>): Form | undefined {
    const { forms } = this
    const { name, symmetry } = definition
    const isMirrored = symmetry === "even" ? forms.leadsNegative(args[0]) : symmetry === "odd" && looksNegative(args[0])
    if (!isMirrored) return undefined
    const mirrored = this.apply(name, definition, args.with(0, forms.negate(args[0])))
    return symmetry === "odd" ? forms.negate(mirrored) : mirrored
  }

  /** Subtracts a multiple of the period from the argument, so that the shift left is in (−1/2, 1/2] periods. */
  #byPeriod(definition: Definition, args: ReadonlyArray<Form>): Form | undefined {
    const { forms } = this
    const { name, period: stated } = definition
    if (stated === undefined || (typeof stated === "number" && !Number.isFinite(stated))) return undefined
    const period = this.#lower(lift(stated))
    if (period === undefined || !period.isConstant || period === forms.zero) return undefined
    const [[unit, length]] = forms.termsOf(period)
    const shift = forms.termsOf(args[0]).find(([monomial]) => monomial === unit)?.[1] ?? Q.ZERO
    const count = -Q.floor(Q.sub(Q.HALF, forms.times(shift, Q.reciprocal(Q.abs(length)))))
    if (count === 0n) return undefined
    const reduced = forms.sum([
      ...forms.termsOf(args[0]),
      ...forms.termsOf(forms.distribute(period, Q.int(Q.isNegative(length) ? count : -count)))
    ])
    return this.apply(name, definition, args.with(0, reduced))
  }

  #byAssociativity(definition: Definition, args: ReadonlyArray<Form>): Form | undefined {
    const inner = definition.associative === true && args.length > 1 ? argumentsOf(definition, args[0]) : undefined
    if (inner === undefined || inner.length < 2 || !accepts(definition.arity, inner.length + args.length - 1))
      return undefined
    return this.apply(definition.name, definition, [...inner, ...args.slice(1)])
  }

  #byComparison({ comparison }: Definition, args: ReadonlyArray<Form>): Form | undefined {
    if (comparison === undefined || args.length !== 2) return undefined
    const [outcome, ...others] = Sign.members(this.#signsOfDifference(args[0], args[1])).map(
      (sign) => comparison[sign + 1]
    )
    return others.every((other) => other === outcome) ? this.forms.truth(outcome === 1) : undefined
  }

  /** For a function such as `min` or `max`, drops each argument that is known never to be the extreme one. */
  #byExtremum(definition: Definition, args: ReadonlyArray<Form>): Form | undefined {
    const { arity, name, picks } = definition
    if (picks === undefined) return undefined
    const beats = (a: Form, b: Form): boolean =>
      !(isBracket(a) && isBracket(b) && a.size + b.size >= LARGEST_COMPARED) &&
      !Sign.mayBeNegative(picks === "greatest" ? this.#signsOfDifference(a, b) : this.#signsOfDifference(b, a))
    const admit = (best: Array<Form>, arg: Form): Array<Form> =>
      best.some((other) => beats(other, arg)) ? best : [...best.filter((other) => !beats(arg, other)), arg]
    const all = [...new Set(args.flatMap((arg) => argumentsOf(definition, arg) ?? arg))]
    const kept = all.length <= MOST_COMPARED ? all.reduce(admit, []) : all
    if (kept.length === 1) return kept[0]
    kept.sort((a, b) => Number(a.isConstant) - Number(b.isConstant) || compareFactors(a, b))
    return accepts(arity, kept.length) ? this.forms.rawCallOf(name, definition, kept) : undefined
  }

  #signsOfDifference(a: Form, b: Form, depth = MAX_MONOTONE_DEPTH): Sign.Signs {
    const { forms } = this
    const difference = forms.subtract(a, b)
    const asWritten = signsOf(forms, difference)
    const finished = this.#finish(difference)
    const signs = finished === difference ? asWritten : Sign.intersect(asWritten, signsOf(forms, finished))
    return Sign.isCertain(signs) || depth === 0
      ? signs
      : Sign.intersect(signs, this.#signsByMonotonicity(finished, depth))
  }

  /** The signs of `k f(a) - k f(b)`, from those of `a - b`. They include 0, since `f` need not be strictly monotone. */
  #signsByMonotonicity(difference: Form, depth: number): Sign.Signs {
    if (difference.kind !== "Sum" || difference.terms.length !== 2) return Sign.ANY
    const [[f, k], [g, opposite]] = difference.terms
    if (f.kind !== "Call" || g.kind !== "Call" || f.definition !== g.definition) return Sign.ANY
    const monotony = f.definition?.monotony
    const differInFirst = f.args.length === g.args.length && f.args.every((arg, i) => i === 0 || arg === g.args[i])
    if (monotony === undefined || !differInFirst || !Q.equals(k, Q.neg(opposite))) return Sign.ANY
    const signs = Sign.union(this.#signsOfDifference(f.args[0], g.args[0], depth - 1), Sign.ZERO)
    return (monotony === "rising") === Q.isNegative(k) ? Sign.negate(signs) : signs
  }
}
