// Generates the lint rules that keep the layers of src/internal in order. With --check, it only compares them.
import { readFileSync, writeFileSync } from "node:fs"

/** A folder may import only from those before it. */
const LAYERS = [
  "core",
  "number",
  "polynomial",
  "expr",
  "functions",
  "evaluate",
  "parser",
  "notation",
  "rewrite",
  "form",
  "algebra",
  "exact",
  "derivative",
  "compile",
  "analysis",
  "asymptotics",
  "solve",
  "integrate",
  "formula",
  "answer"
]

const FILE = ".oxlintrc.layers.json"

const PUBLIC = { regex: "^[./]+/([A-Z]\\w*\\.ts$|cli/)", message: "Nothing in src/internal imports a public module." }

const overrides = LAYERS.map((layer, i) => {
  const later = LAYERS.slice(i + 1)
  const upward = {
    regex: `^[./]+/(${later.join("|")})/`,
    message: `That folder comes after ${layer} in scripts/layers.js.`
  }
  return {
    files: [`src/internal/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: later.length > 0 ? [PUBLIC, upward] : [PUBLIC] }] }
  }
})

const text = `{"overrides": [\n${overrides.map((override) => JSON.stringify(override)).join(",\n")}\n]}\n`

if (!process.argv.includes("--check")) writeFileSync(FILE, text)
else if (readFileSync(FILE, "utf8") !== text) throw new Error(`${FILE} is out of date: run node scripts/layers.js`)
