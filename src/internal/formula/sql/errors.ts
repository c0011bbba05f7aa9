/** Why a formula cannot be written in SQL. */
import * as Result from "effect/Result"
import type { TargetError } from "../../compile/text/emit.ts"
import { abort, recover } from "../../core/abort.ts"
import { clip } from "../../core/names.ts"
import { TaggedError } from "../../core/tagged-error.ts"
import type { InvalidOption } from "../../exact/errors.ts"
import type { Span } from "../../parser/index.ts"
import { Unsupported } from "./fragment.ts"

/** The database cannot compute a part of a formula exactly, or an option that it needs for that is missing. */
export class UnsupportedPart
  extends /* @__PURE__ */ TaggedError("UnsupportedPart")<{
    /** The text of the part, and where it stands in the formula. */
    readonly part: string
    readonly span: Span
    readonly message: string
  }>
{
  constructor(source: string, { end, start }: Span, target: string, why: string) {
    const part = source.slice(start, end)
    super({ part, span: { start, end }, message: `${clip(part)} cannot be written in ${target}: ${why}` })
  }
}

/** Every way in which writing a formula in SQL can fail. */
export type FormulaSqlError = UnsupportedPart | InvalidOption | TargetError

/** Does the work for one part of a formula. If the dialect refuses it, this aborts with `UnsupportedPart`. */
export const atPart = <A>(source: string, target: string, span: () => Span, work: () => A): A =>
  Result.getOrElse(recover([Unsupported], work), ({ reason }) =>
    abort(new UnsupportedPart(source, span(), target, reason))
  )
