/**
 * MathJSON, the format that the MathLive editor and its Compute Engine exchange, as a Schema whose decoded type is
 * `Expr`. Numbers are exact. An operator or a symbol that has no meaning here is a schema issue with its path.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { MathJson } from "effect-expr"
 *
 * String(Schema.decodeSync(MathJson.schema)(["Add", ["Log", "x"], "Half"])) // => "log10(x) + 1 / 2"
 * ```
 *
 * @module
 */
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { copyOptions } from "./internal/core/arguments.ts"
import type { Expr } from "./internal/expr/model.ts"
import { Language, type LanguageOptions } from "./internal/notation/language.ts"
import { decode } from "./internal/notation/mathjson/decode.ts"
import { encode } from "./internal/notation/mathjson/encode.ts"
import type { Json } from "./internal/notation/mathjson/operators.ts"
import { arbitraryLink } from "./internal/notation/schema/arbitrary.ts"
import { jsonCodec } from "./internal/notation/schema/codec.ts"
import { dagCodec, expressions } from "./internal/notation/schema/expressions.ts"

export type { Json } from "./internal/notation/mathjson/operators.ts"

/** A language: its functions, variables and limits. */
export interface Options extends LanguageOptions {}

const application = Schema.TupleWithRest(Schema.Tuple([Schema.String]), [Schema.suspend((): Schema.Top => shape)])

/** What JSON Schema documents show: the syntax, without the names of the operators. */
const shape: Schema.Top = Schema.Union([
  Schema.Finite,
  Schema.String,
  application,
  Schema.Struct({ num: Schema.String }),
  Schema.Struct({ sym: Schema.String }),
  Schema.Struct({ fn: application })
]).annotate({ identifier: "MathJson" })

/**
 * The schema for a language of your own. A function that MathJSON lacks goes by its own name. Encoding refuses what
 * decoding would, and a variable such as `Pi` or `i` that MathJSON would take for something else.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { Functions, MathJson } from "effect-expr"
 *
 * const functions = Functions.extendUnsafe(Functions.standard, Functions.special)
 * String(Schema.decodeSync(MathJson.makeSchema({ functions }))(["GCD", "n", 6])) // => "gcd(n, 6)"
 * ```
 */
export const makeSchema = (options?: Options): Schema.Codec<Expr, Json> => {
  const language = new Language(copyOptions(options))
  const { stored, transformation } = jsonCodec<Json>({
    name: "MathJson",
    shape,
    read: (document) => decode(language, document),
    write: (expr) => encode(language, expr),
    arbitrary: () => arbitraryLink(language, (expr) => encode(language, expr))
  })
  const decoded = expressions(dagCodec(language), () =>
    arbitraryLink(language, (expr) => Result.map(encode(language, expr), () => expr))
  )
  return stored.pipe(Schema.decodeTo(decoded, transformation))
}

/**
 * The schema for the standard functions. It decodes the short and the object form, and encodes to the short form.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { Infix, MathJson } from "effect-expr"
 *
 * Schema.encodeSync(MathJson.schema)(Infix.parseUnsafe("ln(x) / 2")) // => ["Divide", ["Ln", "x"], 2]
 * ```
 */
export const schema: Schema.Codec<Expr, Json> = makeSchema()
