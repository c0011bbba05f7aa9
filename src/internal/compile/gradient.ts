/**
 * Compiles a value and its gradient into one tape: the forward sweep, then the reverse one. If a derivative is not
 * finite at some point, it is computed again there by slower methods, which are compiled on first use.
 */
import * as Result from "effect/Result"
import { missingPartialError, hasPartials } from "../derivative/bodies.ts"
import { differentiateAll } from "../derivative/forward.ts"
import { isFewPasses } from "../derivative/jacobian.ts"
import type { DerivativeError, MissingPartial } from "../derivative/errors.ts"
import { adjoints, type ReverseMode } from "../derivative/reverse.ts"
import { unfoldTogether } from "../functions/unfold-together.ts"
import type { Expr } from "../expr/model.ts"
import { zero } from "../expr/node.ts"
import { share } from "../expr/sharing.ts"
import { schedule } from "../expr/traversal.ts"
import { withOmitted, type Table } from "../functions/table.ts"
import { hasEvaluate, type KeepsCall } from "../functions/unfold.ts"
import { finite } from "./doubles.ts"
import { isShort, NAN, Source } from "./javascript/source.ts"
import { type CompileError, compileErrorIn, lower } from "./lower.ts"
import { type Backend, type Compiled, overArray, runningOn } from "./scalar.ts"
import type { Tape } from "./tape.ts"

/** A value, and its derivative by each name in order. NaN stands for what does not exist. */
export interface ValueAndGradient {
  readonly value: number
  readonly gradient: Array<number>
}

/** A formula and its gradient, as a function of one value for each name. */
export type Gradient = Compiled<(values: ArrayLike<number>) => ValueAndGradient>

/** Computes some derivatives at a point. It gives none if they cannot be compiled. */
type Derivatives = (values: ArrayLike<number>) => ReadonlyArray<number>

/** Completes a result in which something is not finite. */
type Repair = (value: number, gradient: Array<number>, values: ArrayLike<number>) => ValueAndGradient

const gradientOf = (tape: Tape, backend: Backend | undefined, repair: Repair): Gradient => {
  const [value, ...derivatives] = tape.outputs
  if (backend === "interpreter" || !isShort(tape)) {
    return overArray(tape, backend, (slots, values) => {
      const gradient = derivatives.map((derivative) => slots[derivative] + 0)
      return repair(slots[value], gradient, values)
    })
  }
  const source = new Source(tape)
  const partials = derivatives.map((derivative) => source.value(derivative))
  const direct = source.evaluate<Gradient>(
    `(values) => {\n${source.body((i) => `values[${i}]`, `return extra(${NAN}, Array(${derivatives.length}), values)`)}` +
      `const gradient = [${partials.map((partial) => `${partial} + 0`).join(", ")}];\n` +
      `return 0 * ${["result", ...partials].join(" * ")} === 0 ? { value: result, gradient } : extra(result, gradient, values)\n}`,
    repair
  )
  return direct === undefined ? gradientOf(tape, "interpreter", repair) : runningOn("javascript", direct)
}

/** Keeps the functions that need their body neither for their value nor for their derivatives. */
const needsNoBody: KeepsCall = (definition) => hasEvaluate(definition) && hasPartials(definition)

/** Compiles an expression with its gradient. */
export const compileGradient = (
  expr: Expr,
  names: ReadonlyArray<string>,
  functions: Table,
  backend: Backend | undefined
): Result.Result<Gradient, CompileError | DerivativeError> => {
  const unfolded = unfoldTogether([expr], functions, hasPartials)
  // A derivative may call a function that the table omits, as that of `sin` calls `cos`.
  const table = withOmitted(functions)
  // Equal subtrees must be one node before the reverse sweep, which gives each copy a different weight.
  const shared = share(unfolded.exprs[0])
  const plan = schedule(shared)
  const reverse = (mode: ReverseMode): Result.Result<Array<Expr>, MissingPartial> =>
    Result.map(adjoints(plan, names, unfolded.functions, mode), ([derivatives]) =>
      names.map((name) => derivatives.get(name)?.expr ?? zero)
    )
  /** Derivatives that are compiled when they are first needed. */
  const onDemand = (derive: () => Result.Result<Array<Expr>, MissingPartial>): Derivatives => {
    let derivatives: Derivatives | undefined
    return (values) =>
      (derivatives ??= derive().pipe(
        Result.flatMap((exprs) => lower(exprs, names, table, [expr])),
        Result.match({
          onSuccess: (tape): Derivatives =>
            overArray(tape, backend, (slots) => tape.outputs.map((index) => finite(slots[index]))),
          onFailure: (): Derivatives => () => []
        })
      ))(values)
  }
  // The quick sweep can meet 0 × ∞ where an operand is locally constant, or after an overflow, as in the tails of the
  // logistic function.
  const [careful, saturating] = [onDemand(() => reverse("careful")), onDemand(() => reverse("saturating"))]
  // Forward mode multiplies in the other order, so it may escape an overflow. It takes a pass for each name.
  const forward = (isFewPasses(names.length, plan.nodes.length) ? names : []).map((name) =>
    onDemand(() => differentiateAll(plan, name, unfolded.functions))
  )
  const repair: Repair = (value, gradient, values) => {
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
  const errorKeeping = (keeps: KeepsCall): CompileError | undefined =>
    compileErrorIn(unfoldTogether([expr], functions, keeps), names, [expr])
  const derivatives = reverse("quick")
  if (Result.isFailure(derivatives)) return Result.fail(missingPartialError(derivatives.failure, unfolded))
  // The completed table would let an omitted function pass in the input too.
  const inputError = table === functions ? undefined : errorKeeping(hasEvaluate)
  if (inputError !== undefined) return Result.fail(inputError)
  // The value comes from the input, so that a function with a body keeps its `evaluate`.
  const value = unfolded.exprs[0] === expr ? shared : expr
  return Result.mapBoth(lower([value, ...derivatives.success], names, table, [expr]), {
    onSuccess: (tape) => gradientOf(tape, backend, repair),
    // An error in a body that only the derivatives use is also reported at its call.
    onFailure: (error) => errorKeeping(hasEvaluate) ?? errorKeeping(needsNoBody) ?? error
  })
}
