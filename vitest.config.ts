import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

export default defineConfig({
  resolve: { alias: { "effect-expr": fileURLToPath(new URL("src/index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/browser/**"],
    setupFiles: ["test/support/setup.ts"],
    isolate: false,
    reporters: ["default", "./test/support/totals.ts"],
    // The heap that the library promises to get by with.
    execArgv: ["--max-old-space-size=1024"],
    // This only stops a hang: no test measures time.
    testTimeout: 120_000
  }
})
