/** The grammar of a spreadsheet formula, over the tokens of `scanner.ts`. */
import * as Option from "effect/Option"
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import * as smart from "../../expr/smart-constructors.ts"
import { ambiguous } from "../../parser/error.ts"
import { mapToken } from "../../parser/combinators.ts"
import * as Parser from "../../parser/index.ts"
import { ParseError, type Place, type Problem, type Site, type Span, type Token } from "../../parser/index.ts"
import { COMPARISONS } from "../parsing/rules.ts"
import { excerpt, spanFrom } from "../parsing/context.ts"
import { valueOfCall } from "./calls.ts"
import { power, strictPower } from "./meanings.ts"
import { cellwise, misplacedRange, contextOf } from "./ranges.ts"
import { foldCase, cellOf, cellsOf, splitName } from "./references.ts"
import { unsupported } from "./unsupported.ts"
import { areComparable, type Argument, type Scalar, scalar, type ValueType, type Value } from "./values.ts"

/** Records the span of a parsed node and wraps the node as a value. A `Problem` becomes an error at that span. */
const acceptAt = (place: Place, span: Span, outcome: Expr | Problem, type?: ValueType): Scalar | ParseError => {
  if (!node.isExpr(outcome)) return place.error(span, outcome)
  contextOf(place).note(outcome, span)
  return scalar(outcome, type)
}

/** A cell or a defined name. */
const reference = (name: string, span: Span, place: Place): Scalar | ParseError => {
  const context = contextOf(place)
  if (!context.isBlank(name)) return acceptAt(place, span, context.variable(name), "reference")
  const zero = node.num(0)
  context.note(zero, span)
  return { ...scalar(zero, "reference"), isBlank: true }
}

const variable = (token: Token, place: Place): Scalar | ParseError => reference(token.text, token, place)

/** The cells between any two opposite corners. The sheet of the first corner applies to both. */
const range = (first: Token, last: Token, place: Place): Value | ParseError => {
  const context = contextOf(place)
  const span = { start: first.start, end: last.end }
  const [[sheet, firstCell], [otherSheet, lastCell]] = [splitName(first.text), splitName(last.text)]
  const [a, b] = [cellOf(firstCell), cellOf(lastCell)]
  if (a === undefined || b === undefined) return place.error(span, COMPUTED_RANGE)
  if (otherSheet !== "" && foldCase(otherSheet) !== foldCase(sheet)) {
    return place.error(span, unsupported("ranges from one sheet to another", "Name the sheet once: Sheet1!A1:B2."))
  }
  const [rows, columns] = [Math.abs(a.row - b.row) + 1, Math.abs(a.column - b.column) + 1]
  const excess = context.countCells(rows * columns)
  if (excess !== undefined) return place.error(span, excess)
  const area = { sheet, corner: { row: Math.min(a.row, b.row), column: Math.min(a.column, b.column) }, rows, columns }
  const subtotals = context.subtotalsOf(area, span)
  if (subtotals !== undefined) return { _tag: "Range", cells: [], subtotals, columns, type: "reference", span }
  const cells: Array<Expr | undefined> = []
  for (const name of cellsOf(area)) {
    const value = reference(name, span, place)
    if (value instanceof ParseError || rows * columns === 1) return value
    cells.push(value.isBlank === true ? undefined : value.expr)
  }
  return { _tag: "Range", cells, columns, type: "reference", span }
}

const COMPUTED_RANGE = unsupported("ranges other than between two cells", "Write both corners as cells, as in A1:B9.")

/** An operator between two values. */
const binary =
  (build: (left: Scalar, right: Scalar, site: Site) => Expr | Problem, type?: ValueType): Parser.Combine<Value> =>
  (left, right, site) =>
    cellwise([left, right], site, site.place, ([a, b]) => acceptAt(site.place, site, build(a, b, site), type))

const arithmetic = (kind: string, build: (left: Expr, right: Expr) => Expr): Parser.Operator<Value> =>
  Parser.infixLeft(
    kind,
    binary((left, right) => build(left.expr, right.expr))
  )

const unary =
  (build: (operand: Expr, site: Site) => Expr): Parser.Apply<Value> =>
  (operand, site) =>
    cellwise([operand], site, site.place, ([{ expr }]) => acceptAt(site.place, site, build(expr, site)))

const raised = binary((base, exponent, { place }) =>
  (contextOf(place).errorHandlerDepth > 0 ? strictPower : power)([base.expr, exponent.expr])
)

/** Negates an operand. A minus sign directly before a number gives a negative number, not a `Neg` node. */
const negate = (operand: Expr, { right }: Site): Expr =>
  right.first.kind === "number" && right.operator === undefined ? smart.neg(operand) : node.neg(operand)

/**
 * The error for comparing a truth value with a number, as in `1 < A1 < 5`. Excel ranks a truth value above every
 * number, LibreOffice counts it as 1 or 0, and the author often meant `AND(1 < A1, A1 < 5)`.
 */
const truthAgainstNumber = (site: Site): Problem => {
  const { left, operator, place } = site
  const [a, sign, b] = [excerpt(place, left), excerpt(place, operator), excerpt(place, site.right)]
  const inner = left.operator
  if (inner === undefined || !COMPARISONS.some((name) => name === inner.kind)) {
    const readings = ["a comparison with 1 or 0", "one in which a truth value is above every number"]
    return ambiguous(excerpt(place, site), readings, "Multiply the truth value by 1 to make it a number.")
  }
  const middle = excerpt(place, { start: inner.end, end: left.end })
  const chain = `AND(${a}${contextOf(place).separator}${middle}${sign}${b})`
  return ambiguous(excerpt(place, site), [chain, `(${a})*1${sign}${b}`], "Comparisons do not chain in a spreadsheet.")
}

/** The comparison operators. Comparing a truth value with a number is a parse error. */
export const comparisons: ReadonlyArray<Parser.Operator<Value>> = COMPARISONS.map((name) =>
  Parser.infixLeft(
    name,
    binary(
      (left, right, site) =>
        areComparable(left.type, right.type, name === "eq" || name === "ne")
          ? node.call(name, [left.expr, right.expr])
          : truthAgainstNumber(site),
      "truth"
    )
  )
)

/** The operators that bind more tightly than comparisons, from the loosest to the tightest. */
export const arithmeticOperators: ReadonlyArray<ReadonlyArray<Parser.Operator<Value>>> = [
  [arithmetic("+", node.add), arithmetic("-", node.sub)],
  [arithmetic("*", node.mul), arithmetic("/", node.div)],
  [Parser.infixLeft("^", raised)],
  [
    Parser.postfix(
      "%",
      unary((share) => node.div(share, node.num(100)))
    )
  ],
  [
    Parser.prefix("-", unary(negate)),
    Parser.prefix<Value>("+", (value) => (value._tag === "Scalar" ? scalar(value.expr, value.type) : value))
  ]
]

const grammar = (separator: string): Parser.Parser<Expr> => {
  const nested = Parser.lazy(() => expression)

  const corner = Parser.dispatch({ cell: Parser.token("cell"), name: Parser.token("name") }, ["cell"])
  const cellOrRange = Parser.flatMap(corner, (first, place): Parser.Parser<Value> =>
    place.token.kind === ":"
      ? Parser.map(Parser.sequence(Parser.token(":"), corner), ([, last]) => range(first, last, place))
      : Parser.map(Parser.succeed(first), variable)
  )

  const argument = Parser.map(Parser.optional(nested), (value, { offset, token }) =>
    Option.getOrElse(value, (): Argument => ({ _tag: "Empty", span: { start: offset - 1, end: token.end } }))
  )
  const list = Parser.between("(", Parser.separatedBy(argument, separator), ")")

  const call = Parser.flatMap(Parser.token("function"), (token, place) => {
    const context = contextOf(place)
    const definition = context.functionNamed(token.text)
    if (definition === undefined) return Parser.fail(context.unknownFunction(token.text), token)
    context.openCall(definition)
    return Parser.map(list, (given) => {
      context.closeCall(definition)
      const args = given.length === 1 && given[0]._tag === "Empty" ? [] : given
      return valueOfCall({ name: token.text, definition, args, span: spanFrom(token, place) }, place)
    })
  })

  const operand: Parser.Parser<Value> = Parser.dispatch(
    {
      number: mapToken("number", (token, place) =>
        acceptAt(place, token, contextOf(place).language.number(token.text))
      ),
      truth: mapToken("truth", (token, place) =>
        acceptAt(place, token, node.num(token.text === "TRUE" ? 1 : 0), "truth")
      ),
      cell: cellOrRange,
      name: cellOrRange,
      function: call,
      "(": Parser.between("(", nested, ")")
    },
    ["number", "cell", "name", "(", "-"]
  )

  const expression: Parser.Parser<Value> = Parser.operators(operand, [comparisons, ...arithmeticOperators], "operator")

  return Parser.map(Parser.sequence(expression, Parser.token("end of input")), ([value], place) =>
    value._tag === "Range" ? misplacedRange(value, place) : contextOf(place).finish(value.expr, place)
  )
}

const grammars = new Map<string, Parser.Parser<Expr>>()

/** The grammar of a whole formula, given the separator between arguments. It is built at first use. */
export const spreadsheetGrammar = (separator: string): Parser.Parser<Expr> => {
  const made = grammars.get(separator) ?? grammar(separator)
  grammars.set(separator, made)
  return made
}

const OPERAND_STARTS = new Set(["number", "truth", "cell", "name", "function", "("])

const misplacedSeparator = ({ kind }: Token, separator: string): Problem => {
  const reason = { _tag: kind === "," ? "MisplacedComma" : "UnexpectedToken" } as const
  const option = "For a sheet that writes 1,5 and SUM(1;2), set the option decimalComma."
  if (kind === separator) {
    const description = `"${kind}" can only separate the arguments of a function: unions of ranges are not supported`
    return {
      reason,
      description,
      suggestion: kind === "," ? `A number has no separator for thousands. ${option}` : undefined
    }
  }
  const suggestion = kind === ";" ? option : "The option decimalComma is set."
  return { reason, description: `Arguments are separated by "${separator}", not "${kind}"`, suggestion }
}

/** Explains the common syntax errors, and the unsupported operators on ranges. */
export const diagnose = (token: Token, problem: Problem, place: Place): Problem | undefined => {
  if (token.kind === ":" || place.previous?.kind === ":") return COMPUTED_RANGE
  if (problem.expected?.includes("operator") !== true) return undefined
  if (token.kind === "," || token.kind === ";") return misplacedSeparator(token, contextOf(place).separator)
  if (token.kind === ")") return { reason: { _tag: "UnmatchedBracket" }, description: 'There is no "(" for this ")"' }
  if (!OPERAND_STARTS.has(token.kind)) return undefined
  const isIntersection = token.kind === "cell" && place.previous?.kind === "cell"
  const hint =
    place.previous?.kind === "%" ? "% is a percentage: for a remainder, write MOD(…)." : "For a product, write *."
  return {
    reason: { _tag: "MissingOperator" },
    description: `An operator is missing before ${excerpt(place, token)}`,
    suggestion: isIntersection ? "Intersections of ranges are not supported." : hint
  }
}
