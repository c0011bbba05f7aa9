import * as Result from "effect/Result"
import type { FunctionOptions } from "../core/definition.ts"
import { equals } from "../core/equality.ts"
import { Budget, limited, limitsOf } from "../core/limits.ts"
import type { Expr } from "../core/model.ts"
import { isDigit, sub } from "../core/node.ts"
import { functionsOf } from "../core/standard.ts"
import { prove } from "./proof/prove.ts"
import { type AlgebraOptions, expanding, shrinking, transform } from "./transform.ts"
import { findWitness, type Witness } from "./witness.ts"

/** What is known about two expressions. */
export type Verdict =
  /** Proved equal wherever both have a value. */
  | { readonly _tag: "Equal" }
  /** Both have a value at `point`, and `left` and `right` differ there by more than rounding. */
  | ({ readonly _tag: "Different" } & Witness)
  /** Neither a proof nor such a point was found. */
  | { readonly _tag: "Unknown" }

/** What may be assumed, the limits, and the functions. */
export interface EquivalenceOptions extends AlgebraOptions, FunctionOptions {}

/** An attempt at a proof gets this share of `limits.work`: it has somewhere to go when it fails. */
const SHARE = 1 / 8

/** Looks briefly for a counterexample, then for a proof, then longer for a counterexample. */
export const compareValues = (a: Expr, b: Expr, options?: EquivalenceOptions): Verdict => {
  if (equals(a, b)) return { _tag: "Equal" }
  const positive = new Set(options?.positive)
  const limits = limitsOf(options)
  const share = { ...limits, work: limits.work * SHARE }
  const search = (tries: number): Verdict | undefined => {
    const witness = findWitness(a, b, positive, functionsOf(options), tries)
    return witness && { _tag: "Different", ...witness }
  }
  const simplified = (expr: Expr): Expr => Result.getOrElse(transform(expr, shrinking, options), () => expr)
  const proves = (left: Expr, right: Expr): boolean =>
    Result.getOrElse(
      limited(() => Result.succeed(prove(left, right, positive, new Budget(share)))),
      () => false
    )

  const expandsToZero = (): boolean => {
    const expanded = transform(sub(a, b), expanding, { ...options, limits: share })
    return Result.isSuccess(expanded) && isDigit(expanded.success, 0)
  }

  const early = search(4)
  if (early !== undefined) return early
  // Simplified expressions have values in more places, which can make a proof easier or harder.
  const isEqual =
    isDigit(simplified(sub(a, b)), 0) || proves(a, b) || proves(simplified(a), simplified(b)) || expandsToZero()
  return isEqual ? { _tag: "Equal" } : (search(400) ?? { _tag: "Unknown" })
}
