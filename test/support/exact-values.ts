/** Comparing formulas by their true values, and making formulas from patterns. */
import { fc } from "@fast-check/vitest"
import { Result } from "effect"
import { Exact, type Expr, Functions } from "effect-expr"
import { expect } from "vitest"
import type { Point } from "./arbitraries.ts"

export const functions = Functions.extendUnsafe(Functions.standard, Functions.special)

/** The true value as a double, `"none"` if there is none, or `"unsure"`. */
export const trueValue = (expr: Expr.Expr, point: Point): number | "none" | "unsure" =>
  Result.getOrElse(Exact.toNumber(expr, point, { functions, limits: { work: 300_000 } }), ({ _tag }) =>
    _tag === "DomainError" || _tag === "DivisionByZero" ? "none" : "unsure"
  )

/** Checks that two formulas have the same true value wherever both have one, and says whether they had at any point. */
export const expectSameValues = (a: Expr.Expr, b: Expr.Expr, points: ReadonlyArray<Point>): boolean =>
  points.filter((point) => {
    const [left, right] = [trueValue(a, point), trueValue(b, point)]
    if (typeof left !== "number" || typeof right !== "number") return false
    expect(left + 0, `${String(a)} against ${String(b)} at ${JSON.stringify(point)}`).toBe(right + 0)
    return true
  }).length > 0

/** Texts by one of some patterns. `[a|b]` is a choice, and each capital letter stands for the same filling throughout. */
export const filled = (patterns: ReadonlyArray<string>, fillings: Record<string, string>): fc.Arbitrary<string> =>
  fc
    .tuple(fc.constantFrom(...patterns), fc.array(fc.nat(839), { minLength: 24, maxLength: 24 }))
    .map(([pattern, picks]) => {
      let used = 0
      const choose = (choices: string): string => {
        const all = choices.split("|")
        return all[picks[used++ % picks.length] % all.length]
      }
      const chosen = new Map(Object.entries(fillings).map(([letter, choices]) => [letter, `(${choose(choices)})`]))
      return pattern
        .replace(/\[([^\]]*)\]/g, (_, choices: string) => choose(choices))
        .replace(/[A-Z]/g, (letter) => chosen.get(letter) ?? letter)
    })

/** A few points, with each variable at one of some values. */
export const pointsAmong = (names: string, values: ReadonlyArray<number>, count: number): fc.Arbitrary<Array<Point>> =>
  fc.array(fc.record(Object.fromEntries(names.split(" ").map((name) => [name, fc.constantFrom(...values)]))), {
    minLength: count,
    maxLength: count
  })
