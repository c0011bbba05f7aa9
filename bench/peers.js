import { createRequire } from "node:module"
import { ComputeEngine } from "@cortex-js/compute-engine"
import { Expr, Infix, Tree } from "../dist/index.js"
import { rows } from "./harness.js"

const require = createRequire(import.meta.url)

export * as mathjs from "mathjs"
export const nerdamer = require("nerdamer-prime/all")
// The harness has a timeout of its own, and a second one would throw in the midst of a race.
nerdamer.set("TIMEOUT", 600_000)
export const exprEval = new (require("expr-eval").Parser)({ operators: { assignment: false } })
export const engine = new ComputeEngine()

/** A formula in the syntax that all the libraries read alike, with plain names for its variables. */
export const portable = ({ formula, point, ranges, variable }) => {
  const original = Infix.parseUnsafe(formula)
  const names = Tree.variables(original)
  const renamed = (name) => `v${names.indexOf(name)}`
  const expr = Tree.substitute(original, new Map(names.map((name) => [name, Expr.variable(renamed(name))])))
  const text = Infix.print(expr).replaceAll("ln(", "log(").replaceAll(" ", "")
  return {
    text,
    expr: Infix.parseUnsafe(text, { share: false }),
    names: names.map(renamed),
    point: Object.fromEntries(names.map((name) => [renamed(name), point[name]])),
    ranges: ranges && names.map((name) => ranges[name]),
    variable: renamed(variable ?? names[0])
  }
}

export const formulas = (name) => rows(name).map(portable)

const binary =
  (head) =>
  ({ left, right }) => [head, left, right]
const capitalised = (name) => name[0].toUpperCase() + name.slice(1)

/** An expression as compute-engine's MathJSON. */
export const mathJson = Expr.fold({
  Num: ({ value }) => value,
  Var: ({ name }) => name,
  Const: ({ name }) => (name === "pi" ? "Pi" : "ExponentialE"),
  Neg: ({ operand }) => ["Negate", operand],
  Add: binary("Add"),
  Sub: binary("Subtract"),
  Mul: binary("Multiply"),
  Div: binary("Divide"),
  Pow: binary("Power"),
  Call: ({ args, name }) => [capitalised(name.replace(/^a(?=sin|cos|tan)/, "arc")), ...args]
})

const operator =
  (symbol) =>
  ({ left, right }) =>
    `(${left} ${symbol} ${right})`

/** An expression as a programmer would write it in JavaScript, with no checks. */
export const javaScript = Expr.fold({
  Num: ({ value }) => `(${value})`,
  Var: ({ name }) => name,
  Const: ({ name }) => `Math.${name.toUpperCase()}`,
  Neg: ({ operand }) => `(-${operand})`,
  Add: operator("+"),
  Sub: operator("-"),
  Mul: operator("*"),
  Div: operator("/"),
  Pow: operator("**"),
  Call: ({ args, name }) => `Math.${name === "ln" ? "log" : name}(${args.join(", ")})`
})
