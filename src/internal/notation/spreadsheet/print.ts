/** Checks that a spreadsheet can represent an expression, and prints it within the limits. */
import * as Result from "effect/Result"
import { abort } from "../../core/abort.ts"
import type { Schedule } from "../../expr/header.ts"
import { limited, LimitExceeded, type LimitOptions, limitsOf } from "../../core/limits.ts"
import type { Call, Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { reduceSchedule, schedule, variablesOf } from "../../expr/traversal.ts"
import type { Definition } from "../../functions/definition.ts"
import { functionsOf, isStandardDefinition } from "../../functions/standard.ts"
import { definitionOf, type FunctionOptions, type Table } from "../../functions/table.ts"
import { unfold } from "../../functions/unfold.ts"
import { InvalidName, UnsupportedFunction } from "../unwritable.ts"
import { type LocaleOptions, Scanner } from "./scanner.ts"
import { businessDefinition } from "./meanings.ts"
import { foldCase, isDottedRange, isR1C1, splitName } from "./references.ts"
import { BY_NAME, type Fragment, SpreadsheetPrinter } from "./printer.ts"

const TARGET = "a spreadsheet"

/** How to write a formula. */
export interface SpreadsheetPrintOptions extends FunctionOptions, LimitOptions, LocaleOptions {}

/** Why an expression was not written. */
export type PrintError = InvalidName | UnsupportedFunction | LimitExceeded

/** Every JavaScript engine allows strings that are several times this long. */
const LONGEST_TEXT = 50_000_000

/** Why a name cannot be printed, if it cannot. A valid name scans as a single token with exactly that text. */
const whyInvalid = (name: string): string | undefined => {
  const { end, kind, start, text } = new Scanner(name).scan(0)
  const isOneToken = start === 0 && end === name.length
  if (isOneToken && kind === "truth") return "it is a truth value there"
  if (!isOneToken || (kind !== "cell" && kind !== "name")) return "it is neither a cell nor a defined name"
  if (text !== name) return `it would be taken for ${clip(text)}`
  if (kind === "cell") return undefined
  const [, local] = splitName(name)
  if (isR1C1(local)) return "it is a reference in the R1C1 style"
  if (isDottedRange(local)) return "it would be taken for a range"
  return /^_xl/i.test(local) ? "names that start with _xl are reserved" : undefined
}

const invalidName = (names: ReadonlyArray<string>): InvalidName | undefined => {
  const seen = new Map<string, string>()
  for (const name of names) {
    const twin = seen.get(foldCase(name))
    const why = twin === undefined ? whyInvalid(name) : `it differs from ${clip(twin)} only in case`
    if (why !== undefined) return new InvalidName(name, TARGET, why)
    seen.set(foldCase(name), name)
  }
  return undefined
}

const isByName = ({ body, name }: Definition): boolean => BY_NAME.has(name) && body === businessDefinition(name).body

const findCall = (
  plan: Schedule,
  functions: Table,
  isSought: (definition: Definition | undefined) => boolean
): Call | undefined =>
  plan.nodes.find((node): node is Call => node._tag === "Call" && isSought(definitionOf(node, functions)))

const tooLong = (longest: number): LimitExceeded =>
  new LimitExceeded("length", longest, "A formula repeats each shared subexpression")

/** The formula for an expression, with its `=`. */
export const printSpreadsheet = (
  self: Expr,
  options: SpreadsheetPrintOptions | undefined
): Result.Result<string, PrintError> => {
  const language = functionsOf(options)
  const given = schedule(self)
  const { length, nodes } = limitsOf(options)
  if (given.nodes.length > nodes) return Result.fail(new LimitExceeded("nodes", nodes))
  const unknown = findCall(given, language, (definition) => definition === undefined)
  if (unknown !== undefined) {
    const why = `the option functions has none of that name for ${unknown.args.length} arguments`
    return Result.fail(new UnsupportedFunction(unknown.name, TARGET, why))
  }
  const { expr, functions } = unfold(self, language, isByName)
  const plan = expr === self ? given : schedule(expr)
  const opaque = findCall(
    plan,
    functions,
    (definition) => definition === undefined || !(isStandardDefinition(definition) || isByName(definition))
  )
  if (opaque !== undefined)
    return Result.fail(new UnsupportedFunction(opaque.name, TARGET, "it has no body that can be used"))
  const longest = Math.min(length, LONGEST_TEXT)
  const names = variablesOf(plan)
  // Each name is written at least once, with a character before it.
  if (2 * names.length > longest) return Result.fail(tooLong(longest))
  const invalid = invalidName(names)
  if (invalid !== undefined) return Result.fail(invalid)

  const withinLimit = (characters: number): void => {
    if (characters > longest) abort(tooLong(longest))
  }
  const printer = new SpreadsheetPrinter(options?.decimalComma === true)
  return limited(() => {
    const root = reduceSchedule<Fragment>(plan, (node, operands) => {
      // A call may have so many operands that joining them would pass the longest string.
      if (node._tag === "Call") withinLimit(operands.reduce((sum, { text }) => sum + text.length, 0))
      const fragment = printer.print(node, operands)
      withinLimit(fragment.text.length)
      return fragment
    })
    const text = `=${printer.number(root)}`
    withinLimit(text.length)
    return Result.succeed(text)
  })
}
