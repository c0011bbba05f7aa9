import { fileURLToPath } from "node:url"
import { defineConfig } from "vite"

const beside = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export default defineConfig({
  resolve: {
    alias: { "effect-expr/CodeMirror": beside("../../src/CodeMirror.ts"), "effect-expr": beside("../../src/index.ts") }
  },
  build: { rollupOptions: { input: [beside("index.html"), beside("rules.html")] } },
  worker: { format: "es" },
  server: { host: "127.0.0.1" },
  preview: { host: "127.0.0.1" }
})
