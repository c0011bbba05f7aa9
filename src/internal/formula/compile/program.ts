/**
 * The fast path of evaluation. Most records hold short decimals, on which exact arithmetic needs only small fractions. A typed
 * tree is lowered to a program for that case, which `closures.ts` runs and `source.ts` turns into JavaScript. On anything
 * unusual, such as an overflow, a missing value or a wrong type, a program gives up, and the general evaluation takes over.
 */
import { Semantics } from "../../evaluate/number-domain.ts"
import { problemOf } from "../../exact/options.ts"
import { SmallFractions } from "../../exact/small-fractions.ts"
import type { Expr } from "../../expr/model.ts"
import { reduce } from "../../expr/traversal.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import { definitionOf, type Table } from "../../functions/table.ts"
import * as Small from "../../number/rational/small-fraction.ts"
import { type SmallFraction, TOO_LONG } from "../../number/rational/small-fraction.ts"
import type { AggregateName } from "../builtins.ts"
import { type Aggregate, folder, type Typed } from "../check/tree.ts"
import type { Parts } from "../parts.ts"
import type { Field } from "../schema/fields.ts"

/** A condition is 1 or 0, and a date is an instant. `TOO_LONG` means that the program gives up. */
export type FastValue = SmallFraction | string | number

/** A field of the record, or of the current item. */
export interface Access {
  readonly keys: ReadonlyArray<string>
  readonly isOfItem: boolean
}

type Operation =
  | { readonly _tag: "Value"; readonly value: FastValue }
  | { readonly _tag: "Number" | "Text" | "IsPresent"; readonly access: Access }
  | { readonly _tag: "Operator"; readonly name: "add" | "sub" | "mul" | "div" }
  /** The outcomes are those for less, equal and greater. */
  | { readonly _tag: "Compare"; readonly outcomes: ReadonlyArray<number> }
  | { readonly _tag: "SameText" }
  | { readonly _tag: "If" }
  | { readonly _tag: "Apply"; readonly apply: (args: ReadonlyArray<SmallFraction>) => SmallFraction }
  /** Its operands are the filter and the value of an item. */
  | { readonly _tag: "Aggregate"; readonly name: AggregateName; readonly access: Access }
  /** The general evaluation computes this node. */
  | { readonly _tag: "General"; readonly node: Typed }

/** A tree without sharing: a step that is used twice runs twice. */
export type Step = Operation & {
  readonly operands: ReadonlyArray<Step>
  /** The number of steps in it. */
  readonly size: number
  /** Whether it needs the general evaluation, or has a list of its own. Neither can be done for each item of a list. */
  readonly needsRecord: boolean
}

/** A larger program could take exponential time, or overflow the stack. */
const LARGEST = 600

const step = (operation: Operation, ...operands: ReadonlyArray<Step>): Step => ({
  ...operation,
  operands,
  size: operands.reduce((all, { size }) => all + size, 1),
  needsRecord:
    operation._tag === "General" || operation._tag === "Aggregate" || operands.some(({ needsRecord }) => needsRecord)
})

const constant = (value: FastValue): Step => step({ _tag: "Value", value })
const truth = (holds: 0 | 1): Step => constant(Small.int(holds))
const choice = (test: Step, yes: Step, no: Step): Step => step({ _tag: "If" }, test, yes, no)
const accessTo = ({ keys, list }: Field): Access => ({ keys, isOfItem: list !== undefined })

const OPERATORS = { Add: "add", Sub: "sub", Mul: "mul", Div: "div" } as const

const lowerArithmetic = (expr: Expr, functions: Table, variable: (name: string) => Step): Step => {
  const domain = new SmallFractions({})
  const semantics = new Semantics(domain, functions)
  return reduce<Step>(expr, (node, operands) => {
    const [a, b] = operands
    const applied = (): Step =>
      step({ _tag: "Apply", apply: (args) => semantics.value(node, args) }, ...operands.slice(0, LARGEST))
    switch (node._tag) {
      case "Num":
        return constant(domain.literal(node))
      case "Const":
        return constant(TOO_LONG)
      case "Var":
        return variable(node.name)
      case "Neg":
        return step({ _tag: "Operator", name: "mul" }, a, constant(Small.int(-1)))
      case "Add":
      case "Sub":
      case "Mul":
      case "Div":
        return step({ _tag: "Operator", name: OPERATORS[node._tag] }, a, b)
      case "Pow":
        return applied()
      case "Call": {
        const definition = definitionOf(node, functions)
        if (!isStandardDefinition(definition)) return applied()
        if (definition.comparison !== undefined) return step({ _tag: "Compare", outcomes: definition.comparison }, a, b)
        if (node.name === "if") return choice(a, b, operands[2])
        if (node.name === "not") return choice(a, truth(0), truth(1))
        if (node.name === "and") return choice(a, choice(b, truth(1), truth(0)), truth(0))
        return node.name === "or" ? choice(a, truth(1), choice(b, truth(1), truth(0))) : applied()
      }
    }
  })
}

const lowerAggregate = (node: Aggregate, stepOf: (node: Typed) => Step): Step => {
  const { filter, list, name, type, value } = node
  const operands = [filter, value].map((part) => (part === undefined ? truth(1) : stepOf(part)))
  return list.parent !== undefined || type === "date" || operands.some(({ needsRecord }) => needsRecord)
    ? step({ _tag: "General", node })
    : step({ _tag: "Aggregate", name, access: { keys: list.keys, isOfItem: false } }, ...operands)
}

/** The program for a formula, unless that would be too large. */
export const lower = ({ root, settings: { functions, limits } }: Parts): Step | undefined => {
  const general = (node: Typed): Step => step({ _tag: "General", node })
  const program = folder<Step>({
    Arithmetic: ({ expr, operands }, stepOf) => {
      const { unfolded } = problemOf(expr, {}, functions, limits)
      return lowerArithmetic(unfolded.expr, unfolded.functions, (name) => {
        const operand = operands.get(name)
        return operand === undefined ? constant(TOO_LONG) : stepOf(operand)
      })
    },
    Constant: ({ value }) => constant(value),
    Field: (node) =>
      node.type === "date" || node.field.isComputed === true
        ? general(node)
        : step({ _tag: node.type === "text" ? "Text" : "Number", access: accessTo(node.field) }),
    Lookup: general,
    IsPresent: (node) =>
      node.operand._tag === "Field" && node.operand.field.isComputed !== true
        ? step({ _tag: "IsPresent", access: accessTo(node.operand.field) })
        : general(node),
    Fallback: ({ fallback, isPresent, value }, stepOf) => choice(stepOf(isPresent), stepOf(value), stepOf(fallback)),
    Choice: ({ cases, otherwise }, stepOf) =>
      cases.reduceRight((no, [test, yes]) => choice(stepOf(test), stepOf(yes), no), stepOf(otherwise)),
    Comparison: (node, stepOf) => {
      const { ignoresCase, left, operator, right } = node
      if (left.type !== "text" || ignoresCase || (operator !== "eq" && operator !== "ne")) return general(node)
      const isSame = step({ _tag: "SameText" }, stepOf(left), stepOf(right))
      return operator === "eq" ? isSame : choice(isSame, truth(0), truth(1))
    },
    Call: general,
    Aggregate: lowerAggregate
  })(root)
  return program.size <= LARGEST ? program : undefined
}
