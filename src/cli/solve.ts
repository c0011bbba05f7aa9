/** The verb `solve`: exact solutions of a condition or a system, and numeric roots in a range. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Exact from "../Exact.ts"
import * as Expr from "../Expr.ts"
import * as Solve from "../Solve.ts"
import { namesIn } from "./arguments.ts"
import { hasRange, parseRangeBindings } from "./bindings.ts"
import { type Failure, usage, UsageError } from "./failure.ts"
import { assumptionsOf, type Job, type Output, type Verb } from "./job.ts"
import { variableIn } from "./names.ts"

const NONE = "no solution"

const equation = (name: string, value: Expr.Expr): Expr.Expr => Expr.call("eq", [Expr.variable(name), value])

/** The error, with the roots that were found in its message. */
const withRoots = (error: Solve.SolveError): Failure =>
  error._tag === "Unsolved" && error.roots.length > 0
    ? { _tag: error._tag, message: `${error.message}\nAmong the solutions: ${error.roots.join(", ")}` }
    : error

const solveOne = Effect.fnUntraced(function* (job: Job, name: string) {
  const { print } = job
  const solutions = yield* Effect.fromResult(
    Result.mapError(Solve.exact(job.expr, name, assumptionsOf(job)), withRoots)
  )
  if (solutions._tag === "Region") {
    const { condition: expr } = solutions
    const condition = yield* print(expr)
    const text = !Expr.isNum(expr) ? condition : expr.value === 0 ? NONE : "every number"
    return { text, json: { result: solutions._tag, condition } }
  }
  const lines = yield* Effect.forEach(solutions.roots, (root) => print(equation(name, root)))
  const roots = yield* Effect.forEach(solutions.roots, print)
  const conditions = yield* Effect.forEach(solutions.conditions, print)
  const period = solutions._tag === "Periodic" ? yield* print(solutions.period) : undefined
  return {
    text: [
      ...(lines.length === 0 ? [NONE] : lines),
      ...(period === undefined ? [] : [`plus any whole multiple of ${period}`]),
      ...conditions.map((condition) => `where ${condition}`)
    ].join("\n"),
    json: { result: solutions._tag, roots, period, conditions }
  }
})

const solveSeveral = Effect.fnUntraced(function* (
  job: Job,
  equations: ReadonlyArray<Expr.Expr>,
  names: ReadonlyArray<string>
) {
  const solutions = yield* Effect.fromResult(Solve.system(equations, names, assumptionsOf(job)))
  const describe = (name: string, value: Expr.Expr): Effect.Effect<string, Failure> =>
    Expr.isVar(value) && value.name === name
      ? Effect.map(job.print(value), (text) => `${text} is free`)
      : job.print(equation(name, value))
  const lines = yield* Effect.forEach(solutions, (solution) =>
    Effect.forEach(names, (name) => describe(name, solution[name]))
  )
  const values = yield* Effect.forEach(solutions, (solution) =>
    Effect.forEach(names, (name) => job.print(solution[name]))
  )
  return {
    text: lines.length === 0 ? NONE : lines.map((parts) => parts.join(", ")).join("\n"),
    json: { result: values.map((texts) => Object.fromEntries(names.map((name, i) => [name, texts[i]]))) }
  }
})

const solveInRange = (job: Job): Result.Result<Output, Failure> =>
  Result.gen(function* () {
    const { ends, env, name } = yield* parseRangeBindings(job)
    const { functions, limits } = job.options
    const [low, high] = yield* Result.all(
      ends.map((end) =>
        typeof end === "number"
          ? Result.succeed(end)
          : Result.orElse(Exact.toNumber(end, env, { functions, limits }), ({ message }) =>
              usage(`An end is not a number: ${message}`)
            )
      )
    )
    const result = yield* Solve.numeric(job.expr, name, { within: [low, high], env, functions, limits })
    const lines = [...result.roots.map(String), ...result.unresolved.map(([from, to]) => `unresolved: ${from}..${to}`)]
    return { text: lines.join("\n") || NONE, json: { result } }
  })

/** `solve FORMULA x`, `solve FORMULA x=0..1`, and `solve FORMULA FORMULA … x,y`. */
export const solve: Verb = {
  takes: { what: "the unknowns", count: "one or more" },
  flags: ["positive"],
  run: Effect.fnUntraced(function* (job: Job) {
    if (job.operands.some(hasRange)) return yield* Effect.fromResult(solveInRange(job))
    const words = namesIn(job.operands.at(-1)) ?? []
    if (words.length === 0) return yield* new UsageError({ message: "solve needs the unknowns after the formula" })
    const equations = [job.expr, ...(yield* Effect.forEach(job.operands.slice(0, -1), job.parse))]
    const names = yield* Effect.fromResult(Result.all(words.map((word) => variableIn(word, equations))))
    return names.length === 1 && equations.length === 1
      ? yield* solveOne(job, names[0])
      : yield* solveSeveral(job, equations, names)
  })
}
