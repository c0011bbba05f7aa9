/** Where the source of a folder is, and which tests must notice a fault in it. */

/** The tests of the folders that are not tested by their mirror in `test` alone. */
const TESTS = {
  analysis: ["analysis", "solve/numeric.test.ts", "solve/scan.test.ts"],
  "compile/text": ["compile/targets.test.ts", "compile/text"],
  polynomial: ["polynomial", "algebra/factor.test.ts"]
}

export const sourceOf = (folder) => `src/internal/${folder}`

export const testsOf = (folder) =>
  (TESTS[folder] ?? [folder]).map((path) => (path.endsWith(".ts") ? `test/${path}` : `test/${path}/**/*.test.ts`))
