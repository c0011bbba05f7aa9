import { Schema } from "effect"
import { Algebra, Calculus, Dag, Evaluate, ExprSchema, Infix } from "../dist/index.js"
import { duration, figure, median, report, retained, sink } from "./harness.js"

/** A sum of about so many nodes, with few equal subtrees. */
const textOf = (nodes) => Array.from({ length: nodes / 5 }, (_, i) => `${i + 2}*sin(x)`).join("+")

/** Each run starts on a collected heap, so that it pays for its own garbage only. */
const cold = (job) =>
  median(
    Array.from({ length: 5 }, () => {
      sink.value = undefined
      globalThis.gc()
      const start = performance.now()
      sink.value = job()
      return performance.now() - start
    })
  )

const JOBS = {
  parse: ({ text }) => Infix.parseUnsafe(text),
  toNumber: ({ expr }) => Evaluate.toNumberUnsafe(expr, { x: 1 }),
  derivative: ({ expr }) => Calculus.derivative(expr, "x"),
  foldConstants: ({ expr }) => Algebra.foldConstants(expr),
  share: ({ expr }) => Dag.share(expr),
  "JSON round trip": ({ expr }) => Schema.decodeSync(ExprSchema.Dag)(JSON.parse(JSON.stringify(expr)))
}

export const run = () => {
  const [small, large] = [100_000, 1_000_000].map((nodes) => {
    const text = textOf(nodes)
    const input = { text, expr: Infix.parseUnsafe(text) }
    const times = Object.values(JOBS).map((job) => cold(() => job(input)))
    return {
      times,
      memory: retained(() => JOBS.derivative({ expr: JOBS.parse(input) })) + retained(() => JOBS.parse(input))
    }
  })
  for (const [i, name] of Object.keys(JOBS).entries()) {
    const detail = `${duration(small.times[i])}, ${duration(large.times[i])}`
    report(`${name}: time for 1,000,000 nodes over 100,000`, large.times[i] / small.times[i], { atMost: 15 }, detail)
  }
  const detail = `${figure(small.memory / 1e6)} MB, ${figure(large.memory / 1e6)} MB`
  report("memory of the tree and its derivative, likewise", large.memory / small.memory, { atMost: 15 }, detail)
}
