import { type Expr, Functions } from "effect-expr"
import { isClose, parse, valueAt } from "../support/helpers.ts"
import { DATABASES } from "./engines/databases.ts"
import { chunked, type Engine, type Job, type Row } from "./engines/engine.ts"
import { LANGUAGES } from "./engines/languages.ts"
import { webgl } from "./engines/webgl.ts"

/** The engines that compute in doubles. */
export const EXACT: ReadonlyArray<Engine> = [...DATABASES, ...LANGUAGES]

export const ENGINES: ReadonlyArray<Engine> = [...EXACT, webgl]

export const functions = Functions.extendUnsafe(Functions.standard, [...Functions.business, ...Functions.special])

export const read = (...texts: ReadonlyArray<string>): Array<Expr.Expr> =>
  texts.map((text) => parse(text, { functions }))

export const pairsOf = (xs: Row, ys: Row = xs): Array<Row> => xs.flatMap((x) => ys.map((y) => [x, y]))

export const pointOf = (names: ReadonlyArray<string>, row: Row): Record<string, number> =>
  Object.fromEntries(names.map((name, i) => [name, row[i] ?? NaN]))

export interface Comparison {
  readonly relative?: number
  readonly absolute?: number
  /** Whether a case counts. */
  readonly counts?: (expr: Expr.Expr, point: Record<string, number>) => boolean
  /** The expressions in one query or program. */
  readonly batch?: number
}

/** The first few cases of each expression in which an engine differs from `Evaluate.toNumber`. */
export const differences = async (engine: Engine, job: Job, comparison: Comparison = {}): Promise<Array<string>> => {
  const isFloat = engine === webgl
  const { absolute = isFloat ? 2e-3 : 1e-320, batch = 12, counts, relative = isFloat ? 5e-3 : 1e-12 } = comparison
  const options = { functions, ...job.options }
  const found: Array<string> = []
  for (const exprs of chunked(job.exprs, LANGUAGES.includes(engine) ? 20 * batch : batch)) {
    const values = await engine.run({ ...job, exprs, options }).catch((error: Error) => {
      throw new Error(`${error.message.slice(0, 600)}\nin ${exprs.map(String).join("; ").slice(0, 600)}`)
    })
    for (const [column, expr] of exprs.entries()) {
      const wrong = job.rows.flatMap((row, i) => {
        const point = pointOf(job.names, row)
        const [actual, expected] = [values[i][column], valueAt(expr, point, options)]
        const agrees = Number.isNaN(expected) ? Number.isNaN(actual) : isClose(actual, expected, relative, absolute)
        return agrees || counts?.(expr, point) === false
          ? []
          : [`${String(expr)} at ${row.join()}: ${actual}, not ${expected}`]
      })
      found.push(...wrong.slice(0, 3))
    }
  }
  return found
}
