import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { identity } from "effect/Function"
import * as Result from "effect/Result"
import { Cursor, type Place } from "./cursor.ts"
import { ParseError, pastLimit, type Problem } from "./error.ts"
import { andThen, Input, MISMATCH, mismatched, type Parser, runNow } from "./primitive.ts"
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

/** Starts at once. A short text needs no more than that, and goes to `onValue`. */
const start = <A, E, R, Outcome>(
  parser: Parser<A, E, R>,
  source: string,
  options: Options,
  onValue: (value: A) => Outcome,
  onEffect: (rest: Effect.Effect<A, ParseError | E, R>) => Outcome
): Outcome => {
  const length = options.limits?.length ?? 5_000_000
  if (source.length > length) {
    const span = { start: length, end: length + 1 }
    return onEffect(Exit.fail(new ParseError(source, span, pastLimit("length", length, "characters"))))
  }
  const cursor = new Cursor(source, options.lexer(source), options.limits?.depth ?? 200_000, options.context)
  const whole = andThen<A, A, E, R>(cursor, runNow(parser, cursor), atEnd)
  return whole === cursor.ready ? onValue(cursor.value as A) : onEffect(explain(cursor, whole, options))
}

const atEnd = <A>(value: A, cursor: Cursor): Parser<A> => {
  if (cursor.token.kind === "end") return cursor.give(value)
  cursor.expect(END)
  return mismatched
}

/** Turns a mismatch into the one error that the user sees. */
const explain = <A, E, R>(
  cursor: Cursor,
  whole: Parser<A, E, R>,
  options: Options
): Effect.Effect<A, ParseError | E, R> => {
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
): Effect.Effect<A, ParseError | E, R> =>
  Effect.suspend(() =>
    start<A, E, R, Effect.Effect<A, ParseError | E, R>>(parser, source, options, Effect.succeed, identity)
  )

/** Reads a whole text, with a parser that needs no services and does not wait. */
export const parseResult = <A, E = never>(
  parser: Parser<A, E>,
  source: string,
  options: Options
): Result.Result<A, ParseError | E> =>
  start<A, E, never, Result.Result<A, ParseError | E>>(parser, source, options, Result.succeed, finish)

const finish = <A, E>(rest: Effect.Effect<A, E>): Result.Result<A, E> => {
  const exit = Effect.runSyncExit(rest)
  if (exit._tag === "Success") return Result.succeed(exit.value)
  const error = Cause.findError(exit.cause)
  if (Result.isFailure(error)) throw Cause.squash(exit.cause)
  return Result.fail(error.success)
}
