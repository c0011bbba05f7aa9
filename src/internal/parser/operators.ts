/**
 * Parses operators from a precedence table with Dijkstra's shunting-yard algorithm, without recursion.
 *
 * The loop alternates between operands and operators. Each operator waits on a stack until its right operand is
 * complete, which is when a looser operator or the end follows. Applying an operator to its operands is called
 * reducing.
 */
import * as Exit from "effect/Exit"
import type { Cursor, Place } from "./cursor.ts"
import { ParseError } from "./error.ts"
import type { Span } from "./excerpt.ts"
import { KindTable } from "./kind-table.ts"
import { andThen, make, type Parser, refuel, type Run, runOf } from "./primitive.ts"
import type { Token } from "./token.ts"

/** The span of an operand, including its brackets, with its first token and its outermost operator. */
export interface Phrase extends Span {
  readonly first: Token
  /** The outermost operator. It is undefined if the operand parser produced the entire operand. */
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

/**
 * An operator before its operand.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: ["-"], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.operators(number, [[Parser.prefix<number>("-", (a) => -a)]]), "-2", { lexer }) // => Result.succeed(-2)
 * ```
 */
export const prefix = <A>(kinds: Kinds, apply: Apply<A>): Operator<A> => ({
  fixity: "prefix",
  kinds: [kinds].flat(),
  combine: (operand, _, site) => apply(operand, site)
})

/**
 * An operator after its operand.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: ["%"], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.operators(number, [[Parser.postfix<number>("%", (a) => a / 100)]]), "50%", { lexer }) // => Result.succeed(0.5)
 * ```
 */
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

/**
 * Like `infixLeft`, but it groups to the right.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: ["^"], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * Parser.parseResult(Parser.operators(number, [[Parser.infixRight<number>("^", (a, b) => a ** b)]]), "2^3^2", { lexer }) // => Result.succeed(512)
 * ```
 */
export const infixRight = <A>(kinds: Kinds, combine: Combine<A> | Parser<Combine<A>>): Operator<A> => ({
  ...infixLeft(kinds, combine),
  fixity: "right"
})

interface Entry<A, E, R> {
  readonly level: number
  /** Pending operators of this level or higher are reduced before this operator is pushed. */
  readonly minLevel: number
  readonly isPostfix: boolean
  readonly combine: Combine<A> | undefined
  /** Parses the operator. It is undefined if the operator is a single token. */
  readonly parse: Run<Combine<A>, E, R> | undefined
}

interface Grammar<A, E, R> {
  readonly operand: Run<A, E, R>
  readonly prefixes: KindTable<Entry<A, E, R>>
  readonly suffixes: KindTable<Entry<A, E, R>>
  readonly prefixLabels: ReadonlyArray<string>
  readonly suffixLabels: ReadonlyArray<string>
}

/** An entry of the operator stack, which is a linked list: an operator that is waiting for its right operand. */
interface Pending<A> {
  readonly level: number
  readonly token: Token
  readonly combine: Combine<A>
  readonly value: A | undefined
  /** The left operand, unless the operator is a prefix. */
  readonly phrase: Phrase | undefined
  readonly rest: Pending<A> | undefined
}

/** Bounds the work of one step. At the end of `a ^ b ^ c ^ …`, every operator is still pending. */
const MAX_REDUCTIONS_PER_STEP = 32

/** The state of one expression. `value` and `phrase` are the top of the operand stack; the rest is in `pending`. */
class ShuntingYard<A, E, R> {
  value: A | undefined = undefined
  phrase: Phrase | undefined = undefined
  pending: Pending<A> | undefined = undefined
  readonly grammar: Grammar<A, E, R>

  constructor(grammar: Grammar<A, E, R>) {
    this.grammar = grammar
  }

  run(cursor: Cursor): Parser<A, E, R> {
    const { grammar } = this
    while (--cursor.fuel > 0) {
      let entry: Entry<A, E, R> | undefined
      if (this.phrase === undefined && (entry = grammar.prefixes.get(cursor.token.kind)) === undefined) {
        const first = cursor.token
        if (grammar.prefixLabels.length > 0) cursor.expect(grammar.prefixLabels)
        const outcome = grammar.operand(cursor)
        if (outcome !== cursor.ready) return this.#resumeAfter(cursor, outcome, first)
        this.#pushOperand(cursor, first, cursor.value as A)
      }
      if (entry === undefined) {
        entry = grammar.suffixes.get(cursor.token.kind)
        const minLevel = entry === undefined ? 0 : entry.minLevel
        const error = this.#reduceTo(cursor, minLevel)
        if (error !== undefined) return Exit.fail(error)
        if (this.pending !== undefined && this.pending.level >= minLevel) {
          cursor.fuel -= MAX_REDUCTIONS_PER_STEP
          continue
        }
        if (entry === undefined) {
          cursor.expect(grammar.suffixLabels)
          return cursor.give(this.value as A)
        }
      }
      const { token } = cursor
      if (entry.parse !== undefined) {
        const outcome = entry.parse(cursor)
        if (outcome !== cursor.ready) return this.#resumeAfter(cursor, outcome, token, entry.level)
        this.#pushOperator(entry.level, token, cursor.value as Combine<A>)
      } else if (entry.isPostfix) {
        const error = this.#reduce(cursor, entry.combine as Combine<A>, cursor.advance(), this.value, this.phrase)
        if (error !== undefined) return Exit.fail(error)
      } else this.#pushOperator(entry.level, cursor.advance(), entry.combine as Combine<A>)
    }
    return refuel(cursor, this.run.bind(this))
  }

  /** Resumes after an operand that did not parse synchronously, or after such an operator if `level` is given. */
  #resumeAfter(cursor: Cursor, outcome: Parser<unknown, E, R>, first: Token, level?: number): Parser<A, E, R> {
    return andThen<unknown, A, E, R>(cursor, outcome, (value) => {
      if (level === undefined) this.#pushOperand(cursor, first, value as A)
      else this.#pushOperator(level, first, value as Combine<A>)
      return this.run(cursor)
    })
  }

  #pushOperand(cursor: Cursor, first: Token, value: A): void {
    this.value = value
    this.phrase = { start: first.start, end: cursor.offset, first, operator: undefined }
  }

  #pushOperator(level: number, token: Token, combine: Combine<A>): void {
    this.pending = { level, token, combine, value: this.value, phrase: this.phrase, rest: this.pending }
    this.phrase = undefined
  }

  /** Reduces the pending operators of `minLevel` or higher, up to the limit for one step. */
  #reduceTo(place: Place, minLevel: number): ParseError | undefined {
    for (
      let count = 0;
      count < MAX_REDUCTIONS_PER_STEP && this.pending !== undefined && this.pending.level >= minLevel;
      count++
    ) {
      const { rest, combine, phrase, token, value } = this.pending
      this.pending = rest
      const error = this.#reduce(place, combine, token, phrase === undefined ? this.value : value, phrase)
      if (error !== undefined) return error
    }
    return undefined
  }

  /** Applies an operator to the top of the stack, and to the `value` and `phrase` on its left unless it is a prefix. */
  #reduce(place: Place, combine: Combine<A>, operator: Token, value?: A, phrase?: Phrase): ParseError | undefined {
    const right = this.phrase as Phrase
    const first = phrase?.first ?? operator
    const { start } = first
    const end = Math.max(right.end, operator.end)
    const site = { start, end, first, operator, left: phrase ?? right, right, place }
    const result = combine(value as A, this.value as A, site)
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
  const [prefixes, suffixes] = [new Map<string, Entry<A, E, R>>(), new Map<string, Entry<A, E, R>>()]
  for (const [level, entries] of table.entries()) {
    for (const { combine, fixity, kinds } of entries) {
      const entry: Entry<A, E, R> = {
        level,
        minLevel: fixity === "right" ? level + 1 : level,
        isPostfix: fixity === "postfix",
        combine: typeof combine === "function" ? combine : undefined,
        parse: typeof combine === "function" ? undefined : runOf(combine)
      }
      for (const kind of kinds) (fixity === "prefix" ? prefixes : suffixes).set(kind, entry)
    }
  }
  const grammar: Grammar<A, E, R> = {
    operand: runOf(operand),
    prefixes: new KindTable(prefixes),
    suffixes: new KindTable(suffixes),
    prefixLabels: label === undefined ? [...prefixes.keys()] : [],
    suffixLabels: label === undefined ? [...suffixes.keys()] : [label]
  }
  return make<A, E, R>((cursor) => new ShuntingYard(grammar).run(cursor))
}
