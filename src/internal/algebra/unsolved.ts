/** The error that the symbolic solvers and the calculus share. */
import type { UnsolvedReason } from "../core/abort.ts"
import type { Expr } from "../expr/model.ts"
import { TaggedError } from "../core/tagged-error.ts"

/** No answer was found that is certain to be right. That does not say that there is none. */
export class Unsolved
  extends /* @__PURE__ */ TaggedError("Unsolved")<{
    /** What could not be solved. */
    readonly expr: Expr
    /** Why, as a code for programs. The message says it in words. */
    readonly reason: UnsolvedReason
    readonly message: string
    /** The roots that a solver did find, which may not be all. Otherwise it is empty. */
    readonly roots: ReadonlyArray<Expr>
  }>
{
  constructor({
    expr,
    message,
    reason = "NoMethod",
    roots = []
  }: {
    readonly expr: Expr
    readonly message: string
    readonly reason?: UnsolvedReason | undefined
    readonly roots?: ReadonlyArray<Expr> | undefined
  }) {
    super({ expr, message, reason, roots })
  }
}
