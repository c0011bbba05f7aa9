/** Translates a typed tree into SQL, as a fold. Each kind of value has a module of its own, which knows the dialect. */
import { abort } from "../../core/abort.ts"
import type { Budget } from "../../core/budget.ts"
import { InvalidOption } from "../../exact/errors.ts"
import { demand, gather, pathTo, reduce, schedule } from "../../expr/traversal.ts"
import { isSnap } from "../../notation/spreadsheet/meanings.ts"
import type { Span } from "../../parser/index.ts"
import {
  type Aggregate,
  type Arithmetic,
  type Call,
  childrenOf,
  type FieldValue,
  folder,
  type Typed
} from "../check/tree.ts"
import { Failure } from "../evaluate/failure.ts"
import { exprOf, type Real } from "../evaluate/reals.ts"
import type { Parts } from "../parts.ts"
import { aggregate, isPresent } from "./aggregates.ts"
import { choose, type Condition, condition, hasValue, truth } from "./conditions.ts"
import { Dates, type Instant, instant } from "./dates.ts"
import { constant } from "./decimals.ts"
import type { ExactDialect } from "./dialect.ts"
import { atPart } from "./errors.ts"
import { type Fragment, NULL, unsupported } from "./fragment.ts"
import { Lists, type RowScope } from "./lists.ts"
import { Numbers, type Numeric, SYMBOLS } from "./numbers.ts"
import { entryOf, type FormulaSqlOptions } from "./options.ts"
import { type Ratio, ratio, Ratios } from "./ratios.ts"
import { type Text, text, Texts } from "./texts.ts"

/** A part of a formula in SQL. */
export type SqlValue = Numeric | Text | Instant

/** How many digits before the point a number is taken to have, if its Schema has no bounds. */
const LIKELY_DIGITS = 4

/** The most places that `scales` may give. */
const GREATEST_SCALE = 30

/** The work for a character of SQL. */
const WORK_PER_CHARACTER = 1 / 20

type ValueOf = (node: Typed) => SqlValue

/** The translation of one formula. Its methods abort with the errors of `FormulaSqlError`. */
export class Translator {
  readonly numbers: Numbers
  readonly texts: Texts
  readonly #formula: Parts
  readonly #dialect: ExactDialect
  readonly #options: FormulaSqlOptions
  readonly #budget: Budget
  readonly #dates: Dates
  readonly #lists: Lists
  readonly #constants = new Map<Typed, boolean>()

  constructor(formula: Parts, dialect: ExactDialect, options: FormulaSqlOptions, budget: Budget, prefix: string) {
    const { calendar } = formula.settings
    this.numbers = new Numbers(new Ratios(dialect), formula, budget.limits, options, (value) => this.#count(value))
    this.texts = new Texts(dialect)
    this.#formula = formula
    this.#dialect = dialect
    this.#options = options
    this.#budget = budget
    this.#dates = new Dates(dialect, this.numbers.ratios, calendar)
    this.#lists = new Lists(dialect, options, prefix)
  }

  /** The value of the whole formula. */
  root(): SqlValue {
    return this.#foldIn(this.#lists.root)(this.#formula.root)
  }

  /** Does the work for a part. */
  at<A>(span: () => Span, work: () => A): A {
    return atPart(this.#formula.text, this.#dialect.base.title, span, work)
  }

  /** SQL has no names for parts, so one that is used twice is written twice. This stops a text that grows too fast. */
  #count(value: SqlValue): void {
    const parts =
      value._tag === "Inexact"
        ? []
        : value._tag === "Ratio"
          ? [value.numerator.column ?? value.numerator, value.denominator]
          : [value]
    const length = parts.flatMap((part) => [part.text, ...part.guards]).reduce((all, each) => all + each.length, 0)
    this.#budget.check("length", length)
    this.#budget.spend(1 + WORK_PER_CHARACTER * length)
  }

  #isConstant(node: Typed): boolean {
    let found = this.#constants.get(node)
    if (found === undefined) {
      const readsRecord = node._tag === "Field" || node._tag === "Lookup" || node._tag === "Aggregate"
      this.#constants.set(node, (found = !readsRecord && childrenOf(node).every((child) => this.#isConstant(child))))
    }
    return found
  }

  #constant(node: Typed): SqlValue {
    const value = this.#formula.valueOfConstant(node, this.#options.now)
    if (value instanceof Failure) {
      if (value.kind === "fatal") abort(value.toError({ expr: this.#formula.expr, path: [] }))
      if (node.type === "text") return text({ ...NULL, text: "nullif('', '')" })
      return node.type === "date" ? this.#dates.none() : ratio(this.numbers.ratios.decimals.none())
    }
    if (typeof value === "string") return this.texts.literal(value)
    if (typeof value === "number") return this.#dates.literal(value)
    return reduce<Numeric>(exprOf(value satisfies Real), (each, args) => this.numbers.node(each, args))
  }

  #foldIn(scope: RowScope): ValueOf {
    const conditionOf = (node: Typed): Condition => this.numbers.asCondition(valueOf(node) as Numeric)
    const { longestRepeated } = this.#dialect
    const chosen = (test: Typed, yes: SqlValue, no: SqlValue): SqlValue =>
      yes._tag === "Text" && no._tag === "Text"
        ? text(choose(conditionOf(test), this.texts.value(yes), this.texts.value(no), longestRepeated))
        : instant(choose(conditionOf(test), yes as Instant, no as Instant, longestRepeated))
    const fold = folder<SqlValue>({
      Arithmetic: (node) => this.#arithmetic(node, valueOf),
      Constant: (node) => this.#constant(node),
      Field: (node) => this.#field(node, this.#lists.column(node.field, scope)),
      Lookup: () => unsupported("a table of the record has no column"),
      IsPresent: ({ operand }) => {
        if (operand._tag === "Aggregate") return this.#aggregate(operand, scope, true) as Condition
        if (operand._tag !== "Field") return unsupported("a table of the record has no column")
        const { field, type } = operand
        if (type !== undefined || entryOf(this.#options.columns, field.name) !== undefined)
          return hasValue(this.#lists.column(field, scope))
        return (field.list === undefined ? field.optional.length === 0 : !field.hasGaps)
          ? truth(true)
          : unsupported(`the option columns must name a column that is NULL where ${field.name} is missing`)
      },
      Fallback: (node) => chosen(node.isPresent, valueOf(node.value), valueOf(node.fallback)),
      Choice: ({ cases, otherwise }) =>
        cases.reduceRight((no, [test, yes]) => chosen(test, valueOf(yes), no), valueOf(otherwise)),
      Comparison: ({ ignoresCase, left, operator, right }) => {
        const [a, b] = [valueOf(left), valueOf(right)]
        if (a._tag !== "Text" || b._tag !== "Text")
          return this.#dates.compare(a as Instant, SYMBOLS[operator], b as Instant)
        const [x, y] = [a, b].map((each) => (ignoresCase ? this.texts.mapCase("lower", each) : each))
        return this.texts.compare(x, SYMBOLS[operator], y)
      },
      Call: (node) => this.#call(node, node.args.map(valueOf)),
      Aggregate: (node) => this.#aggregate(node, scope, false)
    })
    const valueOf: ValueOf = (node) => {
      // In a formula that `substitute` has made, only the root has spans in the text.
      const span = (): Span => (this.#formula.settings.isComposed === true ? this.#formula.root.span : node.span)
      const value = this.at(span, () =>
        node._tag !== "Arithmetic" && this.#isConstant(node) ? this.#constant(node) : fold(node)
      )
      this.#count(value)
      return value
    }
    return valueOf
  }

  #arithmetic({ expr, locate, operands }: Arithmetic, valueOf: ValueOf): SqlValue {
    const plan = schedule(expr)
    const values: Array<SqlValue> = []
    for (const index of demand(plan, (parent, position) => position === 2 || !isSnap(plan.nodes[parent]))) {
      const [node, args] = [plan.nodes[index], gather(plan, index, values) as Array<Numeric>]
      const operand = node._tag === "Var" ? operands.get(node.name) : undefined
      values[index] = operand
        ? valueOf(operand)
        : this.at(
            () => locate(pathTo(plan, index)),
            () => (isSnap(node) ? this.numbers.snapped(args[2]) : this.numbers.node(node, args))
          )
    }
    return values[plan.nodes.length - 1]
  }

  #field({ field: { name, shape }, type }: FieldValue, column: Fragment): SqlValue {
    if (shape._tag === "Text") return this.texts.column(column, shape.choices)
    if (shape._tag === "Date") return this.#dates.column(column)
    if (type === "condition" || shape._tag !== "Number") return condition(column)
    const given = entryOf(this.#options.scales, name)
    if (given !== undefined && !(Number.isInteger(given) && given >= 0 && given <= GREATEST_SCALE))
      abort(new InvalidOption("scales", `a whole number from 0 to ${GREATEST_SCALE} for ${name}`, given))
    const { decimals } = this.numbers.ratios
    const digits = Math.max(
      ...[shape.low, shape.high].map((bound) => (bound ? constant(bound.value).likelyDigits : LIKELY_DIGITS))
    )
    const scale = shape.isWhole ? 0 : this.#dialect.scaled === undefined ? Infinity : given
    if (scale !== undefined) return ratio({ ...decimals.read(column, scale, digits), column })
    // A comparison of the bare column needs no scale, so only another use is refused.
    const refuse = {
      get: () => unsupported(`the option scales must give the decimal places of ${name}`),
      enumerable: true
    }
    return ratio(
      Object.defineProperties({ ...decimals.read(column, 0, digits), column }, { scale: refuse, text: refuse })
    )
  }

  #call({ callee }: Call, args: ReadonlyArray<SqlValue>): SqlValue {
    const [texts, dates] = [args as ReadonlyArray<Text>, args as ReadonlyArray<Instant>]
    const numberAt = (position: number): Ratio => {
      const value = args[position] as Numeric
      return value._tag === "Inexact" ? unsupported("it needs an exact number") : this.numbers.asRatio(value)
    }
    if (typeof callee === "string") return instant(this.numbers.ratios.extremeOf(callee, dates))
    switch (callee.name) {
      case "concat":
        return this.texts.concat(texts)
      case "contains":
      case "startsWith":
      case "endsWith":
        return this.texts.search(callee.name, texts[0], texts[1])
      case "lower":
      case "upper":
        return this.texts.mapCase(callee.name, texts[0])
      case "length":
        return ratio(this.numbers.ratios.decimals.read(this.texts.length(texts[0]), 0, LIKELY_DIGITS))
      case "date":
      case "today":
      case "now":
        return unsupported("it can read a date only from a constant text")
      case "dateOfParts":
        return this.#dates.ofParts([0, 1, 2].map(numberAt))
      case "year":
      case "month":
      case "day":
      case "weekday":
      case "hour":
      case "minute":
        return this.#dates.part(callee.name, dates[0])
      case "addDays":
      case "addMonths":
        return this.#dates.add(callee.name === "addDays" ? "days" : "months", dates[0], numberAt(1))
      case "daysBetween":
      case "monthsBetween":
      case "yearsBetween":
      case "hoursBetween":
        return this.#dates.between(callee.name, dates[0], dates[1])
    }
  }

  #aggregate({ filter, list, name, value }: Aggregate, scope: RowScope, asksPresence: boolean): SqlValue {
    const items = this.#lists.itemsOf(list, scope)
    const valueOf = this.#foldIn(items.scope)
    const test = filter === undefined ? truth(true) : this.numbers.asCondition(valueOf(filter) as Numeric)
    if (asksPresence) return isPresent(this.numbers, name, items, test)
    return aggregate(this.numbers, name, items, test, value && (valueOf(value) as Numeric | Instant))
  }
}
