// Samples of all that the printers of a release write.
import { Expr, Functions, Infix, Tree } from "effect-expr"
import fc from "fast-check"
import { build, everyFunction, type Sample, sketchOf } from "../../test/released/sample.ts"
import { anyExpr, formula, standardExpr } from "../../test/support/arbitraries.ts"
import { old, Schema } from "./release.ts"

/** Each is printed as text that a more lenient reader could take for something else. */
const DELICATE = [
  "not ((a + b) * 5); not (a + b); (not a) * 5; not not a; not (a < b); (not a) < b; not (a or b) and c",
  "min(x, 2, 500); max(1, 234, 567); round(1, 100); hypot(3, 4.5, 100); 50 % 3; 50 % -3; 50 % (a + b); 5 % x * 2",
  "(a < b) < c; a < b and b < c; a == (b != c); a! == b; a! != b; (a!)!; -a!; (-a)!; 2 ^ 3!; (2 ^ 3)!",
  "a ? b : c ? d : x; (a ? b : c) ? d : x; a ? (b ? c : d) : x; (a ? 1 : 2) + 3; (a or b) and c; a or (b or c)",
  "-(3); -(-3); (-2) ^ 2; -(2 ^ 2); 2 ^ -x; (2 ^ 3) ^ 2; 2 ^ 3 ^ 2; a - -b; a - (b - c); 1 / 2 * x; 1 / (2 * x)",
  "2 * (1 / 2); 2 * 3; 2 * e; 2 * e + 3; 1e21 * x; 1.5e-9; `e` * exp(x); `pi` * pi; d * y / (d * x); f * (x + 1)",
  "sin(x) * y; sin(x) * (y + 1); sin(x) ^ 2; sin(x) ^ -1; sin(x ^ 2); sin(2 * x); sin(-x); ln(x) * ln(y); @log(x)",
  "abs(abs(x) - abs(y)); abs(x) * abs(y); x1 + x_1; theta * θ; `sin` * x; `max` - `min`; A1 + B2; s * i * n; l * n",
  "@sum(x, 1); @gamma(x); sum * gamma; @f(); @pow(x, 2); @and(a, b, c); @sin(x, y); `order.total` + `net price`"
].flatMap((line) => line.split("; ").map((text) => Infix.parseUnsafe(text)))

const OPERANDS = ["x", "y + 1", "2"].map((text) => Infix.parseUnsafe(text))

const everyCall = [...old.Functions.standard].flatMap(({ arity, name }) => {
  const counts = typeof arity === "number" ? [arity] : [arity.min, Math.min(arity.max, OPERANDS.length)]
  return counts.map((count) => Expr.call(name, OPERANDS.slice(0, count)))
})

const isHandy = (expr: Expr.Expr): boolean => Tree.size(expr) > 2 && Tree.size(expr) < 15 && String(expr).length < 90

const drawn = [formula, standardExpr, anyExpr].flatMap((arbitrary, seed) =>
  fc.sample(arbitrary.filter(isHandy), { seed, numRuns: 65 })
)

/** LaTeX reads back only the calls that the table has. */
const isStandard = (node: Expr.Expr): boolean => {
  if (node._tag !== "Call") return true
  const arity = Functions.standard.get(node.name)?.arity ?? -1
  const count = node.args.length
  return typeof arity === "number" ? count === arity : arity.min <= count && count <= arity.max
}

const schemas = old.ExprSchema.make({ functions: everyFunction })

const sampleOf = (current: Expr.Expr, index: number): Sample => {
  const sketch = sketchOf(current)
  const expr = build(sketch, old.Expr)
  const [infix, withLet] = [old.Infix.print(expr), old.Infix.print(expr, { let: true })]
  // JSON is long and has few special cases, so every third sample will do.
  const hasJson = index % 3 === 0
  return {
    sketch,
    infix,
    let: withLet === infix ? undefined : withLet,
    prefix: old.Prefix.printUnsafe(expr),
    postfix: old.Postfix.printUnsafe(expr),
    latex: [...Tree.postorder(current)].every(isStandard) ? old.Latex.printUnsafe(expr) : undefined,
    tree: hasJson ? Schema.encodeSync(schemas.Tree)(expr) : undefined,
    dag: hasJson ? Schema.encodeSync(schemas.Dag)(old.Dag.share(expr)) : undefined
  }
}

export const expressions: ReadonlyArray<Sample> = [...DELICATE, ...everyCall, ...drawn].map(sampleOf)
