/** The signs and the order of constants, by rigorous bounds or by proof. What neither settles is `Undecided`. */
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
import { inPrimeLogarithms } from "./tidy.ts"

/** The precisions to try, in bits. */
const PRECISIONS = [96, 512, 4096]

/** What `Exact` may spend on one sign: so many digits beyond those in the number, and so much work. */
const MORE_DIGITS = 400
const MOST_WORK = 4_000_000

/** A root of a polynomial that a variable stands for, and a formula for it if there is one. */
interface Algebraic {
  root: Roots.RealRoot
  readonly spelling: Form | undefined
}

/** A context that can tell signs. Its numbers include the real roots of any polynomial, whether they have a formula or not. */
export class Reals extends SolverContext {
  readonly #algebraic = new Map<Form, Algebraic>()
  readonly #placeholders = new Map<string, Form>()
  readonly #bounds = new Map<Form, Enclosure>()
  readonly #possible = new Map<Form, Sign.Signs>()
  readonly #signs = new Map<Form, number | undefined>()

  /** The variable that stands for a root of an irreducible polynomial, the one with `position` others below it. */
  standIn(root: Roots.RealRoot, position: number, spelling: Form | undefined): Form {
    const key = `${position} ${root.polynomial.join()}`
    const variable = this.#placeholders.get(key) ?? this.freshVariable()
    if (!this.#placeholders.has(key)) this.#algebraic.set(variable, { root, spelling })
    this.#placeholders.set(key, variable)
    return variable
  }

  /** The variables of a form, apart from those that stand for roots. */
  freeIn(form: Form): Array<Form> {
    return [...this.variablesIn(form)].filter((variable) => !this.#algebraic.has(variable))
  }

  isNumber(form: Form): boolean {
    return form.isConstant || this.freeIn(form).length === 0
  }

  /** A form with formulas in the place of the variables that stand for roots, if each has one. */
  spelled(form: Form): Form | undefined {
    const images: Array<readonly [Form, Form]> = []
    for (const variable of this.variablesIn(form)) {
      const known = this.#algebraic.get(variable)
      if (known === undefined) continue
      if (known.spelling === undefined) return undefined
      images.push([variable, known.spelling])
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

  #roughly(form: Form): Enclosure {
    const bounds = form.value ?? this.#bounds.get(form) ?? this.enclose(form, PRECISIONS[0])
    this.#bounds.set(form, bounds)
    return bounds
  }

  /** A double near a number. It may suggest, and never decides. */
  estimate(form: Form): number {
    return toNumber(this.#roughly(form))
  }

  /** The signs that a form may have, wherever it has a value. For a number there is just one. */
  signsOf(form: Form): Sign.Signs {
    if (this.isNumber(form)) return Sign.of(this.sign(form))
    const signs = this.#possible.get(form) ?? signsOf(this.forms, form)
    this.budget.spend(this.#possible.has(form) ? 1 : 20)
    this.#possible.set(form, signs)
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
    if (!this.#signs.has(form)) this.#signs.set(form, sign(this.#roughly(form)) ?? this.#settle(form))
    return this.#signs.get(form)
  }

  /** It can abort with `Undecided`. */
  #settle(form: Form): number | undefined {
    if (this.#roughly(form) !== UNKNOWN && this.vanishes(form)) return 0
    const closer = sign(this.enclose(form, PRECISIONS[1]))
    if (closer !== undefined) return closer
    const { budget, forms } = this
    const spelled = this.spelled(form)
    const options = { digits: MORE_DIGITS + 4 * Math.ceil(form.digits), work: Math.min(budget.allowance, MOST_WORK) }
    const found = spelled && signOfConstant(this.write(spelled), forms.functions, budget, options)
    if (found !== undefined) return found === "none" ? undefined : found
    return abort(
      new Undecided(
        "UndecidedSign",
        `neither bounds nor a proof tell the sign of ${spelled === undefined ? "a value at a root" : brief(this.write(spelled))}`
      )
    )
  }

  /** Whether multiplying out shows that a form is 0 wherever it has a value. */
  vanishes(form: Form): boolean {
    if (form.value !== undefined) return Q.isZero(form.value)
    const ratio = new Ratio(this, inPrimeLogarithms(this, form))
    const { above } = ratio
    const [kernel, other] = ratio.kernelsOf(above)
    const known = kernel && other === undefined ? this.#algebraic.get(kernel) : undefined
    return known === undefined
      ? this.expand(ratio.formOf(above)) === this.forms.zero
      : Roots.signAtRoot(D.fromSparse(above, this.budget), known.root, this.budget) === 0
  }

  /** The sign of `a − b`. */
  compare(a: Form, b: Form): number {
    if (a === b) return 0
    if (a.value !== undefined && b.value !== undefined) return Q.sign(this.forms.plus(a.value, Q.neg(b.value)))
    const reals = new Enclosures(PRECISIONS[0], this.budget.limits.digits, this.budget)
    return sign(reals.sub(this.#roughly(a), this.#roughly(b))) ?? this.sign(this.forms.subtract(a, b))
  }

  /** A fraction near a number: not above it for the side −1, and not below it for 1. It can abort with `Undecided`. */
  bound(form: Form, side: -1n | 1n, bits: number = PRECISIONS[0]): Q.Fraction {
    const first = bits === PRECISIONS[0] ? this.#roughly(form) : this.enclose(form, bits)
    const bounds = first === UNKNOWN ? this.enclose(form, PRECISIONS[2]) : first
    if (bounds === UNKNOWN) abort(new Undecided("UndecidedSign", "a root cannot be bounded"))
    if (isExact(bounds)) return bounds
    const digits = Math.abs(bounds.exponent) * Math.log10(2)
    this.budget.check("digits", digits)
    this.budget.spend(digits)
    return B.middleOf(B.end(bounds, side))
  }

  /** How many whole strides lead from one number to another: not more for the side −1, and not fewer for 1. */
  stridesBetween(from: Form, to: Form, stride: Form, side: -1n | 1n): bigint {
    return Q.floor(this.bound(this.forms.divide(this.forms.subtract(to, from), stride), side))
  }

  /**
   * A short decimal strictly between two numbers. An end that is missing is infinite.
   * It can abort with `Undecided`.
   */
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
