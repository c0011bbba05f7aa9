/**
 * Lets the formulas of a model share their work on long ranges, as in a column of running totals. Written out cell by cell,
 * those would take quadratic time and memory.
 *
 * The cells are grouped as in a segment tree: into blocks whose length is a power of two, and that start at a multiple of
 * it. Any range is a few such blocks, and each block becomes an internal formula on two smaller ones.
 */
import type { Expr } from "../../expr/model.ts"
import { variable } from "../../expr/node.ts"
import { spreadsheetFunctions } from "../../notation/spreadsheet/functions.ts"
import { type Area, cellName, cellsOf } from "../../notation/spreadsheet/references.ts"
import type { Subtotals } from "../../notation/spreadsheet/values.ts"

/** A range of up to this many cells is written out. */
const LONGEST_PLAIN = 64

/** The rows, or the columns, of the smallest block. */
const SMALLEST = 8

/** An internal formula. Its name is the call that it stands for, such as `SUM(A1:A8)`. */
export interface Block {
  readonly name: string
  readonly source: string | Expr
}

/** The blocks of one model. */
export class Blocks {
  /** How many cells of each block are not blank. */
  readonly #counts = new Map<string, number>()
  readonly #unread: Array<Block> = []
  readonly #isBlank: (cell: string) => boolean
  readonly #separator: string

  constructor(isBlank: (cell: string) => boolean, separator: string) {
    this.#isBlank = isBlank
    this.#separator = separator
  }

  /** The blocks that were made since the last call. */
  takeNew(): Array<Block> {
    return this.#unread.splice(0)
  }

  /** The blocks that cover a long range, by a function such as `SUM`. */
  subtotalsOf(name: string, area: Area): Subtotals | undefined {
    return area.rows * area.columns > LONGEST_PLAIN ? this.#all(name, split(area, Infinity)) : undefined
  }

  #all(name: string, areas: ReadonlyArray<Area>): Subtotals {
    const filled = areas.map((area) => this.#block(name, area)).filter(([, count]) => count > 0)
    return { parts: filled.map(([key]) => variable(key)), count: filled.reduce((all, [, count]) => all + count, 0) }
  }

  /** It recurses once for each halving of a range. */
  #block(name: string, area: Area): readonly [key: string, count: number] {
    const { columns, corner, rows, sheet } = area
    const last = cellName({ row: corner.row + rows - 1, column: corner.column + columns - 1 })
    const key = `${name}(${sheet}${cellName(corner)}:${last})`
    let count = this.#counts.get(key)
    if (count !== undefined) return [key, count]
    if (Math.max(rows, columns) <= SMALLEST) {
      const cells = [...cellsOf(area)].filter((cell) => !this.#isBlank(cell))
      count = cells.length
      if (count > 0) this.#unread.push({ name: key, source: `${name}(${cells.join(this.#separator)})` })
    } else {
      const halves = this.#all(name, split(area, Math.max(rows, columns) - 1))
      const { combine } = spreadsheetFunctions().get(name)?.inParts ?? {}
      count = halves.count
      if (count > 0 && combine !== undefined) this.#unread.push({ name: key, source: combine(halves.parts, count) })
    }
    this.#counts.set(key, count)
    return [key, count]
  }
}

/** Cuts a rectangle across its longer side into the fewest blocks of at most some length. Those at its ends may be short. */
const split = (area: Area, most: number): Array<Area> => {
  const [position, extent] = area.rows >= area.columns ? (["row", "rows"] as const) : (["column", "columns"] as const)
  const end = area.corner[position] - 1 + area[extent]
  const blocks: Array<Area> = []
  for (let start = area.corner[position] - 1; start < end;) {
    let length = Math.min(SMALLEST - (start % SMALLEST), end - start)
    while (length >= SMALLEST && start % (2 * length) === 0 && 2 * length <= Math.min(most, end - start)) length *= 2
    blocks.push({ ...area, corner: { ...area.corner, [position]: start + 1 }, [extent]: length })
    start += length
  }
  return blocks
}
