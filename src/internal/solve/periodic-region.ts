/** Writes infinitely many intervals that repeat as a condition on `mod(x, period)`. */
import { equals } from "../expr/equality.ts"
import type { Expr } from "../expr/model.ts"
import { apply, one, zero } from "../expr/node.ts"
import type { Form } from "../form/form.ts"
import type { ZeroSearch } from "./equation/finding.ts"
import { allOf, anyOf } from "./logic.ts"
import { normalize } from "./normalize.ts"
import type { ChartCell, ChartCells } from "./sign-chart.ts"
import { isUniform, regionOf, shortestPeriod, writeValue } from "./solutions.ts"

const NONE: ChartCell = { at: undefined, holds: false }

/** The condition on the remainder for the cells of one period. These begin with a point, at a multiple of the period. */
const patternOf = ({ context, unknown }: ZeroSearch, cells: ReadonlyArray<ChartCell>, period: Form): Expr => {
  if (isUniform(cells)) return cells[0].holds ? one : zero
  const { forms } = context
  const offsets = cells.map(({ at = forms.zero }, i) =>
    i % 2 === 0 ? normalize(context, forms.subtract(at, cells[0].at ?? forms.zero)) : forms.zero
  )
  const changes = cells.flatMap((cell, i) =>
    i % 2 === 0 && !isUniform([cells.at(i - 1) ?? cell, cell, cells[i + 1]]) ? i : []
  )
  const kinds = changes.map((i) => `${cells[i].holds} ${cells[i + 1].holds}`)
  const points = changes.map((i) => offsets[i])
  const [, shortest] = shortestPeriod(context, points, period, (count) =>
    kinds.every((kind, i) => kind === kinds[i % count])
  )
  const end = offsets.findIndex((at, i) => i % 2 === 0 && context.compare(at, shortest) >= 0)
  const within = cells.slice(0, end < 0 ? undefined : end).map(({ holds }, i) => ({ at: offsets[i], holds }))
  // A remainder is never negative, so an interval that starts with 0 needs no lower bound.
  const before = { at: undefined, holds: cells[0].holds && cells[1].holds }
  return regionOf(context, apply("mod", context.write(unknown), writeValue(context, shortest)), [before, ...within])
}

/** The region of a periodic sign chart, if it has intervals and changes without end. It can abort with `Undecided`. */
export const periodicRegion = (search: ZeroSearch, { cells, repeats }: ChartCells): Expr | undefined => {
  if (repeats === undefined || cells.some(({ undecided }) => undecided !== undefined)) return undefined
  const periods = repeats.starts.map((start, i) => cells.slice(start, repeats.starts.at(i + 1)))
  const hasInterval = cells.some(({ holds }, i) => holds && i % 2 === 1)
  if (!hasInterval || (isUniform(periods[0]) && isUniform(periods[periods.length - 1]))) return undefined

  const { context } = search
  const x = context.write(search.unknown)
  const patterns = periods.map((part) => patternOf(search, part, repeats.period))
  // Consecutive periods with the same pattern share one condition.
  const firsts = patterns.flatMap((pattern, i) => (i > 0 && equals(pattern, patterns[i - 1]) ? [] : i))
  const border = (name: string, i: number | undefined): Expr =>
    i === undefined || i === 0 ? one : apply(name, x, writeValue(context, periods[i][0].at))
  return anyOf(
    firsts.map((first, k) => {
      const next = firsts.at(k + 1)
      return first > 0 && next === first + 1
        ? regionOf(context, x, [NONE, ...periods[first], { at: periods[next][0].at, holds: false }, NONE])
        : allOf([border("ge", first), border("lt", next), patterns[first]])
    })
  )
}
