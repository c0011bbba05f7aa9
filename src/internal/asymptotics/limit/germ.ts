/**
 * Germs, as a kind of number: what a formula is from some point on, as its variable moves one way. There, each switch has
 * settled on a branch, so what is left is a form in smooth functions. This is also where the domain is checked, since
 * forms may have a value where the formula has none.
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
import type { Symbols } from "../series/symbols.ts"
import { type Growth, UNBOUNDED } from "./growth.ts"
import type { Waves } from "./oscillation.ts"

/** The signs of what can be divided by. */
const NON_ZERO = /* @__PURE__ */ Sign.union(Sign.NEGATIVE, Sign.POSITIVE)

/** The functions beyond the standard ones that have germs. */
export type MoreFunctions = (germs: Germs, definition: Definition, args: ReadonlyArray<Form>) => Form | undefined

/** What a formula is evaluated on. */
export interface Setting {
  readonly growth: Growth
  readonly waves: Waves
  /** The variable that moves, and its germ. */
  readonly name: string
  readonly position: Form
  /** The parameters that have a value in the case at hand. */
  readonly fixed: ReadonlyMap<Form, Form>
  /** The table in which the formula was written. */
  readonly language: Table
  readonly more: MoreFunctions
}

/** The germs of one formula, on one approach. */
export class Germs implements NumberDomain<Form> {
  readonly growth: Growth
  readonly symbols: Symbols
  readonly waves: Waves
  /** Whether the domain may have gaps all the way, as those of `tan(x)` and `x!` have. It may then be empty as well. */
  hasGaps = false
  /** Whether it is just isolated points, as that of `x!` is. */
  isIsolated = false
  /** Whether the parameters were taken to be such that there is a value. */
  restrictsParameters = false
  /** Whether both branches of a condition were taken, so that one without a value proves nothing. */
  hasForked = false
  /** The first question that was left open, with bounds in the place of its answer. */
  doubt: Undecided | undefined
  readonly #setting: Setting

  readonly operations: Operations<Form> = {
    exp: ([g]) => this.symbols.exp(g),
    ln: ([g]) => this.ln(g),
    sin: ([g]) => this.#circular("sin", g),
    cos: ([g]) => this.#circular("cos", g),
    atan: ([g]) => this.bounded("atan", g, Q.TWO, () => this.#atan(g)),
    asin: ([g]) => this.#asin(g),
    abs: ([g]) => this.abs(g),
    max: (args) => args.reduce((a, b) => this.#max(a, b)),
    floor: ([g]) => this.#floor(g),
    factorial: ([g]) => this.#setting.more(this, { name: "factorial", arity: 1 }, [g]),
    root: ([g, { value }]) => (value !== undefined && Q.isOdd(value) ? this.#oddRoot(g, value) : undefined),
    lt: ([a, b]) => this.#indicator("lt", this.sub(a, b), Sign.NEGATIVE),
    eq: ([a, b]) => this.#indicator("eq", this.sub(a, b), Sign.ZERO),
    if: ([condition, a, b]) => this.add(a, this.mul(this.#indicator("eq", condition, Sign.ZERO), this.sub(b, a)))
  }

  constructor(setting: Setting) {
    this.#setting = setting
    this.growth = setting.growth
    this.symbols = setting.growth.symbols
    this.waves = setting.waves
  }

  literal(node: Num): Form {
    const { forms } = this.symbols
    const { digits } = forms.budget.limits
    forms.budget.spend(costOfLiteral(node, digits))
    const value = fromLiteral(node, digits)
    return value === undefined ? forms.leaf(node) : forms.number(value)
  }

  constant(name: Const["name"]): Form {
    return this.symbols.forms[name]
  }

  variable(name: string): Form {
    const { fixed, position } = this.#setting
    const leaf = this.symbols.forms.leaf(variable(name))
    const germ = name === this.#setting.name ? position : (fixed.get(leaf) ?? leaf)
    if (germ !== leaf && this.symbols.positive.includes(name)) this.require(germ, Sign.POSITIVE)
    return germ
  }

  neg(a: Form): Form {
    return this.symbols.forms.negate(a)
  }

  add(a: Form, b: Form): Form {
    return this.symbols.forms.add(a, b)
  }

  sub(a: Form, b: Form): Form {
    return this.symbols.forms.subtract(a, b)
  }

  mul(a: Form, b: Form): Form {
    return this.symbols.forms.multiply(a, b)
  }

  div(a: Form, b: Form): Form {
    this.require(b, NON_ZERO)
    return this.symbols.forms.divide(a, b)
  }

  truth(a: Form): boolean | undefined {
    const signs = this.growth.signs(a)
    if (signs === Sign.ZERO || !Sign.mayBeZero(signs)) return signs !== Sign.ZERO
    this.hasForked = true
    return undefined
  }

  /** Goes on only where a germ has one of some signs. It can abort with `NoValue` or `Undecided`. */
  require(g: Form, allowed: Sign.Signs): void {
    const { growth, symbols } = this
    const signs = growth.signs(g)
    if ((signs & allowed) === 0) abort(new NoValue())
    if ((signs & ~allowed) === 0) return
    if (symbols.oscillates(g)) {
      this.hasGaps = true
      return
    }
    const leading = growth.leading(g)
    const isUpToParameters =
      symbols.hasParameters(leading) && (Sign.mayBeZero(allowed) || growth.decisions.isNonZero(leading))
    if (!isUpToParameters) abort(growth.decisions.doubt("the sign of", leading))
    this.restrictsParameters ||= allowed !== NON_ZERO
  }

  /** Goes on only where a germ is a whole number. */
  requireWhole(g: Form): void {
    this.require(this.sub(g, this.#floor(g)), Sign.ZERO)
    this.isIsolated ||= this.symbols.moves(g) && !this.symbols.oscillates(g) && !this.hasForked
  }

  /** The germ of a function whose values are at most `bound` in size, or else an unknown within that bound. */
  bounded(name: string, g: Form, bound: Q.Fraction, find: () => Form): Form {
    const found = decided(find)
    return found instanceof Undecided ? this.#unknown(name, g, Q.neg(bound), bound, found) : found
  }

  #unknown(name: string, g: Form, low: Q.Fraction, high: Q.Fraction, why: Undecided | undefined): Form {
    if (!this.symbols.oscillates(g)) this.doubt ??= why
    return this.waves.unknown(name, g, low, high)
  }

  /** Why the sign of a germ is not known. */
  #doubtOf(g: Form): Undecided | undefined {
    const direction = decided(() => this.growth.direction(g))
    return direction instanceof Undecided ? direction : undefined
  }

  ln(g: Form): Form {
    this.require(g, Sign.POSITIVE)
    return this.symbols.ln(g)
  }

  /** It can abort with `Undecided`. */
  pow(base: Form, exponent: Form): Form {
    const { growth, symbols } = this
    const { forms } = symbols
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
    if (!symbols.isFixed(exponent)) return this.#movingPower(base, exponent, signs)
    if (signs === Sign.POSITIVE) return forms.power(base, exponent)
    if (symbols.hasParameters(exponent)) {
      if (symbols.oscillates(base) && exponent.signs !== Sign.POSITIVE)
        abort(growth.decisions.doubt("the sign of", base))
      this.restrictsParameters = true
      this.hasGaps ||= symbols.oscillates(base)
      return forms.power(base, exponent)
    }
    const whole = this.#floor(exponent)
    if (growth.decisions.sign(this.sub(exponent, whole)) === 0) return this.pow(base, whole)
    this.require(base, growth.decisions.sign(exponent) < 0 ? Sign.POSITIVE : Sign.NON_NEGATIVE)
    return forms.power(base, exponent)
  }

  /**
   * A negative base has a power only at whole exponents, and it takes an unbounded one to meet those again and again.
   * It can abort with `Undecided`.
   */
  #movingPower(base: Form, exponent: Form, signs: Sign.Signs): Form {
    const { growth, symbols } = this
    const size = (of: Form): Form => symbols.exp(this.mul(exponent, this.ln(of)))
    if (signs === Sign.POSITIVE) return size(base)
    if (signs === Sign.NEGATIVE) {
      this.requireWhole(exponent)
      return this.mul(size(this.neg(base)), this.#circular("cos", this.mul(symbols.forms.pi, exponent)))
    }
    if (symbols.oscillates(base)) abort(growth.decisions.doubt("the sign of", base))
    const mayBeWhole = symbols.oscillates(exponent) || growth.limit(exponent) === UNBOUNDED
    if (!mayBeWhole || !Sign.mayBeNegative(signs)) return size(base)
    return this.mul(
      size(this.abs(base)),
      this.#unknown(`power ${exponent.id}`, base, Q.MINUS_ONE, Q.ONE, this.#doubtOf(base))
    )
  }

  #oddRoot(g: Form, degree: Q.Fraction): Form {
    return this.mul(this.#sign(g), this.pow(this.abs(g), this.symbols.forms.number(Q.reciprocal(degree))))
  }

  /** The sign of a germ as a factor, which may be anything where the germ is 0. */
  #sign(g: Form): Form {
    return this.bounded("sign", g, Q.ONE, () => this.growth.unit(g))
  }

  abs(g: Form): Form {
    const { growth, symbols } = this
    const signs = growth.signs(g)
    if (signs === Sign.ZERO) return symbols.forms.zero
    if (!Sign.mayBeNegative(signs)) return g
    if (!Sign.mayBePositive(signs)) return this.neg(g)
    const size = symbols.forms.abs(g)
    const hasKink = monomialsOf(size).some((monomial) =>
      factorsOf(monomial).some((factor) => isCallOf(factor, "abs") && symbols.moves(factor))
    )
    return hasKink ? this.mul(this.#sign(g), g) : size
  }

  #max(a: Form, b: Form): Form {
    const gap = this.sub(a, b)
    const signs = this.growth.signs(gap)
    if (!Sign.mayBeNegative(signs)) return a
    if (!Sign.mayBePositive(signs)) return b
    return this.symbols.forms.sum([a, b, this.abs(gap)].map((part) => [part, Q.HALF]))
  }

  /** 1 where a germ has a sign, and 0 elsewhere. */
  #indicator(name: string, g: Form, sign: Sign.Signs): Form {
    const signs = this.growth.signs(g)
    const isSettled = signs === sign || (signs & sign) === 0
    return isSettled
      ? this.symbols.forms.truth(signs === sign)
      : this.#unknown(name, g, Q.ZERO, Q.ONE, this.#doubtOf(g))
  }

  #floor(g: Form): Form {
    const found = decided(() => this.#settledFloor(g))
    if (found !== undefined && !(found instanceof Undecided)) return found
    const { forms } = this.symbols
    const offset = forms.termsOf(g).find(([monomial]) => monomial === forms.one)?.[1] ?? Q.ZERO
    // Operands that differ by a whole number have the same fractional part.
    const common = this.sub(g, forms.integer(Q.floor(offset)))
    return this.sub(g, this.#unknown("floor", common, Q.ZERO, Q.ONE, found))
  }

  /** It can abort with `Undecided`. */
  #settledFloor(g: Form): Form | undefined {
    const { growth, symbols, waves } = this
    const { forms } = symbols
    const end = growth.limit(g)
    if (end === UNBOUNDED) {
      const large = growth.largePart(g)
      const phase = symbols.expandedProduct(forms.number(Q.TWO), forms.pi, large)
      const turns = waves.turnsOf(phase)
      if (turns === undefined) {
        // A phase that has an angle is one that can be pinned later.
        waves.angleOf(phase)
        return undefined
      }
      const whole = this.sub(large, turns)
      return this.add(whole, this.#floor(symbols.sumOfProducts([[g], [forms.minusOne, whole]])))
    }
    const near = growth.decisions.wholeNear(end)
    if (near === undefined) abort(growth.decisions.doubt("the whole part of", end))
    const signs = growth.signs(this.sub(g, forms.integer(near)))
    if (signs !== Sign.NEGATIVE && Sign.mayBeNegative(signs)) return undefined
    return forms.integer(signs === Sign.NEGATIVE ? near - 1n : near)
  }

  #circular(name: "sin" | "cos", g: Form): Form {
    const { growth, symbols } = this
    const { calls, forms } = symbols
    return this.bounded(name, g, Q.ONE, () => {
      const large = growth.largePart(g)
      if (large === forms.zero) return calls.standard(name, g)
      return calls.standard(name, symbols.sumOfProducts([[g], [forms.minusOne, large], [this.waves.angleOf(large)]]))
    })
  }

  /** A right angle of some sign, less an angle. */
  #complement(sign: number, angle: Form): Form {
    const { forms } = this.symbols
    return this.sub(forms.scale(forms.pi, Q.make(BigInt(sign), 2n)), angle)
  }

  #atan(g: Form): Form {
    const { growth, symbols } = this
    if (growth.limit(g) !== UNBOUNDED) return symbols.calls.standard("atan", g)
    return this.#complement(growth.direction(g), symbols.calls.standard("atan", symbols.reciprocal(g)))
  }

  /** At ±1, where it has no Taylor series, it goes by the half angle. It can abort with `Undecided`. */
  #asin(g: Form): Form {
    const { growth, symbols } = this
    const { calls, forms } = symbols
    const [below, above] = [this.sub(forms.one, g), this.add(forms.one, g)]
    this.require(below, Sign.NON_NEGATIVE)
    this.require(above, Sign.NON_NEGATIVE)
    return this.bounded("asin", g, Q.TWO, () => {
      const end = growth.limit(g)
      if (end === UNBOUNDED) abort(growth.decisions.doubt("the zeros of", growth.leading(g)))
      const side = [1, -1].find((sign) => growth.decisions.isZero(this.sub(end, forms.integer(BigInt(sign)))))
      if (side === undefined) return calls.standard("asin", g)
      const sine = this.pow(forms.scale(side > 0 ? below : above, Q.HALF), forms.number(Q.HALF))
      return this.#complement(side, forms.scale(calls.standard("asin", sine), Q.int(BigInt(2 * side))))
    })
  }

  /** Goes on only where a call has a value. It is false if the row does not say where that is. */
  #requireDomain({ name }: Definition, args: ReadonlyArray<Form>): boolean {
    const { functions } = this.symbols.forms
    const condition = domainConditionOf(call(name, placeholders(args.length)), functions)
    if (condition === undefined) return false
    const holds = interpret(condition, new Semantics<Form>(this, functions, args))
    if (!this.symbols.isFixed(holds) || !this.symbols.hasParameters(holds)) this.require(holds, NON_ZERO)
    return true
  }

  /** A call that does not move, as it is. */
  #asWritten(definition: Definition, args: ReadonlyArray<Form>): Form {
    this.#requireDomain(definition, args)
    return this.symbols.calls.apply(definition.name, definition, args)
  }

  byFacts(definition: Definition, args: ReadonlyArray<Form>): Form | undefined {
    const { symbols } = this
    const { budget } = symbols.forms
    const values = args.map(({ value }) => value)
    if (values.every((value) => value !== undefined)) {
      const exact = exactValue(definition, values, budget.limits.digits, budget)
      return exact && symbols.forms.number(exact)
    }
    // Which piece it is on depends on the parameters, and no series needs to know.
    const isOnOnePiece =
      (definition.pieces !== undefined || definition.jumps === true) &&
      args.every((arg) => symbols.isFixed(arg)) &&
      args.some((arg) => symbols.hasParameters(arg))
    return isOnOnePiece ? this.#asWritten(definition, args) : undefined
  }

  /** It can abort with `Halt`. */
  otherwise(name: string, definition: Definition | undefined, args: ReadonlyArray<Form>): Form {
    const { symbols } = this
    const { language, more } = this.#setting
    if (definition === undefined || definition.body !== undefined) abort(new Halt((site) => callError(site, language)))
    const found = more(this, definition, args)
    if (found !== undefined) return found
    const asWritten = symbols.forms.rawCallOf(name, definition, args)
    if (symbols.isFixed(asWritten)) return this.#asWritten(definition, args)
    const why = new Undecided("Unsupported", `the function ${clip(name)} has no body and no known series`)
    const { high, low } = declaredRange(definition)
    if (low === undefined || high === undefined || !this.#requireDomain(definition, args)) abort(why)
    return this.#unknown(name, asWritten, low, high, why)
  }
}
