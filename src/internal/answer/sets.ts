/** Answers as sets of numbers. */
import type { Expr } from "../expr/model.ts"
import { apply, variable, zero } from "../expr/node.ts"
import { type Answer, ELEMENT } from "./model.ts"

/** The condition that a number is in what an answer says, if that can be a set of numbers. */
export const conditionOf = (answer: Answer): Expr | undefined => {
  const element = variable(ELEMENT)
  if (answer._tag === "Region") return answer.condition
  if (answer._tag === "Value")
    return apply("eq", answer.name === undefined ? element : variable(answer.name), answer.expr)
  if (answer._tag !== "List" && (answer._tag !== "Tuple" || answer.mayBeInterval !== true)) return undefined
  const [low, high] = answer.items
  if (answer._tag === "Tuple")
    return low._tag === "Value" && high._tag === "Value"
      ? apply("and", apply("lt", low.expr, element), apply("lt", element, high.expr))
      : undefined
  const conditions = answer.items.map(conditionOf)
  if (!conditions.every((each) => each !== undefined)) return undefined
  return conditions.length === 0 ? zero : conditions.reduce((a, b) => apply("or", a, b))
}
