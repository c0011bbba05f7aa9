/** What integration adds to `FormContext`: variables for substitutions, terms split by a variable, and attempts. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { abort, NoValue, recover, Undecided } from "../../core/abort.ts"
import { Arithmetic } from "../../form/arithmetic.ts"
import { factorsOf, type Form, isBracket, isCallOf } from "../../form/form.ts"
import { addToGroup } from "../../core/groups.ts"
import type { Expr } from "../../expr/model.ts"
import { schedule } from "../../expr/traversal.ts"
import type { Table } from "../../functions/table.ts"
import { placeholders } from "../../functions/template.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { FormContext } from "../../form/context.ts"
import { LimitExceeded } from "../../core/limits.ts"

/** A term of a sum, as a coefficient that is free of the variable and a body that contains it or is 1. */
export interface Summand {
  readonly coefficient: Form
  readonly body: Form
}

/** The variables of substitutions, in pairs: a new one need only differ from the one that it replaces. */
const OF_ANY_SIGN = ["\0u", "\0v"]
const POSITIVE = ["\0p", "\0q"]

/** The forms of one integration. */
export class IntegrationContext extends FormContext {
  /** The first limit that ended an attempt. */
  exceeded: LimitExceeded | undefined
  /** A temporary variable, which a substitution eliminates again. No integrand contains it. */
  readonly auxiliary: Form

  constructor(integrand: Expr, budget: Budget, functions: Table, positive: ReadonlyArray<string>) {
    super(new Arithmetic(budget, functions, [...positive, ...POSITIVE]), schedule(integrand), { reducesPeriods: true })
    this.auxiliary = this.variable("\0k")
  }

  /** A formula from a function definition, such as its body, at some arguments. */
  instantiate(formula: (args: ReadonlyArray<Expr>) => Expr, args: ReadonlyArray<Form>): Form {
    const names = placeholders(args.length)
    const template = this.lower(formula(names))
    const substitution = args.map((arg, i) => [this.forms.leaf(names[i]), arg] as const)
    return this.substitute(template, substitution)
  }

  /** A variable other than `x`. */
  otherVariable(x: Form, isPositive: boolean): Form {
    const [first, second] = (isPositive ? POSITIVE : OF_ANY_SIGN).map((name) => this.variable(name))
    return first === x ? second : first
  }

  /** A root of a negative form also aborts with `NoValue`, which ends a rule that has left the real numbers. */
  protected override isUndefinedPower(base: Form, exponent: Form): boolean {
    const isFractional = exponent.value !== undefined && !Q.isInteger(exponent.value)
    return (isFractional && base.signs === Sign.NEGATIVE) || super.isUndefinedPower(base, exponent)
  }

  /** The logarithm of a form that is never positive aborts with `NoValue` too. */
  override rebuild(form: Form, parts: ReadonlyArray<Form>): Form {
    const isOutside = isCallOf(form, "ln") && parts[0] !== form.args[0] && !Sign.mayBePositive(parts[0].signs)
    return isOutside ? abort(new NoValue()) : super.rebuild(form, parts)
  }

  /** `ln |form|` */
  logOfAbs(form: Form): Form {
    return this.call("ln", this.call("abs", form))
  }

  /** The value of a form at a point, unless it is seen to have none. */
  valueAt(form: Form, x: Form, point: Form): Form | undefined {
    const value = tryStep(this, 1, () => this.expand(this.substitute(form, [[x, point]])))
    return value?.isConstant === true && !Sign.isCertain(this.forms.constants.signsOf(value)) ? undefined : value
  }

  /** Splits a product into the factors that are free of `x` and the others. */
  separate(form: Form, x: Form): Summand {
    if (!this.dependsOn(form, x)) return { coefficient: form, body: this.forms.one }
    if (isBracket(form)) return { coefficient: this.forms.one, body: form }
    const [[monomial, number]] = this.forms.termsOf(form)
    const [fixed, varying] = [false, true].map((has) =>
      factorsOf(monomial).filter((part) => this.dependsOn(part, x) === has)
    )
    return {
      coefficient: this.forms.scale(this.product(fixed), number),
      body: fixed.length === 0 ? monomial : this.product(varying)
    }
  }

  /** The terms of a form, with constant factors distributed over sums. Like terms are joined. */
  summands(form: Form, x: Form): Array<Summand> {
    const found = new Map<Form, Array<Form>>()
    const add = (part: Form, factor: Form): void => {
      const { body, coefficient } = this.separate(part, x)
      addToGroup(found, body, this.times(coefficient, factor))
    }
    add(form, this.forms.one)
    // The newest sum is expanded first, so that a shared one is expanded only once.
    for (;;) {
      const brackets = [...found.keys()].filter(isBracket)
      this.budget.spend(found.size)
      if (brackets.length === 0) break
      const bracket = brackets.reduce((a, b) => (a.id > b.id ? a : b))
      const factor = this.sum(found.get(bracket) ?? [])
      found.delete(bracket)
      for (const [monomial, number] of bracket.terms) add(monomial, this.forms.scale(factor, number))
    }
    const summands = Array.from(found, ([body, coefficients]) => ({ body, coefficient: this.sum(coefficients) }))
    return summands.filter(({ coefficient }) => coefficient !== this.forms.zero)
  }

  total(summands: ReadonlyArray<Summand>): Form {
    return this.sum(summands.map(({ body, coefficient }) => this.times(coefficient, body)))
  }
}

/** Aborts the innermost `tryStep`. It is for arithmetic deep inside a rule: the rule itself returns `undefined`. */
export const giveUp = (): never => abort(new Undecided("NoMethod", "no rule applies"))

/** Tries a step on a share of the remaining work. It gives `undefined` if the step aborts, and records a limit. */
export const tryStep = <A>(context: IntegrationContext, share: number, step: () => A): A | undefined =>
  context.budget.attempt(share * context.budget.remaining, () => {
    const result = recover([LimitExceeded, Undecided, NoValue], step)
    if (Result.isFailure(result) && result.failure._tag === "LimitExceeded") context.exceeded ??= result.failure
    return Result.getOrUndefined(result)
  })
