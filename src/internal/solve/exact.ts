/**
 * `Solve.exact`: one condition in one unknown.
 *
 * 1. The condition is joined with its domain, so that the algebra may cancel freely in it.
 * 2. `equation/` finds the zeros of each comparison in it.
 * 3. If there is no other variable, a sign chart decides the condition on the whole line (`sign-chart.ts`). Otherwise
 *    `parameters/` gives the roots with conditions on the parameters, or a region with a case for each of their signs.
 */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import type { Setting } from "../algebra/transform.ts"
import { abort, decided, decidedOr, Undecided } from "../core/abort.ts"
import type { Form } from "../form/form.ts"
import { Unsolved } from "../algebra/unsolved.ts"
import type { Expr } from "../expr/model.ts"
import { variable } from "../expr/node.ts"
import { brief } from "../expr/printer.ts"
import { ZeroFinder } from "./equation/finder.ts"
import { SignChart } from "./sign-chart.ts"
import { allOf, atomsOf, guardOf, isEquation } from "./logic.ts"
import { rearrange } from "./parameters/rearrange.ts"
import { RegionWriter } from "./parameters/region.ts"
import { periodicRegion } from "./periodic-region.ts"
import { pose } from "./problem.ts"
import { type Solutions, solutionsOf, writeValue } from "./solutions.ts"
import { type SearchRange, searchRangeOf } from "./search-range.ts"

/** Solves a condition that has variables other than the unknown. It can abort with `Undecided`. */
const withParameters = (search: ZeroFinder, range: SearchRange, condition: Form, wantsRoots: boolean): Solutions => {
  const roots = wantsRoots ? rearrange(search, condition) : undefined
  if (roots !== undefined) return roots
  const region = decided(() => new RegionWriter(search, range).of(condition))
  if (!(region instanceof Undecided)) return { _tag: "Region", condition: region }
  if (!wantsRoots) {
    const solutions = rearrange(search, condition)
    if (solutions === undefined) abort(region)
    return solutions
  }
  // For an equation, the reason why its roots were not found is more useful than the reason why no region was.
  const findings = atomsOf(condition).flatMap((atom) => search.zeros(guardOf(search.context, atom).form))
  return abort(findings.find((finding) => finding.kind === "Unresolved")?.undecided ?? region)
}

/** All the real values of a variable at which a condition has a value and holds. */
export const solveExact = (
  self: Expr,
  name: string,
  options: Setting | undefined,
  budget: Budget
): Result.Result<Solutions, Unsolved> => {
  const fail = ({ explanation, reason }: Undecided, roots?: ReadonlyArray<Expr>): Result.Result<never, Unsolved> => {
    const message = `Cannot solve ${brief(self)} for ${brief(variable(name))}: ${explanation}`
    return Result.fail(new Unsolved({ expr: self, message, reason, roots }))
  }
  const solve = (): Result.Result<Solutions, Unsolved> => {
    const { bounds, conditions, context } = pose([self], [name], options, budget)
    const unknown = context.variable(name)
    const condition = context.lowerWithDomain(allOf([...bounds, ...conditions]))
    const range = searchRangeOf(context, condition, unknown)
    const search = new ZeroFinder(context, unknown, range.interval)
    const wantsRoots = isEquation(conditions[0])
    if (context.freeVariables(condition).some((other) => other !== unknown))
      return Result.succeed(withParameters(search, range, condition, wantsRoots))

    const chart = new SignChart(search, condition)
    const solutions = decided((): Solutions => {
      const cells = chart.cells()
      const region = periodicRegion(search, cells)
      return region === undefined ? solutionsOf(search, cells, wantsRoots) : { _tag: "Region", condition: region }
    })
    if (!(solutions instanceof Undecided)) return Result.succeed(solutions)
    const some = decided(() =>
      chart.someSolutions().flatMap((at) => (context.closedForm(at) ? writeValue(context, at) : []))
    )
    return fail(solutions, some instanceof Undecided ? [] : some)
  }
  return decidedOr(solve, fail)
}
