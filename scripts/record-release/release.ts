// The release that the command line names, and the directory that it is recorded in.
import { mkdirSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join, resolve } from "node:path"
import { pathToFileURL } from "node:url"

if (process.argv.length !== 4) throw new Error("Usage: record-release.ts <built release> <directory>")
export const [release, target] = process.argv.slice(2).map((path) => resolve(path))

const load = (path: string) => import(pathToFileURL(path).href)
export const old: typeof import("effect-expr") = await load(join(release, "dist/index.js"))
export const { Schema }: typeof import("effect") = await load(
  createRequire(join(release, "package.json")).resolve("effect")
)

export const write = (file: string, text: string): void => {
  mkdirSync(dirname(join(target, file)), { recursive: true })
  writeFileSync(join(target, file), text)
}
