import { Result } from "effect"
import { expect, test } from "vitest"
import { abort, NoValue, unlessNoValue } from "../../src/internal/core/abort.ts"
import { Budget, withBudget, WORK_FOR_NODE } from "../../src/internal/core/budget.ts"
import { defaultLimits } from "../../src/internal/core/limits.ts"

const limits = { ...defaultLimits, work: 100 }

const spending =
  (budget: Budget, ...charges: Array<number>) =>
  () => {
    for (const units of charges) budget.spend(units)
    return "done"
  }

test.each([30, Infinity])(
  "a failed attempt pays for the work that it did, and not for a refused charge of %d",
  (units) => {
    const budget = new Budget(limits)
    expect(budget.attempt(20, spending(budget, 15, units))).toBeUndefined()
    expect([budget.allowance, budget.remaining]).toEqual([100, 85])
  }
)

test("an attempt aborts if the work around it runs out first", () => {
  const outcome = withBudget(limits, (budget) => Result.succeed(budget.attempt(500, spending(budget, 200))))
  expect(Result.merge(outcome)).toMatchObject({ _tag: "LimitExceeded", maximum: 100 })
})

test("another abort passes through an attempt, which ends", () => {
  const budget = new Budget(limits)
  unlessNoValue(() => budget.attempt(10, () => abort(new NoValue())))
  expect(budget.remaining).toBe(100)
})

test("the work allowed for an input is free only within its attempt", () => {
  const budget = new Budget(limits)
  const outcome = budget.attempt(1, () => {
    budget.allowFor(1)
    return spending(budget, WORK_FOR_NODE)()
  })
  expect([outcome, budget.spent]).toEqual(["done", WORK_FOR_NODE])
})

test("a budget for attempts gives each its share after others have failed", () => {
  const budget = Budget.forAttempts(limits)
  for (let i = 0; i < 3; i++) expect(budget.attempt(60, spending(budget, 60, 1))).toBeUndefined()
  expect(budget.attempt(60, spending(budget, 60))).toBe("done")
})
