/**
 * Terms are the intermediate representation between the tape and a target's text. Each is a template applied to other
 * terms. Equal terms are one object, and constants are folded. A term is safe to compute anywhere, without aborting a
 * query, unless it is pinned, that is, kept inside the branch that guards it.
 */
import type { Budget } from "../../core/budget.ts"
import { standardDefinition } from "../../functions/standard.ts"
import * as Bounds from "./bounds.ts"
import { type CodeTemplate, parseTemplate, Precedence, verbatim } from "./template.ts"
import type { Natives, Target } from "./target.ts"

interface Syntax {
  /** Its place in `Terms.all`, which is after those of its operands. */
  readonly index: number
  readonly template: CodeTemplate
  readonly args: ReadonlyArray<TermNode>
  /** It has to be written in its place, and may not be computed beforehand. */
  readonly isPinned: boolean
}

/** A number, or no value. */
export interface Term extends Syntax, Bounds.Bounds {
  readonly _tag: "Term"
  readonly constant: number | undefined
}

/**
 * A condition that is decided at run time. It is false where an operand has no value, so conditions are never negated.
 */
export interface Condition extends Syntax {
  readonly _tag: "Condition"
}

export type TermNode = Term | Condition

/** A condition, or the outcome of one that is known already. */
export type Test = Condition | boolean

/** A term, or a number as shorthand for a constant term. */
export type Value = Term | number

/** A test, and the value where it is the first to hold. */
export type Branch = readonly [Test, Value]

/** The cost of one term in time and memory, in units of `limits.work`. */
const COST = 20

const LARGEST_FLOAT = 3.4028234663852886e38

const PRECEDENCES = {
  "+": Precedence.Sum,
  "-": Precedence.Sum,
  "*": Precedence.Product,
  "/": Precedence.Product
} as const

/** Makes the terms for one target. */
export class Terms {
  readonly target: Target
  readonly all: Array<TermNode> = []
  readonly #budget: Budget
  readonly #templates = new Map<string, CodeTemplate>()
  readonly #terms = new Map<CodeTemplate, Map<string, Term>>()
  readonly #conditions = new Map<CodeTemplate, Map<string, Condition>>()
  readonly #constants = new Map<number, Term>()
  #isPinning = false

  constructor(target: Target, budget: Budget) {
    this.target = target
    this.#budget = budget
  }

  #template(key: string, make: () => CodeTemplate = () => parseTemplate(key)): CodeTemplate {
    const template = this.#templates.get(key) ?? make()
    this.#templates.set(key, template)
    return template
  }

  #intern<A extends TermNode>(
    table: Map<CodeTemplate, Map<string, A>>,
    template: CodeTemplate,
    args: ReadonlyArray<TermNode>,
    make: (index: number, isPinned: boolean) => A
  ): A {
    this.#budget.spend(1)
    const known = table.get(template) ?? new Map<string, A>()
    const key = args.map(({ index }) => index).join()
    const isPinned = this.#isPinning && args.length > 0
    const found = known.get(key) ?? (isPinned ? known.get(`${key} pinned`) : undefined)
    if (found !== undefined) return found
    this.#budget.spend(COST)
    const node = make(this.all.length, isPinned)
    this.all.push(node)
    table.set(template, known.set(isPinned ? `${key} pinned` : key, node))
    return node
  }

  /** A term from any template, with the given bounds. */
  term(template: CodeTemplate | string, args: ReadonlyArray<TermNode>, bounds: Bounds.Bounds, constant?: number): Term {
    const shape = typeof template === "string" ? this.#template(template) : template
    const { nearest = Number } = this.target
    return this.#intern(this.#terms, shape, args, (index, isPinned) => ({
      _tag: "Term",
      index,
      template: shape,
      args,
      isPinned,
      low: nearest(bounds.low),
      high: nearest(bounds.high),
      mayBeNaN: bounds.mayBeNaN,
      mayBeNegativeZero: bounds.mayBeNegativeZero,
      constant
    }))
  }

  #condition(template: CodeTemplate, args: ReadonlyArray<TermNode>): Condition {
    return this.#intern(this.#conditions, template, args, (index, isPinned) => ({
      _tag: "Condition",
      index,
      template,
      args,
      isPinned
    }))
  }

  /** The terms that `make` builds are computed only where their branch is taken. Each use repeats them, so keep them few. */
  pinned(make: () => Term): Term {
    const before = this.#isPinning
    this.#isPinning = true
    const term = make()
    this.#isPinning = before
    return term
  }

  /** The term for a value. */
  of(value: Value): Term {
    if (typeof value !== "number") return value
    const known = this.#constants.get(value)
    if (known !== undefined) return known
    const { infinity, literal, nearest = Number, noValue } = this.target
    const size = Math.abs(value)
    const text = Number.isNaN(value) ? noValue : nearest(size) === Infinity ? infinity : literal(size)
    const template = value < 0 ? verbatim(`-${text}`, Precedence.Prefix) : verbatim(text)
    const bounds = { ...Bounds.between(value || 0, value || 0), mayBeNegativeZero: false }
    const term = this.term(template, [], bounds, value + 0)
    this.#constants.set(value, term)
    return term
  }

  /** A value that has the type double on its own, which a bare literal may not. */
  typed(value: Value): Term {
    const [term, { typed }] = [this.of(value), this.target]
    return typed === undefined || !Number.isFinite(term.constant) ? term : this.term(typed, [term], term)
  }

  /** The constant that an operation comes to, if its operands are constants or one has no value. */
  #folded(args: ReadonlyArray<Term>, compute: (...values: Array<number>) => number): Term | undefined {
    const values = args.map(({ constant }) => constant)
    if (values.some(Number.isNaN)) return this.of(NaN)
    return values.every((value) => value !== undefined) ? this.of(compute(...values)) : undefined
  }

  #infix(symbol: string, precedence: number, left: number): CodeTemplate {
    return this.#template(symbol, () => parseTemplate(`$0 ${symbol} $1`, precedence, [left, precedence + 1]))
  }

  #arithmetic(
    symbol: keyof typeof PRECEDENCES,
    values: readonly [Value, Value],
    compute: (a: number, b: number) => number,
    bounds: (a: Term, b: Term) => Bounds.Bounds
  ): Term {
    const args = values.map((value) => this.of(value))
    const template = this.#infix(symbol, PRECEDENCES[symbol], PRECEDENCES[symbol])
    return this.#folded(args, compute) ?? this.term(template, args, bounds(args[0], args[1]))
  }

  neg(value: Value): Term {
    const a = this.of(value)
    // The operand is an atom, since two minus signs start a comment in SQL.
    const template = this.#template("-#0", () => parseTemplate("-#0", Precedence.Prefix))
    return this.#folded([a], (x) => -x) ?? this.term(template, [a], Bounds.negation(a))
  }

  add(a: Value, b: Value): Term {
    return this.#arithmetic("+", [a, b], (x, y) => x + y, Bounds.sum)
  }

  sub(a: Value, b: Value): Term {
    const bounds = (x: Term, y: Term): Bounds.Bounds => Bounds.sum(x, Bounds.negation(y))
    return this.#arithmetic("-", [a, b], (x, y) => x - y, bounds)
  }

  mul(a: Value, b: Value): Term {
    if (this.of(a).constant === 1 || this.of(b).constant === 1) return this.of(this.of(a).constant === 1 ? b : a)
    return this.#arithmetic("*", [a, b], (x, y) => x * y, a === b ? Bounds.square : Bounds.product)
  }

  /** The target's own division, with no guard. */
  div(a: Value, b: Value): Term {
    return this.of(b).constant === 1 ? this.of(a) : this.#arithmetic("/", [a, b], (x, y) => x / y, Bounds.quotient)
  }

  /** Whether the target has a function of its own. */
  has(name: keyof Natives): boolean {
    return this.target.natives[name] !== undefined
  }

  /** The target's own version of a standard function, with no guard. */
  call(name: keyof Natives, ...values: ReadonlyArray<Value>): Term {
    const args = values.map((value) => this.of(value))
    const [text, definition] = [this.target.natives[name], standardDefinition(name, args.length)]
    if (text === undefined || definition === undefined) throw new TypeError(`${this.target.title} has no ${name}`)
    if (name === "abs" && args[0].low >= 0 && args[0].constant === undefined) return args[0]
    return this.#folded(args, definition.evaluate) ?? this.term(text, args, Bounds.ofCall(definition, args))
  }

  abs(value: Value): Term {
    return this.call("abs", value)
  }

  /** The value of the first branch whose test holds, or else `otherwise`, which by default is no value. */
  choose(branches: ReadonlyArray<Branch>, otherwise: Value = NaN, known?: Bounds.Bounds): Term {
    const certain = branches.findIndex(([test]) => test === true)
    const last = this.of(certain < 0 ? otherwise : branches[certain][1])
    const open = (certain < 0 ? branches : branches.slice(0, certain)).flatMap(([test, value]) =>
      typeof test === "boolean" ? [] : [{ test, value: this.of(value) }]
    )
    if (open.every(({ value }) => value === last)) return last
    const rest = Number.isNaN(last.constant) ? [] : [last]
    const values = [...open.map(({ value }) => value), ...rest].filter(({ constant }) => !Number.isNaN(constant))
    const isTyped = values.some(({ constant }) => !Number.isFinite(constant))
    const args = open.flatMap(({ test, value }, i) => [test, i === 0 && !isTyped ? this.typed(value) : value])
    const template = this.#template(`${open.length} ${rest.length}`, () =>
      this.target.choice(open.length, rest.length > 0)
    )
    return this.term(template, [...args, ...rest], known ?? Bounds.union(values))
  }

  /** A value where a test holds, and none elsewhere. */
  only(test: Test, value: Value): Term {
    return this.choose([[test, value]])
  }

  #compare(symbol: string, a: Term, b: Term): Condition {
    return this.#condition(this.#infix(symbol, Precedence.Comparison, Precedence.Sum), [a, b])
  }

  /** A test as text, even if its outcome is known already. */
  condition(test: Test): Condition {
    return typeof test === "boolean" ? this.#compare(this.target.equals, this.of(1), this.of(Number(test))) : test
  }

  #withoutNaN(a: Term): Term {
    const { withoutNaN } = this.target
    return withoutNaN === undefined || !a.mayBeNaN ? a : this.term(withoutNaN, [a], { ...a, mayBeNaN: false })
  }

  #order(lesser: Value, greater: Value, orEqual: boolean): Test {
    const [a, b] = [this.of(lesser), this.of(greater)]
    if (Number.isNaN(a.constant) || Number.isNaN(b.constant) || (orEqual ? a.low > b.high : a.low >= b.high))
      return false
    if (a.constant !== undefined && b.constant !== undefined) return true
    const [equal, above] = [orEqual ? "=" : "", this.#withoutNaN(b)]
    return a.constant === undefined ? this.#compare(`<${equal}`, a, above) : this.#compare(`>${equal}`, above, a)
  }

  lt(a: Value, b: Value): Test {
    return this.#order(a, b, false)
  }

  le(a: Value, b: Value): Test {
    return this.#order(a, b, true)
  }

  eq(left: Value, right: Value): Test {
    const [a, b] = [this.of(left), this.of(right)]
    if (Number.isNaN(a.constant) || Number.isNaN(b.constant) || a.low > b.high || b.low > a.high) return false
    if (a.constant !== undefined && b.constant !== undefined) return true
    // A C compiler warns of a comparison of something with itself.
    if (a === b) return this.hasValue(a)
    return this.#compare(this.target.equals, a, a.mayBeNaN ? this.#withoutNaN(b) : b)
  }

  hasValue(a: Value): Test {
    return this.le(a, Infinity)
  }

  isFinite(value: Value): Test {
    const [a, { isFinite }] = [this.of(value), this.target]
    if (a.constant !== undefined) return Number.isFinite(a.constant)
    return isFinite === undefined ? this.lt(this.abs(a), Infinity) : this.#condition(this.#template(isFinite), [a])
  }

  /** An infinity counts as an integer. */
  isInteger(a: Value): Test {
    return this.eq(a, this.call("floor", a))
  }

  #connect(word: string, tests: ReadonlyArray<Test>, decisive: boolean): Test {
    if (tests.includes(decisive)) return decisive
    const open = [...new Set(tests)].filter((test) => typeof test !== "boolean")
    if (open.length < 2) return open[0] ?? !decisive
    const text = open.map((_, i) => `$${i}`).join(` ${word} `)
    const precedences = open.map(() => this.target.logicPrecedence ?? Precedence.Comparison)
    return this.#condition(
      this.#template(text, () => parseTemplate(text, Precedence.Logic, precedences)),
      open
    )
  }

  and(...tests: ReadonlyArray<Test>): Test {
    return this.#connect(this.target.and, tests, false)
  }

  or(...tests: ReadonlyArray<Test>): Test {
    return this.#connect(this.target.or, tests, true)
  }

  // The guards give their operand where it passes, and no value elsewhere. They may let a NaN through as it is.

  /** Guards a value with a lower bound, which may be included or not. */
  from(value: Value, low: number, isIncluded: boolean): Term {
    const a = this.of(value)
    const passes = (end: number): boolean => (isIncluded ? end >= low : end > low)
    if (passes(a.low) || !passes(a.high)) return passes(a.low) ? a : this.of(NaN)
    const test = this.#compare(isIncluded ? ">=" : ">", a, this.of(low))
    return this.choose([[test, a]], NaN, Bounds.between(isIncluded ? low : low + Number.MIN_VALUE, a.high, a.mayBeNaN))
  }

  /** Guards a value with an upper bound on its absolute value, which may be included or not. */
  upTo(value: Value, size: number, isIncluded: boolean): Term {
    const a = this.of(value)
    const largest = Math.max(-a.low, a.high)
    if (isIncluded ? largest <= size : largest < size) return a
    const test = size === Infinity ? this.isFinite(a) : this.#order(this.abs(a), size, isIncluded)
    const bound = Math.min(size, this.target.nearest === undefined ? Number.MAX_VALUE : LARGEST_FLOAT)
    const bounds = Bounds.between(Math.max(a.low, -bound), Math.min(a.high, bound))
    return this.choose([[test, a]], NaN, { ...bounds, mayBeNegativeZero: a.mayBeNegativeZero })
  }

  finite(value: Value): Term {
    return this.upTo(value, Infinity, false)
  }

  nonZero(value: Value): Term {
    const a = this.of(value)
    if (!Bounds.mayBeZero(a) || a.constant !== undefined) return a.constant === 0 ? this.of(NaN) : a
    const bounds = Bounds.between(a.low || Number.MIN_VALUE, a.high || -Number.MIN_VALUE, a.mayBeNaN)
    const { differs, unlessZero } = this.target
    if (unlessZero !== undefined) return this.term(unlessZero, [a], bounds)
    return this.choose([[this.#compare(differs, a, this.of(0)), a]], NaN, bounds)
  }

  /** The same number, but 0 for −0. */
  unsigned(a: Term): Term {
    return a.mayBeNegativeZero ? this.add(a, 0) : a
  }
}
