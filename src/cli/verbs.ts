/** The verbs. Loading the whole library takes longer than most commands, so each loads only what it needs. */
import * as Result from "effect/Result"
import { transforming, type TextVerb, type Verb } from "./job.ts"

/** The verbs, by name. */
export const VERBS: Readonly<Record<string, () => Promise<Verb | TextVerb>>> = {
  eval: async () => (await import("./eval.ts")).evaluate,
  range: async () => (await import("./range.ts")).range,
  diff: async () => (await import("./diff.ts")).diff,
  series: async () => (await import("./near-point.ts")).series,
  limit: async () => (await import("./near-point.ts")).limit,
  slope: async () => (await import("./near-point.ts")).slope,
  fold: async () => (await import("./algebra.ts")).fold,
  simplify: async () => (await import("./algebra.ts")).simplify,
  expand: async () => (await import("./algebra.ts")).expand,
  cancel: async () => (await import("./algebra.ts")).cancel,
  distribute: async () => (await import("./algebra.ts")).distribute,
  collect: async () => (await import("./algebra.ts")).collect,
  factor: async () => (await import("./algebra.ts")).factor,
  apart: async () => (await import("./algebra.ts")).apart,
  equivalent: async () => (await import("./algebra.ts")).equivalent,
  grade: async () => (await import("./grade.ts")).grade,
  integrate: async () => (await import("./integrate.ts")).integrate,
  solve: async () => (await import("./solve.ts")).solve,
  rewrite: async () => (await import("./rewrite.ts")).rewrite,
  convert: async () => transforming(({ expr }) => Result.succeed(expr)),
  show: async () => transforming(({ expr }) => Result.succeed(expr), { defaultOutput: "text" })
}
