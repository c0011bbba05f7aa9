/**
 * Function tables. There is no global registry: extend the standard table, and pass the copy as `{ functions }`.
 *
 * A function is one row of facts, and passes ask the row. A row with a `body` is defined by others, down to a dozen
 * primitive functions, so it works in every kind of number and on every back end.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { expectArray, expectNames, expectOptional, expectRecord, expectString } from "./internal/core/arguments.ts"
import { clip } from "./internal/core/names.ts"
import { TaggedError } from "./internal/core/tagged-error.ts"
import { countsOf, type Definition, frozenCopy, spellingsOf } from "./internal/functions/definition.ts"
import * as table from "./internal/functions/standard.ts"
import { completed, makeTable, type Table } from "./internal/functions/table.ts"

export type { Fraction } from "./internal/number/rational/fraction.ts"
export type { Arity, BodyContext, Definition, Need } from "./internal/functions/definition.ts"
export { business } from "./internal/functions/packs/business.ts"
export { special } from "./internal/functions/packs/special.ts"
export type { FunctionOptions, Table } from "./internal/functions/table.ts"

/** Roots, exponentials, logarithms, trigonometry, rounding, comparisons and logic. */
export const standard: Table = table.standard

/** A definition that cannot join a table. */
export class InvalidDefinition extends TaggedError("InvalidDefinition")<{
  readonly definition: Definition
  readonly reason: "NameTaken" | "InvalidArity"
  readonly message: string
}> {}

/** Words that the notations read in their own way. */
const RESERVED = ["pow", "power", "neg", "let", "pi", "true", "false"]

const omittedFrom = (self: Table): Array<Definition> =>
  [...completed(self)].filter(({ name }) => self.get(name) === undefined)

/** The facts that are one of a few words. */
const FACTS = [
  ["symmetry", ["odd", "even"]],
  ["sign", ["positive", "same", "sameOrZero"]],
  ["whole", ["always", "ofOneArgument"]],
  ["monotony", ["rising", "falling"]],
  ["pieces", ["constant", "linear"]],
  ["picks", ["least", "greatest"]]
] as const

const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0

const hasValidArity = ({ arity }: Definition): boolean => {
  const { max, min } = countsOf(arity)
  return isCount(min) && (isCount(max) || max === Infinity) && min <= max
}

/**
 * A copy of a table with more functions. A name that is taken is refused: derivatives and simplifications are written
 * with the standard functions, so these must mean the same everywhere.
 *
 * @example
 * ```ts
 * import { Evaluate, Expr, Functions, Infix } from "effect-expr"
 *
 * const functions = Functions.extendUnsafe(Functions.standard, [
 *   { name: "cube", arity: 1, evaluate: (x) => x ** 3, partials: ([x]) => [Expr.mul(3, Expr.pow(x, 2))] }
 * ])
 * Evaluate.toNumberUnsafe(Infix.parseUnsafe("cube(x)", { functions }), { x: 2 }, { functions }) // => 8
 * ```
 */
export const extend: {
  (definitions: ReadonlyArray<Definition>): (self: Table) => Result.Result<Table, InvalidDefinition>
  (self: Table, definitions: ReadonlyArray<Definition>): Result.Result<Table, InvalidDefinition>
} = /* @__PURE__ */ dual(
  2,
  (self: Table, definitions: ReadonlyArray<Definition>): Result.Result<Table, InvalidDefinition> => {
    expectArray(definitions, "the definitions")
    const all = [...table.functionsOf({ functions: self })]
    const omitted = omittedFrom(self)
    const taken = new Set([...RESERVED, ...[...all, ...omitted].flatMap(spellingsOf)].map((word) => word.toLowerCase()))
    for (const definition of definitions) {
      expectString(expectRecord(definition, "a definition").name, "the name of a definition")
      expectNames(definition.spellings ?? [], "the spellings")
      for (const [fact, choices] of FACTS) expectOptional(definition[fact], fact, choices)
      const clash = spellingsOf(definition).find((word) => word === "e" || taken.has(word.toLowerCase()))
      if (clash !== undefined) {
        const message = `The name ${clip(clash)} is taken`
        return Result.fail(new InvalidDefinition({ definition, reason: "NameTaken", message }))
      }
      if (!hasValidArity(definition)) {
        const message = `The arity of ${clip(definition.name)} must be a count, or { min, max } with min up to max`
        return Result.fail(new InvalidDefinition({ definition, reason: "InvalidArity", message }))
      }
      for (const word of spellingsOf(definition)) taken.add(word.toLowerCase())
      all.push(frozenCopy(definition))
    }
    return Result.succeed(makeTable(all, omitted))
  }
)

/** Like `extend`, but throws the error. */
export const extendUnsafe: {
  (definitions: ReadonlyArray<Definition>): (self: Table) => Table
  (self: Table, definitions: ReadonlyArray<Definition>): Table
} = /* @__PURE__ */ dual(2, (self: Table, definitions: ReadonlyArray<Definition>) =>
  Result.getOrThrow(extend(self, definitions))
)

/**
 * A copy of a table without some functions, given by any of their spellings. The bodies of those that remain may still
 * use them, and their names stay taken.
 *
 * @example
 * ```ts
 * import { Functions, Infix } from "effect-expr"
 *
 * const functions = Functions.omit(Functions.standard, ["sin", "cos", "tan"])
 * Infix.parseResult("sin(x)", { functions })._tag // => "Failure"
 * ```
 */
export const omit: {
  (names: ReadonlyArray<string>): (self: Table) => Table
  (self: Table, names: ReadonlyArray<string>): Table
} = /* @__PURE__ */ dual(2, (self: Table, names: ReadonlyArray<string>): Table => {
  const dropped = new Set(expectNames(names).flatMap((name) => self.resolve(name) ?? []))
  return makeTable(
    [...self].filter((definition) => !dropped.has(definition)),
    [...omittedFrom(self), ...dropped]
  )
})
