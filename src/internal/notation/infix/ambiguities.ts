/**
 * Rejects infix text that means something else in another common language, and explains common syntax errors. No rule
 * here rejects the output of `print`, from this release or an earlier one.
 */
import type { Expr } from "../../expr/model.ts"
import { isLooserThanSum } from "../../expr/precedence.ts"
import { select } from "../../parser/combinators.ts"
import { ambiguous } from "../../parser/error.ts"
import * as Parser from "../../parser/index.ts"
import type { Place, Problem, Span, Token } from "../../parser/index.ts"
import { binaryCall, isComparison, diagnose, operation } from "../parsing/rules.ts"
import { acceptOperation, excerpt } from "../parsing/context.ts"
import { COMMA_IN_NUMBER } from "../parsing/scanner.ts"
import { FOR_LISTED, FOR_SPREADSHEET } from "./hints.ts"
import { contextOf } from "./lexer.ts"

type Located = Span & { readonly value: Expr }

/** The operators that bind more tightly than a sign. */
const TIGHT = new Set(["^", "!", "superscript", "percent", "degree"])

/**
 * Records whether a bracket after `not` may be meant as its entire operand. Two cases are unambiguous: arithmetic that
 * needs the bracket, as in `not (a + b) * 5`, and `not (a < b) * 5` with exactly these spaces, which `print` writes.
 */
export const checkBracketAfterNot = ({ end, start, value }: Located, place: Place): Expr => {
  const { source, token: next } = place
  const isSum = value._tag === "Add" || value._tag === "Sub"
  const isArithmetic = isSum || value._tag === "Mul" || value._tag === "Div"
  const isPlain = isLooserThanSum(value)
    ? /not +$/.test(source.slice(Math.max(0, start - 40), start)) && next.start > end && source[next.end] === " "
    : isComparison(next)
      ? isArithmetic
      : isSum && next.kind !== "+" && next.kind !== "-"
  const context = contextOf(place)
  if (context.isFormula || (TIGHT.has(next.kind) ? value._tag === "Var" : !isPlain)) {
    context.ambiguousNotBrackets ??= new Set()
    context.ambiguousNotBrackets.add(start)
  }
  return value
}

/**
 * `not` applies to all the arithmetic after it. That is ambiguous when it is written like C's `!` or like a function
 * call, since those apply to one operand.
 */
export const negation: Parser.Apply<Expr> = (operand, site) => {
  const { operator, place, right } = site
  const context = contextOf(place)
  const inner = right.operator
  const isTight =
    operator.text === "!" ||
    (operator.text === "¬" && !isComparison(inner)) ||
    right.first.kind === "[" ||
    context.ambiguousNotBrackets?.has(right.start) === true
  if (!isTight || inner === undefined || inner.start === right.start || TIGHT.has(inner.kind)) {
    return operation(place, site, "not", [operand])
  }
  const end = context.endOfOperand({ start: right.start, end: inner.start })
  const first = `(${excerpt(place, { start: site.start, end })}) ${excerpt(place, { start: end, end: site.end })}`
  const advice = context.isFormula ? FOR_SPREADSHEET : undefined
  return acceptOperation(site, ambiguous(excerpt(place, site), [first, `not (${excerpt(place, right)})`], advice))
}

/** `or`, unless it looks like a list of values, as in `x = 2 or 3`. `print` writes `==`. */
export const disjunction: Parser.Combine<Expr> = (left, right, site) => {
  if (site.left.operator?.text !== "=" || right._tag !== "Num") return binaryCall("or")(left, right, site)
  const readings = ["a list of values", `(${excerpt(site.place, site.left)}) or ${excerpt(site.place, site.right)}`]
  return acceptOperation(site, ambiguous(excerpt(site.place, site), readings, "Write a whole comparison on each side."))
}

/** Whether an argument without brackets is directly followed by a slash and then no function, as in `sin pi/6`. */
export const endsAtSlash = ({ end }: Span, place: Place): boolean => {
  const { previous, token } = place
  return token.kind === "/" && token.start === end && previous?.kind !== "|" && !contextOf(place).isAtFunction
}

const FOR_OR = 'For logic, write "or" or "||". For an absolute value, write abs(…).'
const ENDS_OPERAND = /^(?:number|word|constant|quoted|superscript|percent|degree|[)\]!])$/
const STARTS_OPERAND = /^(?:number|word|constant|function|[([@]|quoted|(?:quoted )?callee)$/

/** Whether bars after an operand look like `a | b | c`, and not like `2|x|y`, `a |b| c` or `a | b | + 1`. */
const lookLikeOr = (before: Token, { start, end, value }: Located, { source, token: after }: Place): boolean => {
  if (isLooserThanSum(value)) return true
  const isNegated = after.start > end && /^(?:!(?!=)|¬|not\b)/i.test(source.slice(after.start, after.start + 4))
  if (!isNegated && !STARTS_OPERAND.test(after.kind)) return false
  return /\s/.test(source[start + 1]) || (before.end === start && before.kind !== "number")
}

/** `|x|`, unless its bars may be meant as `or`. */
export const absolute = (inner: Parser.Parser<Expr>): Parser.Parser<Expr> => {
  const bars = Parser.located(Parser.between("|(", inner, "|"))
  return select(({ previous }) =>
    Parser.map(bars, (enclosed, place) => {
      if (previous === undefined || !ENDS_OPERAND.test(previous.kind) || !lookLikeOr(previous, enclosed, place)) {
        return operation(place, enclosed, "abs", [enclosed.value])
      }
      const text = excerpt(place, { start: enclosed.start + 1, end: enclosed.end - 1 })
      return place.error(
        enclosed,
        ambiguous(excerpt(place, enclosed), [`… or ${text} or …`, `… * abs(${text}) * …`], FOR_OR)
      )
    })
  )
}

const hintFor = (token: Token, { expected = [] }: Problem, place: Place): string | undefined => {
  const { kind, start } = token
  const { hasInfixBar, options } = contextOf(place)
  const before = place.previous?.kind
  if (kind === "end of input" && before === undefined) return "The text holds no formula."
  if (hasInfixBar && expected.includes("|")) return FOR_OR
  if (kind === ";" && expected.includes(",")) return 'For ";" between arguments, set the option decimalComma.'
  if (isComparison(place.previous) && isComparison(token)) return "The comparisons are ==, !=, <, <=, > and >=."
  if (kind === ":" && before === "word" && place.source[start + 1] !== "=")
    return `A range is no part of infix. ${FOR_SPREADSHEET}`
  if (kind === "/" && before === "/") return "A comment starts with #."
  if (kind === "%" && options?.names !== "listed" && /\p{L}/u.test(place.source[start + 1] ?? "")) return FOR_LISTED
  return undefined
}

/** Explains the common syntax errors in infix text. */
export const diagnoseInfix = (token: Token, problem: Problem, place: Place): Problem | undefined => {
  if (token.kind === "," && contextOf(place).options?.decimalComma === true) {
    const description = "A comma can only stand between the digits of a number"
    return { reason: COMMA_IN_NUMBER.reason, description, suggestion: 'Between arguments, write ";".' }
  }
  const known = diagnose(token, problem, place)
  const suggestion = hintFor(token, problem, place)
  return suggestion === undefined ? known : { ...problem, ...known, suggestion }
}
