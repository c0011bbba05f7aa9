// What a curve does in each column of pixels. Bounds decide it, so nothing can hide between two samples.
import type { Interval } from "effect-expr"
import type { View } from "../../messages.ts"
import type { Curve } from "./curve.ts"
import { BLUR, covers, hull, merged, type Span } from "./spans.ts"
import { down, HEIGHT, WIDTH, xAt } from "./view.ts"

export type Column =
  /** The curve has no value here, or none in view. */
  | { readonly _tag: "Empty" }
  /** It runs from one height to the other without a break, and stays between them. */
  | { readonly _tag: "Line"; readonly from: number; readonly to: number }
  /** It is proved to pass through `reached`, and may pass through `undecided`. It is nowhere else. */
  | { readonly _tag: "Rough"; readonly reached: Array<Span>; readonly undecided: Array<Span> }

/** How many segments are examined in one rough column, and in all of them together. */
const [PER_COLUMN, IN_ALL] = [200, 10_000]

type Segment = readonly [left: number, right: number]

export const trace = (curve: Curve, view: View): Array<Column> => {
  const pixels = ({ high, low }: Interval.Range): Span => ({ top: down(view, high), bottom: down(view, low) })

  /** The pixels that a range holds, unless none is in view. */
  const visible = (range: Interval.Range): Span | undefined => {
    const span = pixels(range)
    return range.defined === "never" || span.bottom < 0 || span.top > HEIGHT ? undefined : span
  }

  /** The points at the ends of a segment, as far as they are known to a pixel. */
  const endsOf = (segment: Segment): Array<Span> =>
    segment
      .map((x) => curve.at(x))
      .filter(({ defined }) => defined === "always")
      .map(pixels)
      .filter(({ bottom, top }) => bottom - top <= BLUR)

  const plain = (segment: Segment): Column | undefined => {
    const range = curve.over(...segment)
    const span = visible(range)
    if (span === undefined) return { _tag: "Empty" }
    const [first, last] = endsOf(segment)
    const isLine = range.continuous && last !== undefined && covers(hull(first, last), span)
    return isLine ? { _tag: "Line", from: first.top, to: last.top } : undefined
  }

  /** Halves each segment whose bounds hold more than has been reached, the widest first. */
  const rough = (whole: Segment, allowance: number): Column => {
    const segments = [whole]
    const doubts: Array<Span> = []
    let reached: Array<Span> = []
    const isReached = (span: Span) => reached.some((run) => covers(run, span))
    for (const [left, right] of segments) {
      const range = curve.over(left, right)
      const span = visible(range)
      if (span === undefined) continue
      // A continuous curve takes every value between those at its ends.
      const ends = endsOf([left, right])
      reached = merged([...reached, ...(range.continuous && ends.length === 2 ? [hull(ends[0], ends[1])] : ends)])
      if (isReached(span)) continue
      const middle = (left + right) / 2
      const canHalve = segments.length < allowance && left < middle && middle < right
      if (canHalve) segments.push([left, middle], [middle, right])
      else doubts.push(span)
    }
    return { _tag: "Rough", reached, undecided: merged(doubts.filter((span) => !isReached(span))) }
  }

  const segments = Array.from({ length: WIDTH }, (_, column): Segment => [xAt(view, column), xAt(view, column + 1)])
  const columns = segments.map(plain)
  const allowance = Math.min(PER_COLUMN, IN_ALL / columns.filter((column) => column === undefined).length)
  return columns.map((column, i) => column ?? rough(segments[i], allowance))
}
