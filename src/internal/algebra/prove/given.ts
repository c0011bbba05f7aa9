import type { Table } from "../../functions/table.ts"

/** What a proof, or a search for a counterexample, takes for granted. */
export interface Given {
  /** The variables that are greater than 0. */
  readonly positive: ReadonlySet<string>
  /** The variables that are whole numbers. */
  readonly integer: ReadonlySet<string>
  readonly functions: Table
}
