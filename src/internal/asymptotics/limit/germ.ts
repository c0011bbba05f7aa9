/**
 * Germs, as a number domain. The germ of a formula is what it equals sufficiently near the point, on one side. There,
 * each piecewise function has settled on one branch, which leaves a form in smooth functions. The domain is checked
 * here too, since a form may have a value where its formula has none.
 */
import { abort, decided, NoValue, Undecided } from "../../core/abort.ts"
import { declaredRange } from "../../form/facts.ts"
import { factorsOf, type Form, isCallOf, monomialsOf } from "../../form/form.ts"
import { callError } from "../../evaluate/errors.ts"
import { Halt } from "../../evaluate/failure.ts"
import { exactValue } from "../../evaluate/fractions.ts"
import { interpret } from "../../evaluate/interpreter.ts"
import { type NumberDomain, type Operations, Semantics } from "../../evaluate/number-domain.ts"
import { costOfLiteral, fromLiteral } from "../../expr/literal.ts"
import type { Const, Num } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { call, variable } from "../../expr/node.ts"
import { domainConditionOf } from "../../functions/requirements.ts"
import type { Definition } from "../../functions/definition.ts"
import type { Table } from "../../functions/table.ts"
import { placeholders } from "../../functions/template.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { SeriesContext } from "../series/context.ts"
import { type Growth, UNBOUNDED } from "./growth.ts"
import type { Phases } from "./oscillation.ts"

/** The signs of a valid divisor. */
const NON_ZERO = /* @__PURE__ */ Sign.union(Sign.NEGATIVE, Sign.POSITIVE)

/** Gives the germs of functions other than the elementary ones. */
export type SpecialGerms = (germs: Germs, definition: Definition, args: ReadonlyArray<Form>) => Form | undefined

/** What a formula is evaluated on. */
export interface GermSetting {
  readonly growth: Growth
  readonly phases: Phases
  /** The variable that approaches the point, and its germ. */
  readonly name: string
  readonly position: Form
  /** The parameters that have a value in the case at hand. */
  readonly fixed: ReadonlyMap<Form, Form>
  /** The table in which the formula was written. */
  readonly language: Table
  readonly special: SpecialGerms
}

/** The germs of one formula, on one approach. */
export class Germs implements NumberDomain<Form> {
  readonly growth: Growth
  readonly context: SeriesContext
  readonly phases: Phases
  /** Whether the domain may have gaps arbitrarily near the point, as for `tan(x)` and `x!`. It may also be empty. */
  hasGaps = false
  /** Whether the domain consists of isolated points, as that of `x!` does. */
  isIsolated = false
  /** Whether the parameters were assumed to be such that the formula has a value. */
  restrictsParameters = false
  /** Whether both branches of a condition were evaluated, so that a branch without a value proves nothing. */
  tookBothBranches = false
  /** The first question that could not be decided, and whose answer was replaced by an unknown within bounds. */
  undecided: Undecided | undefined
  readonly #setting: GermSetting

  readonly operations: Operations<Form> = {
    exp: ([g]) => this.context.exp(g),
    ln: ([g]) => this.ln(g),
    sin: ([g]) => this.#circular("sin", g),
    cos: ([g]) => this.#circular("cos", g),
    atan: ([g]) => this.bounded("atan", g, Q.TWO, () => this.#atan(g)),
    asin: ([g]) => this.#asin(g),
    abs: ([g]) => this.abs(g),
    max: (args) => args.reduce((a, b) => this.#max(a, b)),
    floor: ([g]) => this.#floor(g),
    factorial: ([g]) => this.#setting.special(this, { name: "factorial", arity: 1 }, [g]),
    root: ([g, { value }]) => (value !== undefined && Q.isOdd(value) ? this.#oddRoot(g, value) : undefined),
    lt: ([a, b]) => this.#indicator("lt", this.sub(a, b), Sign.NEGATIVE),
    eq: ([a, b]) => this.#indicator("eq", this.sub(a, b), Sign.ZERO),
    if: ([condition, a, b]) => this.add(a, this.mul(this.#indicator("eq", condition, Sign.ZERO), this.sub(b, a)))
  }

  constructor(setting: GermSetting) {
    this.#setting = setting
    this.growth = setting.growth
    this.context = setting.growth.context
    this.phases = setting.phases
  }

  literal(node: Num): Form {
    const { forms } = this.context
    const { digits } = forms.budget.limits
    forms.budget.spend(costOfLiteral(node, digits))
    const value = fromLiteral(node, digits)
    return value === undefined ? forms.leaf(node) : forms.number(value)
  }

  constant(name: Const["name"]): Form {
    return this.context.forms[name]
  }

  variable(name: string): Form {
    const { fixed, position } = this.#setting
    const leaf = this.context.forms.leaf(variable(name))
    const germ = name === this.#setting.name ? position : (fixed.get(leaf) ?? leaf)
    if (germ !== leaf && this.context.positive.includes(name)) this.require(germ, Sign.POSITIVE)
    return germ
  }

  neg(a: Form): Form {
    return this.context.forms.negate(a)
  }

  add(a: Form, b: Form): Form {
    return this.context.forms.add(a, b)
  }

  sub(a: Form, b: Form): Form {
    return this.context.forms.subtract(a, b)
  }

  mul(a: Form, b: Form): Form {
    return this.context.forms.multiply(a, b)
  }

  div(a: Form, b: Form): Form {
    this.require(b, NON_ZERO)
    return this.context.forms.divide(a, b)
  }

  truth(a: Form): boolean | undefined {
    const signs = this.growth.signs(a)
    if (signs === Sign.ZERO || !Sign.mayBeZero(signs)) return signs !== Sign.ZERO
    this.tookBothBranches = true
    return undefined
  }

  /** Restricts the domain to where a germ has one of some signs. It can abort with `NoValue` or `Undecided`. */
  require(g: Form, allowed: Sign.Signs): void {
    const { growth, context } = this
    const signs = growth.signs(g)
    if ((signs & allowed) === 0) abort(new NoValue())
    if ((signs & ~allowed) === 0) return
    if (context.oscillates(g)) {
      this.hasGaps = true
      return
    }
    const leading = growth.leading(g)
    const isUpToParameters =
      context.hasParameters(leading) && (Sign.mayBeZero(allowed) || growth.decisions.isNonZero(leading))
    if (!isUpToParameters) abort(growth.decisions.undecided("the sign of", leading))
    this.restrictsParameters ||= allowed !== NON_ZERO
  }

  /** Restricts the domain to where a germ is an integer. */
  requireInteger(g: Form): void {
    this.require(this.sub(g, this.#floor(g)), Sign.ZERO)
    this.isIsolated ||= this.context.varies(g) && !this.context.oscillates(g) && !this.tookBothBranches
  }

  /** The germ of a function whose absolute value is at most `bound`, or else an unknown within that bound. */
  bounded(name: string, g: Form, bound: Q.Fraction, find: () => Form): Form {
    const found = decided(find)
    return found instanceof Undecided ? this.#unknown(name, g, Q.neg(bound), bound, found) : found
  }

  #unknown(name: string, g: Form, low: Q.Fraction, high: Q.Fraction, why: Undecided | undefined): Form {
    if (!this.context.oscillates(g)) this.undecided ??= why
    return this.phases.unknown(name, g, low, high)
  }

  /** Why the sign of a germ is not known. */
  #whyUndecided(g: Form): Undecided | undefined {
    const direction = decided(() => this.growth.direction(g))
    return direction instanceof Undecided ? direction : undefined
  }

  ln(g: Form): Form {
    this.require(g, Sign.POSITIVE)
    return this.context.ln(g)
  }

  /** It can abort with `Undecided`. */
  pow(base: Form, exponent: Form): Form {
    const { growth, context } = this
    const { forms } = context
    const degree = exponent.value
    if (degree !== undefined && Q.isInteger(degree)) {
      if (Q.isNegative(degree)) this.require(base, NON_ZERO)
      return forms.power(base, exponent)
    }
    const signs = growth.signs(base)
    if (signs === Sign.ZERO) {
      this.require(exponent, Sign.NON_NEGATIVE)
      return this.#indicator("eq", exponent, Sign.ZERO)
    }
    if (!context.isFixed(exponent)) return this.#varyingPower(base, exponent, signs)
    if (signs === Sign.POSITIVE) return forms.power(base, exponent)
    if (context.hasParameters(exponent)) {
      if (context.oscillates(base) && exponent.signs !== Sign.POSITIVE)
        abort(growth.decisions.undecided("the sign of", base))
      this.restrictsParameters = true
      this.hasGaps ||= context.oscillates(base)
      return forms.power(base, exponent)
    }
    const integer = this.#floor(exponent)
    if (growth.decisions.sign(this.sub(exponent, integer)) === 0) return this.pow(base, integer)
    this.require(base, growth.decisions.sign(exponent) < 0 ? Sign.POSITIVE : Sign.NON_NEGATIVE)
    return forms.power(base, exponent)
  }

  /**
   * A power whose exponent varies. A negative base needs an integer exponent, and only an unbounded or oscillating
   * exponent can be an integer arbitrarily near the point. It can abort with `Undecided`.
   */
  #varyingPower(base: Form, exponent: Form, signs: Sign.Signs): Form {
    const { growth, context } = this
    const magnitude = (of: Form): Form => context.exp(this.mul(exponent, this.ln(of)))
    if (signs === Sign.POSITIVE) return magnitude(base)
    if (signs === Sign.NEGATIVE) {
      this.requireInteger(exponent)
      return this.mul(magnitude(this.neg(base)), this.#circular("cos", this.mul(context.forms.pi, exponent)))
    }
    if (context.oscillates(base)) abort(growth.decisions.undecided("the sign of", base))
    const mayBeInteger = context.oscillates(exponent) || growth.limit(exponent) === UNBOUNDED
    if (!mayBeInteger || !Sign.mayBeNegative(signs)) return magnitude(base)
    const ofAbs = magnitude(this.abs(base))
    return this.mul(ofAbs, this.#unknown(`power ${exponent.id}`, base, Q.MINUS_ONE, Q.ONE, this.#whyUndecided(base)))
  }

  #oddRoot(g: Form, degree: Q.Fraction): Form {
    return this.mul(this.#sign(g), this.pow(this.abs(g), this.context.forms.number(Q.reciprocal(degree))))
  }

  /** The sign of a germ as a factor, which may be anything where the germ is 0. */
  #sign(g: Form): Form {
    return this.bounded("sign", g, Q.ONE, () => this.growth.unit(g))
  }

  abs(g: Form): Form {
    const { growth, context } = this
    const signs = growth.signs(g)
    if (signs === Sign.ZERO) return context.forms.zero
    if (!Sign.mayBeNegative(signs)) return g
    if (!Sign.mayBePositive(signs)) return this.neg(g)
    const magnitude = context.forms.abs(g)
    const hasKink = monomialsOf(magnitude).some((monomial) =>
      factorsOf(monomial).some((factor) => isCallOf(factor, "abs") && context.varies(factor))
    )
    return hasKink ? this.mul(this.#sign(g), g) : magnitude
  }

  #max(a: Form, b: Form): Form {
    const difference = this.sub(a, b)
    const signs = this.growth.signs(difference)
    if (!Sign.mayBeNegative(signs)) return a
    if (!Sign.mayBePositive(signs)) return b
    return this.context.forms.sum([a, b, this.abs(difference)].map((part) => [part, Q.HALF]))
  }

  /** 1 where a germ has a sign, and 0 elsewhere. */
  #indicator(name: string, g: Form, sign: Sign.Signs): Form {
    const signs = this.growth.signs(g)
    if (signs === sign || (signs & sign) === 0) return this.context.forms.truth(signs === sign)
    return this.#unknown(name, g, Q.ZERO, Q.ONE, this.#whyUndecided(g))
  }

  #floor(g: Form): Form {
    const found = decided(() => this.#settledFloor(g))
    if (found !== undefined && !(found instanceof Undecided)) return found
    const { forms } = this.context
    const offset = forms.termsOf(g).find(([monomial]) => monomial === forms.one)?.[1] ?? Q.ZERO
    // Operands that differ by an integer have the same fractional part.
    const common = this.sub(g, forms.integer(Q.floor(offset)))
    return this.sub(g, this.#unknown("floor", common, Q.ZERO, Q.ONE, found))
  }

  /** The floor of a germ, if it has a formula near the point. It can abort with `Undecided`. */
  #settledFloor(g: Form): Form | undefined {
    const { growth, context, phases } = this
    const { forms } = context
    const limit = growth.limit(g)
    if (limit === UNBOUNDED) {
      const large = growth.largePart(g)
      const phase = context.expandedProduct(forms.number(Q.TWO), forms.pi, large)
      const turns = phases.turnsOf(phase)
      if (turns === undefined) {
        // Registering the phase lets a later attempt follow a subsequence on which it is known.
        phases.angleOf(phase)
        return undefined
      }
      const integer = this.sub(large, turns)
      return this.add(integer, this.#floor(context.sumOfProducts([[g], [forms.minusOne, integer]])))
    }
    const near = growth.decisions.integerNear(limit)
    if (near === undefined) abort(growth.decisions.undecided("the whole part of", limit))
    const signs = growth.signs(this.sub(g, forms.integer(near)))
    if (signs !== Sign.NEGATIVE && Sign.mayBeNegative(signs)) return undefined
    return forms.integer(signs === Sign.NEGATIVE ? near - 1n : near)
  }

  #circular(name: "sin" | "cos", g: Form): Form {
    const { growth, context } = this
    const { calls, forms } = context
    return this.bounded(name, g, Q.ONE, () => {
      const large = growth.largePart(g)
      if (large === forms.zero) return calls.standard(name, g)
      return calls.standard(name, context.sumOfProducts([[g], [forms.minusOne, large], [this.phases.angleOf(large)]]))
    })
  }

  /** `sign × π/2 − angle` */
  #complement(sign: number, angle: Form): Form {
    const { forms } = this.context
    return this.sub(forms.scale(forms.pi, Q.make(BigInt(sign), 2n)), angle)
  }

  #atan(g: Form): Form {
    const { growth, context } = this
    if (growth.limit(g) !== UNBOUNDED) return context.calls.standard("atan", g)
    return this.#complement(growth.direction(g), context.calls.standard("atan", context.reciprocal(g)))
  }

  /** At ±1, where `asin` has no Taylor series, the half-angle formula is used. It can abort with `Undecided`. */
  #asin(g: Form): Form {
    const { growth, context } = this
    const { calls, forms } = context
    const [toUpperEnd, toLowerEnd] = [this.sub(forms.one, g), this.add(forms.one, g)]
    this.require(toUpperEnd, Sign.NON_NEGATIVE)
    this.require(toLowerEnd, Sign.NON_NEGATIVE)
    return this.bounded("asin", g, Q.TWO, () => {
      const limit = growth.limit(g)
      if (limit === UNBOUNDED) abort(growth.decisions.undecided("the zeros of", growth.leading(g)))
      const side = [1, -1].find((sign) => growth.decisions.isZero(this.sub(limit, forms.integer(BigInt(sign)))))
      if (side === undefined) return calls.standard("asin", g)
      const sine = this.pow(forms.scale(side > 0 ? toUpperEnd : toLowerEnd, Q.HALF), forms.number(Q.HALF))
      return this.#complement(side, forms.scale(calls.standard("asin", sine), Q.int(BigInt(2 * side))))
    })
  }

  /** Restricts the domain to where a call has a value. It is false if the definition does not say where that is. */
  #requireDomain({ name }: Definition, args: ReadonlyArray<Form>): boolean {
    const { functions } = this.context.forms
    const condition = domainConditionOf(call(name, placeholders(args.length)), functions)
    if (condition === undefined) return false
    const holds = interpret(condition, new Semantics<Form>(this, functions, args))
    if (!this.context.isFixed(holds) || !this.context.hasParameters(holds)) this.require(holds, NON_ZERO)
    return true
  }

  /** A call that is free of the variable, left as it is. */
  #asWritten(definition: Definition, args: ReadonlyArray<Form>): Form {
    this.#requireDomain(definition, args)
    return this.context.calls.apply(definition.name, definition, args)
  }

  byFacts(definition: Definition, args: ReadonlyArray<Form>): Form | undefined {
    const { context } = this
    const { budget } = context.forms
    const values = args.map(({ value }) => value)
    if (values.every((value) => value !== undefined)) {
      const exact = exactValue(definition, values, budget.limits.digits, budget)
      return exact && context.forms.number(exact)
    }
    // The branch depends only on the parameters, so the call is a constant for the series.
    const dependsOnlyOnParameters =
      (definition.pieces !== undefined || definition.jumps === true) &&
      args.every((arg) => context.isFixed(arg)) &&
      args.some((arg) => context.hasParameters(arg))
    return dependsOnlyOnParameters ? this.#asWritten(definition, args) : undefined
  }

  /** It can abort with `Halt`. */
  otherwise(name: string, definition: Definition | undefined, args: ReadonlyArray<Form>): Form {
    const { context } = this
    const { language, special } = this.#setting
    if (definition === undefined || definition.body !== undefined) abort(new Halt((site) => callError(site, language)))
    const found = special(this, definition, args)
    if (found !== undefined) return found
    const asWritten = context.forms.rawCallOf(name, definition, args)
    if (context.isFixed(asWritten)) return this.#asWritten(definition, args)
    const why = new Undecided("Unsupported", `the function ${clip(name)} has no body and no known series`)
    const { high, low } = declaredRange(definition)
    if (low === undefined || high === undefined || !this.#requireDomain(definition, args)) abort(why)
    return this.#unknown(name, asWritten, low, high, why)
  }
}
