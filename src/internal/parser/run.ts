/** Runs a parser over a whole text, as an Effect or synchronously. */
import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Result from "effect/Result"
import { copyOptions, expectString } from "../core/arguments.ts"
import { defaultLimits } from "../core/limits.ts"
import { Cursor, type Place } from "./cursor.ts"
import { ParseError, pastLimit, type Problem } from "./error.ts"
import { andThen, Input, isMismatch, make, mismatched, type Parser, runNow, matchOutcome } from "./primitive.ts"
import type { Lexer, Token } from "./token.ts"

/** How to run a parser. */
export interface Options {
  readonly lexer: Lexer
  /** The most characters (5,000,000 by default), and the deepest recursion through `lazy` (200,000). */
  readonly limits?: { readonly length?: number | undefined; readonly depth?: number | undefined } | undefined
  /** State of your own for this parse, which callbacks find at `place.context`. */
  readonly context?: unknown
  /** May replace "unexpected token" with a more helpful problem. */
  readonly diagnose?: ((token: Token, problem: Problem, place: Place) => Problem | undefined) | undefined
}

const END = ["end of input"]

const atEnd = <A>(value: A, cursor: Cursor): Parser<A> => {
  if (cursor.token.kind === "end of input") return cursor.give(value)
  cursor.expect(END)
  return mismatched
}

/**
 * Starts to parse synchronously, which is enough for a short, valid text. Otherwise the failure of the `Result` holds
 * an Effect that finishes the parse or reports its error.
 */
const start = <A, E, R>(
  parser: Parser<A, E, R>,
  source: string,
  options: Options
): Result.Result<A, Effect.Effect<A, ParseError | E, R>> => {
  const length = options.limits?.length ?? defaultLimits.length
  if (source.length > length) {
    const span = { start: length, end: length + 1 }
    return Result.fail(Exit.fail(new ParseError(source, span, pastLimit("length", length, "characters"))))
  }
  const cursor = new Cursor(
    source,
    options.lexer(source),
    options.limits?.depth ?? defaultLimits.depth,
    options.context
  )
  const outcome = andThen<A, A, E, R>(cursor, runNow(parser, cursor), atEnd)
  if (outcome === cursor.ready) return Result.succeed(cursor.value as A)
  const explained = matchOutcome(outcome, Exit.succeed, (cause): Exit.Exit<A, ParseError | E> => {
    if (!isMismatch(cause)) return Exit.failCause(cause as Cause.Cause<ParseError | E>)
    const [token, problem] = cursor.mismatch()
    const better = token.problem === undefined ? options.diagnose?.(token, problem, cursor) : undefined
    return Exit.fail(cursor.error(token, { ...problem, ...better }))
  })
  return Result.fail(explained as Effect.Effect<A, ParseError | E, R>)
}

/**
 * Like `parse`, for a grammar made only of the combinators. They pass the cursor directly, so `Input` is not provided.
 */
export const parseDirect = <A, E = never, R = never>(
  parser: Parser<A, E, R>,
  source: string,
  options: Options
): Effect.Effect<A, ParseError | E, R> =>
  Effect.suspend(() => {
    const outcome = start(parser, source, options)
    return outcome._tag === "Success" ? Exit.succeed(outcome.success) : outcome.failure
  })

/** Like `parseResult`, for a grammar made only of the combinators. */
export const parseDirectResult = <A, E = never>(
  parser: Parser<A, E>,
  source: string,
  options: Options
): Result.Result<A, ParseError | E> => {
  const outcome = start<A, E, never>(parser, source, options)
  if (outcome._tag === "Success") return outcome as Result.Result<A, never>
  const exit = Effect.runSyncExit(outcome.failure)
  if (exit._tag === "Success") return Result.succeed(exit.value)
  const [reason] = exit.cause.reasons
  if (reason._tag === "Fail") return Result.fail(reason.error)
  throw reason._tag === "Die" ? reason.defect : reason
}

/** Provides the service `Input`, for the ordinary Effects inside a grammar. */
const provided = <A, E, R>(parser: Parser<A, E, R>): Parser<A, E, R> =>
  make<A, E, R>((cursor) => {
    const outcome = runNow(parser, cursor)
    return outcome === cursor.ready ? outcome : Effect.provideService(outcome, Input, cursor)
  })

/**
 * Reads a whole text. A long parse yields to other fibers, and can be interrupted.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Effect.runSync(Parser.parse(number, "42", { lexer })) // => 42
 * ```
 */
export const parse = <A, E = never, R = never>(
  parser: Parser<A, E, R>,
  source: string,
  options: Options
): Effect.Effect<A, ParseError | E, R> =>
  parseDirect<A, E, R>(provided(parser), expectString(source, "the text"), copyOptions(options))

/** Reads a whole text, with a parser that needs no services and does not wait. */
export const parseResult = <A, E = never>(
  parser: Parser<A, E>,
  source: string,
  options: Options
): Result.Result<A, ParseError | E> =>
  parseDirectResult<A, E>(provided<A, E, never>(parser), expectString(source, "the text"), options)
