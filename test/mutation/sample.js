/** Draws a seeded sample of mutants. */
import { createHash } from "node:crypto"
import { readdirSync, readFileSync } from "node:fs"
import { join, relative } from "node:path"
import { Instrumenter } from "@stryker-mutator/instrumenter"

/** The range of a mutant, as Stryker's option `mutate` takes it. */
export const rangeOf = ({ fileName, location: { start, end } }) =>
  `${relative(".", fileName)}:${start.line + 1}:${start.column}-${end.line + 1}:${end.column}`

export const keyOf = (mutant) => `${rangeOf(mutant)} ${mutant.replacement}`

/** All the mutants of the files in a directory, in an order that the seed decides. */
export const shuffledMutants = async (directory, seed) => {
  const files = readdirSync(directory, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join(directory, name))
    .map((name) => ({ name, content: readFileSync(name, "utf8"), mutate: true }))
  const silent = { debug() {}, info() {}, warn() {}, isDebugEnabled: () => false, isInfoEnabled: () => false }
  const options = { plugins: null, excludedMutations: [], ignorers: [] }
  const { mutants } = await new Instrumenter(silent).instrument(files, options)
  return mutants
    .map((mutant) => ({
      mutant,
      rank: createHash("sha256")
        .update(`${seed} ${keyOf(mutant)}`)
        .digest()
    }))
    .sort((a, b) => a.rank.compare(b.rank))
    .map(({ mutant }) => mutant)
}
