/** The type of the solver's answers, and the conversion of the cells of a sign chart into one. */
import * as Result from "effect/Result"
import { abort, decided, Undecided } from "../core/abort.ts"
import type { Form } from "../form/form.ts"
import { simplifyIn, simplifying } from "../algebra/simplify/simplify.ts"
import type { Expr } from "../expr/model.ts"
import { one } from "../expr/node.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Sign from "../number/interval/sign.ts"
import type { ZeroSearch } from "./equation/finding.ts"
import type { ChartCell, ChartCells } from "./sign-chart.ts"
import { allOf, anyOf, compared, NON_POSITIVE, NON_ZERO } from "./logic.ts"
import type { RealContext } from "./real-context.ts"
import { normalize } from "./normalize.ts"
import { arrangeConstant, arrangeFormula } from "./textbook.ts"

/**
 * All the real solutions. `conditions` are about the other variables: wherever each of them has a value and is true,
 * every root has a value and is a solution, and there is no other solution. Where they fail, the answer makes no claim.
 */
export type Solutions =
  /** The roots, ascending and distinct if they are constants. There may be none. */
  | { readonly _tag: "Finite"; readonly roots: ReadonlyArray<Expr>; readonly conditions: ReadonlyArray<Expr> }
  /** Each root plus any integer multiple of `period`, which is positive. Constant roots ascend within `[0, period)`. */
  | {
      readonly _tag: "Periodic"
      readonly roots: ReadonlyArray<Expr>
      readonly period: Expr
      readonly conditions: ReadonlyArray<Expr>
    }
  /**
   * Comparisons of the bare variable with bounds, and of other variables, joined by `and` and `or`. It is true exactly at
   * the solutions, and always has a value. It is 1 for all numbers, and 0 for none. Where intervals repeat without end,
   * it compares `mod(x, period)` in the place of the variable `x`.
   */
  | { readonly _tag: "Region"; readonly condition: Expr }

/** The expression of a value, in closed form. It aborts with `Undecided` if there is none. */
export const writeValue = (context: RealContext, form: Form | undefined): Expr => {
  const closedForm = form && context.closedForm(form)
  if (closedForm === undefined) abort(new Undecided("NoClosedForm", "it has a real root for which no formula is known"))
  const expr = context.write(closedForm)
  return closedForm.isConstant ? arrangeConstant(context, expr) : expr
}

/** Like `writeValue`, but a value with parameters is also simplified. */
export const writeSimplified = (context: RealContext, form: Form): Expr => {
  const expr = writeValue(context, form)
  if (context.isNumber(form)) return expr
  const workspace = { forms: context.forms, finish: simplifying.finish(context.forms) }
  const simpler = simplifyIn(workspace, expr)
  return arrangeFormula(Result.getOrElse(simpler, () => expr))
}

/** The cells that hold, as a condition on `subject`. The first cell and the last reach to infinity. */
export const regionOf = (context: RealContext, subject: Expr, cells: ReadonlyArray<ChartCell>): Expr => {
  const bound = (signs: Sign.Signs, i: number): Expr => compared(subject, signs, writeValue(context, cells[i].at))
  const isPoint = (i: number): boolean => i % 2 === 1
  const isHole = (i: number): boolean => isPoint(i) && !cells[i].holds && cells[i - 1].holds && cells[i + 1].holds
  const from = (i: number): Expr =>
    i === 0 ? one : isPoint(i) ? bound(Sign.NON_NEGATIVE, i) : bound(Sign.POSITIVE, i - 1)
  const upTo = (i: number): Expr =>
    i === cells.length - 1 ? one : isPoint(i) ? bound(NON_POSITIVE, i) : bound(Sign.NEGATIVE, i + 1)
  const intervals: Array<Expr> = []
  for (let start = 0; start < cells.length; start++) {
    if (!cells[start].holds) continue
    let end = start
    const holes: Array<number> = []
    while (end + 1 < cells.length && (cells[end + 1].holds || isHole(end + 1))) {
      end++
      if (isHole(end)) holes.push(end)
    }
    intervals.push(
      start === end && isPoint(start)
        ? bound(Sign.ZERO, start)
        : allOf([from(start), upTo(end), ...holes.map((i) => bound(NON_ZERO, i))])
    )
    start = end
  }
  return anyOf(intervals)
}

/** A point of each cell that holds. */
export const pointsIn = (cells: ReadonlyArray<ChartCell>): Array<Form> =>
  cells.flatMap(({ at, holds }) => (holds && at !== undefined ? at : []))

/** Whether each number in `second` is the corresponding one in `first` plus `by`. */
const areShifted = (context: RealContext, first: ReadonlyArray<Form>, second: ReadonlyArray<Form>, by: Form): boolean =>
  first.length === second.length && first.every((at, i) => context.compare(context.forms.add(at, by), second[i]) === 0)

/**
 * The shortest period of some points that ascend within one `period`, and how many of them lie in it. Only the counts
 * that `accepts` allows are tried, and it must allow that of all the points.
 */
export const shortestPeriod = (
  context: RealContext,
  points: ReadonlyArray<Form>,
  period: Form,
  accepts: (count: number) => boolean = () => true
): readonly [count: number, period: Form] => {
  const shortened = (count: number): Form =>
    normalize(context, context.forms.scale(period, Q.make(BigInt(count), BigInt(points.length))))
  const repeatsAfter = (count: number): boolean =>
    points.length % count === 0 &&
    accepts(count) &&
    decided(() => areShifted(context, points.slice(0, -count), points.slice(count), shortened(count))) === true
  const count = 1 + points.findIndex((_, i) => repeatsAfter(i + 1))
  return [count, shortened(count)]
}

/** Whether all the cells hold, or none does. */
export const isUniform = (cells: ReadonlyArray<ChartCell>): boolean =>
  cells.every(({ holds }) => holds === cells[0].holds)

/** The periodic solutions, with their shortest period, from the cells of each period. It can abort with `Undecided`. */
const periodic = (context: RealContext, periods: ReadonlyArray<ReadonlyArray<ChartCell>>, period: Form): Solutions => {
  const { forms } = context
  if (periods.some((cells) => cells.some(({ holds }, i) => holds && i % 2 === 1)))
    abort(new Undecided("InfinitelyMany", "its solutions are endlessly many intervals. Bound the variable with and"))
  const all = periods.map(pointsIn)
  const roots = all[periods.findIndex(([{ at }]) => at === forms.zero)]
  if (!all.slice(1).every((next, i) => areShifted(context, all[i], next, period))) {
    const explanation = "its solutions are endlessly many, but do not repeat throughout. Bound the variable with and"
    abort(new Undecided("InfinitelyMany", explanation))
  }
  const [count, shortest] = shortestPeriod(context, roots, period)
  return {
    _tag: "Periodic",
    roots: roots.slice(0, count).map((root) => writeValue(context, root)),
    period: writeValue(context, shortest),
    conditions: []
  }
}

/**
 * The answer for the cells of a sign chart. If only isolated points hold and `wantsRoots` is set, they are given as
 * roots, and otherwise as a region. It can abort with `Undecided`.
 */
export const solutionsOf = (search: ZeroSearch, { cells, repeats }: ChartCells, wantsRoots: boolean): Solutions => {
  const { context } = search
  const undecided = cells.find((cell) => cell.undecided !== undefined)?.undecided
  if (undecided !== undefined) abort(undecided)
  if (repeats !== undefined) {
    const periods = repeats.starts.map((start, i) => cells.slice(start, repeats.starts.at(i + 1)))
    return isUniform(periods[0]) && isUniform(periods[periods.length - 1])
      ? solutionsOf(search, { cells: cells.slice(1) }, wantsRoots)
      : periodic(context, periods, repeats.period)
  }
  return wantsRoots && cells.every(({ holds }, i) => !holds || i % 2 === 1)
    ? { _tag: "Finite", roots: pointsIn(cells).map((root) => writeValue(context, root)), conditions: [] }
    : { _tag: "Region", condition: regionOf(context, context.write(search.unknown), cells) }
}
