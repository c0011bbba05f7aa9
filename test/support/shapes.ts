/** Families of formulas, written as text with a capital letter for each random part. */
import { fc } from "@fast-check/vitest"
import { filled } from "./exact-values.ts"
import { runs } from "./size.ts"

/** `A`, `B` and `C` are positive numbers, and `K` and `M` are numbers of either sign. */
const COEFFICIENTS = { A: "2|3|1/2|3/2", B: "1|2|3|5/4", C: "1|4|1/3", K: "1|-1|2|-2|1/2|-3/4", M: "1|-1|3|-3|-1/2" }

/** The shapes in a text, which has a semicolon or a line break between them. */
export const shapesIn = (text: string): Array<string> => text.trim().split(/\s*[;\n]\s*/)

/**
 * Checks random members of a family: `quick` of them, and ten times as many in the full run. Each family has its own
 * seed, or all would get the same coefficients.
 */
export const forMembers = (shape: string, check: (text: string) => void, quick = 1): void => {
  const seed = Array.from(shape).reduce(
    (sum, letter) => (31 * sum + letter.charCodeAt(0)) | 0,
    fc.readConfigureGlobal().seed ?? 0
  )
  fc.assert(
    fc.property(fc.noBias(filled([shape], COEFFICIENTS)), (text) => {
      check(text)
    }),
    { ...runs(quick, 10 * quick), seed, endOnFailure: true }
  )
}
