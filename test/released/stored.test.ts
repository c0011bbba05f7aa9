// Users have stored these texts. If a sample fails, mend the library: the samples never change.
import * as library from "effect-expr"
import { describe, expect, test } from "vitest"
import { releasesWith, samplesOf } from "./fixtures.ts"
import { type FormulaSample, type ModelSample, readFormula, readModel } from "./stored.ts"

/** These rounded a count just beside an integer wrongly. Their `expr` has the corrected test, and their values must stay. */
const CORRECTED = new Set(["=ROUNDUP(price,1)", "=CEILING(price,0.5)"])

describe.each(releasesWith("formulas.jsonl"))("what %s stored keeps its text, expression and values", (release) => {
  test.for(samplesOf<FormulaSample>(release, "formulas.jsonl"))("formula $schema, $options: $stored", (sample) => {
    const expected = CORRECTED.has(sample.stored) ? { ...sample, expr: expect.anything() } : sample
    expect(readFormula(library, sample), sample.stored).toEqual(expected)
  })

  test.for(samplesOf<ModelSample>(release, "models.jsonl"))("model %#, $options", (sample) => {
    expect(readModel(library, sample)).toEqual(sample)
  })
})
