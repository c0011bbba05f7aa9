import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

export default defineConfig({
  resolve: {
    alias: {
      "effect-expr/CodeMirror": fileURLToPath(new URL("src/CodeMirror.ts", import.meta.url)),
      "effect-expr": fileURLToPath(new URL("src/index.ts", import.meta.url))
    }
  },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/browser/**", "test/targets/**"],
    setupFiles: ["test/support/setup.ts"],
    isolate: false,
    reporters: ["default", "./test/support/totals.ts"],
    // The default leaves a core free, which is half of a small machine.
    maxWorkers: "100%",
    // The heap that the library promises to get by with, and a young generation large enough to be collected seldom.
    execArgv: ["--max-old-space-size=1024", "--min-semi-space-size=64", "--max-semi-space-size=64"],
    // This only stops a hang: no test measures time.
    testTimeout: 120_000
  }
})
