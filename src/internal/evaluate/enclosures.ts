/** Rigorous bounds, as a kind of number. What cannot be bounded, or may have no value, is `UNKNOWN`. */
import { ENCLOSE, guarded, type InternalDefinition, type Numeric } from "../functions/definition.ts"
import * as B from "../number/ball/ball.ts"
import { type Enclosure, type Enclosures, isExact, sign, toNumber, UNKNOWN } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"
import { truth } from "../number/rational/function-values.ts"
import { gamma } from "../number/special/enclosures.ts"
import { exactValue } from "./fractions.ts"
import type { NumberDomain, Operations } from "./number-domain.ts"

const operationsOn = (reals: Enclosures): Operations<Enclosure> => {
  const compare = (a: Enclosure, b: Enclosure, wanted: number): Enclosure => {
    const order = sign(reals.sub(a, b))
    return order === undefined ? UNKNOWN : truth(order === wanted)
  }
  return {
    exp: ([x]) => reals.exp(x),
    ln: ([x]) => reals.ln(x),
    sin: ([x]) => reals.sin(x),
    cos: ([x]) => reals.cos(x),
    atan: ([x]) => reals.atan(x),
    abs: ([x]) => reals.abs(x),
    max: (args) => args.reduce((a, b) => reals.max(a, b)),
    floor: ([x]) => reals.floor(x),
    factorial: ([n]) =>
      isExact(n) && Q.isInteger(n) && n.numerator > 2000n ? gamma(reals, Q.add(n, Q.ONE)) : reals.factorial(n),
    lt: ([a, b]) => compare(a, b, -1),
    eq: ([a, b]) => compare(a, b, 0),
    if: () => UNKNOWN
  }
}

/** How far a user's function is taken to be from what it stands for, as a share of its value. */
const TOLERANCE = 1e-11

/**
 * A function that is known only by its values on doubles has to be taken at its word. Its ball is as wide as the value
 * moves when each argument goes to the doubles next to it.
 */
const estimateFromDoubles = (reals: Enclosures, f: Numeric, args: ReadonlyArray<Enclosure>): Enclosure => {
  reals.meter.spend(args.length * (args.length + 10))
  const values = args.map(toNumber)
  const value = f(...values)
  let error = TOLERANCE * Math.abs(value) + Number.MIN_VALUE
  for (const [i, arg] of args.entries()) {
    const gap = B.sub(reals.ball(arg), B.fromDouble(values[i]), reals.bits)
    if (B.isZero(gap)) continue
    const step = 2 ** B.order(gap) + Number.EPSILON * Math.abs(values[i])
    // A longer step might pass over a whole period or a jump.
    if (!(step <= TOLERANCE * Math.min(Math.abs(values[i]), 1000))) return UNKNOWN
    for (const by of [step, -step]) error += 2 * Math.abs(f(...values.with(i, values[i] + by)) - value)
  }
  return B.hull(B.fromDouble(value - error), B.fromDouble(value + error), reals.bits)
}

/** What an enclosure may rest on. */
export interface EnclosureOptions {
  readonly point?: ReadonlyMap<string, Enclosure>
  /** Whether to take a function that has only an `evaluate` at its word. That is enough for a difference, and no proof. */
  readonly trustsDoubles?: boolean
}

/** Enclosures at one precision and one point. */
export const enclosures = (
  reals: Enclosures,
  { point, trustsDoubles }: EnclosureOptions = {}
): NumberDomain<Enclosure> => ({
  literal: ({ exact }) => reals.decimal(exact.value, exact.scale),
  constant: (name) => (name === "pi" ? reals.pi() : reals.exp(Q.ONE)),
  variable: (name) => point?.get(name) ?? UNKNOWN,
  neg: (a) => reals.neg(a),
  add: (a, b) => reals.add(a, b),
  sub: (a, b) => reals.sub(a, b),
  mul: (a, b) => reals.mul(a, b),
  div: (a, b) => reals.div(a, b),
  pow: (a, b) => reals.pow(a, b),
  truth: (a) => (sign(a) === undefined ? undefined : sign(a) !== 0),
  operations: operationsOn(reals),
  byFacts: (definition: InternalDefinition, args) => {
    if (args.includes(UNKNOWN)) return UNKNOWN
    const exact = args.every(isExact) ? exactValue(definition, args, reals.digits, reals.meter) : undefined
    return exact ?? definition[ENCLOSE]?.(reals, args)
  },
  otherwise: (_, definition, args) =>
    trustsDoubles === true && definition?.evaluate !== undefined
      ? estimateFromDoubles(reals, guarded(definition.evaluate), args)
      : UNKNOWN
})
