/** Tables of functions, and the lookup of the definition for a call. */
import type { Call } from "../expr/model.ts"
import { accepts, type Definition, MAX_ARGUMENTS, spellingsOf } from "./definition.ts"

/** An immutable table of functions. */
export interface Table extends Iterable<Definition> {
  /** The function that a `Call` with exactly this name means. */
  get(name: string): Definition | undefined
  /** The function that a user means by a word: any of its spellings, in any letter case. */
  resolve(word: string): Definition | undefined
}

/** The option that gives a language its functions. */
export interface FunctionOptions {
  /** The functions that exist. The default is `Functions.standard`. */
  readonly functions?: Table | undefined
}

const completions = new WeakMap<Table, Table>()

/** A table of definitions whose spellings do not clash. Users cannot call the `omitted` ones, but bodies can. */
export const makeTable = (definitions: ReadonlyArray<Definition>, omitted: ReadonlyArray<Definition> = []): Table => {
  const byName = new Map(definitions.map((definition) => [definition.name, definition]))
  const byWord = new Map(definitions.flatMap((entry) => spellingsOf(entry).map((word) => [word.toLowerCase(), entry])))
  const table = Object.freeze({
    get: (name: string) => byName.get(name),
    resolve: (word: string) => byWord.get(word) ?? byWord.get(word.toLowerCase()),
    [Symbol.iterator]: () => byName.values()
  })
  if (omitted.length > 0) completions.set(table, makeTable([...definitions, ...omitted]))
  return table
}

/** A table together with what was omitted from it. */
export const withOmitted = (table: Table): Table => completions.get(table) ?? table

/** The definition for a call, if the function exists and takes that many arguments. */
export const definitionOf = ({ args, name }: Call, functions: Table): Definition | undefined => {
  const definition = functions.get(name)
  if (definition === undefined || !accepts(definition.arity, args.length)) return undefined
  if (args.length <= MAX_ARGUMENTS || definition.associative === true) return definition
  return definition.evaluate === undefined && definition.body !== undefined ? definition : undefined
}
