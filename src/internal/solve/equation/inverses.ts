/** Inverts one power or one function: it finds all the arguments at which that has a given value. */
import { Undecided } from "../../core/abort.ts"
import { type Call, type Form, isCallOf, type Power } from "../../form/form.ts"
import type { ByName } from "../../form/facts.ts"
import type { StandardName } from "../../functions/standard.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { type Guard, negative, nonNegative, nonPositive, nonZero, positive, zero } from "../logic.ts"
import { exponential, normalize } from "../normalize.ts"
import { anglesWith, congruentTo } from "./angles.ts"
import { discontinuityAt, EVERYWHERE, type Findings, unresolved, rootAt, type ZeroSearch } from "./finding.ts"
import { isInjective } from "./monotonicity.ts"
import { byCases } from "./piecewise.ts"
import { nthRoots } from "./polynomials.ts"

/** Where a kernel equals a value that is free of the unknown. */
export const invert = (search: ZeroSearch, kernel: Form, value: Form): Findings => {
  if (kernel === search.unknown) return rootAt(value)
  if (kernel.kind === "Call") return ofCall(search, kernel, value)
  if (kernel.kind !== "Power") return search.equal(kernel, value)
  const { base, exponent } = kernel
  if (!search.varies(exponent)) {
    const roots = ofBase(search, kernel, value)
    return exponent.signs === Sign.POSITIVE ? roots : [...roots, ...search.discontinuitiesOfDivisor(base)]
  }
  return [
    ...(search.varies(base) ? ofBaseAndExponent : ofExponent)(search, kernel, value),
    // A power of a negative number has one sign at even exponents, and the other at odd ones.
    ...search.given([negative(base)], () => discontinuityAt(parity(search, exponent)))
  ]
}

/** The remainder by 2, which is 0 for an even number and 1 for an odd one. */
const parity = ({ context: { calls, forms } }: ZeroSearch, form: Form): Form =>
  calls.standard("mod", form, forms.integer(2n))

const ofBase = (search: ZeroSearch, { base, exponent: written }: Power, value: Form): Findings => {
  const { context } = search
  const { forms } = context
  const exponent = normalize(context, written)
  const degree = exponent.value
  if (degree !== undefined && Q.isZero(degree)) return search.zeros(forms.subtract(forms.one, value))
  if (degree !== undefined && Q.isInteger(degree)) {
    const roots = (radicand: Form): Findings =>
      nthRoots(search, radicand, Q.abs(degree).numerator, (root) => search.equal(base, root))
    return Q.isNegative(degree)
      ? search.given([nonZero(value)], () => roots(forms.divide(forms.one, value)))
      : roots(value)
  }
  const principal = (radicand: Form): Form => forms.power(radicand, forms.divide(forms.one, exponent))
  if (degree !== undefined) {
    return search.given([Q.isNegative(degree) ? positive(value) : nonNegative(value)], () =>
      search.equal(base, principal(value))
    )
  }
  // A power of a negative base has a value only for an integer exponent, and is negative only for an odd one.
  const ofNegative = (remainder: Form, magnitude: Form): Findings =>
    search.given([zero(forms.subtract(parity(search, exponent), remainder))], () =>
      search.equal(base, forms.negate(principal(magnitude)))
    )
  return search.assuming(
    nonZero(exponent),
    () =>
      search.assuming(
        positive(value),
        () => [...search.equal(base, principal(value)), ...ofNegative(forms.zero, value)],
        () => [
          ...search.given([zero(value), positive(exponent)], () => search.zeros(base)),
          ...search.given([negative(value)], () => ofNegative(forms.one, forms.negate(value)))
        ]
      ),
    () => search.zeros(forms.subtract(forms.one, value))
  )
}

/** The largest exponent that is recognised in a power of an irrational base. */
const MAX_EXPONENT = 16

/** The logarithm of a positive value, to a positive base other than 1. */
const logarithm = ({ context }: ZeroSearch, value: Form, base: Form): Form => {
  const { calls, forms } = context
  const quotient = forms.divide(calls.standard("ln", value), calls.standard("ln", base))
  const guess = base.kind === "Sum" && quotient.isConstant ? Math.round(context.estimate(quotient)) : NaN
  const isPower = Math.abs(guess) <= MAX_EXPONENT && context.vanishes(forms.subtract(context.power(base, guess), value))
  return isPower ? forms.integer(BigInt(guess)) : quotient
}

const ofExponent = (search: ZeroSearch, power: Power, value: Form): Findings => {
  const { calls, forms } = search.context
  const { base, exponent } = power
  const byLogarithm = (positiveBase: Form, target: Form, ofOne: () => Findings): Findings =>
    search.assuming(
      nonZero(forms.subtract(positiveBase, forms.one)),
      () => search.given([positive(target)], () => search.equal(exponent, logarithm(search, target, positiveBase))),
      ofOne
    )
  const ofNegativeBase = (): Findings =>
    [forms.zero, forms.one].flatMap((remainder) => {
      const magnitude = remainder === forms.zero ? value : forms.negate(value)
      const hasParity = forms.subtract(parity(search, exponent), remainder)
      return search.given([zero(hasParity)], () =>
        byLogarithm(forms.negate(base), magnitude, () =>
          search.given([zero(forms.subtract(magnitude, forms.one))], () => search.zeros(hasParity))
        )
      )
    })
  const ofZeroBase = (): Findings => search.equal(calls.standard("eq", exponent, forms.zero), value)
  return search.assuming(
    positive(base),
    () => byLogarithm(base, value, () => search.zeros(forms.subtract(forms.one, value))),
    () => search.assuming(negative(base), ofNegativeBase, ofZeroBase)
  )
}

const ofBaseAndExponent = (search: ZeroSearch, { base, exponent }: Power, value: Form): Findings => {
  const { context } = search
  const { calls, forms } = context
  if (value === forms.zero) return search.given([positive(exponent)], () => search.zeros(base))
  if (value === forms.one) {
    return [
      ...search.equal(base, forms.one),
      ...search.zeros(exponent),
      ...search.given([zero(parity(search, exponent))], () => search.equal(base, forms.minusOne))
    ]
  }
  return [
    ...search.given([nonPositive(base)], () =>
      unresolved(new Undecided("NoMethod", "a power has the unknown in its base and in its exponent"))
    ),
    ...search.given([positive(base), positive(value)], () =>
      search.equal(forms.multiply(exponent, calls.standard("ln", base)), calls.standard("ln", value))
    )
  ]
}

/** Where a function of `u` equals `value`. Its other arguments are free of the unknown. */
type Inverse = (search: ZeroSearch, u: Form, value: Form, others: ReadonlyArray<Form>) => Findings | undefined

/** The inverse of an injective function. `range` gives the guards under which a value is in its range. */
const invertedBy =
  (name: StandardName, range: (search: ZeroSearch, value: Form) => ReadonlyArray<Guard> = () => []): Inverse =>
  (search, u, value) =>
    search.given(range(search, value), () => search.equal(u, search.context.calls.standard(name, value)))

/** `|value| − bound` */
const excess = ({ context: { calls, forms } }: ZeroSearch, value: Form, bound: Form): Form =>
  forms.subtract(calls.standard("abs", value), bound)

const rightAngle = ({ context: { forms } }: ZeroSearch): Form => forms.scale(forms.pi, Q.HALF)

const eitherSign = (search: ZeroSearch, u: Form, value: Form): Findings => [
  ...search.equal(u, search.context.forms.negate(value)),
  ...search.equal(u, value)
]

const ofReciprocal =
  (name: "sin" | "cos"): Inverse =>
  (search, u, value) =>
    search.given([nonZero(value)], () => anglesWith(search, name, u, search.context.power(value, -1)))

const ofRoot = (search: ZeroSearch, u: Form, value: Form, degree: Q.Fraction): Findings => {
  const range = [...(Q.isOdd(degree) ? [] : [nonNegative(value)]), ...(Q.isNegative(degree) ? [nonZero(value)] : [])]
  return search.given(range, () => search.equal(u, search.context.power(value, search.context.forms.number(degree))))
}

const ofLogarithm = (search: ZeroSearch, u: Form, value: Form, base: Form): Findings =>
  search.equal(u, search.context.forms.power(base, value))

const ofFloor: Inverse = (search, u, value) => {
  const { calls, forms } = search.context
  const floor = calls.standard("floor", value)
  const [from, to] = [forms.subtract(u, floor), forms.subtract(u, forms.add(floor, forms.one))]
  const guards = [zero(forms.subtract(value, floor)), nonNegative(from), negative(to)]
  return [...discontinuityAt(from), ...discontinuityAt(to), ...search.given(guards, () => EVERYWHERE)]
}

const ofRemainder: Inverse = (search, u, value, [divisor]) => {
  const { calls, forms } = search.context
  const ratio = forms.divide(value, divisor)
  return [
    ...(value === forms.zero ? [] : discontinuityAt(calls.standard("mod", u, divisor))),
    ...search.given([nonNegative(ratio), negative(forms.subtract(ratio, forms.one))], () =>
      congruentTo(search, u, [value], divisor)
    )
  ]
}

const ofFactorial: Inverse = (search, u, value) => {
  const { forms } = search.context
  if (!search.context.isNumber(value)) return undefined
  let [n, product] = [1n, 1n]
  while (search.context.compare(forms.integer(product), value) < 0) product *= ++n
  return [
    ...discontinuityAt(forms.subtract(u, forms.integer(n))),
    ...search.given([zero(forms.subtract(forms.integer(product), value))], () =>
      (n === 1n ? [0n, 1n] : [n]).flatMap((root) => search.equal(u, forms.integer(root)))
    )
  ]
}

/** Each function here is continuous on the intervals of its domain, or its entry reports the discontinuities. */
const INVERSES: ByName<Inverse> = {
  abs: (search, u, value) => search.given([nonNegative(value)], () => eitherSign(search, u, value)),
  cbrt: (search, u, value) => ofRoot(search, u, value, Q.int(3n)),
  root: (search, u, value, [degree]) => degree.value && ofRoot(search, u, value, degree.value),
  ln: (search, u, value) => search.equal(u, exponential(search.context, value)),
  log: (search, u, value, [base]) => ofLogarithm(search, u, value, base),
  log2: (search, u, value) => ofLogarithm(search, u, value, search.context.forms.integer(2n)),
  log10: (search, u, value) => ofLogarithm(search, u, value, search.context.forms.integer(10n)),
  sin: (search, u, value) => anglesWith(search, "sin", u, value),
  cos: (search, u, value) => anglesWith(search, "cos", u, value),
  tan: (search, u, value) => anglesWith(search, "tan", u, value),
  cot: (search, u, value) => anglesWith(search, "cot", u, value),
  sec: /* @__PURE__ */ ofReciprocal("cos"),
  csc: /* @__PURE__ */ ofReciprocal("sin"),
  asin: /* @__PURE__ */ invertedBy("sin", (search, value) => [nonPositive(excess(search, value, rightAngle(search)))]),
  acos: /* @__PURE__ */ invertedBy("cos", ({ context: { forms } }, value) => [
    nonNegative(value),
    nonPositive(forms.subtract(value, forms.pi))
  ]),
  atan: /* @__PURE__ */ invertedBy("tan", (search, value) => [negative(excess(search, value, rightAngle(search)))]),
  sinh: /* @__PURE__ */ invertedBy("asinh"),
  cosh: (search, u, value) => {
    const { calls, forms } = search.context
    return search.given([nonNegative(forms.subtract(value, forms.one))], () =>
      eitherSign(search, u, calls.standard("acosh", value))
    )
  },
  tanh: /* @__PURE__ */ invertedBy("atanh", (search, y) => [negative(excess(search, y, search.context.forms.one))]),
  asinh: /* @__PURE__ */ invertedBy("sinh"),
  acosh: /* @__PURE__ */ invertedBy("cosh", (_, value) => [nonNegative(value)]),
  atanh: /* @__PURE__ */ invertedBy("tanh"),
  floor: ofFloor,
  mod: ofRemainder,
  factorial: ofFactorial
}

const ofCall = (search: ZeroSearch, call: Call, value: Form): Findings => {
  const { context } = search
  const [u, ...others] = call.args
  const isSameCall =
    value.kind === "Call" && value.name === call.name && others.every((arg, i) => arg === value.args[i + 1])
  if (isSameCall && isInjective(call)) return search.equal(u, value.args[0])
  const inverse =
    call.standardName === undefined || others.some(search.varies) ? undefined : INVERSES[call.standardName]
  const findings = inverse?.(search, u, value, others) ?? byCases(search, call, (piece) => search.equal(piece, value))
  if (findings !== undefined) return findings
  const body = isCallOf(call, "mod") ? undefined : context.unfoldCall(call)
  return body === undefined
    ? unresolved(new Undecided("Unsupported", `no inverse of ${call.name} is known`))
    : search.equal(body, value)
}
