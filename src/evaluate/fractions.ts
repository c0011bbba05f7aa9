/** The standard functions on exact fractions. `undefined` says that the value is no fraction, too long, or none. */
import * as Cost from "../number/cost.ts"
import { factorial as exactFactorial } from "../number/integer.ts"
import { isStandard } from "../functions/standard.ts"
import * as Q from "../expr/literal.ts"

/** `base ^ exponent` */
export const exactPower = (base: Q.Q, exponent: Q.Q, maxDigits: number): Q.Q | undefined => {
  if (Q.isZero(base) ? Q.isNegative(exponent) : Q.isNegative(base) && !Q.isInteger(exponent)) return undefined
  const root = Q.root(base, exponent.denominator)
  return root && Q.pow(root, exponent.numerator, maxDigits)
}

const root = (x: Q.Q, n: Q.Q, maxDigits: number): Q.Q | undefined => {
  if (Q.isZero(n)) return undefined
  if (!Q.isNegative(x)) return exactPower(x, Q.div(Q.ONE, n), maxDigits)
  const size = Q.isInteger(n) && !Q.isEven(n) ? root(Q.neg(x), n, maxDigits) : undefined
  return size && Q.neg(size)
}

const log = (x: Q.Q, base: Q.Q, maxDigits: number): Q.Q | undefined => {
  if (Q.sign(x) <= 0 || Q.sign(base) <= 0 || Q.isOne(base)) return undefined
  const size = (a: Q.Q): number => Q.log10(a.numerator) - Q.log10(a.denominator)
  const near = size(x) / size(base)
  for (let denominator = 1; denominator <= 12; denominator++) {
    const numerator = Math.round(near * denominator)
    if (!(Math.abs(near * denominator - numerator) < 1e-6)) continue
    const guess = Q.make(BigInt(numerator), BigInt(denominator))
    const power = exactPower(base, guess, Math.min(maxDigits, Q.digits(x) + 1))
    if (power !== undefined && Q.equals(power, x)) return guess
  }
  return undefined
}

const hypot = (args: ReadonlyArray<Q.Q>, maxDigits: number): Q.Q | undefined => {
  // Each new denominator makes the sum longer.
  const below = args.reduce((sum, { denominator }) => sum + Q.log10(denominator), 0)
  const sum = below > maxDigits ? undefined : args.reduce((total, x) => Q.add(total, Q.mul(x, x)), Q.ZERO)
  return sum && exactPower(sum, Q.HALF, maxDigits)
}

const round = (x: Q.Q, places: Q.Q, maxDigits: number): Q.Q | undefined => {
  const unit = Q.isInteger(places) ? Q.pow(Q.int(10n), places.numerator, maxDigits) : undefined
  return unit && Q.div(Q.int(BigInt(Q.sign(x)) * Q.floor(Q.add(Q.mul(Q.abs(x), unit), Q.HALF))), unit)
}

const factorial = (n: Q.Q, maxDigits: number): Q.Q | undefined => {
  const size = Q.toNumber(n)
  const fits = size * Math.log10(Math.max(size, 1) / Math.E) + Math.log10(7 * size + 1) / 2 < maxDigits
  return Q.isInteger(n) && size >= 0 && fits ? Q.int(exactFactorial(n.numerator)) : undefined
}

const truth = (holds: boolean): Q.Q => (holds ? Q.ONE : Q.ZERO)

/** Whether a comparison holds, given the sign of the difference. */
export const HOLDS: ReadonlyMap<string, (sign: number) => boolean> = new Map([
  ["lt", (sign: number) => sign < 0],
  ["le", (sign: number) => sign <= 0],
  ["gt", (sign: number) => sign > 0],
  ["ge", (sign: number) => sign >= 0],
  ["eq", (sign: number) => sign === 0],
  ["ne", (sign: number) => sign !== 0]
])

const ZERO_AT_ZERO = /^(?:a?(?:sin|tan)h?|expm1|log1p)$/
const ONE_AT_ZERO = /^(?:exp|(?:cos|sec)h?)$/
const ZERO_AT_ONE = /^(?:ln|a(?:cos|sec)h?)$/

/** A standard function's value. */
export const exactCall = (
  name: string,
  args: ReadonlyArray<Q.Q>,
  maxDigits: number,
  meter: Cost.Meter
): Q.Q | undefined => {
  if (!isStandard(name, args.length)) return undefined
  const length = args.reduce((most, arg) => Math.max(most, Q.digits(arg)), 0)
  meter.spend(args.length * (Cost.ofPower(length) + (args.every(Q.isInteger) ? 0 : Cost.ofDivisor(length, length))))
  if (name === "round" && args.length === 2)
    meter.spend(Cost.ofPower(Math.min(Math.abs(Q.toNumber(args[1])), maxDigits)))
  const value = valueOf(name, args, maxDigits)
  if (value !== undefined) meter.spend(Cost.ofPower(Q.digits(value)))
  return value
}

const valueOf = (name: string, args: ReadonlyArray<Q.Q>, maxDigits: number): Q.Q | undefined => {
  const [a, b] = args
  switch (name) {
    case "sqrt":
      return exactPower(a, Q.HALF, maxDigits)
    case "cbrt":
      return root(a, Q.int(3n), maxDigits)
    case "root":
      return root(a, b, maxDigits)
    case "hypot":
      return hypot(args, maxDigits)
    case "log2":
      return log(a, Q.int(2n), maxDigits)
    case "log10":
      return log(a, Q.int(10n), maxDigits)
    case "log":
      return args.length === 2 ? log(a, b, maxDigits) : valueOf("ln", args, maxDigits)
    case "atan2":
      return Q.isZero(a) && !Q.isNegative(b) ? Q.ZERO : undefined
    case "abs":
      return Q.abs(a)
    case "sign":
      return Q.int(BigInt(Q.sign(a)))
    case "floor":
      return Q.int(Q.floor(a))
    case "ceil":
      return Q.int(-Q.floor(Q.neg(a)))
    case "trunc":
      return Q.int(a.numerator / a.denominator)
    case "round":
      return round(a, args.length === 2 ? b : Q.ZERO, maxDigits)
    case "min":
      return args.reduce((least, x) => (Q.compare(x, least) < 0 ? x : least))
    case "max":
      return args.reduce((most, x) => (Q.compare(x, most) > 0 ? x : most))
    case "mod":
      return Q.isZero(b) ? undefined : Q.sub(a, Q.mul(b, Q.int(Q.floor(Q.div(a, b)))))
    case "factorial":
      return factorial(a, maxDigits)
    case "not":
      return truth(Q.isZero(a))
    case "and":
      return truth(!Q.isZero(a) && !Q.isZero(b))
    case "or":
      return truth(!Q.isZero(a) || !Q.isZero(b))
    case "if":
      return args[Q.isZero(a) ? 2 : 1]
    default: {
      const holds = HOLDS.get(name)
      if (holds !== undefined) return truth(holds(Q.compare(a, b)))
      if (Q.isZero(a)) return ZERO_AT_ZERO.test(name) ? Q.ZERO : ONE_AT_ZERO.test(name) ? Q.ONE : undefined
      return Q.isOne(a) && ZERO_AT_ONE.test(name) ? Q.ZERO : undefined
    }
  }
}
