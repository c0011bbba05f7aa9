/** Systems that are not linear: by substitution, by splitting factors, by resultants, by logarithms and by squaring. */
import { abort, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { RationalFunctions } from "../../form/rational-functions.ts"
import * as Sign from "../../number/interval/sign.ts"
import * as P from "../../polynomial/polynomial.ts"
import { eliminate } from "../../polynomial/resultant.ts"
import { ZeroFinder } from "../equation/finder.ts"
import { holdsAt } from "../logic.ts"
import { isGenericallyZero } from "../parameters/samples.ts"
import { Ratio } from "../ratio.ts"
import type { RealContext } from "../real-context.ts"
import { normalize } from "../normalize.ts"
import { type Assignment, solveLinear } from "./linear.ts"
import { inLogarithms, withoutRadical } from "./polynomial.ts"

/** How deeply systems may be reduced to other systems. */
const MAX_DEPTH = 100

type Forms = ReadonlyArray<Form>

/** An equation as a polynomial in one unknown, which occurs in no other kernel of it. */
interface Univariate {
  readonly equation: Form
  readonly unknown: Form
  readonly coefficients: Forms
}

/** The equations that contain an unknown, as polynomials in the one kernel that contains it, by ascending degree. */
interface Eliminable {
  readonly unknown: Form
  readonly involved: Forms
  readonly functions: RationalFunctions
  readonly index: number
  readonly polynomials: ReadonlyArray<P.Polynomial>
}

const least = <A>(items: ReadonlyArray<A>, cost: (item: A) => number): A | undefined =>
  items.toSorted((a, b) => cost(a) - cost(b)).at(0)

/** Solves systems. Among the points at which all equations have a value, it finds the solutions and nothing else. */
export class Elimination {
  readonly #context: RealContext
  #depth = 0

  constructor(context: RealContext) {
    this.#context = context
  }

  /** It can abort with `Undecided`. */
  solve(all: Forms, unknowns: Forms): Array<Assignment> {
    const context = this.#context
    const linear = unknowns.length > 1 && this.#depth === 0 ? solveLinear(context, all, unknowns) : undefined
    if (linear !== undefined) return linear
    const equations = [...new Set(all.map((equation) => this.#numerator(equation)))]
    const constant = equations.filter((equation) => this.#unknownsIn(equation, unknowns).length === 0)
    const fails = (form: Form): boolean =>
      context.isNumber(form) ? context.signIfAny(form) !== 0 : !Sign.mayBeZero(context.signsOf(form))
    if (equations.some(fails)) return []
    if (!constant.every((form) => isGenericallyZero(context, form)))
      abort(new Undecided("DependsOnParameters", "whether it has solutions depends on the other variables"))
    const open = equations.filter((equation) => !constant.includes(equation))
    if (open.length === 0) return [new Map(unknowns.map((unknown) => [unknown, unknown]))]
    if (++this.#depth > MAX_DEPTH) abort(new Undecided("TooComplex", "it has too many unknowns that are not linear"))
    const solutions = this.#step(open, unknowns)
    this.#depth--
    return solutions
  }

  /** It can abort with `Undecided`. */
  #step(equations: Forms, unknowns: Forms): Array<Assignment> {
    const univariates = equations.flatMap((equation) => this.#univariates(equation, unknowns))
    const linear = univariates.filter(({ coefficients }) => coefficients.length === 2)
    const direct = linear.filter(({ coefficients }) => this.#unknownsIn(coefficients[1], unknowns).length === 0)
    const simplest = (among: ReadonlyArray<Univariate>): Univariate | undefined =>
      least(among, ({ equation }) => equation.size)
    const [plain, fractional] = [simplest(direct), simplest(linear)]
    const solutions =
      (plain && this.#bySubstitution(plain, equations, unknowns)) ??
      this.#bySingleUnknown(equations, unknowns) ??
      this.#byFactors(equations, unknowns) ??
      this.#byLogarithms(equations, unknowns, equations.length) ??
      this.#byResultants(equations, unknowns) ??
      (fractional && this.#bySubstitution(fractional, equations, unknowns)) ??
      this.#byLogarithms(equations, unknowns, 1) ??
      this.#bySquaring(equations, unknowns)
    if (solutions === undefined)
      abort(new Undecided("NoMethod", "no method is known for it, or its solutions cannot be listed"))
    return solutions
  }

  #unknownsIn(form: Form, unknowns: Forms): Array<Form> {
    const variables = this.#context.variablesIn(form)
    this.#context.budget.spend(unknowns.length / 4)
    return unknowns.filter((unknown) => variables.has(unknown))
  }

  #numerator(form: Form): Form {
    const ratio = new Ratio(this.#context, form)
    return this.#context.expand(ratio.formOf(ratio.numerator))
  }

  #univariates(equation: Form, unknowns: Forms): Array<Univariate> {
    const ratio = new Ratio(this.#context, equation)
    const { numerator } = ratio
    const kernels = ratio.kernelsOf(numerator)
    const standsAlone = (unknown: Form): boolean =>
      kernels.includes(unknown) && kernels.every((k) => k === unknown || !this.#context.dependsOn(k, unknown))
    return this.#unknownsIn(equation, unknowns)
      .filter(standsAlone)
      .map((unknown) => ({ equation, unknown, coefficients: ratio.coefficients(numerator, unknown) }))
  }

  /** The solutions in which `unknown` equals `value`, which may be in terms of the other unknowns. */
  #solveWith(unknown: Form, value: Form, equations: Forms, unknowns: Forms): Array<Assignment> {
    const context = this.#context
    const rest = equations.map((equation) => context.trySubstitute(equation, [[unknown, value]]))
    if (!rest.every((equation) => equation !== undefined)) return []
    const others = unknowns.filter((other) => other !== unknown)
    return this.solve(rest, others).flatMap((solution) => {
      const own = context.trySubstitute(value, solution)
      if (own === undefined || (context.isNumber(own) && context.signIfAny(own) === undefined)) return []
      return [new Map(solution).set(unknown, normalize(context, own))]
    })
  }

  /** `a u + b` is 0 where `u = −b/a`, and where both `a` and `b` are. */
  #bySubstitution(univariate: Univariate, equations: Forms, unknowns: Forms): Array<Assignment> {
    const context = this.#context
    const { forms } = context
    const [b, a] = univariate.coefficients
    const others = equations.filter((equation) => equation !== univariate.equation)
    const isFixed = this.#unknownsIn(a, unknowns).length === 0
    if (isFixed && isGenericallyZero(context, a)) return this.solve([...others, b], unknowns)
    const solutions = this.#solveWith(univariate.unknown, forms.negate(forms.divide(b, a)), others, unknowns)
    if (isFixed) return solutions
    const divides = (solution: Assignment): boolean =>
      !isGenericallyZero(context, context.trySubstitute(a, solution) ?? forms.zero)
    return [...solutions.filter(divides), ...this.solve([...others, a, b], unknowns)]
  }

  #bySingleUnknown(equations: Forms, unknowns: Forms): Array<Assignment> | undefined {
    const single = equations.filter((equation) => this.#unknownsIn(equation, unknowns).length === 1)
    for (const equation of single.sort((a, b) => a.size - b.size)) {
      const [unknown] = this.#unknownsIn(equation, unknowns)
      const roots = this.#rootsOf(equation, unknown)
      const others = equations.filter((other) => other !== equation)
      if (roots !== undefined) return roots.flatMap((root) => this.#solveWith(unknown, root, others, unknowns))
    }
    return undefined
  }

  /**
   * The roots of one equation, if they are finitely many. With parameters it must be a polynomial, so that every root
   * that is real is a solution.
   */
  #rootsOf(equation: Form, unknown: Form): Array<Form> | undefined {
    const context = this.#context
    const hasParameters = context.freeVariables(equation).length > 1
    if (hasParameters && this.#univariates(equation, [unknown]).length === 0) return undefined
    const roots: Array<Form> = []
    for (const finding of new ZeroFinder(context, unknown).zeros(equation)) {
      if (finding.kind === "Discontinuity" || finding.kind === "Assumption") continue
      if (finding.kind !== "Root" || finding.step !== undefined) return undefined
      if (hasParameters && finding.guards.some(({ form }) => context.dependsOn(form, unknown))) return undefined
      if (hasParameters || finding.guards.every((guard) => holdsAt(context, guard, [[unknown, finding.at]])))
        roots.push(finding.at)
    }
    return [...new Set(roots)]
  }

  #byFactors(equations: Forms, unknowns: Forms): Array<Assignment> | undefined {
    for (const equation of equations) {
      const ratio = new Ratio(this.#context, equation)
      const factors = ratio.factors()
      if (factors.length < 2 && factors.every(({ exponent }) => exponent === 1)) continue
      const parts = factors.map(({ base }) => ratio.formOf(base))
      // Factoring `x` as the square of `sqrt(x)` would loop, since that factor would be squared again.
      if (parts.some((part) => part.size >= equation.size)) continue
      const others = equations.filter((other) => other !== equation)
      return parts
        .filter((part) => this.#unknownsIn(part, unknowns).length > 0 || isGenericallyZero(this.#context, part))
        .flatMap((part) => this.solve([...others, part], unknowns))
    }
    return undefined
  }

  /** Takes logarithms of every equation that allows it, if at least `count` of them do. */
  #byLogarithms(equations: Forms, unknowns: Forms, count: number): Array<Assignment> | undefined {
    const rewritten = equations.map((equation) => inLogarithms(this.#context, equation, unknowns) ?? equation)
    const changed = rewritten.filter((equation, i) => equation !== equations[i])
    return changed.length < count ? undefined : this.solve(rewritten, unknowns)
  }

  /** Squaring can add solutions, so each is substituted back. It does not apply if that leaves an open condition. */
  #bySquaring(equations: Forms, unknowns: Forms): Array<Assignment> | undefined {
    const context = this.#context
    let squared: Form | undefined
    const at = equations.findIndex((equation) => (squared = withoutRadical(context, equation, unknowns)) !== undefined)
    if (squared === undefined) return undefined
    const kept: Array<Assignment> = []
    for (const solution of this.solve(equations.with(at, squared), unknowns)) {
      const residual = context.trySubstitute(equations[at], solution)
      if (residual === undefined) continue
      if (context.isNumber(residual)) {
        if (context.signIfAny(residual) === 0) kept.push(solution)
      } else if (context.vanishes(residual)) kept.push(solution)
      else if (Sign.mayBeZero(context.signsOf(residual))) return undefined
    }
    return kept
  }

  /** An unknown can be eliminated if it occurs in several equations, and only in one kernel. */
  #eliminable(unknown: Form, equations: Forms): Eliminable | undefined {
    const context = this.#context
    const involved = equations.filter((form) => context.dependsOn(form, unknown))
    if (involved.length < 2) return undefined
    const functions = new RationalFunctions(context.forms, involved)
    const [index, other] = functions.kernels.flatMap((kernel, i) => (context.dependsOn(kernel, unknown) ? i : []))
    const quotients = involved.map((form) => functions.quotientOf(form))
    if (other !== undefined || !quotients.every((quotient) => quotient !== undefined)) return undefined
    const polynomials = quotients
      .map((quotient) => functions.field.numerator(quotient))
      .sort((p, q) => P.degreeIn(p, index) - P.degreeIn(q, index))
    return P.degreeIn(polynomials[0], index) === 0 ? undefined : { unknown, involved, functions, index, polynomials }
  }

  /** Every solution projects onto a solution of the resultants. If those are finitely many, each is tried. */
  #byResultants(equations: Forms, unknowns: Forms): Array<Assignment> | undefined {
    const context = this.#context
    const { budget, forms } = context
    const choices = unknowns.flatMap((unknown) => this.#eliminable(unknown, equations) ?? [])
    const choice = least(choices, ({ index, polynomials }) => P.degreeIn(polynomials[0], index))
    if (choice === undefined) return undefined
    const { functions, index, involved, unknown } = choice
    const [first, ...rest] = choice.polynomials
    const eliminations = rest.map((other) => eliminate(first, other, index, budget))
    const remaining = equations.filter((form) => !involved.includes(form))
    const resultants = eliminations.map(({ resultant }) => functions.formOf(resultant))
    const otherUnknowns = unknowns.filter((other) => other !== unknown)
    const projections = this.solve([...remaining, ...resultants], otherUnknowns)
    const linear = eliminations.flatMap(({ remainders }) => remainders.filter((p) => P.degreeIn(p, index) === 1))
    const lifted = [...involved, ...linear.map((p) => functions.formOf(p))]
    const isFree = (projection: Assignment): boolean =>
      lifted.some((form) => {
        const remainingUnknowns = this.#unknownsIn(context.trySubstitute(form, projection) ?? forms.zero, unknowns)
        return remainingUnknowns.some((other) => other !== unknown)
      })
    if (projections.some(isFree)) return undefined
    return projections.flatMap((projection) => {
      const restricted = lifted.map((form) => context.trySubstitute(form, projection))
      if (!restricted.every((form) => form !== undefined)) return []
      return this.solve(restricted, [unknown]).map((solution) => new Map([...projection, ...solution]))
    })
  }
}
