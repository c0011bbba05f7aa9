/** Access to values by name, which callers may give as a record or as a `Map`. */
import { wrongArgument } from "./arguments.ts"

/** Values by name: a `Map`, or a record of which only the own keys count. */
export type Bindings<A> = Readonly<Record<string, A>> | ReadonlyMap<string, A>

/** Whether the values are in a `Map`, or in something that acts like one. */
export const isMap = <A>(bindings: Bindings<A>): bindings is ReadonlyMap<string, A> =>
  typeof bindings.get === "function" && Symbol.iterator in bindings

/** The value of an own key of a record. */
export const ownValue = <A>(record: Readonly<Record<string, A>>, name: string): A | undefined =>
  Object.hasOwn(record, name) ? record[name] : undefined

/** The value for a name, if there is one. */
export const lookup = <A>(bindings: Bindings<A>, name: string): A | undefined =>
  isMap(bindings) ? bindings.get(name) : ownValue(bindings, name)

/** The names that have a value. */
export const namesOf = (bindings: Bindings<unknown>): Iterable<string> =>
  isMap(bindings) ? bindings.keys() : Object.keys(bindings)

/**
 * Returns the value, and throws unless it is a record or a `Map`. An array of pairs is rejected. A number is accepted
 * and binds nothing, because `exprs.map(Evaluate.toNumber)` passes an index here.
 */
export const expectBindings = <A extends Bindings<unknown>>(value: A): A => {
  if (typeof value === "number" || (value && typeof value === "object" && !Array.isArray(value))) return value
  throw wrongArgument("a record or a Map", value)
}
