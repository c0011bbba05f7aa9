/**
 * Named formulas that use one another, as the cells of a spreadsheet do. Values are exact, and nothing is rounded
 * between formulas.
 *
 * @module
 */
import { type BigDecimal, isBigDecimal } from "effect/BigDecimal"
import { dual } from "effect/Function"
import { type Pipeable, pipeArguments } from "effect/Pipeable"
import { hasProperty } from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { Value } from "./internal/exact/value.ts"
import { copyOptions, expectRecord, expectString, wrongArgument } from "./internal/core/arguments.ts"
import type { Bindings } from "./internal/core/bindings.ts"
import { equals } from "./internal/expr/equality.ts"
import type { Expr } from "./internal/expr/model.ts"
import { clip } from "./internal/core/names.ts"
import { variable } from "./internal/expr/node.ts"
import type { Table } from "./internal/functions/table.ts"
import { unfold } from "./internal/functions/unfold.ts"
import { readOnly } from "./internal/number/rational/decimal.ts"
import * as Infix from "./Infix.ts"
import * as Spreadsheet from "./Spreadsheet.ts"
import type { EvaluateOptions } from "./internal/formula/evaluate/result.ts"
import type { Diagnostic } from "./internal/formula/diagnostics.ts"
import type { EmptyList, MissingField } from "./internal/formula/errors.ts"
import type { Attributed, ModelError } from "./internal/formula/model/cells.ts"
import { type Snapshot, startOnNumbers, startOnRecord } from "./internal/formula/model/engine.ts"
import { makeRecordGraph, type OverOptions, type RecordGraph, reportsOf } from "./internal/formula/model/over.ts"
import type { ValueType } from "./internal/formula/schema/fields.ts"
import type { Entry, ModelOptions, Sources } from "./internal/formula/model/entries.ts"
import {
  type Graph,
  inliner,
  type MakeError,
  makeGraph,
  publicNames,
  reachedBy
} from "./internal/formula/model/graph.ts"
import { storedAs } from "./internal/formula/stored.ts"

export { DivisionByZero, DomainError, InvalidBinding } from "./internal/evaluate/errors.ts"
export { UnboundVariable, UnknownFunction, WrongArity } from "./internal/evaluate/errors.ts"
export { InvalidOption, NotExact } from "./internal/exact/errors.ts"
export { LimitExceeded } from "./internal/core/limits.ts"
export { ParseError } from "./internal/parser/error.ts"
export type { EvaluateOptions } from "./internal/formula/evaluate/result.ts"
export type { ModelError } from "./internal/formula/model/cells.ts"
export { EmptyList, MissingField } from "./internal/formula/errors.ts"
export type { OverOptions } from "./internal/formula/model/over.ts"
export type { TotalLimits } from "./internal/formula/model/entries.ts"
export { Cycle, type MakeError } from "./internal/formula/model/graph.ts"

declare const Types: unique symbol

/** Formulas by name. A model over a Schema takes its record as `In`, and its formulas give any `FieldValue`. */
export interface Model<Name extends string = string, In = Inputs, Out = BigDecimal> extends Pipeable {
  /** The formulas, as they were given. */
  readonly formulas: Readonly<Record<Name, string | Expr>>
  /** Their names, each after all that it uses. */
  readonly names: ReadonlyArray<Name>
  /** The names that they use and do not define, in order of first use. */
  readonly inputs: ReadonlyArray<string>
  /** The table that they were read with. */
  readonly functions: Table
  /** What each formula gives. Without a Schema, that is always a number. */
  readonly types: Readonly<Record<Name, ValueType>>
  /** Only the type checker sees this. */
  readonly [Types]?: (input: In) => Out
}

/** What a calculated field can be. */
export type FieldValue = BigDecimal | boolean | string | Date

/** Every way in which a formula can fail whose value is an `Out`. Only a calculated field can miss a field or a list. */
export type ErrorOf<Out> = [Out] extends [BigDecimal] ? ModelError : ModelError | Attributed<MissingField | EmptyList>

/** The options for parsing. `variables` lists the only inputs allowed. The business pack is added to `functions`. */
export interface Options extends ModelOptions {}

/** The values of the inputs: a `Map`, or a record of which only the own keys count. The name of a formula is not an input. */
export type Inputs = Bindings<Value>

/** The result of each formula. */
export type Values<Name extends string = string, Out = BigDecimal> = Readonly<
  Record<Name, Result.Result<Out, ErrorOf<Out>>>
>

const isOverRecord = (graph: Graph): graph is RecordGraph => "record" in graph

/** The public fields are copies that the caller may sort or change. Only the private ones are read here. */
class Formulas implements Model {
  readonly formulas: Readonly<Record<string, string | Expr>>
  readonly names: ReadonlyArray<string>
  readonly inputs: ReadonlyArray<string>
  readonly #sources: Sources
  readonly #graph: Graph

  constructor(sources: Sources, graph: Graph) {
    this.formulas = Object.fromEntries(sources)
    this.#sources = sources
    this.names = publicNames(graph.entries)
    this.inputs = [...graph.inputs]
    this.#graph = graph
  }

  static graphOf(this: void, model: Model): Graph {
    if (typeof model !== "object" || model === null) throw wrongArgument("a Model", model)
    if (#graph in model) return model.#graph
    throw new TypeError("Expected a Model. A copy of one is none: send it through Model.schema")
  }

  static sourcesOf(this: void, model: Model): Sources {
    return (model as Formulas).#sources
  }

  get types(): Model["types"] {
    const graph = this.#graph
    return Object.fromEntries(
      graph.names.map((name) => [
        name,
        (isOverRecord(graph) ? graph.formulas[graph.indexes.get(name) ?? -1].root.type : undefined) ?? "number"
      ])
    )
  }

  get functions(): Table {
    return this.#graph.functions
  }

  // This also keeps reactive frameworks from wrapping a model in a proxy, which would hide its private field.
  get [Symbol.toStringTag](): string {
    return "Model"
  }

  pipe(): never {
    return pipeArguments(this, arguments) as never
  }
}

const { graphOf, sourcesOf } = Formulas

/**
 * Whether a value is a model.
 *
 * @example
 * ```ts
 * import { Model } from "effect-expr"
 *
 * [Model.makeUnsafe({ a: "1" }), { a: "1" }].map(Model.isModel) // => [true, false]
 * ```
 */
export const isModel = (value: unknown): value is Model => value instanceof Formulas

/** A copy of a model counts as one, so that it is refused and not taken for inputs. */
const startsWithModel = ({ 0: first, length }: IArguments): boolean =>
  isModel(first) ||
  length > 2 ||
  typeof first === "string" ||
  (hasProperty(first, "names") && Array.isArray(first.names))

/**
 * Makes a model from formulas in any order. Each is a text or an expression.
 *
 * @example
 * ```ts
 * import { BigDecimal, Result } from "effect"
 * import { Model } from "effect-expr"
 *
 * const bill = Result.getOrThrow(Model.make({ total: "net + tax", tax: "net * 0.19", net: "price * count" }))
 * bill.inputs // => ["price", "count"]
 * Result.map(Model.evaluate(bill, { price: 1.1, count: 3 }).total, BigDecimal.format) // => Result.succeed("3.927")
 * ```
 */
export const make = <const Name extends string>(
  formulas: Readonly<Record<Name, string | Expr>>,
  options?: Options
): Result.Result<Model<Name>, MakeError> => {
  const sources = Object.entries<string | Expr>(expectRecord(formulas, "the formulas"))
  return Result.map(
    makeGraph(sources, copyOptions(options)),
    (graph) => new Formulas(sources, graph) as Model as Model<Name>
  )
}

/** Like `make`, but throws the error. */
export const makeUnsafe = <const Name extends string>(
  formulas: Readonly<Record<Name, string | Expr>>,
  options?: Options
): Model<Name> => Result.getOrThrow(make(formulas, options))

/**
 * Calculated fields for the records of a Schema. They are written in version 2 of the formula language, may use one
 * another, and each has the type of its formula. A name that is neither a field nor a formula is an error.
 *
 * @example
 * ```ts
 * import { Result, Schema } from "effect"
 * import { Model } from "effect-expr"
 *
 * const Order = Schema.Struct({ lines: Schema.Array(Schema.Struct({ price: Schema.Number, qty: Schema.Int })) })
 * const model = Result.getOrThrow(Model.over(Order, { free: "net > 50", net: "sum(lines.price * lines.qty)" }))
 *
 * model.types // => { free: "condition", net: "number" }
 * Model.evaluate(model, { lines: [{ price: 19.9, qty: 3 }] }).free // => Result.succeed(true)
 * ```
 */
export const over = <A extends object, const Name extends string>(
  schema: Schema.Schema<A>,
  formulas: Readonly<Record<Name, string>>,
  options?: OverOptions
): Result.Result<Model<Name, A, FieldValue>, MakeError> => {
  const texts = Object.entries<string>(expectRecord(formulas, "the formulas"))
  return Result.map(
    makeRecordGraph(schema, texts, options),
    (graph) => new Formulas(texts, graph) as Pipeable as Model<Name, A, FieldValue>
  )
}

/**
 * The mistakes and the warnings of each formula that `over` is given, for an editor.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { Model } from "effect-expr"
 *
 * const { gross } = Model.diagnostics(Schema.Struct({ price: Schema.Number }), { net: "price * 2", gross: "nett * 1.2" })
 * gross[0].message // => "Unknown field nett. Did you mean net?"
 * ```
 */
export const diagnostics = <const Name extends string>(
  schema: Schema.Schema<object>,
  formulas: Readonly<Record<Name, string>>,
  options?: OverOptions
): Record<Name, Array<Diagnostic>> => {
  const reports = reportsOf(schema, Object.entries<string>(expectRecord(formulas, "the formulas")), options)
  return Object.fromEntries(
    reports.map(([name, own]) => [name, own.map(({ diagnostic }) => structuredClone(diagnostic))])
  ) as Record<Name, Array<Diagnostic>>
}

/** A model with its inputs and its results. It never changes: `update` returns a new state. */
export interface State<Name extends string = string, In = Inputs, Out = BigDecimal> {
  /** The result of one formula. */
  get(name: Name): Result.Result<Out, ErrorOf<Out>>
  /** The results of all formulas. */
  readonly values: Values<Name, Out>
  /** The formulas that were computed for this state, in order. The others kept their values. */
  readonly computed: ReadonlyArray<Name>
  /** The state with other values for some inputs, or for some keys of the record. Only what they reach is computed again. */
  update(changes: [Out] extends [BigDecimal] ? In : Partial<In>): State<Name, In, Out>
}

const stateOf = (graph: Graph, { computed, results, update }: Snapshot): State => {
  const get: State["get"] = (name) => {
    const index = graph.indexes.get(expectString(name, "the name"))
    if (index === undefined || graph.entries[index].isInternal)
      throw new RangeError(`The model has no formula named ${clip(name)}`)
    // Later states give the same result for a formula that they did not compute again.
    const { result } = results[index]
    const value = Result.getOrUndefined(result)
    if (isBigDecimal(value)) readOnly(value)
    return (value instanceof Date ? Result.succeed(new Date(value)) : Object.freeze(result)) as ReturnType<State["get"]>
  }
  let values: Values | undefined
  return {
    get,
    get values() {
      return (values ??= Object.fromEntries(graph.names.map((name) => [name, get(name)])))
    },
    computed: publicNames(computed.map((index) => graph.entries[index])),
    update: (changes) => stateOf(graph, update(changes))
  }
}

/** The type of `start`. */
export interface Start {
  <Name extends string>(self: Model<Name>, inputs?: Inputs, options?: EvaluateOptions): State<Name>
  <Name extends string, In>(
    self: Model<Name, In, FieldValue>,
    record: NoInfer<In>,
    options?: EvaluateOptions
  ): State<Name, In, FieldValue>
  (inputs?: Inputs, options?: EvaluateOptions): <Name extends string>(self: Model<Name>) => State<Name>
}

const begin = (self: Model, inputs: unknown = {}, options?: EvaluateOptions): State => {
  const graph = graphOf(self)
  const own = copyOptions(options)
  return stateOf(graph, isOverRecord(graph) ? startOnRecord(graph, inputs, own) : startOnNumbers(graph, inputs, own))
}

/**
 * Computes every formula, and keeps what is needed to follow changes of the inputs.
 *
 * @example
 * ```ts
 * import { Model } from "effect-expr"
 *
 * const state = Model.start(Model.makeUnsafe({ area: "w * h", rim: "2w + 2", cost: "5 area" }), { w: 2, h: 3 })
 * state.update({ h: 4 }).computed // => ["area", "cost"]
 * ```
 */
export const start: Start = /* @__PURE__ */ dual(startsWithModel, begin)

/** The true value of each formula, rounded once. A failure names the `formula` in which it began. */
export const evaluate: {
  <Name extends string>(self: Model<Name>, inputs?: Inputs, options?: EvaluateOptions): Values<Name>
  <Name extends string, In>(
    self: Model<Name, In, FieldValue>,
    record: NoInfer<In>,
    options?: EvaluateOptions
  ): Values<Name, FieldValue>
  (inputs?: Inputs, options?: EvaluateOptions): <Name extends string>(self: Model<Name>) => Values<Name>
} = /* @__PURE__ */ dual(
  startsWithModel,
  (self: Model, inputs?: Inputs, options?: EvaluateOptions) => begin(self, inputs, options).values
)

/**
 * The formulas that use a name, directly or through others, each after all that it uses.
 *
 * @example
 * ```ts
 * import { Model } from "effect-expr"
 *
 * const bill = Model.makeUnsafe({ total: "net + tax", tax: "net * rate", net: "2 price" })
 * Model.dependents(bill, "rate") // => ["tax", "total"]
 * ```
 */
export const dependents: {
  <Name extends string>(self: Model<Name, never, unknown>, name: string): Array<Name>
  (name: string): <Name extends string>(self: Model<Name, never, unknown>) => Array<Name>
} = /* @__PURE__ */ dual(2, (self: Model, name: string) => {
  const graph = graphOf(self)
  return publicNames(reachedBy(graph, [expectString(name, "the name")]).map((index) => graph.entries[index]))
})

/**
 * Returns one formula in terms of the inputs alone, with shared nodes, so that you can differentiate, simplify or
 * compile it. For the name of an input, it returns that variable.
 *
 * @example
 * ```ts
 * import { Model } from "effect-expr"
 *
 * const bill = Model.makeUnsafe({ total: "net + tax", tax: "net * rate", net: "2 price" })
 * String(Model.inline(bill, "total")) // => "2 * price + 2 * price * rate"
 * ```
 *
 * @remarks
 * Calls are replaced by the bodies of their functions. So the result needs `model.functions` only for functions without
 * a body.
 */
export const inline: {
  <Name extends string>(self: Model<Name, never, unknown>, name: NoInfer<Name>): Expr
  <Name extends string>(name: Name): (self: Model<Name, never, unknown>) => Expr
} = /* @__PURE__ */ dual(2, (self: Model, name: string) => {
  const graph = graphOf(self)
  const index = graph.indexes.get(expectString(name, "the name"))
  return index === undefined ? variable(name) : unfold(inliner(graph)(index), graph.functions).expr
})

/** Whether two models have equal formulas. */
const isSame = (a: Model, b: Model): boolean => {
  const [ours, theirs] = [graphOf(a), graphOf(b)]
  const isShared = ({ expr, name }: Entry): boolean => {
    const other = theirs.entries.at(theirs.indexes.get(name) ?? Infinity)
    return other !== undefined && equals(expr, other.expr)
  }
  return (
    isOverRecord(ours) === isOverRecord(theirs) &&
    ours.entries.length === theirs.entries.length &&
    ours.entries.every(isShared)
  )
}

/**
 * The Schema for storing the models that `over` makes: a record of texts, kept as they were typed.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { Model } from "effect-expr"
 *
 * const Fields = Model.schemaOver(Schema.Struct({ price: Schema.Number }))
 * Schema.decodeSync(Fields)({ dear: "price > 100" }).types // => { dear: "condition" }
 * ```
 */
export const schemaOver = <A extends object>(
  schema: Schema.Schema<A>,
  options?: OverOptions
): Schema.Codec<Model<string, A, FieldValue>, Readonly<Record<string, string>>> => {
  const own = copyOptions(options)
  // An empty model shows at once whether the arguments are valid.
  over(schema, {}, own)
  return storedAs({
    name: "Model",
    stored: Schema.Record(Schema.String, Schema.String),
    is: (value): value is Model<string, A, FieldValue> => isModel(value),
    read: (texts) => over(schema, texts, own),
    write: (model) =>
      Object.fromEntries(sourcesOf(model as Pipeable as Model).map(([name, text]) => [name, String(text)])),
    isSame: (a, b) => isSame(a as Pipeable as Model, b as Pipeable as Model)
  })
}

/**
 * The Schema for models that are read with some options: a record of texts, kept as they were typed.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { Model } from "effect-expr"
 *
 * const Sheet = Model.makeSchema({ notation: "spreadsheet" })
 * Schema.decodeSync(Sheet)({ B1: "=SUM(A1:A2)" }).inputs // => ["A1", "A2"]
 * ```
 */
export const makeSchema = (options?: Options): Schema.Codec<Model, Readonly<Record<string, string>>> => {
  options = copyOptions(options)
  // Wrong options throw here, and not at the first decoding.
  if (options !== undefined) make({ a: "1" }, options)
  const print = (expr: Expr, { functions }: Model): string =>
    options?.notation === "spreadsheet"
      ? Result.getOrElse(Spreadsheet.print(expr, { ...options, functions }), () => "")
      : Infix.print(expr, { ...options, functions })
  return storedAs({
    name: "Model",
    stored: Schema.Record(Schema.String, Schema.String),
    is: isModel,
    read: (texts) => make(texts, options),
    write: (model) =>
      Object.fromEntries(
        sourcesOf(model).map(([name, source]) => [name, typeof source === "string" ? source : print(source, model)])
      ),
    isSame
  })
}

/**
 * The Schema for models in infix with the usual options.
 *
 * @example
 * ```ts
 * import { Schema } from "effect"
 * import { Model } from "effect-expr"
 *
 * Schema.encodeSync(Model.schema)(Model.makeUnsafe({ area: "w*h" })) // => { area: "w*h" }
 * ```
 */
export const schema: Schema.Codec<Model, Readonly<Record<string, string>>> = /* @__PURE__ */ makeSchema()
