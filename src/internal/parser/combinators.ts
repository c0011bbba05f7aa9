/** Sequence, choice and repetition. A parser that fails without taking a token lets the next alternative try. */
import type * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import { expectNames, expectRecord, expectString } from "../core/arguments.ts"
import { type Cursor, FUEL_PER_LEVEL, mark, type Place } from "./cursor.ts"
import { type ParseError, pastLimit, type Problem } from "./error.ts"
import type { Span } from "./excerpt.ts"
import { KindTable } from "./kind-table.ts"
import { again, done, type Input, isMismatch, make, type Mismatch, mismatched, type Parser } from "./primitive.ts"
import { andThen, refuel, repeat, type Run, runNow, runOf, giveOrFail, matchOutcome } from "./primitive.ts"
import type { Token } from "./token.ts"

/** Any parser. */
export type Any = Effect.Effect<unknown, unknown, unknown>

/** The error types of a parser, other than `Mismatch` and `ParseError`. */
export type ErrorOf<P extends Any> = Exclude<Effect.Error<P>, Mismatch | ParseError>

/** The services that a parser needs, other than `Input`. */
export type ServicesOf<P extends Any> = Exclude<Effect.Services<P>, Input>

/** A parser that gives what any one of `P` gives. */
export type OneOf<P extends Any> = Parser<Effect.Success<P>, ErrorOf<P>, ServicesOf<P>>

const failExpecting = (cursor: Cursor, labels: ReadonlyArray<string>): Parser<never> => {
  cursor.expect(labels)
  return mismatched
}

/** Takes the next token if it is of a kind, and says whether it was. */
const takeIf = (cursor: Cursor, kind: string, labels: ReadonlyArray<string>): boolean => {
  const isThere = cursor.token.kind === kind
  if (isThere) cursor.advance()
  else cursor.expect(labels)
  return isThere
}

const hasSucceeded = (cursor: Cursor, outcome: Any): boolean =>
  outcome === cursor.ready || outcome === again || outcome === done

/** Runs `fallback` if `run` does not match and has taken nothing. */
const orElse = <A, B, E, R>(cursor: Cursor, run: Run<A, E, R>, fallback: Run<B, E, R>): Parser<A | B, E, R> => {
  const start = cursor.token
  const outcome = run(cursor)
  if (hasSucceeded(cursor, outcome)) return outcome
  return matchOutcome<A, Mismatch | ParseError | E, Input | R, A | B, Mismatch | ParseError | E, Input | R>(
    outcome,
    Exit.succeed,
    (cause) => (isMismatch(cause) && cursor.token === start ? fallback(cursor) : Exit.failCause(cause))
  )
}

/** Runs `finish` once a parser is over, and tells it whether the parser failed. */
const onFinish = <A, E, R>(outcome: Parser<A, E, R>, finish: (hasFailed: boolean) => unknown): Parser<A, E, R> => {
  const after = (exit: Exit.Exit<A, Mismatch | ParseError | E>): Parser<A, E, R> => {
    finish(exit._tag === "Failure")
    return exit
  }
  return matchOutcome(
    outcome,
    (value) => after(Exit.succeed(value)),
    (cause) => after(Exit.failCause(cause))
  )
}

/** Takes one token of a kind. Errors call it by `label`, or else by the kind. */
export const token = (kind: string, label: string = kind): Parser<Token> => {
  const labels = [expectString(label, "a token")]
  return make((cursor) => (cursor.token.kind === kind ? cursor.give(cursor.advance()) : failExpecting(cursor, labels)))
}

/** `map(token(kind), f)` in one step, for the tokens that most of a text is made of. */
export const mapToken = <A>(kind: string, f: (token: Token, place: Place) => A | ParseError): Parser<A> => {
  const labels = [kind]
  return make((cursor) =>
    cursor.token.kind === kind ? giveOrFail(cursor, f(cursor.advance(), cursor)) : failExpecting(cursor, labels)
  )
}

/** Chooses a parser from the current state of the parse. */
export const select = <A>(choose: (place: Place) => Parser<A>): Parser<A> =>
  make((cursor) => runNow(choose(cursor), cursor))

/**
 * Takes nothing, and gives a value.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [] })
 * Parser.parseResult(Parser.succeed(1), "", { lexer }) // => Result.succeed(1)
 * ```
 */
export const succeed = <A>(value: A): Parser<A> => make((cursor) => cursor.give(value))

/**
 * Ends the whole parse with an error, at `span` or else at the next token. No other alternative is tried.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [] })
 * Result.mapError(Parser.parseResult(Parser.fail("Not today"), "", { lexer }), (error) => error.description) // => Result.fail("Not today")
 * ```
 */
export const fail = (problem: string | Problem, span?: Span): Parser<never> => {
  const known: Problem =
    typeof problem === "string"
      ? { reason: { _tag: "Custom" }, description: problem }
      : { ...problem, reason: { ...problem.reason }, expected: problem.expected?.slice() }
  const place = span && { start: span.start, end: span.end }
  return make((cursor) => Exit.fail(cursor.error(place ?? cursor.token, known)))
}

/** Changes what a parser gives. To refuse it, return `place.error(…)`. */
export const map: {
  <A, B>(
    f: (value: A, place: Place) => B | ParseError
  ): <E = never, R = never>(self: Parser<A, E, R>) => Parser<B, E, R>
  <A, B, E = never, R = never>(self: Parser<A, E, R>, f: (value: A, place: Place) => B | ParseError): Parser<B, E, R>
} = /* @__PURE__ */ dual(
  2,
  <A, B, E, R>(self: Parser<A, E, R>, f: (value: A, place: Place) => B | ParseError): Parser<B, E, R> => {
    const run = runOf(self)
    const next = (value: A, cursor: Cursor): Parser<B> => giveOrFail(cursor, f(value, cursor))
    return make<B, E, R>((cursor) => andThen<A, B, E, R>(cursor, run(cursor), next))
  }
)

/**
 * Chooses the next parser by what the first one gave.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * const next = Parser.flatMap(number, (first) => Parser.map(number, (second) => second - first))
 * Parser.parseResult(next, "3 10", { lexer }) // => Result.succeed(7)
 * ```
 */
export const flatMap: {
  <A, B, E2 = never, R2 = never>(
    f: (value: A, place: Place) => Parser<B, E2, R2>
  ): <E = never, R = never>(self: Parser<A, E, R>) => Parser<B, E | E2, R | R2>
  <A, B, E = never, R = never, E2 = never, R2 = never>(
    self: Parser<A, E, R>,
    f: (value: A, place: Place) => Parser<B, E2, R2>
  ): Parser<B, E | E2, R | R2>
} = /* @__PURE__ */ dual(
  2,
  <A, B, E, R>(self: Parser<A, E, R>, f: (value: A, place: Place) => Parser<B, E, R>): Parser<B, E, R> => {
    const run = runOf(self)
    const next = (value: A, cursor: Cursor): Parser<B, E, R> => runNow(f(value, cursor), cursor)
    return make<B, E, R>((cursor) => andThen<A, B, E, R>(cursor, run(cursor), next))
  }
)

/**
 * Runs parsers one after another, and gives all of their results.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.sequence(number, number), "1 2", { lexer }) // => Result.succeed([1, 2])
 * ```
 */
export const sequence = <const P extends ReadonlyArray<Any>>(
  ...parsers: P
): Parser<{ -readonly [I in keyof P]: Effect.Success<P[I]> }, ErrorOf<P[number]>, ServicesOf<P[number]>> => {
  const runs = parsers.map((parser) => runOf(parser as Parser<unknown>))
  const from = (cursor: Cursor, values: Array<unknown>): Parser<unknown> =>
    values.length === runs.length
      ? cursor.give(values)
      : andThen(cursor, runs[values.length](cursor), (value) => {
          values.push(value)
          return from(cursor, values)
        })
  return make((cursor) => from(cursor, [])) as Parser<never>
}

/**
 * The first alternative that matches. One that takes a token is committed: if it then fails, the rest are not tried
 * (see `attempt`). When none matches, the error lists what each expected.
 */
export const choice = <const P extends ReadonlyArray<Any>>(...parsers: P): OneOf<P[number]> =>
  make(
    parsers
      .map((parser) => runOf(parser as Parser<never>))
      .reduceRight<Run<never>>(
        (rest, run) => (cursor) => orElse(cursor, run, rest),
        (cursor) => failExpecting(cursor, [])
      )
  )

/**
 * A choice in one step: the kind of the next token picks the parser, which finds that token still there. Errors list
 * the kinds, or `labels` in their place.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: ["?"], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.dispatch({ number, "?": Parser.map(Parser.token("?"), () => 0) }), "?", { lexer }) // => Result.succeed(0)
 * ```
 */
export const dispatch = <const P extends Readonly<Record<string, Any>>>(
  parsers: P,
  labels: ReadonlyArray<string> = Object.keys(parsers)
): OneOf<P[keyof P]> => {
  const runs = new KindTable(
    Object.entries(expectRecord(parsers, "the parsers")).map(([kind, parser]) => [kind, runOf(parser as Parser<never>)])
  )
  const expected = expectNames(labels, "the labels")
  return make<never>((cursor) => runs.get(cursor.token.kind)?.(cursor) ?? failExpecting(cursor, expected))
}

/**
 * A parser that, when it does not match, gives back the tokens it took, so that a choice can go on.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.choice(Parser.attempt(Parser.sequence(number, number)), number), "1", { lexer }) // => Result.succeed(1)
 * ```
 */
export const attempt = <A, E = never, R = never>(self: Parser<A, E, R>): Parser<A, E, R> => {
  const run = runOf(self)
  return make<A, E, R>((cursor) => {
    const release = mark(cursor)
    return onFinish(andThen<A, A, E, R>(cursor, run(cursor), Exit.succeed), release)
  })
}

/**
 * Names a parser in the user's words: when it fails at its first token, errors expect `name`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: ["+"] })
 * const sign = Parser.label(Parser.token("+"), "a sign")
 * Result.mapError(Parser.parseResult(sign, "", { lexer }), (error) => error.expected) // => Result.fail(["a sign"])
 * ```
 */
export const label: {
  (name: string): <A, E = never, R = never>(self: Parser<A, E, R>) => Parser<A, E, R>
  <A, E = never, R = never>(self: Parser<A, E, R>, name: string): Parser<A, E, R>
} = /* @__PURE__ */ dual(2, <A, E, R>(self: Parser<A, E, R>, name: string): Parser<A, E, R> => {
  const run = runOf(self)
  return make<A, E, R>((cursor) => {
    const before = cursor.countExpected()
    return orElse(cursor, run, () => {
      cursor.relabel(before, [name])
      return mismatched
    })
  })
})

/**
 * What a parser gives, or none if it does not match at its first token.
 *
 * @example
 * ```ts
 * import { Option, Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.optional(number), "", { lexer }) // => Result.succeed(Option.none())
 * ```
 */
export const optional = <A, E = never, R = never>(self: Parser<A, E, R>): Parser<Option.Option<A>, E, R> => {
  const run = runOf(map<A, Option.Option<A>, E, R>(self, (value) => Option.some(value)))
  return make<Option.Option<A>, E, R>((cursor) => orElse(cursor, run, () => cursor.give(Option.none())))
}

/**
 * Runs a parser for as long as it matches and takes something, and folds the results. To refuse one, return
 * `place.error(…)`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.reduce(number, () => 0, (sum, next) => sum + next), "1 2 3", { lexer }) // => Result.succeed(6)
 * ```
 */
export const reduce = <A, S, E = never, R = never>(
  self: Parser<A, E, R>,
  initial: () => S,
  f: (state: S, value: A, place: Place) => S | ParseError
): Parser<S, E, R> => {
  const run = runOf(self)
  return make<S, E, R>((cursor) => {
    let state = initial()
    const one: Run<boolean, E, R> = () => {
      const start = cursor.token
      return andThen<A, boolean, E, R>(cursor, run(cursor), (value) =>
        cursor.token === start
          ? done
          : andThen(cursor, giveOrFail(cursor, f(state, value, cursor)), (next) => {
              state = next
              return again
            })
      )
    }
    const all = repeat<E, R>(cursor, () => orElse<boolean, boolean, E, R>(cursor, one, () => done))
    return andThen<unknown, S, E, R>(cursor, all, () => cursor.give(state))
  })
}

/**
 * Runs a parser zero or more times.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.many(number), "1 2 3", { lexer }) // => Result.succeed([1, 2, 3])
 * ```
 */
export const many = <A, E = never, R = never>(self: Parser<A, E, R>): Parser<Array<A>, E, R> =>
  reduce<A, Array<A>, E, R>(
    self,
    () => [],
    (values, value) => {
      values.push(value)
      return values
    }
  )

/**
 * Zero or more items, separated by tokens of the kind `separator`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [","], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.separatedBy(number, ","), "1, 2", { lexer }) // => Result.succeed([1, 2])
 * ```
 */
export const separatedBy = <A, E = never, R = never>(
  item: Parser<A, E, R>,
  separator: string
): Parser<Array<A>, E, R> => {
  const run = runOf(item)
  const labels = [separator]
  const rest = (cursor: Cursor, values: Array<A>): Parser<Array<A>, E, R> => {
    const keep = (value: A): Parser<boolean> => {
      values.push(value)
      return takeIf(cursor, separator, labels) ? again : done
    }
    const all = repeat<E, R>(cursor, () => andThen<A, boolean, E, R>(cursor, run(cursor), keep))
    return andThen<unknown, Array<A>, E, R>(cursor, all, () => cursor.give(values))
  }
  const afterFirst = (first: A, cursor: Cursor): Parser<Array<A>, E, R> =>
    takeIf(cursor, separator, labels) ? rest(cursor, [first]) : cursor.give([first])
  const some: Run<Array<A>, E, R> = (cursor) => andThen<A, Array<A>, E, R>(cursor, run(cursor), afterFirst)
  const none: Run<Array<A>> = (cursor) => cursor.give([])
  return make<Array<A>, E, R>((cursor) => orElse<Array<A>, Array<A>, E, R>(cursor, some, none))
}

/** A parser between two kinds of token. If the text ends before the second, the error says which bracket is open. */
export const between = <A, E = never, R = never>(
  opener: string,
  inner: Parser<A, E, R>,
  closer: string
): Parser<A, E, R> => {
  const run = runOf(inner)
  const [openers, closers] = [[opener], [closer]]
  const close = (value: A, cursor: Cursor): Parser<A> => {
    if (!takeIf(cursor, closer, closers)) return mismatched
    cursor.bracket = cursor.bracket?.outer
    return cursor.give(value)
  }
  return make<A, E, R>((cursor) => {
    if (cursor.token.kind !== opener) return failExpecting(cursor, openers)
    cursor.bracket = { opener: cursor.advance(), closer, outer: cursor.bracket }
    return andThen<A, A, E, R>(cursor, run(cursor), close)
  })
}

/** Refers to a parser that is defined later. Recursion through here uses no stack, and counts toward `limits.depth`. */
export const lazy = <A, E = never, R = never>(define: () => Parser<A, E, R>): Parser<A, E, R> => {
  let run: Run<A, E, R> | undefined
  return make<A, E, R>((cursor) => {
    run ??= runOf(define())
    if (cursor.depth >= cursor.maxDepth) {
      const problem = pastLimit("depth", cursor.maxDepth, "levels of nesting")
      return Exit.fail(cursor.error(cursor.previous ?? cursor.token, problem))
    }
    const depth = cursor.depth++
    cursor.fuel -= FUEL_PER_LEVEL + 1
    const outcome = cursor.fuel > 0 ? run(cursor) : refuel(cursor, run)
    if (outcome !== cursor.ready) return onFinish(outcome, () => (cursor.depth = depth))
    cursor.depth = depth
    cursor.fuel += FUEL_PER_LEVEL
    return outcome
  })
}

/**
 * What a parser gives, with the span of what it took.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: [], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.located(number), " 42", { lexer }) // => Result.succeed({ value: 42, start: 1, end: 3 })
 * ```
 */
export const located = <A, E = never, R = never>(self: Parser<A, E, R>): Parser<Span & { readonly value: A }, E, R> => {
  const run = runOf(self)
  return make<Span & { readonly value: A }, E, R>((cursor) => {
    const { start } = cursor.token
    return andThen(cursor, run(cursor), (value) => cursor.give({ value, start, end: Math.max(start, cursor.offset) }))
  })
}
