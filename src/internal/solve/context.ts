/** What the solver adds to `FormContext`: conditions joined with their domains, and parts without a value. */
import { identity } from "effect/Function"
import type { Budget } from "../core/budget.ts"
import { abort, Undecided, unlessNoValue } from "../core/abort.ts"
import { Arithmetic } from "../form/arithmetic.ts"
import { type Call, type Form, partsOf } from "../form/form.ts"
import { Lowering } from "../form/lower.ts"
import { heightOf } from "../expr/hash.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import { reduceSchedule, schedule, scheduleAll } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import { domainOf } from "../functions/unfold.ts"
import { FormContext, type Substitution } from "../form/context.ts"

/** The greatest height of a form that is accepted. The solver recurses, and must not overflow the stack. */
const MAX_HEIGHT = 300

/** The forms of one equation, inequality or system. */
export class SolverContext extends FormContext {
  constructor(inputs: ReadonlyArray<Expr>, budget: Budget, functions: Table, positive: Iterable<string>) {
    const plan = scheduleAll(inputs)
    budget.allowFor(plan.nodes.length)
    super(new Arithmetic(budget, functions, positive), plan, { reserved: positive })
  }

  /**
   * The form of an expression. A part that is certain to divide by 0 has no value to keep, and becomes 0.
   * It can abort with `Undecided`.
   */
  override lower(expr: Expr): Form {
    const plan = schedule(expr)
    const lowering = new Lowering(this.forms, plan, identity)
    if (lowering.divisionPaths.some((divisionPath) => divisionPath !== undefined)) {
      this.budget.spend(4 * plan.nodes.length)
      return this.lower(
        reduceSchedule<Expr>(plan, (part, children, index) =>
          lowering.divisionPaths[index] === undefined ? node.withChildren(part, children) : node.zero
        )
      )
    }
    const form = lowering.formAt(plan.roots[0])
    if (2 * heightOf(expr) > MAX_HEIGHT && this.#height(form) > MAX_HEIGHT)
      abort(new Undecided("TooComplex", "it is nested too deeply"))
    return form
  }

  #height(root: Form): number {
    const heights = new Map<Form, number>()
    for (const form of this.partsIn(root)) {
      heights.set(form, 1 + partsOf(form).reduce((highest, part) => Math.max(highest, heights.get(part) ?? 0), 0))
    }
    return heights.get(root) ?? 0
  }

  /**
   * The form that is 1 where a condition has a value and holds, and 0 elsewhere. The domain is tested first, so each
   * comparison has a value wherever it is reached, even if the algebra has cancelled a divisor in it.
   */
  lowerWithDomain(condition: Expr): Form {
    const domain = domainOf(condition, this.forms.functions)
    return this.lower(domain === node.one ? condition : node.apply("and", domain, condition))
  }

  /** Replaces a call of a standard function by the body of its definition, if it has one. */
  unfoldCall({ args, definition, standardName }: Call): Form | undefined {
    const written = args.map((arg) => this.write(arg))
    const body = standardName && definition?.body?.(written, { hasValue: () => node.one })
    return body === undefined ? undefined : this.lower(node.lift(body))
  }

  /** The result of `substitute`, unless that divides by 0. It can abort with `Undecided`. */
  trySubstitute(form: Form, substitution: Substitution): Form | undefined {
    return unlessNoValue(() => this.substitute(form, substitution))
  }

  /** Applies `step`, which must preserve values, to each part of a form, bottom up. */
  rewrite(form: Form, step: (part: Form) => Form): Form {
    return this.transform(form, undefined, (part, parts) =>
      step(unlessNoValue(() => this.rebuild(part, parts)) ?? part)
    )
  }
}
