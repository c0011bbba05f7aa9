/** Checks aggregates, which range over the list whose fields they mention. */
import { one } from "../../expr/node.ts"
import type { Span } from "../../parser/index.ts"
import type { AggregateName } from "../builtins.ts"
import { chainOf, type ValueType } from "../schema/fields.ts"
import { expectAll } from "./expect.ts"
import { both, type Term, type Terms } from "./terms.ts"

/** `value where filter` */
export const filtered = (terms: Terms, [value, filter]: ReadonlyArray<Term>, span: Span): Term => {
  if (!expectAll(terms, [filter], () => "condition") || value.type === "error") return terms.error(span)
  const { dependsOn, height, items } = terms.from([value, filter], value.type, span)
  return { ...value, dependsOn, height, items, filter, label: undefined, plain: undefined }
}

/** The report on an aggregate that is given no list. */
export const notAList = (terms: Terms, name: string, arg: Term): Term => {
  if (arg.type === "error") return arg
  const lists = [...terms.vocabulary.fields.values()].filter(
    ({ keys, list }) => list !== undefined && keys.length === 0
  )
  return terms.fail("not-a-list", arg.span, { name, text: terms.textOf(arg), lists: lists.map((field) => field.name) })
}

const resultTypeOf = (name: AggregateName, { type }: Term): ValueType =>
  name === "any" || name === "all"
    ? "condition"
    : (name === "min" || name === "max") && type === "date"
      ? "date"
      : "number"

/** An aggregate of a term that has one value for each item of a list. */
export const aggregate = (terms: Terms, name: AggregateName, arg: Term, span: Span): Term => {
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
  if (name === "count" && arg.type === "condition" && plain === undefined && arg.node?._tag !== "Field") {
    const replacement = `${terms.vocabulary.written(list.name)} where ${terms.textOf(arg)}`
    return terms.fail(
      "counted-condition",
      arg.span,
      { text: terms.textOf(arg), replacement: `count(${replacement})` },
      { fix: filter ? undefined : replacement }
    )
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
    plain && `${name}(${arg.label})`
  )
  const mayBeEmpty = filter !== undefined || chainOf(list).some(({ shape }) => shape.shortest === 0)
  return terms.withPresence(
    term,
    field.optional.length > 0 || (mayBeEmpty && (name === "average" || name === "min" || name === "max"))
  )
}
