// Asks the language services of TypeScript 5 and 7 what an editor shows for each public function of the built package.
// The argument is the `tsc` of a TypeScript 5.
import assert from "node:assert/strict"
import { readFileSync, realpathSync } from "node:fs"
import { createRequire, SourceMap } from "node:module"
import { dirname, resolve } from "node:path"
import { Schema } from "effect"
import * as library from "effect-expr"
import { openInLanguageServer } from "./language-server.js"

const ts = createRequire(realpathSync(process.argv[2]))("..")

const functions = Object.entries(library).flatMap(([module, members]) =>
  Object.entries(members).flatMap(([name, value]) =>
    typeof value === "function" && /^[a-z]/.test(name) && !Schema.isSchema(value) ? [`${module}.${name}`] : []
  )
)

const programs = new Map()

/** A program in memory that imports the library, and then calls one function on each line. */
const program = (name, from) => {
  const lines = functions.map((each) => `${each}()`)
  const path = resolve(name)
  programs.set(path, [`import { ${Object.keys(library).join(", ")} } from "${from}"`, ...lines].join(";\n"))
  return path
}

const built = program("built.ts", "effect-expr")
const source = program("source.ts", "./src/index.ts")

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
  getScriptFileNames: () => [...programs.keys()],
  getScriptVersion: () => "1",
  getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(programs.get(path) ?? readFileSync(path, "utf8")),
  getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true, types: [] }),
  getDefaultLibFileName: ts.getDefaultLibFilePath
})

/** The offset of the bracket that opens the call of a function. */
const bracketOf = (name) => programs.get(built).indexOf(`\n${name}(`) + 1 + name.length

/** The type of each form of a function, as the checker resolves it. */
const typesOf = (path, name) => {
  const checker = service.getProgram().getTypeChecker()
  const { statements } = service.getProgram().getSourceFile(path)
  const callee = statements[1 + functions.indexOf(name)].expression.expression
  const signatures = checker.getTypeAtLocation(callee).getCallSignatures()
  const texts = signatures.map((each) => checker.signatureToString(each, undefined, ts.TypeFormatFlags.NoTruncation))
  // A parameter with a default value is printed without the `undefined` that it takes.
  return texts.map((text) => text.replaceAll(" | undefined)", ")"))
}

const server = await openInLanguageServer(built, programs.get(built))

const shownFor = ({ documentation, tags = [] }) =>
  [
    ts.displayPartsToString(documentation),
    ...tags.map((tag) => `@${tag.name}\n${ts.displayPartsToString(tag.text)}`)
  ].join("\n")

/** By version: the comment that is shown for each form of a function, and the one on hovering over its name. */
const editors = {
  5: (name) => ({
    forms: service.getSignatureHelpItems(built, bracketOf(name) + 1, {}).items.map(shownFor),
    hover: shownFor(service.getQuickInfoAtPosition(built, bracketOf(name) - 1))
  }),
  7: async (name) => {
    const line = 1 + functions.indexOf(name)
    const { signatures } = await server.ask("signatureHelp", { line, character: name.length + 1 })
    const { contents } = await server.ask("hover", { line, character: name.length - 1 })
    // A hover starts with the type, as a block of code.
    const hover = contents.value.replace(/^```[^]*?```/, "")
    return { forms: signatures.map(({ documentation }) => documentation?.value ?? ""), hover }
  }
}

/** What a comment lacks. An example may show the twin that throws. */
const lacksOf = (name, comment) => [
  ...(/^\s*(?!\*|@|```)\S/.test(comment) ? [] : ["a summary"]),
  ...(new RegExp(`\`\`\`ts[^]*\\b${name}(Unsafe)?\\b`).test(comment) ? [] : ["an example"])
]

/** The source text from where "go to definition" leads. */
const definitionOf = (name) => {
  const { fileName, textSpan } = service
    .getDefinitionAtPosition(built, bracketOf(name) - 1)
    .find(({ kind }) => kind === "const" || kind === "function")
  const { character, line } = service.getProgram().getSourceFile(fileName).getLineAndCharacterOfPosition(textSpan.start)
  const map = new SourceMap(JSON.parse(readFileSync(`${fileName}.map`, "utf8")))
  const { originalColumn, originalLine, originalSource } = map.findEntry(line, character)
  return readFileSync(resolve(dirname(fileName), originalSource), "utf8")
    .split("\n")
    [originalLine].slice(originalColumn)
}

const faults = []
let count = 0
for (const name of functions) {
  const [shipped, meant] = [built, source].map((path) => typesOf(path, name))
  count += meant.length
  if (String(shipped) !== String(meant))
    faults.push([`${name} has`, ...shipped, "and in the source", ...meant].join("\n"))

  for (const [version, helpFor] of Object.entries(editors)) {
    const { forms, hover } = await helpFor(name)
    const places = [["the hover", hover], ...meant.map((_, i) => [`the help for form ${i + 1}`, forms[i] ?? ""])]
    for (const [place, comment] of places) {
      for (const lack of lacksOf(name, comment))
        faults.push(`${name}: in TypeScript ${version}, ${place} lacks ${lack}`)
    }
  }
  if (!definitionOf(name).startsWith(name.split(".")[1])) faults.push(`${name}: its source map leads elsewhere`)
}
await server.close()

// Users skip the checking of libraries, so a name that is not found in a declaration would silently be `any`.
for (const { fileName } of service.getProgram().getSourceFiles()) {
  if (!resolve(fileName).startsWith(resolve("dist"))) continue
  for (const { messageText } of service.getSemanticDiagnostics(fileName)) {
    faults.push(`${fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`)
  }
}

assert.ok(count > functions.length)
for (const fault of faults) console.error(fault)
if (faults.length > 0) process.exitCode = 1
else console.log(`Editors show a summary and an example for all ${count} forms of ${functions.length} functions.`)
