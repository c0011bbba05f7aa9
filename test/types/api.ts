// Only the type checker reads this file.
import { Context, Effect, type Result, Schema } from "effect"
import { Algebra, Calculus, Evaluate, Expr, ExprSchema, Infix, type Parser, Rewrite } from "effect-expr"
import { expectTypeOf } from "vitest"

declare const expr: Expr.Expr
declare const withoutPow: Omit<Expr.Cases<number>, "Pow">
declare const withoutCall: Omit<Expr.Matchers<number>, "Call">

// @ts-expect-error -- a case is missing
Expr.fold(expr, withoutPow)
// @ts-expect-error -- a case is missing
Expr.fold(withoutPow)
// @ts-expect-error -- a case is missing
Expr.foldWithNode(expr, withoutPow)
// @ts-expect-error -- a case is missing
Expr.match(expr, withoutCall)
expectTypeOf(
  Expr.fold(expr, { ...withoutPow, Pow: ({ left, right }) => left ** right } as Expr.Cases<number>)
).toBeNumber()

// @ts-expect-error -- nodes are immutable
Expr.add(1, 2).left = expr

// Each signature lists only the errors that it can give.
expectTypeOf(Infix.parse("x")).toEqualTypeOf<Effect.Effect<Expr.Expr, Parser.ParseError>>()
expectTypeOf(expr.pipe(Algebra.foldConstants())).toEqualTypeOf<Result.Result<Expr.Expr, Algebra.DivisionByZero>>()
expectTypeOf(expr.pipe(Calculus.derivative("x"))).toEqualTypeOf<Result.Result<Expr.Expr, Calculus.DerivativeError>>()
expectTypeOf(expr.pipe(Rewrite.run([]))).toEqualTypeOf<Result.Result<Expr.Expr, Rewrite.LimitExceeded>>()

// The errors and services of a lookup pass through.
const Rates = Context.Service<"Rates", number>("Rates")
expectTypeOf(Evaluate.toEffect(expr, (name) => (name === "" ? Effect.fail("offline" as const) : Rates))).toEqualTypeOf<
  Effect.Effect<number, Evaluate.EvaluationError | "offline", "Rates">
>()

expectTypeOf(Schema.Struct({ formula: ExprSchema.Dag }).Type.formula).toEqualTypeOf<Expr.Expr>()
