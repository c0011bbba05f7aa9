/** The grammar of LaTeX, over the kinds of token that `lexer.ts` gives. */
import * as Option from "effect/Option"
import type { Definition } from "../../functions/definition.ts"
import { equals } from "../../expr/equality.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../expr/names.ts"
import * as node from "../../expr/node.ts"
import * as Parser from "../../parser/Parser.ts"
import type { ParseError, Place, Span, Token } from "../../parser/Parser.ts"
import { isUnary } from "../language.ts"
import {
  at,
  built,
  byMode,
  comparisons,
  factorial,
  from,
  type ImplicitProducts,
  juxtapose,
  logic
} from "../reading/reading.ts"
import { enclosing, literal, operation, products, raisedCall, signs, sums, withinArgument } from "../reading/reading.ts"
import type { LatexReading } from "./lexer.ts"

const readingAt = (place: Place): LatexReading => place.context as LatexReading

const letter = Parser.map(Parser.token("letter"), (token, place) =>
  at(
    place,
    token,
    /^(?:e|pi)$/.test(token.text) ? readingAt(place).word(token.text) : readingAt(place).variable(token.text)
  )
)

const name = Parser.map(Parser.token("name"), (token, place) => at(place, token, readingAt(place).variable(token.text)))

const mixed = Parser.map(Parser.token("mixed"), (token, place) => {
  const parts = token.text.split(" ").map((digits) => readingAt(place).number(digits))
  const [whole, above, below] = parts as Array<Expr>
  return at(place, token, parts.find((part) => !node.isExpr(part)) ?? node.add(whole, node.div(above, below)))
})

/** A square or a cube root has a function of its own, but with an index it is a `root` too. */
const root = (place: Place, span: Span, radicand: Expr, index: Expr | undefined): Expr | ParseError => {
  if (index === undefined) return operation(place, span, "sqrt", [radicand])
  const special = node.isDigit(index, 2) ? "sqrt" : node.isDigit(index, 3) ? "cbrt" : undefined
  return special === undefined || readingAt(place).omits(special)
    ? operation(place, span, "root", [radicand, index])
    : operation(place, span, special, [radicand])
}

const TEN = node.num(10)

/** `log2` and `log10` are exact at more points than a quotient of logarithms. */
const logarithm = (reading: LatexReading, base: Expr): readonly [Definition | undefined, Array<Expr>] => {
  const special = node.isDigit(base, 2) ? "log2" : equals(base, TEN) ? "log10" : undefined
  return special === undefined || reading.omits(special)
    ? [reading.resolve("log"), [base]]
    : [reading.resolve(special), []]
}

/** What a distinction of cases is where none of them holds: something without a value. */
const noValue = (reading: LatexReading): Expr =>
  reading.omits("sqrt") ? node.pow(node.num(-1), node.num(0.5)) : node.apply("sqrt", -1)

interface Head {
  readonly base?: Expr
  readonly exponent?: Expr
}

interface Line {
  readonly value: Expr
  readonly condition: Expr | undefined
}

const distinction = (lines: Span & { readonly value: ReadonlyArray<Line> }, place: Place): Expr | ParseError => {
  if (lines.value.length === 0 || lines.value.slice(0, -1).some(({ condition }) => condition === undefined)) {
    return place.error(place.previous as Token, {
      reason: { _tag: "UnexpectedToken" },
      description: "cases needs at least one line, and only the last can be otherwise"
    })
  }
  return lines.value.reduceRight<Expr | ParseError>(
    (rest, { condition, value }) => {
      if (condition === undefined) return value
      return node.isExpr(rest) ? operation(place, lines, "if", [condition, value, rest]) : rest
    },
    noValue(readingAt(place))
  )
}

/** What may follow an operand to multiply it, apart from a function. */
const FACTORS = ["letter", "name", "factor", "(", "[", "{", "\\{", "|(", "\\lfloor", "\\lceil", "\\frac", "\\sqrt"]

const grammar = (tight: boolean): Parser.Parser<Expr> => {
  const nested = Parser.lazy(() => expression)
  const group = Parser.between("{", nested, "}")

  const argument: Parser.Parser<Expr> = Parser.dispatch(
    {
      "{": group,
      digit: literal("digit"),
      letter,
      name,
      "\\frac": Parser.lazy(() => fraction),
      "\\sqrt": Parser.lazy(() => radical)
    },
    ["{"]
  )
  const after = (mark: string): Parser.Parser<Expr> =>
    Parser.map(Parser.sequence(Parser.token(mark), argument), ([, value]) => value)
  const fraction: Parser.Parser<Expr> = Parser.map(Parser.sequence(after("\\frac"), argument), ([a, b]) =>
    node.div(a, b)
  )
  const radical: Parser.Parser<Expr> = Parser.map(
    Parser.sequence(Parser.token("\\sqrt"), Parser.optional(Parser.between("[", nested, "]")), argument),
    ([sign, index, radicand], place) => root(place, from(sign, place), radicand, Option.getOrUndefined(index))
  )

  const list = Parser.separatedBy(nested, ",")
  const lists = {
    "(": Parser.between("(", list, ")"),
    "[": Parser.between("[", list, "]"),
    "\\{": Parser.between("\\{", list, "\\}")
  }
  const bracketed = Parser.dispatch(lists, ["("])
  const single = (parser: Parser.Parser<Expr>): Parser.Parser<Array<Expr>> => Parser.map(parser, (only) => [only])
  const bare = single(Parser.lazy(() => bareProduct))

  const argumentsOf = (definition: Definition, place: Place): Parser.Parser<Array<Expr>> => {
    const { kind } = place.token
    if (kind in lists) return bracketed
    if (!isUnary(definition)) return kind === "{" ? Parser.between("{", bracketed, "}") : bracketed
    if (kind !== "{") return bare
    // Braces end the argument. They do not show, so `\ln{x}^2` is what it looks like, and so is `\ln{(x)}^2`.
    return single(readingAt(place).opensBracket(place.token) ? group : factor)
  }

  const scripts = (head: Head, takesBase: boolean, place: Place): Parser.Parser<Head> => {
    const { kind } = place.token
    const slot = kind === "^" ? "exponent" : kind === "_" && takesBase ? "base" : undefined
    return slot === undefined || slot in head
      ? Parser.succeed(head)
      : Parser.flatMap(after(kind), (value) => scripts({ ...head, [slot]: value }, takesBase, place))
  }

  const call = Parser.flatMap(Parser.token("function"), (token, place) => {
    const reading = readingAt(place)
    const isDecimal = token.text === "log" ? reading.logBase === 10 : token.text === "lg" && !reading.resolve("lg")
    return Parser.flatMap(scripts({}, token.text === "log", place), ({ base, exponent }) => {
      const [definition, more] =
        base === undefined ? [reading.resolve(isDecimal ? "log10" : token.text), []] : logarithm(reading, base)
      if (definition === undefined) {
        const product = `For a product, write ${clip(token.text)} \\cdot (…), or list it in the option variables.`
        return Parser.fail(reading.unknownFunction(token.text, product), token)
      }
      return Parser.map(argumentsOf(definition, place), (args) =>
        raisedCall(place, from(token, place), definition, exponent, [...args, ...more])
      )
    })
  })

  const maybe = (kind: string): Parser.Parser<unknown> => Parser.optional(Parser.token(kind))
  const condition = Parser.choice(
    Parser.map(Parser.token("otherwise"), () => undefined),
    Parser.flatMap(maybe("if"), () => nested)
  )
  const line = Parser.map(
    Parser.sequence(nested, maybe(","), Parser.token("&"), condition, maybe(","), maybe("\\\\")),
    ([value, , , holds]): Line => ({ value, condition: holds })
  )

  const operand: Parser.Parser<Expr> = Parser.dispatch(
    {
      number: literal("number"),
      factor: literal("factor"),
      mixed,
      letter,
      name,
      function: call,
      "\\frac": fraction,
      "\\sqrt": radical,
      "{": group,
      "(": Parser.between("(", nested, ")"),
      "[": Parser.between("[", nested, "]"),
      "\\{": Parser.between("\\{", nested, "\\}"),
      "|(": enclosing("|(", nested, "|", "abs"),
      "\\lfloor": enclosing("\\lfloor", nested, "\\rfloor", "floor"),
      "\\lceil": enclosing("\\lceil", nested, "\\rceil", "ceil"),
      "\\begin{cases}": Parser.map(
        Parser.located(Parser.between("\\begin{cases}", Parser.many(line), "\\end{cases}")),
        distinction
      )
    },
    ["number", "name", "(", "-"]
  )

  /** An exponent is an argument, not an operand: `x^2y` is `x^2 \cdot y`. */
  const exponent = after("^")
  const raised = (base: Expr, place: Place): Parser.Parser<Expr> =>
    place.token.kind === "^" ? Parser.map(exponent, (power) => node.pow(base, power)) : Parser.succeed(base)
  const factor = Parser.flatMap(operand, raised)

  const tightest = [
    signs,
    [
      factorial,
      Parser.postfix<Expr>("percent", (size, site) => built(site, node.div(size, node.num(100)))),
      Parser.postfix<Expr>("degree", (size, site) => built(site, node.div(node.mul(size, node.pi), node.num(180))))
    ]
  ]

  /** The argument of `\sin 2x`: a product without signs, up to the next function. */
  const bareProduct: Parser.Parser<Expr> = Parser.operators(
    factor,
    [[Parser.infixLeft(FACTORS, Parser.succeed(withinArgument))], ...tightest],
    "operator"
  )

  const implicit = Parser.infixLeft([...FACTORS, "function", "\\begin{cases}"], Parser.succeed(juxtapose))
  const expression: Parser.Parser<Expr> = Parser.operators(
    factor,
    [...logic, comparisons, sums, ...products(implicit, tight), ...tightest],
    "operator"
  )
  return expression
}

/** The grammar of a whole LaTeX formula. */
export const latexGrammar: (mode: ImplicitProducts | undefined) => Parser.Parser<Expr> = byMode(grammar)
