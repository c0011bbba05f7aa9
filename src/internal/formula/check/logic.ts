/** Checks comparisons, conditionals and the handling of missing values. */
import { nearest } from "../../core/names.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, call, one } from "../../expr/node.ts"
import type { StandardName } from "../../functions/standard.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import type { Span } from "../../parser/index.ts"
import { quoted } from "../diagnostics.ts"
import { commonType, expectAll, fits, literalTextOf } from "./expect.ts"
import { both, branch, isNumeric, type Term, type Terms } from "./terms.ts"

const SYMBOLS: Partial<Record<StandardName, string>> = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" }

/** Whether texts are compared as Excel does. */
const ignoresCase = ({ isStrict, vocabulary }: Terms): boolean => isStrict && !vocabulary.isInfix

/** Whether a literal text is one that another term can be. It reports one that is not. */
const isChoiceOf = (terms: Terms, literal: Term, other: Term): boolean => {
  const [text, field] = [literalTextOf(literal), other.plain?.field]
  const choices = field?.shape._tag === "Text" ? (other.choices ?? field.shape.choices) : undefined
  if (text === undefined || field === undefined || choices === undefined) return true
  if (choices.some((choice) => choice === text || (ignoresCase(terms) && choice.toLowerCase() === text.toLowerCase())))
    return true
  const near = nearest(text, choices)
  terms.fail("unknown-choice", literal.span, { text, of: field.name, choices, near }, { fix: near && quoted(near) })
  return false
}

/** A comparison that fails if an operand is missing. */
const plainComparison = (terms: Terms, operator: StandardName, left: Term, right: Term, span: Span): Term => {
  const type = commonType(terms, [left, right])
  const isEquality = operator === "eq" || operator === "ne"
  if (type === undefined || (isEquality && !(isChoiceOf(terms, right, left) && isChoiceOf(terms, left, right))))
    return terms.error(span)
  if (type === "condition" && !isEquality && !expectAll(terms, [left], () => "number")) return terms.error(span)
  if (isNumeric(left)) return terms.arithmetic([left, right], "condition", span, apply(operator, left.expr, right.expr))
  const node = {
    operator,
    left: terms.nodeOf(left),
    right: terms.nodeOf(right),
    ignoresCase: type === "text" && ignoresCase(terms)
  }
  const label =
    left.label !== undefined && right.label !== undefined
      ? `${left.label} ${SYMBOLS[operator]} ${right.label}`
      : undefined
  return terms.ofNode([left, right], { _tag: "Comparison", type: "condition", span, ...node }, label)
}

/** A condition that has a value even where its parts are missing. */
const total = (terms: Terms, parts: ReadonlyArray<Term>, span: Span, expr: Expr): Term => ({
  ...terms.arithmetic(parts, "condition", span, expr),
  presence: one,
  mayBeMissing: false
})

/** A comparison. In version 2, and against `null`, a missing value is equal to `null` and to nothing else. */
export const comparison = (
  terms: Terms,
  operator: StandardName,
  left: Term,
  right: Term,
  span: Span,
  isNullSafe = terms.isStrict
): Term => {
  if (operator !== "eq" && operator !== "ne") return plainComparison(terms, operator, left, right, span)
  const isEqual = operator === "eq"
  const [tested, other] = left.type === "null" ? [right, left] : [left, right]
  if (other.type === "null" && tested.type !== "null") {
    return tested.type === "error"
      ? tested
      : total(terms, [tested], span, isEqual ? apply("not", tested.presence) : both(tested.presence, one))
  }
  const compared = plainComparison(terms, operator, left, right, span)
  const alternatives = isEqual ? [left, right] : undefined
  if (compared.type === "error" || !isNullSafe || !compared.mayBeMissing) return { ...compared, alternatives }
  const [a, b] = [left, right].map(({ mayBeMissing, presence }) => (mayBeMissing ? presence : one))
  const ifPresent = (presence: Expr): Expr =>
    isEqual ? both(presence, compared.expr) : apply("or", apply("not", presence), compared.expr)
  const expr =
    a === one || b === one ? ifPresent(both(a, b)) : apply("if", a, ifPresent(b), isEqual ? apply("not", b) : b)
  return { ...total(terms, [compared], span, expr), alternatives }
}

/** `and` or `or` of terms that have been checked. */
export const connect = (terms: Terms, operator: "and" | "or", left: Term, right: Term, span: Span): Term => {
  if (left.type === "error" || right.type === "error") return terms.error(span)
  const ofRight = operator === "and" ? branch(left.expr, right.presence, one) : branch(left.expr, one, right.presence)
  return {
    ...terms.arithmetic([left, right], "condition", span, apply(operator, left.expr, right.expr)),
    presence: both(left.presence, ofRight)
  }
}

/** `a and b` or `a or b`. A value in the place of a condition after `or` was nearly always meant for `in` or for `??`. */
export const connective = (terms: Terms, operator: "and" | "or", left: Term, right: Term, span: Span): Term => {
  const isLiteral = right.expr._tag === "Num" && right.type === "number"
  const isListed = left.alternatives !== undefined && (isLiteral || literalTextOf(right) !== undefined)
  const isDefault =
    left.type === right.type && left.type !== "condition" && left.type !== "error" && (isLiteral || left.mayBeMissing)
  if (operator === "or" && (isListed || isDefault || (isLiteral && left.type !== "error"))) {
    const alternatives = isListed ? [...(left.alternatives ?? []), right] : undefined
    const [subject, ...values] = alternatives?.map((term) => terms.textOf(term)) ?? []
    const asFallback =
      isDefault && left.presence !== one ? `${terms.textOf(left)} ?? ${terms.textOf(right)}` : undefined
    const replacement = isListed ? `${subject} in (${values.join(`${terms.vocabulary.separator} `)})` : asFallback
    const severity = fits(terms, left, "condition") && fits(terms, right, "condition") ? "warning" : "error"
    // This report covers the values before it too.
    if (values.length > 2) terms.reports.pop()
    terms.fail(
      "value-as-alternative",
      right.span,
      { text: terms.textOf(right), replacement },
      { severity, fix: replacement === undefined ? undefined : { span, text: replacement } }
    )
    return { ...(severity === "error" ? terms.error(span) : connect(terms, operator, left, right, span)), alternatives }
  }
  return expectAll(terms, [left, right], () => "condition")
    ? connect(terms, operator, left, right, span)
    : terms.error(span)
}

/** `… < middle < right`. Version 2 compares the condition so far, if `right` is a condition too. */
export const chain = (
  terms: Terms,
  operator: StandardName,
  [left, middle, right]: ReadonlyArray<Term>,
  span: Span
): Term => {
  if ((operator === "eq" || operator === "ne") && right.type === "condition" && middle.type !== "condition") {
    if (terms.isStrict || !isNumeric(middle)) return comparison(terms, operator, left, right, span)
    const replacement = `(${terms.textOf(left)})${terms.source.slice(left.span.end, span.end)}`
    terms.fail(
      "chained-comparison",
      span,
      { text: terms.textOf({ span }), replacement },
      { severity: "warning", fix: replacement }
    )
  }
  const link = comparison(terms, operator, middle, right, { start: middle.span.start, end: span.end })
  return connect(terms, "and", left, link, span)
}

/** `condition ? yes : no` */
export const conditional = (terms: Terms, [condition, yes, no]: ReadonlyArray<Term>, span: Span): Term => {
  const [isCondition, type] = [expectAll(terms, [condition], () => "condition"), commonType(terms, [yes, no])]
  if (!isCondition || type === undefined) return terms.error(span)
  const presence = both(condition.presence, branch(condition.expr, yes.presence, no.presence))
  if (isNumeric(yes))
    return {
      ...terms.arithmetic([condition, yes, no], type, span, apply("if", condition.expr, yes.expr, no.expr)),
      presence
    }
  const [first, rest] = [[terms.nodeOf(condition), terms.nodeOf(yes)] as const, terms.nodeOf(no)]
  // A long chain of conditionals is one node, and so is not tall.
  const isChain = rest._tag === "Choice" && rest.cases.length < 1000
  const node = isChain
    ? { cases: [first, ...rest.cases], otherwise: rest.otherwise }
    : { cases: [first], otherwise: rest }
  const parts = [condition, yes, isChain ? { ...no, height: no.height - 3 } : no]
  return { ...terms.ofNode(parts, { _tag: "Choice", type, span, ...node }), presence, choices: choicesOf(yes, no) }
}

const choicesOf = (a: Term, b: Term): Term["choices"] =>
  a.choices && b.choices && [...new Set([...a.choices, ...b.choices])]

/** `value ?? other` */
export const fallback = (terms: Terms, [value, other]: ReadonlyArray<Term>, span: Span): Term => {
  const type = commonType(terms, [value, other])
  // A fallback may be a text of its own, but one that is nearly a choice is a typing error.
  const isNearChoice = nearest(literalTextOf(other) ?? "", value.choices ?? []) !== undefined
  if (type === undefined || (isNearChoice && !isChoiceOf(terms, other, value))) return terms.error(span)
  if (value.presence === one) return terms.fail("needless-fallback", span, { text: terms.textOf(value) })
  const number = other.expr._tag === "Num" && other.type === "number" ? other.expr : undefined
  const literal = number ? formatDecimal(number.exact) : literalTextOf(other) === undefined ? undefined : other.label
  const field = value.node?._tag === "Field" && literal !== undefined ? value.node.field : undefined
  const own = {
    presence: branch(value.presence, one, other.presence),
    mayBeMissing: value.mayBeMissing && other.mayBeMissing,
    plain: field && { field, ...(number && { fallback: number }) },
    label: field && (number ? `${field.name} ?? ${literal}` : `(${field.name} ?? ${literal})`)
  }
  if (isNumeric(value))
    return {
      ...terms.arithmetic([value, other], type, span, apply("if", value.presence, value.expr, other.expr)),
      ...own
    }
  const node = {
    isPresent: terms.conditionNode(value.presence, value.span),
    value: terms.nodeOf(value),
    fallback: terms.nodeOf(other)
  }
  return {
    ...terms.ofNode([value, other], { _tag: "Fallback", type, span, ...node }),
    ...own,
    choices: choicesOf(value, other)
  }
}

/** `iferror(value, other)`, as a call that `build` makes. It also catches a missing value. */
export const errorFallback = (
  terms: Terms,
  [value, other]: ReadonlyArray<Term>,
  span: Span,
  build: (args: ReadonlyArray<Expr>) => Expr
): Term => {
  const type = commonType(terms, [value, other])
  if (type === undefined || (!isNumeric(value) && !expectAll(terms, [value], () => "number"))) return terms.error(span)
  const succeeds = (): Expr => build([apply("or", value.expr, one), call("not", [one])])
  const presence = other.presence === one ? one : branch(succeeds(), one, other.presence)
  return {
    ...terms.arithmetic([value, other], type, span, build([value.expr, other.expr])),
    presence,
    mayBeMissing: other.mayBeMissing
  }
}

/** `subject in (candidates)` */
export const membership = (terms: Terms, subject: Term, candidates: ReadonlyArray<Term>, span: Span): Term => {
  if (candidates.length === 0)
    return terms.fail("missing-value", { start: span.end - 1, end: span.end }, { text: terms.source[span.end - 1] })
  const tests = candidates.map((candidate) => comparison(terms, "eq", subject, candidate, span))
  return tests.reduce((any, test) => connect(terms, "or", any, test, span))
}

/** `switch(subject, case, result, …, default)`. Without a default, the cases must cover all that the subject can be. */
export const selection = (terms: Terms, [subject, ...rest]: ReadonlyArray<Term>, span: Span): Term => {
  const cases = Array.from({ length: rest.length >> 1 }, (_, i) => [rest[2 * i], rest[2 * i + 1]])
  const tests = cases.map(([key]) => comparison(terms, "eq", subject, key, key.span))
  if (rest.length % 2 === 0) {
    const covered = new Set(cases.map(([key]) => literalTextOf(key)))
    const uncovered = subject.choices?.filter((choice) => !covered.has(choice))
    if (subject.type !== "error" && (uncovered?.length !== 0 || subject.mayBeMissing))
      return terms.fail("missing-default", span, { uncovered: uncovered ?? [] })
  }
  const otherwise = rest[rest.length - 1]
  if (commonType(terms, [...cases.map(([, result]) => result), otherwise]) === undefined) return terms.error(span)
  return cases.reduceRight(
    (no, [, yes], i) =>
      conditional(
        terms,
        [tests[i], yes, no],
        i === 0 ? span : { start: cases[i][0].span.start, end: otherwise.span.end }
      ),
    otherwise
  )
}
