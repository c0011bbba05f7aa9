/** Where a field is read, and how an aggregate ranges over a list: by a correlated subquery, or by a lambda over an array. */
import { type Name, partsOf, quoted } from "../../compile/sql/names.ts"
import { type Field, type ItemScope, type List, scopeOf, startOf } from "../schema/fields.ts"
import type { ExactDialect } from "./dialect.ts"
import { type Fragment, nullable, unsupported } from "./fragment.ts"
import { entryOf, type FormulaSqlOptions, type ListTable } from "./options.ts"

/** The row of the query, or the current item of a list. */
export interface RowScope extends ItemScope<RowScope> {
  /** The text for one of its columns. */
  readonly column: (name: Name) => string
  /** The text for an item of an array. */
  readonly item?: string
}

/** The items of a list. */
export interface Items {
  readonly scope: RowScope
  /** The predicates that the list is not missing. */
  readonly guards: ReadonlyArray<string>
  /** Whether some SQL reads the current item. */
  readonly readsItem: (text: string) => boolean
  /** The call of an aggregate function. It skips NULL, and is NULL without a value, unless it is `count`. */
  readonly aggregate: (name: "count" | "sum" | "min" | "max", value: string) => string
  readonly size: string
  /** The value of an expression over such calls. Call it last, when it is known which columns are read. */
  readonly over: (text: string) => string
}

/** One table in the FROM clause of a subquery. */
interface Source {
  readonly scope: RowScope
  readonly alias: string
  readonly anyColumn: string
  readonly from: () => string
  readonly joins: ReadonlyArray<string>
}

export class Lists {
  readonly root: RowScope
  readonly #dialect: ExactDialect
  readonly #options: FormulaSqlOptions
  readonly #prefix: string
  #count = 0

  /** No name of the user's starts with `prefix` and then `s` or `t` and a digit. */
  constructor(dialect: ExactDialect, options: FormulaSqlOptions, prefix: string) {
    this.root = { list: undefined, owner: undefined, outer: undefined, column: (name) => quoted(dialect.base, name) }
    this.#dialect = dialect
    this.#options = options
    this.#prefix = prefix
  }

  /** The text for what some keys lead to in a row or an item. `name` is its column, if the options give one. */
  #at(scope: RowScope, keys: ReadonlyArray<string>, name: Name | undefined, path: string): string {
    if (scope.item === undefined) return scope.column(name ?? (keys.join(".") || path.slice(path.lastIndexOf(".") + 1)))
    const members = name === undefined ? keys : partsOf(name)
    if (keys.length === 0 || this.#dialect.arrays === undefined) return scope.item
    return this.#dialect.arrays.member(
      scope.item,
      members.map((key) => quoted(this.#dialect.base, key)),
      members
    )
  }

  column({ keys, list, name }: Field, scope: RowScope): Fragment {
    const holder = list === undefined ? this.root : scopeOf(list, scope)
    return nullable(this.#at(holder, keys, entryOf(this.#options.columns, name), name))
  }

  /**
   * The rows of a table. Its columns get new names in a derived table, since one of them would otherwise hide the column of
   * the same name in the query around it.
   */
  #table(list: List, { on, table }: ListTable, owner: RowScope, outer: RowScope): Source {
    const { base } = this.#dialect
    const alias = `${this.#prefix}s${++this.#count}`
    const selected = new Map<string, string>()
    const column = (name: Name): string => {
      const own = partsOf(name).at(-1) ?? ""
      const title = quoted(base, `${list.name}.${own}`)
      selected.set(title, `${quoted(base, own)} AS ${title}`)
      return `${alias}.${title}`
    }
    if (owner.item !== undefined) unsupported(`the list ${list.name} lies in an array, so it cannot be in a table`)
    return {
      scope: { list, owner, outer, column },
      alias,
      anyColumn: column(Object.keys(on)[0]),
      joins: Object.entries(on).map(([key, name]) => `${column(key)} = ${owner.column(name)}`),
      from: () => `(SELECT ${[...selected.values()].join(", ")} FROM ${quoted(base, table)}) AS ${alias}`
    }
  }

  #subquery(sources: ReadonlyArray<Source>, guards: ReadonlyArray<string>): Items {
    const { anyColumn, scope } = sources[sources.length - 1]
    const readsItem = (text: string): boolean => sources.some((source) => text.includes(`${source.alias}.`))
    // An aggregate function that reads no column of its own query would belong to the query around it.
    const anchored = (value: string): string => `CASE WHEN ${anyColumn} IS NULL THEN ${value} ELSE ${value} END`
    const joins = sources.flatMap((source) => source.joins)
    return {
      scope,
      guards,
      readsItem,
      aggregate: (name, value) => `${name}(${readsItem(value) ? value : anchored(value)})`,
      size: "count(*)",
      over: (text) =>
        `(SELECT ${text} FROM ${sources.map(({ from }) => from()).join(", ")}${joins.length > 0 ? ` WHERE ${joins.join(" AND ")}` : ""})`
    }
  }

  #array(list: List, name: Name, owner: RowScope, outer: RowScope): Items {
    const { reduce, rows } = this.#dialect.arrays ?? unsupported("its lists must be in tables")
    const array = this.#at(owner, list.keys, name, list.name)
    const alias = `${this.#prefix}s${++this.#count}`
    const item = rows === undefined ? alias : `${alias}.${this.#prefix}t1`
    const scope = { list, owner, outer, column: owner.column, item }
    if (rows !== undefined) {
      const from = `(${rows(array, `${this.#prefix}t1`)}) AS ${alias}`
      return this.#subquery([{ scope, alias, anyColumn: item, joins: [], from: () => from }], nullable(array).guards)
    }
    return {
      scope,
      guards: [],
      readsItem: (text) => new RegExp(`\\b${alias}\\b`).test(text),
      aggregate: (aggregate, value) => reduce?.(aggregate, alias, value, array) ?? "",
      size: `length(${array})`,
      over: (text) => `(${text})`
    }
  }

  /** The items that an aggregate ranges over: those of a list in the current item, or else all of its list. */
  itemsOf(list: List, scope: RowScope): Items {
    const { lists: remaining, start } = startOf(list, scope)
    const sources: Array<Source> = []
    for (const each of remaining) {
      const place =
        entryOf(this.#options.lists, each.name) ??
        unsupported(`the option lists must say where the items of ${each.name} are`)
      const owner = sources.at(-1)?.scope ?? start
      if ("column" in place) {
        return remaining.length === 1
          ? this.#array(each, place.column, owner, scope)
          : unsupported("a list of lists in arrays needs one aggregate for each level")
      }
      if (this.#dialect.arrays?.reduce !== undefined) unsupported("its lists must be array columns")
      sources.push(this.#table(each, place, owner, scope))
    }
    return this.#subquery(sources, [])
  }
}
