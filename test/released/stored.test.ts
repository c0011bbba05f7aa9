// Users have stored these texts. If a sample fails, mend the library: the samples never change.
import * as library from "effect-expr"
import { describe, expect, test } from "vitest"
import { releasesWith, samplesOf } from "./fixtures.ts"
import { type FormulaSample, type ModelSample, readFormula, readModel } from "./stored.ts"

describe.each(releasesWith("formulas.jsonl"))("what %s stored keeps its text, expression and values", (release) => {
  test.for(samplesOf<FormulaSample>(release, "formulas.jsonl"))("formula $schema, $options: $stored", (sample) => {
    expect(readFormula(library, sample), sample.stored).toEqual(sample)
  })

  test.for(samplesOf<ModelSample>(release, "models.jsonl"))("model %#, $options", (sample) => {
    expect(readModel(library, sample)).toEqual(sample)
  })
})
