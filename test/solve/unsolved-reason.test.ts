import { Result } from "effect"
import { expect, test } from "vitest"
import { Calculus, Infix, Solve } from "../../src/index.ts"

const parse = (text: string) => Infix.parseUnsafe(text)

const cases: ReadonlyArray<readonly [Solve.UnsolvedReason, () => Result.Result<unknown, unknown>]> = [
  ["Convergence", () => Calculus.integral(parse("abs(sin(x)) / x"), "x", 1, Infinity)],
  ["DependsOnParameters", () => Solve.system([parse("x + y == a"), parse("x + y == b")], ["x", "y"])],
  ["Discontinuous", () => Calculus.antiderivative(parse("abs(x^2 - a)"), "x")],
  ["InfinitelyMany", () => Solve.exact(parse("sin(1/x) > 0"), "x")],
  ["NoClosedForm", () => Solve.exact(parse("x^5 - x - 1 == 0"), "x")],
  ["NoMethod", () => Calculus.antiderivative(parse("sin(x) / x"), "x")],
  ["TooComplex", () => Calculus.limit(parse(`${"ln(".repeat(14)}x${")".repeat(14)}`), "x", Infinity)],
  ["UndecidedSign", () => Calculus.limit(parse("exp(-k * x)"), "x", Infinity)],
  ["Unsupported", () => Solve.numeric(parse("x > 1"), "x", { within: [0, 2] })]
]

test.each(cases)("Unsolved gives the reason %s", (reason, run) => {
  expect(Result.merge(run())).toMatchObject({ _tag: "Unsolved", reason })
})

test("Unsolved can be constructed without a reason", () => {
  expect(new Solve.Unsolved({ expr: parse("x"), message: "No luck" }).reason).toBe("NoMethod")
})
