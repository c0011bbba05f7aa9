/** The state of one parse: where it stands among the tokens, and what was expected there. */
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
  /** An error about a stretch of this text. */
  error(span: Span, problem: Problem): ParseError
}

/** How many steps run directly before one goes through the Effect runtime, which unwinds the stack. */
export const FUEL = 1024

/** The fuel that a level of recursion holds while it is on the stack. So at most 64 are. */
export const FUEL_PER_LEVEL = 16

/** How many steps run before other fibers and timers get a turn. They take a few milliseconds. */
export const STEPS_PER_TURN = 4096

/** A long token costs a step for each so many characters. */
const CHARACTERS_PER_STEP = 32

interface Bracket {
  readonly opener: Token
  readonly closer: string
  readonly outer: Bracket | undefined
}

/** The state of one parse. */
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

  /** What the last parser gave. */
  value: unknown = undefined
  /** The Effect of a parser that is done: it gives `value`, so it must be run, or looked at, before the next parser. */
  readonly ready: Effect.Effect<unknown> = Effect.sync(() => this.value)

  readonly #next: () => Token
  /** Tokens that were given back, the next one last. */
  readonly pushedBack: Array<Token> = []
  /** Tokens taken since the outermost `attempt` began. */
  backtrackLog: Array<Token> | undefined

  /** The furthest token at which a parser did not match, and what each wanted there. */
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

  /** Notes what would have matched the next token. */
  expect(labels: ReadonlyArray<string>): void {
    if (this.token.start < this.#furthest.start) return
    this.#expectedCount = this.countExpected()
    this.#furthest = this.token
    this.#expected[this.#expectedCount++] = labels
  }

  /** How many notes there are on the next token. */
  countExpected(): number {
    return this.token.start === this.#furthest.start ? this.#expectedCount : 0
  }

  /** Puts `labels` in the place of the notes on the next token, from the one at `from`. */
  relabel(from: number, labels: ReadonlyArray<string>): void {
    if (this.token.start === this.#furthest.start) this.#expectedCount = from
    this.expect(labels)
  }

  error(span: Span, problem: Problem): ParseError {
    return new ParseError(this.source, span, problem)
  }

  /** The token at which the parse got stuck, and what all alternatives together wanted there. */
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

/** Starts to remember tokens. The result ends that, and can go back to here. */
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
