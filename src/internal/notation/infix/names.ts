/**
 * Scanning for the option `names`: listed names such as `order.total`, `net price` and `%level%`, and single letters.
 */
import { isWord, printName } from "../../core/names.ts"
import { type MutableToken, makeToken } from "../../parser/token.ts"
import { matchAt, Scanner } from "../parsing/scanner.ts"

/**
 * A node of a lazy trie. Its children are built on the first visit, so a parse pays only for the names that it meets.
 */
interface TrieNode {
  /** The names that start with this node's prefix. */
  readonly names: Array<string>
  next?: Map<string | undefined, TrieNode>
}

const childrenOf = (trieNode: TrieNode, depth: number): Map<string | undefined, TrieNode> => {
  if (trieNode.next !== undefined) return trieNode.next
  const next = new Map<string | undefined, TrieNode>()
  for (const name of trieNode.names) {
    const known = next.get(name[depth])
    if (known === undefined) next.set(name[depth], { names: [name] })
    else known.names.push(name)
  }
  return (trieNode.next = next)
}

/** A place within a word, a number or a dotted path. */
const WITHIN_WORD = /(?<=[\p{L}\p{M}\p{Nd}_])\.?(?![ªºⁿ])[\p{L}\p{M}\p{Nd}_₀-₉]/uy
const REST_OF_PATH = /(?:\.[\p{L}_][\p{L}\p{M}\p{Nd}_]*){0,100}/uy
const BLANKS = /\s*/y
/** Names that need brackets, because written bare they would hide a keyword, an operator or white space. */
const NEVER_BARE = /^(?:and|or|not|let|[-+*/^%()[\],;?:!|@<>=&\s]*)$|^[`\s]|\s$/

const afterBlanks = (text: string, offset: number): number => offset + (matchAt(BLANKS, text, offset)?.[0].length ?? 0)

/** A set of names, to find in a text. The time for one search does not grow with their number. */
export class ListedNames {
  readonly #root: TrieNode

  constructor(names: Iterable<string>) {
    this.#root = { names: [...names] }
  }

  /** The longest name at an offset that ends at a word boundary. */
  bareAt(text: string, start: number): string | undefined {
    return this.#longest(text, start, (name, end) => !matchAt(WITHIN_WORD, text, end) && !NEVER_BARE.test(name))
  }

  /** The name in the `[ ]` or `{ }` that opens at an offset, as a token that spans the brackets. */
  enclosedAt(text: string, start: number): MutableToken | undefined {
    const closer = text[start] === "[" ? "]" : "}"
    for (const from of [start + 1, afterBlanks(text, start + 1)]) {
      const name = this.#longest(text, from, (_, end) => text[afterBlanks(text, end)] === closer)
      if (name !== undefined) return makeToken("quoted", name, start, afterBlanks(text, from + name.length) + 1)
    }
    return undefined
  }

  #longest(text: string, start: number, fits: (name: string, end: number) => boolean): string | undefined {
    let longest: string | undefined
    let trieNode: TrieNode | undefined = this.#root
    for (let end = start; trieNode !== undefined && end <= text.length; end++) {
      if (trieNode.names.length === 1) {
        const [name] = trieNode.names
        return text.startsWith(name, start) && fits(name, start + name.length) ? name : longest
      }
      const next = childrenOf(trieNode, end - start)
      const complete = next.get(undefined)?.names[0]
      if (complete !== undefined && fits(complete, end)) longest = complete
      trieNode = next.get(text[end])
    }
    return longest
  }
}

const WORDS_IN_BRACKETS = /\[ ?(\p{L}[\p{L}\d_]{1,40}(?: +[\p{L}\d_]{1,40}){1,8}) ?\]/uy
const IN_BRACES = /\{([^{}]{1,200})\}/y

const enclosed = (pattern: RegExp, text: string, start: number): MutableToken | undefined => {
  const match = matchAt(pattern, text, start)
  return match === null ? undefined : makeToken("quoted", match[1].trim(), start, start + match[0].length)
}

/** Several words in `[ ]` and nothing else, which is more like a name than a product. */
export const wordsInBrackets = (text: string, start: number): MutableToken | undefined =>
  enclosed(WORDS_IN_BRACKETS, text, start)

/**
 * A scanner that tries the listed names first. A name that is a plain word gets the kind `word`, since it may also be a
 * function, and any other gets `quoted`. So does an unlisted name such as `order.totl`, so that the error covers all of
 * it.
 */
export class ListedScanner extends Scanner {
  readonly #names: ListedNames

  constructor(source: string, names: ListedNames, decimalComma?: boolean) {
    super(source, decimalComma)
    this.#names = names
  }

  protected override startsComment(offset: number): boolean {
    return this.#names.bareAt(this.source, offset) === undefined && super.startsComment(offset)
  }

  protected override tokenAt(start: number, code: number): MutableToken {
    const { source } = this
    const plain = super.tokenAt(start, code)
    const name = this.#names.bareAt(source, start)
    const end = start + (name?.length ?? 0)
    // The longer of the two wins, so that the name `2` leaves the number `2e-3` alone.
    if (name !== undefined && (end >= plain.end || plain.problem !== undefined)) {
      return makeToken(isWord(name) ? "word" : "quoted", name, start, end)
    }
    if (source[start] === "[" || source[start] === "{") {
      const unlisted = source[start] === "[" ? WORDS_IN_BRACKETS : IN_BRACES
      const found = this.#names.enclosedAt(source, start) ?? enclosed(unlisted, source, start)
      // The brackets of `sin[x]^2` are the call's, and `x` needs none.
      const isCall =
        plain.kind === "[" && /\w/.test(source[start - 1] ?? "") && found && printName(found.text) === found.text
      return found === undefined || isCall === true ? plain : found
    }
    const rest = plain.kind === "word" ? matchAt(REST_OF_PATH, source, plain.end)?.[0] : undefined
    return rest ? makeToken("quoted", plain.text + rest, start, plain.end + rest.length) : plain
  }
}

const LETTER = /^.\p{M}*(?:_.*|[\d₀-₉]*)/u

/** The start of a word that `names: "letters"` leaves in one piece: a letter, with any subscript. */
export const firstLetter = (word: string): string => LETTER.exec(word)?.[0] ?? word
