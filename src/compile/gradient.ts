/** A value and its gradient from one tape: the forward sweep, then the reverse one. */
import * as Result from "effect/Result"
import { differentiate } from "../calculus/derivative/forward.ts"
import { isFewPasses } from "../calculus/derivative/jacobian.ts"
import type { DerivativeError } from "../calculus/derivative/partials.ts"
import { adjoints, type Mode } from "../calculus/derivative/reverse.ts"
import type { Expr } from "../expr/model.ts"
import { zero } from "../expr/node.ts"
import { share } from "../expr/sharing.ts"
import { schedule } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import { isShort, NAN, Source } from "./javascript/source.ts"
import { type Backend, type Compiled, overArray, runningOn } from "./scalar.ts"
import { type CompileError, finite, lower, type Tape } from "./tape.ts"

/** A value, and its slope by each name in order. NaN stands for what does not exist. */
export interface ValueAndGradient {
  readonly value: number
  readonly gradient: Array<number>
}

/** A formula and its gradient, as a function of one value for each name. */
export type Gradient = Compiled<(values: ArrayLike<number>) => ValueAndGradient>

/** Some slopes at a point, or none if they cannot be compiled. */
type Slopes = (values: ArrayLike<number>) => ReadonlyArray<number>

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
  const shared = share(expr)
  const plan = schedule(shared)
  const reverse = (mode: Mode): Result.Result<Array<Expr>, DerivativeError> =>
    Result.map(adjoints(plan, names, functions, mode), ([slopes]) =>
      names.map((name) => slopes.get(name)?.expr ?? zero)
    )
  /** Slopes that are compiled when they are first needed. */
  const onDemand = (derive: () => Result.Result<Array<Expr>, DerivativeError>): Slopes => {
    let slopes: Slopes | undefined
    return (values) =>
      (slopes ??= derive().pipe(
        Result.flatMap((exprs) => lower(exprs, names, functions)),
        Result.match({
          onSuccess: (tape): Slopes => overArray(tape, backend, (slots) => tape.outputs.map((at) => finite(slots[at]))),
          onFailure: (): Slopes => () => []
        })
      ))(values)
  }
  // The quick sweep can meet 0 × ∞ on a flat stretch, or past an overflow as in the tails of the logistic function.
  const [careful, saturating] = [onDemand(() => reverse("careful")), onDemand(() => reverse("saturating"))]
  // Forward mode multiplies in the other order, so it may escape an overflow. It takes a pass for each name.
  const forward = (isFewPasses(names.length, plan.nodes.length) ? names : []).map((name) =>
    onDemand(() => Result.map(differentiate(shared, name, functions), (slope) => [slope]))
  )
  const mend: Mend = (value, gradient, values) => {
    if (!Number.isFinite(value)) return { value: NaN, gradient: gradient.fill(NaN) }
    let second: ReadonlyArray<number> | undefined
    let last: ReadonlyArray<number> | undefined
    for (let i = 0; i < gradient.length; i++) {
      if (!Number.isFinite(gradient[i])) gradient[i] = (second ??= careful(values))[i] ?? NaN
      if (Number.isNaN(gradient[i])) gradient[i] = forward.at(i)?.(values)[0] ?? NaN
      if (Number.isNaN(gradient[i])) gradient[i] = (last ??= saturating(values))[i] ?? NaN
    }
    return { value: value + 0, gradient }
  }
  return reverse("quick").pipe(
    Result.flatMap((slopes) => lower([shared, ...slopes], names, functions)),
    Result.map((tape) => gradientOf(tape, backend, mend))
  )
}
