/** A formula near a break, as a steady part and some waves that get ever more turns in. */
import { simplify, tryOperation } from "../../algebra/operations.ts"
import type { Expr } from "../../expr/model.ts"
import { apply, constant, num, one, zero } from "../../expr/node.ts"
import { add, div, mul, neg, sub } from "../../expr/smart-constructors.ts"
import { childrenOf, reduce } from "../../expr/traversal.ts"
import type { Curve } from "../../analysis/curve.ts"
import { limitAt } from "./convergence.ts"
import type { Place, Side } from "./point.ts"

/** `amplitude * cos(phase)`. */
export interface Wave {
  readonly amplitude: Expr
  readonly phase: Expr
}

/** A sum of waves whose phases tend to infinity, and of a part without any. */
export interface Spectrum {
  readonly steady: Expr
  readonly waves: ReadonlyArray<Wave>
}

const MOST_WAVES = 32

/** A shorter way to write a formula, if one is found with little work. */
export const simplified = (curve: Curve, expr: Expr): Expr =>
  tryOperation(simplify, expr, curve, Math.min(curve.budget.allowance / 50, 20_000))

/** A phase that is a quarter of a turn behind. It turns a cosine into a sine. */
export const quarterBehind = (phase: Expr): Expr => sub(phase, div(constant("pi"), num(2)))

const scaled = (waves: ReadonlyArray<Wave>, scale: (amplitude: Expr) => Expr): Array<Wave> =>
  waves.map(({ amplitude, phase }) => ({ amplitude: scale(amplitude), phase }))

/** `cos(a) cos(b) = (cos(a + b) + cos(a − b)) / 2`. */
const product = (left: ReadonlyArray<Wave>, right: ReadonlyArray<Wave>): Array<Wave> =>
  left.flatMap((a) =>
    right.flatMap((b) => {
      const amplitude = mul(a.amplitude, b.amplitude)
      if (a.phase === zero || b.phase === zero) return { amplitude, phase: a.phase === zero ? b.phase : a.phase }
      return [add, sub].map((combine) => ({ amplitude: div(amplitude, num(2)), phase: combine(a.phase, b.phase) }))
    })
  )

const isFlat = (terms: ReadonlyArray<Wave>): boolean => terms.every(({ phase }) => phase === zero)

/** A formula as a sum of waves, if it is a polynomial in the sines and cosines whose angles pass a test. */
const termsOf = (expr: Expr, isTurning: (angle: Expr) => boolean): ReadonlyArray<Wave> | undefined => {
  const termsAt = (node: Expr, operands: ReadonlyArray<ReadonlyArray<Wave>>): ReadonlyArray<Wave> | undefined => {
    const [first, second] = childrenOf(node)
    const [left, right] = operands
    if (operands.every(isFlat)) {
      const isWave = node._tag === "Call" && (node.name === "sin" || node.name === "cos") && isTurning(first)
      if (!isWave) return [{ amplitude: node, phase: zero }]
      return [{ amplitude: one, phase: node.name === "cos" ? first : quarterBehind(first) }]
    }
    if (node._tag === "Neg") return scaled(left, neg)
    if (node._tag === "Add") return [...left, ...right]
    if (node._tag === "Sub") return [...left, ...scaled(right, neg)]
    if (node._tag === "Mul") return product(left, right)
    if (node._tag === "Div" && isFlat(right)) return scaled(left, (amplitude) => div(amplitude, second))
    if (node._tag !== "Pow" || second._tag !== "Num" || second.exact.scale > 0 || second.value < 1) return undefined
    const isAffordable = (2 * left.length) ** second.value <= 2 * MOST_WAVES
    return isAffordable ? Array.from({ length: second.value }, () => left).reduce(product) : undefined
  }
  return reduce<ReadonlyArray<Wave> | undefined>(expr, (node, operands) => {
    const terms = operands.every((operand) => operand !== undefined) ? termsAt(node, operands) : undefined
    return terms !== undefined && terms.length <= MOST_WAVES ? terms : undefined
  })
}

/** The spectrum of a formula on one side of a place; `undefined` if it has no waves there, or is no sum of such. */
export const spectrumAt = (curve: Curve, place: Place, side: Side): Spectrum | undefined => {
  const isTurning = (angle: Expr): boolean => limitAt(curve, angle, place, side)?._tag === "Infinite"
  const terms = termsOf(curve.expr, isTurning)
  if (terms === undefined || isFlat(terms)) return undefined
  let steady: Expr = zero
  const waves: Array<Wave> = []
  for (const { amplitude, phase } of terms) {
    if (phase === zero) steady = add(steady, amplitude)
    else if (isTurning(phase)) waves.push({ amplitude, phase })
    else steady = add(steady, mul(amplitude, apply("cos", phase)))
  }
  return { steady: simplified(curve, steady), waves }
}
