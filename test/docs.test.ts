import { spawnSync } from "node:child_process"
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import { Effect } from "effect"
import * as library from "effect-expr"
import { afterAll, expect, test } from "vitest"
import { command } from "../src/cli/command.ts"
import { HELP } from "../src/cli/help.ts"
import { VERBS } from "../src/cli/verbs.ts"

const filesIn = (directory: string, ending: string) =>
  readdirSync(directory, { recursive: true, encoding: "utf8" }).flatMap((file) =>
    file.endsWith(ending) ? [join(directory, file)] : []
  )

const pages = ["README.md", ...filesIn("docs", ".md")]

/** The fenced blocks of a language, in pages and in doc comments. */
const blocks = (language: string) =>
  [...pages, ...filesIn("src", ".ts")].flatMap((file) => {
    const text = readFileSync(file, "utf8").replace(file.endsWith(".ts") ? /^ *\* ?/gm : /^$/, "")
    return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm")), ([, code]) => ({
      file,
      code
    }))
  })

const directory = resolve("test/.snippets")
mkdirSync(directory, { recursive: true })
afterAll(() => rmSync(directory, { recursive: true }))

// A line `actual // => expected` becomes an assertion.
const snippets = blocks("ts").map(({ code, file }, i) => {
  const path = join(directory, `${i}.ts`)
  writeFileSync(
    path,
    `import { expect } from "vitest"\n${code.replace(/^(.*) \/\/ => (.*)$/gm, "expect($1).toEqual($2)")}`
  )
  return { file, path }
})

test.for(snippets)("an example in $file runs", async ({ path }) => {
  expect(readFileSync(path, "utf8")).toContain("expect(")
  await import(path)
})

test("every public function stands in an example in the source", () => {
  const code = blocks("ts")
    .flatMap((block) => (block.file.endsWith(".ts") ? block.code : []))
    .join("\n")
  const shown = new Set(code.match(/\b[A-Z]\w*\.\w+/g))
  const functions = Object.entries(library).flatMap(([module, exports]) =>
    Object.entries(exports).flatMap(([name, value]) =>
      typeof value === "function" && /^[a-z]/.test(name) ? `${module}.${name}` : []
    )
  )
  expect(functions.filter((name) => !shown.has(name) && !shown.has(`${name}Unsafe`))).toEqual([])
})

test("the examples are well typed", () => {
  writeFileSync(join(directory, "tsconfig.json"), JSON.stringify({ extends: "../../tsconfig.json", include: ["*.ts"] }))
  const { status, stdout } = spawnSync("node_modules/.bin/tsc", ["-p", directory], { encoding: "utf8" })
  expect([status, stdout]).toEqual([0, ""])
})

const sessions = blocks("console").flatMap(({ code }) =>
  Array.from(code.matchAll(/^\$ effect-expr (.*)\n((?:[^$].*\n)*)/gm))
)

test("the pages hold examples of both kinds", () => expect([snippets.length, sessions.length]).not.toContain(0))

// The command runs in this process, since starting one takes longer than any example.
test.each(sessions.map(([, args, output]) => [args, output]))("effect-expr %s", async (args, output) => {
  const words = Array.from(args.matchAll(/'([^']*)'|\S+/g), ([word, quoted]) => quoted ?? word)
  const { note, text } = await Effect.runPromise(command(words))
  expect(`${note === undefined ? "" : `note: ${note}\n`}${text}\n`).toBe(output)
})

const read = (file: string) => readFileSync(file, "utf8")
const captures = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, captured]) => captured)

const linksOf = (page: string) =>
  captures(read(page), /\]\((?!https:)([^)]+)/g).map((link) => {
    const [file, anchor] = link.split("#")
    return { file: file === "" ? page : join(dirname(page), file), anchor: link.includes("#") ? anchor : undefined }
  })

const anchorsOf = (page: string) =>
  captures(read(page), /^#+ (.*)/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-")
  )

test.each(pages)("the links of %s lead somewhere", (page) => {
  const broken = linksOf(page).filter(
    ({ anchor, file }) => !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor))
  )
  expect(broken).toEqual([])
})

test("the README leads to every page", () => {
  expect(linksOf("README.md").map(({ file }) => file)).toEqual(expect.arrayContaining(filesIn("docs", ".md")))
})

test("the page of errors has a row for every tag, and for every reason of a parse error", () => {
  const [tags, reasons] = ["## All tags", "## Parse errors"].map(
    (heading) => new Set(captures(read("docs/errors.md").split(heading)[1].split("\n## ")[0], /^\| `(\w+)`/gm))
  )
  const source = filesIn("src", ".ts").map(read).join("\n")
  expect(tags).toEqual(new Set(["SchemaError", ...captures(source, /TaggedError\("(\w+)"\)/g)]))
  expect(reasons).toEqual(new Set(captures(read("src/internal/parser/error.ts"), /readonly _tag: "(\w+)"/g)))
})

test("the help has every verb, with the flags that are its own", async () => {
  const entries = HELP.split("\n\n")[1].split(/\n  (?=\w)/)
  for (const [name, load] of Object.entries(VERBS)) {
    const text = entries.filter((entry) => entry.startsWith(`${name} `)).join("\n")
    expect(captures(text, /--([\w-]+)/g), name).toEqual(expect.arrayContaining([...((await load()).flags ?? [])]))
    expect(text, name).toContain("FORMULA")
  }
})
