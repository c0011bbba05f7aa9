/** The infix grammar, extended to formulas. */
import { identity } from "effect/Function"
import type { Expr } from "../../expr/model.ts"
import { accepts } from "../../functions/definition.ts"
import { grammar } from "../../notation/infix/grammar.ts"
import { InfixContext } from "../../notation/infix/lexer.ts"
import { comparisonsInFormula } from "../../notation/infix/spreadsheet.ts"
import { spanFrom } from "../../notation/parsing/context.ts"
import { COMPARISONS, isComparison, percent, signs } from "../../notation/parsing/rules.ts"
import { Scanner } from "../../notation/parsing/scanner.ts"
import { mapToken, select } from "../../parser/combinators.ts"
import * as Parser from "../../parser/index.ts"
import type { Place, Token } from "../../parser/index.ts"
import { makeToken, type MutableToken } from "../../parser/token.ts"
import { endsOperand, isCloser, isText, type Lexeme } from "./lexer.ts"
import {
  builderOf,
  candidatesOf,
  construct,
  type FormulaContext,
  type Host,
  isAtCandidates,
  isTextNode,
  leafOf,
  listOf,
  loosestOf,
  membershipOf,
  withFallback
} from "./rules.ts"
import { type FormulaToken, SyntaxBuilder, tokensOf } from "./tree.ts"
import type { Vocabulary } from "./vocabulary.ts"

/** Hands tokens that are already cut to the infix lexer, which asks for them by their offsets. */
class Replay extends Scanner {
  /** For each offset, the first token that ends after it. */
  readonly #tokens: Array<FormulaToken> = []

  constructor(source: string, tokens: ReadonlyArray<FormulaToken>) {
    super(source)
    for (const token of tokens) while (this.#tokens.length < token.end) this.#tokens.push(token)
  }

  override scan(offset: number): MutableToken {
    const { length } = this.source
    return { ...(this.#tokens.at(offset) ?? makeToken("end of input", "", length, length)) }
  }
}

/** For a call whose argument is one list, with at most a number after `??`, the index of its closing bracket. */
const endOfPlainAggregate = (lexemes: ReadonlyArray<Lexeme>, index: number): number | undefined => {
  if (lexemes[index].kind !== "function" || lexemes[index + 2]?.field?.list === undefined) return undefined
  let end = index + 3
  while (lexemes[end]?.kind === "number" || /^(?:\?\?|[-+−%])$/.test(lexemes[end]?.text ?? "")) end++
  return isCloser(lexemes[end]) ? end : undefined
}

/** The offsets of the implicit factors and the divisors that have a fallback, such as `tip` in `2tip ?? 1`. */
const factorsWithFallback = (lexemes: ReadonlyArray<Lexeme>): Set<number> => {
  const factors = lexemes.filter(({ field }, index) => {
    const end = field === undefined ? endOfPlainAggregate(lexemes, index) : index
    if (end === undefined || lexemes[end + 1]?.text !== "??") return false
    return endsOperand(lexemes[index - 1]) || /^[/÷∕⁄]$/.test(lexemes[index - 1]?.text ?? "")
  })
  return new Set(factors.map(({ span }) => span.start))
}

/**
 * Whether the notation's own rule for calls reads a function. It does for `max`, which also takes plain arguments. But
 * `max(list)` is a factor as a variable is, so `sqrt 2max(list)` is the root of the product.
 */
const isUsualCall = (lexemes: ReadonlyArray<Lexeme>, index: number, vocabulary: Vocabulary): boolean => {
  const { kind, text } = lexemes[index]
  const name = kind === "function" ? vocabulary.formulaFunction(text) : undefined
  const definition = name && vocabulary.settings.functions.get(name)
  return (
    name === undefined ||
    (definition !== undefined && accepts(definition.arity, 1) && endOfPlainAggregate(lexemes, index) === undefined)
  )
}

/** One token for the bracket in `(coupon ?? "a") ==`, if these tokens are of that form. */
const comparedFallback = (tokens: ReadonlyArray<FormulaToken>): FormulaToken | undefined => {
  const [opener, field, mark, text, closer, next] = tokens
  const matches =
    ["eq", "ne"].includes(next?.kind) &&
    isText(field.lexeme) &&
    mark.kind === "??" &&
    isText(text.lexeme) &&
    closer.kind === ")"
  return matches ? { ...field, start: opener.start, end: closer.end, fallback: [field, text] } : undefined
}

/**
 * Adjusts the tokens of comparisons of texts, so that two forms in stored formulas are not taken for arithmetic.
 *
 * - The notation refuses `x = 1 or 0` as ambiguous. After a text, `=` is therefore handed to it as `==`.
 * - It reads `not(x) == y` as a call of `not`. So in `not(coupon ?? "a") == "b"`, the bracket becomes one token.
 */
const withTextComparisons = (tokens: ReadonlyArray<FormulaToken>): Array<FormulaToken> => {
  const result: Array<FormulaToken> = []
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i]
    const joined =
      token.kind === "(" && /^(?:not|¬)$/i.test(result.at(-1)?.text ?? "")
        ? comparedFallback(tokens.slice(i, i + 6))
        : undefined
    if (joined !== undefined) {
      result.push(joined)
      i += 4
    } else {
      const comparesTexts =
        token.kind === "eq" &&
        i > 0 &&
        result.at(-2)?.text.toLowerCase() !== "let" &&
        (isText(tokens[i - 1].lexeme) || (i > 1 && isText(tokens[i - 2].lexeme) && tokens[i - 1].kind === ")"))
      result.push(comparesTexts ? { ...token, text: "==" } : token)
    }
  }
  return result
}

/** The state of one parse of a formula in infix. */
export class InfixFormulaContext extends InfixContext implements FormulaContext {
  readonly builder: SyntaxBuilder = new SyntaxBuilder()
  readonly words: Vocabulary
  readonly factorsWithFallback: ReadonlySet<number>

  private constructor(scanner: Replay, factors: ReadonlySet<number>, vocabulary: Vocabulary) {
    super(scanner.source, vocabulary.infixOptions, scanner)
    this.words = vocabulary
    this.spans = this.builder.spans
    this.factorsWithFallback = factors
  }

  /** Prepares the tokens of a text. The function that it returns starts a new parse of them. */
  static over(source: string, lexemes: ReadonlyArray<Lexeme>, vocabulary: Vocabulary): () => InfixFormulaContext {
    const tokens = tokensOf(lexemes, (_, index) => (isUsualCall(lexemes, index, vocabulary) ? "word" : "quoted"))
    const scanner = new Replay(source, withTextComparisons(tokens))
    const factors = factorsWithFallback(lexemes)
    return () => new InfixFormulaContext(scanner, factors, vocabulary)
  }

  override isLiteral(expr: Expr): boolean {
    return super.isLiteral(expr) || this.builder.constructs.get(expr)?._tag === "Truth"
  }

  /** A factor with a fallback ends an argument without brackets, as a function does. `sqrt 2tip ?? 1` is a multiple of √2. */
  override next(): Token {
    const token = super.next()
    return this.factorsWithFallback.has(token.start) ? { ...token, kind: "function" } : token
  }

  protected override startsCall(token: Token): boolean {
    return super.startsCall(token) || this.factorsWithFallback.has(token.start)
  }

  override bind(name: string, value: Expr): void {
    super.bind(name, value)
    this.builder.definitions.push(value)
  }

  /** Only the exponent of a function, as in `sin^n x`, is read as a variable of the notation. */
  override variable(name: string): Expr | Parser.Problem {
    const field = this.words.spellings.get(name.replace(/^[`[{]\s*|\s*[`\]}]$/g, ""))
    return field === undefined ? super.variable(name) : this.builder.add({ _tag: "Field", field }, { start: 0, end: 0 })
  }
}

const contextOf = (place: Place): InfixFormulaContext => place.context as InfixFormulaContext

/** The right operand of the last comparison in a chain. */
const lastOperandOf = (chain: Expr): Expr => (chain._tag === "Call" ? chain.args[chain.args.length - 1] : chain)

/** The comparisons. What `a > b == c` means depends on the types, so a chain is left to the checker. */
const comparisonsOf = (host: Host<Expr>): Array<Parser.Operator<Expr>> =>
  COMPARISONS.map((operator, i) =>
    Parser.infixLeft<Expr>(operator, (left, right, site) => {
      if (isTextNode(left, site.place))
        return construct(host, site.place, { _tag: "Comparison", operator }, site, [left, right])
      const isChain = isComparison(site.left.operator) && !contextOf(site.place).isFormula
      if (!isChain) return (comparisonsInFormula[i].combine as Parser.Combine<Expr>)(left, right, site)
      return construct(host, site.place, { _tag: "Chain", operator }, site, [left, lastOperandOf(left), right])
    })
  )

const operandOf = (host: Host<Expr>, usual: Parser.Parser<Expr>): Parser.Parser<Expr> => {
  // The lexer notes each comma that might belong to a number, and a list has to take its own from those.
  const list = Parser.map(listOf(host), (items, place) => {
    contextOf(place).commas.take(items.length - 1, place.offset)
    return items
  })
  const callOf = (kind: string) =>
    Parser.flatMap(Parser.token(kind), (token, place) => {
      const name = contextOf(place).words.formulaFunction(token.text)
      return Parser.map(list, (args) =>
        construct(host, place, name ? { _tag: "Call", name } : { _tag: "Error" }, spanFrom(token, place), args)
      )
    })
  const truth = (kind: string) => mapToken(kind, (token, place) => builderOf(place).leaf(token))
  const byKind: Readonly<Record<string, Parser.Parser<Expr>>> = {
    quoted: leafOf(host, "quoted"),
    "quoted callee": leafOf(host, "quoted callee")
  }
  const calls: typeof byKind = { "quoted callee": callOf("quoted callee"), function: callOf("function") }
  const factor = leafOf(host, "function")
  const truths: typeof byKind = { word: truth("word"), constant: truth("constant") }
  // In `not (tip ?? 0) > 5` the fallback needs its brackets, so they are not meant as those of `not`.
  const afterNot = Parser.map(Parser.located(usual), ({ start, value }, place) => {
    if (builderOf(place).constructs.get(value)?._tag === "Fallback")
      contextOf(place).ambiguousNotBrackets?.delete(start)
    return value
  })
  const candidates = candidatesOf(host, list)
  const plain = select((place) => {
    const { kind, lexeme, start, text }: FormulaToken = place.token
    if (isAtCandidates(place)) return candidates
    if (kind === "function" && lexeme?.kind === "field") return factor
    const isOwnCall =
      kind === "quoted callee" || (kind === "function" && contextOf(place).factorsWithFallback.has(start))
    if (isOwnCall && lexeme?.kind === "function") return calls[kind]
    if (kind === "not (") return afterNot
    if (kind === "@")
      return Parser.fail({ reason: { _tag: "UnexpectedCharacter" }, description: "Unexpected @" }, place.token)
    return (lexeme?.kind === "constant" && /^(?:true|false)$/i.test(text) ? truths[kind] : byKind[kind]) ?? usual
  })
  return withFallback(host, plain, (operand) => Parser.operators(operand, [signs, [percent]], "operator"))
}

const grammars = new Map<string, Parser.Parser<Expr>>()

/** The grammar of a whole formula in infix. */
export const infixFormula = ({ separator, settings }: Vocabulary): Parser.Parser<Expr> => {
  const isTight = settings.implicitProducts === "tight"
  const key = `${separator} ${isTight}`
  let whole = grammars.get(key)
  if (whole === undefined) {
    let expression: Parser.Parser<Expr>
    const host: Host<Expr> = { wrap: identity, unwrap: identity, separator, expression: select(() => expression) }
    whole = grammar(isTight, separator, false, {
      operand: (usual, nested) => {
        expression = nested
        return operandOf(host, usual)
      },
      comparisons: [...comparisonsOf(host), ...membershipOf(host)],
      loosest: loosestOf(host)
    })
    grammars.set(key, whole)
  }
  return whole
}
