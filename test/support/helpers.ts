import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Evaluate, Exact, Expr, Infix } from "effect-expr"
import { expect } from "vitest"

export const parse = Infix.parseUnsafe
export const ok = Result.getOrThrow
export const x = Expr.variable("x")

/** The error of a result that must have failed. */
export const failure = <E>(result: Result.Result<unknown, E>): E => {
  if (Result.isSuccess(result)) throw new Error(`Expected a failure, got ${String(result.success)}`)
  return result.failure
}

/** The value at a point, or NaN. */
export const valueAt = (expr: Expr.Expr, point: Evaluate.Env = {}, options?: Evaluate.Options): number =>
  Result.getOrElse(Evaluate.toNumber(expr, point, options), () => NaN)

/** The same without rounding on the way. It throws where that cannot be settled. */
export const trueValueAt = (expr: Expr.Expr, point: Evaluate.Env = {}): number =>
  Result.getOrElse(Exact.toNumber(expr, point), (error) => {
    if (error._tag === "LimitExceeded") throw error
    return NaN
  })

export const isClose = (actual: number, expected: number, relative = 1e-9, absolute = 1e-12): boolean =>
  Math.abs(actual - expected) <= Math.max(relative * Math.abs(expected), absolute)

export const expectClose = (actual: number, expected: number, relative?: number, absolute?: number): void => {
  if (!isClose(actual, expected, relative, absolute)) expect(actual).toBe(expected)
}

/**
 * Checks a property whose body says whether the case reached the assertion, and that a share of the cases did. A costly
 * one gives its own `runs`.
 */
export const reaches = <A>(
  share: number,
  arbitrary: fc.Arbitrary<A>,
  body: (value: A) => boolean,
  parameters?: { readonly numRuns: number }
): void => {
  let [all, reached] = [0, 0]
  fc.assert(
    fc.property(arbitrary, (value) => {
      all++
      if (body(value)) reached++
    }),
    parameters
  )
  expect(reached / all).toBeGreaterThan(share)
}

/** `step` applied `count` times. */
export const nest = (count: number, step: (inner: Expr.Expr, i: number) => Expr.Expr, start: Expr.Expr = x) => {
  let expr = start
  for (let i = 0; i < count; i++) expr = step(expr, i)
  return expr
}

/** 2^200 times x, as a DAG of 201 nodes. */
export const doubling = (): Expr.Expr => nest(200, (inner) => Expr.add(inner, inner))
