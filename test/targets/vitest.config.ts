import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export default defineConfig({
  resolve: {
    alias: {
      "effect-expr": at("../../src/index.ts"),
      // For the examples, which lie outside this package.
      "@duckdb/node-api": at("node_modules/@duckdb/node-api/lib/index.js"),
      "@effect/sql-pg": at("node_modules/@effect/sql-pg/dist/index.js")
    }
  },
  test: {
    include: ["test/targets/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    // One process, so that each engine starts once.
    isolate: false,
    maxWorkers: 1,
    testTimeout: 300_000
  }
})
