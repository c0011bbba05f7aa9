/**
 * Effect Schemas whose decoded type is `Expr`, to use alone or as a field of your own. `Schema.toJsonSchemaDocument`,
 * `Schema.toStandardSchemaV1` and `Arbitrary.schema` work on each.
 *
 * The nested form is the syntax tree, and the flat form its DAG in topological order. Both are read without recursion.
 * Encoding refuses what decoding would, so whatever is stored can be read.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { ExprSchema } from "effect-expr"
 *
 * const Rule = Schema.Struct({ name: Schema.String, price: ExprSchema.Infix })
 * String(Schema.decodeSync(Rule)({ name: "bulk", price: "0.9n" }).price) // => "0.9 * n"
 * ```
 *
 * @remarks
 * Decoding refuses an unknown tag, function, variable or version, a wrong arity, a missing field, a malformed number,
 * an index that is not that of an earlier entry, an empty list of nodes, a cyclic object, and anything past the limits.
 * It ignores unused entries. It also ignores extra keys, unless `onExcessProperty` is `"error"`.
 *
 * `Schema.toEncoded` of a JSON form checks a document as decoding does. A JSON Schema document cannot express the
 * limits, or that an index points backward.
 *
 * Of all functions, only `Expr.match` and the walks and paths of `Tree` accept a plain copy of an expression.
 *
 * @module
 */
import * as Effect from "effect/Effect"
import { identity } from "effect/Function"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import * as SchemaIssue from "effect/SchemaIssue"
import * as SchemaTransformation from "effect/SchemaTransformation"
import { copyOptions } from "./internal/core/arguments.ts"
import { heightOf } from "./internal/expr/hash.ts"
import { sizeOf } from "./internal/expr/header.ts"
import type { DagJson, Expr, TreeJson } from "./internal/expr/model.ts"
import { share } from "./internal/expr/sharing.ts"
import { postorder } from "./Tree.ts"
import { STEPS_PER_TURN } from "./internal/parser/cursor.ts"
import type { ParseError } from "./internal/parser/error.ts"
import * as InfixText from "./Infix.ts"
import { Language } from "./internal/notation/language.ts"
import { arbitraryLink } from "./internal/notation/schema/arbitrary.ts"
import { type JsonCodec, jsonCodec } from "./internal/notation/schema/codec.ts"
import type { SchemaResult } from "./internal/notation/schema/errors.ts"
import { dagCodec, expressions } from "./internal/notation/schema/expressions.ts"
import { decodeTree } from "./internal/notation/schema/decode.ts"
import { anyFunction, treeShape } from "./internal/notation/schema/shape.ts"
import { validate, nodeIssue, encodeDag, encodeTree } from "./internal/notation/schema/encode.ts"

export type { DagJson, TreeJson } from "./internal/expr/model.ts"

/** A language: its functions, variables and limits, and how its infix text is read. */
export interface Options extends InfixText.Options {}

/** The three stored forms of one language. */
export interface Schemas {
  /** Nested JSON. */
  readonly Tree: Schema.Codec<Expr, TreeJson>
  /** Flat JSON, which has no depth limit and keeps sharing. */
  readonly Dag: Schema.Codec<Expr, DagJson>
  /** Infix text. */
  readonly Infix: Schema.Codec<Expr, string>
}

const treeCodec = (language: Language, finish: (expr: Expr) => Expr): JsonCodec<TreeJson> =>
  jsonCodec({
    name: "Tree",
    shape: treeShape(language),
    read: (document, strict) => Result.map(decodeTree(language, document, strict), finish),
    write: (expr) => encodeTree(language, expr),
    arbitrary: () => arbitraryLink(language, (expr) => encodeTree(language, expr))
  })

const parseIssue = (error: ParseError): SchemaIssue.Issue =>
  new SchemaIssue.InvalidValue({ message: error.message, parseError: error })

/** Validates each node of the tree, and yields to other fibers from time to time. */
const validateInterruptibly = Effect.fnUntraced(function* (language: Language, expr: Expr) {
  let steps = 0
  for (const node of postorder(expr)) {
    const issue = nodeIssue(language, node)
    if (issue !== undefined) return yield* Effect.fail(issue)
    if (++steps % STEPS_PER_TURN === 0) yield* Effect.yieldNow
  }
  return expr
})

const decodeInfix = (language: Language, text: string, options?: Options): Effect.Effect<Expr, SchemaIssue.Issue> =>
  Effect.flatMap(Effect.mapError(InfixText.parse(text, options), parseIssue), (expr) => {
    // With `let`, a tree can be far larger than its text. Then `validate` is needed, which visits a shared node once.
    const isLongTree = sizeOf(expr) > STEPS_PER_TURN && sizeOf(expr) <= Math.min(2 * text.length, language.limits.nodes)
    return isLongTree
      ? validateInterruptibly(language, expr)
      : Effect.fromResult(Result.map(validate(language, expr), () => expr))
  })

const encodeInfix = (language: Language, expr: Expr, options?: Options): SchemaResult<string> =>
  Result.flatMap(validate(language, expr), () => {
    const text = InfixText.print(expr, options)
    const surelyFits = text.length <= language.limits.length && heightOf(expr) <= language.limits.depth
    return surelyFits
      ? Result.succeed(text)
      : Result.mapBoth(InfixText.parseResult(text, options), { onFailure: parseIssue, onSuccess: () => text })
  })

/**
 * An `Expr` value of any language, with no transformation. `Schema.toCodecJson` stores it in the DAG form, and
 * `Arbitrary.schema` draws it from the standard language.
 */
export const FromSelf: Schema.Codec<Expr> = expressions(dagCodec(new Language({ functions: anyFunction })), () =>
  arbitraryLink(new Language(undefined), Result.succeed)
)

/**
 * The schemas for a language of your own. Encoding refuses what decoding would, so whatever is stored can be read.
 * The issue for bad infix text holds the `ParseError` as the annotation `parseError`. `Arbitrary.schema` gives random
 * expressions of the language, which shrink.
 *
 * @example
 * ```ts
 * import { Result, Schema } from "effect"
 * import { ExprSchema, Infix } from "effect-expr"
 *
 * const { Tree: Stored } = ExprSchema.make({ variables: ["x"] })
 * Result.isSuccess(Schema.encodeResult(Stored)(Infix.parseUnsafe("x + 1"))) // => true
 * Result.isSuccess(Schema.encodeResult(Stored)(Infix.parseUnsafe("y + 1"))) // => false
 * ```
 */
export const make = (options?: Options): Schemas => {
  options = copyOptions(options)
  const language = new Language(options)
  const finish = options?.share === true ? share : identity
  const [tree, dag] = [treeCodec(language, finish), dagCodec(language, finish)]
  /** Its random values are those that `write` can store. */
  const decoded = (
    write: (language: Language, expr: Expr, options?: Options) => SchemaResult<unknown>
  ): Schema.Codec<Expr> =>
    expressions(dag, () => arbitraryLink(language, (expr) => Result.map(write(language, expr, options), () => expr)))

  return {
    Tree: tree.stored.pipe(Schema.decodeTo(decoded(encodeTree), tree.transformation)),
    Dag: dag.stored.pipe(Schema.decodeTo(decoded(encodeDag), dag.transformation)),
    Infix: Schema.String.annotate({ description: "A formula in infix notation" }).pipe(
      Schema.decodeTo(
        decoded(encodeInfix),
        SchemaTransformation.transformEffect({
          decode: (text: string) => decodeInfix(language, text, options),
          encode: (expr: Expr) => Effect.fromResult(encodeInfix(language, expr, options))
        })
      )
    )
  }
}

const standard = make()

/** Nested JSON with the union's tags and fields. A number is `{ "_tag": "Num", "exact": "0.1" }`. */
export const Tree: Schemas["Tree"] = standard.Tree

/** `{ "version": 1, "nodes": [...] }`, with children as indexes of earlier entries. `JSON.stringify(expr)` gives it. */
export const Dag: Schemas["Dag"] = standard.Dag

/** A string of infix text. The issue for a bad one has the parse error's message, with its line and column. */
export const Infix: Schemas["Infix"] = standard.Infix
