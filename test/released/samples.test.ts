// Users have stored what the release wrote. If a sample fails, mend the reader: the samples never change.
import { Result, Schema } from "effect"
import { type Expr, ExprSchema, Infix, Latex, Postfix, Prefix, Tree } from "effect-expr"
import { expect, test } from "vitest"
import { isClose, valueAt } from "../support/helpers.ts"
import { releasesWith, samplesOf } from "./fixtures.ts"
import { build, everyFunction, type Sample, sketchOf } from "./sample.ts"

const releases = releasesWith("samples.jsonl")

const schemas = ExprSchema.make({ functions: everyFunction })

const readers: ReadonlyArray<[keyof Sample, (stored: unknown) => Result.Result<Expr.Expr, { message: string }>]> = [
  ["infix", (text) => Infix.parseResult(String(text))],
  ["let", (text) => Infix.parseResult(String(text))],
  ["prefix", (text) => Prefix.parseResult(String(text))],
  ["postfix", (text) => Postfix.parseResult(String(text))],
  ["tree", Schema.decodeUnknownResult(schemas.Tree)],
  ["dag", Schema.decodeUnknownResult(schemas.Dag)]
]

const cases = releases.flatMap((release) => readers.map(([form, read]) => [release, form, read] as const))

test.each(cases)("%s: the %s form reads as the same expression", (release, form, read) => {
  const stored = samplesOf<Sample>(release, "samples.jsonl").filter((sample) => sample[form] !== undefined)
  expect(stored.length).toBeGreaterThan(30)
  for (const sample of stored) {
    const outcome = Result.match(read(sample[form]), { onSuccess: sketchOf, onFailure: ({ message }) => message })
    expect(outcome, JSON.stringify(sample[form])).toEqual(sample.sketch)
  }
})

/** Each row gives the variables their values in turn. */
const POINTS = [
  [0.37, 0.81, 0.59, 0.23],
  [2.3, 1.7, 3.1, 1.3],
  [-1.4, 0.6, -0.3, 2.2],
  [3, 0, 2, 1],
  [0, 2, 0, 4]
]

test.each(releases)("%s: the LaTeX keeps its value, or is refused as ambiguous", (release) => {
  let compared = 0
  for (const { latex, sketch } of samplesOf<Sample>(release, "samples.jsonl")) {
    if (latex === undefined) continue
    const [expr, result] = [build(sketch), Latex.parseResult(latex)]
    if (Result.isFailure(result)) {
      expect(result.failure.reason._tag, latex).toBe("Ambiguous")
      continue
    }
    const names = Tree.variables(expr)
    expect(new Set(Tree.variables(result.success)), latex).toEqual(new Set(names))
    const values = POINTS.map((row) => {
      const point = new Map(names.map((name, i) => [name, row[i % row.length]]))
      return [valueAt(result.success, point), valueAt(expr, point)]
    })
    const differing = values.filter(([actual, expected]) => !Object.is(actual, expected) && !isClose(actual, expected))
    expect(differing, latex).toEqual([])
    if (values.some(([, expected]) => !Number.isNaN(expected))) compared++
  }
  expect(compared).toBeGreaterThan(240)
})
