/** Runs a tape at one point, on the fastest back end that is allowed. */
import { finite } from "./doubles.ts"
import { interpret, makeSlots } from "./interpreter/interpreter.ts"
import { generate, isShort, NAN, Source } from "./javascript/source.ts"
import type { Tape } from "./tape.ts"

/** A way to run a formula. Each falls back to the next where it is not available. */
export type Backend = "wasm" | "javascript" | "interpreter"

/** A compiled function, which says what it runs on. */
export type Compiled<F> = F & { readonly backend: Backend }

/** Marks a function with its back end. */
export const runningOn = <F extends object>(backend: Backend, f: F): Compiled<F> => Object.assign(f, { backend })

/** Runs a tape of any length on an array of inputs, and reads a result from its slots. */
export const overArray = <A>(
  tape: Tape,
  backend: Backend | undefined,
  read: (slots: Float64Array, inputs: ArrayLike<number>) => A
): Compiled<(inputs: ArrayLike<number>) => A> => {
  const generated = backend === "interpreter" ? undefined : generate(tape)
  const run = generated ?? interpret(tape)
  let spare: Float64Array | undefined
  return runningOn(generated === undefined ? "interpreter" : "javascript", (inputs: ArrayLike<number>) => {
    // A user's function may call this one again, and then gets slots of its own.
    const slots = spare ?? makeSlots(tape)
    spare = undefined
    run(inputs, slots)
    const result = read(slots, inputs)
    spare = slots
    return result
  })
}

/** Compiles a tape with one output into a function of an array of inputs. */
export const valueOverArray = (
  tape: Tape,
  backend: Backend | undefined
): Compiled<(inputs: ArrayLike<number>) => number> => {
  const [output] = tape.outputs
  return overArray(tape, backend, (slots) => finite(slots[output]))
}

/** A formula as a function of its variables. It gives NaN where the formula has no value. */
export type Scalar = Compiled<(...values: Array<number>) => number>

/** Compiles a tape with one output into a function with a parameter for each input. */
export const scalarOf = (tape: Tape, backend: Backend | undefined): Scalar => {
  if (backend !== "interpreter" && isShort(tape)) {
    const source = new Source(tape)
    const parameters = Array.from({ length: tape.arity }, (_, i) => `x${i}`)
    const body = `${source.body((i) => parameters[i], `return ${NAN}`)}return result`
    const direct = source.evaluate<Scalar>(`(${parameters.join(", ")}) => {\n${body}\n}`)
    return direct === undefined ? scalarOf(tape, "interpreter") : runningOn("javascript", direct)
  }
  const value = valueOverArray(tape, backend)
  return runningOn(value.backend, (...values: Array<number>) => value(values))
}
