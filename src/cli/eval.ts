/** The verb `eval`. */
import type * as BigDecimal from "effect/BigDecimal"
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Evaluate from "../Evaluate.ts"
import * as Exact from "../Exact.ts"
import * as Expr from "../Expr.ts"
import * as Tree from "../Tree.ts"
import { formatDecimal } from "../internal/number/rational/decimal.ts"
import { ROUNDING_MODES } from "../internal/number/rational/rounding.ts"
import { pick, parseIntegerFlag } from "./arguments.ts"
import { parseBindings, parseDouble, parseFinite } from "./bindings.ts"
import { type Failure, usage, type UsageError } from "./failure.ts"
import { BINDINGS, type Job, type Output, type Verb } from "./job.ts"

const number = (value: number): Output => ({ text: String(value), json: { result: value } })

const inDoubles = (job: Job): Result.Result<Output, Failure> =>
  parseBindings(job, (text) => parseDouble(job, text)).pipe(
    Result.flatMap((env) => Evaluate.toNumber(job.expr, env, job.options)),
    Result.map(number)
  )

/** The formula and its environment. A value that is not a literal is substituted, so that it is not rounded. */
const exactInput = (job: Job): Result.Result<readonly [Expr.Expr, Exact.Env], UsageError> => {
  const parseValue = (text: string) =>
    Result.flatMap(parseFinite(job, text), (expr) => {
      const value = Exact.toDecimal(expr, {}, job.options)
      if (Result.isFailure(value) && value.failure._tag !== "LimitExceeded") return Result.fail(value.failure)
      // A substituted value stays in the environment only for hints in errors, and to tell `e=3` from `e=e`.
      const double = Result.getOrElse(parseDouble(job, text), () => 0)
      return Result.succeed({
        expr,
        given: Expr.isNum(expr) && !Expr.equals(expr, Expr.num(double)) ? expr.exact : double
      })
    })
  return Result.map(parseBindings(job, parseValue), (values) => {
    const formulas = new Map(
      [...values].flatMap(([name, { expr }]) => (Expr.isNum(expr) ? [] : [[name, expr] as const]))
    )
    const env = new Map(Array.from(values, ([name, { given }]) => [name, given]))
    return [Tree.substitute(job.expr, formulas), env]
  })
}

/** Prints a decimal with all of its places, trailing zeros included. */
const withPlaces = ({ scale, value }: BigDecimal.BigDecimal): string => {
  if (scale <= 0) return String(value * 10n ** BigInt(-scale))
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, "0")
  return `${value < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`
}

const asDecimal = (job: Job): Result.Result<Output, Failure> =>
  Result.gen(function* () {
    const { flags } = job
    const [digits, places] = [yield* parseIntegerFlag(flags, "digits"), yield* parseIntegerFlag(flags, "places")]
    const modes = Object.fromEntries(ROUNDING_MODES.map((mode) => [mode, mode]))
    const rounding = yield* pick("rounding", modes, flags.rounding ?? "half-from-zero")
    const [expr, env] = yield* exactInput(job)
    const value = yield* Exact.toDecimal(expr, env, { ...job.options, digits, places, rounding })
    const text = places === undefined || digits !== undefined ? formatDecimal(Expr.num(value).exact) : withPlaces(value)
    // Most JSON parsers would lose digits of a number, so the result is a string.
    return { text, json: { result: text } }
  })

const asNearestDouble = (job: Job): Result.Result<Output, Failure> =>
  Result.flatMap(exactInput(job), ([expr, env]): Result.Result<Output, Failure> => {
    const value = Exact.toNumber(expr, env, job.options)
    if (Result.isSuccess(value) || value.failure._tag !== "LimitExceeded") return Result.map(value, number)
    const note = `This is the value in doubles, which may be off. The exact value is past a limit: ${value.failure.message}`
    return Result.map(inDoubles(job), (output) => ({ ...output, note }))
  })

const valueOf = (job: Job): Result.Result<Output, Failure> => {
  const { digits, doubles, places, rounding } = job.flags
  const isDecimal = (digits ?? places ?? rounding) !== undefined
  if (doubles !== true) return isDecimal ? asDecimal(job) : asNearestDouble(job)
  return isDecimal ? usage("--doubles has no --digits, --places or --rounding") : inDoubles(job)
}

export const evaluate: Verb = {
  takes: BINDINGS,
  printsNoFormula: true,
  flags: ["digits", "places", "rounding", "doubles"],
  run: (job) => Effect.fromResult(valueOf(job))
}
