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
import { Finder } from "./equation/finder.ts"
import { Line } from "./line.ts"
import { allOf, atomsOf, guardOf, isEquation } from "./logic.ts"
import { rearrange } from "./parameters/rearrange.ts"
import { Regions } from "./parameters/region.ts"
import { pose } from "./problem.ts"
import { type Solutions, solutionsOf, spell } from "./solutions.ts"
import { type Window, windowOf } from "./window.ts"

/** It can abort with `Undecided`. */
const withParameters = (search: Finder, window: Window, condition: Form, wantsRoots: boolean): Solutions => {
  const roots = wantsRoots ? rearrange(search, condition) : undefined
  if (roots !== undefined) return roots
  const region = decided(() => new Regions(search, window).of(condition))
  if (!(region instanceof Undecided)) return { _tag: "Region", condition: region }
  if (!wantsRoots) {
    const solutions = rearrange(search, condition)
    if (solutions === undefined) abort(region)
    return solutions
  }
  // Of an equation, the reason for which it has no roots says more than that for which it has no region.
  const findings = atomsOf(condition).flatMap((atom) => search.zeros(guardOf(search.context, atom).form))
  return abort(findings.find((finding) => finding.kind === "Gap")?.doubt ?? region)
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
    const condition = context.lowerTotal(allOf([...bounds, ...conditions]))
    const window = windowOf(context, condition, unknown)
    const search = new Finder(context, unknown, window.range)
    const wantsRoots = isEquation(conditions[0])
    if (context.freeIn(condition).some((other) => other !== unknown))
      return Result.succeed(withParameters(search, window, condition, wantsRoots))

    const line = new Line(search, condition)
    const solutions = decided(() => solutionsOf(search, line.cells(), wantsRoots))
    if (!(solutions instanceof Undecided)) return Result.succeed(solutions)
    const some = decided(() => line.someSolutions().flatMap((at) => (context.spelled(at) ? spell(context, at) : [])))
    return fail(solutions, some instanceof Undecided ? [] : some)
  }
  return decidedOr(solve, fail)
}
