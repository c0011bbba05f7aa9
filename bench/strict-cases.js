/** Formulas that make `Rewrite`, `Calculus` and `Interval` work hardest within `Expr.strictLimits`, as `[title, text, call]`. */
import { Calculus, Expr, Functions, Interval, Rewrite, Tree } from "../dist/index.js"

/** The options under which the formulas are read and worked on. */
export const options = {
  limits: Expr.strictLimits,
  functions: Functions.extendUnsafe(Functions.standard, Functions.special)
}

/** `wrap` around as many joined pieces as the limit on length allows. */
const longest = (piece, separator, wrap = (body) => body) => {
  let body = piece(0)
  for (let i = 1; wrap(body + separator + piece(i)).length <= Expr.strictLimits.length; i++)
    body += separator + piece(i)
  return wrap(body)
}

const name = (i) => `${"abcdfghkmnpqrstuvwyz"[i % 20]}${Math.floor(i / 20)}`
const doubling = (step) => {
  const lets = longest(
    (i) => `let ${name(i + 1)} = ${step(name(i))}`,
    "; ",
    (body) => `${body}; last`
  )
  return lets.replace(/last$/, name(lets.split(";").length - 1))
}

const formulas = {
  "one name added": longest(() => "x", "+"),
  "one name multiplied": longest(() => "x", "*"),
  "one name divided": longest(() => "x", "/"),
  "a tower of powers": longest(() => "x", "^"),
  "names added": longest(name, "+"),
  "names multiplied": longest(name, "*"),
  "numbers added": longest((i) => `${(i % 9) + 1}`, "+"),
  "products added": longest((i) => `x*${name(i)}*y`, "+"),
  "max of names": longest(name, ",", (body) => `max(${body})`),
  "max of one name": longest(
    () => "x",
    ",",
    (body) => `max(${body})`
  ),
  "max of products": longest(
    () => "x*1",
    ",",
    (body) => `max(${body})`
  ),
  "hypot of one name": longest(
    () => "x",
    ",",
    (body) => `hypot(${body})`
  ),
  "doubled sums": doubling((t) => `${t}+${t}`),
  "doubled products": doubling((t) => `${t}*${t}`),
  "doubled powers": doubling((t) => `${t}^${t}`),
  "a shared sum, often": longest(
    () => "t",
    "+",
    (body) => `let s = ${"x+".repeat(10)}x; let t = ${"s+".repeat(10)}s; ${body}`
  ),
  "two copies, often": longest(
    () => "(p-q)",
    "*",
    (body) => `let p = ${"x^".repeat(450)}x; let q = ${"x^".repeat(450)}x; ${body}`
  ),
  "roots of a shared sum": longest(
    (i) => `sqrt(s+${i})`,
    "+",
    (body) => `let s = ${Array.from({ length: 150 }, (_, i) => `abs(${name(i)})`).join("+")}; ${body}`
  ),
  "long exponents": longest(
    (i) => `${name(i)}^c`,
    "+",
    (body) => `let c = 3^2000/7^1100+5^1300/11^900; ${body}`
  ),
  "long literals as exponents": longest((i) => `x^${i + 1}e-990`, "+"),
  "roots as exponents": longest((i) => `x^root(${i + 2}^300,7)`, "+"),
  "short powers": longest((i) => `x^${(i % 8) + 2}`, "*"),
  "fractions as exponents": longest((i) => `x^(1/${i + 2})`, "*")
}

const rules = (rows, ruleOptions) => rows.map((row) => Rewrite.ruleUnsafe(row, ...row.split("->"), ruleOptions))
const SHRINKING = ["a+0->a", "a*1->a", "a-a->0", "a+a->2a", "a*a->a^2", "a*b+a*c->a*(b+c)"]
const ruleSets = {
  shrinking: rules(SHRINKING),
  "shrinking in any order": rules(SHRINKING, { anyOrder: true }),
  regrouping: rules(["a+b->b+a", "(a+b)+c->a+(b+c)", "a*b->b*a", "(a*b)*c->a*(b*c)", "a*(b+c)->a*b+a*c"]),
  growing: rules(["a->a*1+sin(a)"]),
  guarded: rules(["a+b->a*b", "a*b->a+b", "a/b->b/a"], { when: ({ b }) => Expr.isNum(b), anyOrder: true }),
  "growing under a guard": rules(["a^b->a^(b+1)", "a*1->a*(1*1)", "a/b->a/(b/1)"], { when: () => true })
}

const search = (template) => (expr) => [...Rewrite.findAll(expr, template(expr), { ...options, anyOrder: true })]
const calls = {
  derivative: (expr) => Calculus.derivative(expr, "x", options),
  "derivative of order 50": (expr) =>
    Calculus.derivative(expr, Tree.variables(expr)[0] ?? "x", { ...options, order: 50 }),
  gradient: (expr) => Calculus.gradient(expr, Tree.variables(expr), options),
  hessian: (expr) => Calculus.hessian(expr, Tree.variables(expr), options),
  jacobian: (expr) => Calculus.jacobian([expr, ...Tree.children(expr)], Tree.variables(expr), options),
  "findAll of itself": (expr) => [...Rewrite.findAll(expr, expr, options)],
  "findAll of itself in any order": search((expr) => expr),
  "findAll of a triple": search(() => ruleSets.shrinking[5].from),
  ...Object.fromEntries(
    Object.entries(ruleSets).flatMap(([title, set]) => [
      [`run, ${title}`, (expr) => Rewrite.run(expr, set, options)],
      [`trace one by one, ${title}`, (expr) => Rewrite.trace(expr, Rewrite.repeat(Rewrite.once(set)), options)],
      [`run top down, ${title}`, (expr) => Rewrite.run(expr, Rewrite.repeat(Rewrite.topDown(set)), options)],
      [`saturate, ${title}`, (expr) => Rewrite.saturate(expr, set, options)]
    ])
  )
}

const specialSums = Object.fromEntries(
  ["gamma(", "lgamma(", "digamma(", "polygamma(2,", "erfc(", "binomial(1000,"].map((head) => [
    `${head}…) added`,
    longest((i) => `${head}x+${i}e-9)`, "+")
  ])
)

/** Around the minima of `gamma` and a zero of `lgamma`, where doubles cancel. */
const searches = Object.fromEntries(
  [
    [1, 2],
    [-2.611, -2.61],
    [-2.4571, -2.457]
  ].flatMap((x) => [
    [`range over ${x.join("..")}`, (expr) => Interval.range(expr, { x }, { ...options, tolerance: 1e-12 })],
    [
      `check over ${x.join("..")}`,
      (expr) => Interval.check(Expr.div(1, Expr.sub(Expr.add(expr, 1e-9), expr)), { x }, options)
    ]
  ])
)

const casesOf = (texts, jobs) =>
  Object.entries(texts).flatMap(([formula, text]) =>
    Object.entries(jobs).map(([title, call]) => [`${title}: ${formula}`, text, call])
  )

export const strictCases = [...casesOf(formulas, calls), ...casesOf(specialSums, searches)]
