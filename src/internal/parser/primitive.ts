/**
 * The representation of a parser: an Effect that needs the service `Input`.
 *
 * Parsers built by the combinators also have a `run` function, which is the fast path. It takes the cursor directly,
 * and returns `cursor.ready` when it succeeds synchronously, so that the next parser can start without the Effect
 * runtime.
 */
import type * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Effectable from "effect/Effectable"
import * as Exit from "effect/Exit"
import { type Cursor, FUEL, FUEL_PER_LEVEL, type Place, STEPS_PER_TURN } from "./cursor.ts"
import { ParseError } from "./error.ts"

/** The service that every parser needs, and `parse` provides: the text, and how far it has been read. */
export interface Input {
  readonly _tag: "ParserInput"
}

/** The key of the service `Input`. */
export const Input: Context.Service<Input, Cursor> = Context.Service<Input, Cursor>("effect-expr/Parser/Input")

/** The next token was not what a parser wanted. It carries nothing: `parse` builds one `ParseError` at the end. */
export interface Mismatch {
  readonly _tag: "Mismatch"
}

/** All mismatches share this value. */
const MISMATCH: Mismatch = Object.freeze({ _tag: "Mismatch" })

/** The result of a parser that does not match. */
export const mismatched: Exit.Exit<never, Mismatch> = Exit.fail(MISMATCH)

/** Reads an `A`. Any Effect of this type is a parser, so a grammar can use services (`R`) and fail in its own way (`E`). */
export type Parser<A, E = never, R = never> = Effect.Effect<A, Mismatch | ParseError | E, Input | R>

/** Starts a parser at once, so call it only when the parser's turn has come. */
export type Run<A, E = never, R = never> = (cursor: Cursor) => Parser<A, E, R>

class Primitive<A, E, R> extends Effectable.Class<A, Mismatch | ParseError | E, Input | R> {
  readonly run: Run<A, E, R>

  constructor(run: Run<A, E, R>) {
    super()
    this.run = run
  }

  asEffect(): Parser<A, E, R> {
    return matchOutcome<Cursor, never, Input, A, Mismatch | ParseError | E, Input | R>(Input, this.run, Exit.failCause)
  }
}

/** Makes a parser from its `run` function. */
export const make = <A, E = never, R = never>(run: Run<A, E, R>): Parser<A, E, R> => new Primitive(run)

/** The `run` function of a parser, or a wrapper if the parser is an ordinary Effect. */
export const runOf = <A, E, R>(parser: Parser<A, E, R>): Run<A, E, R> =>
  parser instanceof Primitive ? (parser as Primitive<A, E, R>).run : () => parser

/** Starts a parser that is used once. */
export const runNow = <A, E, R>(parser: Parser<A, E, R>, cursor: Cursor): Parser<A, E, R> =>
  parser instanceof Primitive ? (parser as Primitive<A, E, R>).run(cursor) : parser

/**
 * Continues after a parser succeeds or fails. The other combinators use only this one of Effect's, to keep bundles
 * small.
 */
export const matchOutcome = <A, E, R, B, E2, R2>(
  outcome: Effect.Effect<A, E, R>,
  onSuccess: (value: A) => Effect.Effect<B, E2, R2>,
  onFailure: (cause: Cause.Cause<E>) => Effect.Effect<B, E2, R2>
): Effect.Effect<B, E2, R | R2> => Effect.matchCauseEffectEager(outcome, { onSuccess, onFailure })

/** Whether a parser failed only by not matching. */
export const isMismatch = ({ reasons }: Cause.Cause<unknown>): boolean =>
  reasons.length === 1 && reasons[0]._tag === "Fail" && reasons[0].error === MISMATCH

/** Like `Effect.flatMap`, but calls `next` directly if the first parser succeeded synchronously. */
export const andThen = <A, B, E, R>(
  cursor: Cursor,
  outcome: Parser<A, E, R>,
  next: (value: A, cursor: Cursor) => Parser<B, E, R>
): Parser<B, E, R> => {
  if (outcome === cursor.ready) return next(cursor.value as A, cursor)
  return outcome === mismatched ? mismatched : andThenDeferred(cursor, outcome, next)
}

/** The slow path of `andThen`. It is separate because a function that contains a closure allocates on every call. */
const andThenDeferred: typeof andThen = (cursor, outcome, next) => {
  // If the outcome is an Exit, `next` starts at once, a level deeper on the stack.
  cursor.fuel -= FUEL_PER_LEVEL
  return matchOutcome(outcome, (value) => next(value, cursor), Exit.failCause)
}

/**
 * Continues through the Effect runtime, with an empty stack and full fuel. The runtime counts all the steps between two
 * refuellings as one and would yield far too seldom, so this function yields explicitly.
 */
export const refuel = <A, E, R>(cursor: Cursor, run: Run<A, E, R>): Parser<A, E, R> => {
  const resume = (): Parser<A, E, R> => {
    cursor.fuel = FUEL
    return run(cursor)
  }
  cursor.steps += FUEL - cursor.fuel
  if (cursor.steps < STEPS_PER_TURN) return Effect.suspend(resume)
  cursor.steps = 0
  return matchOutcome(Effect.yieldNow, resume, Exit.failCause)
}

/** A step of `repeat` returns this to continue. */
export const again: Exit.Exit<boolean> = Exit.succeed(true)

/** A step of `repeat` returns this to stop. */
export const done: Exit.Exit<boolean> = Exit.succeed(false)

/** Runs `step` for as long as it gives true. */
export const repeat = <E, R>(cursor: Cursor, step: Run<boolean, E, R>): Parser<unknown, E, R> => {
  while (--cursor.fuel > 0) {
    const outcome = step(cursor)
    if (outcome === done) return done
    if (outcome !== again)
      return andThen<boolean, unknown, E, R>(cursor, outcome, (more) => (more ? repeat(cursor, step) : done))
  }
  return refuel(cursor, () => repeat(cursor, step))
}

/**
 * Runs a long computation as an interruptible parser that consumes no tokens. It repeats `step` while that returns
 * true.
 */
export const inSteps = (step: (place: Place) => boolean | ParseError): Parser<unknown> =>
  make((cursor) =>
    repeat<never, never>(cursor, () => {
      const more = step(cursor)
      return more === true ? again : more === false ? done : Exit.fail(more)
    })
  )

/** Turns the result of a callback into a success, or into an error that ends the parse. */
export const giveOrFail = <A>(cursor: Cursor, value: A | ParseError): Parser<A> =>
  value instanceof ParseError ? Exit.fail(value) : cursor.give(value)
