/** Bounds on a function over an interval, from the facts in its definition. */
import { type Definition, guarded, type Numeric } from "../../functions/definition.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import { next, widened } from "../../number/float/directed.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { exactValue } from "../fractions.ts"

/** The relative error that is assumed for the `evaluate` of a function that is not standard. */
const TOLERANCE = 1e-12

const UNMETERED = { spend: () => undefined }

/** The narrowest interval of doubles that contains a fraction. */
export const around = (x: Q.Fraction): Interval => {
  const near = Q.toNumber(x)
  const side = Number.isFinite(near) ? Q.compare(x, fractionOfDouble(near)) : -Math.sign(near)
  return I.make(side < 0 ? next(near, -1) : near, side > 0 ? next(near, 1) : near, !Q.isZero(x))
}

/** Bounds on a function's value at a point, or `undefined` if it is not defined there. */
export const valueAt = (
  definition: Definition,
  evaluate: Numeric,
  args: ReadonlyArray<number>
): Interval | undefined => {
  const isStandard = isStandardDefinition(definition)
  const value = (isStandard ? evaluate : guarded(evaluate))(...args)
  if (Number.isNaN(value)) return undefined
  // It matters that ln(1) is 0, and not just nearly so.
  const mayBeExact = Number.isSafeInteger(value * 1024) && args.every(Number.isFinite)
  const exact = mayBeExact ? exactValue(definition, args.map(fractionOfDouble), 40, UNMETERED) : undefined
  if (exact !== undefined) return around(exact)
  return I.between((direction) => widened(value, isStandard ? I.MATH_TOLERANCE : TOLERANCE, direction))
}

/** The values that the `range` and the `sign` of a function allow, given its first argument. */
export const allowedRange = ({ range, sign }: Definition, first: Interval | undefined): Interval => {
  // An end stands for the decimal that prints it, which may lie just beyond the double.
  const outward = (end: number, direction: -1 | 1): number =>
    Number.isInteger(end * 1024) ? end : next(end, direction)
  const values = range === undefined ? I.ALL : I.make(outward(range[0], -1), outward(range[1], 1))
  if (sign === undefined || first === undefined) return values
  const same = I.signsOf(first).map(I.ofSign).reduce(I.hull)
  return I.intersect(values, sign === "positive" ? I.ofSign(1) : sign === "same" ? same : I.hull(same, I.point(0)))
}

/**
 * Bounds a function of one argument by its values at the ends and the turning points, if its definition gives those.
 */
export const byMonotonicity = (definition: Definition, x: Interval): Interval | undefined => {
  const { evaluate, monotony, turns } = definition
  if (evaluate === undefined) return undefined
  const at = (point: number): Interval | undefined => valueAt(definition, evaluate, [point])
  if (monotony !== undefined) {
    // Beyond the domain, only the range of the function bounds it.
    const [least, most] = monotony === "rising" ? [at(x.low), at(x.high)] : [at(x.high), at(x.low)]
    return I.make(least?.low ?? -Infinity, most?.high ?? Infinity)
  }
  const inner = turns?.(x.low, x.high)
  const values = inner && [x.low, ...inner, x.high].map(at)
  return values !== undefined && values.every((value) => value !== undefined) ? values.reduce(I.hull) : undefined
}
