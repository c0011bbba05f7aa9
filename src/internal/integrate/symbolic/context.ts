/** Builds forms, takes them apart by a variable, and puts some in the place of others. Nothing here recurses. */
import { identity } from "effect/Function"
import type { Budget } from "../../core/budget.ts"
import { abort, NoValue } from "../../core/abort.ts"
import { Arithmetic } from "../../form/arithmetic.ts"
import { Calls } from "../../form/calls.ts"
import { factorsOf, type Form, isBracket, isNaturalPower, partsOf } from "../../form/form.ts"
import { expandFully } from "../../form/kernels.ts"
import { Lowering } from "../../form/lower.ts"
import { rationalPartsOf, reachable } from "../../form/walk.ts"
import { addToGroup } from "../../core/groups.ts"
import type { Expr } from "../../expr/model.ts"
import { variable } from "../../expr/node.ts"
import { schedule } from "../../expr/traversal.ts"
import type { StandardName } from "../../functions/standard.ts"
import type { Table } from "../../functions/table.ts"
import { placeholders } from "../../functions/template.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { giveUp, tryStep } from "./attempts.ts"
import type { LimitExceeded } from "../../core/limits.ts"

/** A form, or a whole number. */
export type Value = Form | number

/** A term of a sum, as a factor that lacks the variable and one that has it, or is 1. */
export interface Summand {
  readonly coefficient: Form
  readonly body: Form
}

/** The variables of substitutions, in pairs: a new one need only differ from the one that it replaces. */
const OF_ANY_SIGN = ["\0u", "\0v"]
const POSITIVE = ["\0p", "\0q"]

/** The forms of one integration. */
export class Workbench {
  readonly budget: Budget
  /** The first limit that ended an attempt. */
  exceeded: LimitExceeded | undefined
  readonly forms: Arithmetic
  readonly calls: Calls
  /** A variable for what a substitution is yet to eliminate. No integrand has it. */
  readonly helper: Form
  readonly #dependence = new Map<Form, Map<Form, boolean>>()

  constructor(budget: Budget, functions: Table, positive: ReadonlyArray<string>) {
    this.budget = budget
    this.forms = new Arithmetic(budget, functions, [...positive, ...POSITIVE])
    this.calls = new Calls(this.forms, identity, (constant) => this.#lower(constant))
    this.helper = this.forms.leaf(variable("\0k"))
  }

  #lower(expr: Expr): Form {
    const plan = schedule(expr)
    return new Lowering(this.forms, plan, identity).formAt(plan.roots[0])
  }

  /** A formula of a row, such as its body, at some arguments. */
  instantiate(formula: (args: ReadonlyArray<Expr>) => Expr, args: ReadonlyArray<Form>): Form {
    const names = placeholders(args.length)
    const template = this.#lower(formula(names))
    return args.reduce((form, arg, i) => this.substitute(form, this.forms.leaf(names[i]), arg), template)
  }

  /** A variable other than `x`. */
  variableBeside(x: Form, isPositive: boolean): Form {
    const [first, second] = (isPositive ? POSITIVE : OF_ANY_SIGN).map((name) => this.forms.leaf(variable(name)))
    return first === x ? second : first
  }

  of(value: Value): Form {
    return typeof value === "number" ? this.forms.integer(BigInt(value)) : value
  }

  sum(values: ReadonlyArray<Value>): Form {
    return this.forms.sum(values.map((value) => [this.of(value), Q.ONE]))
  }

  plus(...values: ReadonlyArray<Value>): Form {
    return this.sum(values)
  }

  minus(a: Value, b: Value): Form {
    return this.forms.subtract(this.of(a), this.of(b))
  }

  product(values: ReadonlyArray<Value>): Form {
    return this.forms.product(values.map((value) => [this.of(value), 1n]))
  }

  times(...values: ReadonlyArray<Value>): Form {
    return this.product(values)
  }

  /** It can abort with `NoValue`. */
  over(a: Value, b: Value): Form {
    return this.of(b) === this.forms.zero ? abort(new NoValue()) : this.forms.divide(this.of(a), this.of(b))
  }

  /** It can abort with `NoValue`. */
  power(base: Value, exponent: Value): Form {
    const [b, n] = [this.of(base), this.of(exponent)]
    const isFractional = n.value !== undefined && !Q.isInteger(n.value)
    const hasNone = b === this.forms.zero ? n.signs === Sign.NEGATIVE : isFractional && b.signs === Sign.NEGATIVE
    return hasNone ? abort(new NoValue()) : this.forms.power(b, n)
  }

  call(name: StandardName, ...args: ReadonlyArray<Value>): Form {
    return this.calls.standard(name, ...args.map((arg) => this.of(arg)))
  }

  /** `ln |form|` */
  logOfSize(form: Form): Form {
    return this.call("ln", this.call("abs", form))
  }

  expand(form: Form): Form {
    return expandFully(this.forms, form, this.budget)
  }

  /** The first of the smallest. */
  smallest(first: Form, ...others: ReadonlyArray<Form | undefined>): Form {
    return others.reduce<Form>((best, other) => (other !== undefined && other.size < best.size ? other : best), first)
  }

  has(form: Form, x: Form): boolean {
    if (form.isConstant) return false
    const known = this.#dependence.get(x) ?? new Map([[x, true]])
    this.#dependence.set(x, known)
    if (!known.has(form)) {
      const isOpen = (part: Form): boolean => !part.isConstant && !known.has(part)
      for (const part of reachable([form], (whole) => partsOf(whole).filter(isOpen), this.budget)) {
        known.set(
          part,
          partsOf(part).some((inner) => known.get(inner))
        )
      }
    }
    return known.get(form) === true
  }

  /** The parts of a form that have `x`, at any depth and the innermost first. It does not look into those that `stop`. */
  partsWith(form: Form, x: Form, stop?: (part: Form) => boolean): Array<Form> {
    const stepsFrom = (whole: Form): ReadonlyArray<Form> =>
      stop?.(whole) === true ? [] : partsOf(whole).filter((part) => this.has(part, x))
    return this.has(form, x) ? reachable([form], stepsFrom, this.budget) : []
  }

  /** Whether a form is a rational function of `x`. */
  isRational(form: Form, x: Form): boolean {
    return this.partsWith(form, x).every((part) => part === x || rationalPartsOf(part).length > 0)
  }

  isPolynomial(form: Form, x: Form): boolean {
    return this.partsWith(form, x).every(
      (part) => part === x || (rationalPartsOf(part).length > 0 && isNaturalPower(part))
    )
  }

  /** A form like `form`, on other parts. It can abort with `NoValue` or `Undecided`. */
  rebuild(form: Form, parts: ReadonlyArray<Form>): Form {
    if (partsOf(form).every((part, i) => part === parts[i])) return form
    switch (form.kind) {
      case "Sum":
        return this.forms.sum(parts.map((part, i) => [part, form.terms[i][1]]))
      case "Product":
        return this.product(parts)
      case "Power":
        return this.power(parts[0], parts[1])
      case "Call":
        if (form.standardName === "ln" && !Sign.mayBePositive(parts[0].signs)) return abort(new NoValue())
        return this.calls.apply(form.name, form.definition, parts)
      default:
        return giveUp()
    }
  }

  /** Rewrites the parts that have `x`, bottom up. `step` gets each as it was, and what has become of its own parts. */
  fold(form: Form, x: Form, step: (part: Form, parts: ReadonlyArray<Form>) => Form | undefined): Form {
    const images = new Map<Form, Form>()
    for (const part of this.partsWith(form, x)) {
      const parts = partsOf(part).map((inner) => images.get(inner) ?? inner)
      images.set(part, step(part, parts) ?? this.rebuild(part, parts))
    }
    return images.get(form) ?? form
  }

  /** Replaces the outermost parts with `x` for which there is an image. */
  replace(form: Form, x: Form, imageOf: (part: Form) => Form | undefined): Form {
    const images = new Map<Form, Form>()
    const isReplaced = (part: Form): boolean => {
      const image = imageOf(part)
      if (image !== undefined) images.set(part, image)
      return image !== undefined
    }
    for (const part of this.partsWith(form, x, isReplaced)) {
      const parts = partsOf(part).map((inner) => images.get(inner) ?? inner)
      if (!images.has(part)) images.set(part, this.rebuild(part, parts))
    }
    return images.get(form) ?? form
  }

  substitute(form: Form, x: Form, value: Form): Form {
    return this.replace(form, x, (part) => (part === x ? value : undefined))
  }

  /** The value of a form at a point, unless it is seen to have none. */
  valueAt(form: Form, x: Form, point: Form): Form | undefined {
    const value = tryStep(this, 1, () => this.expand(this.substitute(form, x, point)))
    return value?.isConstant === true && !Sign.isCertain(this.forms.constants.signsOf(value)) ? undefined : value
  }

  /** A product as the factors that lack `x`, and the others. */
  separate(form: Form, x: Form): Summand {
    if (!this.has(form, x)) return { coefficient: form, body: this.forms.one }
    if (isBracket(form)) return { coefficient: this.forms.one, body: form }
    const [[monomial, number]] = this.forms.termsOf(form)
    const [fixed, varying] = [false, true].map((has) => factorsOf(monomial).filter((part) => this.has(part, x) === has))
    return {
      coefficient: this.forms.scale(this.product(fixed), number),
      body: fixed.length === 0 ? monomial : this.product(varying)
    }
  }

  /** The terms of a form, through brackets that only a constant multiplies. Like terms are joined. */
  summands(form: Form, x: Form): Array<Summand> {
    const found = new Map<Form, Array<Form>>()
    const add = (part: Form, factor: Form): void => {
      const { body, coefficient } = this.separate(part, x)
      addToGroup(found, body, this.times(coefficient, factor))
    }
    add(form, this.forms.one)
    // The latest form first, so that a shared bracket is opened once.
    for (;;) {
      const brackets = [...found.keys()].filter(isBracket)
      this.budget.spend(found.size)
      if (brackets.length === 0) break
      const bracket = brackets.reduce((a, b) => (a.id > b.id ? a : b))
      const factor = this.sum(found.get(bracket) ?? [])
      found.delete(bracket)
      for (const [monomial, number] of bracket.terms) add(monomial, this.forms.scale(factor, number))
    }
    const summands = Array.from(found, ([body, shares]) => ({ body, coefficient: this.sum(shares) }))
    return summands.filter(({ coefficient }) => coefficient !== this.forms.zero)
  }

  total(summands: ReadonlyArray<Summand>): Form {
    return this.sum(summands.map(({ body, coefficient }) => this.times(coefficient, body)))
  }
}
