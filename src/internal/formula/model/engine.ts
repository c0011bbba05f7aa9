/** The two ways to compute a model: over named numbers, and over a record. `Model.start` and `update` work alike on both. */
import * as Result from "effect/Result"
import { expectRecord } from "../../core/arguments.ts"
import { type Bindings, expectBindings, lookup, namesOf } from "../../core/bindings.ts"
import { Budget } from "../../core/budget.ts"
import { withDefaults } from "../../core/limits.ts"
import { clip } from "../../core/names.ts"
import { CONSTANT_NAMES } from "../../evaluate/constants.ts"
import { copyValue, isSameValue } from "../../exact/value.ts"
import { schedule } from "../../expr/traversal.ts"
import type { Value } from "../evaluate/evaluation.ts"
import { Failure, failureOf } from "../evaluate/failure.ts"
import { evaluateIn, type EvaluateOptions, evaluationOf } from "../evaluate/result.ts"
import { present, propertyOf } from "../schema/fields.ts"
import type { Shape } from "../schema/shape.ts"
import { calculate, type Cell } from "./cells.ts"
import { totalLimitsOf } from "./entries.ts"
import { type Graph, reachedBy } from "./graph.ts"
import type { RecordGraph } from "./over.ts"

/** What all formulas of a model have come to. */
export interface Snapshot {
  readonly results: ReadonlyArray<{ readonly result: Result.Result<unknown, unknown> }>
  /** The indexes of the formulas that were computed for it. */
  readonly computed: ReadonlyArray<number>
  readonly update: (changes: unknown) => Snapshot
}

/** Computes every formula of a model over named numbers. */
export const startOnNumbers = (graph: Graph, given: unknown, options: EvaluateOptions | undefined): Snapshot => {
  const snapshot = (
    before: ReadonlyArray<Cell>,
    computed: ReadonlyArray<number>,
    inputs: ReadonlyMap<string, unknown>
  ): Snapshot => {
    const results = calculate(graph, before, computed, inputs, options)
    const update = (unchecked: unknown): Snapshot => {
      const changes = expectBindings(unchecked as Bindings<unknown>)
      const changed = [...namesOf(changes)].filter(
        (name) => inputs.has(name) && !isSameValue(inputs.get(name), lookup(changes, name))
      )
      const next = new Map([...inputs, ...changed.map((name) => [name, copyValue(lookup(changes, name))] as const)])
      const changesConstant = changed.some((name) => !graph.users().has(name))
      return snapshot(results, changesConstant ? [...graph.entries.keys()] : reachedBy(graph, changed), next)
    }
    return { results, computed, update }
  }
  // A value for a constant is kept, so that the formulas which have that constant refuse it.
  const names = [
    ...graph.inputs,
    ...CONSTANT_NAMES.filter((name) => !graph.indexes.has(name) && !graph.inputs.includes(name))
  ]
  const inputs = expectBindings(given as Bindings<unknown>)
  return snapshot([], [...graph.entries.keys()], new Map(names.map((name) => [name, copyValue(lookup(inputs, name))])))
}

/** A copy of what a Schema describes in a value, since the caller may change the original before the next update. */
const copyOf = (value: unknown, shape: Shape | undefined): unknown => {
  if (value instanceof Date) return new Date(value)
  if (shape?._tag === "List" && Array.isArray(value))
    return Array.from(value, (item) => copyOf(present(item), shape.item.shape))
  if (shape?._tag !== "Struct" || typeof value !== "object" || value === null) return copyValue(value)
  const keys = new Set([...shape.members.keys(), ...(shape.others === undefined ? [] : Object.keys(value))])
  return Object.fromEntries(
    Array.from(keys, (key) => [key, copyOf(propertyOf(value, key), (shape.members.get(key) ?? shape.others)?.shape)])
  )
}

/** A calculated field: what users get, and the unrounded value that other formulas get. */
interface Calculated {
  readonly result: Result.Result<unknown, unknown>
  readonly value: Value | Failure
}

/** Computes every formula of a model over a record. */
export const startOnRecord = (graph: RecordGraph, given: unknown, options: EvaluateOptions | undefined): Snapshot => {
  const { entries, formulas, indexes, pathsByKey, record: root } = graph
  const limits = withDefaults(graph.limits, options?.limits)
  const read = (from: unknown, keys: Iterable<string>): Array<readonly [string, unknown]> =>
    Array.from(keys, (key) => [
      key,
      copyOf(propertyOf(from, key), root.shape._tag === "Struct" ? root.shape.members.get(key)?.shape : undefined)
    ])

  const snapshot = (
    before: ReadonlyArray<Calculated>,
    computed: ReadonlyArray<number>,
    record: Readonly<Record<string, unknown>>
  ): Snapshot => {
    const results = [...before]
    const total = new Budget({ ...limits, ...totalLimitsOf(limits, graph.totalLimits) })
    for (const index of computed) {
      const [formula, { name }] = [formulas[index], entries[index]]
      const evaluation = evaluationOf(formula, record, options, {
        computed: (used) => results[indexes.get(used) ?? -1].value,
        total
      })
      const budget = new Budget(limits, total)
      budget.allowFor(schedule(formula.expr).nodes.length)
      const result = Result.mapError(evaluateIn(formula, evaluation, options, budget), (error) =>
        "formula" in error
          ? error
          : Object.assign(error, { formula: name, message: `In ${clip(name)}: ${error.message}` })
      )
      const [only] = formula.root.operands.values()
      const value = evaluation.valueOf(
        formula.root.type === "text" || formula.root.type === "date" ? only : formula.root
      )
      // Those that need a failed formula get its error, with its name and its place.
      const passedOn =
        value instanceof Failure && Result.isFailure(result)
          ? new Failure(value.kind, failureOf(result.failure).toError, result.failure.span)
          : value
      results[index] = { result, value: passedOn }
    }
    const update = (changes: unknown): Snapshot => {
      const offered = [...pathsByKey.keys()].filter((key) => key in expectRecord(changes as object, "the changes"))
      const changed = read(changes, offered).filter(([key, value]) => !isSameValue(record[key], value))
      return snapshot(
        results,
        reachedBy(
          graph,
          changed.flatMap(([key]) => pathsByKey.get(key) ?? [])
        ),
        { ...record, ...Object.fromEntries(changed) }
      )
    }
    return { results, computed, update }
  }
  return snapshot(
    [],
    [...entries.keys()],
    Object.fromEntries(read(expectRecord(given, "the record"), pathsByKey.keys()))
  )
}
