/** Finds the conditions under which an expression has a value, and those of them that simplifying has removed. */
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { apply, one } from "../expr/node.ts"
import { share, shareAll } from "../expr/sharing.ts"
import { childrenOf, descend, topDownOrder, linksOf, schedule, scheduleAll } from "../expr/traversal.ts"
import { needOf } from "../functions/laziness.ts"
import { requirementsOf } from "../functions/requirements.ts"
import type { Table } from "../functions/table.ts"
import { hasEvaluate, unfold, type Unfolded, unfolds } from "../functions/unfold.ts"
import * as Q from "../number/rational/fraction.ts"
import { constantValue } from "./fold.ts"
import { baseOf, degreeOf, factorsOf, type Form, isBracket, isCallOf, looksNegative } from "../form/form.ts"
import { Lowering } from "../form/lower.ts"
import { styleOf, Writer } from "../form/write.ts"
import type { AlgebraContext } from "./transform.ts"

const or = (a: Expr, b: Expr): Expr => apply("or", a, b)

/** For each node, the condition on which it is evaluated at all: 1, unless it is only in branches. */
const pathConditions = (plan: Schedule): Array<Expr> => {
  const conditions: Array<Expr> = plan.nodes.map(() => one)
  const either = (a: Expr, b: Expr): Expr => (a === one || b === one ? one : a === b ? a : or(a, b))
  descend<Expr>(topDownOrder(plan.nodes), one, either, (index, inherited, handDown) => {
    const node = plan.nodes[index]
    conditions[index] = inherited
    for (const [position, child] of linksOf(plan, index).entries()) {
      const [need, [first]] = [needOf(node, position), position === 0 ? [one] : childrenOf(node)]
      const branch = need === "always" ? one : need === "ifTrue" ? first : apply("not", first)
      handDown(child, branch === one ? inherited : inherited === one ? branch : apply("and", inherited, branch))
    }
  })
  return conditions
}

/**
 * A condition that must hold whenever `pathCondition` does. With `isCall`, it is instead a call that must have a value,
 * and whose function declares no domain.
 */
interface Requirement {
  readonly condition: Expr
  readonly isCall: boolean
  readonly pathCondition: Expr
}

const requirementsIn = (unfolded: Unfolded): Array<Requirement> => {
  const plan = schedule(share(unfolded.expr))
  const byNode = pathConditions(plan)
  return plan.nodes.flatMap((node, i) =>
    (requirementsOf(node, unfolded.functions, constantValue) ?? [node]).map((condition) => ({
      condition,
      isCall: condition === node,
      pathCondition: byNode[i]
    }))
  )
}

/** A function with a body and no `evaluate` has a value where its body has, whatever `domain` says. */
const allRequirements = (expr: Expr, functions: Table): Array<Requirement> => {
  const byBodies = unfold(expr, functions, (definition) => hasEvaluate(definition) && definition.domain !== undefined)
  if (byBodies.expr === expr) return requirementsIn(byBodies)
  // An `evaluate` needs every argument, even those that the function's body does not use.
  const ofArguments = requirementsIn(unfold(expr, functions, hasEvaluate)).filter(
    ({ condition, isCall }) =>
      !isCall || !unfolds(condition, byBodies.functions, (definition) => definition.body === undefined)
  )
  return [...requirementsIn(byBodies), ...ofArguments]
}

/** The conditions that `input` has and `output` lacks. Each has a value wherever `input` has. */
export const lostConditions = (context: AlgebraContext, input: Expr, output: Expr, functions: Table): Array<Expr> => {
  if (output === input) return []
  const { finish, forms } = context
  const before = allRequirements(input, functions)
  const all = [...before, ...allRequirements(output, functions)]
  const plan = scheduleAll(shareAll(all.flatMap(({ condition, pathCondition }) => [condition, pathCondition])))
  const lowering = new Lowering(forms, plan, finish)
  const { calls } = lowering

  /** `x^2 y != 0` is `x != 0` and `y != 0`. */
  const split = (condition: Form): ReadonlyArray<Form> => {
    if (!isCallOf(condition, "ne") || condition.args[1] !== forms.zero) return [condition]
    const [value] = condition.args
    const factors = isBracket(value) ? [value] : factorsOf(forms.termsOf(value)[0][0])
    return factors.flatMap((factor) => {
      const degree = degreeOf(factor)
      if (degree !== undefined && Q.isNegative(degree)) return []
      const base = degree === undefined ? factor : baseOf(factor)
      const inner = isCallOf(base, "abs") ? base.args[0] : base
      const unit = isBracket(inner)
        ? Q.mul(forms.contentOf(inner), forms.leadsNegative(inner) ? Q.MINUS_ONE : Q.ONE)
        : Q.ONE
      const isPlain = isBracket(inner) && inner.terms.every((term) => Q.isInteger(term[1]))
      return [calls.standard("ne", isPlain ? forms.distribute(inner, Q.reciprocal(unit)) : inner, forms.zero)]
    })
  }

  /** The condition that a call has a value. Lowering may have rewritten or removed the call. */
  const hasValue = (index: number): ReadonlyArray<Form> => {
    const [node, form] = [plan.nodes[index], lowering.formAt(index)]
    if (node._tag !== "Call") return []
    const args = linksOf(plan, index).map((link) => lowering.formAt(link))
    if (form.value !== undefined && args.every((arg) => arg.value !== undefined)) return []
    const unsigned = looksNegative(form) ? forms.negate(form) : form
    const isKept =
      form.kind === "Verbatim" ||
      (unsigned.kind === "Call" && unsigned.name === node.name && unsigned.definition?.picks === undefined)
    const call = isKept ? unsigned : forms.rawCallOf(node.name, forms.definitionOf(node), args)
    return [forms.rawCall("eq", call, call)]
  }

  const formsOf = ({ isCall }: Requirement, i: number): ReadonlyArray<Form> => {
    const [value, pathCondition] = [lowering.formAt(plan.roots[2 * i]), lowering.formAt(plan.roots[2 * i + 1])]
    const conditions = isCall ? hasValue(plan.roots[2 * i]) : split(value)
    if (calls.decide(pathCondition) === true) return conditions
    const skipped = calls.standard("not", pathCondition)
    return conditions.map((condition) =>
      isCall ? forms.rawCall("or", skipped, condition) : calls.standard("or", skipped, condition)
    )
  }

  const kept = new Set(all.flatMap((each, i) => (i < before.length ? [] : formsOf(each, i))))
  const isImplied = (condition: Form): boolean =>
    kept.has(condition) ||
    calls.decide(condition) === true ||
    ((isCallOf(condition, "ne") || isCallOf(condition, "ge")) && kept.has(forms.rawCall("gt", ...condition.args)))
  const writer = new Writer(forms, styleOf(schedule(input).nodes))
  return [...new Set(before.flatMap(formsOf))]
    .filter((condition) => !isImplied(condition))
    .map((condition) => writer.write(condition))
}
