/**
 * The entry point for definite integrals. It reads the ends and builds the errors; `definite.ts` does the computing.
 */
import * as Result from "effect/Result"
import type { Budget } from "../../core/budget.ts"
import { allowOnePass } from "../../analysis/box.ts"
import { Unsolved } from "../../algebra/unsolved.ts"
import type { EvaluationError } from "../../evaluate/doubles.ts"
import { toDouble } from "../../evaluate/doubles.ts"
import { InvalidOption } from "../../exact/errors.ts"
import { type Bindings, expectBindings, lookup, namesOf } from "../../core/bindings.ts"
import type { LimitExceeded, LimitOptions } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { expectExpr, lift, type Operand, zero } from "../../expr/node.ts"
import { brief } from "../../expr/printer.ts"
import { schedule, variablesOf } from "../../expr/traversal.ts"
import { functionsOf } from "../../functions/standard.ts"
import type { FunctionOptions } from "../../functions/table.ts"
import { Curve, inOneVariable } from "../../analysis/curve.ts"
import { definite, type Integral, type Failure } from "./definite.ts"
import type { Divergent } from "./convergence.ts"
import type { RangePoint } from "./point.ts"

/** The values of the other variables, and whether to look for a formula. */
export interface IntegralOptions extends FunctionOptions, LimitOptions {
  /** Each number stands for the shortest decimal that prints it. */
  readonly env?: Bindings<number> | undefined
  /** With `false`, no antiderivative is looked for, which is much faster. */
  readonly exact?: boolean | undefined
}

/** Every way in which a definite integral can fail. */
export type IntegralError = Divergent | Unsolved | EvaluationError | InvalidOption | LimitExceeded

/** Reads an end of the range. `option` names it in an error. */
const readEnd = (
  option: "from" | "to",
  end: Operand,
  name: string,
  budget: Budget,
  options: IntegralOptions | undefined
): Result.Result<RangePoint, IntegralError> => {
  if (end === Infinity || end === -Infinity) return Result.succeed({ at: end, near: end })
  const expr = Number.isNaN(end) ? undefined : expectExpr(lift(end))
  if (expr === undefined || variablesOf(schedule(expr)).includes(name)) {
    return Result.fail(new InvalidOption(option, "a value without the variable", expr ? brief(expr) : end))
  }
  const env = expectBindings(options?.env ?? {})
  return Result.flatMap(inOneVariable(expr, name, env, functionsOf(options), budget), ({ expr: at, functions }) => {
    const near = new Curve(at, name, functions, budget).valueAt(zero)
    // Evaluation in doubles supplies the error, and gives a value to a function that has only an `evaluate`.
    return near !== undefined && Number.isFinite(near)
      ? Result.succeed({ at, near })
      : Result.map(toDouble(expr, env, functionsOf(options)), (value) => ({ at, near: value }))
  })
}

/** The public error for a failure. For a gap in the domain, it is the error that evaluation gives there. */
const explain = (failure: Failure, self: Expr, name: string, options: IntegralOptions | undefined): IntegralError => {
  if (failure._tag === "Divergent" || failure._tag === "LimitExceeded") return failure
  if (failure._tag === "Gap") {
    const env = expectBindings(options?.env ?? {})
    const point = new Map(Array.from(namesOf(env), (other) => [other, lookup(env, other) ?? NaN]))
    const value = toDouble(self, point.set(name, failure.near), functionsOf(options))
    if (Result.isFailure(value)) return value.failure
  }
  const message = `The integral of ${brief(self)} is not known to converge, or cannot be computed to four digits`
  return new Unsolved({ expr: self, message, reason: "Convergence" })
}

/** The definite integral of a formula between two ends. */
export const integralOf = (
  self: Expr,
  name: string,
  [from, to]: readonly [Operand, Operand],
  options: Omit<IntegralOptions, "limits"> | undefined,
  budget: Budget
): Result.Result<Integral, IntegralError> =>
  Result.gen(function* () {
    allowOnePass(budget, self)
    const { expr, functions } = yield* inOneVariable(
      self,
      name,
      expectBindings(options?.env ?? {}),
      functionsOf(options),
      budget
    )
    const start = yield* readEnd("from", from, name, budget, options)
    const end = yield* readEnd("to", to, name, budget, options)
    const found = definite(new Curve(expr, name, functions, budget), start, end, options?.exact !== false)
    return yield* Result.mapError(found, (failure) => explain(failure, self, name, options))
  })
