import { Effect } from "effect"
import { expect, test } from "vitest"
import { command } from "../../src/cli/command.ts"

const run = (line: string) => Effect.runPromise(command(line.split(" ")))

test.each(
  Object.entries({
    "eval floor(p*100) p=0.29": "29",
    "eval floor(p*100) p=0.29 --doubles": "28",
    "eval 3x==1 x=1/3": "1",
    "eval sin(x) x=pi": "0",
    "eval x-1 x=1.00000000000000000001": "1e-20",
    "eval e e=e": "2.718281828459045",
    "eval 2/3 --digits 3 --json": '{"result":"0.667"}',
    "eval 2/3 --digits 3 --rounding floor": "0.666",
    "eval -1/20 --places 3": "-0.050",
    "eval 1250 --places -2": "1300",
    "eval gamma(1/2)^2 --digits 20 --with special": "3.1415926535897932385",
    "eval PI*2 PI=3 --variables PI": "6",
    "eval 2x x=1,5 --decimal-comma": "3",
    "eval 200x x=15% --percent": "30",
    "eval =-2^2+SUM(A1:A2) A1=1 A2=2 --from spreadsheet": "7",
    "convert -x^2+ln(rate) --to spreadsheet": "=-(x^2)+LN(rate)",
    "convert 7{,}25 --from latex --decimal-comma --to prefix": "7.25",
    "convert sin(x)*y --to latex --bracket-arguments": "\\sin\\left(x\\right) y"
  })
)("%s", async (line, text) => expect(await run(line)).toEqual({ text, status: 0 }))

test.each([
  ["eval =1+A1/0 A1=1 --from spreadsheet", 1, "     ^^^^"],
  ["eval PI*2 PI=3", 2, "unless --variables lists it"],
  ["eval =LOG(1000)", 1, "--from spreadsheet"],
  ["convert x1 --to spreadsheet", 1, "x1"],
  ["eval 1/(0.3-0.1-0.2)", 1, "Division by zero"],
  ["eval e e=3", 1, "is a constant"],
  ["eval x x=1/0", 2, "not a number"],
  ["eval x x=inf", 2, "infinite"],
  ["eval 1 --to latex", 2, "has no flag --to"],
  ["eval 1 --digits 0", 2, "--digits takes"],
  ["eval 1 --places x", 2, "--places takes"],
  ["eval 1 --doubles --digits 3", 2, "--doubles has no"],
  ["eval pi --digits 50 --limit digits=20", 1, "--limit digits"]
])("%s fails", async (line, status, text) => {
  expect(await run(line)).toEqual({ status, text: expect.stringContaining(text) })
})

test("past a limit, eval gives the double and says so", async () => {
  const { note, ...outcome } = await run("eval atan(1/2)+atan(1/3)>=pi/4-1e-9000 --limit work=10000")
  expect(outcome).toEqual({ text: "1", status: 0 })
  expect(note).toContain("in doubles")
})
