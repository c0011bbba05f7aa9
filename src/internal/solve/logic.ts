/** Conditions as forms: comparisons under `and`, `or`, `not` and `if`. */
import { type Call, type Form, isCallOf } from "../form/form.ts"
import type { Substitution } from "../form/context.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import * as Sign from "../number/interval/sign.ts"
import type { RealContext } from "./real-context.ts"
import type { SolverContext } from "./context.ts"

/** The condition that a form has a value with one of some signs. */
export interface Guard {
  readonly form: Form
  readonly signs: Sign.Signs
}

export const NON_ZERO: Sign.Signs = Sign.NEGATIVE | Sign.POSITIVE
export const NON_POSITIVE: Sign.Signs = Sign.NEGATIVE | Sign.ZERO

export const nonZero = (form: Form): Guard => ({ form, signs: NON_ZERO })
export const zero = (form: Form): Guard => ({ form, signs: Sign.ZERO })
export const positive = (form: Form): Guard => ({ form, signs: Sign.POSITIVE })
export const negative = (form: Form): Guard => ({ form, signs: Sign.NEGATIVE })
export const nonNegative = (form: Form): Guard => ({ form, signs: Sign.NON_NEGATIVE })
export const nonPositive = (form: Form): Guard => ({ form, signs: NON_POSITIVE })

/** The guard that holds where another has a value and fails. */
export const opposite = ({ form, signs }: Guard): Guard => ({ form, signs: Sign.ANY & ~signs })

/** Whether a sign is among the `wanted` ones, or `undefined` if the `possible` signs allow both answers. */
export const decideBySigns = (possible: Sign.Signs, wanted: Sign.Signs): boolean | undefined =>
  (possible & wanted) === 0 ? false : (possible & ~wanted) === 0 ? true : undefined

/** Whether an expression is an equation. */
export const isEquation = (expr: Expr): expr is Expr & { readonly _tag: "Call" } =>
  expr._tag === "Call" && expr.name === "eq" && expr.args.length === 2

/** Whether a form is a call of `and`, `or`, `not` or `if`. */
export const isConnective = (form: Form): form is Call & { readonly standardName: "and" | "or" | "not" | "if" } =>
  isCallOf(form, "and") || isCallOf(form, "or") || isCallOf(form, "not") || isCallOf(form, "if")

/** If a form is a comparison, the signs of `left − right` for which it holds. */
export const comparisonOf = (form: Form): Sign.Signs | undefined => {
  const outcomes = form.kind === "Call" && form.standardName !== undefined ? form.definition?.comparison : undefined
  if (outcomes === undefined) return undefined
  const [ifLess, ifEqual, ifGreater] = outcomes
  return (ifLess ? Sign.NEGATIVE : 0) | (ifEqual ? Sign.ZERO : 0) | (ifGreater ? Sign.POSITIVE : 0)
}

/** The guard that holds exactly where a form is true. */
export const guardOf = ({ forms }: SolverContext, form: Form): Guard => {
  const signs = comparisonOf(form)
  return signs === undefined || form.kind !== "Call"
    ? nonZero(form)
    : { form: forms.subtract(form.args[0], form.args[1]), signs }
}

/** The conditions that a chain of `and` joins, in order, each once. */
export const conjunctsOf = (condition: Form): Array<Form> => {
  const seen = new Set<Form>()
  const visit = (form: Form): Array<Form> => {
    if (seen.has(form)) return []
    seen.add(form)
    return isCallOf(form, "and") ? form.args.flatMap(visit) : [form]
  }
  return visit(condition)
}

/** The atoms of a condition: the operands of its connectives that are not connectives themselves. */
export const atomsOf = (condition: Form): Array<Form> => {
  const found = new Set([condition])
  for (const form of found) if (isConnective(form)) for (const arg of form.args) found.add(arg)
  return [...found].filter((form) => !isConnective(form))
}

/** Whether a condition holds. `test` is asked only for the guards that are reached. */
export const evaluate = (context: SolverContext, condition: Form, test: (guard: Guard) => boolean): boolean => {
  const known = new Map<Form, boolean>()
  const compute = (form: Form): boolean => {
    if (!isConnective(form)) return test(guardOf(context, form))
    const [first, second, third] = form.args
    switch (form.standardName) {
      case "not":
        return !holds(first)
      case "if":
        return holds(holds(first) ? second : third)
      case "and":
        return holds(first) && holds(second)
      case "or":
        return holds(first) || holds(second)
    }
  }
  const holds = (form: Form): boolean => {
    context.budget.spend(1)
    const truth = known.get(form) ?? compute(form)
    known.set(form, truth)
    return truth
  }
  return holds(condition)
}

/** Whether a guard holds at a point that gives a number for each of its variables. */
export const holdsAt = (context: RealContext, { form, signs }: Guard, point: Substitution): boolean => {
  const value = context.trySubstitute(form, point)
  const sign = value && context.signIfAny(value)
  return sign !== undefined && (Sign.of(sign) & signs) !== 0
}

/** The name of the comparison for each set of signs, indexed by the bit mask of the set. */
const RELATIONS = ["", "lt", "eq", "le", "gt", "ne", "ge"]

/** The comparison that holds where `left − right` has one of some signs. */
export const compared = (left: Expr, signs: Sign.Signs, right: Expr): Expr =>
  signs === 0 ? node.zero : signs === Sign.ANY ? node.one : node.apply(RELATIONS[signs], left, right)

const joinWith = (name: string, neutral: Expr, decisive: Expr, all: ReadonlyArray<Expr>): Expr => {
  const parts = all.filter((part) => part !== neutral)
  if (parts.length === 0) return neutral
  if (parts.includes(decisive)) return decisive
  const chain = (part: Expr): Array<Expr> => {
    const operands: Array<Expr> = []
    for (; part._tag === "Call" && part.name === name && part.args.length === 2; part = part.args[0])
      operands.push(part.args[1])
    return [part, ...operands.reverse()]
  }
  return parts
    .slice(1)
    .flatMap(chain)
    .reduce((left, right) => node.apply(name, left, right), parts[0])
}

/** `and` of any number of conditions. */
export const allOf = (parts: ReadonlyArray<Expr>): Expr => joinWith("and", node.one, node.zero, parts)

/** `or` of any number of conditions. */
export const anyOf = (parts: ReadonlyArray<Expr>): Expr => joinWith("or", node.zero, node.one, parts)
