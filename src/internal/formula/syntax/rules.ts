/** The grammar rules that formulas add to both notations. `A` is what the notation's own rules give for an operand. */
import type { Expr } from "../../expr/model.ts"
import { excerpt, spanFrom } from "../../notation/parsing/context.ts"
import { select } from "../../parser/combinators.ts"
import { ambiguous } from "../../parser/error.ts"
import * as Parser from "../../parser/index.ts"
import type { Place, Span } from "../../parser/index.ts"
import { isTable } from "./lexer.ts"
import type { Construct, FormulaToken, SyntaxBuilder } from "./tree.ts"

/** What the state of a formula's parse has, beyond that of its notation. */
export interface FormulaContext {
  readonly builder: SyntaxBuilder
  next(): FormulaToken
}

export const builderOf = (place: Place): SyntaxBuilder => (place.context as FormulaContext).builder

/** What the rules need to know of a notation. */
export interface Host<A> {
  readonly wrap: (node: Expr) => A
  readonly unwrap: (value: A) => Expr
  /** A whole expression. */
  readonly expression: Parser.Parser<A>
  readonly separator: string
}

/** A construct over some operands. */
export const construct = <A>(host: Host<A>, place: Place, kind: Construct, span: Span, operands: ReadonlyArray<A>): A =>
  host.wrap(builderOf(place).add(kind, span, operands.map(host.unwrap)))

/** Expressions in round or square brackets, with separators between them. */
export const listOf = <A>({ expression, separator }: Host<A>): Parser.Parser<ReadonlyArray<A>> => {
  const items = Parser.separatedBy(expression, separator)
  return Parser.dispatch({ "(": Parser.between("(", items, ")"), "[": Parser.between("[", items, "]") }, ["("])
}

/** A field, a text or `null`, or the key of a table. An unknown name with arguments is an error node that holds them. */
export const leafOf = <A>(host: Host<A>, kind: string): Parser.Parser<A> =>
  Parser.flatMap(Parser.token(kind), (token: FormulaToken, place) => {
    const leaf = host.wrap(builderOf(place).leaf(token))
    const isLookup = isTable(token.lexeme) && place.token.kind === "["
    const isCall = token.lexeme?.kind === "unknown" && (place.token.kind === "(" || place.token.kind === "[")
    if (!isLookup && !isCall) return Parser.succeed(leaf)
    const inner = isLookup ? Parser.map(Parser.between("[", host.expression, "]"), (key) => [key]) : listOf(host)
    return Parser.map(inner, (operands) =>
      construct(host, place, { _tag: isLookup ? "Lookup" : "Error" }, spanFrom(token, place), [leaf, ...operands])
    )
  })

/** The tokens that may follow a fallback. After any operator, it would be unclear how much `??` takes. */
const AFTER_FALLBACK = new Set([")", "]", "|", ",", ";", ":", "where", "end of input"])

/** An operand, and `??` with another after it. `signed` adds the signs and the percent sign that a fallback may have. */
export const withFallback = <A>(
  host: Host<A>,
  operand: Parser.Parser<A>,
  signed: (operand: Parser.Parser<A>) => Parser.Parser<A>
): Parser.Parser<A> => {
  const fallback = Parser.located(Parser.lazy(() => signed(whole)))
  const whole: Parser.Parser<A> = select(({ token: first }) =>
    Parser.flatMap(operand, (value, place) => {
      if (place.token.kind !== "??") return Parser.succeed(value)
      const left = spanFrom(first, place)
      return Parser.map(Parser.sequence(Parser.token("??"), fallback), ([, right]) => {
        const [span, next] = [spanFrom(first, place), place.token]
        if (AFTER_FALLBACK.has(next.kind))
          return construct(host, place, { _tag: "Fallback" }, span, [value, right.value])
        const [a, b, operator] = [left, right, next].map((part) => excerpt(place, part))
        const readings = [`(${a} ?? ${b}) ${operator} …`, `${a} ?? (${b} ${operator} …)`]
        return place.error({ start: span.start, end: next.end }, ambiguous(`${a} ?? ${b} ${operator} …`, readings))
      })
    })
  )
  return whole
}

/** `where`, and the operator that stands in for a missing one while the parser recovers from that mistake. */
export const loosestOf = <A>(host: Host<A>): Array<Parser.Operator<A>> => [
  Parser.infixLeft<A>("where", (value, filter, site) =>
    construct(host, site.place, { _tag: "Where" }, site, [value, filter])
  ),
  Parser.infixLeft<A>("error", (left, right, site) =>
    construct(host, site.place, { _tag: "Error" }, site, [left, right])
  )
]

/** The brackets after `in`, as one operand. The operator takes the candidates out of it. */
export const candidatesOf = <A>(
  host: Host<A>,
  list: Parser.Parser<ReadonlyArray<A>> = listOf(host)
): Parser.Parser<A> =>
  Parser.map(Parser.located(list), (found, place) =>
    construct(host, place, { _tag: "In", isNegated: false, isBracketed: true }, found, found.value)
  )

/** Whether the operand at hand is the list of candidates after `in`. */
export const isAtCandidates = ({ previous, token }: Place): boolean =>
  (previous?.kind === "in" || previous?.kind === "not in") && (token.kind === "(" || token.kind === "[")

/** `in` and `not in`. Their right operand is a list of candidates in brackets, or else a list of the record. */
export const membershipOf = <A>(host: Host<A>): Array<Parser.Operator<A>> =>
  ["in", "not in"].map((kind) =>
    Parser.infixLeft<A>(kind, (value, right, site) => {
      const { first, operator } = site.right
      const [node, isBracketed] = [host.unwrap(right), first.kind === "(" || first.kind === "["]
      if (isBracketed && operator !== undefined) {
        return site.place.error(operator, {
          reason: { _tag: "UnexpectedToken" },
          description: "A list is no number",
          expected: ["operator"]
        })
      }
      const candidates = isBracketed && node._tag === "Call" ? node.args.map(host.wrap) : [right]
      return construct(host, site.place, { _tag: "In", isNegated: kind === "not in", isBracketed }, site, [
        value,
        ...candidates
      ])
    })
  )

/** Whether a node is a text, or a field of texts with or without a fallback. */
export const isTextNode = (node: Expr, place: Place): boolean => {
  const kind = builderOf(place).constructs.get(node)
  if (kind?._tag === "Fallback" && node._tag === "Call")
    return builderOf(place).constructs.get(node.args[1])?._tag === "Text"
  return kind?._tag === "Text" || (kind?._tag === "Field" && kind.field.shape._tag === "Text")
}
