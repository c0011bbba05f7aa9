/**
 * Parses and prints LaTeX, as textbooks have it. Each letter is a variable, so `xy` is a product.
 *
 * The text that `print` writes parses back with the same value, though not always as the same tree.
 *
 * @module
 */
import * as Effect from "effect/Effect"
import * as Result from "effect/Result"
import { copyOptions, expectString } from "./internal/core/arguments.ts"
import type { LimitOptions } from "./internal/core/limits.ts"
import type { Expr } from "./internal/expr/model.ts"
import { functionsOf } from "./internal/functions/standard.ts"
import type { FunctionOptions } from "./internal/functions/table.ts"
import type { ParseError } from "./Parser.ts"
import { parseDirect } from "./internal/parser/run.ts"
import { type Print, printer, type PrintUnsafe, unsafe } from "./internal/notation/printer.ts"
import { parserOptionsOf } from "./internal/notation/parsing/rules.ts"
import { typeset } from "./internal/notation/typeset/typeset.ts"
import { diagnoseLatex, latexGrammar } from "./internal/notation/latex/grammar.ts"
import { type LatexOptions, LatexContext } from "./internal/notation/latex/lexer.ts"
import { parseLatex } from "./internal/notation/latex/parse.ts"
import { latex } from "./internal/notation/latex/markup.ts"

export { LimitExceeded } from "./internal/core/limits.ts"
export { ParseError } from "./internal/parser/error.ts"

/** The options for parsing LaTeX. */
export interface Options extends LatexOptions {}

/** How to write LaTeX. */
export interface PrintOptions extends FunctionOptions, LimitOptions {
  /** Write `\sin\left(x\right)`, never `\sin x`, for readers that take `\sin x \cdot y` for the sine of a product. */
  readonly bracketArguments?: boolean | undefined
}

/**
 * Parses LaTeX as an Effect. A long parse can be interrupted. The syntax is that of `parseResult`.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Latex } from "effect-expr"
 *
 * String(Effect.runSync(Latex.parse("\\frac{x}{2}"))) // => "x / 2"
 * ```
 */
export const parse = (text: string, options?: Options): Effect.Effect<Expr, ParseError> => {
  expectString(text, "the text")
  options = copyOptions(options)
  return Effect.suspend(() =>
    parseDirect(
      latexGrammar(options?.implicitProducts),
      text,
      parserOptionsOf(new LatexContext(text, options), diagnoseLatex)
    )
  )
}

/**
 * Parses LaTeX, and returns the expression or a `ParseError`. A text with two likely meanings is an error.
 *
 * @example
 * ```ts
 * import { Result } from "effect"
 * import { Latex } from "effect-expr"
 *
 * Result.map(Latex.parseResult("\\frac12 mv^2"), String) // => Result.succeed("1 / 2 * m * v ^ 2")
 * ```
 *
 * @remarks
 * **A letter before a bracket** is a call, a product, or ambiguous.
 *
 * | written | read as |
 * | --- | --- |
 * | `f(…)`, `g(…)`, `h(…)`, `f_1(…)`, `\Gamma(…)`, `\zeta(…)` | a call |
 * | `y(0)`, `v(t)`, `y(\pi/2)`, `u(x, t)`: one number, one name, a constant or a list | a call |
 * | `y(-1)`, `y(2t)`, `y(t-1)`, `P(X=2)`, `x[n]`, `E[X]` | `Ambiguous` |
 * | `8b - 4b(3)`: after a coefficient, if the letter also stands alone and nothing is compared | a product |
 * | `x(x-7)`, `a(b+1)`, `2x(3y)`, and any bracket after `\pi` or `e` | a product |
 *
 * A call of a function that the table lacks is an `UnknownFunction`. Listing the letter in `variables` makes it a
 * product. Products are printed with a space and `\left(`, so `y \left(-1\right)` is a product, but `y \left(0\right)`
 * is ambiguous.
 *
 * **An argument without brackets** consists of a coefficient and letters with their powers. It ends at an operator or
 * at the next function, as in `\sin 2\pi f t`, `\sin 2\sqrt{x}`, `\sin x \cos x` and `\sin x/\cos x`. `\sin x \cdot y`
 * is `sin(x) * y`.
 *
 * **These texts are ambiguous:**
 *
 * | written | may also be |
 * | --- | --- |
 * | `\cos x\,e^x`, `\sec^2 x \sqrt{x}`, `\sin x (1 + y)`, `\sin \pi/6`, `\sin{\tfrac12}\theta`, `√2x` | a longer or a shorter argument |
 * | `\frac{dy}{dx}`, `\frac{d(x^2)}{dx}`, `\frac{Dy}{Dt}`, `dy/dx`, `2x dx`, `\mathrm{d}x` | a derivative or a differential |
 * | `\Delta x` | one name, which is written `\mathit{\Delta x}` |
 * | `2^10`, `x_12`, `v_max`, `\log_10 x` | a script that lacks its braces |
 * | `1e-3`, `2e-3` | scientific notation. `2e+1` is read with Euler's number, and so is `2e-3` beside another `e`. |
 * | `2\frac{5}{2}` | a mixed number |
 * | `cost`, `Area`: four letters or more that spell a word | a name, which is written `\mathit{Area}` |
 * | `asin(x)`, `arc\sin x`, `log10 x` | `\arcsin x`, `\log_{10} x` |
 * | `2x10^3`, `5C2`, `30^o`, `7\%3` | `\times`, `\binom`, `^\circ`, `\bmod` |
 * | `y^{(4)}` | a derivative |
 * | `a + b \mod n` | the remainder of the sum; `\bmod` binds as a product does |
 * | `\min(x, 2,500)` | a call with the number 2500 |
 * | `x = 2 \text{ or } 3` | a list of values |
 * | `x!=2` | `x \ne 2` |
 * | `x^2 \quad x > 0` | a formula and a remark |
 */
export const parseResult = (text: string, options?: Options): Result.Result<Expr, ParseError> =>
  parseLatex(expectString(text, "the text"), options)

/**
 * Like `parseResult`, but throws the error.
 *
 * @example
 * ```ts
 * import { Latex } from "effect-expr"
 *
 * String(Latex.parseUnsafe("\\frac{x}{2}")) // => "x / 2"
 * ```
 */
export const parseUnsafe = (text: string, options?: Options): Expr => Result.getOrThrow(parseResult(text, options))

/**
 * Prints LaTeX for math mode, without delimiters. It parses back with the same value. Names are escaped, so they cannot
 * inject commands. A function that has a `latex` field is written as that field says.
 *
 * @example
 * ```ts
 * import { Infix, Latex } from "effect-expr"
 *
 * Latex.printUnsafe(Infix.parseUnsafe("sin(theta)^2 / 2")) // => "\\frac{\\sin^{2} \\theta}{2}"
 * ```
 *
 * @remarks
 * `x1` is written `x{}_{1}`, `θ` is written `\mathit{\theta}`, and the variable `e` is written `\mathit{e}`. They look
 * like `x_1`, `theta` and the constant, but do not parse back as those. An unusual name is escaped inside `\textit`.
 *
 * | what is printed | needs |
 * | --- | --- |
 * | any formula whose names are in ASCII, Greek or most accented Latin letters | KaTeX, or pdflatex with `\usepackage{amsmath}` |
 * | `ð þ đ ŋ ą ę į ų` and their capitals | in pdflatex, also `\usepackage[T1]{fontenc}` |
 * | `ħ ĸ ŀ ŉ ŧ ſ`, other scripts, and symbols beyond Latin-1 | KaTeX, or a Unicode TeX with a font that has them |
 *
 * A control character is shown by its code, such as `U+1B`. So is a Latin-1 symbol that KaTeX or pdflatex lacks, such as
 * `¢`, `¥` or `«`.
 */
export const print: Print<PrintOptions> = /* @__PURE__ */ printer((expr, options) =>
  typeset(expr, latex, functionsOf(options), options?.bracketArguments === true)
)

/** Like `print`, but throws the error. */
export const printUnsafe: PrintUnsafe<PrintOptions> = /* @__PURE__ */ unsafe(print)
