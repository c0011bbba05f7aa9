/**
 * Lowers an expression to its canonical form, from the leaves up.
 *
 * A chain such as `a + b - c` is combined in one step at its top node, since combining pair by pair would take
 * quadratic time. Nodes that lead to a division by zero, and the arguments of error handlers, are kept verbatim.
 */
import type { Schedule } from "../expr/header.ts"
import { costOfLiteral, fromLiteral } from "../expr/literal.ts"
import type { Expr, Num } from "../expr/model.ts"
import { gather, linksOf, schedule, useCounts } from "../expr/traversal.ts"
import { isLazy } from "../functions/laziness.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Sign from "../number/interval/sign.ts"
import { type DivisionPath, divisionPathOf, ownDivisionPath } from "./division.ts"
import { findErrorHandlers } from "./error-handlers.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { Calls } from "./calls.ts"
import { type Form, isFailing } from "./form.ts"

/** What an operation does to each sum, product or power once it is canonical. */
export type Finish = (form: Form) => Form

/** Holds the form of each node, and the path to any division by zero that the node is certain to reach. */
export class Lowering {
  readonly calls: Calls
  readonly divisionPaths: Array<DivisionPath | undefined> = []
  readonly #forms: Arithmetic
  readonly #plan: Schedule
  readonly #finish: Finish
  /** It is `undefined` for an inner node of a chain of sums or products, which is combined at its top node. */
  readonly #lowered: Array<Form | undefined> = []
  /** The forms of the constants that definitions declare, such as periods. */
  readonly #constants = new Map<string, Form>()

  /**
   * With `isDeclaredConstant`, the plan is a constant that a definition declares. No further such constant is read
   * while it is lowered, because it may call the function that declares it.
   */
  constructor(forms: Arithmetic, plan: Schedule, finish: Finish, isDeclaredConstant = false) {
    this.#forms = forms
    this.#plan = plan
    this.#finish = finish
    this.calls = new Calls(forms, finish, (constant) =>
      isDeclaredConstant ? undefined : this.#declaredConstant(constant)
    )
    const uses = useCounts(plan)
    const scopes = findErrorHandlers(plan, forms.functions)
    const asWritten: Array<Form> = []
    for (let i = 0; i < plan.nodes.length; i++) {
      const node = plan.nodes[i]
      if (scopes?.inside.has(i) === true) {
        const operands = gather(plan, i, asWritten)
        asWritten[i] =
          operands.length === 0 && node._tag !== "Call" ? forms.leaf(node) : forms.verbatim("inHandler", node, operands)
      }
      if (scopes !== undefined && !scopes.outside.has(i)) {
        const value = scopes.handlers.has(i) ? forms.constants.fractionOf(asWritten[i]) : undefined
        this.#record(value === undefined ? asWritten[i] : forms.number(value))
      } else if (node._tag === "Num") this.#record(this.#literal(node))
      else if (node._tag === "Var" || node._tag === "Const") this.#record(forms.leaf(node))
      else {
        this.#visit(i)
        if (uses[i] > 1) this.formAt(i)
      }
    }
  }

  /** Records the form of the next node, which reaches no division by zero. */
  #record(form: Form): void {
    this.divisionPaths.push(undefined)
    this.#lowered.push(form)
  }

  #declaredConstant(constant: Expr): Form {
    const [key, plan] = [String(constant), schedule(constant)]
    const form = this.#constants.get(key) ?? new Lowering(this.#forms, plan, this.#finish, true).formAt(plan.roots[0])
    this.#constants.set(key, form)
    return form
  }

  /** The form of a node. */
  formAt(index: number): Form {
    return (this.#lowered[index] ??= this.#finish(this.#combineChain(index)))
  }

  /** Finds the division path of the next node, and its form unless it may be an inner node of a chain. */
  #visit(index: number): void {
    const { links, nodes, starts } = this.#plan
    const node = nodes[index]
    const chainKind = chainKindOf(node)
    const first = starts[index]
    let hasDivision = false
    for (let at = first; at < starts[index + 1]; at++) {
      const link = links[at]
      const continues =
        chainKind !== undefined && chainKind === chainKindOf(nodes[link]) && (node._tag !== "Div" || at === first)
      if (!continues) this.formAt(link)
      hasDivision ||= this.divisionPaths[link] !== undefined
    }
    const signAt = (position: number): number | undefined => this.#signOf(node, this.formAt(links[first + position]))
    const divisionPath = hasDivision
      ? divisionPathOf(node, gather(this.#plan, index, this.divisionPaths), signAt, this.#forms.functions)
      : ownDivisionPath(node, signAt)
    this.divisionPaths.push(divisionPath)
    this.#lowered.push(undefined)
    if (divisionPath === undefined && chainKind !== undefined) return
    const args = linksOf(this.#plan, index).map((link) => this.formAt(link))
    // A branch that may not be taken keeps its division by zero, and so does all that depends on one.
    const staysVerbatim =
      divisionPath !== undefined || (isLazy(node) && args.some(isFailing) && this.calls.decide(args[0]) === undefined)
    this.#lowered[index] = staysVerbatim ? this.#forms.verbatim("failing", node, args) : this.#powerOrCall(node, args)
  }

  #signOf(node: Expr, form: Form): number | undefined {
    if (!isLazy(node)) return form.signs === Sign.ZERO ? 0 : form.signs === Sign.NEGATIVE ? -1 : undefined
    const holds = this.calls.decide(form)
    return holds === undefined ? undefined : Number(holds)
  }

  /** A power or a call. */
  #powerOrCall(node: Expr, args: ReadonlyArray<Form>): Form {
    const forms = this.#forms
    if (node._tag !== "Call") return this.#finish(forms.power(args[0], args[1]))
    const form = this.calls.apply(node.name, forms.definitionOf(node), args)
    return form.kind === "Call" ? form : this.#finish(form)
  }

  #literal(node: Num): Form {
    const forms = this.#forms
    forms.budget.spend(costOfLiteral(node, forms.budget.limits.digits))
    const value = fromLiteral(node, forms.budget.limits.digits)
    return value === undefined ? forms.leaf(node) : forms.number(value)
  }

  /** Adds or multiplies all the operands of a chain of sums, or of products. */
  #combineChain(root: number): Form {
    return chainKindOf(this.#plan.nodes[root]) === "sum"
      ? this.#forms.sum(this.#operands(root, Q.ONE, Q.MINUS_ONE))
      : this.#forms.product(this.#operands(root, 1n, -1n))
  }

  /** The operands of a chain. Each is marked `inverse` if it is subtracted or divided by, and else `direct`. */
  #operands<A>(root: number, direct: A, inverse: A): Array<readonly [Form, A]> {
    const { links, nodes, starts } = this.#plan
    const operands: Array<readonly [Form, A]> = []
    const work = [{ index: root, inverted: false }]
    for (let item = work.pop(); item !== undefined; item = work.pop()) {
      const { index, inverted } = item
      const form = this.#lowered[index]
      if (form !== undefined) {
        operands.push([form, inverted ? inverse : direct])
        continue
      }
      const { _tag } = nodes[index]
      const last = starts[index + 1] - 1
      work.push({ index: links[last], inverted: inverted !== (_tag === "Neg" || _tag === "Sub" || _tag === "Div") })
      if (_tag !== "Neg") work.push({ index: links[last - 1], inverted })
    }
    return operands
  }
}

const chainKindOf = ({ _tag }: Expr): "sum" | "product" | undefined =>
  _tag === "Add" || _tag === "Sub" || _tag === "Neg" ? "sum" : _tag === "Mul" || _tag === "Div" ? "product" : undefined
