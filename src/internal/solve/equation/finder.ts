/**
 * Finds the zeros of a form in one unknown. It tries, in order: isolating the one kernel that contains the unknown,
 * reading the form as a polynomial, splitting a product, splitting into cases, taking logarithms, and factoring. An
 * irreducible factor in several kernels goes to the `METHODS`.
 *
 * Each step turns an equation into others that have the same solutions under some guards. So no root has to be checked
 * by substitution: an extraneous root, such as squaring brings in, fails a guard.
 */
import { decidedOr, Undecided } from "../../core/abort.ts"
import { baseOf, factorsOf, type Form, integerDegreeOf, isBracket } from "../../form/form.ts"
import { brief } from "../../expr/printer.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import * as F from "../../polynomial/field.ts"
import type { Polynomial } from "../../polynomial/polynomial.ts"
import { nonZero } from "../logic.ts"
import { Ratio } from "../ratio.ts"
import { normalize } from "../normalize.ts"
import { byCounting } from "./bounds.ts"
import { byCommonPower, byPrimeBases, byTakingLogarithms } from "./exponentials.ts"
import { EVERYWHERE, type Findings, unresolved, isComplete, rootAt, ZeroSearch } from "./finding.ts"
import { invert } from "./inverses.ts"
import { byJoiningLogarithms, bySplittingLogarithms } from "./logarithms.ts"
import type { Method, KernelEquation } from "./method.ts"
import { byMonotonicity, bySameFunction } from "./monotonicity.ts"
import { byBodies, byCases, byFactorials, byRemainders } from "./piecewise.ts"
import { rootsOf } from "./polynomials.ts"
import { byConjugates } from "./radicals.ts"
import { byCommonAngle, byProductFormula, bySineOfAngles } from "./trigonometric.ts"

/** How deeply equations may be reduced to other equations. */
const MAX_DEPTH = 60

/** The highest degree at which coefficients are read directly from the terms. */
const MAX_DIRECT_DEGREE = 64n

/** What is tried on an irreducible polynomial in several kernels, in order. */
const METHODS: ReadonlyArray<Method> = [
  bySameFunction,
  byBodies,
  byRemainders,
  byFactorials,
  byProductFormula,
  byCommonAngle,
  byCommonPower,
  byPrimeBases,
  byJoiningLogarithms,
  bySplittingLogarithms,
  bySineOfAngles,
  byConjugates,
  byMonotonicity,
  byCounting
]

/** The zeros of forms in one unknown, with a cache. */
export class ZeroFinder extends ZeroSearch {
  readonly #found = new Map<Form, Findings>()
  readonly #inProgress = new Set<Form>()

  zeros(form: Form): Findings {
    let findings = this.#found.get(form)
    if (findings === undefined) {
      if (this.#inProgress.has(form) || this.#inProgress.size > MAX_DEPTH) return this.#noMethod(form)
      this.context.budget.spend(20)
      this.#inProgress.add(form)
      findings = decidedOr(() => this.#solve(form), unresolved)
      this.#inProgress.delete(form)
      this.#found.set(form, findings)
    }
    this.context.budget.spend(findings.length)
    return findings
  }

  equal(form: Form, value: Form): Findings {
    const { forms } = this.context
    const target = normalize(this.context, value)
    return form === this.unknown
      ? rootAt(target)
      : this.zeros(forms.sum([...forms.termsOf(form), [target, Q.MINUS_ONE]]))
  }

  #noMethod(form: Form): Findings {
    const shown = this.context.closedForm(form)
    const subject = shown === undefined ? "a part of it" : `${brief(this.context.write(shown))} == 0`
    return unresolved(new Undecided("NoMethod", `no method is known for ${subject}`))
  }

  #solve(form: Form): Findings {
    if (!this.varies(form)) {
      return this.assuming(
        nonZero(form),
        () => [],
        () => EVERYWHERE
      )
    }
    if (form.signs === Sign.POSITIVE || form.signs === Sign.NEGATIVE) return []
    const findings =
      this.#byIsolating(form) ??
      this.#byCoefficients(form) ??
      this.#byFactorsAsWritten(form) ??
      byCases(this, form, (piece) => this.zeros(piece)) ??
      byTakingLogarithms(this, form) ??
      this.#byFactoring(form)
    if (isComplete(findings)) return findings
    const signs = this.context.signsOf(form)
    return signs === Sign.POSITIVE || signs === Sign.NEGATIVE ? [] : findings
  }

  /** Solves `a × kernel + b`, where only the kernel contains the unknown. */
  #byIsolating(form: Form): Findings | undefined {
    const { forms } = this.context
    const terms = forms.termsOf(form)
    const [term, another] = terms.filter(([monomial]) => this.varies(monomial))
    const [kernel, other] = another === undefined ? factorsOf(term[0]).filter(this.varies) : []
    if (kernel === undefined || other !== undefined) return undefined
    const rest = forms.sum(terms.filter((each) => each !== term))
    const scale = forms.scale(forms.multiply(...factorsOf(term[0]).filter((factor) => factor !== kernel)), term[1])
    return this.assuming(
      nonZero(scale),
      () => invert(this, kernel, normalize(this.context, forms.divide(forms.negate(rest), scale))),
      () => this.zeros(rest)
    )
  }

  /** A fast path for the most common equation: an expanded polynomial with rational coefficients. */
  #byCoefficients(form: Form): Findings | undefined {
    const { forms } = this.context
    const coefficients: Array<Form | undefined> = []
    for (const [monomial, coefficient] of forms.termsOf(form)) {
      const degree =
        monomial === forms.one ? 0n : baseOf(monomial) === this.unknown ? integerDegreeOf(monomial) : undefined
      if (degree === undefined || degree < 0n || degree > MAX_DIRECT_DEGREE) return undefined
      coefficients[Number(degree)] = forms.number(coefficient)
    }
    const dense = Array.from(coefficients, (c) => c ?? forms.zero)
    return rootsOf(this, dense, rootAt)
  }

  #byFactorsAsWritten(form: Form): Findings | undefined {
    if (isBracket(form)) return undefined
    return factorsOf(this.context.forms.termsOf(form)[0][0]).flatMap((factor) => this.zeros(factor))
  }

  #byFactoring(form: Form): Findings {
    const ratio = new Ratio(this.context, form)
    if (F.isZero(ratio.quotient)) return EVERYWHERE
    const divisors = [...ratio.quotient.factors].flatMap(([{ polynomial }, times]) => (times < 0 ? [polynomial] : []))
    return [
      ...ratio.factors().flatMap(({ base }) => this.#ofFactor(ratio, base)),
      ...divisors.flatMap((divisor) => this.discontinuitiesOfDivisor(ratio.formOf(divisor)))
    ]
  }

  #ofFactor(ratio: Ratio, polynomial: Polynomial): Findings {
    const kernels = ratio.kernelsOf(polynomial).filter(this.varies)
    if (kernels.length === 0) return this.zeros(ratio.formOf(polynomial))
    const direct =
      kernels.length === 1
        ? rootsOf(this, ratio.coefficients(polynomial, kernels[0]), (value) => invert(this, kernels[0], value))
        : undefined
    if (direct !== undefined && isComplete(direct)) return direct
    const form = ratio.formOf(polynomial)
    // Converting a factor back to a form can merge its kernels, after which a simpler method may apply.
    if (direct === undefined && !this.#inProgress.has(form) && !this.#inProgress.has(this.context.forms.negate(form)))
      return this.zeros(form)
    return this.#byMethods({ form, ratio, polynomial, kernels }, direct)
  }

  #byMethods(equation: KernelEquation, best: Findings | undefined): Findings {
    for (const method of METHODS) {
      const findings = decidedOr(() => method(this, equation), unresolved)
      if (findings !== undefined && isComplete(findings)) return findings
      if (findings?.some(({ kind }) => kind === "Root") === true) best ??= findings
    }
    return best ?? this.#noMethod(equation.form)
  }
}
