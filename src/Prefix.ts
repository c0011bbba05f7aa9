/**
 * Polish notation, with each operator before its operands: `* + 1 2 x`.
 *
 * Negation is `neg`, and a function of varying arity carries its count, as in `max:3 a b c`.
 *
 * @module
 */
import type * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Result from "effect/Result"
import { expectString } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { isExpr } from "./internal/expr/node.ts"
import { join } from "./internal/expr/precedence.ts"
import { reduce } from "./internal/expr/traversal.ts"
import type { ParseError, Place } from "./Parser.ts"
import { inSteps } from "./internal/parser/primitive.ts"
import { parseDirect, parseDirectResult } from "./internal/parser/run.ts"
import type { ParseOptions } from "./internal/notation/language.ts"
import { type Print, printer, type PrintUnsafe, unsafe } from "./internal/notation/printer.ts"
import * as polish from "./internal/notation/polish/polish.ts"

export { LimitExceeded } from "./internal/core/limits.ts"
export { ParseError } from "./internal/parser/error.ts"

/** The options for parsing prefix text. */
export interface Options extends ParseOptions {}

/** How to write prefix text. */
export interface PrintOptions extends polish.PolishPrintOptions {}

interface State {
  /** The operators that still lack operands, the innermost last. */
  readonly open: Array<{ readonly word: polish.Item; readonly operands: Array<Expr> }>
  readonly finished: Array<polish.Finished>
}

/** Builds the innermost operator if it has all its operands, and returns whether it did. */
const closeOne = ({ finished, open }: State, place: Place): boolean | ParseError => {
  const top = open.at(-1)
  if (top === undefined || top.operands.length < top.word.arity) return false
  const expr = polish.complete(place, top.word, top.operands)
  if (!isExpr(expr)) return expr
  open.pop()
  if (open.length === 0) finished.push({ expr, start: top.word.start, end: place.offset })
  else open[open.length - 1].operands.push(expr)
  return true
}

/** One word can complete any number of operators. Beyond this many, the parse can be interrupted between them. */
const MAX_REDUCTIONS_PER_STEP = 16

const grammar = polish.allItems<State>(
  () => ({ open: [], finished: [] }),
  (state, word, place) => {
    state.open.push({ word, operands: [] })
    for (let count = 0; count < MAX_REDUCTIONS_PER_STEP; count++) {
      const closed = closeOne(state, place)
      if (closed !== true) return closed === false ? polish.taken : Exit.fail(closed)
    }
    return inSteps(() => closeOne(state, place))
  },
  ({ finished, open }, place) => {
    const top = open.at(-1)
    return top === undefined
      ? polish.only(finished, place)
      : polish.missingOperand(place, top.word, top.operands.length)
  }
)

/**
 * Parses prefix text as an Effect. A long parse can be interrupted.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Prefix } from "effect-expr"
 *
 * String(Effect.runSync(Prefix.parse("+ * 2 x 1"))) // => "2 * x + 1"
 * ```
 */
export const parse = (text: string, options?: Options): Effect.Effect<Expr, ParseError> =>
  parseDirect(grammar, expectString(text, "the text"), polish.parserOptionsOf(options))

/**
 * Parses prefix text, and returns the expression or a `ParseError`.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Prefix } from "effect-expr"
 *
 * Result.map(Prefix.parseResult("+ * 2 x 1"), String) // => Result.succeed("2 * x + 1")
 * ```
 *
 * @remarks
 * Without a count, `min`, `max` and `hypot` take two operands, and `log` and `round` take one. A variable that has the
 * name of a function needs backticks.
 */
export const parseResult = (text: string, options?: Options): Result.Result<Expr, ParseError> =>
  parseDirectResult(grammar, expectString(text, "the text"), polish.parserOptionsOf(options))

/**
 * Like `parseResult`, but throws the error.
 *
 * @example
 * ```ts
 * import { Prefix } from "effect-expr"
 *
 * String(Prefix.parseUnsafe("+ * 2 x 1")) // => "2 * x + 1"
 * ```
 */
export const parseUnsafe = (text: string, options?: Options): Expr => Result.getOrThrow(parseResult(text, options))

/**
 * Writes prefix text that reads back as an equal expression.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Infix, Prefix } from "effect-expr"
 *
 * Prefix.print(Infix.parseUnsafe("2 * x + 1")) // => Result.succeed("+ * 2 x 1")
 * ```
 */
export const print: Print<PrintOptions> = /* @__PURE__ */ printer((expr, options) => {
  const wordFor = polish.wordPrinter(options)
  return reduce<string>(expr, (node, operands) => join([wordFor(node), ...operands], " "))
})

/**
 * Like `print`, but throws the error.
 *
 * @example
 * ```ts
 * import { Infix, Prefix } from "effect-expr"
 *
 * Prefix.printUnsafe(Infix.parseUnsafe("2 * x + 1")) // => "+ * 2 x 1"
 * ```
 */
export const printUnsafe: PrintUnsafe<PrintOptions> = /* @__PURE__ */ unsafe(print)
