/** Encodes the two JSON forms. It rejects what the language lacks, since that could not be decoded again. */
import * as Result from "effect/Result"
import type * as SchemaIssue from "effect/SchemaIssue"
import type { Schedule } from "../../expr/header.ts"
import { dagJson, treeJson } from "../../expr/json.ts"
import type { DagJson, Expr, Num, TreeJson } from "../../expr/model.ts"
import { schedule } from "../../expr/traversal.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import { extraSizeAsTree, extraSizeOf, maxExtraSize } from "../extra-size.ts"
import type { Language } from "../language.ts"
import {
  extraSizeMessage,
  callError,
  invalid,
  limitMessage,
  decodeNumber,
  type SchemaResult,
  treeSizeError,
  variableError
} from "./errors.ts"

const surelyFits = ({ limits }: Language, { exact, value }: Num): boolean =>
  Math.abs(value) < 1e20 && Math.abs(exact.scale) + 20 <= limits.digits

/** The issue for the result of a check, which is a string if the check failed. */
const issueOf = (checked: Expr | string | undefined): SchemaIssue.Issue | undefined =>
  typeof checked === "string" ? invalid(checked) : undefined

/** Why the language does not have a node, if it does not. */
export const nodeIssue = (language: Language, node: Expr): SchemaIssue.Issue | undefined => {
  switch (node._tag) {
    case "Call":
      return callError(language, node.name, node.args.length)?.issue
    case "Var":
      return issueOf(variableError(language, node.name))
    case "Num":
      return surelyFits(language, node) ? undefined : issueOf(decodeNumber(language, formatDecimal(node.exact)))
    default:
      return undefined
  }
}

/** An expression whose nodes are all valid in the language. */
export interface Validated {
  readonly plan: Schedule
  /** The extra size of its distinct nodes. */
  readonly extraSize: number
}

/** Checks each node of an expression. */
export const validate = (language: Language, expr: Expr): SchemaResult<Validated> => {
  const plan = schedule(expr)
  const { nodes } = plan
  if (nodes.length > language.limits.nodes) return Result.fail(invalid(limitMessage(language, "nodes")))
  const maximum = maxExtraSize(language.limits)
  let extraSize = 0
  for (const node of nodes) {
    extraSize += extraSizeOf(node)
    const issue = extraSize > maximum ? invalid(extraSizeMessage(language)) : nodeIssue(language, node)
    if (issue !== undefined) return Result.fail(issue)
  }
  return Result.succeed({ plan, extraSize })
}

/** The nested form. */
export const encodeTree = (language: Language, expr: Expr): SchemaResult<TreeJson> =>
  Result.flatMap(validate(language, expr), ({ extraSize, plan }) => {
    const isTooLarge = extraSize > 0 && extraSizeAsTree(plan) > maxExtraSize(language.limits)
    const message = treeSizeError(language, expr) ?? (isTooLarge ? extraSizeMessage(language) : undefined)
    return message === undefined ? Result.succeed(treeJson(plan)) : Result.fail(invalid(message))
  })

/** The flat form. */
export const encodeDag = (language: Language, expr: Expr): SchemaResult<DagJson> =>
  Result.map(validate(language, expr), ({ plan }) => dagJson(plan))
