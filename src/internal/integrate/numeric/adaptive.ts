/** Adaptive quadrature over a finite stretch: each panel with more than its share of the error is cut. */
import { splitPointOf } from "../../analysis/box.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, widthOf } from "../../number/interval/interval.ts"
import type { Integrand } from "./integrand.ts"
import { type Estimate, type Panel, panelOver, total } from "./panel.ts"

/** The error that is aimed at, relative to the size. */
export const TOLERANCE = 1e-13

const MOST_PANELS = 10_000

/** The most cuts that are made on suspicion alone: enough to follow one peak down to the spacing of doubles. */
const MOST_SEARCHES = 128

/** Whether a panel is as short as doubles allow. */
const isShortest = ({ interval }: Panel): boolean => widthOf(interval) <= 1e-14 * Math.abs(interval.low)

/** The total, with the suspicion of some panels as error. Suspicion that outlasts a full search is put down to loose bounds. */
const totalWith = (panels: ReadonlyArray<Panel>, counts: (panel: Panel) => boolean): Estimate =>
  total(panels.map((panel) => (counts(panel) ? { ...panel, error: panel.error + panel.hiddenError } : panel)))

/**
 * How many more cuts may go to suspicion that is less than a panel's size. Loose bounds raise that all along, so the
 * stretches of one approach share them.
 */
export interface SearchAllowance {
  mild: number
}

/** The allowance that one integral starts with. */
export const fullAllowance = (): SearchAllowance => ({ mild: MOST_SEARCHES })

/** The integral over a stretch. An error up to `enough` is good enough, whatever the size. */
export const adaptive = (
  integrand: Integrand,
  interval: Interval,
  enough = 0,
  allowance = fullAllowance()
): Estimate => {
  const { budget } = integrand.curve
  const ends = [
    interval.low,
    ...integrand.cuts.filter((cut) => interval.low < cut && cut < interval.high),
    interval.high
  ]
  budget.spend(integrand.cuts.length / 16)
  let panels = ends.slice(1).map((high, i) => panelOver(integrand, I.make(ends[i], high)))
  let searches = MOST_SEARCHES
  for (;;) {
    budget.spend(panels.length / 4)
    const share = Math.max(enough, TOLERANCE * total(panels).size, 1e-300) / panels.length
    // Where a few panels hold nearly all of the error, the others can wait.
    const worst = panels.reduce((most, { error, roundoff }) => Math.max(most, error - 2 * roundoff), 0)
    const needsSplitting = ({ error, roundoff, size, hiddenError }: Panel): boolean => {
      if (error - 2 * roundoff > share) return error >= worst * 1e-9 || worst === Infinity
      return hiddenError > share && (hiddenError < size ? allowance.mild-- : searches--) > 0
    }
    if (panels.length >= MOST_PANELS || budget.spent >= budget.allowance / 2) return totalWith(panels, needsSplitting)
    const finer = panels.flatMap((panel) => {
      const { high, low } = panel.interval
      const cut = needsSplitting(panel) ? splitPointOf(panel.interval) : undefined
      return cut === undefined ? panel : [I.make(low, cut), I.make(cut, high)].map((half) => panelOver(integrand, half))
    })
    if (finer.length === panels.length) return totalWith(panels, isShortest)
    panels = finer
  }
}
