/** Why a node of the typed tree has no value. It is a value itself, so that a branch which is not taken can drop it. */
import { InvalidBinding, type ErrorSite } from "../../evaluate/errors.ts"
import type { ExactError, InvalidOption } from "../../exact/errors.ts"
import type { Path } from "../../expr/model.ts"
import type { Span } from "../../parser/index.ts"
import { EmptyList, MissingField } from "../errors.ts"

/**
 * `"missing"` is caught by `??` and by `iferror`. `"undefined"`, such as a division by zero or a missing item of a list, is
 * caught only by `iferror`. Nothing catches `"fatal"`, such as a value of the wrong type or an exceeded limit.
 */
export type FailureKind = "missing" | "undefined" | "fatal"

/** An error of any tag that evaluation can give, still without its span. */
export type Cause = ExactError | InvalidOption | MissingField | EmptyList

export class Failure {
  readonly kind: FailureKind
  /** Makes the error. It is given the variable of `formula.expr` at which the failure arrives. */
  readonly toError: (site: ErrorSite) => Cause
  /** The innermost place in the text that is known so far. */
  readonly span: Span | undefined
  /** The variable at which it has arrived in the expression that was evaluated last. */
  readonly site: ErrorSite | undefined

  constructor(kind: FailureKind, toError: Failure["toError"], span?: Span, site?: ErrorSite) {
    this.kind = kind
    this.toError = toError
    this.span = span
    this.site = site
  }

  /** The same failure, as it leaves an expression at a site. */
  leaving(site: ErrorSite, locate: (path: Path) => Span): Failure {
    return new Failure(this.kind, this.toError, this.span ?? locate(site.path), site)
  }

  /** The same failure of an item, as it leaves its aggregate. */
  ofItem(list: string): Failure {
    const toError = (site: ErrorSite): Cause => {
      const error = this.toError(site)
      return error._tag === "MissingField" && `${error.field}.`.startsWith(`${list}.`)
        ? new MissingField(site, error.field, true)
        : error
    }
    return this.kind === "missing" ? new Failure("undefined", toError, this.span) : this
  }
}

export const missing = (field: string): Failure => new Failure("missing", (site) => new MissingField(site, field))

export const emptyList = (field: string): Failure => new Failure("missing", (site) => new EmptyList(site, field))

/** The record holds a value that its Schema does not allow. */
export const wrongValue = (field: string, value: unknown, wanted?: string): Failure =>
  new Failure("fatal", (site) => new InvalidBinding(site, field, value, wanted))

/** A failure for an error that is made already. Each use gets a copy, with the path of its own site. */
export const failureOf = (error: Cause): Failure =>
  new Failure(error._tag === "DivisionByZero" || error._tag === "DomainError" ? "undefined" : "fatal", ({ path }) => {
    const copy = Object.create(Object.getPrototypeOf(error) as object, Object.getOwnPropertyDescriptors(error)) as Cause
    return Object.assign(copy, "path" in error ? { path } : {}, "stack" in error ? { stack: error.stack } : {})
  })
