/** Adds users' definitions to a function table, after checking them. */
import * as Result from "effect/Result"
import { expectArray, expectNames, expectOptional, expectRecord, expectString } from "../core/arguments.ts"
import { clip } from "../core/names.ts"
import { TaggedError } from "../core/tagged-error.ts"
import { countsOf, type Definition, frozenCopy, spellingsOf } from "./definition.ts"
import { functionsOf } from "./standard.ts"
import { withOmitted, makeTable, type Table } from "./table.ts"

/** A definition that cannot join a table. */
export class InvalidDefinition extends TaggedError("InvalidDefinition")<{
  readonly definition: Definition
  readonly reason: "NameTaken" | "InvalidArity"
  readonly message: string
}> {}

/** Words that the parsers treat specially, so that no function may have them as a name. */
const RESERVED = ["pow", "power", "neg", "let", "pi", "true", "false"]

/** The definitions that a table hides from users. */
export const omittedFrom = (self: Table): Array<Definition> =>
  [...withOmitted(self)].filter(({ name }) => self.get(name) === undefined)

/** The facts whose value is one of a few strings, with those strings. */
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

/** A table with more definitions. */
export const extendTable = (
  self: Table,
  definitions: ReadonlyArray<Definition>
): Result.Result<Table, InvalidDefinition> => {
  expectArray(definitions, "the definitions")
  const all = [...functionsOf({ functions: self })]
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
