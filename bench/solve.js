import { Result } from "effect"
import { Expr, Infix, Solve, Tree } from "../dist/index.js"
import { measure, raceOver, report, rows } from "./harness.js"
import { engine, mathJson, nerdamer } from "./peers.js"

const parse = Infix.parseUnsafe

const contenders = {
  ours:
    ({ text }) =>
    () =>
      Result.getOrThrow(Solve.exact(parse(text), "x")),
  nerdamer:
    ({ text }) =>
    () =>
      nerdamer.solve(text, "x"),
  "compute-engine":
    ({ json }) =>
    () =>
      engine.box(json).solve("x")
}

/** A row in `x`, with the one logarithm that all the libraries read alike. */
const itemOf = ({ formula, variable }) => {
  const natural = formula.replaceAll(/log\(([^(),]+), ([^(),]+)\)/g, "(ln($1) / ln($2))")
  const sides = Tree.substitute(parse(natural), { [variable]: Expr.variable("x") }).args
  return {
    text: sides.map((side) => Infix.print(side).replaceAll("ln(", "log(").replaceAll(" ", "")).join("="),
    json: ["Equal", ...sides.map((side) => mathJson(side))]
  }
}

const scattered = (seed) => Math.round(99 * Math.sin(seed * seed))
const names = Array.from({ length: 100 }, (_, i) => `x${i}`)
const sum = (count, term, between = "+") => Array.from({ length: count }, (_, i) => term(i + 1)).join(between)

const COSTLY = [
  `${sum(12, (i) => `sqrt(x+${i})`)} == 50`,
  `${sum(60, (i) => `abs(x^2-${i})`)} == 5000`,
  `${sum(100, (i) => `1/(x-${i})`)} > 1`,
  `${sum(30, (i) => `sin(${i}x)`)} == 1`,
  `${sum(20, (i) => `(x-a${i})`, "*")} > 0`,
  `${sum(100, (i) => `${scattered(i)}*x^${i}`)} == 1`,
  `${sum(20, (i) => `${i}*ln(x+${i})`)} == 5`,
  "sin(x) == 0 and abs(x) < 10^6",
  "x! == 10^900",
  "x^5 - x - 1 == 2^x * (atan(1/2) + atan(1/3) - pi/4)"
]

const millis = (job) => measure({ job }, { millis: 1, rounds: 3 }).job

export const run = () => {
  const equations = names.map((_, i) => parse(`${sum(100, (j) => `${scattered(101 * i + j)}*x${j - 1}`)} == ${i}`))
  report(
    "ms: a dense linear system in 100 unknowns",
    millis(() => Result.getOrThrow(Solve.system(equations, names))),
    { atMost: 1000 }
  )
  const strict = COSTLY.map((text) => parse(text)).map((expr) =>
    millis(() => Solve.exact(expr, "x", { limits: Expr.strictLimits }))
  )
  report("ms: the slowest costly equation under the strict limits", Math.max(...strict), { atMost: 100 })

  const all = rows("equations", 8)
  const isPolynomial = ({ kind }) => kind === "linear" || kind === "polynomial"
  const options = { atLeast: 10, millis: 500, rounds: 3 }
  raceOver("solve polynomial equations", all.filter(isPolynomial).map(itemOf), contenders, options)
  raceOver("solve other equations", all.filter((row) => !isPolynomial(row)).map(itemOf), contenders, options)
}
