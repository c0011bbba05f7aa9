import type { Expr } from "../expr/model.ts"
import { TaggedError } from "../core/tagged-error.ts"

/** No answer was found that is certain to be right. That does not say that there is none. */
export class Unsolved
  extends /* @__PURE__ */ TaggedError("Unsolved")<{
    /** What could not be solved. */
    readonly expr: Expr
    readonly message: string
    /** The roots that a solver did find, which may not be all. Otherwise it is empty. */
    readonly roots: ReadonlyArray<Expr>
  }>
{
  constructor({
    expr,
    message,
    roots = []
  }: {
    readonly expr: Expr
    readonly message: string
    readonly roots?: ReadonlyArray<Expr> | undefined
  }) {
    super({ expr, message, roots })
  }
}
