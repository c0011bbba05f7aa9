/** Reads the facts that a function definition declares about its values: range, sign and integrality. */
import { fromLiteral } from "../expr/literal.ts"
import { num } from "../expr/node.ts"
import type { Definition } from "../functions/definition.ts"
import { isStandardDefinition, type StandardName } from "../functions/standard.ts"
import type { Fraction } from "../number/rational/fraction.ts"
import type { RationalInterval } from "../number/interval/rational-interval.ts"
import * as Sign from "../number/interval/sign.ts"

/** A table with entries for some of the standard functions. */
export type ByName<A> = Readonly<Partial<Record<StandardName, A>>>

/** A finite number in a definition stands for the decimal that prints it. */
const asFraction = (stated: number | undefined): Fraction | undefined =>
  stated !== undefined && Number.isFinite(stated) ? fromLiteral(num(stated), Infinity) : undefined

const ranges = new WeakMap<Definition, RationalInterval>()

/** The range that a definition declares, with exact endpoints. */
export const declaredRange = (definition: Definition): RationalInterval => {
  const range = ranges.get(definition) ?? {
    low: asFraction(definition.range?.[0]),
    high: asFraction(definition.range?.[1])
  }
  ranges.set(definition, range)
  return range
}

/** The signs that a function has at any arguments. */
export const declaredSigns = ({ range, sign }: Definition): Sign.Signs =>
  sign === "positive" ? Sign.POSITIVE : range === undefined ? Sign.ANY : Sign.between(range[0], range[1])

/** How the sign of a call follows from those of its arguments, where a definition cannot state that. */
const SIGN_RULES: ByName<(args: ReadonlyArray<Sign.Signs>) => Sign.Signs> = {
  abs: ([x]) => Sign.abs(x),
  hypot: (args) => args.map(Sign.abs).reduce(Sign.plus),
  if: ([, whenTrue, whenFalse]) => Sign.union(whenTrue, whenFalse),
  mod: ([, divisor]) => Sign.union(divisor, Sign.ZERO)
}

const signsFromArguments = (definition: Definition, args: ReadonlyArray<Sign.Signs>): Sign.Signs => {
  const { picks, sign } = definition
  if (args.length === 0) return Sign.ANY
  if (picks !== undefined) return args.reduce(picks === "greatest" ? Sign.max : Sign.min)
  if (sign === "same") return args[0]
  if (sign === "sameOrZero") return Sign.union(args[0], Sign.ZERO)
  return (isStandardDefinition(definition) ? SIGN_RULES[definition.name]?.(args) : undefined) ?? Sign.ANY
}

/** The signs of a call, given those of its arguments. */
export const signsOfCall = (definition: Definition, args: ReadonlyArray<Sign.Signs>): Sign.Signs =>
  Sign.intersect(declaredSigns(definition), signsFromArguments(definition, args))

/** Whether a call with `count` arguments is an integer. */
export const isIntegerValued = ({ whole }: Definition, count: number): boolean =>
  whole === "always" || (whole === "ofOneArgument" && count === 1)

/** The `s` for which a call with `count` arguments is `Γ(x + s)`, if its definition states one. */
export const shiftOfGamma = ({ gammaShift }: Definition, count: number): Fraction | undefined =>
  count === 1 ? asFraction(gammaShift) : undefined

/** Whether a call is 0 or 1. */
export const isBooleanValued = ({ comparison, range, whole }: Definition): boolean =>
  comparison !== undefined || (whole === "always" && range?.[0] === 0 && range[1] === 1)
