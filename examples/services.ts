// A pricing rule whose variables come from a service. The types track the service and every error.
import { Context, Data, Effect, Option } from "effect"
import { Evaluate, Infix, Parser } from "effect-expr"

class RateMissing extends Data.TaggedError("RateMissing")<{ readonly currency: string }> {}

class Rates extends Context.Service<Rates, { readonly of: (currency: string) => Effect.Effect<number, RateMissing> }>()(
  "Rates"
) {}

const price = (rule: string, order: Readonly<Record<string, number>>): Effect.Effect<string, never, Rates> =>
  Infix.parse(rule).pipe(
    // Only the variables that the result needs are looked up.
    Effect.flatMap(
      Evaluate.toEffect((name) =>
        Object.hasOwn(order, name) ? Effect.succeed(order[name]) : Rates.use((rates) => rates.of(name))
      )
    ),
    Effect.map((amount) => amount.toFixed(2)),
    Effect.catchTag("RateMissing", ({ currency }) => Effect.succeed(`No rate for ${currency}`)),
    Effect.catchTag("ParseError", ({ message }) => Effect.succeed(message)),
    Effect.catch(({ message, path }) =>
      Effect.succeed(`${message}\n${Parser.underline(rule, Option.getOrThrow(Infix.locate(rule, path)))}`)
    )
  )

const prices = Effect.all([
  price("count >= 10 ? 4.5 count * EUR : 5 count * GBP", { count: 12 }),
  price("count >= 10 ? 4.5 count * EUR : 5 count * GBP", { count: 3 }),
  price("20 + 100 / count", { count: 0 })
])

const of = (currency: string) => (currency === "EUR" ? Effect.succeed(1.1) : Effect.fail(new RateMissing({ currency })))

console.log(Effect.runSync(Effect.provideService(prices, Rates, { of })).join("\n"))
