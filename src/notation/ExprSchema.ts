/**
 * Effect Schemas whose decoded type is `Expr`, to use alone or as a field of your own. `Schema.toJsonSchemaDocument`
 * and `Schema.toStandardSchemaV1` work on each.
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
 * @module
 */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { ParseOptions } from "effect/SchemaAST"
import * as SchemaIssue from "effect/SchemaIssue"
import * as SchemaTransformation from "effect/SchemaTransformation"
import { equals } from "../core/equality.ts"
import { heightOf, type Schedule } from "../core/header.ts"
import { dagJson, nodeJson } from "../core/json.ts"
import type { DagJson, Expr } from "../core/model.ts"
import { isExpr } from "../core/node.ts"
import { reducePlan } from "../core/traversal.ts"
import type { ParseError } from "../parser/error.ts"
import * as InfixText from "./Infix.ts"
import { admit, invalid, type Outcome, readDag, readTree, treeFault } from "./json/reader.ts"
import { dagShape, type TreeJson, treeShape } from "./json/shape.ts"
import { Language } from "./language.ts"

export type { DagJson } from "../core/model.ts"
export type { TreeJson } from "./json/shape.ts"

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

/** An expression that is one already, with no stored form. */
export const FromSelf: Schema.Codec<Expr> = Schema.declare(isExpr, {
  expected: "Expr",
  toEquivalence: () => equals,
  toFormatter: () => String
})

/** Lets any value through to our own reader, and shows `shape` in JSON Schema documents. */
const described = <Json>(id: string, shape: Schema.Top): Schema.Codec<Json> =>
  Schema.declare((input): input is Json => input !== undefined, { toCodecJson: () => undefined }).check(
    Schema.makeFilter(() => true, {
      representation: { id, payload: null, schemas: [shape.ast] },
      toJsonSchema: ({ schemas }) => schemas[0]
    })
  )

const parseIssue = (error: ParseError): SchemaIssue.Issue =>
  new SchemaIssue.InvalidValue({ message: error.message, parseError: error })

/**
 * The schemas for a language of your own. Encoding refuses what decoding would, so whatever is stored can be read.
 * The issue for bad infix text holds the `ParseError` as the annotation `parseError`.
 */
export const make = (options?: Options): Schemas => {
  const language = new Language(options)
  const codec = <Stored>(
    stored: Schema.Codec<Stored>,
    read: (input: Stored, strict: boolean) => Effect.Effect<Expr, SchemaIssue.Issue>,
    write: (expr: Expr, plan: Schedule) => Outcome<Stored>
  ): Schema.Codec<Expr, Stored> =>
    stored.pipe(
      Schema.decodeTo(
        FromSelf,
        SchemaTransformation.transformEffect({
          decode: (input: Stored, { onExcessProperty }: ParseOptions) => read(input, onExcessProperty === "error"),
          encode: (expr: Expr) => Effect.fromResult(Result.flatMap(admit(language, expr), (plan) => write(expr, plan)))
        })
      )
    )

  return {
    Tree: codec(
      described<TreeJson>("effect-expr/Tree", treeShape(language)),
      (input, strict) => Effect.fromResult(readTree(language, input, strict)),
      (expr, plan) => {
        const fault = treeFault(language, expr)
        return fault === undefined ? Result.succeed(reducePlan<TreeJson>(plan, nodeJson)) : Result.fail(invalid(fault))
      }
    ),
    Dag: codec(
      described<DagJson>("effect-expr/Dag", dagShape(language)),
      (input, strict) => Effect.fromResult(readDag(language, input, strict)),
      (_, plan) => Result.succeed(dagJson(plan))
    ),
    Infix: codec(
      Schema.String.annotate({ description: "A formula in infix notation" }),
      (text) =>
        Effect.fromResult(
          InfixText.parseResult(text, options).pipe(
            Result.mapError(parseIssue),
            Result.flatMap((expr) => Result.map(admit(language, expr), () => expr))
          )
        ),
      (expr) => {
        const text = InfixText.print(expr, options)
        const surelyFits = text.length <= language.limits.length && heightOf(expr) <= language.limits.depth
        return surelyFits
          ? Result.succeed(text)
          : Result.mapBoth(InfixText.parseResult(text, options), { onFailure: parseIssue, onSuccess: () => text })
      }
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
