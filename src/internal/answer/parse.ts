/**
 * Reads an answer from the outside in. Separators, relations and brackets outside all other brackets give its structure, and
 * each formula that remains goes to the parser of LaTeX or of infix.
 */
import * as Result from "effect/Result"
import { abort, recover } from "../core/abort.ts"
import type { Expr } from "../expr/model.ts"
import { apply, one, variable } from "../expr/node.ts"
import { substitute } from "../expr/substitute.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import { parseLatex } from "../notation/latex/parse.ts"
import { ParseError, type Problem } from "../parser/index.ts"
import { partsOf } from "./complex.ts"
import { type FormulaOptions, parseFormula } from "./formula.ts"
import { cleaned, withoutTextCommands } from "./markup.ts"
import { type Answer, ELEMENT, type Region, type Tuple } from "./model.ts"
import { distinctNames, nameOf, numberSolutions, withName } from "./names.ts"
import type { Piece } from "./piece.ts"
import { conditionOf } from "./sets.ts"
import { withUnit } from "./units.ts"
import { isAlwaysWord, word } from "./words.ts"

/** How to read. The `key` settles what is ambiguous in a response. */
export interface Reading extends FormulaOptions {
  readonly key?: Answer
}

/** Lists and tuples nest no more deeply than this. */
const DEEPEST = 20

/** From the loosest separator to the tightest, so that `x = 1, y = 2 or x = 2, y = 1` is two solutions. */
const SEPARATORS = [/(?<![a-z\\])or(?![a-z])|\bOR\b/, /;/, /,|(?<![a-z\\])and(?![a-z])|\bAND\b/]

const INEQUALITY = /[<>≤≥≠]/
const EMPTY = /^(?:\\emptyset|\\varnothing|∅|\\?\{\s*\\?\}|no (?:real )?(?:solution|root)s?|(?:the )?empty set)$/i
const ALL_NUMBERS = /^(?:\\mathbb\s*\{?R\}?|ℝ|all real numbers|all reals)$/i

const region = (condition: Expr): Region => ({ _tag: "Region", condition })

/** Whether a list is written as a set, and so stays one item of a longer list. */
const isSet = (piece: Piece): boolean =>
  piece.bracketed()?.opening === "\\{" || EMPTY.test(withoutTextCommands(piece.text))

/** Values in order, by name if each has one. */
const tuple = (items: ReadonlyArray<Answer>): Tuple => {
  const names = distinctNames(items)
  return names === undefined ? { _tag: "Tuple", items } : { _tag: "Tuple", items: items.map(unnamed), names }
}

const unnamed = (answer: Answer): Answer => withName(answer, undefined)

/** Whether a key is made of vectors of numbers, so that `[1, 2]` is no interval. */
const isVectors = (key: Answer | undefined): boolean =>
  (key?._tag === "Tuple" || key?._tag === "List") &&
  key.items.length > 0 &&
  key.items.every((item) => isVectors(item) || (key._tag === "Tuple" && key.mayBeInterval !== true && "expr" in item))

/** Whether a key is one number, and not written as an integer, so that `0,5` may be meant as a decimal. */
const isFraction = (key: Answer | undefined): boolean =>
  key !== undefined &&
  "expr" in key &&
  variablesOf(schedule(key.expr)).length === 0 &&
  !/^-?\d+$/.test(String(key.expr))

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

  #formula(piece: Piece): Expr {
    const { functions, limits, logBase } = this.#reading
    return Result.getOrElse(parseFormula(piece.text, { functions, limits, logBase }), (error) =>
      abort(new ParseError(this.#source, piece.spanOf(error.span), error))
    )
  }

  #value(piece: Piece): Answer {
    const quantity = withUnit(piece, this.#reading.key)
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
    return parts === undefined
      ? { _tag: "Value", expr }
      : { _tag: "Complex", expr, real: parts[0], imaginary: parts[1] }
  }

  #numeral(piece: Piece): Answer | undefined {
    const [, written, braced, bare] =
      /^(\d[\da-z]*|[a-f][\da-f]*\d[\da-f]*|[a-f]{2,}(?=_\{?16))_(?:\{\s*(\d+)\s*\}|(\d+))$/i.exec(piece.text) ?? []
    const base = Number(braced ?? bare)
    const digits = written?.toLowerCase().replace(/^0+(?=.)/, "")
    if (digits === undefined || base < 2 || base > 36) return undefined
    // `2a_{12}` is a product too, unless it is plain that letters are digits.
    const { key } = this.#reading
    const allowsLetters = key === undefined ? base === 16 || !/[a-z]/.test(written) : key._tag === "Numeral"
    if (!allowsLetters && /[a-z]/.test(digits)) return undefined
    if (Array.from(digits).every((digit) => parseInt(digit, 36) < base)) return { _tag: "Numeral", digits, base }
    // `2x_1` is a product.
    return /^\d+$/.test(digits)
      ? this.#fail(piece, `That is no number in base ${base}`, { _tag: "InvalidNumber" })
      : undefined
  }

  #interval(opening: string, [low, high]: ReadonlyArray<Piece>, closing: string): Region {
    const element = variable(ELEMENT)
    for (const [end, bracket] of [
      [low, opening],
      [high, closing]
    ] as const)
      if (end.text.endsWith("∞") && "[]".includes(bracket))
        this.#fail(end, "An interval has a round bracket at infinity")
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
      if (
        condition?.text.includes(head.text[0]) &&
        condition.has(INEQUALITY) &&
        rest.length === 0 &&
        /^\p{L}(?:\s*∈\s*\\mathbb\s*\{?R\}?)?$/u.test(head.text)
      )
        return this.answer(condition, depth + 1)
      const content = this.answer(inside, depth + 1)
      return (content._tag === "List" && !isSet(inside)) || opening === "{"
        ? content
        : { _tag: "List", items: [content] }
    }
    const parts = inside.split(inside.has(/;/) ? /;/ : /,/)
    if (!/^(?:[([⟨]|\\langle)$/.test(opening)) return undefined
    if (parts.length === 1)
      return inside.text.startsWith("\\begin") || inside.has(/[=<>≤≥≠]/) ? this.answer(inside, depth + 1) : undefined
    const isRound = opening === "(" && closing === ")"
    // In `[[1, 2], [3, 4]]`, the inner brackets are rows.
    const rows = parts.map((part) => part.bracketed())
    if (opening + closing === "[]" && rows.every((row) => row?.opening === "[" && row.closing === "]"))
      return tuple(rows.map((row) => tuple(items(row?.inside.split(/,/) ?? []))))
    if (opening + closing === "[]" && isVectors(this.#reading.key)) return tuple(items(parts))
    const isPair = parts.length === 2 && /^[([]$/.test(opening) && !rows.some((row) => row?.inside.has(/,/))
    if (isPair && (!isRound || inside.text.includes("∞"))) return this.#interval(opening, parts, closing)
    if (!isRound && !/^(?:\[\]|⟨⟩|\\langle\\rangle)$/.test(opening + closing))
      this.#fail(piece, "These brackets do not match")
    const point = tuple(items(parts))
    return isPair && point.names === undefined ? { ...point, mayBeInterval: true } : point
  }

  #set(piece: Piece, depth: number, answer: Answer = this.#item(piece, depth + 1)): Expr {
    return conditionOf(answer) ?? this.#fail(piece, "That is no set of numbers")
  }

  /** An inequality, or a chain of them. An infinite bound says nothing, and `f(x)` between bounds is the number in question. */
  #inequality(piece: Piece): Region {
    const bounded = piece
      .replace(/^-\s*∞\s*<|<\s*\+?\s*∞$|^\+?\s*∞\s*>|>\s*-\s*∞$/g, "")
      .replace(/\b[fgh]\s*\(\s*\p{L}\s*\)/gu, ([call]) =>
        /\by\b|[fgh]\s*\(.*[fgh]\s*\(/.test(piece.text) ? call : "y"
      )
      .slice(0)
    return region(
      bounded.has(INEQUALITY) ? this.#formula(bounded) : nameOf(bounded) === undefined ? this.#formula(piece) : one
    )
  }

  #equation(piece: Piece, [left, right, ...rest]: ReadonlyArray<Piece>, depth: number): Answer {
    if (rest.length > 0) {
      // `a = b = c = 1` gives each unknown the same value.
      const sides = [left, right, ...rest]
      const value = this.#item(sides[sides.length - 1], depth + 1)
      const system = tuple(sides.slice(0, -1).map((side) => withName(value, nameOf(side))))
      return system.names === undefined ? this.#fail(piece, "An answer has at most one equals sign") : system
    }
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
    if (name !== undefined || (left.has(/:/) && right.has(/:/)))
      return withName(this.#item(right, depth + 1), name ?? left.text.replace(/\s/g, ""))
    return { _tag: "Equation", left: this.#formula(left), right: this.#formula(right) }
  }

  /** One answer without separators. */
  #item(piece: Piece, depth: number): Answer {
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
    if (ALL_NUMBERS.test(plain) || (plain === "R" && this.#reading.key?._tag === "Region")) return region(one)
    const isText = /^\(?\\[a-z]+\s*\{[^{}]*\}\)?$/.test(text) && !plain.includes("\\") && !/^(?:e|pi)$/.test(plain)
    if (isText && /^\(?\s*\p{L}[\p{L}\s'.()-]*$/u.test(plain)) return word(text)
    if (isText) return this.answer(piece.replace(/\\[a-z]+\s*\{|\}/g, " ").slice(0), depth + 1)
    if (isAlwaysWord(plain)) return word(text)

    const [element, set, ...more] = piece.split(/∈/)
    const elementName = set && more.length === 0 ? nameOf(element) : undefined
    if (elementName !== undefined) {
      const members = this.#item(set, depth + 1)
      return members._tag === "List"
        ? withName(members, elementName)
        : region(substitute(this.#set(set, depth, members), new Map([[ELEMENT, variable(elementName)]])))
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
          depth + 1
        )
      return { _tag: "List", items: [signed("±"), signed("∓")] }
    }
    return this.#bracketed(piece, depth) ?? this.#numeral(piece) ?? this.#value(piece)
  }

  /** Several answers as one: a set of numbers, the values of several unknowns, or a list. */
  #joined(piece: Piece, parts: ReadonlyArray<Piece>, depth: number, level: number): Answer {
    const items = parts.map((part) => this.answer(part, depth, level + 1))
    if (items.some(({ _tag }) => _tag === "Region")) {
      const conditions = items.map((item) => this.#set(piece, depth, item))
      const hasLetters = conditions.some((each) => !variablesOf(schedule(each)).includes(ELEMENT))
      // Between inequalities, a comma may mean either word, unless all after the first only leave out single numbers.
      const areExclusions = conditions.slice(1).every((each) => each._tag === "Call" && each.name === "ne")
      if (level > 0 && hasLetters && piece.has(/[,;]/) && !areExclusions)
        this.#fail(piece, 'Join inequalities with "and" or "or"', { _tag: "Ambiguous", readings: ["and", "or"] })
      return region(conditions.reduce((a, b) => apply(level > 0 && hasLetters ? "and" : "or", a, b)))
    }
    const names = distinctNames(items)
    const areNumbered = names !== undefined && numberSolutions(names) && this.#reading.key?._tag !== "Tuple"
    if (level > 0 && names !== undefined && !areNumbered) return tuple(items)
    const solutions = items.flatMap((item, i) => (item._tag === "List" && !isSet(parts[i]) ? item.items : item))
    return { _tag: "List", items: areNumbered ? solutions.map(unnamed) : solutions }
  }

  /** Answers between the separators from `SEPARATORS[level]` on. */
  answer(piece: Piece, depth = 0, level = 0): Answer {
    if (level === SEPARATORS.length || EMPTY.test(withoutTextCommands(piece.text))) return this.#item(piece, depth)
    const parts = piece.split(SEPARATORS[level])
    return parts.length === 1 ? this.answer(parts[0], depth, level + 1) : this.#joined(piece, parts, depth, level)
  }
}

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
  const piece = cleaned(source, key?._tag)
  if (isFraction(key) && /^-?\d+,\d+$/.test(piece.text)) {
    const reason = {
      _tag: "Ambiguous",
      readings: [piece.text.replace(",", "."), piece.text.replace(",", ", ")]
    } as const
    return Result.fail(new ParseError(source, piece.spanOf(), { reason, description: "Write a decimal with a point" }))
  }
  const isChoice = /^\(?[A-E]\)?$/.test(piece.text) && key === undefined
  if (isChoice || (key?._tag === "Word" && /^\(?\p{L}[\p{L} '-]*[)!]?$/u.test(piece.text)))
    return Result.succeed(word(piece.text))
  return recover([ParseError], () => new Parser(source, reading).answer(piece))
}
