import { Effect, Scheduler, Schema } from "effect"
import { ExprSchema, Infix, Latex, Postfix, Prefix, Tree } from "effect-expr"
import type { Expr } from "effect-expr"
import { expect, test } from "vitest"

const TERMS = 30_000
const sum = "x+".repeat(TERMS) + "x"

const readers: Array<[string, Effect.Effect<Expr.Expr, unknown>]> = [
  ["Infix", Infix.parse(sum)],
  ["Latex", Latex.parse(sum)],
  ["Prefix", Prefix.parse("+ x ".repeat(TERMS) + "x")],
  ["Postfix", Postfix.parse("x" + " x +".repeat(TERMS))],
  ["ExprSchema.Infix", Schema.decodeEffect(ExprSchema.Infix)(sum)]
]

/** How many times an effect hands control back to the event loop. */
const turns = (effect: Effect.Effect<unknown, unknown>): number => {
  const tasks: Array<() => void> = []
  const scheduler = new Scheduler.MixedScheduler("async", (task) => {
    tasks.push(task)
    return () => {}
  })
  Effect.runFork(Effect.exit(effect), { scheduler })
  for (const task of tasks) task()
  return tasks.length
}

test.each(readers)("%s lets the event loop interrupt it", async (_, reading) => {
  const nextTurn = Effect.promise(() => new Promise((resolve) => setImmediate(resolve, "interrupted")))
  expect(await Effect.runPromise(Effect.raceFirst(reading, nextTurn))).toBe("interrupted")
})

test.each(readers)("%s also runs to its end synchronously", (_, reading) => {
  expect(Tree.size(Effect.runSync(reading))).toBe(2 * TERMS + 1)
})

test("long text goes through each synchronous way in", () => {
  expect(Tree.size(Infix.parseUnsafe(sum))).toBe(2 * TERMS + 1)
  expect(Tree.size(Schema.decodeSync(ExprSchema.Infix)(sum))).toBe(2 * TERMS + 1)
  expect(Schema.toStandardSchemaV1(ExprSchema.Infix)["~standard"].validate(sum)).toHaveProperty("value")
  expect(() => Schema.decodeSync(ExprSchema.Infix)(`${sum} + @f(x)`)).toThrow('Unknown function "f"')
})

test("a short parse does not yield", () => expect(turns(Infix.parse("2x + sin(y)"))).toBe(0))

test("work that takes few tokens or none yields too", () => {
  const plain = turns(Infix.parse(sum))
  expect(turns(Infix.parse(sum.replaceAll("+", "^")))).toBeGreaterThan(1.5 * plain)
  expect(turns(Infix.parse(`f(x) + ${sum}`))).toBeGreaterThan(1.5 * plain)
  expect(turns(Schema.decodeEffect(ExprSchema.Infix)(sum))).toBeGreaterThan(1.5 * plain)
  expect(turns(Prefix.parse("neg ".repeat(TERMS) + "x"))).toBeGreaterThan(
    1.5 * turns(Postfix.parse("x" + " neg".repeat(TERMS)))
  )
  expect(turns(Infix.parse(`${"7".repeat(10_000)}+`.repeat(60) + "x"))).toBeGreaterThan(2)
})
