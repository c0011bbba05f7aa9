/** The verb `diff`. */
import * as Result from "effect/Result"
import * as Calculus from "../Calculus.ts"
import { parseIntegerFlag } from "./arguments.ts"
import { A_VARIABLE, transforming, type Verb } from "./job.ts"
import { variableIn } from "./names.ts"

export const diff: Verb = transforming(
  ({ expr, flags, operands, options: { functions, limits } }) =>
    Result.gen(function* () {
      const order = (yield* parseIntegerFlag(flags, "order")) ?? 1
      const name = yield* variableIn(operands[0], [expr])
      return yield* Calculus.derivative(expr, name, { order, functions, limits })
    }),
  { takes: A_VARIABLE, flags: ["order"] }
)
