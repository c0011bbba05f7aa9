/** The verbs that call `Algebra`, such as `simplify`, `factor` and `equivalent`. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Expr from "../Expr.ts"
import * as Algebra from "../Algebra.ts"
import { namesIn, pick } from "./arguments.ts"
import type { Failure } from "./failure.ts"
import { A_VARIABLE, assumptionsOf, type Job, transforming, type Verb, outputOf } from "./job.ts"
import { variableIn } from "./names.ts"

const algebra = (operation: Algebra.Operation<Expr.Expr, Failure>): Verb =>
  transforming((job) => operation(job.expr, assumptionsOf(job)), { flags: ["positive"] })

const algebraIn = (operation: typeof Algebra.collect): Verb =>
  transforming(
    (job) =>
      Result.flatMap(variableIn(job.operands[0], [job.expr]), (name) => operation(job.expr, name, assumptionsOf(job))),
    { takes: A_VARIABLE, flags: ["positive"] }
  )

const simplifying = Effect.fnUntraced(function* (job: Job) {
  if (job.flags.conditions !== true) return yield* algebra(Algebra.simplify).run(job)
  const result = yield* Effect.fromResult(Algebra.simplifyWithConditions(job.expr, assumptionsOf(job)))
  const { json, text } = yield* outputOf(job, result.expr)
  const conditions = yield* Effect.forEach(result.conditions, job.print)
  return {
    text: [text, ...conditions.map((condition) => `where ${condition}`)].join("\n"),
    json: { ...json, conditions }
  }
})

const describeValues = ({ left, point, right }: Algebra.Witness, exactly?: Record<string, Expr.Expr>): string => {
  const where = Object.entries(exactly ?? point)
    .map(([name, value]) => ` ${String(Expr.variable(name))}=${String(value)}`)
    .join("")
  const [first, second] = [left, right].map((value) => (Number.isNaN(value) ? "no value" : value))
  return `${first} and ${second}${where && ` at${where}`}`
}

const comparing = Effect.fnUntraced(function* (job: Job) {
  const { integer, "up-to-constant": by } = job.flags
  const other = yield* job.parse(job.operands[0])
  const upToConstant = by === undefined ? undefined : yield* Effect.fromResult(variableIn(by, [job.expr, other]))
  const domain =
    job.flags.domain === undefined
      ? undefined
      : yield* Effect.fromResult(pick("domain", { same: "same" as const }, job.flags.domain))
  const options = { ...assumptionsOf(job), integer: namesIn(integer), upToConstant, domain }
  const verdict = Algebra.equivalent(job.expr, other, options)
  if (verdict._tag !== "Different") return { text: verdict._tag, json: { result: verdict._tag } }
  const { _tag, ...witness } = verdict
  const { left, right, second } = witness
  const isHidden = second === undefined ? left === right : left - right === second.left - second.right
  const values =
    describeValues(witness, witness.exactly) + (second === undefined ? "" : `, but ${describeValues(second)}`)
  return {
    text: `Different: ${values}${isHidden ? " (in digits beyond these)" : ""}`,
    json: { result: _tag, ...witness }
  }
})

export const fold: Verb = transforming(
  ({ expr, flags, options }) => Algebra.foldConstants(expr, { ...options, approximate: flags.approximate }),
  { flags: ["approximate"] }
)
export const simplify: Verb = { flags: ["positive", "conditions"], run: simplifying }
export const expand: Verb = algebra(Algebra.expand)
export const cancel: Verb = algebra(Algebra.cancel)
export const distribute: Verb = transforming(({ expr, options }) => Algebra.distribute(expr, options))
export const collect: Verb = algebraIn(Algebra.collect)
export const factor: Verb = algebra(Algebra.factor)
export const apart: Verb = algebraIn(Algebra.apart)
export const equivalent: Verb = {
  takes: { what: "a second formula", count: "one" },
  printsNoFormula: true,
  flags: ["positive", "integer", "up-to-constant", "domain"],
  run: comparing
}
