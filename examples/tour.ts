// A short tour: npm start
import { Effect, Result } from "effect"
import { Algebra, Calculus, Compile, Diagram, Evaluate, Infix, Latex, Postfix } from "effect-expr"

const show = (title: string, value: unknown) =>
  console.log(`${title.padEnd(12)}${String(value).replaceAll("\n", `\n${" ".repeat(12)}`)}`)

const tour = Effect.gen(function* () {
  const f = yield* Infix.parse("x² sin x + 3x/2 - x")
  show("read", f)
  show("postfix", yield* Effect.fromResult(Postfix.print(f)))
  show("at x = 2", yield* Effect.fromResult(Evaluate.toNumber(f, { x: 2 })))

  const slope = yield* Effect.fromResult(f.pipe(Calculus.derivative("x"), Result.flatMap(Algebra.simplify)))
  show("slope", slope)
  show("LaTeX", yield* Effect.fromResult(Latex.print(slope)))

  const compiled = yield* Effect.fromResult(Compile.batch(slope, ["x"]))
  show("compiled", (yield* Effect.fromResult(compiled([Float64Array.of(0, 1, 2)]))).join("  "))
  show("as a DAG", yield* Effect.fromResult(Diagram.text(yield* Infix.parse("(a + b) / (a + b - 1)"), { dag: true })))

  show("a slip", (yield* Effect.flip(Infix.parse("1 + sqr(x)"))).message)
  const { message, partial } = yield* Effect.flip(
    Effect.fromResult(Algebra.foldConstants(yield* Infix.parse("(2+3)*x + 8/0")))
  )
  show("a failure", `${message}; the rest folds to ${String(partial)}`)
})

Effect.runSync(tour)
