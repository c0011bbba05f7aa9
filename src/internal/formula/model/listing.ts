/**
 * Which names to list for the reader of each formula in a model. Given none, it may take another formula's name for
 * something else. Given all, it takes time for each of them, and the model would be read in quadratic time.
 */
import * as Result from "effect/Result"
import { addToGroup } from "../../core/groups.ts"
import type { Expr } from "../../expr/model.ts"
import { isWord } from "../../core/names.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { valueOfWord } from "../../notation/language.ts"
import { foldCase } from "../../notation/spreadsheet/references.ts"
import type { ParseError } from "../../parser/index.ts"
import { infix, type Notation, type ReadingOptions } from "../notation.ts"

/** What a text was read as, and the options with which it was. */
export interface Read {
  readonly result: Result.Result<Expr, ParseError>
  readonly options: ReadingOptions
}

const runsOf = (text: string): Array<string> => foldCase(text).match(/\p{L}+|\p{Nd}+/gu) ?? []

const isConstant = (name: string): boolean => valueOfWord(name) !== undefined

/** Finds those of some names that may stand in a text, by their runs of letters and of digits. It may find too many. */
const finderOf = (names: Iterable<string>): ((text: string) => Array<string>) => {
  const always: Array<string> = []
  const byRuns = new Map<string, Array<string>>()
  const lengths = new Set<number>()
  for (const name of names) {
    const runs = runsOf(name)
    if (runs.length === 0 || isConstant(name)) always.push(name)
    else {
      addToGroup(byRuns, runs.join(" "), name)
      lengths.add(runs.length)
    }
  }
  return (text) => {
    const runs = lengths.size === 0 ? [] : runsOf(text)
    const keys = [...lengths].flatMap((length) => runs.map((_, at) => runs.slice(at, at + length).join(" ")))
    return [...always, ...[...new Set(keys)].flatMap((key) => byRuns.get(key) ?? [])]
  }
}

/** From a text and the variables that it was read with, those to read it with again; `undefined` if there is no need. */
type Relisting = (text: string, found: ReadonlyArray<string>) => ReadonlyArray<string> | undefined

/** A formula named `e` is not the constant, and one named `net price` is no product. */
const inInfix = (names: ReadonlyArray<string>): Relisting => {
  const find = finderOf(names.filter((name) => isConstant(name) || !isWord(name)))
  return (text, found) => {
    const unusual = find(text)
    return unusual.length === 0 ? undefined : [...found, ...unusual]
  }
}

/** `RATE` is the formula named `rate`, or the input that an earlier formula has called so. */
export const spellerOf = (names: ReadonlyArray<string>): ((name: string) => string) => {
  // Giving back the formula's own string, and not an equal one, makes every later look-up by that name quicker.
  const own = new Map(names.map((name) => [name, name]))
  let spellings: Map<string, string> | undefined
  return (name) => {
    const known = own.get(name)
    if (known !== undefined) return known
    spellings ??= new Map(names.map((each) => [foldCase(each), each]))
    const spelled = spellings.get(foldCase(name)) ?? name
    spellings.set(foldCase(name), spelled)
    return spelled
  }
}

const inSpreadsheets =
  (spell: (name: string) => string): Relisting =>
  (_, found) => {
    const spelled = found.map(spell)
    return spelled.every((name, i) => name === found[i]) ? undefined : spelled
  }

/** The reader for the texts of a model whose formulas have these names. */
export const readerOf = (
  notation: Notation,
  names: ReadonlyArray<string>,
  common: ReadingOptions,
  spell = spellerOf(names)
): ((text: string) => Read) => {
  const read = (text: string, variables: ReadingOptions["variables"]): Read => {
    const options = { ...common, variables }
    return { result: notation.parse(text, options), options }
  }
  if (common.variables === undefined) {
    const relisting = notation === infix ? inInfix(names) : inSpreadsheets(spell)
    return (text) => {
      const first = read(text, undefined)
      const variables = Result.isSuccess(first.result)
        ? relisting(text, variablesOf(schedule(first.result.success)))
        : undefined
      return variables === undefined ? first : read(text, variables)
    }
  }
  const all = new Set([...common.variables, ...names])
  // Where each letter is a variable, a name may stand within a run.
  if (common.names === "letters") return (text) => read(text, all)
  const find = finderOf(all)
  return (text) => {
    const first = read(text, find(text))
    // The cells within a range do not stand in the text, and nor does the name that an error suggests.
    return Result.isSuccess(first.result) ? first : read(text, all)
  }
}
