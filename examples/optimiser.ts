// A small optimiser as one pure pipe: fold constants, then search for the form that is cheapest to compute.
import { pipe, Result } from "effect"
import { Algebra, type Expr, Infix, Rewrite } from "effect-expr"

const rule = Rewrite.ruleUnsafe

const rules = [
  rule("square", "a ^ 2", "a * a"),
  rule("cube", "a ^ 3", "a * a ^ 2"),
  rule("halve", "a / 2", "0.5 * a"),
  rule("commute", "a * b", "b * a"),
  rule("regroup", "(a * b) * c", "a * (b * c)"),
  rule("factor", "a * b + a * c", "a * (b + c)"),
  rule("merge exponentials", "exp(a) * exp(b)", "exp(a + b)")
]

const CYCLES: Record<Expr.Expr["_tag"], number> = {
  Num: 0,
  Var: 0,
  Const: 0,
  Neg: 1,
  Add: 1,
  Sub: 1,
  Mul: 2,
  Div: 8,
  Pow: 30,
  Call: 20
}

const optimise = (text: string) =>
  pipe(
    Infix.parseResult(text),
    Result.flatMap(Algebra.foldConstants),
    Result.map(Rewrite.saturate(rules, { cost: ({ _tag }) => CYCLES[_tag] })),
    Result.match({ onSuccess: ({ expr }) => Infix.print(expr), onFailure: ({ message }) => message })
  )

for (const text of ["(1 + 2) x^3 + 5 x^2 + 7 x", "exp(a) * exp(b) / 2"]) console.log(`${text}  =>  ${optimise(text)}`)
