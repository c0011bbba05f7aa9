/**
 * Solves a condition with parameters as a region: comparisons of the unknown itself with bounds, with a case for each
 * sign of the parameters that matters. Each comparison is factored, and the region follows from the signs of the
 * factors.
 */
import { abort, decided, Undecided } from "../../core/abort.ts"
import { type Form, isCallOf } from "../../form/form.ts"
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { ZeroFinder } from "../equation/finder.ts"
import type { ZeroSearch } from "../equation/finding.ts"
import { casesOf } from "../equation/piecewise.ts"
import { SignChart } from "../sign-chart.ts"
import { allOf, anyOf, compared, type Guard, guardOf, isConnective, NON_ZERO, opposite } from "../logic.ts"
import { Ratio } from "../ratio.ts"
import { writeSimplified, solutionsOf, writeValue } from "../solutions.ts"
import { exponential, normalize } from "../normalize.ts"
import type { SearchRange } from "../search-range.ts"
import { discriminant, quadraticRoot } from "../../form/polynomial-formulas.ts"
import { writeGuard } from "./constraints.ts"

/** For some quantity, the condition under which its sign is one of `signs`. */
type SignRegion = (signs: Sign.Signs) => Expr

/** How deeply comparisons may be reduced to other comparisons. */
const MAX_DEPTH = 40

const timesSign = (signs: Sign.Signs, sign: number): Sign.Signs => (sign < 0 ? Sign.negate(signs) : signs)

const constantly =
  (sign: number): SignRegion =>
  (signs) =>
    (Sign.of(sign) & signs) === 0 ? node.zero : node.one

/** Writes regions. Each has a value wherever its condition has one, and is correct there within the search range. */
export class RegionWriter {
  /** This search is not limited to the range, since each comparison is first decided by itself on the whole line. */
  readonly #search: ZeroSearch
  readonly #searchInRange: ZeroSearch
  readonly #range: SearchRange
  readonly #bounds = new Map<Form, Expr>()
  #depth = 0

  /** `search` may omit the zeros outside the range. */
  constructor(search: ZeroSearch, range: SearchRange) {
    this.#search = range.inequalities.length === 0 ? search : new ZeroFinder(search.context, search.unknown)
    this.#searchInRange = search
    this.#range = range
  }

  /** Where a condition equals `truth`. The operands keep their order, so each is evaluated only where it was before. */
  of(condition: Form, truth = true): Expr {
    const { context } = this.#search
    context.budget.spend(10)
    if (!isConnective(condition)) {
      const guard = guardOf(context, condition)
      return this.#where(truth ? guard : opposite(guard))
    }
    const [first, second, third] = condition.args
    const join = (isConjunction: boolean): Expr =>
      (isConjunction ? allOf : anyOf)([this.of(first, truth), this.of(second, truth)])
    switch (condition.standardName) {
      case "not":
        return this.of(first, !truth)
      case "if": {
        const ifTrue = allOf([this.of(first), this.of(second, truth)])
        return anyOf([ifTrue, allOf([this.of(first, false), this.of(third, truth)])])
      }
      case "and":
        return join(truth)
      case "or":
        return join(!truth)
    }
  }

  /** The region in which a guard holds. It can abort with `Undecided`. */
  #where(guard: Guard): Expr {
    const search = this.#search
    search.context.budget.spend(40)
    const holds = search.decide(guard)
    if (holds !== undefined) return holds ? node.one : node.zero
    if (!search.varies(guard.form)) return writeGuard(search.context, guard)
    if (++this.#depth > MAX_DEPTH) abort(new Undecided("TooComplex", "it has too many cases"))
    const hasParameters = search.context.freeVariables(guard.form).length !== 1
    const region = hasParameters ? this.#withParameters(guard) : this.#withoutParameters(guard)
    this.#depth--
    return region
  }

  #bound(value: Form): Expr {
    const { context } = this.#search
    context.budget.spend(20)
    const bound = this.#bounds.get(value) ?? writeSimplified(context, value)
    this.#bounds.set(value, bound)
    return bound
  }

  #signOf(form: Form): SignRegion {
    return (signs) => this.#where({ form, signs })
  }

  /** It can abort with `Undecided`. */
  #withoutParameters(guard: Guard): Expr {
    const { context } = this.#search
    const regionOf = (search: ZeroSearch, condition: Expr): Expr => {
      const solutions = solutionsOf(search, new SignChart(search, context.lowerWithDomain(condition)).cells(), false)
      if (solutions._tag !== "Region")
        abort(new Undecided("InfinitelyMany", "its solutions repeat, and depend on the other variables"))
      return solutions.condition
    }
    const comparison = compared(writeValue(context, guard.form), guard.signs, node.zero)
    const everywhere = decided(() => regionOf(this.#search, comparison))
    if (!(everywhere instanceof Undecided)) return everywhere
    const { inequalities } = this.#range
    if (inequalities.length === 0) abort(everywhere)
    context.budget.spend(10 * inequalities.length)
    // No solution lies outside the range, so the comparison may be taken as false there.
    return regionOf(this.#searchInRange, allOf([...inequalities.map((each) => context.write(each)), comparison]))
  }

  /** It can abort with `Undecided`. */
  #withParameters({ form, signs }: Guard): Expr {
    const search = this.#search
    const { context } = search
    const ratio = new Ratio(context, form)
    const kernels = ratio.kernels.filter(search.varies)
    const cases = kernels.length === 1 && isCallOf(kernels[0], "abs") ? undefined : casesOf(search, form)
    if (cases !== undefined)
      return anyOf(cases.map(([guard, piece]) => allOf([this.#where(guard), this.#where({ form: piece, signs })])))
    const factors = [...ratio.factors(), ...ratio.factors(-1)].map(({ base, exponent }): SignRegion => {
      const [kernel, other] = ratio.kernelsOf(base).filter(search.varies)
      const factor = ratio.formOf(base)
      if (other !== undefined && factor === form)
        abort(new Undecided("NoMethod", "no method is known for it with other variables"))
      const where =
        kernel === undefined || other !== undefined || context.freeVariables(factor).length === 1
          ? this.#signOf(factor)
          : this.#ofPolynomial(ratio.coefficients(base, kernel), kernel)
      return (wanted) => {
        const fitting = [-1, 0, 1].filter(
          (sign) => (sign !== 0 || exponent > 0) && (Sign.of(sign ** Math.abs(exponent)) & wanted) !== 0
        )
        const own = fitting.reduce((all, sign) => all | Sign.of(sign), 0)
        return own === 0 ? node.zero : own === (exponent > 0 ? Sign.ANY : NON_ZERO) ? node.one : where(own)
      }
    })
    if (factors.length > MAX_DEPTH) abort(new Undecided("TooComplex", "it has too many cases"))
    const ofCoefficient = constantly(Q.sign(ratio.quotient.coefficient))
    return factors.reduceRight((rest, factor) => this.#product(factor, rest), ofCoefficient)(signs)
  }

  #product(first: SignRegion, second: SignRegion): SignRegion {
    return (signs) => {
      this.#search.context.budget.spend(20)
      if (signs === Sign.ZERO) return anyOf([first(signs), second(signs)])
      if (signs === NON_ZERO) return allOf([first(signs), second(signs)])
      const zero = signs & Sign.ZERO
      return anyOf(
        [1, -1].map((sign) => {
          const rest = second(timesSign(signs, sign))
          return rest === node.zero ? rest : allOf([first(Sign.of(sign) | zero), rest])
        })
      )
    }
  }

  /** Makes a case for each sign of a form that is free of the unknown. */
  #bySign(form: Form, ofSign: (sign: number) => SignRegion): SignRegion {
    return (signs) =>
      anyOf(
        [1, -1, 0].map((sign) => {
          const applies = this.#where({ form, signs: Sign.of(sign) })
          return applies === node.zero ? applies : allOf([applies, ofSign(sign)(signs)])
        })
      )
  }

  /** The sign of a polynomial of degree at most 2 in a kernel. It can abort with `Undecided`. */
  #ofPolynomial(coefficients: ReadonlyArray<Form>, kernel: Form): SignRegion {
    const { context } = this.#search
    const { calls, forms } = context
    if (coefficients.length === 1) return this.#signOf(coefficients[0])
    if (coefficients.length > 3)
      abort(new Undecided("NoMethod", "with other variables, no method is known above the degree 2"))
    const lead = coefficients[coefficients.length - 1]
    const minusRoot = (root: Form): SignRegion => this.#differenceFrom(kernel, normalize(context, root))
    const monic = (sign: number): SignRegion => {
      if (coefficients.length === 2) return minusRoot(forms.divide(forms.negate(coefficients[0]), lead))
      const radicand = context.expand(discriminant(context, coefficients))
      return (signs) => {
        const [real, complex] = [Sign.NON_NEGATIVE, Sign.NEGATIVE].map(this.#signOf(radicand))
        if (real === node.zero) return constantly(1)(signs)
        const root = calls.standard("sqrt", radicand)
        const [low, high] = [-sign, sign].map((side) =>
          minusRoot(quadraticRoot(context, coefficients, context.times(side, root)))
        )
        return anyOf([allOf([real, fromBothEnds(low, high)(signs)]), allOf([complex, constantly(1)(signs)])])
      }
    }
    return this.#bySign(lead, (sign) =>
      sign === 0
        ? this.#ofPolynomial(coefficients.slice(0, -1), kernel)
        : (signs) => monic(sign)(timesSign(signs, sign))
    )
  }

  /** The sign of `kernel − value`. It can abort with `Undecided`. */
  #differenceFrom(kernel: Form, value: Form): SignRegion {
    const search = this.#search
    const { context } = search
    const { calls, forms } = context
    if (kernel === search.unknown) return (signs) => compared(context.write(kernel), signs, this.#bound(value))
    const difference = (u: Form, bound: Form): SignRegion => this.#signOf(forms.subtract(u, bound))
    /** For a kernel whose signs are limited to `range`. It is greater than any value outside that range. */
    const within =
      (range: Sign.Signs, inRange: () => SignRegion): SignRegion =>
      (signs) => {
        const [inside, below] = [range, Sign.ANY & ~range].map(this.#signOf(value))
        return anyOf([
          inside === node.zero ? inside : allOf([inside, inRange()(signs)]),
          allOf([below, constantly(1)(signs)])
        ])
      }
    if (isCallOf(kernel, "ln")) return difference(kernel.args[0], exponential(context, value))
    if (isCallOf(kernel, "cbrt")) return difference(kernel.args[0], context.power(value, 3))
    if (isCallOf(kernel, "abs")) {
      const between = fromBothEnds(difference(kernel.args[0], forms.negate(value)), difference(kernel.args[0], value))
      return (signs) =>
        (signs === Sign.ZERO || signs === NON_ZERO ? within(Sign.NON_NEGATIVE, () => between) : between)(signs)
    }
    if (kernel.kind === "Power") {
      const { base, exponent } = kernel
      const degree = exponent.value
      if (degree !== undefined && Q.sign(degree) > 0 && !Q.isInteger(degree))
        return within(Sign.NON_NEGATIVE, () =>
          difference(base, context.power(value, forms.number(Q.reciprocal(degree))))
        )
      if (context.isNumber(base) && context.sign(base) > 0 && context.compare(base, forms.one) !== 0) {
        const logarithm = forms.multiply(exponent, calls.standard("ln", base))
        return within(Sign.POSITIVE, () => difference(logarithm, calls.standard("ln", value)))
      }
    }
    return abort(new Undecided("NoMethod", "no method is known for it with other variables"))
  }
}

/** The sign of a quantity that is negative exactly between two bounds, from the signs of the differences from them. */
const fromBothEnds =
  (low: SignRegion, high: SignRegion): SignRegion =>
  (signs) => {
    if (signs === Sign.ZERO) return anyOf([low(signs), high(signs)])
    if (signs === NON_ZERO) return allOf([low(signs), high(signs)])
    return (Sign.mayBeNegative(signs) ? allOf : anyOf)([low(Sign.negate(signs)), high(signs)])
  }
