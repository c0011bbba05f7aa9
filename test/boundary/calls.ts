/** A valid call of each public function. The tests beside this file derive their cases from it. */
import { BigDecimal, Effect, Schema } from "effect"
import * as library from "../../src/index.ts"

const { Expr, Formula, Functions, Infix, Model, Rewrite } = library

const e = (text: string): library.Expr.Expr => Infix.parseUnsafe(text)
const limits = (): object => ({ limits: { work: 1_000_000 } })
const rule = (): library.Rewrite.Rule => Rewrite.ruleUnsafe("double", "a + a", "2 * a")
const model = (): library.Model.Model => Model.makeUnsafe({ b: "a * 2", a: "x + 1", c: "1 / (x - x)" })
const definitions = (): Array<library.Functions.Definition> => [
  { name: "f", arity: { min: 1, max: 2 }, spellings: ["g"] }
]
const TAGS = ["Num", "Var", "Const", "Neg", "Add", "Sub", "Mul", "Div", "Pow", "Call"]
const cases = (f: (layer: unknown) => unknown): object => Object.fromEntries(TAGS.map((tag) => [tag, f]))

/** Makes the arguments anew each time. */
type Arguments = () => Array<unknown>

/** Names such as `Tree.size`, with spaces between them, and the calls that suit all of them. */
const TABLE: ReadonlyArray<readonly [names: string, ...calls: Array<Arguments>]> = [
  [
    "Algebra.foldConstants Algebra.simplify Algebra.simplifyWithConditions Algebra.distribute Algebra.expand Algebra.cancel Algebra.factor",
    () => [e("(x^2 - 1) / (x - 1) + sin(pi) + asin(1)"), limits()],
    () => [e("2 > 1")],
    () => [e("1 / 0")]
  ],
  ["Algebra.collect Algebra.apart", () => [e("1 / (x^2 - 1)"), "x", { positive: ["x"] }]],
  ["Algebra.hasForm", () => [e("x + 1"), "expanded"]],
  ["Algebra.equivalent", () => [e("x"), e("x + 0")], () => [e("x"), e("abs(x)"), { integer: ["x"] }]],
  ["Calculus.derivative Calculus.antiderivative", () => [e("sqrt(x) + log10(x) + acos(x) + 2^x"), "x", { limits: {} }]],
  ["Calculus.gradient Calculus.hessian", () => [e("x * y + sqrt(x)"), ["x", "y"]]],
  [
    "Calculus.jacobian",
    () => [
      [e("x * y"), e("x")],
      ["x", "y"]
    ]
  ],
  [
    "Calculus.limit Calculus.slopeAt",
    () => [e("abs(x) / x"), "x", 0],
    () => [e("atan(1/x^2)"), "x", e("0"), { positive: ["a"] }]
  ],
  ["Calculus.series", () => [e("exp(x)"), "x", { order: 3 }]],
  [
    "Calculus.integral",
    () => [e("a * x"), "x", 0, e("1"), { env: { a: 2 } }],
    () => [e("1/x"), "x", 0, 1],
    () => [e("x"), "x", 1, 1]
  ],
  ["Code.print", () => [e("x + 1"), ["x"], { language: "c", name: "f", calls: {}, ranges: {} }]],
  ["Compile.scalar Compile.batch Compile.gradient", () => [e("x + 1"), ["x"], { backend: "javascript" }]],
  ["Dag.share Dag.size Dag.nodes", () => [e("sin(x) + sin(x)")]],
  ["Dag.bindings", () => [e("sin(x) + sin(x)"), { prefix: "t" }]],
  ["Dag.shareAll", () => [[e("x"), e("x + 1")]]],
  ["Dag.makeTable", () => []],
  ["Diagram.text Diagram.mermaid Diagram.dot Diagram.svg", () => [e("x + 1"), limits()]],
  ["Evaluate.toNumber Evaluate.toNumberUnsafe", () => [e("x + 1"), { x: 1 }, { functions: Functions.standard }]],
  ["Evaluate.toNumber Exact.toNumber", () => [e("sqrt(-1)")], () => [Expr.call("max")], () => [Expr.call("log")]],
  ["Evaluate.toEffect", () => [e("x + 1"), () => Effect.succeed(1)]],
  ["Evaluate.domain", () => [e("sqrt(x) + tan(x) + asin(x)")], () => [e("x")]],
  ["Evaluate.over", () => [{ literal: () => 1, functions: {} }]],
  [
    "Exact.toDecimal Exact.toNumber Exact.toFraction",
    () => [e("x > 0"), { x: BigDecimal.make(1n, 0) }, limits()],
    () => [e("x < 0"), { x: { numerator: 1n, denominator: 2n } }],
    () => [e("sin(pi/6)")]
  ],
  ["Expr.num Expr.fromNumber", () => [1]],
  ["Expr.variable", () => ["x"]],
  ["Expr.neg Expr.isCondition", () => [e("x")]],
  ["Expr.add Expr.sub Expr.mul Expr.div Expr.pow Expr.equals", () => [e("x"), e("1")]],
  ["Expr.call", () => ["max", [e("x"), 1]]],
  ["Expr.match Expr.fold Expr.foldWithNode", () => [e("max(1, pi)"), cases((layer) => layer)]],
  ["Expr.foldEffect", () => [e("max(1, pi)"), cases(Effect.succeed)]],
  ["Expr.unfold", () => [0, () => e("1")]],
  ["ExprSchema.make MathJson.makeSchema Model.makeSchema", () => [{ variables: ["x"] }]],
  ["Formula.language", () => [Schema.Struct({ x: Schema.Number }), { notation: "infix" }]],
  ["Formula.make Formula.makeUnsafe", () => ["x + 1", { variables: ["x"], logBase: "e" }]],
  [
    "Formula.evaluate Formula.explain",
    () => [Formula.makeUnsafe("1 / x"), { x: 1 }],
    () => [Formula.makeUnsafe("1 / x"), { x: 0 }]
  ],
  ["Formula.compile", () => [Formula.makeUnsafe("1 / x"), { places: 2 }]],
  ["Formula.fields", () => [Formula.makeUnsafe("1 / x")]],
  ["Formula.format", () => [1.5, { places: 2, rounding: "floor" }]],
  ["Model.over Model.diagnostics", () => [Schema.Struct({ x: Schema.Number }), { a: "x > 1" }, { notation: "infix" }]],
  ["Model.schemaOver", () => [Schema.Struct({ x: Schema.Number }), { notation: "infix" }]],
  ["Formula.substitute", () => [Formula.makeUnsafe("x + 1"), { x: 1 }]],
  ["Functions.extend Functions.extendUnsafe", () => [Functions.standard, definitions()]],
  ["Functions.omit", () => [Functions.standard, ["sin"]]],
  [
    "Infix.parse Infix.parseResult Infix.parseUnsafe",
    () => ["2x + pi + √4", { variables: ["x"], names: "words", implicitProducts: "left", logBase: "e" }]
  ],
  [
    "Infix.parseResult Latex.parseResult Spreadsheet.parseResult Prefix.parseResult Postfix.parseResult",
    () => ["1,5"],
    () => ["(1 +"],
    () => [""],
    () => ["1 2"],
    () => ["50% $"]
  ],
  [
    "Latex.parse Latex.parseResult Latex.parseUnsafe",
    () => [String.raw`∛x + \log x + \pi`, { logBase: 10, implicitProducts: "left" }]
  ],
  [
    "Prefix.parse Prefix.parseResult Prefix.parseUnsafe Postfix.parse Postfix.parseResult Postfix.parseUnsafe",
    () => ["1", { variables: ["x"] }]
  ],
  [
    "Spreadsheet.parse Spreadsheet.parseResult Spreadsheet.parseUnsafe",
    () => ["=IFERROR(PMT(A1,2,3),PI())+DEGREES(1)+LOG(2)+TRUE+5%", { variables: ["A1"] }]
  ],
  ["Infix.locate Spreadsheet.locate", () => ["1 + 2", [0]]],
  ["Infix.print", () => [e("x + 1"), { names: "words" }]],
  [
    "Latex.print Latex.printUnsafe Prefix.print Prefix.printUnsafe Postfix.print Postfix.printUnsafe Spreadsheet.print Spreadsheet.printUnsafe",
    () => [e("x + 1"), limits()]
  ],
  ["MathMl.print MathMl.printUnsafe", () => [e("x + 1"), { display: "block" }]],
  ["Interval.range", () => [e("sqrt(x)"), { x: [0, 1] }], () => [e("sqrt(x)"), { x: -1 }]],
  ["Interval.check", () => [e("1 / x"), { x: [1, 2] }, { integer: ["x"] }], () => [e("1 / x"), { x: [0, 1] }]],
  ["Model.make Model.makeUnsafe", () => [{ a: "x + 1" }, { notation: "infix" }]],
  ["Model.start Model.evaluate", () => [model(), { x: 1 }, limits()]],
  ["Model.dependents Model.inline", () => [model(), "a"]],
  [
    "Rewrite.match Rewrite.matchResult Rewrite.find Rewrite.findResult Rewrite.findAll Rewrite.findAllResult",
    () => [e("x + 1"), e("x + b"), { literal: ["x"] }]
  ],
  ["Rewrite.rule Rewrite.ruleUnsafe", () => ["name", "a + a", "2 * a", { literal: ["x"] }]],
  ["Rewrite.run Rewrite.trace Rewrite.saturate", () => [e("x + x"), [rule()]]],
  [
    "Rewrite.bottomUp Rewrite.topDown Rewrite.once Rewrite.repeat Rewrite.fixedPoint Rewrite.firstOf Rewrite.sequence",
    () => [[rule()]]
  ],
  [
    "Solve.exact",
    () => [e("sin(x) == 1"), "x"],
    () => [e("x^2 == a"), "x", { positive: ["a"] }],
    () => [e("x^2 < 0"), "x"],
    () => [e("x^2 == -1"), "x"]
  ],
  [
    "Solve.numeric",
    () => [e("x == a"), "x", { within: [0, 2], env: { a: 1 } }],
    () => [e("x == 5"), "x", { within: [0, 2] }]
  ],
  [
    "Solve.system",
    () => [
      [e("x + y == 1"), e("x == y")],
      ["x", "y"]
    ]
  ],
  ["Answer.parse Answer.grader", () => ["1, 2", { logBase: 10 }]],
  ["Answer.fold", () => [{ _tag: "Word", text: "yes" }, { Word: () => 1 }]],
  ["Sql.print", () => [e("x + 1"), { dialect: "postgres", columns: { x: "y" } }]],
  ["Sql.where", () => [e("x > 1"), { dialect: "mysql", columns: { x: "y" } }]],
  ["Sql.select", () => [{ a: e("x + 1") }, { dialect: "sqlite", from: "t", keep: ["id"] }]],
  [
    "Tree.children Tree.preorder Tree.inorder Tree.postorder Tree.levelOrder Tree.leaves Tree.size Tree.height Tree.leafCount Tree.variables",
    () => [e("max(x, 1)")]
  ],
  ["Tree.foldDown", () => [e("x + 1"), 0, () => 0]],
  ["Tree.at Tree.parent Tree.siblings Tree.ancestors Tree.level", () => [e("x + 1"), [0]]],
  ["Tree.replaceAt", () => [e("x + 1"), [0], e("y")]],
  ["Tree.substitute", () => [e("x + 1"), { x: e("y") }]]
]

/** Every export by its full name. */
export const EXPORTS: ReadonlyMap<string, unknown> = new Map(
  Object.entries(library).flatMap(([module, members]) =>
    Object.entries<unknown>(members).map(([name, member]) => [`${module}.${name}`, member] as const)
  )
)

export const CALLS: ReadonlyArray<{ readonly name: string; readonly args: Arguments }> = TABLE.flatMap(
  ([names, ...calls]) => names.split(" ").flatMap((name) => calls.map((args) => ({ name, args })))
)

/** Runs a value that does its work later: an Effect or an iterator. */
export const finished = (value: unknown): unknown => {
  if (Effect.isEffect(value)) return Effect.runSync(Effect.result(value as Effect.Effect<unknown, unknown>))
  return Object.prototype.toString.call(value) === "[object Generator]" ? [...(value as Iterable<unknown>)] : value
}

/** Calls a public function as plain JavaScript would. */
export const call = (name: string, args: ReadonlyArray<unknown>): unknown =>
  (EXPORTS.get(name) as (...args: ReadonlyArray<unknown>) => unknown)(...args)
