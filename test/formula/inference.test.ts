import { spawnSync } from "node:child_process"
import { mkdirSync, rmSync, writeFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { fc } from "@fast-check/vitest"
import { Formula, Functions, Tree } from "effect-expr"
import { afterAll, expect, test } from "vitest"
import { mutationOf } from "../support/arbitraries.ts"
import { rows, withCorpus } from "../support/corpus.ts"
import { failure } from "../support/helpers.ts"
import { Order, order, Pricing, shown } from "../support/orders.ts"
import { runs } from "../support/size.ts"

const directory = resolve("test/.snippets-of-formulas")
afterAll(() => rmSync(directory, { recursive: true, force: true }))

/** `npm run test:typescript-5` names another. */
const compiler = process.env.TSC ?? "node_modules/typescript/bin/tsc"

/** Has the type checker compare what it infers with what the reader finds. `mayGiveUp` allows a loose record. */
const compile = (texts: ReadonlyArray<string>, mayGiveUp: boolean) => {
  const lines = texts.flatMap((text) => {
    const read = Formula.make(text)
    if (read._tag === "Failure") return []
    const names = Tree.variables(read.success.expr).map((name) => JSON.stringify(name))
    return `same<VariablesOf<${JSON.stringify(text)}>, ${names.join(" | ") || "never"}>(true)`
  })
  mkdirSync(directory, { recursive: true })
  const file = join(directory, "inferred.ts")
  const head = `import type { VariablesOf } from "../../dist/internal/formula/inference.js"
    declare const same: <A, B>(holds: string extends A ? ${mayGiveUp} : [A, B] extends [B, A] ? true : false) => void\n`
  writeFileSync(file, head + lines.join("\n"))
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"]
  writeFileSync(
    join(directory, "tsconfig.json"),
    JSON.stringify({ files: ["inferred.ts"], compilerOptions: { types: [] } })
  )
  const { stdout, status } = spawnSync(process.execPath, [compiler, "-p", directory, ...flags], { encoding: "utf8" })
  const refused = Array.from(stdout.matchAll(/\((\d+),\d+\): error/g), ([, line]) => lines[Number(line) - 3])
  expect({ refused, status, stdout }).toEqual({ refused: [], status: 0, stdout: "" })
  return lines.length
}

const SAMPLES = [
  "2e3 + 2e + 2E-3x + 1.5e+y + 2ex",
  "a_1 * x2 (x2 + 1) + PI() - Pi + e + E",
  "SIN(t) + arcsin (u) + pow(v, 2) + log_2(w) + Sum(a, b) + AND(p, q)",
  "not a and b OR true ? |c|! : [d] % 2",
  "sin x + sin^2(y) + max - min",
  "let t = x; t + `net price` # note",
  "θ² + int"
]

test("the type checker infers the variables that the reader finds, or none at all", () => {
  const words = [...Functions.standard, ...Functions.business].flatMap(({ name, spellings = [] }) => [
    name,
    ...spellings
  ])
  const calls = words.flatMap((word) => [`${word}(a)`, `${word}(a, b)`, `${word}(a, b, c)`, `${word} a`, `${word} + a`])
  const mutated = fc.sample(mutationOf(fc.constantFrom(...SAMPLES.slice(0, 4))), runs(150, 2000))
  const fragments = "2 1. .5 e E e3 e-1 _ x y1 pi if mod min sin log_ in ( ) (x) [y] | ! - * ^ % & ? : = <".split(" ")
  const joined = fc.array(fc.constantFrom(...fragments, " "), { minLength: 2, maxLength: 5, size: "max" })
  const soups = fc.sample(joined, runs(300, 10_000)).map((parts) => parts.join(""))
  const long = Array.from({ length: 600 }, (_, i) => `v${i}`).join("+")
  expect(compile([...SAMPLES, ...calls, ...mutated, ...soups, "1e3e5 + 1e-3e+5x", long], true)).toBeGreaterThan(200)
})

withCorpus("the public corpus", () => {
  test("the type checker infers the variables of every physics formula", () => {
    expect(compile([...SAMPLES.slice(0, 4), ...rows("physics").map(({ formula }) => formula)], false)).toBe(124)
  })
})

test("a formula over a flat record", () => {
  const formula = Formula.makeUnsafe("a / (x - 1)")
  expect(shown(Formula.evaluate(formula, { a: "0.3", x: 4n }))).toBe("0.1")
  expect(failure(Formula.evaluate(formula, { a: 1, x: 1 })).span).toEqual({ start: 0, end: 11 })
  expect(failure(Formula.make("a +"))._tag).toBe("ParseError")
})

test("a value for a constant is refused, unless a Schema says what is read", () => {
  const record = { ...order, pi: 5 }
  expect(shown(Formula.evaluate(Formula.makeUnsafe("qty * pi"), record))).toBe("InvalidBinding")
  expect(shown(Formula.evaluate(Formula.makeUnsafe("qty * 2"), record))).toBe("6")
  expect(shown(Formula.evaluate(Pricing.parseUnsafe("qty * floor(pi)"), record))).toBe("9")
})

test("substitution is all at once, and errors point into the new text", () => {
  const composed = Formula.substitute(Formula.makeUnsafe("x + 2y + z"), {
    x: Formula.makeUnsafe("1 / y"),
    y: Formula.makeUnsafe("x"),
    z: 0.5
  })
  expect(composed.text).toBe("1 / y + 2 * x + 0.5")
  expect(shown(Formula.evaluate(composed, { x: 3, y: 4 }))).toBe("6.75")
  expect(failure(Formula.evaluate(composed, { x: 3, y: 0 })).span).toEqual({ start: 0, end: 5 })
})

test("formulas of a language can be composed too", () => {
  const special = Formula.language(Order, { functions: Functions.extendUnsafe(Functions.standard, Functions.special) })
  const composed = Pricing.parseUnsafe("(tip ?? 0) + qty").pipe(
    Formula.substitute({ tip: special.parseUnsafe("gamma(qty) * sum(lines.amount)") })
  )
  expect(shown(Formula.evaluate(composed, order))).toBe("5")
})
