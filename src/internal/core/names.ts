/** Printing of names, so that they parse back exactly and hold no terminal control codes, and spelling suggestions. */

/** Controls, line separators, direction overrides and halves of a surrogate pair. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufffe\uffff]/gu

/** Superscript letters, which are parsed as exponents and not as parts of a name. */
const SUPERSCRIPT_LETTERS = "\\u00aa\\u00ba\\u02b0-\\u02e4\\u1d2c-\\u1d61\\u1d9b-\\u1dbf\\u2071\\u207f"

/** The source of a pattern for a word: a letter or `_`, then letters, marks, digits and subscripts. */
export const WORD: string = `(?![${SUPERSCRIPT_LETTERS}])[\\p{L}_](?:(?![${SUPERSCRIPT_LETTERS}])[\\p{L}\\p{Mn}\\p{Mc}\\p{Nd}_\\u2080-\\u2089])*`

const ONE_WORD = new RegExp(`^${WORD}$`, "u")

/** Keywords, and characters that the parsers normalize to other characters. */
const RESERVED = /^(?:and|or|not|let|true|false|pi)$|[\u03c0\uff01-\uff5e]/i

const escape = (character: string): string => `\\u{${character.charCodeAt(0).toString(16)}}`

/** Text that is safe to show: each unprintable character becomes its `\u{…}` escape. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, escape)

/** Printable text of a length that suits a message. */
export const clip = (text: string, length = 40): string =>
  printable(text.length > length ? `${text.slice(0, length)}…` : text)

/** Whether `word` equals the lower-case ASCII word `lower`, ignoring case. The cheap tests come first, for speed. */
export const equalsIgnoringCase = (word: string, lower: string): boolean =>
  word.length === lower.length && (word.charCodeAt(0) | 32) === lower.charCodeAt(0) && word.toLowerCase() === lower

/** Whether a name is a single word. Keywords count as words. */
export const isWord = (name: string): boolean => name.length <= 1000 && ONE_WORD.test(name)

/** A name in backticks. A backtick is doubled, and an unprintable character is an escape between two quoted parts. */
export const quote = (name: string): string =>
  `\`${name.replaceAll("`", "``").replace(UNPRINTABLE, (character) => `\`${escape(character)}\``)}\``

/** Prints a name so that it parses back unchanged, in backticks if necessary. */
export const printName = (name: string): string =>
  isWord(name) && name !== "e" && !RESERVED.test(name) ? name : quote(name)

/** The number of insertions, deletions, substitutions and swaps of adjacent characters that turn `a` into `b`. */
const editDistance = (a: string, b: string): number => {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)]
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      const replaced = swapped ? rows[i - 2][j - 2] + 1 : rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1)
      row.push(Math.min(replaced, rows[i - 1][j] + 1, row[j - 1] + 1))
    }
    rows.push(row)
  }
  return rows[a.length][b.length]
}

/** The candidate of which `name` is most likely a misspelling, if any is close enough. */
export const nearest = (name: string, candidates: Iterable<string>): string | undefined => {
  if (name.length > 40) return undefined
  let best: string | undefined
  let maxEdits = name.length < 3 ? 0 : name.length < 6 ? 1 : 2
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > maxEdits) continue
    const edits = editDistance(name.toLowerCase(), candidate.toLowerCase())
    if (edits <= maxEdits) [best, maxEdits] = [candidate, edits - 1]
  }
  return best
}
