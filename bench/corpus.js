// Not speed, but how much of the public corpus comes out right. The tests hold these to their thresholds.
import { Algebra, Calculus, Evaluate, Infix, Latex, Tree } from "../dist/index.js"
import { duration, rows } from "./harness.js"

export const needsCorpus = true

const parse = Infix.parseUnsafe
const slopeOf = ({ formula, variable }) => Calculus.derivative(parse(formula), variable).success

const count = (title, name, isRight) => {
  let slowest = 0
  const all = rows(name)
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
  count("LaTeX reads right", "latex", ({ answer, latex, point, value }) =>
    [latex, answer].every((text) => hasValue(Latex.parseResult(text).success, point, value, 1e-8))
  )
}
