/** Words an error of the notation's parser anew, for the person who typed the formula. */
import { countsOf } from "../../functions/definition.ts"
import type { ParseError } from "../../parser/index.ts"
import { type DiagnosticCode, type DiagnosticData, type Fix, report, type Report } from "../diagnostics.ts"
import { endsOperand, isCloser, isKeyword, type Lexeme } from "./lexer.ts"
import { unknownFunction } from "./lexical-errors.ts"
import type { Vocabulary } from "./vocabulary.ts"

/** Operators of other languages, and how they are written in infix and in a spreadsheet. */
const OPERATORS: Readonly<Record<string, readonly [infix: string, spreadsheet?: string]>> = {
  "===": ["==", "="],
  "!==": ["!=", "<>"],
  "=>": [">=", ">="],
  "=<": ["<=", "<="],
  "><": ["!=", "<>"],
  "&": ["and"],
  "**": ["^", "^"],
  "{": ["(", "("],
  "}": [")", ")"]
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "|": "|", "（": "）" }

/** The run of operator characters around an error, if it is an operator of another language, and its replacement. */
const foreignOperator = (
  { span }: ParseError,
  source: string,
  { isInfix }: Vocabulary
): (Fix & { readonly written: string }) | undefined => {
  const start = span.start - (/[=!<>*]*$/.exec(source.slice(Math.max(0, span.start - 2), span.start))?.[0].length ?? 0)
  const written = /^[=!<>*]+|^[&{}]/.exec(source.slice(start, start + 3))?.[0] ?? ""
  const text = Object.hasOwn(OPERATORS, written) ? OPERATORS[written][isInfix ? 0 : 1] : undefined
  return text === undefined || text === written
    ? undefined
    : { span: { start, end: start + written.length }, text, written }
}

/** The report for an error of the parser. It keeps the error's `reason`. */
export const syntaxReport = (
  error: ParseError,
  source: string,
  lexemes: ReadonlyArray<Lexeme>,
  vocabulary: Vocabulary
): Report => {
  const { expected, reason, span } = error
  const { separator } = vocabulary
  const text = source.slice(span.start, span.end).trim()
  const [previous, current] = [
    lexemes.findLast((lexeme) => lexeme.span.end <= span.start),
    lexemes.find((lexeme) => lexeme.span.end > span.start)
  ]
  const as = <Code extends DiagnosticCode>(code: Code, data: DiagnosticData<Code>, fix?: Fix | string): Report =>
    report(code, span, data, { reason, expected, fix })

  switch (reason._tag) {
    case "LimitExceeded":
      return as("too-large", { limit: reason.limit, maximum: reason.maximum })
    case "UnclosedBracket": {
      const opener = source.slice(reason.opened.start, reason.opened.end)
      const end = lexemes.at(-1)?.span.end ?? source.length
      return as("unclosed-bracket", { text: opener }, { span: { start: end, end }, text: CLOSERS[opener] ?? opener })
    }
    case "UnmatchedBracket":
      return as("unmatched-bracket", { text }, expected.find((label) => label === ")" || label === "]") ?? "")
    case "InvalidNumber":
      return as("invalid-number", { text, mark: separator === "," ? "." : "," })
    case "MisplacedComma":
      return as("misplaced-separator", { text: text[0] ?? ",", separator })
    case "Percentage": {
      // `price - 10%` means a tenth of the price, not 0.1.
      const isAdded = /^[-+−]$/.test(lexemes[lexemes.findIndex((lexeme) => lexeme === previous) - 1]?.text ?? "")
      const isFactor = /^\s*[*×·]/.test(source.slice(span.end))
      if (previous?.kind !== "number" || (isAdded && !isFactor)) return as("percent", { text })
      const replacement = `(${previous.text} / 100)`
      return as(
        "percent",
        { text, replacement },
        { span: { start: previous.span.start, end: span.end }, text: replacement }
      )
    }
    case "Ambiguous": {
      const { readings } = reason
      // The first reading of `a ?? b + …` is nearly always the one that is meant.
      const wrapped = /^\((.* \?\? .*)\) .+ …$/.test(readings[0])
        ? lexemes.findLast((lexeme) => lexeme.span.end < span.end && !isKeyword(lexeme, "not"))
        : undefined
      const fix = wrapped && {
        span: { start: span.start, end: wrapped.span.end },
        text: `(${source.slice(span.start, wrapped.span.end)})`
      }
      return as("ambiguous", { text, readings }, fix)
    }
    case "WrongArity":
      return as("argument-count", { name: reason.name, ...countsOf(reason.expected), actual: reason.actual })
    case "UnknownFunction":
      return unknownFunction(reason.name, span, vocabulary)
    case "UnknownVariable":
      return as(current?.kind === "local" ? "unfinished-let" : "needs-brackets", { name: reason.name })
    case "MissingOperator":
      if (previous?.kind === "number" && current?.kind === "number")
        return as("invalid-number", { text: `${previous.text} ${text}`, mark: separator === "," ? "." : "," })
      return as("missing-operator", { left: previous?.text ?? "", right: current?.text ?? text })
    case "UnsupportedCommand":
      return reason.command === "empty arguments"
        ? as("missing-value", { text: text.slice(-1) })
        : as("not-supported", { text })
    default:
  }

  const foreign = foreignOperator(error, source, vocabulary)
  if (foreign !== undefined)
    return as(
      "unexpected",
      { text: foreign.written, replacement: foreign.text },
      { span: foreign.span, text: foreign.text }
    )
  if (expected.includes(":") && (current === undefined || isCloser(current) || text === separator))
    return as("missing-else", { replacement: "condition ? one value : another" })
  if (current === undefined)
    return previous === undefined
      ? as("empty", {})
      : previous.kind === "function"
        ? as("needs-brackets", { name: previous.text })
        : as("unexpected-end", { text: previous.text })
  if (text === "," || text === ";")
    return endsOperand(previous)
      ? as(
          "misplaced-separator",
          { text, separator },
          text !== separator && expected.includes(separator) ? separator : undefined
        )
      : as("missing-value", { text })
  if (current.kind === "function" && expected.includes("(")) return as("needs-brackets", { name: text })
  if (previous?.kind === "function") return as("needs-brackets", { name: previous.text })
  if (
    expected.includes("operator") &&
    previous !== undefined &&
    (endsOperand(current) || current.kind === "function") &&
    !isCloser(current)
  ) {
    return as("missing-operator", { left: previous.text, right: current.text })
  }
  if (reason._tag === "UnexpectedCharacter") return as("not-supported", { text })
  return as(expected.includes("number") ? "missing-value" : "unexpected", { text })
}
