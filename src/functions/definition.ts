import type { Call, Expr } from "../expr/model.ts"
import type { Operand } from "../expr/node.ts"

/** How many arguments a function takes: a count, or a range whose `max` may be `Infinity`. */
export type Arity = number | { readonly min: number; readonly max: number }

/** All that the library knows about a function. Only the name and the arity are needed to read and store it. */
export interface Definition {
  /** The name in `Call` nodes. */
  readonly name: string
  /** Other names that are read as this one. Letter case never matters when reading. */
  readonly spellings?: ReadonlyArray<string> | undefined
  readonly arity: Arity
  /** The value, as a pure function. Giving NaN, or throwing, says that the arguments are outside the domain. */
  readonly evaluate?: ((...args: Array<number>) => number) | undefined
  /** The same domain as formulas that all hold there, for `Algebra.simplifyWithConditions`. */
  readonly domain?: ((args: ReadonlyArray<Expr>) => ReadonlyArray<Expr>) | undefined
  /** The derivative by each argument; `undefined` for one that has none. `call` is the node, to share in the result. */
  readonly partials?: ((args: ReadonlyArray<Expr>, call: Call) => ReadonlyArray<Operand | undefined>) | undefined
}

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

/** The name of a function, then its other spellings. */
export const spellingsOf = ({ name, spellings = [] }: Definition): ReadonlyArray<string> => [name, ...spellings]

/** A table of definitions whose spellings do not clash. */
export const makeTable = (definitions: ReadonlyArray<Definition>): Table => {
  const byName = new Map(definitions.map((definition) => [definition.name, definition]))
  const byWord = new Map(definitions.flatMap((entry) => spellingsOf(entry).map((word) => [word.toLowerCase(), entry])))
  return Object.freeze({
    get: (name: string) => byName.get(name),
    resolve: (word: string) => byWord.get(word) ?? byWord.get(word.toLowerCase()),
    [Symbol.iterator]: () => byName.values()
  })
}

/** The most arguments that a user's function is called with. Engines cannot pass any number. */
export const MOST_ARGUMENTS = 10_000

/** Whether a function takes this many arguments. */
export const accepts = (arity: Arity, count: number): boolean =>
  typeof arity === "number" ? count === arity : count >= arity.min && count <= arity.max

/** "sin takes 1 argument, not 2" */
export const describeArity = (name: string, arity: Arity, count: number): string => {
  const { max, min } = typeof arity === "number" ? { min: arity, max: arity } : arity
  const range = min === max ? `${min}` : max === Infinity ? `at least ${min}` : `${min} to ${max}`
  return `${name} takes ${range} argument${(max === Infinity ? min : max) === 1 ? "" : "s"}, not ${count}`
}
