// Not speed, but how much of the public corpus comes out right. The tests hold these to their thresholds.
import { Algebra, Calculus, Evaluate, Infix, Latex, Tree } from "../dist/index.js"
import { duration, rows } from "./harness.js"

export const needsCorpus = true

const parse = Infix.parseUnsafe
const slopeOf = ({ formula, variable }) => Calculus.derivative(parse(formula), variable).success

const count = (title, name, isRight, isChosen = () => true) => {
  let slowest = 0
  const all = rows(name).filter(isChosen)
  const right = all.filter((row) => {
    const start = performance.now()
    const outcome = isRight(row)
    slowest = Math.max(slowest, performance.now() - start)
    return outcome
  })
  console.log(`  ${title}: ${right.length} of ${all.length}, slowest ${duration(slowest)}`)
}

const hasValue = (expr, point, value, tolerance) =>
  expr !== undefined &&
  Math.abs(Evaluate.toNumber(expr, point).success - value) <= Math.max(tolerance * Math.abs(value), 1e-12)

export const run = () => {
  count("simplify gives the answer", "algebra", ({ answer, formula, positive }) => {
    const result = Algebra.simplify(parse(formula), { positive }).success
    const isEqual = Algebra.equivalent(result, parse(answer), { positive })._tag === "Equal"
    return isEqual && Tree.leafCount(result) <= Tree.leafCount(parse(answer)) + 1
  })
  count("the simplified derivative has the slope", "calculus", (row) =>
    hasValue(Algebra.simplify(slopeOf(row)).success, row.point, row.slope, 1e-6)
  )
  count(
    "the derivative is proved",
    "calculus",
    (row) => Algebra.equivalent(slopeOf(row), parse(row.derivative))._tag === "Equal"
  )
  for (const [source, isOfBook] of [
    ["Stewart and Apostol", true],
    ["the other suites", false]
  ]) {
    const ratios = []
    const isSolved = ({ derivative, formula, point, slope, variable }) => {
      const result = Calculus.antiderivative(parse(derivative), variable).success
      if (result === undefined) return false
      ratios.push(Tree.size(result) / Tree.size(parse(formula)))
      return hasValue(Calculus.derivative(result, variable).success, point, slope, 1e-6)
    }
    count(
      `an antiderivative is found, ${source}`,
      "calculus",
      isSolved,
      ({ id }) => /^(?:Stewart|Apostol):/.test(id) === isOfBook
    )
    console.log(
      `    median size, against the known one: ${ratios.sort((a, b) => a - b)[ratios.length >> 1].toFixed(2)}`
    )
  }
  count("LaTeX reads right", "latex", ({ answer, latex, point, value }) =>
    [latex, answer].every((text) => hasValue(Latex.parseResult(text).success, point, value, 1e-8))
  )
}
