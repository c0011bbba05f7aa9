/** `Solve.exact`: one condition in one unknown. */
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
import { SignChart } from "./line.ts"
import { allOf, atomsOf, guardOf, isEquation } from "./logic.ts"
import { rearrange } from "./parameters/rearrange.ts"
import { RegionWriter } from "./parameters/region.ts"
import { pose } from "./problem.ts"
import { type Solutions, solutionsOf, writeValue } from "./solutions.ts"
import { type SearchRange, searchRangeOf } from "./window.ts"

/** It can abort with `Undecided`. */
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
  // Of an equation, the reason for which it has no roots says more than that for which it has no region.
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
    const solutions = decided(() => solutionsOf(search, chart.cells(), wantsRoots))
    if (!(solutions instanceof Undecided)) return Result.succeed(solutions)
    const some = decided(() =>
      chart.someSolutions().flatMap((at) => (context.closedForm(at) ? writeValue(context, at) : []))
    )
    return fail(solutions, some instanceof Undecided ? [] : some)
  }
  return decidedOr(solve, fail)
}
