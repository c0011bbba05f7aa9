/** The errors that decoding and encoding share: unknown names, wrong arities and exceeded limits. */
import * as Result from "effect/Result"
import * as SchemaIssue from "effect/SchemaIssue"
import { heightOf } from "../../expr/hash.ts"
import { sizeOf } from "../../expr/header.ts"
import { describeLimit, type Limits } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { accepts, describeArity } from "../../functions/definition.ts"
import { EXTRA_SIZE_ADVICE } from "../extra-size.ts"
import { type Language, parseLiteral } from "../language.ts"

/** The path to a value in a JSON document. */
export type JsonPath = ReadonlyArray<PropertyKey>

/** A value, or the issue with the input. */
export type SchemaResult<A> = Result.Result<A, SchemaIssue.Issue>

/** An issue that is only a message. */
export const invalid = (message: string): SchemaIssue.Issue => new SchemaIssue.InvalidValue({ message })

/** What is wrong with one entry, and in which of its fields. */
export class EntryError {
  readonly keys: JsonPath
  readonly issue: SchemaIssue.Issue

  constructor(keys: JsonPath, issue: string | SchemaIssue.Issue) {
    this.keys = keys
    this.issue = typeof issue === "string" ? invalid(issue) : issue
  }

  /** Fails with this error, with `keys` put before its path. */
  failAt(...keys: JsonPath): SchemaResult<never> {
    const path = [...keys, ...this.keys]
    return Result.fail(path.length === 0 ? this.issue : new SchemaIssue.Pointer(path, this.issue))
  }
}

/** Describes a value for a message. */
export const describeValue = (value: unknown): string =>
  typeof value === "string"
    ? `"${clip(value)}"`
    : typeof value === "number" || typeof value === "boolean" || value === null
      ? String(value)
      : Array.isArray(value)
        ? "an array"
        : `a value of type ${typeof value}`

/** The message for going past a limit. */
export const limitMessage = ({ limits }: Language, limit: keyof Limits): string => describeLimit(limit, limits[limit])

/** The message for an extra size that exceeds its limit. */
export const extraSizeMessage = (language: Language): string =>
  `${limitMessage(language, "nodes")}. ${EXTRA_SIZE_ADVICE}`

/** A literal, or what is wrong with its text. */
export const decodeNumber = (language: Language, text: string): Expr | string => {
  const literal = parseLiteral(text, language.limits.digits)
  if (typeof literal !== "string") return literal
  return literal === "too long"
    ? limitMessage(language, "digits")
    : `Expected a decimal number, got ${describeValue(text)}`
}

/** What is wrong with the name of a variable. */
export const variableError = ({ variables }: Language, name: string): string | undefined =>
  variables?.has(name) === false ? `Unknown variable ${describeValue(name)}` : undefined

/** What is wrong with a call. */
export const callError = ({ functions }: Language, name: string, count: number): EntryError | undefined => {
  const arity = functions.get(name)?.arity
  if (arity === undefined) return new EntryError(["name"], `Unknown function ${describeValue(name)}`)
  return accepts(arity, count) ? undefined : new EntryError(["args"], describeArity(clip(name), arity, count))
}

/** The message for going past a limit in the nested form. */
export const tooLargeForTree = (language: Language, limit: keyof Limits): string =>
  `${limitMessage(language, limit)}. ExprSchema.Dag has no depth limit, and writes a shared node once`

/** Why an expression is too large for the nested form, if it is. */
export const treeSizeError = (language: Language, expr: Expr): string | undefined => {
  const { nesting, nodes } = language.limits
  if (sizeOf(expr) > nodes) return tooLargeForTree(language, "nodes")
  // The size bounds the height, which would take a pass over the nodes.
  return sizeOf(expr) > nesting && heightOf(expr) > nesting ? tooLargeForTree(language, "nesting") : undefined
}
