/** Prepares the solver's input: conditions with users' functions unfolded, and a context for their forms. */
import type { Budget } from "../core/budget.ts"
import type { Setting } from "../algebra/transform.ts"
import { abort, Undecided } from "../core/abort.ts"
import { expectNames } from "../core/arguments.ts"
import { isCondition } from "../expr/condition.ts"
import type { LimitOptions } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { clip } from "../core/names.ts"
import * as node from "../expr/node.ts"
import { schedule } from "../expr/traversal.ts"
import { functionsOf, isStandardDefinition } from "../functions/standard.ts"
import { withOmitted, definitionOf, type FunctionOptions } from "../functions/table.ts"
import { unfold } from "../functions/unfold.ts"
import { RealContext } from "./real-context.ts"

/** Assumptions about the variables, the limits, and the function table. */
export interface Options extends FunctionOptions, LimitOptions {
  /** Variables that are greater than 0. Of an unknown that is among them, only the positive solutions count. */
  readonly positive?: ReadonlyArray<string> | undefined
}

/** Conditions to solve. */
export interface SolverProblem {
  readonly context: RealContext
  /** One for each input. Users' functions are replaced by their bodies, and a bare expression is compared with 0. */
  readonly conditions: ReadonlyArray<Expr>
  /** The condition `x > 0` for each unknown that the options declare positive. */
  readonly bounds: ReadonlyArray<Expr>
}

/** Prepares a problem. It aborts with `Undecided` if the domain of a function is unknown, as roots must lie in it. */
export const pose = (
  inputs: ReadonlyArray<Expr>,
  unknowns: ReadonlyArray<string>,
  options: Setting | undefined,
  budget: Budget
): SolverProblem => {
  const [language, positive] = [functionsOf(options), expectNames(options?.positive ?? [], "the names in positive")]
  const unfolded = inputs.map((input) => unfold(input, language))
  const exprs = unfolded.map(({ expr }) => expr)
  for (const { expr, functions } of unfolded) {
    for (const part of schedule(expr).nodes) {
      if (part._tag !== "Call") continue
      const definition = definitionOf(part, functions)
      if (!isStandardDefinition(definition) && (definition?.evaluate === undefined || definition.domain === undefined))
        abort(new Undecided("Unsupported", `nothing tells where this call of ${clip(part.name)} has a value`))
    }
  }
  const parameters = positive.filter((name) => !unknowns.includes(name))
  return {
    context: new RealContext(exprs, budget, withOmitted(language), parameters),
    conditions: exprs.map((expr, i) =>
      isCondition(inputs[i]) || isCondition(expr) ? expr : node.apply("eq", expr, node.zero)
    ),
    bounds: unknowns.flatMap((name) =>
      positive.includes(name) ? node.apply("gt", node.variable(name), node.zero) : []
    )
  }
}
