// Builds answers from the library's results.
import { Result } from "effect"
import { type Expr, MathMl } from "effect-expr"
import { limits } from "./limits.ts"
import type { Answer, Part } from "./messages.ts"

export interface Failure {
  readonly _tag: string
  readonly message: string
}

/** The message of a limit names the option that raises it, which is of no use to a visitor. */
export const noteOn = ({ _tag, message }: Failure): Part => ({
  note: _tag === "LimitExceeded" ? "This is past the limits of the playground." : message
})

export const math = (expr: Expr.Expr): Part =>
  Result.match(MathMl.print(expr, { limits }), { onSuccess: (markup) => ({ markup }), onFailure: noteOn })

/** The lines for a value, or else the reason that there is none. */
export const answer = <A>(result: Result.Result<A, Failure>, linesFor: (value: A) => Answer["lines"]): Answer => ({
  lines: Result.match(result, { onSuccess: linesFor, onFailure: (failure) => [[noteOn(failure)]] })
})
