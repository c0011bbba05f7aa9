import { spawnSync } from "node:child_process"
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Readable } from "node:stream"
import { Effect } from "effect"
import { afterAll, describe, expect, test, vi } from "vitest"
import { command } from "../../src/cli/command.ts"

const run = (...argv: Array<string>) => Effect.runPromise(command(argv))
const spawn = (argv: Array<string>, input = "") => {
  const { status, stderr, stdout } = spawnSync(process.execPath, ["dist/cli/main.js", ...argv], {
    input,
    encoding: "utf8"
  })
  return { status, stdout, stderr }
}

test.each([
  [["eval", "2x + y", "x=1.5", "y=10"], "13"],
  [["eval", "-x^2", "x=-3"], "-9"],
  [["eval", "--x", "x=1/4"], "0.25"],
  [["eval", "x=1", "x=1"], "1"],
  [["eval", "`unit price` * e", "unit price=2", "e=3", "--variables", "unit price,e"], "6"],
  [["eval", "1/2x", "x=4", "--implicit-products", "tight", "--json"], '{"result":0.125}'],
  [["diff", "x^3", "x", "--order", "2"], "6 * x"],
  [["diff", "m e^2", "e", "--variables", "m,e"], "m * (2 * `e`)"],
  [["fold", "0.1 + 0.2"], "0.3"],
  [["eval", '["Log", "x"]', "x=1000", "--from", "mathjson"], "3"],
  [["diff", "sin(x)", "x", "--to", "mathjson"], '["Cos","x"]'],
  [["simplify", "x/x", "--conditions"], "1\nwhere x != 0"],
  [["simplify", "sqrt(x^2)", "--positive=x"], "x"],
  [["expand", "(x+1)^2", "--to", "latex"], "x^{2} + 2 x + 1"],
  [["collect", "ax + bx", "x", "--letters"], "(a + b) * x"],
  [["cancel", "(x^2-1)/(x+1)"], "x - 1"],
  [["factor", "x^(2n) - 1", "--positive", "x"], "(x ^ n - 1) * (x ^ n + 1)"],
  [["apart", "1/(x^2+x)", "x"], "1 / x - 1 / (x + 1)"],
  [["solve", "x^2 = 1/4", "x", "--to", "latex"], "x = -\\frac{1}{2}\nx = \\frac{1}{2}"],
  [["solve", "x^2 + 1", "x"], "no solution"],
  [["solve", "x^2 >= 0", "x"], "every number"],
  [["solve", "tan(x) = 0", "x", "--json"], '{"result":"Periodic","roots":["0"],"period":"pi","conditions":[]}'],
  [["solve", "x + y = 3 and x - y = 1", "x,y", "--json"], '{"result":[{"x":"2","y":"1"}]}'],
  [["solve", "x = 1", "x = 2", "x"], "no solution"],
  [["distribute", "(a+b)*c"], "a * c + b * c"],
  [["equivalent", "2x", "x+x"], "Equal"],
  [["equivalent", "sin((n + k) pi)", "0", "--integer", "n,k"], "Equal"],
  [["equivalent", "ln(2x)", "ln(x)", "--up-to-constant", "x"], "Equal"],
  [["equivalent", "floor(x)", "0", "--up-to-constant", "x"], "Different: 1 and 0 at x=1.4375, but 0 and 0 at x=0.4375"],
  [["equivalent", "1", "2"], "Different: 1 and 2"],
  [["rewrite", "--x + y", "--rule", "--a -> a", "--steps"], "1. --x  =>  x  (--a -> a at [0])\nx + y"],
  [["rewrite", "1*x", "--rule", "a*b -> b*a", "--rule", "a*1 -> a", "--saturate"], "x"],
  [["convert", "* + 1 2 x", "--from", "prefix", "--to", "postfix"], "1 2 + x *"],
  [["convert", "x", "--to", "tree"], '{"_tag":"Var","name":"x"}'],
  [["convert", '\ufeff{"version":1,"nodes":[{"_tag":"Var","name":"x"}]}', "--from", "dag"], "x"],
  [["show", "x*x", "--dag"], "*\n├─ x #1\n└─ → #1"],
  [["eval", "sum(x, gamma(4))", "x=gcd(4, 6)", "--with", "business,special"], "8"],
  [["eval", "int(erf(9) + 0.5)", "--with", "special, business", "--with=special"], "1"],
  [["diff", "lgamma(x)", "x", "--with", "special"], "digamma(x)"],
  [["fold", "binomial(5, 2) + x", "--with", "special"], "10 + x"],
  [["simplify", "erf(x) + erf(x)", "--with", "special"], "2 * erf(x)"],
  [["expand", "x * (erf(x) + 1)", "--with", "special"], "x * erf(x) + x"],
  [["collect", "erf(a) * x + x", "x", "--with", "special"], "(erf(a) + 1) * x"],
  [["cancel", "erf(x) * x / erf(x)", "--with", "special"], "x"],
  [["distribute", "erf(x) * (a + b)", "--with", "special"], "erf(x) * a + erf(x) * b"],
  [["equivalent", "average(a, b)", "sum(a, b) / 2", "--with", "business"], "Equal"],
  [["rewrite", "erfc(x)", "--rule", "erfc(a) -> 1 - erf(a)", "--with", "special"], "1 - erf(x)"],
  [["convert", "x erf", "--from", "postfix", "--with", "special"], "erf(x)"],
  [["show", "INT(x)", "--with", "business"], "int\n└─ x"],
  [["eval", "200 * 15%", "--percent"], "30"],
  [["fold", "max(1,5; x) + 0,5 * 3", "--decimal-comma"], "max(1,5; x) + 1,5"],
  [["eval", "net price * $a", "net price=2", "$a=3", "--listed", "--variables", "net price,$a"], "6"],
  [["eval", "log(1000) # decades", "--log-base", "10"], "3"],
  [["convert", "x + 1", "--to", "sql:mysql"], "CAST(`x` AS DOUBLE) + 1e0"],
  [["convert", "sign(x)", "--to", "sql:clickhouse", "--json"], expect.stringContaining("toFloat64")],
  [["diff", "a x^2", "x", "--to", "python"], expect.stringContaining("def formula(a, x):")],
  [["convert", "y", "--to", "c", "--variables", "x,y"], expect.stringContaining("formula(double x, double y)")],
  [["--version"], JSON.parse(readFileSync("package.json", "utf8")).version]
])("%j", async (argv, text) => expect(await run(...argv)).toEqual({ status: 0, text }))

test.each([
  [[], 2, "A verb is missing"],
  [["eval", "1", "--with", "money"], 2, 'Unknown pack of functions "money". Choose from: business, special'],
  [["eval", "1", "--with="], 2, "Choose from: business, special"],
  [["eval", "1 + gamma(0)", "--with", "special"], 1, "    ^^^^^^^^"],
  [["eval", "x", "--listed"], 2, "--variables"],
  [["eval", "x", "--listed", "--letters"], 2, "Choose one"],
  [["eval", "log 10", "--from", "prefix", "--log-base", "10"], 2, "Write log10"],
  [["eval", "15%"], 1, "the flag --percent"],
  [["eval", "1,5"], 1, "the flag --decimal-comma"],
  [["eval", "a.b"], 1, "the flag --variables and set the flag --listed"],
  [["eval", "SUM(1, 2)"], 1, "--with business"],
  [["constructor", "x"], 2, "Unknown verb"],
  [["eval", "x", "--nope"], 2, "--nope"],
  [["eval", "x", "x=1,5"], 2, "cannot hold a comma"],
  [["eval", "x", "x="], 2, "is not a number"],
  [["eval", "1", "+", "2"], 2, "in quotes"],
  [["solve", "(x - 2)(x^5 - x - 1)", "x"], 1, "Among the solutions: 2"],
  [["solve", "x = 1", "y = 2"], 2, "not the name of a variable"],
  [["solve", "x = 1", ","], 2, "needs the unknowns"],
  [["diff", "m e^2", "e"], 2, "e is read as a constant, unless --variables lists it"],
  [["limit", "sin(PI)", "PI=0"], 2, "PI is read as a constant"],
  [["solve", "x = 1", "e = 2", "x,e"], 2, "e is read as a constant"],
  [["equivalent", "x", "x", "--to", "latex"], 2, "equivalent has no flag --to"],
  [["diff", "x", "x^2"], 2, "not the name of a variable"],
  [["fold", "x", "--order", "2"], 2, "fold has no flag --order"],
  [["convert", "x", "--to", "\u001b[2J"], 2, '"\\u001b[2J"'],
  [["eval", "1 +"], 1, "  1 +\n     ^"],
  [["fold", "2 + 8/0"], 1, "  2 + 8/0\n      ^^^"],
  [["eval", "--file", "missing.txt"], 1, "Cannot read missing.txt"],
  [["convert", "{", "--from", "json"], 1, "not JSON"],
  [["convert", '{"_tag":"Neg"}', "--from", "json"], 1, '["operand"]'],
  [["rewrite", "x*y", "--rule", "a*b -> b*a", "--limit", "steps=9"], 1, "a*b -> b*a"],
  [["eval", "1/x", "x=0", "--json"], 1, '"span":{"start":0,"end":3},"path":[]']
])("%j exits with %d", async (argv, status, text) => {
  expect(await run(...argv)).toEqual({ status, text: expect.stringContaining(text) })
})

describe("--file", () => {
  const directory = mkdtempSync(join(tmpdir(), "effect-expr-"))
  afterAll(() => rmSync(directory, { recursive: true }))
  const text = "6 × x² – 4\r\n"

  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(text.replace("–", "\x96"), "latin1")]
  ])("%s", async (name, bytes) => {
    writeFileSync(join(directory, name), bytes)
    expect(await run("eval", "--file", join(directory, name), "x=2")).toEqual({ status: 0, text: "20" })
  })

  test("a mix of encodings is refused", async () => {
    writeFileSync(join(directory, "mixed"), Buffer.concat([Buffer.from("6 × 2\n"), Buffer.from("# Größe", "latin1")]))
    const outcome = await run("convert", "--file", join(directory, "mixed"))
    expect(outcome).toEqual({ status: 1, text: expect.stringContaining("line 2 has another encoding") })
  })
})

test("as a process, it reads standard input and keeps errors apart", () => {
  expect(spawn(["eval", "x=3"], "x^2")).toEqual({ status: 0, stdout: "9\n", stderr: "" })
  expect(spawn(["diff", "x"], "x^2").stdout).toBe("2 * x\n")
  expect(spawn(["eval", "-"], "1/0")).toEqual({
    status: 1,
    stdout: "",
    stderr: "error: Division by zero in 1 / 0\n  1/0\n  ^^^\n"
  })
})

describe("without a formula among the words", () => {
  const piped = (input: string, ...argv: Array<string>) => {
    const stdin = vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([input]) as typeof process.stdin)
    return run(...argv).finally(() => stdin.mockRestore())
  }

  test("a range and values go with standard input", async () => {
    expect(await piped("a x", "integrate", "x=0..1", "a=4")).toEqual({ status: 0, text: "2" })
  })

  test.each([
    ["diff x^2", "diff needs a variable after the formula"],
    ["solve x^2=4", "solve needs the unknowns after the formula"],
    ["diff x", "diff needs a formula, then a variable"],
    ["limit x=0", "limit needs a formula, then a point"],
    ["expand", "expand needs a formula"]
  ])("and no input, %s says what is missing", async (line, text) => {
    expect(await piped("", ...line.split(" "))).toEqual({ status: 2, text: expect.stringContaining(text) })
  })
})
