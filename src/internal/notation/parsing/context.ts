/** The state of one parse, which the infix and LaTeX parsers extend, and the source span of each node that they build. */
import { expectArray, expectOptional } from "../../core/arguments.ts"
import { clip } from "../../core/names.ts"
import type { Expr, Path } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { Interner } from "../../expr/sharing.ts"
import { childrenOf } from "../../expr/traversal.ts"
import type { ParseError, Place, Problem, Site, Span } from "../../parser/index.ts"
import { Language, type ParseOptions } from "../language.ts"

/** How a product without a sign, such as `2x`, is read. */
export type ImplicitProducts = "left" | "tight" | "off"

/** How to read a notation that writes operators between their operands. */
export interface OperatorSyntaxOptions extends ParseOptions {
  /**
   * By default `2x` is a product, and `1/2x` an error that shows both readings. `"left"` reads that as `(1/2)*x` and
   * `"tight"` as `1/(2*x)`; `"off"` asks for every `*`.
   */
  readonly implicitProducts?: ImplicitProducts | undefined
  /** `1,5` is a number, and `;` separates arguments. */
  readonly decimalComma?: boolean | undefined
}

/** The state of one parse. */
export class ParseContext extends Language {
  readonly implicitProducts: ImplicitProducts | undefined
  /** The source span of each node. Spans are recorded only if this map is set. */
  spans: Map<Expr, Span> | undefined = undefined
  /** The distinct nodes so far, under the option `share`. */
  readonly interner: Interner | undefined

  constructor(options: OperatorSyntaxOptions | undefined) {
    super(options)
    this.implicitProducts = expectOptional(options?.implicitProducts, "implicitProducts", ["left", "tight", "off"])
    this.interner = options?.share === true ? new Interner() : undefined
  }

  /** Whether a node is a number or a truth value. */
  isLiteral(expr: Expr): boolean {
    return expr._tag === "Num"
  }
}

/** The span from the start of another to the current position. */
export const spanFrom = ({ start }: Span, place: Place): Span => ({ start, end: place.offset })

/** The context of the parse that a callback runs in. */
export const contextOf = (place: Place): ParseContext => place.context as ParseContext

/** Records the span of a new node, and interns the node under the option `share`. */
export const accept = (place: Place, span: Span, expr: Expr): Expr => {
  const { interner, spans } = contextOf(place)
  spans?.set(expr, { start: span.start, end: span.end })
  return interner === undefined ? expr : interner.adopt(expr)
}

/** Accepts a node that was parsed at a span, or turns a problem into an error at that span. */
export const acceptAt = (place: Place, span: Span, outcome: Expr | Problem): Expr | ParseError =>
  node.isExpr(outcome) ? accept(place, span, outcome) : place.error(span, outcome)

/** Like `acceptAt`, for the result of applying an operator. */
export const acceptOperation = (site: Site, outcome: Expr | Problem): Expr | ParseError =>
  acceptAt(site.place, site, outcome)

/** The source of a span, short enough for a message. */
export const excerpt = (place: Place, { end, start }: Span): string => clip(place.source.slice(start, end).trim())

/** Finds the span of a subexpression in a text. */
export type Locator = (path: Path) => Span | undefined

/**
 * The span of the node at a path. An implied node, such as a link of `a < b < c`, has the span of its nearest ancestor.
 */
export const spanAlong = (spans: ReadonlyMap<Expr, Span> | undefined, root: Expr, path: Path): Span | undefined => {
  expectArray(path, "the path")
  let [node, span] = [root, spans?.get(root)]
  for (const position of path) {
    const child: Expr | undefined = childrenOf(node)[position]
    if (child === undefined) return undefined
    node = child
    span = spans?.get(child) ?? span
  }
  return span
}
