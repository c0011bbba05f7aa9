import { inspect } from "node:util"
import { fc, it } from "@fast-check/vitest"
import { BigDecimal, Effect, Equal, Hash, HashSet, Option, Result } from "effect"
import { Dag, Expr, Infix, Tree } from "effect-expr"
import { describe, expect, test } from "vitest"
import { anyExpr } from "../support/arbitraries.ts"
import { nest, parse, x } from "../support/helpers.ts"
import { runs } from "../support/size.ts"

const binary = ({ _tag, left, right }: { _tag: string; left: string; right: string }) => `${_tag}(${left},${right})`

const showCases: Expr.Cases<string> = {
  Num: ({ value }) => String(value),
  Var: ({ name }) => JSON.stringify(name),
  Const: ({ name }) => name,
  Neg: ({ operand }) => `Neg(${operand})`,
  Add: binary,
  Sub: binary,
  Mul: binary,
  Div: binary,
  Pow: binary,
  Call: ({ args, name }) => `${name}[${args.join()}]`
}

const showNaively = (expr: Expr.Expr): string => {
  if (expr._tag === "Num") return String(expr.value)
  if (expr._tag === "Var") return JSON.stringify(expr.name)
  if (expr._tag === "Const") return expr.name
  if (expr._tag === "Neg") return `Neg(${showNaively(expr.operand)})`
  if (expr._tag === "Call") return `${expr.name}[${expr.args.map(showNaively).join()}]`
  return `${expr._tag}(${showNaively(expr.left)},${showNaively(expr.right)})`
}

const allCases = <A>(one: (layer: Expr.Layer<never>) => A) =>
  Object.fromEntries(Object.keys(showCases).map((tag) => [tag, one])) as unknown as Expr.Cases<unknown, A>

describe("constructors", () => {
  test("take plain numbers, do no algebra, and work in a pipe", () => {
    expect(String(x.pipe(Expr.mul(1), Expr.add(0), Expr.pow(2)))).toBe("(x * 1 + 0) ^ 2")
    expect(Expr.neg(3)._tag).toBe("Neg")
  })

  test("make exact literals", () => {
    expect(BigDecimal.format(Expr.num(0.1).exact)).toBe("0.1")
    expect(Equal.equals(Expr.num(BigDecimal.make(50n, 2)), Expr.num(0.5))).toBe(true)
    expect(Equal.equals(Expr.num(9007199254740993n), Expr.num(9007199254740992))).toBe(false)
    expect(Expr.num(-0).value).toBe(0)
  })

  test("refuse what is no finite number", () => {
    expect(() => Expr.num(NaN)).toThrow(RangeError)
    expect(Expr.fromNumber(Infinity)).toEqual(Option.none())
  })

  test.each([undefined, null, 1])("refuse %s for a name", (name) => {
    expect(() => Expr.variable(name as never)).toThrow(TypeError)
    expect(() => Expr.call(name as never)).toThrow(TypeError)
  })

  test("copy the arguments of a call", () => {
    const args = [x]
    const call = Expr.call("sin", args)
    args.pop()
    expect(String(call)).toBe("sin(x)")
  })
})

test("guards tell nodes apart, and from look-alikes", () => {
  expect([Expr.isVar(x), Expr.isNum(x), Expr.isAtom(x), Expr.isBinary(parse("a+b"))]).toEqual([true, false, true, true])
  expect(Expr.isExpr({ _tag: "Var", name: "x" })).toBe(false)
})

test("nodes work with Equal, Hash and inspection", () => {
  expect(HashSet.size(HashSet.make(parse("x+1"), parse("x + 1.0"), parse("1+x")))).toBe(2)
  expect(inspect(parse("2x"))).toBe("Expr(2 * x)")
})

it.prop([anyExpr, anyExpr])("equality is by structure", (a, b) => {
  const copy = parse(Infix.print(a))
  expect(Equal.equals(a, copy) && Hash.hash(a) === Hash.hash(copy)).toBe(true)
  expect(Equal.equals(a, b)).toBe(Infix.print(a) === Infix.print(b))
})

it.prop([anyExpr, fc.nat()], runs(60))(
  "the hash and the height do not depend on which part was asked first",
  (expr, pick) => {
    const height = (node: Expr.Expr): number => Math.max(-1, ...Tree.children(node).map(height)) + 1
    const grown = () =>
      nest(40, (inner) => Expr.call("max", [Expr.neg(inner), Expr.add(x, 1)]), parse(Infix.print(expr)))
    const [whole, copy] = [grown(), grown()]
    const parts = Dag.nodes(copy)
    const part = parts[pick % parts.length]
    expect([Tree.height(part), Hash.hash(copy), Tree.height(copy)]).toEqual([
      height(part),
      Hash.hash(whole),
      height(whole)
    ])
  }
)

describe("folds", () => {
  it.prop([anyExpr])("fold agrees with a naive recursion", (expr) => {
    expect(Expr.fold(expr, showCases)).toBe(showNaively(expr))
  })

  test("a shared node is visited once", () => {
    const tags: Array<string> = []
    Expr.fold(
      parse("let t = x + 1; t * t"),
      allCases(({ _tag }) => tags.push(_tag))
    )
    expect(tags).toEqual(["Var", "Num", "Add", "Mul"])
  })

  test("a case may fold the same nodes again", () => {
    const expr = parse("let t = x + 1; t * t")
    expect(Expr.foldWithNode(expr, { ...showCases, Add: (_, node) => Expr.fold(node, showCases) })).toBe(
      showNaively(expr)
    )
  })

  test("match sees one layer", () => {
    expect(
      Expr.match(
        parse("a + b"),
        allCases(({ _tag }) => _tag)
      )
    ).toBe("Add")
  })

  it.prop([anyExpr])("unfolding one layer at a time rebuilds the expression", (expr) => {
    const copy = Expr.unfold<Expr.Expr>(expr, (node) => (Expr.isAtom(node) ? node : { ...node }))
    expect(Expr.equals(copy, expr)).toBe(true)
  })

  test("unfold shares a seed that comes again", () => {
    const doubled = Expr.unfold(100, (n) => (n === 0 ? x : { _tag: "Add", left: n - 1, right: n - 1 }))
    expect(Tree.leafCount(doubled)).toBe(2 ** 100)
  })

  test("foldEffect stops at the first failure", () => {
    const seen: Array<string> = []
    const program = Expr.foldEffect(parse("a + b * c"), {
      ...allCases(() => Effect.void),
      Var: ({ name }) => (name === "b" ? Effect.fail(name) : Effect.sync(() => void seen.push(name)))
    })
    expect(Effect.runSync(Effect.result(program))).toEqual(Result.fail("b"))
    expect(seen).toEqual(["a"])
  })
})
