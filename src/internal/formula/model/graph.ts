/** Named formulas, and the order in which they need one another. */
import * as Result from "effect/Result"
import { addToGroup } from "../../core/groups.ts"
import { limitsOf } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { TaggedError } from "../../core/tagged-error.ts"
import { substitute } from "../../expr/substitute.ts"
import type { ParseError } from "../../parser/index.ts"
import { withBusiness } from "../notation.ts"
import type { Settings } from "../parts.ts"
import { type Entry, type ModelOptions, readEntries, type Sources } from "./entries.ts"

/** Some formulas need one another in a loop. */
export class Cycle extends TaggedError("Cycle")<{ readonly names: ReadonlyArray<string>; readonly message: string }> {
  /** Each of `names` needs the next, and the last needs the first. */
  constructor(names: ReadonlyArray<string>) {
    const shown = names.length > 12 ? [...names.slice(0, 10), "…", ...names.slice(-1)] : names
    super({
      names,
      message: `These formulas need one another: ${[...shown, names[0]].map((name) => clip(name)).join(" → ")}`
    })
  }
}

/** Every way in which making a model can fail. A `ParseError` has the name of its `formula`. */
export type MakeError = (ParseError & { readonly formula: string }) | Cycle

/** The formulas of a model. */
export interface Graph extends Settings {
  readonly totalLimits: ModelOptions["totalLimits"]
  /** Each formula after all that it uses. */
  readonly entries: ReadonlyArray<Entry>
  readonly indexes: ReadonlyMap<string, number>
  /** The names of the formulas, as they were given. */
  readonly names: ReadonlyArray<string>
  /** The names that the formulas use and do not define, in order of first use. */
  readonly inputs: ReadonlyArray<string>
  /** For each name, the indexes of the formulas that use it. This is worked out on the first call. */
  readonly users: () => ReadonlyMap<string, ReadonlyArray<number>>
}

/** The names of some formulas, without those of subtotals. */
export const publicNames = (entries: ReadonlyArray<Pick<Entry, "name" | "isInternal">>): Array<string> =>
  entries.filter(({ isInternal }) => !isInternal).map(({ name }) => name)

/** How far the search has come with a formula. */
interface Visit<E> {
  readonly entry: E
  state: "waiting" | "open" | "sorted"
  /** How many of its uses have been looked at. */
  done: number
}

/** A topological order, by depth-first search. */
export const sorted = <E extends Pick<Entry, "name" | "uses" | "isInternal">>(
  entries: ReadonlyArray<E>
): Result.Result<Array<E>, Cycle> => {
  const visits = new Map<string, Visit<E>>()
  for (const entry of entries) visits.set(entry.name, { entry, state: "waiting", done: 0 })
  const order: Array<E> = []
  /** The formulas that are being sorted, each needed by the one before. */
  const trail: Array<Visit<E>> = []
  for (const first of visits.values()) {
    if (first.state === "waiting") trail.push(first)
    for (let top = trail.at(-1); top !== undefined; top = trail.at(-1)) {
      top.state = "open"
      const name = top.entry.uses.at(top.done++)
      const next = name === undefined ? undefined : visits.get(name)
      if (next?.state === "open")
        return Result.fail(new Cycle(publicNames(trail.slice(trail.indexOf(next)).map(({ entry }) => entry))))
      if (next?.state === "waiting") trail.push(next)
      if (name !== undefined) continue
      order.push(top.entry)
      top.state = "sorted"
      trail.pop()
    }
  }
  return Result.succeed(order)
}

const usersOf = (entries: Graph["entries"]): ReturnType<Graph["users"]> => {
  const users = new Map<string, Array<number>>()
  entries.forEach(({ uses }, index) => uses.forEach((used) => addToGroup(users, used, index)))
  return users
}

/** The graph of formulas that are in order already. */
export const graphOfEntries = (
  entries: ReadonlyArray<Entry>,
  sources: Sources,
  { functions, limits }: Settings,
  totalLimits: Graph["totalLimits"]
): Graph => {
  const indexes = new Map<string, number>()
  entries.forEach(({ name }, index) => indexes.set(name, index))
  let users: ReturnType<Graph["users"]> | undefined
  return {
    functions,
    limits,
    totalLimits: { ...totalLimits },
    entries,
    indexes,
    names: sources.map(([name]) => name),
    inputs: inputsOf(entries, indexes),
    users: () => (users ??= usersOf(entries))
  }
}

/** Reads and orders some formulas. */
export const makeGraph = (sources: Sources, options: ModelOptions | undefined): Result.Result<Graph, MakeError> => {
  const settings = { functions: withBusiness(options?.functions), limits: limitsOf(options) }
  return readEntries(sources, { ...options, ...settings }).pipe(
    Result.flatMap(sorted),
    Result.map((entries) => graphOfEntries(entries, sources, settings, options?.totalLimits))
  )
}

const inputsOf = (entries: Graph["entries"], indexes: Graph["indexes"]): Array<string> => {
  const seen = new Set<string>()
  // A subtotal is looked into where a formula uses it. That recurses once for each halving of a range.
  const visit = ({ uses }: Entry): void => {
    for (const name of uses) {
      const used = entries.at(indexes.get(name) ?? Infinity)
      if (used?.isInternal === false || seen.has(name)) continue
      seen.add(name)
      if (used !== undefined) visit(used)
    }
  }
  for (const entry of entries) if (!entry.isInternal) visit(entry)
  return [...seen].filter((name) => !indexes.has(name))
}

/** The formulas that a formula needs, directly or through others, as far as they pass a test. */
export const neededBy = (
  { entries, indexes }: Graph,
  root: number,
  passes: (index: number) => boolean
): Array<number> => {
  const needs = (index: number): Array<number> =>
    entries[index].uses.flatMap((name) => indexes.get(name) ?? []).filter(passes)
  const found = new Set(needs(root))
  for (const index of found) for (const other of needs(index)) found.add(other)
  return [...found].sort((a, b) => a - b)
}

/** The formulas that a change of some names reaches. */
export const reachedBy = ({ entries, users }: Graph, names: ReadonlyArray<string>): Array<number> => {
  const isReached = new Uint8Array(entries.length)
  const reached: Array<number> = []
  const reach = (name: string): void => {
    for (const index of users().get(name) ?? []) {
      if (isReached[index] === 0) reached.push(index)
      isReached[index] = 1
    }
  }
  names.forEach(reach)
  for (const index of reached) reach(entries[index].name)
  return reached.sort((a, b) => a - b)
}

/**
 * Writes formulas out in the inputs alone, as one DAG, and remembers each. A formula for which `isKept` holds stays a
 * variable.
 */
export const inliner = (graph: Graph, isKept: (index: number) => boolean = () => false): ((index: number) => Expr) => {
  const { entries } = graph
  const inlined = new Map<string, Expr>()
  return (root) => {
    for (const index of neededBy(graph, root, (used) => !inlined.has(entries[used].name) && !isKept(used)))
      inlined.set(entries[index].name, substitute(entries[index].expr, inlined))
    return substitute(entries[root].expr, inlined)
  }
}
