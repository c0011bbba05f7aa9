/**
 * The infix rules that differ in a spreadsheet. After a leading `=`, text that depends on the difference is rejected.
 */
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import type { Definition } from "../../functions/definition.ts"
import { ambiguous } from "../../parser/error.ts"
import * as Parser from "../../parser/index.ts"
import type { ParseError, Place, Site, Span } from "../../parser/index.ts"
import { isComparison, comparisonOperator, COMPARISONS, minus } from "../parsing/rules.ts"
import { acceptOperation, excerpt } from "../parsing/context.ts"
import { FOR_SPREADSHEET } from "./hints.ts"
import { contextOf } from "./lexer.ts"

const spreadsheetAmbiguity = (place: Place, span: Span, here: string, there: string): ParseError =>
  place.error(
    span,
    ambiguous(excerpt(place, span), [here, there], `A spreadsheet means the second. ${FOR_SPREADSHEET}`)
  )

/** The power that a right operand ends in, unless that is in brackets. */
const powerAtEnd = ({ place, right }: Site): Site | undefined => {
  const { lastPower } = contextOf(place)
  return lastPower?.end === right.end && lastPower.start >= right.start && right.operator !== undefined
    ? lastPower
    : undefined
}

/** The error for an operator that applies to an entire power in infix, but only to its base in a spreadsheet. */
const beforePower = (site: Site, power: Site): ParseError => {
  const { operator, place, right, start } = site
  const here = `${excerpt(place, { start, end: operator.end })}(${excerpt(place, right)})`
  return spreadsheetAmbiguity(
    place,
    site,
    here,
    `(${excerpt(place, { start, end: power.left.end })})^${excerpt(place, power.right)}`
  )
}

const isOdd = (expr: Expr): boolean => expr._tag === "Num" && expr.exact.scale === 0 && expr.exact.value % 2n !== 0n

/** A minus before an operand. In a spreadsheet `-2^2` is 4; an odd power is the same in both. */
export const minusInFormula: Parser.Apply<Expr> = (operand, site) => {
  const power = powerAtEnd(site)
  return power === undefined || (operand._tag === "Pow" && isOdd(operand.right))
    ? minus(operand, site)
    : beforePower(site, power)
}

/** `^`, which groups to the left in a spreadsheet. */
export const powerInFormula: Parser.Combine<Expr> = (left, right, site) => {
  const context = contextOf(site.place)
  if (context.isFormula) {
    const power = powerAtEnd(site)
    if (power !== undefined) return beforePower(site, power)
    context.lastPower = site
  }
  return acceptOperation(site, node.pow(left, right))
}

/** The comparisons, which do not chain in a spreadsheet. */
export const comparisonsInFormula: ReadonlyArray<Parser.Operator<Expr>> = COMPARISONS.map((name) => {
  const compare = comparisonOperator(name)
  return Parser.infixLeft<Expr>(name, (left, right, site) => {
    const { end, place } = site
    const first = site.left.operator
    if (!contextOf(place).isFormula || first === undefined || !isComparison(first)) return compare(left, right, site)
    const link = excerpt(place, site.left)
    const there = `(${link}) ${excerpt(place, { start: site.left.end, end })}`
    return spreadsheetAmbiguity(place, site, `${link} and ${excerpt(place, { start: first.end, end })}`, there)
  })
})

/** The error of a call that has another value in a spreadsheet. */
export const callInFormula = (
  place: Place,
  span: Span,
  { name }: Definition,
  args: ReadonlyArray<Expr>
): ParseError | undefined => {
  const { isFormula, options } = contextOf(place)
  if (!isFormula || (name !== "atan2" && name !== "log" && name !== "acot")) return undefined
  if (name === "atan2" && args.length === 2) {
    const [y, x] = args.map(brief)
    return spreadsheetAmbiguity(place, span, `atan2(${y}, ${x})`, `atan2(${x}, ${y})`)
  }
  if (args.length !== 1 || (name === "log" && options?.logBase === 10)) return undefined
  const a = brief(args[0])
  if (name === "log") return spreadsheetAmbiguity(place, span, `ln(${a})`, `log10(${a})`)
  const isPositive = args[0]._tag === "Num" && args[0].value > 0
  return name === "acot" && !isPositive
    ? spreadsheetAmbiguity(place, span, `acot(${a})`, `pi / 2 - atan(${a})`)
    : undefined
}
