/** What a database is, beyond a target for expressions. */
import { parseTemplate } from "../text/template.ts"
import { branches, type Target } from "../text/target.ts"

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
  /** Whether it takes the letters A to Z for a to z, even in quotes. */
  readonly ignoresCase: boolean
  /** The bytes of a name beyond which it drops the rest. */
  readonly maxNameBytes?: number
  /** The text that makes a double of the text of any number. */
  readonly cast: (text: string) => string
  /** The same, for a column that may hold other things than numbers. */
  readonly checkedCast?: (column: string) => string
  /** What keeps the planner from putting a subquery's expressions in the places of their names, at exponential cost. */
  readonly fence: string
  /** Without one, an expression names its parts in a correlated subquery. */
  readonly lambda?: Lambda
  readonly maxStages: number
  readonly maxColumns: number
  /** The bytes of a query. */
  readonly maxQueryBytes: number
  /** The nodes of a query's syntax tree, of which an operator and a call each take two. */
  readonly maxNodes?: number
}

/** What standard SQL settles. */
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

/** A name between two marks, with that mark doubled within. */
export const doubling =
  (mark: string): Dialect["quote"] =>
  (name) =>
    mark + name.replaceAll(mark, mark + mark) + mark
