// The rule editor: a formula over an order, with the value of each of its parts. What may be slow is left to a worker.
import { EditorView } from "@codemirror/view"
import { Background } from "./background.ts"
import { byId, create } from "./dom.ts"
import { formulaSupport } from "./editor.ts"
import { type Answer, Pricing, type Question, type Row, type Task, TASKS } from "./pricing.ts"

const RULE = `# Gold customers get 15% off
let goods = sum(lines.amount) * (customer.tier == "gold" ? 0.85 : 1);
round(goods + (express ? 4.90 : 0) + (tip ?? 0), 2)`

const orderBox = byId<HTMLTextAreaElement>("order")
const example = { customer: { age: 34, tier: "gold" }, lines: [{ amount: 19.99 }, { amount: 5.01 }], express: true }
orderBox.value = JSON.stringify(example, undefined, 2)

const elementFor = ({ depth, fails, text, value }: Row): HTMLElement => {
  const part = create("td", {}, text)
  part.style.paddingLeft = `${Math.min(depth, 8)}rem`
  return create("tr", { className: fails ? "fails" : "" }, part, create("td", {}, value))
}

const background = new Background<Task, Question, Answer>({
  start: () => new Worker(new URL("./work/pricing-worker.ts", import.meta.url), { type: "module" }),
  tasks: TASKS,
  note: (message) => ({ message }),
  receive: (task, { message, rows = [] }, isLatest) => {
    byId(task === "parts" ? "order-error" : task).textContent = message
    if (task === "parts") byId(task).replaceChildren(...rows.map(elementFor))
    byId(task).ariaBusy = String(!isLatest)
  }
})

const ask = (...tasks: ReadonlyArray<Task>): void => {
  for (const task of tasks) byId(task).ariaBusy = "true"
  background.ask(tasks, { rule: view.state.doc.toString(), order: orderBox.value })
}

const view = new EditorView({
  doc: RULE,
  parent: byId("rule"),
  extensions: [
    formulaSupport(Pricing),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "The rule" }),
    EditorView.updateListener.of(({ docChanged }) => docChanged && ask(...TASKS))
  ]
})

orderBox.addEventListener("input", () => ask("parts"))
ask(...TASKS)
