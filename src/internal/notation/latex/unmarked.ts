/**
 * "Unmarked" words are names typed without their backslash, as in `sinx` and `2pi`. Nobody means them as products of
 * letters.
 */
import { ambiguous } from "../../parser/error.ts"
import type { Problem } from "../../parser/index.ts"
import { type MutableToken, invalidToken, makeToken } from "../../parser/token.ts"
import { matchAt } from "../parsing/scanner.ts"
import { GREEK } from "../typeset/greek.ts"
import { unmarkedWords } from "./commands.ts"

const { raw } = String

/** The other short names, such as `mu` and `xi`, are as likely to be products. */
const GREEK_WORD = [...GREEK.keys()]
  .filter((name) => name.length > 3 || /^(?:pi|phi|psi|rho|tau)$/.test(name))
  .join("|")

const FUNCTION = [
  unmarkedWords("anywhere"),
  "(?:Sin|Cos|Tan)h?|Log|SIN|COS|TAN|LOG",
  raw`${unmarkedWords("beforeArgument")}(?=\s*[\p{L}\d({|^²√]|\s*\\(?!cdot|times|m?right))`,
  raw`${unmarkedWords("beforeBracket")}(?=\s*(?:\(|\\m?left\())`
].join("|")

const KEYWORD = raw`otherwise(?![A-Za-z])|(?<=[\s&~])(?:and|or|if|mod)(?=[\s~]|\\[ ,;])|(?<=[\d)])mod(?=\s*\d)`
const WORD = new RegExp(`(${KEYWORD})|(${FUNCTION})|${GREEK_WORD}`, "uy")

/** What may directly follow an unmarked word: at most one letter, and then another such word or no more letters. */
const REST = new RegExp(`[A-Za-z]?(?:(?![A-Za-z])|${FUNCTION}|${GREEK_WORD})`, "uy")
const LETTER_SEQUENCE = /[A-Za-z]{1,30}/y
const ENGLISH = /^(?:cost|sin[cegks]|tan[gk]|log[os]|sec[st]|expo|pi[egnt])$/
const SHORT_INVERSE = /a((?:sin|cos|tan|cot|sec|csc)h?)(?!2\()/y

const spaced = (letters: string): string => letters.split("").join(" ")

/** The word at an offset, as a `function`, a Greek `letter` or a keyword. */
export const scanUnmarked = (
  text: string,
  start: number,
  variables?: ReadonlySet<string>
): MutableToken | undefined => {
  const inverse = text[start] === "a" && variables?.has("a") !== true ? matchAt(SHORT_INVERSE, text, start) : null
  if (inverse !== null) {
    const [written, name] = inverse
    return invalidToken(start, start + written.length, ambiguous(written, [`\\arc${name}`, `a \\${name}`]))
  }
  const [word, keyword, name] = matchAt(WORD, text, start) ?? []
  if (word === undefined) return undefined
  const end = start + word.length
  if (keyword !== undefined) return makeToken(keyword === "mod" ? "%" : keyword, word, start, end)
  const letters = matchAt(LETTER_SEQUENCE, text, start)?.[0] ?? word
  const mayBeProduct = name === undefined || letters !== word
  if (mayBeProduct && variables !== undefined && letters.split("").every((letter) => variables.has(letter)))
    return undefined
  const rest = letters.slice(word.length)
  const isEnglish = ENGLISH.test(letters) && variables?.has(rest) !== true
  if (!isEnglish && matchAt(REST, text, end) !== null)
    return makeToken(name === undefined ? "letter" : "function", name?.toLowerCase() ?? word, start, end)
  return invalidToken(
    start,
    start + letters.length,
    ambiguous(letters, [`\\${word} ${spaced(rest)}`, `\\mathit{${letters}}`])
  )
}

const HOLDS_WORD = new RegExp(`${FUNCTION}|${GREEK_WORD}|ln|otherwise`, "u")

/** Whether a sequence of letters is more like `Area` or `time` than like the product `abcx` or `xsinx`. */
export const looksLikeWord = (letters: string): boolean =>
  /^[A-Za-z][a-z]{3,}$/.test(letters) &&
  /[aiou]|e./.test(letters) &&
  Array.from(letters.toLowerCase()).some((letter, i, all) => i > 0 && letter <= all[i - 1]) &&
  !HOLDS_WORD.test(letters)

/** The problem of a sequence of letters that looks like a word. */
export const wordOrProduct = (letters: string): Problem =>
  ambiguous(
    letters,
    [`\\mathit{${letters}}`, spaced(letters)],
    "Write the one you mean, or list the name in the option variables."
  )
