/** Formulas over flat records: made from infix text, or from one another. */
import * as Result from "effect/Result"
import { copyOptions } from "../core/arguments.ts"
import { lookup } from "../core/bindings.ts"
import { limitsOf } from "../core/limits.ts"
import { clip } from "../core/names.ts"
import type { Expr } from "../expr/model.ts"
import { num, one, variable } from "../expr/node.ts"
import { substitute as substituteIn } from "../expr/substitute.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import { withOmitted, makeTable, type Table } from "../functions/table.ts"
import type { InfixOptions } from "../notation/infix/lexer.ts"
import { printWithOptions } from "../notation/infix/printer.ts"
import type { ParseError } from "../parser/index.ts"
import { UTC } from "./calendar.ts"
import { type Arithmetic, arithmeticOf, folder, type Typed } from "./check/tree.ts"
import { infix, lazily, withBusiness } from "./notation.ts"
import { makeFormula } from "./make.ts"
import { type Parts } from "./parts.ts"
import { topLevelField } from "./schema/fields.ts"

const ANY_NUMBER = { _tag: "Number", type: "number", isWhole: false, low: undefined, high: undefined } as const

/** A formula of which each variable is a key of the record. */
export const fromText = (text: string, options: InfixOptions | undefined): Result.Result<Parts, ParseError> => {
  const settings = { functions: withBusiness(options?.functions), limits: limitsOf(options) }
  const reading = { ...copyOptions(options), ...settings }
  return Result.map(infix.parse(text, reading), (expr) => {
    const span = { start: 0, end: text.length }
    const operands = new Map<string, Typed>()
    for (const name of variablesOf(schedule(expr)))
      operands.set(name, { _tag: "Field", type: "number", span, field: topLevelField(name, ANY_NUMBER) })
    const locate = lazily(text, () => infix.locator(text, reading))
    const root: Arithmetic = { _tag: "Arithmetic", type: "number", span, expr, operands, conditions: new Set(), locate }
    return makeFormula(text, root, { ...settings, calendar: UTC, returns: { form: "BigDecimal" }, isOpen: true })
  })
}

/** One table with the functions of several. */
const union = (tables: ReadonlyArray<Table>): Table => {
  if (new Set(tables).size === 1) return tables[0]
  const rows = new Map([...withOmitted(tables[0])].map((row) => [row.name, row]))
  for (const row of tables.flatMap((table) => [...withOmitted(table)])) {
    const known = rows.get(row.name) ?? row
    if (known.body !== row.body || known.evaluate !== row.evaluate) {
      throw new RangeError(`Two formulas that are composed have different functions named ${clip(row.name)}`)
    }
    rows.set(row.name, known)
  }
  return makeTable([...rows.values()])
}

/** Whether two operands of one name mean the same. `a.b` is a key of a flat record, and a path in a nested one. */
const isSameUse = (a: Typed, b: Typed): boolean => {
  if (a._tag === "Field" && b._tag === "Field")
    return a.field.name === b.field.name && a.field.steps.length === b.field.steps.length
  if (a._tag === "IsPresent" && b._tag === "IsPresent") return isSameUse(a.operand, b.operand)
  return a === b || (a._tag === "Aggregate" && b._tag === "Aggregate" && a.plain !== undefined && b.plain !== undefined)
}

type Replacement = Parts | number | undefined

/** A typed tree with formulas or numbers in the place of some keys of its record. */
const replaceIn = (root: Typed, replacementOf: (node: Typed) => Replacement): Typed => {
  const arithmetic = (node: Arithmetic, replaced: (child: Typed) => Typed): Arithmetic => {
    const values = new Map<string, Expr>()
    const operands = new Map<string, Typed>()
    const formulas: Array<readonly [string, Parts]> = []
    for (const [name, operand] of node.operands) {
      const replacement = replacementOf(operand._tag === "IsPresent" ? operand.operand : operand)
      if (replacement === undefined) operands.set(name, replaced(operand))
      else if (operand._tag === "IsPresent") values.set(name, one)
      else if (typeof replacement === "number") values.set(name, num(replacement))
      else formulas.push([name, replacement])
    }
    for (const [name, { root: other }] of formulas) {
      const renamed = new Map<string, Expr>()
      for (const [inner, operand] of other.operands) {
        let free = inner
        while (!isSameUse(operands.get(free) ?? operand, operand)) free += "'"
        operands.set(free, operand)
        if (free !== inner) renamed.set(inner, variable(free))
      }
      values.set(name, substituteIn(other.expr, renamed))
    }
    // A path into the new expression may lead nowhere in the old text.
    return { ...node, expr: substituteIn(node.expr, values), operands, locate: () => node.span }
  }
  const ofOperand = (node: Typed, replaced: (child: Typed) => Typed): Typed =>
    replacementOf(node._tag === "IsPresent" ? node.operand : node) === undefined
      ? node
      : arithmetic(arithmeticOf(node), replaced)
  return folder<Typed>({
    Arithmetic: arithmetic,
    Constant: (node) => node,
    Field: ofOperand,
    Lookup: (node, replaced) => ({ ...node, key: replaced(node.key) }),
    IsPresent: (node, replaced) =>
      node.operand._tag === "Field" ? ofOperand(node, replaced) : { ...node, operand: replaced(node.operand) },
    Fallback: (node, replaced) => ({
      ...node,
      isPresent: replaced(node.isPresent),
      value: replaced(node.value),
      fallback: replaced(node.fallback)
    }),
    Choice: (node, replaced) => ({
      ...node,
      cases: node.cases.map(([test, value]) => [replaced(test), replaced(value)]),
      otherwise: replaced(node.otherwise)
    }),
    Comparison: (node, replaced) => ({ ...node, left: replaced(node.left), right: replaced(node.right) }),
    Call: (node, replaced) => ({ ...node, args: node.args.map((arg) => replaced(arg)) }),
    Aggregate: (node, replaced) => ({
      ...node,
      value: node.value && replaced(node.value),
      filter: node.filter && replaced(node.filter)
    })
  })(root)
}

/** A formula with others, or numbers, in the place of some keys of its record. Its text is written anew. */
export const substitute = (self: Parts, replacements: Readonly<Record<string, Replacement>>): Parts => {
  const all = new Set([self])
  const replaced = arithmeticOf(
    replaceIn(self.root, (node) => {
      const isKey = node._tag === "Field" && node.field.steps.length === 1 && node.field.shape._tag === "Number"
      const replacement = isKey ? lookup(replacements, node.field.name) : undefined
      if (typeof replacement === "object") all.add(replacement)
      return replacement
    })
  )
  const functions = union(Array.from(all, (formula) => formula.functions))
  const zones = new Set(
    Array.from(all).flatMap(({ settings }) => (settings.isOpen === true ? [] : [settings.calendar]))
  )
  const [calendar = self.settings.calendar] = zones
  if ([...zones].some((other) => String(other.zone) !== String(calendar.zone)))
    throw new RangeError("Two formulas that are composed have different time zones")
  const text = printWithOptions(replaced.expr, { functions })
  const root = { ...replaced, locate: lazily(text, () => infix.locator(text, { functions })) }
  const isOpen = [...all].every(({ settings }) => settings.isOpen === true)
  return makeFormula(text, root, { ...self.settings, functions, calendar, isOpen, isComposed: true })
}
