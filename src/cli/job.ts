/** The types that all verbs (subcommands) share, and helpers for defining a verb. */
import * as Effect from "effect/Effect"
import type * as Result from "effect/Result"
import type { Expr } from "../internal/expr/model.ts"
import { type Flags, namesIn } from "./arguments.ts"
import type { Failure } from "./failure.ts"
import type { Formats } from "./formats.ts"

/** What a verb works on. */
export interface Job extends Formats {
  readonly expr: Expr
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

/** The flags that a verb accepts only if it lists them. Any other flag is common to all verbs. */
export const VERB_FLAGS = [
  ...(["digits", "places", "rounding", "doubles", "tolerance", "order", "side", "positive", "approximate"] as const),
  ...([
    "conditions",
    "integer",
    "up-to-constant",
    "domain",
    "form",
    "rule",
    "literal",
    "any-order",
    "saturate",
    "steps"
  ] as const)
] satisfies ReadonlyArray<keyof Flags>

/** The words that follow a verb's formula. */
export interface Operands {
  /** What a message calls them. */
  readonly what: string
  readonly count: "one" | "one or more" | "any"
}

export const A_VARIABLE: Operands = { what: "a variable", count: "one" }

export const BINDINGS: Operands = { what: "bindings", count: "any" }

/** A subcommand, such as `eval` or `solve`. */
export interface Verb {
  readonly takes?: Operands
  readonly flags?: ReadonlyArray<(typeof VERB_FLAGS)[number]>
  /** The format that it prints without `--to`, if that is not infix. */
  readonly defaultOutput?: string
  /** Whether its result never holds a formula, so that it has no `--to`. */
  readonly printsNoFormula?: boolean
  readonly run: (job: Job) => Effect.Effect<Output, Failure>
}

/** A verb whose first word is no formula of the usual notations, so that it reads that itself. */
export interface TextVerb extends Omit<Verb, "run"> {
  readonly runOnText: (text: string, job: Omit<Job, "expr">) => Effect.Effect<Output, Failure>
}

/** The options of the verbs that reason about a formula. */
export interface Assumptions extends Pick<Formats["options"], "functions" | "limits"> {
  readonly positive: ReadonlyArray<string> | undefined
}

/** Those options, as the flags give them. */
export const assumptionsOf = ({ flags, options: { functions, limits } }: Omit<Job, "expr">): Assumptions => ({
  positive: namesIn(flags.positive),
  functions,
  limits
})

/** The output of a verb whose result is an expression. */
export const outputOf = ({ print }: Job, expr: Expr): Effect.Effect<Output, Failure> =>
  Effect.map(print(expr), (text) => ({ text, json: { result: text, expr } }))

/** A verb that gives another expression. */
export const transforming = (
  transform: (job: Job) => Result.Result<Expr, Failure>,
  more?: Omit<Verb, "run">
): Verb => ({
  ...more,
  run: (job) => Effect.flatMap(Effect.fromResult(transform(job)), (expr) => outputOf(job, expr))
})
