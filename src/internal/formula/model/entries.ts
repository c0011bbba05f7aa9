/** Reads the formulas of a model, within the limit on their size as a whole. */
import * as Result from "effect/Result"
import { defaultLimits, type Limits, withDefaults } from "../../core/limits.ts"
import type { Expr, Path } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { genuine } from "../../expr/node.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import type { BlankOptions } from "../../notation/spreadsheet/context.ts"
import { type Area, foldCase } from "../../notation/spreadsheet/references.ts"
import { pastLimit } from "../../parser/error.ts"
import { ParseError, type Span } from "../../parser/index.ts"
import { infix, lazily, notationOf, type ReadingOptions } from "../notation.ts"
import type { Settings } from "../parts.ts"
import { readerOf } from "./listing.ts"
import { Blocks } from "./subtotals.ts"

/** The limits on all formulas of a model together. */
export interface TotalLimits extends Pick<Limits, "nodes" | "work"> {}

/** How to read the formulas of a model. */
export interface ModelOptions extends ReadingOptions, BlankOptions {
  /**
   * The limits on all formulas together: the `nodes` that they are read into, and the `work` of one evaluation or update.
   * By default each is 100 times that of `limits`, but `nodes` is at most 5,000,000.
   */
  readonly totalLimits?: Partial<TotalLimits> | undefined
}

/** The limits on a whole model, given those on each formula. */
export const totalLimitsOf = ({ nodes, work }: Limits, given: ModelOptions["totalLimits"]): TotalLimits =>
  withDefaults({ nodes: Math.min(100 * nodes, defaultLimits.nodes), work: 100 * work }, given)

/** A formula of a model could not be read. */
export type ReadError = ParseError & { readonly formula: string }

/** One named formula. */
export interface Entry {
  readonly name: string
  readonly expr: Expr
  /** The names that it uses, of formulas and of inputs. */
  readonly uses: ReadonlyArray<string>
  readonly locate: ((path: Path) => Span) | undefined
  /** Whether it is a subtotal of a long range, which users do not see. */
  readonly isInternal: boolean
}

/** The formulas as they were given. */
export type Sources = ReadonlyArray<readonly [name: string, source: string | Expr]>

/** A mistake in a text, with the name of its formula. */
export const inFormula = (name: string, error: ParseError): ReadError =>
  Object.assign(error, { formula: name, message: `In ${clip(name)}: ${error.message}` })

/** A cell that has a formula is not blank, whatever the user's function says. */
const blankTestOf = (names: ReadonlyArray<string>, { isBlank }: BlankOptions): BlankOptions["isBlank"] => {
  if (typeof isBlank !== "function") return isBlank
  const defined = new Set(names.map(foldCase))
  return (cell) => !defined.has(foldCase(cell)) && isBlank(cell)
}

/** Whether a user's name could be mistaken for that of a subtotal. */
const hasBracketedName = (sources: Sources): boolean =>
  sources.some(([name, source]) =>
    [name, ...(typeof source === "string" ? [] : variablesOf(schedule(genuine(source))))].some((each) =>
      each.endsWith(")")
    )
  )

/** The entry of each formula, and of each subtotal that they need. */
export const readEntries = (
  sources: Sources,
  given: ModelOptions & Settings
): Result.Result<Array<Entry>, ReadError> => {
  const notation = notationOf(given)
  const names = sources.map(([name]) => name)
  const plain = { ...given, isBlank: blankTestOf(names, given) }
  const blocks = new Blocks(plain.isBlank ?? (() => false), given.decimalComma === true ? ";" : ",")
  const sharing = { ...plain, subtotalsOf: (name: string, area: Area) => blocks.subtotalsOf(name, area) }
  const readText = readerOf(notation, names, notation === infix || hasBracketedName(sources) ? plain : sharing)
  const most = totalLimitsOf(given.limits, given.totalLimits).nodes
  let nodes = 0

  const read = (name: string, source: string | Expr, isInternal: boolean): Result.Result<Entry, ParseError> => {
    const { options, result } =
      typeof source === "string" ? readText(source) : { options: plain, result: Result.succeed(genuine(source)) }
    return Result.map(result, (expr) => {
      const plan = schedule(expr)
      const uses = variablesOf(plan)
      nodes += plan.nodes.length
      const locate = typeof source === "string" ? lazily(source, () => notation.locator(source, options)) : undefined
      return { name, expr, uses, locate, isInternal }
    })
  }

  const entries: Array<Entry> = []
  for (const [name, source] of sources) {
    const text = typeof source === "string" ? source : ""
    const own = read(name, source, false)
    if (Result.isFailure(own)) return Result.fail(inFormula(name, own.failure))
    entries.push(own.success)
    for (const block of blocks.takeNew()) {
      const internal = read(block.name, block.source, true)
      if (Result.isSuccess(internal)) entries.push(internal.success)
      else {
        // Read cell by cell, the formula has the same error at its own place.
        const { result } = readerOf(notation, names, plain)(text)
        return Result.fail(inFormula(name, Result.isFailure(result) ? result.failure : internal.failure))
      }
    }
    if (nodes > most) {
      const problem = pastLimit("nodes", most, "nodes in all formulas of a model", "totalLimits")
      return Result.fail(inFormula(name, new ParseError(text, { start: 0, end: text.length }, problem)))
    }
  }
  return Result.succeed(entries)
}
