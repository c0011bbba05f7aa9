// Moves the plot's view by dragging, the wheel, pinching, keys and buttons.
import { byId } from "./dom.ts"
import type { View } from "./messages.ts"

/** How much one press of a key or a button zooms, and by which share of the view it pans. */
const [ZOOM, STEP] = [1.5, 0.2]

/** A place in the picture, or a movement, as shares of its width from the left and of its height from the top. */
interface Point {
  readonly x: number
  readonly y: number
}

const CENTRE: Point = { x: 0.5, y: 0.5 }

const panned = ({ high, left, low, right }: View, { x, y }: Point): View => {
  const [across, up] = [x * (right - left), y * (high - low)]
  return { left: left - across, right: right - across, low: low + up, high: high + up }
}

/** Whether doubles can still tell the pixels of an axis apart. */
const isDrawable = (from: number, to: number): boolean => to - from < 1e300 && to - from > 1e-10 * Math.abs(to) + 1e-290

/** Magnifies the view, and keeps one point in its place. */
const zoomed = (view: View, factor: number, { x, y }: Point): View => {
  const [width, height] = [(view.right - view.left) / factor, (view.high - view.low) / factor]
  const left = view.left + x * (view.right - view.left - width)
  const high = view.high - y * (view.high - view.low - height)
  const next = { left, right: left + width, low: high - height, high }
  return isDrawable(next.left, next.right) && isDrawable(next.low, next.high) ? next : view
}

const KEYS: Readonly<Record<string, ((view: View) => View) | undefined>> = {
  ArrowLeft: (view) => panned(view, { x: STEP, y: 0 }),
  ArrowRight: (view) => panned(view, { x: -STEP, y: 0 }),
  ArrowUp: (view) => panned(view, { x: 0, y: STEP }),
  ArrowDown: (view) => panned(view, { x: 0, y: -STEP }),
  "+": (view) => zoomed(view, ZOOM, CENTRE),
  "-": (view) => zoomed(view, 1 / ZOOM, CENTRE)
}

/** Calls `move` with the change that the visitor asks for. */
export const onPanOrZoom = (plot: HTMLElement, move: (change: (view: View) => View) => void): void => {
  const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { height, left, top, width } = (plot.querySelector("svg") ?? plot).getBoundingClientRect()
    return { x: (clientX - left) / width, y: (clientY - top) / height }
  }
  const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y)

  const pointers = new Map<number, Point>()
  plot.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return
    plot.setPointerCapture(event.pointerId)
    pointers.set(event.pointerId, pointOf(event))
  })
  plot.addEventListener("lostpointercapture", ({ pointerId }) => pointers.delete(pointerId))
  plot.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), pointOf(event)]
    if (from === undefined) return
    pointers.set(event.pointerId, to)
    const other = [...pointers.values()].find((point) => point !== to)
    if (other === undefined) move((view) => panned(view, { x: to.x - from.x, y: to.y - from.y }))
    else move((view) => zoomed(view, distance(to, other) / distance(from, other), other))
  })
  plot.addEventListener("wheel", (event) => {
    event.preventDefault()
    move((view) => zoomed(view, ZOOM ** -Math.max(-1, Math.min(1, event.deltaY / 200)), pointOf(event)))
  })
  plot.addEventListener("keydown", (event) => {
    const change = event.ctrlKey || event.metaKey || event.altKey ? undefined : KEYS[event.key]
    if (change === undefined) return
    event.preventDefault()
    move(change)
  })
  byId("zoom-in").addEventListener("click", () => move((view) => zoomed(view, ZOOM, CENTRE)))
  byId("zoom-out").addEventListener("click", () => move((view) => zoomed(view, 1 / ZOOM, CENTRE)))
}
