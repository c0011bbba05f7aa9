/** Compares two conditions by solving for where just one of them holds. */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { decidedOr } from "../core/abort.ts"
import { compareValues, type ComparisonOptions, type Verdict } from "../algebra/prove/equivalence.ts"
import type { Form } from "../form/form.ts"
import { functionsOf } from "../functions/standard.ts"
import { toDouble } from "../evaluate/doubles.ts"
import { nearestDoubleOf } from "../exact/constant.ts"
import { isCondition } from "../expr/condition.ts"
import { fromLiteral } from "../expr/literal.ts"
import { equals } from "../expr/equality.ts"
import type { Expr } from "../expr/model.ts"
import { apply, constant, isDigit, mul, num, withChildren } from "../expr/node.ts"
import { reduce, scheduleAll, variablesOf } from "../expr/traversal.ts"
import { substitute } from "../expr/substitute.ts"
import { domainOf } from "../functions/unfold.ts"
import { next } from "../number/float/directed.ts"
import * as Q from "../number/rational/fraction.ts"
import { ZeroFinder } from "./equation/finder.ts"
import { type ChartCells, SignChart } from "./sign-chart.ts"
import { allOf, anyOf, evaluate, holdsAt } from "./logic.ts"
import { pose } from "./problem.ts"
import type { RealContext } from "./real-context.ts"
import { pointsIn, writeValue } from "./solutions.ts"

/** The share of the allowance that the solver gets. */
const SHARE = 1 / 4

/** The values at which the other variables are fixed in the search for a difference. They are positive integers. */
export const FIXED_VALUES = [1, 2, 3, 5, 7]

/** A value for each of some variables but one. Each round gives other values. */
export const fixOthers = (names: ReadonlyArray<string>, name: string, round: number): Array<[string, number]> =>
  names.flatMap((other, i) => (other === name ? [] : [[other, FIXED_VALUES[(i + round) % FIXED_VALUES.length]]]))

/** How many points of difference are tried in doubles. */
const MAX_CANDIDATES = 8

/** Which doubles around such a point are tried, as offsets in ulps from the nearest one. */
const NEIGHBOURS = [0, 1, -1, 2, -2]

type Different = Extract<Verdict, { readonly _tag: "Different" }>

/** One integer from each cell that holds and contains any. */
const integersIn = (context: RealContext, { cells, repeats }: ChartCells): Array<Form> => {
  const { calls, forms } = context
  const isPoint = (i: number): boolean => i % 2 === (repeats === undefined ? 1 : 0)
  return cells.flatMap(({ at, undecided, holds }, i) => {
    if (!holds || at === undefined) return []
    const floor = calls.standard("floor", at)
    if (isPoint(i)) return context.compare(floor, at) === 0 ? floor : []
    if (floor === at) return at
    // The test point was chosen between bounds on the ends of the interval, so it may have missed an integer near an
    // end.
    const [low, high, ceiling] = [cells[i - 1].at, cells.at(i + 1)?.at, forms.add(floor, forms.one)]
    if (undecided !== undefined || low === undefined || high === undefined) return []
    return context.compare(low, floor) < 0 ? floor : context.compare(ceiling, high) < 0 ? ceiling : []
  })
}

/** Whether a number equals the shortest decimal that prints a double. */
const isShortestDecimalOf = (double: number, { value }: Form): boolean => {
  const printed = Number.isFinite(double) ? fromLiteral(num(double), Infinity) : undefined
  return value !== undefined && printed !== undefined && Q.equals(value, printed)
}

const isDecimal = (form: Form): boolean => form.value !== undefined && isShortestDecimalOf(Q.toNumber(form.value), form)

/** The double that is `steps` ulps above `x`. */
const stepped = (x: number, steps: number): number =>
  steps === 0 ? x : stepped(next(x, steps < 0 ? -1 : 1), steps - Math.sign(steps))

/** The values of some expressions in doubles, with NaN for none. */
const valuesAt = (exprs: ReadonlyArray<Expr>, point: Different["point"], options?: ComparisonOptions): Array<number> =>
  exprs.map((expr) => Result.getOrElse(toDouble(expr, point, functionsOf(options)), () => NaN))

/** Whether evaluating both conditions in doubles, at the point of a verdict, gives its values. */
const showsInDoubles = (pair: ReadonlyArray<Expr>, verdict: Different, options?: ComparisonOptions): boolean => {
  const [left, right] = valuesAt(pair, verdict.point, options)
  return left === verdict.left && right === verdict.right
}

/** Compares two conditions in one variable. It prefers a point of difference that evaluation in doubles confirms. */
const inOneVariable = (
  pair: ReadonlyArray<Expr>,
  name: string,
  options: ComparisonOptions | undefined,
  budget: Budget
): Verdict | undefined => {
  const { bounds, conditions, context } = pose(pair, [name], options, budget)
  const { forms } = context
  const search = new ZeroFinder(context, context.variable(name))
  const [a, b] = conditions
  const domain = allOf([...bounds, ...conditions.map((condition) => domainOf(condition, forms.functions))])
  const cellsOf = (condition: Expr): ChartCells =>
    new SignChart(search, context.lower(allOf([domain, condition]))).cells()
  const isInteger = options?.integer?.includes(name) === true
  const members = (found: ChartCells): Array<Form> => (isInteger ? integersIn(context, found) : pointsIn(found.cells))

  const disagreement = cellsOf(anyOf([allOf([a, apply("not", b)]), allOf([b, apply("not", a)])]))
  const differences = members(disagreement)
  const written = differences.filter((each) => context.closedForm(each) !== undefined)
  const truthsAt = (at: Form): { left: number; right: number } => {
    const holds = evaluate(context, context.lower(a), (guard) => holdsAt(context, guard, [[search.unknown, at]]))
    return { left: Number(holds), right: Number(!holds) }
  }
  const verdictAt = (at: Form, near: number): Different => ({
    _tag: "Different",
    point: { [name]: near },
    ...truthsAt(at),
    ...(!isShortestDecimalOf(near, at) && { exactly: { [name]: writeValue(context, at) } })
  })
  const isAllowed = (x: number): boolean =>
    Number.isFinite(x) && (!isInteger || Number.isInteger(x)) && (x > 0 || bounds.length === 0)
  const size = scheduleAll(pair).nodes.length
  const differsInDoubles = (x: number): boolean => {
    budget.spend(20 + size / 4)
    const [left, right] = valuesAt(pair, { [name]: x }, options)
    return left + right === 1
  }
  const decimalsFirst = [...written.filter(isDecimal), ...written.filter((each) => !isDecimal(each))]
  const candidates = decimalsFirst.slice(0, MAX_CANDIDATES)
  for (const ulps of NEIGHBOURS) {
    for (const at of candidates) {
      const near = stepped(context.estimate(at), ulps)
      const verdict = isAllowed(near) && differsInDoubles(near) ? verdictAt(at, near) : undefined
      if (verdict !== undefined && showsInDoubles(pair, verdict, options)) return verdict
    }
  }
  if (candidates.length > 0) {
    const nearest = nearestDoubleOf(writeValue(context, candidates[0]), forms.functions, budget)
    return nearest === undefined ? undefined : verdictAt(candidates[0], nearest)
  }
  const isSettled = disagreement.cells.every(
    ({ undecided, holds }) => undecided === undefined && !(holds && disagreement.repeats !== undefined)
  )
  // Two conditions whose domains do not overlap are not called equal.
  return isSettled && differences.length === 0 && members(cellsOf(num(1))).length > 0 ? { _tag: "Equal" } : undefined
}

/** With several variables, all but one are fixed. That can find a difference, but cannot prove equality. */
const bySolutions = (
  pair: ReadonlyArray<Expr>,
  options: ComparisonOptions | undefined,
  budget: Budget
): Verdict | undefined => {
  const plan = scheduleAll(pair)
  const names = variablesOf(plan)
  const attempt = (exprs: ReadonlyArray<Expr>, name: string): Verdict | undefined => {
    // Preparing a problem raises the budget in proportion to its size. Spend as much, so that the share does not grow.
    budget.spend(50 * plan.nodes.length)
    return decidedOr(
      () => inOneVariable(exprs, name, options, budget),
      () => undefined
    )
  }
  if (names.length === 1) return attempt(pair, names[0])
  for (const [round, name] of [...names, ...names].entries()) {
    const fixed = fixOthers(names, name, round)
    const restricted = pair.map((expr) => substitute(expr, new Map(fixed)))
    const verdict = attempt(restricted, name)
    if (verdict?._tag !== "Different") continue
    const exactly = verdict.exactly && {
      ...Object.fromEntries(fixed.map(([other, value]) => [other, num(value)])),
      ...verdict.exactly
    }
    return { ...verdict, point: { ...Object.fromEntries(fixed), ...verdict.point }, ...(exactly && { exactly }) }
  }
  return undefined
}

/**
 * Writes `(-1)^floor(u)` as the sign of `sin(pi u)`, or as `cos(pi u)` where that is 0. A continuous antiderivative has such
 * powers, and the prover can relate the sine to its integrand.
 */
const withoutAlternatingSteps = (expr: Expr): Expr =>
  reduce<Expr>(expr, (node, children) => {
    const [base, exponent] = children
    const isStep = node._tag === "Pow" && equals(base, num(-1)) && exponent._tag === "Call" && exponent.name === "floor"
    if (!isStep || exponent.args.length !== 1) return withChildren(node, children)
    const angle = mul(constant("pi"), exponent.args[0])
    const sine = apply("sin", angle)
    return apply("if", apply("eq", sine, 0), apply("cos", angle), apply("sign", sine))
  })

/** The verdict of the prover. If it cannot decide and both expressions are conditions, the solver is asked. */
export const compareWhereDefined = (
  self: Expr,
  that: Expr,
  options: ComparisonOptions | undefined,
  budget: Budget
): Verdict => {
  let verdict = compareValues(self, that, options, budget)
  if (verdict._tag === "Unknown") {
    const [a, b] = [self, that].map(withoutAlternatingSteps)
    if (a !== self || b !== that) verdict = compareValues(a, b, options, budget)
  }
  const isTruth = (expr: Expr): boolean => isCondition(expr) || isDigit(expr, 0) || isDigit(expr, 1)
  if (verdict._tag !== "Unknown" || options?.upToConstant !== undefined || !isTruth(self) || !isTruth(that))
    return verdict
  const pair = [self, that].map((expr) => (isCondition(expr) ? expr : apply("ne", expr, 0)))
  return budget.attempt(SHARE * budget.allowance, () => bySolutions(pair, options, budget)) ?? verdict
}
