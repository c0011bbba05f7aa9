import { Result } from "effect"
import { Algebra, Calculus, Infix, Tree } from "../dist/index.js"
import { duration, finishes, measure, raceOver, report } from "./harness.js"
import { engine, formulas, mathJson, mathjs, nerdamer } from "./peers.js"

const textOf = (expr) => Infix.print(expr).replaceAll("ln(", "log(")

// nerdamer and compute-engine do part of the work while they read, so each contender starts from its input form.
const simplify = {
  ours:
    ({ text }) =>
    () =>
      Result.getOrThrow(Algebra.simplify(Infix.parseUnsafe(text))),
  mathjs:
    ({ text }) =>
    () =>
      mathjs.simplify(text),
  nerdamer:
    ({ text }) =>
    () =>
      nerdamer(`simplify(${text})`),
  "compute-engine":
    ({ json }) =>
    () =>
      engine.box(json).simplify()
}

const expand = {
  ours:
    ({ text }) =>
    () =>
      Result.getOrThrow(Algebra.expand(Infix.parseUnsafe(text))),
  nerdamer:
    ({ text }) =>
    () =>
      nerdamer(`expand(${text})`),
  "compute-engine":
    ({ json }) =>
    () =>
      engine.box(["ExpandAll", json]).evaluate()
}

const itemOf = (expr) => ({ text: textOf(expr), json: mathJson(expr) })

const PRODUCTS = [
  "(x+1)^20",
  "(x+y+z)^8",
  "(x+y+z+w)^6",
  "(x+2y)^7 (x-3y)^5",
  "(a+b)(c+d)(x+y)(z+w)(a+x)(b-y)",
  "(x^2+x+1)^12"
]

export const run = () => {
  const slopes = formulas("physics").map(({ expr, variable }) => itemOf(Calculus.derivative(expr, variable).success))
  // One formula takes compute-engine about 2 s, several times as long as all the others. It would decide the ratio.
  const timeout = 1000
  raceOver("simplify derivatives", slopes, simplify, { atLeast: 30, timeout, millis: 300, rounds: 3 })
  // The simplifier is much code, and the engine is still optimising it during the rounds above.
  const fastest = { ours: simplify.ours, "compute-engine": simplify["compute-engine"] }
  raceOver("the same after some seconds of use", slopes, fastest, { timeout, millis: 1500, rounds: 3 })
  raceOver(
    "expand",
    PRODUCTS.map((text) => itemOf(Infix.parseUnsafe(text))),
    expand,
    { atLeast: 10, millis: 300, rounds: 3 }
  )

  // mathjs expands only by `rationalize`, which does not finish on these.
  const large = itemOf(Infix.parseUnsafe("let p = (x+y+z+w)^15; p * (p + w)"))
  const { ours } = measure({ ours: expand.ours(large) }, { millis: 300, rounds: 5 })
  const terms = Array.from(Tree.preorder(expand.ours(large)())).filter(({ _tag }) => _tag === "Add").length + 1
  const patience = 15_000
  const peers = ["nerdamer", "compute-engine"].map((name) => {
    const start = performance.now()
    const isDone = finishes(expand[name](large), patience)
    return { name, isDone, ms: isDone ? performance.now() - start : patience }
  })
  const detail = peers
    .map(({ isDone, ms, name }) => `${name} ${isDone ? "" : "not done in "}${duration(ms)}`)
    .join(", ")
  const ratio = Math.min(...peers.map(({ ms }) => ms)) / ours
  const bound = peers.some(({ isDone }) => isDone) ? "" : ", at least"
  report(`expand p * (p + w), ${terms} terms${bound}`, ratio, { atLeast: 10 }, `ours ${duration(ours)}, ${detail}`)
}
