/** `Solve.exact`: one condition in one unknown. */
import * as Result from "effect/Result"
import { type Form, monomialsOf } from "../algebra/form/form.ts"
import { decidedOr, Undecided } from "../algebra/proof/undecided.ts"
import { Unsolved } from "../algebra/unsolved.ts"
import { limited, type LimitExceeded } from "../expr/limits.ts"
import type { Expr } from "../expr/model.ts"
import { variable } from "../expr/node.ts"
import { brief } from "../expr/text.ts"
import { next } from "../number/directed.ts"
import * as Q from "../number/fraction.ts"
import * as I from "../number/interval.ts"
import type { Interval } from "../number/interval.ts"
import * as Sign from "../number/sign.ts"
import { Finder } from "./equation/finder.ts"
import { Line } from "./line.ts"
import { allOf, atomsOf, conjunctsOf, guardOf } from "./logic.ts"
import { rearrange } from "./parameters/rearrange.ts"
import { Regions } from "./parameters/region.ts"
import { isEquation, type Options, pose } from "./problem.ts"
import type { Reals } from "./reals.ts"
import { type Solutions, solutionsOf, spell } from "./solutions.ts"

/** The bounds that a condition puts on the unknown by the linear inequalities that `and` joins in it. */
const windowOf = (space: Reals, condition: Form, unknown: Form): Interval =>
  conjunctsOf(condition).reduce((window, part) => {
    const { form, signs } = guardOf(space, part)
    const isLinear = monomialsOf(form).every((monomial) => monomial === unknown || monomial.isConstant)
    const slope = space.forms.termsOf(form).find(([monomial]) => monomial === unknown)?.[1]
    const isInequality = Sign.mayBeNegative(signs) !== Sign.mayBePositive(signs)
    if (!isLinear || slope === undefined || !isInequality) return window
    const isAbove = Sign.mayBePositive(signs) !== Q.isNegative(slope)
    const end = space.forms.subtract(unknown, space.forms.distribute(form, Q.reciprocal(slope)))
    const near = decidedOr(
      () => Q.toNumber(space.bound(end, isAbove ? -1n : 1n)),
      () => NaN
    )
    if (!Number.isFinite(near)) return window
    const narrower = I.within(window, isAbove ? I.make(next(near, -1), Infinity) : I.make(-Infinity, next(near, 1)))
    return I.isEmpty(narrower) ? window : narrower
  }, I.ALL)

const withParameters = (search: Finder, condition: Form, wantsRoots: boolean): Solutions => {
  const roots = wantsRoots ? rearrange(search, condition) : undefined
  return (
    roots ??
    decidedOr(
      (): Solutions => ({ _tag: "Region", condition: new Regions(search).of(condition) }),
      (reason) => {
        const solutions = wantsRoots ? undefined : rearrange(search, condition)
        if (solutions !== undefined) return solutions
        const findings = wantsRoots
          ? atomsOf(condition).flatMap((atom) => search.zeros(guardOf(search.space, atom).form))
          : []
        throw new Undecided(findings.find((finding) => finding.kind === "Gap")?.reason ?? reason)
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
    return decidedOr((): Result.Result<Solutions, Unsolved> => {
      const { bounds, conditions, space } = pose([self], [name], options)
      const unknown = space.variable(name)
      const condition = space.lowerTotal(allOf([...bounds, ...conditions]))
      const search = new Finder(space, unknown, windowOf(space, condition, unknown))
      const wantsRoots = isEquation(conditions[0])
      if (space.freeIn(condition).some((other) => other !== search.unknown))
        return Result.succeed(withParameters(search, condition, wantsRoots))
      const line = new Line(search, condition)
      const written = (): Array<Expr> =>
        line
          .someSolutions()
          .flatMap((at) => space.spelled(at) ?? [])
          .map((at) => spell(space, at))
      return decidedOr(
        () => Result.succeed(solutionsOf(search, line.cells(), wantsRoots)),
        (reason) =>
          fail(
            reason,
            decidedOr(written, () => [])
          )
      )
    }, fail)
  })
