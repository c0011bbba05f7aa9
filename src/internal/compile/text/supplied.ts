/** Functions for which the caller gives the target's text. */
import { isStandardRow } from "../../functions/standard.ts"
import { completed, makeTable, type Table } from "../../functions/table.ts"
import { UnsupportedFunction } from "../../notation/unwritable.ts"
import { type Form, formOf, Level } from "./form.ts"

/**
 * For each function, by name, a call in the target's own text, which is trusted. The arguments are placeholders, to be
 * put in as they are; each will be a name, a number or in brackets.
 */
export type Calls = Readonly<Record<string, (args: ReadonlyArray<string>) => string>>

const MARK = "\0"

export const isSupplied = (calls: Calls, name: string): boolean => Object.hasOwn(calls, name)

/** A table in which each supplied function stays a call on the tape, whether it has a body, a value or neither. */
export const keepingCalls = (functions: Table, calls: Calls): Table => {
  if (Object.keys(calls).length === 0) return functions
  const rows = Array.from(completed(functions), (row) =>
    isSupplied(calls, row.name) && !isStandardRow(row) ? { ...row, evaluate: row.evaluate ?? (() => NaN) } : row
  )
  const isListed = ({ name }: { readonly name: string }): boolean => functions.get(name) !== undefined
  return makeTable(
    rows.filter(isListed),
    rows.filter((row) => !isListed(row))
  )
}

/** The form of a call with so many arguments. */
export const suppliedForm = (calls: Calls, name: string, count: number, target: string): Form => {
  try {
    const parts = calls[name](Array.from({ length: count }, (_, i) => `${MARK}${i}${MARK}`)).split(MARK)
    const pieces = parts.map((part, i) => (i % 2 === 0 ? part : { position: Number(part), level: Level.Atom }))
    if (pieces.every((piece) => typeof piece === "string" || piece.position < count)) return formOf(pieces, Level.Any)
  } catch {
    // The error below says so.
  }
  throw new UnsupportedFunction(name, target, "its entry in the option calls throws, or gives no text of its arguments")
}
