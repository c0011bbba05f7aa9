/**
 * Computes a correctly rounded value by Ziv's strategy (Abraham Ziv, "Fast evaluation of elementary mathematical
 * functions with correctly rounded last bit", 1991).
 *
 * A fast path tries fractions of small integers, and under a rounding function doubles with an error bound. If that
 * fails, the value is enclosed at a working precision, which doubles until the whole enclosure rounds to one result. That
 * may never happen for a value that lies exactly on a rounding boundary or a discontinuity, so from the third round on
 * the algebra is also asked for proofs.
 */
import * as Equal from "effect/Equal"
import * as Result from "effect/Result"
import { Budget } from "../core/budget.ts"
import { interpret, Interpreter } from "../evaluate/interpreter.ts"
import { Semantics } from "../evaluate/number-domain.ts"
import { limited, LimitExceeded } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { schedule } from "../expr/traversal.ts"
import * as B from "../number/ball/ball.ts"
import { type Enclosure, Enclosures, isExact, sign } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"
import { type SmallFraction, TOO_LONG } from "../number/rational/small-fraction.ts"
import { attempt, enclosureDomain, type Problem } from "./attempt.ts"
import type { ExactError } from "./errors.ts"
import { Estimates, settlesEstimates } from "./estimates.ts"
import { exactly, Proofs, ProvingSemantics, type SymbolicEnclosure } from "./proving-domain.ts"
import { SmallFractions } from "./small-fractions.ts"
import { BITS_PER_DIGIT, type Target } from "./target.ts"

/** The bits beyond those of the result with which the first attempt is made. */
const GUARD_BITS = 40

/** In the first attempt, a longer fraction becomes a ball. That is quicker, and mostly enough. */
const FIRST_DIGITS = 8

/** The result of an attempt. When proofs are in use, `sideOf` gives the sign of the value minus a fraction. */
export interface Finding {
  readonly value: Enclosure
  readonly reals: Enclosures
  readonly sideOf?: (x: Q.Fraction) => number | undefined
}

/** One attempt without proofs. */
export const bounded = (problem: Problem, reals: Enclosures): Result.Result<Finding | undefined, ExactError> => {
  const domain = enclosureDomain(problem, reals)
  const meaning = new Semantics(domain, problem.unfolded.functions)
  return Result.map(
    attempt(problem, { domain, meaning, enclosureOf: (value) => value }),
    (value) => value && { value, reals }
  )
}

const proved = (
  problem: Problem,
  reals: Enclosures,
  proofs: Proofs
): Result.Result<Finding | undefined, ExactError> => {
  const meaning = new ProvingSemantics(enclosureDomain(problem, reals), problem.unfolded.functions, proofs)
  const { domain } = meaning
  return Result.map(
    attempt<SymbolicEnclosure>(problem, { domain, meaning, enclosureOf: ({ value }) => value }),
    (known) => known && { value: known.value, reals, sideOf: (x) => sign(domain.sub(known, exactly(x)).value) }
  )
}

/** The budget of a public call that works on one problem. A few passes over its formula are free. */
export const budgetOf = ({ limits, unfolded }: Problem): Budget => {
  const budget = new Budget(limits)
  budget.allowFor(schedule(unfolded.expr).nodes.length)
  return budget
}

/** Doubles the precision, starting from `bits`, until `conclude` returns a result or a limit is reached. */
export const refine = <A, E = never>(
  problem: Problem,
  bits: number,
  conclude: (finding: Finding, budget: Budget) => Result.Result<A, E> | undefined,
  budget: Budget
): Result.Result<A, E | ExactError> =>
  limited<A, E | ExactError>(() => {
    const { digits } = problem.limits
    let proofs: Proofs | undefined
    // The first round keeps only short fractions, the second all, and from the third on proofs are sought.
    for (let round = 0; round < 3 || bits <= 2 * BITS_PER_DIGIT * digits; round++, bits *= 2) {
      const reals = new Enclosures(bits, round === 0 ? Math.min(FIRST_DIGITS, digits) : digits, budget)
      const finding =
        round < 2
          ? bounded(problem, reals)
          : proved(problem, reals, (proofs ??= new Proofs(problem.unfolded.functions, budget)))
      if (Result.isFailure(finding)) return Result.fail(finding.failure)
      const conclusion = finding.success && conclude(finding.success, budget)
      if (conclusion !== undefined) return conclusion
    }
    return Result.fail(new LimitExceeded("digits", digits, "Neither that precision nor a proof settles the value"))
  })

/** The rounded value of a finding, or `undefined` if the rounding is not yet certain. */
export const rounded = <A>(target: Target<A>, { reals, sideOf, value }: Finding, budget: Budget): A | undefined => {
  if (isExact(value)) return target.ofFraction(value, budget)
  const certain = target.ofBall(value, budget)
  if (certain !== undefined || sideOf === undefined) return certain
  const boundary = target.boundaryIn(value, budget)
  const side = boundary && sideOf(boundary)
  if (boundary === undefined || side === undefined) return undefined
  if (side === 0) return target.ofFraction(boundary, budget)
  // The value is on one side of the boundary. It rounds like the numbers just beside it, unless a second one follows.
  const outer = B.end(value, BigInt(side))
  const step = B.scale(B.abs(Q.isZero(boundary) ? outer : reals.ball(boundary)), -target.bits - GUARD_BITS / 2)
  const beside = reals.ball(side > 0 ? reals.add(boundary, step) : reals.sub(boundary, step))
  const [first, last] = [beside, outer].map((end) => target.ofBall(end, budget))
  return Equal.equals(first, last) ? first : undefined
}

/** The value by the fast path, or `TOO_LONG`. */
export const smallFractionOf = ({ env, unfolded: { expr, functions } }: Problem): SmallFraction => {
  const plan = schedule(expr)
  const value = interpret(plan, new Semantics(new SmallFractions(env), functions))
  if (value !== TOO_LONG || !plan.nodes.some(settlesEstimates)) return value
  return interpret(plan, new Semantics(new Estimates(env), functions)).exact
}

/** The value of each node of the unfolded expression that the fast path evaluates to a small fraction. */
export const smallFractionsOf = ({ env, unfolded: { expr, functions } }: Problem): ReadonlyMap<Expr, SmallFraction> => {
  const plan = schedule(expr)
  const interpreter = new Interpreter(plan, new Semantics(new SmallFractions(env), functions))
  interpreter.run()
  const values = new Map<Expr, SmallFraction>()
  for (const [index, node] of plan.nodes.entries()) {
    const value = interpreter.values.at(index) ?? TOO_LONG
    if (value !== TOO_LONG) values.set(node, value)
  }
  return values
}

/** The true value of a problem, rounded once. */
export const solve = <A>(problem: Problem, target: Target<A>, shared?: Budget): Result.Result<A, ExactError> => {
  const short = smallFractionOf(problem)
  if (short !== TOO_LONG)
    return limited(() => Result.succeed(target.ofSmallFraction(short, () => new Budget(problem.limits))))
  return refine(
    problem,
    target.bits + GUARD_BITS,
    (finding, budget) => {
      const value = rounded(target, finding, budget)
      return value === undefined ? undefined : Result.succeed(value)
    },
    shared ?? budgetOf(problem)
  )
}
