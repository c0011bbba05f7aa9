/** What a verb is, and what it works on. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Expr from "../expr/Expr.ts"
import * as Infix from "../notation/infix/Infix.ts"
import type { Flags } from "./arguments.ts"
import { type Failure, UsageError } from "./failure.ts"
import type { Formats } from "./formats.ts"

/** What a verb works on. */
export interface Job extends Formats {
  readonly expr: Expr.Expr
  /** The words after the formula. */
  readonly operands: ReadonlyArray<string>
  readonly flags: Flags
}

/** A result: as text, and as the fields that `--json` prints. */
export interface Output {
  readonly text: string
  readonly json: object
  /** A remark for standard error. */
  readonly note?: string
}

/** The flags that a verb has only if it lists them. */
export const OF_SOME_VERBS = [
  ...(["digits", "places", "rounding", "doubles", "tolerance", "order", "side", "positive", "approximate"] as const),
  ...(["conditions", "integer", "up-to-constant", "rule", "literal", "any-order", "saturate", "steps"] as const)
] satisfies ReadonlyArray<keyof Flags>

/** A command. */
export interface Verb {
  /** What follows the formula: nothing, one word of some kind, or any number of bindings. Further formulas may stand before the unknowns. */
  readonly takes?:
    | "a variable"
    | "a point, as in x=0"
    | "a second formula"
    | "the unknowns"
    | "a variable, or a range as in x=0..1"
    | "bindings"
  readonly flags?: ReadonlyArray<(typeof OF_SOME_VERBS)[number]>
  readonly usualOutput?: string
  readonly run: (job: Job) => Effect.Effect<Output, Failure>
}

/** A failure of usage. */
export const usage = (message: string): Result.Result<never, UsageError> => Result.fail(new UsageError({ message }))

/** A name as it is, or as it stands in backticks. */
export const nameIn = (word: string): string => {
  const read = Result.getOrUndefined(Infix.parseResult(word))
  return Expr.isVar(read) ? read.name : word
}

/** The variable that a word names. */
export const variableIn = (word: string): Result.Result<string, UsageError> =>
  Expr.isVar(Result.getOrUndefined(Infix.parseResult(word, { variables: [nameIn(word)] })))
    ? Result.succeed(nameIn(word))
    : usage(
        `"${word}" is not the name of a variable. Write it as in infix: theta, x_1, or an unusual name in backticks`
      )

/** An expression as a result. */
export const written = ({ write }: Job, expr: Expr.Expr): Effect.Effect<Output, Failure> =>
  Effect.map(write(expr), (text) => ({ text, json: { result: text, expr } }))

/** A verb that gives another expression. */
export const transforming = (
  transform: (job: Job) => Result.Result<Expr.Expr, Failure>,
  more?: Omit<Verb, "run">
): Verb => ({
  ...more,
  run: (job) => Effect.flatMap(Effect.fromResult(transform(job)), (expr) => written(job, expr))
})
