/** The germs of the factorial and of the special pack, in terms of the few functions whose series are known. */
import { abort, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { ENCLOSE, type InternalDefinition } from "../../functions/definition.ts"
import * as Q from "../../number/rational/fraction.ts"
import { HIGHEST_ORDER } from "../../number/special/gamma.ts"
import * as Sign from "../../number/interval/sign.ts"
import { factorial, psi, SCALED_ERFC, specialCall } from "../series/special.ts"
import type { Germs } from "./germ.ts"
import { UNBOUNDED } from "./growth.ts"

/** The largest shift of an argument that is made only to reach a common form. */
const MAX_SHIFT = 24n

/**
 * The integer to add to an argument, to get past the poles and so that `gamma(x + 1)` and `x gamma(x)` get the same
 * form. It can abort with `Undecided`.
 */
const shiftOf = (germs: Germs, g: Form): bigint => {
  const { growth, context } = germs
  const { forms } = context
  const limit = growth.limit(g)
  if (limit === UNBOUNDED) {
    if (growth.direction(g) < 0) abort(new Undecided("NoMethod", "the gamma function has poles all the way"))
    const steps = Q.floor(forms.termsOf(g).find(([monomial]) => monomial === forms.one)?.[1] ?? Q.ZERO)
    return -MAX_SHIFT <= steps && steps <= MAX_SHIFT ? -steps : 0n
  }
  // This shifts a rational limit into (0, 1].
  if (limit.value !== undefined) return Q.floor(limit.value) > MAX_SHIFT ? 0n : Q.floor(Q.sub(Q.ONE, limit.value))
  if (growth.decisions.signs(limit) === Sign.POSITIVE) return 0n
  const near = growth.decisions.integerNear(limit)
  if (near === undefined) abort(growth.decisions.undecided("the sign of", limit))
  return 1n - near
}

/** The shifted argument, and the arguments in between, each with the sign that its step has in a recurrence. */
const shifted = (germs: Germs, g: Form): readonly [Form, Array<readonly [Form, Q.Fraction]>] => {
  const { forms } = germs.context
  const shift = shiftOf(germs, g)
  const plus = (n: bigint): Form => forms.add(g, forms.integer(n))
  const between: Array<readonly [Form, Q.Fraction]> = []
  for (let i = 0n; i < shift; i++) between.push([plus(i), Q.MINUS_ONE])
  for (let i = shift; i < 0n; i++) between.push([plus(i), Q.ONE])
  return [plus(shift), between]
}

/** By `gamma(z + 1) = z gamma(z)`. */
const gamma = (germs: Germs, g: Form): Form => {
  const { context } = germs
  const [z, between] = shifted(germs, g)
  return between.reduce(
    (product, [factor, power]) => germs.mul(product, germs.pow(factor, context.forms.number(power))),
    context.exp(psi(context, -1, z))
  )
}

/** By the logarithm of that recurrence, differentiated `k + 1` times. */
const polygamma = (germs: Germs, k: number, g: Form): Form => {
  const { context } = germs
  const { forms } = context
  const [z, between] = shifted(germs, g)
  const step = (at: Form): Form => {
    if (k < 0) return germs.ln(germs.abs(at))
    const size = forms.scale(germs.pow(at, forms.integer(BigInt(-k - 1))), factorial(context, k))
    return k % 2 === 0 ? size : forms.negate(size)
  }
  return forms.sum([[psi(context, k, z), Q.ONE], ...between.map(([at, sign]) => [step(at), sign] as const)])
}

const erf = (germs: Germs, g: Form): Form =>
  germs.bounded("erf", g, Q.ONE, () => {
    const { growth, context } = germs
    const { forms } = context
    if (growth.limit(g) !== UNBOUNDED) return specialCall(context, "erf", g)
    const sign = Q.int(BigInt(growth.direction(g)))
    const bell = context.exp(forms.negate(forms.multiply(g, g)))
    const tail = forms.multiply(bell, specialCall(context, SCALED_ERFC, forms.scale(g, sign)))
    return forms.distribute(forms.subtract(forms.one, tail), sign)
  })

const factorialOf = (germs: Germs, g: Form): Form => {
  germs.require(g, Sign.NON_NEGATIVE)
  germs.requireInteger(g)
  return gamma(germs, germs.add(g, germs.context.forms.one))
}

const binomial = (germs: Germs, n: Form, k: Form): Form | undefined => {
  const rest = germs.sub(n, k)
  if ([k, rest].some((g) => Sign.mayBeNegative(germs.growth.signs(g)))) return undefined
  return germs.div(factorialOf(germs, n), germs.mul(factorialOf(germs, k), factorialOf(germs, rest)))
}

/** The germ of the factorial or of a function of the pack. `ENCLOSE` tells these from a user's of the same name. */
export const specialGerm = (
  germs: Germs,
  definition: InternalDefinition,
  [a, b]: ReadonlyArray<Form>
): Form | undefined => {
  if (definition.name === "factorial") return factorialOf(germs, a)
  switch (definition[ENCLOSE] && definition.name) {
    case "gamma":
      return gamma(germs, a)
    case "lgamma":
      return polygamma(germs, -1, a)
    case "digamma":
      return polygamma(germs, 0, a)
    case "polygamma": {
      const k = a.value !== undefined && Q.isInteger(a.value) ? Q.toNumber(a.value) : -1
      return k >= 0 && k <= HIGHEST_ORDER ? polygamma(germs, k, b) : undefined
    }
    case "erf":
      return erf(germs, a)
    case "erfc":
      return germs.sub(germs.context.forms.one, erf(germs, a))
    case "binomial":
      return binomial(germs, a, b)
    default:
      return undefined
  }
}
