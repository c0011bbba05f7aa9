/** Name resolution, which all notations share: which variables and functions exist, and the errors about them. */
import * as BigDecimal from "effect/BigDecimal"
import { expectVariables } from "../core/arguments.ts"
import { type LimitOptions, type Limits, limitsOf } from "../core/limits.ts"
import type { Call, Const, Expr } from "../expr/model.ts"
import { clip, nearest, equalsIgnoringCase, printName } from "../core/names.ts"
import * as node from "../expr/node.ts"
import { type OperatorSyntax, operatorOf } from "../expr/precedence.ts"
import { accepts, countsOf, type Definition, describeArity, spellingsOf } from "../functions/definition.ts"
import { functionsOf, type StandardName } from "../functions/standard.ts"
import { withOmitted, definitionOf, type FunctionOptions, type Table } from "../functions/table.ts"
import { parseDecimal, readOnly } from "../number/rational/decimal.ts"
import { ambiguous, pastLimit, type Problem } from "../parser/error.ts"
import { arityHint, unknownFunctionHint } from "./parsing/function-hints.ts"

/** The options that define a user's own language. */
export interface LanguageOptions extends FunctionOptions, LimitOptions {
  /** The only variables allowed. Listing `e` or `pi` makes it a variable. */
  readonly variables?: ReadonlyArray<string> | ReadonlySet<string> | undefined
}

/** The options of every parser. */
export interface ParseOptions extends LanguageOptions {
  /**
   * Make equal subexpressions one object, as `Dag.share` does. For generated formulas, which repeat themselves. Unless it is
   * `false`, `Infix` shares repeated brackets in any text of 10,000 characters or more.
   */
  readonly share?: boolean | undefined
}

/** `pow(a, b)` is read as `a ^ b`, so the table does not have it. */
const POW: Definition = { name: "pow", spellings: ["power"], arity: 2 }
const POW_SPELLINGS = new Set(spellingsOf(POW))

/** What starts the base in `log_2` and `log₁₀`. */
const BASE_MARKS = new Set("_₁₂")

const omitted = (name: string): Problem => ({
  reason: { _tag: "UnknownFunction", name },
  description: `The function ${clip(name)} is not part of this language`
})

/** A language, with its defaults filled in. */
export class Language {
  readonly functions: Table
  /** `functions` plus the omitted ones. Their names keep their syntax, so `sin x` is an error rather than a product. */
  readonly vocabulary: Table
  readonly variables: ReadonlySet<string> | undefined
  readonly limits: Limits
  /** The variables that are spelled like a constant or a truth value, keyed by their lower-case spelling. */
  #lookalikes: ReadonlyMap<string, string> | undefined

  constructor(options: LanguageOptions | undefined) {
    this.functions = functionsOf(options)
    this.vocabulary = withOmitted(this.functions)
    this.variables = options?.variables && expectVariables(options.variables)
    this.limits = limitsOf(options)
  }

  /** The function that a word stands for, even if it is omitted. */
  resolve(word: string): Definition | undefined {
    const definition = this.vocabulary.resolve(word)
    if (definition !== undefined || word.length < 3) return definition
    const lower = word.toLowerCase()
    if (POW_SPELLINGS.has(lower)) return POW
    const hasBase = lower.startsWith("log") && BASE_MARKS.has(word[3])
    return hasBase ? this.vocabulary.resolve(word.normalize("NFKC").replace("_", "")) : undefined
  }

  /** The function that `f^-1` stands for. This notation is conventional only when the inverse is an arc function. */
  inverseOf({ name }: Definition): Definition | undefined {
    const arc = this.vocabulary.resolve(`arc${name}`)
    return arc?.inverse === name ? arc : undefined
  }

  /** Whether `Functions.omit` took a function out. */
  omits(name: string): boolean {
    return this.vocabulary !== this.functions && !this.functions.get(name) && this.vocabulary.get(name) !== undefined
  }

  /** The infix operator for a call with `count` arguments, if there is one that this language can parse. */
  operatorOf(name: string, count: number): OperatorSyntax | undefined {
    return this.omits(name) ? undefined : operatorOf(name, count)
  }

  /** Whether the function's name is also its operator, as with `and`. */
  isKeyword(name: string, count: number): boolean {
    return this.operatorOf(name, count)?.symbol === name
  }

  /** Whether a call or a constant, printed by its bare name, parses back to the same node. */
  roundTrips(call: Call | Const): boolean {
    if (call._tag === "Const") return this.variables?.has(call.name) !== true
    const isLn = call.name === "log" && call.args.length === 1
    return definitionOf(call, this.functions) !== undefined && !isLn && printName(call.name) === call.name
  }

  /** A literal from its text, which has no sign. */
  number(text: string): Expr | Problem {
    const literal = parseLiteral(text, this.limits.digits)
    if (literal === "too long") return pastLimit("digits", this.limits.digits, "digits in a number")
    if (literal === "malformed")
      return { reason: { _tag: "InvalidNumber" }, description: `${clip(text)} is not a number` }
    return literal
  }

  /** A variable, if the language has it. */
  variable(name: string): Expr | Problem {
    if (this.variables === undefined || this.variables.has(name)) return node.variable(name)
    const near = nearest(name, this.variables)
    const known = clip(Array.from(this.variables, printName).join(", "), 120)
    return {
      reason: { _tag: "UnknownVariable", name },
      description: `Unknown variable ${clip(name)}`,
      suggestion: near !== undefined ? `Did you mean ${printName(near)}?` : `The variables are: ${known || "none"}.`
    }
  }

  /** What a bare word stands for: a constant, a truth value or a variable. */
  word(word: string): Expr | Problem {
    if (this.variables?.has(word) === true) return node.variable(word)
    const value = valueOfWord(word)
    if (value === undefined) return this.variable(word)
    // The printers write `pi` for the constant, whatever else is listed.
    if (this.variables === undefined || word.length === 1 || word === "pi") return value
    this.#lookalikes ??= new Map([...this.variables].filter(valueOfWord).map((name) => [name.toLowerCase(), name]))
    const listed = this.#lookalikes.get(word.toLowerCase())
    return listed === undefined ? value : ambiguous(word, [listed, value._tag === "Const" ? "@pi" : String(value)])
  }

  /** The call that an operator or a pair of brackets stands for, if the language has it. */
  operation(name: StandardName, args: ReadonlyArray<Expr>): Expr | Problem {
    return this.omits(name) ? omitted(name) : node.call(name, args)
  }

  /** A function applied to arguments, if the language has it and it takes that many. */
  call({ arity, name }: Definition, args: ReadonlyArray<Expr>): Expr | Problem {
    if (this.omits(name)) return omitted(name)
    if (!accepts(arity, args.length)) {
      return {
        reason: { _tag: "WrongArity", name, expected: arity, actual: args.length },
        description: describeArity(name, arity, args.length),
        suggestion:
          arityHint(name, args.length) ??
          `Write ${name}(${["a", "b", "c", "…"].slice(0, countsOf(arity).min).join(", ")}).`
      }
    }
    if (name === "pow") return node.pow(args[0], args[1])
    return node.call(name === "log" && args.length === 1 && !this.omits("ln") ? "ln" : name, args)
  }

  /** The problem of calling a name that is no function. */
  unknownFunction(name: string, otherwise?: string): Problem {
    const names = Array.from(this.functions, (definition) => definition.name)
    const near = nearest(name, names)
    return {
      reason: { _tag: "UnknownFunction", name },
      description: `Unknown function ${clip(name)}`,
      suggestion: unknownFunctionHint(name) ?? (near === undefined ? otherwise : `Did you mean ${near}?`)
    }
  }
}

/** Whether `f x` may stand for `f(x)`. */
export const isUnary = ({ arity }: Definition): boolean => accepts(arity, 1) && !accepts(arity, 3)

/** The constant or truth value that a word names. */
export const valueOfWord = (word: string): Expr | undefined => {
  if (word.length === 1) return word === "e" ? node.constant("e") : word === "π" ? node.constant("pi") : undefined
  if (equalsIgnoringCase(word, "pi")) return node.constant("pi")
  return equalsIgnoringCase(word, "true") ? node.num(1) : equalsIgnoringCase(word, "false") ? node.num(0) : undefined
}

/** A cache of the decimals of small integers, filled on first use. */
const SMALL_INTEGERS: Array<BigDecimal.BigDecimal | undefined> = Array.from({ length: 1000 })

const POINT = 46
const ZERO = 48

/** The fast path for a literal of up to 15 digits and no exponent. It avoids regular expressions and big arithmetic. */
const shortDecimal = (text: string): Expr | undefined => {
  let digits = 0
  // The places after the point, or -1 before it.
  let scale = -1
  let unit = 1
  if (text.length === 0 || text.length > 15 || text === ".") return undefined
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO
    if (digit === POINT - ZERO && scale < 0) scale = 0
    else if (digit < 0 || digit > 9) return undefined
    else {
      digits = digits * 10 + digit
      if (scale < 0) continue
      scale++
      unit *= 10
    }
  }
  if (scale < 0 && digits < SMALL_INTEGERS.length)
    return node.literal((SMALL_INTEGERS[digits] ??= readOnly(node.num(digits).exact)), digits)
  // Both are exact in a double, so their quotient is the nearest double.
  const value = digits / unit
  scale = digits === 0 ? 0 : Math.max(scale, 0)
  for (; digits > 0 && digits % 10 === 0; scale--) digits /= 10
  return node.literal(BigDecimal.make(BigInt(digits), scale), value)
}

/** A literal from its text, unless that is malformed or has more than `maxDigits` digits. */
export const parseLiteral = (text: string, maxDigits: number): Expr | "malformed" | "too long" => {
  const short = text.length <= maxDigits ? shortDecimal(text) : undefined
  if (short !== undefined) return short
  const exact = parseDecimal(text, maxDigits)
  return typeof exact === "string" ? exact : node.literal(exact)
}
