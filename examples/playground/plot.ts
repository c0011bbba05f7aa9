type Curve = (x: number) => number

const [WIDTH, HEIGHT, SAMPLES, REACH] = [520, 300, 480, 6]

const xs = Array.from({ length: SAMPLES + 1 }, (_, i) => REACH * ((2 * i) / SAMPLES - 1))

/** The range to show. It leaves out the extremes, which near a pole would flatten all the rest. */
const rangeOf = (values: Array<number>): [number, number] => {
  const sorted = values.filter((y) => Math.abs(y) < 1e300).sort((a, b) => a - b)
  const [low, high] = [0.07, 0.93].map((share) => sorted[Math.floor(share * sorted.length)] ?? 0)
  const margin = Math.max(0.25 * (high - low), 1e-6 * Math.abs(high)) || 1
  return high === low ? [low - Math.max(1, margin), high + Math.max(1, margin)] : [low - margin, high + margin]
}

/** Whether a curve breaks between two samples: halving the step toward its steeper side never closes the gap. */
const breaks = (f: Curve, left: number, right: number, visible: number): boolean => {
  for (let round = 0; round < 24; round++) {
    if (Math.abs(f(right) - f(left)) < visible) return false
    const middle = (left + right) / 2
    if (Number.isNaN(f(left) + f(middle) + f(right))) return true
    if (Math.abs(f(middle) - f(left)) > Math.abs(f(right) - f(middle))) right = middle
    else left = middle
  }
  return true
}

/** An SVG of some curves, each with its class, and with gaps at poles, jumps and missing values. */
export const plot = (curves: Record<string, Curve>): string => {
  const [low, high] = rangeOf(Object.values(curves).flatMap((f) => xs.map((x) => f(x))))
  const across = (x: number) => (((x / REACH + 1) / 2) * WIDTH).toFixed(1)
  const down = (y: number) => (Math.max(-1, Math.min(2, (high - y) / (high - low))) * HEIGHT).toFixed(1)

  const path = ([name, f]: [string, Curve]): string => {
    const isVisible = (x: number) => f(x) >= low && f(x) <= high
    const isDrawn = xs
      .slice(1)
      .map((x, i) => (isVisible(xs[i]) || isVisible(x)) && !breaks(f, xs[i], x, (high - low) / 50))
    const point = (x: number) => `${across(x)} ${down(f(x))}`
    const moves = isDrawn.map((drawn, i) =>
      drawn ? `${isDrawn[i - 1] ? "" : `M${point(xs[i])}`}L${point(xs[i + 1])}` : ""
    )
    return `<path class="${name}" d="${moves.join("")}"/>`
  }

  const unit = 10 ** Math.floor(Math.log10((high - low) / 2))
  const step = unit * ([1, 2, 5].find((size) => (high - low) / (unit * size) <= 7) ?? 10)
  const levels = Array.from({ length: 8 }, (_, i) => (Math.ceil(low / step) + i) * step).filter((y) => y < high)
  const line = (at: number, ends: string) => `<line class="${at === 0 ? "axis" : ""}" ${ends}/>`
  const grid = [
    ...levels.map(
      (y) =>
        `${line(y, `x2="${WIDTH}" y1="${down(y)}" y2="${down(y)}"`)}<text x="2" dy="-3" y="${down(y)}">${Number(y.toPrecision(8))}</text>`
    ),
    ...[-4, -2, 0, 2, 4].map(
      (x) =>
        `${line(x, `y2="${HEIGHT}" x1="${across(x)}" x2="${across(x)}"`)}<text y="${HEIGHT - 3}" dx="3" x="${across(x)}">${x}</text>`
    )
  ]
  const label = `The value and the slope from -${REACH} to ${REACH}`
  return `<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${label}">${grid.join("")}${Object.entries(curves).map(path).join("")}</svg>`
}
