/** The number domain of exact fractions. `null` says that a value is irrational, is too long, or does not exist. */
import * as Result from "effect/Result"
import { tryCall } from "../core/abort.ts"
import { costOfLiteral, fromLiteral } from "../expr/literal.ts"
import type { Num } from "../expr/model.ts"
import type { Definition } from "../functions/definition.ts"
import { isStandardDefinition } from "../functions/standard.ts"
import * as Cost from "../number/cost.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import * as rational from "../number/rational/function-values.ts"
import type { NumberDomain } from "./number-domain.ts"

/** Calls a user's `exact`, which may throw or give a fraction that is not in lowest terms. */
const guardedExact = (exact: () => Fraction | undefined): Fraction | undefined =>
  Result.getOrUndefined(
    tryCall(() => {
      const value = exact()
      return value === undefined || value.denominator === 0n ? undefined : Q.make(value.numerator, value.denominator)
    })
  )

/** The exact value that a definition gives. The work is charged by the length of the arguments and of the result. */
export const exactValue = (
  definition: Definition,
  args: ReadonlyArray<Fraction>,
  maxDigits: number,
  meter: Cost.Meter
): Fraction | undefined => {
  const { exact } = definition
  if (exact === undefined) return undefined
  const length = args.reduce((most, arg) => Math.max(most, Q.digits(arg)), 0)
  meter.spend(args.length * (Cost.ofPower(length) + (args.every(Q.isInteger) ? 0 : Cost.ofGcd(length, length))))
  const value = isStandardDefinition(definition)
    ? exact(args, maxDigits)
    : guardedExact(() =>
        exact(
          args.map((arg) => ({ ...arg })),
          maxDigits
        )
      )
  if (value !== undefined) meter.spend(Cost.ofPower(Q.digits(value)))
  return value
}

type Value = Fraction | null

/** Fractions of fewer than `maxDigits` digits. */
export class Fractions implements NumberDomain<Value> {
  readonly operations = {}
  readonly #maxDigits: number
  readonly #meter: Cost.Meter

  constructor(maxDigits: number, meter: Cost.Meter) {
    this.#maxDigits = maxDigits
    this.#meter = meter
  }

  #short(value: Fraction | undefined): Value {
    return value !== undefined && Q.digits(value) < this.#maxDigits ? value : null
  }

  #binary(a: Value, b: Value, operation: (a: Fraction, b: Fraction) => Fraction): Value {
    if (a === null || b === null) return null
    this.#meter.spend(Cost.ofFractions(a, b))
    return this.#short(operation(a, b))
  }

  literal(node: Num): Value {
    this.#meter.spend(costOfLiteral(node, this.#maxDigits))
    return this.#short(fromLiteral(node, this.#maxDigits))
  }

  constant(): Value {
    return null
  }

  variable(): Value {
    return null
  }

  neg(a: Value): Value {
    return a && Q.neg(a)
  }

  add(a: Value, b: Value): Value {
    return this.#binary(a, b, Q.add)
  }

  sub(a: Value, b: Value): Value {
    return this.#binary(a, b, Q.sub)
  }

  mul(a: Value, b: Value): Value {
    return this.#binary(a, b, Q.mul)
  }

  div(a: Value, b: Value): Value {
    return b === null || Q.isZero(b) ? null : this.mul(a, Q.reciprocal(b))
  }

  pow(a: Value, b: Value): Value {
    if (a === null || b === null) return null
    this.#meter.spend(Cost.ofPower(Q.digits(a)))
    const power = this.#short(rational.power(a, b, this.#maxDigits))
    if (power !== null) this.#meter.spend(Cost.ofPower(Q.digits(power)))
    return power
  }

  truth(a: Value): boolean | undefined {
    return a === null ? undefined : !Q.isZero(a)
  }

  /** A standard function's `exact` gives all its rational values, so only a user's body is worth trying after it. */
  byFacts(definition: Definition, args: ReadonlyArray<Value>): Value | undefined {
    if (!args.every((arg) => arg !== null)) return null
    const value = exactValue(definition, args, this.#maxDigits, this.#meter)
    return value === undefined && !isStandardDefinition(definition) ? undefined : this.#short(value)
  }

  otherwise(): Value {
    return null
  }
}
