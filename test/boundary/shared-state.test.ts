/** Whatever a caller does to an argument or a result afterwards, later answers stay the same. */
import { inspect } from "node:util"
import { BigDecimal, Effect, Result, Schema } from "effect"
import { expect, test } from "vitest"
import * as library from "../../src/index.ts"
import { call, CALLS, EXPORTS, finished } from "./calls.ts"

const { Algebra, Calculus, Compile, Evaluate, Exact, Expr, ExprSchema, Formula, Functions } = library
const { Infix, Latex, Model, Parser, Prefix, Rewrite, Spreadsheet, Tree } = library

const e = (text: string): library.Expr.Expr => Infix.parseUnsafe(text)

const spoiled = (value: unknown): unknown =>
  typeof value === "bigint" ? 100n : typeof value === "number" ? 7 : typeof value === "boolean" ? !value : "spoiled"

/** Changes all that can be changed in a value, but for Effect's own objects and the expressions that are to be `spared`. */
const vandalise = (root: unknown, spared: (value: unknown) => boolean = () => false): void => {
  const seen = new Set([root])
  for (const value of seen) {
    if (typeof value !== "object" || value === null || spared(value)) continue
    if (Effect.isEffect(value) && !(value instanceof Error)) continue
    if (Symbol.iterator in value) for (const item of value as Iterable<unknown>) seen.add(item)
    if (value instanceof Map || value instanceof Set) value.clear()
    for (const [key, field] of Object.entries(value)) {
      seen.add(field)
      Reflect.set(value, key, spoiled(field))
    }
    if (Array.isArray(value)) Reflect.set(value, value.length, "spoiled")
  }
}

/** A text that shows every field. Stacks differ from call to call. */
const snapshot = (value: unknown): string =>
  inspect(value, { customInspect: false, depth: null, getters: true }).replace(/^\s+at .*$/gm, "")

test("no argument, result or exported constant is state of the library", () => {
  const answers = (): Array<string> =>
    CALLS.map(({ args, name }) => `${name}: ${snapshot(finished(call(name, args())))}`)
  const before = answers()
  for (const { args, name } of CALLS) {
    const given = args()
    vandalise([finished(call(name, given)), given])
  }
  vandalise([...EXPORTS.values()])
  for (const [i, answer] of answers().entries()) expect(answer).toBe(before[i])
})

test("nor is what the facts of a built-in function return", () => {
  const definitions = [...Functions.standard, ...Functions.business, ...Functions.special]
  const answers = (): Array<unknown> =>
    definitions.flatMap(({ arity, body, domain, exact, identity, name, partials, turns }) =>
      [-1n, 0n, 1n, 2n].map((numerator) => {
        const args = Array.from({ length: typeof arity === "number" ? arity : arity.min }, () => Expr.variable("x"))
        const fractions = args.map(() => ({ numerator, denominator: 1n }))
        const formulas = [body?.(args, { hasValue: (expr) => expr }), domain?.(args), identity?.(args)]
        return [formulas, partials?.(args, Expr.call(name, args)), exact?.(fractions, 100), turns?.(-3, 3)]
      })
    )
  const before = answers().map(snapshot)
  vandalise(answers())
  for (const [i, answer] of answers().entries()) expect(snapshot(answer)).toBe(before[i])
})

/** Marks an argument, to be vandalised once the call has returned. */
type Given = <A>(value: A) => A

const Order = Schema.Struct({ x: Schema.Number })

/** Each makes a value that outlives its call, and returns a question for it. */
const LASTING: Record<string, (given: Given) => () => unknown> = {
  "a model": (given) => {
    const model = given(
      Model.makeUnsafe(given({ b: "1 / a", a: "x - 1" }), given({ variables: ["x"], limits: { digits: 50 } }))
    )
    return () => [Model.dependents(model, "x"), Model.evaluate(model, { x: 1 }), Schema.encodeSync(Model.schema)(model)]
  },
  "a model's state": (given) => {
    const inputs = given({ x: BigDecimal.make(1n, 0), y: { numerator: 1n, denominator: 3n }, z: 1 })
    const state = Model.start(
      Model.makeUnsafe({ a: "x + y + z", b: "x" }),
      inputs,
      given({ places: 2, limits: { digits: 50 } })
    )
    return () => state.update({ z: 2 }).values
  },
  "a formula": (given) => {
    const formula = given(Formula.makeUnsafe("1 + 1 / x", given({ variables: ["x"], limits: { digits: 50 } })))
    return () => [Formula.evaluate(formula, { x: 0 }), Formula.explain(formula, { x: 2 })]
  },
  "a language": (given) => {
    const language = Formula.language(Order, given({ limits: { length: 50 } }))
    const formula = language.parseUnsafe("1 / x + 1234")
    return () => [
      language.check("1,5 + y"),
      language.tokens("x + 1"),
      language.complete("", 0),
      language.box(formula),
      language.verify(formula)
    ]
  },
  "a schema": (given) => {
    const exprs = ExprSchema.make(given({ variables: new Set(["x"]) }))
    const models = Model.makeSchema(given({ variables: ["x"] }))
    return () => [Schema.decodeSync(exprs.Infix)("x"), Schema.decodeSync(models)({ a: "x" })]
  },
  "a parse that has not run yet": (given) => {
    const parses = [Infix, Latex, Prefix, Spreadsheet].map(({ parse }) => parse("x", given({ variables: ["x"] })))
    return () => parses.map(finished)
  },
  "a parser": (given) => {
    const lexer = Parser.lexer(given({ symbols: ["a", "b"] }))
    const failure = Parser.fail(given({ reason: { _tag: "Custom" }, description: "No" }), given({ start: 0, end: 1 }))
    const parser = Parser.dispatch(given({ a: failure }), given(["an a"]))
    return () => ["a", "b"].map((text) => finished(Parser.parse(parser, text, { lexer })))
  },
  "a table": (given) => {
    const definition = {
      name: "f",
      spellings: ["g"],
      arity: { min: 1, max: 1 },
      range: [0, 1] as const,
      body: () => e("1 / 1234")
    }
    const functions = Functions.extendUnsafe(Functions.standard, given([definition]))
    return () => [
      functions.get("f"),
      Algebra.simplify(Infix.parseUnsafe("g(x)", { functions }), { functions }),
      Model.inline(Model.makeUnsafe({ a: "f(x)" }, { functions }), "a")
    ]
  },
  "an arithmetic": (given) => {
    const evaluate = Evaluate.over<number>(given({ literal: () => 1, functions: { sin: () => 2 } }))
    return () => evaluate(e("sin(1)"))
  },
  "a strategy": (given) => {
    const strategy = Rewrite.bottomUp(given([Rewrite.ruleUnsafe("r", "x + a", "a * 1234", given({ literal: ["x"] }))]))
    return () => Rewrite.trace(e("x + y"), strategy)
  },
  "a compiled function": (given) => {
    const batch = Result.getOrThrow(Compile.batch(e("x + 1"), given(["x"])))
    const gradient = Result.getOrThrow(Compile.gradient(e("sqrt(x)"), given(["x"])))
    return () => [batch({ x: 1 }), gradient([0])]
  }
}

test.each(Object.entries(LASTING))("%s depends on neither its arguments nor its earlier answers", (title, make) => {
  const expected = snapshot(make((value) => value)())
  const args: Array<unknown> = []
  const ask = make((value) => (args.push(value), value))
  vandalise(args, Expr.isExpr)
  const first = ask()
  expect(snapshot(first)).toBe(expected)
  // The nodes of a formula are the formula, as those of any expression are.
  vandalise(first, (value) => title !== "a table" && title !== "a strategy" && Expr.isExpr(value))
  expect(snapshot(ask())).toBe(expected)
})

test("a callback may change what it is given", () => {
  const spoiling =
    <A>(result: A) =>
    (args: unknown): A => {
      vandalise(args, Expr.isExpr)
      return result
    }
  const half = { numerator: 1n, denominator: 2n }
  const definition = {
    name: "f",
    arity: 1,
    evaluate: () => 0.5,
    exact: spoiling(half),
    domain: spoiling([]),
    partials: spoiling([0])
  }
  const options = { functions: Functions.extendUnsafe(Functions.standard, [definition]) }
  const expr = Infix.parseUnsafe("let a = x > 0; f(a) + a", options)
  const text = snapshot(expr)
  Evaluate.domain(expr, options)
  Calculus.derivative(expr, "x", options)
  vandalise(Tree.children(Tree.children(expr)[0]), Expr.isExpr)
  expect(snapshot(expr)).toBe(text)
  expect(Exact.toFraction(expr, { x: 1 }, options)).toEqual(Result.succeed({ numerator: 3n, denominator: 2n }))
  const rule = Rewrite.ruleUnsafe("r", "a + a", "2 * a", { when: spoiling(true) })
  expect(Result.map(Rewrite.run(e("x + x"), rule), String)).toEqual(Result.succeed("2 * x"))
})

test("results that a program may change without harm are not frozen, and Effect can still format a shared decimal", () => {
  const model = Model.makeUnsafe({ b: "1", a: "b" })
  const fraction = Result.getOrThrow(Exact.toFraction(e("2 > 1")))
  expect([model.names, model.inputs, model.formulas, fraction].filter(Object.isFrozen)).toEqual([])
  expect(BigDecimal.format((e("100") as library.Expr.Num).exact)).toBe("100")
  expect(Result.map(Model.evaluate(model).a, BigDecimal.format)).toEqual(Result.succeed("1"))
})
