import { execFileSync, spawnSync } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { describe } from "vitest"

/** A suite that needs Gnumeric. Without `ssconvert` it shows as skipped. */
export const withGnumeric = describe.skipIf(spawnSync("ssconvert", ["--version"]).status !== 0)

/** What Gnumeric shows in the last cell of each row. */
export const recalculate = (rows: ReadonlyArray<ReadonlyArray<string | number>>): Array<string> => {
  const directory = mkdtempSync(join(tmpdir(), "sheet-"))
  const [input, output] = [join(directory, "in.tsv"), join(directory, "out.csv")]
  try {
    writeFileSync(input, rows.map((row) => `${row.map((cell) => `"${cell}"`).join("\t")}\n`).join(""))
    execFileSync("ssconvert", ["--recalc", input, output], { env: { ...process.env, LC_ALL: "C" }, stdio: "pipe" })
    const lines = readFileSync(output, "utf8").trimEnd().split("\n")
    return lines.map((line) => line.slice(line.lastIndexOf(",") + 1))
  } finally {
    rmSync(directory, { recursive: true })
  }
}
