/** The value of each part of a formula. */
import * as BigDecimal from "effect/BigDecimal"
import { constVoid } from "effect/Function"
import * as Result from "effect/Result"
import { recover } from "../../core/abort.ts"
import { Budget } from "../../core/budget.ts"
import { LimitExceeded } from "../../core/limits.ts"
import type { ErrorSite } from "../../evaluate/errors.ts"
import { decimalTarget, problemOf } from "../../exact/options.ts"
import { smallFractionsOf } from "../../exact/refine.ts"
import type { Expr } from "../../expr/model.ts"
import { childrenOf, schedule } from "../../expr/traversal.ts"
import { isCertainlyNeeded, needOf } from "../../functions/laziness.ts"
import type { Span } from "../../parser/index.ts"
import { type Arithmetic, arithmeticOf, childrenOf as typedChildrenOf, type Typed } from "../check/tree.ts"
import type { FormulaError } from "../errors.ts"
import type { Parts } from "../parts.ts"
import { roundedValue } from "./arithmetic.ts"
import type { Evaluation } from "./evaluation.ts"
import { Failure, failureOf } from "./failure.ts"
import { errorOf, evaluateIn, type EvaluateOptions, evaluationOf } from "./result.ts"

/** A part of a formula, and what it comes to. */
export interface Part<Value = BigDecimal.BigDecimal> {
  readonly span: Span
  /** The text at the span. */
  readonly text: string
  /** How many listed parts lie around it. */
  readonly depth: number
  readonly value: Result.Result<Value, FormulaError>
}

/** The work of a node of a part that is evaluated on its own, apart from its arithmetic. */
const WORK_PER_NODE = 8

/** Finding the place of a part takes as long as it is deep, so deeper ones are not listed. */
const DEEPEST = 400

type DecimalAt = (site: ErrorSite, rounding: EvaluateOptions | undefined) => BigDecimal.BigDecimal | Failure

/** The values of the parts of one node. One pass gives each that is a small fraction, and the others share a budget. */
const decimalsOf = (node: Arithmetic, evaluation: Evaluation, budget: Budget): DecimalAt => {
  const { functions, limits } = evaluation.settings
  const operands = evaluation.operandsOf(node)
  const problem = problemOf(node.expr, new Map(operands), functions, limits)
  const smallValues = smallFractionsOf(problem)
  return (site, rounding) => {
    const image = problem.unfolded.imageOf(site.expr)
    const [small, target] = [smallValues.get(image), decimalTarget(rounding, limits)]
    const value = recover([LimitExceeded], () => {
      if (Result.isFailure(target)) return failureOf(target.failure)
      if (small !== undefined) return target.success.ofSmallFraction(small, () => new Budget(limits))
      budget.spend(WORK_PER_NODE * schedule(image).nodes.length)
      return roundedValue(node, site, operands, evaluation.settings, target.success, budget)
    })
    const found = Result.getOrElse(value, failureOf)
    return found instanceof Failure && found.site === undefined ? found.leaving(site, node.locate) : found
  }
}

/** The nodes right inside a node that its value needs. An aggregate has other values for each item, so those are left out. */
const neededChildren = (node: Typed, evaluation: Evaluation): ReadonlyArray<Typed> => {
  if (node._tag === "Aggregate" || node._tag === "IsPresent") return []
  if (node._tag === "Fallback") return [evaluation.holds(node.isPresent) === false ? node.fallback : node.value]
  if (node._tag !== "Choice") return typedChildrenOf(node)
  const last = node.cases.findIndex(([condition]) => evaluation.holds(condition) !== false)
  const conditions = node.cases.slice(0, last < 0 ? undefined : last + 1).map(([condition]) => condition)
  return [
    ...conditions,
    ...(last < 0 ? [node.otherwise] : evaluation.holds(conditions[last]) === true ? [node.cases[last][1]] : [])
  ]
}

/** The parts that the value needs, each before those inside it. */
export const explain = (
  formula: Parts,
  record: unknown,
  options: EvaluateOptions | undefined
): Array<Part<unknown>> => {
  const evaluation = evaluationOf(formula, record, options)
  const budget = new Budget(evaluation.settings.limits)
  // Where the formula gives a BigDecimal, so does each part.
  const isTyped = formula.settings.returns.form !== "BigDecimal"
  const parts: Array<Part<unknown>> = []
  const seen = new Set<Expr | Typed>()
  const spans = new Set<string>()

  /** Lists a part, unless the text only implies it. Such a part has the span of something else. */
  const list = (span: Span, depth: number, valueOf: () => unknown): number => {
    const key = `${span.start} ${span.end}`
    if (spans.has(key)) return depth
    spans.add(key)
    const found = parts.length === 0 ? undefined : valueOf()
    const value =
      found === undefined
        ? evaluateIn(formula, evaluation, options)
        : found instanceof Failure
          ? Result.fail(errorOf(formula, found))
          : Result.succeed(found)
    parts.push({ span: { ...span }, text: formula.text.slice(span.start, span.end), depth, value })
    return depth + 1
  }

  const visitArithmetic = (node: Arithmetic, start: number): void => {
    const decimalAt = decimalsOf(node, evaluation, budget)
    const work: Array<ErrorSite & { readonly depth: number }> = [{ expr: node.expr, path: [], depth: start }]
    for (let site = work.pop(); site !== undefined; site = work.pop()) {
      const { expr, path } = site
      const operand = expr._tag === "Var" ? node.operands.get(expr.name) : undefined
      if (seen.has(expr) || path.length > DEEPEST || (operand?._tag === "IsPresent" && parts.length > 0)) continue
      seen.add(expr)
      const here = site
      const valueOf = (): unknown => {
        const isCondition = isTyped && node.conditions.has(expr)
        const decimal = decimalAt(here, isCondition ? undefined : options)
        return isCondition && !(decimal instanceof Failure) ? !BigDecimal.isZero(decimal) : decimal
      }
      // A literal explains itself.
      const depth = expr._tag === "Num" && parts.length > 0 ? site.depth : list(node.locate(path), site.depth, valueOf)
      if (operand !== undefined) visitInside(operand, depth)
      const children = childrenOf(expr).map((child, position) => ({ expr: child, path: [...path, position], depth }))
      // Rounding to places could make a condition 0 that is not.
      const first = children.some((_, at) => needOf(expr, at) !== "always")
        ? decimalAt(children[0], undefined)
        : undefined
      const truth = first === undefined || first instanceof Failure ? undefined : !BigDecimal.isZero(first)
      for (let at = children.length - 1; at >= 0; at--)
        if (isCertainlyNeeded(needOf(expr, at), truth)) work.push(children[at])
    }
  }

  const visitInside = (node: Typed, depth: number): void => {
    if (seen.has(node) || formula.settings.isComposed === true) return
    seen.add(node)
    for (const child of neededChildren(node, evaluation)) {
      if (child.type === "number" || child.type === "condition") visitArithmetic(arithmeticOf(child), depth)
      else if (child._tag !== "Constant") {
        const valueOf = (): unknown => {
          const value = evaluation.valueOf(child)
          return typeof value === "number"
            ? new Date(value)
            : value instanceof Failure
              ? value.leaving({ expr: formula.expr, path: [] }, () => child.span)
              : value
        }
        visitInside(child, isTyped ? list(child.span, depth, valueOf) : depth)
      }
    }
  }

  const { root } = formula
  if (root.type === "number" || root.type === "condition") visitArithmetic(root, 0)
  else for (const node of root.operands.values()) visitInside(node, list(root.locate([]), 0, constVoid))
  return parts
}
