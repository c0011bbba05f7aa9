/** The verb `rewrite`. */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import * as Rewrite from "../Rewrite.ts"
import { namesIn } from "./arguments.ts"
import { type Failure, usage, UsageError } from "./failure.ts"
import { type Job, type Verb, outputOf } from "./job.ts"

const parseRule = (text: string, { flags, options: { functions } }: Job): Result.Result<Rewrite.Rule, Failure> => {
  const sides = text.split(/->|→/)
  if (sides.length !== 2) return usage(`A rule is written 'FROM -> TO', not "${text}"`)
  return Rewrite.rule(text, sides[0], sides[1], {
    functions,
    anyOrder: flags["any-order"],
    literal: namesIn(flags.literal)
  })
}

const run = Effect.fnUntraced(function* (job: Job) {
  const { expr, flags, options } = job
  if (flags.rule === undefined) return yield* new UsageError({ message: "rewrite needs a --rule 'FROM -> TO'" })
  const rules = yield* Effect.fromResult(Result.all(flags.rule.map((text) => parseRule(text, job))))
  if (flags.saturate === true) {
    if (flags.steps === true) return yield* new UsageError({ message: "--saturate has no --steps to show" })
    const best = Rewrite.saturate(expr, rules, options)
    return yield* Effect.map(outputOf(job, best.expr), ({ json, text }) => ({
      text,
      json: { ...json, stopped: best.stopped }
    }))
  }
  const output = yield* outputOf(job, yield* Effect.fromResult(Rewrite.run(expr, rules, options)))
  if (flags.steps !== true) return output
  const steps = []
  for (const { after, before, path, rule } of yield* Effect.fromResult(Rewrite.trace(expr, rules, options))) {
    steps.push({ rule, path, before: yield* job.print(before), after: yield* job.print(after) })
  }
  const lines = steps.map(
    ({ after, before, path, rule }, i) => `${i + 1}. ${before}  =>  ${after}  (${rule} at [${path.join(", ")}])`
  )
  return { text: [...lines, output.text].join("\n"), json: { ...output.json, steps } }
})

export const rewrite: Verb = { flags: ["rule", "literal", "any-order", "saturate", "steps"], run }
