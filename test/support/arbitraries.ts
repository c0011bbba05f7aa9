import { fc } from "@fast-check/vitest"
import { BigDecimal } from "effect"
import { Expr, Functions, Tree } from "effect-expr"
import { parse } from "./helpers.ts"

type Arbitrary = fc.Arbitrary<Expr.Expr>
export type Point = Record<string, number>

export const NAMES = ["x", "y", "z"]

const recursive = (leaf: Arbitrary, maxDepth: number, branches: (inner: Arbitrary) => Array<Arbitrary>): Arbitrary => {
  let level = leaf
  for (let depth = 0; depth < maxDepth; depth++) {
    level = fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: fc.oneof(...branches(level)), weight: 4 })
  }
  return level
}

const pair = (inner: Arbitrary, make: (a: Expr.Expr, b: Expr.Expr) => Expr.Expr): Arbitrary =>
  fc.tuple(inner, inner).map(([a, b]) => make(a, b))

const arithmetic = (inner: Arbitrary): Array<Arbitrary> => [
  inner.map(Expr.neg),
  ...[Expr.add, Expr.sub, Expr.mul, Expr.div].map((make) => pair(inner, make)),
  fc.tuple(inner, fc.constantFrom(Expr.add, Expr.mul, Expr.sub)).map(([shared, make]) => make(shared, shared))
]

const callOf = (names: ReadonlyArray<string>, inner: Arbitrary): Arbitrary =>
  fc.tuple(fc.constantFrom(...names), inner, inner, inner, fc.nat(2)).map(([name, a, b, c, extra]) => {
    const { arity } = Functions.standard.get(name)!
    const count = typeof arity === "number" ? arity : Math.min(arity.min + extra, arity.max)
    return Expr.call(name, [a, b, c].slice(0, count))
  })

export const STANDARD = Array.from(Functions.standard, ({ name }) => name)

const taking = (count: number) =>
  [...Functions.standard]
    .filter(({ arity }) => (typeof arity === "number" ? arity === count : arity.min <= count && count <= arity.max))
    .map(({ name }) => `@${name}`)

/** The standard functions that take one argument, and two, as they are called in text. */
export const [UNARY, BINARY] = [taking(1), taking(2)]

const exponent = fc.oneof(
  fc.constantFrom(2, 2, 3, -1, -2, 0, 1, 0.5, 4).map(Expr.num),
  fc.constantFrom(Expr.div(1, 2), Expr.div(1, 3), Expr.div(3, 2))
)

const variable = fc.constantFrom(...NAMES).map(Expr.variable)
const plainLeaf = fc.oneof(
  { arbitrary: variable, weight: 6 },
  { arbitrary: fc.constantFrom(0, 1, 1, 2, 2, 3, 4, -1, -2, 0.5, 0.25, 6).map(Expr.num), weight: 5 },
  { arbitrary: fc.constantFrom(Expr.pi, Expr.e), weight: 1 }
)

/** Formulas over x, y and z that call the given functions. */
export const formulaWith = (names: ReadonlyArray<string>, depth = 4): Arbitrary =>
  recursive(plainLeaf, depth, (inner) => [
    ...arithmetic(inner),
    fc.tuple(inner, fc.oneof({ arbitrary: exponent, weight: 3 }, inner)).map(([a, b]) => Expr.pow(a, b)),
    callOf(names, inner),
    callOf(names, inner)
  ])

/** Formulas with any standard function. */
export const formula = formulaWith(STANDARD)

/** Formulas with the functions that algebra knows most about. */
export const algebraic = formulaWith("sqrt sqrt abs exp ln sin cos tan cbrt sinh cosh sign atan max".split(" "))

const EXTREME_SIZES =
  "2^53-1 2^53 2^53+1 9007199254740993 2^40+1 2^64 1e15 1e308 1e309 1e999 1e309+1 1e-309 1e-324 1e-999 " +
  "1/(2^53+1) 1/2^53 1/2^40 1+1e-20 1+1e-309 (2^53+1)/2 1e309/3"

/** Numbers that a double holds only just, only roughly, or not at all. */
export const extremeNumber = fc
  .tuple(fc.constantFrom(...EXTREME_SIZES.split(" ").map((text) => parse(text))), fc.boolean())
  .map(([size, isNegative]) => (isNegative ? Expr.neg(size) : size))

/** Short formulas in x with such numbers as exponents, factors and arguments. */
export const extremeFormula = recursive(
  fc.oneof({ arbitrary: fc.constant(Expr.variable("x")), weight: 4 }, plainLeaf, extremeNumber),
  2,
  (inner) => [
    fc.oneof(...arithmetic(inner)),
    fc.tuple(inner, extremeNumber).map(([a, b]) => Expr.pow(a, b)),
    fc.tuple(inner, extremeNumber, fc.constantFrom(Expr.pow, Expr.mul, Expr.add)).map(([a, b, make]) => make(a, b)),
    callOf(STANDARD, inner),
    callOf("sqrt root exp ln sin cos".split(" "), inner)
  ]
)

/** Sums, products and small powers. */
export const polynomial = recursive(fc.oneof(variable, fc.integer({ min: -4, max: 5 }).map(Expr.num)), 3, (inner) => [
  ...[Expr.add, Expr.sub, Expr.mul].map((make) => pair(inner, make)),
  inner.map(Expr.neg),
  inner.map(Expr.pow(2))
])

/** The same, but never a bare leaf, which no template or rule matches. */
export const compoundPolynomial = fc.oneof(...[Expr.add, Expr.sub, Expr.mul].map((make) => pair(polynomial, make)))

const PIECEWISE = "abs abs min max sign floor ceil trunc round mod sqrt lt le gt ge eq ne not and or if if".split(" ")

/** Each uses a part both outside a branch and inside it, under a condition that may be any number. */
const SHARING = ["a + b + (c ? a : b)", "a * (c ? a : 1)", "a * (1 - (c and a))", "a + (c or a)", "(c ? a : b) - a"]

/** Piecewise formulas whose values are mostly fractions, so that the oracle knows them. */
export const piecewise = recursive(
  fc.oneof({ arbitrary: variable, weight: 2 }, fc.constantFrom(0, 1, 2, 3, 5, -1, 0.5, 0.1).map(Expr.num)),
  3,
  (inner) => [
    fc.oneof(...arithmetic(inner)),
    fc.oneof(
      ...arithmetic(inner),
      fc.tuple(inner, exponent).map(([a, b]) => Expr.pow(a, b))
    ),
    callOf(PIECEWISE, inner),
    callOf(PIECEWISE, inner),
    fc
      .tuple(fc.constantFrom(...SHARING.map((text) => parse(text))), inner, inner, fc.oneof(variable, inner))
      .map(([shape, a, b, c]) => Tree.substitute(shape, { a, b, c }))
  ]
)

export const oddName = fc.oneof(
  fc.constantFrom("x", "e", "pi", "PI", "sin", "max", "neg", "let", "and", "true", "", "a b", "`", "__proto__", "t1"),
  fc.constantFrom("2x", "π", "x²", "\u001b[2J", "\n", "<script>", "\\input{a}", "%", '"', "-", "@f", "f:2", "ｘ", "f"),
  fc.string({ unit: "binary", maxLength: 4 }),
  fc.string({ maxLength: 5 })
)

const anyNumber = fc.oneof(
  fc.integer({ min: -20, max: 20 }).map(Expr.num),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(Expr.num),
  fc.tuple(fc.bigInt(), fc.integer({ min: -400, max: 400 })).map(([n, scale]) => Expr.num(BigDecimal.make(n, scale))),
  fc.constantFrom(Expr.num(9007199254740993n), Expr.num(10n ** 400n))
)

const oddLeaf = fc.oneof(anyNumber, oddName.map(Expr.variable), fc.constantFrom(Expr.pi, Expr.e))
const everyOperator = (inner: Arbitrary) => [...arithmetic(inner), pair(inner, Expr.pow), callOf(STANDARD, inner)]
const operatorCalls = (inner: Arbitrary) => callOf("if and or not lt eq ne mod factorial".split(" "), inner)

/** Any expression of the standard language, with odd names and numbers. */
export const standardExpr = recursive(oddLeaf, 4, (inner) => [...everyOperator(inner), operatorCalls(inner)])

/** Any expression at all: also unknown functions and wrong arities. */
export const anyExpr = recursive(oddLeaf, 4, (inner) => [
  ...everyOperator(inner),
  operatorCalls(inner),
  fc
    .tuple(fc.oneof(oddName, fc.constantFrom(...STANDARD, "pow", "SIN")), fc.array(inner, { maxLength: 3 }))
    .map(([name, args]) => Expr.call(name, args))
])

const pointOf = (value: fc.Arbitrary<number>): fc.Arbitrary<Point> => fc.record({ x: value, y: value, z: value })

/** Points where nothing special happens. */
export const genericPoint = pointOf(fc.integer({ min: -3000, max: 3000 }).map((n) => n / 997 + 0.000_137))

/** Negative, zero and positive points, at which arithmetic on doubles is mostly exact. */
export const edgePoint = pointOf(fc.constantFrom(-3, -2, -1, -0.5, 0, 0, 0.25, 1, 2, 4))

export const anyPoint = fc.oneof(genericPoint, edgePoint)

/** A text with a few characters dropped, doubled or put in. */
export const mutationOf = (texts: fc.Arbitrary<string>): fc.Arbitrary<string> =>
  fc
    .tuple(
      texts,
      fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...Array.from('()[]{}|,;.^_!%@`\\"-2e: '))), {
        minLength: 1,
        maxLength: 3
      })
    )
    .map(([text, edits]) =>
      edits.reduce((current, [place, drop, insert]) => {
        const at = place % (current.length + 1)
        return current.slice(0, at) + insert + current.slice(at + drop)
      }, text)
    )
