// Reads the formula at each key, and leaves all that may be slow to workers.
import { Option, Result } from "effect"
import { Expr, Infix, Tree } from "effect-expr"
import { followAddress, keepInAddress } from "./address.ts"
import { math } from "./answers.ts"
import { Background } from "./background.ts"
import { byId, create } from "./dom.ts"
import { limits } from "./limits.ts"
import { type Answer, type Question, type Task, TASKS } from "./messages.ts"
import { centre, showAnswer, showError } from "./show.ts"
import { positionOf, slider } from "./sliders.ts"

const input = byId<HTMLTextAreaElement>("formula")
const variable = byId<HTMLSelectElement>("variable")
const notation = byId<HTMLFormElement>("notation")
const [at, dag, slope] = ["at", "dag", "slope"].map((id) => byId<HTMLInputElement>(id))
const samples = Array.from(byId("samples").children)

/** The last text that could be read, and its formula. */
let current: { readonly text: string; readonly formula: Expr.Expr } | undefined

const parametersOf = (formula: Expr.Expr) => Tree.variables(formula).filter((name) => name !== variable.value)

const receive = (task: Task, answer: Answer, isLatest: boolean) => {
  showAnswer(task, answer)
  byId(task).ariaBusy = String(!isLatest)
  if (task === "diagram") centre(byId(task))
  if (answer.fault !== undefined && isLatest && input.value === current?.text) {
    showError(answer.fault.message, Option.getOrUndefined(Infix.locate(input.value, answer.fault.path)))
  }
}

const background = () =>
  new Background<Task, Question, Answer>({
    start: () => new Worker(new URL("./work/worker.ts", import.meta.url), { type: "module" }),
    tasks: TASKS,
    note: (note) => ({ lines: [[{ note }]] }),
    receive
  })

// The plot has a worker to itself, so that it follows a slider while an antiderivative is being sought.
const [plotter, calculator] = [background(), background()]

const ask = (...tasks: ReadonlyArray<Task>) => {
  if (current === undefined) return
  const question: Question = {
    formula: current.formula.toJSON(),
    variable: variable.value,
    at: at.value.trim(),
    parameters: new Map(parametersOf(current.formula).map((name) => [name, positionOf(name)])),
    notation: notation.querySelector<HTMLInputElement>(":checked")?.value ?? "",
    sharesParts: dag.checked,
    showsSlope: slope.checked
  }
  for (const task of tasks) byId(task).ariaBusy = "true"
  const others = tasks.filter((task) => task !== "plot")
  if (tasks.includes("plot")) plotter.ask(["plot"], question)
  calculator.ask(others, question)
}

const refresh = () => {
  if (current === undefined) return
  byId("at-name").textContent = variable.value
  const sliders = parametersOf(current.formula).map((name) => slider(name, () => ask("plot", "digits")))
  byId("sliders").replaceChildren(...sliders)
  ask(...TASKS)
}

const offerVariables = (names: ReadonlyArray<string>) => {
  const chosen = [variable.value, "x", ...names].find((name) => names.includes(name)) ?? "x"
  const option = (name: string) => create("option", { value: name, selected: name === chosen }, name)
  variable.replaceChildren(...(names.length > 0 ? names : [chosen]).map(option))
}

const read = () => {
  const parsed = Infix.parseResult(input.value, { limits })
  document.querySelector("main")?.classList.toggle("stale", Result.isFailure(parsed))
  if (Result.isFailure(parsed)) {
    const { description, span, suggestion = "" } = parsed.failure
    return showError(`${description}. ${suggestion}`, span)
  }
  const formula = parsed.success
  current = { text: input.value, formula }
  showError("")
  showAnswer("typeset", { lines: [[math(formula)]] })
  byId("solutions-label").textContent = Expr.isCondition(formula) ? "Solutions" : "Zero at"
  offerVariables(Tree.variables(formula))
  refresh()
}

const load = (text: string) => {
  input.value = text
  read()
}

input.addEventListener("input", () => {
  keepInAddress(input.value)
  read()
})
variable.addEventListener("change", refresh)
at.addEventListener("input", () => ask("digits"))
slope.addEventListener("change", () => ask("plot"))
dag.addEventListener("change", () => ask("diagram", "written"))
notation.addEventListener("change", () => ask("written"))
for (const sample of samples) {
  sample.addEventListener("click", () => {
    keepInAddress(sample.textContent)
    load(sample.textContent)
  })
}
followAddress((text) => load(text ?? samples[0].textContent))
