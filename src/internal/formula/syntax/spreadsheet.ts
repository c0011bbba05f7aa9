/** The spreadsheet grammar for formulas: the operators of `Spreadsheet`, with fields in the place of cells. */
import * as Option from "effect/Option"
import type { Expr } from "../../expr/model.ts"
import { isExpr, num } from "../../expr/node.ts"
import { spanFrom } from "../../notation/parsing/context.ts"
import { SpreadsheetContext } from "../../notation/spreadsheet/context.ts"
import type { SpreadsheetFunction } from "../../notation/spreadsheet/functions.ts"
import { arithmeticOperators, comparisons } from "../../notation/spreadsheet/grammar.ts"
import { commonType, type Scalar, scalar, type Value, type ValueType } from "../../notation/spreadsheet/values.ts"
import { mapToken, select } from "../../parser/combinators.ts"
import * as Parser from "../../parser/index.ts"
import type { Place, Span } from "../../parser/index.ts"
import { makeToken } from "../../parser/token.ts"
import type { Lexeme } from "./lexer.ts"
import {
  candidatesOf,
  construct,
  type FormulaContext,
  type Host,
  isAtCandidates,
  isTextNode,
  leafOf,
  loosestOf,
  membershipOf,
  withFallback
} from "./rules.ts"
import { type Construct, type FormulaToken, type SpreadsheetCall, SyntaxBuilder, tokensOf } from "./tree.ts"
import type { Vocabulary } from "./vocabulary.ts"

/** The state of one parse of a formula in the spreadsheet notation. */
export class SpreadsheetFormulaContext extends SpreadsheetContext implements FormulaContext {
  readonly builder: SyntaxBuilder = new SyntaxBuilder()
  readonly words: Vocabulary
  readonly #tokens: Array<FormulaToken>
  readonly #end: FormulaToken

  constructor(source: string, lexemes: ReadonlyArray<Lexeme>, vocabulary: Vocabulary) {
    super("", vocabulary.settings)
    const tokens = tokensOf(lexemes, ({ kind }) => (kind === "function" ? "function" : "quoted"))
    this.words = vocabulary
    this.#tokens = tokens.slice(tokens.at(0)?.kind === "eq" ? 1 : 0).reverse()
    this.#end = makeToken("end of input", "", source.length, source.length)
  }

  override next(): FormulaToken {
    return this.#tokens.pop() ?? this.#end
  }

  override note(expr: Expr, { end, start }: Span): void {
    if (!this.builder.spans.has(expr)) this.builder.spans.set(expr, { start, end })
  }
}

const contextOf = (place: Place): SpreadsheetFormulaContext => place.context as SpreadsheetFormulaContext

/** A formula has no ranges, so every value is a scalar. */
const asScalar = (value: Value): Scalar => value as Scalar

/** The comparisons. One of texts may be compared with a number in turn, as stored formulas do. */
const comparisonsOfValues = comparisons.map((operator) =>
  Parser.infixLeft<Value>(operator.kinds, (left, right, site) => {
    const compared = (operator.combine as Parser.Combine<Value>)(left, right, site)
    return compared._tag === "Scalar" && isTextNode(asScalar(left).expr, site.place)
      ? scalar(compared.expr, "reference")
      : compared
  })
)

/** Whether a call gives a number or a truth value, by which `Spreadsheet` refuses to compare the two. */
const typeOfCall = ({ returns }: SpreadsheetFunction, args: ReadonlyArray<Scalar>): ValueType => {
  if (typeof returns !== "function") return returns ?? "number"
  const types = args.flatMap(({ type }, position) => (returns(position) ? [type] : []))
  return types.length === 0 ? "reference" : commonType(types)
}

const callOf = (host: Host<Value>): Parser.Parser<Value> => {
  const argument = Parser.map(Parser.optional(host.expression), (value, { offset, token }) =>
    Option.getOrElse(value, (): Span => ({ start: offset - 1, end: token.end }))
  )
  const list = Parser.between("(", Parser.separatedBy(argument, host.separator), ")")
  return Parser.flatMap(Parser.token("function"), (token, place) => {
    const context = contextOf(place)
    const written = context.words.functionName(token.text)
    const [name, definition] = [context.words.formulaFunction(written), context.functionNamed(written)]
    if (name === undefined && definition === undefined) return Parser.fail(context.unknownFunction(token.text), token)
    if (definition) context.openCall(definition)
    return Parser.map(list, (given) => {
      if (definition) context.closeCall(definition)
      const parts = given.length === 1 && !("_tag" in given[0]) ? [] : given
      const empty = definition?.allowsEmptyArguments === true ? undefined : parts.find((arg) => !("_tag" in arg))
      if (empty !== undefined && !("_tag" in empty)) {
        return place.error(empty, {
          reason: { _tag: "UnsupportedCommand", command: "empty arguments" },
          description: "An argument is empty"
        })
      }
      const args = parts.map((arg) => {
        if ("_tag" in arg) return asScalar(arg)
        const zero = num(0)
        context.note(zero, arg)
        return scalar(zero)
      })
      const arithmetic: SpreadsheetCall | undefined = definition && {
        _tag: "SpreadsheetCall",
        name: written,
        definition,
        isCaught: context.errorHandlerDepth > 0
      }
      const kind: Construct =
        name === undefined && arithmetic ? arithmetic : { _tag: "Call", name: name ?? "sum", arithmetic }
      const padded = [
        ...args,
        ...Array.from({ length: (definition?.paddedTo ?? 0) - args.length }, () => scalar(num(0), "truth"))
      ]
      const { expr } = asScalar(construct(host, place, kind, spanFrom(token, place), args))
      return scalar(expr, name === undefined && definition ? typeOfCall(definition, padded) : "reference")
    })
  })
}

const grammar = (separator: string): Parser.Parser<Expr> => {
  const host: Host<Value> = {
    wrap: (node) => scalar(node, "reference"),
    unwrap: (value) => asScalar(value).expr,
    expression: Parser.lazy(() => expression),
    separator
  }
  const number = mapToken("number", (token, place) => {
    const literal = contextOf(place).language.number(token.text)
    if (!isExpr(literal)) return place.error(token, literal)
    contextOf(place).note(literal, token)
    return scalar(literal)
  })
  const leaf = select((place) =>
    /^(?:true|false)$/i.test(place.token.text)
      ? Parser.map(leafOf(host, "quoted"), (value) => scalar(asScalar(value).expr, "truth"))
      : leafOf(host, "quoted")
  )
  const usual = Parser.dispatch(
    { number, quoted: leaf, function: callOf(host), "(": Parser.between("(", host.expression, ")") },
    ["number", "name", "(", "-"]
  )
  const candidates = candidatesOf(host)
  const [sums, products, [power], percentages, signs] = arithmeticOperators
  const operand = withFallback(
    host,
    select((place): Parser.Parser<Value> => (isAtCandidates(place) ? candidates : usual)),
    (inner) => Parser.operators(inner, [percentages, signs], "operator")
  )
  // Where its error is caught, a power fails at 0^0. That takes a condition, which only the checker may mix with numbers.
  const powers = Parser.infixLeft<Value>("^", (base, exponent, site) => {
    const context = contextOf(site.place)
    const definition = context.errorHandlerDepth > 0 ? context.functionNamed("POWER") : undefined
    if (definition === undefined) return (power.combine as Parser.Combine<Value>)(base, exponent, site)
    const call: SpreadsheetCall = { _tag: "SpreadsheetCall", name: "POWER", definition, isCaught: true }
    return scalar(host.unwrap(construct(host, site.place, call, site, [base, exponent])))
  })
  const joining = Parser.infixLeft<Value>("&", (left, right, site) =>
    construct(host, site.place, { _tag: "Call", name: "concat" }, site, [left, right])
  )
  const expression: Parser.Parser<Value> = Parser.operators(
    operand,
    [
      loosestOf(host),
      [...comparisonsOfValues, ...membershipOf(host)],
      [joining],
      sums,
      products,
      [powers],
      percentages,
      signs
    ],
    "operator"
  )
  return Parser.map(expression, host.unwrap)
}

const grammars = new Map<string, Parser.Parser<Expr>>()

/** The grammar of a whole formula in the spreadsheet notation. */
export const spreadsheetFormula = ({ separator }: Vocabulary): Parser.Parser<Expr> => {
  const whole = grammars.get(separator) ?? grammar(separator)
  grammars.set(separator, whole)
  return whole
}
