/** The forms of one series or limit: the symbols that are made up for it, and what each form depends on. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { abort, Undecided } from "../../core/abort.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import { Calls } from "../../form/calls.ts"
import { baseOf, factorsOf, type Form, isCallOf, isVariable, partsOf } from "../../form/form.ts"
import { expandFully } from "../../form/kernels.ts"
import { styleOf, Writer } from "../../form/write.ts"
import { simplifyIn, simplifying } from "../../algebra/simplify/simplify.ts"
import { algebraContext, type AlgebraContext, Pass, type Setting } from "../../algebra/transform.ts"
import { expectNames } from "../../core/arguments.ts"
import type { Expr } from "../../expr/model.ts"
import { variable } from "../../expr/node.ts"
import { scheduleAll, variablesOf } from "../../expr/traversal.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import * as Sign from "../../number/interval/sign.ts"

/** Computes a value for a form after those that it needs, without recursion, and keeps them all in `known`. */
export const bottomUp = <A>(
  root: Form,
  known: Map<Form, A>,
  needs: (form: Form) => ReadonlyArray<Form>,
  step: (form: Form, parts: ReadonlyArray<A>) => A
): A => {
  // A value may be `undefined` itself, so no check could stand in for the cast.
  const valueOf = (form: Form): A => known.get(form) as A
  const work = [root]
  for (let form = work.pop(); form !== undefined; form = work.pop()) {
    if (known.has(form)) continue
    const parts = needs(form)
    const missing = parts.filter((part) => !known.has(part))
    if (missing.length === 0) known.set(form, step(form, parts.map(valueOf)))
    else for (const next of [form, ...missing]) work.push(next)
  }
  return valueOf(root)
}

/** How many times the logarithm of the variable can be taken. */
const LOGARITHMS = 12

/** The most digits of a power of a number that is worked out. Written in two ways, it would need a proof to cancel. */
const LONGEST_POWER = 1000

/** What a form depends on, one bit for each. */
const MOVES = 1
const OSCILLATES = 2
const HAS_PARAMETERS = 4

/** The symbols, and the operations on forms that keep the coefficients of a series in one shape. */
export class Symbols {
  readonly forms: Arithmetic
  readonly calls: Calls
  /** A variable that tends to infinity, then a symbol for its logarithm, one for the logarithm of that, and so on. */
  readonly ladder: ReadonlyArray<Form>
  /** The names of the variables that are above 0. */
  readonly positive: ReadonlyArray<string>
  /** No name of the user's starts with this. */
  readonly #prefix: string
  readonly #space: AlgebraContext
  readonly #writer: Writer
  readonly #dependence = new Map<Form, number>()
  #angles = 0

  constructor(inputs: readonly [Expr, ...Array<Expr>], options: Setting, budget: Budget) {
    const plan = scheduleAll(inputs)
    const underscores = variablesOf(plan).reduce((most, name) => Math.max(most, name.search(/[^_]|$/)), 0)
    this.#prefix = "_".repeat(underscores + 1)
    const names = Array.from({ length: LOGARITHMS }, (_, level) => `${this.#prefix}x${level}`)
    this.positive = [
      ...expectNames(options.positive ?? [], "the names in positive").filter((name) => !name.startsWith(this.#prefix)),
      ...names
    ]
    this.#space = algebraContext(
      { ...simplifying, longestPower: LONGEST_POWER },
      inputs[0],
      {
        ...options,
        positive: this.positive
      },
      budget
    )
    this.forms = this.#space.forms
    this.calls = new Calls(
      this.forms,
      (form) => form,
      () => undefined
    )
    this.#writer = new Writer(this.forms, styleOf(plan.nodes))
    this.ladder = names.map((name) => this.forms.leaf(variable(name)))
    for (const rung of this.ladder) this.#dependence.set(rung, MOVES)
  }

  /** A new symbol for an angle of which nothing is known. Only its rational multiples are used, as terms in a sine or a cosine. */
  newAngle(): Form {
    const angle = this.forms.leaf(variable(`${this.#prefix}t${this.#angles++}`))
    this.#dependence.set(angle, OSCILLATES)
    return angle
  }

  /** The symbol for the logarithm of one on the ladder. It can abort with `Undecided`. */
  below(rung: Form): Form {
    const next = this.ladder.at(this.ladder.indexOf(rung) + 1)
    if (next === undefined) abort(new Undecided("TooComplex", "its logarithms are nested too deeply"))
    return next
  }

  #dependenceOf(form: Form): number {
    if (form.value !== undefined) return 0
    return (
      this.#dependence.get(form) ??
      bottomUp(form, this.#dependence, partsOf, (part, below) =>
        isVariable(part) ? HAS_PARAMETERS : below.reduce((all, bits) => all | bits, 0)
      )
    )
  }

  /** Whether a form has a symbol of the ladder. */
  moves(form: Form): boolean {
    return (this.#dependenceOf(form) & MOVES) !== 0
  }

  /** Whether it has an angle. */
  oscillates(form: Form): boolean {
    return (this.#dependenceOf(form) & OSCILLATES) !== 0
  }

  /** Whether it has a variable of the user's. */
  hasParameters(form: Form): boolean {
    return (this.#dependenceOf(form) & HAS_PARAMETERS) !== 0
  }

  /** Whether it is the same all the way to the limit. */
  isFixed(form: Form): boolean {
    return (this.#dependenceOf(form) & (MOVES | OSCILLATES)) === 0
  }

  /** Whether it is one number, whatever the parameters are. */
  isNumeric(form: Form): boolean {
    return this.#dependenceOf(form) === 0
  }

  write(form: Form): Expr {
    return this.#writer.write(form)
  }

  /** The form of an expression that has a value, made small. */
  read(expr: Expr): Form {
    return new Pass(this.#space, expr).form
  }

  /** An equal form that is about as small as `Algebra.simplify` makes it. */
  simplified(form: Form): Form {
    return form.value === undefined ? this.read(this.write(form)) : form
  }

  /** An expression that has a value, simplified. */
  simplify(expr: Expr): Expr {
    return Result.getOrElse(simplifyIn(this.#space, expr), () => expr)
  }

  /** A sum of products, multiplied out, so that what cancels mostly shows as 0. */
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
    return expandFully(forms, forms.sum([...terms, [forms.one, number]]), forms.budget)
  }

  /** A product, multiplied out. */
  product(...factors: ReadonlyArray<Form>): Form {
    return this.sumOfProducts([factors])
  }

  /** `1 / form`, where that is not 0. */
  reciprocal(form: Form): Form {
    const { forms } = this
    return form.value === undefined ? forms.divide(forms.one, form) : forms.number(Q.reciprocal(form.value))
  }

  /** `e ^ form`, with `2 ^ a` in the place of `e ^ (a ln 2)` where `a` does not move. */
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

  /** The logarithm of what is above 0. Powers come out of it, so that `ln(8)` and `ln(1/2)` are multiples of `ln(2)`. */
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
