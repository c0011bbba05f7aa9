import { readFileSync } from "node:fs"
import { join } from "node:path"
import type { BigDecimal } from "effect"
import { describe } from "vitest"

const directory = process.env.CORPUS_DIR

/** A suite that needs the public corpus. Without CORPUS_DIR it shows as skipped. */
export const withCorpus = describe.skipIf(directory === undefined)

export interface Row {
  id: string
  formula: string
  point: Record<string, number>
  value: number
  gradient?: Record<string, number>
  variable: string
  to: string
  derivative: string
  slope: number
  answer: string
  positive?: Array<string>
  latex: string
  factors: number
  roots: Array<number>
  formulas: Array<string>
  digits: number
  rounding: BigDecimal.RoundingMode
  box: Record<string, Array<number | null>>
  range: Array<number | null>
}

export const rows = (name: string): Array<Row> =>
  readFileSync(join(directory!, `${name}.jsonl`), "utf8")
    .split("\n")
    .flatMap((line) => (line ? [JSON.parse(line)] : []))
