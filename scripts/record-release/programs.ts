// Copies the examples, the type tests and the snippets of a release.
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { release, write } from "./release.ts"

const read = (file: string): string => readFileSync(join(release, file), "utf8")

const filesIn = (directory: string, ending: string, recursive = false): Array<string> =>
  readdirSync(join(release, directory), { recursive, encoding: "utf8" })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(directory, file))

const needsOtherPackages = (code: string): boolean => /from "(?!node:|effect(-expr)?["/])/.test(code)

/** As in `test/docs.test.ts`, doc comments count too, and a line `actual // => expected` becomes an assertion. */
const recordSnippets = (file: string): void => {
  const text = file.endsWith(".ts") ? read(file).replace(/^ *\* ?/gm, "") : read(file)
  const name = file.replace(/^docs.|\.\w+$/g, "").replace(/[/\\]/g, "-")
  for (const [i, [, code]] of [...text.matchAll(/^```ts\n([^]*?)^```/gm)].entries()) {
    const checked = code.replace(/^(.*) \/\/ => (.*)$/gm, "expect($1).toEqual($2)")
    write(`snippets/${name}-${i + 1}.ts`, `import { expect } from "vitest"\n${checked}`)
  }
}

export const recordPrograms = (): void => {
  for (const file of filesIn("examples", ".ts")) if (!needsOtherPackages(read(file))) write(file, read(file))
  for (const file of filesIn("test/types", ".ts")) write(file, read(file))
  // Under its own name, `npm test` would run it against the source.
  write("test/examples.ts", read("test/examples.test.ts"))
  for (const file of ["README.md", ...filesIn("docs", ".md", true), ...filesIn("src", ".ts", true)])
    recordSnippets(file)
}
