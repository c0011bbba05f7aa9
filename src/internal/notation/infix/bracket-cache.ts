/**
 * In a long text, or under the option `share`, a bracket is skipped if the same text was parsed before. Generated formulas
 * are mostly such repeats.
 */
import { mix } from "../../expr/hash.ts"
import type { Expr } from "../../expr/model.ts"
import type { Span } from "../../parser/index.ts"

/** A parsed bracket: its text, including both parentheses, and its expression. */
export interface CachedBracket {
  readonly text: string
  readonly value: Expr
}

/** From this many characters on, brackets are cached unless `share` is false. */
export const LONG_TEXT = 10_000

const OPENER = 40
const CLOSER = 41

/**
 * At the offset of each `(`, a hash of the text up to its `)`. Quotes and comments are ignored, so a hit must be
 * verified.
 */
const hashesOfBrackets = (source: string): Int32Array => {
  const hashes = new Int32Array(source.length)
  const open: Array<number> = []
  let hash = 0
  for (let i = 0; i < source.length; i++) {
    const code = source.charCodeAt(i)
    if (code === OPENER) {
      // Until the bracket closes, its place holds the hash of the text before it.
      hashes[i] = hash
      open.push(i)
      hash = 0
    } else if (code === CLOSER && open.length > 0) {
      const start = open.pop() as number
      const before = hashes[start]
      hashes[start] = hash
      hash = mix(mix(before, code), hash)
    } else hash = mix(hash, code)
  }
  return hashes
}

/** The parsed brackets of one text, keyed by the hash of their text. */
export class BracketCache {
  readonly #source: string
  readonly #hashes: Int32Array
  readonly #entries = new Map<number, CachedBracket>()
  /**
   * How many more characters may be compared on hash collisions. This bound keeps crafted input from taking quadratic
   * time.
   */
  #comparisonBudget: number
  /**
   * A skipped bracket does not count toward the limit on depth, so it must end before this offset. Each level takes at
   * least one character, and a bracket that was skipped earlier is closed and holds none.
   */
  #safeEnd: number

  constructor(source: string, maxDepth: number) {
    this.#safeEnd = maxDepth
    this.#source = source
    this.#hashes = hashesOfBrackets(source)
    this.#comparisonBudget = source.length
  }

  /** Stores the expression of the bracket at a span. */
  set({ end, start }: Span, value: Expr): void {
    this.#entries.set(this.#hashes[start], { text: this.#source.slice(start, end), value })
  }

  /** The bracket that opens at an offset, if the same text has been read. The caller skips it. */
  get(start: number): CachedBracket | undefined {
    const known = this.#comparisonBudget > 0 ? this.#entries.get(this.#hashes[start]) : undefined
    if (known === undefined) return undefined
    const { length } = known.text
    if (start + length >= this.#safeEnd) return undefined
    if (this.#source.slice(start, start + length) !== known.text) {
      this.#comparisonBudget -= length
      return undefined
    }
    this.#safeEnd += length
    return known
  }

  /** Empties the cache, which is needed when `let` changes the meaning of a name. */
  clear(): void {
    this.#entries.clear()
  }
}
