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
 *
 * @remarks
 * Decoding ignores the metadata of the object form. Encoding uses `{ num }` for a number that a double would change,
 * and for an integer beyond 2^53. A round trip keeps the value but not always the tree: `log1p(x)` comes back as
 * `ln(1 + x)`.
 *
 * | group | operators and symbols that are decoded |
 * | --- | --- |
 * | constants | `Pi` `ExponentialE` `e` `Half` `True` `False` |
 * | arithmetic | `Add` `Subtract` `Negate` `Multiply` `Divide` `Rational` `Power` `Square` `Sqrt` `Root` `Hypot` |
 * | exponentials | `Exp` `Ln` `Lb` `Lg` `Log2` `Log10` `LogOnePlus`, and `Log`, whose base is 10 unless one is given |
 * | trigonometry | `Sin` … `Csc`, `Arcsin` … `Arccsc`, `Sinh` … `Csch`, `Arsinh` … `Arcsch`, `Arctan2` `Degrees` |
 * | piecewise | `Abs` `Sign` `Floor` `Ceil` `Truncate` `Round` `Min` `Max` `Mod` `Factorial` `If` `Which` |
 * | logic | `Less` `LessEqual` `Greater` `GreaterEqual` `Equal` `NotEqual` `And` `Or` `Not` `Boole`; comparisons may be chained |
 * | notation | `Delimiter` for round brackets around one expression; `InvisibleOperator` for a product |
 * | with `Functions.special` | `Gamma` `GammaLn` `Digamma` `PolyGamma` `Erf` `Erfc` `Binomial` `GCD` `LCM` |
 *
 * Any other function of your table keeps its own name, as in `["clamp", "x", 0, 1]`, and the receiver has to define it.
 * Anything else, such as `ImaginaryUnit`, `NaN` or a string, is a schema issue with its path. So are a cyclic object
 * and a document past the limits, which count a shared part at each of its places.
 *
 * - **Names.** A variable must be an identifier. The names of MathJSON's constants, such as `Pi`, `e` and `i`, cannot
 *   be encoded as variables. `e` and `i` are decoded as variables if `variables` lists them. A name in the style of
 *   MathJSON's library, such as `UnitPrice` or `Gamma`, is a variable only if it is listed.
 * - **`InvisibleOperator`** is refused where it might be a mixed number (`2 1/2`) or a call (`f(x)`). A variable before
 *   a bracket is a factor if `variables` lists it.
 * - **Conditions** are not numbers in MathJSON. So encoding adds `Boole`, or a comparison with 0, where one is used as
 *   the other.
 * - **`Arccot`** has values from 0 to π, unlike `acot`. It is decoded as `atan2(1, x)`, and `acot` is encoded with
 *   `Arctan`.
 * - **`Binomial`** differs from `binomial` where both arguments are negative. Both directions add a condition for that
 *   case, unless a number rules it out.
 * - **Powers of negative numbers.** A `Rational` exponent with an odd denominator is decoded with `root`, so
 *   `["Power", -8, ["Rational", 2, 3]]` is 4. Any other exponent gives `^`, which has no value for a negative base and
 *   a fractional exponent.
 * - **Domains** differ in a few more places. Compute Engine has complex values and `2.5!`, and has no value for `0^0`.
 */
export const schema: Schema.Codec<Expr, Json> = makeSchema()
