/** Named formulas, and the order in which they need one another. */
import * as Result from "effect/Result"
import { addToGroup } from "../../expr/groups.ts"
import { limitsOf } from "../../expr/limits.ts"
import type { Expr, Path } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import { genuine } from "../../expr/node.ts"
import { TaggedError } from "../../expr/tagged-error.ts"
import * as Tree from "../../expr/Tree.ts"
import type { ParseError, Span } from "../../parser/Parser.ts"
import { infix, lazily, type ReadingOptions, spreadsheet, withBusiness } from "../notation.ts"
import type { Settings } from "../parts.ts"
import { readerOf } from "./listing.ts"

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

/** One named formula. */
export interface Entry {
  readonly name: string
  readonly expr: Expr
  /** The names that it uses, of formulas and of inputs. */
  readonly uses: ReadonlyArray<string>
  readonly locate: ((path: Path) => Span) | undefined
}

/** The formulas of a model. */
export interface Graph extends Settings {
  /** Each formula after all that it uses. */
  readonly entries: ReadonlyArray<Entry>
  readonly indexes: ReadonlyMap<string, number>
  /** The names of the formulas, as they were given. */
  readonly names: ReadonlyArray<string>
  /** For each name, the indexes of the formulas that use it. */
  readonly users: ReadonlyMap<string, ReadonlyArray<number>>
}

const readAll = (
  sources: ReadonlyArray<readonly [string, string | Expr]>,
  options: ReadingOptions & Settings
): Result.Result<Array<Entry>, MakeError> => {
  const notation = options.notation === "spreadsheet" ? spreadsheet : infix
  const names = sources.map(([name]) => name)
  const readText = readerOf(notation, names, options)
  const entries: Array<Entry> = []
  for (const [name, source] of sources) {
    const { options: reading, result: read } =
      typeof source === "string" ? readText(source) : { options, result: Result.succeed(genuine(source)) }
    if (Result.isFailure(read)) {
      return Result.fail(
        Object.assign(read.failure, { formula: name, message: `In ${clip(name)}: ${read.failure.message}` })
      )
    }
    const locate = typeof source === "string" ? lazily(source, () => notation.locator(source, reading)) : undefined
    entries.push({ name, expr: read.success, uses: Tree.variables(read.success), locate })
  }
  return Result.succeed(entries)
}

/** A topological order, by depth-first search. */
const sorted = (entries: ReadonlyArray<Entry>): Result.Result<Array<Entry>, Cycle> => {
  const waiting = new Map(entries.map((entry) => [entry.name, entry]))
  const order: Array<Entry> = []
  /** The formulas that are being sorted, each needed by the one before, and how many of its uses are done. */
  const trail: Array<{ readonly entry: Entry; done: number }> = []
  const places = new Map<string, number>()
  const enter = (entry: Entry): void => {
    waiting.delete(entry.name)
    places.set(entry.name, trail.push({ entry, done: 0 }) - 1)
  }
  for (const first of waiting.values()) {
    enter(first)
    for (let top = trail.at(-1); top !== undefined; top = trail.at(-1)) {
      const name = top.entry.uses.at(top.done++)
      const [next, place] = name === undefined ? [] : [waiting.get(name), places.get(name)]
      if (place !== undefined) return Result.fail(new Cycle(trail.slice(place).map(({ entry }) => entry.name)))
      if (next !== undefined) enter(next)
      if (name !== undefined) continue
      order.push(top.entry)
      places.delete(top.entry.name)
      trail.pop()
    }
  }
  return Result.succeed(order)
}

/** Reads and orders some formulas. */
export const makeGraph = (
  sources: ReadonlyArray<readonly [string, string | Expr]>,
  options: ReadingOptions | undefined
): Result.Result<Graph, MakeError> => {
  const settings = { functions: withBusiness(options?.functions), limits: limitsOf(options) }
  return readAll(sources, { ...options, ...settings }).pipe(
    Result.flatMap(sorted),
    Result.map((entries) => {
      const users = new Map<string, Array<number>>()
      for (const [index, { uses }] of entries.entries()) for (const name of uses) addToGroup(users, name, index)
      const indexes = new Map(entries.map(({ name }, index) => [name, index]))
      return { ...settings, entries, indexes, names: sources.map(([name]) => name), users }
    })
  )
}

/** The indexes that some lead to, themselves included, in order. */
const closure = (start: Iterable<number>, next: (index: number) => Iterable<number>): Array<number> => {
  const found = new Set(start)
  for (const index of found) for (const other of next(index)) found.add(other)
  return [...found].sort((a, b) => a - b)
}

/** The formulas that a change of some names reaches. */
export const reachedBy = ({ entries, users }: Graph, names: ReadonlyArray<string>): Array<number> =>
  closure(
    names.flatMap((name) => users.get(name) ?? []),
    (index) => users.get(entries[index].name) ?? []
  )

/**
 * Writes formulas out in the inputs alone, as one DAG, and remembers each. A formula for which `isKept` holds stays a
 * variable.
 */
export const inliner = (
  { entries, indexes }: Graph,
  isKept: (index: number) => boolean = () => false
): ((index: number) => Expr) => {
  const inlined = new Map<string, Expr>()
  const lacking = (index: number): Array<number> =>
    entries[index].uses
      .flatMap((name) => (inlined.has(name) ? [] : (indexes.get(name) ?? [])))
      .filter((used) => !isKept(used))
  return (root) => {
    for (const index of closure(lacking(root), lacking))
      inlined.set(entries[index].name, Tree.substitute(entries[index].expr, inlined))
    return Tree.substitute(entries[root].expr, inlined)
  }
}
