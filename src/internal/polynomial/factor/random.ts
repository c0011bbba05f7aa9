/** Pseudorandom numbers for factoring. They are the same in every run, and affect only the running time. */

/** Returns an integer in `[0, bound)`. */
export type Random = (bound: number) => number

/** A xorshift generator (Marsaglia, "Xorshift RNGs", 2003). */
export const makeRandom = (): Random => {
  let state = 0x2545f491
  return (bound) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * bound)
  }
}
