/** `Solve.exact`: one condition in one unknown. */
import * as Result from "effect/Result"
import type { Form } from "../algebra/form/form.ts"
import { Unsolved } from "../algebra/unsolved.ts"
import { limited, type LimitExceeded } from "../expr/limits.ts"
import type { Expr } from "../expr/model.ts"
import { variable } from "../expr/node.ts"
import { brief } from "../expr/text.ts"
import { Finder } from "./equation/finder.ts"
import { Line } from "./line.ts"
import { allOf, atomsOf, guardOf } from "./logic.ts"
import { rearrange } from "./parameters/rearrange.ts"
import { Regions } from "./parameters/region.ts"
import { isEquation, type Options, pose } from "./problem.ts"
import { type Solutions, solutionsOf, spell } from "./solutions.ts"
import { Stuck, unlessStuck } from "./stuck.ts"

const withParameters = (search: Finder, condition: Form, wantsRoots: boolean): Solutions => {
  const roots = wantsRoots ? rearrange(search, condition) : undefined
  return (
    roots ??
    unlessStuck(
      (): Solutions => ({ _tag: "Region", condition: new Regions(search).of(condition) }),
      (reason) => {
        const solutions = wantsRoots ? undefined : rearrange(search, condition)
        if (solutions !== undefined) return solutions
        const findings = wantsRoots
          ? atomsOf(condition).flatMap((atom) => search.zeros(guardOf(search.space, atom).form))
          : []
        throw new Stuck(findings.find((finding) => finding.kind === "Gap")?.reason ?? reason)
      }
    )
  )
}

/** All the real values of a variable at which a condition has a value and holds. */
export const solveExact = (
  self: Expr,
  name: string,
  options?: Options
): Result.Result<Solutions, Unsolved | LimitExceeded> =>
  limited(() => {
    const fail = (reason: string, roots?: ReadonlyArray<Expr>): Result.Result<never, Unsolved> =>
      Result.fail(
        new Unsolved({
          expr: self,
          message: `Cannot solve ${brief(self)} for ${brief(variable(name))}: ${reason}`,
          roots
        })
      )
    return unlessStuck((): Result.Result<Solutions, Unsolved> => {
      const { bounds, conditions, space } = pose([self], [name], options)
      const search = new Finder(space, space.variable(name))
      const condition = space.lowerTotal(allOf([...bounds, ...conditions]))
      const wantsRoots = isEquation(conditions[0])
      if (space.freeIn(condition).some((other) => other !== search.unknown))
        return Result.succeed(withParameters(search, condition, wantsRoots))
      const line = new Line(search, condition)
      const written = (): Array<Expr> =>
        line
          .someSolutions()
          .flatMap((at) => space.spelled(at) ?? [])
          .map((at) => spell(space, at))
      return unlessStuck(
        () => Result.succeed(solutionsOf(search, line.cells(), wantsRoots)),
        (reason) =>
          fail(
            reason,
            unlessStuck(written, () => [])
          )
      )
    }, fail)
  })
