/** What all notations share: which names exist, what a call means, and the errors about both. */
import * as BigDecimal from "effect/BigDecimal"
import { type LimitOptions, type Limits, limitsOf } from "../expr/limits.ts"
import type { Call, Const, Expr } from "../expr/model.ts"
import { clip, nearest, writeName } from "../expr/names.ts"
import * as node from "../expr/node.ts"
import { accepts, type Definition, describeArity } from "../functions/definition.ts"
import { functionsOf } from "../functions/standard.ts"
import { definitionOf, type FunctionOptions, type Table } from "../functions/table.ts"
import { parseDecimal } from "../number/decimal.ts"
import { pastLimit, type Problem } from "../parser/error.ts"

/** The options that define a user's own language. */
export interface LanguageOptions extends FunctionOptions, LimitOptions {
  /** The only variables allowed. Listing `e` or `pi` makes it a variable. */
  readonly variables?: ReadonlyArray<string> | ReadonlySet<string> | undefined
}

/** `pow(a, b)` is read as `a ^ b`, so the table does not have it. */
const POW: Definition = { name: "pow", arity: 2 }

/** A language, with its defaults filled in. */
export class Language {
  readonly functions: Table
  readonly variables: ReadonlySet<string> | undefined
  readonly limits: Limits

  constructor(options: LanguageOptions | undefined) {
    this.functions = functionsOf(options)
    this.variables = options?.variables && new Set(options.variables)
    this.limits = limitsOf(options)
  }

  /** The function that a word stands for. */
  resolve(word: string): Definition | undefined {
    const definition = this.functions.resolve(word)
    if (definition !== undefined || !/^(?:pow(?:er)?$|log[_₁₂])/i.test(word)) return definition
    return /^p/i.test(word) ? POW : this.functions.resolve(word.normalize("NFKC").replace("_", ""))
  }

  /** Whether writing a call or a constant by its bare name reads back as the same. */
  readsBack(call: Call | Const): boolean {
    if (call._tag === "Const") return this.variables?.has(call.name) !== true
    const isLn = call.name === "log" && call.args.length === 1
    return definitionOf(call, this.functions) !== undefined && !isLn && writeName(call.name) === call.name
  }

  /** A literal from its text, which has no sign. */
  number(text: string): Expr | Problem {
    const literal = readLiteral(text, this.limits.digits)
    if (literal === "too long") return pastLimit("digits", this.limits.digits, "digits in a number")
    if (literal === "malformed")
      return { reason: { _tag: "InvalidNumber" }, description: `${clip(text)} is not a number` }
    return literal
  }

  /** A variable, if the language has it. */
  variable(name: string): Expr | Problem {
    if (this.variables === undefined || this.variables.has(name)) return node.variable(name)
    const near = nearest(name, this.variables)
    const known = clip(Array.from(this.variables, writeName).join(", "), 120)
    return {
      reason: { _tag: "UnknownVariable", name },
      description: `Unknown variable ${clip(name)}`,
      suggestion: near !== undefined ? `Did you mean ${writeName(near)}?` : `The variables are: ${known || "none"}.`
    }
  }

  /** What a bare word stands for: a constant, a truth value or a variable. */
  word(word: string): Expr | Problem {
    if (this.variables?.has(word) === true) return node.variable(word)
    return valueOfWord(word) ?? this.variable(word)
  }

  /** A function applied to arguments, if it takes that many. */
  call({ arity, name }: Definition, args: ReadonlyArray<Expr>): Expr | Problem {
    if (!accepts(arity, args.length)) {
      return {
        reason: { _tag: "WrongArity", name, expected: arity, actual: args.length },
        description: describeArity(name, arity, args.length),
        suggestion:
          arity === 1 && args.length === 2 && args.every(({ _tag }) => _tag === "Num")
            ? "A comma separates arguments. For a decimal, use a point."
            : `Write ${name}(${["a", "b", "c", "…"].slice(0, typeof arity === "number" ? arity : arity.min).join(", ")}).`
      }
    }
    if (name === "pow") return node.pow(args[0], args[1])
    return node.call(name === "log" && args.length === 1 ? "ln" : name, args)
  }

  /** The problem of calling a name that is no function. */
  unknownFunction(name: string, otherwise?: string): Problem {
    const near = nearest(
      name,
      Array.from(this.functions, (definition) => definition.name)
    )
    return {
      reason: { _tag: "UnknownFunction", name },
      description: `Unknown function ${clip(name)}`,
      suggestion: near === undefined ? otherwise : `Did you mean ${near}?`
    }
  }
}

/** Whether `f x` may stand for `f(x)`. */
export const isUnary = ({ arity }: Definition): boolean => accepts(arity, 1) && !accepts(arity, 3)

/** The constant or truth value that a word names. */
export const valueOfWord = (word: string): Expr | undefined => {
  switch (word.length === 2 || word.length === 4 || word.length === 5 ? word.toLowerCase() : word) {
    case "e":
      return node.constant("e")
    case "pi":
    case "π":
      return node.constant("pi")
    case "true":
      return node.num(1)
    case "false":
      return node.num(0)
    default:
      return undefined
  }
}

/** The decimals of small whole numbers, made at first use. */
const SMALL: Array<BigDecimal.BigDecimal | undefined> = Array.from({ length: 1000 })

/** The usual literal, of up to 15 digits and no exponent, read without patterns or long arithmetic. */
const shortDecimal = (text: string): Expr | undefined => {
  let digits = 0
  let scale = -1
  let unit = 1
  if (text.length === 0 || text.length > 15 || text === ".") return undefined
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48
    if (digit === -2 && scale < 0) scale = 0
    else if (digit < 0 || digit > 9) return undefined
    else {
      digits = digits * 10 + digit
      if (scale < 0) continue
      scale++
      unit *= 10
    }
  }
  if (scale < 0 && digits < SMALL.length) return node.literal((SMALL[digits] ??= node.num(digits).exact), digits)
  // Both are exact in a double, so their quotient is the nearest double.
  const value = digits / unit
  for (scale = digits === 0 ? 0 : Math.max(scale, 0); digits > 0 && digits % 10 === 0; scale--) digits /= 10
  return node.literal(BigDecimal.make(BigInt(digits), scale), value)
}

/** A literal from its text, unless that is malformed or has more than `maxDigits` digits. */
export const readLiteral = (text: string, maxDigits: number): Expr | "malformed" | "too long" => {
  const short = text.length <= maxDigits ? shortDecimal(text) : undefined
  if (short !== undefined) return short
  const exact = parseDecimal(text, maxDigits)
  return typeof exact === "string" ? exact : node.literal(exact)
}

/** The functions of which `f^-1` is the inverse, with its name. */
export const inverseOf = (name: string): string | undefined =>
  /^(sin|cos|tan|cot|sec|csc)h?$/.test(name) ? `a${name}` : undefined
