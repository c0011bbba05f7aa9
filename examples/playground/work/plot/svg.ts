// Draws the plot. Only numbers go into the markup, never the user's text.
import type { Solve } from "effect-expr"
import type { Span } from "./spans.ts"
import type { Column } from "./trace.ts"
import { across, down, HEIGHT, REACH, type View, WIDTH } from "./view.ts"

/** A label stands above its line, and needs this much room. */
const LABEL_HEIGHT = 18

const px = (position: number) => position.toFixed(1)

export const grid = (view: View): string => {
  const { high, low } = view
  const unit = 10 ** Math.floor(Math.log10((high - low) / 2))
  const step = unit * ([1, 2, 5].find((size) => (high - low) / (unit * size) <= 7) ?? 10)
  const levels = Array.from({ length: 8 }, (_, i) => (Math.ceil(low / step) + i) * step).filter(
    (y) => down(view, y) >= LABEL_HEIGHT
  )
  const line = (value: number, ends: string, place: string) =>
    `<line class="${value === 0 ? "axis" : ""}" ${ends}/><text ${place}>${Number(value.toPrecision(8))}</text>`
  const level = (y: number, at = px(down(view, y))) =>
    line(y, `x2="${WIDTH}" y1="${at}" y2="${at}"`, `x="2" dy="-3" y="${at}"`)
  const upright = (x: number, at = px(across(x))) =>
    line(x, `y2="${HEIGHT}" x1="${at}" x2="${at}"`, `y="${HEIGHT - 3}" dx="3" x="${at}"`)
  return [...levels.map((y) => level(y)), ...[-4, -2, 0, 2, 4].map((x) => upright(x))].join("")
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

/** A dot for each pixel with a root, and a bar for each stretch that may hold more. */
export const roots = (found: Solve.Roots, view: View): string => {
  const y = px(down(view, 0))
  const bars = new Set(found.unresolved.map(([low, high]) => `M${px(across(low))} ${y}H${px(across(high))}`))
  const dots = new Map(found.roots.map((root) => [Math.round(across(root)), root]))
  const dot = (root: number) => `<circle cx="${px(across(root))}" cy="${y}" r="4"><title>${root}</title></circle>`
  return `<g class="roots"><path d="${[...bars].join("")}"/>${Array.from(dots.values(), dot).join("")}</g>`
}

export const picture = (layers: ReadonlyArray<string>): string =>
  `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The plot from -${REACH} to ${REACH}">${layers.join("")}</svg>`
