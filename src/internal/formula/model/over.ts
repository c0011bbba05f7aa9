/** Models over a Schema: calculated fields, which are written in the typed language and may use one another. */
import * as Result from "effect/Result"
import type { Schema } from "effect/Schema"
import { expectString } from "../../core/arguments.ts"
import { schedule } from "../../expr/traversal.ts"
import { pastLimit } from "../../parser/error.ts"
import { ParseError } from "../../parser/index.ts"
import type { Checked } from "../check/check.ts"
import { fieldsRead } from "../check/tree.ts"
import { report, type Report } from "../diagnostics.ts"
import { analyse, type Analysis, fieldsOfSchema, type LanguageOptions, parseErrorsOf, settingsOf } from "../language.ts"
import { makeFormula } from "../make.ts"
import { type Parts, type Returns } from "../parts.ts"
import { type Field, topLevelField, type ValueType } from "../schema/fields.ts"
import { type Member, memberOf } from "../schema/shape.ts"
import { tokenize } from "../syntax/lexer.ts"
import { type LanguageSettings, Vocabulary } from "../syntax/vocabulary.ts"
import { type Entry, inFormula, type ModelOptions, totalLimitsOf } from "./entries.ts"
import { type Cycle, type Graph, graphOfEntries, type MakeError, sorted } from "./graph.ts"

/** How to read the formulas of a model over a Schema. They are in version 2 of the language. */
export interface OverOptions extends LanguageOptions, Pick<ModelOptions, "totalLimits"> {}

/** A model over a Schema. */
export interface RecordGraph extends Graph {
  /** The formula of each entry. */
  readonly formulas: ReadonlyArray<Parts>
  readonly record: Member
  /** For each key of the record that is read, the paths of the fields under it. */
  readonly pathsByKey: ReadonlyMap<string, ReadonlyArray<string>>
}

type Texts = ReadonlyArray<readonly [name: string, text: string]>

const FORMS: Readonly<Record<ValueType, Returns["form"]>> = {
  number: "BigDecimal",
  condition: "boolean",
  text: "string",
  date: "Date"
}

/** The shape that a formula has for those that use it. One with a mistake has none. */
const shapeOf = (checked: Pick<Checked, "type" | "choices"> | undefined): Field["shape"] => {
  if (checked === undefined) return { _tag: "Other" }
  if (checked.type === "text") return { _tag: "Text", choices: checked.choices }
  if (checked.type === "date") return { _tag: "Date", type: "Date" }
  return {
    _tag: "Number",
    type: checked.type === "number" ? "decimal" : "boolean",
    isWhole: false,
    low: undefined,
    high: undefined
  }
}

interface Analysed {
  readonly settings: LanguageSettings
  /** Each formula after all that it uses. One is checked only when it is reached. */
  readonly analyses: Iterable<readonly [name: string, text: string, analysis: Analysis]>
  readonly cycle: Cycle | undefined
}

/** Checks each formula once the types of those that it uses are known. */
const analyseAll = (schema: unknown, texts: Texts, options: OverOptions | undefined): Analysed => {
  const [ofRecord, settings] = [fieldsOfSchema(schema), settingsOf(options, 2)]
  const own = new Map(
    texts.flatMap(([name]) =>
      ofRecord.has(name)
        ? []
        : [
            [
              name,
              { ...topLevelField(name, shapeOf({ type: "number", choices: undefined })), isComputed: true }
            ] as const
          ]
    )
  )
  const vocabulary = new Vocabulary(new Map([...ofRecord, ...own]), settings)
  let nodes = texts.map(([name, text]) => {
    const used = tokenize(expectString(text, "a formula"), vocabulary).flatMap(({ field }) =>
      field?.isComputed === true ? field.name : []
    )
    return { name, text, uses: [...new Set(used)], isInternal: false }
  })
  const first = sorted(nodes)
  function* analyses(): Generator<readonly [string, string, Analysis]> {
    const cycles = new Map<string, Report>()
    let order = first
    // Each cycle is reported and cut, so that the other formulas can be checked.
    for (; Result.isFailure(order); order = sorted(nodes)) {
      const { names } = order.failure
      const members = new Set(names)
      for (const { name, text } of nodes.filter((node) => members.has(node.name))) {
        cycles.set(name, report("cycle", { start: 0, end: text.length }, { names }))
        Object.assign(own.get(name) ?? {}, { shape: shapeOf(undefined) })
      }
      nodes = nodes.map((node) => (members.has(node.name) ? { ...node, uses: [] } : node))
    }
    for (const { name, text } of order.success) {
      const field = own.get(name)
      const mistake =
        field === undefined ? report("name-taken", { start: 0, end: text.length }, { name }) : cycles.get(name)
      const found = analyse(text, vocabulary, undefined)
      const checked = mistake === undefined ? found.checked : undefined
      // The lexemes of later formulas refer to this very field.
      Object.assign(field ?? {}, { shape: shapeOf(checked), optional: checked?.mayBeMissing === true ? [name] : [] })
      yield [name, text, { checked, reports: mistake === undefined ? found.reports : [mistake, ...found.reports] }]
    }
  }
  return { settings, analyses: analyses(), cycle: Result.isFailure(first) ? first.failure : undefined }
}

/** The mistakes and warnings of each formula, in the order in which the formulas were given. */
export const reportsOf = (
  schema: unknown,
  texts: Texts,
  options: OverOptions | undefined
): Array<readonly [string, ReadonlyArray<Report>]> => {
  const byName = new Map(
    Array.from(analyseAll(schema, texts, options).analyses, ([name, , { reports }]) => [name, reports])
  )
  return texts.map(([name]) => [name, byName.get(name) ?? []])
}

/** Reads, checks and orders the formulas of a model over a Schema. */
export const makeRecordGraph = (
  schema: Schema<object>,
  texts: Texts,
  options: OverOptions | undefined
): Result.Result<RecordGraph, MakeError> => {
  const { analyses, cycle, settings } = analyseAll(schema, texts, options)
  if (cycle !== undefined) return Result.fail(cycle)
  const most = totalLimitsOf(settings.limits, options?.totalLimits).nodes
  const [entries, formulas]: [Array<Entry>, Array<Parts>] = [[], []]
  const pathsByKey = new Map<string, Set<string>>()
  let nodes = 0
  for (const [name, text, { checked, reports }] of analyses) {
    if (checked === undefined) return Result.fail(inFormula(name, parseErrorsOf(text, reports)[0]))
    const { root, type } = checked
    nodes += schedule(root.expr).nodes.length
    if (nodes > most)
      return Result.fail(
        inFormula(
          name,
          new ParseError(text, root.span, pastLimit("nodes", most, "nodes in all formulas of a model", "totalLimits"))
        )
      )
    const fields = fieldsRead(root)
    for (const {
      isComputed,
      name: path,
      steps: [key]
    } of fields) {
      if (isComputed !== true && typeof key === "string")
        pathsByKey.set(key, (pathsByKey.get(key) ?? new Set<string>()).add(path))
    }
    entries.push({
      name,
      expr: root.expr,
      uses: fields.map((field) => field.name),
      locate: root.locate,
      isInternal: false
    })
    formulas.push(makeFormula(text, root, { ...settings, returns: { form: FORMS[type] } }))
  }
  return Result.succeed({
    ...graphOfEntries(entries, texts, settings, options?.totalLimits),
    formulas,
    record: memberOf(schema.ast),
    pathsByKey: new Map(Array.from(pathsByKey, ([key, paths]) => [key, [...paths]]))
  })
}
