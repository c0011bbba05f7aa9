/**
 * Whether a formula can fail on a record that its Schema allows. The record becomes a box, and `Interval`'s search
 * does the rest: a choice is a whole number, and so is whether an optional value is there. The box may hold more than the
 * valid records, which keeps `Safe` true; so a failure counts only once a record has been made that shows it.
 */
import * as BigDecimal from "effect/BigDecimal"
import * as Schema from "effect/Schema"
import { around } from "../../evaluate/interval/facts.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, div, num, one, variable, zero } from "../../expr/node.ts"
import { substitute } from "../../expr/Tree.ts"
import { budgetFor, unfoldForIntervals } from "../../interval/box.ts"
import { search, type Verdict } from "../../interval/search.ts"
import * as Q from "../../number/fraction.ts"
import * as I from "../../number/interval.ts"
import type { Interval } from "../../number/interval.ts"
import type { Budget, Limits } from "../../expr/limits.ts"
import { evaluate, type FormulaError, type Parts } from "../parts.ts"
import { type Field, listsOf } from "./field.ts"
import { type Input, nameOf, type TextOperand } from "./input.ts"
import type { Bound, NumberShape } from "./shape.ts"

type Point = ReadonlyMap<string, number>

/** The values of fields, nested as in the record. */
export type Example = Readonly<Record<string, unknown>>

const FAILS = div(one, zero)

/** The most items of a list in an example. */
const LONGEST_LIST = 1000

const all = (conditions: ReadonlyArray<Expr>): Expr => conditions.reduce((a, b) => apply("and", a, b), one)

const endOf = ({ value }: Bound): Interval => around(Q.decimal(value.value, value.scale))

/** The numbers that a shape allows. */
const sideOf = ({ high, low }: NumberShape): Interval => {
  const skipsZero = [low, high].some((bound) => bound?.isExcluded === true && BigDecimal.isZero(bound.value))
  return I.make(
    low === undefined ? -Infinity : endOf(low).low,
    high === undefined ? Infinity : endOf(high).high,
    skipsZero
  )
}

const countOf = (field: Field): Interval => {
  const lengths = listsOf(field).map(({ longest, shortest }) => I.make(shortest, longest))
  return lengths.reduce(I.mul)
}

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
      : I.hull(sideOf(field.shape), endOf({ value: input.fallback.exact, isExcluded: false }))
  return input.how === "sum" ? I.mul(item, countOf(field)) : item
}

/** A record as a box, and the way back from a point to a record. */
class RecordBox {
  readonly sides = new Map<string, Interval>()
  readonly whole = new Set<string>()
  /** Conditions that every valid record meets, where the ends of the box are too coarse to say them. */
  readonly assumptions: Array<Expr> = []
  readonly #fields: ReadonlyMap<string, Field>
  /** For each field that is read, its value at a point; `undefined` if it is missing there. */
  readonly #values = new Map<Field, (point: Point) => unknown>()
  /** The variables that are the lengths of lists. */
  readonly #lengths = new Map<string, Interval>()
  /** Every text that is named, by its number. */
  readonly #texts: Array<string> = []

  constructor(fields: ReadonlyMap<string, Field>, inputs: Iterable<Input>) {
    this.#fields = fields
    const operands = [...inputs].flatMap((input) => (input._tag === "Comparison" ? [input.left, input.right] : []))
    const texts = operands.flatMap(({ field, text }) =>
      [text ?? [], (field?.shape._tag === "Text" && field.shape.choices) || []].flat()
    )
    // Each field of free text may hold a text of its own, that no other names.
    this.#texts = [...new Set([...texts, ...operands.map((_, i) => `another text ${i + 1}`)])]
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

  #text({ field, text }: TextOperand): readonly [isPresent: Expr, value: Expr] {
    const given = num(this.#texts.indexOf(text ?? ""))
    if (field?.shape._tag !== "Text") return [one, given]
    const { choices = this.#texts } = field.shape
    const index = this.#variable(field.name, I.make(0, choices.length - 1), true)
    this.#values.set(field, (point) => choices[point.get(field.name) ?? 0])
    const value = choices.reduce<Expr>(
      (rest, choice, i) => apply("if", apply("eq", index, i), this.#texts.indexOf(choice), rest),
      zero
    )
    return text === undefined
      ? [this.#isPresent(field), value]
      : [one, apply("if", this.#isPresent(field), value, given)]
  }

  #number(input: Input & { _tag: "Field" }): readonly [isPresent: Expr, value: Expr] {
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
        bound !== undefined && (bound.isExcluded ? !BigDecimal.isZero(bound.value) : !I.isPoint(endOf(bound)))
      if (isCoarse) this.assumptions.push(apply(bound.isExcluded ? inside : within, value, num(bound.value)))
    }
    this.#values.set(field, (point) => point.get(name))
    return [this.#isPresent(field), value]
  }

  #aggregate(input: Input & { _tag: "Aggregate" }): readonly [isPresent: Expr, value: Expr] {
    const { fallback, field, how } = input
    const [name, lengthName, gapName] = [nameOf(input), `length(${listNameOf(field)})`, `hasGap(${field.name})`]
    const length = this.#variable(lengthName, countOf(field), true)
    this.#lengths.set(lengthName, countOf(field))
    const isLength = how === "count" && !field.hasGaps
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

  #parts(input: Input): readonly [isPresent: Expr, value: Expr] {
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
        return [one, this.#parts(input.of)[0]]
    }
  }

  /** A variable of the formula, in those of the box. It fails where the variable has no value. */
  formulaFor(input: Input): Expr {
    const [isPresent, value] = this.#parts(input)
    return isPresent === one ? value : apply("if", isPresent, value, FAILS)
  }

  /** A point at which each list that has items has as few as it may. */
  withShortLists(point: Point): Point {
    const shortened = Array.from(
      this.#lengths,
      ([name, { low }]) => [name, Math.min(point.get(name) ?? 1, Math.max(1, low))] as const
    )
    return new Map([...point, ...shortened])
  }

  /** The fields at a point, unless the Schema does not allow one of them. */
  exampleAt(point: Point): Example | undefined {
    let example: unknown = {}
    for (const [field, valueAt] of this.#values) {
      if (field.optional.some((name) => point.get(`has(${name})`) === 0)) continue
      const value = valueAt(point)
      const items = (Array.isArray(value) ? value : [value]).map((item: unknown) => typed(field, item))
      if (items.includes(INVALID) || (listsOf(field).length > 1 && items.length !== 1)) return undefined
      example = merged(example, nested(field.steps, items))
    }
    return example as Example
  }
}

/** The fields in one list have one length. */
const listNameOf = ({ steps }: Field): string =>
  steps
    .slice(0, steps.findLastIndex((step) => typeof step !== "string") + 1)
    .map((step) => (typeof step === "string" ? step : "[]"))
    .join(".")

const INVALID = Symbol("invalid")

/** A value in the type of its field. `null` is a gap, and `undefined` an item that is only counted. */
const typed = ({ shape }: Field, value: unknown): unknown => {
  if (value === undefined && shape._tag !== "Number") return shape._tag === "Text" ? (shape.choices?.[0] ?? "") : {}
  if (shape._tag !== "Number" || value === null) return value
  const x = typeof value === "number" ? value : Math.min(Math.max(1, sideOf(shape).low), sideOf(shape).high)
  if (!Number.isFinite(x) || (shape.isWhole && !Number.isInteger(x))) return INVALID
  const result = { number: () => x, bigint: () => BigInt(x), decimal: () => num(x).exact, boolean: () => x !== 0 }[
    shape.type
  ]()
  return shape.asts.some((ast) => Schema.is(Schema.make<Schema.Top>(ast))(result)) ? result : INVALID
}

/** The record that has only some values, at the end of some steps. */
const nested = ([step, ...rest]: Field["steps"], values: ReadonlyArray<unknown>): unknown => {
  if (step === undefined) return values[0]
  if (typeof step !== "string") return values.map((value) => nested(rest, [value]))
  return rest.length === 0 && values[0] === null ? {} : Object.fromEntries([[step, nested(rest, values)]])
}

const isPlain = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype

const merged = (a: unknown, b: unknown): unknown => {
  if (Array.isArray(a) && Array.isArray(b)) return b.map((item, i) => merged(a[i], item))
  if (!isPlain(a) || !isPlain(b)) return b
  const entries = Object.entries(b).map(
    ([key, value]) => [key, Object.hasOwn(a, key) ? merged(a[key], value) : value] as const
  )
  return Object.fromEntries([...Object.entries(a), ...entries])
}

/** The verdict on a formula over the records of a language. */
export const verify = (
  formula: Parts,
  fields: ReadonlyMap<string, Field>,
  limits: Limits
): Verdict<FormulaError, Example> => {
  const box = new RecordBox(fields, formula.inputs.values())
  const plain = substitute(
    formula.expr,
    new Map(Array.from(formula.inputs, ([name, input]) => [name, box.formulaFor(input)]))
  )
  const expr = box.assumptions.length === 0 ? plain : apply("if", all(box.assumptions), plain, zero)
  const unfolded = unfoldForIntervals(expr, formula.functions)
  const failureAt = (point: Point, budget: Budget) => {
    const example = box.exampleAt(point)
    if (example === undefined) return undefined
    const value = evaluate(formula, example, { limits }, budget)
    // More work might have given a value.
    return value._tag === "Failure" && value.failure._tag !== "LimitExceeded"
      ? { point: example, error: value.failure }
      : undefined
  }
  const verdict = search(unfolded, box.sides, {
    whole: box.whole,
    budget: budgetFor(unfolded.expr, { limits }),
    errorAt: (point, budget) => {
      const failure = failureAt(point, budget)
      return failure && (failureAt(box.withShortLists(point), budget) ?? failure)
    }
  })
  return verdict._tag === "Fails" ? { _tag: "Fails", ...verdict.error } : verdict
}
