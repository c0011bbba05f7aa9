/** Vitest sets MODE from `--mode`, which `npm run test:full` gives it. */
const isFull = process.env.MODE === "full"

/** One size for the quick run, and one for the full run. */
export const sized = <A>(quick: A, full: A): A => (isFull ? full : quick)

/** Every `stride`th item in the quick run, and all of them in the full run. Another `turn` picks other items. */
export const sampled = <A>(items: ReadonlyArray<A>, stride: number, turn = 0): Array<A> =>
  items.filter((_, i) => (i + turn) % sized(stride, 1) === 0)

/** How deep a deep expression is. Even the smaller depth overflows the stack of a pass that recurses. */
export const DEPTH = sized(12_000, 100_000)

/** How many cases a property has, unless it gives its own `runs`. */
export const USUAL_RUNS = 300

/** The parameters of a property with so many cases in the quick run, and in the full one. `RUNS` scales them all alike. */
export const runs = (quick: number, full = quick): { readonly numRuns: number } => ({
  numRuns: Math.ceil((sized(quick, full) * Number(process.env.RUNS ?? USUAL_RUNS)) / USUAL_RUNS)
})

/** For a property whose cases are slow: a third as many in the quick run. */
export const FEWER_RUNS = runs(USUAL_RUNS / 3, USUAL_RUNS)
