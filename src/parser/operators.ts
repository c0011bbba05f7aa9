/** Operators from a precedence table, by the shunting-yard method: two stacks, and no recursion. */
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type { Cursor, Place } from "./cursor.ts"
import { ParseError } from "./error.ts"
import type { Span } from "./excerpt.ts"
import { again, done, make, type Parser, repeat, type Run, runOf } from "./primitive.ts"
import type { Token } from "./token.ts"

/** Where an operand stands, with its brackets, and how it came about. */
export interface Phrase extends Span {
  readonly first: Token
  /** The outermost operator, unless the operand parser gave it whole. */
  readonly operator: Token | undefined
}

/** One use of an operator, from the start of its first part to the end of its last. */
export interface Site extends Phrase {
  readonly operator: Token
  /** The operands. They are the same for a prefix or a postfix operator. */
  readonly left: Phrase
  readonly right: Phrase
  readonly place: Place
}

/** Applies an infix operator. To refuse the operands, return `site.place.error(…)`. */
export type Combine<A> = (left: A, right: A, site: Site) => A | ParseError

/** Applies a prefix or a postfix operator. */
export type Apply<A> = (operand: A, site: Site) => A | ParseError

/** An entry of a precedence table. */
export interface Operator<A> {
  readonly fixity: "prefix" | "postfix" | "left" | "right"
  /** The kinds of token that start it. */
  readonly kinds: ReadonlyArray<string>
  readonly combine: Combine<A> | Parser<Combine<A>>
}

/** One kind of token, or several. */
export type Kinds = string | ReadonlyArray<string>

/** An operator before its operand. */
export const prefix = <A>(kinds: Kinds, apply: Apply<A>): Operator<A> => ({
  fixity: "prefix",
  kinds: [kinds].flat(),
  combine: (operand, _, site) => apply(operand, site)
})

/** An operator after its operand. */
export const postfix = <A>(kinds: Kinds, apply: Apply<A>): Operator<A> => ({
  ...prefix(kinds, apply),
  fixity: "postfix"
})

/**
 * An operator that groups to the left. One that is more than a token (`? … :`), or less (juxtaposition), gives a
 * parser for `combine`: it starts at the token, and takes what belongs to the operator.
 */
export const infixLeft = <A>(kinds: Kinds, combine: Combine<A> | Parser<Combine<A>>): Operator<A> => ({
  fixity: "left",
  kinds: [kinds].flat(),
  combine
})

/** Like `infixLeft`, but it groups to the right. */
export const infixRight = <A>(kinds: Kinds, combine: Combine<A> | Parser<Combine<A>>): Operator<A> => ({
  ...infixLeft(kinds, combine),
  fixity: "right"
})

interface Entry<A> extends Operator<A> {
  readonly level: number
}

interface Grammar<A, E, R> {
  readonly operand: Run<A, E, R>
  readonly before: ReadonlyMap<string, Entry<A>>
  readonly after: ReadonlyMap<string, Entry<A>>
  readonly labelsBefore: ReadonlyArray<string>
  readonly labelsAfter: ReadonlyArray<string>
}

/** An operator that waits for its right operand, on top of the ones that wait for it. */
interface Pending<A> {
  readonly level: number
  readonly token: Token
  readonly combine: Combine<A>
  readonly value: A | undefined
  /** The left operand, unless the operator is a prefix. */
  readonly phrase: Phrase | undefined
  readonly below: Pending<A> | undefined
}

/** The state of one expression. `value` and `phrase` are the top of the operand stack; the rest is in `pending`. */
class Yard<A, E, R> {
  value: A | undefined = undefined
  phrase: Phrase | undefined = undefined
  pending: Pending<A> | undefined = undefined
  readonly grammar: Grammar<A, E, R>

  constructor(grammar: Grammar<A, E, R>) {
    this.grammar = grammar
  }

  step(cursor: Cursor): Parser<boolean, E, R> {
    const { token } = cursor
    if (this.phrase !== undefined) return this.afterOperand(cursor)
    const entry = this.grammar.before.get(token.kind)
    if (entry !== undefined) return this.shift(cursor, entry)
    cursor.expect(this.grammar.labelsBefore)
    return Effect.flatMapEager(this.grammar.operand(cursor), (value) => {
      this.value = value
      this.phrase = { start: token.start, end: cursor.offset, first: token, operator: undefined }
      return this.afterOperand(cursor)
    })
  }

  afterOperand(cursor: Cursor): Parser<boolean, E, R> {
    const entry = this.grammar.after.get(cursor.token.kind)
    const floor = entry === undefined ? 0 : entry.fixity === "right" ? entry.level + 1 : entry.level
    while (this.pending !== undefined && this.pending.level >= floor) {
      const { below, combine, phrase, token, value } = this.pending
      this.pending = below
      const error = this.reduce(cursor, combine, token, phrase === undefined ? this.value : value, phrase)
      if (error !== undefined) return Exit.fail(error)
    }
    if (entry === undefined) {
      cursor.expect(this.grammar.labelsAfter)
      return done
    }
    if (entry.fixity !== "postfix") return this.shift(cursor, entry)
    const error = this.reduce(cursor, entry.combine as Combine<A>, cursor.advance(), this.value, this.phrase)
    return error === undefined ? again : Exit.fail(error)
  }

  shift(cursor: Cursor, { combine, level }: Entry<A>): Parser<boolean, E, R> {
    if (typeof combine === "function") return this.hold(level, cursor.advance(), combine)
    const { token } = cursor
    return Effect.flatMapEager(runOf(combine)(cursor), (read) => this.hold(level, token, read))
  }

  hold(level: number, token: Token, combine: Combine<A>): Parser<boolean> {
    this.pending = { level, token, combine, value: this.value, phrase: this.phrase, below: this.pending }
    this.phrase = undefined
    return again
  }

  reduce(place: Place, combine: Combine<A>, operator: Token, value?: A, phrase?: Phrase): ParseError | undefined {
    const right = this.phrase as Phrase
    const first = phrase?.first ?? operator
    const { start } = first
    const end = Math.max(right.end, operator.end)
    const result = combine(value as A, this.value as A, {
      start,
      end,
      first,
      operator,
      left: phrase ?? right,
      right,
      place
    })
    if (result instanceof ParseError) return result
    this.value = result
    this.phrase = { start, end, first, operator }
    return undefined
  }
}

/**
 * Operands joined by operators. The table lists the levels from the loosest to the tightest. Errors list the kinds of
 * the operators, or `label` for all that may follow an operand.
 */
export const operators = <A, E = never, R = never>(
  operand: Parser<A, E, R>,
  table: ReadonlyArray<ReadonlyArray<Operator<A>>>,
  label?: string
): Parser<A, E, R> => {
  const entries = table.flatMap((row, level) =>
    row.flatMap((operator) => operator.kinds.map((kind) => [kind, { ...operator, level }] as const))
  )
  const before = new Map(entries.filter(([, { fixity }]) => fixity === "prefix"))
  const after = new Map(entries.filter(([, { fixity }]) => fixity !== "prefix"))
  const grammar: Grammar<A, E, R> = {
    operand: runOf(operand),
    before,
    after,
    labelsBefore: label === undefined ? [...before.keys()] : [],
    labelsAfter: label === undefined ? [...after.keys()] : [label]
  }
  return make<A, E, R>((cursor) => {
    const yard = new Yard(grammar)
    const all = repeat<E, R>(cursor, () => yard.step(cursor))
    return all === done ? Exit.succeed(yard.value as A) : Effect.mapEager(all, () => yard.value as A)
  })
}
