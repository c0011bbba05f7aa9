/** Runs a tape over columns of numbers, on the fastest back end that is allowed. */
import * as Data from "effect/Data"
import * as Result from "effect/Result"
import { type Bindings, lookup } from "../core/bindings.ts"
import { clip } from "../core/names.ts"
import { isShort, Source } from "./javascript/source.ts"
import { type Backend, type Compiled, runningOn, valueOverArray } from "./scalar.ts"
import { type Column, type Kernel, simdKernel } from "./wasm/kernel.ts"
import type { Tape } from "./tape.ts"

/** One column for each name: in the order of the names, or by name. */
export type Columns = ReadonlyArray<Column> | Bindings<Column>

/** The columns do not fit the names, or one another. */
export class InvalidColumns extends Data.TaggedError("InvalidColumns")<{
  readonly reason: "WrongCount" | "NotAColumn" | "UnequalLengths"
  /** The name of the offending column; `undefined` if the error is about `out` or the number of columns. */
  readonly column: string | undefined
  readonly message: string
}> {}

/**
 * A formula over whole columns, with NaN in the rows that have no value. It writes into `out` if that is given, which
 * may be one of the columns.
 */
export type Batch = Compiled<(columns: Columns, out?: Float64Array) => Result.Result<Float64Array, InvalidColumns>>

const isList = (columns: Columns): columns is ReadonlyArray<Column> => Array.isArray(columns)

/** Also true of an array from another realm, such as a frame or a test sandbox. */
const isFloat64Array = (value: unknown): value is Float64Array =>
  ArrayBuffer.isView(value) && (value as Float64Array)[Symbol.toStringTag] === "Float64Array"

/** The number of rows. With numbers only, that is the length of `out`, or else 1. */
const countRows = (
  names: ReadonlyArray<string>,
  columns: ReadonlyArray<unknown>,
  out: Float64Array | undefined
): Result.Result<number, InvalidColumns> => {
  if (columns.length !== names.length) {
    const message = `Expected ${names.length} columns, one for each name, not ${columns.length}`
    return Result.fail(new InvalidColumns({ reason: "WrongCount", column: undefined, message }))
  }
  let rows: number | undefined
  for (const [i, values] of (out === undefined ? columns : [...columns, out]).entries()) {
    const column = names.at(i)
    if (typeof values === "number" && column !== undefined) continue
    if (isFloat64Array(values) && values.length === (rows ??= values.length)) continue
    const subject = column === undefined ? "The output" : `The column ${clip(column)}`
    const [reason, message] = isFloat64Array(values)
      ? (["UnequalLengths", `${subject} has ${values.length} rows, where the columns before it have ${rows}`] as const)
      : (["NotAColumn", `${subject} must be a Float64Array${column === undefined ? "" : " or a number"}`] as const)
    return Result.fail(new InvalidColumns({ reason, column, message }))
  }
  return Result.succeed(rows ?? 1)
}

const rowByRow: Kernel = (_, out, exactly) => {
  for (let row = 0; row < out.length; row++) out[row] = exactly(row)
}

/** Generates a loop for each pattern of numbers and arrays among the columns, when that first comes up. */
const generatedLoop = (tape: Tape): Kernel => {
  const loops = new Map<string, Kernel>()
  const generate = (isArray: ReadonlyArray<boolean>): Kernel | undefined => {
    const source = new Source(tape)
    const columns = isArray.map((_, i) => `const c${i} = columns[${i}];\n`).join("")
    const row = source.body((i) => (isArray[i] ? `c${i}[row]` : `c${i}`))
    return source.evaluate(
      `(columns, out) => {\n${columns}for (let row = 0, rows = out.length; row < rows; row++) {\n${row}out[row] = result\n}\n}`
    )
  }
  return (columns, out, exactly) => {
    const isArray = columns.map((column) => typeof column !== "number")
    const loop = loops.get(isArray.join()) ?? generate(isArray) ?? rowByRow
    loops.set(isArray.join(), loop)
    loop(columns, out, exactly)
  }
}

/** Compiles a tape with one output into a function of columns. */
export const batchOf = (tape: Tape, names: ReadonlyArray<string>, backend: Backend | undefined): Batch => {
  const kernel = (backend ?? "wasm") === "wasm" ? simdKernel(tape) : undefined
  const value = valueOverArray(tape, backend)
  const fill = kernel ?? (value.backend === "javascript" && isShort(tape) ? generatedLoop(tape) : rowByRow)
  return runningOn(kernel === undefined ? value.backend : "wasm", (given: Columns, out?: Float64Array) => {
    // `countRows` refuses a column that is missing.
    const columns = isList(given) ? given : (names.map((name) => lookup(given, name)) as Array<Column>)
    return Result.map(countRows(names, columns, out), (rows) => {
      const result = out ?? new Float64Array(rows)
      const point = new Float64Array(columns.length)
      const valueAt = (row: number): number => {
        for (let i = 0; i < columns.length; i++) {
          const column = columns[i]
          point[i] = typeof column === "number" ? column : column[row]
        }
        return value(point)
      }
      fill(columns, result, valueAt)
      return result
    })
  })
}
