/** Compares two conditions by solving for where just one of them holds. */
import { compareValues, type EquivalenceOptions, type Verdict } from "../algebra/proof/equivalence.ts"
import type { Form } from "../algebra/form/form.ts"
import * as Exact from "../exact/Exact.ts"
import { isCondition } from "../expr/Expr.ts"
import { Budget, limitsOf } from "../expr/limits.ts"
import { fromLiteral } from "../expr/literal.ts"
import type { Expr } from "../expr/model.ts"
import { apply, isDigit, num } from "../expr/node.ts"
import { scheduleAll, variablesOf } from "../expr/traversal.ts"
import { substitute } from "../expr/Tree.ts"
import { domainOf } from "../functions/unfold.ts"
import * as Q from "../number/fraction.ts"
import { Finder } from "./equation/finder.ts"
import { type Cells, Line } from "./line.ts"
import { allOf, anyOf, evaluate, holdsAt } from "./logic.ts"
import { pose } from "./problem.ts"
import type { Reals } from "./reals.ts"
import { unlessStuck } from "./stuck.ts"

/** The share of `limits.work` that the solver gets. */
const SHARE = 1 / 4

/** The values that further variables are given in the search for a difference. They are positive and whole. */
const PINS = [1, 2, 3, 5, 7]

/** The whole numbers in the cells that hold: one for each cell that has any. */
const wholesIn = (space: Reals, { cells, repeats }: Cells): Array<Form> => {
  const { calls } = space
  const isPoint = (i: number): boolean => i % 2 === (repeats === undefined ? 1 : 0)
  return cells.flatMap(({ at, holds }, i) => {
    if (!holds || at === undefined) return []
    const floor = calls.standard("floor", at)
    if (isPoint(i)) return space.compare(floor, at) === 0 ? floor : []
    // The point inside an interval is whole if any is.
    return at.value !== undefined && Q.isInteger(at.value) ? at : []
  })
}

const inOneVariable = (
  pair: ReadonlyArray<Expr>,
  name: string,
  options: EquivalenceOptions | undefined,
  budget: Budget
): Verdict | undefined => {
  const { bounds, conditions, space } = pose(pair, [name], options, budget)
  const { forms } = space
  const search = new Finder(space, space.variable(name))
  const [a, b] = conditions
  const domain = allOf([...bounds, ...conditions.map((condition) => domainOf(condition, forms.functions))])
  const cellsOf = (condition: Expr): Cells => new Line(search, space.lower(allOf([domain, condition]))).cells()
  const isWhole = options?.integer?.includes(name) === true
  const members = (found: Cells): Array<Form> =>
    isWhole ? wholesIn(space, found) : found.cells.flatMap(({ at, holds }) => (holds && at) || [])

  const apart = cellsOf(anyOf([allOf([a, apply("not", b)]), allOf([b, apply("not", a)])]))
  const witnesses = members(apart).flatMap((at) => {
    const spelled = space.spelled(at)
    const exact = spelled && space.write(spelled)
    const nearest = exact && Exact.toNumber(exact, {}, { ...options, limits: budget.limits })
    if (exact === undefined || nearest?._tag !== "Success") return []
    budget.spend(500)
    const isDecimal = at.value !== undefined && Q.equals(at.value, fromLiteral(num(nearest.success), 400) ?? Q.ZERO)
    return [{ at, exact, isDecimal, value: nearest.success }]
  })
  const witness = witnesses.find(({ isDecimal }) => isDecimal) ?? witnesses.at(0)
  if (witness !== undefined) {
    const holds = evaluate(space, space.lower(a), (guard) => holdsAt(space, guard, [[search.unknown, witness.at]]))
    return {
      _tag: "Different",
      point: { [name]: witness.value },
      left: Number(holds),
      right: Number(!holds),
      ...(!witness.isDecimal && { exactly: { [name]: witness.exact } })
    }
  }
  const isSettled = apart.cells.every(
    ({ doubt, holds }) => doubt === undefined && !(holds && apart.repeats !== undefined)
  )
  // Two conditions that nowhere both have a value are not called equal.
  return isSettled && members(apart).length === 0 && members(cellsOf(num(1))).length > 0 ? { _tag: "Equal" } : undefined
}

const bySolutions = (
  pair: ReadonlyArray<Expr>,
  options: EquivalenceOptions | undefined,
  budget: Budget
): Verdict | undefined => {
  const plan = scheduleAll(pair)
  const names = variablesOf(plan)
  const attempt = (exprs: ReadonlyArray<Expr>, name: string): Verdict | undefined =>
    unlessStuck(
      () => inOneVariable(exprs, name, options, budget),
      () => undefined
    )
  if (names.length === 1) return attempt(pair, names[0])
  for (const [round, name] of [...names, ...names].entries()) {
    budget.spend(50 * plan.nodes.length)
    const pins = names.flatMap((other, i) =>
      other === name ? [] : [[other, PINS[(i + round) % PINS.length]] as const]
    )
    const verdict = attempt(
      pair.map((expr) => substitute(expr, new Map(pins))),
      name
    )
    if (verdict?._tag !== "Different") continue
    const exactly = verdict.exactly && {
      ...Object.fromEntries(pins.map(([other, pin]) => [other, num(pin)])),
      ...verdict.exactly
    }
    return { ...verdict, point: { ...Object.fromEntries(pins), ...verdict.point }, ...(exactly && { exactly }) }
  }
  return undefined
}

/** The verdict of the algebra, or else for two conditions that of the solver. */
export const compare = (self: Expr, that: Expr, options?: EquivalenceOptions): Verdict => {
  const verdict = compareValues(self, that, options)
  const isTruth = (expr: Expr): boolean => isCondition(expr) || isDigit(expr, 0) || isDigit(expr, 1)
  if (verdict._tag !== "Unknown" || options?.upToConstant !== undefined || !isTruth(self) || !isTruth(that))
    return verdict
  const limits = limitsOf(options)
  const pair = [self, that].map((expr) => (isCondition(expr) ? expr : apply("ne", expr, 0)))
  return new Budget(limits).attempt(limits.work * SHARE, (budget) => bySolutions(pair, options, budget)) ?? verdict
}
