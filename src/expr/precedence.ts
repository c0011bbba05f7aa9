/** How tightly each operator binds, for every notation that writes operators between their operands. */

/** Loosest first. */
export const Level = {
  conditional: 0,
  or: 1,
  and: 2,
  not: 3,
  comparison: 4,
  sum: 5,
  product: 6,
  sign: 7,
  power: 8,
  postfix: 9,
  atom: 10
} as const

/** Written text, with the level of its outermost operator. */
export interface Piece {
  readonly text: string
  readonly level: number
}

/** The infix spelling of each comparison. */
export const COMPARISONS: ReadonlyMap<string, string> = new Map([
  ["lt", "<"],
  ["le", "<="],
  ["gt", ">"],
  ["ge", ">="],
  ["eq", "=="],
  ["ne", "!="]
])

/** Joins without copying. `Array.join` copies, which takes quadratic time on nested calls. */
export const join = (parts: ReadonlyArray<string>, separator: string): string =>
  parts.length === 0 ? "" : parts.reduce((text, part) => text + separator + part)
