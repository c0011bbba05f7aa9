/** A value and its gradient from one tape: the forward sweep, then the reverse one. */
import * as Result from "effect/Result"
import type { Table } from "../core/definition.ts"
import { Interner } from "../core/interner.ts"
import type { Expr } from "../core/model.ts"
import { differentiate } from "../symbolic/forward.ts"
import type { DerivativeError } from "../symbolic/partials.ts"
import { adjoints } from "../symbolic/reverse.ts"
import { isShort, NAN, Source } from "./javascript.ts"
import { type Backend, type Compiled, overArray, runningOn, valueOverArray } from "./scalar.ts"
import { type CompileError, lower, type Tape } from "./tape.ts"

/** A value, and its slope by each name in order. NaN stands for what does not exist. */
export interface ValueAndGradient {
  readonly value: number
  readonly gradient: Array<number>
}

/** A formula and its gradient, as a function of one value for each name. */
export type Gradient = Compiled<(values: ArrayLike<number>) => ValueAndGradient>

/** Finishes a result in which something is not finite. */
type Mend = (value: number, gradient: Array<number>, values: ArrayLike<number>) => ValueAndGradient

const gradientOf = (tape: Tape, backend: Backend | undefined, mend: Mend): Gradient => {
  const [value, ...slopes] = tape.outputs
  if (backend === "interpreter" || !isShort(tape)) {
    return overArray(tape, backend, (slots, values) => {
      const gradient = slopes.map((slope) => slots[slope] + 0)
      return mend(slots[value], gradient, values)
    })
  }
  const source = new Source(tape)
  const partials = slopes.map((slope) => source.value(slope))
  const direct = source.evaluate<Gradient>(
    `(values) => {\n${source.body((i) => `values[${i}]`, `return extra(${NAN}, Array(${slopes.length}), values)`)}` +
      `const gradient = [${partials.map((partial) => `${partial} + 0`).join(", ")}];\n` +
      `return 0 * ${["result", ...partials].join(" * ")} === 0 ? { value: result, gradient } : extra(result, gradient, values)\n}`,
    mend
  )
  return direct === undefined ? gradientOf(tape, "interpreter", mend) : runningOn("javascript", direct)
}

/** Compiles an expression with its gradient. */
export const compileGradient = (
  expr: Expr,
  names: ReadonlyArray<string>,
  functions: Table,
  backend: Backend | undefined
): Result.Result<Gradient, CompileError | DerivativeError> => {
  // Equal subtrees must be one node before the reverse sweep, which gives each copy a different weight.
  const shared = new Interner().share(expr)
  /** A slope that is compiled when it is first needed. */
  const onDemand = (derive: () => Result.Result<Expr, DerivativeError>): ((values: ArrayLike<number>) => number) => {
    let slope: ((values: ArrayLike<number>) => number) | undefined
    return (values) =>
      (slope ??= derive().pipe(
        Result.flatMap((derivative) => lower([derivative], names, functions)),
        Result.match({ onSuccess: (tape) => valueOverArray(tape, backend), onFailure: () => () => NaN })
      ))(values)
  }
  // Reverse mode can meet 0 × ∞ on a flat stretch, or past an overflow as in the tails of the logistic function.
  const fallbacks = names.map((name) => [
    onDemand(() => differentiate(shared, name, functions)),
    onDemand(() => Result.map(adjoints(shared, [name], functions, true), ([slope]) => slope))
  ])
  const mend: Mend = (value, gradient, values) => {
    if (!Number.isFinite(value)) return { value: NaN, gradient: gradient.fill(NaN) }
    for (let i = 0; i < gradient.length; i++) {
      for (let k = 0; k < 2 && !Number.isFinite(gradient[i]); k++) gradient[i] = fallbacks[i][k](values)
    }
    return { value: value + 0, gradient }
  }
  return adjoints(shared, names, functions).pipe(
    Result.flatMap((slopes) => lower([shared, ...slopes], names, functions)),
    Result.map((tape) => gradientOf(tape, backend, mend))
  )
}
