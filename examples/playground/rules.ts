// The rule editor: a formula over an order, with the value of each of its parts. What may be slow is left to a worker.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands"
import { EditorState } from "@codemirror/state"
import { EditorView, keymap } from "@codemirror/view"
import * as CodeMirror from "effect-expr/CodeMirror"
import { Background } from "./background.ts"
import { byId, create } from "./dom.ts"
import { type Answer, LANGUAGES, type Question, type ResultType, type Row, type Task, TASKS } from "./pricing.ts"

const RULES: Record<ResultType, string> = {
  number: `# Gold customers get 15% off
let goods = sum(lines.price * lines.qty);
let rate = customer.tier == "gold" ? 0.85 : 1;
round(goods * rate + (express ? 4.90 : 0) + (tip ?? 0), 2)`,
  condition: `# Free shipping for weekend gifts, and for three books
("gift" in tags and weekday(placed) >= 6)
  or sum(lines.qty where lines.kind == "book") >= 3`,
  text: `# The shipping label
concat(upper(customer.tier), any(lines.kind == "food") ? ", keep cool" : "")`,
  date: `# The day of delivery
addDays(placed, express ? 1 : 5)`
}

const orderBox = byId<HTMLTextAreaElement>("order")
orderBox.value = `{
  "customer": { "age": 34, "tier": "gold" },
  "lines": [
    { "price": 9.95, "qty": 2, "kind": "book" },
    { "price": 1.70, "qty": 3, "kind": "food" }
  ],
  "placed": "2027-03-06T09:30:00Z",
  "tags": ["gift"],
  "express": true
}`

const returnsBox = byId<HTMLSelectElement>("returns")
const dialectBox = byId<HTMLSelectElement>("dialect")
let returns = returnsBox.value as ResultType

const elementFor = ({ depth, fails, text, value }: Row): HTMLElement => {
  const part = create("td", {}, text)
  part.style.paddingLeft = `${Math.min(depth, 8)}rem`
  return create("tr", { className: fails ? "fails" : "" }, part, create("td", {}, value))
}

const background = new Background<Task, Question, Answer>({
  start: () => new Worker(new URL("./work/pricing-worker.ts", import.meta.url), { type: "module" }),
  tasks: TASKS,
  note: (message) => ({ message, fails: true }),
  receive: (task, { fails = false, message, rows = [] }, isLatest) => {
    const line = byId(task === "parts" ? "order-error" : task)
    line.textContent = message
    line.classList.toggle("error", fails)
    if (task === "parts") byId(task).replaceChildren(...rows.map(elementFor))
    byId(task).ariaBusy = String(!isLatest)
  }
})

const ask = (...tasks: ReadonlyArray<Task>): void => {
  for (const task of tasks) byId(task).ariaBusy = "true"
  const dialect = dialectBox.value as Question["dialect"]
  background.ask(tasks, { returns, rule: view.state.doc.toString(), order: orderBox.value, dialect })
}

const newState = (): EditorState =>
  EditorState.create({
    doc: RULES[returns],
    extensions: [
      CodeMirror.formula(LANGUAGES[returns]),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The rule" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && ask(...TASKS))
    ]
  })

const view = new EditorView({ state: newState(), parent: byId("rule") })

/** Each type of result keeps its own rule and undo history. */
const states: Partial<Record<ResultType, EditorState>> = {}

returnsBox.addEventListener("change", () => {
  states[returns] = view.state
  returns = returnsBox.value as ResultType
  view.setState(states[returns] ?? newState())
  ask(...TASKS)
})
dialectBox.addEventListener("change", () => ask("sql"))
orderBox.addEventListener("input", () => ask("result", "parts"))
ask(...TASKS)
