// Tests claims about formulas on random ones of your own language. A counterexample is shrunk.
import { Arbitrary, Effect, Result } from "effect"
import { Algebra, Evaluate, Expr, ExprSchema, Functions, Infix, Tree } from "effect-expr"

const language = {
  functions: Functions.extendUnsafe(Functions.standard, [{ name: "gross", arity: 1, evaluate: (net) => 1.25 * net }]),
  variables: ["weight", "distance"]
}

const formulas = Arbitrary.schema(ExprSchema.make(language).Dag)

const check = (claim: string, holds: (formula: Expr.Expr) => boolean) =>
  Effect.map(Arbitrary.checkEffect(formulas, holds, { runs: 200, maxShrinks: 1000, seed: 1 }), (result) =>
    console.log(`${claim}: ${result._tag === "Falsified" ? `false for ${String(result.shrunkInput)}` : result._tag}`)
  )

await Effect.runPromise(
  Effect.all([
    check("A printed formula reads back", (formula) =>
      Expr.equals(Infix.parseUnsafe(Infix.print(formula, language), language), formula)
    ),
    check("Folding adds no variable", (formula) => {
      const folded = Result.getOrElse(Algebra.foldConstants(formula), (error) => error.partial)
      return Tree.variables(folded).every((name) => Tree.variables(formula).includes(name))
    }),
    check("An empty parcel never divides by zero", (formula) => {
      const price = Evaluate.toNumber(formula, { weight: 0, distance: 10 }, language)
      return Result.isSuccess(price) || price.failure._tag !== "DivisionByZero"
    })
  ])
)
