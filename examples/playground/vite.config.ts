import { fileURLToPath } from "node:url"
import { defineConfig } from "vite"

const beside = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export default defineConfig({
  resolve: {
    alias: { "effect-expr/CodeMirror": beside("../../src/CodeMirror.ts"), "effect-expr": beside("../../src/index.ts") }
  },
  build: { rollupOptions: { input: ["index.html", "rules.html", "grading.html"].map(beside) } },
  // The dev server bundles the library when it starts. Otherwise the page and each worker would fetch all its files.
  optimizeDeps: { include: ["effect-expr", "effect-expr/CodeMirror", "effect"], force: true },
  worker: { format: "es" },
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" }
})
