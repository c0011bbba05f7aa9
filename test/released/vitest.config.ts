import { defineConfig } from "vitest/config"

// With no alias, "effect-expr" is the built package, through its exports.
export default defineConfig({
  test: { include: ["test/released/programs.ts", "test/fixtures/released/*/test/examples.ts"], testTimeout: 120_000 }
})
