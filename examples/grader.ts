// Grades what students type, in LaTeX or plain text, and tells them what is wrong.
import { Result } from "effect"
import { Answer } from "effect-expr"

const remarkOn = (grade: Answer.Grade): string => {
  switch (grade._tag) {
    case "Right":
      return "right"
    case "Wrong":
      return grade.reason
    case "Unreadable":
      return grade.error.description
    case "Unknown":
      return "a teacher should look at this"
  }
}

const ask = (task: string, key: string, responses: ReadonlyArray<string>, options?: Answer.GraderOptions): void => {
  const grade = Result.getOrThrow(Answer.grader(key, options))
  console.log(task)
  for (const response of responses) console.log(`  ${response}: ${remarkOn(grade(response))}`)
}

const tex = String.raw

ask("Solve 3x² - 7x + 2 = 0.", tex`\frac{1}{3}, 2`, [
  "x = 2 or x = 1/3",
  tex`\frac{7 \pm 5}{6}`,
  "x = 2",
  tex`\frac{1}`
])
ask("Solve x² < 4.", "-2 < x < 2", ["(-2, 2)", "[-2, 2)", "x < 2"])
ask("Factor 2x² + 4x - 6.", "2(x - 1)(x + 3)", ["2(x + 3)(x - 1)", "(2x - 2)(x + 3)", "2(x + 1)(x - 3)"], {
  form: "factored"
})
ask("Find the area of a circle of radius 2 cm.", tex`4\pi \text{ cm}^2`, ["12.57", "12.57 cm"], { tolerance: 0.001 })
