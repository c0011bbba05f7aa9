/** Adaptive quadrature over a finite stretch: each panel with more than its share of the error is cut. */
import { cutOf } from "../interval/box.ts"
import * as I from "../number/interval.ts"
import type { Interval } from "../number/interval.ts"
import type { Integrand } from "./integrand.ts"
import { type Estimate, type Panel, panelOver, total } from "./panel.ts"
import { widthOf } from "./place.ts"

/** The error that is aimed at, relative to the size. */
export const TOLERANCE = 1e-13

const MOST_PANELS = 10_000

/** The most cuts that are made on suspicion alone: enough to follow one peak down to the spacing of doubles. */
const MOST_SEARCHES = 128

/** Suspicion of a long panel is mostly due to loose bounds. Of one that is as short as doubles allow, it is error. */
const withSuspicion = (panel: Panel): Estimate =>
  widthOf(panel.side) <= 1e-14 * Math.abs(panel.side.low) ? { ...panel, error: panel.error + panel.suspicion } : panel

/** The integral over a stretch. An error up to `enough` is good enough, whatever the size. */
export const adaptive = (integrand: Integrand, side: Interval, enough = 0): Estimate => {
  const { budget } = integrand.curve
  let panels = [panelOver(integrand, side)]
  let searches = MOST_SEARCHES
  while (panels.length < MOST_PANELS && budget.spent < budget.limits.work / 3) {
    budget.spend(panels.length / 4)
    const share = Math.max(enough, TOLERANCE * total(panels).size, 1e-300) / panels.length
    // Where a few panels hold nearly all of the error, the others can wait.
    const worst = panels.reduce((most, { error, noise }) => Math.max(most, error - 2 * noise), 0)
    const isWanting = ({ error, noise, suspicion }: Panel): boolean =>
      error - 2 * noise > share ? error >= worst * 1e-9 || worst === Infinity : suspicion > share && searches-- > 0
    const finer = panels.flatMap((panel) => {
      const { high, low } = panel.side
      const cut = isWanting(panel) ? cutOf(panel.side) : undefined
      return cut === undefined ? panel : [I.make(low, cut), I.make(cut, high)].map((half) => panelOver(integrand, half))
    })
    if (finer.length === panels.length) break
    panels = finer
  }
  return total(panels.map(withSuspicion))
}
