/** Checks that a query is not too large for the database. */
import type { LimitExceeded } from "../../core/limits.ts"
import { abort } from "../../core/abort.ts"
import { beyondEngine } from "../text/target.ts"
import type { Dialect } from "./dialect.ts"
import { bytesIn } from "./names.ts"

/** A quoted name, a number, a word, a call, or an operator. */
const TOKEN = /"(?:[^"\\]|\\.)*"|\d[\d.]*(?:e[-+]?\d+)?|\w+\(?|[-+*/<>=[]+/g

/** Estimates the number of nodes in the syntax tree of a text. */
const nodesIn = (text: string): number =>
  (text.match(TOKEN) ?? []).reduce((count, token) => count + (/^(?:AND|OR)$|[^\w"]$/.test(token) ? 2 : 1), 0)

/** The text, if the engine reads one of its size. It aborts with `LimitExceeded`. */
export const withinSize = ({ maxQueryBytes, maxNodes, title }: Dialect, text: string): string => {
  const tooLong = (limit: "length" | "terms", most: number, what: string): LimitExceeded =>
    beyondEngine(limit, most, "dialect", `The query needs more than the ${most} ${what} that ${title} reads`)
  if (maxQueryBytes < Infinity && bytesIn(text) > maxQueryBytes) abort(tooLong("length", maxQueryBytes, "bytes"))
  if (maxNodes !== undefined && nodesIn(text) > maxNodes) abort(tooLong("terms", maxNodes, "syntax nodes"))
  return text
}

export const tooManyColumns = ({ maxColumns, title }: Dialect): LimitExceeded =>
  beyondEngine("terms", maxColumns, "dialect", `The query needs more than the ${maxColumns} columns that ${title} has`)
