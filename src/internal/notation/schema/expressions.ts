/** The Schema of `Expr` values, which is the decoded side of every format. */
import { identity } from "effect/Function"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { Link } from "effect/SchemaAST"
import { equals } from "../../expr/equality.ts"
import type { DagJson, Expr } from "../../expr/model.ts"
import { isExpr } from "../../expr/node.ts"
import type { Language } from "../language.ts"
import { arbitraryLink } from "./arbitrary.ts"
import { type JsonCodec, jsonCodec } from "./codec.ts"
import { decodeDag } from "./decode.ts"
import { encodeDag } from "./encode.ts"
import { dagShape } from "./shape.ts"

/** The flat form, in which `Schema.toCodecJson` stores an `Expr` value. */
export const dagCodec = (language: Language, finish: (expr: Expr) => Expr = identity): JsonCodec<DagJson> =>
  jsonCodec({
    name: "Dag",
    shape: dagShape(language),
    read: (document, strict) => Result.map(decodeDag(language, document, strict), finish),
    write: (expr) => encodeDag(language, expr),
    arbitrary: () => arbitraryLink(language, (expr) => encodeDag(language, expr))
  })

/** The decoded side of a schema, with its JSON form and its random values. */
export const expressions = (json: JsonCodec<DagJson>, arbitrary: () => Link): Schema.Codec<Expr> =>
  Schema.declare(isExpr, {
    expected: "Expr",
    toEquivalence: () => equals,
    toFormatter: () => String,
    toCodecJson: () => Schema.link<Expr>()(json.stored, json.transformation),
    toCodecArbitrary: arbitrary
  })
