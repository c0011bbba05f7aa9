/**
 * Decodes MathJSON in two passes, neither recursive. The first unfolds the document into a syntax tree: an `Expr` with a
 * call for each operator and a variable for each symbol. The second gives each node its meaning, bottom up.
 */
import * as Result from "effect/Result"
import { heightOf } from "../../expr/hash.ts"
import { sizeOf } from "../../expr/header.ts"
import { toExpr } from "../../expr/literal.ts"
import type { Call, Expr, Layer, Path } from "../../expr/model.ts"
import * as node from "../../expr/node.ts"
import { gather, pathTo, schedule } from "../../expr/traversal.ts"
import { unfoldSeed } from "../../expr/unfold-seed.ts"
import { accepts, describeArity } from "../../functions/definition.ts"
import * as Q from "../../number/rational/fraction.ts"
import { extraSizeAsTree, extraSizeOfLength, maxExtraSize } from "../extra-size.ts"
import type { Language } from "../language.ts"
import { isRecord } from "../schema/decode.ts"
import {
  callError,
  decodeNumber,
  describeValue,
  EntryError,
  extraSizeMessage,
  type JsonPath,
  limitMessage,
  type SchemaResult,
  variableError
} from "../schema/errors.ts"
import { type Apply, COMPARISONS, CONSTANTS, isSymbol, isVariable, type Operator, operatorOf } from "./operators.ts"

const REPEATING = /^([+-]?\d*)\.(\d*)\((\d+)\)([eE][+-]?\d+)?$/
const ROUND_BRACKETS = /^'?\(,?\)'?$/

/** The value of a number string, or what is wrong with it. */
const parseNumber = (language: Language, source: string): Expr | string => {
  // The format ignores white space, and a final `n` or `d` that marks a big number.
  const text = source.replace(/\s/g, "").replace(/(?<=\d)[nd]$/, "")
  const [, integer, fixed, period, exponent] = REPEATING.exec(text) ?? []
  if (period === undefined) return decodeNumber(language, text)
  if (text.length > language.limits.digits) return limitMessage(language, "digits")
  const numerator = BigInt(`${integer}${fixed}${period}0`) / 10n - BigInt(`${integer}${fixed}0`) / 10n
  const value = toExpr(Q.make(numerator, BigInt("9".repeat(period.length) + "0".repeat(fixed.length))), false)
  if (exponent === undefined) return value
  const scale = decodeNumber(language, `1${exponent}`)
  return typeof scale === "string" ? scale : node.mul(value, scale)
}

/** The first pass. What cannot be read becomes a leaf with an entry in `errors`. */
const parse = (language: Language, document: unknown, errors: Map<Expr, string>): Expr => {
  let [nodesLeft, extraSizeLeft] = [language.limits.nodes - 1, maxExtraSize(language.limits)]
  const error = (message: string): Expr => {
    const leaf = node.variable("")
    errors.set(leaf, message)
    return leaf
  }
  const atom = (text: string, isNumber: boolean): Expr => {
    if ((extraSizeLeft -= extraSizeOfLength(text.length)) < 0) return error(extraSizeMessage(language))
    if (!isNumber) return isSymbol(text) ? node.variable(text) : error(`Unsupported string ${describeValue(text)}`)
    const number = parseNumber(language, text)
    return typeof number === "string" ? error(number) : number
  }
  const application = (items: ReadonlyArray<unknown>): Expr | Layer<unknown> => {
    const [head, , brackets] = items
    const name = isRecord(head) ? head.sym : head
    if (typeof name !== "string") return error(`Expected the name of an operator, got ${describeValue(head)}`)
    const operator = operatorOf(language, name)
    if (operator === undefined) return error(`Unsupported operator ${describeValue(name)}`)
    const marks = isRecord(brackets) ? brackets.str : brackets
    const hasMarks = name === "Delimiter" && typeof marks === "string" && items.length === 3
    if (hasMarks && !ROUND_BRACKETS.test(marks)) return error(`Unsupported Delimiter ${describeValue(marks)}`)
    const count = hasMarks ? 1 : items.length - 1
    if (!accepts(operator.arity, operator.isChain === true ? Math.min(count, 2) : count))
      return error(describeArity(name, operator.arity, count))
    if ((nodesLeft -= count) < 0) return error(limitMessage(language, "nodes"))
    return { _tag: "Call", name, args: Array.from({ length: count }, (_, i) => items[i + 1]) }
  }
  const grow = (json: unknown): Expr | Layer<unknown> => {
    if (typeof json === "number") return atom(String(json), true)
    if (typeof json === "string") return atom(json, /^[+-]?\.?\d/.test(json))
    if (Array.isArray(json)) return application(json)
    if (isRecord(json) && ["num", "sym", "fn", "str"].filter((key) => json[key] !== undefined).length === 1) {
      if (typeof json.num === "string") return atom(json.num, true)
      if (typeof json.sym === "string") return atom(json.sym, false)
      if (typeof json.str === "string") return error(`Unsupported string ${describeValue(json.str)}`)
      if (Array.isArray(json.fn)) return application(json.fn)
    }
    return error(`Expected a number, a symbol, an array, { num }, { sym } or { fn }, got ${describeValue(json)}`)
  }
  return unfoldSeed(document, grow, () => error("This node contains itself"))
}

const is = (syntax: Expr, ...heads: Array<string>): syntax is Call =>
  syntax._tag === "Call" && heads.includes(syntax.name)
const isNumber = (syntax: Expr): boolean => (is(syntax, "Negate") ? syntax.args[0] : syntax)._tag === "Num"

/** What else two operands of `InvisibleOperator` may be, if not a product. */
const otherReading = (language: Language, left: Expr, right: Expr): string | undefined => {
  const isFraction = is(right, "Divide", "Rational")
    ? right.args.every(isNumber)
    : right._tag === "Var" && right.name === "Half"
  if (isNumber(left) && (isFraction || right._tag === "Num")) return "one number. Write Add or Multiply"
  const callee = is(left, "Negate") ? left.args[0] : left
  if (callee._tag !== "Var" || !is(right, "Delimiter")) return undefined
  return CONSTANTS.has(callee.name) || language.variables?.has(callee.name) === true
    ? undefined
    : `a call of ${describeValue(callee.name)}. Write Multiply, or list it among the variables`
}

/** `x^(p/q)` with an odd `q`, which MathJSON takes for a real root even if `x` is negative. */
const oddRoot = (base: Expr, exponent: Expr, apply: Apply): Expr | undefined => {
  if (!is(exponent, "Rational") || base._tag === "Const" || (base._tag === "Num" && base.value > 0)) return undefined
  const [p, q] = exponent.args.map((arg) => (arg._tag === "Num" && arg.exact.scale <= 0 ? arg.value : NaN))
  if (!Number.isSafeInteger(p) || !Number.isSafeInteger(q) || q === 0) return undefined
  const { denominator, numerator } = Q.make(BigInt(p), BigInt(q))
  if (denominator === 1n || denominator % 2n === 0n) return undefined
  const root = apply("root", base, node.num(denominator))
  return numerator === 1n ? root : node.pow(root, node.num(numerator))
}

/** The meaning of a symbol, or why it has none. */
const symbol = (language: Language, name: string): Expr | string => {
  if (name.length === 1 && language.variables?.has(name) === true) return node.variable(name)
  if (!isVariable(language, name)) return CONSTANTS.get(name) ?? `Unsupported symbol ${describeValue(name)}`
  return variableError(language, name) ?? node.variable(name)
}

/** The second pass. It gives the meaning of a node from those of its operands, or says why it has none. */
const interpreter = (language: Language): ((syntax: Expr, args: ReadonlyArray<Expr>) => Expr | string) => {
  let lacking: string | undefined
  const apply: Apply = (name, ...args) => {
    if (callError(language, name, args.length) !== undefined) lacking ??= name
    return node.apply(name, ...args)
  }
  // The first and the last operand of each comparison, since `a < b <= c` comes as ["LessEqual", ["Less", a, b], c].
  const ends = new Map<Expr, readonly [Expr, Expr]>()
  const chain = (syntax: Call, args: ReadonlyArray<Expr>, { decode }: Operator): Expr | string => {
    const nested = syntax.args.filter((arg) => ends.has(arg))
    if (nested.length > 0 && is(syntax, "Equal", "NotEqual"))
      return `${syntax.name} of a comparison may be a chain or compare truth values. Write And, or add a Delimiter`
    const operands = syntax.args.map((arg, i) => ends.get(arg) ?? [args[i], args[i]])
    ends.set(syntax, [operands[0][0], operands[operands.length - 1][1]])
    return operands
      .flatMap(([first], i) => [
        ...(i > 0 ? [decode([operands[i - 1][1], first], apply)] : []),
        ...(ends.has(syntax.args[i]) ? [args[i]] : [])
      ])
      .reduce((left, right) => apply("and", left, right))
  }
  const application = (syntax: Call, args: ReadonlyArray<Expr>): Expr | string => {
    const { args: operands, name } = syntax
    const operator = operatorOf(language, name) as Operator
    if (COMPARISONS.has(name)) return chain(syntax, args, operator)
    if (name === "Which" && args.length % 2 === 1) return "Which takes pairs of a condition and a value"
    for (let i = 1; name === "InvisibleOperator" && i < operands.length; i++) {
      const reading = otherReading(language, operands[i - 1], operands[i])
      if (reading !== undefined) return `InvisibleOperator may be a product or ${reading}`
    }
    return (name === "Power" ? oddRoot(args[0], operands[1], apply) : undefined) ?? operator.decode(args, apply)
  }
  return (syntax, args) => {
    if (syntax._tag === "Var") return symbol(language, syntax.name)
    // Only a repeating decimal has other nodes than calls, and they already mean what they say.
    if (syntax._tag !== "Call") return syntax
    const meaning = application(syntax, args)
    return lacking === undefined ? meaning : `${syntax.name} needs the function ${lacking}, which this language lacks`
  }
}

/** The keys that lead to a node of the syntax tree in the document. */
const keysTo = (json: unknown, path: Path): JsonPath =>
  path.flatMap((position) => {
    const keys = isRecord(json) ? ["fn", position + 1] : [position + 1]
    json = ((isRecord(json) ? json.fn : json) as ReadonlyArray<unknown>)[position + 1]
    return keys
  })

/** Decodes the short and the object form. An object that occurs several times becomes one shared node. */
export const decode = (language: Language, document: unknown): SchemaResult<Expr> => {
  const { nesting, nodes } = language.limits
  const errors = new Map<Expr, string>()
  const tree = parse(language, document, errors)
  if (heightOf(tree) > nesting) return new EntryError([], limitMessage(language, "nesting")).failAt()
  const plan = schedule(tree)
  const interpret = interpreter(language)
  const values: Array<Expr> = []
  for (const [i, syntax] of plan.nodes.entries()) {
    const value = errors.get(syntax) ?? interpret(syntax, gather(plan, i, values))
    if (typeof value === "string") return new EntryError(keysTo(document, pathTo(plan, i)), value).failAt()
    values.push(value)
  }
  const expr = values[values.length - 1]
  if (Math.max(sizeOf(tree), sizeOf(expr)) > nodes) return new EntryError([], limitMessage(language, "nodes")).failAt()
  return extraSizeAsTree(plan) > maxExtraSize(language.limits)
    ? new EntryError([], extraSizeMessage(language)).failAt()
    : Result.succeed(expr)
}
