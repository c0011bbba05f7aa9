/** What printing SQL has to know about a database, in addition to its `Target`. */
import { parseTemplate } from "../text/template.ts"
import { branches, factorials, type Target } from "../text/target.ts"

/** A name, and the text of its value. */
export type Binding = readonly [name: string, value: string]

/** A way to give names to values within an expression. */
export interface Lambda {
  /** `body`, in which the bindings can be read. */
  readonly bind: (bindings: ReadonlyArray<Binding>, body: string) => string
  /** The most that can be nested. */
  readonly maxDepth: number
}

export interface Dialect extends Target {
  /** A name in quotes. It has no NUL and no half of a surrogate pair. */
  readonly quote: (name: string) => string
  /** Whether it ignores the case of the letters A to Z in names, even in quotes, or that of all letters in Unicode. */
  readonly ignoresCase: boolean | "unicode"
  /** Its own reason to refuse a name. An alias is the name of a result. */
  readonly whyInvalid?: (name: string, isAlias: boolean) => string | undefined
  /** The length in bytes at which it truncates a name. */
  readonly maxNameBytes?: number
  /** The text that makes a double of the text of any number. */
  readonly cast: (text: string) => string
  /** The same, for a column that may hold other things than numbers. */
  readonly checkedCast?: (column: string) => string
  /**
   * An optimisation fence: the clause that keeps the planner from inlining a subquery, which can take exponential time.
   */
  readonly fence: string
  /** Without one, an expression names its parts in a correlated subquery. */
  readonly lambda?: Lambda
  readonly maxStages: number
  readonly maxColumns: number
  /** The most bytes in a query. */
  readonly maxQueryBytes: number
  /** The most nodes in a query's syntax tree. An operator and a call each take two. */
  readonly maxNodes?: number
}

/** The syntax that all dialects take from standard SQL. */
export const STANDARD_SQL: Pick<Target, "equals" | "differs" | "and" | "or" | "choice"> = {
  equals: "=",
  differs: "<>",
  and: "AND",
  or: "OR",
  choice: (tests, hasDefault) => {
    const { last, pairs } = branches(tests, hasDefault, "")
    const whens = pairs.map(([test, value]) => `WHEN ${test} THEN ${value} `).join("")
    return parseTemplate(`CASE ${whens}${hasDefault ? `ELSE ${last} ` : ""}END`)
  }
}

/** Quotes a name with `mark`, and escapes that mark by doubling it. */
export const doubling =
  (mark: string): Dialect["quote"] =>
  (name) =>
    mark + name.replaceAll(mark, mark + mark) + mark

/** The template of `factorial`, for a database without arrays. */
export const factorialByCase = (literal: Target["literal"]): string =>
  `CASE $0 ${factorials(literal)
    .map((value, n) => `WHEN ${n} THEN ${value}`)
    .join(" ")} END`
