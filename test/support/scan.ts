/** Naive numerical methods on doubles, as oracles for the library's own. */

type RealFunction = (x: number) => number

/** The ends of `count` equal parts of an interval. */
export const evenlySpaced = (low: number, high: number, count: number): Array<number> =>
  Array.from({ length: count + 1 }, (_, i) => low + ((high - low) * i) / count)

/** The integral of a bounded function by the adaptive Simpson rule, to about nine places. */
export const adaptiveSimpson = (f: RealFunction, from: number, to: number): number => {
  const over = (a: number, b: number, atA: number, atMiddle: number, atB: number, depth: number): number => {
    const [middle, left, right] = [(a + b) / 2, f((3 * a + b) / 4), f((a + 3 * b) / 4)]
    const coarse = ((b - a) * (atA + 4 * atMiddle + atB)) / 6
    const fine = ((b - a) * (atA + 4 * left + 2 * atMiddle + 4 * right + atB)) / 12
    const isSettled = depth > 1 && !(Math.abs(fine - coarse) > 1e-9 * (1 + Math.abs(fine)))
    if (isSettled || depth === 40) return fine + (fine - coarse) / 15
    return over(a, middle, atA, left, atMiddle, depth + 1) + over(middle, b, atMiddle, right, atB, depth + 1)
  }
  return over(from, to, f(from), f((from + to) / 2), f(to), 0)
}

/** The roots at which a function changes sign between neighbouring points, by bisection. Poles and jumps are left out. */
export const signChanges = (f: RealFunction, points: ReadonlyArray<number>): Array<number> => {
  const values = points.map(f)
  return points.slice(1).flatMap((high, i) => {
    if (!(values[i] * values[i + 1] < 0)) return []
    let low = points[i]
    for (let step = 0; step < 44; step++) {
      const middle = (low + high) / 2
      if (f(middle) * values[i] > 0) low = middle
      else high = middle
    }
    return Math.abs(f(low)) + Math.abs(f(high)) < 1e-3 ? [low] : []
  })
}
