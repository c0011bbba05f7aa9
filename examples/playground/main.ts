// Reads the formula at each key, and leaves all that may be slow to workers.
import { Option, Result } from "effect"
import { Expr, Infix, Latex, Tree } from "effect-expr"
import { followAddress, keepInAddress } from "./address.ts"
import { math } from "./answers.ts"
import { Background } from "./background.ts"
import { byId, create } from "./dom.ts"
import { functionOf } from "./graph.ts"
import { limits } from "./limits.ts"
import { type Answer, type Question, type Task, TASKS, type View } from "./messages.ts"
import { onPanOrZoom } from "./pan-zoom.ts"
import { describeParseError } from "./parse-error.ts"
import { centre, showAnswer, showError } from "./show.ts"
import { positionOf, slider } from "./sliders.ts"

const input = byId<HTMLTextAreaElement>("formula")
const variable = byId<HTMLSelectElement>("variable")
const notation = byId<HTMLFormElement>("notation")
const [at, dag, slope] = ["at", "dag", "slope"].map((id) => byId<HTMLInputElement>(id))
const samples = Array.from(byId("samples").children)

/** The last text that could be read, and its formula. */
let current: { readonly text: string; readonly formula: Expr.Expr } | undefined

/** The view that the visitor has moved to, and the one that the plot last chose for the current formula. */
let movedView: View | undefined
let fittedView: View | undefined

const variablesOf = (formula: Expr.Expr) => Tree.variables(functionOf(formula))
const parametersOf = (formula: Expr.Expr) => variablesOf(formula).filter((name) => name !== variable.value)

const receive = (task: Task, answer: Answer, isLatest: boolean) => {
  showAnswer(task, answer)
  byId(task).ariaBusy = String(!isLatest)
  if (task === "plot" && isLatest && movedView === undefined) fittedView = answer.view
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
    showsSlope: slope.checked,
    // While a slider moves, the x-axis stays as it is.
    view: movedView ?? (fittedView && { left: fittedView.left, right: fittedView.right })
  }
  for (const task of tasks) byId(task).ariaBusy = "true"
  const others = tasks.filter((task) => task !== "plot")
  if (tasks.includes("plot")) plotter.ask(["plot"], question)
  calculator.ask(others, question)
}

const forgetView = () => {
  movedView = undefined
  fittedView = undefined
}

const refresh = () => {
  if (current === undefined) return
  forgetView()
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

/** Infix has no use for these characters, except inside a quoted name. */
const LOOKS_LIKE_LATEX = /[\\{$]/

const read = () => {
  const infix = Infix.parseResult(input.value, { limits })
  const isLatex = Result.isFailure(infix) && LOOKS_LIKE_LATEX.test(input.value)
  const parsed = isLatex ? Latex.parseResult(input.value, { limits }) : infix
  byId("typeset-label").textContent = isLatex ? "From LaTeX" : "Formula"
  document.querySelector("main")?.classList.toggle("stale", Result.isFailure(parsed))
  if (Result.isFailure(parsed)) return showError(describeParseError(parsed.failure), parsed.failure.span)
  const formula = parsed.success
  current = { text: input.value, formula }
  showError("")
  showAnswer("typeset", { lines: [[math(formula)]] })
  byId("solutions-label").textContent = Expr.isCondition(formula) ? "Solutions" : "Zero at"
  offerVariables(variablesOf(formula))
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
onPanOrZoom(byId("plot"), (change) => {
  const view = movedView ?? fittedView
  if (view === undefined) return
  movedView = change(view)
  ask("plot")
})
byId("fit").addEventListener("click", () => {
  forgetView()
  ask("plot")
})
for (const sample of samples) {
  sample.addEventListener("click", () => {
    keepInAddress(sample.textContent)
    load(sample.textContent)
  })
}
followAddress((text) => load(text ?? samples[0].textContent))
