/** The bounds on input and work, and the error for going past one. */
import * as Result from "effect/Result"
import { recover } from "./abort.ts"
import { TaggedError } from "./tagged-error.ts"

/**
 * The bounds on input and work. Every function that can reach one takes `{ limits }` with any of these.
 *
 * @remarks
 * A few passes over the input itself are free of `work`.
 *
 * In JSON, prefix, postfix, LaTeX and MathML, long names, numbers and lists of arguments count too. Each node may have
 * 16 characters or arguments for free. All the rest together may come to ten times `nodes`, or to `work` if that is
 * more. The printers count a shared node at each of its places.
 *
 * `Sql` and `Code` spend about 20 units of `work` on each operation that they write, and count 100 characters as one
 * node. If a limit of the database or the language is passed, the error's `option` is `"dialect"` or `"language"`,
 * because no limit of ours can raise it.
 */
export interface Limits {
  /** Characters of source text. */
  readonly length: number
  /** Levels of brackets in source text. */
  readonly depth: number
  /** Digits of an exact number. */
  readonly digits: number
  /** Terms of an expansion. */
  readonly terms: number
  /** Units of work in one operation; a unit is about one product of two terms. */
  readonly work: number
  /** Applications of rewrite rules. */
  readonly steps: number
  /** Nodes written out as a tree, or read from JSON. */
  readonly nodes: number
  /** Levels of nested JSON. */
  readonly nesting: number
}

/** The option that changes limits. */
export interface LimitOptions {
  /** Changes to the limits on input and work. `Expr.Limits` lists them. */
  readonly limits?: Partial<Limits> | undefined
}

/** The limits that hold unless an option says otherwise. */
export const defaultLimits: Limits = Object.freeze({
  length: 5_000_000,
  depth: 200_000,
  digits: 100_000,
  terms: 1_000_000,
  work: 30_000_000,
  steps: 100_000,
  nodes: 5_000_000,
  nesting: 500
})

/** Limits for formulas from strangers: under them, one call takes at most a tenth of a second and 100 MB. */
export const strictLimits: Limits = Object.freeze({
  length: 2_000,
  depth: 200,
  digits: 1_000,
  terms: 2_000,
  work: 60_000,
  steps: 1_000,
  nodes: 10_000,
  nesting: 200
})

/** `defaults`, with each number that `given` holds in its place. */
export const withDefaults = <A extends object>(defaults: A, given: Partial<A> | undefined): A => {
  if (given === undefined) return defaults
  const merged = { ...defaults }
  for (const key of Object.keys(given) as Array<keyof A>)
    if (Number(given[key]) >= 0) merged[key] = given[key] as A[keyof A]
  return merged
}

/** The limits in force under some options. */
export const limitsOf = (options: LimitOptions | undefined): Limits => withDefaults(defaultLimits, options?.limits)

const UNITS: Record<keyof Limits, string> = {
  length: "characters",
  depth: "levels of brackets",
  digits: "digits in a number",
  terms: "terms",
  work: "units of work",
  steps: "rewriting steps",
  nodes: "nodes",
  nesting: "levels of nested JSON"
}

/** `10,000`. `toLocaleString` would spend milliseconds on loading its locale. */
export const grouped = (count: number): string => String(Math.floor(count)).replace(/\B(?=(?:\d{3})+$)/g, ",")

/** The sentence that names a limit and the option that raises it. */
export const describeLimit = (limit: keyof Limits, maximum: number): string =>
  `More than the limit of ${grouped(maximum)} ${UNITS[limit]} (the option limits.${limit} raises it)`

/** The input or the work went past a limit. */
export class LimitExceeded
  extends /* @__PURE__ */ TaggedError("LimitExceeded")<{
    /** Which limit: a key of the option `limits`. */
    readonly limit: keyof Limits
    /** The value that it had. */
    readonly maximum: number
    /** The option that raises it, such as `limits.terms`. */
    readonly option: string
    readonly message: string
  }>
{
  constructor(limit: keyof Limits, maximum: number, advice?: string) {
    const message = describeLimit(limit, maximum) + (advice === undefined ? "" : `. ${advice}`)
    super({ limit, maximum, option: `limits.${limit}`, message })
  }
}

/** Runs work that may abort with `LimitExceeded`, and gives that back as a value. */
export const limited = <A, E = never>(work: () => Result.Result<A, E>): Result.Result<A, E | LimitExceeded> =>
  Result.flatMap(recover([LimitExceeded], work), (result) => result)
