/** The standard table. Its names are closed: a new one would break a program that uses it for something else. */
import { wrongArgument } from "../core/arguments.ts"
import { accepts, type Definition } from "./definition.ts"
import type { DerivedEntry } from "./family.ts"
import { exponentials } from "./standard/exponentials.ts"
import { hyperbolic } from "./standard/hyperbolic.ts"
import { logic } from "./standard/logic.ts"
import { piecewise } from "./standard/piecewise.ts"
import { roots } from "./standard/roots.ts"
import { trigonometric } from "./standard/trigonometric.ts"
import { type FunctionOptions, makeTable, type Table } from "./table.ts"

const entries = { ...roots, ...exponentials, ...trigonometric, ...hyperbolic, ...piecewise, ...logic }

/** The name of a standard function. A table that is typed over these cannot lack one. */
export type StandardName = keyof typeof entries

/** The name of a standard function that has no body. */
export type PrimitiveName = {
  [Name in StandardName]: (typeof entries)[Name] extends DerivedEntry ? never : Name
}[StandardName]

/** The definition of a standard function. */
export interface StandardDefinition extends Definition {
  readonly name: StandardName
  readonly evaluate: (...args: Array<number>) => number
}

/** Lists every fact in one order, so that all definitions have the same object shape, which engines read fastest. */
const BLANK = Object.fromEntries(
  Object.values(entries).flatMap((entry) => Object.keys(entry).map((fact) => [fact, undefined]))
)

/** The table of the standard functions. */
export const standard: Table = makeTable(
  Object.entries(entries).map(([name, entry]) => {
    for (const fact of Object.values(entry)) Object.freeze(fact)
    return Object.freeze({ name, ...BLANK, ...entry })
  })
)

/** The table that the options select. */
export const functionsOf = (options: FunctionOptions | undefined): Table => {
  const functions = options?.functions ?? standard
  if (typeof functions.resolve === "function") return functions
  throw wrongArgument("a table for functions", functions)
}

/** Whether a definition belongs to the standard table. */
export const isStandardDefinition = (definition: Definition | undefined): definition is StandardDefinition =>
  definition !== undefined && standard.get(definition.name) === definition

/** The definition of a standard function, if it takes `count` arguments. */
export const standardDefinition = (name: string, count: number): StandardDefinition | undefined => {
  const definition = standard.get(name) as StandardDefinition | undefined
  return definition !== undefined && accepts(definition.arity, count) ? definition : undefined
}

/** Whether a call is to a standard function, with a number of arguments that it takes. */
export const isStandard = (name: string, count: number): boolean => standardDefinition(name, count) !== undefined
