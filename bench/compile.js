/* oxlint-disable typescript/no-implied-eval -- the baselines are generated as a programmer would write them */
import { Compile, Infix } from "../dist/index.js"
import { duration, geometricMean, measure, report } from "./harness.js"
import { formulas, javaScript, mathjs, nerdamer } from "./peers.js"

const [ROWS, CALLS] = [1_000_000, 2000]
const brief = { millis: 4, rounds: 5 }

const columnsOf = ({ names, point, ranges }, length) =>
  names.map((name, k) => {
    const [low, high] = ranges?.[k] ?? [point[name], 1.001 * point[name]]
    const column = new Float64Array(length)
    for (let i = 0; i < length; i++) column[i] = low + (high - low) * ((i * Math.sqrt(2 + k + 0.1)) % 1)
    return column
  })

/**
 * A function that takes columns and loops over them. Each job gets one of its own, as in a user's program, so that the
 * engine can inline `f`; the random comment keeps it from sharing compiled code with another.
 */
const looping = (names, columns, call, f, before = "") => {
  const loop = new Function(
    "f",
    `/* ${Math.random()} */ return (out, ${names.map((name) => `${name}s`).join(", ")}) => {
       const values = new Float64Array(${names.length})
       for (let i = 0; i < out.length; i++) {
         const ${names.map((name) => `${name} = ${name}s[i]`).join(", ")}; ${before}
         out[i] = ${call}
       }
       return out
     }`
  )(f)
  const out = new Float64Array(columns[0].length)
  return () => loop(out, ...columns)
}

const summarise = (title, timings, top, bottom, aim, per) => {
  const mean = (name) => geometricMean(timings.map((times) => times[name]))
  report(
    title,
    mean(top) / mean(bottom),
    aim,
    Object.keys(timings[0])
      .map((name) => `${name} ${duration(mean(name) / per)}`)
      .join(", ")
  )
}

const scalarAndGradient = (item, calls) => {
  const { expr, names } = item
  const [columns, list] = [columnsOf(item, calls), names.join(", ")]
  return {
    scalar: looping(names, columns, `f(${list})`, Compile.scalar(expr, names).success),
    gradient: looping(
      names,
      columns,
      `value + ${names.map((_, k) => `gradient[${k}]`).join(" + ")}`,
      Compile.gradient(expr, names).success,
      `${names.map((name, k) => `values[${k}] = ${name};`).join("")} const { value, gradient } = f(values)`
    )
  }
}

const scalars = (physics) => {
  const timings = physics.map((item) => {
    const { expr, names, text } = item
    const [columns, list] = [columnsOf(item, CALLS), names.join(", ")]
    const jobs = {
      ours: scalarAndGradient(item, CALLS).scalar,
      "by hand": looping(names, columns, `f(${list})`, new Function(...names, `return ${javaScript(expr)}`)),
      interpreter: looping(
        names,
        columns,
        `f(${list})`,
        Compile.scalar(expr, names, { backend: "interpreter" }).success
      ),
      nerdamer: looping(names, columns, `f(${list})`, nerdamer(text).buildFunction(names)),
      mathjs: looping(names, columns, `f.evaluate({ ${list} })`, mathjs.compile(text))
    }
    return measure(jobs, brief)
  })
  summarise("scalar, over the speed by hand", timings, "by hand", "ours", { atLeast: 0.8 }, CALLS)
}

const batches = (physics) => {
  const timings = physics.map((item) => {
    const { expr, names } = item
    const [columns, out, f] = [columnsOf(item, ROWS), new Float64Array(ROWS), Compile.batch(expr, names).success]
    return measure(
      { ours: () => f(columns, out), "by hand": looping(names, columns, javaScript(expr)) },
      { millis: 10, rounds: 5 }
    )
  })
  const where = (test) => timings.filter((_, i) => test(physics[i].text))
  const groups = [
    ["plain arithmetic", where((text) => !/(?<!sqr)[a-z]\(|\^(?!2\b)/.test(text.replaceAll("sqrt(", "("))), 1],
    ["with exp, ln, sin or cos", where((text) => /\b(exp|log|sin|cos)\(/.test(text)), 2.5],
    ["all", timings, 2]
  ]
  for (const [name, group, atLeast] of groups) {
    summarise(`batch, ${name} (${group.length})`, group, "by hand", "ours", { atLeast }, ROWS)
  }
}

const accuracy = () => {
  const spread = (low, high, step) =>
    Float64Array.from({ length: ROWS }, (_, i) => low + (high - low) * ((i * step) % 1))
  const [wide, narrow] = [spread(-700, 700, Math.SQRT2), spread(-4, 4, Math.PI)]
  const cases = {
    "exp(x)": [Math.exp, wide, narrow],
    "ln(x)": [Math.log, wide.map(Math.exp), narrow.map(Math.exp)],
    "sin(x)": [Math.sin, wide.map((x) => 1000 * x), narrow],
    "cos(x)": [Math.cos, wide.map((x) => 1000 * x), narrow],
    "asin(x)": [Math.asin, narrow.map((x) => x / 4)],
    "acos(x)": [Math.acos, narrow.map((x) => x / 4)],
    "x^y": [Math.pow, wide.map((x) => Math.exp(x / 30)), narrow.map(Math.exp)],
    "x^-6": [(x) => x ** -6, wide]
  }
  const ys = spread(-30, 30, Math.E)
  for (const [text, [reference, ...samples]] of Object.entries(cases)) {
    const f = Compile.batch(Infix.parseUnsafe(text), ["x", "y"]).success
    const ulps = samples.map((xs) =>
      f([xs, ys]).success.reduce((worst, actual, i) => {
        const expected = reference(xs[i], ys[i])
        const error = Math.abs(actual - expected) / 2 ** (Math.floor(Math.log2(Math.abs(expected))) - 52)
        return actual === expected || !Number.isFinite(expected) ? worst : Math.max(worst, error)
      }, 0)
    )
    report(`batch ${text}: most ulp from JavaScript's value`, Math.max(...ulps))
  }
}

export const run = () => {
  const [physics, [bicycle]] = [formulas("physics"), formulas("bicycle")]
  scalars(physics)
  batches(physics)
  const gradients = physics.map((item) => measure(scalarAndGradient(item, CALLS), brief))
  summarise("gradient, in evaluations", gradients, "gradient", "scalar", { atMost: 4 }, CALLS)
  summarise(
    "long formula: gradient, in evaluations",
    [measure(scalarAndGradient(bicycle, 50), { millis: 400 })],
    "gradient",
    "scalar",
    { atMost: 4 },
    50
  )
  accuracy()
  for (const [name, items] of Object.entries({ physics, "long formula": [bicycle] })) {
    const jobs = Object.entries({ scalar: Compile.scalar, batch: Compile.batch, gradient: Compile.gradient })
    const times = measure(
      Object.fromEntries(
        jobs.map(([kind, compile]) => [kind, () => items.map(({ expr, names }) => compile(expr, names))])
      )
    )
    console.log(
      `  time to compile, ${name}: ${jobs.map(([kind]) => `${kind} ${duration(times[kind] / items.length)}`).join(", ")}`
    )
  }
}
