import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Result from "effect/Result"
import { Cursor, type Place } from "./cursor.ts"
import { ParseError, pastLimit, type Problem } from "./error.ts"
import { Input, MISMATCH, mismatched, type Parser, runOf } from "./primitive.ts"
import type { Lexer, Token } from "./token.ts"

/** How to run a parser. */
export interface Options {
  readonly lexer: Lexer
  /** The most characters (5,000,000 by default), and the deepest recursion through `lazy` (200,000). */
  readonly limits?: { readonly length?: number | undefined; readonly depth?: number | undefined } | undefined
  /** State of your own for this parse, which callbacks find at `place.context`. */
  readonly context?: unknown
  /** May replace "unexpected token" with a better account of what went wrong. */
  readonly diagnose?: ((token: Token, problem: Problem, place: Place) => Problem | undefined) | undefined
}

const END = ["end of input"]

/** Starts at once. A short text is finished by the time that this returns. */
const start = <A, E, R>(
  parser: Parser<A, E, R>,
  source: string,
  options: Options
): Effect.Effect<A, ParseError | E, R> => {
  const length = options.limits?.length ?? 5_000_000
  if (source.length > length) {
    return Exit.fail(
      new ParseError(source, { start: length, end: length + 1 }, pastLimit("length", length, "characters"))
    )
  }
  const cursor = new Cursor(source, options.lexer(source), options.limits?.depth ?? 200_000, options.context)
  const whole = Effect.flatMapEager(runOf(parser)(cursor), (value) => {
    if (cursor.token.kind === "end") return Exit.succeed(value)
    cursor.expect(END)
    return mismatched
  })
  const explained = Effect.catchEager(whole, (error) => {
    if (error !== MISMATCH) return Exit.fail(error as ParseError | E)
    const [token, problem] = cursor.mismatch()
    const better = token.problem === undefined ? options.diagnose?.(token, problem, cursor) : undefined
    return Exit.fail(cursor.error(token, { ...problem, ...better }))
  })
  return Exit.isExit(explained) ? (explained as Exit.Exit<A, E>) : Effect.provideService(explained, Input, cursor)
}

/** Reads a whole text. A long parse yields to other fibers, and can be interrupted. */
export const parse = <A, E = never, R = never>(
  parser: Parser<A, E, R>,
  source: string,
  options: Options
): Effect.Effect<A, ParseError | E, R> => Effect.suspend(() => start(parser, source, options))

/** Reads a whole text, with a parser that needs no services and does not wait. */
export const parseResult = <A, E = never>(
  parser: Parser<A, E>,
  source: string,
  options: Options
): Result.Result<A, ParseError | E> => {
  const exit = Effect.runSyncExit(start<A, E, never>(parser, source, options))
  if (exit._tag === "Success") return Result.succeed(exit.value)
  const error = Cause.findError(exit.cause)
  if (Result.isFailure(error)) throw Cause.squash(exit.cause)
  return Result.fail(error.success)
}
