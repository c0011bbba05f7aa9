/** What a candidate must pass before it is returned. */
import * as Result from "effect/Result"
import { provesEqual } from "../../../algebra/proof/equivalence.ts"
import type { AlgebraOptions } from "../../../algebra/transform.ts"
import { toNumber } from "../../../evaluate/Evaluate.ts"
import { mix } from "../../../expr/header.ts"
import type { Budget } from "../../../expr/limits.ts"
import type { Expr } from "../../../expr/model.ts"
import { schedule, variablesOf } from "../../../expr/traversal.ts"
import type { Table } from "../../../functions/table.ts"
import { differentiate } from "../../derivative/forward.ts"

/** What was asked. */
export interface Question extends AlgebraOptions {
  readonly integrand: Expr
  readonly name: string
  readonly functions: Table
}

const POINTS = 24
const POINTS_WITH_PARAMETERS = 64

/** What an evaluation costs apart from its nodes. */
const WORK_PER_POINT = 30

/**
 * Whether a candidate has a value at each of some points, of both signs, at which the integrand has one. The rules see
 * to that; this is a second guard, since a proof says nothing of the places where one side has no value.
 */
export const coversDomain = ({ functions, integrand, positive }: Question, candidate: Expr, budget: Budget): boolean => {
  const plan = schedule(integrand)
  const names = variablesOf(plan)
  const scales = [1, 1, 3, 6, ...plan.nodes.flatMap((node) => (node._tag === "Num" && node.value > 0 ? node.value : []))]
  let state = 1
  const random = (): number => (state = mix(state, 0x2545f491)) / 2 ** 30
  const errorAt = (expr: Expr, point: ReadonlyMap<string, number>): string | undefined => {
    budget.spend(WORK_PER_POINT + schedule(expr).nodes.length / 2)
    const value = toNumber(expr, point, { functions })
    return Result.isFailure(value) ? value.failure._tag : undefined
  }
  for (let i = names.length > 1 ? POINTS_WITH_PARAMETERS : POINTS; i > 0; i--) {
    const point = new Map<string, number>()
    for (const name of names) {
      const size = (0.05 + 1.5 * random()) * Math.min(8, scales[Math.floor(random() * scales.length)])
      point.set(name, positive?.includes(name) === true || random() < 0.5 ? size : -size)
    }
    if (errorAt(candidate, point) === "DomainError" && errorAt(integrand, point) === undefined) return false
  }
  return true
}

/** Whether the derivative of a candidate is proved to be the integrand. */
export const isProved = (question: Question, candidate: Expr, budget: Budget): boolean => {
  const slope = differentiate(candidate, question.name, question.functions)
  budget.spend(4 * schedule(candidate).nodes.length)
  return Result.isSuccess(slope) && provesEqual(slope.success, question.integrand, question, budget)
}
