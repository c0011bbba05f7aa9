/** Distinguishes conditions from numbers. Both are expressions, and a condition has the value 1 or 0. */
import type { Expr } from "./model.ts"
import { isDigit } from "./node.ts"
import { isLooserThanSum } from "./precedence.ts"

/** Whether an expression is a comparison, a logical operation, or a choice among those, 0 and 1. */
export const isCondition = (self: Expr): boolean => {
  const branches = new Set([self])
  let hasCondition = false
  for (const branch of branches) {
    if (branch._tag === "Call" && isLooserThanSum(branch)) {
      if (branch.name === "if") branches.add(branch.args[1]).add(branch.args[2])
      else hasCondition = true
    } else if (!isDigit(branch, 0) && !isDigit(branch, 1)) return false
  }
  return hasCondition
}
