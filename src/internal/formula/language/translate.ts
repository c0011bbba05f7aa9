/**
 * Turns a formula over fields into plain text of its notation. Each use of the record, such as `tier == "gold"` or
 * `sum(lines.amount)`, becomes one variable, and `a ?? b` becomes a conditional. A misuse becomes a fault and the number 1,
 * so that the rest can still be read.
 */
import type { Num } from "../../expr/model.ts"
import { clip } from "../../core/names.ts"
import { parseLiteral } from "../../notation/language.ts"
import type { Problem, Span } from "../../parser/index.ts"
import { infix } from "../notation.ts"
import type { Aggregate } from "./aggregate.ts"
import { type Field, listsOf } from "./field.ts"
import { type Input, nameOf, type TextOperand } from "./input.ts"
import * as misuse from "./misuse.ts"
import { aggregateOf, type Lexeme } from "./tokens.ts"
import type { Vocabulary } from "./vocabulary.ts"

/** A part of the plain text, and the part of the user's text that it stands for. */
export interface Piece {
  readonly text: string
  readonly span: Span
}

/** A formula in plain text. */
export interface Translation {
  readonly pieces: ReadonlyArray<Piece>
  /** What each variable of the plain text stands for. */
  readonly inputs: ReadonlyMap<string, { readonly name: string; readonly input: Input }>
  readonly faults: ReadonlyArray<{ readonly span: Span; readonly problem: Problem }>
}

const EQUAL = new Set(["==", "="])
const UNEQUAL = new Set(["!=", "<>", "≠"])
const OPENERS = new Set(["(", "[", "（"])
const CLOSERS = new Set([")", "]", "）"])

/** What ends an operand of any operator. */
const ENDS = new Set([...CLOSERS, ",", ";", ":"])

/** What binds more loosely than a comparison. */
const LOOSE = ["?", "and", "or", "&&", "||", "∧", "∨"]
const BEFORE_COMPARISON = new Set([...OPENERS, ...LOOSE, ",", ";", ":", "not", "¬"])
const AFTER_COMPARISON = new Set([...ENDS, ...LOOSE])

/** A search for the field that was meant reads every name, so only the first faults of a text get one. */
const MOST_SUGGESTIONS = 20

/** A text operand, and the index of the token after it. */
interface FoundText {
  readonly value: TextOperand
  readonly next: number
}

class Translator implements Translation {
  readonly pieces: Array<Piece> = []
  readonly inputs = new Map<string, { name: string; input: Input }>()
  readonly faults: Array<{ span: Span; problem: Problem }> = []
  readonly #source: string
  readonly #tokens: ReadonlyArray<Lexeme>
  readonly #vocabulary: Vocabulary
  /** For each opening bracket, the index of the one that closes it. */
  readonly #closers = new Map<number, number>()
  /** For a token, how many fallbacks end just before it. */
  readonly #fallbacksEnding = new Map<number, number>()
  readonly #variables = new Map<string, string>()

  constructor(source: string, tokens: ReadonlyArray<Lexeme>, vocabulary: Vocabulary) {
    this.#source = source
    this.#tokens = tokens.filter(({ kind }) => kind !== "comment")
    this.#vocabulary = vocabulary
    const open: Array<number> = []
    for (const [i, { text }] of this.#tokens.entries()) {
      if (OPENERS.has(text)) open.push(i)
      else if (CLOSERS.has(text)) this.#closers.set(open.pop() ?? -1, i)
    }
    for (let i = 0, from = 0; i < this.#tokens.length; from = i) {
      i = this.#step(i)
      const { end } = this.#tokens[i - 1].span
      for (let count = this.#fallbacksEnding.get(i) ?? 0; count > 0; count--)
        this.pieces.push({ text: ")", span: { start: end, end } })
      this.#checkProduct(from, i)
    }
  }

  /** The text of a token, as far as it is an operator, a bracket or a keyword. */
  #sign(index: number): string {
    const token = index < 0 ? undefined : this.#tokens.at(index)
    if (token?.kind === "keyword") return token.text.toLowerCase()
    return token?.kind === "operator" || token?.kind === "bracket" ? token.text : ""
  }

  /** Whether every operand ends before a token. */
  #endsAt(index: number): boolean {
    return index >= this.#tokens.length || ENDS.has(this.#sign(index))
  }

  #span(from: number, next: number): Span {
    return { start: this.#tokens[from].span.start, end: this.#tokens[next - 1].span.end }
  }

  #excerpt(from: number, next: number): string {
    const { end, start } = this.#span(from, next)
    return clip(this.#source.slice(start, end))
  }

  #fault(from: number, next: number, problem: Problem): void {
    this.faults.push({ span: this.#span(from, next), problem })
  }

  /** Puts some text in the place of some tokens. */
  #write(from: number, next: number, text: string): number {
    this.pieces.push({ text, span: this.#span(from, next) })
    return next
  }

  /** Notes a fault, and puts an operand in the place of its tokens. */
  #refuse(from: number, next: number, problem: Problem): number {
    this.#fault(from, next, problem)
    // What follows `??` is then no further fault.
    return this.#sign(next) === "??" ? this.#write(from, next + 1, "1 +") : this.#write(from, next, "(1)")
  }

  #variable(input: Input): string {
    let name = nameOf(input)
    // A field may be named anything, even `sum(x)`.
    while (input._tag !== "Field" && this.#vocabulary.fields.has(name)) name += "'"
    const { notation } = this.#vocabulary
    const variable = this.#variables.get(name) ?? notation.variableFor(name, this.#variables.size)
    this.#variables.set(name, variable)
    this.inputs.set(variable, { name, input })
    return notation.write(variable)
  }

  /** Translates what starts at a token, and gives the index after it. */
  #step(i: number): number {
    const token = this.#tokens[i]
    const left = this.#textOperand(i)
    if (left !== undefined) return this.#comparison(i, left)
    const how = token.kind === "function" && this.#sign(i + 1) === "(" ? aggregateOf(token.text) : undefined
    const aggregated = how && this.#aggregate(i, how)
    if (aggregated !== undefined) return aggregated
    if (token.field !== undefined) {
      const isNumber = token.field.shape._tag === "Number" && listsOf(token.field).length === 0
      if (this.#sign(i - 1) === "let") return this.#refuse(i, i + 1, misuse.taken(token.field))
      return isNumber
        ? this.#operand(i, i + 1, { _tag: "Field", field: token.field })
        : this.#refuse(i, i + 1, misuse.asNumber(token.field, this.#vocabulary))
    }
    if (token.kind === "unknown") return this.#unknown(i)
    const stray = token.kind === "operator" ? misuse.STRAY.get(token.text) : undefined
    if (stray !== undefined) this.#fault(i, i + 1, stray)
    return this.#write(i, i + 1, stray === undefined ? token.text : "+")
  }

  #unknown(i: number): number {
    const name = this.#tokens[i].content ?? ""
    // The reader knows best why it has no such function.
    if (this.#sign(i + 1) === "(" && name === this.#tokens[i].text) return this.#write(i, i + 1, name)
    const problem =
      this.faults.length < MOST_SUGGESTIONS ? misuse.unknownField(name, this.#vocabulary) : misuse.unknownName(name)
    const isCompared = EQUAL.has(this.#sign(i + 1)) || UNEQUAL.has(this.#sign(i + 1))
    if (!isCompared || this.#tokens.at(i + 2)?.kind !== "text") return this.#refuse(i, i + 1, problem)
    this.#fault(i, i + 1, problem)
    return this.#write(i, i + 3, "(1)")
  }

  /** A use of the record that is a number, and the `??` after it. */
  #operand(from: number, next: number, input: Input): number {
    if (this.#sign(next) !== "??") return this.#write(from, next, this.#variable(input))
    const end = this.#endOfFallback(next + 1)
    if (end === undefined) return this.#refuse(from, next + 1, misuse.NO_FALLBACK)
    if (!this.#endsAt(end)) {
      this.#fault(
        from,
        end + 1,
        misuse.looseFallback(this.#excerpt(from, next), this.#excerpt(next + 1, end), this.#excerpt(end, end + 1))
      )
    }
    if (this.#isCommaInNumber(end))
      this.#fault(end - 1, end + 2, misuse.commaInFallback(this.#excerpt(end - 1, end + 2)))
    const separator = this.#vocabulary.decimalComma ? ";" : ","
    const presence = this.#variable({ _tag: "Presence", of: input })
    this.#write(from, next, `if(${presence}${separator} ${this.#variable(input)}`)
    this.#fallbacksEnding.set(end, (this.#fallbacksEnding.get(end) ?? 0) + 1)
    return this.#write(next, next + 1, `${separator} `)
  }

  /** Whether a token is a comma that touches digits on both sides. After a fallback, the reader would not see that. */
  #isCommaInNumber(i: number): boolean {
    if (this.#sign(i) !== "," || this.#vocabulary.notation !== infix) return false
    const [before, after] = [this.#tokens[i - 1], this.#tokens.at(i + 1)]
    return before.kind === "number" && after?.kind === "number" && before.span.end + 1 === after.span.start
  }

  /** The last token of the operand that starts at one: a single token, a call, or something in brackets. */
  #lastOfOperand(i: number): number | undefined {
    const kind = this.#tokens.at(i)?.kind
    if (kind === undefined || kind === "operator" || kind === "keyword") return undefined
    if (kind === "bracket") return this.#closers.get(i)
    const isCall = (kind === "function" || kind === "unknown") && OPENERS.has(this.#sign(i + 1))
    return isCall ? this.#closers.get(i + 1) : i
  }

  /** A fallback is one operand, perhaps with a sign, and perhaps with a fallback of its own. */
  #endOfFallback(start: number): number | undefined {
    for (let i = start; ; i++) {
      if (["-", "+", "−"].includes(this.#sign(i))) i++
      const last = this.#lastOfOperand(i)
      if (last === undefined) return undefined
      const isPercentage = this.#tokens[i].kind === "number" && this.#sign(last + 1) === "%" && this.#endsAt(last + 2)
      i = last + (isPercentage ? 2 : 1)
      if (this.#sign(i) !== "??") return i
    }
  }

  /** `sum(lines.amount)`; `undefined` for an ordinary call, such as `max(a, b)`. */
  #aggregate(i: number, how: Aggregate): number | undefined {
    const closer = this.#closers.get(i + 1)
    const field = this.#tokens.at(i + 2)?.field
    const fallback = this.#sign(i + 3) === "??" && closer !== undefined ? this.#literal(i + 4, closer) : undefined
    const isList = field !== undefined && listsOf(field).length > 0
    if (field !== undefined && isList && closer === undefined && i + 3 === this.#tokens.length) {
      // The text ends in `sum(lines.amount`. Its only fault is the open bracket, which the reader finds in `abs(1`.
      this.#write(i, i + 1, "abs")
      this.#write(i + 1, i + 2, "(")
      return this.#write(i + 2, i + 3, "1")
    }
    if (field === undefined || closer === undefined || (closer !== i + 3 && fallback === undefined)) {
      if (how !== "count" || this.#vocabulary.isFunction(how)) return undefined
      if (this.#tokens.at(i + 2)?.kind !== "unknown")
        this.#fault(i, i + 1, misuse.noList(how, "its argument", this.#vocabulary))
      // The reader has no `count`, and goes on with a function that takes any arguments.
      return this.#write(i, i + 1, "max")
    }
    if (!isList) return this.#refuse(i, closer + 1, misuse.noList(how, field.name, this.#vocabulary))
    if (how !== "count" && field.shape._tag !== "Number")
      return this.#refuse(i, closer + 1, misuse.noNumbers(how, field, this.#vocabulary))
    return this.#operand(i, closer + 1, { _tag: "Aggregate", how, field, fallback })
  }

  /** The number that some tokens are, with its sign. */
  #literal(from: number, next: number): Num | undefined {
    const isSigned = this.#sign(from) === "-"
    if (next - from !== (isSigned ? 2 : 1) || this.#tokens[next - 1].kind !== "number") return undefined
    const text = (isSigned ? "-" : "") + this.#tokens[next - 1].text.replace(",", ".")
    const literal = parseLiteral(text, this.#vocabulary.limits.digits)
    return typeof literal === "object" && literal._tag === "Num" ? literal : undefined
  }

  #textOperand(i: number): FoundText | undefined {
    const isText = (field: Field | undefined): boolean => field?.shape._tag === "Text" && listsOf(field).length === 0
    const [first, second, fourth] = [this.#tokens.at(i), this.#tokens.at(i + 1), this.#tokens.at(i + 3)]
    if (first?.kind === "text") return { value: { text: first.content }, next: i + 1 }
    if (isText(first?.field)) return { value: { field: first?.field }, next: i + 1 }
    const hasFallback =
      this.#sign(i) === "(" && isText(second?.field) && this.#sign(i + 2) === "??" && this.#sign(i + 4) === ")"
    return hasFallback && fourth?.kind === "text"
      ? { value: { field: second?.field, text: fourth.content }, next: i + 5 }
      : undefined
  }

  /** `tier == "gold"` */
  #comparison(i: number, left: FoundText): number {
    const isEqual = EQUAL.has(this.#sign(left.next))
    const isCompared = isEqual || UNEQUAL.has(this.#sign(left.next))
    const right = isCompared ? this.#textOperand(left.next + 1) : undefined
    const next = right?.next ?? left.next
    if (this.#tokens[next - 1].kind === "text" && this.#tokens[next - 1].content === undefined) {
      this.#fault(next - 1, next, misuse.UNCLOSED_TEXT)
      return this.#write(i, next, "(1)")
    }
    if (right === undefined) {
      const other = isCompared ? this.#tokens.at(next + 1) : undefined
      const word = other?.kind === "unknown" ? other.content : undefined
      return this.#refuse(
        i,
        word === undefined ? next : next + 2,
        misuse.textAsNumber(this.#excerpt(i, next), left.value.field, word)
      )
    }
    // The `=` of a `let`, or one that opens a formula.
    const followsSign = this.#sign(i - 1) === "=" && (i === 1 || this.#sign(i - 3) === "let")
    const standsAlone =
      (i === 0 || followsSign || BEFORE_COMPARISON.has(this.#sign(i - 1))) &&
      (next === this.#tokens.length || AFTER_COMPARISON.has(this.#sign(next)))
    if (!standsAlone) return this.#refuse(i, next, misuse.looseComparison(this.#excerpt(i, next)))
    for (let at = i; at < next; at++) {
      const own = at < left.next ? left : right
      this.#checkChoice(at, own.value.field ?? (own === left ? right : left).value.field)
    }
    return this.#write(i, next, this.#variable({ _tag: "Comparison", left: left.value, right: right.value, isEqual }))
  }

  #checkChoice(index: number, field: Field | undefined): void {
    const { content, kind } = this.#tokens[index]
    if (kind !== "text" || content === undefined || field?.shape._tag !== "Text") return
    const { choices } = field.shape
    if (choices !== undefined && !choices.includes(content)) {
      this.#fault(index, index + 1, misuse.noChoice(content, field, choices))
    }
  }

  /** A name beside another is far more likely a slip than a product. */
  #checkProduct(from: number, next: number): void {
    const [last, following] = [this.#tokens[next - 1], this.#tokens.at(next)]
    if (following === undefined || this.#vocabulary.allowsProducts) return
    const endsOperand = ["field", "local"].includes(last.kind) || CLOSERS.has(last.text)
    const startsOperand =
      ["field", "local", "constant", "function"].includes(following.kind) || OPENERS.has(following.text)
    if (endsOperand && startsOperand)
      this.#fault(next, next + 1, misuse.product(this.#excerpt(from, next), clip(following.text)))
  }
}

/** Translates the tokens of a text. */
export const translate = (source: string, tokens: ReadonlyArray<Lexeme>, vocabulary: Vocabulary): Translation =>
  new Translator(source, tokens, vocabulary)
