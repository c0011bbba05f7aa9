/** Checks comparisons, conditionals and the handling of missing values. */
import { nearest } from "../../core/names.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, call, one } from "../../expr/node.ts"
import type { StandardName } from "../../functions/standard.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import type { Span } from "../../parser/index.ts"
import { quoted } from "../diagnostics.ts"
import type { Field } from "../schema/fields.ts"
import { choicesOf, commonType, expectAll, fits, literalTextOf } from "./expect.ts"
import { warnOfPitfalls } from "./pitfalls.ts"
import { both, branch, isNumeric, LEVELS_PER_TERM, type Term, type Terms } from "./terms.ts"

const SYMBOLS: Partial<Record<StandardName, string>> = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" }

/** Whether texts are compared as Excel does. */
const ignoresCase = ({ isStrict, vocabulary }: Terms): boolean => isStrict && !vocabulary.isInfix

/** A text in the form in which it is compared. */
const comparable = (terms: Terms, text: string): string => (ignoresCase(terms) ? text.toLowerCase() : text)

/** Reports a literal text that is none of the choices, or none of the keys, of a field. */
export const unknownChoice = (terms: Terms, literal: Term, field: Field, choices: ReadonlyArray<string>): Term => {
  const text = literalTextOf(literal) ?? ""
  const near = nearest(text, choices)
  return terms.fail(
    "unknown-choice",
    literal.span,
    { text, of: field.name, choices, near },
    { fix: near && quoted(near) }
  )
}

/** Whether a literal text is one that another term can be. It reports one that is not. */
const isChoiceOf = (terms: Terms, literal: Term, other: Term): boolean => {
  const [text, field] = [literalTextOf(literal), other.plain?.field]
  if (text === undefined) return true
  const callee =
    other.node?._tag === "Call" && typeof other.node.callee !== "string" ? other.node.callee.name : undefined
  const converted = callee === "lower" ? text.toLowerCase() : callee === "upper" ? text.toUpperCase() : text
  if (converted !== text && !ignoresCase(terms))
    terms.warn(
      "never-equal",
      literal.span,
      { text, of: terms.textOf(other), replacement: quoted(converted) },
      quoted(converted)
    )
  const choices = field && choicesOf(other)
  if (field === undefined || choices === undefined) return true
  if (choices.some((choice) => comparable(terms, choice) === comparable(terms, text))) return true
  unknownChoice(terms, literal, field, choices)
  return false
}

/** How a text or a date is written as the operand of a comparison. */
const operandText = (terms: Terms, term: Term): string =>
  term.label ??
  (term.node?._tag === "Choice" || term.node?._tag === "Fallback" ? `(${terms.textOf(term)})` : terms.textOf(term))

const isLiteral = (term: Term): boolean =>
  (term.type === "number" && term.expr._tag === "Num") || literalTextOf(term) !== undefined

/** A comparison that fails if an operand is missing. */
const plainComparison = (terms: Terms, operator: StandardName, left: Term, right: Term, span: Span): Term => {
  const type = commonType(terms, [left, right])
  const isEquality = operator === "eq" || operator === "ne"
  if (type === undefined || (isEquality && !(isChoiceOf(terms, right, left) && isChoiceOf(terms, left, right))))
    return terms.error(span)
  if (type === "condition" && !isEquality && !expectAll(terms, [left], () => "number")) return terms.error(span)
  if (isNumeric(left)) return terms.arithmetic([left, right], "condition", span, apply(operator, left.expr, right.expr))
  warnOfPitfalls(terms, operator, left, right)
  const node = {
    operator,
    left: terms.nodeOf(left),
    right: terms.nodeOf(right),
    ignoresCase: type === "text" && ignoresCase(terms)
  }
  const text = `${operandText(terms, left)} ${SYMBOLS[operator]} ${operandText(terms, right)}`
  const label = left.label !== undefined && right.label !== undefined ? text : undefined
  return terms.ofNode([left, right], { _tag: "Comparison", type: "condition", span, ...node }, { label, text })
}

/** A condition that has a value even where its parts are missing. */
const neverMissing = (terms: Terms, parts: ReadonlyArray<Term>, span: Span, expr: Expr): Term => ({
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
      : neverMissing(terms, [tested], span, isEqual ? apply("not", tested.presence) : both(tested.presence, one))
  }
  const compared = plainComparison(terms, operator, left, right, span)
  const alternatives = !isEqual ? undefined : isLiteral(left) ? [right, left] : [left, right]
  if (compared.type === "error" || !isNullSafe || !compared.mayBeMissing) return { ...compared, alternatives }
  const [a, b] = [left, right].map(({ mayBeMissing, presence }) => (mayBeMissing ? presence : one))
  const ifPresent = (presence: Expr): Expr =>
    isEqual ? both(presence, compared.expr) : apply("or", apply("not", presence), compared.expr)
  const expr =
    a === one || b === one ? ifPresent(both(a, b)) : apply("if", a, ifPresent(b), isEqual ? apply("not", b) : b)
  return { ...neverMissing(terms, [compared], span, expr), alternatives }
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

/** `subject == a or b`, or `value or default`. The first was meant for `in`, and the second for `??`. */
const valueAfterOr = (terms: Terms, left: Term, right: Term, span: Span): Term => {
  const alternatives = left.alternatives && isLiteral(right) ? [...left.alternatives, right] : undefined
  const [subject, ...values] = alternatives?.map((term) => terms.textOf(term)) ?? []
  const operand = (term: Term): string =>
    isLiteral(term) || term.node?._tag === "Field" ? terms.textOf(term) : `(${terms.textOf(term)})`
  const replacement = alternatives
    ? `${subject} in (${values.join(`${terms.vocabulary.separator} `)})`
    : left.mayBeMissing && left.type === right.type
      ? `${operand(left)} ?? ${operand(right)}`
      : undefined
  const severity = fits(terms, left, "condition") && fits(terms, right, "condition") ? "warning" : "error"
  // This report takes the place of that on the value before.
  const last = terms.reports.at(-1)?.diagnostic
  if (values.length > 2 && last?.code === "value-as-alternative" && last.span.end === left.span.end) terms.reports.pop()
  terms.fail(
    "value-as-alternative",
    right.span,
    { text: terms.textOf(right), replacement },
    { severity, fix: replacement === undefined ? undefined : { span, text: replacement } }
  )
  return { ...(severity === "error" ? terms.error(span) : connect(terms, "or", left, right, span)), alternatives }
}

/** `a and b` or `a or b`. */
export const connective = (terms: Terms, operator: "and" | "or", left: Term, right: Term, span: Span): Term => {
  const isListed = left.alternatives !== undefined && isLiteral(right)
  const isDefault = left.type === right.type && left.type !== "condition" && left.mayBeMissing
  const isNumber = isLiteral(right) && right.type === "number"
  if (operator === "or" && (isListed || (left.type !== "error" && (isDefault || isNumber))))
    return valueAfterOr(terms, left, right, span)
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
    terms.warn("chained-comparison", span, { text: terms.textOf({ span }), replacement }, replacement)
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
  // `Terms.nodeOf` later joins a chain of conditionals into one node, so the chain gets no taller here.
  const isChain = no.node?._tag === "Choice"
  const parts = [condition, yes, isChain ? { ...no, height: no.height - LEVELS_PER_TERM } : no]
  const cases = [[terms.nodeOf(condition), terms.nodeOf(yes)] as const]
  return {
    ...terms.ofNode(parts, { _tag: "Choice", type, span, cases, otherwise: no.node ?? terms.nodeOf(no) }),
    presence
  }
}

/** The value of the first case whose condition holds. It has no default, and fails with `failure` if none does. */
export const firstCase = (
  terms: Terms,
  cases: ReadonlyArray<readonly [test: Term, value: Term]>,
  failure: Expr,
  span: Span
): Term => {
  const [test, value] = cases[cases.length - 1]
  const holds = terms.arithmetic([test], "condition", span, apply("if", test.expr, one, failure))
  const last = {
    ...conditional(terms, [holds, value, value], span),
    presence: both(test.presence, branch(test.expr, value.presence, one))
  }
  return cases
    .slice(0, -1)
    .reduceRight<Term>((no, [condition, yes]) => conditional(terms, [condition, yes, no], span), last)
}

/** `value ?? other` */
export const fallback = (terms: Terms, [value, other]: ReadonlyArray<Term>, span: Span): Term => {
  const type = commonType(terms, [value, other])
  // A fallback may be a text of its own, but one that is nearly a choice is a typing error.
  const isNearChoice = nearest(literalTextOf(other) ?? "", choicesOf(value) ?? []) !== undefined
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
    ...own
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
  // This is true if the value is there, and false if `iferror` catches its failure.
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

/** The values of a subject that none of some cases is, as they are written; `undefined` if they cannot be listed. */
const uncoveredBy = (terms: Terms, subject: Term, keys: ReadonlyArray<Term>): Array<string> | undefined => {
  const all = subject.type === "condition" ? ["true", "false"] : choicesOf(subject)?.map(quoted)
  const covered = new Set(
    keys.map((key) =>
      key.type === "text"
        ? comparable(terms, key.label ?? "")
        : key.type === "null"
          ? "null"
          : key.expr._tag === "Num"
            ? String(key.expr.value !== 0)
            : ""
    )
  )
  return (
    all && [...all, ...(subject.mayBeMissing ? ["null"] : [])].filter((value) => !covered.has(comparable(terms, value)))
  )
}

/** `switch(subject, case, result, …, default)`. Without a default, the cases must cover all that the subject can be. */
export const selection = (terms: Terms, [subject, ...rest]: ReadonlyArray<Term>, span: Span): Term => {
  const cases = Array.from({ length: rest.length >> 1 }, (_, i) => [rest[2 * i], rest[2 * i + 1]])
  const tests = cases.map(([key]) => comparison(terms, "eq", subject, key, key.span))
  if (rest.length % 2 === 0) {
    const uncovered = uncoveredBy(
      terms,
      subject,
      cases.map(([key]) => key)
    )
    if (tests.some(({ type }) => type === "error")) return terms.error(span)
    if (uncovered?.length !== 0) return terms.fail("missing-default", span, { uncovered: uncovered ?? [] })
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
