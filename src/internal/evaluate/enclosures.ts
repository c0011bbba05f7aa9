/** The number domain of rigorous bounds. A value that cannot be bounded, or may be undefined, is `UNKNOWN`. */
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

/** The relative error that is assumed for a user's `evaluate`. */
const TOLERANCE = 1e-11

/**
 * Estimates a ball for a function that has only an `evaluate`, which has to be trusted. The radius covers how much the
 * value changes when each argument moves to the neighbouring doubles.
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
    // A longer step might skip a whole period or a discontinuity.
    if (!(step <= TOLERANCE * Math.min(Math.abs(values[i]), 1000))) return UNKNOWN
    for (const by of [step, -step]) error += 2 * Math.abs(f(...values.with(i, values[i] + by)) - value)
  }
  return B.hull(B.fromDouble(value - error), B.fromDouble(value + error), reals.bits)
}

/** The values of the variables, and what may be assumed. */
export interface EnclosureOptions {
  readonly point?: ReadonlyMap<string, Enclosure>
  /**
   * Whether to trust a function that has only an `evaluate`. That is enough to show a difference, but not for a proof.
   */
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
