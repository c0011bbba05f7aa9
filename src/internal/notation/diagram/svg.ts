/** Draws a graph as SVG. */
import type { Budget } from "../../core/budget.ts"
import { escapeXml } from "../xml.ts"
import { type Graph, WORK_PER_VERTEX } from "./graph.ts"
import { layOut, withWaypoints } from "./layout.ts"

const [HEIGHT, LEVEL, GAP, MARGIN, CHARACTER] = [28, 60, 14, 12, 8.5]

/** The width of a box. The font is monospaced, and East Asian characters take two cells. */
const widthOf = (label: string): number =>
  Math.max(HEIGHT, 14 + CHARACTER * label.replace(/[\u2e80-\ud7a3]/g, "__").length)

const tenths = (value: number): number => Math.round(value * 10) / 10

/** A picture that needs no style sheet, script or font of its own. */
export const drawSvg = (given: Graph, budget: Budget): string => {
  const graph = withWaypoints(given, budget.remaining / WORK_PER_VERTEX)
  const widths = graph.map(({ label }) => (label === "" ? 0 : widthOf(label)))
  const positions = layOut(graph, widths, GAP)
  const centres = positions.map(({ level, x }) => ({ x: x + MARGIN, y: MARGIN + HEIGHT / 2 + level * LEVEL }))
  const width = tenths(centres.reduce((most, { x }, i) => Math.max(most, x + widths[i] / 2), 0) + MARGIN)
  const height = centres.reduce((most, { y }) => Math.max(most, y), 0) + HEIGHT / 2 + MARGIN

  // Edges leave a box side by side in the order of its operands.
  const edges = graph.flatMap(({ children }, i) =>
    children.map((child, k) => {
      const lean = children.length === 1 ? 0 : (2 * k) / (children.length - 1) - 1
      const [x1, y1] = [centres[i].x + lean * (widths[i] / 2 - 8), centres[i].y + HEIGHT / 2 - 2]
      const [x2, y2] = [centres[child].x, centres[child].y - HEIGHT / 2]
      const start = widths[i] === 0 ? `M${tenths(x1)} ${y1 - HEIGHT + 2}V${y1}` : `M${tenths(x1)} ${y1}`
      return `<path d="${start}C${tenths(x1 + lean * 8)} ${y1 + 20} ${tenths(x2)} ${y2 - 20} ${tenths(x2)} ${y2}"/>`
    })
  )
  const boxes = graph.map(({ isLeaf, label }, i) => {
    if (label === "") return ""
    const style = isLeaf ? 'rx="4" fill="#fff"' : `rx="${HEIGHT / 2}" fill="#dfe8fb"`
    return `<rect x="${tenths(centres[i].x - widths[i] / 2)}" y="${centres[i].y - HEIGHT / 2}" width="${tenths(widths[i])}" height="${HEIGHT}" ${style}/>`
  })
  const labels = graph.map(
    ({ label }, i) => label && `<text x="${tenths(centres[i].x)}" y="${centres[i].y + 5}">${escapeXml(label)}</text>`
  )
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="Expression diagram">`,
    `<g fill="none" stroke="#7b879c" stroke-width="1.4">${edges.join("")}</g>`,
    `<g stroke="#55637d">${boxes.join("")}</g>`,
    `<g fill="#16203a" font-family="monospace" font-size="14" text-anchor="middle">${labels.join("")}</g>`,
    "</svg>"
  ].join("\n")
}
