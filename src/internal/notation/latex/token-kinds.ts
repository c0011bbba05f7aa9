/** Sets of token kinds that the LaTeX lexer and its helpers share. */

/** The opening brackets. */
export const OPENERS: ReadonlySet<string> = new Set([
  "(",
  "[",
  "|(",
  "{",
  "\\{",
  "\\lfloor",
  "\\lceil",
  "\\begin{cases}"
])

/** The closing brackets. */
export const CLOSERS: ReadonlySet<string> = new Set([")", "]", "|", "}", "\\}", "\\rfloor", "\\rceil", "\\end{cases}"])

/** The lexer's kinds that end an operand. */
export const OPERAND_ENDS: ReadonlySet<string> = new Set([
  ...CLOSERS,
  "number",
  "factor",
  "digit",
  "mixed",
  "letter",
  "name",
  "!",
  "superscript",
  "percent",
  "degree"
])

/** The scanner's kinds that start an operand, apart from numbers and bars. */
export const OPERAND_STARTS: ReadonlySet<string> = new Set(
  String.raw`letter name word function ( [ { \{ |( \lfloor \lceil \frac \binom \sqrt √`.split(" ")
)
