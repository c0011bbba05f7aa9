// The grading page: a key, some responses, and the grade of each. The grading is left to a worker.
import { Background } from "./background.ts"
import { byId, create } from "./dom.ts"
import type { Exercise, Graded, Grades } from "./work/grading-worker.ts"

/** Some keys, each with responses that show what the grader accepts and why it refuses. */
const SAMPLES: Readonly<Record<string, ReadonlyArray<string>>> = {
  "1 \\pm \\sqrt{19}": ["x = 1 - sqrt(19) or x = (2 + sqrt(76))/2", "1 + \\sqrt{19}", "5.36, -3.36", "1 + sqrt(19"],
  "(-\\infty, 0] \\cup (2, 3)": ["x <= 0 or 2 < x < 3", "(-inf, 0) U (2, 3)"],
  "\\sin 2x": ["2 sin(x) cos(x)", "2 \\sin x"],
  "15\\text{ cm}^2": ["15", "15 cm^2", "15 cm"]
}

const key = byId<HTMLInputElement>("key")
const responses = byId<HTMLTextAreaElement>("responses")

const itemFor = ({ grade, reason, response }: Graded): HTMLElement =>
  create("li", { className: grade }, create("code", {}, response), create("strong", {}, grade), ` ${reason}`)

const background = new Background<"grades", Exercise, Grades>({
  start: () => new Worker(new URL("./work/grading-worker.ts", import.meta.url), { type: "module" }),
  tasks: ["grades"],
  note: (problem) => ({ problem, grades: [] }),
  receive: (task, { grades, problem = "" }, isLatest) => {
    byId("problem").textContent = problem
    byId("problem").classList.toggle("error", problem !== "")
    byId(task).replaceChildren(...grades.map(itemFor))
    byId(task).ariaBusy = String(!isLatest)
  }
})

const ask = (): void => {
  const [form, tolerance] = ["form", "tolerance"].map((id) => byId<HTMLSelectElement>(id).value)
  byId("grades").ariaBusy = "true"
  background.ask(["grades"], {
    key: key.value,
    responses: responses.value.split("\n").filter((line) => line.trim() !== ""),
    options: {
      form: form === "" ? undefined : (form as Exercise["options"]["form"]),
      tolerance: tolerance === "" ? undefined : Number(tolerance),
      domain: byId<HTMLInputElement>("same-domain").checked ? "same" : undefined
    }
  })
}

const load = (sample: string): void => {
  key.value = sample
  responses.value = SAMPLES[sample].join("\n")
  ask()
}

for (const sample of Object.keys(SAMPLES))
  byId("samples").append(create("button", { type: "button", onclick: () => load(sample) }, sample), " ")
byId("exercise").addEventListener("input", ask)
byId("exercise").addEventListener("submit", (event) => event.preventDefault())
load(Object.keys(SAMPLES)[0])
