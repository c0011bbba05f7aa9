/** The value of each part of a formula. */
import * as BigDecimal from "effect/BigDecimal"
import * as Result from "effect/Result"
import { Budget } from "../core/budget.ts"
import type { Site } from "../evaluate/errors.ts"
import { decimalTarget, problemOf } from "../exact/options.ts"
import { shortValues } from "../exact/refine.ts"
import { limited, withDefaults } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { childrenOf, schedule } from "../expr/traversal.ts"
import { arises, needOf } from "../functions/laziness.ts"
import type { Span } from "../parser/index.ts"
import type { FormulaError } from "./errors.ts"
import { environmentOf, type EvaluateOptions, inText, valueOfPart } from "./evaluate.ts"
import type { Parts } from "./parts.ts"

/** A part of a formula, and what it comes to. */
export interface Part {
  readonly span: Span
  /** The text at the span. */
  readonly text: string
  /** How many listed parts lie around it. */
  readonly depth: number
  readonly value: Result.Result<BigDecimal.BigDecimal, FormulaError>
}

/** The work of a node of a part that is evaluated on its own, apart from its arithmetic. */
const WORK_PER_NODE = 8

/** Finding the place of a part takes as long as it is deep, so deeper ones are not listed. */
const DEEPEST = 400

type Value = Part["value"]

/**
 * The values of the parts of a formula. The whole gets all of the work that is allowed. One pass gives each part that is a
 * short fraction, and the others get as much work again together.
 */
const evaluatorOf = (formula: Parts, record: unknown, options: EvaluateOptions | undefined) => {
  const limits = withDefaults(formula.limits, options?.limits)
  const env = environmentOf(formula, record, limits)
  const budget = new Budget(limits)
  const problem = problemOf(formula.expr, env, formula.functions, limits)
  const { imageOf } = problem.unfolded
  const shorts = shortValues(problem)
  return (site: Site, rounding: EvaluateOptions | undefined): Value => {
    if (site.path.length === 0) return valueOfPart(formula, site, env, limits, rounding)
    const image = imageOf(site.expr)
    const [short, target] = [shorts.get(image), decimalTarget(rounding, limits)]
    const value = limited((): Result.Result<Value> => {
      if (short !== undefined && Result.isSuccess(target)) {
        return Result.succeed(Result.succeed(target.success.ofShort(short, () => new Budget(limits))))
      }
      // Once the work is used up, not even the nodes of a part are counted.
      budget.check("work", budget.spent)
      budget.spend(WORK_PER_NODE * schedule(image).nodes.length)
      return Result.succeed(valueOfPart(formula, site, env, limits, rounding, budget))
    })
    return Result.getOrElse(value, (error) => Result.fail(inText(formula, error, site.path)))
  }
}

/** The parts that the value needs, each before those inside it. */
export const explain = (formula: Parts, record: unknown, options: EvaluateOptions | undefined): Array<Part> => {
  const valueAt = evaluatorOf(formula, record, options)
  const parts: Array<Part> = []
  const seen = new Set<Expr>()
  const spans = new Set<string>()
  const work: Array<Site & { readonly depth: number }> = [{ expr: formula.expr, path: [], depth: 0 }]
  for (let site = work.pop(); site !== undefined; site = work.pop()) {
    const { depth, expr, path } = site
    if (seen.has(expr) || path.length > DEEPEST) continue
    seen.add(expr)
    const span = formula.locate(path)
    // What the text only implies has the span of something else, and a literal explains itself.
    const isImplied =
      spans.has(`${span.start} ${span.end}`) ||
      (expr._tag === "Var" && formula.inputs.get(expr.name)?._tag === "Presence")
    const isListed = !isImplied && (expr._tag !== "Num" || path.length === 0)
    if (isListed) {
      spans.add(`${span.start} ${span.end}`)
      parts.push({ span, text: formula.text.slice(span.start, span.end), depth, value: valueAt(site, options) })
    }
    const children = childrenOf(expr).map((child, position) => ({
      expr: child,
      path: [...path, position],
      depth: depth + Number(isListed)
    }))
    // Rounding to places could make a condition 0 that is not.
    const first = children.some((_, at) => needOf(expr, at) !== "always")
      ? valueAt(children[0], { approximate: options?.approximate })
      : undefined
    const truth = first && Result.getOrUndefined(Result.map(first, (value) => !BigDecimal.isZero(value)))
    for (let at = children.length - 1; at >= 0; at--) if (arises(needOf(expr, at), truth)) work.push(children[at])
  }
  return parts
}
