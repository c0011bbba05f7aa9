import { Infix, Rewrite } from "../dist/index.js"
import { duration, measure, raceOver, report } from "./harness.js"
import { formulas, mathjs } from "./peers.js"
import { options as strictOptions, strictCases } from "./strict-cases.js"

// In the rules of mathjs, a name that starts with n matches any subtree.
const RULES = [
  "n1 + 0 -> n1",
  "n1 * 1 -> n1",
  "n1 ^ 2 -> n1 * n1",
  "(n1 / n2) / n3 -> n1 / (n2 * n3)",
  "sqrt(n1) -> n1 ^ 0.5"
]
const IDLE = Array.from(
  { length: 100 },
  (_, i) => [`n1 * ${i}.25 -> n1`, `n1 + cosh(n2 + ${i}) -> n1`, `asinh(n1) / ${i} -> n1`][i % 3]
)

const rulesOf = (rows) => rows.map((row) => Rewrite.ruleUnsafe(row, ...row.split("->")))

const longSum = () => {
  const pythagoras = Rewrite.ruleUnsafe("pythagoras", "sin(a)^2 + cos(a)^2", "1", { anyOrder: true })
  const job = (pairs) => {
    const terms = ["sin", "cos"].flatMap((name) => Array.from({ length: pairs }, (_, i) => `${name}(x${i})^2`))
    const sum = Infix.parseUnsafe(terms.join(" + "))
    return () => Rewrite.run(sum, pythagoras)
  }
  const { long, short } = measure({ short: job(1000), long: job(4000) }, { rounds: 3 })
  report(
    "time for four times the replacements in one sum",
    long / short,
    { atMost: 6 },
    `${duration(short)}, ${duration(long)}`
  )
}

const slowestUnderStrictLimits = () => {
  const times = strictCases.map(([title, text, call]) => {
    const expr = Infix.parseUnsafe(text, strictOptions)
    return { title, ms: measure({ job: () => call(expr) }, { millis: 1, rounds: 3 }).job }
  })
  const { ms, title } = times.reduce((a, b) => (b.ms > a.ms ? b : a))
  report("slowest Rewrite, Calculus or Interval call under strictLimits, in ms", ms, { atMost: 100 }, title)
}

export const run = () => {
  const texts = formulas("physics").map(({ text }) => `(${text}) * 1 + 0`)
  const [few, many] = [rulesOf(RULES), rulesOf([...IDLE, ...RULES])]
  const contenders = {
    ours: (text) => {
      const expr = Infix.parseUnsafe(text)
      return () => Rewrite.run(expr, few)
    },
    mathjs: (text) => {
      const parsed = mathjs.parse(text)
      return () => mathjs.simplify(parsed, RULES)
    }
  }
  raceOver("five rules to a fixed point", texts, contenders, { atLeast: 10 })

  const exprs = texts.map((text) => Infix.parseUnsafe(text))
  const times = measure({ few: () => exprs.map(Rewrite.run(few)), many: () => exprs.map(Rewrite.run(many)) })
  const detail = `${duration(times.few / exprs.length)}, ${duration(times.many / exprs.length)}`
  report("time with 100 more rules that cannot match", times.many / times.few, {}, detail)

  longSum()
  slowestUnderStrictLimits()
}
