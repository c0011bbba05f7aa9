/** Detects commas between arguments that may be meant as part of a number, as in `min(total, 2,500)`. */
import type { Expr } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { isExpr } from "../../expr/node.ts"
import { accepts, countsOf, type Definition } from "../../functions/definition.ts"
import { ambiguous } from "../../parser/error.ts"
import type { ParseError, Place, Span, Token } from "../../parser/index.ts"
import { contextOf } from "./context.ts"
import { COMMA_IN_NUMBER } from "./scanner.ts"

/** A comma with digits directly on both sides. The span covers the number that it may be part of. */
export interface CommaInNumber extends Span {
  /** Whether it could be a thousands separator. Otherwise it could only be a decimal mark. */
  readonly isThousands: boolean
}

/** A comma is inside a possible number, followed by a space, or neither. */
export type Comma = CommaInNumber | "spaced" | "plain"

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
      if (isThousands || !after.text.includes(".")) {
        this.#open.push({ start: before.start, end: after.end, isThousands })
        return
      }
    }
    this.#open.push(after.start > comma.end ? "spaced" : "plain")
  }

  /**
   * Removes and returns the commas of the call that ends at `end`. The lexer is one token ahead, so it may already have
   * recorded a comma after the call.
   */
  take(count: number, end: number): ReadonlyArray<Comma> {
    const past = this.#open.length - Number(this.#lastStart >= end)
    return count > 0 && past >= count ? this.#open.splice(past - count, count) : []
  }
}

/**
 * The error for a call with a comma that may be part of a number. A comma is ambiguous if the call would have enough
 * arguments without it, and it either precedes three digits or lacks the space that another comma of the call has.
 */
export const ambiguousCommaError = (
  { commas: noted, isFormula = false }: { readonly commas: Commas; readonly isFormula?: boolean },
  place: Place,
  span: Span,
  definition: Definition,
  args: ReadonlyArray<Expr>
): ParseError | undefined => {
  const count = args.length
  if (count < 2) return undefined
  const commas = noted.take(count - 1, span.end)
  if (commas.every((comma) => typeof comma === "string")) return undefined
  const inNumbers = commas.filter((comma) => typeof comma !== "string")
  const { arity } = definition
  const { max, min } = countsOf(arity)
  if (!accepts(arity, count)) {
    const problem = contextOf(place).call(definition, args)
    if (isExpr(problem) || count < min || count - inNumbers.length > max) return undefined
    return place.error(span, { ...problem, suggestion: `A comma separates arguments. ${COMMA_IN_NUMBER.suggestion}` })
  }
  const isSpaced = commas.includes("spaced")
  const likely = inNumbers.filter(({ isThousands }) => isSpaced || (isThousands && !isFormula))
  // Nobody asks for the greatest of one number, so `max(100,200,300)` is a list.
  if (likely.length === 0 || count === min || (max === Infinity && count - likely.length < 2)) return undefined
  const comma = likely.find(({ isThousands }) => isThousands) ?? likely[0]
  const text = clip(place.source.slice(comma.start, comma.end))
  const readings = [text.replace(/[,，]/, comma.isThousands ? "" : "."), text.replace(/[,，]/, ", ")]
  return place.error(
    comma,
    ambiguous(text, readings, `Put a space after a comma between arguments. ${COMMA_IN_NUMBER.suggestion}`)
  )
}
