// What a library makes of a stored formula or model. The recorder asks a release, and the tests ask today's code.
import { BigDecimal, Record, Result, Schema } from "effect"
import { languageOf, type Library, type OptionsName, optionsOf, type SchemaName, SCHEMAS } from "./languages.ts"
import { type Sketch, sketchOf } from "./sample.ts"

interface StoredFormula {
  readonly schema: SchemaName
  readonly options: OptionsName
  readonly stored: string
}

export interface FormulaSample extends StoredFormula {
  readonly expr: Sketch
  /** For each record of the Schema, the value or the tag of the error. */
  readonly values: ReadonlyArray<string>
}

interface StoredModel {
  readonly options: OptionsName
  readonly stored: Readonly<Record<string, string>>
  readonly records: ReadonlyArray<Readonly<Record<string, number | string | boolean>>>
}

export interface ModelSample extends StoredModel {
  readonly inputs: ReadonlyArray<string>
  /** Each formula as `Model.inline` gives it. */
  readonly exprs: Readonly<Record<string, Sketch>>
  /** For each record, the value or the tag of the error of each formula. */
  readonly values: ReadonlyArray<Readonly<Record<string, string>>>
}

const outcomeOf = (result: Result.Result<BigDecimal.BigDecimal, { readonly _tag: string }>): string =>
  Result.match(result, { onSuccess: BigDecimal.format, onFailure: ({ _tag }) => _tag })

/** Decodes a formula, evaluates it and encodes it again. It throws if the text is refused. */
export const readFormula = (library: Library, { options, schema, stored }: StoredFormula): FormulaSample => {
  const codec = languageOf(library, schema, options).schema
  const formula = Schema.decodeSync(codec)(stored)
  return {
    schema,
    options,
    stored: Schema.encodeSync(codec)(formula),
    expr: sketchOf(formula.expr),
    values: SCHEMAS[schema].records.map((record) => outcomeOf(library.Formula.evaluate(formula, record)))
  }
}

/** Decodes a model, evaluates it and encodes it again. It throws if a text is refused. */
export const readModel = (library: Library, { options, records, stored }: StoredModel): ModelSample => {
  const codec = library.Model.makeSchema(optionsOf(library, options))
  const model = Schema.decodeSync(codec)(stored)
  return {
    options,
    stored: Schema.encodeSync(codec)(model),
    records,
    inputs: model.inputs,
    exprs: Record.map(stored, (_, name) => sketchOf(library.Model.inline(model, name))),
    values: records.map((record) => Record.map(library.Model.evaluate(model, record), outcomeOf))
  }
}
