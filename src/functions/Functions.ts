/**
 * Function tables. There is no global registry: extend the standard table, and pass the copy as `{ functions }`.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { type Definition, makeTable, spellingsOf, type Table } from "./definition.ts"
import { clip } from "../expr/names.ts"
import * as table from "./standard.ts"
import { TaggedError } from "../expr/tagged-error.ts"

export type { Arity, Definition, Table } from "./definition.ts"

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

const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0

const hasValidArity = ({ arity }: Definition): boolean =>
  typeof arity === "number"
    ? isCount(arity)
    : isCount(arity.min) && (isCount(arity.max) || arity.max === Infinity) && arity.min <= arity.max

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
} = dual(2, (self: Table, definitions: ReadonlyArray<Definition>): Result.Result<Table, InvalidDefinition> => {
  const all = [...self]
  const taken = new Set([...RESERVED, ...all.flatMap(spellingsOf)].map((word) => word.toLowerCase()))
  for (const definition of definitions) {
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
    all.push(Object.freeze({ ...definition }))
  }
  return Result.succeed(makeTable(all))
})

/** Like `extend`, but throws the error. */
export const extendUnsafe: {
  (definitions: ReadonlyArray<Definition>): (self: Table) => Table
  (self: Table, definitions: ReadonlyArray<Definition>): Table
} = dual(2, (self: Table, definitions: ReadonlyArray<Definition>) => Result.getOrThrow(extend(self, definitions)))
