/**
 * The records that a Schema allows, as a box, and a formula as an expression over that box which fails wherever the formula
 * may. A text is its number in a list, a date is its instant, and whether an optional value is there is 0 or 1.
 *
 * What the box cannot express, such as the result of `lower`, is a variable of its own that may have any value. An
 * aggregate with a computed value is judged by one item that stands for each of them.
 */
import * as BigDecimal from "effect/BigDecimal"
import * as DateTime from "effect/DateTime"
import type { AST } from "effect/SchemaAST"
import type { Budget } from "../../core/budget.ts"
import type { Expr } from "../../expr/model.ts"
import { add, apply, call, div, frozen, mul, num, one, variable, zero } from "../../expr/node.ts"
import { substitute } from "../../expr/substitute.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { type Aggregate, folder, nodesOf, type Typed } from "../check/tree.ts"
import { chainOf, type Field } from "../schema/fields.ts"
import type { NumberShape } from "../schema/shape.ts"
import { countOf, doublesAround, sideOf, sideOfNode } from "./bounds.ts"
import { type Example, finished, fits, merged, nested } from "./example.ts"

/** A number for each variable of the box. */
export type Point = ReadonlyMap<string, number>

/** A node, in the variables of the box. Its `value` may fail for other reasons than being missing. */
type Use = readonly [isPresent: Expr, value: Expr]

const FAILS = frozen(div(one, zero))

/** The most items of a list in an example. */
const LONGEST_LIST = 1000

/** The work of making, checking and reading one value of an example, for each step to it. */
const WORK_PER_STEP = 5

/** The latest instant that a `Date` can hold. */
const LATEST = 8.64e15

const all = (conditions: ReadonlyArray<Expr>): Expr =>
  conditions.reduce((a, b) => (a === one ? b : b === one ? a : apply("and", a, b)), one)

const provided = (condition: Expr, value: Expr): Expr =>
  condition === one ? value : apply("if", condition, value, FAILS)

/** The value of a use, which fails if it is missing. */
const needed = ([isPresent, value]: Use): Expr => provided(isPresent, value)

/** A value that is computed only after some others, and so fails where they do. */
const after = (others: ReadonlyArray<Expr>, value: Expr): Expr =>
  others.reduce((result, other) => add(mul(zero, other), result), value)

/** A formula's records as a box, and the way back from a point to a record. */
export class RecordBox {
  readonly sides = new Map<string, Interval>()
  readonly whole = new Set<string>()
  /** The formula in the variables of the box. */
  readonly expr: Expr
  /** Conditions that every valid record meets, where the ends of the box are too coarse to say them. */
  readonly #assumptions: Array<Expr> = []
  /** For each field that is read, its value at a point, or its values if it lies in a list. */
  readonly #values = new Map<Field, (point: Point) => unknown>()
  /** The variables that are the lengths of lists. */
  readonly #lengths = new Map<string, Interval>()
  /** Every text that is named, by its number. */
  readonly #texts: ReadonlyArray<string>
  readonly #numbers: ReadonlyMap<string, number>

  constructor(root: Typed) {
    const nodes = nodesOf(root).filter(({ type }) => type === "text")
    const fields = nodes.flatMap((node) => (node._tag === "Field" ? node.field : []))
    const choices = fields.flatMap(({ shape }) => (shape._tag === "Text" && shape.choices) || [])
    const literals = nodes.flatMap((node) => (node._tag === "Constant" ? String(node.value) : []))
    // Each field of free text may hold a text of its own, that no other names.
    this.#texts = [...new Set([...choices, ...literals, ...fields.map((_, i) => `another text ${i + 1}`)])]
    this.#numbers = new Map(this.#texts.map((text, number) => [text, number]))
    const plain = needed(this.#translator("")(root))
    this.expr = this.#assumptions.length === 0 ? plain : apply("if", all(this.#assumptions), plain, zero)
  }

  #variable(name: string, side: Interval, isWhole: boolean): Expr {
    this.sides.set(name, side)
    if (isWhole) this.whole.add(name)
    return variable(name)
  }

  #flag(name: string): Expr {
    return this.#variable(name, I.make(0, 1), true)
  }

  /** A new variable for a value of which only bounds are known. */
  #unknown(node: Typed): Expr {
    return this.#variable(`value ${this.sides.size}`, sideOfNode(node), node.type === "condition")
  }

  /** Translates the nodes of one scope. The variables for the item of an aggregate start with a `prefix` of their own. */
  #translator(prefix: string): (node: Typed) => Use {
    return folder<Use>({
      Arithmetic: ({ expr, operands }, use) => [
        one,
        substitute(expr, new Map(Array.from(operands, ([name, operand]) => [name, needed(use(operand))])))
      ],
      Constant: ({ value }) => [one, num(typeof value === "number" ? value : (this.#numbers.get(value) ?? -1))],
      Field: ({ field }) => this.#field(field, field.list === undefined ? "" : prefix),
      Lookup: (node, use) => {
        const [{ members }, key] = [
          node.table.shape._tag === "Struct" ? node.table.shape : { members: undefined },
          use(node.key)
        ]
        const keys =
          node.key._tag === "Field" && node.key.field.shape._tag === "Text" ? node.key.field.shape.choices : undefined
        const isKey =
          keys?.every((each) => members?.get(each)?.isOptional === false) === true
            ? one
            : this.#flag(`key ${this.sides.size}`)
        return [
          all([this.#field(node.table, node.table.list ? prefix : "")[0], key[0], isKey]),
          after([key[1]], this.#unknown(node))
        ]
      },
      IsPresent: ({ operand }, use) => [one, use(operand)[0]],
      Fallback: ({ fallback, isPresent, value }, use) => [
        one,
        apply("if", ...[isPresent, value, fallback].map((part) => needed(use(part))))
      ],
      Choice: ({ cases, otherwise }, use) => [
        one,
        cases.reduceRight(
          (no, [test, yes]) => apply("if", needed(use(test)), needed(use(yes)), no),
          needed(use(otherwise))
        )
      ],
      Comparison: (node, use) => {
        const [[hasLeft, left], [hasRight, right]] = [use(node.left), use(node.right)]
        // The numbers of two texts only tell whether they are the very same.
        const isKnown =
          node.left.type === "date" || (!node.ignoresCase && (node.operator === "eq" || node.operator === "ne"))
        return [
          all([hasLeft, hasRight]),
          isKnown ? apply(node.operator, left, right) : after([left, right], this.#unknown(node))
        ]
      },
      Call: (node, use) => {
        const args = node.args.map((arg) => needed(use(arg)))
        if (typeof node.callee === "string") return [one, call(node.callee, args)]
        // Adding days or months fails for a fraction, and at the ends of the calendar.
        return [
          one,
          after(
            args,
            provided(
              node.callee.mayFail === true ? this.#flag(`succeeds ${this.sides.size}`) : one,
              this.#unknown(node)
            )
          )
        ]
      },
      Aggregate: (node) =>
        node.plain === undefined || (prefix !== "" && node.list.parent !== undefined)
          ? this.#computedAggregate(node)
          : this.#plainAggregate(node)
    })
  }

  /** Whether nothing on the way to a field is missing, up to its first list. */
  #isPresent({ optional }: Field): Expr {
    return all(optional.map((name) => this.#flag(`has(${name})`)))
  }

  /** The number of a field's text, and the text at a point. Where the numbers of its choices are consecutive, that is just the variable. */
  #text(name: string, choices: ReadonlyArray<string>): readonly [Expr, (point: Point) => unknown] {
    const numbers = choices.map((choice) => this.#numbers.get(choice) ?? -1)
    const [first] = numbers
    const chosen = this.#variable(name, I.make(first, first + choices.length - 1), true)
    const value = numbers.reduce<Expr>(
      (rest, number, i) => (number === first + i ? rest : apply("if", apply("eq", chosen, first + i), number, rest)),
      chosen
    )
    return [value, (point) => choices[(point.get(name) ?? first) - first]]
  }

  #number(name: string, shape: NumberShape): Expr {
    const value = this.#variable(name, sideOf(shape), shape.isWhole)
    for (const [bound, inside, within] of [
      [shape.low, "gt", "ge"],
      [shape.high, "lt", "le"]
    ] as const) {
      const isCoarse =
        bound !== undefined &&
        (bound.isExcluded ? !BigDecimal.isZero(bound.value) : !I.isPoint(doublesAround(bound.value)))
      if (isCoarse) this.#assumptions.push(apply(bound.isExcluded ? inside : within, value, num(bound.value)))
    }
    return value
  }

  #field(field: Field, prefix: string): Use {
    const { shape } = field
    const name = prefix + field.name
    const read = (point: Point): unknown => point.get(name)
    const [value, valueAt] =
      shape._tag === "Text"
        ? this.#text(name, shape.choices ?? this.#texts)
        : [
            shape._tag === "Number"
              ? this.#number(name, shape)
              : shape._tag === "Date"
                ? this.#variable(name, I.make(-LATEST, LATEST), true)
                : one,
            read
          ]
    if (field.list === undefined) {
      this.#values.set(field, valueAt)
      return [this.#isPresent(field), value]
    }
    this.#length(field)
    this.#values.set(field, (point) =>
      this.#items(field, point, point.get(`has(${name})`) === 0 ? null : valueAt(point))
    )
    return [field.hasGaps ? this.#flag(`has(${name})`) : one, value]
  }

  /** The variable for how many values a field in a list has. */
  #length(field: Field): Expr {
    const name = `length(${listNameOf(field)})`
    const side = I.hull(countOf(field), this.#lengths.get(name) ?? countOf(field))
    this.#lengths.set(name, side)
    return this.#variable(name, side, true)
  }

  #items(field: Field, point: Point, item: unknown): Array<unknown> {
    return Array.from({ length: Math.min(point.get(`length(${listNameOf(field)})`) ?? 1, LONGEST_LIST) }, () => item)
  }

  #plainAggregate(node: Aggregate): Use {
    const { field, name: how, plain } = node
    const fallback = plain?.fallback
    const [name, gapName] = [`${how}(${field.name} ${String(fallback)})`, `hasGap(${field.name})`]
    const length = this.#length(field)
    const isLength = how === "count" && (!field.hasGaps || fallback !== undefined)
    const isWhole =
      how === "count" ||
      (how !== "average" && fallback === undefined && field.shape._tag === "Number" && field.shape.isWhole)
    const value = isLength ? length : this.#variable(name, sideOfNode(node), isWhole)
    const mayLack = field.hasGaps && fallback === undefined && how !== "count"
    const gapless = mayLack ? apply("not", apply("and", this.#flag(gapName), length)) : one
    if (!isLength || !this.#values.has(field)) {
      this.#values.set(field, (point) => {
        const { length: count } = this.#items(field, point, 0)
        const item = how === "count" ? undefined : (point.get(name) ?? 0) / (how === "sum" ? count : 1)
        return this.#items(field, point, point.get(gapName) === 1 ? null : item)
      })
    }
    return [
      all([this.#isPresent(field), how === "sum" || how === "count" ? one : length]),
      provided(gapless, how === "sum" ? apply("if", length, value, zero) : value)
    ]
  }

  #computedAggregate(node: Aggregate): Use {
    const { field, filter, name, value } = node
    const prefix = `item ${this.sides.size}: `
    const result = this.#variable(
      `${prefix}result`,
      node.list.parent === undefined ? sideOfNode(node) : I.ALL,
      node.type === "condition" || name === "count"
    )
    // An inner aggregate may range over the list of one item, whose length is not that of all such lists together.
    const hasItems = node.list.parent !== undefined ? this.#flag(`${prefix}any`) : this.#length(field)
    const use = this.#translator(prefix)
    const passes = filter === undefined ? one : needed(use(filter))
    const ofItem = apply("if", passes, value === undefined ? zero : needed(use(value)), zero)
    // Without a filter, a list that has items leaves some. With one, another item may pass although this one does not.
    const isLeft = filter === undefined ? hasItems : all([hasItems, this.#flag(`${prefix}passes`)])
    const needsItem = name === "average" || name === "min" || name === "max"
    const isInnerListPresent = node.list.parent !== undefined && field.hasGaps ? this.#flag(`${prefix}list`) : one
    return [
      all([this.#isPresent(field), isInnerListPresent, needsItem ? isLeft : one]),
      apply("if", hasItems, after([ofItem], result), name === "all" ? one : zero)
    ]
  }

  /** A point at which each list that has items has as few as it may, if that is another point. */
  withShortLists(point: Point): Point | undefined {
    const shortened = Array.from(
      this.#lengths,
      ([name, { low }]) => [name, Math.min(point.get(name) ?? 1, Math.max(1, low))] as const
    )
    const isSame = shortened.every(([name, length]) => length === point.get(name))
    return isSame ? undefined : new Map([...point, ...shortened])
  }

  /** The fields at a point, unless the Schema does not allow them. */
  exampleAt(point: Point, schema: AST, budget: Budget): Example | undefined {
    let example: unknown = {}
    for (const [field, valueAt] of this.#values) {
      const missing = field.optional.find((name) => point.get(`has(${name})`) === 0)
      if (missing !== undefined) {
        example = merged(example, nested(stepsTo(missing, field), [undefined]))
        continue
      }
      const value = valueAt(point)
      const given: ReadonlyArray<unknown> = Array.isArray(value) ? value : [value]
      budget.spend(WORK_PER_STEP * given.length * field.steps.length)
      const items = given.map((item) => typed(field, item))
      if (items.includes(INVALID) || (chainOf(field.list).length > 1 && items.length !== 1)) return undefined
      example = merged(example, nested(field.steps, items))
    }
    return example !== undefined && fits(schema, example) ? (finished(example) as Example) : undefined
  }
}

/** The steps to a field, or to a struct around it, by its name. */
const stepsTo = (name: string, { steps }: Field): ReadonlyArray<string> => {
  const keys = steps.filter((step) => typeof step === "string")
  return keys.slice(0, keys.findIndex((_, i) => keys.slice(0, i + 1).join(".") === name) + 1)
}

/** The fields in one list have one length. */
const listNameOf = ({ steps }: Field): string =>
  steps
    .slice(0, steps.findLastIndex((step) => typeof step !== "string") + 1)
    .map((step) => (typeof step === "string" ? step : "[]"))
    .join(".")

const INVALID = Symbol("invalid")

const IN_TYPE: Readonly<Record<NumberShape["type"], (x: number) => unknown>> = {
  number: (x) => x,
  bigint: (x) => BigInt(x),
  decimal: (x) => num(x).exact,
  boolean: (x) => x !== 0
}

/** A value in the type of its field. `null` is a gap, and `undefined` an item that is only counted. */
const typed = ({ shape }: Field, value: unknown): unknown => {
  if (shape._tag === "Date" && value !== null) {
    const instant = Math.max(-LATEST, Math.min(Math.round(Number(value ?? 0)), LATEST))
    return shape.type === "Date" ? new Date(instant) : DateTime.makeUnsafe(instant)
  }
  if (value === undefined && shape._tag !== "Number") return shape._tag === "Text" ? (shape.choices?.[0] ?? "") : {}
  if (shape._tag !== "Number" || value === null) return value
  const x = typeof value === "number" ? value : Math.min(Math.max(1, sideOf(shape).low), sideOf(shape).high)
  if (!Number.isFinite(x) || (shape.isWhole && !Number.isInteger(x))) return INVALID
  return IN_TYPE[shape.type](x)
}
