// Short formulas that are made to cost as much as they can, and the calls to try on them under the strict limits.
import { Schema } from "effect"
import * as library from "../dist/index.js"

const { Algebra, Calculus, Compile, Diagram, Evaluate, Expr, ExprSchema, Functions, Infix, Latex, Tree } = library
const { Code, Exact, Interval, Solve, Spreadsheet, Sql } = library

export const options = { limits: Expr.strictLimits }

const { Dag } = ExprSchema.make(options)
const y = Expr.variable("y")

const all = (expr, value) => Object.fromEntries(Tree.variables(expr).map((name) => [name, value]))

export const CALLS = {
  toNumber: (expr) => Evaluate.toNumber(expr, { x: 2, y: 3, z: 5 }),
  toDecimal: (expr) => Exact.toDecimal(expr, all(expr, 1.1), options),
  range: (expr) => Interval.range(expr, all(expr, [1, 2]), { ...options, tolerance: 1e-9 }),
  check: (expr) => Interval.check(expr, all(expr, [-1, 2]), options),
  foldConstants: Algebra.foldConstants(options),
  approximate: Algebra.foldConstants({ ...options, approximate: true }),
  simplify: Algebra.simplify(options),
  simplifyWithConditions: Algebra.simplifyWithConditions(options),
  distribute: Algebra.distribute(options),
  expand: Algebra.expand(options),
  collect: Algebra.collect("x", options),
  cancel: Algebra.cancel(options),
  factor: Algebra.factor(options),
  apart: Algebra.apart("x", options),
  factored: Algebra.hasForm("factored", options),
  lowestTerms: Algebra.hasForm("lowestTerms", options),
  equivalent: (expr) =>
    Algebra.equivalent(expr, Tree.substitute(expr, { x: Infix.parseUnsafe("cbrt(x^3) + 0^(1+z^2)") }), options),
  "equivalent, with no proof": (expr) =>
    Algebra.equivalent(expr, Expr.add(expr, Infix.parseUnsafe("atan(1/2) + atan(1/3) - pi/4")), options),
  derivative: Calculus.derivative("x", { ...options, order: 3 }),
  antiderivative: Calculus.antiderivative("x", options),
  series: Calculus.series("x", { ...options, order: 6 }),
  limit: Calculus.limit("x", Infinity, options),
  integral: (expr) => Calculus.integral(expr, "x", 0, Infinity, { ...options, env: all(expr, 1.1) }),
  solve: Solve.exact("x", options),
  numeric: (expr) => Solve.numeric(expr, "x", { ...options, within: [-9, 9], env: all(expr, 1.1) }),
  hessian: (expr) => Calculus.hessian(expr, Tree.variables(expr), options),
  scalar: (expr) => Compile.scalar(expr, Tree.variables(expr)),
  batch: (expr) => Compile.batch(expr, Tree.variables(expr)),
  print: (expr) => Infix.print(Expr.add(expr, y), options),
  latex: Latex.print(options),
  spreadsheet: Spreadsheet.print(options),
  sql: Sql.print({ ...options, dialect: "postgres" }),
  code: (expr) => Code.print(expr, Tree.variables(expr), { ...options, language: "c" }),
  svg: Diagram.svg(options),
  store: Schema.encodeResult(Dag)
}

/** Makes formulas at random, and variations of a formula. */
export const generator = (seed) => {
  const random = () => (seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32
  const below = (count) => Math.floor(random() * count)
  const oneOf = (choices) => choices[below(choices.length)]
  const functions = [...Functions.standard]
  const LEAVES = "x x x y z v# # # 1 2 3 7 0.5 1.05 pi e 1e999 1e-999 3^2000 7^1100 440! 9999999999971 (#/9999999967)"
  const EXPONENTS = "2 2 3 -1 -2 5 12 40 300 999 100000 (1/2) (1/3) (-1/2) (1/997) # (1/#) x"

  const term = (depth, leaves) => {
    if (depth <= 0 || random() < 0.1) return oneOf([...LEAVES.split(" "), ...leaves])
    const inner = () => term(depth - 1 - below(2), leaves)
    const kind = random()
    if (kind < 0.5) return `(${inner()}${oneOf("++-**/")}${inner()})`
    if (kind < 0.7) return `(${inner()})^${oneOf(EXPONENTS.split(" "))}`
    const { arity, name } =
      random() < 0.5 ? oneOf(functions) : Functions.standard.get(oneOf("sqrt abs sin cos ln exp max".split(" ")))
    return `${name}(${Array.from({ length: arity.min === undefined ? arity : 2 }, inner).join(",")})`
  }

  /** A recipe repeats a pattern in which `#` counts up, and `@` is the step before. */
  const recipe = () => ({
    start: term(below(4), []),
    pattern: term(1 + below(3), ["@", "@", "@", "@", "@", "@"]),
    joint: oneOf(["+", "+", "*", "/", "let", "let"]),
    count: oneOf([1, 3, 8, 20, 60, 1000]),
    finish: oneOf(["@", term(2, Array(20).fill("@"))])
  })

  const vary = (old) => {
    const key = oneOf(Object.keys(old))
    return { ...old, [key]: recipe()[key] }
  }
  return { recipe, vary }
}

/** The text of a recipe, with as many of its steps as the limit on length allows. */
export const textOf = ({ count, finish, joint, pattern, start }) => {
  const isChain = joint === "let"
  const close = (steps, n) =>
    `${steps}${isChain ? "" : ";"}${finish.replaceAll("@", isChain ? `t${n}` : "s").replaceAll("#", "2")}`
  let steps = `let t0=${start.replaceAll("#", "2")};${isChain ? "" : "let s=1"}`
  let n = 0
  for (; n < count; n++) {
    const step = pattern.replaceAll("#", n + 2).replaceAll("@", isChain ? `t${n}` : "t0")
    const longer = steps + (isChain ? `let t${n + 1}=${step};` : joint + step)
    if (close(longer, n + 1).length > options.limits.length) break
    steps = longer
  }
  return close(steps, n)
}
