/** What printing source code has to know about a programming language, in addition to its `Target`. */
import type { Target } from "../text/target.ts"

/** A value with a name. */
export interface Statement {
  readonly name: string
  readonly value: string
  readonly isCondition: boolean
}

/** The one function of a file. */
export interface Routine {
  readonly name: string
  readonly parameters: ReadonlyArray<string>
  /** The parameters that nothing reads. */
  readonly unused: ReadonlyArray<string>
  readonly statements: ReadonlyArray<Statement>
  /** One value, or a list of them. */
  readonly result: string | ReadonlyArray<string>
  /** The source of the helpers that it calls. */
  readonly helpers: ReadonlyArray<string>
}

export interface Language extends Target {
  /** The source of the helpers that its templates call, by name. */
  readonly helpers: Readonly<Record<string, string>>
  /** The template that converts the result of a supplied call to a number. */
  readonly converted: string
  /** The reserved words, separated by spaces. Words that the templates use need not be listed. */
  readonly keywords: string
  /** A pattern for more reserved words. */
  readonly reserved?: RegExp
  /** The words that a parameter may hide, but that the function may not be called. */
  readonly globals?: RegExp
  /** The precedence that `file` requires of a result. */
  readonly resultPrecedence?: number
  readonly maxParameters: number
  readonly maxStatements: number
  readonly file: (routine: Routine) => string
}

/** The operators of C and similar languages. */
export const C_OPERATORS = { equals: "==", differs: "!=", and: "&&", or: "||" } as const

/** Paragraphs, with an empty line or two between them. */
export const paragraphs = (all: ReadonlyArray<string>, gap = "\n\n"): string => `${all.join(gap)}\n`

export const indented = (lines: ReadonlyArray<string>, indent: string): string =>
  lines.map((line) => indent + line).join("\n")

/** A list, eight to a line. */
export const wrapped = (items: ReadonlyArray<string>, indent: string): string =>
  items.map((item, i) => (i % 8 === 0 ? `\n${indent}${item}` : ` ${item}`)).join(",")

/** The body of a function that returns one value, or puts several into the array `results`. */
export const assignments = ({ result }: Routine): Array<string> =>
  typeof result === "string" ? [`return ${result};`] : result.map((value, i) => `results[${i}] = ${value};`)
