/**
 * What the prefix and postfix notations share. They have the same words, in the pre-order and the post-order of the
 * tree. Each word has a fixed number of operands, so a stack parses either one without brackets or precedence.
 */
import { constVoid } from "effect/Function"
import type { LimitOptions } from "../../core/limits.ts"
import type { BinaryTag, Expr } from "../../expr/model.ts"
import { quote, printName } from "../../core/names.ts"
import * as node from "../../expr/node.ts"
import * as smart from "../../expr/smart-constructors.ts"
import { countsOf, type Definition } from "../../functions/definition.ts"
import { isStandardDefinition, standard, type StandardName } from "../../functions/standard.ts"
import type { FunctionOptions } from "../../functions/table.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import { mapToken, select } from "../../parser/combinators.ts"
import * as Parser from "../../parser/index.ts"
import type { ParseError, Place, Problem, Span, Token } from "../../parser/index.ts"
import { invalidToken } from "../../parser/token.ts"
import { Language, type ParseOptions } from "../language.ts"
import { COMPARISONS } from "../parsing/rules.ts"
import { acceptAt, excerpt, ParseContext, contextOf } from "../parsing/context.ts"
import { Scanner } from "../parsing/scanner.ts"

/** How to write prefix or postfix text. A call that `functions` does not have is marked, as in `@f:2`. */
export interface PolishPrintOptions extends FunctionOptions, LimitOptions {}

/** A parsed word: it builds a node from `arity` operands. */
export interface Item extends Span {
  readonly arity: number
  readonly build: (operands: Array<Expr>) => Expr | Problem
}

const SYMBOLS = { Add: "+", Sub: "-", Mul: "*", Div: "/", Pow: "^" } as const

const isNegation = (word: string): boolean => word.toLowerCase() === "neg"

/** Writes the word for one node. */
export const wordPrinter = (options: PolishPrintOptions | undefined): ((expr: Expr) => string) => {
  const language = new Language(options)
  return (expr) => {
    switch (expr._tag) {
      case "Num":
        return formatDecimal(expr.exact)
      case "Const":
        return expr.name
      case "Var":
        return isNegation(expr.name) || language.resolve(expr.name) ? quote(expr.name) : printName(expr.name)
      case "Neg":
        return "neg"
      case "Call": {
        const isBare = language.isKeyword(expr.name, expr.args.length) || language.roundTrips(expr)
        if (!isBare) return `@${printName(expr.name)}:${expr.args.length}`
        return typeof language.resolve(expr.name)?.arity === "number" ? expr.name : `${expr.name}:${expr.args.length}`
      }
      default:
        return SYMBOLS[expr._tag]
    }
  }
}

const OPERANDS = new Set(["number", "word", "quoted"])

/** The scanner's tokens, where a minus that starts a word and touches a number is part of it. */
const lexer: Parser.Lexer = (source) => {
  const scanner = new Scanner(source)
  let previous: Token | undefined
  return () => {
    let token = scanner.scan(previous?.end ?? 0)
    const touches = token.start === previous?.end
    if (token.kind === "-" && !touches) {
      const next = scanner.scan(token.end)
      if (next.kind === "number" && next.start === token.end)
        token = { ...next, start: token.start, text: `-${next.text}` }
    } else if (touches && OPERANDS.has(token.kind) && OPERANDS.has(previous?.kind ?? "")) {
      const description = "Two words need a space between them"
      token = invalidToken(token.start, token.end, { reason: { _tag: "UnexpectedToken" }, description })
    }
    return (previous = token)
  }
}

const item = ({ end, start }: Span, arity: number, build: Item["build"]): Item => ({ start, end, arity, build })

const binary = (tag: BinaryTag): [string, Parser.Parser<Item>] => {
  const build: Item["build"] = ([left, right]) => node.binary[tag](left, right)
  return [SYMBOLS[tag], mapToken(SYMBOLS[tag], (token) => item(token, 2, build))]
}

const count = Parser.map(Parser.sequence(Parser.token(":"), Parser.token("number", "count")), ([, token], place) =>
  /^\d{1,9}$/.test(token.text)
    ? Number(token.text)
    : place.error(token, {
        reason: { _tag: "InvalidNumber" },
        description: "A count of arguments is a whole number of up to 9 digits"
      })
)

/** Without a count, `max` takes two operands, and `log` and `round` take one. */
const usualCount = ({ arity }: Definition): number => {
  const { max, min } = countsOf(arity)
  return max === Infinity ? Math.max(min, 2) : min
}

const word = Parser.flatMap(Parser.token("word"), (token, place): Parser.Parser<Item> => {
  const context = contextOf(place)
  const { start, text } = token
  const definition = context.resolve(text)
  if (place.token.kind === ":") {
    if (definition === undefined) return Parser.fail(context.unknownFunction(text), token)
    return Parser.map(count, (arity) =>
      item({ start, end: place.offset }, arity, (args) => context.call(definition, args))
    )
  }
  if (isNegation(text)) return Parser.succeed(item(token, 1, ([operand]) => node.neg(operand)))
  if (definition === undefined) return Parser.succeed(item(token, 0, () => context.word(text)))
  return Parser.succeed(item(token, usualCount(definition), (args) => context.call(definition, args)))
})

/** The kind of token for each function that has a symbol or a keyword. Any other is only a word. */
const KINDS: Readonly<Partial<Record<StandardName, string>>> = {
  ...Object.fromEntries(COMPARISONS.map((name) => [name, name])),
  and: "and",
  or: "or",
  not: "not",
  mod: "%",
  factorial: "!",
  sqrt: "√"
}

const operations = [...standard]
  .filter(isStandardDefinition)
  .flatMap((definition): Array<[string, Parser.Parser<Item>]> => {
    const kind = KINDS[definition.name]
    if (kind === undefined) return []
    const parser = mapToken(kind, (token, place) =>
      item(token, usualCount(definition), (args) => contextOf(place).operation(definition.name, args))
    )
    return [[kind, parser]]
  })

/** One word. */
const anyItem: Parser.Parser<Item> = Parser.dispatch(
  Object.fromEntries([
    ...(["Add", "Sub", "Mul", "Div", "Pow"] as const).map(binary),
    ...operations,
    ...Object.entries({
      word,
      number: mapToken("number", (token, place) => {
        const size = contextOf(place).number(token.text.replace(/^-/, ""))
        return item(token, 0, () => (token.text.startsWith("-") && node.isExpr(size) ? smart.neg(size) : size))
      }),
      quoted: mapToken("quoted", (token, place) => item(token, 0, () => contextOf(place).variable(token.text))),
      "@": Parser.map(
        Parser.sequence(
          Parser.token("@"),
          Parser.choice(Parser.token("word", "name"), Parser.token("quoted", "name")),
          count
        ),
        ([{ start }, { text }, arity], place) =>
          item({ start, end: place.offset }, arity, (args) => node.call(text, args))
      )
    })
  ]),
  ["number", "name", "operator"]
)

/** The node for a word and its operands. */
export const complete = (place: Place, word: Item, operands: Array<Expr>): Expr | ParseError =>
  acceptAt(place, word, word.build(operands))

/** The error for a word with too few operands. */
export const missingOperand = (place: Place, word: Item, given: number): ParseError => {
  const operator = excerpt(place, word)
  return place.error(word, {
    reason: { _tag: "MissingOperand", operator, needed: word.arity, given },
    description: `${operator} needs ${word.arity} operand${word.arity === 1 ? "" : "s"}, but has ${given}`,
    suggestion: operator === "-" ? "Negation is written neg." : undefined
  })
}

/** An expression that has been read, and where. */
export interface Finished extends Span {
  readonly expr: Expr
}

/** The single expression of a finished text, or the error about left-over operands. */
export const only = (finished: ReadonlyArray<Finished>, place: Place): Expr | ParseError => {
  const count = finished.length - 1
  if (count === 0) return finished[0].expr
  return place.error(
    { start: finished[1].start, end: finished[count].end },
    {
      reason: { _tag: "LeftOverOperands", count },
      description: `${count} operand${count === 1 ? " is" : "s are"} left over`,
      suggestion: "An operator may be missing, a function misspelled, or a count too low, as in max:3."
    }
  )
}

/** A step of `allItems` returns this when it has handled its word. */
export const taken: Parser.Parser<unknown> = Parser.succeed(undefined)

/** Folds all the words into a state, and only then calls `finish`, so that an unexpected token is reported first. */
export const allItems = <State>(
  initial: () => State,
  step: (state: State, word: Item, place: Place) => Parser.Parser<unknown>,
  finish: (state: State, place: Place) => Expr | ParseError
): Parser.Parser<Expr> =>
  select(() => {
    const state = initial()
    const next = Parser.flatMap(anyItem, (word, place) => step(state, word, place))
    return Parser.flatMap(Parser.reduce(next, constVoid, constVoid), (_, place) =>
      place.token.kind === "end of input" && place.previous !== undefined
        ? Parser.map(Parser.succeed(state), finish)
        : Parser.choice()
    )
  })

/** The options that run a grammar made by `allItems`. */
export const parserOptionsOf = (options: ParseOptions | undefined): Parser.Options => {
  const context = new ParseContext(options)
  return { lexer, limits: context.limits, context }
}
