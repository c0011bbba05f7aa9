/** Parses the arguments that give a variable a value, a point or a range. */
import * as Result from "effect/Result"
import { CONSTANTS } from "../internal/evaluate/constants.ts"
import * as Evaluate from "../Evaluate.ts"
import type { Expr } from "../internal/expr/model.ts"
import * as Infix from "../Infix.ts"
import { type Failure, InputError, usage, UsageError } from "./failure.ts"
import type { Job } from "./job.ts"
import { nameIn, namesConstantIn, constantUsedAsVariable } from "./names.ts"

/** A formula, or ±Infinity. */
export type Point = Expr | number

/** Parses `inf` and its other spellings, or else a formula in infix, such as `pi/2`. */
export const parsePoint = ({ options }: Job, text: string): Result.Result<Point, Failure> => {
  const sign = /^\s*([-+]?)(?:inf|infinity|oo|∞)\s*$/i.exec(text)?.[1]
  if (sign !== undefined) return Result.succeed(sign === "-" ? -Infinity : Infinity)
  const { decimalComma, functions, limits, percent } = options
  return Infix.parseResult(text, { decimalComma, functions, limits, percent })
}

/** Parses a point, which must be finite. */
export const parseFinite = (job: Job, text: string): Result.Result<Expr, Failure> =>
  Result.flatMap(parsePoint(job, text), (point) =>
    typeof point === "number" ? Result.fail(new InputError({ message: "It is infinite" })) : Result.succeed(point)
  )

/** Parses a finite point, and evaluates it in doubles. */
export const parseDouble = (job: Job, text: string): Result.Result<number, Failure> =>
  Result.flatMap(parseFinite(job, text), (expr) => Evaluate.toNumber(expr, {}, job.options))

/** The two ends of a range. */
export type Ends = readonly [low: Point, high: Point]

/** Parses `LOW..HIGH`. An omitted end is infinite, and a single point serves as both ends. */
export const parseEnds = (job: Job, text: string): Result.Result<Ends, Failure> => {
  const ends = text.split("..")
  if (ends.length > 2 || text.includes("...")) return usage("Write a range as LOW..HIGH")
  if (ends.length === 1) return Result.map(parsePoint(job, text), (point) => [point, point])
  return Result.all([parsePoint(job, ends[0] || "-inf"), parsePoint(job, ends[1] || "inf")])
}

/** Parses each operand as `NAME=VALUE`. */
export const parseBindings = <A>(
  { expr, operands }: Job,
  parseValue: (text: string) => Result.Result<A, Failure>
): Result.Result<Map<string, A>, UsageError> =>
  Result.gen(function* () {
    const env = new Map<string, A>()
    for (const word of operands) {
      const at = word.lastIndexOf("=")
      if (at < 1) return yield* usage(`Expected NAME=VALUE, not "${word}". Put a formula with spaces in quotes`)
      const name = nameIn(word.slice(0, at))
      if (env.has(name)) return yield* usage(`${name} is given twice`)
      // The evaluators themselves notice a value for `pi` or `e`, but not for `PI`.
      if (!Object.hasOwn(CONSTANTS, name) && namesConstantIn(expr, name)) return yield* constantUsedAsVariable(name)
      const value = yield* Result.orElse(parseValue(word.slice(at + 1)), (error) =>
        usage(error instanceof UsageError ? error.message : `The value of ${name} is not a number: ${error.message}`)
      )
      env.set(name, value)
    }
    return env
  })

/** One variable over a range, and the values of the others. */
export interface RangeBindings {
  readonly name: string
  readonly ends: Ends
  readonly env: ReadonlyMap<string, number>
}

/** Whether a word is like `x=0..1`. */
export const hasRange = (word: string): boolean => /=.*\.\./.test(word)

/** Parses the operands as exactly one `NAME=LOW..HIGH` and any number of `NAME=VALUE`. */
export const parseRangeBindings = (job: Job): Result.Result<RangeBindings, UsageError> =>
  Result.gen(function* () {
    if (job.flags.positive !== undefined) return yield* usage("With a range, give values and not --positive")
    const bindings = yield* parseBindings<Ends | number>(job, (text) =>
      text.includes("..") ? parseEnds(job, text) : parseDouble(job, text)
    )
    const env = new Map<string, number>()
    const ranges: Array<Omit<RangeBindings, "env">> = []
    for (const [name, value] of bindings) {
      if (typeof value === "number") env.set(name, value)
      else ranges.push({ name, ends: value })
    }
    return ranges.length === 1 ? { ...ranges[0], env } : yield* usage("Give one range, as in x=0..1")
  })
