/**
 * The rules of infix for text that has one meaning here and another in a language that people also write. None of them
 * refuses what `print` writes, or wrote in an earlier release.
 */
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import { isLooserThanSum } from "../../expr/precedence.ts"
import { accepts, type Definition } from "../../functions/definition.ts"
import { isExpr } from "../../expr/node.ts"
import * as Parser from "../../parser/Parser.ts"
import type { ParseError, Place, Problem, Span, Token } from "../../parser/Parser.ts"
import { ambiguous, built, compares, diagnose, excerpt, operation } from "../reading/reading.ts"
import { COMMA_IN_NUMBER } from "../reading/scanner.ts"
import { FOR_LISTED, FOR_SPREADSHEET } from "./hints.ts"
import { readingAt } from "./lexer.ts"

type Located = Span & { readonly value: Expr }

/** The operators that bind more tightly than a sign. */
const TIGHT = new Set(["^", "!", "superscript", "percent", "degree"])

/**
 * Notes whether a bracket after `not` may be meant as all of its operand. It is not where it holds arithmetic that needs
 * it, as in `not (a + b) * 5`, nor in `not (a < b) * 5`, spaced so, which is how `print` negates that product.
 */
export const notedAfterNot = ({ end, start, value }: Located, place: Place): Expr => {
  const { source, token: next } = place
  const isSum = value._tag === "Add" || value._tag === "Sub"
  const isArithmetic = isSum || value._tag === "Mul" || value._tag === "Div"
  const isPlain = isLooserThanSum(value)
    ? /not +$/.test(source.slice(Math.max(0, start - 40), start)) && next.start > end && source[next.end] === " "
    : compares(next)
      ? isArithmetic
      : isSum && next.kind !== "+" && next.kind !== "-"
  if (readingAt(place).isFormula || (TIGHT.has(next.kind) ? value._tag === "Var" : !isPlain))
    (readingAt(place).doubtful ??= new Set()).add(start)
  return value
}

/** `not`, which takes all the arithmetic after it. C's `!` takes one operand, and so does a function with its bracket. */
export const negation: Parser.Apply<Expr> = (operand, site) => {
  const { operator, place, right } = site
  const reading = readingAt(place)
  const inner = right.operator
  const isTight =
    operator.text === "!" ||
    (operator.text === "¬" && !compares(inner)) ||
    right.first.kind === "[" ||
    reading.doubtful?.has(right.start) === true
  if (!isTight || inner === undefined || inner.start === right.start || TIGHT.has(inner.kind)) {
    return operation(place, site, "not", [operand])
  }
  const end = reading.endOfOperand({ start: right.start, end: inner.start })
  const first = `(${excerpt(place, { start: site.start, end })}) ${excerpt(place, { start: end, end: site.end })}`
  const advice = reading.isFormula ? FOR_SPREADSHEET : undefined
  return built(site, ambiguous(excerpt(place, site), [first, `not (${excerpt(place, right)})`], advice))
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
  return Parser.flatMap(Parser.succeed(undefined), (_, { previous }) =>
    Parser.map(bars, (whole, place) => {
      if (previous === undefined || !ENDS_OPERAND.test(previous.kind) || !lookLikeOr(previous, whole, place)) {
        return operation(place, whole, "abs", [whole.value])
      }
      const text = excerpt(place, { start: whole.start + 1, end: whole.end - 1 })
      return place.error(whole, ambiguous(excerpt(place, whole), [`… or ${text} or …`, `… * abs(${text}) * …`], FOR_OR))
    })
  )
}

/**
 * The error of a call with a comma that may be part of a number. It may where the call would then still have enough
 * arguments, and the comma stands before three digits or lacks the space that another of the call has.
 */
export const commasOfCall = (
  place: Place,
  span: Span,
  definition: Definition,
  args: ReadonlyArray<Expr>
): ParseError | undefined => {
  const reading = readingAt(place)
  const count = args.length
  if (count < 2) return undefined
  const commas = reading.commas.take(count - 1, span.end)
  if (commas.every((comma) => typeof comma === "string")) return undefined
  const inNumbers = commas.filter((comma) => typeof comma !== "string")
  const { arity } = definition
  const { max, min } = typeof arity === "number" ? { min: arity, max: arity } : arity
  if (!accepts(arity, count)) {
    const problem = reading.call(definition, args)
    if (isExpr(problem) || count < min || count - inNumbers.length > max) return undefined
    return place.error(span, { ...problem, suggestion: `A comma separates arguments. ${COMMA_IN_NUMBER.suggestion}` })
  }
  const isSpaced = commas.includes("spaced")
  const likely = inNumbers.filter(({ isThousands }) => isSpaced || (isThousands && !reading.isFormula))
  // Nobody asks for the greatest of one number, so `max(100,200,300)` is a list.
  if (likely.length === 0 || count === min || (max === Infinity && count - likely.length < 2)) return undefined
  const comma = likely.find(({ isThousands }) => isThousands) ?? likely[0]
  const text = clip(place.source.slice(comma.start, comma.end))
  const readings = [text.replace(/[,，]/, comma.isThousands ? "" : "."), text.replace(/[,，]/, ", ")]
  return place.error(
    comma,
    ambiguous(text, readings, `Put a space after a comma between arguments. ${COMMA_IN_NUMBER.suggestion}`)
  )
}

const hintFor = ({ kind, start }: Token, { expected = [] }: Problem, place: Place): string | undefined => {
  const { hasInfixBar, options } = readingAt(place)
  const before = place.previous?.kind
  if (kind === "end of input" && before === undefined) return "The text holds no formula."
  if (hasInfixBar && expected.includes("|")) return FOR_OR
  if (kind === ";" && expected.includes(",")) return 'For ";" between arguments, set the option decimalComma.'
  if (kind === ":" && before === "word") return `A range is no part of infix. ${FOR_SPREADSHEET}`
  if (kind === "/" && before === "/") return "A comment starts with #."
  if (kind === "%" && options?.names !== "listed" && /\p{L}/u.test(place.source[start + 1] ?? "")) return FOR_LISTED
  return undefined
}

/** Accounts for the slips of infix. */
export const diagnoseInfix = (token: Token, problem: Problem, place: Place): Problem | undefined => {
  if (token.kind === "," && readingAt(place).options?.decimalComma === true) {
    const description = "A comma can only stand between the digits of a number"
    return { reason: COMMA_IN_NUMBER.reason, description, suggestion: 'Between arguments, write ";".' }
  }
  const known = diagnose(token, problem, place)
  const suggestion = hintFor(token, problem, place)
  return suggestion === undefined ? known : { ...problem, ...known, suggestion }
}
