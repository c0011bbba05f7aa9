/** The grammar of infix text, over the kinds of token that `lexer.ts` gives. */
import type { Expr } from "../../expr/model.ts"
import { clip, quote } from "../../core/names.ts"
import * as node from "../../expr/node.ts"
import * as smart from "../../expr/smart-constructors.ts"
import { mapToken, select } from "../../parser/combinators.ts"
import * as Parser from "../../parser/index.ts"
import type { ParseError, Place, Problem, Token } from "../../parser/index.ts"
import { inSteps } from "../../parser/primitive.ts"
import { isUnary, valueOfWord } from "../language.ts"
import { commasOfCall } from "../reading/commas.ts"
import {
  applying,
  at,
  built,
  byMode,
  calling,
  degree,
  dividedArgument,
  factorial,
  from,
  juxtapose,
  literal,
  operation,
  percent,
  products,
  raisedCall,
  signs,
  sums,
  withinArgument
} from "../reading/reading.ts"
import { absolute, disjunction, isCutAtSlash, negation, notedAfterNot } from "./doubts.ts"
import { forListed, FOR_SPREADSHEET } from "./hints.ts"
import { type InfixOptions, readingAt } from "./lexer.ts"
import { callInFormula, comparisonsInFormula, minusInFormula, powerInFormula } from "./spreadsheet.ts"

/** The error about an unknown word, unless that is the start of a listed name. */
const unknown = (token: Token, place: Place, problem: Problem): ParseError => {
  const name = readingAt(place).longerName(token)
  return place.error(token, name === undefined ? problem : { ...problem, suggestion: forListed(name) })
}

const meaning = (token: Token, place: Place): Expr | ParseError => {
  const reading = readingAt(place)
  const isBare = token.kind === "word" || token.kind === "callee"
  const bound = reading.bound?.get(token.text)
  if (bound !== undefined) return bound
  const outcome = isBare ? reading.word(token.text) : reading.variable(token.text)
  return node.isExpr(outcome) ? at(place, token, outcome) : unknown(token, place, outcome)
}

const number = literal("number")
const word = mapToken("word", meaning)
const constant = mapToken("constant", (token, place) =>
  at(place, token, valueOfWord(token.text) ?? readingAt(place).unknownFunction(token.text))
)
const quoted = mapToken("quoted", meaning)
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
      const product = `For a product, write ${clip(kind === "callee" ? text : quote(text))} * (…). Functions.extend adds a function.`
      return unknown(token, place, reading.unknownFunction(text, reading.isFormula ? FOR_SPREADSHEET : product))
    })
  })

const superscript = (token: Token, place: Place): Expr | ParseError => {
  const digits = token.text.replace(/^[+-]/, "")
  const size = digits === "n" ? readingAt(place).variable(digits) : readingAt(place).number(digits)
  return at(place, token, token.text.startsWith("-") && node.isExpr(size) ? smart.neg(size) : size)
}

/** What may follow an operand to multiply it, apart from a function. A number may not: `2 3` is more likely a slip. */
const FACTORS = ["word", "constant", "quoted", "callee", "quoted callee", "(", "[", "|(", "√", "∛"]

const tightest: ReadonlyArray<ReadonlyArray<Parser.Operator<Expr>>> = [
  [
    Parser.prefix("-", minusInFormula),
    Parser.prefix("+", (operand) => operand),
    Parser.prefix("tight not", applying("not")),
    Parser.prefix("√", applying("sqrt")),
    Parser.prefix("∛", applying("cbrt"))
  ],
  [Parser.infixRight("^", powerInFormula)],
  [
    factorial,
    percent,
    degree,
    Parser.postfix("superscript", (base, site) => {
      const exponent = superscript(site.operator, site.place)
      return node.isExpr(exponent) ? built(site, node.pow(base, exponent)) : exponent
    })
  ]
]

const logic: ReadonlyArray<ReadonlyArray<Parser.Operator<Expr>>> = [
  [Parser.infixLeft("or", disjunction)],
  [Parser.infixLeft("and", calling("and"))],
  [Parser.prefix("not", negation)]
]

/** The lexer is only a token ahead, at the closing bracket, so it has not passed over another yet. */
const repeat = mapToken("repeat", (_, place) => readingAt(place).repeated as Expr)

/** An expression that is noted for `repeat` where it fills round brackets. */
const noted = (inner: Parser.Parser<Expr>): Parser.Parser<Expr> =>
  select(({ previous, token }) => {
    if (token.kind === "repeat") return repeat
    return Parser.map(inner, (value, place) => {
      const isWhole = previous?.text === "(" && place.token.kind === ")"
      if (isWhole) readingAt(place).repeats?.note({ start: previous.start, end: place.token.end }, value)
      return value
    })
  })

const grammar = (tight: boolean, separator: string, shares: boolean): Parser.Parser<Expr> => {
  const inner = Parser.lazy(() => expression)
  const nested = shares ? noted(inner) : inner
  const round = Parser.between("(", nested, ")")
  const list = Parser.separatedBy(nested, separator)
  const bracketed = Parser.dispatch({ "(": Parser.between("(", list, ")"), "[": Parser.between("[", list, "]") }, ["("])

  /** The argument of `sin 2x`: a product without signs, up to the next function. */
  const bare = Parser.map(Parser.located(Parser.lazy(() => bareProduct)), (argument, place) =>
    isCutAtSlash(argument, place) ? dividedArgument(argument, place) : [argument.value]
  )

  const signed = Parser.operators(
    Parser.dispatch({ number, word, constant, callee: mapToken("callee", meaning), quoted, "(": round }, [
      "number",
      "name"
    ]),
    [signs],
    "("
  )
  const exponent = Parser.dispatch({
    "^": Parser.map(Parser.sequence(Parser.token("^"), signed), ([, value]) => value),
    superscript: mapToken("superscript", superscript)
  })

  const argumentsOf = (token: Token, power: Expr | undefined, place: Place): Parser.Parser<Expr> => {
    const definition = readingAt(place).resolve(token.text)
    if (definition === undefined) return Parser.fail(readingAt(place).unknownFunction(token.text), token)
    const inBrackets = place.token.kind === "(" || place.token.kind === "["
    if (!inBrackets && !isUnary(definition)) {
      const description = `The function ${token.text} needs its arguments in brackets`
      const suggestion =
        definition.name === "if"
          ? "Write if(c, a, b) or c ? a : b."
          : `Write ${token.text}(…), or ${token.text} * … for a variable of that name.`
      return Parser.fail({ reason: { _tag: "UnexpectedToken" }, description, suggestion, expected: ["("] }, token)
    }
    return Parser.map(inBrackets ? bracketed : bare, (args) => {
      const reading = readingAt(place)
      const { name } = definition
      const span = from(token, place)
      const refusal =
        commasOfCall(reading, place, span, definition, args) ?? callInFormula(place, span, definition, args)
      if (refusal !== undefined) return refusal
      if (args.length > 2 && reading.isKeyword(name, 2)) {
        const chained = args.reduce((left, right) => node.call(name, [left, right]))
        return at(place, span, chained)
      }
      if (name !== "log" || args.length !== 1 || reading.options?.logBase !== 10) {
        return raisedCall(place, span, definition, power, args)
      }
      const decimal = reading.omits(name) ? undefined : reading.functions.get("log10")
      return raisedCall(place, span, decimal ?? definition, power, decimal ? args : [args[0], node.num(10)])
    })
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
      constant,
      quoted,
      callee: callee("callee"),
      "quoted callee": callee("quoted callee"),
      function: call,
      "(": round,
      "not (": Parser.map(Parser.located(Parser.between("not (", nested, ")")), notedAfterNot),
      "[": Parser.between("[", nested, "]"),
      "|(": absolute(nested),
      "@": Parser.flatMap(Parser.sequence(Parser.token("@"), name), ([mark, { kind, text }], place) =>
        kind === "word" && (text === "e" || text === "pi")
          ? Parser.map(Parser.succeed(node.constant(text)), (value) => at(place, from(mark, place), value))
          : Parser.map(bracketed, (args) => {
              readingAt(place).commas.take(args.length - 1, place.offset)
              return at(place, from(mark, place), node.call(text, args))
            })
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
    [
      [Parser.infixRight("?", conditional)],
      ...logic,
      comparisonsInFormula,
      sums,
      ...products(implicit, tight),
      ...tightest
    ],
    "operator"
  )

  const definition = Parser.map(
    Parser.sequence(Parser.token("let"), name, Parser.token("="), expression),
    ([, { text }, , value], place) => readingAt(place).bind(text, value)
  )
  const definitions = Parser.many(Parser.sequence(definition, Parser.token(";")))
  const withLet = Parser.flatMap(definitions, () => expression)
  return select((place) => (place.token.kind === "let" ? withLet : expression))
}

/** By the options `share` and `decimalComma`. */
const grammars = [false, true].map((shares) =>
  [",", ";"].map((separator) => byMode((tight) => grammar(tight, separator, shares)))
)

/** The grammar of a whole infix text. */
export const infixGrammar = (options: InfixOptions | undefined): Parser.Parser<Expr> =>
  grammars[Number(options?.share === true)][Number(options?.decimalComma === true)](options?.implicitProducts)
