/** Adaptive quadrature over a finite interval: each panel with more than its share of the error is bisected. */
import { splitPointOf } from "../../analysis/box.ts"
import * as I from "../../number/interval/interval.ts"
import { type Interval, widthOf } from "../../number/interval/interval.ts"
import type { Integrand } from "./integrand.ts"
import { type Estimate, type Panel, panelOver, total } from "./panel.ts"

/** The target error, relative to the integral of the absolute value. */
export const TOLERANCE = 1e-13

const MOST_PANELS = 10_000

/**
 * The most bisections that only search for a hidden error. They are enough to follow one peak down to the spacing of
 * doubles.
 */
const MOST_SEARCHES = 128

/** Whether a panel is as short as doubles allow. */
const isShortest = ({ interval }: Panel): boolean => widthOf(interval) <= 1e-14 * Math.abs(interval.low)

/**
 * The total, in which the hidden error of the panels that pass a test counts as error. A hidden error that a full
 * search did not confirm is put down to loose bounds.
 */
const totalWith = (panels: ReadonlyArray<Panel>, counts: (panel: Panel) => boolean): Estimate =>
  total(panels.map((panel) => (counts(panel) ? { ...panel, error: panel.error + panel.hiddenError } : panel)))

/**
 * How many more bisections may search for a hidden error that is smaller than its panel's size. Loose bounds suggest
 * such errors everywhere, so the intervals of one improper integral share this allowance.
 */
export interface SearchAllowance {
  mild: number
}

/** The allowance that one integral starts with. */
export const fullAllowance = (): SearchAllowance => ({ mild: MOST_SEARCHES })

/** The integral over a finite interval. An absolute error up to `enough` is always accepted. */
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
