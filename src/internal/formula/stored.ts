/** The Schemas for what is stored as the text that was typed. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as SchemaIssue from "effect/SchemaIssue"
import * as SchemaTransformation from "effect/SchemaTransformation"

/** How a value is stored. */
export interface Storage<A, Stored> {
  readonly name: string
  readonly stored: Schema.Codec<Stored>
  readonly is: (value: unknown) => value is A
  readonly read: (stored: Stored) => Result.Result<A, { readonly _tag: string; readonly message: string }>
  readonly write: (value: A) => Stored
  /** Whether what was read back means the same. Another language may read a text in another way. */
  readonly isSame: (a: A, b: A) => boolean
}

const issueOf = (error: { readonly _tag: string; readonly message: string }): SchemaIssue.Issue =>
  new SchemaIssue.InvalidValue({ message: error.message, ...(error._tag === "ParseError" && { parseError: error }) })

/** Encoding refuses what decoding would not give back, so whatever is stored can be read. */
export const storedAs = <A, Stored>({
  is,
  isSame,
  name,
  read,
  stored,
  write
}: Storage<A, Stored>): Schema.Codec<A, Stored> => {
  const transformation = SchemaTransformation.transformEffect({
    decode: (text: Stored) => Effect.fromResult(Result.mapError(read(text), issueOf)),
    encode: (value: A) =>
      Effect.fromResult(
        read(write(value)).pipe(
          Result.filterOrFail(
            (again) => isSame(again, value),
            () => ({ _tag: "Foreign", message: `This ${name} is of another language` })
          ),
          Result.mapBoth({ onFailure: issueOf, onSuccess: () => write(value) })
        )
      )
  })
  const decoded = Schema.declare(is, {
    expected: name,
    toEquivalence: () => isSame,
    toCodecJson: () => Schema.link<A>()(stored, transformation)
  })
  return stored.pipe(Schema.decodeTo(decoded, transformation))
}
