import { execFileSync, spawnSync } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Expr, Latex } from "effect-expr"
import { describe, expect, test } from "vitest"
import { parse } from "../../support/helpers.ts"

const isInstalled = ["pdflatex", "pdftotext"].every((program) => spawnSync(program, ["-v"]).error === undefined)

/** The text that each formula shows, on a page of its own. */
const typeset = (formulas: ReadonlyArray<string>): Array<string> => {
  const cwd = mkdtempSync(join(tmpdir(), "latex-"))
  try {
    const pages = formulas.map((formula) => `$${formula}$\\newpage`).join("\n")
    const preamble = String.raw`\documentclass{article}\usepackage{amsmath}\pagestyle{empty}`
    writeFileSync(join(cwd, "names.tex"), `${preamble}\\begin{document}\n${pages}\n\\end{document}`)
    execFileSync("pdflatex", ["-halt-on-error", "-no-shell-escape", "names.tex"], { cwd, stdio: "pipe" })
    return execFileSync("pdftotext", ["-raw", "names.pdf", "-"], { cwd, encoding: "utf8" }).split("\f").slice(0, -1)
  } finally {
    rmSync(cwd, { recursive: true })
  }
}

/** TeX builds ï from a dotless i and an accent, and its apostrophe is curly. */
const shown = (text: string): string =>
  text.replaceAll("ı", "i").replaceAll("’", "'").replace(/\s/g, "").normalize("NFKC")

describe.skipIf(!isInstalled)("pdflatex, with amsmath alone", () => {
  test("shows each name as it is, and sets every form", { timeout: 60_000 }, () => {
    const names = ["a<b>c", "a|b", 'say "x"', "naïve", "Søren", "škoda", "a--b", "y''", "a,,b", "!`a?`", "50% & #1"]
    const symbols = ["\\input{a}", "θ max", "m² ± 1", "a×b", "µm"]
    const forms = parse("x > 0 and not y ? -root(x, 5) / 2 : abs(floor(x) % 3)! + asinh(x1) * log(θ, 3)")
    const all = [...names, ...symbols]
    const pages = typeset([...all.map(Expr.variable), forms].map((expr) => Latex.printUnsafe(expr)))
    expect(pages.slice(0, -1).map(shown)).toEqual(all.map(shown))
    expect(pages.at(-1)).toContain("otherwise")
  })
})
