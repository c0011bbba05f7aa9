// Vertical runs of pixels.

export interface Span {
  readonly top: number
  readonly bottom: number
}

/** A difference of so many pixels is hidden by the width of the pen. */
export const BLUR = 0.75

export const hull = (a: Span, b: Span): Span => ({ top: Math.min(a.top, b.top), bottom: Math.max(a.bottom, b.bottom) })

export const covers = (outer: Span, inner: Span): boolean =>
  outer.top - BLUR <= inner.top && inner.bottom <= outer.bottom + BLUR

/** The same pixels, with spans that touch made one. */
export const merged = (spans: ReadonlyArray<Span>): Array<Span> => {
  const runs: Array<Span> = []
  for (const span of spans.toSorted((a, b) => a.top - b.top)) {
    const last = runs.at(-1)
    if (last !== undefined && span.top <= last.bottom + BLUR) runs[runs.length - 1] = hull(last, span)
    else runs.push(span)
  }
  return runs
}
