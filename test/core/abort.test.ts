import { Result } from "effect"
import { expect, test } from "vitest"
import { abort, NoValue, recover, tryCall, Undecided } from "../../src/internal/core/abort.ts"

test("an abort passes boundaries for other reasons, and calls of callbacks", () => {
  const reason = new NoValue()
  const outcome = recover([NoValue], () => recover([Undecided], () => tryCall(() => abort(reason))))
  expect(Result.merge(outcome)).toBe(reason)
})

test("an exception is no abort", () => {
  const parse = (): unknown => JSON.parse("{")
  expect(() => recover([NoValue], parse)).toThrow(SyntaxError)
  expect(Result.merge(tryCall(parse))).toBeInstanceOf(SyntaxError)
})
