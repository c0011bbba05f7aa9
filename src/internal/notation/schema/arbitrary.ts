/**
 * Random expressions of a language, for Effect's `Arbitrary`. That draws a recipe, which is a list of steps made of
 * small integers. Every recipe gives a well-formed expression, and fewer steps or smaller integers give a simpler one,
 * so shrinking the recipe shrinks the expression.
 */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Schema from "effect/Schema"
import type { Link } from "effect/SchemaAST"
import * as SchemaGetter from "effect/SchemaGetter"
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { countsOf, type Definition } from "../../functions/definition.ts"
import type { Language } from "../language.ts"
import type { SchemaResult } from "./errors.ts"

/** The variables of a language that lists none. */
const VARIABLES = ["x", "y", "z"]

/** The simplest kinds come first. A kind that is listed several times is drawn more often. */
const LEAVES = ["Var", "Var", "Var", "Var", "digit", "digit", "decimal", "Const"] as const
const BRANCHES = ["Add", "Sub", "Mul", "Div", "Pow", "Neg", "Call", "Call", "Call"] as const

/** The most arguments that a call gets beyond those it needs. */
const MAX_EXTRA_ARGUMENTS = 2

interface Leaf {
  readonly kind: number
  readonly variable: number
  readonly digit: number
  readonly hundredths: number
}

/**
 * A step builds one inner node. Up to `takes` earlier results become its operands, starting at position `from`, and
 * leaves fill the other positions.
 */
interface Step {
  readonly kind: number
  readonly callee: number
  readonly extra: number
  readonly takes: number
  readonly from: number
  readonly leaves: ReadonlyArray<Leaf>
}

interface Recipe {
  readonly steps: ReadonlyArray<Step>
  /** The expression when there are no steps. */
  readonly leaf: Leaf
}

interface Vocabulary {
  readonly variables: ReadonlyArray<string>
  readonly functions: ReadonlyArray<Definition>
}

const between = (minimum: number, maximum: number): Schema.Int =>
  Schema.Int.check(Schema.isBetween({ minimum, maximum }))

const indexInto = ({ length }: ReadonlyArray<unknown>): Schema.Int => between(0, Math.max(0, length - 1))

const recipes = ({ functions, variables }: Vocabulary): Schema.Codec<Recipe> => {
  const leaf = Schema.Struct({
    kind: indexInto(LEAVES),
    variable: indexInto(variables),
    digit: between(0, 9),
    hundredths: between(-10_000, 10_000)
  })
  const step = Schema.Struct({
    kind: indexInto(BRANCHES),
    callee: indexInto(functions),
    extra: between(0, MAX_EXTRA_ARGUMENTS),
    takes: between(0, 4),
    from: between(0, 2),
    leaves: Schema.Array(leaf).check(Schema.isBetweenLength(3, 3))
  })
  return Schema.Struct({ steps: Schema.Array(step), leaf })
}

const leafOf = ({ variables }: Vocabulary, { digit, hundredths, kind, variable }: Leaf): Expr => {
  switch (LEAVES[kind]) {
    case "Var":
      return variables.length > 0 ? node.variable(variables[variable]) : node.num(digit)
    case "digit":
      return node.num(digit)
    case "decimal":
      return node.num(hundredths / 100)
    case "Const":
      return digit % 2 === 0 ? node.pi : node.e
  }
}

/** The node of a step. It takes its operands off the end of `earlier`. */
const branchOf = (vocabulary: Vocabulary, step: Step, earlier: Array<Expr>): Expr => {
  const operands = (count: number): Array<Expr> => {
    const all = Array.from({ length: count }, (_, i) => leafOf(vocabulary, step.leaves[i % step.leaves.length]))
    const taken = earlier.splice(Math.max(0, earlier.length - Math.min(step.takes, count)))
    for (const [i, operand] of taken.entries()) all[(step.from + i) % count] = operand
    return all
  }
  const tag = BRANCHES[step.kind]
  if (tag !== "Call" && tag !== "Neg") {
    const [left, right] = operands(2)
    return node.binary[tag](left, right)
  }
  if (tag === "Neg" || vocabulary.functions.length === 0) return node.neg(operands(1)[0])
  const { arity, name } = vocabulary.functions[step.callee]
  const { max, min } = countsOf(arity)
  return node.call(name, operands(Math.min(min + step.extra, max)))
}

/** Builds the expression of a recipe. The results that no later step used are added up. */
const buildRecipe = (vocabulary: Vocabulary, { leaf, steps }: Recipe): Expr => {
  const results: Array<Expr> = []
  for (const step of steps) results.push(branchOf(vocabulary, step, results))
  return results.length === 0 ? leafOf(vocabulary, leaf) : results.reduce((sum, term) => node.add(sum, term))
}

/**
 * The annotation `toCodecArbitrary`: random expressions, each passed through `accept`. If that rejects one for
 * exceeding a limit, steps are dropped until it fits.
 */
export const arbitraryLink = <A>(language: Language, accept: (expr: Expr) => SchemaResult<A>): Link => {
  const vocabulary = { variables: [...(language.variables ?? VARIABLES)], functions: [...language.functions] }
  const fitted = ({ leaf, steps }: Recipe): SchemaResult<A> => {
    for (let count = steps.length; ; count--) {
      const outcome = accept(buildRecipe(vocabulary, { leaf, steps: steps.slice(0, count) }))
      if (Result.isSuccess(outcome) || count === 0) return outcome
    }
  }
  return Schema.link<A>()(recipes(vocabulary), {
    decode: SchemaGetter.transformEffect((recipe: Recipe) => Effect.fromResult(fitted(recipe))),
    encode: SchemaGetter.forbidden(() => "A recipe only generates expressions")
  })
}
