/** Judges an antiderivative by doubles alone: by difference quotients, and by Simpson's rule. */
import { type Evaluate, type Expr, Tree } from "effect-expr"
import { valueAt } from "./helpers.ts"

/** Of both signs, and on no number that a formula is likely to name. */
const POINTS = [0.137, 0.412, 0.783, 1.291, 1.873, 2.617, 3.709, 5.113].flatMap((point) => [point, -point])

const STEP = 2 ** -12

/** The values of the parameters as given, and with the sign of each turned. */
export const withBothSigns = (parameters: Record<string, number>): Array<Record<string, number>> => [
  parameters,
  ...Object.entries(parameters).map(([name, value]) => ({ ...parameters, [name]: -value }))
]

/** Positive values for the variables of an integrand other than one. */
export const parametersOf = (integrand: Expr.Expr, name: string): Record<string, number> =>
  Object.fromEntries(
    Tree.variables(integrand)
      .filter((other) => other !== name)
      .map((other, i) => [other, 1.37 - 0.41 * i + 0.13 * i * i])
  )

/** The points at which the integrand has a value and the result has none or another slope, and how many were compared. */
export const compareSlopes = (
  integrand: Expr.Expr,
  result: Expr.Expr,
  name: string,
  parameters: ReadonlyArray<Record<string, number>>,
  options?: Evaluate.Options,
  points: ReadonlyArray<number> = POINTS
): { faults: Array<Record<string, number>>; compared: number } => {
  const faults: Array<Record<string, number>> = []
  let compared = 0
  for (const others of parameters) {
    for (const point of points) {
      const around = (expr: Expr.Expr, steps: ReadonlyArray<number>) =>
        steps.map((step) => valueAt(expr, { ...others, [name]: point + step * STEP }, options))
      const [before, slope, after] = around(integrand, [-2, 0, 2])
      // Near a pole or an end of the domain, a difference quotient says nothing.
      if (!(Math.abs(after - before) < 0.05 * (1 + Math.abs(slope)))) continue
      const [a, b, c, d] = around(result, [-2, -1, 1, 2])
      const error = Math.abs((a - 8 * b + 8 * c - d) / (12 * STEP) - slope)
      compared++
      if (!(error <= 1e-5 * (1 + Math.abs(slope)) + 1e-10 * Math.abs(a))) faults.push({ ...others, [name]: point })
    }
  }
  return { faults, compared }
}

/** The integral over `x` of a function that is continuous but for a few small steps. */
export const simpson = (
  integrand: Expr.Expr,
  from: number,
  to: number,
  parameters: Record<string, number> = {}
): number => {
  const count = 2000
  const width = (to - from) / count
  let sum = 0
  for (let i = 0; i <= count; i++) {
    const weight = i === 0 || i === count ? 1 : i % 2 === 1 ? 4 : 2
    sum += weight * valueAt(integrand, { ...parameters, x: from + i * width })
  }
  return (sum * width) / 3
}
