import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { Code } from "effect-expr"
import { ok } from "../../support/helpers.ts"
import { type Engine, inScratchFolder, type Job, output } from "./engine.ts"

/** A file for each function, the one at index `i` being called `run_i`. */
export const sourcesOf = (language: Code.Language, { exprs, names, options, together }: Job): Array<string> =>
  (together ? [exprs] : exprs).map((each, i) => ok(Code.print(each, names, { ...options, language, name: `run_${i}` })))

/** Several files as one, each with helpers of its own. */
export const joined = (sources: ReadonlyArray<string>): string =>
  sources
    .map((source, i) =>
      source.replace(/\b(?:count_units|shift_decimal|FACTORIALS|real_power|polar_angle|whole_factorial)\b/g, `$&${i}`)
    )
    .join("\n")

const table = (text: string): Array<Array<number>> =>
  text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" "))
    .map((words) => words.map((word) => (word.endsWith("nan") ? NaN : word.endsWith("inf") ? Infinity : Number(word))))

const textOf = ({ rows }: Job): string => rows.map((row) => row.map((value) => value ?? NaN).join(" ")).join("\n")

const javascript: Engine = {
  name: "javascript",
  run: (job) =>
    inScratchFolder((folder) => {
      const sources = sourcesOf("javascript", job)
      for (const [i, source] of sources.entries()) writeFileSync(join(folder, `${i}.mjs`), source)
      const main = `${sources.map((_, i) => `import { run_${i} } from "./${i}.mjs"`).join("\n")}
const functions = [${sources.map((_, i) => `run_${i}`).join()}]
const show = (value) => (typeof value !== "number" || Object.is(value, -0) ? Infinity : value)
for (const row of [${job.rows.map((row) => `[${row.map(String).join()}]`).join()}])
  console.log(functions.flatMap((f) => f(...row)).map(show).join(" "))`
      writeFileSync(join(folder, "main.mjs"), main)
      return table(output(process.execPath, [join(folder, "main.mjs")]))
    })
}

/** It calls each function with columns, and checks the first rows against calls with scalars. */
const PYTHON = `
import json, sys, numpy as np
job = json.load(sys.stdin)
rows = [[None if word is None else float(word) for word in row] for row in job["rows"]]
results = []
for i, source in enumerate(job["sources"]):
    scope = {}
    exec(source, scope)
    call = lambda args: scope[f"run_{i}"](*args) if job["together"] else (scope[f"run_{i}"](*args),)
    columns = [np.broadcast_to(column, len(rows)) if not rows[0] else column for column in call(zip(*rows))]
    for at, row in enumerate(rows[:3]):
        for scalar, column in zip(call(row), columns):
            assert isinstance(scalar, float) and np.isclose(scalar, column[at], equal_nan=True), source
    results += columns
for row in zip(*results):
    print(*(repr(float(value)) for value in row))
`

const python: Engine = {
  name: "python",
  run: async (job) => {
    const rows = job.rows.map((row) => row.map((value) => (value === null ? null : String(value))))
    const input = JSON.stringify({ sources: sourcesOf("python", job), rows, together: job.together ?? false })
    return table(output(process.env.PYTHON ?? "python3", ["-W", "error", "-c", PYTHON], input))
  }
}

const WARNINGS = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Werror"]

const c: Engine = {
  name: "c",
  run: (job) =>
    inScratchFolder((folder) => {
      const { exprs, names, together } = job
      const args = names.map((_, i) => `in[${i}]`)
      const calls = together
        ? [`run_0(${[...args, "out"].join()});`]
        : exprs.map((_, i) => `out[${i}] = run_${i}(${args.join()});`)
      const main = `#include <stdio.h>
int main(void) {
  double in[${names.length + 1}], out[${exprs.length}];
  for (int row = 0; row < ${job.rows.length}; row++) {
    for (int i = 0; i < ${names.length}; i++) if (scanf("%lf", in + i) != 1) return 1;
    ${calls.join("\n")}
    for (int i = 0; i < ${exprs.length}; i++) printf("%.17g ", out[i]);
    puts("");
  }
  return 0;
}\n`
      const [source, program] = [join(folder, "main.c"), join(folder, "main")]
      writeFileSync(source, joined(sourcesOf("c", job)) + main)
      output(process.env.CC ?? "cc", [...WARNINGS, "-O2", source, "-o", program, "-lm"])
      return table(output(program, [], textOf(job)))
    })
}

export const LANGUAGES: ReadonlyArray<Engine> = [javascript, python, c]
