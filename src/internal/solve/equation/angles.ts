/** Inverts the trigonometric functions, and finds roots that repeat with a period. */
import { decided, Undecided } from "../../core/abort.ts"
import type { ByName } from "../../form/facts.ts"
import { baseOf, entryFor, type Form, integerDegreeOf } from "../../form/form.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as I from "../../number/interval/interval.ts"
import { nonPositive, nonZero } from "../logic.ts"
import type { RealContext } from "../real-context.ts"
import { normalize } from "../normalize.ts"
import { asLinear } from "../../form/rational-functions.ts"
import { rangeOf } from "./bounds.ts"
import { type Findings, unresolved, type ZeroSearch } from "./finding.ts"
import { byCases } from "./piecewise.ts"

/** The largest denominator of a multiple of π that is recognised. */
const MAX_DENOMINATOR = 60

/**
 * `acos(cosine) / π`, if that is a simple fraction. Doubles suggest `k/n`. The Chebyshev polynomial of degree `n` then
 * proves that the angle is a multiple of `π/n`, and bounds show which multiple.
 */
const multipleOfPi = (context: RealContext, cosine: Form): Q.Fraction | undefined => {
  const { calls, forms } = context
  const near = Math.acos(context.estimate(cosine)) / Math.PI
  let n = 1
  while (n <= MAX_DENOMINATOR && !(Math.abs(near * n - Math.round(near * n)) < 1e-9)) n++
  if (n > MAX_DENOMINATOR) return undefined
  const k = BigInt(Math.round(near * n))
  let [before, multiple] = [forms.one, cosine]
  for (let i = 1; i < n; i++) {
    const next = forms.subtract(forms.scale(forms.multiply(cosine, multiple), Q.TWO), before)
    ;[before, multiple] = [multiple, context.expand(next)]
  }
  const fraction = Q.make(k, BigInt(n))
  const distance = calls.standard("abs", forms.subtract(cosine, calls.standard("cos", forms.scale(forms.pi, fraction))))
  const isProved = (): boolean =>
    context.compare(multiple, k % 2n === 0n ? forms.one : forms.minusOne) === 0 &&
    context.compare(distance, forms.number(Q.make(1n, BigInt(n * n)))) < 0
  return decided(isProved) === true ? fraction : undefined
}

/** An inverse trigonometric function of a value in its domain, written as a multiple of π if it is one. */
export const inverseAngle = (context: RealContext, name: "asin" | "acos" | "atan", value: Form): Form => {
  const { calls, forms } = context
  const plain = calls.standard(name, value)
  const isIrrational = value.value === undefined && context.isNumber(value)
  if (!isIrrational || !context.partsIn(plain).some(({ kind }) => kind === "Call")) return plain
  const square = forms.multiply(value, value)
  const cosineOfDouble = (): Form =>
    normalize(context, forms.divide(forms.subtract(forms.one, square), forms.add(forms.one, square)))
  const fraction = multipleOfPi(context, name === "atan" ? cosineOfDouble() : value)
  if (fraction === undefined) return plain
  if (name === "atan") return forms.scale(forms.pi, Q.mul(fraction, Q.make(BigInt(context.sign(value)), 2n)))
  return forms.scale(forms.pi, name === "acos" ? fraction : Q.sub(Q.HALF, fraction))
}

type Values = ReadonlyArray<Form>

/** The most periods that a bounded angle may go through. */
const MAX_PERIODS = 32

/** The numbers in the range of `u` that are congruent to one of `values` modulo `period`, if there are only a few. */
const congruentInRange = (search: ZeroSearch, u: Form, values: Values, period: Form): Values | undefined => {
  const { context } = search
  const { forms } = context
  const { high, low } = [period, ...values].every((form) => context.isNumber(form)) ? rangeOf(search, u) : I.ALL
  if (!(low <= high && Number.isFinite(high - low))) return undefined
  const step = context.calls.standard("abs", period)
  const [from, to] = [low, high].map((end) => forms.number(fractionOfDouble(end)))
  const reached: Array<Form> = []
  for (const value of values) {
    const first = context.stepsBetween(value, from, step, -1n)
    const last = context.stepsBetween(value, to, step, 1n)
    if (last - first > MAX_PERIODS) return undefined
    for (let turns = first; turns <= last; turns++) reached.push(forms.add(value, step, Q.int(turns)))
  }
  return reached
}

/** Where `u` is congruent to one of `values` modulo `period`. */
export const congruentTo = (search: ZeroSearch, u: Form, values: Values, period: Form): Findings => {
  const { context } = search
  const { forms } = context
  const uneven = (): Findings =>
    unresolved(new Undecided("InfinitelyMany", "its solutions do not repeat at even steps"))
  if (!search.varies(u)) {
    const turns = values.map((value) => forms.divide(forms.subtract(u, value), period))
    return turns.flatMap((count) => search.zeros(forms.subtract(count, context.calls.standard("floor", count))))
  }
  const line = asLinear(context, u, search.unknown)
  if (line === undefined) {
    return (
      byCases(search, u, (piece) => congruentTo(search, piece, values, period)) ??
      congruentInRange(search, u, values, period)?.flatMap((value) => search.equal(u, value)) ?? [
        ...uneven(),
        ...values.flatMap((value) => search.equal(u, value))
      ]
    )
  }
  const [slope, offset] = line
  const roots = (): Findings =>
    values.map((value) => ({
      kind: "Root",
      at: normalize(context, forms.divide(forms.subtract(value, offset), slope)),
      step: forms.divide(period, slope),
      guards: []
    }))
  return search.assuming(nonZero(slope), roots, uneven)
}

/** Where an angle is congruent to one of `values` modulo 2π. */
export const congruentAngles = (search: ZeroSearch, angle: Form, values: Values): Findings =>
  congruentTo(search, angle, values, search.context.forms.scale(search.context.forms.pi, Q.TWO))

/** Each function as the sine or the tangent, to the power 1 or −1, of its angle or of the complement of that. */
const AS_SINE_OR_TANGENT: ByName<readonly [name: "sin" | "tan", degree: bigint, isComplement: boolean]> = {
  sin: ["sin", 1n, false],
  cos: ["sin", 1n, true],
  csc: ["sin", -1n, false],
  sec: ["sin", -1n, true],
  tan: ["tan", 1n, false],
  cot: ["tan", 1n, true]
}

/** Beyond this size, an angle is left to the inverse function, which brings it into one period. */
const MAX_ANGLE = 1e6

/** An angle whose sine or tangent is `value`, if the value is written with one: `π/2 − a` for the sine `cos(a)`. */
const writtenAngle = (context: RealContext, name: "sin" | "tan", value: Form): Form | undefined => {
  const { forms } = context
  const [term, other] = forms.termsOf(value)
  if (term === undefined || other !== undefined || !Q.isUnit(term[1])) return undefined
  const call = baseOf(term[0])
  const entry = entryFor(AS_SINE_OR_TANGENT, call)
  if (call.kind !== "Call" || entry?.[0] !== name || entry[1] !== integerDegreeOf(term[0])) return undefined
  const [angle] = call.args
  if (context.isNumber(angle) && !(Math.abs(context.estimate(angle)) < MAX_ANGLE)) return undefined
  return forms.distribute(entry[2] ? complement(context, angle) : angle, term[1])
}

const complement = ({ forms }: RealContext, angle: Form): Form => forms.subtract(forms.scale(forms.pi, Q.HALF), angle)

/** Where a trigonometric function of an angle equals `value`. */
export const anglesWith = (
  search: ZeroSearch,
  name: "sin" | "cos" | "tan" | "cot",
  angle: Form,
  value: Form
): Findings => {
  const { context } = search
  const { calls, forms } = context
  if (name === "tan" || name === "cot") {
    const ofTangent = writtenAngle(context, "tan", value) ?? inverseAngle(context, "atan", value)
    const first = name === "tan" ? ofTangent : complement(context, ofTangent)
    return congruentAngles(search, angle, [first, forms.add(first, forms.pi)])
  }
  return search.given([nonPositive(forms.subtract(calls.standard("abs", value), forms.one))], () => {
    const ofSine = writtenAngle(context, "sin", value)
    const first =
      name === "sin"
        ? (ofSine ?? inverseAngle(context, "asin", value))
        : ofSine
          ? complement(context, ofSine)
          : inverseAngle(context, "acos", value)
    const second = name === "sin" ? forms.subtract(forms.pi, first) : forms.negate(first)
    return congruentAngles(search, angle, [first, second])
  })
}
