/** Decides equality where it can: by simplifying, by a proof, or by a counterexample. */
import type { Budget } from "../../core/budget.ts"
import { equals } from "../../expr/equality.ts"
import type { Expr } from "../../expr/model.ts"
import { functionsOf } from "../../functions/standard.ts"
import type { FunctionOptions } from "../../functions/table.ts"
import { hasEvaluate, unfold } from "../../functions/unfold.ts"
import type { AlgebraOptions } from "../transform.ts"
import { EqualityProver } from "./comparison.ts"
import { provesConstantIn } from "./up-to-constant.ts"
import { type SearchEffort, type Witness, WitnessSearch } from "./witness.ts"

/** What is known about two expressions. */
export type Verdict =
  /** Proved equal wherever both have a value, which is more than single points unless neither has more. */
  | { readonly _tag: "Equal" }
  /**
   * Both have a value at `point`, and their true values there are not the same. Under `domain: "same"`, one of them may
   * have none there instead, and is then NaN.
   */
  | ({
      readonly _tag: "Different"
      /** With `upToConstant`: a point on the same interval, at which they are apart by another amount. */
      readonly second?: Witness
      /** The true point, where `point` is only a double beside it: `3x == 1` and `3x == 2` differ at no decimal. */
      readonly exactly?: Readonly<Record<string, Expr>>
    } & Witness)
  /** Neither a proof nor such a point was found. */
  | { readonly _tag: "Unknown" }

/** Assumptions about the variables, the limits, and the function table. */
export interface EquivalenceOptions extends AlgebraOptions, FunctionOptions {
  /** Variables that are integers. `Equal` then holds only where they are, and they are integers in a `point`. */
  readonly integer?: ReadonlyArray<string> | undefined
  /**
   * A variable, by which to compare as antiderivatives. `Equal` then says that the difference is constant on each
   * interval of it throughout which both have a value. The constant may depend on the interval and on other variables.
   * For an integer variable, it is the same at all of its values.
   */
  readonly upToConstant?: string | undefined
  /** With `"same"`, `Equal` also says that both have a value at the same points, so `x / x` is `Different` from `1`. */
  readonly domain?: "same" | undefined
}

/** The options of a comparison whose limits are those of its budget. */
export type ComparisonOptions = Omit<EquivalenceOptions, "limits">

const QUICK_SEARCH: SearchEffort = { points: 4, bits: 96, visibleOnly: true }

const LONG_SEARCHES: ReadonlyArray<SearchEffort> = [
  { points: 400, bits: 96, visibleOnly: true },
  { points: 64, bits: 256, visibleOnly: false },
  { points: 3, bits: 2048, visibleOnly: false }
]

/** Looks briefly for a counterexample, then for a proof, then longer for a counterexample. */
export const compareValues = (
  self: Expr,
  that: Expr,
  options: ComparisonOptions | undefined,
  budget: Budget
): Verdict => {
  if (equals(self, that)) return { _tag: "Equal" }
  const prover = new EqualityProver(self, that, options, budget)
  const { given, pair, written } = prover
  const name = options?.upToConstant
  // These must also have a value at a witness, because an `evaluate` needs even the arguments that its body ignores.
  const required = written
    .filter((expr) => !pair.includes(expr))
    .map((expr) => unfold(expr, functionsOf(options), hasEvaluate).expr)

  const findCounterexample = (effort: SearchEffort): Verdict | undefined =>
    prover.attempt((): Verdict | undefined => {
      const search = new WitnessSearch(pair, required, effort, given, budget)
      if (name === undefined) {
        const witness = search.findDifference()
        return witness && { _tag: "Different", ...witness }
      }
      const witnesses = search.findVariation(name)
      return witnesses && { _tag: "Different", ...witnesses[0], second: witnesses[1] }
    })

  const early = findCounterexample(QUICK_SEARCH)
  if (early !== undefined) return early
  if (name === undefined ? prover.provesEqual() : provesConstantIn(prover, name)) return { _tag: "Equal" }
  for (const effort of LONG_SEARCHES) {
    const late = findCounterexample(effort)
    if (late !== undefined) return late
  }
  return { _tag: "Unknown" }
}
