/** Texts in SQL. They compare by code point whatever the collation is, and a literal can never be read as anything else. */
import type { ComparisonSymbol } from "./decimals.ts"
import { type Condition, condition, isOneOf, not } from "./conditions.ts"
import type { ExactDialect } from "./dialect.ts"
import { Binding, called, type Fragment, fragment, infix, operand, unsupported } from "./fragment.ts"

type CaseMapping = "lower" | "upper"

export interface Text extends Fragment {
  readonly _tag: "Text"
  readonly constant?: string
  /** If it is a column, that column without any cast, so that a comparison can use an index. */
  readonly column?: Fragment
  /** The only values that the column can have, if its field lists them. */
  readonly choices?: ReadonlyArray<string> | undefined
  /** A change of case that is still to be applied. Some engines can do it only for a comparison with a constant. */
  readonly mapping?: CaseMapping | undefined
}

export const text = ({ binding, branches, guards, text: sql }: Fragment): Text => ({
  _tag: "Text",
  text: sql,
  binding,
  guards,
  branches
})

/** Whether texts differ in their ASCII letters and digits, so that no collation confuses them. */
const areDistinct = (choices: ReadonlyArray<string>): boolean =>
  choices.every((choice) => /^[\w -]*$/.test(choice)) &&
  new Set(choices.map((choice) => choice.toLowerCase().replace(/[_ -]|\b0+|(?<=\D)0+/g, ""))).size === choices.length

/** Backslashes depend on a mode of the server, and `?`, `$`, `:`, `{`, `%` and `@` start a parameter in some driver. */
const [PLAIN, PLAIN_ASCII] = [/^[\p{L}\d _.,'+/()!=<>*&|-]*$/u, /^[\w .,'+/()!=<>*&|-]*$/]

const mapped = (name: CaseMapping, value: string): string =>
  name === "lower" ? value.toLowerCase() : value.toUpperCase()

const cased: Partial<Record<CaseMapping, ReadonlyArray<string>>> = {}

/**
 * The characters outside ASCII that a change of case changes. No script after U+1F000 has letter case. The search is slow, so
 * it is done once, at first use.
 */
const casedCharacters = (name: CaseMapping): ReadonlyArray<string> =>
  (cased[name] ??= Array.from({ length: 0x1f000 - 0x80 }, (_, i) => String.fromCodePoint(i + 0x80)).filter(
    (each) => mapped(name, each) !== each
  ))

/** The operations on texts, for one database. */
export class Texts {
  readonly #syntax: ExactDialect["texts"]

  constructor({ texts }: ExactDialect) {
    this.#syntax = texts
  }

  literal(value: string): Text {
    const { escaped, escapesLetters, refusesNul } = this.#syntax
    if (/\p{Cs}/u.test(value)) unsupported("it holds half of a surrogate pair")
    if (refusesNul === true && value.includes("\0")) unsupported("it holds a NUL")
    const isPlain = (escapesLetters === true ? PLAIN_ASCII : PLAIN).test(value)
    return { ...text(fragment(isPlain ? `'${value.replaceAll("'", "''")}'` : escaped(value))), constant: value }
  }

  column(column: Fragment, choices: ReadonlyArray<string> | undefined): Text {
    return { ...text(fragment(this.#syntax.cast(column.text), [column])), column, choices }
  }

  mapCase(name: CaseMapping, a: Text): Text {
    if (a.constant !== undefined) return this.literal(mapped(name, a.constant))
    if (a.mapping === name) return a
    const [write, value] = [this.#syntax.mapCase, this.value(a)]
    return write === undefined ? { ...text(value), mapping: name } : text(fragment(write(name, operand(value)), [a]))
  }

  /** The text for any use but a comparison with a constant. */
  value(a: Text): Text {
    return a.mapping === undefined
      ? a
      : unsupported(`its ${a.mapping} differs from Unicode's, so the result can only be compared with a constant text`)
  }

  /**
   * A text as the operand of a test against another. For a constant, only the characters that map into it matter. Those outside
   * ASCII are replaced one by one, and the engine's function does the rest.
   */
  #against(a: Text, other: Text): Fragment {
    const { mapping: name } = a
    const target = other.constant
    // The mapping of the Greek sigma depends on its neighbours.
    if (name === undefined || target === undefined || /[σς]/.test(target)) return this.value(a)
    const wanted = new Set(target)
    const relevant = casedCharacters(name).filter((each) =>
      Array.from(each + mapped(name, each)).some((character) => wanted.has(character))
    )
    const replaced = relevant.reduce<Fragment>(
      (inner, each) => called("replace", inner, this.literal(each), this.literal(mapped(name, each))),
      a
    )
    return called(name, replaced)
  }

  #binary(a: Fragment): Fragment {
    return fragment(this.#syntax.binary?.(operand(a)) ?? operand(a), [a])
  }

  #compare(a: Fragment, symbol: ComparisonSymbol, b: Fragment): Fragment {
    const { compare } = this.#syntax
    return compare === undefined
      ? infix(this.#binary(a), symbol, this.#binary(b), Binding.Comparison)
      : fragment(compare(operand(a), symbol, operand(b)), [a, b], Binding.Comparison)
  }

  /** Whether a column is one of some constants. The plain test can use an index, and the exact one corrects for the collation. */
  #isOneOf(a: Text, column: Fragment, candidates: ReadonlyArray<string>): Fragment {
    const plain = isOneOf(column, candidates)
    if (this.#syntax.binary === undefined || (a.choices !== undefined && areDistinct(a.choices))) return plain
    const tests = candidates.map((candidate) => this.#compare(a, "=", fragment(candidate)).text).join(" OR ")
    return fragment(`${plain.text} AND ${candidates.length > 1 ? `(${tests})` : tests}`, [a], Binding.And)
  }

  /**
   * The literal with which a bare column can be compared, if `b` is a constant. A text that is not among the column's choices
   * has none: an enum may refuse it or read it as a number, and a collation may confuse it with one of them.
   */
  #candidate({ choices }: Text, { constant, text: sql }: Text): string | undefined {
    if (constant === undefined || choices?.includes(constant) === false) return undefined
    const { coercible } = this.#syntax
    return coercible === undefined || sql.startsWith("'") ? sql : coercible(constant)
  }

  compare(a: Text, symbol: ComparisonSymbol, b: Text): Condition {
    const isEquality = symbol === "=" || symbol === "<>"
    if (!isEquality) return condition(this.#compare(this.value(a), symbol, this.value(b)))
    if (a.constant !== undefined && b.constant === undefined) return this.compare(b, symbol, a)
    const { column } = a
    const candidate = this.#candidate(a, b)
    if (column === undefined || candidate === undefined)
      return condition(this.#compare(this.#against(a, b), symbol, this.#against(b, a)))
    const write = (candidates: ReadonlyArray<string>): Fragment => this.#isOneOf(a, column, candidates)
    const isEqual = condition(write([candidate]), { subject: column.text, candidates: [candidate], write })
    return symbol === "=" ? isEqual : not(isEqual)
  }

  search(name: "contains" | "startsWith" | "endsWith", a: Text, b: Text): Condition {
    const { left, length, position, right } = this.#syntax
    const [whole, part] = [this.#against(a, b), this.value(b)]
    if (name === "contains") {
      const found = position(this.#binary(whole).text, this.#binary(part).text)
      return condition(fragment(`${found} > 0`, [whole, part], Binding.Comparison))
    }
    const count = b.constant === undefined ? length(operand(part)) : String(Array.from(b.constant).length)
    const end = fragment((name === "startsWith" ? left : right)(operand(whole), count), [whole, part])
    return condition(this.#compare(end, "=", part))
  }

  length(a: Text): Fragment {
    return fragment(this.#syntax.length(operand(this.value(a))), [a])
  }

  concat(parts: ReadonlyArray<Text>): Text {
    const texts = parts.map((part) => operand(this.value(part)))
    return text(fragment(this.#syntax.concat?.(texts) ?? `(${texts.join(" || ")})`, parts))
  }
}
