/** Why a formula has no true value, or none that can be given. */
import type { EvaluationError } from "../evaluate/doubles.ts"
import type { AboutCall, ErrorFields, ErrorSite } from "../evaluate/errors.ts"
import type { LimitExceeded } from "../core/limits.ts"
import { clip } from "../core/names.ts"
import { TaggedError } from "../core/tagged-error.ts"
import { brief } from "../expr/printer.ts"

/** A function of the user's is known only in doubles. */
export class NotExact extends /* @__PURE__ */ TaggedError("NotExact")<ErrorFields & AboutCall> {
  constructor(site: ErrorSite, name: string) {
    const message = `The function ${clip(name)} has no exact value. Give it a body, or accept its doubles with the option approximate`
    super({ ...site, name, callee: name, message })
  }
}

/** A value is not a fraction whose denominator has at most `digits` digits. */
export class NotRational extends /* @__PURE__ */ TaggedError("NotRational")<ErrorFields & { readonly digits: number }> {
  constructor(site: ErrorSite, digits: number) {
    const message = `${brief(site.expr)} is no fraction with a denominator of up to ${digits} digits`
    super({ ...site, digits, message })
  }
}

/** An option has a value that it cannot take. */
export class InvalidOption
  extends /* @__PURE__ */ TaggedError("InvalidOption")<{ readonly option: string; readonly message: string }>
{
  constructor(option: string, wanted: string, value: unknown) {
    const given = typeof value === "object" ? typeof value : clip(String(value as string))
    super({ option, message: `The option ${option} must be ${wanted}, not ${given}` })
  }
}

/** Every way in which finding the true value can fail. */
export type ExactError = Exclude<EvaluationError, { _tag: "Overflow" }> | NotExact | LimitExceeded

/** Whether an error shows that there is no value. A missing input or a limit leaves that open. */
export const meansNoValue = ({ _tag }: ExactError | InvalidOption): boolean =>
  _tag === "DivisionByZero" || _tag === "DomainError"
