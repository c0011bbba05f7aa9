/** Wraps a JSON form of expressions as a Schema, whose encoded side is validated by our own decoder. */
import * as Effect from "effect/Effect"
import { isObjectKeyword } from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { Link, ParseOptions } from "effect/SchemaAST"
import * as SchemaIssue from "effect/SchemaIssue"
import * as SchemaTransformation from "effect/SchemaTransformation"
import type { Expr } from "../../expr/model.ts"
import type { SchemaResult } from "./errors.ts"

/** One way to store an expression as JSON. */
export interface JsonForm<Json> {
  readonly name: string
  /** What JSON Schema documents show. */
  readonly shape: Schema.Top
  readonly read: (document: unknown, strict: boolean) => SchemaResult<Expr>
  readonly write: (expr: Expr) => SchemaResult<Json>
  /** Random documents. */
  readonly arbitrary: () => Link
}

/** The Schema of a form's documents, and their transformation to and from expressions. */
export interface JsonCodec<Json> {
  readonly stored: Schema.Codec<Json>
  readonly transformation: SchemaTransformation.Transformation<Expr, Json>
}

/**
 * Effect validates a document just before decoding it and just after encoding it. Validating means decoding, so each
 * step caches its result for the next, which removes it. A document is thus decoded once, and never after being
 * encoded. A document that is a bare number or string is not cached.
 */
export const jsonCodec = <Json>(form: JsonForm<Json>): JsonCodec<Json> => {
  const justRead = new WeakMap<object, Expr>()
  const justWritten = new WeakSet<object>()
  const read = (document: unknown, { onExcessProperty }: ParseOptions): SchemaResult<Expr> =>
    form.read(document, onExcessProperty === "error")

  const check = (input: unknown, options: ParseOptions): SchemaResult<Json> => {
    const document = input as Json
    if (isObjectKeyword(document) && justWritten.delete(document)) return Result.succeed(document)
    return Result.map(read(document, options), (expr) => {
      if (isObjectKeyword(document)) justRead.set(document, expr)
      return document
    })
  }
  const decode = (document: Json, options: ParseOptions): SchemaResult<Expr> => {
    if (!isObjectKeyword(document)) return read(document, options)
    const expr = justRead.get(document)
    justRead.delete(document)
    return expr === undefined ? read(document, options) : Result.succeed(expr)
  }
  const encode = (expr: Expr): SchemaResult<Json> =>
    Result.map(form.write(expr), (document) => {
      if (isObjectKeyword(document)) justWritten.add(document)
      return document
    })

  return {
    stored: Schema.declareConstructor<Json>()(
      [],
      () => (input, ast, options) =>
        input === undefined
          ? Effect.fail(new SchemaIssue.InvalidType(ast, input, options))
          : Effect.fromResult(check(input, options)),
      { toCodecJson: () => undefined, toCodecArbitrary: form.arbitrary }
    ).check(
      Schema.makeFilter(() => true, {
        representation: { id: `effect-expr/${form.name}`, payload: null, schemas: [form.shape.ast] },
        toJsonSchema: ({ schemas }) => schemas[0]
      })
    ),
    transformation: SchemaTransformation.transformEffect({
      decode: (document: Json, options: ParseOptions) => Effect.fromResult(decode(document, options)),
      encode: (expr: Expr) => Effect.fromResult(encode(expr))
    })
  }
}
