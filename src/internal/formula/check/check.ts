/** Checks a syntax tree against the fields of its language, bottom up, and gives the typed tree and every mistake. */
import type { Expr } from "../../expr/model.ts"
import { num, one } from "../../expr/node.ts"
import { scan, scheduleAll } from "../../expr/traversal.ts"
import { SpreadsheetContext } from "../../notation/spreadsheet/context.ts"
import type { Span } from "../../parser/index.ts"
import { quoted, type Report } from "../diagnostics.ts"
import { chainOf, entryShapeOf, type Field, typeOfShape, type ValueType } from "../schema/fields.ts"
import type { Construct, SpreadsheetCall, SyntaxTree } from "../syntax/tree.ts"
import type { Vocabulary } from "../syntax/vocabulary.ts"
import { arithmeticCall, formulaCall, isAggregate, negation, operation, spreadsheetCall } from "./calls.ts"
import { choicesOf, equalityOperator, expectAll, fits, literalTextOf } from "./expect.ts"
import { aggregate, filtered } from "./lists.ts"
import { chain, comparison, fallback, membership, unknownChoice } from "./logic.ts"
import { isNumeric, type Term, Terms } from "./terms.ts"
import type { Arithmetic } from "./tree.ts"

/** What a formula has to give. */
export interface Expected {
  readonly type: ValueType
  readonly choices?: ReadonlyArray<string> | undefined
}

/** A checked formula. A text or a date is the one variable of its `root`. */
export interface Checked {
  readonly root: Arithmetic
  readonly type: ValueType
  readonly choices: ReadonlyArray<string> | undefined
  readonly mayBeMissing: boolean
}

const fieldTerm = (terms: Terms, field: Field, span: Span): Term => {
  const { hasGaps, isComputed, list, name, optional, shape } = field
  const type = typeOfShape(shape)
  // A formula of a model that has a mistake has no type, and that mistake is reported there.
  if (isComputed === true && type === undefined) return terms.error(span)
  const other = shape._tag !== "Struct" ? "unsupported" : shape.others === undefined ? "group" : "table"
  const term = terms.ofNode([], { _tag: "Field", type, span, field }, { label: name })
  const own = {
    type: type ?? other,
    label: name,
    plain: { field },
    items: list ? [{ field, list, span }] : []
  } as const
  return terms.withPresence({ ...term, ...own }, list ? hasGaps : optional.length > 0)
}

const lookup = (terms: Terms, [table, key]: ReadonlyArray<Term>, span: Span): Term => {
  const field = table.plain?.field
  const shape = field && entryShapeOf(field)
  const type = shape && typeOfShape(shape)
  if (field === undefined || type === undefined)
    return terms.fail("not-a-table", table.span, { text: terms.textOf(table) })
  if (!expectAll(terms, [key], () => "text")) return terms.error(span)
  const [name, struct] = [literalTextOf(key), field.shape]
  if (name !== undefined && struct._tag === "Struct" && struct.others === undefined && !struct.members.has(name))
    return unknownChoice(terms, key, field, [...struct.members.keys()])
  // A missing table or key makes the lookup missing, so its own presence says it all.
  const parts = [table, key].map((part) => ({ ...part, presence: one }))
  const term = terms.ofNode(parts, { _tag: "Lookup", type, span, table: field, key: terms.nodeOf(key) })
  return terms.withPresence(term, true)
}

/** The report on `subject in other`, where `other` is no list. */
const withoutList = (terms: Terms, subject: Term, other: Term): Term => {
  const [part, whole] = [terms.textOf(subject), terms.textOf(other)]
  const search =
    other.type === "table"
      ? `${whole}[${part}] ${equalityOperator(terms, false)} null`
      : other.type === "text" && literalTextOf(other) === undefined
        ? `contains(${whole}${terms.vocabulary.separator} ${part})`
        : undefined
  return terms.fail(
    "in-without-list",
    other.span,
    { text: whole, replacement: search ?? `${part} in (${whole})` },
    { fix: search === undefined && !terms.isDefinition(other) ? `(${whole})` : undefined }
  )
}

/** `value in (a, b)`, or `value in list`. */
const inList = (
  terms: Terms,
  [subject, ...candidates]: ReadonlyArray<Term>,
  isBracketed: boolean,
  span: Span
): Term => {
  const [list] = candidates
  // In brackets, `tags` is still a whole list, but `lines.kind` is the one value of the current line.
  const isList =
    candidates.length === 1 && list.items.length > 0 && (!isBracketed || list.plain?.field.keys.length === 0)
  if (!isList)
    return isBracketed || list.type === "error"
      ? membership(terms, subject, candidates, span)
      : withoutList(terms, subject, list)
  // The subject must stay one value while the list is searched.
  if (subject.items.some((item) => list.items.some((searched) => chainOf(item.list).includes(searched.list))))
    return terms.fail("item-in-list", span, { text: terms.textOf(subject), list: terms.textOf(list) })
  const test = comparison(terms, "eq", subject, list, span, true)
  if (test.type === "error") return test
  const [part, whole] = [subject, list].map((term) => terms.textOf(term))
  const dependsOn = new Set([...test.dependsOn, ...subject.items.map((item) => item.list)])
  return {
    ...aggregate(terms, "any", { ...test, items: list.items, dependsOn }, span, `${part} in ${whole}`),
    items: subject.items
  }
}

const ofConstruct = (terms: Terms, construct: Construct, args: ReadonlyArray<Term>, span: Span): Term => {
  const inSpreadsheet = (call: SpreadsheetCall): Term =>
    spreadsheetCall(terms, call, args, span, (meaning) =>
      call.definition.catchesErrors === true
        ? new SpreadsheetContext("", terms.vocabulary.settings).withoutFallbacks(meaning)
        : meaning
    )
  switch (construct._tag) {
    case "Field":
      return fieldTerm(terms, construct.field, span)
    case "Text": {
      const { value } = construct
      return {
        ...terms.ofNode([], { _tag: "Constant", type: "text", span, value }),
        label: quoted(value)
      }
    }
    case "Truth":
      return terms.arithmetic([], "condition", span, num(Number(construct.value)))
    case "Null":
      return terms.from([], "null", span)
    case "Fallback":
      return fallback(terms, args, span)
    case "Lookup":
      return lookup(terms, args, span)
    case "Where":
      return filtered(terms, args, span)
    case "In": {
      const found = inList(terms, args, construct.isBracketed, span)
      return construct.isNegated ? negation(terms, found, span) : found
    }
    case "Comparison":
      return comparison(terms, construct.operator, args[0], args[1], span)
    case "Chain":
      return chain(terms, construct.operator, args, span)
    case "Call": {
      const { arithmetic, name } = construct
      return formulaCall(terms, name, args, span, arithmetic && (() => inSpreadsheet(arithmetic)))
    }
    case "SpreadsheetCall":
      return inSpreadsheet(construct)
    case "Error":
      return terms.error(span)
  }
}

const ofArithmetic = (terms: Terms, node: Expr, args: ReadonlyArray<Term>, span: Span): Term => {
  switch (node._tag) {
    case "Num":
    case "Const":
      return terms.arithmetic([], "number", span, node)
    case "Var":
      return terms.error(span)
    case "Neg":
    case "Add":
    case "Sub":
    case "Mul":
    case "Div":
    case "Pow":
      return operation(terms, node, args, span)
    case "Call":
      return arithmeticCall(terms, node, args, span)
  }
}

/** The report on a formula that has one value for each item of a list. */
const listAsValue = (terms: Terms, term: Term): Term => {
  const [{ field, span }] = term.items
  const [text, list] = [terms.textOf(term), terms.textOf({ span })]
  const name =
    term.type === "number" ? "sum" : term.type === "condition" ? "any" : term.type === "date" ? "max" : "count"
  const testsPresence = field.optional.length > 0 && /^\s*(?:==?|!=|<>)\s*null\b/i.exec(terms.source.slice(span.end))
  // `contains(tags, "sale")` was meant to look for an item, and not for a part of each item.
  const [, searched, item] = /^contains\s*\(\s*([^,;()]*?)\s*[,;]\s*([^()]*)\)$/i.exec(text) ?? []
  // `sum(xs, 1)` was not meant for each item.
  const body = /^(?:sum|average)\s*\(/i.test(text)
    ? list
    : searched === list && field.keys.length === 0
      ? `${list} ${equalityOperator(terms, true)} ${item}`
      : text
  const replacement = testsPresence ? `count(${list})${testsPresence[0]}` : `${name}(${body})`
  return terms.fail("list-as-value", span, { name: field.name, replacement })
}

/** The term of the whole formula, if it is one value of the type that is expected. */
const asResult = (terms: Terms, term: Term, expected: Expected | undefined): Term => {
  const { items, span, type } = term
  const text = terms.textOf(term)
  if (type === "error") return term
  if (items.length > 0) return listAsValue(terms, term)
  if (type !== "number" && type !== "condition" && type !== "text" && type !== "date") {
    expectAll(terms, [term], () => expected?.type ?? "number")
    return terms.error(span)
  }
  if (expected === undefined) return term
  if (!fits(terms, term, expected.type))
    return terms.fail("wrong-result", span, { text, actual: type, expected: expected.type })
  const { choices } = expected
  const possible = choices && choicesOf(term)
  const stray = possible?.find((choice) => choices?.includes(choice) === false)
  if (choices === undefined || (possible !== undefined && stray === undefined)) return term
  return terms.fail("result-not-a-choice", span, {
    text: stray === undefined ? "any text" : quoted(stray),
    choices
  })
}

/** Checks a tree. Without `expected`, the formula may give a value of any type. It has no result if it has a mistake. */
export const check = (
  source: string,
  { constructs, definitions, root, spans }: SyntaxTree,
  vocabulary: Vocabulary,
  expected: Expected | undefined
): { readonly checked: Checked | undefined; readonly reports: ReadonlyArray<Report> } => {
  const terms = new Terms(
    source,
    vocabulary,
    definitions.map((node) => spans.get(node) ?? { start: 0, end: 0 })
  )
  const plan = scheduleAll([...definitions, root])
  const whole = { start: 0, end: source.length }
  const withoutFilter = (term: Term): Term =>
    term.filter === undefined ? term : terms.fail("misplaced-where", term.filter.span, {})
  const all = scan<Term>(plan, (node, given) => {
    const construct = constructs.get(node)
    const name =
      construct === undefined
        ? node._tag === "Call"
          ? node.name
          : ""
        : construct._tag === "Call"
          ? construct.name
          : ""
    const takesFilter =
      construct?._tag === "Error" ||
      (given.length === 1 && isAggregate(name) && vocabulary.formulaFunction(name) !== undefined)
    const args = takesFilter ? given : given.map(withoutFilter)
    // A node that the text only implies, such as the 100 of a percentage, has no place of its own.
    const span = spans.get(node) ?? args.at(0)?.span ?? whole
    if (!spans.has(node) && args.length === 0) return terms.from([], "number", span, node)
    return construct === undefined ? ofArithmetic(terms, node, args, span) : ofConstruct(terms, construct, args, span)
  })
  const result = asResult(terms, withoutFilter(all[plan.roots[definitions.length]]), expected)
  const { label, mayBeMissing, span, type } = result
  if (type !== "number" && type !== "condition" && type !== "text" && type !== "date")
    return { checked: undefined, reports: terms.reports }
  const expr = isNumeric(result) ? result.expr : terms.variableFor(terms.nodeOf(result), { label })
  return {
    checked: { root: terms.arithmeticNode(expr, type, span), type, choices: choicesOf(result), mayBeMissing },
    reports: terms.reports
  }
}
