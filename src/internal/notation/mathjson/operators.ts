/** MathJSON's operators and symbols, and what each means here. Both directions read this table. */
import type { Expr } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { type Arity, ENCLOSE } from "../../functions/definition.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import type { Language } from "../language.ts"

/** A MathJSON expression: a number, a symbol, an operator with its operands, or the object form of one of these. */
export type Json =
  | number
  | string
  | readonly [string, ...Json[]]
  | { readonly num: string }
  | { readonly sym: string }
  | { readonly fn: readonly [string, ...Json[]] }

/** Builds a call, and reports it if the language lacks the function. */
export type Apply = (name: string, ...args: Array<node.Operand>) => Expr

/** What an operator means. */
export interface Operator {
  readonly arity: Arity
  /** The function that is encoded as this operator, with the same arguments. */
  readonly name?: string
  /** Whether it becomes a chain of binary nodes, and so may have more operands than a call can. */
  readonly isChain?: boolean
  readonly decode: (args: ReadonlyArray<Expr>, apply: Apply) => Expr
}

const atLeast = (min: number): Arity => ({ min, max: Infinity })
const ONE_OR_TWO: Arity = { min: 1, max: 2 }

const same = (name: string, arity: Arity = 1): Operator => ({
  arity,
  name,
  decode: (args, apply) => apply(name, ...args)
})

const unary = (decode: (x: Expr, apply: Apply) => Expr): Operator => ({
  arity: 1,
  decode: ([x], apply) => decode(x, apply)
})

const leftAssociative = (min: number, join: (left: Expr, right: Expr, apply: Apply) => Expr): Operator => ({
  arity: atLeast(min),
  isChain: true,
  decode: (args, apply) => args.reduce((left, right) => join(left, right, apply))
})

const connective = (name: string): Operator => ({ ...leftAssociative(1, (a, b, apply) => apply(name, a, b)), name })

const logarithm = (name: string): Operator => ({
  arity: ONE_OR_TWO,
  name,
  decode: (args, apply) => apply(args.length === 1 ? name : "log", ...args)
})

/** Pairs of a condition and a value. If no condition holds, there is no value. */
const which = (args: ReadonlyArray<Expr>, apply: Apply): Expr => {
  let rest = node.isDigit(args[args.length - 2], 1) ? args[args.length - 1] : apply("sqrt", -1)
  for (let i = args.length - 2; i >= 0; i -= 2)
    rest = node.isDigit(args[i], 1) ? args[i + 1] : apply("if", args[i], args[i + 1], rest)
  return rest
}

/** For a negative `n` and `k`, MathJSON keeps the symmetry between `k` and `n - k`, whereas `binomial` is 0. */
const binomial = ([n, k]: ReadonlyArray<Expr>, apply: Apply): Expr =>
  [n, k].some((arg) => arg._tag === "Num" && arg.value >= 0)
    ? apply("binomial", n, k)
    : apply("binomial", n, apply("if", apply("lt", k, 0), node.sub(n, k), k))

/** Functions of one argument whose names differ only in the capital, or in how an inverse is spelled. */
const ALIKE = `Sqrt Exp Abs Sign Floor Ceil Factorial Not Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Sech Csch
  Arcsin Arccos Arctan Arcsec Arccsc Arsinh Arcosh Artanh Arcoth Arsech Arcsch`.split(/\s+/)

/** The operators of `Functions.special`. */
const SPECIAL: Readonly<Record<string, Operator>> = {
  Gamma: same("gamma"),
  GammaLn: same("lgamma"),
  Digamma: same("digamma"),
  PolyGamma: same("polygamma", 2),
  Erf: same("erf"),
  Erfc: same("erfc"),
  Binomial: { arity: 2, name: "binomial", decode: binomial },
  GCD: same("gcd", atLeast(1)),
  LCM: same("lcm", atLeast(1))
}

/** The comparisons. The decoder splits a chain into pairs. Versions of MathJSON disagree on a chain of `NotEqual`. */
export const COMPARISONS: ReadonlyMap<string, Operator> = new Map([
  ["Less", same("lt", atLeast(2))],
  ["LessEqual", same("le", atLeast(2))],
  ["Greater", same("gt", atLeast(2))],
  ["GreaterEqual", same("ge", atLeast(2))],
  ["Equal", same("eq", atLeast(2))],
  ["NotEqual", same("ne", 2)]
])

const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...ALIKE.map((name) => [name, same(name.replace(/^Ar(?:c(?!o[st]h|sch))?/, "a").toLowerCase())] as const),
  ...COMPARISONS,
  ...Object.entries<Operator>({
    ...SPECIAL,
    Add: leftAssociative(1, node.add),
    Subtract: leftAssociative(2, node.sub),
    Multiply: leftAssociative(1, node.mul),
    InvisibleOperator: leftAssociative(1, node.mul),
    Divide: leftAssociative(2, node.div),
    Rational: { arity: 2, decode: ([a, b]) => node.div(a, b) },
    Power: { arity: 2, decode: ([a, b]) => node.pow(a, b) },
    Negate: unary(node.neg),
    Square: unary((x) => node.pow(x, node.two)),
    Root: same("root", 2),
    Hypot: same("hypot", atLeast(1)),
    Ln: logarithm("ln"),
    Log: logarithm("log10"),
    Lb: same("log2"),
    Log2: unary((x, apply) => apply("log2", x)),
    Lg: unary((x, apply) => apply("log10", x)),
    Log10: unary((x, apply) => apply("log10", x)),
    LogOnePlus: unary((x, apply) => apply("log1p", x)),
    // Its values lie between 0 and π, whereas `acot` is negative for a negative argument.
    Arccot: unary((x, apply) => apply("atan2", 1, x)),
    Arctan2: same("atan2", 2),
    Degrees: unary((x) => node.div(node.mul(x, node.pi), node.num(180))),
    Truncate: same("trunc"),
    Round: same("round", ONE_OR_TWO),
    Min: same("min", atLeast(1)),
    Max: same("max", atLeast(1)),
    Mod: same("mod", 2),
    And: connective("and"),
    Or: connective("or"),
    If: same("if", 3),
    Which: { arity: atLeast(2), decode: which },
    Boole: unary((x) => x),
    Delimiter: unary((x) => x),
    Sequence: unary((x) => x)
  })
])

const HEADS: ReadonlyMap<string | undefined, string> = new Map(
  Array.from(OPERATORS, ([head, { name }]) => [name, head])
)

/** The symbols that have a value here. */
export const CONSTANTS: ReadonlyMap<string, Expr> = new Map<string, Expr>([
  ["Pi", node.pi],
  ["ExponentialE", node.e],
  ["e", node.e],
  ["Half", node.frozen(node.div(node.one, node.two))],
  ["True", node.one],
  ["False", node.zero]
])

/** The symbols without a value here that `LIBRARY_STYLE` does not cover, and the commonest of those that it does. */
const UNSUPPORTED: ReadonlySet<string> = new Set(
  `i ImaginaryUnit NaN Infinity PositiveInfinity NegativeInfinity ComplexInfinity oo Nothing Missing Undefined All Numbers
  Integers Primes Mu0 EulerGamma GoldenRatio CatalanConstant MachineEpsilon`.split(/\s+/)
)

/** MathJSON's library keeps growing, and names its constants and sets like `EulerGamma`. */
const LIBRARY_STYLE = /^[A-Z][a-z]+[A-Z][A-Za-z]*$/

/** Whether a string has the syntax of a symbol. One that starts with `_` is a wildcard. */
export const isSymbol = (text: string): boolean => /^\p{XIDS}\p{XIDC}*$/u.test(text) && text.normalize() === text

/** Whether a symbol means a variable to MathJSON. */
export const isVariable = ({ variables }: Language, name: string): boolean =>
  isSymbol(name) &&
  !CONSTANTS.has(name) &&
  !UNSUPPORTED.has(name) &&
  (variables?.has(name) === true || !(LIBRARY_STYLE.test(name) || OPERATORS.has(name)))

/** What an operator means in a language, if anything. */
export const operatorOf = ({ functions }: Language, head: string): Operator | undefined => {
  const operator = OPERATORS.get(head)
  if (operator !== undefined && !Object.hasOwn(SPECIAL, head)) return operator
  const definition = functions.get(operator?.name ?? head)
  if (definition === undefined || isStandardDefinition(definition)) return undefined
  // Only the library's packs have this key, so a user's own `gamma` is not taken for `Gamma`.
  if (operator !== undefined) return ENCLOSE in definition ? operator : undefined
  return isSymbol(head) ? same(head, definition.arity) : undefined
}

/** The operator that a function is encoded as. A user's function keeps its name, unless that could be MathJSON's. */
export const headOf = (language: Language, name: string): string | undefined =>
  [HEADS.get(name), /^[A-Z]/.test(name) ? undefined : name].find(
    (head) => head !== undefined && operatorOf(language, head) !== undefined
  )
