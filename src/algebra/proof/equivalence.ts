/** Decides equality where it can: by simplifying, by a proof, or by a counterexample. */
import * as Result from "effect/Result"
import { equals } from "../../expr/equality.ts"
import { Budget, limitsOf } from "../../expr/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { isDigit, sub } from "../../expr/node.ts"
import { functionsOf } from "../../functions/standard.ts"
import { completed, type FunctionOptions } from "../../functions/table.ts"
import { hasEvaluate, unfold } from "../../functions/unfold.ts"
import { expanding } from "../expand.ts"
import { shrinking } from "../simplify/simplify.ts"
import { type AlgebraOptions, type Method, transform } from "../transform.ts"
import { prove } from "./prove.ts"
import { findWitness, type Search, type Witness } from "./witness.ts"

/** What is known about two expressions. */
export type Verdict =
  /** Proved equal wherever both have a value. */
  | { readonly _tag: "Equal" }
  /** Both have a value at `point`, and their true values there are not the same. */
  | ({ readonly _tag: "Different" } & Witness)
  /** Neither a proof nor such a point was found. */
  | { readonly _tag: "Unknown" }

/** What may be assumed, the limits, and the functions. */
export interface EquivalenceOptions extends AlgebraOptions, FunctionOptions {}

/** Each attempt gets this share of `limits.work`, so that the next can follow when it fails. */
const SHARE = 1 / 8

const QUICK_LOOK: Search = { points: 4, bits: 96, visibleOnly: true }

const LONG_LOOKS: ReadonlyArray<Search> = [
  { points: 400, bits: 96, visibleOnly: true },
  { points: 64, bits: 256, visibleOnly: false },
  { points: 3, bits: 2048, visibleOnly: false }
]

/** Looks briefly for a counterexample, then for a proof, then longer for a counterexample. */
export const compareValues = (self: Expr, that: Expr, options?: EquivalenceOptions): Verdict => {
  if (equals(self, that)) return { _tag: "Equal" }
  const [a, b] = [self, that].map((expr) => unfold(expr, functionsOf(options)).expr)
  // An `evaluate` needs even the arguments that the body beside it does without.
  const required = [self, that]
    .filter((expr) => expr !== a && expr !== b)
    .map((expr) => unfold(expr, functionsOf(options), hasEvaluate).expr)
  const functions = completed(functionsOf(options))
  const positive = new Set(options?.positive)
  const limits = limitsOf(options)
  const share = { ...limits, work: limits.work * SHARE }
  const attempt = <A>(work: (budget: Budget) => A): A | undefined => new Budget(limits).attempt(share.work, work)

  const look = (search: Search): Verdict | undefined => {
    const witness = attempt((budget) => findWitness([a, b], required, search, positive, functions, budget))
    return witness && { _tag: "Different", ...witness }
  }
  const transformed = (expr: Expr, method: Method): Expr =>
    Result.getOrElse(transform(expr, method, { ...options, limits: share }), () => expr)
  const proves = (left: Expr, right: Expr): boolean =>
    attempt((budget) => prove(left, right, positive, functions, budget)) ?? false
  // Simplified expressions have values in more places, which can make a proof easier or harder.
  const provesSimplified = (): boolean => {
    const [left, right] = [transformed(a, shrinking), transformed(b, shrinking)]
    return (left !== a || right !== b) && proves(left, right)
  }
  const vanishes = (method: Method): boolean => isDigit(transformed(sub(a, b), method), 0)
  // A row may state facts that are hard to find in its body.
  const vanishesByFacts = (): boolean =>
    (a !== self || b !== that) && isDigit(transformed(sub(self, that), shrinking), 0)

  const early = look(QUICK_LOOK)
  if (early !== undefined) return early
  if (vanishes(shrinking) || proves(a, b) || provesSimplified() || vanishes(expanding) || vanishesByFacts())
    return { _tag: "Equal" }
  return (
    LONG_LOOKS.reduce<Verdict | undefined>((found, search) => found ?? look(search), undefined) ?? { _tag: "Unknown" }
  )
}
