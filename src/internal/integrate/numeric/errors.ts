import type { Expr } from "../../expr/model.ts"
import { TaggedError } from "../../core/tagged-error.ts"
import { brief } from "../../expr/printer.ts"

/** It is proved that an integral has no finite value. */
export class Divergent
  extends /* @__PURE__ */ TaggedError("Divergent")<{
    /** The point near which it diverges, as a double. It may be infinite. */
    readonly at: number
    readonly message: string
  }>
{
  constructor(place: { readonly at: Expr | number; readonly near: number }) {
    const point = typeof place.at === "number" ? place.at : brief(place.at)
    super({ at: place.near, message: `The integral diverges at ${point}` })
  }
}
