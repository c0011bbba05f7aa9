/** One evaluation of a typed tree on a record. */
import * as Result from "effect/Result"
import { recover } from "../../core/abort.ts"
import { Budget } from "../../core/budget.ts"
import { LimitExceeded } from "../../core/limits.ts"
import { DomainError } from "../../evaluate/errors.ts"
import { InvalidOption } from "../../exact/errors.ts"
import { solveForFraction } from "../../exact/fraction.ts"
import { problemOf } from "../../exact/options.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, call, isExpr, variable, zero } from "../../expr/node.ts"
import { schedule } from "../../expr/traversal.ts"
import { standard } from "../../functions/standard.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Small from "../../number/rational/small-fraction.ts"
import { type Builtin, compareTexts } from "../builtins.ts"
import { type Calendar, instantOf } from "../calendar.ts"
import type { Aggregate, Arithmetic, Call, Comparison, Typed } from "../check/tree.ts"
import {
  type Field,
  type ItemScope,
  type List,
  present,
  scopeOf,
  startOf,
  valueAt,
  type ValueType
} from "../schema/fields.ts"
import { asBinding, exactValue, type ExactSettings, Operands } from "./arithmetic.ts"
import { emptyList, Failure, failureOf, missing, wrongValue } from "./failure.ts"
import { averageOf, extremeOf, type Real, realOf, sumOf } from "./reals.ts"

/** A number or a condition is a `Real`, and a date is an instant in milliseconds. */
export type Value = Real | string | number

/** What an evaluation needs besides the record. */
export interface EvaluationSettings extends ExactSettings {
  readonly calendar: Calendar
  /** The option `now`, as it was given. */
  readonly now: unknown
  /** The value of another formula of a model. */
  readonly computed?: ((name: string) => Value | Failure) | undefined
  /** What all formulas of that model spend together. */
  readonly total?: Budget | undefined
}

/** The record, or one item of a list in it. */
export interface Scope extends ItemScope<Scope> {
  readonly item: unknown
  /** The values that are known, so that a shared node costs once. */
  known: Map<Typed, Value | Failure> | undefined
}

/** The work of one step through a list, of one node of arithmetic for an item, and of one character of a text. */
const [WORK_PER_STEP, WORK_PER_NODE, WORK_PER_CHARACTER] = [1 / 16, 1 / 4, 1 / 200]

/** The work of a function of dates, in UTC and in another time zone. */
const [WORK_IN_UTC, WORK_IN_ZONE] = [1, 10]

/** A short computation is free for this many items, so that a few passes over 10,000 lines fit into the strict limits. */
const FREE_ITEMS = 30_000

/** No text gets longer than this, whatever the limit on work is. */
const LONGEST_TEXT = 50_000_000

const [TRUE, FALSE] = [/* @__PURE__ */ Small.int(1), /* @__PURE__ */ Small.int(0)]

const truthValue = (holds: boolean): Real => (holds ? TRUE : FALSE)

/** The work on lists, texts and dates shares one budget. The arithmetic of the whole formula has another. */
export class Evaluation {
  readonly root: Scope
  readonly settings: EvaluationSettings
  readonly #budget: Budget
  #freeItems = FREE_ITEMS

  constructor(record: unknown, settings: EvaluationSettings) {
    this.root = { list: undefined, item: record, owner: undefined, outer: undefined, known: undefined }
    this.settings = settings
    this.#budget = new Budget(settings.limits, settings.total)
  }

  /** The value of a node for the record. */
  valueOf(node: Typed): Value | Failure {
    return Result.getOrElse(
      recover([LimitExceeded], () => this.#value(node, this.root)),
      failureOf
    )
  }

  /** Whether a condition holds for the record. */
  holds(node: Typed): boolean | Failure {
    return Result.getOrElse(
      recover([LimitExceeded], () => this.#truth(node, this.root)),
      failureOf
    )
  }

  /** The operands of a node for the record. Any other name has the value that `other` gives it. */
  operandsOf(node: Arithmetic, other?: (name: string) => unknown): Operands {
    return new Operands(node, (name) => {
      const operand = node.operands.get(name)
      if (operand === undefined) return other?.(name)
      // `Exact` reads a number of the record itself, and says what is wrong with it.
      if (operand._tag === "Field" && operand.field.isComputed !== true)
        return this.#raw(operand.field, this.root) ?? missing(operand.field.name)
      const value = this.valueOf(operand)
      return value instanceof Failure ? value : asBinding(value as Real)
    })
  }

  #value(node: Typed, scope: Scope): Value | Failure {
    if (node._tag === "Constant") return node.value
    if (node._tag === "Field") return this.#field(node.field, node.type, scope)
    // An aggregate that does not depend on the current item is computed once, in the scope that it does depend on.
    let home = scope
    if (node._tag === "Aggregate")
      while (home.outer !== undefined && !(home.list && node.dependsOn.has(home.list))) home = home.outer
    let value = home.known?.get(node)
    if (value === undefined) {
      value = this.#compute(node, home)
      ;(home.known ??= new Map()).set(node, value)
    }
    return value
  }

  #compute(node: Exclude<Typed, { readonly _tag: "Constant" | "Field" }>, scope: Scope): Value | Failure {
    switch (node._tag) {
      case "Arithmetic": {
        this.#budget.spend(WORK_PER_NODE * schedule(node.expr).nodes.length)
        const operands = new Operands(node, (name) => {
          const operand = node.operands.get(name)
          const value = operand && this.#value(operand, scope)
          return value === undefined || value instanceof Failure ? value : asBinding(value as Real)
        })
        return exactValue(node, operands, this.settings, this.#budget)
      }
      case "Lookup": {
        const [table, key] = [this.#raw(node.table, scope), this.#value(node.key, scope)]
        if (table === undefined) return missing(node.table.name)
        if (key instanceof Failure) return key
        const name = `${node.table.name}[${JSON.stringify(key)}]`
        const isKey = typeof table === "object" && table !== null && Object.hasOwn(table, key as string)
        return this.#converted(isKey ? present(Reflect.get(table, key as string)) : undefined, node.type, name)
      }
      case "IsPresent": {
        const { operand } = node
        if (operand._tag === "Field" && operand.field.isComputed !== true)
          return truthValue(this.#raw(operand.field, scope) !== undefined)
        const value = this.#value(operand, scope)
        return truthValue(!(value instanceof Failure && value.kind === "missing"))
      }
      case "Fallback": {
        const isPresent = this.#truth(node.isPresent, scope)
        return isPresent instanceof Failure ? isPresent : this.#value(isPresent ? node.value : node.fallback, scope)
      }
      case "Choice":
        for (const [condition, value] of node.cases) {
          const holds = this.#truth(condition, scope)
          if (holds !== false) return holds === true ? this.#value(value, scope) : holds
        }
        return this.#value(node.otherwise, scope)
      case "Comparison":
        return this.#comparison(node, scope)
      case "Call":
        return this.#call(node, scope)
      case "Aggregate":
        return this.#aggregate(node, scope)
    }
  }

  #raw({ keys, list }: Field, scope: Scope): unknown {
    return valueAt((list === undefined ? this.root : scopeOf(list, scope)).item, keys)
  }

  #field(field: Field, type: ValueType | undefined, scope: Scope): Value | Failure {
    if (field.isComputed === true) return this.settings.computed?.(field.name) ?? missing(field.name)
    return this.#converted(this.#raw(field, scope), type, field.name)
  }

  /** What the record holds, as a value of a type. */
  #converted(raw: unknown, type: ValueType | undefined, name: string): Value | Failure {
    if (raw === undefined) return missing(name)
    if (type === "text") return typeof raw === "string" ? raw : wrongValue(name, raw, "a text")
    if (type === "date") return instantOf(raw) ?? wrongValue(name, raw, "a valid date")
    return realOf(raw, this.#budget) ?? wrongValue(name, raw)
  }

  /** The fraction that a formula without variables is. */
  #fractionOf(formula: Expr): Q.Fraction | undefined | Failure {
    const { approximate, functions, limits } = this.settings
    // This has a budget of its own, so it is charged a share: a long list cannot ask for it at each item.
    this.#budget.spend(limits.work / 50)
    const found = solveForFraction(problemOf(formula, {}, functions, limits, approximate))
    return Result.isSuccess(found)
      ? found.success
      : found.failure._tag === "NotRational"
        ? undefined
        : failureOf(found.failure)
  }

  #truth(node: Typed, scope: Scope): boolean | Failure {
    const value = this.#value(node, scope) as Real | Failure
    const known = value instanceof Failure || !isExpr(value) ? value : this.#fractionOf(apply("ne", value, zero))
    return known instanceof Failure ? known : Number(known?.numerator) !== 0
  }

  /** A number as a double if it is an integer, and else NaN. */
  #integerOf(real: Real): number | Failure {
    if (Small.isSmall(real)) return real.numerator % real.denominator === 0 ? real.numerator / real.denominator : NaN
    const fraction = isExpr(real) ? this.#fractionOf(real) : real
    if (fraction instanceof Failure) return fraction
    return fraction !== undefined && fraction.numerator % fraction.denominator === 0n
      ? Number(fraction.numerator / fraction.denominator)
      : NaN
  }

  #comparison({ ignoresCase, left, operator, right }: Comparison, scope: Scope): Value | Failure {
    const a = this.#value(left, scope)
    const b = a instanceof Failure ? a : this.#value(right, scope)
    if (b instanceof Failure) return b
    let order = typeof a === "number" ? Math.sign(a - (b as number)) : 0
    if (typeof a === "string" && typeof b === "string") {
      this.#budget.spend(
        WORK_PER_STEP + WORK_PER_CHARACTER * (ignoresCase ? a.length + b.length : Math.min(a.length, b.length))
      )
      order = ignoresCase ? compareTexts(a.toLowerCase(), b.toLowerCase()) : compareTexts(a, b)
    }
    return truthValue(standard.get(operator)?.comparison?.[order + 1] === 1)
  }

  #call({ args, callee }: Call, scope: Scope): Value | Failure {
    const values: Array<string | number> = []
    for (const arg of args) {
      const value = this.#value(arg, scope)
      const plain = typeof value !== "object" || value instanceof Failure ? value : this.#integerOf(value)
      if (plain instanceof Failure) return plain
      values.push(plain)
    }
    if (typeof callee !== "string") return this.#apply(callee, values)
    return (values as Array<number>).reduce((a, b) => Math[callee](a, b))
  }

  #apply(
    { apply: compute, name, parameters, readsClock, returns }: Builtin,
    values: ReadonlyArray<string | number>
  ): Value | Failure {
    const { calendar } = this.settings
    const length = values.reduce<number>((all, value) => all + (typeof value === "string" ? value.length : 0), 0)
    const usesCalendar = returns === "date" || parameters.includes("date")
    this.#budget.spend(
      length > LONGEST_TEXT
        ? Infinity
        : WORK_PER_NODE + WORK_PER_CHARACTER * length + (!usesCalendar ? 0 : calendar.zone ? WORK_IN_ZONE : WORK_IN_UTC)
    )
    const now = readsClock === true ? instantOf(this.settings.now) : 0
    if (now === undefined)
      return failureOf(
        new InvalidOption("now", `a Date or a DateTime, since the formula calls ${name}()`, this.settings.now)
      )
    const result = values.includes(NaN) ? undefined : compute(values as never, { calendar, now })
    if (result !== undefined) return typeof result === "boolean" ? truthValue(result) : result
    const expr = call(
      name === "dateOfParts" ? "date" : name,
      values.map((_, i) => variable(i === 0 && name !== "dateOfParts" ? parameters[0] : "n"))
    )
    const shown = values.map((value, i) =>
      typeof value === "string"
        ? JSON.stringify(value.slice(0, 40))
        : parameters[i] === "date"
          ? new Date(value).toISOString()
          : Number.isNaN(value)
            ? "a fraction"
            : value
    )
    const error = new DomainError({ expr, path: [] }, values.map(Number))
    return failureOf(Object.assign(error, { message: `${expr.name} has no value for ${shown.join(", ")}` }))
  }

  /** The items that an aggregate ranges over; `undefined` if its list is missing. An inner list that is missing is one missing item. */
  #itemsOf({ list }: Aggregate, scope: Scope): ReadonlyArray<Scope> | undefined {
    const { lists, start } = startOf(list, scope)
    const [first, ...others] = lists
    const inside = (owner: Scope, inner: List): Array<Scope> => {
      const found = valueAt(owner.item, inner.keys)
      const items: ReadonlyArray<unknown> = Array.isArray(found) ? found : [undefined]
      this.#budget.spend(WORK_PER_STEP * items.length * (2 + inner.keys.length / 2))
      return Array.from(items, (item) => ({ list: inner, item: present(item), owner, outer: scope, known: undefined }))
    }
    if (!Array.isArray(valueAt(start.item, first.keys))) return undefined
    return others.reduce((owners, inner) => owners.flatMap((owner) => inside(owner, inner)), inside(start, first))
  }

  #aggregate(node: Aggregate, scope: Scope): Value | Failure {
    const { field, filter, name, plain, type, value: body } = node
    const items = this.#itemsOf(node, scope)
    if (items === undefined) return missing(field.name)
    if (plain === undefined || plain.fallback !== undefined) {
      this.#budget.allowFor(Math.min(items.length, this.#freeItems))
      this.#freeItems = Math.max(0, this.#freeItems - items.length)
    }
    const values: Array<Value | boolean> = []
    for (const item of items) {
      const passes = filter === undefined || this.#truth(filter, item)
      if (passes === false) continue
      const value =
        passes !== true || body === undefined
          ? passes
          : type === "condition"
            ? this.#truth(body, item)
            : this.#itemValue(node, body, item)
      if (value instanceof Failure) return value.ofItem(node.list.name)
      values.push(value)
    }
    if (values.length === 0 && (name === "average" || name === "min" || name === "max")) return emptyList(field.name)
    switch (name) {
      case "count":
        return Small.int(values.length)
      case "any":
        return truthValue(values.includes(true))
      case "all":
        return truthValue(!values.includes(false))
      case "sum":
        return sumOf(values as Array<Real>, this.#budget)
      case "average":
        return averageOf(values as Array<Real>, this.#budget)
      case "min":
      case "max":
        return type === "date"
          ? (values as Array<number>).reduce((a, b) => Math[name](a, b))
          : extremeOf(name, values as Array<Real>, this.#budget)
    }
  }

  /** A field with a number for its missing items is common, and needs no arithmetic. */
  #itemValue({ field, plain }: Aggregate, body: Typed, item: Scope): Value | Failure {
    return plain?.fallback === undefined
      ? this.#value(body, item)
      : this.#converted(this.#raw(field, item) ?? plain.fallback.exact, "number", field.name)
  }
}
