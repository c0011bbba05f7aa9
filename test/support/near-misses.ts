/** Pairs of formulas that are equal, or nearly so: those on which a prover goes wrong. */
import { fc } from "@fast-check/vitest"
import { Option, Result } from "effect"
import { Algebra, Expr, Tree } from "effect-expr"
import { parse } from "./helpers.ts"

export type Pair = readonly [Expr.Expr, Expr.Expr]
type Change = (part: Expr.Expr) => Expr.Expr

/** Puts the part in the place of `s`. */
const into = (text: string): Change => {
  const shape = parse(text)
  return (s) => Tree.substitute(shape, { s })
}

const KEEPING = [
  "sign(s) * abs(s)",
  "max(s, 0) + min(s, 0)",
  "s ? s : 0",
  "s < -5 ? -5 - abs(s + 5) : s",
  "floor(s) + mod(s, 1)",
  "sqrt(s)^2",
  "(s * x + s) / (x + 1)",
  "s + (x == y + 1/8) * (8x - 8y - 1)"
].map(into)

const BENDING = [
  "abs(s)",
  "-s",
  "sqrt(s^2)",
  "floor(s)",
  "max(s, 0)",
  "s ? s : 1",
  "s * sign(s)^2 + (not s)",
  "abs(s + 5) - 5",
  "max(s, -5)",
  "s * (x >= -5)",
  "s + (x == y + 1/8)",
  "z ? s : 0",
  "s * (y or z)"
].map(into)

const COUSINS = "lt le, gt ge, eq le, ne gt, min max, floor trunc, ceil trunc, round floor, and or, abs sign"
  .split(", ")
  .map((names) => names.split(" "))

const toCousin: Change = (part) => {
  if (!Expr.isCall(part)) return part
  const cousin = COUSINS.find((names) => names.includes(part.name))?.find((name) => name !== part.name)
  return cousin === undefined ? part : Expr.call(cousin, part.args)
}

const toOperand =
  (index: number): Change =>
  (part) =>
    Tree.children(part).at(index) ?? part

/** A condition as if it always held, or never did. */
const withCondition =
  (value: number): Change =>
  (part) =>
    Expr.isCall(part) && ["if", "and", "or"].includes(part.name)
      ? Expr.call(part.name, [value, ...part.args.slice(1)])
      : part

const change = fc.oneof(
  fc.constantFrom(...KEEPING),
  fc.constantFrom(...BENDING),
  fc.constantFrom(toCousin, toOperand(0), toOperand(1), toOperand(-1), withCondition(0), withCondition(1))
)

/** Each way to make a change in one place. */
const changed = (expr: Expr.Expr, make: Change): Array<Expr.Expr> => [
  ...[make(expr)].filter((result) => result !== expr),
  ...Tree.children(expr).flatMap((child, i) =>
    changed(child, make).map((result) => Option.getOrThrow(Tree.replaceAt(expr, [i], result)))
  )
]

const equalForm = fc.constantFrom<Change>(
  (expr) => expr,
  (expr) => Result.getOrElse(Algebra.simplify(expr), () => expr),
  (expr) => Result.getOrElse(Algebra.expand(expr), () => expr)
)

/** A formula, and a small change to it or to an equal form of it. */
export const nearMissOf = (formulas: fc.Arbitrary<Expr.Expr>): fc.Arbitrary<Pair> =>
  fc
    .tuple(formulas, equalForm, change, fc.nat())
    .map(([expr, reform, make, place]): Pair => {
      const results = changed(reform(expr), make)
      return [expr, results.length === 0 ? expr : results[place % results.length]]
    })
    .filter(([a, b]) => !Expr.equals(a, b))

/**
 * A formula that is 0 but on a narrow set of `u` and `v`. Two of them are equal just when the formulas are, but a quick
 * search finds no counterexample, and so the prover is asked.
 */
export const behind =
  (condition: string): Change =>
  (expr) =>
    Expr.call("if", [parse(condition), expr, 0])
