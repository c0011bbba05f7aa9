/**
 * Finds closed forms for branch points with the exact solver. That solver uses root isolation itself, so isolation
 * cannot import it, and is given this as a source of candidates.
 */
import { equals } from "../../expr/equality.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, num, variable, zero } from "../../expr/node.ts"
import { schedule } from "../../expr/traversal.ts"
import type { Curve } from "../../analysis/curve.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { solveExact } from "../exact.ts"
import { isEquation } from "../logic.ts"
import { byGuessing, type CandidateSource } from "../../analysis/roots/branch-points.ts"

/**
 * The solver is asked only about intervals of at most this relative width. By then, bisection has separated most roots
 * from the branch point.
 */
const NARROW = 1e-2

const zerosBetween = ({ budget, expr, functions, name }: Curve, from: number, to: number): Array<Expr> => {
  const near = apply("and", apply("ge", variable(name), num(from)), apply("le", variable(name), num(to)))
  const found = budget.attempt(Math.min(budget.allowance / 4, 200_000), () =>
    solveExact(apply("and", apply("eq", expr, zero), near), name, { functions }, budget)
  )
  if (found?._tag !== "Success" || found.success._tag !== "Region") return []
  return schedule(found.success.condition).nodes.flatMap((node) => (isEquation(node) ? node.args[1] : []))
}

/**
 * Proposes the guesses, and then the solver's zeros. Those are cached for the narrower intervals that follow in one
 * search.
 */
export const byGuessingOrSolving = (): CandidateSource => {
  const asked: Array<{ expr: Expr; from: number; to: number; zeros: ReadonlyArray<Expr> }> = []
  return function* (radicand: Curve, interval: Interval) {
    yield* byGuessing(radicand, interval)
    const { high, low } = interval
    const size = Math.max(-low, high)
    if (!(high - low < NARROW * size && size < 1e300)) return
    radicand.budget.spend(asked.length)
    let answer = asked.find(({ expr, from, to }) => from <= low && high <= to && equals(expr, radicand.expr))
    if (answer === undefined) {
      const [from, to] = [low - 1e-9 * size, high + 1e-9 * size]
      asked.push((answer = { expr: radicand.expr, from, to, zeros: zerosBetween(radicand, from, to) }))
    }
    yield* answer.zeros
  }
}
