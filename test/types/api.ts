// Only the type checker reads this file.
import { Context, Effect, Result, Schema } from "effect"
import {
  Algebra,
  Calculus,
  Dag,
  Diagram,
  Evaluate,
  Expr,
  ExprSchema,
  Infix,
  Latex,
  type Parser,
  Rewrite
} from "effect-expr"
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

// A function whose other arguments are optional goes into a pipe with or without `()`.
type Simplified = Result.Result<Expr.Expr, Algebra.AlgebraError>
type Printed = Result.Result<string, Expr.LimitExceeded>
for (const f of [Algebra.simplify, Algebra.expand, Algebra.cancel]) {
  expectTypeOf(expr.pipe(f)).toEqualTypeOf<Simplified>()
  expectTypeOf(expr.pipe(f())).toEqualTypeOf<Simplified>()
  expectTypeOf(expr.pipe(f({ limits: { work: 1 } }))).toEqualTypeOf<Simplified>()
}
expectTypeOf(expr.pipe(Algebra.distribute)).toEqualTypeOf<Simplified>()
expectTypeOf(expr.pipe(Algebra.foldConstants)).toEqualTypeOf<Result.Result<Expr.Expr, Algebra.DivisionByZero>>()
expectTypeOf(expr.pipe(Algebra.simplifyWithConditions, Result.getOrThrow)).toEqualTypeOf<Algebra.Conditional>()
expectTypeOf(Infix.parseResult("x").pipe(Result.flatMap(Algebra.simplify))).toEqualTypeOf<
  Result.Result<Expr.Expr, Parser.ParseError | Algebra.AlgebraError>
>()
expectTypeOf(Result.flatMap(Result.succeed(expr), Algebra.simplify)).toEqualTypeOf<Simplified>()
expectTypeOf(expr.pipe(Dag.share, Dag.bindings)).toEqualTypeOf<Dag.Bindings>()
expectTypeOf(expr.pipe(Dag.share(), Dag.bindings())).toEqualTypeOf<Dag.Bindings>()
expectTypeOf(expr.pipe(Evaluate.toNumber)).toEqualTypeOf<Result.Result<number, Evaluate.EvaluationError>>()
expectTypeOf(expr.pipe(Evaluate.toNumberUnsafe)).toBeNumber()
expectTypeOf(expr.pipe(Evaluate.toNumberUnsafe())).toBeNumber()
expectTypeOf(expr.pipe(Infix.print)).toBeString()
expectTypeOf(expr.pipe(Infix.print())).toBeString()
expectTypeOf(expr.pipe(Latex.print)).toEqualTypeOf<Printed>()
expectTypeOf(expr.pipe(Latex.printUnsafe)).toBeString()
expectTypeOf(expr.pipe(Diagram.svg)).toEqualTypeOf<Printed>()
expectTypeOf(expr.pipe(Diagram.svg())).toEqualTypeOf<Printed>()
// @ts-expect-error -- a name is needed
expr.pipe(Algebra.collect)

// The cases of a match may differ in type.
declare const numbers: Expr.Matchers<number>
expectTypeOf(Expr.match(expr, { ...numbers, Var: ({ name }) => name })).toEqualTypeOf<number | string>()
expectTypeOf(expr.pipe(Expr.match({ ...numbers, Call: ({ args }) => args }))).toEqualTypeOf<
  number | ReadonlyArray<Expr.Expr>
>()
expectTypeOf(
  Expr.match(expr, {
    Num: ({ value }) => value,
    Var: ({ name }) => name,
    Const: () => null,
    Neg: ({ operand }) => operand,
    Add: ({ left }) => left,
    Sub: ({ left }) => left,
    Mul: ({ left }) => left,
    Div: ({ left }) => left,
    Pow: ({ left }) => left,
    Call: ({ args }) => args.length > 0
  })
).toEqualTypeOf<number | string | null | Expr.Expr | boolean>()
expectTypeOf(Expr.match<number>(expr, numbers)).toBeNumber()
expectTypeOf(expr.pipe(Expr.match<number | string>({ ...numbers, Var: ({ name }) => name }))).toEqualTypeOf<
  number | string
>()
// @ts-expect-error -- a case is not of the type that was asked for
Expr.match<number>(expr, { ...numbers, Var: ({ name }) => name })

// One handler takes the division by zero of folding and that of evaluating.
const folded = Effect.fromResult(Algebra.foldConstants(expr))
const evaluated = Effect.flatMap(folded, (result) => Effect.fromResult(Evaluate.toNumber(result)))
type OtherErrors = Exclude<Evaluate.EvaluationError, Evaluate.DivisionByZero>
expectTypeOf(evaluated.pipe(Effect.catchTag("DivisionByZero", ({ partial }) => Effect.succeed(partial)))).toEqualTypeOf<
  Effect.Effect<number | Expr.Expr | undefined, OtherErrors>
>()
expectTypeOf(
  evaluated.pipe(Effect.catchTags({ DivisionByZero: ({ path }) => Effect.succeed(path.length) }))
).toEqualTypeOf<Effect.Effect<number, OtherErrors>>()
expectTypeOf(folded.pipe(Effect.catchTag("DivisionByZero", ({ partial }) => Effect.succeed(partial)))).toEqualTypeOf<
  Effect.Effect<Expr.Expr>
>()
