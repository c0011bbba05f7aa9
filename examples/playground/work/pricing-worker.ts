// The entry of the rule editor's worker: evaluates a rule part by part, and searches for an order on which it fails.
import { BigDecimal, Result, Schema } from "effect"
import { Formula } from "effect-expr"
import { serve } from "../background.ts"
import { type Answer, Order, Pricing, type Question, type Row, type Task } from "../pricing.ts"

/** Few and short enough for the page to lay out between two keys. */
const [MOST_ROWS, MOST_CHARACTERS] = [100, 120]

const readOrder = Schema.decodeResult(Schema.fromJsonString(Order))

const clipped = (text: string) => (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text)

const rowFor = ({ depth, text, value }: Formula.Part): Row => ({
  depth,
  text: clipped(text.replace(/\s+/g, " ")),
  value: Result.match(value, { onSuccess: BigDecimal.format, onFailure: (error) => error.message }),
  fails: Result.isFailure(value)
})

const parts = (question: Question): Answer => {
  const [rule, order] = [Pricing.parse(question.rule), readOrder(question.order)]
  if (Result.isFailure(order)) return { message: order.failure.message }
  const all = Result.isSuccess(rule) ? Formula.explain(rule.success, order.success) : []
  const rows = all.slice(0, MOST_ROWS).map(rowFor)
  if (all.length > MOST_ROWS)
    rows.push({ depth: 0, text: `and ${all.length - MOST_ROWS} more`, value: "", fails: false })
  return { message: "", rows }
}

const verdict = (question: Question): Answer => {
  const rule = Pricing.parse(question.rule)
  if (Result.isFailure(rule)) return { message: rule.failure.description }
  const found = Pricing.verify(rule.success)
  if (found._tag === "Fails") return { message: `It fails for ${JSON.stringify(found.point)}: ${found.error.message}` }
  return { message: found._tag === "Safe" ? "It has a value for every valid order." : "It may fail for some orders." }
}

serve((task: Task, question: Question) => ({ parts, verdict })[task](question))
