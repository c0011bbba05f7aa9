/** The derivatives of several expressions by several names, by whichever mode takes fewer passes. */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { blank, type Schedule, sizeOf } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { zero } from "../expr/node.ts"
import { Interner } from "../expr/sharing.ts"
import { scheduleAll, variablesOf } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import { throughBodies } from "./bodies.ts"
import { passWork } from "./partials.ts"
import { differentiateAll } from "./forward.ts"
import type { DerivativeError, MissingPartial } from "./errors.ts"
import { adjoints } from "./reverse.ts"

/** Whether a forward pass for each name, which gives the simplest results, is quick enough. */
export const isFewPasses = (names: number, nodes: number): boolean => names <= 8 || names * nodes <= 200_000

/** Records an entry of the matrix that may be other than 0. */
type Put = (row: number, name: string, entry: Expr) => void

/** Whether to make a forward pass for each name, and not a reverse sweep for each row. */
const prefersForward = ({ nodes, roots }: Schedule, names: number, isAffordable: boolean): boolean => {
  const sweeps = [...new Set(roots)].reduce((sum, root) => sum + Math.min(sizeOf(nodes[root]), nodes.length), 0)
  return names * nodes.length < sweeps || (isAffordable && isFewPasses(names, nodes.length))
}

/** Finds the entries. By each name, only the rows from `firstRow(name)` on are needed. */
const findEntries = (
  rows: ReadonlyArray<Expr>,
  firstRow: ReadonlyMap<string, number>,
  functions: Table,
  budget: Budget | undefined,
  put: Put
): Result.Result<void, MissingPartial> => {
  const plan = scheduleAll(rows)
  const present = new Set(variablesOf(plan))
  const names = [...firstRow.keys()].filter((name) => present.has(name))
  const work = budget === undefined ? 0 : passWork(plan)
  const isAffordable = budget === undefined || 4 * names.length * work <= budget.remaining
  if (!prefersForward(plan, names.length, isAffordable)) {
    budget?.spend(work)
    return Result.map(adjoints(plan, names, functions, "careful", budget), (gradients) =>
      gradients.forEach((gradient, row) => gradient.forEach(({ expr }, name) => put(row, name, expr)))
    )
  }
  for (const name of names) {
    budget?.spend(work)
    const first = firstRow.get(name) ?? 0
    const column = differentiateAll(first === 0 ? plan : scheduleAll(rows.slice(first)), name, functions)
    if (Result.isFailure(column)) return Result.fail(column.failure)
    column.success.forEach((entry, i) => put(first + i, name, entry))
  }
  return Result.void
}

/**
 * A row for each expression and a column for each name, as one DAG. In a `symmetric` matrix, the entries above the
 * diagonal are taken from below it.
 */
export const derivativeMatrix = (
  exprs: ReadonlyArray<Expr>,
  names: ReadonlyArray<string>,
  functions: Table,
  budget: Budget | undefined,
  shape: "full" | "symmetric" = "full"
): Result.Result<Array<Array<Expr>>, DerivativeError> => {
  budget?.spend(exprs.length * (names.length + 1))
  const interner = new Interner()
  const rows = interner.shareAll(exprs)
  const nothing = interner.share(zero)
  const matrix = rows.map(() => blank<Expr>(names.length).fill(nothing))

  // A name may be listed twice. It is worked out for its first column.
  const columns = new Map<string, number>()
  for (const [column, name] of names.entries()) if (!columns.has(name)) columns.set(name, column)
  const firstRow = shape === "symmetric" ? columns : new Map(names.map((name) => [name, 0]))
  const entries: Array<Expr> = []
  // The row and the column of each entry, in turn.
  const places: Array<number> = []
  const put: Put = (row, name, entry) => {
    if (entry === zero || row < (firstRow.get(name) ?? 0)) return
    entries.push(entry)
    places.push(row, columns.get(name) as number)
  }
  const found = throughBodies(rows, functions, (unfolded, table) => findEntries(unfolded, firstRow, table, budget, put))

  return Result.map(found, () => {
    for (const [i, entry] of interner.shareAll(entries).entries()) {
      const [row, column] = [places[2 * i], places[2 * i + 1]]
      matrix[row][column] = entry
      if (shape === "symmetric") matrix[column][row] = entry
    }
    if (columns.size === names.length) return matrix
    const firsts = names.map((name) => columns.get(name) as number)
    return matrix.map((_, row) => firsts.map((column) => matrix[shape === "symmetric" ? firsts[row] : row][column]))
  })
}
