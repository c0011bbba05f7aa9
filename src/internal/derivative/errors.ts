/** The ways in which differentiation can fail. */
import { clip } from "../core/names.ts"
import { TaggedError } from "../core/tagged-error.ts"
import type { AboutCall, ErrorFields, ErrorSite, UnknownFunction, WrongArity } from "../evaluate/errors.ts"
import type { Call } from "../expr/model.ts"

/** A user's function does not give the partial derivative that is needed. */
export class NotDifferentiable extends TaggedError("NotDifferentiable")<
  ErrorFields & AboutCall & { readonly argument: number }
> {
  constructor(site: ErrorSite, name: string, argument: number) {
    const message = `The function ${clip(name)} is defined without a derivative by its argument ${argument + 1}`
    super({ ...site, name, callee: name, argument, message })
  }
}

/** Every way in which differentiation can fail. */
export type DerivativeError = NotDifferentiable | UnknownFunction | WrongArity

/** A call has no derivative by the argument at a position, and that argument varies. */
export interface MissingPartial {
  readonly call: Call
  readonly position: number
}

/** The option `order` is not a non-negative integer. */
export class InvalidOrder extends TaggedError("InvalidOrder")<{
  readonly order: number
  readonly message: string
}> {}

/** The error for an invalid order. */
export const invalidOrder = (order: number): InvalidOrder =>
  new InvalidOrder({ order, message: `The order must be a whole number from 0 up, not ${order}` })
