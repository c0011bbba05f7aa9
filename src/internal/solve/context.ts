/** The forms of one problem: the way from expressions and back, and substitution. */
import { identity } from "effect/Function"
import type { Budget } from "../core/budget.ts"
import { abort, Undecided } from "../core/abort.ts"
import { Arithmetic } from "../form/arithmetic.ts"
import { Calls } from "../form/calls.ts"
import { type Call, type Form, isVariable, partsOf } from "../form/form.ts"
import { expandFully } from "../form/kernels.ts"
import { Lowering } from "../form/lower.ts"
import { styleOf, Writer } from "../form/write.ts"
import { reachable } from "../form/walk.ts"
import { heightOf } from "../expr/hash.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import { reduceSchedule, schedule, scheduleAll, variablesOf } from "../expr/traversal.ts"
import { arises } from "../functions/laziness.ts"
import type { Table } from "../functions/table.ts"
import { domainOf } from "../functions/unfold.ts"
import * as Q from "../number/rational/fraction.ts"

/** The most levels of a form that is worked on. The solver recurses, and this keeps it far from the end of the stack. */
const TALLEST = 300

const NO_VARIABLES: ReadonlySet<Form> = /* @__PURE__ */ new Set()

/** The forms of one problem. Every step keeps the value wherever there is one, and may give one where there was none. */
export class Space {
  readonly budget: Budget
  readonly forms: Arithmetic
  readonly calls: Calls
  readonly #writer: Writer
  readonly #names: Set<string>
  readonly #variables = new Map<Form, ReadonlySet<Form>>()

  constructor(inputs: ReadonlyArray<Expr>, budget: Budget, functions: Table, positive: Iterable<string>) {
    const plan = scheduleAll(inputs)
    budget.allowFor(plan.nodes.length)
    this.budget = budget
    this.forms = new Arithmetic(budget, functions, positive)
    this.calls = new Calls(this.forms, identity, () => undefined)
    this.#writer = new Writer(this.forms, styleOf(plan.nodes))
    this.#names = new Set([...variablesOf(plan), ...positive])
  }

  variable(name: string): Form {
    this.#names.add(name)
    return this.forms.leaf(node.variable(name))
  }

  /** A variable that occurs nowhere yet. */
  fresh(): Form {
    let count = this.#names.size
    while (this.#names.has(`t${count}`)) count++
    return this.variable(`t${count}`)
  }

  /**
   * The form of an expression. A part that is certain to divide by 0 has no value to keep, and becomes 0.
   * It can abort with `Undecided`.
   */
  lower(expr: Expr): Form {
    const plan = schedule(expr)
    const lowering = new Lowering(this.forms, plan, identity)
    if (lowering.divisionPaths.some((divisionPath) => divisionPath !== undefined)) {
      this.budget.spend(4 * plan.nodes.length)
      return this.lower(
        reduceSchedule<Expr>(plan, (part, below, index) =>
          lowering.divisionPaths[index] === undefined ? node.withChildren(part, below) : node.zero
        )
      )
    }
    const form = lowering.formAt(plan.roots[0])
    if (2 * heightOf(expr) > TALLEST && this.#height(form) > TALLEST)
      abort(new Undecided("TooComplex", "it is nested too deeply"))
    return form
  }

  #height(root: Form): number {
    const heights = new Map<Form, number>()
    for (const form of reachable([root], partsOf, this.budget)) {
      heights.set(form, 1 + partsOf(form).reduce((most, part) => Math.max(most, heights.get(part) ?? 0), 0))
    }
    return heights.get(root) ?? 0
  }

  /**
   * The form that is 1 where a condition has a value and holds, and 0 elsewhere. Since it always has a value, so has each
   * of its comparisons wherever it is reached, however much the algebra has cancelled in it.
   */
  lowerTotal(condition: Expr): Form {
    const domain = domainOf(condition, this.forms.functions)
    return this.lower(domain === node.one ? condition : node.apply("and", domain, condition))
  }

  write(form: Form): Expr {
    return this.#writer.write(form)
  }

  variablesIn(form: Form): ReadonlySet<Form> {
    if (form.isConstant) return NO_VARIABLES
    let found = this.#variables.get(form)
    if (found === undefined) {
      const sets = [...new Set(partsOf(form).map((part) => this.variablesIn(part)))].filter(({ size }) => size > 0)
      found = sets.length === 1 ? sets[0] : new Set(isVariable(form) ? [form] : sets.flatMap((set) => [...set]))
      this.budget.spend(1 + sets.reduce((sum, { size }) => sum + size, 0) / 4)
      this.#variables.set(form, found)
    }
    return found
  }

  /** A form and all that it is made of, the parts first. */
  partsIn(form: Form): Array<Form> {
    return reachable([form], partsOf, this.budget)
  }

  expand(form: Form): Form {
    return expandFully(this.forms, form, this.budget)
  }

  /** `form ^ exponent` */
  raise(form: Form, exponent: Q.Fraction | number): Form {
    return this.forms.power(form, this.forms.number(typeof exponent === "number" ? Q.int(BigInt(exponent)) : exponent))
  }

  /** The sum of some forms. */
  total(parts: ReadonlyArray<Form>): Form {
    return this.forms.sum(parts.map((part) => [part, Q.ONE]))
  }

  /** A standard call as the body of its row has it, if there is one. */
  open({ args, definition, standardName }: Call): Form | undefined {
    const written = args.map((arg) => this.write(arg))
    const body = standardName && definition?.body?.(written, { hasValue: () => node.one })
    return body === undefined ? undefined : this.lower(node.lift(body))
  }

  /** A form with others in the place of some of its parts, unless that divides by 0. */
  replace(form: Form, images: Iterable<readonly [Form, Form]>): Form | undefined {
    const known = new Map<Form, Form | undefined>(images)
    const oldest = [...known.keys()].reduce((least, { id }) => Math.min(least, id), Infinity)
    const visit = (part: Form): Form | undefined => {
      if (part.id < oldest) return part
      if (!known.has(part)) known.set(part, this.#rebuild(part, visit))
      return known.get(part)
    }
    return visit(form)
  }

  /** Applies a step that keeps values to each part of a form, bottom up. */
  rewrite(form: Form, step: (part: Form) => Form): Form {
    const known = new Map<Form, Form>()
    const visit = (part: Form): Form => {
      const image = known.get(part) ?? step(this.#rebuild(part, visit) ?? part)
      known.set(part, image)
      return image
    }
    return visit(form)
  }

  /** It can abort with `Undecided`. */
  #rebuild(form: Form, visit: (part: Form) => Form | undefined): Form | undefined {
    const { forms } = this
    const before = partsOf(form)
    this.budget.spend(3 + 2 * before.length)
    const parts = form.kind === "Call" ? this.#neededArguments(form, visit) : before.map(visit)
    if (!parts.every((part) => part !== undefined)) return undefined
    if (parts.every((part, i) => part === before[i])) return form
    switch (form.kind) {
      case "Sum":
        return forms.sum(parts.map((part, i) => [part, form.terms[i][1]]))
      case "Product":
        return forms.product(parts.map((part) => [part, 1n]))
      case "Power":
        return parts[0] === forms.zero && Q.isNegative(parts[1].value ?? Q.ONE)
          ? undefined
          : forms.power(parts[0], parts[1])
      case "Call":
        return this.calls.apply(form.name, form.definition, parts)
      default:
        return abort(new Undecided("NoMethod", "a part of it cannot be rewritten"))
    }
  }

  /** It can abort with `Undecided`. */
  #neededArguments({ args, definition }: Call, visit: (part: Form) => Form | undefined): Array<Form | undefined> {
    const needs = definition?.needs
    if (needs === undefined) return args.map(visit)
    const first = visit(args[0])
    if (first === undefined) return [first]
    const holds = this.calls.decide(first)
    const all = args.map((arg, i) => (holds === undefined || arises(needs[i], holds) ? visit(arg) : this.forms.zero))
    if (holds === undefined && all.includes(undefined))
      abort(new Undecided("DependsOnParameters", "one of its cases may divide by 0"))
    return all
  }
}
