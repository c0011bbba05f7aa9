/**
 * The variables of an infix formula, found by the type checker. It reads ASCII only, and wherever the reader at run time
 * might see other names, it gives up with `string`.
 */
import type { Value } from "../exact/value.ts"
import type { StandardName } from "../functions/standard.ts"

type Characters<Text extends string> = Text extends `${infer First}${infer Rest}` ? First | Characters<Rest> : never

type Digit = Characters<"0123456789">
type Small = Characters<"abcdefghijklmnopqrstuvwxyz">
type Letter = Small | Uppercase<Small> | "_"
type Space = " " | "\n" | "\t" | "\r"
type Sign = Characters<"+-*/^%!()[]|,<>=?:&.">

type Trigonometric = `${"sin" | "cos" | "tan" | "cot" | "sec" | "csc"}${"" | "h"}`
type Business =
  | "sum"
  | "average"
  | "clamp"
  | "int"
  | "roundup"
  | "rounddown"
  | "mround"
  | "iferror"
  | "pmt"
  | "pv"
  | "fv"
  | "npv"
type Spelling =
  | `${"arc" | "ar"}${Trigonometric}`
  | "arctan2"
  | "ceiling"
  | "sgn"
  | "nthroot"
  | "pow"
  | "power"
  | `log_${string}`
type FunctionName = StandardName | Business | Spelling

/** The longest text that is read. The checker stops after a thousand steps. */
type Longest = 800

type StartsWithBracket<Text extends string> = Text extends `(${string}`
  ? true
  : Text extends ` ${infer Rest}`
    ? Rest extends `(${string}`
      ? true
      : false
    : false

/** The variable that a word is, given the text after it: none for a function or a keyword, and `string` if that is unsure. */
type Meaning<Word extends string, After extends string> = Word extends "" | "e"
  ? never
  : Lowercase<Word> extends "pi" | "true" | "false" | "and" | "or" | "not"
    ? never
    : Lowercase<Word> extends "let"
      ? string
      : Lowercase<Word> extends FunctionName
        ? StartsWithBracket<After> extends true
          ? never
          : string
        : Word

type WithoutDigits<Text extends string> = Text extends `${Digit}${infer Rest}` ? WithoutDigits<Rest> : Text

/** The exponent of a number, as in `2e3` and `2e-3`, is no name. All of it goes, since no second one can follow. */
type WithoutExponent<Rest extends string> = Rest extends `${"e" | "E"}${infer After}`
  ? After extends `${Digit}${string}`
    ? WithoutDigits<After>
    : After extends `${"+" | "-"}${infer Digits extends `${Digit}${string}`}`
      ? WithoutDigits<Digits>
      : Rest
  : Rest

/** One character a step: `Word` is the name being read, and `Steps` counts by its length. */
type Scan<
  Text extends string,
  Word extends string,
  Found extends string,
  Steps extends Array<0>
> = Steps["length"] extends Longest
  ? string
  : Text extends `${infer Next}${infer Rest}`
    ? Next extends Letter
      ? Scan<Rest, `${Word}${Next}`, Found, [...Steps, 0]>
      : Next extends Digit
        ? Word extends ""
          ? Scan<WithoutExponent<Rest>, "", Found, [...Steps, 0]>
          : Scan<Rest, `${Word}${Next}`, Found, [...Steps, 0]>
        : Text extends `.${Letter}${string}`
          ? string
          : Next extends Space | Sign
            ? Scan<Rest, "", Found | Meaning<Word, Text>, [...Steps, 0]>
            : string
    : Found | Meaning<Word, "">

/** The names of the variables in a text, or `string` if they cannot be told. */
export type VariablesOf<Text extends string> = {} extends Record<Text, true> ? string : Scan<Text, "", never, []>

/** The input that a text needs: a value for each of its variables, or any values if those cannot be told. */
export type InputOf<Text extends string> = { readonly [Name in VariablesOf<Text>]: Value }
