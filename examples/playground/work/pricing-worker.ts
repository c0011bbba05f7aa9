// The entry of the rule editor's worker: evaluates a rule and its parts, writes it as SQL, and looks for a failing order.
import { Result, Schema } from "effect"
import { Formula, Sql } from "effect-expr"
import { serve } from "../background.ts"
import { describeParseError } from "../parse-error.ts"
import { type Answer, LANGUAGES, Order, type Question, type Row, type Task } from "../pricing.ts"

/** Few and short enough for the page to lay out between two keys. */
const [MOST_ROWS, MOST_CHARACTERS] = [100, 120]

const readOrder = Schema.decodeResult(Schema.fromJsonString(Order))

const clipped = (text: string) => (text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text)

/** A text is quoted, so that an empty one shows and "true" differs from true. */
const shown = (value: Formula.Output): string =>
  clipped(typeof value === "string" ? JSON.stringify(value) : Formula.format(value))

const rowFor = ({ depth, text, value }: Formula.Part<Formula.Output>): Row => ({
  depth,
  text: clipped(text.replace(/\s+/g, " ")),
  value: Result.match(value, { onSuccess: shown, onFailure: (error) => error.message }),
  fails: Result.isFailure(value)
})

const failure = (message: string): Answer => ({ message, fails: true })

const result = (question: Question): Answer => {
  const [rule, order] = [LANGUAGES[question.returns].parse(question.rule), readOrder(question.order)]
  if (Result.isFailure(rule)) return failure(describeParseError(rule.failure))
  if (Result.isFailure(order)) return failure("The order is not valid.")
  return Result.match(Formula.evaluate(rule.success, order.success, { now: new Date() }), {
    onSuccess: (value) => ({ message: shown(value) }),
    onFailure: (error) => failure(error.message)
  })
}

const parts = (question: Question): Answer => {
  const [rule, order] = [LANGUAGES[question.returns].parse(question.rule), readOrder(question.order)]
  if (Result.isFailure(order)) return failure(order.failure.message)
  const all = Result.isSuccess(rule) ? Formula.explain(rule.success, order.success, { now: new Date() }) : []
  const rows = all.slice(0, MOST_ROWS).map(rowFor)
  if (all.length > MOST_ROWS)
    rows.push({ depth: 0, text: `and ${all.length - MOST_ROWS} more`, value: "", fails: false })
  return { message: "", rows }
}

const verdict = (question: Question): Answer => {
  const language = LANGUAGES[question.returns]
  const rule = language.parse(question.rule)
  if (Result.isFailure(rule)) return { message: "" }
  const found = language.verify(rule.success)
  if (found._tag === "Fails") return failure(`It fails for ${JSON.stringify(found.point)}: ${found.error.message}`)
  return { message: found._tag === "Safe" ? "It has a value for every valid order." : "It may fail for some orders." }
}

/** Where the fields are in the database. ClickHouse keeps a list in an array column, and the others in a table. */
const storageIn = (dialect: Sql.Dialect): Sql.FormulaOptions => {
  const list = (name: string): Sql.ListColumn | Sql.ListTable =>
    dialect === "clickhouse" ? { column: name } : { table: name, on: { order_id: ["orders", "id"] } }
  return {
    dialect,
    columns: { "customer.age": "age", "customer.tier": "tier", ...(dialect !== "clickhouse" && { tags: "tag" }) },
    lists: { lines: list("lines"), tags: list("tags") },
    scales: { "lines.price": 2, tip: 2 }
  }
}

const sql = (question: Question): Answer => {
  const rule = LANGUAGES[question.returns].parse(question.rule)
  if (Result.isFailure(rule)) return { message: "" }
  return Result.match(Sql.print(rule.success, { ...storageIn(question.dialect), now: new Date() }), {
    onSuccess: (message) => ({ message }),
    onFailure: (error) => failure(error.message)
  })
}

serve((task: Task, question: Question) => ({ result, parts, sql, verdict })[task](question))
