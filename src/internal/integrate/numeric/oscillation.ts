/**
 * Splits a formula near a singular point into a part that does not oscillate, and terms that oscillate infinitely
 * often.
 */
import { simplify, tryOperation } from "../../algebra/operations.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, constant, num, one, zero } from "../../expr/node.ts"
import { add, div, mul, neg, sub } from "../../expr/smart-constructors.ts"
import { childrenOf, reduce } from "../../expr/traversal.ts"
import type { Curve } from "../../analysis/curve.ts"
import { limitAt } from "./convergence.ts"
import type { RangePoint, Side } from "./point.ts"

/** `amplitude * cos(phase)`. */
export interface Oscillation {
  readonly amplitude: Expr
  readonly phase: Expr
}

/** A sum of oscillations whose phases tend to infinity, and of a part without any. */
export interface OscillatoryParts {
  readonly nonOscillating: Expr
  readonly oscillations: ReadonlyArray<Oscillation>
}

const MOST_OSCILLATIONS = 32

/** A shorter way to write a formula, if one is found with little work. */
export const simplified = (curve: Curve, expr: Expr): Expr =>
  tryOperation(simplify, expr, curve, Math.min(curve.budget.allowance / 50, 20_000))

/** Subtracting π/2 from a phase turns a cosine into a sine. */
export const minusHalfPi = (phase: Expr): Expr => sub(phase, div(constant("pi"), num(2)))

const scaled = (oscillations: ReadonlyArray<Oscillation>, scale: (amplitude: Expr) => Expr): Array<Oscillation> =>
  oscillations.map(({ amplitude, phase }) => ({ amplitude: scale(amplitude), phase }))

/** `cos(a) cos(b) = (cos(a + b) + cos(a − b)) / 2`. */
const product = (left: ReadonlyArray<Oscillation>, right: ReadonlyArray<Oscillation>): Array<Oscillation> =>
  left.flatMap((a) =>
    right.flatMap((b) => {
      const amplitude = mul(a.amplitude, b.amplitude)
      if (a.phase === zero || b.phase === zero) return { amplitude, phase: a.phase === zero ? b.phase : a.phase }
      return [add, sub].map((combine) => ({ amplitude: div(amplitude, num(2)), phase: combine(a.phase, b.phase) }))
    })
  )

/** A sum to the power of a positive integer, unless that has too many terms. */
const power = (base: ReadonlyArray<Oscillation>, exponent: Expr): ReadonlyArray<Oscillation> | undefined => {
  if (exponent._tag !== "Num" || exponent.exact.scale > 0 || exponent.value < 1) return undefined
  const isAffordable = (2 * base.length) ** exponent.value <= 2 * MOST_OSCILLATIONS
  return isAffordable ? Array.from({ length: exponent.value }, () => base).reduce(product) : undefined
}

const hasNoOscillation = (terms: ReadonlyArray<Oscillation>): boolean => terms.every(({ phase }) => phase === zero)

/**
 * A formula as a sum of oscillations, if it is a polynomial in the sines and cosines of unbounded angles. A term that
 * does not oscillate has the phase 0.
 */
const termsOf = (expr: Expr, isUnbounded: (angle: Expr) => boolean): ReadonlyArray<Oscillation> | undefined => {
  const termsAt = (
    node: Expr,
    operands: ReadonlyArray<ReadonlyArray<Oscillation>>
  ): ReadonlyArray<Oscillation> | undefined => {
    const [first] = childrenOf(node)
    const [left, right] = operands
    if (operands.every(hasNoOscillation)) {
      const isOscillation = node._tag === "Call" && (node.name === "sin" || node.name === "cos") && isUnbounded(first)
      if (!isOscillation) return [{ amplitude: node, phase: zero }]
      return [{ amplitude: one, phase: node.name === "cos" ? first : minusHalfPi(first) }]
    }
    switch (node._tag) {
      case "Neg":
        return scaled(left, neg)
      case "Add":
        return [...left, ...right]
      case "Sub":
        return [...left, ...scaled(right, neg)]
      case "Mul":
        return product(left, right)
      case "Div":
        return hasNoOscillation(right) ? scaled(left, (amplitude) => div(amplitude, node.right)) : undefined
      case "Pow":
        return power(left, node.right)
      case "Num":
      case "Var":
      case "Const":
      case "Call":
        return undefined
    }
  }
  return reduce<ReadonlyArray<Oscillation> | undefined>(expr, (node, operands) => {
    const terms = operands.every((operand) => operand !== undefined) ? termsAt(node, operands) : undefined
    return terms !== undefined && terms.length <= MOST_OSCILLATIONS ? terms : undefined
  })
}

/**
 * Splits a formula on one side of a point; `undefined` if it does not oscillate there, or is not a sum of oscillations.
 */
export const oscillatoryPartsAt = (curve: Curve, point: RangePoint, side: Side): OscillatoryParts | undefined => {
  const isUnbounded = (angle: Expr): boolean => limitAt(curve, angle, point, side)?._tag === "Infinite"
  const terms = termsOf(curve.expr, isUnbounded)
  if (terms === undefined || hasNoOscillation(terms)) return undefined
  let nonOscillating: Expr = zero
  const oscillations: Array<Oscillation> = []
  for (const { amplitude, phase } of terms) {
    if (phase === zero) nonOscillating = add(nonOscillating, amplitude)
    else if (isUnbounded(phase)) oscillations.push({ amplitude, phase })
    else nonOscillating = add(nonOscillating, mul(amplitude, apply("cos", phase)))
  }
  return { nonOscillating: simplified(curve, nonOscillating), oscillations }
}
