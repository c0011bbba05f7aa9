/**
 * Interval arithmetic on doubles, with outward rounding. As in IEEE 1788, an interval carries decorations: flags that
 * say whether the function is defined and continuous. An infinite end is never a member. The result of an operation
 * contains its value for every choice of members at which it is defined.
 */
import * as directed from "../float/directed.ts"
import type { Direction } from "../float/directed.ts"

/** An enclosure of the values that a function takes on a box of arguments. */
export interface Interval {
  readonly low: number
  readonly high: number
  /** Whether 0 is excluded, even if it lies between the ends. */
  readonly skipsZero: boolean
  /** Whether the function is known to be defined at every point. */
  readonly isTotal: boolean
  /** Whether the function is known to be continuous. */
  readonly isContinuous: boolean
}

/** The function is undefined everywhere. */
export const EMPTY: Interval = { low: Infinity, high: -Infinity, skipsZero: true, isTotal: false, isContinuous: false }

export const isEmpty = (a: Interval): boolean => a.low > a.high

/** The numbers from `low` to `high`. */
export const make = (low: number, high: number, skipsZero = false): Interval =>
  low <= high && !(skipsZero && low === 0 && high === 0)
    ? { low: low + 0, high: high + 0, skipsZero: skipsZero || low > 0 || high < 0, isTotal: true, isContinuous: true }
    : EMPTY

export const point = (x: number): Interval => make(x, x)

export const ALL: Interval = /* @__PURE__ */ make(-Infinity, Infinity)

export const isPoint = (a: Interval): boolean => a.low === a.high

/** The interval between two doubles, in either order. */
export const fromEnds = (a: number, b: number): Interval => make(Math.min(a, b), Math.max(a, b))

/** How far apart the ends are. */
export const widthOf = ({ high, low }: Interval): number => high - low

/** Halfway between the ends. Their sum could overflow. */
export const middleOf = ({ high, low }: Interval): number => low / 2 + high / 2

/** Marks the function as possibly undefined at some points. */
export const partial = (a: Interval): Interval => ({ ...a, isTotal: false, isContinuous: false })

/** Marks the function as possibly discontinuous, unless it has only one value. */
export const discontinuous = (a: Interval): Interval => (isPoint(a) ? a : { ...a, isContinuous: false })

/** Weakens the decorations of a result to those that all of its operands have. */
export const decorated = (operands: ReadonlyArray<Interval>, result: Interval): Interval => {
  if (operands.every(({ isContinuous }) => isContinuous)) return result
  return operands.every(({ isTotal }) => isTotal) ? discontinuous(result) : partial(result)
}

/** The smallest interval that contains both. */
export const hull = (a: Interval, b: Interval): Interval => ({
  low: Math.min(a.low, b.low),
  high: Math.max(a.high, b.high),
  skipsZero: a.skipsZero && b.skipsZero,
  isTotal: a.isTotal && b.isTotal,
  isContinuous: a.isContinuous && b.isContinuous
})

/** The members of `a` that are also in `b`, with the decorations of `a`. */
export const intersect = (a: Interval, b: Interval): Interval => {
  const common = make(Math.max(a.low, b.low), Math.min(a.high, b.high), a.skipsZero || b.skipsZero)
  return common === EMPTY ? common : { ...common, isTotal: a.isTotal, isContinuous: a.isContinuous }
}

/** All numbers that have the given sign. */
export const ofSign = (sign: number): Interval =>
  sign === 0 ? point(0) : sign > 0 ? make(0, Infinity, true) : make(-Infinity, 0, true)

/** The signs that members have. */
export const signsOf = (a: Interval): Array<number> =>
  [-1, 0, 1].filter((sign) => (sign < 0 ? a.low < 0 : sign > 0 ? a.high > 0 : !a.skipsZero))

/** The interval from a value rounded down to the same value rounded up. */
export const between = (end: (direction: Direction) => number, skipsZero = false): Interval =>
  make(end(-1), end(1), skipsZero)

const extreme = (direction: Direction, values: ReadonlyArray<number>): number =>
  direction < 0 ? Math.min(...values) : Math.max(...values)

/** The values of an operation that is monotonic in each operand. */
const atCorners = (
  a: Interval,
  b: Interval,
  operation: (x: number, y: number, direction: Direction) => number,
  skipsZero: boolean
): Interval =>
  between(
    (direction) =>
      extreme(direction, [
        operation(a.low, b.low, direction),
        operation(a.low, b.high, direction),
        operation(a.high, b.low, direction),
        operation(a.high, b.high, direction)
      ]),
    skipsZero
  )

export const neg = (a: Interval): Interval => make(-a.high, -a.low, a.skipsZero)

export const abs = (a: Interval): Interval => make(Math.max(0, a.low, -a.high), Math.max(-a.low, a.high), a.skipsZero)

export const add = (a: Interval, b: Interval): Interval => {
  const haveOneSign = (a.low >= 0 && b.low >= 0) || (a.high <= 0 && b.high <= 0)
  return make(
    directed.add(a.low, b.low, -1),
    directed.add(a.high, b.high, 1),
    haveOneSign && (a.skipsZero || b.skipsZero)
  )
}

export const sub = (a: Interval, b: Interval): Interval => add(a, neg(b))

export const mul = (a: Interval, b: Interval): Interval => atCorners(a, b, directed.mul, a.skipsZero && b.skipsZero)

/** Applies an operation to the positive and the negative members of `a`, each as magnitudes, and joins the results. */
const splitAtZero = (a: Interval, operation: (magnitude: Interval, sign: number) => Interval): Interval => {
  const parts = [-1, 1].flatMap((sign) => {
    const magnitude = intersect(sign < 0 ? neg(a) : a, ofSign(1))
    return isEmpty(magnitude) ? [] : operation(magnitude, sign)
  })
  return parts.length === 0 ? EMPTY : parts.reduce(hull)
}

/**
 * Decorates the values of an operation that has a pole at 0. It may be undefined if the operand can be 0, and
 * discontinuous if the operand skips from one sign to the other.
 */
const aroundPole = (operand: Interval, values: Interval): Interval =>
  !operand.skipsZero ? partial(values) : operand.low < 0 && operand.high > 0 ? discontinuous(values) : values

export const div = (a: Interval, b: Interval): Interval =>
  aroundPole(
    b,
    splitAtZero(b, (magnitude, sign) => atCorners(sign < 0 ? neg(a) : a, magnitude, directed.div, a.skipsZero))
  )

/** The relative error that `Math`'s functions and `**` are taken to stay below: at least four units in the last place. */
export const MATH_TOLERANCE: number = 2 ** -50

/** `x ^ y`, for an `x` that is not negative. At 0 and infinity it is the limit. */
const power = (x: number, y: number, direction: Direction): number => {
  if (x === 1 || y === 0) return 1
  if (x === 0 || x === Infinity || !Number.isFinite(y)) return x ** y
  if (Number.isInteger(y) && Math.abs(y) <= 64) {
    // Repeated multiplication gives 3^2 as exactly 9, and is as accurate as `**` for a few factors.
    let [low, high] = [x, x]
    for (let count = 1; count < Math.abs(y) && low === high; count++) {
      ;[low, high] = [directed.mul(low, x, -1), directed.mul(high, x, 1)]
    }
    if (low === high && y < 0) return directed.div(1, low, direction)
    if (low === high || y === 2) return direction < 0 ? low : high
  }
  return Math.max(0, directed.widened(x ** y, MATH_TOLERANCE, direction))
}

export const pow = (base: Interval, exponent: Interval): Interval => {
  const isInteger = isPoint(exponent) && Number.isInteger(exponent.low)
  const integers = make(Math.ceil(exponent.low), Math.floor(exponent.high))
  const awayFromZero = splitAtZero(base, (magnitude, sign) => {
    if (sign > 0) return atCorners(magnitude, exponent, power, true)
    if (isEmpty(integers)) return EMPTY
    const magnitudes = atCorners(magnitude, integers, power, true)
    const values = !isPoint(integers)
      ? hull(magnitudes, neg(magnitudes))
      : integers.low % 2 === 0
        ? magnitudes
        : neg(magnitudes)
    return isInteger ? values : partial(values)
  })
  if (base.skipsZero) return exponent.low < 0 ? aroundPole(base, awayFromZero) : awayFromZero
  const atZero = signsOf(exponent)
    .map((sign) => (sign < 0 ? EMPTY : point(1 - sign)))
    .reduce(hull)
  return hull(isPoint(base) ? atZero : awayFromZero, discontinuous(atZero))
}
