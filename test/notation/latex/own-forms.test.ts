import { Expr, Functions, Infix, Latex } from "effect-expr"
import { expect, test } from "vitest"

const functions = Functions.extendUnsafe(Functions.standard, [
  { name: "digamma", arity: 1, latex: "\\psi" },
  { name: "bessel", arity: 1, latex: "J_{0}" },
  { name: "phase", arity: 2, latex: "\\arg" },
  { name: "pick", arity: 2, latex: ([n, k]) => `\\binom{${n}}{${k}}` }
])
const options = { functions }

test.each([
  ["digamma(x + 1)", "\\psi\\left(x + 1\\right)"],
  ["2 * pick(n + 1, k) * x", "2 \\cdot \\binom{n + 1}{k} \\cdot x"],
  ["pick(n, k) ^ 2", "\\left(\\binom{n}{k}\\right)^{2}"],
  ["pick(`}\\input{a}`, 1)", "\\binom{\\textit{\\}\\textbackslash{}input\\{a\\}}}{1}"],
  ["@pick(n)", "\\operatorname{pick}\\left(n\\right)"]
])("%s is written as its row says", (text, latex) => {
  expect(Latex.printUnsafe(Infix.parseUnsafe(text, options), options)).toBe(latex)
})

test.each(["psi * digamma(psi) ^ 2", "psi * (x + 1)", "psi ^ 2 * (x + 1)", "J_0 * (x + 1) + bessel(x)", "phase(x, y)"])(
  "%s reads back, with commands and variables kept apart",
  (text) => {
    const expr = Infix.parseUnsafe(text, options)
    expect(Expr.equals(Latex.parseUnsafe(Latex.printUnsafe(expr, options), options), expr)).toBe(true)
  }
)
