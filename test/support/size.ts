/** Vitest sets MODE from `--mode`, which `npm run test:full` gives it. */
const isFull = process.env.MODE === "full"

/** One size for the quick run, and one for the full run. */
export const sized = <A>(quick: A, full: A): A => (isFull ? full : quick)

/** Every `stride`th item in the quick run, and all of them in the full run. Another `turn` picks other items. */
export const sampled = <A>(items: ReadonlyArray<A>, stride: number, turn = 0): Array<A> =>
  items.filter((_, i) => (i + turn) % sized(stride, 1) === 0)

/** How deep a deep expression is. Even the smaller depth overflows the stack of a pass that recurses. */
export const DEPTH = sized(12_000, 100_000)

/** For a property whose cases are slow: a third as many in the quick run. */
export const FEWER_RUNS = sized({ numRuns: Math.ceil(Number(process.env.RUNS ?? 300) / 3) }, {})
