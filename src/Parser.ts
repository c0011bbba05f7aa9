/**
 * Typed parser combinators over tokens. A parser is an Effect, so `Effect.gen`, services and interruption work in a
 * grammar, and the combinators here take any Effect of the right type.
 *
 * It is predictive recursive descent with committed choice, as in Parsec: an alternative that has taken a token is not
 * left, unless it is an `attempt`, and those that fail at one token merge what they expected. Operators go by Dijkstra's
 * shunting-yard algorithm. Recursion is trampolined through the Effect runtime, so no input overflows the stack.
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
