/** What series and limits add to `FormContext`: symbols for the variable, its logarithms and unknown angles. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { abort, Undecided } from "../../core/abort.ts"
import { baseOf, factorsOf, type Form, isCallOf } from "../../form/form.ts"
import { simplifyIn, simplifying } from "../../algebra/simplify/simplify.ts"
import { algebraContext, type AlgebraContext, Pass, type Setting } from "../../algebra/transform.ts"
import { expectNames } from "../../core/arguments.ts"
import type { Expr } from "../../expr/model.ts"
import { scheduleAll, variablesOf } from "../../expr/traversal.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import * as Sign from "../../number/interval/sign.ts"
import { FormContext } from "../../form/context.ts"

/** The number of symbols for the variable and its iterated logarithms. */
const SCALE_LENGTH = 12

/** The most digits of a power of a number that is computed. Left uncomputed, it might need a proof to cancel. */
const MAX_POWER_DIGITS = 1000

/** A symbol tends to infinity, stands for an unknown angle, or is a parameter of the user's. */
type Role = "variable" | "angle" | "parameter"

/** The symbols of one series or limit, and the operations that keep its coefficients in expanded form. */
export class SeriesContext extends FormContext {
  /** A variable that tends to infinity, then a symbol for its logarithm, one for the logarithm of that, and so on. */
  readonly logScale: ReadonlyArray<Form>
  /** The names of the positive variables. */
  readonly positive: ReadonlyArray<string>
  /** No name of the user's starts with this. */
  readonly #prefix: string
  readonly #algebra: AlgebraContext
  readonly #roles = new Map<Form, Role>()
  #angles = 0

  constructor(inputs: readonly [Expr, ...Array<Expr>], options: Setting, budget: Budget) {
    const plan = scheduleAll(inputs)
    const underscores = variablesOf(plan).reduce((most, name) => Math.max(most, name.search(/[^_]|$/)), 0)
    const prefix = "_".repeat(underscores + 1)
    const names = Array.from({ length: SCALE_LENGTH }, (_, level) => `${prefix}x${level}`)
    const given = expectNames(options.positive ?? [], "the names in positive")
    const positive = [...given.filter((name) => !name.startsWith(prefix)), ...names]
    const strategy = { ...simplifying, longestPower: MAX_POWER_DIGITS }
    const algebra = algebraContext(strategy, inputs[0], { ...options, positive }, budget)
    super(algebra.forms, plan)
    this.#prefix = prefix
    this.#algebra = algebra
    this.positive = positive
    this.logScale = names.map((name) => this.variable(name))
    for (const symbol of this.logScale) this.#roles.set(symbol, "variable")
  }

  /** A new symbol for an unknown angle. Only its rational multiples are used, as terms in a sine or a cosine. */
  newAngle(): Form {
    const angle = this.variable(`${this.#prefix}t${this.#angles++}`)
    this.#roles.set(angle, "angle")
    return angle
  }

  /** The symbol for the logarithm of a symbol in `logScale`. It can abort with `Undecided`. */
  logOf(symbol: Form): Form {
    const next = this.logScale.at(this.logScale.indexOf(symbol) + 1)
    if (next === undefined) abort(new Undecided("TooComplex", "its logarithms are nested too deeply"))
    return next
  }

  #hasVariable(form: Form, role: Role): boolean {
    for (const variable of this.variablesIn(form)) if ((this.#roles.get(variable) ?? "parameter") === role) return true
    return false
  }

  /** Whether a form contains the variable or one of its logarithms. */
  varies(form: Form): boolean {
    return this.#hasVariable(form, "variable")
  }

  /** Whether it has an angle. */
  oscillates(form: Form): boolean {
    return this.#hasVariable(form, "angle")
  }

  /** Whether it has a variable of the user's. */
  hasParameters(form: Form): boolean {
    return this.#hasVariable(form, "parameter")
  }

  /** Whether it is constant on the way to the limit. */
  isFixed(form: Form): boolean {
    return !this.varies(form) && !this.oscillates(form)
  }

  /** Whether it is one number, whatever the parameters are. */
  isNumeric(form: Form): boolean {
    return this.variablesIn(form).size === 0
  }

  /** The simplified form of an expression that has a value. */
  lowerSimplified(expr: Expr): Form {
    return new Pass(this.#algebra, expr).form
  }

  /** An equal form that is about as small as `Algebra.simplify` makes it. */
  simplified(form: Form): Form {
    return form.value === undefined ? this.lowerSimplified(this.write(form)) : form
  }

  /** An expression that has a value, simplified. */
  simplify(expr: Expr): Expr {
    return Result.getOrElse(simplifyIn(this.#algebra, expr), () => expr)
  }

  /** A sum of products, multiplied out, so that terms which cancel usually give 0. */
  sumOfProducts(products: ReadonlyArray<ReadonlyArray<Form>>): Form {
    const { forms } = this
    let number = Q.ZERO
    const terms: Array<readonly [Form, Q.Fraction]> = []
    for (const factors of products) {
      forms.budget.spend(factors.length)
      const scale = factors.reduce((all, { value }) => (value === undefined ? all : forms.times(all, value)), Q.ONE)
      const others = factors.filter(({ value }) => value === undefined)
      if (others.length === 0) number = forms.plus(number, scale)
      else if (!Q.isZero(scale)) terms.push([others.length === 1 ? others[0] : forms.multiply(...others), scale])
    }
    forms.budget.check("digits", Q.digits(number))
    if (terms.length === 0) return forms.number(number)
    return this.expand(forms.sum([...terms, [forms.one, number]]))
  }

  /** A product, multiplied out. */
  expandedProduct(...factors: ReadonlyArray<Form>): Form {
    return this.sumOfProducts([factors])
  }

  /** `1 / form`, where that is not 0. */
  reciprocal(form: Form): Form {
    const { forms } = this
    return form.value === undefined ? forms.divide(forms.one, form) : forms.number(Q.reciprocal(form.value))
  }

  /** `e ^ form`, with `e ^ (a ln 2)` written as `2 ^ a` where `a` is free of the variable. */
  exp(form: Form): Form {
    const { forms } = this
    const powers: Array<Form> = []
    const rest = forms.termsOf(form).filter(([monomial, times]) => {
      const logs = this.isFixed(monomial) ? factorsOf(monomial).filter((factor) => argumentOfLn(baseOf(factor))) : []
      const base = logs.length === 1 ? argumentOfLn(logs[0]) : undefined
      if (base !== undefined) powers.push(forms.power(base, forms.scale(forms.divide(monomial, logs[0]), times)))
      return base === undefined
    })
    return forms.multiply(forms.power(forms.e, powers.length === 0 ? form : forms.sum(rest)), ...powers)
  }

  /** The logarithm of a positive form. Exponents are taken out, so `ln(8)` and `ln(1/2)` are multiples of `ln(2)`. */
  ln(form: Form): Form {
    const { calls, forms } = this
    if (form.kind === "Power" && form.base.signs === Sign.POSITIVE) {
      return forms.multiply(form.exponent, calls.standard("ln", form.base))
    }
    const { value } = form
    if (value === undefined || Q.isOne(value)) return calls.standard("ln", form)
    const primes = [value.numerator, value.denominator].flatMap((part) => forms.factorize(part))
    const degree = primes.reduce((common, [, times]) => gcd(common, times), 0n)
    const root = Q.root(value, degree) ?? value
    const times = Q.int(root === value ? 1n : degree)
    return Q.compare(root, Q.ONE) > 0
      ? forms.scale(calls.standard("ln", forms.number(root)), times)
      : forms.scale(calls.standard("ln", forms.number(Q.reciprocal(root))), Q.neg(times))
  }
}

/** What a form is the logarithm of, if it is one. */
export const argumentOfLn = (form: Form): Form | undefined => (isCallOf(form, "ln") ? form.args[0] : undefined)
