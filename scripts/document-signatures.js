// Copies the doc comment of each public function onto its call signatures in dist/**/*.d.ts.
//
// An editor shows the comment of the signature that a call resolves to, so one on a constant is seldom seen. A named
// type is written out first, since the functions that share it each need a comment of their own. A function without an
// example gets one that uses it. This reads tsc's layout: a statement starts in column 0, and a member in column 4.
import { readFileSync, writeFileSync } from "node:fs"
import { posix } from "node:path"

const STATEMENT = /^(\/\*\*(?:(?!\*\/)[^])*\*\/\n)?((?:import|export|declare|interface|type) .*\n(?:[ }].*\n)*)/gm
const LINK = /^(import|export) (?:type )?(?:\{(.*)\}|\*(?: as (\w+))?) from "(.*)"/
const DECLARATION = /^(?:export )?(?:declare )?(?:const|function\*?|class|interface|type) (\w+)/
const EXAMPLE = /^ \* @example\n[^]*?^ \* ```\n/gm
const SIGNATURE = /(?<!\*\/\n)^(?= {4}[(<])/gm

const linesIn = (text) => text.split("\n").length - 1

const files = new Map()

/** The statements of a file, and what each name in it stands for: a statement, a name in another module, or all of one. */
const read = (path) => {
  if (files.has(path)) return files.get(path)
  const file = { path, text: readFileSync(path, "utf8"), statements: [], names: new Map() }
  files.set(path, file)
  for (const { 1: comment = "", 2: code, index } of file.text.matchAll(STATEMENT)) {
    const [, keyword, list, namespace, from] = LINK.exec(code) ?? []
    const isExported = code.startsWith("export")
    if (keyword === undefined) {
      const statement = { file, index, comment, code, isExported }
      file.statements.push(statement)
      file.names.set(DECLARATION.exec(code)?.[1], statement)
      continue
    }
    const module = from.startsWith(".") ? posix.join(posix.dirname(path), from) : from
    if (namespace !== undefined) file.names.set(namespace, { module, isExported })
    else if (list === undefined)
      for (const name of exportsOf(module)) file.names.set(name, { module, name, isExported })
    else {
      for (const [, name, alias = name] of list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)) {
        file.names.set(alias, { module, name, isExported: isExported || file.names.get(alias)?.isExported })
      }
    }
  }
  return file
}

const isOurs = (module) => module.startsWith("dist/")
const fileOf = (module) => read(module.replace(/\.[jt]s$/, ".d.ts"))
const exportsOf = (module) => [...fileOf(module).names].flatMap(([name, { isExported }]) => (isExported ? [name] : []))

/** The statement that declares a name, if it is one of ours. */
const declarationOf = (file, name) => {
  const found = file.names.get(name)
  if (found?.module === undefined) return found
  return found.name !== undefined && isOurs(found.module) ? declarationOf(fileOf(found.module), found.name) : undefined
}

/** How another file refers to what a word means in `home`. */
const seenFrom = (file, home, word) => {
  const found = home.names.get(word)
  if (file === home || found === undefined) return word
  const { module, name } = found.module === undefined ? { module: home.path, name: word } : found
  const path = isOurs(module) ? posix.relative(posix.dirname(file.path), module).replace(/^(?!\.)/, "./") : module
  return `import("${path.replace(/(\.d)?\.ts$/, ".js")}")${name === undefined ? "" : `.${name}`}`
}

/** The items of a list of types, which may hold lists themselves. */
const itemsOf = (list = "") => {
  const items = [""]
  let depth = 0
  for (const [piece] of list.matchAll(/=>|./g)) {
    depth += Number("<([{".includes(piece)) - Number(">)]}".includes(piece))
    if (piece === "," && depth === 0) items.push("")
    else items[items.length - 1] += piece
  }
  return items.map((item) => item.trim()).filter((item) => item !== "")
}

/** The declaration of a constant, with its type written out if that names a function type. */
const writtenOut = ({ code, file }) => {
  const [, head, name, given] = /^(export declare const \w+: )(\w+)(?:<(.*)>)?;\n$/.exec(code) ?? []
  const type = name && declarationOf(file, name)
  const [, parameters, body] = /^.*?(?:interface|type) \w+(?:<(.*?)>)? (?:= )?([{(][^]*?);?\n$/.exec(type?.code) ?? []
  if (body === undefined || (body.startsWith("{") && body.search(SIGNATURE) < 0)) return code

  const [actual, meanings] = [itemsOf(given), new Map()]
  // A word after a dot, or before a colon, names a member or a parameter.
  const filled = (text) =>
    text.replace(/"[^"]*"|(?<!\.)\b\w+\b(?!\??:)/g, (word) => meanings.get(word) ?? seenFrom(file, type.file, word))
  itemsOf(parameters).forEach((parameter, i) => {
    const argument = actual[i] ?? filled(parameter.split(" = ")[1])
    meanings.set(/\w+/.exec(parameter)[0], /[|&]|=>/.test(argument) ? `(${argument})` : argument)
  })
  return `${head}${filled(body)};\n`
}

/** The shortest example that uses a function. One in the files of its own module goes first. */
const exampleOf = (fullName, ownFiles) =>
  [ownFiles, [...files.values()]]
    .flatMap((group) => group.flatMap(({ text }) => text.match(EXAMPLE) ?? []).sort((a, b) => a.length - b.length))
    .find((example) => example.match(/\b[A-Z]\w*\.\w+/g)?.includes(fullName))

const withExample = (comment, example) =>
  `${comment.replace(/^\/\*\* (.*) \*\/\n$/, "/**\n * $1\n */\n").replace(/ \*\/\n$/, "")} *\n${example} */\n`

/** The signature help of TypeScript 7 leaves tags out. */
const withoutTags = (comment) => comment.replaceAll(" * @example\n", " * **Example**\n *\n")

/** Puts the type of a function with one signature on a line of its own, where a comment can stand before it. */
const withArrowBelow = (code) => code.replace(/^(export declare const \w+:) (?=[(<])/, "$1\n    ")

/** Changes a statement, and gives the lines that it gains their places in the source map. */
const rewrite = (statement, comment, code, mappings) => {
  const { file, index } = statement
  const first = linesIn(file.text.slice(0, index))
  const old = mappings.slice(first + linesIn(statement.comment)).slice(0, linesIn(statement.code))
  const indented = comment.replace(/^(?=.)/gm, "    ")
  // Further lines map to where the statement ends: "IAAA" is column 4, with no step in the source.
  const places = Array.from({ length: linesIn(code) }, (_, i) => old[i] ?? "IAAA")
  const signatures = new Set(Array.from(code.matchAll(SIGNATURE), (match) => linesIn(code.slice(0, match.index))))
  const blank = (count) => Array(count).fill("")
  mappings.splice(
    first + linesIn(statement.comment),
    old.length,
    ...blank(linesIn(comment) - linesIn(statement.comment)),
    ...places.flatMap((place, i) => [...blank(signatures.has(i) ? linesIn(comment) : 0), place])
  )
  const rest = file.text.slice(index + statement.comment.length + statement.code.length)
  file.text = file.text.slice(0, index) + comment + code.replace(SIGNATURE, () => indented) + rest
}

const functions = [...read("dist/index.d.ts").names].flatMap(([namespace, { module }]) => {
  const members = exportsOf(module).flatMap((name) => {
    const statement = /^[a-z]/.test(name) && declarationOf(fileOf(module), name)
    return statement ? [{ fullName: `${namespace}.${name}`, statement }] : []
  })
  const ownFiles = [...new Set([fileOf(module), ...members.map(({ statement }) => statement.file)])]
  return members.map((member) => ({ ...member, ownFiles }))
})

const changes = new Map(
  functions.map(({ fullName, ownFiles, statement }) => {
    const { comment } = statement
    const borrowed = comment !== "" && !comment.includes("@example") && exampleOf(fullName, ownFiles)
    const whole = borrowed ? withExample(comment, borrowed) : comment
    return [statement, [withoutTags(whole), withArrowBelow(writtenOut(statement))]]
  })
)

for (const file of files.values()) {
  const map = JSON.parse(readFileSync(`${file.path}.map`, "utf8"))
  const mappings = map.mappings.split(";")
  // From the end, so that the offsets of earlier statements stay right.
  for (const statement of file.statements.toReversed()) {
    if (changes.has(statement)) rewrite(statement, ...changes.get(statement), mappings)
  }
  writeFileSync(file.path, file.text)
  writeFileSync(`${file.path}.map`, JSON.stringify({ ...map, mappings: mappings.join(";") }))
}
