/** Where the source of a folder is, and which tests must notice a fault in it. */

const RULES = ["language", "typed", "diagnostics", "editing"].map((name) => `formula/${name}.test.ts`)

/** The tests of the folders that are not tested by their mirror in `test` alone. */
const TESTS = {
  analysis: ["analysis", "solve/numeric.test.ts", "solve/scan.test.ts"],
  answer: ["answer.test.ts"],
  "compile/text": ["compile/targets.test.ts", "compile/text"],
  "formula/check": ["formula/compile.test.ts", ...RULES],
  "formula/compile": ["formula/compile.test.ts", ...RULES],
  "formula/editor": ["formula/editing.test.ts", "formula/diagnostics.test.ts"],
  "formula/evaluate": ["formula/compile.test.ts", ...RULES],
  "formula/model": ["model", "model-over", "large-models"].map((name) => `formula/${name}.test.ts`),
  "formula/schema": RULES,
  // The tests on real databases are too slow to run for each mutant.
  "formula/sql": ["formula/sql.test.ts"],
  "formula/syntax": RULES,
  "formula/verify": RULES,
  polynomial: ["polynomial", "algebra/factor.test.ts"]
}

export const sourceOf = (folder) => `src/internal/${folder}`

export const testsOf = (folder) =>
  (TESTS[folder] ?? [folder]).map((path) => (path.endsWith(".ts") ? `test/${path}` : `test/${path}/**/*.test.ts`))
