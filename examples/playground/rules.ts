// The rule editor: a formula over an order, with the value of each of its parts.
import { EditorView } from "@codemirror/view"
import { BigDecimal, Result, Schema } from "effect"
import { Formula } from "effect-expr"
import { byId, create } from "./dom.ts"
import { formulaSupport } from "./editor.ts"

const Amount = Schema.Number.check(Schema.isGreaterThanOrEqualTo(0))

const Order = Schema.Struct({
  customer: Schema.Struct({
    age: Schema.Int.check(Schema.isBetween({ minimum: 0, maximum: 130 })).annotate({ description: "In years" }),
    tier: Schema.Literals(["basic", "silver", "gold"]).annotate({ description: "The loyalty level" })
  }),
  lines: Schema.Array(Schema.Struct({ amount: Amount.annotate({ description: "The price of a line" }) })),
  express: Schema.Boolean.annotate({ description: "Whether it ships today" }),
  tip: Schema.optional(Amount).annotate({ description: "May be missing" })
})

const Pricing = Formula.language(Order)
const readOrder = Schema.decodeResult(Schema.fromJsonString(Order))

const RULE = `# Gold customers get 15% off
let goods = sum(lines.amount) * (customer.tier == "gold" ? 0.85 : 1);
round(goods + (express ? 4.90 : 0) + (tip ?? 0), 2)`

const orderBox = byId<HTMLTextAreaElement>("order")
const example = { customer: { age: 34, tier: "gold" }, lines: [{ amount: 19.99 }, { amount: 5.01 }], express: true }
orderBox.value = JSON.stringify(example, undefined, 2)

const verdictOn = (rule: Formula.Formula<typeof Order.Type>): string => {
  const verdict = Pricing.verify(rule)
  if (verdict._tag === "Fails") return `It fails for ${JSON.stringify(verdict.point)}: ${verdict.error.message}`
  return verdict._tag === "Safe" ? "It has a value for every valid order." : "It may fail for some orders."
}

const rowFor = ({ depth, text, value }: Formula.Part): HTMLElement => {
  const shown = Result.match(value, { onSuccess: BigDecimal.format, onFailure: (error) => error.message })
  const part = create("td", {}, text.replace(/\s+/g, " "))
  part.style.paddingLeft = `${depth}rem`
  return create("tr", { className: value._tag }, part, create("td", {}, shown))
}

const show = (): void => {
  const [rule, order] = [Pricing.parse(view.state.doc.toString()), readOrder(orderBox.value)]
  byId("verdict").textContent = Result.match(rule, { onSuccess: verdictOn, onFailure: (error) => error.description })
  byId("order-error").textContent = Result.isFailure(order) ? order.failure.message : ""
  const parts = Result.isSuccess(rule) && Result.isSuccess(order) ? Formula.explain(rule.success, order.success) : []
  byId("parts").replaceChildren(...parts.map(rowFor))
}

const view = new EditorView({
  doc: RULE,
  parent: byId("rule"),
  extensions: [
    formulaSupport(Pricing),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "The rule" }),
    EditorView.updateListener.of(({ docChanged }) => docChanged && show())
  ]
})

orderBox.addEventListener("input", show)
show()
