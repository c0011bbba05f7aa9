/** The errors that evaluating a typed formula on a record can give. */
import type { ErrorFields, ErrorSite } from "../evaluate/errors.ts"
import type { ExactError, InvalidOption } from "../exact/errors.ts"
import { clip } from "../core/names.ts"
import { TaggedError } from "../core/tagged-error.ts"
import type { Span } from "../parser/index.ts"

/** A field that the formula needs is missing from the record, and has no fallback. */
export class MissingField extends TaggedError("MissingField")<ErrorFields & { readonly field: string }> {
  constructor(site: ErrorSite, field: string, isOfItem = false) {
    const message = isOfItem
      ? `An item has no value for ${clip(field)}. A fallback for that belongs inside the brackets, right after the field`
      : `The field ${clip(field)} has no value, and the formula has no fallback for it`
    super({ ...site, field, message })
  }
}

/** The formula needs the average, minimum or maximum of an empty list. */
export class EmptyList extends TaggedError("EmptyList")<ErrorFields & { readonly field: string }> {
  constructor(site: ErrorSite, field: string) {
    super({ ...site, field, message: `The list ${clip(field)} is empty, and the formula has no fallback for that` })
  }
}

/** An error, with its place in the text of the formula. */
export type Spanned<E> = E extends unknown ? E & { readonly span: Span } : never

/** Every way in which evaluating a formula can fail. */
export type FormulaError = Spanned<
  Exclude<ExactError, { _tag: "UnboundVariable" }> | InvalidOption | MissingField | EmptyList
>
