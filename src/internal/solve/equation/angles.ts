/** The angles at which a trigonometric function has a value, and the roots that repeat. */
import { decided, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { fractionOfDouble } from "../../number/ball/ball.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as I from "../../number/interval/interval.ts"
import { nonPositive, nonZero } from "../logic.ts"
import type { Reals } from "../reals.ts"
import { tidy } from "../tidy.ts"
import { asLinear } from "../../form/rational-functions.ts"
import { rangeOf } from "./bounds.ts"
import { type Findings, gap, type Search } from "./finding.ts"
import { byCases } from "./pieces.ts"

/** The largest denominator of a multiple of π that is recognised. */
const FINEST = 60

/**
 * `acos(cosine) / π`, if that is a simple fraction. Doubles suggest `k/n`. Chebyshev's polynomial then proves that the angle
 * is a multiple of `π/n`, and bounds show which.
 */
const shareOfPi = (context: Reals, cosine: Form): Q.Fraction | undefined => {
  const { calls, forms } = context
  const near = Math.acos(context.estimate(cosine)) / Math.PI
  let n = 1
  while (n <= FINEST && !(Math.abs(near * n - Math.round(near * n)) < 1e-9)) n++
  if (n > FINEST) return undefined
  const k = BigInt(Math.round(near * n))
  let [before, multiple] = [forms.one, cosine]
  for (let i = 1; i < n; i++) {
    const next = forms.subtract(forms.scale(forms.multiply(cosine, multiple), Q.TWO), before)
    ;[before, multiple] = [multiple, context.expand(next)]
  }
  const share = Q.make(k, BigInt(n))
  const distance = calls.standard("abs", forms.subtract(cosine, calls.standard("cos", forms.scale(forms.pi, share))))
  const isProved = (): boolean =>
    context.compare(multiple, k % 2n === 0n ? forms.one : forms.minusOne) === 0 &&
    context.compare(distance, forms.number(Q.make(1n, BigInt(n * n)))) < 0
  return decided(isProved) === true ? share : undefined
}

/** An inverse function of a value in its domain, as a multiple of π where it is one. */
export const arc = (context: Reals, name: "asin" | "acos" | "atan", value: Form): Form => {
  const { calls, forms } = context
  const plain = calls.standard(name, value)
  if (
    value.value !== undefined ||
    !context.isNumber(value) ||
    !context.partsIn(plain).some(({ kind }) => kind === "Call")
  )
    return plain
  const square = forms.multiply(value, value)
  const doubled = (): Form =>
    tidy(context, forms.divide(forms.subtract(forms.one, square), forms.add(forms.one, square)))
  const share = shareOfPi(context, name === "atan" ? doubled() : value)
  if (share === undefined) return plain
  if (name === "atan") return forms.scale(forms.pi, Q.mul(share, Q.make(BigInt(context.sign(value)), 2n)))
  return forms.scale(forms.pi, name === "acos" ? share : Q.sub(Q.HALF, share))
}

/** The most periods that a bounded angle may go through. */
const MOST_TURNS = 32

/** Some values give or take whole periods, as far as `u` may come to them, if those are few. */
const valuesInReach = (search: Search, u: Form, values: ReadonlyArray<Form>, period: Form): Array<Form> | undefined => {
  const { context } = search
  const { forms } = context
  const { high, low } = [period, ...values].every((form) => context.isNumber(form)) ? rangeOf(search, u) : I.ALL
  if (!(low <= high && Number.isFinite(high - low))) return undefined
  const stride = context.calls.standard("abs", period)
  const [from, to] = [low, high].map((end) => forms.number(fractionOfDouble(end)))
  const reached: Array<Form> = []
  for (const value of values) {
    const [first, last] = [
      context.stridesBetween(value, from, stride, -1n),
      context.stridesBetween(value, to, stride, 1n)
    ]
    if (last - first > MOST_TURNS) return undefined
    for (let turns = first; turns <= last; turns++) reached.push(forms.add(value, stride, Q.int(turns)))
  }
  return reached
}

/** Where `u` is one of some values, give or take whole periods. */
export const repeating = (search: Search, u: Form, values: ReadonlyArray<Form>, period: Form): Findings => {
  const { context } = search
  const { forms } = context
  const uneven = (): Findings => gap(new Undecided("InfinitelyMany", "its solutions do not repeat at even steps"))
  if (!search.varies(u)) {
    const turns = values.map((value) => forms.divide(forms.subtract(u, value), period))
    return turns.flatMap((count) => search.zeros(forms.subtract(count, context.calls.standard("floor", count))))
  }
  const line = asLinear(context, u, search.unknown)
  if (line === undefined) {
    return (
      byCases(search, u, (piece) => repeating(search, piece, values, period)) ??
      valuesInReach(search, u, values, period)?.flatMap((value) => search.equal(u, value)) ?? [
        ...uneven(),
        ...values.flatMap((value) => search.equal(u, value))
      ]
    )
  }
  const [slope, offset] = line
  const roots = (): Findings =>
    values.map((value) => ({
      kind: "Root",
      at: tidy(context, forms.divide(forms.subtract(value, offset), slope)),
      step: forms.divide(period, slope),
      guards: []
    }))
  return search.assuming(nonZero(slope), roots, uneven)
}

/** Where an angle is one of some, give or take whole turns. */
export const turning = (search: Search, angle: Form, values: ReadonlyArray<Form>): Findings =>
  repeating(search, angle, values, search.context.forms.scale(search.context.forms.pi, Q.TWO))

/** Where a trigonometric function of an angle has a value. */
export const anglesWith = (search: Search, name: "sin" | "cos" | "tan" | "cot", angle: Form, value: Form): Findings => {
  const { context } = search
  const { calls, forms } = context
  if (name === "tan" || name === "cot") {
    const ofTangent = arc(context, "atan", value)
    const first = name === "tan" ? ofTangent : forms.subtract(forms.scale(forms.pi, Q.HALF), ofTangent)
    return turning(search, angle, [first, forms.add(first, forms.pi)])
  }
  return search.given([nonPositive(forms.subtract(calls.standard("abs", value), forms.one))], () => {
    const first = arc(context, name === "sin" ? "asin" : "acos", value)
    return turning(search, angle, [first, name === "sin" ? forms.subtract(forms.pi, first) : forms.negate(first)])
  })
}
