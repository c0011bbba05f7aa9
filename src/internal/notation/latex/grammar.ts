/** The grammar of LaTeX, over the kinds of token that `lexer.ts` gives. */
import * as Option from "effect/Option"
import { equals } from "../../expr/equality.ts"
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import * as node from "../../expr/node.ts"
import * as smart from "../../expr/smart-constructors.ts"
import type { Definition } from "../../functions/definition.ts"
import { mapToken } from "../../parser/combinators.ts"
import { ambiguous } from "../../parser/error.ts"
import * as Parser from "../../parser/index.ts"
import type { ParseError, Place, Problem, Span, Token } from "../../parser/index.ts"
import { isUnary } from "../language.ts"
import { ambiguousCommaError } from "../parsing/commas.ts"
import {
  unaryCall,
  byProductMode,
  binaryCall,
  COMPARISONS,
  comparisons,
  degree,
  diagnose,
  ambiguousDivision,
  bracketCall,
  factorial,
  juxtapose,
  literal,
  operation,
  percent,
  products,
  callWithExponent,
  signs,
  sums
} from "../parsing/rules.ts"
import { acceptAt, acceptOperation, excerpt, spanFrom, type ImplicitProducts } from "../parsing/context.ts"
import { isCoefficient, ambiguousArgumentEnd, juxtaposeInBareArgument } from "./bare-argument.ts"
import type { LatexContext } from "./lexer.ts"

const contextOf = (place: Place): LatexContext => place.context as LatexContext

const letter = mapToken("letter", (token, place) => acceptAt(place, token, contextOf(place).letter(token.text)))

/** A Unicode superscript or subscript: an integer or a letter, with an optional sign. */
const smallScript = (kind: string): Parser.Parser<Expr> =>
  mapToken(kind, (token, place) => {
    const size = token.text.replace(/^[+-]/, "")
    const value = /\d/.test(size) ? contextOf(place).number(size) : contextOf(place).letter(size)
    return acceptAt(place, token, node.isExpr(value) && token.text.startsWith("-") ? smart.neg(value) : value)
  })

const name = mapToken("name", (token, place) => acceptAt(place, token, contextOf(place).variable(token.text)))

const mixed = mapToken("mixed", (token, place) => {
  const parts: Array<Expr> = []
  for (const digits of token.text.split(" ")) {
    const part = contextOf(place).number(digits)
    if (!node.isExpr(part)) return place.error(token, part)
    parts.push(part)
  }
  const [integerPart, numerator, denominator] = parts
  return acceptAt(
    place,
    token,
    node.isDigit(integerPart, 0)
      ? node.div(numerator, denominator)
      : node.add(integerPart, node.div(numerator, denominator))
  )
})

/**
 * A radical. The indices 2 and 3 give `sqrt` and `cbrt`, unless the language omits them, and any other gives `root`.
 */
const root = (place: Place, span: Span, radicand: Expr, index: Expr | undefined): Expr | ParseError => {
  if (index === undefined) return operation(place, span, "sqrt", [radicand])
  const special = node.isDigit(index, 2) ? "sqrt" : node.isDigit(index, 3) ? "cbrt" : undefined
  return special === undefined || contextOf(place).omits(special)
    ? operation(place, span, "root", [radicand, index])
    : operation(place, span, special, [radicand])
}

const INDICES: Readonly<Record<string, Expr | undefined>> = {
  "∛": node.frozen(node.num(3)),
  "∜": node.frozen(node.num(4))
}

const binomial = (place: Place, span: Span, n: Expr, k: Expr): Expr | ParseError => {
  const numerator = operation(place, span, "factorial", [n])
  if (!node.isExpr(numerator)) return numerator
  return node.div(numerator, node.mul(node.apply("factorial", k), node.apply("factorial", node.sub(n, k))))
}

const LOGIC: ReadonlySet<string | undefined> = new Set(["and", "or", "not"])
const CONDITIONS: ReadonlySet<string | undefined> = new Set([...LOGIC, ...COMPARISONS])

/**
 * `\over` and `\choose` split their entire group. That is probably a mistake if it holds a comparison or a second such
 * command.
 */
const stacked = (kind: string, build: Parser.Combine<Expr>): Parser.Operator<Expr> =>
  Parser.infixLeft<Expr>(kind, (numerator, denominator, site) => {
    const inner = [site.left.operator?.kind, site.right.operator?.kind]
    if (!inner.some((each) => CONDITIONS.has(each) || each === "\\over" || each === "\\choose"))
      return build(numerator, denominator, site)
    const readings = [`${kind} between all that is on its two sides`, "between its neighbours only"]
    return acceptOperation(
      site,
      ambiguous(excerpt(site.place, site), readings, `Write {a ${kind} b}, with the braces.`)
    )
  })

/**
 * The word `or` can also list values, as in `x = 2 or 3`. So the words `and` and `or` are accepted only between two
 * conditions or two truth values.
 */
const connective = (kind: "and" | "or"): Parser.Operator<Expr> =>
  Parser.infixLeft<Expr>(kind, (left, right, site) => {
    const areConditions = [left, right].every((side) => side._tag === "Call" && CONDITIONS.has(side.name))
    const areFlags = [left, right].every(
      (side) => side._tag === "Var" || (side._tag === "Call" && LOGIC.has(side.name))
    )
    const isSign = /^[\\∧∨]/.test(site.operator.text)
    if (isSign || areConditions || areFlags) return binaryCall(kind)(left, right, site)
    const [a, b] = [excerpt(site.place, site.left), excerpt(site.place, site.right)]
    const readings = ["a list of values", `(${a}) \\l${kind} (${b})`]
    const advice = `Write a whole comparison on each side, as in x = 2 \\text{ or } x = 3.`
    return acceptOperation(site, ambiguous(excerpt(site.place, site), readings, advice))
  })

const loosest = [
  [
    stacked("\\over", (numerator, denominator, site) => acceptOperation(site, node.div(numerator, denominator))),
    stacked("\\choose", (n, k, site) => binomial(site.place, site, n, k))
  ],
  [connective("or")],
  [connective("and")],
  [Parser.prefix("not", unaryCall("not"))]
]

/** A slash after an argument without brackets is ambiguous, unless another function follows it. */
const rejectDivision = (argument: Span & { readonly value: Expr }, place: Place): Array<Expr> | ParseError => {
  const { previous, token } = place
  if (token.kind !== "/" || previous?.kind === "|") return [argument.value]
  const divisor = contextOf(place).after(token)
  if (divisor.kind === "function") return [argument.value]
  return ambiguousDivision(
    argument,
    place,
    /^(?:number|letter)$/.test(divisor.kind) ? excerpt(place, divisor) : undefined
  )
}

/**
 * Braces around a coefficient need not end the argument, as in Wikipedia's `\sin {\tfrac 12}\theta`, so a factor after
 * them is ambiguous.
 */
const rejectContinuation = (argument: Span & { readonly value: Expr }, place: Place): Array<Expr> | ParseError => {
  if (!isCoefficient(argument.value)) return [argument.value]
  if (!/^(?:letter|name|\()$/.test(place.token.kind)) return rejectDivision(argument, place)
  const [a, b] = [excerpt(place, argument), place.token.kind === "(" ? "(…)" : excerpt(place, place.token)]
  return place.error({ start: argument.start, end: place.token.end }, ambiguousArgumentEnd(a, b))
}

const TEN = node.frozen(node.num(10))

/** `log2` and `log10` are exact at more points than a quotient of logarithms. */
const logarithm = (context: LatexContext, base: Expr): readonly [Definition | undefined, Array<Expr>] => {
  const special = node.isDigit(base, 2) ? "log2" : equals(base, TEN) ? "log10" : undefined
  return special === undefined || context.omits(special)
    ? [context.resolve("log"), [base]]
    : [context.resolve(special), []]
}

/** An expression with no value, for a `cases` environment in which no condition holds. */
const noValue = (context: LatexContext): Expr =>
  context.omits("sqrt") ? node.pow(node.num(-1), node.num(0.5)) : node.apply("sqrt", -1)

interface FunctionScripts {
  readonly base?: Expr
  readonly exponent?: Expr
}

interface Line {
  readonly value: Expr
  readonly condition: Expr | undefined
}

const piecewise = (lines: Span & { readonly value: ReadonlyArray<Line> }, place: Place): Expr | ParseError => {
  if (lines.value.length === 0 || lines.value.slice(0, -1).some(({ condition }) => condition === undefined)) {
    return place.error(place.previous ?? lines, {
      reason: { _tag: "UnexpectedToken" },
      description: "cases needs at least one line, and only the last can be otherwise"
    })
  }
  return lines.value.reduceRight<Expr | ParseError>(
    (rest, { condition, value }) => {
      if (condition === undefined) return value
      return node.isExpr(rest) ? operation(place, lines, "if", [condition, value, rest]) : rest
    },
    noValue(contextOf(place))
  )
}

/** What may follow an operand to multiply it, apart from a function. */
const FACTORS = String.raw`letter name factor ( [ { \{ |( \lfloor \lceil \frac \binom \sqrt √`.split(" ")

/** After `√x`, these tokens are ambiguous: the original's overline may have covered them. */
const UNDER_THE_BAR = new Set(["letter", "name", "factor", "(", "^", "superscript"])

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
  const choice = Parser.map(Parser.located(Parser.sequence(after("\\binom"), argument)), (located, place) =>
    binomial(place, located, ...located.value)
  )
  const round = Parser.between("(", nested, ")")
  const radical: Parser.Parser<Expr> = Parser.map(
    Parser.sequence(
      Parser.token("\\sqrt"),
      Parser.optional(Parser.between("[", nested, "]")),
      Parser.choice(argument, round)
    ),
    ([sign, index, radicand], place) => root(place, spanFrom(sign, place), radicand, Option.getOrUndefined(index))
  )

  const surd = Parser.map(
    Parser.sequence(Parser.token("√"), Parser.located(Parser.lazy(() => operand))),
    ([sign, radicand], place) => {
      const isClosed = place.previous?.kind === ")" || place.previous?.kind === "}"
      if (isClosed || !UNDER_THE_BAR.has(place.token.kind))
        return root(place, spanFrom(sign, place), radicand.value, INDICES[sign.text])
      const [mark, a, b] = [sign, radicand, place.token].map((span) => excerpt(place, span))
      const problem = ambiguous(mark + a + b, [`(${mark}${a})${b}`, `${mark}(${a}${b})`], "Add brackets.")
      return place.error({ start: sign.start, end: place.token.end }, problem)
    }
  )

  const list = Parser.separatedBy(nested, ",")
  const lists = {
    "(": Parser.between("(", list, ")"),
    "[": Parser.between("[", list, "]"),
    "\\{": Parser.between("\\{", list, "\\}")
  }
  const bracketed = Parser.dispatch(lists, ["("])
  const single = (parser: Parser.Parser<Expr>): Parser.Parser<Array<Expr>> => Parser.map(parser, (only) => [only])
  const bare = Parser.map(Parser.located(Parser.lazy(() => bareProduct)), rejectDivision)

  const argumentsOf = (definition: Definition, place: Place): Parser.Parser<Array<Expr>> => {
    const { kind } = place.token
    if (kind in lists) return bracketed
    if (!isUnary(definition)) return kind === "{" ? Parser.between("{", bracketed, "}") : bracketed
    if (kind !== "{") return bare
    // Braces end the argument. They are invisible, so `\ln{x}^2` and `\ln{(x)}^2` mean what they look like when
    // typeset.
    return contextOf(place).opensBracket(place.token)
      ? single(group)
      : Parser.map(Parser.located(factor), rejectContinuation)
  }

  const scripts = (earlier: FunctionScripts, takesBase: boolean, place: Place): Parser.Parser<FunctionScripts> => {
    const { kind } = place.token
    const isRaised = kind === "^" || kind === "superscript"
    const slot = isRaised ? "exponent" : takesBase && (kind === "_" || kind === "subscript") ? "base" : undefined
    if (slot === undefined || slot in earlier) return Parser.succeed(earlier)
    const script = kind === "^" || kind === "_" ? after(kind) : smallScript(kind)
    return Parser.flatMap(script, (value) => scripts({ ...earlier, [slot]: value }, takesBase, place))
  }

  const call = Parser.flatMap(Parser.token("function"), (token, place) => {
    const context = contextOf(place)
    const isDecimal = token.text === "log" && context.logBase === 10
    return Parser.flatMap(scripts({}, token.text === "log", place), ({ base, exponent }) => {
      const [definition, more] =
        base === undefined ? [context.names.functionOf(isDecimal ? "log10" : token.text), []] : logarithm(context, base)
      if (definition === undefined) {
        const product = `For a product, write ${clip(token.text)} \\cdot (…), or list it in the option variables.`
        return Parser.fail(context.unknownFunction(token.text, product), token)
      }
      return Parser.map(
        argumentsOf(definition, place),
        (args) =>
          ambiguousCommaError(context, place, spanFrom(token, place), definition, args) ??
          callWithExponent(place, spanFrom(token, place), definition, exponent, [...args, ...more])
      )
    })
  })

  const maybe = (kind: string): Parser.Parser<unknown> => Parser.optional(Parser.token(kind))
  const condition = Parser.choice(
    mapToken("otherwise", () => undefined),
    Parser.flatMap(Parser.sequence(maybe("if"), maybe("&")), () => nested)
  )
  const line = Parser.map(
    Parser.sequence(nested, maybe(","), maybe("&"), condition, maybe(","), maybe("\\\\")),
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
      "\\binom": choice,
      "√": surd,
      "{": group,
      "(": round,
      "[": Parser.between("[", nested, "]"),
      "\\{": Parser.between("\\{", nested, "\\}"),
      "|(": bracketCall("|(", nested, "|", "abs"),
      "\\lfloor": bracketCall("\\lfloor", nested, "\\rfloor", "floor"),
      "\\lceil": bracketCall("\\lceil", nested, "\\rceil", "ceil"),
      "\\begin{cases}": Parser.map(
        Parser.located(Parser.between("\\begin{cases}", Parser.many(line), "\\end{cases}")),
        piecewise
      )
    },
    ["number", "name", "(", "-"]
  )

  /** An exponent is an argument, not an operand: `x^2y` is `x^2 \cdot y`. */
  const exponent = after("^")
  const superscript = smallScript("superscript")
  const raised = (base: Expr, { token: { kind } }: Place): Parser.Parser<Expr> =>
    kind === "^" || kind === "superscript"
      ? Parser.map(kind === "^" ? exponent : superscript, (power) => node.pow(base, power))
      : Parser.succeed(base)
  const factor = Parser.flatMap(operand, raised)

  const tightest = [signs, [factorial, percent, degree]]

  /** The argument of `\sin 2x`: an implicit product, up to the next function. */
  const bareProduct: Parser.Parser<Expr> = Parser.operators(
    factor,
    [[Parser.infixLeft(FACTORS, Parser.succeed(juxtaposeInBareArgument))], ...tightest],
    "operator"
  )

  const implicit = Parser.infixLeft([...FACTORS, "function", "\\begin{cases}"], Parser.succeed(juxtapose))
  const expression: Parser.Parser<Expr> = Parser.operators(
    factor,
    [...loosest, comparisons, sums, ...products(implicit, tight), ...tightest],
    "operator"
  )
  // A fraction or a power is interned together with its parent. The root has no parent, so it is interned here.
  return Parser.map(Parser.located(expression), (located, place) => acceptAt(place, located, located.value))
}

/** The grammar of a whole LaTeX formula. */
export const latexGrammar: (mode: ImplicitProducts | undefined) => Parser.Parser<Expr> = byProductMode(grammar)

/** Explains the common syntax errors in LaTeX. */
export const diagnoseLatex = (token: Token, problem: Problem, place: Place): Problem | undefined => {
  if (place.previous?.kind === "^" && (token.kind === "-" || token.kind === "("))
    return { ...problem, suggestion: "Put the whole exponent in braces, as in x^{-1} and e^{2x}." }
  const found = diagnose(token, problem, place)
  const isInTuple = found?.reason._tag === "MisplacedComma" && /^[\s$]*(?:\\left\s*)?(?:[([]|\\\{)/.test(place.source)
  return isInTuple
    ? {
        reason: found.reason,
        description: "A formula cannot hold a comma",
        suggestion: "For a point, an interval or a set, use Answer.parse."
      }
    : found
}
