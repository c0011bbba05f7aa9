/** Where the fields of a formula are in a database. */
import type { RoundingMode } from "effect/BigDecimal"
import type { Name } from "../../compile/sql/names.ts"
import type { ColumnOptions } from "../../compile/sql/query.ts"
import { expectNames, expectRecord, wrongArgument } from "../../core/arguments.ts"
import { ownValue } from "../../core/bindings.ts"
import type { EvaluateOptions } from "../evaluate/result.ts"

/** The items of a list are the rows of another table. */
export interface ListTable {
  readonly table: Name
  /** For each key column of that table, the column of the owner that it is equal to: `{ order_id: ["orders", "id"] }`. */
  readonly on: Readonly<Record<string, Name>>
}

/** The items of a list are the elements of an array column. In SQLite, that is a JSON array. */
export interface ListColumn {
  readonly column: Name
}

/** The options for a `Formula`. `columns` goes by the path of a field. */
export interface FormulaSqlOptions extends Omit<ColumnOptions, "functions" | "ranges">, Pick<EvaluateOptions, "now"> {
  /** Where the items of each list are, by its path. */
  readonly lists?: Readonly<Record<string, ListTable | ListColumn>> | undefined
  /** The decimal places of each number, by its path. Every database but Postgres needs them; an integer field has 0. */
  readonly scales?: Readonly<Record<string, number>> | undefined
  /** The digits after the point to which a result is rounded. */
  readonly places?: number | undefined
  /** The default is `"half-from-zero"`. */
  readonly rounding?: RoundingMode | undefined
  /** Allows functions whose values are not fractions, such as `exp` and `sqrt`. They are computed in doubles. */
  readonly approximate?: boolean | undefined
}

/** An entry of a record of options. */
export const entryOf = <A>(record: Readonly<Record<string, A>> | undefined, key: string): A | undefined =>
  record && ownValue(record, key)

/** Throws a `TypeError` for an entry of `lists` that the types forbid. It gives every name in the options. */
export const namesIn = ({ columns = {}, lists = {}, scales = {} }: FormulaSqlOptions): ReadonlyArray<string> => {
  expectRecord(scales, "scales")
  const ofLists = Object.values(expectRecord(lists, "lists")).flatMap((list) => {
    if ("column" in expectRecord(list, "each entry of lists")) return [(list as ListColumn).column]
    const { on, table } = list as ListTable
    if (Object.keys(expectRecord(on, "the option on of a list")).length === 0)
      throw wrongArgument("a key column in on", on)
    return [table, ...Object.entries(on).flat()]
  })
  return expectNames([...Object.values(columns), ...ofLists].flat(), "the names of tables and columns")
}
