// Compares the public type declarations with their snapshot, or with --write takes a new one.
// The snapshot has each public module whole, and of the other files what the public ones refer to.
import { execFileSync, spawnSync } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join, posix } from "node:path"

const SNAPSHOT = "api/declarations.txt"

// The declarations as tsc writes them: in dist/, the build has written out the types of functions for editors.
const emitted = mkdtempSync(join(tmpdir(), "effect-expr-"))
process.on("exit", () => rmSync(emitted, { recursive: true }))
const flags = ["-p", "tsconfig.build.json", "--emitDeclarationOnly", "--outDir", join(emitted, "dist")]
execFileSync("node_modules/.bin/tsc", flags, { stdio: "inherit" })

const wordsOf = (text) => text.replace(/"[^"]*"/g, "").match(/[A-Za-z_]\w*/g) ?? []

const files = new Map()

/** The top-level statements of a declaration file, without comments. */
const statementsOf = (file) => {
  if (!files.has(file)) {
    const text = readFileSync(join(emitted, file), "utf8")
      .replace(/^ *\/\*\*[^]*?\*\/\n/gm, "")
      .replace(/^\/\/# sourceMappingURL=.*\n?/m, "")
    files.set(
      file,
      text.split(/^(?=import |export |declare |interface |type )/m).map((source) => ({ source, isPublic: false }))
    )
  }
  return files.get(file)
}

/** Marks the statements of a file that declare a name, or all exports for "*", and then what those refer to. */
const mark = (file, name) => {
  for (const statement of statementsOf(file)) {
    const { source } = statement
    const [, list, from] = /^(?:import|export) (?:type )?(\{[^}]*\}|\*(?: as \w+)?) from "(.*)"/.exec(source) ?? []
    const wantsAll = name === "*" && source.startsWith("export")
    if (from === undefined) {
      const declared = /^(?:export )?(?:declare )?(?:const|function|class|interface|type) (\w+)/.exec(source)?.[1]
      if (statement.isPublic || declared === undefined || !(wantsAll || declared === name)) continue
      statement.isPublic = true
      for (const [word, member] of source.replace(/"[^"]*"/g, "").matchAll(/(?<!\.)\b\w+(?:\.(\w+))?/g)) {
        if (member === undefined) mark(file, word)
        else mark(file, word.replace(".", " "))
      }
    } else if (from.startsWith(".")) {
      const target = posix.join(posix.dirname(file), from).replace(/\.[jt]s$/, ".d.ts")
      const [alias, member] = name.split(" ")
      if (list === `* as ${alias}` && member !== undefined) mark(target, member)
      if (list === "*") mark(target, name)
      if (list.startsWith("{")) for (const word of wordsOf(list)) if (wantsAll || word === name) mark(target, word)
      statement.isPublic ||= wantsAll
    }
  }
}

const { exports } = JSON.parse(readFileSync("package.json", "utf8"))
const modules = Object.values(exports).filter((path) => path.endsWith(".js"))
for (const path of modules) mark(posix.normalize(path).replace(/\.js$/, ".d.ts"), "*")

const current = [...files.keys()]
  .sort((a, b) => (a < b ? -1 : 1))
  .map((file) => [file, files.get(file).flatMap(({ isPublic, source }) => (isPublic ? [source] : []))])
  .flatMap(([file, sources]) => (sources.length === 0 ? [] : [`// ${file}\n${sources.join("")}`]))
  .join("\n")

if (process.argv.includes("--write")) writeFileSync(SNAPSHOT, current)
else if (readFileSync(SNAPSHOT, "utf8") !== current) {
  spawnSync("diff", ["-u", SNAPSHOT, "-"], { input: current, stdio: ["pipe", "inherit", "inherit"] })
  console.error("The public types differ from their snapshot. If no user's program breaks, run: npm run api")
  process.exitCode = 1
}
