/** Any name as the argument of `\textit`, in which it cannot act as LaTeX, and back. */
import { GREEK } from "../typeset/greek.ts"

const NAMED: Readonly<Record<string, string>> = { "\\": "textbackslash", "^": "textasciicircum", "~": "textasciitilde" }

/** What stands for itself: harmless ASCII, and the common letters of scripts that typesetters know. */
const NOT_PLAIN = /[^A-Za-z\d !"()*+,./:;<=>?@[\]|'-]/gu
const FOREIGN_LETTER = /[äöüÄÖÜßéèàáâêîôûíóúñçÀÉА-я\u3041-\u3096\u30a1-\u30fa\u4e00-\u9fa5\uac00-\ud7a3]/

/** What a typesetter cannot show, or KaTeX refuses. */
const NO_GLYPH = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u{1d6a4}-\u{1d6a7}\u{10ffff}]/u

/** Escapes a name. */
export const escapeText = (name: string): string =>
  name.replace(NOT_PLAIN, (character) => {
    if ("#$%&_{}".includes(character)) return `\\${character}`
    if (character in NAMED) return `\\${NAMED[character]}{}`
    if (FOREIGN_LETTER.test(character)) return character
    const code = (character.codePointAt(0) as number).toString(16).toUpperCase()
    // Upright, since some symbols have no italic form.
    return NO_GLYPH.test(character) ? `\\textup{U+${code}}` : `\\textup{\\char"${code}}`
  })

const PART =
  /([^\\{}$%]+)|\\([#$%&_{} ])|\\textup\{(?:\\char"|U\+)(10[\dA-F]{4}|[\dA-F]{1,5})\}|\\([A-Za-z]+)(?:\{\}| )?/y

const characterOf = (command: string): string | undefined =>
  GREEK.get(command) ?? Object.keys(NAMED).find((character) => NAMED[character] === command)

/** The text of the group that opens at an offset, and where that ends, unless it holds more than text. */
export const readText = (
  source: string,
  opening: number
): { readonly text: string; readonly end: number } | undefined => {
  if (source[opening] !== "{") return undefined
  let text = ""
  for (PART.lastIndex = opening + 1; source[PART.lastIndex] !== "}";) {
    const [, plain, escaped, code, command] = PART.exec(source) ?? []
    const part =
      code === undefined ? (plain ?? escaped ?? characterOf(command)) : String.fromCodePoint(parseInt(code, 16))
    if (part === undefined) return undefined
    text += part
  }
  return { text, end: PART.lastIndex + 1 }
}
