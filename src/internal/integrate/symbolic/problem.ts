/** The types of a rule of integration and of its input. */
import { factorsOf, type Form } from "../../form/form.ts"
import type { IntegrationContext } from "./context.ts"

/** An antiderivative of a form by a variable, if one is found. */
export type Integrate = (form: Form, variable: Form) => Form | undefined

/** One method of integration. It returns `undefined` if it does not apply or finds nothing. */
export type Integrator = (problem: Subproblem) => Form | undefined

/** An integral to find. Its integrand `f` contains the variable `x`, and has no constant factor. */
export class Subproblem {
  readonly context: IntegrationContext
  readonly f: Form
  readonly x: Form
  readonly factors: ReadonlyArray<Form>
  /** The parts of the integrand that have the variable, the innermost first. */
  readonly parts: ReadonlyArray<Form>
  readonly #integrate: Integrate

  constructor(context: IntegrationContext, f: Form, x: Form, integrate: Integrate) {
    this.context = context
    this.f = f
    this.x = x
    this.factors = factorsOf(f)
    this.parts = context.partsIn(f, x)
    this.#integrate = integrate
  }

  /** Solves another problem on the way to this one. */
  integrate(form: Form, variable: Form = this.x): Form | undefined {
    return this.#integrate(form, variable)
  }

  /** Integrates the same function, written in another way. */
  rewritten(form: Form): Form | undefined {
    return form === this.f ? undefined : this.integrate(form)
  }

  /** The variable for a substitution. It may be taken as positive if it is so at all but isolated points. */
  fresh(isPositive: boolean): Form {
    return this.context.otherVariable(this.x, isPositive)
  }

  /** `∫ h du` at `u = g`, if `h` is given and is free of the old variable. */
  substituted(h: Form | undefined, u: Form, g: Form): Form | undefined {
    const result = h === undefined || this.context.dependsOn(h, this.x) ? undefined : this.integrate(h, u)
    return result && this.context.substitute(result, [[u, g]])
  }
}

/** The first result that `attempt` gives for one of the candidates. */
export const firstOf = <A, B>(candidates: Iterable<A>, attempt: (candidate: A) => B | undefined): B | undefined => {
  for (const candidate of candidates) {
    const result = attempt(candidate)
    if (result !== undefined) return result
  }
  return undefined
}

/** The results for all items, or `undefined` as soon as one has none. */
export const everyOf = <A, B>(
  items: ReadonlyArray<A>,
  find: (item: A, index: number) => B | undefined
): Array<B> | undefined => {
  const results: Array<B> = []
  for (const item of items) {
    const result = find(item, results.length)
    if (result === undefined) return undefined
    results.push(result)
  }
  return results
}
