/** Any name as the argument of `\textit`, in which it cannot act as LaTeX, and back. */

const NAMED: Readonly<Record<string, string>> = { "\\": "textbackslash", "^": "textasciicircum", "~": "textasciitilde" }

/** What stands for itself: harmless ASCII, and the common letters of scripts that typesetters know. */
const NOT_PLAIN = /[^A-Za-z\d !"()*+,./:;<=>?@[\]|'-]/gu
const FOREIGN_LETTER = /[äöüÄÖÜßéèàáâêîôûíóúñçÀÉА-я\u3041-\u3096\u30a1-\u30fa\u4e00-\u9fa5\uac00-\ud7a3]/

const byCode = (code: number): string => `\\char"${code.toString(16).toUpperCase()}{}`

/** Escapes a name. */
export const escapeText = (name: string): string =>
  name.replace(NOT_PLAIN, (character) => {
    if ("#$%&_{}".includes(character)) return `\\${character}`
    if (character in NAMED) return `\\${NAMED[character]}{}`
    // KaTeX refuses the very last code point, but takes its halves.
    if (character === "\u{10ffff}") return byCode(0xdbff) + byCode(0xdfff)
    return FOREIGN_LETTER.test(character) ? character : byCode(character.codePointAt(0) as number)
  })

const PART = /([^\\{}$%]+)|\\([#$%&_{} ])|\\(text[a-z]+)\{\}|\\char"(10[\dA-F]{4}|[\dA-F]{1,5})\{\}/y

/** The text of the group that opens at an offset, and where that ends, unless it holds more than text. */
export const readText = (
  source: string,
  opening: number
): { readonly text: string; readonly end: number } | undefined => {
  if (source[opening] !== "{") return undefined
  let text = ""
  for (PART.lastIndex = opening + 1; source[PART.lastIndex] !== "}";) {
    const [, plain, escaped, named, code] = PART.exec(source) ?? []
    const part =
      code === undefined
        ? (plain ?? escaped ?? Object.keys(NAMED).find((character) => NAMED[character] === named))
        : String.fromCodePoint(parseInt(code, 16))
    if (part === undefined) return undefined
    text += part
  }
  return { text, end: PART.lastIndex + 1 }
}
