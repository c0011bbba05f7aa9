/** Equations in functions that are defined piecewise, or in terms of other functions. */
import { RATIOS } from "../../form/angles.ts"
import { type Call, type Form, isCallOf, partsOf } from "../../form/form.ts"
import { isFactorial, lowerFactorials } from "../../algebra/simplify/factorials.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import { comparisonOf, type Guard, guardOf, isConnective, NON_POSITIVE, NON_ZERO } from "../logic.ts"
import type { SolverContext } from "../context.ts"
import { inPrimeLogarithms, isLogarithm } from "../normalize.ts"
import { asLinear } from "../../form/rational-functions.ts"
import { discontinuityAt, type Finding, type Findings, type ZeroSearch } from "./finding.ts"
import { ifChanged, type Method } from "./method.ts"

/** A piecewise call, with its value for each sign of `selector`. */
interface CaseSplit {
  readonly call: Call
  readonly selector: Form
  readonly cases: ReadonlyArray<readonly [signs: Sign.Signs, value: Form]>
}

const hasCases = (form: Form): form is Call =>
  form.kind === "Call" &&
  form.standardName !== undefined &&
  (isConnective(form) || comparisonOf(form) !== undefined || ["abs", "sign", "min", "max"].includes(form.name))

const caseSplitOf = (context: SolverContext, call: Call): CaseSplit => {
  const { calls, forms } = context
  const [first, ...others] = call.args
  const called = (...args: ReadonlyArray<Form>): Form => calls.apply(call.name, call.definition, args)
  const split = (selector: Form, ...cases: CaseSplit["cases"]): CaseSplit => ({ call, selector, cases })
  if (comparisonOf(call) !== undefined) {
    const { form, signs } = guardOf(context, call)
    return split(form, [signs, forms.one], [Sign.ANY & ~signs, forms.zero])
  }
  switch (call.name) {
    case "abs":
      return split(first, [NON_POSITIVE, forms.negate(first)], [Sign.NON_NEGATIVE, first])
    case "sign":
      return split(first, [Sign.NEGATIVE, forms.minusOne], [Sign.ZERO, forms.zero], [Sign.POSITIVE, forms.one])
    case "min":
    case "max": {
      const [second, ...rest] = others
      const difference = call.name === "max" ? forms.subtract(first, second) : forms.subtract(second, first)
      return split(difference, [NON_POSITIVE, called(second, ...rest)], [Sign.NON_NEGATIVE, called(first, ...rest)])
    }
    default:
      return split(first, [NON_ZERO, called(forms.one, ...others)], [Sign.ZERO, called(forms.zero, ...others)])
  }
}

/**
 * Splits an innermost piecewise call among those that are always evaluated, so that its selector has a value wherever
 * the form has one.
 */
const firstCaseSplit = (search: ZeroSearch, root: Form): CaseSplit | undefined => {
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
  return call && caseSplitOf(search.context, call)
}

/** The pieces of a form, one for each case of its first piecewise call. A piece that divides by 0 is left out. */
export const casesOf = (search: ZeroSearch, form: Form): Array<readonly [Guard, Form]> | undefined => {
  const split = firstCaseSplit(search, form)
  return split?.cases.flatMap(([signs, value]) => {
    const piece = search.context.trySubstitute(form, [[split.call, value]])
    return piece === undefined ? [] : [[{ form: split.selector, signs }, piece] as const]
  })
}

/** Bounds on the unknown, ends included. */
interface Bounds {
  readonly low?: Q.Fraction | undefined
  readonly high?: Q.Fraction | undefined
}

/**
 * Narrows bounds by a linear guard, and gives `undefined` if nothing is left. This keeps a sum of n absolute values
 * from having 2^n cases.
 */
const narrowed = (search: ZeroSearch, bounds: Bounds, { form, signs }: Guard): Bounds | undefined => {
  const [slope, offset] = asLinear(search.context, form, search.unknown)?.map(({ value }) => value) ?? []
  if (slope === undefined || offset === undefined) return bounds
  const [root, sides] = [Q.neg(Q.div(offset, slope)), Q.isNegative(slope) ? Sign.negate(signs) : signs]
  const low = Sign.mayBeNegative(sides) || (bounds.low && Q.compare(bounds.low, root) > 0) ? bounds.low : root
  const high = Sign.mayBePositive(sides) || (bounds.high && Q.compare(bounds.high, root) < 0) ? bounds.high : root
  return low && high && Q.compare(low, high) > 0 ? undefined : { low, high }
}

/** Solves each piece of a form under the guards that lead to it, if the form has pieces. */
export const byCases = (search: ZeroSearch, form: Form, solve: (piece: Form) => Findings): Findings | undefined => {
  if (firstCaseSplit(search, form) === undefined) return undefined
  const findings: Array<Finding> = []
  const work: Array<{ piece: Form; guards: ReadonlyArray<Guard>; bounds: Bounds }> = [
    { piece: form, guards: [], bounds: {} }
  ]
  for (let item = work.pop(); item !== undefined; item = work.pop()) {
    const { guards, piece, bounds } = item
    const cases = casesOf(search, piece)
    if (cases?.length === 0) continue
    const find = (): Findings => (cases === undefined ? solve(piece) : discontinuityAt(cases[0][0].form))
    for (const finding of search.given(guards, find)) findings.push(finding)
    for (const [guard, next] of cases ?? []) {
      const within = search.decide(guard) === false ? undefined : narrowed(search, bounds, guard)
      if (within !== undefined) work.push({ piece: next, guards: [...guards, guard], bounds: within })
    }
  }
  return findings
}

/** Whether a call is better left to the other methods than replaced by its body. */
const staysFolded = (call: Call): boolean =>
  Object.hasOwn(RATIOS, call.name) ||
  ["asin", "acos", "cbrt", "mod"].includes(call.name) ||
  (isCallOf(call, "root") && Q.isOdd(call.args[1].value ?? Q.ZERO))

/** Replaces calls by their bodies, which turns other logarithms into `ln`, and hyperbolic functions into `exp`. */
export const byBodies: Method = (search, equation) => {
  const { context } = search
  const images = equation.kernels.flatMap((kernel) => {
    const body = kernel.kind === "Call" && !staysFolded(kernel) ? context.unfoldCall(kernel) : undefined
    return body === undefined ? [] : [[kernel, body] as const]
  })
  const unfolded = images.length === 0 ? undefined : context.trySubstitute(equation.form, images)
  const bases =
    unfolded === undefined ? [] : context.partsIn(unfolded).filter((part) => part.isConstant && isLogarithm(part))
  return ifChanged(search, equation, unfolded && bases.length > 1 ? inPrimeLogarithms(context, unfolded) : unfolded)
}

/** Rewrites `floor(u)` as `u − mod(u, 1)`, which helps if `u` then cancels. */
export const byRemainders: Method = (search, equation) => {
  const { calls, forms } = search.context
  const images = equation.kernels
    .filter((kernel) => isCallOf(kernel, "floor"))
    .map((call) => [call, forms.subtract(call.args[0], calls.standard("mod", call.args[0], forms.one))] as const)
  return ifChanged(search, equation, search.context.trySubstitute(equation.form, images))
}

/** Rewrites `(n + 1)!` as `(n + 1) n!`, so that the lowest factorial may become a common factor. */
export const byFactorials: Method = (search, equation) => {
  const { context } = search
  const calls = equation.kernels.filter(isFactorial)
  const images = calls.map((call) => [call, lowerFactorials(context.forms, call, calls) ?? call] as const)
  return ifChanged(search, equation, context.trySubstitute(equation.form, images))
}
