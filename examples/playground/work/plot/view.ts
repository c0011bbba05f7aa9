// Which part of the plane is shown, and where its points fall in the picture.
import type { Domain, View } from "../../messages.ts"
import type { Curve } from "./curve.ts"

/** The picture's size in pixels. */
export const [WIDTH, HEIGHT] = [520, 320]

/** Values outside the view are drawn this many pixels beyond its edge. */
const OVERHANG = 4

export const xAt = ({ left, right }: Domain, column: number): number =>
  (left + right) / 2 + ((right - left) / 2) * ((2 * column) / WIDTH - 1)

export const across = ({ left, right }: Domain, x: number): number => ((x - left) / (right - left)) * WIDTH

export const down = ({ high, low }: View, y: number): number =>
  Math.max(-OVERHANG, Math.min(HEIGHT + OVERHANG, ((high - y) / (high - low)) * HEIGHT))

/** Samples choose the view and nothing else. Far extremes are left out: near a pole they would flatten all the rest. */
export const viewOf = (curve: Curve, domain: Domain, showsZero: boolean): View => {
  const values = Array.from({ length: WIDTH + 1 }, (_, column) => curve.at(xAt(domain, column)).low)
    .filter((y) => Math.abs(y) < 1e300)
    .sort((a, b) => a - b)
  const valuesAt = (...shares: Array<number>) => shares.map((s) => values[Math.round(s * (values.length - 1))] ?? 0)
  const [least, most] = valuesAt(0, 1)
  const shown = [...(most - least <= 10 ? [least, most] : valuesAt(0.07, 0.93)), ...(showsZero ? [0] : [])]
  const [low, high] = [Math.min(...shown), Math.max(...shown)]
  const isFlat = high - low <= Math.max(1e-6 * Math.abs(high), 1e-300)
  const margin = isFlat ? Math.max(1, 1e-6 * Math.abs(high)) : 0.25 * (high - low)
  return { left: domain.left, right: domain.right, low: low - margin, high: high + margin }
}
