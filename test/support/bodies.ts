import { Expr, Functions, Tree } from "effect-expr"
import { parse } from "./helpers.ts"

/** A body from a formula in `a`, `b` and `c`. */
export const bodyOf =
  (text: string): NonNullable<Functions.Definition["body"]> =>
  (args) =>
    Tree.substitute(parse(text), Object.fromEntries(args.map((arg, i) => ["abc"[i], arg])))

const sum = (args: ReadonlyArray<number>) => args.reduce((a, b) => a + b, 0)

/** Users' functions of every make, with names that the compiler might use for itself. */
export const functions: Functions.Table = Functions.extendUnsafe(Functions.standard, [
  { name: "lerp", arity: 3, body: bodyOf("a + c * (b - a)") },
  { name: "div", arity: 2, body: bodyOf("floor(a / b)"), evaluate: (a, b) => (b === 0 ? NaN : Math.floor(a / b)) },
  { name: "foreign", arity: 1, body: bodyOf("@lerp(a, a * a, 0.25)") },
  { name: "wave", arity: 1, body: bodyOf("sin(a) * a") },
  { name: "cube", arity: 1, body: bodyOf("a * a * a"), partials: ([a]) => [Expr.mul(3, Expr.pow(a, 2))] },
  { name: "softplus", arity: 1, body: bodyOf("ln(1 + exp(a))"), evaluate: (a) => Math.log1p(Math.exp(a)) },
  { name: "orelse", arity: 2, body: ([a, b], { hasValue }) => Expr.call("if", [hasValue(a), a, b]) },
  {
    name: "mean",
    arity: { min: 0, max: Infinity },
    body: (args) =>
      Expr.div(
        args.reduce<Expr.Expr>((a, b) => Expr.add(a, b), Expr.num(0)),
        Math.max(1, args.length)
      ),
    evaluate: (...args) => sum(args) / Math.max(1, args.length)
  },
  {
    name: "total",
    arity: { min: 2, max: Infinity },
    associative: true,
    evaluate: (a, b) => a + b,
    partials: (args) => args.map(() => 1)
  },
  {
    name: "unless",
    arity: 2,
    needs: ["always", "ifFalse"],
    evaluate: (a, b) => (a === 0 ? b : 7),
    partials: ([a]) => [0, Expr.call("not", [a])]
  },
  { name: "opaque", arity: 1, evaluate: (a) => a },
  { name: "veiled", arity: 1, body: bodyOf("2 * @opaque(a)") },
  { name: "broken", arity: 1, body: bodyOf("1 + @nowhere(a)") },
  { name: "endless", arity: 1, body: bodyOf("@endless(a - 1) + @endless(a - 2)") },
  {
    name: "throwing",
    arity: 1,
    body: () => {
      throw new Error("no formula")
    }
  }
])

/** Reads a formula that may call them. */
export const read = (text: string): Expr.Expr => parse(text, { functions })

/** Formulas in `x` and `y` that are smooth at `POINTS`. */
export const SMOOTH = [
  "lerp(x, y^2, x * y)",
  "foreign(x * y) * wave(y)",
  "cube(foreign(x) + y)",
  "softplus(x * y)^2",
  "orelse(sqrt(x) * y, x^2 * y)",
  "orelse(softplus(ln(x)), y^3)",
  "mean(x, x * y, 9, y^2)",
  "total(x, x * y, y^2, 1)",
  "unless(x < 0, ln(x) * y)"
]

export const POINTS = [
  { x: 0.7, y: 1.3 },
  { x: -1.2, y: 0.4 }
]

/** The central difference of a function of `x` and `y` by each. */
export const differences = (f: (at: { x: number; y: number }) => number, { x, y }: { x: number; y: number }) => [
  (f({ x: x + 1e-5, y }) - f({ x: x - 1e-5, y })) / 2e-5,
  (f({ x, y: y + 1e-5 }) - f({ x, y: y - 1e-5 })) / 2e-5
]
