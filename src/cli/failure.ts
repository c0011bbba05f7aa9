/** What can go wrong in a run of the command. */
import * as Data from "effect/Data"
import * as Result from "effect/Result"
import type { Path } from "../internal/expr/model.ts"

/** The command line is wrong: exit status 2. */
export class UsageError extends Data.TaggedError("UsageError")<{ readonly message: string }> {}

/** Fails with a `UsageError`. */
export const usage = (message: string): Result.Result<never, UsageError> => Result.fail(new UsageError({ message }))

/** The input cannot be read at all. */
export class InputError extends Data.TaggedError("InputError")<{ readonly message: string }> {}

/** Any error that the user sees. */
export interface Failure {
  readonly _tag: string
  readonly message: string
  /** The path to the subexpression that caused the error, if there is one. */
  readonly path?: Path
}
