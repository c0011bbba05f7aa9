import * as BigDecimal from "effect/BigDecimal"
import * as Result from "effect/Result"
import type { Site } from "../evaluate/errors.ts"
import { Budget, withDefaults } from "../expr/limits.ts"
import type { Expr } from "../expr/model.ts"
import { childrenOf } from "../expr/traversal.ts"
import { arises, needOf } from "../functions/laziness.ts"
import type { Span } from "../parser/Parser.ts"
import { environmentOf, type EvaluateOptions, type FormulaError, type Parts, valueOfPart } from "./parts.ts"

/** A part of a formula, and what it comes to. */
export interface Part {
  readonly span: Span
  /** The text at the span. */
  readonly text: string
  /** How many listed parts lie around it. */
  readonly depth: number
  readonly value: Result.Result<BigDecimal.BigDecimal, FormulaError>
}

/** The parts that the value needs, each before those inside it. */
export const explain = (formula: Parts, record: unknown, options: EvaluateOptions | undefined): Array<Part> => {
  const env = environmentOf(formula, record)
  // The whole gets all of the work that is allowed, and its parts as much again together.
  const budget = new Budget(withDefaults(formula.limits, options?.limits))
  const valueAt = (site: Site, how: EvaluateOptions | undefined) =>
    valueOfPart(formula, site, env, how, site.path.length === 0 ? undefined : budget)

  const parts: Array<Part> = []
  const seen = new Set<Expr>()
  const spans = new Set<string>()
  const work = [{ expr: formula.expr, path: [] as ReadonlyArray<number>, depth: 0 }]
  for (let site = work.pop(); site !== undefined; site = work.pop()) {
    const { depth, expr, path } = site
    if (seen.has(expr)) continue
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
      ? valueAt(children[0], { limits: options?.limits, approximate: options?.approximate })
      : undefined
    const truth = first && Result.getOrUndefined(Result.map(first, (value) => !BigDecimal.isZero(value)))
    for (let at = children.length - 1; at >= 0; at--) if (arises(needOf(expr, at), truth)) work.push(children[at])
  }
  return parts
}
