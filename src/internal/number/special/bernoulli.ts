/** The Bernoulli numbers B₂, B₄, … B₂₄, for Stirling's series and the Euler–Maclaurin formula. */
export const BERNOULLI: ReadonlyArray<readonly [numerator: number, denominator: number]> = [
  [1, 6],
  [-1, 30],
  [1, 42],
  [-1, 30],
  [5, 66],
  [-691, 2730],
  [7, 6],
  [-3617, 510],
  [43_867, 798],
  [-174_611, 330],
  [854_513, 138],
  [-236_364_091, 2730]
]
