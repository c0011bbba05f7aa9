/** The signs and the order of constants, by rigorous bounds or by proof. If both fail, it aborts with `Undecided`. */
import { abort, Undecided } from "../core/abort.ts"
import type { Form } from "../form/form.ts"
import { signsOf } from "../form/ranges.ts"
import { enclosures } from "../evaluate/enclosures.ts"
import { interpret } from "../evaluate/interpreter.ts"
import { Semantics } from "../evaluate/number-domain.ts"
import { signOfConstant } from "../exact/constant.ts"
import { brief } from "../expr/printer.ts"
import { schedule } from "../expr/traversal.ts"
import * as B from "../number/ball/ball.ts"
import { type Enclosure, Enclosures, isExact, sign, toNumber, UNKNOWN } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Sign from "../number/interval/sign.ts"
import * as D from "../polynomial/dense.ts"
import * as Roots from "../polynomial/real-roots.ts"
import { Ratio } from "./ratio.ts"
import { SolverContext } from "./context.ts"
import { inPrimeLogarithms } from "./normalize.ts"

/** The precisions to try, in bits. */
const PRECISIONS = [96, 512, 4096]

/** The limits for one sign by `signOfConstant`: the digits beyond those in the number, and the work. */
const EXTRA_DIGITS = 400
const MAX_WORK = 4_000_000

/** A real root of a polynomial, and its closed form if one is known. */
interface AlgebraicNumber {
  root: Roots.RealRoot
  readonly formula: Form | undefined
}

/**
 * A context that can decide signs. A "number" here is a form without free variables. It may contain root variables,
 * each of which stands for a real root of a polynomial, so that roots without a closed form can be compared too.
 */
export class RealContext extends SolverContext {
  readonly #algebraic = new Map<Form, AlgebraicNumber>()
  readonly #rootVariables = new Map<string, Form>()
  readonly #bounds = new Map<Form, Enclosure>()
  readonly #possibleSigns = new Map<Form, Sign.Signs>()
  readonly #signs = new Map<Form, number | undefined>()

  /** The root variable for a root of an irreducible polynomial. `position` counts the smaller real roots. */
  rootVariable(root: Roots.RealRoot, position: number, formula: Form | undefined): Form {
    const key = `${position} ${root.polynomial.join()}`
    const variable = this.#rootVariables.get(key) ?? this.freshVariable()
    if (!this.#rootVariables.has(key)) this.#algebraic.set(variable, { root, formula })
    this.#rootVariables.set(key, variable)
    return variable
  }

  /** The variables of a form, other than root variables. */
  freeVariables(form: Form): Array<Form> {
    return [...this.variablesIn(form)].filter((variable) => !this.#algebraic.has(variable))
  }

  isNumber(form: Form): boolean {
    return form.isConstant || this.freeVariables(form).length === 0
  }

  /** A form with each root variable replaced by its closed form, if each has one. */
  closedForm(form: Form): Form | undefined {
    const images: Array<readonly [Form, Form]> = []
    for (const variable of this.variablesIn(form)) {
      const known = this.#algebraic.get(variable)
      if (known === undefined) continue
      if (known.formula === undefined) return undefined
      images.push([variable, known.formula])
    }
    return images.length === 0 ? form : this.trySubstitute(form, images)
  }

  /** Bounds on a form, given the values of its free variables. */
  enclose(form: Form, bits: number, values?: ReadonlyMap<Form, Q.Fraction>): Enclosure {
    if (form.value !== undefined) return form.value
    const reals = new Enclosures(bits, Math.min(bits, this.budget.limits.digits), this.budget)
    const point = new Map<string, Enclosure>()
    for (const variable of this.variablesIn(form)) {
      const [name, known] = [this.write(variable), this.#algebraic.get(variable)]
      if (known !== undefined) known.root = Roots.refine(known.root, bits, this.budget)
      const value = known
        ? B.hull(reals.ball(known.root.low), reals.ball(known.root.high), bits)
        : values?.get(variable)
      if (name._tag === "Var" && value !== undefined) point.set(name.name, value)
    }
    const plan = schedule(this.write(form))
    this.budget.spend(plan.nodes.length)
    return interpret(plan, new Semantics(enclosures(reals, { point }), this.forms.functions))
  }

  #roughBounds(form: Form): Enclosure {
    const bounds = form.value ?? this.#bounds.get(form) ?? this.enclose(form, PRECISIONS[0])
    this.#bounds.set(form, bounds)
    return bounds
  }

  /** A double near a number. It is only used to make guesses, never to decide. */
  estimate(form: Form): number {
    return toNumber(this.#roughBounds(form))
  }

  /** The signs that a form may have, wherever it has a value. For a number there is just one. */
  signsOf(form: Form): Sign.Signs {
    if (this.isNumber(form)) return Sign.of(this.sign(form))
    const signs = this.#possibleSigns.get(form) ?? signsOf(this.forms, form)
    this.budget.spend(this.#possibleSigns.has(form) ? 1 : 20)
    this.#possibleSigns.set(form, signs)
    return signs
  }

  /** The sign of a number that is known to have a value. It can abort with `Undecided`. */
  sign(form: Form): number {
    const known = this.signIfAny(form)
    if (known === undefined) abort(new Undecided("NoMethod", `${brief(this.write(form))} has no value`))
    return known
  }

  /** The sign of a number, unless it has no value. */
  signIfAny(form: Form): number | undefined {
    if (form.value !== undefined) return Q.sign(form.value)
    if (!this.#signs.has(form)) this.#signs.set(form, sign(this.#roughBounds(form)) ?? this.#hardSign(form))
    return this.#signs.get(form)
  }

  /** The sign of a number that rough bounds leave open. It can abort with `Undecided`. */
  #hardSign(form: Form): number | undefined {
    if (this.#roughBounds(form) !== UNKNOWN && this.vanishes(form)) return 0
    const closer = sign(this.enclose(form, PRECISIONS[1]))
    if (closer !== undefined) return closer
    const { budget, forms } = this
    const closedForm = this.closedForm(form)
    const options = { digits: EXTRA_DIGITS + 4 * Math.ceil(form.digits), work: Math.min(budget.allowance, MAX_WORK) }
    const found = closedForm && signOfConstant(this.write(closedForm), forms.functions, budget, options)
    if (found !== undefined) return found === "none" ? undefined : found
    const subject = closedForm === undefined ? "a value at a root" : brief(this.write(closedForm))
    return abort(new Undecided("UndecidedSign", `neither bounds nor a proof tell the sign of ${subject}`))
  }

  /** Whether multiplying out shows that a form is 0 wherever it has a value. */
  vanishes(form: Form): boolean {
    if (form.value !== undefined) return Q.isZero(form.value)
    const ratio = new Ratio(this, inPrimeLogarithms(this, form))
    const { numerator } = ratio
    const [kernel, other] = ratio.kernelsOf(numerator)
    const known = kernel && other === undefined ? this.#algebraic.get(kernel) : undefined
    return known === undefined
      ? this.expand(ratio.formOf(numerator)) === this.forms.zero
      : Roots.signAtRoot(D.fromSparse(numerator, this.budget), known.root, this.budget) === 0
  }

  /** The sign of `a − b`. */
  compare(a: Form, b: Form): number {
    if (a === b) return 0
    if (a.value !== undefined && b.value !== undefined) return Q.sign(this.forms.plus(a.value, Q.neg(b.value)))
    const reals = new Enclosures(PRECISIONS[0], this.budget.limits.digits, this.budget)
    return sign(reals.sub(this.#roughBounds(a), this.#roughBounds(b))) ?? this.sign(this.forms.subtract(a, b))
  }

  /** A lower bound on a number if `side` is −1, and an upper bound if it is 1. It can abort with `Undecided`. */
  bound(form: Form, side: -1n | 1n, bits: number = PRECISIONS[0]): Q.Fraction {
    const first = bits === PRECISIONS[0] ? this.#roughBounds(form) : this.enclose(form, bits)
    const bounds = first === UNKNOWN ? this.enclose(form, PRECISIONS[2]) : first
    if (bounds === UNKNOWN) abort(new Undecided("UndecidedSign", "a root cannot be bounded"))
    if (isExact(bounds)) return bounds
    const digits = Math.abs(bounds.exponent) * Math.log10(2)
    this.budget.check("digits", digits)
    this.budget.spend(digits)
    return B.middleOf(B.end(bounds, side))
  }

  /** A lower bound on `floor((to − from) / step)` if `side` is −1, and an upper bound if it is 1. */
  stepsBetween(from: Form, to: Form, step: Form, side: -1n | 1n): bigint {
    return Q.floor(this.bound(this.forms.divide(this.forms.subtract(to, from), step), side))
  }

  /** A short decimal strictly between two numbers. A missing end is infinite. It can abort with `Undecided`. */
  between(low: Form | undefined, high: Form | undefined): Q.Fraction {
    for (const bits of PRECISIONS) {
      const [from, to] = [low && this.bound(low, 1n, bits), high && this.bound(high, -1n, bits)]
      if (from === undefined || to === undefined || Q.compare(from, to) < 0) return this.#decimalIn(from, to)
    }
    return abort(new Undecided("UndecidedSign", "two of its roots are too close to tell apart"))
  }

  #decimalIn(from: Q.Fraction | undefined, to: Q.Fraction | undefined): Q.Fraction {
    if (to !== undefined && Q.sign(to) <= 0) return Q.neg(this.#decimalIn(Q.neg(to), from && Q.neg(from)))
    if (from === undefined || Q.isNegative(from)) return Q.ZERO
    for (let unit = 1n; ; unit *= unit < 10n ** 20n ? 10n : unit) {
      const next = Q.make(Q.floor(this.forms.times(from, Q.int(unit))) + 1n, unit)
      if (to === undefined || Q.compare(next, to) < 0) return next
    }
  }
}
