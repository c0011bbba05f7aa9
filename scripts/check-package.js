// Installs the package as users do, from a tarball and from git, and tries the library, its types and the CLI.
import assert from "node:assert/strict"
import { execFileSync } from "node:child_process"
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { pathToFileURL } from "node:url"

const root = process.cwd()
const scratch = mkdtempSync(join(tmpdir(), "effect-expr-"))
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] })

const { exports, peerDependenciesMeta } = JSON.parse(readFileSync("package.json", "utf8"))
const optionalPeers = Object.keys(peerDependenciesMeta)
/** The namespaces of the root. CodeMirror is only a subpath, since it needs the optional peers. */
const modules = Object.keys(exports).flatMap((path) =>
  [".", "./package.json", "./CodeMirror"].includes(path) ? [] : [path.slice(2)]
)

const program = `
import { Result } from "effect"
import * as root from "effect-expr"
${modules.map((name) => `import * as ${name} from "effect-expr/${name}"`).join("\n")}

const subpaths = { ${modules.join(", ")} }
if (Object.entries(root).some(([name, module]) => Reflect.get(subpaths, name) !== module)) throw new Error("subpaths differ")
const slope: Expr.Expr = Result.getOrThrow(Calculus.derivative(Infix.parseUnsafe("x^3"), "x"))
// @ts-expect-error -- a value is a number
export const wrong = () => Evaluate.toNumber(slope, { x: "2" })
console.log(Evaluate.toNumberUnsafe(slope, { x: 2 }))
`

const editor = `
import { EditorState } from "@codemirror/state"
import { EditorView } from "@codemirror/view"
import { Schema } from "effect"
import { Formula } from "effect-expr"
import * as CodeMirror from "effect-expr/CodeMirror"

const Rules = Formula.language(Schema.Struct({ price: Schema.Number }), { returns: Schema.Boolean })
export const extension = CodeMirror.formula(Rules)
const state = EditorState.create({ doc: "price > 100", extensions: [extension] })
for (const marks of state.facet(EditorView.decorations))
  if (typeof marks !== "function") marks.between(0, 1, (_from, _to, { spec }) => console.log(spec.class))
`

/** A user's library that hands on each export. Its declarations must be able to name their types. */
const wrapper = [
  'import * as root from "effect-expr"',
  ...Object.entries(await import("effect-expr")).flatMap(([module, members]) =>
    Object.keys(members).map((name) => `export const ${module}_${name} = root.${module}.${name}`)
  )
].join("\n")

/** Each built file has a map, and each map leads to sources that were installed too. */
const checkSourceMaps = (dist) => {
  for (const file of readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.(js|d\.ts)$/.test(name)
  )) {
    const { sources } = JSON.parse(readFileSync(join(dist, `${file}.map`), "utf8"))
    for (const source of sources) assert.ok(existsSync(join(dist, dirname(file), source)), `${file} maps to ${source}`)
  }
}

const tryInstalled = (name, source) => {
  const project = join(scratch, name)
  mkdirSync(project)
  writeFileSync(join(project, "package.json"), '{ "type": "module", "private": true }')
  writeFileSync(join(project, "main.ts"), program)
  writeFileSync(join(project, "wrapper.ts"), wrapper)
  run(project, "npm", "install", "--no-audit", "--no-fund", source)
  for (const peer of optionalPeers) assert.ok(!existsSync(join(project, "node_modules", peer)), `${peer} was installed`)
  const flags = ["--strict", "--skipLibCheck", "--declaration", "--module", "nodenext"]
  run(project, join(root, "node_modules/.bin/tsc"), ...flags, "main.ts", "wrapper.ts")
  assert.equal(run(project, process.execPath, "main.js"), "12\n")
  assert.equal(run(project, "node_modules/.bin/effect-expr", "eval", "-2x", "x=4"), "-8\n")
  const internal = "import('effect-expr/dist/internal/expr/node.js').catch(({ code }) => console.log(code))"
  assert.equal(run(project, process.execPath, "-e", internal), "ERR_PACKAGE_PATH_NOT_EXPORTED\n")
  assert.equal(run(project, process.execPath, "-p", "require('effect-expr/package.json').name"), "effect-expr\n")
  checkSourceMaps(join(project, "node_modules/effect-expr/dist"))
  const stack = "import('effect-expr').then(({ Expr }) => Expr.num(NaN)).catch(({ stack }) => console.log(stack))"
  assert.match(
    run(project, process.execPath, "--enable-source-maps", "-e", stack),
    /effect-expr.src.internal.expr.node\.ts:\d+/
  )

  writeFileSync(join(project, "editor.ts"), editor)
  run(project, "npm", "install", "--no-audit", "--no-fund", ...optionalPeers)
  run(project, join(root, "node_modules/.bin/tsc"), ...flags, "editor.ts")
  assert.equal(run(project, process.execPath, "editor.js"), "cm-formula-field\n")
  console.log(
    `Installed from ${name}: the library, its types and the CLI work without CodeMirror, and the editor with it.`
  )
}

try {
  run(root, "npm", "pack", "--loglevel=error", "--pack-destination", scratch)
  const tarball = join(scratch, readdirSync(scratch)[0])
  console.log(run(root, "node_modules/.bin/publint", "--strict", tarball))
  tryInstalled("tarball", tarball)
  tryInstalled("git", `git+${pathToFileURL(root).href}`)
} finally {
  rmSync(scratch, { recursive: true })
}
