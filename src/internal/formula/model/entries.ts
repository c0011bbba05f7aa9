/** Reads the formulas of a model, within the limit on their size as a whole. */
import * as Result from "effect/Result"
import { defaultLimits, type Limits, withDefaults } from "../../core/limits.ts"
import type { Expr, Path } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { expectExpr, variable } from "../../expr/node.ts"
import { substitute } from "../../expr/substitute.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import type { Locator } from "../../notation/parsing/context.ts"
import type { BlankOptions } from "../../notation/spreadsheet/context.ts"
import { type Area, foldCase } from "../../notation/spreadsheet/references.ts"
import { pastLimit } from "../../parser/error.ts"
import { ParseError, type Span } from "../../parser/index.ts"
import { infix, lazily, notationOf, type ReadingOptions } from "../notation.ts"
import type { Settings } from "../parts.ts"
import { readerOf, spellerOf } from "./listing.ts"
import { type Copy, copyReaderOf, type Pattern } from "./patterns.ts"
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
  readonly pattern?: Pattern
}

/** A formula that is a copy of a pattern. It gets nodes of its own only when they are asked for. */
class CopiedEntry implements Entry {
  readonly name: string
  readonly pattern: Pattern
  readonly uses: ReadonlyArray<string>
  readonly isInternal = false
  readonly #text: string
  readonly #locatorOf: (text: string) => Locator
  #expr: Expr | undefined
  #locate: Entry["locate"]

  constructor(name: string, { pattern, uses }: Copy, text: string, locatorOf: (text: string) => Locator) {
    this.name = name
    this.pattern = pattern
    this.uses = uses
    this.#text = text
    this.#locatorOf = locatorOf
  }

  get expr(): Expr {
    const { expr, variables } = this.pattern
    return (this.#expr ??= substitute(expr, new Map(variables.map((alias, i) => [alias, variable(this.uses[i])]))))
  }

  get locate(): Entry["locate"] {
    return (this.#locate ??= lazily(this.#text, () => this.#locatorOf(this.#text)))
  }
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

const isBracketed = (name: string): boolean => name.endsWith(")")

/** Whether a user's name could be mistaken for that of a subtotal. */
const hasBracketedName = (sources: Sources): boolean =>
  sources.some(
    ([name, source]) =>
      isBracketed(name) || (typeof source !== "string" && variablesOf(schedule(expectExpr(source))).some(isBracketed))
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
  const spell = spellerOf(names)
  const readText = readerOf(notation, names, notation === infix || hasBracketedName(sources) ? plain : sharing, spell)
  // Under either option, what a formula means depends on which cells it has.
  const hasPatterns = notation !== infix && given.variables === undefined && given.isBlank === undefined
  const readCopy = hasPatterns ? copyReaderOf((text) => notation.parse(text, plain), spell) : undefined
  const locatorOf = (text: string): Locator => notation.locator(text, plain)
  const most = totalLimitsOf(given.limits, given.totalLimits).nodes
  let nodes = 0

  const read = (name: string, source: string | Expr, isInternal: boolean): Result.Result<Entry, ParseError> => {
    const mayBeCopy = typeof source === "string" && !isInternal && source.length <= given.limits.length
    const copy = mayBeCopy ? readCopy?.(source) : undefined
    if (mayBeCopy && copy !== undefined) {
      nodes += schedule(copy.pattern.expr).nodes.length
      return Result.succeed(new CopiedEntry(name, copy, source, locatorOf))
    }
    const { options, result } =
      typeof source === "string" ? readText(source) : { options: plain, result: Result.succeed(expectExpr(source)) }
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
