/** Formulas over flat records: made from infix text, or from one another. */
import * as Result from "effect/Result"
import { copyOptions } from "../core/arguments.ts"
import { lookup } from "../core/bindings.ts"
import { limitsOf } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { clip } from "../core/names.ts"
import { num, one, variable } from "../expr/node.ts"
import { substitute as substituteIn } from "../expr/substitute.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import { completed, makeTable, type Table } from "../functions/table.ts"
import type { InfixOptions } from "../notation/infix/lexer.ts"
import { printWithOptions } from "../notation/infix/printer.ts"
import type { ParseError } from "../parser/index.ts"
import { type Input, nameOf } from "./language/input.ts"
import { infix, lazily, withBusiness } from "./notation.ts"
import { Parts } from "./parts.ts"

/** A formula of which each variable is a key of the record. */
export const fromText = (text: string, options: InfixOptions | undefined): Result.Result<Parts, ParseError> => {
  const reading = { ...copyOptions(options), functions: withBusiness(options?.functions), limits: limitsOf(options) }
  return Result.map(infix.parse(text, reading), (expr) => {
    const inputs = variablesOf(schedule(expr)).map((name): [string, Input] => [
      name,
      { _tag: "Field", field: { name, steps: [name] } }
    ])
    return new Parts(
      text,
      expr,
      new Map(inputs),
      { ...reading, isOpen: true },
      lazily(text, () => infix.locator(text, reading))
    )
  })
}

/** One table with the functions of several. */
const union = (tables: ReadonlyArray<Table>): Table => {
  if (new Set(tables).size === 1) return tables[0]
  const rows = new Map([...completed(tables[0])].map((row) => [row.name, row]))
  for (const row of tables.flatMap((table) => [...completed(table)])) {
    const known = rows.get(row.name) ?? row
    if (known.body !== row.body || known.evaluate !== row.evaluate) {
      throw new RangeError(`Two formulas that are composed have different functions named ${clip(row.name)}`)
    }
    rows.set(row.name, known)
  }
  return makeTable([...rows.values()])
}

/** One name can mean two things: `a.b` is a key of a flat record, and a path in a nested one. */
const isSameUse = (a: Input, b: Input): boolean =>
  a._tag === b._tag &&
  nameOf(a) === nameOf(b) &&
  (a._tag !== "Field" || b._tag !== "Field" || a.field.steps.length === b.field.steps.length)

/** The name, with as many primes as it takes for it to stand for nothing else. */
const freeName = (name: string, use: Input, inputs: ReadonlyMap<string, Input>): string => {
  let free = name
  while (!isSameUse(inputs.get(free) ?? use, use)) free += "'"
  return free
}

/** A formula with others, or numbers, in the place of some keys of its record. Its text is written anew. */
export const substitute = (self: Parts, replacements: Readonly<Record<string, Parts | number | undefined>>): Parts => {
  const replacementOf = (input: Input): Parts | number | undefined =>
    input._tag === "Field" && input.field.steps.length === 1 ? lookup(replacements, input.field.name) : undefined
  const values = new Map<string, Expr>()
  const inputs = new Map<string, Input>()
  const others: Array<Parts> = []
  for (const [name, input] of self.inputs) {
    const replacement = replacementOf(input._tag === "Presence" ? input.of : input)
    if (replacement === undefined) inputs.set(name, input)
    else if (input._tag === "Presence") values.set(name, one)
    else if (typeof replacement === "number") values.set(name, num(replacement))
    else others.push(replacement)
  }
  for (const [name, input] of self.inputs) {
    const other = replacementOf(input)
    if (typeof other !== "object") continue
    const renamed = new Map<string, Expr>()
    for (const [inner, use] of other.inputs) {
      const free = freeName(inner, use, inputs)
      inputs.set(free, use)
      if (free !== inner) renamed.set(inner, variable(free))
    }
    values.set(name, substituteIn(other.expr, renamed))
  }
  const all = [self, ...others]
  const settings = {
    functions: union(all.map(({ functions }) => functions)),
    limits: self.limits,
    isOpen: all.every(({ isOpen }) => isOpen)
  }
  const expr = substituteIn(self.expr, values)
  const text = printWithOptions(expr, { functions: settings.functions })
  return new Parts(
    text,
    expr,
    inputs,
    settings,
    lazily(text, () => infix.locator(text, { functions: settings.functions }))
  )
}
