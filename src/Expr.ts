/**
 * The expression type, with its constructors, guards and folds.
 *
 * An expression is an immutable union of ten kinds of node, and one node may occur in many places. A fold describes
 * what to do at one node, and the library applies that from the leaves up, once for each distinct node. It uses no
 * recursion, so no depth overflows the stack.
 *
 * @module
 */
import { type BigDecimal, isBigDecimal } from "effect/BigDecimal"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import { expectArray, expectString, wrongArgument } from "./internal/core/arguments.ts"
import * as equality from "./internal/expr/equality.ts"
import { unfoldSeed } from "./internal/expr/unfold-seed.ts"
import type * as Model from "./internal/expr/model.ts"
import type { Atom, Binary, Call, Cases, CasesWithNode, Const, Expr, Layer, Tagged } from "./internal/expr/model.ts"
import * as node from "./internal/expr/node.ts"
import type { Operand } from "./internal/expr/node.ts"
import { isCondition as givesTruthValue } from "./internal/expr/condition.ts"
import * as traversal from "./internal/expr/traversal.ts"

export type { Add, Atom, Binary, Call, Const, Div, Expr, Mul, Neg, Num, Pow, Sub, Var } from "./internal/expr/model.ts"
export type { Cases, CasesWithNode, Layer } from "./internal/expr/model.ts"
export type { Operand } from "./internal/expr/node.ts"
export { defaultLimits, LimitExceeded, type LimitOptions, type Limits, strictLimits } from "./internal/core/limits.ts"

/**
 * An exact literal. A `number` is taken as the decimal that JavaScript prints for it, so `num(0.1)` is one tenth.
 * NaN and the infinities are a defect and throw: use `fromNumber` for numbers that you do not control.
 */
export const num: (value: number | bigint | BigDecimal) => Model.Num = (value) => {
  if (typeof value === "number" || typeof value === "bigint" || isBigDecimal(value)) return node.num(value)
  throw wrongArgument("a number, a bigint or a BigDecimal", value)
}

/**
 * A literal, or none for NaN and the infinities.
 *
 * @example
 * ```ts
 * import { Option } from "effect"
 * import { Expr } from "effect-expr"
 *
 * Option.map(Expr.fromNumber(0.1), String) // => Option.some("0.1")
 * Expr.fromNumber(NaN) // => Option.none()
 * ```
 */
export const fromNumber = (value: number): Option.Option<Model.Num> =>
  Number.isFinite(value) ? Option.some(node.num(value)) : Option.none()

/** A variable. Any string is a name. */
export const variable: (name: string) => Model.Var = (name) => node.variable(expectString(name, "a name"))

/** The constant π. */
export const pi: Const = node.pi

/** Euler's number. */
export const e: Const = node.e

/**
 * `-operand`. Like every constructor it does no algebra: `neg(3)` is not the literal `-3`.
 *
 * @example
 * ```ts
 * import { Expr } from "effect-expr"
 *
 * String(Expr.neg(Expr.variable("x"))) // => "-x"
 * ```
 */
export const neg = (operand: Operand): Model.Neg => node.neg(node.lift(operand))

/** A binary constructor: `sub(x, 1)`, or `x.pipe(sub(1))`. */
export interface Constructor<A extends Binary> {
  (right: Operand): (left: Operand) => A
  (left: Operand, right: Operand): A
}

const lifted = <A extends Binary>(make: (left: Expr, right: Expr) => A): Constructor<A> =>
  dual(2, (left: Operand, right: Operand) => make(node.lift(left), node.lift(right)))

/**
 * `left + right`
 *
 * @example
 * ```ts
 * import { Expr } from "effect-expr"
 *
 * String(Expr.add(Expr.variable("x"), 2)) // => "x + 2"
 * ```
 */
export const add: Constructor<Model.Add> = /* @__PURE__ */ lifted(node.add)

/**
 * `left - right`
 *
 * @example
 * ```ts
 * import { Expr } from "effect-expr"
 *
 * String(Expr.sub(Expr.variable("x"), 2)) // => "x - 2"
 * ```
 */
export const sub: Constructor<Model.Sub> = /* @__PURE__ */ lifted(node.sub)

/** `left * right` */
export const mul: Constructor<Model.Mul> = /* @__PURE__ */ lifted(node.mul)

/**
 * `left / right`
 *
 * @example
 * ```ts
 * import { Expr } from "effect-expr"
 *
 * String(Expr.div(Expr.variable("x"), 2)) // => "x / 2"
 * ```
 */
export const div: Constructor<Model.Div> = /* @__PURE__ */ lifted(node.div)

/** `left ^ right` */
export const pow: Constructor<Model.Pow> = /* @__PURE__ */ lifted(node.pow)

/**
 * A call. The name is checked against a function table only when the call is used.
 *
 * @example
 * ```ts
 * import { Expr } from "effect-expr"
 *
 * String(Expr.call("max", [Expr.variable("x"), 0])) // => "max(x, 0)"
 * ```
 */
export const call = (name: string, args: ReadonlyArray<Operand> = []): Call => {
  expectArray(args, "the arguments")
  return node.call(expectString(name, "a name"), Object.freeze(args.map(node.lift)))
}

/**
 * Whether a value is an expression.
 *
 * @example
 * ```ts
 * import { Expr } from "effect-expr"
 *
 * [Expr.num(1), 1].map(Expr.isExpr) // => [true, false]
 * ```
 */
export const isExpr: (value: unknown) => value is Expr = node.isExpr

/** A test for one kind of node. */
export type Guard<A extends Expr> = (value: unknown) => value is A

const is = <Tag extends Expr["_tag"]>(...tags: ReadonlyArray<Tag>): Guard<Tagged<Expr, Tag>> => {
  const wanted: ReadonlyArray<string> = tags
  return (value): value is Tagged<Expr, Tag> => isExpr(value) && wanted.includes(value._tag)
}

/**
 * Whether a value is a literal.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["-2", "pi"].map((text) => Expr.isNum(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isNum: Guard<Model.Num> = /* @__PURE__ */ is("Num")
/**
 * Whether a value is a variable.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["x", "e"].map((text) => Expr.isVar(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isVar: Guard<Model.Var> = /* @__PURE__ */ is("Var")
/**
 * Whether a value is `pi` or `e`.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["pi", "3"].map((text) => Expr.isConst(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isConst: Guard<Const> = /* @__PURE__ */ is("Const")
/**
 * Whether a value is a negation.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["-x", "-2"].map((text) => Expr.isNeg(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isNeg: Guard<Model.Neg> = /* @__PURE__ */ is("Neg")
/**
 * Whether a value is a sum.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["x + 1", "x - 1"].map((text) => Expr.isAdd(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isAdd: Guard<Model.Add> = /* @__PURE__ */ is("Add")
/**
 * Whether a value is a difference.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["x - 1", "-x"].map((text) => Expr.isSub(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isSub: Guard<Model.Sub> = /* @__PURE__ */ is("Sub")
/**
 * Whether a value is a product.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["2x", "x / 2"].map((text) => Expr.isMul(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isMul: Guard<Model.Mul> = /* @__PURE__ */ is("Mul")
/**
 * Whether a value is a quotient.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["1 / 2", "0.5"].map((text) => Expr.isDiv(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isDiv: Guard<Model.Div> = /* @__PURE__ */ is("Div")
/**
 * Whether a value is a power.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["x²", "sqrt(x)"].map((text) => Expr.isPow(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isPow: Guard<Model.Pow> = /* @__PURE__ */ is("Pow")
/**
 * Whether a value is a call.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["x < 1", "x + 1"].map((text) => Expr.isCall(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isCall: Guard<Call> = /* @__PURE__ */ is("Call")
/**
 * Whether a value is a literal, a variable or a constant.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["pi", "-x"].map((text) => Expr.isAtom(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isAtom: Guard<Atom> = /* @__PURE__ */ is("Num", "Var", "Const")
/**
 * Whether a value is a node with a `left` and a `right`.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * ["x ^ 2", "max(x, 2)"].map((text) => Expr.isBinary(Infix.parseUnsafe(text))) // => [true, false]
 * ```
 */
export const isBinary: Guard<Binary> = /* @__PURE__ */ is("Add", "Sub", "Mul", "Div", "Pow")

/**
 * Whether an expression states something, as an equation does: it is a comparison, or `and`, `or` or `not`. So is a
 * conditional that chooses among conditions, or among those and 0 or 1. Only the form counts: `(x > 0) * 1` is a number.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * Expr.isCondition(Infix.parseUnsafe("3x == 1")) // => true
 * Expr.isCondition(Infix.parseUnsafe("x > 0 ? x : -x")) // => false
 * ```
 */
export const isCondition = (self: Expr): boolean => givesTruthValue(node.expectNodeShape(self))

/**
 * Equality by structure, as `Equal.equals` gives it. For equality of values, see `Algebra.equivalent`.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * Expr.equals(Infix.parseUnsafe("x+1"), Infix.parseUnsafe("(x + 1.0)")) // => true
 * Expr.equals(Infix.parseUnsafe("x+1"), Infix.parseUnsafe("1+x")) // => false
 * ```
 */
export const equals: {
  (that: Expr): (self: Expr) => boolean
  (self: Expr, that: Expr): boolean
} = /* @__PURE__ */ dual(2, equality.equals)

/** A function for each tag, from a node of that tag. */
export type Matchers<A> = { readonly [Tag in Expr["_tag"]]: (node: Tagged<Expr, Tag>) => A }

/**
 * Looks at the top node only. Every tag needs a case. Where the cases give different types, the result is their union.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * const leaf = () => "a leaf"
 * const branch = () => "a branch"
 * const operators = { Neg: branch, Add: branch, Sub: branch, Mul: branch, Div: branch, Pow: branch }
 * Expr.match(Infix.parseUnsafe("sin(x)"), { ...operators, Num: leaf, Var: leaf, Const: leaf, Call: ({ name }) => name }) // => "sin"
 * ```
 */
export const match: {
  <A>(cases: Matchers<A>): (self: Expr) => A
  <A>(self: Expr, cases: Matchers<A>): A
  <M extends Matchers<unknown>>(cases: M): (self: Expr) => ReturnType<M[Expr["_tag"]]>
  <M extends Matchers<unknown>>(self: Expr, cases: M): ReturnType<M[Expr["_tag"]]>
} = /* @__PURE__ */ dual(2, <A>(self: Expr, cases: Matchers<A>): A =>
  (cases[node.expectNodeShape(self)._tag] as (node: Expr) => A)(self)
)

/**
 * Computes bottom up. Each case gets one layer, with results in the place of children. Depth is no concern, and a
 * shared node is computed once.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * const both = ({ left, right }: { left: number; right: number }) => left + right
 * const calls = Expr.fold<number>({
 *   Num: () => 0,
 *   Var: () => 0,
 *   Const: () => 0,
 *   Neg: ({ operand }) => operand,
 *   Add: both,
 *   Sub: both,
 *   Mul: both,
 *   Div: both,
 *   Pow: both,
 *   Call: ({ args }) => args.reduce((sum, count) => sum + count, 1)
 * })
 * calls(Infix.parseUnsafe("sin(cos(x)) + 1")) // => 2
 * ```
 */
export const fold: {
  <A>(cases: Cases<A>): (self: Expr) => A
  <A>(self: Expr, cases: Cases<A>): A
} = /* @__PURE__ */ dual(2, traversal.fold)

/**
 * A `fold` whose cases also get the original node, as their second argument.
 *
 * @example
 * ```ts
 * import { Expr, Infix } from "effect-expr"
 *
 * type Found = ReadonlyArray<string>
 * const none = (): Found => []
 * const both = ({ left, right }: { left: Found; right: Found }): Found => [...left, ...right]
 * const quotients = Expr.foldWithNode<Found>({
 *   ...{ Num: none, Var: none, Const: none, Add: both, Sub: both, Mul: both, Pow: both },
 *   Neg: ({ operand }) => operand,
 *   Call: ({ args }) => args.flat(),
 *   Div: (layer, node) => [...both(layer), String(node)]
 * })
 * quotients(Infix.parseUnsafe("1 / x + sin(y / 2)")) // => ["1 / x", "y / 2"]
 * ```
 */
export const foldWithNode: {
  <A>(cases: CasesWithNode<A>): (self: Expr) => A
  <A>(self: Expr, cases: CasesWithNode<A>): A
} = /* @__PURE__ */ dual(2, traversal.fold)

/**
 * A `fold` whose cases are effects. They run one at a time, children first, up to the first failure.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Expr, Infix } from "effect-expr"
 *
 * const refuse = () => Effect.fail("Only sums of numbers")
 * const sum = Expr.foldEffect<number, string>({
 *   ...{ Var: refuse, Const: refuse, Neg: refuse, Sub: refuse, Mul: refuse, Div: refuse, Pow: refuse, Call: refuse },
 *   Num: ({ value }) => Effect.succeed(value),
 *   Add: ({ left, right }) => Effect.succeed(left + right)
 * })
 * Effect.runSync(sum(Infix.parseUnsafe("1 + 2 + 3"))) // => 6
 * ```
 */
export const foldEffect: {
  <A, E = never, R = never>(cases: Cases<A, Effect.Effect<A, E, R>>): (self: Expr) => Effect.Effect<A, E, R>
  <A, E = never, R = never>(self: Expr, cases: Cases<A, Effect.Effect<A, E, R>>): Effect.Effect<A, E, R>
} = /* @__PURE__ */ dual(2, <A, E, R>(self: Expr, cases: Cases<A, Effect.Effect<A, E, R>>) =>
  Effect.gen(function* () {
    const plan = traversal.schedule(self)
    const results: Array<A> = []
    for (const [i, current] of plan.nodes.entries()) {
      const layer = isAtom(current) ? current : traversal.layerWith(current, traversal.gather(plan, i, results))
      results.push(yield* (cases[layer._tag] as (layer: Layer<A>) => Effect.Effect<A, E, R>)(layer))
    }
    return results[results.length - 1]
  })
)

/**
 * Grows an expression top down. `grow` turns a seed into a finished expression, or into a layer with seeds for
 * children. A seed that comes up again (by `===`) gives the same node, so a DAG grows in the time of its size.
 * A seed that contains itself is a defect.
 *
 * @example
 * ```ts
 * import { Expr } from "effect-expr"
 *
 * const tower = Expr.unfold(2, (n) => (n === 0 ? Expr.variable("x") : { _tag: "Pow", left: 0, right: n - 1 }))
 * String(tower) // => "x ^ x ^ x"
 * ```
 */
export const unfold: {
  <Seed>(grow: (seed: Seed) => Expr | Layer<Seed>): (seed: Seed) => Expr
  <Seed>(seed: Seed, grow: (seed: Seed) => Expr | Layer<Seed>): Expr
} = /* @__PURE__ */ dual(2, <Seed>(root: Seed, grow: (seed: Seed) => Expr | Layer<Seed>): Expr =>
  unfoldSeed(root, grow, () => {
    throw new RangeError("Expr.unfold met a seed that contains itself")
  })
)
