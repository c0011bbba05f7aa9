/** Definite integrals: a number by quadrature, and a formula where an antiderivative gives one that agrees with it. */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { simplify } from "../algebra/operations.ts"
import { Unsolved } from "../algebra/unsolved.ts"
import type { EvaluationError } from "../evaluate/doubles.ts"
import { toNumber } from "../evaluate/Evaluate.ts"
import { InvalidOption } from "../exact/errors.ts"
import { type Bindings, lookup, namesOf } from "../expr/bindings.ts"
import { Budget, limited, type LimitExceeded, type LimitOptions } from "../expr/limits.ts"
import type { Expr } from "../expr/model.ts"
import { genuine, lift, neg, type Operand, startsWithExpr, sub, zero } from "../expr/node.ts"
import { brief } from "../expr/text.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import { functionsOf } from "../functions/standard.ts"
import type { FunctionOptions } from "../functions/table.ts"
import { budgetFor } from "../interval/box.ts"
import { Curve, inOneVariable } from "../interval/curve.ts"
import * as I from "../number/interval.ts"
import { adaptive } from "./adaptive.ts"
import { approach } from "./approach.ts"
import { breaksOf, type Place, type Stop } from "./breaks.ts"
import { closedForm } from "./closed-form.ts"
import { convergesAt } from "./convergence.ts"
import { Divergent } from "./errors.ts"
import { Integrand } from "./integrand.ts"
import { type Estimate, total } from "./panel.ts"

/** The values of the other variables, and whether to look for a formula. */
export interface IntegralOptions extends FunctionOptions, LimitOptions {
  /** Each number stands for the shortest decimal that prints it. */
  readonly env?: Bindings<number> | undefined
  /** With `false`, no antiderivative is looked for, which is much faster. */
  readonly exact?: boolean | undefined
}

/** The value of a definite integral. */
export interface Integral {
  readonly value: number
  /** An estimate of how far `value` may be off. */
  readonly error: number
  /** The value as a constant formula, where one was found. */
  readonly exact?: Expr
}

/** Every way in which a definite integral can fail. */
export type IntegralError = Divergent | Unsolved | EvaluationError | InvalidOption | LimitExceeded

/** A value whose error is more than this share of its size is none. */
const ROUGHEST = 1e-4

const isTame = ({ high, isContinuous, isTotal, low }: I.Interval): boolean =>
  isContinuous || (isTotal && Number.isFinite(high - low))

/** The integral between two stops, with none between them. */
const between = (integrand: Integrand, lower: Stop, upper: Stop): Estimate => {
  const [a, b] = [lower.near, upper.near]
  if (!lower.isBreak && !upper.isBreak) return adaptive(integrand, I.make(a, b))
  const inside = Number.isFinite(b - a)
    ? a / 2 + b / 2
    : a > -Infinity
      ? a + Math.max(1, Math.abs(a))
      : b < Infinity
        ? b - Math.max(1, Math.abs(b))
        : 0
  const start = !lower.isBreak ? a : !upper.isBreak ? b : inside
  return total([lower, upper].flatMap(({ isBreak, near }) => (isBreak ? approach(integrand, start, near) : [])))
}

/** The integral by quadrature, unless it diverges or cannot be trusted. */
const byQuadrature = (integrand: Integrand, found: ReadonlyArray<Stop>): Estimate | Divergent | undefined => {
  const { curve } = integrand
  // Where it is bounded, a break is no obstacle.
  const stops = found.map((stop) => {
    const reach = 1e-9 * Math.max(Math.abs(stop.near), 1e-3)
    const values =
      Number.isFinite(stop.near) && stop.isBreak ? curve.over(I.make(stop.near - reach, stop.near + reach)) : I.ALL
    return Number.isFinite(values.high - values.low) ? { ...stop, isBreak: false } : stop
  })
  let isInDoubt = false
  for (const [i, stop] of stops.entries()) {
    for (const side of stop.isBreak ? (["left", "right"] as const) : []) {
      const converges = i === (side === "left" ? 0 : stops.length - 1) || convergesAt(curve, stop, side)
      if (converges === false) return new Divergent(stop)
      isInDoubt ||= converges === undefined
    }
  }
  const sum = isInDoubt ? undefined : total(stops.slice(1).map((upper, i) => between(integrand, stops[i], upper)))
  return sum && sum.error <= ROUGHEST * sum.size + 1e-290 && sum.size < Infinity ? sum : undefined
}

/** The integral from one place up to another. */
const upward = (
  curve: Curve,
  from: Place,
  to: Place,
  options: IntegralOptions | undefined
): Result.Result<Integral, Divergent | number | undefined> => {
  const integrand = new Integrand(curve)
  const { gap, isComplete, stops } = breaksOf(curve, from, to, integrand.isOpaque ? () => true : isTame)
  if (gap !== undefined) return Result.fail(gap)
  const estimate = byQuadrature(integrand, stops)
  if (estimate instanceof Divergent || (estimate === undefined && !isComplete)) return Result.fail(estimate)

  const fresh = new Curve(
    curve.expr,
    curve.name,
    curve.functions,
    new Budget({ ...curve.budget.limits, work: curve.budget.limits.work / 2 })
  )
  const exact =
    options?.exact === false
      ? undefined
      : Result.getOrUndefined(limited(() => Result.succeed(closedForm(fresh, from, to))))
  if (exact instanceof Divergent && estimate === undefined) return Result.fail(exact)
  const value = exact === undefined || exact instanceof Divergent ? undefined : curve.of(exact).valueAt(zero)
  const agrees =
    value !== undefined &&
    Number.isFinite(value) &&
    (estimate === undefined || Math.abs(value - estimate.value) <= 10 * estimate.error + 1e-12 * estimate.size)
  if (agrees) return Result.succeed({ value, error: (Number.EPSILON / 2) * Math.abs(value), exact: exact as Expr })
  return estimate === undefined
    ? Result.fail(undefined)
    : Result.succeed({ value: estimate.value, error: estimate.error })
}

const integrate = (
  self: Expr,
  name: string,
  from: Operand,
  to: Operand,
  options?: IntegralOptions
): Result.Result<Integral, IntegralError> => {
  const [env, language, budget] = [options?.env ?? {}, functionsOf(options), budgetFor(self, options)]
  const placeOf = (end: Operand, option: string): Result.Result<Place, IntegralError> => {
    if (end === Infinity || end === -Infinity) return Result.succeed({ at: end, near: end })
    const expr = Number.isNaN(end) ? undefined : genuine(lift(end))
    if (expr === undefined || variablesOf(schedule(expr)).includes(name)) {
      return Result.fail(
        new InvalidOption(option, "a value without the variable", expr === undefined ? end : brief(expr))
      )
    }
    return Result.flatMap(inOneVariable(expr, name, env, language, budget), ({ expr: at, functions }) => {
      const near = new Curve(at, name, functions, budget).valueAt(zero)
      return near !== undefined && Number.isFinite(near)
        ? Result.succeed({ at, near })
        : Result.map(toNumber(expr, env, options), (value) => ({ at, near: value }))
    })
  }
  /** Why there is no value, from what `upward` has found. */
  const explain = (reason: Divergent | number | undefined): IntegralError => {
    if (reason instanceof Divergent) return reason
    const point = new Map([
      ...Array.from(namesOf(env), (other) => [other, lookup(env, other) as number] as const),
      [name, reason ?? 0]
    ])
    const failure =
      reason === undefined ? undefined : Result.getOrUndefined(Result.flip(toNumber(self, point, options)))
    const message = `The integral of ${brief(self)} is not known to converge, or cannot be computed to four digits`
    return failure ?? new Unsolved({ expr: self, message })
  }
  return limited(() =>
    Result.gen(function* () {
      const { expr, functions } = yield* inOneVariable(self, name, env, language, budget)
      const [a, b] = [yield* placeOf(from, "from"), yield* placeOf(to, "to")]
      const curve = new Curve(expr, name, functions, budget)
      if (a.near === b.near) {
        const isEmpty =
          typeof a.at === "number" || typeof b.at === "number" || curve.of(sub(a.at, b.at)).signAt(0) === 0
        return isEmpty ? { value: 0, error: 0, exact: zero } : yield* Result.fail(explain(undefined))
      }
      const isUpward = a.near < b.near
      const found = yield* Result.mapError(
        isUpward ? upward(curve, a, b, options) : upward(curve, b, a, options),
        explain
      )
      if (isUpward) return found
      const exact =
        found.exact && Result.getOrElse(simplify(neg(found.exact), { functions }), () => neg(found.exact as Expr))
      return { ...found, value: 0 - found.value, ...(exact && { exact }) }
    })
  )
}

/**
 * The definite integral between two ends, which may be `Infinity` or `-Infinity`. A singularity is integrated only once
 * it is proved integrable, so a divergent integral is an error and never a number.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Calculus, Infix } from "effect-expr"
 *
 * const integral = (text: string, from: number, to: number) => Calculus.integral(Infix.parseUnsafe(text), "x", from, to)
 *
 * String(Result.getOrThrow(integral("1 / (1 + x^2)", 0, Infinity)).exact) // => "pi / 2"
 * Result.getOrThrow(integral("x^x", 0, 1)).value.toFixed(10) // => "0.7834305107"
 * Result.mapError(integral("1 / x^2", -1, 1), (error) => error.message) // => Result.fail("The integral diverges at 0")
 * ```
 */
export const integral: {
  (
    self: Expr,
    name: string,
    from: Operand,
    to: Operand,
    options?: IntegralOptions
  ): Result.Result<Integral, IntegralError>
  (
    name: string,
    from: Operand,
    to: Operand,
    options?: IntegralOptions
  ): (self: Expr) => Result.Result<Integral, IntegralError>
} = /* @__PURE__ */ dual(startsWithExpr, integrate)
