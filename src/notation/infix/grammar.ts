/** The grammar of infix text, over the kinds of token that `lexer.ts` gives. */
import type { Expr } from "../../expr/model.ts"
import { clip, quote } from "../../expr/names.ts"
import * as node from "../../expr/node.ts"
import * as tidy from "../../expr/tidy.ts"
import * as Parser from "../../parser/Parser.ts"
import type { ParseError, Place, Token } from "../../parser/Parser.ts"
import { inSteps } from "../../parser/primitive.ts"
import { type InfixReading } from "./lexer.ts"
import { isUnary } from "../language.ts"
import {
  applying,
  at,
  built,
  comparisons,
  enclosing,
  factorial,
  from,
  joining,
  juxtapose,
  products
} from "../reading/reading.ts"
import {
  byMode,
  type ImplicitProducts,
  literal,
  logic,
  operation,
  raisedCall,
  signs,
  sums,
  withinArgument
} from "../reading/reading.ts"

const readingAt = (place: Place): InfixReading => place.context as InfixReading

const meaning = (token: Token, place: Place): Expr | ParseError => {
  const reading = readingAt(place)
  const isBare = token.kind === "word" || token.kind === "callee"
  return (
    reading.bound?.get(token.text) ?? at(place, token, isBare ? reading.word(token.text) : reading.variable(token.text))
  )
}

const number = literal("number")
const word = Parser.map(Parser.token("word"), meaning)
const quoted = Parser.map(Parser.token("quoted"), meaning)
const name = Parser.dispatch({ word: Parser.token("word"), quoted: Parser.token("quoted") }, ["name"])

const survey = inSteps((place) => readingAt(place).survey())

/** A name before a bracket that is no function: the first factor of a product, if it is known for a variable. */
const callee = (kind: string): Parser.Parser<Expr> =>
  Parser.flatMap(Parser.token(kind), (token, place) => {
    const { text } = token
    const reading = readingAt(place)
    const isBound = reading.bound?.has(text) === true
    return Parser.map(isBound || reading.variables !== undefined ? Parser.succeed(undefined) : survey, () => {
      if (isBound || (reading.variables ?? reading.standing)?.has(text) === true) return meaning(token, place)
      const product = `For a product, write ${clip(kind === "callee" ? text : quote(text))} * (…).`
      return place.error(token, reading.unknownFunction(text, product))
    })
  })

const superscript = (token: Token, place: Place): Expr | ParseError => {
  const digits = token.text.replace(/^[+-]/, "")
  const size = digits === "n" ? readingAt(place).variable(digits) : readingAt(place).number(digits)
  return at(place, token, token.text.startsWith("-") && node.isExpr(size) ? tidy.neg(size) : size)
}

/** What may follow an operand to multiply it, apart from a function. A number may not: `2 3` is more likely a slip. */
const FACTORS = ["word", "quoted", "callee", "quoted callee", "(", "[", "|(", "√", "∛"]

const tightest: ReadonlyArray<ReadonlyArray<Parser.Operator<Expr>>> = [
  [
    ...signs,
    Parser.prefix("tight not", applying("not")),
    Parser.prefix("√", applying("sqrt")),
    Parser.prefix("∛", applying("cbrt"))
  ],
  [Parser.infixRight("^", joining(node.pow))],
  [
    factorial,
    Parser.postfix("superscript", (base, site) => {
      const exponent = superscript(site.operator, site.place)
      return node.isExpr(exponent) ? built(site, node.pow(base, exponent)) : exponent
    })
  ]
]

const grammar = (tight: boolean): Parser.Parser<Expr> => {
  const nested = Parser.lazy(() => expression)
  const round = Parser.between("(", nested, ")")
  const list = Parser.separatedBy(nested, ",")
  const bracketed = Parser.dispatch({ "(": Parser.between("(", list, ")"), "[": Parser.between("[", list, "]") }, ["("])

  /** The argument of `sin 2x`: a product without signs, up to the next function. */
  const bare = Parser.map(
    Parser.lazy(() => bareProduct),
    (argument) => [argument]
  )

  const signed = Parser.operators(
    Parser.dispatch({ number, word, callee: Parser.map(Parser.token("callee"), meaning), quoted, "(": round }, [
      "number",
      "name"
    ]),
    [signs],
    "("
  )
  const exponent = Parser.dispatch({
    "^": Parser.map(Parser.sequence(Parser.token("^"), signed), ([, value]) => value),
    superscript: Parser.map(Parser.token("superscript"), superscript)
  })

  const argumentsOf = (token: Token, power: Expr | undefined, place: Place): Parser.Parser<Expr> => {
    const definition = readingAt(place).resolve(token.text)
    if (definition === undefined) return Parser.fail(readingAt(place).unknownFunction(token.text), token)
    const inBrackets = place.token.kind === "(" || place.token.kind === "["
    if (!inBrackets && !isUnary(definition)) {
      const description = `The function ${token.text} needs its arguments in brackets`
      const suggestion = `Write ${token.text}(…), or ${token.text} * … for a variable of that name.`
      return Parser.fail({ reason: { _tag: "UnexpectedToken" }, description, suggestion, expected: ["("] }, token)
    }
    return Parser.map(inBrackets ? bracketed : bare, (args) =>
      args.length > 2 && readingAt(place).isKeyword(definition.name, 2)
        ? at(
            place,
            from(token, place),
            args.reduce((left, right) => node.call(definition.name, [left, right]))
          )
        : raisedCall(place, from(token, place), definition, power, args)
    )
  }

  const call = Parser.flatMap(Parser.token("function"), (token, place) =>
    place.token.kind === "^" || place.token.kind === "superscript"
      ? Parser.flatMap(exponent, (power) => argumentsOf(token, power, place))
      : argumentsOf(token, undefined, place)
  )

  const operand: Parser.Parser<Expr> = Parser.dispatch(
    {
      number,
      word,
      quoted,
      callee: callee("callee"),
      "quoted callee": callee("quoted callee"),
      function: call,
      "(": round,
      "[": Parser.between("[", nested, "]"),
      "|(": enclosing("|(", nested, "|", "abs"),
      "@": Parser.flatMap(Parser.sequence(Parser.token("@"), name), ([mark, { kind, text }], place) =>
        kind === "word" && (text === "e" || text === "pi")
          ? Parser.map(Parser.succeed(node.constant(text)), (constant) => at(place, from(mark, place), constant))
          : Parser.map(bracketed, (args) => at(place, from(mark, place), node.call(text, args)))
      )
    },
    ["number", "name", "(", "-"]
  )

  const bareProduct: Parser.Parser<Expr> = Parser.operators(
    operand,
    [[Parser.infixLeft(FACTORS, Parser.succeed(withinArgument))], ...tightest],
    "operator"
  )

  const implicit = Parser.infixLeft([...FACTORS, "function", "@"], Parser.succeed(juxtapose))
  const conditional = Parser.map(
    Parser.sequence(Parser.token("?"), nested, Parser.token(":")),
    ([, yes]): Parser.Combine<Expr> =>
      (condition, no, site) =>
        operation(site.place, site, "if", [condition, yes, no])
  )

  const expression: Parser.Parser<Expr> = Parser.operators(
    operand,
    [[Parser.infixRight("?", conditional)], ...logic, comparisons, sums, ...products(implicit, tight), ...tightest],
    "operator"
  )

  const definition = Parser.map(
    Parser.sequence(Parser.token("let"), name, Parser.token("="), expression),
    ([, { text }, , value], place) => (readingAt(place).bound ??= new Map<string, Expr>()).set(text, value)
  )
  const definitions = Parser.many(Parser.sequence(definition, Parser.token(";")))
  const withLet = Parser.flatMap(definitions, () => expression)
  return Parser.flatMap(Parser.succeed(undefined), (_, place) => (place.token.kind === "let" ? withLet : expression))
}

/** The grammar of a whole infix text. */
export const infixGrammar: (mode: ImplicitProducts | undefined) => Parser.Parser<Expr> = byMode(grammar)
