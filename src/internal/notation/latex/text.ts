/** Escapes any name as the argument of `\textit`, so that it cannot act as LaTeX, and unescapes it. */
import { GREEK } from "../typeset/greek.ts"

const inMath = (symbol: string): string => `\\textup{\\(${symbol}\\)}`

const SYMBOLS = String.raw`± \pm × \times ÷ \div ¬ \neg · \cdot £ \pounds § \S ¶ \P © \copyright µ {\mu}
  ¹ {}^1 ² {}^2 ³ {}^3 ª {}^a º {}^o ¼ \frac14 ½ \frac12 ¾ \frac34`

/** The characters that have a spelling which both pdflatex, in its default encoding, and KaTeX show right. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["`", "\\`{}"],
  ...Array.from("#$%&_{}", (sign) => [sign, `\\${sign}`] as const),
  // Of TeX's text fonts, only the typewriter has these at their places in ASCII.
  ...Array.from('<>|"', (sign) => [sign, `\\textup{\\texttt{${sign}}}`] as const),
  ...Array.from(SYMBOLS.matchAll(/(\S) (\S+)/g), ([, sign, symbol]) => [sign, inMath(symbol)] as const),
  ...Array.from(GREEK, ([name, letter]) => [letter, inMath(`\\${name}`)] as const)
])

const CHARACTERS = new Map(Array.from(SPELLINGS, ([character, spelling]) => [spelling, character]))

/** Matches everything except harmless ASCII, and also the second character of a TeX ligature such as `--`. */
const NOT_PLAIN = /[^A-Za-z\d !()*+,./:;=?@[\]'-]|(?<= ) |(?<=-)-|(?<=')'|(?<=,),/gu
const FOREIGN_LETTER = /[°À-ſА-я\u3041-\u3096\u30a1-\u30fa\u4e00-\u9fa5\uac00-\ud7a3]/

/**
 * Characters that cannot be typeset, or that KaTeX rejects. pdflatex takes a code below 256 as a position in its own
 * font.
 */
const NO_GLYPH = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u00a0-\u00ff\u{1d6a4}-\u{1d6a7}\u{10ffff}]/u

/** Escapes a name. */
export const escapeText = (name: string): string =>
  name.replace(NOT_PLAIN, (character) => {
    if (character === " ") return "\\ "
    if ("-',".includes(character)) return `{}${character}`
    const spelling = SPELLINGS.get(character)
    if (spelling !== undefined) return spelling
    if (FOREIGN_LETTER.test(character)) return character
    const code = (character.codePointAt(0) as number).toString(16).toUpperCase()
    // Upright, since some symbols have no italic form.
    return NO_GLYPH.test(character) ? `\\textup{U+${code}}` : `\\textup{\\char"${code}}`
  })

const PART = new RegExp(
  [
    /([^\\{}$%]+)|\{\}|\\([#$%&_{} ])/,
    /\\textup\{(?:\\char"|U\+)(10[\dA-F]{4}|[\dA-F]{1,5})\}/,
    /(\\`\{\}|\\textup\{(?:\\texttt\{.\}|\\\([^()]{1,12}\\\))\})/,
    /\\([A-Za-z]+)(?:\{\}| )?/
  ]
    .map(({ source }) => source)
    .join("|"),
  "y"
)

const characterOf = (match: RegExpExecArray): string | undefined => {
  const [, plain, escaped, code, spelling, command] = match
  if (code !== undefined) return String.fromCodePoint(parseInt(code, 16))
  if (spelling !== undefined) return CHARACTERS.get(spelling)
  return command === undefined ? (plain ?? escaped ?? "") : (GREEK.get(command) ?? CHARACTERS.get(`\\${command}{}`))
}

/**
 * The unescaped text and the end of the group that opens at an offset. It is undefined if the group holds more than
 * text.
 */
export const unescapeText = (
  source: string,
  opening: number
): { readonly text: string; readonly end: number } | undefined => {
  if (source[opening] !== "{") return undefined
  let text = ""
  for (PART.lastIndex = opening + 1; source[PART.lastIndex] !== "}";) {
    const match = PART.exec(source)
    const part = match === null ? undefined : characterOf(match)
    if (part === undefined) return undefined
    text += part
  }
  return { text, end: PART.lastIndex + 1 }
}
