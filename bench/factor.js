import { Result } from "effect"
import { Algebra, Expr, Infix } from "../dist/index.js"
import { measure, raceOver, report, rows } from "./harness.js"
import { engine, mathJson, nerdamer, portable } from "./peers.js"

const contenders = {
  ours:
    ({ text }) =>
    () =>
      Result.getOrThrow(Algebra.factor(Infix.parseUnsafe(text))),
  nerdamer:
    ({ text }) =>
    () =>
      nerdamer(`factor(${text})`),
  "compute-engine":
    ({ json }) =>
    () =>
      engine.box(["Factor", json]).evaluate()
}

const scattered = (seed) => Math.round(99 * Math.sin(seed * seed)) || 1
const sumOf = (monomials, seed) => `(${monomials.map((monomial, i) => `${scattered(seed + i)}*${monomial}`).join("+")})`
const powers = Array.from({ length: 41 }, (_, i) => `x^${i}`)
const quadratic = "1 v w x y z".split(" ").flatMap((a, i, all) => all.slice(i).map((b) => `${a}*${b}`))

const LARGE = {
  "x^105 - 1": "x^105 - 1",
  "two polynomials of degree 40": sumOf(powers, 1) + sumOf(powers, 100),
  "three quadratics in five variables": [1, 100, 200].map((seed) => sumOf(quadratic, seed)).join("")
}

const millis = (job) => measure({ job }, { millis: 1, rounds: 3 }).job

export const run = () => {
  const exprs = Object.values(LARGE).map((text) => Result.getOrThrow(Algebra.expand(Infix.parseUnsafe(text))))
  Object.keys(LARGE).forEach((title, i) => {
    report(
      `ms: ${title}`,
      millis(() => Result.getOrThrow(Algebra.factor(exprs[i]))),
      { atMost: 1000 }
    )
  })
  const strict = exprs.map((expr) => millis(() => Algebra.factor(expr, { limits: Expr.strictLimits })))
  report("ms: the slowest of those under the strict limits", Math.max(...strict), { atMost: 100 })

  const items = rows("factors", 8)
    .map((row) => portable({ ...row, point: {} }))
    .map(({ expr, text }) => ({ text, json: mathJson(expr) }))
  raceOver("factor school polynomials", items, contenders, { atLeast: 10, millis: 500, rounds: 3 })
}
