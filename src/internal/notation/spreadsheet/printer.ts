/** Prints standard expressions, using only functions that all spreadsheets have and agree on. */
import { chunksOf } from "effect/Array"
import * as BigDecimal from "effect/BigDecimal"
import type { Expr, Num } from "../../expr/model.ts"
import { add, apply, div, mul, num, one, two } from "../../expr/node.ts"
import { join } from "../../expr/precedence.ts"
import { reduce } from "../../expr/traversal.ts"
import { abs, exp, ln } from "../../functions/family.ts"
import { standardDefinition, type StandardName } from "../../functions/standard.ts"
import { positionOf, placeholders, templateOf } from "../../functions/template.ts"
import { formatDecimal } from "../../number/rational/decimal.ts"
import { isNeverZero, isInteger } from "./meanings.ts"

/** Precedence, loosest first. Spreadsheets disagree on `a^b^c` and people on `-a^b`, so both get brackets. */
const Level = { comparison: 0, sum: 1, product: 2, tight: 3, atom: 4 } as const

/** The printed text of a subexpression. Truth values are marked, because `=` and `MIN` do not treat them as numbers. */
export interface Fragment {
  readonly text: string
  readonly level: number
  readonly isTruth?: boolean
  /** The subexpression of the input that it was written for. */
  readonly node?: Expr
}

/** How a function is printed: under a spreadsheet name, as its body, or by a custom rule. */
type Translation =
  | Uppercase<string>
  | "body"
  | ((args: ReadonlyArray<Fragment>, printer: SpreadsheetPrinter) => Fragment)

/** The most arguments of a call in a spreadsheet. */
const MAX_ARGUMENTS = 255

const atom = (text: string): Fragment => ({ text, level: Level.atom })
const [ZERO, ONE] = [atom("0"), atom("1")]

const comparing =
  (sign: string): Translation =>
  ([a, b], printer) =>
    printer.compare(a, sign, b)

const formula =
  (build: (x: Expr) => Expr): Translation =>
  (args, printer) =>
    printer.instance(build(placeholders(1)[0]), args)

const TRANSLATIONS: Readonly<Record<StandardName, Translation>> = {
  sqrt: "SQRT",
  cbrt: ([x], printer) =>
    printer.product(
      printer.call("SIGN", x),
      "*",
      printer.power(printer.call("ABS", x), { text: "1/3", level: Level.product })
    ),
  root: "body",
  hypot: (args, printer) =>
    printer.call(
      "SQRT",
      args.length <= MAX_ARGUMENTS
        ? printer.call("SUMSQ", ...args)
        : printer.grouped(
            "SUM",
            args.map((x) => printer.call("SUMSQ", x))
          )
    ),
  exp: "EXP",
  // The bodies of these two would lose every digit of a small argument.
  expm1: formula((x) => mul(apply("tanh", div(x, two)), add(exp(x), one))),
  log1p: formula((x) =>
    apply("if", apply("lt", abs(x), num(0.5)), mul(two, apply("atanh", div(x, add(two, x)))), ln(add(one, x)))
  ),
  ln: "LN",
  log2: ([x], printer) => printer.call("LOG", x, atom("2")),
  log10: "LOG10",
  log: (args, printer) => printer.call(args.length === 1 ? "LN" : "LOG", ...args),
  sin: "SIN",
  cos: "COS",
  tan: "TAN",
  cot: "body",
  sec: "body",
  csc: "body",
  asin: "ASIN",
  acos: "ACOS",
  atan: "ATAN",
  acot: "body",
  asec: "body",
  acsc: "body",
  atan2: ([y, x], printer) => printer.whereBothZero(x, y, ZERO, printer.call("ATAN2", x, y)),
  sinh: "SINH",
  cosh: "COSH",
  tanh: "TANH",
  coth: "body",
  // The bodies of these two overflow where the value is nearly 0.
  sech: "SECH",
  csch: "CSCH",
  asinh: "ASINH",
  acosh: "ACOSH",
  atanh: "ATANH",
  acoth: "body",
  asech: "body",
  acsch: "body",
  abs: "ABS",
  min: (args, printer) => printer.grouped("MIN", args),
  max: (args, printer) => printer.grouped("MAX", args),
  sign: "SIGN",
  floor: "INT",
  ceil: "body",
  trunc: "TRUNC",
  round: ([x, places], printer) =>
    places ? printer.requireInteger(places, printer.call("ROUND", x, places)) : printer.call("ROUND", x, ZERO),
  factorial: ([n], printer) => printer.requireInteger(n, printer.call("FACT", n)),
  mod: "MOD",
  lt: comparing("<"),
  le: comparing("<="),
  gt: comparing(">"),
  ge: comparing(">="),
  eq: comparing("="),
  ne: comparing("<>"),
  // AND and OR would fail with an operand that these do not need.
  and: "body",
  or: "body",
  not: ([x], printer) => printer.test("NOT", [x]),
  if: ([condition, a, b], printer) => printer.choose(condition, a, b)
}

/** The functions of the business pack that are written by name, since their bodies are not the same in doubles. */
export const BY_NAME: ReadonlySet<string> = new Set(["roundup", "rounddown", "mround", "iferror"])

/** Whether a division is the guard that the parser adds to make a power or `ATAN2` fail when both operands are 0. */
const isGuarded = (left: Expr, right: Expr): boolean => {
  if (right._tag !== "Call" || right.name !== "or") return false
  const [a, b] = right.args
  if (left._tag === "Pow") return left.left === a && left.right === b
  return left._tag === "Call" && left.name === "atan2" && left.args[1] === a && left.args[0] === b
}

/** Prints the fragments of one formula. */
export class SpreadsheetPrinter {
  readonly #hasDecimalComma: boolean
  /** For each power and `atan2`, its fragment without the special case for two zero operands. */
  readonly #unguarded = new Map<Expr, Fragment>()

  constructor(hasDecimalComma: boolean) {
    this.#hasDecimalComma = hasDecimalComma
  }

  /** Prints a node from the fragments of its operands. The caller has checked its name or its function. */
  print(node: Expr, operands: ReadonlyArray<Fragment>): Fragment {
    const fragment = this.#fragment(node, operands)
    const [a, b] = operands
    if (node._tag === "Pow") this.#unguarded.set(node, this.power(a, b))
    if (node._tag === "Call" && node.name === "atan2") this.#unguarded.set(node, this.call("ATAN2", b, a))
    return { ...fragment, node }
  }

  #fragment(node: Expr, operands: ReadonlyArray<Fragment>): Fragment {
    const [a, b] = operands
    switch (node._tag) {
      case "Num":
        return this.#literal(node)
      case "Var":
        return atom(node.name)
      case "Const":
        return atom(node.name === "pi" ? "PI()" : "EXP(1)")
      case "Neg":
        return { text: `-${this.number(a, Level.atom)}`, level: Level.tight }
      case "Add":
        return this.#leftToRight(a, "+", b, Level.sum)
      case "Sub":
        return this.#leftToRight(a, "-", b, Level.sum)
      case "Mul":
        return this.product(a, "*", b)
      case "Div":
        return (
          (isGuarded(node.left, node.right) ? this.#unguarded.get(node.left) : undefined) ?? this.product(a, "/", b)
        )
      case "Pow":
        return this.whereBothZero(a, b, ONE, this.power(a, b))
      case "Call":
        return this.#function(node.name, operands)
    }
  }

  #function(name: string, args: ReadonlyArray<Fragment>): Fragment {
    const definition = standardDefinition(name, args.length)
    if (definition === undefined) return this.#byName(name, args)
    const translation = TRANSLATIONS[definition.name]
    if (typeof translation === "function") return translation(args, this)
    const body = translation === "body" ? templateOf(definition, args.length)?.nodes.at(-1) : undefined
    return body === undefined ? this.call(translation, ...args) : this.instance(body, args)
  }

  #byName(name: string, [first, second = ZERO]: ReadonlyArray<Fragment>): Fragment {
    const call = this.call(name.toUpperCase(), first, second)
    // Gnumeric rounds 0 to a negative unit itself.
    return name === "mround" ? this.product(call, "*", this.compare(first, "<>", ZERO)) : call
  }

  /** A spreadsheet has no literals beyond the range of doubles, so such a number is printed as a product. */
  #literal({ exact }: Num): Fragment {
    const digits = String(exact.value).replace("-", "").length
    const exponent = digits - 1 - exact.scale
    const isInRange = Math.abs(exponent) <= 307
    const written = formatDecimal(isInRange ? exact : BigDecimal.make(exact.value, digits - 1)).toUpperCase()
    const text = this.#hasDecimalComma ? written.replace(".", ",") : written
    if (!isInRange) return { text: `${text}*10^(${exponent})`, level: Level.product }
    return { text, level: exact.value < 0n ? Level.tight : Level.atom }
  }

  /** Prints a template, with the arguments substituted for its placeholders. */
  instance(template: Expr, args: ReadonlyArray<Fragment>): Fragment {
    return reduce<Fragment>(template, (node, operands) => {
      const position = positionOf(node)
      return position === undefined ? this.print(node, operands) : args[position]
    })
  }

  /** The text of a fragment as a number, in brackets if it binds more loosely than `level`. */
  number(fragment: Fragment, level: number = Level.comparison): string {
    if (fragment.isTruth === true) return this.choose(fragment, ONE, ZERO).text
    return fragment.level < level ? `(${fragment.text})` : fragment.text
  }

  #applied(name: string, args: ReadonlyArray<string>): Fragment {
    return atom(`${name}(${join(args, this.#hasDecimalComma ? ";" : ",")})`)
  }

  /** A function of numbers. */
  call(name: string, ...args: ReadonlyArray<Fragment>): Fragment {
    return this.#applied(
      name,
      args.map((arg) => this.number(arg))
    )
  }

  /** A function of conditions. */
  test(name: string, conditions: ReadonlyArray<Fragment>): Fragment {
    return {
      ...this.#applied(
        name,
        conditions.map(({ text }) => text)
      ),
      isTruth: true
    }
  }

  /** An associative function of any number of arguments. */
  grouped(name: string, args: ReadonlyArray<Fragment>): Fragment {
    if (args.length <= MAX_ARGUMENTS) return this.call(name, ...args)
    return this.grouped(
      name,
      chunksOf(args, MAX_ARGUMENTS).map((group) => this.call(name, ...group))
    )
  }

  choose(condition: Fragment, a: Fragment, b: Fragment): Fragment {
    return this.#applied("IF", [condition.text, this.number(a), this.number(b)])
  }

  compare(a: Fragment, sign: string, b: Fragment): Fragment {
    return { text: this.number(a) + sign + this.number(b), level: Level.comparison, isTruth: true }
  }

  #leftToRight(a: Fragment, sign: string, b: Fragment, level: number): Fragment {
    return { text: this.number(a, level) + sign + this.number(b, level + 1), level }
  }

  product(a: Fragment, sign: "*" | "/", b: Fragment): Fragment {
    return this.#leftToRight(a, sign, b, Level.product)
  }

  power(base: Fragment, exponent: Fragment): Fragment {
    return { text: `${this.number(base, Level.atom)}^${this.number(exponent, Level.atom)}`, level: Level.tight }
  }

  /** `usual`, except that it is `special` where both operands are 0, which is an error in a spreadsheet. */
  whereBothZero(a: Fragment, b: Fragment, special: Fragment, usual: Fragment): Fragment {
    if ([a, b].some(({ node }) => node !== undefined && isNeverZero(node))) return usual
    return this.choose(this.test("AND", [this.compare(a, "=", ZERO), this.compare(b, "=", ZERO)]), special, usual)
  }

  /** `value`, but an error unless the operand is an integer. A spreadsheet would silently truncate it. */
  requireInteger(operand: Fragment, value: Fragment): Fragment {
    if (operand.node !== undefined && isInteger(operand.node)) return value
    return this.product(value, "/", this.compare(operand, "=", this.call("INT", operand)))
  }
}
