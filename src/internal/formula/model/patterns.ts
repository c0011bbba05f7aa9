/**
 * Most formulas of a sheet are copies of a few, filled down or across, and differ only in their cells. With its cells
 * renamed to A1, A2 and so on in order, each copy has the same text: its pattern. A pattern is parsed once, and the copies
 * share its nodes for as long as the fast path evaluates them.
 */
import * as Result from "effect/Result"
import type { Expr } from "../../expr/model.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { cellName, cellOf } from "../../notation/spreadsheet/references.ts"

/** An expression that several formulas share. Its variables stand for the `uses` of each formula, in order. */
export interface Pattern {
  readonly expr: Expr
  readonly variables: ReadonlyArray<string>
}

/** A formula as a pattern, and the names that the pattern's variables stand for. */
export interface Copy {
  readonly pattern: Pattern
  readonly uses: ReadonlyArray<string>
}

/** In a text without ranges, sheets, quotes and unusual letters, `CELL` finds exactly what the scanner takes for a cell. */
const PLAIN = /^[\w $.,;+\-*/^%()<>=]*$/
const CELL = /(?<![\w$.])\$?[a-z]{1,3}\$?\d+(?![\w$.]| *\()/gi

/** The name of the variable for a word, if that is a cell. Most are written that way already. */
const canonical = (word: string): string | undefined => {
  if (/^[A-Z]{1,2}[1-9]\d{0,5}$/.test(word)) return word
  const address = cellOf(word)
  return address && cellName(address)
}

/** Reads texts as copies of patterns. It gives `undefined` for one that is not plain, or that has an error. */
export const copyReaderOf = (
  parse: (text: string) => Result.Result<Expr, unknown>,
  spell: (name: string) => string
): ((text: string) => Copy | undefined) => {
  const patterns = new Map<string, Pattern | undefined>()
  return (text) => {
    if (!PLAIN.test(text)) return undefined
    const aliases = new Map<string, string>()
    const cells = new Map<string, string>()
    const key = text.replace(CELL, (word) => {
      const cell = canonical(word)
      if (cell === undefined) return word
      const alias = aliases.get(cell) ?? `A${aliases.size + 1}`
      aliases.set(cell, alias)
      cells.set(alias, cell)
      return alias
    })
    if (!patterns.has(key)) {
      const expr = Result.getOrUndefined(parse(key))
      patterns.set(key, expr && { expr, variables: variablesOf(schedule(expr)) })
    }
    const pattern = patterns.get(key)
    return pattern && { pattern, uses: pattern.variables.map((name) => spell(cells.get(name) ?? name)) }
  }
}
