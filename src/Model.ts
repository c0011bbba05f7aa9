/**
 * Named formulas that use one another, as the cells of a spreadsheet do. They are put in topological order once. Values are
 * exact, and nothing is rounded between formulas.
 *
 * @module
 */
import type { BigDecimal } from "effect/BigDecimal"
import { dual } from "effect/Function"
import { type Pipeable, pipeArguments } from "effect/Pipeable"
import { hasProperty } from "effect/Predicate"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import { CONSTANT_NAMES } from "./internal/evaluate/constants.ts"
import { copyValue, isSameValue, type Value } from "./internal/exact/value.ts"
import { copyOptions, expectRecord, expectString, wrongArgument } from "./internal/core/arguments.ts"
import { type Bindings, expectBindings, lookup, namesOf } from "./internal/core/bindings.ts"
import { equals } from "./internal/expr/equality.ts"
import type { Expr } from "./internal/expr/model.ts"
import { clip } from "./internal/core/names.ts"
import { variable } from "./internal/expr/node.ts"
import type { Table } from "./internal/functions/table.ts"
import { unfold } from "./internal/functions/unfold.ts"
import { readOnly } from "./internal/number/rational/decimal.ts"
import * as Infix from "./Infix.ts"
import * as Spreadsheet from "./Spreadsheet.ts"
import type { EvaluateOptions } from "./internal/formula/evaluate.ts"
import { calculate, type Cell, type ModelError } from "./internal/formula/model/cells.ts"
import type { Entry, ModelOptions } from "./internal/formula/model/entries.ts"
import {
  type Graph,
  inliner,
  inputsOf,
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
export type { EvaluateOptions } from "./internal/formula/evaluate.ts"
export type { ModelError } from "./internal/formula/model/cells.ts"
export type { TotalLimits } from "./internal/formula/model/entries.ts"
export { Cycle, type MakeError } from "./internal/formula/model/graph.ts"

/** Formulas by name. */
export interface Model<Name extends string = string> extends Pipeable {
  /** The formulas, as they were given. */
  readonly formulas: Readonly<Record<Name, string | Expr>>
  /** Their names, each after all that it uses. */
  readonly names: ReadonlyArray<Name>
  /** The names that they use and do not define, in order of first use. */
  readonly inputs: ReadonlyArray<string>
  /** The table that they were read with. */
  readonly functions: Table
}

/** How to read the formulas. `variables` lists the only inputs allowed, and the `functions` get the business pack. */
export interface Options extends ModelOptions {}

/** The values of the inputs: a `Map`, or a record of which only the own keys count. A formula's own name is no input. */
export type Inputs = Bindings<Value>

/** What each formula comes to. */
export type Values<Name extends string = string> = Readonly<Record<Name, Result.Result<BigDecimal, ModelError>>>

/** The public fields are copies that the caller may sort or change. Only the private ones are read here. */
class Formulas implements Model {
  readonly formulas: Readonly<Record<string, string | Expr>>
  readonly names: ReadonlyArray<string>
  readonly inputs: ReadonlyArray<string>
  readonly #formulas: Model["formulas"]
  readonly #graph: Graph

  constructor(formulas: Readonly<Record<string, string | Expr>>, graph: Graph) {
    this.formulas = { ...formulas }
    this.#formulas = formulas
    this.names = publicNames(graph.entries)
    this.inputs = inputsOf(graph)
    this.#graph = graph
  }

  static graphOf(this: void, model: Model): Graph {
    if (typeof model !== "object" || model === null) throw wrongArgument("a Model", model)
    if (#graph in model) return model.#graph
    throw new TypeError("Expected a Model. A copy of one is none: send it through Model.schema")
  }

  static formulasOf(this: void, model: Model): Model["formulas"] {
    return (model as Formulas).#formulas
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

const { formulasOf, graphOf } = Formulas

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
 * A model of formulas in any order, each a text or an expression.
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
    (graph) => new Formulas(Object.fromEntries(sources), graph) as Model as Model<Name>
  )
}

/** Like `make`, but throws the error. */
export const makeUnsafe = <const Name extends string>(
  formulas: Readonly<Record<Name, string | Expr>>,
  options?: Options
): Model<Name> => Result.getOrThrow(make(formulas, options))

/** A model with its inputs, and what it has come to. It never changes: `update` gives another. */
export interface State<Name extends string = string> {
  /** What one formula comes to. */
  get(name: Name): Result.Result<BigDecimal, ModelError>
  /** What all come to. */
  readonly values: Values<Name>
  /** The formulas that were computed for this state, in order. The others kept their values. */
  readonly computed: ReadonlyArray<Name>
  /** The state with other values for some inputs. Only what they reach is computed again. */
  update(changes: Inputs): State<Name>
}

const stateOf = (
  graph: Graph,
  before: ReadonlyArray<Cell>,
  indexes: ReadonlyArray<number>,
  inputs: ReadonlyMap<string, unknown>,
  options: EvaluateOptions | undefined
): State => {
  const cells = calculate(graph, before, indexes, inputs, options)
  const get: State["get"] = (name) => {
    const index = graph.indexes.get(expectString(name, "the name"))
    if (index === undefined || graph.entries[index].isInternal)
      throw new RangeError(`The model has no formula named ${clip(name)}`)
    // Later states give the same result for a formula that they did not compute again.
    const { result } = cells[index]
    if (Result.isSuccess(result)) readOnly(result.success)
    return Object.freeze(result)
  }
  let values: Values | undefined
  return {
    get,
    get values() {
      return (values ??= Object.fromEntries(graph.names.map((name) => [name, get(name)])))
    },
    computed: publicNames(indexes.map((index) => graph.entries[index])),
    update: (changes) => {
      const changed = [...namesOf(expectBindings(changes))].filter(
        (name) => inputs.has(name) && !isSameValue(inputs.get(name), lookup(changes, name))
      )
      const next = new Map([...inputs, ...changed.map((name) => [name, copyValue(lookup(changes, name))] as const)])
      const changesConstant = changed.some((name) => !graph.users.has(name))
      const reached = changesConstant ? [...graph.entries.keys()] : reachedBy(graph, changed)
      return stateOf(graph, cells, reached, next, options)
    }
  }
}

/** A question about a model and its inputs. */
export interface Start {
  <Name extends string>(self: Model<Name>, inputs?: Inputs, options?: EvaluateOptions): State<Name>
  (inputs?: Inputs, options?: EvaluateOptions): <Name extends string>(self: Model<Name>) => State<Name>
}

const begin = (self: Model, inputs: Inputs = {}, options?: EvaluateOptions): State => {
  const graph = graphOf(self)
  // A value for a constant is kept, so that the formulas which have that constant refuse it.
  const names = [
    ...inputsOf(graph),
    ...CONSTANT_NAMES.filter((name) => !graph.indexes.has(name) && !graph.users.has(name))
  ]
  expectBindings(inputs)
  const given = new Map(names.map((name) => [name, copyValue(lookup(inputs, name))]))
  return stateOf(graph, [], [...graph.entries.keys()], given, copyOptions(options))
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
  <Name extends string>(self: Model<Name>, name: string): Array<Name>
  (name: string): <Name extends string>(self: Model<Name>) => Array<Name>
} = /* @__PURE__ */ dual(2, (self: Model, name: string) => {
  const graph = graphOf(self)
  return publicNames(reachedBy(graph, [expectString(name, "the name")]).map((index) => graph.entries[index]))
})

/**
 * One formula in the inputs alone, as a DAG, so that derivatives, algebra and compiling apply to a whole model. Bodies stand
 * in the place of their calls, so it needs `model.functions` only for functions without one. An input is itself.
 *
 * @example
 * ```ts
 * import { Model } from "effect-expr"
 *
 * const bill = Model.makeUnsafe({ total: "net + tax", tax: "net * rate", net: "2 price" })
 * String(Model.inline(bill, "total")) // => "2 * price + 2 * price * rate"
 * ```
 */
export const inline: {
  <Name extends string>(self: Model<Name>, name: NoInfer<Name>): Expr
  <Name extends string>(name: Name): (self: Model<Name>) => Expr
} = /* @__PURE__ */ dual(2, (self: Model, name: string) => {
  const graph = graphOf(self)
  const index = graph.indexes.get(expectString(name, "the name"))
  return index === undefined ? variable(name) : unfold(inliner(graph)(index), graph.functions).expr
})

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
        Object.entries(formulasOf(model)).map(([name, source]) => [
          name,
          typeof source === "string" ? source : print(source, model)
        ])
      ),
    isSame: (a, b) => {
      const [ours, theirs] = [graphOf(a), graphOf(b)]
      const isShared = ({ expr, name }: Entry): boolean => {
        const other = theirs.entries.at(theirs.indexes.get(name) ?? Infinity)
        return other !== undefined && equals(expr, other.expr)
      }
      return ours.entries.length === theirs.entries.length && ours.entries.every(isShared)
    }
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
