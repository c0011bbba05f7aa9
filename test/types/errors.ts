// Only the type checker reads this file. It checks that each module exports the class of every error that it can give.
import type { Effect, Result, Schema } from "effect"
import type * as library from "effect-expr"
import { expectTypeOf } from "vitest"

type Library = typeof library

/** Values that hold none of a module's functions. */
type Opaque = library.Expr.Expr | Schema.Top | Error | ArrayBufferView | string | number | boolean

/** The failures of a function, and of the functions and objects that it returns, down to four levels. */
type Failures<T, Depth extends Array<unknown> = []> = Depth["length"] extends 5
  ? never
  : unknown extends T
    ? never
    : T extends Opaque
      ? never
      : T extends Result.Success<infer A, infer E> | Effect.Effect<infer A, infer E, infer _>
        ? (unknown extends E ? never : E) | Failures<A, [...Depth, 0]>
        : T extends (...args: never) => infer Returned
          ? Failures<Returned, [...Depth, 0]>
          : { [Key in keyof T]: Failures<T[Key], [...Depth, 0]> }[keyof T]

type Instances<T> = T extends abstract new (...args: never) => infer Instance ? Instance : never

/** Effect exports `SchemaError` itself. */
type Errors<Module> = Exclude<
  Extract<Failures<Module[keyof Module]>, Error & { readonly _tag: string }>,
  Schema.SchemaError
>

/** Names such as `"Latex.LimitExceeded"`. */
type NotExported<Modules> = {
  [
    Name in keyof Modules & string
  ]: `${Name}.${Exclude<Errors<Modules[Name]>, Instances<Modules[Name][keyof Modules[Name]]>>["_tag"]}`
}[keyof Modules & string]

expectTypeOf<NotExported<Library>>().toEqualTypeOf<never>()

// The check finds an error in a plain function, in one that also works in `pipe`, and in an Effect.
expectTypeOf<
  NotExported<{
    Plain: Pick<Library["Infix"], "parseResult">
    Piped: Pick<Library["Latex"], "print">
    Effectful: Pick<Library["Infix"], "parse">
  }>
>().toEqualTypeOf<"Plain.ParseError" | "Piped.LimitExceeded" | "Effectful.ParseError">()
