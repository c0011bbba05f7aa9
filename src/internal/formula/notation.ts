/** The notations in which a formula can be written, behind one interface. */
import * as Result from "effect/Result"
import { quote } from "../core/names.ts"
import { expectOptional } from "../core/arguments.ts"
import type { Expr, Path } from "../expr/model.ts"
import { business } from "../functions/packs/business.ts"
import { extendTable } from "../functions/extend.ts"
import { functionsOf } from "../functions/standard.ts"
import { withOmitted, type Table } from "../functions/table.ts"
import type { InfixOptions } from "../notation/infix/lexer.ts"
import { locatorOf as infixLocator, parseInfix } from "../notation/infix/parse.ts"
import type { Locator } from "../notation/parsing/context.ts"
import { locatorOf as spreadsheetLocator, parseSpreadsheet } from "../notation/spreadsheet/parse.ts"
import { SpreadsheetContext } from "../notation/spreadsheet/context.ts"
import type { ParseError, Span } from "../parser/index.ts"

/** How to read: the options of `Infix`, or with `notation: "spreadsheet"` those of `Spreadsheet`. */
export interface ReadingOptions extends InfixOptions {
  readonly notation?: "infix" | "spreadsheet" | undefined
}

/** A way to write formulas. */
export interface Notation {
  readonly parse: (text: string, options: ReadingOptions) => Result.Result<Expr, ParseError>
  readonly locator: (text: string, options: ReadingOptions) => Locator
  /** A variable that the notation can write, for the `index`th of any names. */
  readonly variableFor: (name: string, index: number) => string
  readonly write: (variable: string) => string
  /** Whether a variable would run into its neighbour, if two pieces of text were put side by side. */
  readonly wouldJoin: (left: string, right: string) => boolean
}

export const infix: Notation = {
  parse: parseInfix,
  locator: infixLocator,
  variableFor: (name) => name,
  write: quote,
  wouldJoin: (left, right) => left.endsWith("`") && right.startsWith("`")
}

const spreadsheet: Notation = {
  parse: (text, options) => parseSpreadsheet(text, new SpreadsheetContext(text, options)),
  locator: spreadsheetLocator,
  // The end keeps it from being a cell or a function.
  variableFor: (name, index) => `_${name.replace(/\W+/g, "_").slice(0, 40)}_${index}`,
  write: (variable) => variable,
  wouldJoin: (left, right) => /\w$/.test(left) && /^\w/.test(right)
}

/** The notation that some options choose. */
export const notationOf = (options: ReadingOptions): Notation =>
  expectOptional(options.notation, "notation", ["infix", "spreadsheet"]) === "spreadsheet" ? spreadsheet : infix

const extended = new WeakMap<Table, Table>()

/** A table with the business pack, apart from the names that it has or omits already. */
export const withBusiness = (given?: Table): Table => {
  const functions = functionsOf({ functions: given })
  let table = extended.get(functions)
  if (table === undefined) {
    const lacking = business.filter(({ name }) => withOmitted(functions).resolve(name) === undefined)
    extended.set(
      functions,
      (table = lacking.length === 0 ? functions : Result.getOrThrow(extendTable(functions, lacking)))
    )
  }
  return table
}

/** A locator that reads its text only when it is first asked. A place that it cannot find is the whole text. */
export const lazily = (text: string, make: () => Locator): ((path: Path) => Span) => {
  let locator: Locator | undefined
  return (path) => ({ ...((locator ??= make())(path) ?? { start: 0, end: text.length }) })
}
