import { TaggedError } from "../core/tagged-error.ts"

/** The option `order` is not a whole number from 0 up. */
export class InvalidOrder extends TaggedError("InvalidOrder")<{
  readonly order: number
  readonly message: string
}> {}

/** The error for an order. */
export const invalidOrder = (order: number): InvalidOrder =>
  new InvalidOrder({ order, message: `The order must be a whole number from 0 up, not ${order}` })
