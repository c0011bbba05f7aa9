/**
 * Rational functions with a main variable `x`, in a tower of extensions by kernels. Unlike in `RationalFunctions`, `x`
 * stays a kernel beside `sqrt(x)`, and the exponent of each root that contains `x` is reduced modulo its order.
 */
import { abort, NoValue } from "../../core/abort.ts"
import { type Form, integerDegreeOf, type Power, type Term } from "../../form/form.ts"
import { rationalPartsOf, reachable } from "../../form/walk.ts"
import { toSafeNumber } from "../../number/integer/integer.ts"
import * as Q from "../../number/rational/fraction.ts"
import { factor } from "../../polynomial/factor/factor.ts"
import * as F from "../../polynomial/field.ts"
import { type Parametric, Ring } from "../../polynomial/parametric.ts"
import * as P from "../../polynomial/polynomial.ts"
import { commonMeasure, RationalFunctions } from "../../form/rational-functions.ts"
import { giveUp, type IntegrationContext } from "./context.ts"

/** A kernel that is `base ^ (1 / order)`, where the base has the variable. */
export interface TowerRoot {
  readonly index: number
  readonly base: Form
  readonly order: number
}

const isKernelPower = (form: Form): form is Power => form.kind === "Power" && integerDegreeOf(form) === undefined

const operandsOf = (form: Form): ReadonlyArray<Form> => (form.kind === "Power" ? [form.base] : rationalPartsOf(form))

/** One numbering of kernels, in which the variable comes first. */
export class Tower extends RationalFunctions {
  /** The polynomials in the variable. */
  readonly ring: Ring
  readonly roots: Array<TowerRoot> = []
  readonly #context: IntegrationContext
  readonly #x: Form
  /**
   * For a base and a monomial in its exponents, the multiple of that monomial which is the exponent of their kernel.
   */
  readonly #units = new Map<string, Q.Fraction>()

  /** The kernels are chosen so that each power in `forms` is an integer power of one. */
  constructor(context: IntegrationContext, x: Form, forms: ReadonlyArray<Form>) {
    super(context.forms, [])
    this.#context = context
    this.#x = x
    this.ring = new Ring(this.field, this.intern(x))
    for (const power of reachable(forms, operandsOf, context.budget).filter(isKernelPower)) {
      for (const [monomial, multiple] of this.#termsOfExponent(power)) {
        const key = `${power.base.id} ${monomial.id}`
        const known = this.#units.get(key) ?? (monomial === context.forms.one ? Q.ONE : multiple)
        this.#units.set(key, Q.rationalGcd(known, multiple))
      }
    }
  }

  #termsOfExponent({ exponent }: Power): ReadonlyArray<Term> {
    return this.#context.forms.termsOf(this.#context.expand(exponent))
  }

  /** Any form in lowest terms, also one that the constructor was not given. It can abort with `NoValue`. */
  override quotientOf(root: Form): F.Quotient {
    const known = this.quotients
    for (const form of reachable([root], (part) => (known.has(part) ? [] : operandsOf(part)), this.field.budget)) {
      if (!known.has(form)) known.set(form, this.convert(form))
    }
    return super.quotientOf(root) ?? abort(new NoValue())
  }

  protected override convert(form: Form): F.Quotient | undefined {
    if (form.kind === "Leaf") return this.field.variable(this.intern(form))
    if (form.kind !== "Power") return super.convert(form)
    return this.field.product(this.#termsOfExponent(form).map((term) => this.#powerOf(form.base, term)))
  }

  /** It can abort with `NoValue` or `Undecided`. */
  #powerOf(base: Form, [monomial, multiple]: Term): F.Quotient {
    const { forms } = this.#context
    const isNumber = monomial === forms.one
    const ofBase = (exponent: bigint): F.Quotient =>
      this.raise(this.quotients.get(base), exponent) ?? abort(new NoValue())
    if (isNumber && Q.isInteger(multiple)) return ofBase(multiple.numerator)
    const unit = Q.rationalGcd(this.#units.get(`${base.id} ${monomial.id}`) ?? (isNumber ? Q.ONE : multiple), multiple)
    const index = this.intern(forms.rawPower(base, forms.scale(monomial, unit)))
    const isRoot = isNumber && this.#context.dependsOn(base, this.#x)
    if (isRoot && !this.roots.some((root) => root.index === index))
      this.roots.push({ index, base, order: toSafeNumber(unit.denominator) ?? giveUp() })
    const integerPart = isRoot ? Q.floor(multiple) : 0n
    const steps = Q.div(Q.sub(multiple, Q.int(integerPart)), unit).numerator
    return this.field.product([ofBase(integerPart), this.field.power(this.field.variable(index), steps)])
  }

  /** The same quotient, in irreducible factors. */
  factored({ coefficient, factors }: F.Quotient): F.Quotient {
    const { field } = this
    const powers = [...factors].flatMap(([{ polynomial }, times]) =>
      factor(polynomial, field.budget).factors.map(({ base, exponent }) =>
        field.power(field.fromPolynomial(base), exponent * times)
      )
    )
    return field.product([F.fromFraction(coefficient), ...powers])
  }

  /** It can abort with `NoValue`. */
  override formOfQuotient(quotient: F.Quotient): Form {
    return super.formOfQuotient(quotient) ?? abort(new NoValue())
  }

  /** A polynomial in the variable, term by term. */
  formOfParametric(p: Parametric): Form {
    const context = this.#context
    return context.sum(
      p.map((c, i) => (F.isZero(c) ? 0 : context.times(this.formOfQuotient(c), context.power(this.#x, i))))
    )
  }

  /** A quotient whose denominator lacks the variable, as a polynomial in it. It can abort with `Undecided`. */
  parametricOf(quotient: F.Quotient): Parametric {
    const { field, ring } = this
    const denominator = field.denominator(quotient)
    if (P.degreeIn(denominator, ring.index) > 0) return giveUp()
    return ring.scale(
      ring.fromPolynomial(field.numerator(quotient)),
      field.power(field.fromPolynomial(denominator), -1)
    )
  }
}

/** A form as one fraction in lowest terms. */
export const together = (context: IntegrationContext, form: Form, x: Form = context.auxiliary): Form => {
  if (form.value !== undefined) return form
  const tower = new Tower(context, x, [form])
  return tower.formOfQuotient(tower.quotientOf(form))
}

/** A form as a number times integer powers of irreducible polynomials in its kernels. */
export const irreducibles = (
  context: IntegrationContext,
  form: Form,
  x: Form = context.auxiliary
): { readonly number: Form; readonly powers: ReadonlyArray<P.Power<Form>> } => {
  const tower = new Tower(context, x, [form])
  const { coefficient, factors } = tower.factored(tower.quotientOf(form))
  const powers = Array.from(factors, ([{ polynomial }, exponent]) => ({ base: tower.formOf(polynomial), exponent }))
  return { number: context.forms.number(coefficient), powers }
}

export const productOf = (context: IntegrationContext, powers: ReadonlyArray<P.Power<Form>>): Form =>
  context.product(powers.map(({ base, exponent }) => context.power(base, exponent)))

/** The higher of the degrees of the numerator and the denominator in `x`, or infinity if the form is not rational. */
export const degreeIn = (context: IntegrationContext, form: Form, x: Form): number => {
  if (!context.isRational(form, x)) return Infinity
  const degrees = [0, 0]
  for (const [{ polynomial }, exponent] of new Tower(context, x, [form]).quotientOf(form).factors)
    degrees[exponent > 0 ? 0 : 1] += P.degreeIn(polynomial, 0) * Math.abs(exponent)
  return Math.max(...degrees)
}

/** The largest step of which some forms are all integer multiples, and those multiples. It has the first one's sign. */
export const commonStep = (
  context: IntegrationContext,
  forms: ReadonlyArray<Form>
): { readonly step: Form; readonly counts: ReadonlyArray<number> } | undefined => {
  const common = commonMeasure(context, forms)
  const counts = common?.multiples.map(Number)
  return common && counts?.every(Number.isSafeInteger)
    ? { step: context.forms.distribute(forms[0], common.unit), counts }
    : undefined
}
