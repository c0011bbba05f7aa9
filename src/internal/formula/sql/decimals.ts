/**
 * Exact decimal arithmetic in SQL, without division. A value is one of the engine's own decimals while it is likely to fit into
 * the short and fast kind, and a scaled integer from then on. Either way a value that does not fit fails the query.
 */
import * as BigDecimal from "effect/BigDecimal"
import { log10, tenTo } from "../../number/integer/integer.ts"
import { format } from "../format.ts"
import { choose, type Condition, condition, isOneOf, truth } from "./conditions.ts"
import type { ExactDialect, ScaledIntegers } from "./dialect.ts"
import { Binding, called, type Fragment, fragment, infix, NULL, operand, unsupported } from "./fragment.ts"

/** What is known of a decimal before any row is read. */
interface Size {
  /** Its places. They are `Infinity` if they are unknown, which only an engine without scaled integers allows. */
  readonly scale: number
  /** How many digits it is likely to have before the point. This only chooses between two exact ways to compute. */
  readonly likelyDigits: number
  /** Whether its text is a scaled integer: the value times ten to the power of `scale`. */
  readonly isScaled: boolean
  /** A certain bound on the decimal logarithm of that integer, for an engine that does not notice an overflow. */
  readonly maxDigits: number
}

export interface Decimal extends Fragment, Size {
  readonly constant?: BigDecimal.BigDecimal
  /** If it is a column, that column without any cast, so that a comparison can use an index. */
  readonly column?: Fragment
  readonly isPositive?: boolean
  /** Whether it cannot hide an overflow. */
  readonly isChecked?: boolean
}

export type ComparisonSymbol = "=" | "<>" | "<" | "<=" | ">" | ">="

/** The decimal logarithms of 2^63, 2^127 and 2^255, rounded to the safe side. */
const [DIGITS_IN_64_BITS, DIGITS_IN_128_BITS, DIGITS_IN_256_BITS] = [19, 38.25, 76.7]

/** A column with more places than this is read as a scaled integer, to leave room before the point. */
const MOST_NATIVE_PLACES = 8

/** A double tells apart all decimals of up to this many digits. */
const DIGITS_OF_DOUBLES = 15

const greatest = (values: ReadonlyArray<Decimal>, key: "scale" | "likelyDigits" | "maxDigits"): number =>
  values.reduce((most, value) => Math.max(most, value[key]), 0)

const sized = ({ binding, branches, guards, text }: Fragment, size: Size): Decimal => ({
  text,
  binding,
  guards,
  branches,
  scale: size.scale,
  likelyDigits: size.likelyDigits,
  isScaled: size.isScaled,
  maxDigits: size.isScaled ? size.maxDigits : DIGITS_IN_64_BITS
})

/** A negative literal binds like a sum, so that no two minus signs meet and start a comment. */
const literal = (text: string): Fragment => fragment(text, [], text.startsWith("-") ? Binding.Sum : Binding.Atom)

export const constant = (value: BigDecimal.BigDecimal | bigint): Decimal => {
  const exact = BigDecimal.normalize(typeof value === "bigint" ? BigDecimal.fromBigInt(value) : value)
  const digits = exact.value === 0n ? 0 : log10(exact.value) - exact.scale
  const size = { scale: Math.max(0, exact.scale), likelyDigits: Math.max(0, digits), isScaled: false, maxDigits: 0 }
  return { ...sized(literal(format(exact)), size), constant: exact, isPositive: exact.value > 0n }
}

export const equalsInteger = ({ constant: value }: Decimal, integer: bigint): boolean =>
  value?.scale === 0 && value.value === integer

/** The operations on decimals, for one database. */
export class Decimals {
  readonly dialect: ExactDialect

  constructor(dialect: ExactDialect) {
    this.dialect = dialect
  }

  /** A column, or an integer that one of the engine's functions gives. */
  read(source: Fragment, scale: number, likelyDigits: number): Decimal {
    const { native, scaled } = this.dialect
    const size = { scale, likelyDigits, maxDigits: DIGITS_IN_128_BITS }
    const isNative = scaled === undefined || (scale <= MOST_NATIVE_PLACES && this.#fits(scale + likelyDigits))
    const text = (isNative ? native?.cast : scaled.fromDecimal)?.(operand(source), scale) ?? ""
    return { ...sized(fragment(text, [source]), { ...size, isScaled: !isNative }), isChecked: scale === 0 }
  }

  /** The decimal that has no value. */
  none(): Decimal {
    return this.read(NULL, 0, 0)
  }

  #fits(digits: number): boolean {
    return digits <= (this.dialect.native?.digits ?? -1)
  }

  get #integers(): ScaledIntegers {
    return this.dialect.scaled as ScaledIntegers
  }

  #native(a: Decimal): Decimal {
    const write = this.dialect.native?.literal
    return a.constant === undefined || write === undefined ? a : { ...a, ...fragment(write(a.text, a.scale)) }
  }

  /** A decimal as a scaled integer, at its own scale or a greater one. */
  scaled(a: Decimal, scale: number = a.scale): Decimal {
    const { digits, fromDecimal, literal: write } = this.#integers
    const size = { ...a, scale, isScaled: true }
    if (a.constant !== undefined) {
      const { value } = BigDecimal.scale(a.constant, scale)
      const maxDigits = value === 0n ? 0 : log10(value)
      if (maxDigits >= digits) unsupported(`it needs a number of more than ${digits} digits`)
      return {
        ...sized(literal(write?.(String(value)) ?? String(value)), { ...size, maxDigits }),
        constant: a.constant
      }
    }
    const own = a.isScaled ? a : sized(fragment(fromDecimal(operand(a), a.scale), [a]), { ...a, isScaled: true })
    if (scale === a.scale) return own
    const product = this.#scaledProduct(own, this.scaled(constant(tenTo(scale - a.scale))))
    return sized(product, { ...size, maxDigits: product.maxDigits })
  }

  /** A scaled integer that leaves room for so many more digits, where the engine would not notice an overflow. */
  withRoom(a: Decimal, digits: number): Decimal {
    const halved = this.dialect.scaled?.halved
    return halved === undefined ||
      !a.isScaled ||
      a.maxDigits + digits <= DIGITS_IN_256_BITS ||
      a.maxDigits <= DIGITS_IN_128_BITS
      ? a
      : sized(fragment(halved(operand(a)), [a]), { ...a, maxDigits: DIGITS_IN_128_BITS })
  }

  /** The same value, for a use whose result would not show that it has overflowed, such as a comparison. */
  checked(a: Decimal): Decimal {
    const check = this.dialect.scaled?.checked
    return check === undefined || a.constant !== undefined || a.isChecked === true
      ? a
      : { ...sized(fragment(check(operand(a)), [a]), a), isChecked: true }
  }

  /** Some decimals in one representation: all native, or all scaled integers of one scale. */
  #aligned(values: ReadonlyArray<Decimal>): Array<Decimal> {
    const scale = greatest(values, "scale")
    return values.every(({ isScaled }) => !isScaled) && this.#fits(scale + greatest(values, "likelyDigits"))
      ? values.map((value) => this.#native(value))
      : values.map((value) => this.scaled(value, scale))
  }

  /** A decimal that is one of several, as `pick` chooses. They get one SQL type first, since DuckDB's own choice may drop places. */
  oneOf(values: ReadonlyArray<Decimal>, pick: (values: ReadonlyArray<Decimal>) => Fragment): Decimal {
    const { native, scaled } = this.dialect
    const aligned = this.#aligned(values)
    const [scale, { isScaled }] = [greatest(aligned, "scale"), aligned[0]]
    // Integer literals alone would make an ordinary integer, which soon overflows.
    const areIntegers = values.every((value) => value.constant !== undefined) && (isScaled || scale === 0)
    const typed = aligned.map((value, i) => {
      if (value.constant && !isScaled && native?.literal)
        return sized(fragment(native.literal(values[i].text, scale)), value)
      const needsCast =
        value.constant === undefined ? scaled !== undefined && value.scale < scale : areIntegers && i === 0
      if (!needsCast) return value
      const text = isScaled ? this.#integers.cast(operand(value)) : native?.cast(operand(value), scale)
      return sized(fragment(text ?? "", [value]), value)
    })
    const size = {
      scale,
      isScaled,
      likelyDigits: greatest(aligned, "likelyDigits"),
      maxDigits: greatest(aligned, "maxDigits")
    }
    return { ...sized(pick(typed), size), isPositive: values.every(({ isPositive }) => isPositive === true) }
  }

  choose(test: Condition, yes: Decimal, no: Decimal): Decimal {
    if (test.constant !== undefined) return test.constant ? yes : no
    // A branch without a value needs no type.
    if (no.guards[0] === NULL.guards[0]) return this.oneOf([yes], ([a]) => choose(test, a, NULL))
    return this.oneOf([yes, no], ([a, b]) => choose(test, a, b, this.dialect.longestRepeated))
  }

  /** A function of one decimal that keeps its size. */
  map(a: Decimal, apply: (a: Fragment) => Fragment): Decimal {
    return this.oneOf([a], ([value]) => apply(value))
  }

  /** An aggregate function of a decimal. A sum has at most ten digits more than its terms. */
  aggregate(a: Decimal, apply: (a: Fragment) => Fragment): Decimal {
    const terms = this.withRoom(
      this.map(a, (typed) => typed),
      10
    )
    const result = apply(terms)
    return terms.isScaled
      ? sized(result, { ...terms, maxDigits: terms.maxDigits + 10 })
      : this.read(result, terms.scale, terms.likelyDigits)
  }

  add(a: Decimal, b: Decimal, symbol: "+" | "-" = "+"): Decimal {
    if (a.constant && b.constant)
      return constant((symbol === "+" ? BigDecimal.sum : BigDecimal.subtract)(a.constant, b.constant))
    if (equalsInteger(b, 0n)) return a
    if (equalsInteger(a, 0n) && symbol === "+") return b
    const parts = this.#aligned([a, b]).map((part) => this.withRoom(part, 1))
    return sized(infix(parts[0], symbol, parts[1], Binding.Sum), {
      scale: greatest(parts, "scale"),
      isScaled: parts[0].isScaled,
      likelyDigits: greatest(parts, "likelyDigits"),
      maxDigits: greatest(parts, "maxDigits") + Math.log10(2)
    })
  }

  negate(a: Decimal): Decimal {
    return a.constant ? constant(BigDecimal.negate(a.constant)) : sized(fragment(`-${operand(a)}`, [a], Binding.Sum), a)
  }

  #scaledProduct(a: Decimal, b: Decimal): Decimal {
    const left = this.withRoom(a, b.maxDigits)
    const right = this.withRoom(b, left.maxDigits)
    return sized(infix(left, "*", right, Binding.Product), { ...a, maxDigits: left.maxDigits + right.maxDigits })
  }

  multiply(a: Decimal, b: Decimal): Decimal {
    if (a.constant && b.constant) return constant(BigDecimal.multiply(a.constant, b.constant))
    if (equalsInteger(a, 1n) || equalsInteger(b, 1n)) return equalsInteger(a, 1n) ? b : a
    const size = { scale: a.scale + b.scale, likelyDigits: a.likelyDigits + b.likelyDigits }
    const product =
      !a.isScaled && !b.isScaled && this.#fits(size.scale + size.likelyDigits)
        ? sized(infix(this.#native(a), "*", this.#native(b), Binding.Product), a)
        : this.#scaledProduct(this.scaled(a), this.scaled(b))
    return { ...sized(product, { ...product, ...size }), isPositive: a.isPositive === true && b.isPositive === true }
  }

  /** A decimal times a power of ten. A scaled integer only changes its scale. */
  shift(a: Decimal, power: number): Decimal {
    return a.isScaled && a.constant === undefined && power <= a.scale
      ? sized(a, { ...a, scale: a.scale - power, likelyDigits: Math.max(0, a.likelyDigits + power) })
      : this.multiply(a, constant(BigDecimal.make(1n, -power)))
  }

  abs(a: Decimal): Decimal {
    if (a.isPositive === true) return a
    if (a.constant) return constant(BigDecimal.abs(a.constant))
    // In ClickHouse the result of `abs` is unsigned.
    const isUnsigned = a.isScaled && this.#integers.halved !== undefined
    return sized(isUnsigned ? fragment(this.#integers.cast(`abs(${a.text})`), [a]) : called("abs", a), a)
  }

  sign(a: Decimal): Decimal {
    if (a.constant) return constant(BigInt(BigDecimal.sign(a.constant)))
    return this.read(called("sign", this.checked(a)), 0, 0)
  }

  /** The same value, or none where it is 0. */
  unlessZero(a: Decimal): Decimal {
    if (a.constant) return a.constant.value === 0n ? this.none() : a
    const value = this.checked(a)
    const guard = this.compare(a, "<>", constant(0n)).text
    const isRepeated = value.text.length <= (this.dialect.longestRepeated ?? 0)
    const text = isRepeated ? `CASE WHEN ${guard} THEN ${value.text} END` : `nullif(${value.text}, 0)`
    return sized({ ...fragment(text), guards: [...a.guards, `(${guard})`] }, a)
  }

  /** The quotient, rounded toward zero, and its remainder, which has the sign of `a`. The divisor is never 0. */
  divide(a: Decimal, b: Decimal): { readonly quotient: Decimal; readonly remainder: Decimal } {
    const isScaled = this.dialect.scaled !== undefined
    const parts = isScaled ? [a, b].map((part) => this.scaled(part, greatest([a, b], "scale"))) : [a, b]
    const [x, y] = parts.map((part) => operand(part))
    const size = {
      isScaled,
      scale: greatest(parts, "scale"),
      likelyDigits: a.likelyDigits,
      maxDigits: parts[0].maxDigits
    }
    return {
      quotient: sized(fragment(this.dialect.quotient(x, y), parts), { ...size, scale: 0 }),
      remainder: sized(fragment(this.dialect.remainder(x, y), parts), size)
    }
  }

  /** Half of an integer, rounded away from zero. */
  roundedHalf(a: Decimal): Decimal {
    const write = a.isScaled ? this.#integers.roundedHalf : (text: string) => `round(${text} * 0.5)`
    return write ? sized(fragment(write(operand(a)), [a]), a) : this.add(a, this.divide(a, constant(2n)).quotient, "-")
  }

  /** Rounds a native decimal by one of the engine's own functions. It gives `undefined` for a scaled integer. */
  rounded(a: Decimal, name: "round" | "trunc" | "floor" | "ceil", places: number): Decimal | undefined {
    const { native, scaled } = this.dialect
    const takesPlaces = name === "round" || name === "trunc"
    if (native === undefined || a.isScaled || places < 0 || (places > 0 && !takesPlaces)) return undefined
    const text = `${name === "trunc" ? (native.truncate ?? name) : name}(${a.text}${takesPlaces ? `, ${places}` : ""})`
    // ClickHouse keeps the old scale in the type, and MySQL may make an ordinary integer.
    const keepsType = scaled === undefined || (takesPlaces && native.literal === undefined)
    return sized(fragment(keepsType ? text : native.cast(text, places), [a]), { ...a, scale: places })
  }

  /** An operand of a comparison that needs no cast: a column, or a short constant. */
  #bare(a: Decimal): Fragment | undefined {
    const { base, native } = this.dialect
    if (a.constant === undefined) return a.column
    if (a.scale > MOST_NATIVE_PLACES || a.scale + a.likelyDigits >= DIGITS_OF_DOUBLES) return undefined
    if (a.scale === 0) return a
    const value = BigDecimal.toNumberUnsafe(a.constant)
    return native === undefined ? literal(`${value < 0 ? "-" : ""}${base.literal(Math.abs(value))}`) : this.#native(a)
  }

  compare(a: Decimal, symbol: ComparisonSymbol, b: Decimal): Condition {
    if (a.constant && b.constant) {
      const order = BigDecimal.Order(a.constant, b.constant)
      return truth(symbol.includes(order < 0 ? "<" : order > 0 ? ">" : "="))
    }
    const [x, y] = [this.#bare(a), this.#bare(b)]
    const [left, right] = x && y ? [x, y] : this.#aligned([a, b]).map((part) => this.checked(part))
    const membership =
      symbol === "=" && x && y && b.constant !== undefined && b.scale === 0
        ? { subject: x.text, candidates: [y.text], write: (all: ReadonlyArray<string>) => isOneOf(x, all) }
        : undefined
    return condition(infix(left, symbol, right, Binding.Comparison), membership)
  }

  /** Whether an integer lies within two bounds. */
  isBetween(a: Decimal, low: number, high: number): Condition {
    if (a.constant)
      return truth(BigDecimal.toNumberUnsafe(a.constant) >= low && BigDecimal.toNumberUnsafe(a.constant) <= high)
    return condition(
      fragment(`${operand(this.checked(a), Binding.Sum)} BETWEEN ${low} AND ${high}`, [a], Binding.Comparison)
    )
  }

  /** A small integer, for an argument of one of the engine's functions. */
  toInteger(a: Decimal): Fragment {
    return a.constant ? a : fragment(this.dialect.toInteger(operand(this.checked(a))), [a])
  }

  /** The value as a result of a query. */
  toResult(a: Decimal): Fragment {
    if (a.constant === undefined && !a.isScaled) return a
    const [value] = this.#aligned([a])
    if (!value.isScaled) return a.scale > 0 ? value : this.map(a, (typed) => typed)
    const { places, toDecimal } = this.#integers
    if (a.scale > places) unsupported(`its value has more than ${places} places, so round it`)
    return fragment(toDecimal(operand(value), a.scale), [a])
  }

  /** A quotient with at least 15 right digits. It is a double, unless the engine has decimals of any length. */
  approximateQuotient(a: Decimal, b: Decimal): Fragment {
    const { scaled } = this.dialect
    if (scaled === undefined) return infix(b.constant ? this.map(a, (typed) => typed) : a, "/", b, Binding.Product)
    const [x, y] = [a, b].map((part) => this.checked(this.scaled(part, greatest([a, b], "scale"))))
    return infix(
      fragment(scaled.toDouble(operand(x)), [x]),
      "/",
      fragment(scaled.toDouble(operand(y)), [y]),
      Binding.Product
    )
  }
}
