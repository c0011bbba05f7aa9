// Grades what students type in LaTeX: the solutions of an equation, and a factored form.
import { Result } from "effect"
import { Algebra, Expr, Latex, Solve, Tree } from "effect-expr"

/** Answers come from strangers. */
const options = { variables: ["x"], limits: Expr.strictLimits }

const read = (latex: string) =>
  Result.mapError(Latex.parseResult(latex, options), ({ message }) => message.split("\n")[0])

/** Says where an answer goes wrong. The task is on the left of the comparison. */
const compare = (task: Expr.Expr, answer: Expr.Expr): string => {
  if (Expr.isCondition(task) !== Expr.isCondition(answer)) return "that is another kind of answer"
  const verdict = Algebra.equivalent(task, answer, options)
  if (verdict._tag !== "Different") return verdict._tag === "Equal" ? "right" : "a teacher should look at this"
  const x = String(verdict.exactly?.x ?? verdict.point.x)
  if (!Expr.isCondition(task)) return `at x = ${x} that is ${verdict.right}, not ${verdict.left}`
  return verdict.left === 1 ? `x = ${x} is missing` : `x = ${x} is no solution`
}

/** Whether an answer has the bare x against constants, and so does not just repeat the task. */
const isSolved = (answer: Expr.Expr): boolean => {
  if (!Expr.isCall(answer) || !Expr.isCondition(answer)) return false
  if (answer.name === "and" || answer.name === "or") return answer.args.every(isSolved)
  return answer.args.some(Expr.isVar) && answer.args.some((side) => Tree.variables(side).length === 0)
}

const isFactored = (answer: Expr.Expr): boolean =>
  Result.getOrElse(Algebra.hasForm(answer, "factored", options), () => false)

const grade = (latex: string, isFinished: (answer: Expr.Expr) => boolean, answers: ReadonlyArray<string>): void => {
  const task = Latex.parseUnsafe(latex)
  const key = Expr.isCondition(task) ? Result.getOrThrow(Solve.exact(task, "x")) : undefined
  console.log(`${latex}${key?._tag === "Finite" ? ` has the roots ${key.roots.join(", ")}` : ""}`)
  for (const text of answers) {
    const remark = Result.map(read(text), (answer) => {
      const outcome = compare(task, answer)
      return outcome === "right" && !isFinished(answer) ? "true, but not finished" : outcome
    })
    console.log(`  ${text}: ${Result.merge(remark)}`)
  }
}

const tex = String.raw

grade("3x^2 - 7x + 2 = 0", isSolved, [
  tex`x = \frac{1}{3} \lor x = 2`,
  "x = 2",
  "(3x - 1)(x - 2) = 0",
  "2",
  tex`x = \frac{1}`
])
grade(tex`\sqrt{x + 2} = x`, isSolved, ["x = 2", tex`x = -1 \lor x = 2`])
grade("2x^2 + 4x - 6", isFactored, ["2(x - 1)(x + 3)", "(2x - 2)(x + 3)", "2(x + 1)(x - 3)"])
