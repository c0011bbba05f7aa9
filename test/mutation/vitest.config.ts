import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url))
const dist = at("../../dist")

export default defineConfig({
  cacheDir: ".vite",
  // Each mutant loads the library anew, and Node loads the compiled files much faster than Vite loads the source.
  resolve: {
    alias: [
      { find: "@fast-check/vitest", replacement: at("fast-check.ts") },
      { find: "effect-expr", replacement: `${dist}/index.js` },
      { find: /^(?:\.\.\/)+src\/(.*)\.ts$/, replacement: `${dist}/$1.js` }
    ]
  },
  test: {
    server: { deps: { external: [/\/dist\//] } },
    include: JSON.parse(process.env.MUTATION_TESTS ?? "[]"),
    setupFiles: ["test/support/setup.ts", "test/mutation/setup.ts"],
    isolate: false,
    // Stryker stops a mutant that hangs.
    testTimeout: 0
  }
})
