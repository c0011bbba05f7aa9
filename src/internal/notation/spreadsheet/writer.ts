/** Writes standard expressions in the functions that all spreadsheets have, and on which they agree. */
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
import { isNeverZero, isWholeNumber } from "./meanings.ts"

/** Loosest first. Spreadsheets differ on `a^b^c` and readers on `-a^b`, so a power and a sign each bracket the other. */
const Level = { comparison: 0, sum: 1, product: 2, tight: 3, atom: 4 } as const

/** Written text. A truth value is no number to `=` or `MIN`, so it is marked. */
export interface Piece {
  readonly text: string
  readonly level: number
  readonly isTruth?: boolean
  /** The subexpression of the input that it was written for. */
  readonly node?: Expr
}

/** How a function is written: under a name, as its body, or in a way of its own. */
type Form = Uppercase<string> | "body" | ((args: ReadonlyArray<Piece>, writer: Writer) => Piece)

/** The most arguments of a call in a spreadsheet. */
const MOST_ARGUMENTS = 255

const atom = (text: string): Piece => ({ text, level: Level.atom })
const [ZERO, ONE] = [atom("0"), atom("1")]

const comparing =
  (sign: string): Form =>
  ([a, b], writer) =>
    writer.compare(a, sign, b)

const formula =
  (build: (x: Expr) => Expr): Form =>
  (args, writer) =>
    writer.instance(build(placeholders(1)[0]), args)

const FORMS: Readonly<Record<StandardName, Form>> = {
  sqrt: "SQRT",
  cbrt: ([x], w) => w.product(w.call("SIGN", x), "*", w.power(w.call("ABS", x), { text: "1/3", level: Level.product })),
  root: "body",
  hypot: (args, w) =>
    w.call(
      "SQRT",
      args.length <= MOST_ARGUMENTS
        ? w.call("SUMSQ", ...args)
        : w.grouped(
            "SUM",
            args.map((x) => w.call("SUMSQ", x))
          )
    ),
  exp: "EXP",
  // The bodies of these two would lose every digit of a small argument.
  expm1: formula((x) => mul(apply("tanh", div(x, two)), add(exp(x), one))),
  log1p: formula((x) =>
    apply("if", apply("lt", abs(x), num(0.5)), mul(two, apply("atanh", div(x, add(two, x)))), ln(add(one, x)))
  ),
  ln: "LN",
  log2: ([x], w) => w.call("LOG", x, atom("2")),
  log10: "LOG10",
  log: (args, w) => w.call(args.length === 1 ? "LN" : "LOG", ...args),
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
  atan2: ([y, x], w) => w.whereBothZero(x, y, ZERO, w.call("ATAN2", x, y)),
  sinh: "SINH",
  cosh: "COSH",
  tanh: "TANH",
  coth: "body",
  // Their bodies overflow where they are all but 0.
  sech: "SECH",
  csch: "CSCH",
  asinh: "ASINH",
  acosh: "ACOSH",
  atanh: "ATANH",
  acoth: "body",
  asech: "body",
  acsch: "body",
  abs: "ABS",
  min: (args, w) => w.grouped("MIN", args),
  max: (args, w) => w.grouped("MAX", args),
  sign: "SIGN",
  floor: "INT",
  ceil: "body",
  trunc: "TRUNC",
  round: ([x, places], w) => (places ? w.whereWhole(places, w.call("ROUND", x, places)) : w.call("ROUND", x, ZERO)),
  factorial: ([n], w) => w.whereWhole(n, w.call("FACT", n)),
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
  not: ([x], w) => w.test("NOT", [x]),
  if: ([condition, a, b], w) => w.choose(condition, a, b)
}

/** The functions of the business pack that are written by name, since their bodies are not the same in doubles. */
export const BY_NAME: ReadonlySet<string> = new Set(["roundup", "rounddown", "mround", "iferror"])

/** Whether a division is how the reader writes a power or an angle that has no value where both operands are 0. */
const isGuarded = (left: Expr, right: Expr): boolean => {
  if (right._tag !== "Call" || right.name !== "or") return false
  const [a, b] = right.args
  if (left._tag === "Pow") return left.left === a && left.right === b
  return left._tag === "Call" && left.name === "atan2" && left.args[1] === a && left.args[0] === b
}

/** Writes the pieces of one formula. */
export class Writer {
  readonly #hasDecimalComma: boolean
  /** For a power or an angle that was given a value at the origin, the same without that. */
  readonly #bare = new Map<Expr, Piece>()

  constructor(hasDecimalComma: boolean) {
    this.#hasDecimalComma = hasDecimalComma
  }

  /** A node, from the pieces for its operands. Its name or its function has been checked. */
  write(node: Expr, operands: ReadonlyArray<Piece>): Piece {
    const piece = this.#piece(node, operands)
    const [a, b] = operands
    if (node._tag === "Pow") this.#bare.set(node, this.power(a, b))
    if (node._tag === "Call" && node.name === "atan2") this.#bare.set(node, this.call("ATAN2", b, a))
    return { ...piece, node }
  }

  #piece(node: Expr, operands: ReadonlyArray<Piece>): Piece {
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
        return (isGuarded(node.left, node.right) ? this.#bare.get(node.left) : undefined) ?? this.product(a, "/", b)
      case "Pow":
        return this.whereBothZero(a, b, ONE, this.power(a, b))
      case "Call":
        return this.#function(node.name, operands)
    }
  }

  #function(name: string, args: ReadonlyArray<Piece>): Piece {
    const row = standardDefinition(name, args.length)
    if (row === undefined) return this.#byName(name, args)
    const form = FORMS[row.name]
    if (typeof form === "function") return form(args, this)
    const body = form === "body" ? templateOf(row, args.length)?.nodes.at(-1) : undefined
    return body === undefined ? this.call(form, ...args) : this.instance(body, args)
  }

  #byName(name: string, [first, second = ZERO]: ReadonlyArray<Piece>): Piece {
    const call = this.call(name.toUpperCase(), first, second)
    // Gnumeric rounds 0 to a negative unit itself.
    return name === "mround" ? this.product(call, "*", this.compare(first, "<>", ZERO)) : call
  }

  /** A number beyond the range of doubles is no literal to a spreadsheet, so it is written as a product. */
  #literal({ exact }: Num): Piece {
    const digits = String(exact.value).replace("-", "").length
    const exponent = digits - 1 - exact.scale
    const isInRange = Math.abs(exponent) <= 307
    const written = formatDecimal(isInRange ? exact : BigDecimal.make(exact.value, digits - 1)).toUpperCase()
    const text = this.#hasDecimalComma ? written.replace(".", ",") : written
    if (!isInRange) return { text: `${text}*10^(${exponent})`, level: Level.product }
    return { text, level: exact.value < 0n ? Level.tight : Level.atom }
  }

  /** A formula over stand-ins, with the arguments in their places. */
  instance(template: Expr, args: ReadonlyArray<Piece>): Piece {
    return reduce<Piece>(template, (node, operands) => {
      const position = positionOf(node)
      return position === undefined ? this.write(node, operands) : args[position]
    })
  }

  /** The text of a piece as a number, in brackets if it is looser than a level. */
  number(piece: Piece, level: number = Level.comparison): string {
    if (piece.isTruth === true) return this.choose(piece, ONE, ZERO).text
    return piece.level < level ? `(${piece.text})` : piece.text
  }

  #applied(name: string, args: ReadonlyArray<string>): Piece {
    return atom(`${name}(${join(args, this.#hasDecimalComma ? ";" : ",")})`)
  }

  /** A function of numbers. */
  call(name: string, ...args: ReadonlyArray<Piece>): Piece {
    return this.#applied(
      name,
      args.map((arg) => this.number(arg))
    )
  }

  /** A function of conditions. */
  test(name: string, conditions: ReadonlyArray<Piece>): Piece {
    return {
      ...this.#applied(
        name,
        conditions.map(({ text }) => text)
      ),
      isTruth: true
    }
  }

  /** An associative function of any number of arguments. */
  grouped(name: string, args: ReadonlyArray<Piece>): Piece {
    if (args.length <= MOST_ARGUMENTS) return this.call(name, ...args)
    return this.grouped(
      name,
      chunksOf(args, MOST_ARGUMENTS).map((group) => this.call(name, ...group))
    )
  }

  choose(condition: Piece, a: Piece, b: Piece): Piece {
    return this.#applied("IF", [condition.text, this.number(a), this.number(b)])
  }

  compare(a: Piece, sign: string, b: Piece): Piece {
    return { text: this.number(a) + sign + this.number(b), level: Level.comparison, isTruth: true }
  }

  #leftToRight(a: Piece, sign: string, b: Piece, level: number): Piece {
    return { text: this.number(a, level) + sign + this.number(b, level + 1), level }
  }

  product(a: Piece, sign: "*" | "/", b: Piece): Piece {
    return this.#leftToRight(a, sign, b, Level.product)
  }

  power(base: Piece, exponent: Piece): Piece {
    return { text: `${this.number(base, Level.atom)}^${this.number(exponent, Level.atom)}`, level: Level.tight }
  }

  /** `usual`, but `special` where two operands are both 0, which a spreadsheet takes for an error. */
  whereBothZero(a: Piece, b: Piece, special: Piece, usual: Piece): Piece {
    if ([a, b].some(({ node }) => node !== undefined && isNeverZero(node))) return usual
    return this.choose(this.test("AND", [this.compare(a, "=", ZERO), this.compare(b, "=", ZERO)]), special, usual)
  }

  /** `value`, but an error unless an operand is whole, where a spreadsheet would drop its fraction. */
  whereWhole(operand: Piece, value: Piece): Piece {
    if (operand.node !== undefined && isWholeNumber(operand.node)) return value
    return this.product(value, "/", this.compare(operand, "=", this.call("INT", operand)))
  }
}
