/**
 * Exact rational arithmetic in SQL. A number is carried as a numerator and a denominator through `+ - * /`, and is divided
 * only where it is rounded, as integers with a remainder.
 */
import * as BigDecimal from "effect/BigDecimal"
import { toExpr } from "../../expr/literal.ts"
import * as Q from "../../number/rational/fraction.ts"
import { toPlaces } from "../../number/rational/rounding.ts"
import { choose, type Condition, connect, hasValue, not, truth } from "./conditions.ts"
import { type ComparisonSymbol, constant, type Decimal, Decimals, equalsInteger } from "./decimals.ts"
import type { ExactDialect } from "./dialect.ts"
import { called, type Fragment, fragment, NULL, operand, unsupported } from "./fragment.ts"

/** A number. It has no value where either part is NULL, and its denominator is NULL in the place of 0. */
export interface Ratio {
  readonly _tag: "Ratio"
  readonly numerator: Decimal
  readonly denominator: Decimal
}

/** A greater constant exponent is not multiplied out. */
const GREATEST_EXPONENT = 64n

const [ZERO, ONE, TWO] = [/* @__PURE__ */ constant(0n), /* @__PURE__ */ constant(1n), /* @__PURE__ */ constant(2n)]

export const ratio = (numerator: Decimal, denominator: Decimal = ONE): Ratio => ({
  _tag: "Ratio",
  numerator,
  denominator
})

/** A constant. It is one decimal if its decimal expansion ends. */
export const ofFraction = (value: Q.Fraction): Ratio => {
  const literal = toExpr(value, true)
  return literal._tag === "Num"
    ? ratio(constant(literal.exact))
    : ratio(constant(value.numerator), constant(value.denominator))
}

export const ofInteger = (value: number): Ratio => ratio(constant(BigInt(value)))

/** The value of a constant. */
export const fractionOf = ({
  denominator: { constant: b },
  numerator: { constant: a }
}: Ratio): Q.Fraction | undefined => a && b && Q.div(Q.decimal(a.value, a.scale), Q.decimal(b.value, b.scale))

export const isDecimal = ({ denominator }: Ratio): boolean => equalsInteger(denominator, 1n)

export const isInteger = (a: Ratio): boolean => isDecimal(a) && a.numerator.scale === 0

/** A fragment that is NULL exactly where a number has no value. */
export const guardsOf = ({ denominator, numerator }: Ratio): Fragment => {
  const { guards } = fragment("", [numerator, denominator])
  return { ...fragment(guards.length === 0 ? "1" : `CASE WHEN ${guards.join(" AND ")} THEN 1 END`), guards }
}

const smallInteger = (a: Ratio): bigint | undefined => {
  const value = fractionOf(a)?.numerator
  return value !== undefined && value <= GREATEST_EXPONENT && value >= -GREATEST_EXPONENT ? value : undefined
}

const NATIVE_ROUNDING: Partial<Record<BigDecimal.RoundingMode, "round" | "trunc" | "floor" | "ceil">> = {
  "half-from-zero": "round",
  "to-zero": "trunc",
  floor: "floor",
  ceil: "ceil"
}

/** The operations on numbers, for one database. */
export class Ratios {
  readonly decimals: Decimals

  constructor(dialect: ExactDialect) {
    this.decimals = new Decimals(dialect)
  }

  /** Puts a constant into lowest terms. */
  #made(numerator: Decimal, denominator: Decimal): Ratio {
    const value = fractionOf(ratio(numerator, denominator))
    return value === undefined ? ratio(numerator, denominator) : ofFraction(value)
  }

  /** The numerators of two numbers over their common denominator, and that denominator. */
  #common(a: Ratio, b: Ratio): readonly [Decimal, Decimal, Decimal] {
    const { decimals } = this
    const [x, y] = [a.denominator, b.denominator]
    return x.text === y.text && x.scale === y.scale
      ? [a.numerator, b.numerator, x]
      : [decimals.multiply(a.numerator, y), decimals.multiply(b.numerator, x), decimals.multiply(x, y)]
  }

  add(a: Ratio, b: Ratio, symbol: "+" | "-" = "+"): Ratio {
    const [x, y, denominator] = this.#common(a, b)
    return this.#made(this.decimals.add(x, y, symbol), denominator)
  }

  negate({ denominator, numerator }: Ratio): Ratio {
    return ratio(this.decimals.negate(numerator), denominator)
  }

  multiply(a: Ratio, b: Ratio): Ratio {
    const { decimals } = this
    return this.#made(decimals.multiply(a.numerator, b.numerator), decimals.multiply(a.denominator, b.denominator))
  }

  reciprocal(a: Ratio): Ratio {
    const value = fractionOf(a)
    if (value !== undefined) return Q.isZero(value) ? ratio(this.decimals.none()) : ofFraction(Q.reciprocal(value))
    return ratio(a.denominator, this.decimals.unlessZero(a.numerator))
  }

  abs({ denominator, numerator }: Ratio): Ratio {
    return ratio(this.decimals.abs(numerator), this.decimals.abs(denominator))
  }

  /** A decimal that has the sign of a quotient, and is NULL where either of its parts is. */
  #signed(numerator: Decimal, denominator: Decimal): Decimal {
    const { decimals } = this
    return denominator.constant && denominator.isPositive
      ? numerator
      : decimals.multiply(numerator, decimals.sign(denominator))
  }

  withPositiveDenominator({ denominator, numerator }: Ratio): Ratio {
    return ratio(this.#signed(numerator, denominator), this.decimals.abs(denominator))
  }

  sign({ denominator, numerator }: Ratio): Ratio {
    return ratio(this.#signed(this.decimals.sign(numerator), denominator))
  }

  compare(a: Ratio, symbol: ComparisonSymbol, b: Ratio): Condition {
    const { decimals } = this
    const [x, y, denominator] = this.#common(a, b)
    return denominator.constant && denominator.isPositive
      ? decimals.compare(x, symbol, y)
      : decimals.compare(this.#signed(decimals.add(x, y, "-"), denominator), symbol, ZERO)
  }

  choose(test: Condition, yes: Ratio, no: Ratio): Ratio {
    const { decimals } = this
    const [x, y] = [yes.denominator, no.denominator]
    const isShared = x.constant !== undefined && x.text === y.text
    return ratio(decimals.choose(test, yes.numerator, no.numerator), isShared ? x : decimals.choose(test, x, y))
  }

  /** The same number where a condition holds, and none elsewhere. */
  provided(test: Condition, a: Ratio): Ratio {
    return ratio(this.decimals.choose(test, a.numerator, this.decimals.none()), a.denominator)
  }

  /** `least` or `greatest` of fragments of one type. Some engines skip a NULL there, so the guards come first. */
  extremeOf(name: "min" | "max", values: ReadonlyArray<Fragment>): Fragment {
    const { extremes = ["least", "greatest"] } = this.decimals.dialect
    const extreme = values.length === 1 ? values[0] : called(extremes[name === "min" ? 0 : 1], ...values)
    return {
      ...choose(hasValue(extreme), { ...extreme, guards: [] }, NULL),
      guards: extreme.guards,
      branches: undefined
    }
  }

  extreme(name: "min" | "max", values: ReadonlyArray<Ratio>): Ratio {
    const { decimals } = this
    if (values.every(isDecimal)) {
      const checked = values.map(({ numerator }) => decimals.checked(numerator))
      const strict = decimals.dialect.strictExtremes?.[name === "min" ? 0 : 1]
      const pick = (typed: ReadonlyArray<Fragment>): Fragment =>
        strict === undefined ? this.extremeOf(name, typed) : typed.reduce((a, b) => called(strict, a, b))
      return ratio(decimals.oneOf(checked, pick))
    }
    return values.reduce((a, b) => {
      const [x, y, denominator] = this.#common(a, b)
      const signed = [x, y].map((numerator) => ratio(this.#signed(numerator, denominator)))
      return ratio(this.extreme(name, signed).numerator, decimals.abs(denominator))
    })
  }

  /** Whether a quotient that was cut off has to move one step away from zero. `sign` is that of the true value. */
  #movesAway(
    mode: BigDecimal.RoundingMode,
    quotient: Decimal,
    remainder: Decimal,
    divisor: Decimal,
    sign: Decimal
  ): Condition {
    const { decimals } = this
    const isOdd = (): Condition => decimals.compare(decimals.divide(quotient, TWO).remainder, "<>", ZERO)
    const choices = {
      ceil: () => decimals.compare(sign, ">", ZERO),
      floor: () => decimals.compare(sign, "<", ZERO),
      "to-zero": () => truth(false),
      "from-zero": () => truth(true),
      even: () => isOdd(),
      odd: () => not(isOdd())
    }
    const atTie = choices[mode.replace("half-", "") as keyof typeof choices]()
    if (!mode.startsWith("half-")) return connect("AND", atTie, decimals.compare(remainder, "<>", ZERO))
    const against = (symbol: ComparisonSymbol): Condition =>
      decimals.compare(decimals.multiply(decimals.abs(remainder), TWO), symbol, decimals.abs(divisor))
    if (atTie.constant !== undefined) return against(atTie.constant ? ">=" : ">")
    return connect("OR", against(">"), connect("AND", against("="), atTie))
  }

  #toInteger(numerator: Decimal, denominator: Decimal, mode: BigDecimal.RoundingMode): Decimal {
    const { decimals } = this
    if (mode === "half-from-zero") {
      // Twice the value, cut off, is odd exactly where the value has to move away from zero.
      return decimals.roundedHalf(decimals.divide(decimals.multiply(numerator, TWO), denominator).quotient)
    }
    const { quotient, remainder } = decimals.divide(numerator, denominator)
    const sign = this.#signed(decimals.sign(numerator), denominator)
    // The quotient is NULL wherever the test is, so the test needs no guards of its own.
    const moves = { ...this.#movesAway(mode, quotient, remainder, denominator, sign), guards: [] }
    const step = mode === "floor" ? constant(-1n) : mode === "ceil" ? ONE : sign
    return { ...decimals.add(quotient, decimals.choose(moves, step, ZERO)), guards: quotient.guards }
  }

  round(a: Ratio, places: number, mode: BigDecimal.RoundingMode): Ratio {
    const { decimals } = this
    const [value, name] = [fractionOf(a), NATIVE_ROUNDING[mode]]
    if (value !== undefined) {
      const { digits, scale } = toPlaces(value, places, mode)
      return ratio(constant(BigDecimal.make(digits, scale)))
    }
    if (isDecimal(a) && a.numerator.scale <= places) return a
    const native = isDecimal(a) && name !== undefined ? decimals.rounded(a.numerator, name, places) : undefined
    if (native !== undefined) return ratio(native)
    const [numerator, denominator] = [
      decimals.shift(a.numerator, Math.max(0, places)),
      decimals.shift(a.denominator, Math.max(0, -places))
    ]
    return ratio(decimals.shift(this.#toInteger(numerator, denominator, mode), -places))
  }

  /** Whether a number is an integer, or differs from every integer within its first 15 digits. */
  isClearOfIntegers(a: Ratio): Condition {
    const { decimals } = this
    const scale = Math.max(a.numerator.scale, a.denominator.scale)
    // A quotient of two integers that is no integer is at least one over its denominator away from each.
    if (decimals.dialect.scaled !== undefined)
      return decimals.compare(decimals.abs(a.numerator), "<", constant(BigDecimal.make(2n, scale - 14)))
    const distance = this.abs(this.add(a, this.round(a, 0, "half-from-zero"), "-"))
    return connect(
      "OR",
      this.compare(distance, "=", ratio(ZERO)),
      this.compare(this.multiply(distance, ofInteger(2e14)), ">=", this.abs(a))
    )
  }

  /** The remainder, which has the sign of the divisor. */
  mod(a: Ratio, b: Ratio): Ratio {
    const { decimals } = this
    const [x, y, denominator] = this.#common(a, b)
    const divisor = decimals.unlessZero(y)
    const { remainder } = decimals.divide(x, divisor)
    return ratio(decimals.divide(decimals.add(remainder, divisor), divisor).remainder, denominator)
  }

  /** Whether the database can raise a number to an integer exponent. */
  hasPower(exponent: Ratio): boolean {
    return this.decimals.dialect.scaled === undefined || smallInteger(exponent) !== undefined
  }

  /** A power with an integer exponent. */
  power(base: Ratio, exponent: Ratio): Ratio {
    const count = smallInteger(exponent)
    if (count === undefined) return this.#longPower(base, exponent)
    if (count < 0n) return this.power(this.reciprocal(base), this.negate(exponent))
    if (count === 0n) return this.provided(hasValue(guardsOf(base)), ratio(ONE))
    return Array.from({ length: Number(count) }, () => base).reduce((a, b) => this.multiply(a, b))
  }

  /** The power of an integer is exact in Postgres, while that of a decimal is rounded. So both parts become integers first. */
  #longPower(base: Ratio, exponent: Ratio): Ratio {
    const { decimals } = this
    if (decimals.dialect.scaled !== undefined)
      return unsupported(`an exponent must be a constant from -${GREATEST_EXPONENT} to ${GREATEST_EXPONENT}`)
    const parts = [base.numerator, base.denominator]
    const scales = parts.filter(({ scale }) => scale > 0).map((part) => `scale(${part.text})`)
    const unit = scales.length === 0 ? "" : ` * ('1e' || (${scales.join(" + ")}))::numeric`
    const count = decimals.abs(exponent.numerator)
    const [numerator, denominator] = parts.map((part) =>
      decimals.read(
        fragment(`round(power(round(${operand(part)}::numeric${unit}), ${count.text}))`, [
          ...(unit ? parts : [part]),
          count
        ]),
        0,
        0
      )
    )
    const isNegative = decimals.compare(exponent.numerator, "<", ZERO)
    return this.choose(isNegative, this.reciprocal(ratio(numerator, denominator)), ratio(numerator, denominator))
  }

  /** The value as a result of a query. */
  toResult(a: Ratio): Fragment {
    return isDecimal(a)
      ? this.decimals.toResult(a.numerator)
      : this.decimals.approximateQuotient(a.numerator, a.denominator)
  }
}
