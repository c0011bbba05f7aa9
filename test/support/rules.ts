import { Expr, Rewrite } from "effect-expr"

/** Rules from rows of `from -> to`, each named by its row. */
export const rulesOf = (rows: ReadonlyArray<string>, options?: Rewrite.RuleOptions): Array<Rewrite.Rule> =>
  rows.map((row) => Rewrite.ruleUnsafe(row, ...(row.split(" -> ") as [string, string]), options))

const SHRINKING = [
  "a + 0 -> a",
  "a * 1 -> a",
  "a * 0 -> 0",
  "a - a -> 0",
  "--a -> a",
  "a + a -> 2a",
  "a*b + a*c -> a*(b + c)"
]

const addNumbers = Rewrite.ruleUnsafe("add numbers", "a + b", ({ a, b }) =>
  Expr.isNum(a) && Expr.isNum(b) ? a.value + b.value : undefined
)

/** Sets of rules that are true of polynomials, and that end. */
export const soundRules = [
  [...rulesOf(SHRINKING), addNumbers],
  rulesOf(SHRINKING, { anyOrder: true }),
  rulesOf(["a * (b + c) -> a*b + a*c", "a ^ 2 -> a * a", "a - b -> a + -b"])
]
