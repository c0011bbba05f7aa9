/**
 * Typed parser combinators over tokens, for grammars of your own. A parser is an Effect, so a grammar can use
 * `Effect.gen`, services and interruption.
 *
 * As in Parsec, an alternative that has taken a token is committed, unless it is wrapped in `attempt`. Alternatives
 * that fail at the same token merge what they expected. No input overflows the stack.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Parser } from "effect-expr"
 *
 * const lexer = Parser.lexer({ symbols: ["+", "*", "(", ")"], patterns: { number: /\d+/ } })
 * const number = Parser.map(Parser.token("number"), ({ text }) => Number(text))
 * const sum: Parser.Parser<number> = Parser.operators(
 *   Parser.choice(number, Parser.between("(", Parser.lazy(() => sum), ")")),
 *   [[Parser.infixLeft("+", (a, b) => a + b)], [Parser.infixLeft("*", (a, b) => a * b)]]
 * )
 * Parser.parseResult(sum, "2 * (3 + 4)", { lexer }) // => Result.succeed(14)
 * ```
 *
 * @module
 */
export * from "./internal/parser/index.ts"
