/** A depth-first search through a table of rules. Each integral is tried once, which also prevents cycles. */
import { tryStep, type IntegrationContext } from "./context.ts"
import type { Form } from "../../form/form.ts"
import { firstOf, type Integrator, Subproblem } from "./problem.ts"

/** A named method of integration. */
export interface Rule {
  readonly name: string
  readonly apply: Integrator
}

/** How deeply rules may be nested. */
const MAX_DEPTH = 16

/** The share of the remaining work that one rule may use. */
const SHARE = 3 / 4

/** The work charged for trying a rule, apart from the forms that it makes. */
const WORK_PER_RULE = 4

/** The integrals of one call. */
export class RuleSearch {
  readonly #context: IntegrationContext
  readonly #rules: ReadonlyArray<Rule>
  /** The results by integrand and variable. An integral that is still in progress has `undefined`. */
  readonly #results = new Map<string, Form | undefined>()

  constructor(context: IntegrationContext, rules: ReadonlyArray<Rule>) {
    this.#context = context
    this.#rules = rules
  }

  /** For each rule in turn, a function that gives its antiderivative of a form, if it has one. */
  attempts(form: Form, x: Form, depth = 0): Array<() => Form | undefined> {
    const context = this.#context
    const { body, coefficient } = context.separate(form, x)
    if (!context.dependsOn(body, x)) return [() => context.times(form, x)]
    this.#results.set(`${body.id} ${x.id}`, undefined)
    const problem = new Subproblem(context, body, x, (inner, variable) => this.#integrate(inner, variable, depth + 1))
    return this.#rules.map(({ apply }) => () => {
      context.budget.spend(WORK_PER_RULE + problem.parts.length / 4)
      const result = tryStep(context, SHARE, () => apply(problem))
      return result && context.times(coefficient, result)
    })
  }

  #integrate(form: Form, x: Form, depth: number): Form | undefined {
    const context = this.#context
    const { body, coefficient } = context.separate(form, x)
    const key = `${body.id} ${x.id}`
    if (!this.#results.has(key) && depth <= MAX_DEPTH) {
      const found = firstOf(this.attempts(body, x, depth), (attempt) => attempt())
      this.#results.set(key, found)
    }
    const result = this.#results.get(key)
    return result && context.times(coefficient, result)
  }
}
