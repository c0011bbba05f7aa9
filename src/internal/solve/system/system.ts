/** `Solve.system`: several equations in several unknowns. */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import type { Setting } from "../../algebra/transform.ts"
import { abort, decidedOr, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { Unsolved } from "../../algebra/unsolved.ts"
import type { Expr } from "../../expr/model.ts"
import { sub } from "../../expr/node.ts"
import { domainOf } from "../../functions/unfold.ts"
import { allOf, conjunctsOf, evaluate, type Guard, holdsAt, isEquation, nonZero } from "../logic.ts"
import { Constraints } from "../parameters/constraints.ts"
import { canHold } from "../parameters/samples.ts"
import { pose } from "../problem.ts"
import type { RealContext } from "../real-context.ts"
import { writeSimplified } from "../solutions.ts"
import { Elimination } from "./elimination.ts"
import type { Assignment } from "./linear.ts"

/** Splits conditions at each `and`. */
const flattened = (conditions: ReadonlyArray<Expr>): Array<Expr> => {
  const all = new Set(conditions)
  const isJoined = (expr: Expr): expr is Expr & { readonly _tag: "Call" } => expr._tag === "Call" && expr.name === "and"
  for (const condition of all) if (isJoined(condition)) for (const arg of condition.args) all.add(arg)
  return [...all].filter((condition) => !isJoined(condition))
}

/** The guards that remain of some conditions when a solution is substituted, or `undefined` if one of them fails. */
const remainingGuards = (
  context: RealContext,
  conditions: ReadonlyArray<Form>,
  solution: Assignment
): Array<Guard> | undefined => {
  const constraints = new Constraints(context)
  const holds = (condition: Form): boolean => {
    if (context.freeVariables(condition).every((variable) => context.isNumber(solution.get(variable) ?? variable)))
      return evaluate(context, condition, (guard) => holdsAt(context, guard, solution))
    const value = context.trySubstitute(condition, solution)
    return value !== undefined && constraints.add(nonZero(value))
  }
  return conditions.flatMap(conjunctsOf).every(holds) ? constraints.guards : undefined
}

/** Removes duplicate solutions, and sorts them if they are numbers. */
const sortedDistinct = (
  context: RealContext,
  solutions: ReadonlyArray<Assignment>,
  unknowns: ReadonlyArray<Form>
): Array<Assignment> => {
  const valuesOf = (solution: Assignment): Array<Form> => unknowns.map((unknown) => solution.get(unknown) ?? unknown)
  const isNumeric = solutions.every((solution) => valuesOf(solution).every((value) => context.isNumber(value)))
  const compare = (a: Assignment, b: Assignment): number => {
    const others = valuesOf(b)
    return valuesOf(a).reduce((order, value, i) => order || context.compare(value, others[i]), 0)
  }
  if (isNumeric) return solutions.toSorted(compare).filter((each, i, all) => i === 0 || compare(all[i - 1], each) !== 0)
  /** Whether a solution, or all of a family, lies in a family. */
  const liesIn = (part: Assignment, family: Assignment): boolean => {
    const values = valuesOf(part)
    return valuesOf(family).every((value, i) => {
      const image = context.trySubstitute(value, part)
      return image !== undefined && context.vanishes(context.forms.subtract(image, values[i]))
    })
  }
  return solutions.reduce<Array<Assignment>>(
    (kept, next) =>
      kept.some((other) => liesIn(next, other)) ? kept : [...kept.filter((other) => !liesIn(other, next)), next],
    []
  )
}

/** Solves the equations, and keeps the solutions that meet the other conditions. It can abort with `Undecided`. */
const solve = (
  inputs: ReadonlyArray<Expr>,
  names: ReadonlyArray<string>,
  options: Setting | undefined,
  budget: Budget
): Array<Record<string, Expr>> => {
  const { bounds, conditions, context } = pose(inputs, names, options, budget)
  const unknowns = names.map((name) => context.variable(name))
  const parts = flattened(conditions)
  const equations = parts.filter(isEquation).map(({ args }) => context.lower(sub(args[0], args[1])))
  const domains = parts.map((part) => context.lower(domainOf(part, context.forms.functions)))
  const filters = [...bounds, ...parts.filter((part) => !isEquation(part))].map((part) => context.lowerWithDomain(part))
  if ([...domains, ...filters].includes(context.forms.zero)) return []

  const isSolution = (solution: Assignment): boolean => {
    const domain = remainingGuards(context, domains, solution)
    const demands = domain && remainingGuards(context, filters, solution)
    if (domain === undefined || demands === undefined) return false
    if (demands.length > 0) {
      const explanation = "its inequalities hold for only some values of the variables that are left"
      abort(new Undecided("DependsOnParameters", explanation))
    }
    if (domain.length > 0 && !canHold(context, domain))
      abort(new Undecided("DependsOnParameters", "its equations may have no value at a solution"))
    return true
  }
  const solutions = new Elimination(context).solve(equations, unknowns).filter(isSolution)
  return sortedDistinct(context, solutions, unknowns).map((solution) =>
    Object.fromEntries(
      names.map((name, i) => [name, writeSimplified(context, solution.get(unknowns[i]) ?? unknowns[i])])
    )
  )
}

/** All the real solutions of some equations. */
export const solveSystem = (
  equations: ReadonlyArray<Expr>,
  names: ReadonlyArray<string>,
  options: Setting | undefined,
  budget: Budget
): Result.Result<ReadonlyArray<Record<string, Expr>>, Unsolved> =>
  decidedOr(
    () => Result.succeed(solve(equations, [...new Set(names)], options, budget)),
    ({ explanation, reason }) =>
      Result.fail(new Unsolved({ expr: allOf(equations), message: `Cannot solve the system: ${explanation}`, reason }))
  )
