/** Functions for which the caller gives the target's text. */
import * as Result from "effect/Result"
import { abort, tryCall } from "../../core/abort.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import { withOmitted, makeTable, type Table } from "../../functions/table.ts"
import { UnsupportedFunction } from "../../notation/unwritable.ts"
import { type CodeTemplate, makeTemplate, Precedence } from "./template.ts"

/**
 * For each function, by name, a call in the target's own text, which is trusted. The arguments are placeholders, to be
 * put in as they are; each will be a name, a number or in brackets.
 */
export type Calls = Readonly<Record<string, (args: ReadonlyArray<string>) => string>>

const MARK = "\0"

export const isSupplied = (calls: Calls, name: string): boolean => Object.hasOwn(calls, name)

/** A table in which each supplied function stays a call on the tape, whether it has a body, a value or neither. */
export const keepingCalls = (functions: Table, calls: Calls): Table => {
  if (Object.keys(calls).length === 0) return functions
  const definitions = Array.from(withOmitted(functions), (definition) =>
    isSupplied(calls, definition.name) && !isStandardDefinition(definition)
      ? { ...definition, evaluate: definition.evaluate ?? (() => NaN) }
      : definition
  )
  const isListed = ({ name }: { readonly name: string }): boolean => functions.get(name) !== undefined
  return makeTable(
    definitions.filter(isListed),
    definitions.filter((definition) => !isListed(definition))
  )
}

/** The template for a supplied call with `count` arguments. It aborts with `UnsupportedFunction` if the entry is faulty. */
export const suppliedTemplate = (calls: Calls, name: string, count: number, target: string): CodeTemplate => {
  const template = tryCall(() => {
    const parts = calls[name](Array.from({ length: count }, (_, i) => `${MARK}${i}${MARK}`)).split(MARK)
    const pieces = parts.map((part, i) =>
      i % 2 === 0 ? part : { position: Number(part), precedence: Precedence.Atom }
    )
    const isValid = pieces.every((piece) => typeof piece === "string" || piece.position < count)
    return isValid ? makeTemplate(pieces, Precedence.Any) : undefined
  })
  if (Result.isSuccess(template) && template.success !== undefined) return template.success
  return abort(
    new UnsupportedFunction(name, target, "its entry in the option calls throws, or gives no text of its arguments")
  )
}
