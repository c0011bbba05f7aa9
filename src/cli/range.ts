/** The verb `range`. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Interval from "../Interval.ts"
import { type Point, parseBindings, parseEnds } from "./bindings.ts"
import { type Failure, usage } from "./failure.ts"
import { BINDINGS, type Job, type Output, type Verb } from "./job.ts"

/** Parses a range or a single value, and rounds its ends outward to doubles. */
const parseBounds = (job: Job, text: string): Result.Result<readonly [number, number], Failure> =>
  Result.gen(function* () {
    const around = (point: Point): Result.Result<{ readonly low: number; readonly high: number }, Failure> =>
      typeof point === "number" ? Result.succeed({ low: point, high: point }) : Interval.range(point, {}, job.options)
    const [from, to] = yield* parseEnds(job, text)
    const [{ low }, { high }] = [yield* around(from), yield* around(to)]
    const isEmpty = !(low <= high) || low === Infinity || high === -Infinity
    return isEmpty ? yield* usage(`${text} holds no number`) : ([low, high] as const)
  })

const describe = ({ defined, high, low }: Interval.Range): string =>
  defined === "never"
    ? "no value"
    : `${low}..${high}${defined === "maybe" ? "\nThere may be points without a value." : ""}`

const bounds = (job: Job): Result.Result<Output, Failure> =>
  Result.gen(function* () {
    const tolerance = job.flags.tolerance === undefined ? undefined : Number(job.flags.tolerance)
    if (tolerance !== undefined && !(tolerance > 0)) return yield* usage("--tolerance takes a number above 0")
    const box = yield* parseBindings(job, (text) => parseBounds(job, text))
    const result = yield* Interval.range(job.expr, box, { ...job.options, tolerance })
    return { text: describe(result), json: { result } }
  })

export const range: Verb = {
  takes: BINDINGS,
  printsNoFormula: true,
  flags: ["tolerance"],
  run: (job) => Effect.fromResult(bounds(job))
}
