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
import { ambiguousCommaError } from "../parsing/commas.ts"
import {
  unaryCall,
  byProductMode,
  binaryCall,
  degree,
  ambiguousDivision,
  factorial,
  juxtapose,
  literal,
  operation,
  percent,
  products,
  callWithExponent,
  signs,
  sums,
  juxtaposeInArgument
} from "../parsing/rules.ts"
import { acceptAt, acceptOperation, spanFrom } from "../parsing/context.ts"
import { absolute, disjunction, endsAtSlash, negation, checkBracketAfterNot } from "./ambiguities.ts"
import { forListed, FOR_SPREADSHEET } from "./hints.ts"
import { contextOf, type InfixContext } from "./lexer.ts"
import { callInFormula, comparisonsInFormula, minusInFormula, powerInFormula } from "./spreadsheet.ts"

/** The error for an unknown word. If the word starts a longer listed name, the hint says how to write that name. */
const unknownNameError = (token: Token, place: Place, problem: Problem): ParseError => {
  const name = contextOf(place).longerName(token)
  return place.error(token, name === undefined ? problem : { ...problem, suggestion: forListed(name) })
}

const resolveName = (token: Token, place: Place): Expr | ParseError => {
  const context = contextOf(place)
  const isBare = token.kind === "word" || token.kind === "callee"
  const bound = context.bound?.get(token.text)
  if (bound !== undefined) return bound
  const outcome = isBare ? context.word(token.text) : context.variable(token.text)
  return node.isExpr(outcome) ? acceptAt(place, token, outcome) : unknownNameError(token, place, outcome)
}

const number = literal("number")
const word = mapToken("word", resolveName)
const constant = mapToken("constant", (token, place) =>
  acceptAt(place, token, valueOfWord(token.text) ?? contextOf(place).unknownFunction(token.text))
)
const quoted = mapToken("quoted", resolveName)
const name = Parser.dispatch({ word: Parser.token("word"), quoted: Parser.token("quoted") }, ["name"])

const scanForBareNames = inSteps((place) => contextOf(place).scanForBareNames())

/**
 * A name before a bracket that is not a function. It is a factor if it is known to be a variable, and otherwise an
 * error.
 */
const callee = (kind: string): Parser.Parser<Expr> =>
  Parser.flatMap(Parser.token(kind), (token, place) => {
    const { text } = token
    const context = contextOf(place)
    const isBound = context.bound?.has(text) === true
    return Parser.map(isBound || context.variables !== undefined ? Parser.succeed(undefined) : scanForBareNames, () => {
      if (isBound || (context.variables ?? context.bareNames)?.has(text) === true) return resolveName(token, place)
      const product = `For a product, write ${clip(kind === "callee" ? text : quote(text))} * (…). Functions.extend adds a function.`
      return unknownNameError(
        token,
        place,
        context.unknownFunction(text, context.isFormula ? FOR_SPREADSHEET : product)
      )
    })
  })

const superscript = (token: Token, place: Place): Expr | ParseError => {
  const digits = token.text.replace(/^[+-]/, "")
  const size = digits === "n" ? contextOf(place).variable(digits) : contextOf(place).number(digits)
  return acceptAt(place, token, token.text.startsWith("-") && node.isExpr(size) ? smart.neg(size) : size)
}

/**
 * The tokens, other than functions, that can start an implicit factor. A number cannot: `2 3` is more likely an error.
 */
const FACTORS = ["word", "constant", "quoted", "callee", "quoted callee", "(", "[", "|(", "√", "∛"]

const tightest: ReadonlyArray<ReadonlyArray<Parser.Operator<Expr>>> = [
  [
    Parser.prefix("-", minusInFormula),
    Parser.prefix("+", (operand) => operand),
    Parser.prefix("tight not", unaryCall("not")),
    Parser.prefix("√", unaryCall("sqrt")),
    Parser.prefix("∛", unaryCall("cbrt"))
  ],
  [Parser.infixRight("^", powerInFormula)],
  [
    factorial,
    percent,
    degree,
    Parser.postfix("superscript", (base, site) => {
      const exponent = superscript(site.operator, site.place)
      return node.isExpr(exponent) ? acceptOperation(site, node.pow(base, exponent)) : exponent
    })
  ]
]

const logic: ReadonlyArray<ReadonlyArray<Parser.Operator<Expr>>> = [
  [Parser.infixLeft("or", disjunction)],
  [Parser.infixLeft("and", binaryCall("and"))],
  [Parser.prefix("not", negation)]
]

/**
 * The contents of a cached bracket. The lexer is only at the closing bracket, so `cachedValue` is not overwritten yet.
 */
const cachedBracket = mapToken("repeat", (_, place) => contextOf(place).cachedValue as Expr)

/** Wraps a parser so that the contents of round brackets are stored in the cache, and taken from it. */
const cached = (inner: Parser.Parser<Expr>): Parser.Parser<Expr> =>
  select(({ previous, token }) => {
    if (token.kind === "repeat") return cachedBracket
    return Parser.map(inner, (value, place) => {
      const fillsBracket = previous?.text === "(" && place.token.kind === ")"
      if (fillsBracket) contextOf(place).bracketCache?.set({ start: previous.start, end: place.token.end }, value)
      return value
    })
  })

/** How a larger language, that of `Formula`, adds to this grammar. */
export interface InfixExtension {
  /** The parser for an operand, given the usual one and that for a whole expression. */
  readonly operand: (usual: Parser.Parser<Expr>, expression: Parser.Parser<Expr>) => Parser.Parser<Expr>
  /** The operators that take the place of the comparisons. */
  readonly comparisons: ReadonlyArray<Parser.Operator<Expr>>
  /** Operators that bind more loosely than all others. */
  readonly loosest: ReadonlyArray<Parser.Operator<Expr>>
}

/** The grammar for a precedence of implicit products and a separator of arguments. */
export const grammar = (
  tight: boolean,
  separator: string,
  shares: boolean,
  extension?: InfixExtension
): Parser.Parser<Expr> => {
  const inner = Parser.lazy(() => expression)
  const nested = shares ? cached(inner) : inner
  const round = Parser.between("(", nested, ")")
  const list = Parser.separatedBy(nested, separator)
  const bracketed = Parser.dispatch({ "(": Parser.between("(", list, ")"), "[": Parser.between("[", list, "]") }, ["("])

  /** The argument of `sin 2x`: an implicit product, up to the next function. */
  const bareArgument = Parser.map(Parser.located(Parser.lazy(() => bareProduct)), (argument, place) =>
    endsAtSlash(argument, place) ? ambiguousDivision(argument, place) : [argument.value]
  )

  const signed = Parser.operators(
    Parser.dispatch({ number, word, constant, callee: mapToken("callee", resolveName), quoted, "(": round }, [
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
    const definition = contextOf(place).resolve(token.text)
    if (definition === undefined) return Parser.fail(contextOf(place).unknownFunction(token.text), token)
    const inBrackets = place.token.kind === "(" || place.token.kind === "["
    if (!inBrackets && !isUnary(definition)) {
      const description = `The function ${token.text} needs its arguments in brackets`
      const suggestion =
        definition.name === "if"
          ? "Write if(c, a, b) or c ? a : b."
          : `Write ${token.text}(…), or ${token.text} * … for a variable of that name.`
      return Parser.fail({ reason: { _tag: "UnexpectedToken" }, description, suggestion, expected: ["("] }, token)
    }
    return Parser.map(inBrackets ? bracketed : bareArgument, (args) => {
      const context = contextOf(place)
      const { name } = definition
      const span = spanFrom(token, place)
      const refusal =
        ambiguousCommaError(context, place, span, definition, args) ?? callInFormula(place, span, definition, args)
      if (refusal !== undefined) return refusal
      if (args.length > 2 && context.isKeyword(name, 2)) {
        const chained = args.reduce((left, right) => node.call(name, [left, right]))
        return acceptAt(place, span, chained)
      }
      if (name !== "log" || args.length !== 1 || context.options?.logBase !== 10) {
        return callWithExponent(place, span, definition, power, args)
      }
      const decimal = context.omits(name) ? undefined : context.functions.get("log10")
      return callWithExponent(place, span, decimal ?? definition, power, decimal ? args : [args[0], node.num(10)])
    })
  }

  const call = Parser.flatMap(Parser.token("function"), (token, place) =>
    place.token.kind === "^" || place.token.kind === "superscript"
      ? Parser.flatMap(exponent, (power) => argumentsOf(token, power, place))
      : argumentsOf(token, undefined, place)
  )

  const usualOperand: Parser.Parser<Expr> = Parser.dispatch(
    {
      number,
      word,
      constant,
      quoted,
      callee: callee("callee"),
      "quoted callee": callee("quoted callee"),
      function: call,
      "(": round,
      "not (": Parser.map(Parser.located(Parser.between("not (", nested, ")")), checkBracketAfterNot),
      "[": Parser.between("[", nested, "]"),
      "|(": absolute(nested),
      "@": Parser.flatMap(Parser.sequence(Parser.token("@"), name), ([mark, { kind, text }], place) =>
        kind === "word" && (text === "e" || text === "pi")
          ? Parser.map(Parser.succeed(node.constant(text)), (value) => acceptAt(place, spanFrom(mark, place), value))
          : Parser.map(bracketed, (args) => {
              contextOf(place).commas.take(args.length - 1, place.offset)
              return acceptAt(place, spanFrom(mark, place), node.call(text, args))
            })
      )
    },
    ["number", "name", "(", "-"]
  )

  const operand = extension?.operand(usualOperand, nested) ?? usualOperand

  const bareProduct: Parser.Parser<Expr> = Parser.operators(
    operand,
    [[Parser.infixLeft(FACTORS, Parser.succeed(juxtaposeInArgument))], ...tightest],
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
      ...(extension ? [extension.loosest] : []),
      [Parser.infixRight("?", conditional)],
      ...logic,
      extension?.comparisons ?? comparisonsInFormula,
      sums,
      ...products(implicit, tight),
      ...tightest
    ],
    "operator"
  )

  const definition = Parser.map(
    Parser.sequence(Parser.token("let"), name, Parser.token("="), expression),
    ([, { text }, , value], place) => contextOf(place).bind(text, value)
  )
  const definitions = Parser.many(Parser.sequence(definition, Parser.token(";")))
  const withLet = Parser.flatMap(definitions, () => expression)
  return select((place) => (place.token.kind === "let" ? withLet : expression))
}

/** The grammars, indexed by whether brackets are cached, and by the option `decimalComma`. */
const grammars = [false, true].map((shares) =>
  [",", ";"].map((separator) => byProductMode((tight) => grammar(tight, separator, shares)))
)

/** The grammar of a whole infix text. */
export const infixGrammar = ({ bracketCache, options }: InfixContext): Parser.Parser<Expr> =>
  grammars[Number(bracketCache !== undefined)][Number(options?.decimalComma === true)](options?.implicitProducts)
