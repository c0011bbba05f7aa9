import { Effect } from "effect"
import { expect, test } from "vitest"
import { command } from "../../src/cli/command.ts"

test.each<[string, number, string]>([
  ["series sin(x) x", 0, "x - x ^ 3 / 6 + x ^ 5 / 120"],
  ["series 1/(t-1) t=inf --order 2", 0, "1 / t + 1 / t ^ 2"],
  ["series exp(x) x=0 --order 2 --to latex", 0, "1 + x + \\frac{x^{2}}{2}"],
  ["limit sin(x)/(x-pi) x=pi", 0, "-1"],
  ["limit 1/x x=0", 0, "None"],
  ["limit 1/x x=0 --side left --json", 0, '{"result":"-Infinity","kind":"Infinite"}'],
  ["limit exp(k*x) x=-Infinity --positive k", 0, "0"],
  ["limit x*gamma(x) x=0 --with special", 0, "1"],
  ["slope x*ceil(x^2) x=0", 0, "1"],
  ["limit exp(k*x) x=inf", 1, expect.stringContaining("the flag --positive")],
  ["series abs(x) x", 1, expect.stringContaining("kink")],
  ["limit x x=1/0", 1, expect.stringContaining("The point must be a real number")],
  ["limit x x", 2, expect.stringContaining("NAME=POINT")],
  ["limit x x=0+", 2, expect.stringContaining("--side")],
  ["limit x x=0 --side up", 2, expect.stringContaining("left, right")],
  ["series x x --order two", 2, expect.stringContaining("whole number")]
])("%s", async (line, status, text) => {
  expect(await Effect.runPromise(command(line.split(" ")))).toEqual({ text, status })
})
