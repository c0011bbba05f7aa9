/**
 * Finds the true value as a fraction, even if intermediate values are irrational. The simplest fraction in an enclosure
 * is a candidate, which then has to be proved equal to the value.
 */
import * as Result from "effect/Result"
import { LimitExceeded } from "../core/limits.ts"
import { abort } from "../core/abort.ts"
import * as B from "../number/ball/ball.ts"
import { isExact } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import { log10 } from "../number/integer/integer.ts"
import type { Problem } from "./attempt.ts"
import { type ExactError, NotRational } from "./errors.ts"
import { budgetOf, type Finding, refine } from "./refine.ts"
import { BITS_PER_DIGIT } from "./target.ts"

/** A ball is searched for fractions whose denominators have up to this many digits. */
const DIGITS = 100

/**
 * The fraction with the least denominator from `low` to `high`, by their continued fractions, unless that is too long.
 */
const simplestBetween = (low: Fraction, high: Fraction): Fraction | undefined => {
  let [numerator, denominator, lastNumerator, lastDenominator] = [1n, 0n, 0n, 1n]
  while (log10(denominator) < DIGITS) {
    const floor = Q.floor(low)
    const ceiling = Q.isInteger(low) ? floor : floor + 1n
    const isLast = Q.compare(Q.int(ceiling), high) <= 0
    const term = isLast ? ceiling : floor
    ;[numerator, denominator, lastNumerator, lastDenominator] = [
      term * numerator + lastNumerator,
      term * denominator + lastDenominator,
      numerator,
      denominator
    ]
    if (isLast) return log10(denominator) < DIGITS ? { numerator, denominator } : undefined
    ;[low, high] = [Q.reciprocal(Q.sub(high, Q.int(floor))), Q.reciprocal(Q.sub(low, Q.int(floor)))]
  }
  return undefined
}

/** Whether all members of a ball without 0 have more than so many digits before the point, or zeros after it. */
const isOutOfReach = (x: B.Ball, digits: number): boolean =>
  B.order(x) < -BITS_PER_DIGIT * digits || B.order(B.end(B.abs(x), -1n)) - 1 > BITS_PER_DIGIT * digits

/** The value of a problem as a fraction. */
export const solveForFraction = (problem: Problem): Result.Result<Fraction, ExactError | NotRational> => {
  const expr = problem.unfolded.input
  const conclude = ({ reals, sideOf, value }: Finding): Result.Result<Fraction, NotRational> | undefined => {
    if (isExact(value)) return Result.succeed(value)
    if (sideOf === undefined) return undefined
    // No precision helps where any fraction of that size would be too long to write down.
    if (B.sign(value) !== undefined && isOutOfReach(value, reals.digits))
      abort(new LimitExceeded("digits", reals.digits))
    // A ball may stand for a fraction that was too long for this attempt.
    if (reals.hasGivenUpFractions || Math.abs(value.exponent) > 4 * reals.digits + reals.bits) return undefined
    const candidate = simplestBetween(B.middleOf(B.end(value, -1n)), B.middleOf(B.end(value, 1n)))
    if (candidate === undefined) return Result.fail(new NotRational({ expr, path: [] }, DIGITS))
    // Every ball contains some fraction. Try a proof only if this one is much simpler than chance would explain.
    const width = B.order({ ...value, middle: 0n })
    const isWorthProving = width + 2 * BITS_PER_DIGIT * log10(candidate.denominator) < -30
    const side = isWorthProving ? sideOf(candidate) : undefined
    if (side === 0) return Result.succeed(candidate)
    // Distinct fractions differ by at least 1 over the product of their denominators.
    const isOnlyCandidate = width < -BITS_PER_DIGIT * 2 * DIGITS - 2
    return side !== undefined && isOnlyCandidate ? Result.fail(new NotRational({ expr, path: [] }, DIGITS)) : undefined
  }
  return refine(problem, 200, conclude, budgetOf(problem))
}
