// The tasks of algebra, calculus and exact arithmetic.
import { Result } from "effect"
import { Algebra, Calculus, Exact, Expr, Solve } from "effect-expr"
import { answer, math, noteOn } from "../answers.ts"
import { functionOf } from "../graph.ts"
import { limits } from "../limits.ts"
import type { Answer, Part, Question } from "../messages.ts"

type Lines = Answer["lines"]

const listed = (exprs: ReadonlyArray<Expr.Expr>, joint: string): Array<Part> =>
  exprs.flatMap((expr, i) => (i === 0 ? [math(expr)] : [{ note: joint }, math(expr)]))

const where = (conditions: ReadonlyArray<Expr.Expr>): Lines =>
  conditions.length === 0 ? [] : [[{ note: "where " }, ...listed(conditions, " and ")]]

/** The simplified form, or the formula itself if there is none within the limits. */
export const tidied = (expr: Expr.Expr): Expr.Expr => Result.getOrElse(Algebra.simplify(expr, { limits }), () => expr)

export const simplified = (formula: Expr.Expr): Answer => {
  const result = Algebra.simplifyWithConditions(formula, { limits })
  const shown = answer(result, ({ conditions, expr }) => [[math(expr)], ...where(conditions)])
  if (Result.isSuccess(result) || result.failure._tag !== "DivisionByZero") return shown
  return { ...shown, fault: { message: result.failure.message, path: result.failure.path } }
}

export const factored = (formula: Expr.Expr): Answer =>
  answer(Algebra.factor(formula, { limits }), (expr) => [[math(expr)]])

export const derivative = (formula: Expr.Expr, { variable }: Question): Answer =>
  answer(Calculus.derivative(functionOf(formula), variable), (expr) => [[math(tidied(expr))]])

/** The search takes only a small share of the work that it is allowed. */
const searchLimits = { ...limits, work: Expr.defaultLimits.work }

export const antiderivative = (formula: Expr.Expr, { variable }: Question): Answer =>
  Result.match(Calculus.antiderivative(functionOf(formula), variable, { limits: searchLimits }), {
    onSuccess: (expr) => ({ lines: [[math(expr)]] }),
    onFailure: (error) => ({ lines: [[error._tag === "Unsolved" ? { note: "None was found." } : noteOn(error)]] })
  })

export const solutions = (formula: Expr.Expr, { variable }: Question): Answer =>
  answer(Solve.exact(formula, variable, { limits }), (found): Lines => {
    if (found._tag === "Region") {
      const { condition } = found
      return [[Expr.isNum(condition) ? (condition.value === 0 ? "no number" : "every number") : math(condition)]]
    }
    const roots = found.roots.map((root) => Expr.call("eq", [Expr.variable(variable), root]))
    return [
      roots.length === 0 ? ["no number"] : listed(roots, " or "),
      ...(found._tag === "Periodic" ? [[{ note: "plus any whole multiple of " }, math(found.period)]] : []),
      ...where(found.conditions)
    ]
  })

export const digits = (formula: Expr.Expr, { at, parameters, variable }: Question): Answer => {
  const env = new Map<string, Exact.Value>([...parameters, [variable, at]])
  const result = Exact.toDecimal(functionOf(formula), env, { digits: 40, limits })
  if (Result.isFailure(result) && result.failure._tag === "InvalidBinding") {
    return { lines: [[{ note: `"${at}" is not a decimal number.` }]] }
  }
  return answer(result, (value) => [[String(Expr.num(value))]])
}
