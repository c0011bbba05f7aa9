/** The roots of an equation with parameters, and the conditions under which they are its solutions. */
import { abort, Undecided } from "../../core/abort.ts"
import { type Form, partsOf } from "../../form/form.ts"
import { addToGroup } from "../../core/groups.ts"
import { zero } from "../../expr/node.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { Root, ZeroSearch } from "../equation/finding.ts"
import { isCircular } from "../equation/trigonometric.ts"
import { commonPeriod, coveringEquations } from "../sign-chart.ts"
import { anyOf, conjunctsOf, type Guard, guardOf, nonZero, opposite } from "../logic.ts"
import type { RealContext } from "../real-context.ts"
import { writeSimplified, type Solutions } from "../solutions.ts"
import { normalize } from "../normalize.ts"
import { asLinear, cancelled } from "../../form/rational-functions.ts"
import { Constraints, writeGuard } from "./constraints.ts"
import { allHoldAt, samplesOf } from "./samples.ts"

/** A root, and the conditions on the parameters under which it is a solution. */
interface GuardedRoot {
  readonly at: Form
  readonly guards: ReadonlyArray<Guard>
}

/** Whether the unknown occurs only in angles that change by a multiple of 2π when it increases by `period`. */
const repeatsAfter = (search: ZeroSearch, form: Form, period: Form): boolean => {
  const { context, unknown } = search
  const { forms } = context
  const isTurn = (angle: Form): boolean => {
    const line = asLinear(context, angle, unknown)
    const halfTurns = line && cancelled(context, forms.divide(forms.multiply(line[0], period), forms.pi)).value
    return halfTurns !== undefined && Q.isEven(halfTurns)
  }
  const outside = new Set([form])
  for (const part of outside) {
    if (search.varies(part) && !(isCircular(part) && isTurn(part.args[0])))
      for (const inner of partsOf(part)) outside.add(inner)
  }
  return !outside.has(unknown)
}

/** The copies of a periodic root within one period. It can abort with `Undecided`. */
const rootsInPeriod = (context: RealContext, { at, step }: Root, period: Form | undefined): Array<Form> => {
  if (period === undefined) return [at]
  const count = step && cancelled(context, context.forms.divide(period, step)).value
  if (step === undefined || count === undefined)
    abort(new Undecided("InfinitelyMany", "only some of its solutions repeat"))
  const length = Math.abs(Q.toNumber(count))
  context.budget.spend(20 * length)
  return Array.from({ length }, (_, k) => normalize(context, context.forms.add(at, step, Q.int(BigInt(k)))))
}

/**
 * An answer has one list of conditions for all its roots. If the roots need different conditions, this picks the set of
 * roots that is valid at the most sample points, which ensures that the conditions can hold together. It can abort with
 * `Undecided`.
 */
const choose = (context: RealContext, constraints: Constraints, candidates: Array<GuardedRoot>): Array<GuardedRoot> => {
  const keyOf = ({ guards }: GuardedRoot): string => guards.map(({ form, signs }) => `${form.id} ${signs}`).join()
  if (new Set(candidates.map(keyOf)).size < 2) return candidates
  const all = [...constraints.guards, ...candidates.flatMap(({ guards }) => guards)]
  const votes = new Map<string, Array<Array<GuardedRoot>>>()
  for (const sample of samplesOf([...new Set(all.flatMap(({ form }) => context.freeVariables(form)))])) {
    if (!allHoldAt(context, constraints.guards, sample)) continue
    const valid = candidates.filter(({ guards }) => allHoldAt(context, guards, sample))
    if (valid.length > 0) addToGroup(votes, valid.map(keyOf).join("|"), valid)
  }
  if (votes.size === 0)
    abort(new Undecided("DependsOnParameters", "which of its roots are solutions depends on the other variables"))
  return [...votes.values()].reduce((most, other) => (other.length > most.length ? other : most))[0]
}

/** Whether two roots are equal wherever some guards hold, because one of the guards fixes a parameter. */
const coincide = (context: RealContext, a: Form, b: Form, guards: ReadonlyArray<Guard>): boolean =>
  guards.some(({ form, signs }) => {
    const [parameter] = context.freeVariables(form)
    const line = signs === Sign.ZERO && parameter !== undefined ? asLinear(context, form, parameter) : undefined
    if (line?.[0].value === undefined) return false
    const value = context.forms.negate(context.forms.divide(line[1], line[0]))
    return context.trySubstitute(context.forms.subtract(a, b), [[parameter, value]]) === context.forms.zero
  })

/** Halves a period for as long as the roots come in pairs that are half of it apart. */
const shortened = (context: RealContext, roots: Array<Form>, period: Form): readonly [Array<Form>, Form] => {
  const { forms } = context
  const half = forms.scale(period, Q.HALF)
  const halvesBetween = (a: Form, b: Form): Q.Fraction =>
    cancelled(context, forms.divide(forms.subtract(a, b), half)).value ?? Q.HALF
  const kept = roots.filter((root, i) => !roots.slice(0, i).some((other) => Q.isInteger(halvesBetween(root, other))))
  const arePaired = kept.every((root) => roots.some((other) => Q.isOdd(halvesBetween(root, other))))
  if (arePaired) return shortened(context, kept, half)
  return [roots.filter((root, i) => !roots.slice(0, i).some((other) => Q.isEven(halvesBetween(root, other)))), period]
}

/**
 * The solutions of a condition that always has a value, if they lie among the roots of its equations.
 * It can abort with `Undecided`.
 */
export const rearrange = (search: ZeroSearch, condition: Form): Solutions | undefined => {
  const { context, unknown } = search
  const { calls, forms } = context
  const equations = coveringEquations(search, condition, ({ kind }) => kind !== "Unresolved" && kind !== "Interval")
  if (equations === undefined) return undefined
  const searched = equations.map((equation) => ({ equation, findings: search.zeros(guardOf(context, equation).form) }))
  const findings = searched.flatMap((each) => each.findings)

  const constraints = new Constraints(context)
  const assumptions = [
    ...conjunctsOf(condition).flatMap((part) => (search.varies(part) ? [] : nonZero(part))),
    ...findings.flatMap((finding) => (finding.kind === "Assumption" ? finding.guard : []))
  ]
  if (!assumptions.every((guard) => constraints.add(guard))) return undefined
  const steps = findings.flatMap((finding) => (finding.kind === "Root" ? (finding.step ?? []) : []))
  const period = steps.length === 0 ? undefined : commonPeriod(context, steps)

  const candidatesFor = (equation: Form, root: Root): Array<GuardedRoot> => {
    const others = conjunctsOf(context.trySubstitute(condition, [[equation, forms.one]]) ?? condition).map(nonZero)
    const needed = [...root.guards, ...others]
    if (period !== undefined && !needed.every(({ form }) => repeatsAfter(search, form, period)))
      abort(new Undecided("InfinitelyMany", "its solutions may not repeat throughout"))
    return rootsInPeriod(context, root, period).flatMap((at) => {
      const own: Array<Guard> = []
      // A later guard may divide by 0 where an earlier one has already failed.
      for (const { form, signs } of needed) {
        const value = context.trySubstitute(form, [[unknown, at]])
        if (value === undefined || search.decide({ form: value, signs }) === false) return []
        own.push({ form: value, signs })
      }
      const guards = constraints.addedBy(own)
      return guards === undefined ? [] : { at, guards }
    })
  }
  const candidates = searched.flatMap(({ equation, findings }) =>
    findings.flatMap((finding) => (finding.kind === "Root" ? candidatesFor(equation, finding) : []))
  )
  const chosen = choose(context, constraints, candidates)
  if (!chosen.every(({ guards }) => guards.every((guard) => constraints.add(guard)))) return undefined
  const exclusions = candidates.flatMap((candidate) => {
    const guards = chosen.includes(candidate) ? undefined : constraints.addedBy(candidate.guards)
    if (guards === undefined || chosen.some(({ at }) => coincide(context, at, candidate.at, guards))) return []
    if (guards.length === 1 && constraints.add(opposite(guards[0]))) return []
    return anyOf(guards.map((guard) => writeGuard(context, opposite(guard))))
  })
  if (exclusions.includes(zero)) abort(new Undecided("NoMethod", "its conditions contradict one another"))
  const conditions = [...constraints.guards.map((guard) => writeGuard(context, guard)), ...exclusions]

  const values = [...new Set(chosen.map(({ at }) => at))]
  if (period === undefined || values.length === 0) {
    const roots = values.every((at) => context.isNumber(at)) ? values.sort((a, b) => context.compare(a, b)) : values
    return { _tag: "Finite", roots: roots.map((at) => writeSimplified(context, at)), conditions }
  }
  values.sort((a, b) => a.size - b.size)
  const [roots, shortest] = shortened(context, values, period)
  return {
    _tag: "Periodic",
    roots: roots.map((at) => writeSimplified(context, at)),
    period: writeSimplified(context, calls.standard("abs", shortest)),
    conditions
  }
}
