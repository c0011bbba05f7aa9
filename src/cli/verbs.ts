/** What each verb does with its formula. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Algebra from "../solve/Algebra.ts"
import * as Calculus from "../quadrature/Calculus.ts"
import * as Expr from "../expr/Expr.ts"
import * as Rewrite from "../rewrite/Rewrite.ts"
import { namesIn } from "./arguments.ts"
import { type Failure, UsageError } from "./failure.ts"
import { type Job, usage, variableIn, type Verb, written } from "./job.ts"
import { integrate } from "./integrate.ts"
import { limit, series, slope } from "./near-point.ts"
import { solve } from "./solve.ts"
import { evaluate, range } from "./values.ts"

const transforming = (transform: (job: Job) => Result.Result<Expr.Expr, Failure>, more?: Omit<Verb, "run">): Verb => ({
  ...more,
  run: (job) => Effect.flatMap(Effect.fromResult(transform(job)), (expr) => written(job, expr))
})

const assumptions = ({ flags, options }: Job): Algebra.Options => ({
  positive: namesIn(flags.positive),
  functions: options.functions,
  limits: options.limits
})

const algebra = (operation: Algebra.Operation<Expr.Expr, Failure>): Verb =>
  transforming((job) => operation(job.expr, assumptions(job)), { flags: ["positive"] })

const algebraIn = (operation: typeof Algebra.collect): Verb =>
  transforming(
    (job) => Result.flatMap(variableIn(job.operands[0]), (name) => operation(job.expr, name, assumptions(job))),
    { takes: "a variable", flags: ["positive"] }
  )

const simplify = Effect.fnUntraced(function* (job: Job) {
  if (job.flags.conditions !== true) return yield* algebra(Algebra.simplify).run(job)
  const result = yield* Effect.fromResult(Algebra.simplifyWithConditions(job.expr, assumptions(job)))
  const { json, text } = yield* written(job, result.expr)
  const conditions = yield* Effect.forEach(result.conditions, job.write)
  return {
    text: [text, ...conditions.map((condition) => `where ${condition}`)].join("\n"),
    json: { ...json, conditions }
  }
})

const describeValues = ({ left, point, right }: Algebra.Witness, exactly?: Record<string, Expr.Expr>): string => {
  const where = Object.entries(exactly ?? point)
    .map(([name, value]) => ` ${String(Expr.variable(name))}=${String(value)}`)
    .join("")
  return `${left} and ${right}${where && ` at${where}`}`
}

const equivalent = Effect.fnUntraced(function* (job: Job) {
  const { integer, "up-to-constant": by } = job.flags
  const upToConstant = by === undefined ? undefined : yield* Effect.fromResult(variableIn(by))
  const options = { ...assumptions(job), integer: namesIn(integer), upToConstant }
  const verdict = Algebra.equivalent(job.expr, yield* job.read(job.operands[0]), options)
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

const readRule = (text: string, { flags, options: { functions } }: Job): Result.Result<Rewrite.Rule, Failure> => {
  const sides = text.split(/->|→/)
  if (sides.length !== 2) return usage(`A rule is written 'FROM -> TO', not "${text}"`)
  return Rewrite.rule(text, sides[0], sides[1], {
    functions,
    anyOrder: flags["any-order"],
    literal: namesIn(flags.literal)
  })
}

const rewrite = Effect.fnUntraced(function* (job: Job) {
  const { expr, flags, options } = job
  if (flags.rule === undefined) return yield* new UsageError({ message: "rewrite needs a --rule 'FROM -> TO'" })
  const rules = yield* Effect.fromResult(Result.all(flags.rule.map((text) => readRule(text, job))))
  if (flags.saturate === true) {
    if (flags.steps === true) return yield* new UsageError({ message: "--saturate has no --steps to show" })
    const best = Rewrite.saturate(expr, rules, options)
    return yield* Effect.map(written(job, best.expr), ({ json, text }) => ({
      text,
      json: { ...json, stopped: best.stopped }
    }))
  }
  const output = yield* written(job, yield* Effect.fromResult(Rewrite.run(expr, rules, options)))
  if (flags.steps !== true) return output
  const steps = yield* Effect.forEach(
    yield* Effect.fromResult(Rewrite.trace(expr, rules, options)),
    ({ after, before, path, rule }) =>
      Effect.all({
        rule: Effect.succeed(rule),
        path: Effect.succeed(path),
        before: job.write(before),
        after: job.write(after)
      })
  )
  const lines = steps.map(
    ({ after, before, path, rule }, i) => `${i + 1}. ${before}  =>  ${after}  (${rule} at [${path.join(", ")}])`
  )
  return { text: [...lines, output.text].join("\n"), json: { ...output.json, steps } }
})

/** The verbs, by name. */
export const VERBS: Readonly<Record<string, Verb>> = {
  eval: evaluate,
  range,
  diff: transforming(
    ({ expr, flags: { order = "1" }, operands, options }) =>
      Result.flatMap(/^\d+$/.test(order) ? variableIn(operands[0]) : usage("--order takes a whole number"), (name) =>
        Calculus.derivative(expr, name, { order: Number(order), functions: options.functions, limits: options.limits })
      ),
    { takes: "a variable", flags: ["order"] }
  ),
  series,
  limit,
  slope,
  fold: transforming(
    ({ expr, flags, options }) => Algebra.foldConstants(expr, { ...options, approximate: flags.approximate }),
    {
      flags: ["approximate"]
    }
  ),
  simplify: { flags: ["positive", "conditions"], run: simplify },
  expand: algebra(Algebra.expand),
  cancel: algebra(Algebra.cancel),
  distribute: transforming(({ expr, options }) => Algebra.distribute(expr, options)),
  collect: algebraIn(Algebra.collect),
  factor: algebra(Algebra.factor),
  apart: algebraIn(Algebra.apart),
  equivalent: { takes: "a second formula", flags: ["positive", "integer", "up-to-constant"], run: equivalent },
  integrate,
  solve,
  rewrite: { flags: ["rule", "literal", "any-order", "saturate", "steps"], run: rewrite },
  convert: transforming(({ expr }) => Result.succeed(expr)),
  show: transforming(({ expr }) => Result.succeed(expr), { usualOutput: "text" })
}
