// Draws the plot. Only numbers go into the markup, never the user's text.
import type { Solve } from "effect-expr"
import type { View } from "../../messages.ts"
import type { Span } from "./spans.ts"
import type { Column } from "./trace.ts"
import { across, down, HEIGHT, WIDTH } from "./view.ts"

/** A label stands above its line, and needs this much room. */
const LABEL_HEIGHT = 18

const px = (position: number) => position.toFixed(1)

/** Round numbers from `low` to `high`, at most `most` steps apart. */
const ticks = (low: number, high: number, most: number): Array<number> => {
  const unit = 10 ** Math.floor(Math.log10((high - low) / most))
  const step = unit * ([1, 2, 5].find((size) => (high - low) / (unit * size) <= most) ?? 10)
  return Array.from({ length: most + 1 }, (_, i) =>
    Number(((Math.ceil(low / step) + i) * step).toPrecision(13))
  ).filter((tick) => low < tick && tick < high)
}

export const grid = (view: View): string => {
  const line = (value: number, ends: string, place: string) =>
    `<line class="${value === 0 ? "axis" : ""}" ${ends}/><text ${place}>${value}</text>`
  const level = (y: number, at = px(down(view, y))) =>
    line(y, `x2="${WIDTH}" y1="${at}" y2="${at}"`, `x="2" dy="-3" y="${at}"`)
  const upright = (x: number, at = px(across(view, x))) =>
    line(x, `y2="${HEIGHT}" x1="${at}" x2="${at}"`, `y="${HEIGHT - 3}" dx="3" x="${at}"`)
  const levels = ticks(view.low, view.high, 7).filter((y) => down(view, y) >= LABEL_HEIGHT)
  const uprights = ticks(view.left, view.right, 7)
  // Long labels would run into one another.
  const fitting = uprights.some((x) => String(x).length > 6) ? ticks(view.left, view.right, 3) : uprights
  return [...levels.map((y) => level(y)), ...fitting.map((x) => upright(x))].join("")
}

const strokes = (spans: ReadonlyArray<Span>, column: number) =>
  spans.map(({ bottom, top }) => `M${column + 0.5} ${px(top)}V${px(bottom)}`).join("")

export const curve = (name: "value" | "slope", columns: ReadonlyArray<Column>): string => {
  const paths = { undecided: "", reached: "", line: "" }
  for (const [i, column] of columns.entries()) {
    if (column._tag === "Line") {
      if (columns[i - 1]?._tag !== "Line") paths.line += `M${i} ${px(column.from)}`
      paths.line += `L${i + 1} ${px(column.to)}`
    } else if (column._tag === "Rough") {
      paths.reached += strokes(column.reached, i)
      paths.undecided += strokes(column.undecided, i)
    }
  }
  const drawn = Object.entries(paths).map(([kind, d]) => `<path class="${kind}" d="${d}"/>`)
  return `<g class="${name}">${drawn.join("")}</g>`
}

/** A dot for each pixel with a root, and a bar for each interval that may hold more. */
export const roots = (found: Solve.Roots, view: View): string => {
  if (view.low > 0 || view.high < 0) return ""
  const y = px(down(view, 0))
  const bars = new Set(
    found.unresolved.map(([low, high]) => `M${px(across(view, low))} ${y}H${px(across(view, high))}`)
  )
  const dots = new Map(found.roots.map((root) => [Math.round(across(view, root)), root]))
  const dot = (root: number) => `<circle cx="${px(across(view, root))}" cy="${y}" r="4"><title>${root}</title></circle>`
  return `<g class="roots"><path d="${[...bars].join("")}"/>${Array.from(dots.values(), dot).join("")}</g>`
}

export const picture = ({ left, right }: View, layers: ReadonlyArray<string>): string =>
  `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The plot from ${Number(left.toPrecision(6))} to ${Number(right.toPrecision(6))}">${layers.join("")}</svg>`
