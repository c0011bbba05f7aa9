/** The choices of the randomized algorithms. They are the same in every run, and only the time depends on them. */

/** Gives a whole number from 0 up to, and without, a bound. */
export type Random = (bound: number) => number

/** Marsaglia's xorshift generator. */
export const makeRandom = (): Random => {
  let state = 0x2545f491
  return (bound) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * bound)
  }
}
