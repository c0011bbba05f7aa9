// Draws the plot. Only numbers go into the markup, never the user's text.
import type { Solve } from "effect-expr"
import type { View } from "../../messages.ts"
import type { Span } from "./spans.ts"
import type { Column } from "./trace.ts"
import { across, down, HEIGHT, WIDTH } from "./view.ts"

/** The room that a label needs on a phone, where its font is largest. It stands above its line, or to the right of it. */
const [LABEL_HEIGHT, CHARACTER_WIDTH] = [22, 13]

const px = (position: number) => position.toFixed(1)

/** Round numbers from `low` to `high`, at most `most` steps apart. */
const ticks = (low: number, high: number, most: number): Array<number> => {
  const unit = 10 ** Math.floor(Math.log10((high - low) / most))
  const step = unit * ([1, 2, 5].find((size) => (high - low) / (unit * size) <= most) ?? 10)
  return Array.from({ length: most + 1 }, (_, i) =>
    Number(((Math.ceil(low / step) + i) * step).toPrecision(13))
  ).filter((tick) => low < tick && tick < high)
}

/** A large round number is shorter with an exponent. */
const labelOf = (value: number): string => {
  const [plain, scientific] = [String(value), value.toExponential()]
  return Math.abs(value) >= 1e6 && scientific.length < plain.length ? scientific : plain
}

/** A label is left out where it would be cut off or run into the other axis's labels, and so read as another number. */
export const grid = (view: View): string => {
  const line = (value: number, ends: string, place: string, hasRoom: boolean) =>
    `<line class="${value === 0 ? "axis" : ""}" ${ends}/>${hasRoom ? `<text ${place}>${labelOf(value)}</text>` : ""}`
  const level = (y: number) => {
    const at = down(view, y)
    const hasRoom = LABEL_HEIGHT <= at && at <= HEIGHT - LABEL_HEIGHT
    return line(y, `x2="${WIDTH}" y1="${px(at)}" y2="${px(at)}"`, `x="2" dy="-3" y="${px(at)}"`, hasRoom)
  }
  const upright = (x: number) => {
    const at = across(view, x)
    const hasRoom = at + 3 + CHARACTER_WIDTH * labelOf(x).length <= WIDTH
    return line(x, `y2="${HEIGHT}" x1="${px(at)}" x2="${px(at)}"`, `y="${HEIGHT - 3}" dx="3" x="${px(at)}"`, hasRoom)
  }
  const uprights = ticks(view.left, view.right, 7)
  // Long labels would run into one another.
  const fitting = uprights.some((x) => labelOf(x).length > 6) ? ticks(view.left, view.right, 3) : uprights
  return [...ticks(view.low, view.high, 7).map(level), ...fitting.map(upright)].join("")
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
