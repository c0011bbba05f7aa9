/**
 * The grammar rules that the infix and LaTeX parsers share.
 *
 * Each parser has three stages: a context-free scanner, a lexer that classifies each token by its neighbours, and an
 * operator-precedence grammar that never backtracks. `Language` builds the calls and rejects unknown functions. Text
 * with two likely meanings is an error.
 */
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import * as smart from "../../expr/smart-constructors.ts"
import type { Definition } from "../../functions/definition.ts"
import { isStandardDefinition, standard, type StandardName } from "../../functions/standard.ts"
import { mapToken } from "../../parser/combinators.ts"
import { ambiguous } from "../../parser/error.ts"
import * as Parser from "../../parser/index.ts"
import type { ParseError, Place, Problem, Span } from "../../parser/index.ts"
import {
  accept,
  acceptAt,
  acceptOperation,
  contextOf,
  excerpt,
  type ImplicitProducts,
  type ParseContext
} from "./context.ts"
import { COMMA_IN_NUMBER } from "./scanner.ts"

/** An infix operator that builds one node. */
const binaryNode =
  (build: (left: Expr, right: Expr) => Expr): Parser.Combine<Expr> =>
  (left, right, site) =>
    accept(site.place, site, build(left, right))

/** The call that an operator or a pair of brackets at a span stands for. */
export const operation = (place: Place, span: Span, name: StandardName, args: ReadonlyArray<Expr>): Expr | ParseError =>
  acceptAt(place, span, contextOf(place).operation(name, args))

/** An infix operator that is a call. */
export const binaryCall =
  (name: StandardName): Parser.Combine<Expr> =>
  (left, right, site) =>
    operation(site.place, site, name, [left, right])

/** A prefix or postfix operator that is a call. */
export const unaryCall =
  (name: StandardName): Parser.Apply<Expr> =>
  (operand, site) =>
    operation(site.place, site, name, [operand])

/** A pair of brackets that is a call. */
export const bracketCall = (
  opener: string,
  inner: Parser.Parser<Expr>,
  closer: string,
  name: StandardName
): Parser.Parser<Expr> =>
  Parser.map(Parser.located(Parser.between(opener, inner, closer)), (bracketed, place) =>
    operation(place, bracketed, name, [bracketed.value])
  )

/** A literal, from a token of the given kind. */
export const literal = (kind: string): Parser.Parser<Expr> =>
  mapToken(kind, (token, place) => acceptAt(place, token, contextOf(place).number(token.text)))

/** Unary minus. Directly before a literal, it becomes part of that literal. */
export const minus: Parser.Apply<Expr> = (operand, site) => {
  const isLiteral = operand._tag === "Num" && site.right.first.kind === "number" && site.right.operator === undefined
  return acceptOperation(site, isLiteral ? smart.neg(operand) : node.neg(operand))
}

/** `-` and `+` before an operand. */
export const signs: ReadonlyArray<Parser.Operator<Expr>> = [
  Parser.prefix("-", minus),
  Parser.prefix("+", (operand) => operand)
]

/** `!` after an operand. */
export const factorial: Parser.Operator<Expr> = Parser.postfix("!", (operand, site) => {
  if (site.left.operator?.kind !== "!") return operation(site.place, site, "factorial", [operand])
  const once = excerpt(site.place, site.left)
  return acceptOperation(site, ambiguous(`${once}!`, [`(${once})!`, "the double factorial"], "Add brackets."))
})

/** `%` after an operand. */
export const percent: Parser.Operator<Expr> = /* @__PURE__ */ Parser.postfix("percent", (size, site) =>
  acceptOperation(site, node.div(size, node.num(100)))
)

/** `°` after an operand. */
export const degree: Parser.Operator<Expr> = /* @__PURE__ */ Parser.postfix("degree", (size, site) =>
  acceptOperation(site, node.div(node.mul(size, node.constant("pi")), node.num(180)))
)

const lastOperand = (expr: Expr): Expr => (expr._tag === "Call" ? expr.args[1] : expr)

/** The names of the comparisons, which are also the kinds of their tokens. */
export const COMPARISONS: ReadonlyArray<StandardName> = [...standard]
  .filter(isStandardDefinition)
  .flatMap(({ comparison, name }) => (comparison === undefined ? [] : [name]))

const COMPARISON_KINDS: ReadonlySet<string | undefined> = new Set(COMPARISONS)

/** Whether a token is a comparison. */
export const isComparison = (token: Parser.Token | undefined): boolean => COMPARISON_KINDS.has(token?.kind)

/** A comparison operator. The chain `a < b < c` means `a < b and b < c`. */
export const comparisonOperator =
  (name: StandardName): Parser.Combine<Expr> =>
  (left, right, site) => {
    if (!isComparison(site.left.operator)) return operation(site.place, site, name, [left, right])
    const previous = left._tag === "Call" && left.name === "and" ? lastOperand(left) : left
    const link = contextOf(site.place).operation(name, [lastOperand(previous), right])
    return node.isExpr(link) ? operation(site.place, site, "and", [left, link]) : acceptOperation(site, link)
  }

/** The comparisons. */
export const comparisons: ReadonlyArray<Parser.Operator<Expr>> = /* @__PURE__ */ COMPARISONS.map((name) =>
  Parser.infixLeft(name, comparisonOperator(name))
)

/** `+` and `-` between operands. */
export const sums: ReadonlyArray<Parser.Operator<Expr>> = [
  Parser.infixLeft("+", binaryNode(node.add)),
  Parser.infixLeft("-", binaryNode(node.sub))
]

/** An implicit product, such as `2x`. After a division it is ambiguous, unless the option `implicitProducts` is set. */
export const juxtapose: Parser.Combine<Expr> = (left, right, site) => {
  const { place } = site
  const mode = contextOf(place).implicitProducts
  const divide = site.left.operator
  if (mode === "off") {
    const [a, b] = [excerpt(place, site.left), excerpt(place, site.right)]
    const description = `An operator is missing between ${a} and ${b}`
    return place.error(site.operator, {
      reason: { _tag: "MissingOperator" },
      description,
      suggestion: `Write ${a} * ${b}.`
    })
  }
  if (mode === undefined && (divide?.kind === "/" || divide?.kind === "%")) {
    const a = excerpt(place, { start: site.start, end: divide.end })
    const b = excerpt(place, { start: divide.end, end: site.left.end })
    const c = excerpt(place, site.right)
    const advice = 'Add brackets, or set the option implicitProducts to "left" or "tight".'
    return acceptOperation(
      site,
      ambiguous(excerpt(place, site), [`(${a}${/[a-z]$/.test(a) ? " " : ""}${b})*${c}`, `${a}(${b}*${c})`], advice)
    )
  }
  return acceptOperation(site, node.mul(left, right))
}

/**
 * An implicit product inside an argument without brackets, as in `sin 2x`. A bracket or a power of `e` is ambiguous
 * unless it follows a number, since it could also be a factor outside the call.
 */
export const juxtaposeInArgument: Parser.Combine<Expr> = (left, right, site) => {
  const isBracket = site.operator.kind === "(" || site.operator.kind === "["
  const followsNumber = contextOf(site.place).isLiteral(left)
  const isExponential = right._tag === "Pow" && right.left._tag === "Const" && right.left.name === "e" && !followsNumber
  const goesOn = isBracket ? followsNumber && site.left.end === site.right.start : !isExponential
  if (goesOn) return juxtapose(left, right, site)
  const [a, b] = [excerpt(site.place, site.left), excerpt(site.place, site.right)]
  return acceptOperation(site, ambiguous(`The argument ${a} ${b}`, [`…(${a}) * ${b}`, `…(${a} * ${b})`]))
}

/** The error for an argument without brackets that may include the division after it, as in `sin pi/6`. */
export const ambiguousDivision = (argument: Span, place: Place, divisor = "…"): ParseError => {
  const a = excerpt(place, argument)
  const problem = ambiguous(
    `The argument ${a}/${divisor}`,
    [`…(${a}/${divisor})`, `…(${a})/${divisor}`],
    "Add brackets."
  )
  return place.error({ start: argument.start, end: place.token.end }, problem)
}

/** The precedence levels of `*`, `/`, `%` and the implicit product. */
export const products = (implicit: Parser.Operator<Expr>, tight: boolean): Array<Array<Parser.Operator<Expr>>> => {
  const explicit = [
    Parser.infixLeft("*", binaryNode(node.mul)),
    Parser.infixLeft("/", binaryNode(node.div)),
    Parser.infixLeft("%", binaryCall("mod"))
  ]
  return tight ? [explicit, [implicit]] : [[...explicit, implicit]]
}

/** Caches one grammar for each precedence of the implicit product, built on first use. */
export const byProductMode = (
  grammar: (tight: boolean) => Parser.Parser<Expr>
): ((mode: ImplicitProducts | undefined) => Parser.Parser<Expr>) => {
  let tight: Parser.Parser<Expr> | undefined
  let usual: Parser.Parser<Expr> | undefined
  return (mode) => (mode === "tight" ? (tight ??= grammar(true)) : (usual ??= grammar(false)))
}

/** A function applied to arguments, with an exponent on its name: `sin^2 x` is a power, `sin^-1 x` the inverse. */
export const callWithExponent = (
  place: Place,
  span: Span,
  definition: Definition,
  exponent: Expr | undefined,
  args: ReadonlyArray<Expr>
): Expr | ParseError => {
  const context = contextOf(place)
  const { name } = definition
  if (exponent !== undefined && node.isDigit(exponent, -1)) {
    const inverse = context.inverseOf(definition)
    const unclear = ambiguous(`${name}^-1`, [`the inverse of ${name}`, `1 / ${name}(…)`])
    return acceptAt(place, span, inverse === undefined ? unclear : context.call(inverse, args))
  }
  const call = acceptAt(place, span, context.call(definition, args))
  return exponent === undefined || !node.isExpr(call) ? call : acceptAt(place, span, node.pow(call, exponent))
}

/** The options that run a grammar over the tokens of a context. */
export const parserOptionsOf = (
  context: ParseContext & { next(): Parser.Token },
  diagnoseError: Parser.Options["diagnose"] = diagnose
): Parser.Options => ({
  lexer: () => () => context.next(),
  limits: context.limits,
  context: context,
  diagnose: diagnoseError
})

/** Explains the syntax errors that are common to infix and LaTeX. */
export const diagnose = (token: Parser.Token, problem: Problem, place: Place): Problem | undefined => {
  const found = excerpt(place, token)
  const before = place.previous === undefined ? "" : excerpt(place, place.previous)
  const afterDigit = place.previous?.kind === "number"
  const afterOperand = problem.expected?.includes("operator") === true
  if (token.kind === "," && afterOperand) {
    if (afterDigit && /[\d０-９]/.test(place.source[token.end] ?? "")) return COMMA_IN_NUMBER
    return { reason: COMMA_IN_NUMBER.reason, description: "A comma can only separate the arguments of a function" }
  }
  if (token.kind === "number" && afterOperand) {
    return {
      reason: { _tag: "MissingOperator" },
      description: `An operator is missing between ${before} and ${found}`,
      suggestion: `${afterDigit ? "A number cannot hold a space. " : ""}For a product, write * before ${found}.`
    }
  }
  if (/^[)\]}]$/.test(token.kind) && afterOperand) {
    const closer = problem.expected?.find((label) => /^[)\]}|]$/.test(label))
    return {
      reason: { _tag: "UnmatchedBracket" },
      description: `The bracket "${found}" has no opening bracket to match`,
      suggestion: closer === undefined ? "Remove it, or add the opening bracket." : `Did you mean "${closer}"?`
    }
  }
  return undefined
}
