/** Functions that are defined by cases, or by other functions. */
import { RATIOS } from "../../form/angles.ts"
import { type Call, type Form, isCallOf, partsOf } from "../../form/form.ts"
import { isFactorial, lowerFactorials } from "../../algebra/simplify/factorials.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { comparisonOf, type Guard, guardOf, isConnective, NON_POSITIVE, NON_ZERO } from "../logic.ts"
import type { SolverContext } from "../context.ts"
import { inPrimeLogarithms, isLogarithm } from "../tidy.ts"
import { asLinear } from "../../form/rational-functions.ts"
import { edgeAt, type Finding, type Findings, type Search } from "./finding.ts"
import { ifChanged, type Method } from "./mixture.ts"

/** A call that comes to one form or another by the sign of `pivot`. */
interface Fork {
  readonly call: Call
  readonly pivot: Form
  readonly cases: ReadonlyArray<readonly [signs: Sign.Signs, value: Form]>
}

const hasCases = (form: Form): form is Call =>
  form.kind === "Call" &&
  form.standardName !== undefined &&
  (isConnective(form) || comparisonOf(form) !== undefined || ["abs", "sign", "min", "max"].includes(form.name))

const forkOf = (context: SolverContext, call: Call): Fork => {
  const { calls, forms } = context
  const [first, ...others] = call.args
  const called = (...args: ReadonlyArray<Form>): Form => calls.apply(call.name, call.definition, args)
  const fork = (pivot: Form, ...cases: Fork["cases"]): Fork => ({ call, pivot, cases })
  if (comparisonOf(call) !== undefined) {
    const { form, signs } = guardOf(context, call)
    return fork(form, [signs, forms.one], [Sign.ANY & ~signs, forms.zero])
  }
  switch (call.name) {
    case "abs":
      return fork(first, [NON_POSITIVE, forms.negate(first)], [Sign.NON_NEGATIVE, first])
    case "sign":
      return fork(first, [Sign.NEGATIVE, forms.minusOne], [Sign.ZERO, forms.zero], [Sign.POSITIVE, forms.one])
    case "min":
    case "max": {
      const [second, ...rest] = others
      const lead = call.name === "max" ? forms.subtract(first, second) : forms.subtract(second, first)
      return fork(lead, [NON_POSITIVE, called(second, ...rest)], [Sign.NON_NEGATIVE, called(first, ...rest)])
    }
    default:
      return fork(first, [NON_ZERO, called(forms.one, ...others)], [Sign.ZERO, called(forms.zero, ...others)])
  }
}

/** An innermost call with cases among those that are always reached, so that its pivot has a value where the form has. */
const firstFork = (search: Search, root: Form): Fork | undefined => {
  const seen = new Set<Form>()
  const find = (form: Form): Call | undefined => {
    if (seen.has(form) || !search.varies(form)) return undefined
    seen.add(form)
    for (const part of isConnective(form) ? form.args.slice(0, 1) : partsOf(form)) {
      const inner = find(part)
      if (inner !== undefined) return inner
    }
    return hasCases(form) ? form : undefined
  }
  const call = find(root)
  search.context.budget.spend(10 + 3 * seen.size)
  return call && forkOf(search.context, call)
}

/** A form in each case of its first call that has cases. One in which it divides by 0 is left out. */
export const casesOf = (search: Search, form: Form): Array<readonly [Guard, Form]> | undefined => {
  const fork = firstFork(search, form)
  return fork?.cases.flatMap(([signs, value]) => {
    const piece = search.context.trySubstitute(form, [[fork.call, value]])
    return piece === undefined ? [] : [[{ form: fork.pivot, signs }, piece] as const]
  })
}

/** Bounds on the unknown, ends included. */
interface Span {
  readonly low?: Q.Fraction | undefined
  readonly high?: Q.Fraction | undefined
}

/** A span within a linear guard, unless nothing is left. This keeps a sum of n absolute values from having 2^n cases. */
const narrowed = (search: Search, span: Span, { form, signs }: Guard): Span | undefined => {
  const [slope, offset] = asLinear(search.context, form, search.unknown)?.map(({ value }) => value) ?? []
  if (slope === undefined || offset === undefined) return span
  const [root, sides] = [Q.neg(Q.div(offset, slope)), Q.isNegative(slope) ? Sign.negate(signs) : signs]
  const low = Sign.mayBeNegative(sides) || (span.low && Q.compare(span.low, root) > 0) ? span.low : root
  const high = Sign.mayBePositive(sides) || (span.high && Q.compare(span.high, root) < 0) ? span.high : root
  return low && high && Q.compare(low, high) > 0 ? undefined : { low, high }
}

/** Solves each piece of a form under the guards that lead to it, if the form has pieces. */
export const byCases = (search: Search, form: Form, solve: (piece: Form) => Findings): Findings | undefined => {
  if (firstFork(search, form) === undefined) return undefined
  const findings: Array<Finding> = []
  const work: Array<{ piece: Form; guards: ReadonlyArray<Guard>; span: Span }> = [{ piece: form, guards: [], span: {} }]
  for (let item = work.pop(); item !== undefined; item = work.pop()) {
    const { guards, piece, span } = item
    const cases = casesOf(search, piece)
    if (cases?.length === 0) continue
    for (const finding of search.given(guards, () => (cases === undefined ? solve(piece) : edgeAt(cases[0][0].form))))
      findings.push(finding)
    for (const [guard, next] of cases ?? []) {
      const within = search.decide(guard) === false ? undefined : narrowed(search, span, guard)
      if (within !== undefined) work.push({ piece: next, guards: [...guards, guard], span: within })
    }
  }
  return findings
}

/** Whether other methods know a call better than its body does. */
const staysClosed = (call: Call): boolean =>
  Object.hasOwn(RATIOS, call.name) ||
  ["asin", "acos", "cbrt", "mod"].includes(call.name) ||
  (isCallOf(call, "root") && Q.isOdd(call.args[1].value ?? Q.ZERO))

/** Puts bodies in the place of calls: `ln` for other logarithms, `exp` for the hyperbolic functions. */
export const byBodies: Method = (search, mixture) => {
  const { context } = search
  const images = mixture.kernels.flatMap((kernel) => {
    const body = kernel.kind === "Call" && !staysClosed(kernel) ? context.open(kernel) : undefined
    return body === undefined ? [] : [[kernel, body] as const]
  })
  const opened = images.length === 0 ? undefined : context.trySubstitute(mixture.form, images)
  const bases =
    opened === undefined ? [] : context.partsIn(opened).filter((part) => part.isConstant && isLogarithm(part))
  return ifChanged(search, mixture, opened && bases.length > 1 ? inPrimeLogarithms(context, opened) : opened)
}

/** `floor(u)` is `u − mod(u, 1)`, which helps where `u` then cancels. */
export const byRemainders: Method = (search, mixture) => {
  const { calls, forms } = search.context
  const images = mixture.kernels
    .filter((kernel) => isCallOf(kernel, "floor"))
    .map((call) => [call, forms.subtract(call.args[0], calls.standard("mod", call.args[0], forms.one))] as const)
  return ifChanged(search, mixture, search.context.trySubstitute(mixture.form, images))
}

/** `(n + 1)!` is `(n + 1) n!`, so that the lowest factorial may be a factor of all. */
export const byFactorials: Method = (search, mixture) => {
  const { context } = search
  const calls = mixture.kernels.filter(isFactorial)
  const images = calls.map((call) => [call, lowerFactorials(context.forms, call, calls) ?? call] as const)
  return ifChanged(search, mixture, context.trySubstitute(mixture.form, images))
}
