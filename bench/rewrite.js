import { Infix, Rewrite } from "../dist/index.js"
import { duration, measure, raceOver, report } from "./harness.js"
import { formulas, mathjs } from "./peers.js"

export const needsCorpus = true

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
}
