/** Writes the two JSON forms. What the language lacks would not be read back, so it is never written. */
import * as Result from "effect/Result"
import type * as SchemaIssue from "effect/SchemaIssue"
import type { Schedule } from "../../expr/header.ts"
import { dagJson, treeJson } from "../../expr/json.ts"
import type { DagJson, Expr, Num, TreeJson } from "../../expr/model.ts"
import { schedule } from "../../expr/traversal.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import { bulkAsTree, bulkOf, mostBulk } from "../bulk.ts"
import type { Language } from "../language.ts"
import { bulkFault, callFlaw, invalid, limitFault, numberIn, type Outcome, treeFault, variableFault } from "./faults.ts"

const surelyFits = ({ limits }: Language, { exact, value }: Num): boolean =>
  Math.abs(value) < 1e20 && Math.abs(exact.scale) + 20 <= limits.digits

/** Why the language does not have a node, if it does not. */
export const nodeIssue = (language: Language, node: Expr): SchemaIssue.Issue | undefined => {
  let fault: Expr | string | undefined
  const tag = node._tag
  if (tag === "Call") return callFlaw(language, node.name, node.args.length)?.issue
  if (tag === "Var") fault = variableFault(language, node.name)
  if (tag === "Num" && !surelyFits(language, node)) fault = numberIn(language, formatDecimal(node.exact))
  return typeof fault === "string" ? invalid(fault) : undefined
}

/** An expression that the language has all of. */
export interface Admitted {
  readonly plan: Schedule
  /** The bulk of its distinct nodes. */
  readonly bulk: number
}

/** Checks each node of an expression. */
export const admit = (language: Language, expr: Expr): Outcome<Admitted> => {
  const plan = schedule(expr)
  const { nodes } = plan
  if (nodes.length > language.limits.nodes) return Result.fail(invalid(limitFault(language, "nodes")))
  const room = mostBulk(language.limits)
  let bulk = 0
  for (const node of nodes) {
    bulk += bulkOf(node)
    const issue = bulk > room ? invalid(bulkFault(language)) : nodeIssue(language, node)
    if (issue !== undefined) return Result.fail(issue)
  }
  return Result.succeed({ plan, bulk })
}

/** The nested form. */
export const writeTree = (language: Language, expr: Expr): Outcome<TreeJson> =>
  Result.flatMap(admit(language, expr), ({ bulk, plan }) => {
    const isBulky = bulk > 0 && bulkAsTree(plan) > mostBulk(language.limits)
    const fault = treeFault(language, expr) ?? (isBulky ? bulkFault(language) : undefined)
    return fault === undefined ? Result.succeed(treeJson(plan)) : Result.fail(invalid(fault))
  })

/** The flat form. */
export const writeDag = (language: Language, expr: Expr): Outcome<DagJson> =>
  Result.map(admit(language, expr), ({ plan }) => dagJson(plan))
