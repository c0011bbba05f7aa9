import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { spawnSync } from "node:child_process"
import type { Code, Expr, Sql } from "effect-expr"

/** A value for each name. `null` is NULL, or the language's nearest thing. */
export type Row = ReadonlyArray<number | null>

export interface Job {
  readonly exprs: ReadonlyArray<Expr.Expr>
  readonly names: ReadonlyArray<string>
  readonly rows: ReadonlyArray<Row>
  readonly options?: Pick<Code.Options, "functions" | "calls" | "ranges">
  /** One query or one function for all the expressions, instead of a text for each. */
  readonly together?: boolean
}

export interface Engine {
  readonly name: Sql.Dialect | Code.Language
  /** For each row, the value of each expression. NaN stands for "no value", and an infinity for anything else. */
  readonly run: (job: Job) => Promise<Array<Array<number>>>
}

/** Runs a program to its end, and gives what it printed. A complaint is a failure. */
export const output = (command: string, args: ReadonlyArray<string>, input = ""): string => {
  const { error, status, stderr, stdout } = spawnSync(command, args, { input, encoding: "utf8", maxBuffer: 1e9 })
  if (status !== 0 || stderr !== "") throw new Error(`${command}: ${stderr?.slice(0, 1000) || error?.message}`)
  return stdout
}

export const inScratchFolder = async <A>(work: (folder: string) => A | Promise<A>): Promise<A> => {
  const folder = mkdtempSync(join(tmpdir(), "effect-expr-"))
  try {
    return await work(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

export const chunked = <A>(items: ReadonlyArray<A>, size: number): Array<Array<A>> =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size))
