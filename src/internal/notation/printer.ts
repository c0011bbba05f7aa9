/** What the printers share: their safe and unsafe signatures, and their limits. */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { tryCall } from "../core/abort.ts"
import { sizeOf } from "../expr/header.ts"
import { LimitExceeded, type LimitOptions, limitsOf } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { startsWithExpr } from "../expr/node.ts"
import { schedule } from "../expr/traversal.ts"
import { EXTRA_SIZE_ADVICE, extraSizeAsTree, maxExtraSize } from "./extra-size.ts"

/** Writes an expression, unless it is too large to write out. */
export interface Print<Options> {
  (self: Expr, options?: Options): Result.Result<string, LimitExceeded>
  (options?: Options): (self: Expr) => Result.Result<string, LimitExceeded>
  (self: Expr): Result.Result<string, LimitExceeded>
}

/** Writes an expression, or throws `LimitExceeded`. */
export interface PrintUnsafe<Options> {
  (self: Expr, options?: Options): string
  (options?: Options): (self: Expr) => string
  (self: Expr): string
}

/** A printer that writes out the whole tree, within the limits. */
export const printer = <Options extends LimitOptions>(
  write: (expr: Expr, options: Options | undefined) => string
): Print<Options> =>
  dual(startsWithExpr, (self: Expr, options?: Options): Result.Result<string, LimitExceeded> => {
    const limits = limitsOf(options)
    const { nodes } = limits
    const advice = "Infix.print and ExprSchema.Dag write each shared node once"
    if (sizeOf(self) > nodes) return Result.fail(new LimitExceeded("nodes", nodes, advice))
    if (extraSizeAsTree(schedule(self)) > maxExtraSize(limits))
      return Result.fail(new LimitExceeded("nodes", nodes, `${EXTRA_SIZE_ADVICE}. ${advice}`))
    return Result.mapError(
      tryCall(() => write(self, options)),
      (error) => {
        // Long names can make a text of few nodes longer than the engine's longest string.
        if (!(error instanceof RangeError)) throw error
        return new LimitExceeded("nodes", nodes, "Counting long names, the text is more than a string holds")
      }
    )
  })

/** Makes the variant of a printer that throws its error. */
export const unsafe = <Options>(print: Print<Options>): PrintUnsafe<Options> =>
  dual(startsWithExpr, (self: Expr, options?: Options) => Result.getOrThrow(print(self, options)))
