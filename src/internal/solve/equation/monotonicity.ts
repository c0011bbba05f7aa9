/** Methods for equations in strictly monotone functions, which take each value at most once. */
import { decided } from "../../core/abort.ts"
import { type Call, type Form, isBracket } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { holdsAt, zero } from "../logic.ts"
import { asLinear } from "../../form/rational-functions.ts"
import { logarithmOf } from "./exponentials.ts"
import { rootAt, type ZeroSearch } from "./finding.ts"
import { asCombination, type Method } from "./method.ts"

/** The largest integer that is tried as the only root of a monotone function. */
const MAX_GUESS = 12

/** Whether a standard function is continuous and strictly monotone in its first argument. */
export const isInjective = ({ definition, standardName }: Call): boolean =>
  standardName === "log" || (standardName !== undefined && definition?.monotony !== undefined && !definition.jumps)

/** Reduces `f(u) = f(v)` to `u = v`, for an injective `f`. */
export const bySameFunction: Method = (search, equation) => {
  const { forms } = search.context
  const [f, g, ...others] = equation.kernels
  if (f.kind !== "Call" || g?.kind !== "Call" || others.length > 0 || f.name !== g.name || !isInjective(f))
    return undefined
  if (f.args.slice(1).some((arg, i) => arg !== g.args[i + 1] || search.varies(arg))) return undefined
  const { multiples = [], rest } = asCombination(search, equation, [f, g]) ?? {}
  const cancels = rest === forms.zero && multiples[0].value !== undefined && multiples[0] === forms.negate(multiples[1])
  return cancels ? search.zeros(forms.subtract(f.args[0], g.args[0])) : undefined
}

/** 1 if a form strictly increases on its whole domain, −1 if it strictly decreases, and 0 if neither is evident. */
const directionOf = (search: ZeroSearch, form: Form, known: Map<Form, number>): number => {
  const { context } = search
  const of = (part: Form): number => directionOf(search, part, known)
  const ofLogarithm = (): number => {
    const log = logarithmOf(search, form, (base) => !search.varies(base) && context.sign(base) > 0)
    return log !== undefined && search.varies(log) ? of(log) : 0
  }
  const compute = (): number => {
    const line = asLinear(context, form, search.unknown)
    if (line !== undefined) return context.sign(line[0])
    switch (form.kind) {
      case "Sum": {
        const directions = form.terms.flatMap(([part, by]) => (search.varies(part) ? Q.sign(by) * of(part) : []))
        return directions.every((direction) => direction === directions[0]) ? directions[0] : 0
      }
      case "Product": {
        const [factor, ...others] = form.factors.filter(search.varies)
        return others.length > 0 ? ofLogarithm() : context.sign(context.forms.divide(form, factor)) * of(factor)
      }
      case "Power": {
        const degree = form.exponent.value
        return degree !== undefined && Q.sign(degree) > 0 && !Q.isEven(degree) ? of(form.base) : ofLogarithm()
      }
      case "Call": {
        const monotony = isInjective(form) ? form.definition?.monotony : undefined
        return monotony === undefined ? 0 : (monotony === "rising" ? 1 : -1) * of(form.args[0])
      }
      case "Rational":
      case "Leaf":
      case "Verbatim":
        return 0
    }
  }
  const direction = known.get(form) ?? compute()
  known.set(form, direction)
  return direction
}

/** A monotone function has at most one root, so it is enough to guess and prove one: 2 for `3^x + 4^x = 5^x`. */
export const byMonotonicity: Method = (search, { form }) => {
  const { context, unknown } = search
  const { forms } = context
  if (!isBracket(form) || context.freeVariables(form).length > 1) return undefined
  const divisors = [forms.one, ...form.terms.flatMap(([part]) => (part.signs === Sign.POSITIVE ? [part] : []))]
  const known = new Map<Form, number>()
  const isMonotone = divisors.some((divisor) => {
    const quotient = forms.sum(form.terms.map(([part, by]) => [forms.divide(part, divisor), by]))
    return directionOf(search, quotient, known) !== 0
  })
  if (!isMonotone) return undefined
  const integers = Array.from({ length: 2 * MAX_GUESS + 1 }, (_, i) => forms.integer(BigInt(i - MAX_GUESS)))
  const isRoot = (guess: Form): boolean => decided(() => holdsAt(context, zero(form), [[unknown, guess]])) === true
  const root = [...integers, forms.number(Q.HALF), forms.e].find(isRoot)
  return root && rootAt(root)
}
