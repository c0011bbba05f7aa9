/** The records that a Schema allows, as a box. A choice is a whole number, and so is whether an optional value is there. */
import * as BigDecimal from "effect/BigDecimal"
import type { AST } from "effect/SchemaAST"
import type { Budget } from "../../core/budget.ts"
import { around } from "../../evaluate/interval/facts.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, div, frozen, num, one, variable, zero } from "../../expr/node.ts"
import { substitute } from "../../expr/substitute.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { type Example, finished, fits, merged, nested } from "./example.ts"
import { type Field, listsOf } from "./field.ts"
import { type Input, nameOf, type TextOperand } from "./input.ts"
import type { NumberShape } from "./shape.ts"

/** A number for each variable of the box. */
export type Point = ReadonlyMap<string, number>

/** A use of the record, in the variables of the box. */
type Use = readonly [isPresent: Expr, value: Expr]

const FAILS = frozen(div(one, zero))

/** The most items of a list in an example. */
const LONGEST_LIST = 1000

/** The work of making, checking and reading one value of an example, for each step to it. */
const WORK_PER_STEP = 5

const all = (conditions: ReadonlyArray<Expr>): Expr => conditions.reduce((a, b) => apply("and", a, b), one)

/** The doubles on either side of a decimal. */
export const doublesAround = ({ scale, value }: BigDecimal.BigDecimal): Interval => around(Q.decimal(value, scale))

/** The numbers that a shape allows. */
const sideOf = ({ high, low }: NumberShape): Interval => {
  const skipsZero = [low, high].some((bound) => bound?.isExcluded === true && BigDecimal.isZero(bound.value))
  return I.make(
    low === undefined ? -Infinity : doublesAround(low.value).low,
    high === undefined ? Infinity : doublesAround(high.value).high,
    skipsZero
  )
}

/** How many values a field in a list can have, with the missing ones. An inner list that is missing counts as one. */
const countOf = (field: Field): Interval =>
  listsOf(field)
    .map(({ longest, shortest }, level) =>
      level > 0 && field.hasGaps ? I.make(Math.min(shortest, 1), Math.max(longest, 1)) : I.make(shortest, longest)
    )
    .reduce(I.mul)

/** The numbers that a variable of a formula can be. */
export const sideOfInput = (input: Input, fields: ReadonlyMap<string, Field>): Interval => {
  if (input._tag === "Comparison" || input._tag === "Presence") return I.make(0, 1)
  const field = fields.get(input.field.name)
  if (field !== undefined && input._tag === "Aggregate" && input.how === "count") {
    return field.hasGaps ? I.make(0, countOf(field).high) : countOf(field)
  }
  if (field?.shape._tag !== "Number") return I.ALL
  if (input._tag === "Field") return sideOf(field.shape)
  const item =
    input.fallback === undefined
      ? sideOf(field.shape)
      : I.hull(sideOf(field.shape), doublesAround(input.fallback.exact))
  // Items that are not 0 can still cancel, if they have both signs.
  const mean = item.low < 0 && item.high > 0 ? I.make(item.low, item.high) : item
  return input.how === "sum" ? I.mul(mean, countOf(field)) : input.how === "average" ? mean : item
}

/** A record as a box, and the way back from a point to a record. */
export class RecordBox {
  readonly sides = new Map<string, Interval>()
  readonly whole = new Set<string>()
  /** Conditions that every valid record meets, where the ends of the box are too coarse to say them. */
  readonly #assumptions: Array<Expr> = []
  readonly #fields: ReadonlyMap<string, Field>
  /** For each field that is read, its value at a point; `undefined` if it is missing there. */
  readonly #values = new Map<Field, (point: Point) => unknown>()
  /** The variables that are the lengths of lists. */
  readonly #lengths = new Map<string, Interval>()
  readonly #choices = new Map<Field, Expr>()
  /** Every text that is named, by its number. */
  readonly #texts: ReadonlyArray<string>
  readonly #numbers: ReadonlyMap<string, number>

  constructor(fields: ReadonlyMap<string, Field>, inputs: Iterable<Input>) {
    this.#fields = fields
    const operands = [...inputs].flatMap((input) => (input._tag === "Comparison" ? [input.left, input.right] : []))
    const shapes = new Set(operands.map(({ field }) => field?.shape))
    const choices = [...shapes].flatMap((shape) => (shape?._tag === "Text" && shape.choices) || [])
    // Each field of free text may hold a text of its own, that no other names.
    const others = operands.map((_, i) => `another text ${i + 1}`)
    this.#texts = [...new Set([...choices, ...operands.flatMap(({ text }) => text ?? []), ...others])]
    this.#numbers = new Map(this.#texts.map((text, number) => [text, number]))
  }

  #variable(name: string, side: Interval, isWhole: boolean): Expr {
    this.sides.set(name, side)
    if (isWhole) this.whole.add(name)
    return variable(name)
  }

  /** Whether nothing on the way to a field is missing. */
  #isPresent(field: Field): Expr {
    return all(field.optional.map((name) => this.#variable(`has(${name})`, I.make(0, 1), true)))
  }

  /** The number of a field's text. Where the numbers of its choices are a run, that is just the variable. */
  #choice(field: Field, choices: ReadonlyArray<string>): Expr {
    const numbers = choices.map((choice) => this.#numbers.get(choice) ?? -1)
    const [first] = numbers
    const chosen = this.#variable(field.name, I.make(first, first + choices.length - 1), true)
    this.#values.set(field, (point) => choices[(point.get(field.name) ?? first) - first])
    return numbers.reduce<Expr>(
      (rest, number, i) => (number === first + i ? rest : apply("if", apply("eq", chosen, first + i), number, rest)),
      chosen
    )
  }

  #text({ field, text }: TextOperand): Use {
    const given = num(this.#numbers.get(text ?? "") ?? -1)
    if (field?.shape._tag !== "Text") return [one, given]
    const value = this.#choices.get(field) ?? this.#choice(field, field.shape.choices ?? this.#texts)
    this.#choices.set(field, value)
    return text === undefined
      ? [this.#isPresent(field), value]
      : [one, apply("if", this.#isPresent(field), value, given)]
  }

  #number(input: Input & { _tag: "Field" }): Use {
    const { name } = input.field
    const field = this.#fields.get(name)
    if (field?.shape._tag !== "Number") return [one, this.#variable(name, I.ALL, false)]
    const { high, isWhole, low } = field.shape
    const value = this.#variable(name, sideOf(field.shape), isWhole)
    for (const [bound, inside, within] of [
      [low, "gt", "ge"],
      [high, "lt", "le"]
    ] as const) {
      const isCoarse =
        bound !== undefined &&
        (bound.isExcluded ? !BigDecimal.isZero(bound.value) : !I.isPoint(doublesAround(bound.value)))
      if (isCoarse) this.#assumptions.push(apply(bound.isExcluded ? inside : within, value, num(bound.value)))
    }
    this.#values.set(field, (point) => point.get(name))
    return [this.#isPresent(field), value]
  }

  #aggregate(input: Input & { _tag: "Aggregate" }): Use {
    const { fallback, field, how } = input
    const [name, lengthName, gapName] = [nameOf(input), `length(${listNameOf(field)})`, `hasGap(${field.name})`]
    const length = this.#variable(lengthName, countOf(field), true)
    this.#lengths.set(lengthName, countOf(field))
    const isLength = how === "count" && (!field.hasGaps || fallback !== undefined)
    const isWhole =
      how === "count" ||
      (how !== "average" && fallback === undefined && field.shape._tag === "Number" && field.shape.isWhole)
    const value = isLength ? length : this.#variable(name, sideOfInput(input, this.#fields), isWhole)
    const mayLack = field.hasGaps && fallback === undefined && how !== "count"
    const gapless = mayLack ? apply("not", apply("and", this.#variable(gapName, I.make(0, 1), true), length)) : one
    if (!isLength || !this.#values.has(field)) {
      this.#values.set(field, (point) => {
        const count = Math.min(point.get(lengthName) ?? 1, LONGEST_LIST)
        const item = how === "count" ? undefined : (point.get(name) ?? 0) / (how === "sum" ? count : 1)
        return Array.from({ length: count }, () => (point.get(gapName) === 1 ? null : item))
      })
    }
    const total = how === "sum" ? apply("if", length, value, zero) : value
    return [all([this.#isPresent(field), gapless, how === "sum" || how === "count" ? one : length]), total]
  }

  #use(input: Input): Use {
    switch (input._tag) {
      case "Field":
        return this.#number(input)
      case "Aggregate":
        return this.#aggregate(input)
      case "Comparison": {
        const [[hasLeft, left], [hasRight, right]] = [this.#text(input.left), this.#text(input.right)]
        return [all([hasLeft, hasRight]), apply(input.isEqual ? "eq" : "ne", left, right)]
      }
      case "Presence":
        return [one, this.#use(input.of)[0]]
    }
  }

  /** A formula in the variables of the box, which gets a side for each. It fails where it needs an input that is missing. */
  translate(expr: Expr, inputs: ReadonlyMap<string, Input>): Expr {
    const values = new Map<string, Expr>()
    for (const [name, input] of inputs) {
      const [isPresent, value] = this.#use(input)
      values.set(name, isPresent === one ? value : apply("if", isPresent, value, FAILS))
    }
    const plain = substitute(expr, values)
    return this.#assumptions.length === 0 ? plain : apply("if", all(this.#assumptions), plain, zero)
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
      if (items.includes(INVALID) || (listsOf(field).length > 1 && items.length !== 1)) return undefined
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
  if (value === undefined && shape._tag !== "Number") return shape._tag === "Text" ? (shape.choices?.[0] ?? "") : {}
  if (shape._tag !== "Number" || value === null) return value
  const x = typeof value === "number" ? value : Math.min(Math.max(1, sideOf(shape).low), sideOf(shape).high)
  if (!Number.isFinite(x) || (shape.isWhole && !Number.isInteger(x))) return INVALID
  return IN_TYPE[shape.type](x)
}
