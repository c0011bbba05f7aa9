import { existsSync, readdirSync, readFileSync } from "node:fs"
import { fileURLToPath } from "node:url"

/** It has a folder for each release, named after the version. */
export const directory: string = fileURLToPath(new URL("../fixtures/released/", import.meta.url))

/** The versions that have a file or a folder. */
export const releasesWith = (file: string): Array<string> =>
  readdirSync(directory).filter((release) => existsSync(`${directory}${release}/${file}`))

/** The lines of a JSON Lines file of a release. */
export const samplesOf = <A>(release: string, file: string): Array<A> =>
  readFileSync(`${directory}${release}/${file}`, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line))
