/**
 * Parses a formula, and goes on after a mistake of syntax. It tries some small edits of the tokens at the mistake, and keeps
 * the one that lets the parse get furthest (M. Burke and G. Fisher, "A practical method for LR and LL syntactic error
 * diagnosis and recovery", 1987). What an edit puts in becomes an error node of the tree.
 */
import * as Result from "effect/Result"
import { diagnoseInfix } from "../../notation/infix/ambiguities.ts"
import { diagnose as diagnoseSpreadsheet } from "../../notation/spreadsheet/grammar.ts"
import type { ParseError, Span } from "../../parser/index.ts"
import { parseDirectResult } from "../../parser/run.ts"
import { makeToken } from "../../parser/token.ts"
import type { Report } from "../diagnostics.ts"
import { InfixFormulaContext, infixFormula } from "./infix.ts"
import type { Lexeme } from "./lexer.ts"
import { foreignConstruct, lexicalReports, missingSemicolon } from "./lexical-errors.ts"
import { SpreadsheetFormulaContext, spreadsheetFormula } from "./spreadsheet.ts"
import { syntaxReport } from "./syntax-errors.ts"
import type { FormulaToken, SyntaxTree } from "./tree.ts"
import type { Vocabulary } from "./vocabulary.ts"

/** An edit of the tokens: those that start in the span give way to some of these kinds. */
interface Repair extends Span {
  readonly kinds: ReadonlyArray<string>
}

/** After this many mistakes of syntax, the rest of a text is not searched. */
const MOST_MISTAKES = 10

/** The kinds of the tokens that stand in for an operand and for an operator. */
const [OPERAND, OPERATOR] = ["quoted", "error"]

/** The tokens of a parse, with some repairs made. */
const repaired = (next: () => FormulaToken, repairs: ReadonlyArray<Repair>): (() => FormulaToken) => {
  const waiting = repairs.toSorted((a, b) => a.start - b.start)
  const ready: Array<FormulaToken> = []
  let skippedUpTo = 0
  return () => {
    while (ready.length === 0) {
      const token = next()
      const isEnd = token.kind === "end of input"
      while (waiting.length > 0 && (waiting[0].start < Math.max(token.end, token.start + 1) || isEnd)) {
        const [{ end, kinds, start }] = waiting.splice(0, 1)
        if (start >= skippedUpTo) ready.push(...kinds.map((kind) => makeToken(kind, "", start, end)))
        skippedUpTo = Math.max(skippedUpTo, end)
      }
      if (isEnd || token.end > skippedUpTo) ready.push(token)
    }
    return ready.shift() as FormulaToken
  }
}

type Outcome = Result.Result<SyntaxTree, ParseError>

/** A function that parses the lexemes of a text after some repairs. */
const parserOf = (
  source: string,
  lexemes: ReadonlyArray<Lexeme>,
  vocabulary: Vocabulary
): ((repairs: ReadonlyArray<Repair>) => Outcome) => {
  const { isInfix, settings } = vocabulary
  const newContext = isInfix
    ? InfixFormulaContext.over(source, lexemes, vocabulary)
    : () => new SpreadsheetFormulaContext(source, lexemes, vocabulary)
  return (repairs) => {
    const context = newContext()
    const next = (): FormulaToken => context.next()
    const parsed = parseDirectResult((isInfix ? infixFormula : spreadsheetFormula)(vocabulary), source, {
      lexer: () => (repairs.length === 0 ? next : repaired(next, repairs)),
      limits: settings.limits,
      context,
      diagnose: isInfix ? diagnoseInfix : diagnoseSpreadsheet
    })
    const { constructs, definitions, spans } = context.builder
    return Result.map(parsed, (root) => ({ root, definitions, constructs, spans }))
  }
}

/** The edits that might get past an error. */
const repairsFor = ({ expected, reason, span }: ParseError, length: number): Array<Repair> => {
  const before = (...kinds: Array<string>): Repair => ({ start: span.start, end: span.start, kinds })
  const instead = (...kinds: Array<string>): Repair => ({ ...span, kinds })
  const closers = [")", "]", "|"]
  if (reason._tag === "UnclosedBracket")
    return closers.map((closer) => ({ start: length, end: length, kinds: [closer] }))
  // The span of an empty argument is that of the separators around it.
  if (reason._tag === "UnsupportedCommand" && reason.command === "empty arguments")
    return [{ start: span.end - 1, end: span.end - 1, kinds: [OPERAND] }]
  const wanted = closers.filter((closer) => expected.includes(closer))
  const edits = [
    ...(reason._tag === "UnmatchedBracket" ? [...wanted.map((closer) => instead(closer)), instead()] : []),
    instead(OPERATOR),
    before(OPERAND),
    before(OPERATOR),
    instead(OPERAND),
    instead(),
    instead(OPERAND, OPERATOR),
    ...wanted.map((closer) => before(closer)),
    ...(expected.includes(":") ? [before(":", OPERAND)] : [])
  ]
  // No formula ends in an operator. Skipping these saves parses while a user types.
  return span.start < length ? edits : edits.filter(({ kinds }) => kinds.at(-1) !== OPERATOR)
}

const bracketsAround = ({ end, start }: Span): Array<Repair> => [
  { start, end: start, kinds: ["("] },
  { start: end, end, kinds: [")"] }
]

/** A tree, unless the text is beyond repair, and the mistakes of its names and its syntax. */
export interface Parsed {
  readonly tree: SyntaxTree | undefined
  readonly reports: ReadonlyArray<Report>
  /** Whether the tree is that of a repaired text. */
  readonly isRepaired: boolean
}

/** Parses the lexemes of a text, which are without its comments. */
export const parse = (source: string, lexemes: ReadonlyArray<Lexeme>, vocabulary: Vocabulary): Parsed => {
  // After a construct of another language, any repair would only lead to further reports about that construct.
  const foreign = foreignConstruct(source, lexemes, vocabulary)
  if (foreign !== undefined) return { tree: undefined, reports: [foreign], isRepaired: false }
  const reports = lexicalReports(source, lexemes, vocabulary)
  let repairs: ReadonlyArray<Repair> = []
  const parseWith = parserOf(source, lexemes, vocabulary)
  let current = parseWith(repairs)
  const semicolon = Result.isFailure(current) ? missingSemicolon(source, lexemes) : undefined
  if (semicolon !== undefined) return { tree: undefined, reports: [semicolon], isRepaired: false }
  // An open bracket is reported only once all else has been read.
  const reach = (outcome: Outcome): number =>
    Result.isSuccess(outcome)
      ? Infinity
      : outcome.failure.reason._tag === "UnclosedBracket"
        ? source.length + 1
        : outcome.failure.span.end
  while (Result.isFailure(current) && repairs.length < MOST_MISTAKES) {
    const error = current.failure
    // One mistake is reported once, even if the names and the grammar both show it, or it takes two repairs.
    const isKnown = reports.some(
      ({ diagnostic: { severity, span } }) =>
        severity === "error" && span.start <= error.span.start && error.span.start < Math.max(span.end, span.start + 1)
    )
    const found = syntaxReport(error, source, lexemes, vocabulary)
    if (!isKnown) reports.push(found)
    if (error.reason._tag === "LimitExceeded") break
    let best: { readonly outcome: Outcome; readonly repairs: ReadonlyArray<Repair> } | undefined
    // The fix for `a ?? b + …` puts brackets around a span, and the parse goes on with those.
    const wrapped = error.reason._tag === "Ambiguous" ? found.diagnostic.fix?.span : undefined
    const edits = wrapped ? [bracketsAround(wrapped)] : repairsFor(error, source.length).map((repair) => [repair])
    for (const edit of edits) {
      const more = [...repairs, ...edit]
      const outcome = parseWith(more)
      if (reach(outcome) > reach(best?.outcome ?? current)) best = { outcome, repairs: more }
      if (Result.isSuccess(outcome)) break
    }
    if (best === undefined) break
    current = best.outcome
    repairs = best.repairs
  }
  return { tree: Result.getOrUndefined(current), reports, isRepaired: repairs.length > 0 }
}
