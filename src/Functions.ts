/**
 * Function tables. There is no global registry: extend the standard table, and pass the copy as `{ functions }`.
 *
 * A `Definition` holds all the facts about one function. One with a `body` is defined in terms of other functions, down
 * to a dozen primitive ones, so it works with every type of number and on every back end.
 *
 * @module
 */
import { dual } from "effect/Function"
import * as Result from "effect/Result"
import { expectNames } from "./internal/core/arguments.ts"
import type { Definition } from "./internal/functions/definition.ts"
import { extendTable, type InvalidDefinition, omittedFrom } from "./internal/functions/extend.ts"
import * as table from "./internal/functions/standard.ts"
import { makeTable, type Table } from "./internal/functions/table.ts"

export { InvalidDefinition } from "./internal/functions/extend.ts"
export type { Fraction } from "./internal/number/rational/fraction.ts"
export type { Arity, BodyContext, Definition, Need } from "./internal/functions/definition.ts"
export { business } from "./internal/functions/packs/business.ts"
export { special } from "./internal/functions/packs/special.ts"
export type { FunctionOptions, Table } from "./internal/functions/table.ts"

/**
 * Roots, exponentials, logarithms, trigonometry, rounding, comparisons and logic.
 *
 * @remarks
 * - `0^0` is 1, and `atan2(0, 0)` is 0.
 * - A negative base with a fractional exponent is a `DomainError`.
 * - `acot(x)` is `atan(1/x)`, and π/2 at 0. `asec`, `acsc`, `acoth`, `asech` and `acsch` are also defined through
 *   `1/x`.
 */
export const standard: Table = table.standard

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
} = /* @__PURE__ */ dual(2, extendTable)

/** Like `extend`, but throws the error. */
export const extendUnsafe: {
  (definitions: ReadonlyArray<Definition>): (self: Table) => Table
  (self: Table, definitions: ReadonlyArray<Definition>): Table
} = /* @__PURE__ */ dual(2, (self: Table, definitions: ReadonlyArray<Definition>) =>
  Result.getOrThrow(extend(self, definitions))
)

/**
 * Returns a copy of a table without some functions, which you may name by any of their spellings. They can then be
 * neither parsed nor evaluated.
 *
 * @example
 * ```ts
 * import { Functions, Infix } from "effect-expr"
 *
 * const functions = Functions.omit(Functions.standard, ["sin", "cos", "tan"])
 * Infix.parseResult("sin(x)", { functions })._tag // => "Failure"
 * ```
 *
 * @remarks
 * - Parsers refuse them with the reason `UnknownFunction`, also as an operator or a pair of brackets: `5!`, `%`, `|x|`,
 *   `? :`, `√`, `<`, `and`, `\sqrt` and `cases`. The chain `a < b < c` needs `and`.
 * - A text that also spells a remaining function is read as that. Without `log2`, `\log_2 x` is `log(x, 2)`.
 * - The bodies of the remaining functions may still use them, and their names stay taken.
 * - A derivative or a domain may contain an omitted function, so evaluate it with the full table.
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
