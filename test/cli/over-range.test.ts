import { Effect } from "effect"
import { expect, test } from "vitest"
import { command } from "../../src/cli/command.ts"

const run = (line: string) => Effect.runPromise(command(line.split(" ")))

test.each(
  Object.entries({
    "range x^2 x=-1..2": "0..4",
    "range x+y x=1.. y=2": "3..Infinity",
    "range x+y x=-inf..1 y=-oo..2": "-Infinity..3",
    "range x x=0.1": "0.09999999999999999..0.1",
    "range 1/x x=0..2": "0.5..Infinity\nThere may be points without a value.",
    "range sqrt(x) x=..-1": "no value",
    "range x x=0..1 --json": '{"result":{"low":0,"high":1,"defined":"always","continuous":true}}',
    "integrate `a.b` a.b=0..2": "2",
    "integrate 1/x x": "ln(abs(x))",
    "integrate 1/(x^2+a) x --positive a": "atan(x / sqrt(a)) / sqrt(a)",
    "integrate a*x x=0..b a=2 b=3": "9",
    "integrate exp(-x) x=0.. --json": '{"result":1,"error":1.1102230246251565e-16,"exact":"1"}',
    "integrate x x=0..1 --to latex": "\\frac{1}{2}\n0.5",
    "solve sin(x) x=1..2pi": "3.141592653589793\n6.283185307179586",
    "solve x^2=a x=.. a=-1": "no solution",
    "solve x^2=a x=0.. a=4 --json": '{"result":{"roots":[2],"unresolved":[]}}'
  })
)("%s", async (line, text) => expect(await run(line)).toEqual({ text, status: 0 }))

test("a value without a formula has its error", async () => {
  expect((await run("integrate x^x x=0..1")).text).toMatch(/^0\.783430510712\d* ± \d\.\de-1\d$/)
})

test.each([
  ["range x x=2..1", 2, "holds no number"],
  ["range x x=inf", 2, "holds no number"],
  ["range x x=0...1", 2, "LOW..HIGH"],
  ["range x+y x=0..1", 1, "y has no value"],
  ["range x x=0..1 --tolerance 0", 2, "--tolerance takes"],
  ["integrate x x=0..1..2", 2, "LOW..HIGH"],
  ["integrate PI PI=0..1", 2, "read as a constant"],
  ["integrate e e=0..1", 1, "is a constant"],
  ["solve e-1 e=0..2", 1, "is a constant"],
  ["integrate x x a=1", 2, "go with a range"],
  ["integrate x x=0..1 y=0..1", 2, "one range"],
  ["integrate x x=0..1 x=2", 2, "twice"],
  ["integrate a*x x=0..1", 1, "a"],
  ["integrate 1+sqrt(x) x=-1..1", 1, "    ^^^^^^^"],
  ["solve x x=1..0", 1, "low up to high"],
  ["solve x x=0..b", 2, "An end is not a number"]
])("%s fails", async (line, status, message) => {
  expect(await run(line)).toMatchObject({ status, text: expect.stringContaining(message) })
})
