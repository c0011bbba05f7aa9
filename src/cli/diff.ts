/** The verb `diff`. */
import * as Result from "effect/Result"
import * as Calculus from "../quadrature/Calculus.ts"
import { transforming, usage, variableIn, type Verb } from "./job.ts"

export const diff: Verb = transforming(
  ({ expr, flags: { order = "1" }, operands, options }) =>
    Result.flatMap(/^\d+$/.test(order) ? variableIn(operands[0]) : usage("--order takes a whole number"), (name) =>
      Calculus.derivative(expr, name, { order: Number(order), functions: options.functions, limits: options.limits })
    ),
  { takes: "a variable", flags: ["order"] }
)
