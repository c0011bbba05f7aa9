/** The commas between arguments, of which some may be meant as part of a number: `min(total, 2,500)`. */
import type { Span, Token } from "../../parser/Parser.ts"

/** A comma that touches digits on both sides. It spans the number that it may be part of. */
export interface InNumber extends Span {
  /** Whether it stands where a separator of thousands would. Any other can only be a decimal mark. */
  readonly isThousands: boolean
}

/** What a comma looks like. */
export type Comma = InNumber | "spaced" | "plain"

/** The commas of the calls that are still open, the innermost last. */
export class Commas {
  readonly #open: Array<Comma> = []
  #lastStart = -1

  /** Notes a comma between two tokens. */
  add(before: Token, comma: Token, after: Token): void {
    this.#lastStart = comma.start
    const joins = before.kind === "number" && after.kind === "number" && before.end + 1 === after.start
    if (joins && /^\d+,\d/.test(`${before.text},${after.text}`)) {
      const isThousands = /^[1-9]\d{0,2}$/.test(before.text) && /^\d{3}(?!\d)/.test(after.text)
      if (isThousands || !after.text.includes("."))
        return void this.#open.push({ start: before.start, end: after.end, isThousands })
    }
    this.#open.push(after.start > comma.end ? "spaced" : "plain")
  }

  /** Takes the commas of the call that ends at an offset. The lexer is a token ahead, and may have noted one more. */
  take(count: number, end: number): ReadonlyArray<Comma> {
    const past = this.#open.length - Number(this.#lastStart >= end)
    return count > 0 && past >= count ? this.#open.splice(past - count, count) : []
  }
}
