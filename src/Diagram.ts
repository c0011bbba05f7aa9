/**
 * Pictures of an expression, as a tree or as a DAG. In each format a name stays text, whatever it holds.
 *
 * Each format draws the same graph of boxes. Mermaid and Graphviz place them themselves; for SVG we do, by the tidy
 * tree layout of Reingold and Tilford.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { type Budget, withBudget } from "./internal/core/budget.ts"
import { type LimitOptions, limitsOf } from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import { startsWithExpr } from "./internal/expr/node.ts"
import type { Print } from "./internal/notation/printer.ts"
import { type Graph, graphOf } from "./internal/notation/diagram/graph.ts"
import { drawDot, drawMermaid } from "./internal/notation/diagram/languages.ts"
import { drawSvg } from "./internal/notation/diagram/svg.ts"
import { drawText } from "./internal/notation/diagram/text.ts"

export { LimitExceeded } from "./internal/core/limits.ts"

/** What to draw. `limits.nodes` bounds the boxes, and `limits.work` the size of the output. */
export interface Options extends LimitOptions {
  /** Draw equal subtrees once, with an edge from each user. */
  readonly dag?: boolean | undefined
}

const diagram = (draw: (graph: Graph, budget: Budget) => string): Print<Options> =>
  dual(startsWithExpr, (self: Expr, options?: Options) =>
    withBudget(limitsOf(options), (budget) => {
      return Result.succeed(draw(graphOf(self, options?.dag === true, budget), budget))
    })
  )

/**
 * An outline for a terminal.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Diagram, Infix } from "effect-expr"
 *
 * Diagram.text(Infix.parseUnsafe("2x")) // => Result.succeed("*\n├─ 2\n└─ x")
 * ```
 *
 * @remarks
 * The outline of a very deep tree reaches `limits.work` through its indentation alone.
 */
export const text: Print<Options> = /* @__PURE__ */ diagram(drawText)

/**
 * A Mermaid flowchart.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Diagram, Infix } from "effect-expr"
 *
 * Result.getOrThrow(Diagram.mermaid(Infix.parseUnsafe("-x"))).split("\n")[3] // => "  n0 --> n1"
 * ```
 *
 * @remarks
 * Mermaid 11 has two limits of its own, which this function does not check. Only the host page can raise them, in
 * `mermaid.initialize`. For a larger expression, use `dag: true`, `Diagram.dot` or `Diagram.svg`.
 *
 * | setting | default | past it |
 * | --- | --- | --- |
 * | `maxEdges` | 500 edges, which is a tree of 501 nodes | Mermaid throws "Edge limit exceeded" |
 * | `maxTextSize` | 50,000 characters | Mermaid draws "Maximum text size in diagram exceeded" in its place |
 */
export const mermaid: Print<Options> = /* @__PURE__ */ diagram(drawMermaid)

/**
 * A graph for Graphviz.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Diagram, Infix } from "effect-expr"
 *
 * Result.getOrThrow(Diagram.dot(Infix.parseUnsafe("-x"))).split("\n")[4] // => "  n0 -> n1"
 * ```
 */
export const dot: Print<Options> = /* @__PURE__ */ diagram(drawDot)

/**
 * A self-contained SVG picture, in a tidy layout.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Diagram, Infix } from "effect-expr"
 *
 * Result.getOrThrow(Diagram.svg(Infix.parseUnsafe("-x"))).startsWith("<svg") // => true
 * ```
 */
export const svg: Print<Options> = /* @__PURE__ */ diagram(drawSvg)
