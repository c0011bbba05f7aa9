/** Evaluation that ends at the first failure, with an error that points at its place in the input. */
import * as Result from "effect/Result"
import { abort, recover } from "../core/abort.ts"
import { type Bindings, lookup, namesOf } from "../core/bindings.ts"
import { schedule } from "../expr/traversal.ts"
import { operandValues, type Unfolded } from "../functions/unfold.ts"
import { InvalidBinding, type ErrorSite, UnboundVariable } from "./errors.ts"
import { Interpreter, type Meaning } from "./interpreter.ts"

/** The reason with which a meaning aborts a run. It makes the error from the site, and the values of the operands there. */
export class Halt<A, E> {
  readonly _tag = "Halt"
  readonly toError: (site: ErrorSite, operands: ReadonlyArray<A | undefined>) => E

  constructor(toError: (site: ErrorSite, operands: ReadonlyArray<A | undefined>) => E) {
    this.toError = toError
  }
}

/** The value under a meaning, all of whose halts give an `E`. */
export const interpretOrFail = <A, E>(unfolded: Unfolded, meaning: Meaning<A>): Result.Result<A, E> => {
  const plan = schedule(unfolded.expr)
  const interpreter = new Interpreter(plan, meaning)
  const outcome = recover([Halt<A, E>], () => interpreter.run())
  return Result.mapError(outcome, ({ toError }) => {
    const site = unfolded.locate(interpreter.path)
    return toError(site, operandValues(unfolded, site.expr, plan, interpreter.values))
  })
}

/** What a variable is bound to. It aborts with `Halt` if that is nothing. */
export const boundValue = <A>(env: Bindings<A>, name: string): A => {
  const value = lookup(env, name)
  if (value === undefined) abort(new Halt((site) => new UnboundVariable(site, name, namesOf(env))))
  return value
}

/** The halt for a value that a name cannot have. */
export const invalidBinding = (env: Bindings<unknown>, name: string, wanted?: string): Halt<never, InvalidBinding> =>
  new Halt((site) => new InvalidBinding(site, name, lookup(env, name), wanted))
