/**
 * Proves that two expressions are equal wherever both have a value, by case analysis.
 *
 * In each case, both are quotients of polynomials in some generators, such as `x`, `e^x` and `tan(x/2)`, as in Risch's
 * differential fields. The case is proved if their difference reduces to the zero polynomial.
 *
 * A case that needs the sign of a polynomial splits in two. If its reasoning fails where a polynomial is 0, that
 * boundary becomes a further case. If the proof needs the residue of an integer variable, it is repeated for each
 * residue class. Overlooking a relation among the generators can lose a proof, but never gives a false one.
 */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { NoValue, recover } from "../../core/abort.ts"
import { Interpreter } from "../../evaluate/interpreter.ts"
import { Semantics } from "../../evaluate/number-domain.ts"
import type { Schedule } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import { add, mul, num, variable } from "../../expr/node.ts"
import { shareAll } from "../../expr/sharing.ts"
import { scheduleAll } from "../../expr/traversal.ts"
import { substitute } from "../../expr/substitute.ts"
import * as F from "../../polynomial/field.ts"
import type { Quotient } from "../../polynomial/field.ts"
import { type Assumptions, type Boundary, type Hypotheses, SignNeeded } from "./case.ts"
import { ElementaryCase } from "./elementary.ts"
import { canHold } from "./feasible.ts"
import { Generators } from "./generators.ts"
import { quotientOf } from "./products.ts"
import { quotientDomain } from "./quotients.ts"
import { integerBoundaries } from "./integers.ts"

/** Tests a claim about a difference in one case. It may end the case by aborting with `SignNeeded` or `NoValue`. */
export type Claim = (context: ElementaryCase, difference: () => Quotient) => boolean

const isZero: Claim = (_, difference) => F.isZero(difference())

/** How an attempt ends. It is `vacuous` if no case has a value. */
type ProofOutcome = "proved" | "vacuous" | "failed"

/** The difference of a schedule's two roots in one case. */
const differenceIn = (context: ElementaryCase, plan: Schedule, given: Hypotheses): Quotient => {
  context.field.budget.spend(100 + 10 * plan.nodes.length)
  const interpreter = new Interpreter(plan, new Semantics(quotientDomain(context, given), given.functions))
  interpreter.run()
  const [left, right] = plan.roots.map((root) => interpreter.values[root])
  return context.subtract(left, right)
}

/** How many boundaries may be assumed at once. */
const MOST_BOUNDARIES = 8

/**
 * If a boundary has turned out to be a product, the same boundaries with each of its factors in its place: `x² − 1` is 0
 * where `x − 1` or `x + 1` is. A factor that is already assumed would lead back to an earlier case, so it prevents this.
 */
const splitBoundary = (
  generators: Generators,
  boundaries: ReadonlyArray<Boundary>
): Array<Array<Boundary>> | undefined => {
  for (const [i, boundary] of boundaries.entries()) {
    const factors = typeof boundary === "string" ? [] : [...generators.refine(quotientOf(boundary)).factors.keys()]
    if (factors.length > 1 && !factors.some((factor) => boundaries.includes(factor)))
      return factors.map((factor) => boundaries.with(i, factor))
  }
  return undefined
}

/** Works through a list of open cases, which starts with the one that assumes nothing. */
const byCases = (plan: Schedule, given: Hypotheses, claim: Claim, generators: Generators): ProofOutcome => {
  const open: Array<Assumptions> = [{ signs: new Map(), boundaries: [] }]
  const visited = new Set<string>()
  let hasValue = false

  const assume = (boundaries: ReadonlyArray<Boundary>): void => {
    const key = boundaries
      .map((boundary) => (typeof boundary === "string" ? boundary : boundary.key))
      .sort()
      .join("|")
    if (!visited.has(key)) open.unshift({ signs: new Map(), boundaries })
    visited.add(key)
  }

  for (let assumptions = open.pop(); assumptions !== undefined; assumptions = open.pop()) {
    const { boundaries, signs } = assumptions
    const narrower = splitBoundary(generators, boundaries)
    if (narrower !== undefined) {
      for (const each of narrower) assume(each)
      continue
    }
    const { revision } = generators
    const context = new ElementaryCase(generators, assumptions)
    let further: Iterable<Boundary> | undefined = context.boundaries
    const outcome = recover([SignNeeded, NoValue], () => {
      if (claim(context, () => differenceIn(context, plan, given))) hasValue = true
      else if (generators.revision === revision) further = integerBoundaries(generators, assumptions)
      else return "revised"
      return "done"
    })
    if (Result.isSuccess(outcome) && outcome.success === "revised") {
      open.push(assumptions)
      continue
    }
    if (Result.isFailure(outcome) && outcome.failure._tag === "SignNeeded") {
      const { factor } = outcome.failure
      const both = ([-1, 1] as const).map((sign) => new Map(signs).set(factor, sign))
      for (const more of both) if (canHold(generators, more, factor)) open.push({ signs: more, boundaries })
      continue
    }
    if (further === undefined) return "failed"
    for (const boundary of further) {
      // If a boundary comes up again, then assuming it did not help.
      if (boundaries.includes(boundary) || boundaries.length >= MOST_BOUNDARIES) return "failed"
      assume([...boundaries, boundary])
    }
  }
  return hasValue ? "proved" : "vacuous"
}

/** Into how many classes the values of the integer variables are divided, at most. */
const MOST_CLASSES = 256n

/**
 * Proves by cases. If that needs the residue of an integer `n`, it substitutes each class `m n + r` and tries again.
 */
const byRemainders = (
  pair: ReadonlyArray<Expr>,
  given: Hypotheses,
  claim: Claim,
  budget: Budget,
  classes: bigint
): ProofOutcome => {
  const plan = scheduleAll(shareAll(pair))
  const generators = new Generators(new F.Field(budget), true)
  let outcome = byCases(plan, given, claim, generators)
  if (outcome === "failed" && generators.hasUsedRelations)
    outcome = byCases(plan, given, claim, new Generators(new F.Field(budget), false))
  const [wanted] = generators.moduli
  if (outcome !== "failed" || wanted === undefined || classes * wanted[1] > MOST_CLASSES) return outcome
  const [name, modulus] = wanted
  let hasValue = false
  // With these remainders, the new `n` is positive exactly where the old one is.
  for (let remainder = 0n; remainder > -modulus; remainder--) {
    const member = new Map([[name, add(mul(num(modulus), variable(name)), num(remainder))]])
    const inClass = pair.map((expr) => substitute(expr, member))
    outcome = byRemainders(inClass, given, claim, budget, classes * modulus)
    if (outcome === "failed") return outcome
    hasValue ||= outcome === "proved"
  }
  return hasValue ? "proved" : "vacuous"
}

/** Whether a proof was found for a claim about `a - b`. */
export const prove = (a: Expr, b: Expr, given: Hypotheses, budget: Budget, claim: Claim = isZero): boolean =>
  byRemainders([a, b], given, claim, budget, 1n) === "proved"
