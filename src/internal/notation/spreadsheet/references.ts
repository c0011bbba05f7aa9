/** Cells, sheets and defined names, and the canonical variable name of each. */
import { printable } from "../../core/names.ts"

/** The position of a cell on a sheet. Both numbers count from 1. */
export interface CellAddress {
  readonly column: number
  readonly row: number
}

/** The last cell, XFD1048576. A word such as XFE1 is a name. */
const LAST: CellAddress = { column: 16_384, row: 1_048_576 }

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/** The most characters of a defined name. */
export const LONGEST_NAME = 255

/** The cell that a word such as `$b$2` refers to. */
export const cellOf = (word: string): CellAddress | undefined => {
  const match = /^\$?([a-z]{1,3})\$?(\d+)$/i.exec(word)
  if (match === null) return undefined
  let column = 0
  for (const letter of match[1].toUpperCase()) column = column * 26 + LETTERS.indexOf(letter) + 1
  const row = Number(match[2])
  return column <= LAST.column && row >= 1 && row <= LAST.row ? { column, row } : undefined
}

const columnName = (column: number): string =>
  column === 0 ? "" : columnName(Math.floor((column - 1) / 26)) + LETTERS[(column - 1) % 26]

/** The name of a cell, such as `B2`. */
export const cellName = ({ column, row }: CellAddress): string => columnName(column) + row

/** A rectangle of cells. */
export interface Area {
  /** The prefix of the sheet, which may be empty. */
  readonly sheet: string
  /** The cell at the top left. */
  readonly corner: CellAddress
  readonly rows: number
  readonly columns: number
}

/** The variable names of the cells of a rectangle, row by row. */
export function* cellsOf({ columns, corner, rows, sheet }: Area): Generator<string> {
  for (let down = 0; down < rows; down++) {
    for (let across = 0; across < columns; across++)
      yield sheet + cellName({ column: corner.column + across, row: corner.row + down })
  }
}

/** Whether a word is a reference in the R1C1 style, as `R2C3`, `RC` and even `R` are. */
export const isR1C1 = (word: string): boolean => /^(?:r\d*(?:c\d*)?|c\d*)$/i.test(word)

/** Whether a word is a range in the style of Lotus, `A1..A9` or `A1.A9`, which Excel accepts when it is typed. */
export const isDottedRange = (word: string): boolean => /^[a-z]{1,3}\d+\.\.?[a-z]{1,3}\d+$/i.test(word)

/** Whether a word is `TRUE` or `FALSE`. */
export const isTruthWord = (word: string): boolean => /^(?:true|false)$/i.test(word)

/** Whether a spreadsheet lets a sheet have this name. */
export const isSheetName = (name: string): boolean =>
  name.length >= 1 && name.length <= 31 && !/[[\]:*?/\\]|^'|'$/.test(name) && printable(name) === name

/** What stands before a cell of a sheet: `Sheet1!`, or `'Q1 sales'!` where the quotes are needed. */
export const sheetPrefix = (name: string): string => {
  const isWord = /^[\p{L}_][\p{L}\p{Nd}_.]*$/u.test(name) && !/[\uff00-\uff5e]/.test(name)
  const isPlain = isWord && cellOf(name) === undefined && !isR1C1(name) && !isTruthWord(name)
  return isPlain ? `${name}!` : `'${name.replaceAll("'", "''")}'!`
}

/** The sheet's prefix, which may be empty, and the rest of a variable's name. */
export const splitName = (name: string): readonly [prefix: string, rest: string] => {
  const end = name.lastIndexOf("!") + 1
  return [name.slice(0, end), name.slice(end)]
}

/** The key under which a spreadsheet compares names, which ignores case. */
export const foldCase = (name: string): string => name.toLowerCase()
