/** Holds an answer against the condition itself: its values on a grid, its changes of sign, and its true value at each root. */
import { Result } from "effect"
import { Evaluate, Exact, Expr, type Solve, Tree } from "effect-expr"
import { valueAt } from "../support/helpers.ts"
import { sized } from "../support/size.ts"

type Env = Record<string, number>

const REACH = 12
const PER_UNIT = sized(4, 32)

/** Multiples of a power of 2, on which the roots of exercises tend to lie, and points between them. */
const GRID = Array.from({ length: 4 * REACH * PER_UNIT + 1 }, (_, i) => i / (2 * PER_UNIT) - REACH + (i % 2) * 0.003_71)

const LIMITS = { limits: { digits: 120, work: 400_000 } }

/** The true truth of a condition, where it can be had. Without a value it is false. */
const truly = (condition: Expr.Expr, env: Env): boolean | undefined =>
  Result.match(Exact.toNumber(condition, env, LIMITS), {
    onSuccess: (value) => value !== 0,
    onFailure: ({ _tag }) => (_tag === "LimitExceeded" ? undefined : false)
  })

const holds = (condition: Expr.Expr, env: Env): boolean => Boolean(valueAt(condition, env))

/** Where a function passes through 0 on the grid, found by bisection. A pole or a jump is left out. */
const crossings = (f: (x: number) => number): Array<number> => {
  const values = GRID.map(f)
  return GRID.slice(1).flatMap((high, i) => {
    if (!(values[i] * values[i + 1] < 0) || Math.min(Math.abs(values[i]), Math.abs(values[i + 1])) < 1e-9) return []
    let low = GRID[i]
    for (let step = 0; step < 44; step++) {
      const middle = (low + high) / 2
      if (f(middle) * values[i] > 0) low = middle
      else high = middle
    }
    return Math.abs(f(low)) + Math.abs(f(high)) < 1e-8 ? [low] : []
  })
}

/** The first thing that is wrong with an answer at some values of the parameters. Where its conditions fail, it is `"silent"`. */
export const faultIn = (asked: Expr.Expr, name: string, answer: Solve.Solutions, env: Env = {}): string | undefined => {
  const condition = Expr.isCondition(asked) ? asked : Expr.call("eq", [asked, 0])
  const at = (x: number): Env => ({ ...env, [name]: x })
  if (answer._tag === "Region") {
    // Rounding makes doubles miss an identity at most points, and each true value there takes a proof.
    const suspects = GRID.map(at).filter(
      (point) => valueAt(answer.condition, point) !== Number(holds(condition, point))
    )
    for (const point of suspects.filter((_, i) => i % Math.ceil(suspects.length / sized(3, 20)) === 0)) {
      const [truth, exact] = [truly(condition, point), Exact.toNumber(answer.condition, point, LIMITS)]
      if (exact._tag === "Failure" && exact.failure._tag !== "LimitExceeded") return `no value at ${point[name]}`
      if (truth !== undefined && exact._tag === "Success" && exact.success !== Number(truth))
        return `wrong at ${point[name]}`
    }
    return undefined
  }
  if (!answer.conditions.every((each) => truly(each, env))) return "silent"
  const period = answer._tag === "Periodic" ? answer.period : undefined
  const step = period === undefined ? Infinity : valueAt(period, env)
  if (!(step > 0)) return `the period is ${step}`
  const values = answer.roots.map((root) =>
    Result.getOrElse(Exact.toNumber(root, env, LIMITS), () => valueAt(root, env))
  )
  if (values.some(Number.isNaN)) return "a root has no value"
  if (Object.keys(env).length === 0) {
    if (values.some((value, i) => i > 0 && value <= values[i - 1])) return "the roots do not ascend"
    if (period !== undefined && (values[0] < 0 || values.at(-1)! >= step)) return "the roots are not within one period"
  }
  const samples = answer.roots.flatMap((root) =>
    period ? [0, -3, 1].map((k) => Expr.add(root, Expr.mul(k, period))) : [root]
  )
  for (const root of samples) {
    if (truly(Tree.substitute(condition, { [name]: root }), env) === false) return `${String(root)} is no root`
  }
  const isListed = (x: number, tolerance = 1e-9): boolean =>
    values.some((root) => Math.abs(x - root - (period ? step * Math.round((x - root) / step) : 0)) < tolerance)
  const onGrid = GRID.find((x) => holds(condition, at(x)) && !isListed(x) && truly(condition, at(x)))
  if (onGrid !== undefined) return `${onGrid} is missing`
  if (condition._tag !== "Call" || condition.name !== "eq") return undefined
  // A single point without a value, or in a case of its own, looks like a root from both sides. The grid speaks for those.
  const pivots = [Evaluate.domain(condition), ...condition.args]
    .flatMap((part) => [...Tree.preorder(part)])
    .flatMap((node) =>
      node._tag === "Call" && ["ne", "gt", "sign"].includes(node.name)
        ? [Expr.sub(node.args[0], node.args[1] ?? 0)]
        : []
    )
  const isHole = (x: number): boolean => pivots.some((pivot) => Math.abs(valueAt(pivot, at(x))) < 1e-6)
  const difference = Expr.sub(condition.args[0], condition.args[1])
  // Doubles place a multiple root only roughly.
  const missed = crossings((x) => valueAt(difference, at(x))).find((x) => !isListed(x, 1e-3) && !isHole(x))
  return missed === undefined ? undefined : `${missed} is missing`
}

/** An answer on one line. */
export const shown = (result: Result.Result<Solve.Solutions, Solve.SolveError>): string => {
  if (Result.isFailure(result)) {
    const { failure } = result
    return failure._tag === "Unsolved" && failure.roots.length > 0
      ? `Unsolved, with ${failure.roots.join(", ")}`
      : failure._tag
  }
  const answer = result.success
  if (answer._tag === "Region") return `where ${String(answer.condition)}`
  const every = answer._tag === "Periodic" ? ` every ${String(answer.period)}` : ""
  return `{${answer.roots.join(", ")}}${every}${answer.conditions.length > 0 ? ` if ${answer.conditions.join("; ")}` : ""}`
}
