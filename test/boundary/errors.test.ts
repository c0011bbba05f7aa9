/** `test/types/errors.ts` checks the same for every error in a signature. This checks the classes of real failures. */
import { Predicate, Result } from "effect"
import { expect, test } from "vitest"
import { Expr, Infix } from "../../src/index.ts"
import { call, CALLS, EXPORTS, finished } from "./calls.ts"

const NO_WORK = { limits: { nodes: 1, work: 1 } }

/** Changes of one argument that keep its type, and make many calls fail. */
const failingVariants = (value: unknown): Array<unknown> => {
  if (Expr.isExpr(value))
    return ["1 / 0", "sqrt(-1)", "@f(x)", "@sin(x, x)", "x + unknown"].map((text) => Infix.parseUnsafe(text))
  if (typeof value === "string") return ["1 +"]
  return Predicate.isObject(value) ? [{ ...value, ...NO_WORK }] : []
}

const failureOf = (name: string, args: ReadonlyArray<unknown>): unknown => {
  try {
    const outcome = finished(call(name, args))
    return Result.isResult(outcome) && Result.isFailure(outcome) ? outcome.failure : undefined
  } catch (error) {
    return error
  }
}

test("each failure is an instance of the class that its module exports under its tag", () => {
  const seen = new Set<string>()
  for (const { args, name } of CALLS) {
    const changed = args().flatMap((arg, i) => failingVariants(arg).map((variant) => args().with(i, variant)))
    for (const given of [args(), [...args(), NO_WORK], ...changed]) {
      const error = failureOf(name, given)
      if (!(error instanceof Error && "_tag" in error)) continue
      const className = `${name.split(".")[0]}.${String(error._tag)}`
      const errorClass = EXPORTS.get(className)
      expect(typeof errorClass === "function" && error instanceof errorClass, `${name} gives ${className}`).toBe(true)
      seen.add(className)
    }
  }
  expect(seen.size).toBeGreaterThan(40)
})
