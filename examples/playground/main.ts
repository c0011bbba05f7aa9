import { Option, Result } from "effect"
import {
  Algebra,
  Calculus,
  Compile,
  Diagram,
  Expr,
  Infix,
  Latex,
  MathMl,
  type Parser,
  Postfix,
  Prefix,
  Tree
} from "effect-expr"
import { byId, create, showMarkup } from "./dom.ts"
import { plot } from "./plot.ts"

/** Tight enough to keep up with typing. */
const limits = { length: 5000, nodes: 3000, work: 1_000_000, digits: 2000 }

const input = byId<HTMLTextAreaElement>("formula")
const variable = byId<HTMLSelectElement>("variable")
const dag = byId<HTMLInputElement>("dag")

/** The last formula that could be read, and the position of each slider so far. */
let formula: Expr.Expr = Expr.num(0)
const settings = new Map<string, number>()

const typeset = MathMl.print({ display: "block", limits })
const others = () => Tree.variables(formula).filter((name) => name !== variable.value)

const showError = (message: string, span?: Parser.Span) => {
  const text = `${input.value} `
  const { end, start } = span ?? { start: 0, end: 0 }
  const stop = Math.max(end, start + 1)
  const parts = span ? [text.slice(0, start), create("mark", {}, text.slice(start, stop)), text.slice(stop)] : [text]
  byId("marks").replaceChildren(...parts)
  byId("error").textContent = message
  input.ariaInvalid = String(message !== "")
}

const showPlot = () => {
  const f = Compile.gradient(formula, [variable.value, ...others()])
  const values = others().map((name) => settings.get(name) ?? 1)
  showMarkup(
    "plot",
    Result.map(f, (at) =>
      plot({ slope: (x) => at([x, ...values]).gradient[0], value: (x) => at([x, ...values]).value })
    )
  )
}

const slider = (name: string) => {
  const value = String(settings.get(name) ?? 1)
  const shown = create("span", { ariaHidden: "true" }, value)
  const range = create("input", { type: "range", min: "-5", max: "5", step: "0.1", value })
  range.addEventListener("input", () => {
    settings.set(name, range.valueAsNumber)
    shown.textContent = range.value
    showPlot()
  })
  return create("label", {}, name, range, shown)
}

const showCalculus = () => {
  const slope = Result.map(Calculus.derivative(formula, variable.value), (raw) =>
    Result.getOrElse(Algebra.simplify(raw, { limits }), () => raw)
  )
  showMarkup("derivative", Result.flatMap(slope, typeset))
  byId("sliders").replaceChildren(...others().map(slider))
  showPlot()
}

const showDiagram = () => showMarkup("diagram", Diagram.svg(formula, { dag: dag.checked, limits }))

const showSimplified = () => {
  const simplified = Algebra.simplifyWithConditions(formula, { limits })
  showMarkup(
    "simplified",
    Result.flatMap(simplified, ({ expr }) => typeset(expr))
  )
  const conditions = Result.all((Result.getOrUndefined(simplified)?.conditions ?? []).map(MathMl.print({ limits })))
  showMarkup(
    "conditions",
    Result.map(conditions, (all) => (all.length === 0 ? "" : `where${all.join(" and")}`))
  )
  if (Result.isFailure(simplified) && simplified.failure._tag === "DivisionByZero") {
    showError(simplified.failure.message, Option.getOrUndefined(Infix.locate(input.value, simplified.failure.path)))
  }
}

const showNotations = () => {
  const printed = Object.entries({ LaTeX: Latex.print, Prefix: Prefix.print, Postfix: Postfix.print }).map(
    ([name, print]) => [name, Result.getOrElse(print(formula, { limits }), ({ message }) => message)]
  )
  const rows = [["Infix", Infix.print(formula, { let: dag.checked, limits })], ...printed]
  byId("notations").replaceChildren(...rows.flatMap(([name, text]) => [create("dt", {}, name), create("dd", {}, text)]))
}

const update = () => {
  const read = Infix.parseResult(input.value, { limits })
  document.querySelector("main")?.classList.toggle("stale", Result.isFailure(read))
  if (Result.isFailure(read)) {
    const { description, span, suggestion = "" } = read.failure
    return showError(`${description}. ${suggestion}`, span)
  }
  formula = read.success
  const names = Tree.variables(formula)
  const chosen = [variable.value, "x", ...names].find((name) => names.includes(name)) ?? "x"
  variable.replaceChildren(
    ...(names.length > 0 ? names : [chosen]).map((name) =>
      create("option", { value: name, selected: name === chosen }, name)
    )
  )
  showError("")
  showMarkup("typeset", typeset(formula))
  for (const show of [showSimplified, showCalculus, showDiagram, showNotations]) show()
}

const load = (sample: Element) => {
  input.value = sample.textContent
  update()
}

input.addEventListener("input", update)
variable.addEventListener("change", showCalculus)
dag.addEventListener("change", update)
for (const sample of byId("samples").children) sample.addEventListener("click", () => load(sample))
load(byId("samples").children[0])
