/**
 * The one way to leave deep work early.
 *
 * A method that merely does not apply returns `undefined`, and work that can fail returns a `Result`. Only where every
 * arithmetic operation of an inner loop could end the work, as when the budget runs out, does code call `abort` with a
 * tagged reason. `recover` is the boundary that turns such a reason back into a `Result`. No reason passes a public function.
 */
import * as Result from "effect/Result"

/** Why work was left. Each kind of reason is a class, which `recover` is given to say what it handles. */
export interface Reason {
  readonly _tag: string
}

type ReasonClass = abstract new (...args: never) => Reason

/** What is thrown. It is no `Error`, since capturing a stack costs more than most attempts do. */
class Abort {
  readonly reason: Reason

  constructor(reason: Reason) {
    this.reason = reason
  }
}

/** Leaves the work, up to the nearest `recover` for this kind of reason. */
export function abort(reason: Reason): never {
  throw new Abort(reason)
}

/** The result of some work, or the reason for which it was left, if that is of one of the given kinds. Others pass through. */
export const recover = <A, const Kinds extends ReadonlyArray<ReasonClass>>(
  kinds: Kinds,
  work: () => A
): Result.Result<A, InstanceType<Kinds[number]>> => {
  try {
    return Result.succeed(work())
  } catch (thrown) {
    if (!(thrown instanceof Abort) || !kinds.some((kind) => thrown.reason instanceof kind)) throw thrown
    return Result.fail(thrown.reason as InstanceType<Kinds[number]>)
  }
}

/** Throws a caught value again if it is an abort. It is for the few loops that are too hot for `tryCall`. */
export const rethrowAbort = (thrown: unknown): void => {
  if (thrown instanceof Abort) throw thrown
}

/** The result of calling a user's callback or the JavaScript engine, or what that threw. An abort passes through. */
export const tryCall = <A>(call: () => A): Result.Result<A, unknown> => {
  try {
    return Result.succeed(call())
  } catch (thrown) {
    rethrowAbort(thrown)
    return Result.fail(thrown)
  }
}

/**
 * Why no answer was found.
 *
 * - `NoMethod`: none of the known methods gives an answer.
 * - `UndecidedSign`: neither bounds nor a proof tell the sign of a quantity, or whether it is 0.
 * - `DependsOnParameters`: the answer differs with the other variables, in a way that cannot be written down.
 * - `NoClosedForm`: there may be roots for which no formula is known.
 * - `InfinitelyMany`: the solutions are infinitely many, and not one pattern that repeats.
 * - `Discontinuous`: the antiderivative that was found has discontinuities that could not be removed.
 * - `Convergence`: a numeric integral could not be shown to converge, or did not reach enough digits.
 * - `TooComplex`: the problem has more cases, levels or cancelling terms than a method follows.
 * - `Unsupported`: the input is of a kind that the operation does not take, such as a function of which too little is known.
 */
export type UnsolvedReason =
  | "NoMethod"
  | "UndecidedSign"
  | "DependsOnParameters"
  | "NoClosedForm"
  | "InfinitelyMany"
  | "Discontinuous"
  | "Convergence"
  | "TooComplex"
  | "Unsupported"

/** Going on would take a guess. It reaches the user as `Unsolved`. */
export class Undecided {
  readonly _tag = "Undecided"
  readonly reason: UnsolvedReason
  readonly #explanation: string | (() => string)

  /** An explanation that is costly to word is given as a function, which is called only if it is read. */
  constructor(reason: UnsolvedReason, explanation: string | (() => string)) {
    this.reason = reason
    this.#explanation = explanation
  }

  /** Why, as the end of a sentence. */
  get explanation(): string {
    return typeof this.#explanation === "string" ? this.#explanation : this.#explanation()
  }
}

/** The result of some work, or the `Undecided` with which it aborted. */
export const decided = <A>(work: () => A): A | Undecided => Result.merge(recover([Undecided], work))

/** The result of some work, or what `orElse` makes of the `Undecided` with which it aborted. */
export const decidedOr = <A, B>(work: () => A, orElse: (undecided: Undecided) => B): A | B =>
  Result.getOrElse(recover([Undecided], work), orElse)

/** The expression has no value here, or the assumptions of this case contradict one another. */
export class NoValue {
  readonly _tag = "NoValue"
}

/** The result of some work, or `undefined` if it aborted with `NoValue`. */
export const unlessNoValue = <A>(work: () => A): A | undefined => Result.getOrUndefined(recover([NoValue], work))
