/**
 * Checks and copies of arguments, for the public functions. A call that the types forbid throws a `TypeError` that says
 * what was expected and what was given.
 */
import { clip } from "./names.ts"

/** Describes a value for an error message: `the string "x"`, `null`, `a Map`, `an Expr`. */
export const describe = (value: unknown): string => {
  if (typeof value === "string") return `the string "${clip(value)}"`
  if (value === null || value === undefined) return String(value)
  const type = typeof value === "object" ? Object.prototype.toString.call(value).slice(8, -1) : typeof value
  return `${/^[aeio]/i.test(type) ? "an" : "a"} ${type}`
}

/** The error for a value that is not what is `expected`. */
export const wrongArgument = (expected: string, value: unknown): TypeError =>
  new TypeError(`Expected ${expected}, got ${describe(value)}`)

/** The value, which must be a string. `role` says what it is for, such as "the text". */
export const expectString = (value: unknown, role: string): string => {
  if (typeof value === "string") return value
  throw wrongArgument(`a string for ${role}`, value)
}

/** Throws unless the value is an array. */
export const expectArray = (value: unknown, role: string): void => {
  if (!Array.isArray(value)) throw wrongArgument(`an array for ${role}`, value)
}

/** A copy of the value, which must be an array of strings. */
export const expectNames = (value: ReadonlyArray<string>, role = "the names"): Array<string> => {
  expectArray(value, role)
  return Array.from(value, (name) => expectString(name, `each of ${role}`))
}

/** A copy of the option `variables`, which must be an array or a `Set` of strings. */
export const expectVariables = (names: Iterable<string>): ReadonlySet<string> => {
  if (typeof names !== "object" || !(Symbol.iterator in names)) throw wrongArgument("an array for variables", names)
  const set = new Set(names)
  for (const name of set) expectString(name, "variables")
  return set
}

/** The value of an option, which must be one of the choices. */
export const expectOneOf = <A>(value: A, option: string, choices: ReadonlyArray<A>): A => {
  if (choices.includes(value)) return value
  throw wrongArgument(`one of ${choices.map((choice) => JSON.stringify(choice)).join(", ")} for ${option}`, value)
}

/** Like `expectOneOf`, for an option that may be left out. */
export const expectOptional = <A>(value: A | undefined, option: string, choices: ReadonlyArray<A>): A | undefined =>
  value === undefined || value === null ? undefined : expectOneOf(value, option, choices)

/** The value, which must be an object that holds its entries as properties. A `Map` or an array does not. */
export const expectRecord = <A>(value: A, role: string): A => {
  if (typeof value === "object" && value !== null && !(Symbol.iterator in value)) return value
  throw wrongArgument(`a record for ${role}`, value)
}

interface WithCollections {
  readonly limits?: object | undefined
  readonly variables?: Iterable<string> | undefined
}

/** A copy of options that are read after the call returns, when the caller may have changed the original. */
export const copyOptions = <A extends WithCollections | undefined>(options: A): A =>
  options && {
    ...options,
    ...(options.limits && { limits: { ...options.limits } }),
    ...(options.variables && { variables: expectVariables(options.variables) })
  }
