/**
 * Decides a condition in one variable on the whole real line, by a sign chart. The zeros and discontinuities of the
 * compared forms cut the line into cells, on each of which no form changes its sign. One test point decides each cell.
 */
import { abort, Undecided } from "../core/abort.ts"
import { type Form, isCallOf } from "../form/form.ts"
import * as Q from "../number/rational/fraction.ts"
import { gcdOfFractions } from "../number/rational/metered.ts"
import * as Sign from "../number/interval/sign.ts"
import { cancelled } from "../form/rational-functions.ts"
import type { Finding, Findings, Unresolved, Root, ZeroSearch } from "./equation/finding.ts"
import { atomsOf, evaluate, type Guard, guardOf, holdsAt, isConnective } from "./logic.ts"
import type { RealContext } from "./real-context.ts"
import { normalize } from "./normalize.ts"

/** A point, or the open interval between two. */
export interface ChartCell {
  /** The point itself, or a test point in the interval. An interval known to hold no solution may have none. */
  readonly at: Form | undefined
  readonly holds: boolean
  /** Why the rest of the interval, or the periodic copies of the point, may differ from the test point. */
  readonly undecided?: Undecided | undefined
}

/** Alternating intervals and points, in ascending order. Without a period, the first and the last are intervals. */
export interface ChartCells {
  readonly cells: ReadonlyArray<ChartCell>
  /**
   * With a period, the cells begin with a point, end with an interval and cover several full periods, which begin at
   * the indexes in `starts`. The first period repeats forever to the left, and the last to the right.
   */
  readonly repeats?: { readonly period: Form; readonly starts: ReadonlyArray<number> }
}

/** A point, and the roots that coincide with it. */
interface ChartPoint {
  readonly at: Form
  readonly roots: ReadonlyArray<Root>
}

/** The points where a form may change its sign, and the conditions under which there may be more of them. */
interface Breakpoints {
  readonly roots: ReadonlyArray<Root>
  readonly unresolved: ReadonlyArray<Unresolved>
}

/** How deeply the guards of guards are followed. */
const MAX_DEPTH = 40

/** Equations of a condition whose roots include all its solutions. Their findings must all pass `accepts`. */
export const coveringEquations = (
  search: ZeroSearch,
  condition: Form,
  accepts: (finding: Finding) => boolean
): Array<Form> | undefined => {
  const { context } = search
  const known = new Map<Form, Array<Form> | undefined>()
  const compute = (form: Form): Array<Form> | undefined => {
    if (isCallOf(form, "and")) return cover(form.args[1]) ?? cover(form.args[0])
    if (isCallOf(form, "or")) {
      const [first, second] = form.args.map(cover)
      context.budget.spend(((first?.length ?? 0) + (second?.length ?? 0)) / 2)
      return first && second && [...new Set([...first, ...second])]
    }
    if (form === context.forms.zero) return []
    const guard = isConnective(form) ? undefined : guardOf(context, form)
    return guard?.signs === Sign.ZERO && search.varies(form) && search.zeros(guard.form).every(accepts)
      ? [form]
      : undefined
  }
  const cover = (form: Form): Array<Form> | undefined => {
    if (!known.has(form)) known.set(form, compute(form))
    return known.get(form)
  }
  return cover(condition)
}

/** The least common multiple of some periods, up to its sign. It can abort with `Undecided`. */
export const commonPeriod = (context: RealContext, steps: ReadonlyArray<Form>): Form => {
  const ratios = steps.map((step) => cancelled(context, context.forms.divide(steps[0], step)).value)
  if (!ratios.every((ratio) => ratio !== undefined))
    abort(new Undecided("InfinitelyMany", "its periods have no common multiple"))
  return context.forms.scale(steps[0], Q.reciprocal(gcdOfFractions(ratios, context.budget)))
}

const isRoot = (finding: Finding): finding is Root => finding.kind === "Root"

const pointOf = (root: Root): ChartPoint => ({ at: root.at, roots: [root] })

/**
 * The sign chart of a condition that always has a value and has no variable but the unknown. If the search is limited
 * to a range, the condition must include the inequalities of that range. Otherwise no cell would end there, and a test
 * point outside the range could decide a cell that reaches into it.
 */
export class SignChart {
  readonly #search: ZeroSearch
  readonly #context: RealContext
  readonly #condition: Form
  readonly #breakpoints = new Map<Form, Breakpoints>()
  /** The zeros found so far, by form. They save proving that a form is 0 at its own roots. */
  readonly #findings = new Map<Form, Findings>()

  constructor(search: ZeroSearch, condition: Form) {
    this.#search = search
    this.#context = search.context
    this.#condition = condition
  }

  cells(): ChartCells {
    const isIsolated = (finding: Finding): boolean =>
      finding.kind === "Discontinuity" || (isRoot(finding) && !finding.step)
    const cover = coveringEquations(this.#search, this.#condition, isIsolated)
    if (cover !== undefined) {
      const none: ChartCell = { at: undefined, holds: false }
      return { cells: [none, ...this.#rootsOf(cover).flatMap((point) => [this.#cell(point, false), none])] }
    }
    const atoms = atomsOf(this.#condition).map((atom) => guardOf(this.#context, atom).form)
    const roots = [...new Set(atoms.flatMap((atom) => this.#breakpointsOf(atom, 0).roots))]
    if (roots.some(({ step }) => step !== undefined)) return this.#periodicCells(roots)
    const points = this.#sorted(roots.map(pointOf))
    const cells = points.flatMap((point, i) => [this.#cell(point, false), this.#between(point, points.at(i + 1))])
    return { cells: [this.#between(undefined, points.at(0)), ...cells] }
  }

  /** Some of the solutions, for the error that is given when not all can be found. */
  someSolutions(): Array<Form> {
    const equations = atomsOf(this.#condition).filter((atom) => guardOf(this.#context, atom).signs === Sign.ZERO)
    return this.#rootsOf(equations).flatMap((point) => (this.#cell(point, false).holds ? point.at : []))
  }

  #zeros(form: Form): Findings {
    const findings = this.#search.zeros(form)
    this.#findings.set(form, findings)
    return findings
  }

  #rootsOf(equations: ReadonlyArray<Form>): Array<ChartPoint> {
    const roots = equations.flatMap((equation) => this.#zeros(guardOf(this.#context, equation).form).filter(isRoot))
    return this.#sorted(roots.map(pointOf))
  }

  #sorted(points: ReadonlyArray<ChartPoint>): Array<ChartPoint> {
    const merged: Array<ChartPoint> = []
    for (const point of points.toSorted((a, b) => this.#context.compare(a.at, b.at))) {
      const last = merged.at(-1)
      if (last === undefined || this.#context.compare(last.at, point.at) !== 0) merged.push(point)
      else merged[merged.length - 1] = { at: this.#simpler(last.at, point.at), roots: [...last.roots, ...point.roots] }
    }
    return merged
  }

  #simpler(a: Form, b: Form): Form {
    const size = (form: Form): number => this.#context.closedForm(form)?.size ?? Infinity
    return a !== b && size(b) < size(a) ? b : a
  }

  #breakpointsOf(form: Form, depth: number): Breakpoints {
    const known = this.#breakpoints.get(form)
    if (known !== undefined) return known
    const undecided = new Undecided("TooComplex", "its cases depend on one another")
    const circular: Breakpoints = { roots: [], unresolved: [{ kind: "Unresolved", undecided, guards: [] }] }
    if (depth > MAX_DEPTH) return circular
    this.#breakpoints.set(form, circular)
    const roots = new Set<Root>()
    const unresolved: Array<Unresolved> = []
    const include = (other: Form, guards: ReadonlyArray<Guard>): void => {
      if (!this.#search.varies(other)) return
      const inner = this.#breakpointsOf(other, depth + 1)
      this.#context.budget.spend(1 + inner.roots.length + 4 * inner.unresolved.length)
      for (const root of inner.roots) roots.add(root)
      for (const each of inner.unresolved) unresolved.push({ ...each, guards: [...guards, ...each.guards] })
    }
    for (const finding of this.#zeros(form)) {
      const guards = finding.guards.filter(({ isLocallyConstant }) => isRoot(finding) || isLocallyConstant !== true)
      if (finding.kind === "Root") roots.add(finding)
      else if (finding.kind === "Unresolved") unresolved.push({ ...finding, guards })
      else if (finding.kind === "Discontinuity") include(finding.form, guards)
      if (finding.kind === "Root" && finding.step === undefined) continue
      for (const [i, guard] of guards.entries()) include(guard.form, guards.slice(0, i))
    }
    const breakpoints = { roots: [...roots], unresolved }
    this.#breakpoints.set(form, breakpoints)
    return breakpoints
  }

  /** Cells over full periods. The first and the last period lie beyond every root that does not repeat. */
  #periodicCells(roots: ReadonlyArray<Root>): ChartCells {
    const context = this.#context
    const { budget, calls, forms } = context
    const steps = roots.flatMap(({ step }) => step ?? [])
    const period = calls.standard("abs", commonPeriod(context, steps))
    let [first, last] = [0n, 0n]
    for (const { at } of roots.filter(({ step }) => step === undefined)) {
      const before = context.stepsBetween(forms.zero, at, period, -1n) - 1n
      const after = context.stepsBetween(forms.zero, at, period, 1n) + 1n
      if (before < first) first = before
      if (after > last) last = after
    }
    budget.spend(20 * Number(last - first))
    const borders = Array.from({ length: Number(last - first) + 2 }, (_, i) =>
      forms.scale(period, Q.int(first + BigInt(i)))
    )
    const [from, to] = [borders[0], borders[borders.length - 1]]

    const instances = (root: Root): Array<ChartPoint> => {
      const { at, step } = root
      if (step === undefined) return [pointOf(root)]
      const spacing = calls.standard("abs", step)
      const points: Array<ChartPoint> = []
      const highest = context.stepsBetween(at, to, spacing, 1n)
      for (let k = context.stepsBetween(at, from, spacing, -1n); k <= highest; k++) {
        const next = normalize(context, forms.add(at, spacing, Q.int(k)))
        if (context.compare(from, next) <= 0 && context.compare(next, to) < 0) points.push({ at: next, roots: [root] })
      }
      return points
    }
    const points = this.#sorted([...borders.map((at) => ({ at, roots: [] })), ...roots.flatMap(instances)])
    const starts: Array<number> = []
    for (const [i, { at }] of points.slice(0, -1).entries()) {
      if (context.compare(at, borders[starts.length]) === 0) starts.push(2 * i)
    }
    const isOuter = (i: number): boolean => 2 * i < (starts.at(1) ?? Infinity) || 2 * i >= starts[starts.length - 1]
    const cells = points
      .slice(0, -1)
      .flatMap((point, i) => [this.#cell(point, isOuter(i)), this.#between(point, points[i + 1])])
    return { cells, repeats: { period, starts } }
  }

  #between(low: ChartPoint | undefined, high: ChartPoint | undefined): ChartCell {
    return this.#cell({ at: this.#context.forms.number(this.#context.between(low?.at, high?.at)), roots: [] }, true)
  }

  /** A point represents an interval, or its periodic copies, only if no form that it needs is unresolved there. */
  #cell(point: ChartPoint, isRepresentative: boolean): ChartCell {
    let undecided: Undecided | undefined
    const holds = evaluate(this.#context, this.#condition, (guard) => {
      const unresolved = isRepresentative ? this.#breakpoints.get(guard.form)?.unresolved : undefined
      undecided ??= unresolved?.find((each) => this.#applies(each, point))?.undecided
      return this.#holds(guard, point)
    })
    return { at: point.at, holds, undecided }
  }

  #applies({ guards }: Finding, { at }: ChartPoint): boolean {
    return guards.every((guard) => holdsAt(this.#context, guard, [[this.#search.unknown, at]]))
  }

  #holds(guard: Guard, point: ChartPoint): boolean {
    const isHere = (finding: Finding): boolean =>
      finding.kind === "Interval" || (isRoot(finding) && point.roots.includes(finding))
    const findings = this.#findings.get(guard.form) ?? []
    this.#context.budget.spend(findings.length / 4)
    const isZero = findings.some((finding) => isHere(finding) && this.#applies(finding, point))
    return isZero ? Sign.mayBeZero(guard.signs) : holdsAt(this.#context, guard, [[this.#search.unknown, point.at]])
  }
}
