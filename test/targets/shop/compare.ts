/** Compares what a database gives for a rule with `Formula.evaluate`. */
import { BigDecimal, Result } from "effect"
import { Formula, Sql } from "effect-expr"
import { NOW, type Order } from "../../support/shop.ts"
import type { Cell, Shop } from "./engines.ts"

/** A cell as `Formula.format` writes the value that it stands for. */
const shown = (cell: Cell, like: Formula.Output | undefined): string => {
  if (cell === null) return "NULL"
  const text = String(cell)
  if (typeof like === "boolean") return { t: "true", 1: "true", f: "false", 0: "false" }[text] ?? text
  if (like instanceof Date)
    return new Date(/(?:Z|[+-]\d\d(?::\d\d)?)$/.test(text.slice(11)) ? text : `${text}Z`).toISOString()
  return BigDecimal.isBigDecimal(like) ? Formula.format(BigDecimal.fromStringUnsafe(text)) : text
}

export interface Outcome {
  /** The rows on which the database is wrong, or what it said when it failed. */
  readonly differences: ReadonlyArray<string>
  /** How many rows had a value in both. */
  readonly values: number
  /** Whether the engine's numbers were too narrow, so that the query failed or a row was NULL. */
  readonly isTooNarrow: boolean
  readonly isRefused: boolean
}

/** Planning a much longer query takes seconds. */
const LONGEST = 30_000

const OVERFLOW = /overflow|out of range|Could not cast value|Casting value/i

/** Runs a rule as a column, and a condition as a filter too. With `tolerance`, a number may be off by so much, relatively. */
export const compare = async (
  { ask, dialect, options }: Shop,
  rule: Formula.Formula<Order, Formula.Output>,
  orders: ReadonlyArray<Order>,
  more: Partial<Sql.FormulaOptions> = {},
  tolerance = 0
): Promise<Outcome> => {
  const all = { ...options, now: NOW, limits: { length: LONGEST }, ...more }
  const sql = Sql.select({ price: rule }, { ...all, from: "orders", keep: ["id"] })
  const outcome = { differences: [] as Array<string>, values: 0, isTooNarrow: false, isRefused: Result.isFailure(sql) }
  if (Result.isFailure(sql))
    return {
      ...outcome,
      differences: ["UnsupportedPart", "LimitExceeded"].includes(sql.failure._tag) ? [] : [sql.failure.message]
    }
  // ClickHouse has no missing arrays.
  const records = dialect === "clickhouse" ? orders.map((order) => ({ ...order, xs: order.xs ?? [] })) : orders
  const expected = records.map((order) => Result.getOrUndefined(Formula.evaluate(rule, order, { ...all, digits: 200 })))
  try {
    const rows = await ask(`${sql.success} ORDER BY 1`)
    for (const [id, value] of expected.entries()) {
      const [actual, wanted] = [shown(rows[id][1], value), value === undefined ? "NULL" : Formula.format(value)]
      if (actual === wanted || Math.abs(Number(actual) / Number(wanted) - 1) < tolerance)
        outcome.values += Number(value !== undefined)
      else if (
        actual === "NULL" &&
        BigDecimal.isBigDecimal(value) &&
        (dialect === "sqlite" || (dialect === "mysql" && wanted.length > 42))
      )
        outcome.isTooNarrow = true
      else outcome.differences.push(`${rule.text} is ${wanted}, not ${actual}, for ${JSON.stringify(records[id])}`)
    }
    if (expected.some((value) => typeof value === "boolean")) {
      const predicate = Result.getOrThrow(Sql.where(rule as Formula.Formula<Order, boolean>, all))
      const kept = (await ask(`SELECT id FROM orders WHERE ${predicate} AND id >= 0 ORDER BY id`)).join()
      const wanted = expected.flatMap((value, id) => (value === true ? id : [])).join()
      if (kept !== wanted) outcome.differences.push(`${rule.text} keeps ${wanted}, not ${kept}: ${predicate}`)
    }
  } catch (error) {
    if (dialect !== "postgres" && OVERFLOW.test(String(error))) outcome.isTooNarrow = true
    else outcome.differences.push(`${rule.text}: ${String(error).slice(0, 400)}`)
  }
  return outcome
}
