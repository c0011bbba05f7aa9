/**
 * Reads an answer from the outside in. Separators, relations and brackets outside all other brackets give its structure, and
 * each formula that remains goes to the parser of LaTeX or of infix.
 */
import * as Result from "effect/Result"
import { abort, recover } from "../core/abort.ts"
import type { Limits } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { apply, one, variable, zero } from "../expr/node.ts"
import { substitute } from "../expr/substitute.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import { parseInfix } from "../notation/infix/parse.ts"
import { parseLatex } from "../notation/latex/parse.ts"
import { ParseError, type Problem } from "../parser/index.ts"
import { partsOf } from "./complex.ts"
import { cleaned, withoutTextCommands } from "./markup.ts"
import { type Answer, ELEMENT, type Region, type Word } from "./model.ts"
import { Piece } from "./piece.ts"
import { withUnit } from "./units.ts"

/** How to read. The `key` settles what is ambiguous in a response. */
export interface Reading {
  readonly functions: Table
  readonly limits: Limits
  readonly logBase: "e" | 10 | undefined
  readonly key?: Answer
}

/** Lists and tuples nest no more deeply than this. */
const DEEPEST = 20

/** From the loosest separator to the tightest, so that `x = 1, y = 2 or x = 2, y = 1` is two solutions. */
const SEPARATORS = [/(?<![a-z\\])or(?![a-z])/, /;/, /,|(?<![a-z\\])and(?![a-z])/]

const INEQUALITY = /[<>≤≥≠]/
const EMPTY = /^(?:\\emptyset|\\varnothing|∅|\\?\{\s*\\?\}|no (?:real )?solutions?|(?:the )?empty set)$/i
const ALL_NUMBERS = /^(?:\\mathbb\s*\{?R\}?|ℝ|all real numbers|all reals)$/i

/** Words that would otherwise be read as products of letters. */
const SHORT_WORD = /^(?:yes|no|odd|dne|none|true|false|even|[+-]?\s*∞)$/i
const SYNONYMS: Readonly<Record<string, string>> = { "does not exist": "dne", "+∞": "∞" }

/** The left side of `x = 5`, `x_1 = 5`, `f(x) = 2x`, `\theta = 1`, `AB = 3` or `\angle ABC = 90`. */
const NAME =
  /^(?:(?:m?\s*\\angle\s*(?:[A-Z](?:_\{?\d\}?)?\s*)+)|[A-Z]{2,3}|(?:\p{L}|\\(?!pi\b|sqrt|frac)[a-zA-Z]+)(?:_(?:\w|\{\w+\}))?'*(?:\^\{-1\})?(?:\s*\(\s*\p{L}(?:\s*,\s*\p{L})*\s*\))?)$/u

const nameOf = ({ text }: Piece): string | undefined =>
  NAME.test(text) && !/^\\(?:a(?:rc)?)?(?:sin|cos|tan|cot|sec|csc|ln|log|exp)|^e$/.test(text)
    ? text.replace(/[\s{}\\]/g, "")
    : undefined

const word = (text: string): Word => {
  const plain = withoutTextCommands(text)
    .toLowerCase()
    .replace(/\.$/, "")
    .replace(/^\(\s*(\w+)\s*\)$|^(\w)\)$/, "$1$2")
    .replace(/\s*([:∞])\s*/g, "$1")
  return { _tag: "Word", text: Object.hasOwn(SYNONYMS, plain) ? SYNONYMS[plain] : plain }
}

const region = (condition: Expr): Region => ({ _tag: "Region", condition })

/** The condition that a number is in what an answer says, if that can be a set of numbers. */
export const conditionOf = (answer: Answer): Expr | undefined => {
  const element = variable(ELEMENT)
  if (answer._tag === "Region") return answer.condition
  if (answer._tag === "Value")
    return apply("eq", answer.name === undefined ? element : variable(answer.name), answer.expr)
  if (answer._tag !== "List" && (answer._tag !== "Tuple" || answer.mayBeInterval !== true)) return undefined
  const [low, high] = answer.items
  if (answer._tag === "Tuple")
    return low._tag === "Value" && high._tag === "Value"
      ? apply("and", apply("lt", low.expr, element), apply("lt", element, high.expr))
      : undefined
  const conditions = answer.items.map(conditionOf)
  if (!conditions.every((each) => each !== undefined)) return undefined
  return conditions.length === 0 ? zero : conditions.reduce((a, b) => apply("or", a, b))
}

class Parser {
  readonly #source: string
  readonly #reading: Reading

  constructor(source: string, reading: Reading) {
    this.#source = source
    this.#reading = reading
  }

  #fail(piece: Piece, description: string, reason: Problem["reason"] = { _tag: "UnexpectedToken" }): never {
    return abort(new ParseError(this.#source, piece.spanOf(), { reason, description }))
  }

  /** Plain text is tried as infix first, in which `2^10` and `e^(2x)` mean what they seem to. */
  #tryFormula({ text }: Piece): Result.Result<Expr, ParseError> {
    const { functions, limits, logBase } = this.#reading
    const options = { functions, limits, logBase }
    const infix = /[\\{}]/.test(text) ? undefined : parseInfix(text, { ...options, names: "letters" })
    const latex = infix?._tag === "Success" ? infix : parseLatex(text, options)
    if (latex._tag === "Success") return latex
    // In an answer, a letter before a bracket is a factor, unless it is one of those that name functions.
    const letters = text.replace(/\\[a-zA-Z]+/g, " ").match(/[a-df-zA-Z]/g) ?? []
    const asProduct =
      /[a-zA-Z]\s*\(/.test(text) && !/[fgh]\s*\(/.test(text)
        ? parseLatex(text, { ...options, variables: letters })
        : latex
    return asProduct._tag === "Success" ? asProduct : (infix ?? latex)
  }

  #formula(piece: Piece): Expr {
    return Result.getOrElse(this.#tryFormula(piece), (error) =>
      abort(new ParseError(this.#source, piece.spanOf(error.span), error))
    )
  }

  #value(piece: Piece, name: string | undefined): Answer {
    const quantity = withUnit(piece, unitIn(this.#reading.key))
    if (quantity !== undefined) return { _tag: "Quantity", expr: this.#formula(quantity.value), unit: quantity.unit }
    const isLetters = /^\p{L}[\p{L} '-]*$/u.test(piece.text)
    if (
      isLetters &&
      (/\p{L}{3} \p{L}{2}|\p{L}{2} \p{L}{3}/u.test(piece.text) ||
        parseLatex(piece.text, this.#reading)._tag === "Failure") &&
      !/-|\b(?:sqrt|pi|sin|cos|tan|ln|log)\b/.test(piece.text)
    )
      return word(piece.text)
    const expr = this.#formula(piece)
    const parts = variablesOf(schedule(expr)).includes("i") ? partsOf(expr) : undefined
    const named = name === undefined ? {} : { name }
    return parts === undefined
      ? { _tag: "Value", expr, ...named }
      : { _tag: "Complex", expr, real: parts[0], imaginary: parts[1], ...named }
  }

  #numeral(piece: Piece): Answer | undefined {
    const [, written, braced, bare] =
      /^(\d[\da-z]*|[a-f][\da-f]*\d[\da-f]*|[a-f]{2,}(?=_\{?16))_(?:\{\s*(\d+)\s*\}|(\d+))$/i.exec(piece.text) ?? []
    const base = Number(braced ?? bare)
    const digits = written?.toLowerCase().replace(/^0+(?=.)/, "")
    if (digits === undefined || base < 2 || base > 36) return undefined
    if (Array.from(digits).every((digit) => parseInt(digit, 36) < base)) return { _tag: "Numeral", digits, base }
    // `2x_1` is a product.
    return /^\d+$/.test(digits)
      ? this.#fail(piece, `That is no number in base ${base}`, { _tag: "InvalidNumber" })
      : undefined
  }

  #interval(opening: string, [low, high]: ReadonlyArray<Piece>, closing: string): Region {
    const element = variable(ELEMENT)
    const bounds = [
      /^-\s*∞$/.test(low.text) ? undefined : apply(opening === "[" ? "le" : "lt", this.#formula(low), element),
      /^\+?\s*∞$/.test(high.text) ? undefined : apply(closing === "]" ? "le" : "lt", element, this.#formula(high))
    ].filter((bound) => bound !== undefined)
    return region(bounds.length === 2 ? apply("and", bounds[0], bounds[1]) : (bounds.at(0) ?? one))
  }

  /** What stands in one pair of brackets, unless that only groups a formula. */
  #bracketed(piece: Piece, depth: number): Answer | undefined {
    const { closing, inside, opening } = piece.bracketed() ?? {}
    if (inside === undefined || opening === undefined || closing === undefined) return undefined
    const items = (parts: ReadonlyArray<Piece>): Array<Answer> => parts.map((part) => this.#item(part, depth + 1))
    if (/^\\begin\{(?:[pb]?matrix)\}/.test(opening)) {
      const rows = inside
        .split(/\\\\/)
        .filter(({ text }) => text !== "")
        .map((row) => items(row.split(/&/)))
      const isVector = rows.length === 1 || rows.every((row) => row.length === 1)
      return { _tag: "Tuple", items: isVector ? rows.flat() : rows.map((row) => ({ _tag: "Tuple", items: row })) }
    }
    if (opening === "\\{" || opening === "{") {
      const [head, condition, ...rest] = inside.split(/\||\\mid|:/)
      if (condition?.has(INEQUALITY) && rest.length === 0 && /^\p{L}(?:\s*∈\s*\\mathbb\s*\{?R\}?)?$/u.test(head.text))
        return this.answer(condition, depth + 1)
      const content = this.answer(inside, depth + 1)
      return content._tag === "List" || opening === "{" ? content : { _tag: "List", items: [content] }
    }
    const parts = inside.split(inside.has(/;/) ? /;/ : /,/)
    if (!/^(?:[([⟨]|\\langle)$/.test(opening)) return undefined
    if (parts.length === 1)
      return inside.text.startsWith("\\begin") || inside.has(/[=<>≤≥≠]/) ? this.answer(inside, depth + 1) : undefined
    const isRound = opening === "(" && closing === ")"
    const isPair =
      parts.length === 2 && /^[([]$/.test(opening) && !parts.some((part) => part.bracketed()?.inside.has(/,/))
    if (isPair && (!isRound || inside.text.includes("∞"))) return this.#interval(opening, parts, closing)
    if (!isRound && !/^(?:\[\]|⟨⟩|\\langle\\rangle)$/.test(opening + closing))
      this.#fail(piece, "These brackets do not match")
    return { _tag: "Tuple", items: items(parts), ...(isPair && { mayBeInterval: true }) }
  }

  #set(piece: Piece, depth: number): Expr {
    return conditionOf(this.#item(piece, depth + 1)) ?? this.#fail(piece, "That is no set of numbers")
  }

  /** An inequality, or a chain of them. An infinite bound says nothing, and `f(x)` between bounds is the number in question. */
  #inequality(piece: Piece): Region {
    const bounded = piece
      .replace(/^-\s*∞\s*<|<\s*\+?\s*∞$|^\+?\s*∞\s*>|>\s*-\s*∞$/g, "")
      .replace(/\b[fgh]\s*\(\s*\p{L}\s*\)/gu, "y")
      .slice(0)
    return region(
      bounded.has(INEQUALITY) ? this.#formula(bounded) : nameOf(bounded) === undefined ? this.#formula(piece) : one
    )
  }

  #equation(piece: Piece, [left, right, ...rest]: ReadonlyArray<Piece>, depth: number): Answer {
    if (rest.length > 0) this.#fail(piece, "An answer has at most one equals sign")
    const name = nameOf(left)
    const names = left.bracketed()?.inside.split(/,/).map(nameOf)
    if (names !== undefined && names.length > 1 && names.every((each) => each !== undefined)) {
      const named = (answer: Answer): Answer =>
        answer._tag === "Tuple" && answer.items.length === names.length
          ? { _tag: "Tuple", items: answer.items, names }
          : answer._tag === "List"
            ? { ...answer, items: answer.items.map(named) }
            : this.#fail(right, `That is not ${names.length} values`)
      return named(this.#item(right, depth + 1))
    }
    if (name !== undefined || (left.has(/:/) && right.has(/:/))) return this.#item(right, depth + 1, name)
    return { _tag: "Equation", left: this.#formula(left), right: this.#formula(right) }
  }

  /** One answer without separators. */
  #item(piece: Piece, depth: number, name?: string): Answer {
    const { text } = piece
    if (depth > DEEPEST)
      this.#fail(piece, "The answer is nested too deeply", {
        _tag: "LimitExceeded",
        limit: "depth",
        maximum: DEEPEST,
        option: "limits.depth"
      })
    if (text === "") this.#fail(piece, "An answer is missing here", { _tag: "UnexpectedEnd" })
    const plain = withoutTextCommands(text)
    if (EMPTY.test(plain)) return { _tag: "List", items: [] }
    if (ALL_NUMBERS.test(plain)) return region(one)
    const isText = /^\(?\\[a-z]+\s*\{[^{}]*\}\)?$/.test(text) && !plain.includes("\\") && !/^(?:e|pi)$/.test(plain)
    if (isText && /^\(?\s*\p{L}[\p{L}\s'.()-]*$/u.test(plain)) return word(text)
    if (isText) return this.answer(piece.replace(/\\[a-z]+\s*\{|\}/g, " ").slice(0), depth + 1)
    if (SHORT_WORD.test(text) || /^\d+(?:\s*:\s*\d+)+$/.test(text)) return word(text)

    const [element, set] = piece.split(/∈/)
    const elementName = set && nameOf(element)
    if (
      set &&
      elementName !== undefined &&
      element.text.length + set.text.length >= text.replace(/\s*∈\s*/, "").length
    ) {
      const members = this.#item(set, depth + 1)
      return members._tag === "List"
        ? members
        : region(substitute(this.#set(set, depth), new Map([[ELEMENT, variable(elementName)]])))
    }
    if (piece.has(INEQUALITY)) return this.#inequality(piece)
    if (piece.has(/=/)) return this.#equation(piece, piece.split(/=/), depth)
    if (piece.has(/∪/))
      return region(
        piece
          .split(/∪/)
          .map((part) => this.#set(part, depth))
          .reduce((a, b) => apply("or", a, b))
      )
    const [whole, ...removed] = piece.split(/\\setminus|\\backslash/)
    if (removed.length > 0)
      return region(
        removed.reduce(
          (rest, part) => apply("and", rest, apply("not", this.#set(part, depth))),
          this.#set(whole, depth)
        )
      )
    if (/[±∓]/.test(text) && !/^\\?\{/.test(text)) {
      // Several of the same sign may or may not be meant to go together.
      if (/±.*±|∓.*∓/s.test(text))
        this.#fail(piece, "With more than one ±, write each solution out", { _tag: "Ambiguous", readings: [] })
      const signed = (plus: string): Answer =>
        this.#item(
          piece.replace(/[±∓]/g, ([sign]) => (sign === plus ? "+" : "-")),
          depth + 1,
          name
        )
      return { _tag: "List", items: [signed("±"), signed("∓")] }
    }
    return this.#bracketed(piece, depth) ?? this.#numeral(piece) ?? this.#value(piece, name)
  }

  /** Several answers as one: a set of numbers, the values of several unknowns, or a list. */
  #joined(piece: Piece, items: ReadonlyArray<Answer>, level: number): Answer {
    if (items.some(({ _tag }) => _tag === "Region")) {
      const conditions = items.map((item) => conditionOf(item) ?? this.#fail(piece, "That is no set of numbers"))
      const hasLetters = conditions.some((each) => !variablesOf(schedule(each)).includes(ELEMENT))
      // Between inequalities, a comma may mean either word, unless they only leave out single numbers.
      const areExclusions = conditions.every((each) => each._tag === "Call" && each.name === "ne")
      if (level > 0 && hasLetters && piece.has(/[,;]/) && !areExclusions)
        this.#fail(piece, 'Join inequalities with "and" or "or"', { _tag: "Ambiguous", readings: ["and", "or"] })
      return region(conditions.reduce((a, b) => apply(level > 0 && hasLetters ? "and" : "or", a, b)))
    }
    const names = items.map((item) => ("name" in item ? item.name : undefined))
    const letters = new Set(names.map((name) => name?.replace(/_\d+$/, "")))
    const isSystem = level > 0 && !letters.has(undefined) && letters.size > 1 && new Set(names).size === names.length
    if (isSystem) return { _tag: "Tuple", items: items.map(unnamed), names: names as Array<string> }
    // `x_1` and `x_2` only number the solutions.
    return {
      _tag: "List",
      items: items.flatMap((item) =>
        item._tag === "List" ? item.items : letters.size === 1 && new Set(names).size > 1 ? unnamed(item) : item
      )
    }
  }

  answer(piece: Piece, depth = 0, level = 0): Answer {
    if (level === SEPARATORS.length || EMPTY.test(withoutTextCommands(piece.text))) return this.#item(piece, depth)
    const items = piece.split(SEPARATORS[level]).map((part) => this.answer(part, depth, level + 1))
    return items.length === 1 ? items[0] : this.#joined(piece, items, level)
  }
}

const unnamed = (answer: Answer): Answer => ("name" in answer ? { ...answer, name: undefined } : answer)

const unitIn = (key: Answer | undefined): string | undefined =>
  key?._tag === "Quantity"
    ? key.unit
    : key?._tag === "List" || key?._tag === "Tuple"
      ? unitIn(key.items.at(0))
      : undefined

/** Reads a key, or a response to one. */
export const parse = (source: string, reading: Reading): Result.Result<Answer, ParseError> => {
  const {
    key,
    limits: { length }
  } = reading
  if (source.length > length) {
    const reason = { _tag: "LimitExceeded", limit: "length", maximum: length, option: "limits.length" } as const
    return Result.fail(
      new ParseError(source, { start: length, end: length + 1 }, { reason, description: "The answer is too long" })
    )
  }
  const piece = cleaned(source, key && !["List", "Tuple", "Region"].includes(key._tag))
  const isChoice = /^\(?[A-E]\)?$/.test(piece.text) && key === undefined
  if (isChoice || (key?._tag === "Word" && /^\(?\p{L}[\p{L} '-]*\)?$/u.test(piece.text)))
    return Result.succeed(word(piece.text))
  return recover([ParseError], () => new Parser(source, reading).answer(piece))
}
