/** The state of one parse: its position among the tokens, and the tokens that were expected there. */
import * as Effect from "effect/Effect"
import { listExpected, ParseError, type Problem, quoted } from "./error.ts"
import type { Span } from "./excerpt.ts"
import type { Token } from "./token.ts"

/** What a parser's callbacks can see of the parse. */
export interface Place {
  readonly source: string
  /** The next token. */
  readonly token: Token
  /** The token that was taken last. */
  readonly previous: Token | undefined
  /** The offset just past what has been taken. */
  readonly offset: number
  /** Whatever was given as the option `context`. */
  readonly context: unknown
  /** An error about a span of this text. */
  error(span: Span, problem: Problem): ParseError
}

/**
 * The number of steps that may run as direct calls. Then one goes through the Effect runtime, which unwinds the stack.
 */
export const FUEL = 1024

/** Each level of recursion holds this much fuel while it is on the stack, which limits the stack to 64 levels. */
export const FUEL_PER_LEVEL = 16

/** How many steps run before other fibers and timers get a turn. They take a few milliseconds. */
export const STEPS_PER_TURN = 4096

/** A long token costs one extra step per this many characters. */
const CHARACTERS_PER_STEP = 32

interface Bracket {
  readonly opener: Token
  readonly closer: string
  readonly outer: Bracket | undefined
}

/** The token stream of one parse, with the state that the combinators share. */
export class Cursor implements Place {
  readonly source: string
  readonly context: unknown
  readonly maxDepth: number
  token: Token
  previous: Token | undefined = undefined
  offset = 0
  depth = 0
  fuel: number = FUEL
  /** The steps since the parse last yielded, up to the last refuelling. */
  steps = 0
  /** The innermost bracket that is open, and the kind that closes it. */
  bracket: Bracket | undefined = undefined

  /** The result of the last parser that succeeded synchronously. */
  value: unknown = undefined
  /**
   * A parser that succeeds synchronously returns this Effect, which yields `value`. The next parser overwrites `value`,
   * so run this Effect or read `value` first.
   */
  readonly ready: Effect.Effect<unknown> = Effect.sync(() => this.value)

  readonly #next: () => Token
  /** The tokens that backtracking has put back, as a stack with the next token on top. */
  readonly pushedBack: Array<Token> = []
  /** Tokens taken since the outermost `attempt` began. */
  backtrackLog: Array<Token> | undefined

  /**
   * The furthest token at which a parser did not match. `#expected` holds the labels that each parser expected there.
   */
  #furthest: Token
  readonly #expected: Array<ReadonlyArray<string>> = []
  #expectedCount = 0

  constructor(source: string, next: () => Token, maxDepth: number, context: unknown) {
    this.source = source
    this.context = context
    this.maxDepth = maxDepth
    this.#next = next
    this.#furthest = this.token = next()
  }

  /** Succeeds with a value, and allocates nothing. */
  give<A>(value: A): Effect.Effect<A> {
    this.value = value
    return this.ready as Effect.Effect<A>
  }

  /** Takes the next token. */
  advance(): Token {
    const taken = this.token
    this.backtrackLog?.push(taken)
    this.previous = taken
    this.fuel -= ((taken.end - this.offset) / CHARACTERS_PER_STEP) | 0
    this.offset = taken.end
    this.token = this.pushedBack.length > 0 ? (this.pushedBack.pop() as Token) : this.#next()
    return taken
  }

  /** Records the labels of the tokens that would have matched here. */
  expect(labels: ReadonlyArray<string>): void {
    if (this.token.start < this.#furthest.start) return
    this.#expectedCount = this.countExpected()
    this.#furthest = this.token
    this.#expected[this.#expectedCount++] = labels
  }

  /** The number of lists of labels that are recorded for the next token. */
  countExpected(): number {
    return this.token.start === this.#furthest.start ? this.#expectedCount : 0
  }

  /** Replaces the lists recorded for the next token, from index `from` on, with `labels`. */
  relabel(from: number, labels: ReadonlyArray<string>): void {
    if (this.token.start === this.#furthest.start) this.#expectedCount = from
    this.expect(labels)
  }

  error(span: Span, problem: Problem): ParseError {
    return new ParseError(this.source, span, problem)
  }

  /** The furthest token that did not match, and a problem that lists what all the alternatives expected there. */
  mismatch(): readonly [Token, Problem] {
    const token = this.#furthest
    if (token.problem !== undefined) return [token, token.problem]
    const expected = [...new Set(this.#expected.slice(0, this.#expectedCount).flat())].sort()
    const expectation = expected.length > 0 ? `; expected ${listExpected(expected)}` : ""
    const { bracket } = this
    if (token.kind !== "end of input") {
      const description = `Unexpected ${quoted(this.source.slice(token.start, token.end))}${expectation}`
      return [token, { reason: { _tag: "UnexpectedToken" }, description, expected }]
    }
    if (bracket === undefined || !expected.includes(bracket.closer)) {
      return [
        token,
        { reason: { _tag: "UnexpectedEnd" }, description: `Unexpected end of input${expectation}`, expected }
      ]
    }
    const { end, start } = bracket.opener
    const description = `The bracket ${quoted(this.source.slice(start, end))} is never closed`
    const suggestion = `Add the missing ${quoted(bracket.closer)}.`
    return [token, { reason: { _tag: "UnclosedBracket", opened: { start, end } }, description, suggestion, expected }]
  }
}

/** Sets a backtracking point. Call the returned function to release it, with `true` to rewind to it. */
export const mark = (cursor: Cursor): ((rewind: boolean) => void) => {
  const { bracket, depth, offset, previous, backtrackLog: outer } = cursor
  const backtrackLog = (cursor.backtrackLog ??= [])
  const { length } = backtrackLog
  return (rewind) => {
    cursor.backtrackLog = outer
    if (!rewind) return
    while (backtrackLog.length > length) {
      cursor.pushedBack.push(cursor.token)
      cursor.token = backtrackLog.pop() as Token
    }
    Object.assign(cursor, { bracket, depth, offset, previous })
  }
}
