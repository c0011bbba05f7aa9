/** The constants `pi` and `e`, and the check that a user has not bound one of them to another value. */
import { type Bindings, lookup } from "../core/bindings.ts"
import type { Schedule } from "../expr/header.ts"
import type { Const, Expr } from "../expr/model.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"

/** The value of each constant. */
export const CONSTANTS: Record<Const["name"], number> = { pi: Math.PI, e: Math.E }

/** The names of the constants. */
export const CONSTANT_NAMES: ReadonlyArray<Const["name"]> = ["pi", "e"]

/** The constants that a schedule uses without having a variable of the same name. To bind one of these is a mistake. */
export const reservedConstants = (plan: Schedule): ReadonlySet<string> => {
  const variables = new Set(variablesOf(plan))
  return new Set(plan.nodes.flatMap((node) => (node._tag === "Const" && !variables.has(node.name) ? node.name : [])))
}

const reserved = new WeakMap<Expr, ReadonlySet<string>>()

/** Whether an expression has a constant, and no variable of that name. A constant in a body does not count. */
export const reserves = (input: Expr, name: Const["name"]): boolean => {
  let names = reserved.get(input)
  if (names === undefined) reserved.set(input, (names = reservedConstants(schedule(input))))
  return names.has(name)
}

/** Whether a name that an expression reserves for a constant has been given another value. */
export const isRebound = (input: Expr, env: Bindings<unknown>, name: Const["name"]): boolean =>
  (lookup(env, name) ?? CONSTANTS[name]) !== CONSTANTS[name] && reserves(input, name)
