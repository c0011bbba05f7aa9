/** Tells conditions from numbers. Both are expressions, and a condition has the value 1 or 0. */
import type { Expr } from "./model.ts"
import { isDigit } from "./node.ts"
import { isLooserThanSum } from "./precedence.ts"

/** Whether an expression is a comparison, a logical operation, or a choice among those, 0 and 1. */
export const isCondition = (self: Expr): boolean => {
  const outcomes = new Set([self])
  let hasCondition = false
  for (const outcome of outcomes) {
    if (outcome._tag === "Call" && isLooserThanSum(outcome)) {
      if (outcome.name === "if") outcomes.add(outcome.args[1]).add(outcome.args[2])
      else hasCondition = true
    } else if (!isDigit(outcome, 0) && !isDigit(outcome, 1)) return false
  }
  return hasCondition
}
