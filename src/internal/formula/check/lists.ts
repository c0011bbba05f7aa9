/** Checks aggregates, which range over the list whose fields they mention. */
import { one } from "../../expr/node.ts"
import type { Span } from "../../parser/index.ts"
import type { AggregateName } from "../builtins.ts"
import { chainOf, type List, type ValueType } from "../schema/fields.ts"
import { equalityOperator, expectAll } from "./expect.ts"
import { both, type Term, type Terms } from "./terms.ts"

/** `value where filter` */
export const filtered = (terms: Terms, [value, filter]: ReadonlyArray<Term>, span: Span): Term => {
  if (!expectAll(terms, [filter], () => "condition") || value.type === "error") return terms.error(span)
  // A filter on an inner list makes the aggregate range over that list, so the value counts once for each of its items.
  const isInner = (list: List): boolean =>
    value.items.length > 0 && value.items.every((item) => chainOf(list.parent).includes(item.list))
  const inner = filter.items.find(({ list }) => isInner(list))
  if (inner !== undefined) {
    const replacement = `any(${terms.textOf(filter)})`
    terms.warn(
      "filter-on-inner-list",
      filter.span,
      { text: terms.textOf(value), list: inner.list.name, replacement },
      replacement
    )
  }
  const { dependsOn, height, items } = terms.from([value, filter], value.type, span)
  return { ...value, dependsOn, height, items, filter, label: undefined, plain: undefined }
}

/**
 * Reports the outer aggregate of `max(sum(lines.parts.weight))`, if that is its kind of argument. It mentions no list outside
 * the inner one, so it does not range over the lines.
 */
export const reportOuterAggregate = (terms: Terms, arg: Term, severity: "error" | "warning"): Term | undefined => {
  const [list] = arg.dependsOn
  if (list === undefined || arg.items.length > 0 || arg.filter !== undefined) return undefined
  const text = terms.textOf(arg)
  const replacement = `${text} where ${terms.vocabulary.written(list.name)} ${equalityOperator(terms, false)} null`
  const fix = terms.isDefinition(arg) ? undefined : replacement
  return terms.fail("not-for-each-item", arg.span, { text, list: list.name, replacement }, { severity, fix })
}

/** The report on an aggregate that is given no list. */
export const notAList = (terms: Terms, name: string, arg: Term): Term => {
  if (arg.type === "error") return arg
  const lists = [...terms.vocabulary.fields.values()].filter(
    ({ keys, list }) => list !== undefined && keys.length === 0
  )
  return (
    reportOuterAggregate(terms, arg, "error") ??
    terms.fail("not-a-list", arg.span, { name, text: terms.textOf(arg), lists: lists.map((field) => field.name) })
  )
}

const resultTypeOf = (name: AggregateName, { type }: Term): ValueType =>
  name === "any" || name === "all"
    ? "condition"
    : (name === "min" || name === "max") && type === "date"
      ? "date"
      : "number"

/** An aggregate of a term that has one value for each item of a list. `text` names one that is only implied. */
export const aggregate = (terms: Terms, name: AggregateName, arg: Term, span: Span, text?: string): Term => {
  const { filter, items, plain } = arg
  if (items.length === 0) return notAList(terms, name, arg)
  const { field, list } = items.reduce((deepest, each) =>
    chainOf(each.list).length > chainOf(deepest.list).length ? each : deepest
  )
  const unrelated = items.find((each) => !chainOf(list).includes(each.list))
  if (unrelated !== undefined)
    return terms.fail("unrelated-lists", unrelated.span, { first: list.name, second: unrelated.list.name })

  const type = resultTypeOf(name, arg)
  if (name !== "count" && !expectAll(terms, [arg], () => type)) return terms.error(span)
  // A boolean field was always allowed, and gets a warning unless some items may be left out.
  const isField = plain !== undefined || arg.node?._tag === "Field"
  if (name === "count" && arg.type === "condition" && (!isField || (filter === undefined && !field.hasGaps))) {
    const counted = terms.textOf(arg)
    const replacement = `${terms.vocabulary.written(list.name)} where ${counted}`
    const severity = isField ? "warning" : "error"
    const reported = terms.fail(
      "counted-condition",
      arg.span,
      { text: counted, replacement: `count(${replacement})` },
      { severity, fix: filter !== undefined || terms.isDefinition(arg) ? undefined : replacement }
    )
    if (severity === "error") return reported
  }
  const condition = both(filter?.expr ?? one, name === "count" ? arg.presence : one)
  const dependsOn = new Set([...arg.dependsOn, ...chainOf(list.parent)])
  const term = terms.ofNode(
    [{ ...arg, items: [], dependsOn, presence: one, mayBeMissing: false }],
    {
      _tag: "Aggregate",
      type,
      span,
      name,
      list,
      field,
      value: name === "count" ? undefined : terms.nodeOf(arg),
      filter: condition === one ? undefined : terms.conditionNode(condition, (filter ?? arg).span),
      dependsOn,
      plain:
        plain && name !== "any" && name !== "all" && (name === "count" || type === "number")
          ? { fallback: plain.fallback }
          : undefined
    },
    { label: plain && `${name}(${arg.label})`, text }
  )
  const mayBeEmpty = filter !== undefined || chainOf(list).some(({ shape }) => shape.shortest === 0)
  return terms.withPresence(
    term,
    field.optional.length > 0 || (mayBeEmpty && (name === "average" || name === "min" || name === "max"))
  )
}
