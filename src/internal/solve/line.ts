/**
 * Decides a condition in one variable all along the real line. The zeros and the jumps of what it compares cut the line into
 * cells, on each of which nothing changes its sign. So one point of a cell speaks for all.
 */
import { abort, Undecided } from "../core/abort.ts"
import { type Form, isCallOf } from "../form/form.ts"
import * as Q from "../number/rational/fraction.ts"
import { gcdOfFractions } from "../number/rational/metered.ts"
import * as Sign from "../number/interval/sign.ts"
import { cancelled } from "../form/rational-functions.ts"
import type { Finding, Findings, Gap, Root, Search } from "./equation/finding.ts"
import { atomsOf, evaluate, type Guard, guardOf, holdsAt, isConnective } from "./logic.ts"
import type { Reals } from "./reals.ts"
import { tidy } from "./tidy.ts"

/** A point, or the open interval between two. */
export interface Cell {
  /** The point, or one inside the interval. An interval has none if it is known to hold no solution. */
  readonly at: Form | undefined
  readonly holds: boolean
  /** Why the rest of the interval, or the repeats of the point, may differ. */
  readonly doubt?: Undecided | undefined
}

/** Intervals and points in turn, from an interval to an interval. */
export interface Cells {
  readonly cells: ReadonlyArray<Cell>
  /**
   * With a period, the cells go from a point to an interval and cover whole periods, which begin at `starts`. The first period
   * repeats for ever to the left, and the last to the right.
   */
  readonly repeats?: { readonly period: Form; readonly starts: ReadonlyArray<number> }
}

/** A point, and the roots that have come to lie there. */
interface Point {
  readonly at: Form
  readonly roots: ReadonlyArray<Root>
}

/** Where a form may change its sign, and where that is not known. */
interface Cuts {
  readonly roots: ReadonlyArray<Root>
  readonly gaps: ReadonlyArray<Gap>
}

/** How far the guards of guards are followed. */
const DEEPEST = 40

/** The equations among whose roots are all the solutions of a condition, if it has such. */
export const coverOf = (
  search: Search,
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

/**
 * The least positive number that is a whole multiple of all of some steps, up to its sign.
 * It can abort with `Undecided`.
 */
export const commonPeriod = (context: Reals, steps: ReadonlyArray<Form>): Form => {
  const shares = steps.map((step) => cancelled(context, context.forms.divide(steps[0], step)).value)
  if (!shares.every((share) => share !== undefined))
    abort(new Undecided("InfinitelyMany", "its periods have no common multiple"))
  return context.forms.scale(steps[0], Q.reciprocal(gcdOfFractions(shares, context.budget)))
}

const isRoot = (finding: Finding): finding is Root => finding.kind === "Root"

const pointOf = (root: Root): Point => ({ at: root.at, roots: [root] })

/**
 * One condition that always has a value, and has no variable but the unknown. If the search has a window, the condition must
 * have its inequalities: without cuts at their ends, a point beyond it could speak for a cell within.
 */
export class Line {
  readonly #search: Search
  readonly #context: Reals
  readonly #condition: Form
  readonly #cuts = new Map<Form, Cuts>()
  /** The accounts that are at hand. They spare the proof that a form is 0 at its own roots. */
  readonly #accounts = new Map<Form, Findings>()

  constructor(search: Search, condition: Form) {
    this.#search = search
    this.#context = search.context
    this.#condition = condition
  }

  cells(): Cells {
    const isIsolated = (finding: Finding): boolean => finding.kind === "Edge" || (isRoot(finding) && !finding.step)
    const cover = coverOf(this.#search, this.#condition, isIsolated)
    if (cover !== undefined) {
      const none: Cell = { at: undefined, holds: false }
      return { cells: [none, ...this.#rootsOf(cover).flatMap((point) => [this.#cell(point, false), none])] }
    }
    const atoms = atomsOf(this.#condition).map((atom) => guardOf(this.#context, atom).form)
    const roots = [...new Set(atoms.flatMap((atom) => this.#cutsOf(atom, 0).roots))]
    if (roots.some(({ step }) => step !== undefined)) return this.#repeating(roots)
    const points = this.#sorted(roots.map(pointOf))
    const cells = points.flatMap((point, i) => [this.#cell(point, false), this.#between(point, points.at(i + 1))])
    return { cells: [this.#between(undefined, points.at(0)), ...cells] }
  }

  /** Some solutions, for when not all can be had. */
  someSolutions(): Array<Form> {
    const equations = atomsOf(this.#condition).filter((atom) => guardOf(this.#context, atom).signs === Sign.ZERO)
    return this.#rootsOf(equations).flatMap((point) => (this.#cell(point, false).holds ? point.at : []))
  }

  #zeros(form: Form): Findings {
    const findings = this.#search.zeros(form)
    this.#accounts.set(form, findings)
    return findings
  }

  #rootsOf(equations: ReadonlyArray<Form>): Array<Point> {
    const roots = equations.flatMap((equation) => this.#zeros(guardOf(this.#context, equation).form).filter(isRoot))
    return this.#sorted(roots.map(pointOf))
  }

  #sorted(points: ReadonlyArray<Point>): Array<Point> {
    const merged: Array<Point> = []
    for (const point of points.toSorted((a, b) => this.#context.compare(a.at, b.at))) {
      const last = merged.at(-1)
      if (last === undefined || this.#context.compare(last.at, point.at) !== 0) merged.push(point)
      else merged[merged.length - 1] = { at: this.#plainer(last.at, point.at), roots: [...last.roots, ...point.roots] }
    }
    return merged
  }

  #plainer(a: Form, b: Form): Form {
    const size = (form: Form): number => this.#context.spelled(form)?.size ?? Infinity
    return a !== b && size(b) < size(a) ? b : a
  }

  #cutsOf(form: Form, depth: number): Cuts {
    const known = this.#cuts.get(form)
    if (known !== undefined) return known
    const endless: Cuts = {
      roots: [],
      gaps: [{ kind: "Gap", doubt: new Undecided("TooComplex", "its cases depend on one another"), guards: [] }]
    }
    if (depth > DEEPEST) return endless
    this.#cuts.set(form, endless)
    const roots = new Set<Root>()
    const gaps: Array<Gap> = []
    const include = (other: Form, guards: ReadonlyArray<Guard>): void => {
      if (!this.#search.varies(other)) return
      const inner = this.#cutsOf(other, depth + 1)
      this.#context.budget.spend(1 + inner.roots.length + 4 * inner.gaps.length)
      for (const root of inner.roots) roots.add(root)
      for (const each of inner.gaps) gaps.push({ ...each, guards: [...guards, ...each.guards] })
    }
    for (const finding of this.#zeros(form)) {
      const guards = isRoot(finding) ? finding.guards : finding.guards.filter(({ steady }) => steady !== true)
      if (finding.kind === "Root") roots.add(finding)
      else if (finding.kind === "Gap") gaps.push({ ...finding, guards })
      else if (finding.kind === "Edge") include(finding.form, guards)
      if (finding.kind === "Root" && finding.step === undefined) continue
      for (const [i, guard] of guards.entries()) include(guard.form, guards.slice(0, i))
    }
    const cuts = { roots: [...roots], gaps }
    this.#cuts.set(form, cuts)
    return cuts
  }

  /** Cells over whole periods, the first and the last of which lie beyond every root that does not repeat. */
  #repeating(roots: ReadonlyArray<Root>): Cells {
    const context = this.#context
    const { budget, calls, forms } = context
    const steps = roots.flatMap(({ step }) => step ?? [])
    const period = calls.standard("abs", commonPeriod(context, steps))
    let [first, last] = [0n, 0n]
    for (const { at } of roots.filter(({ step }) => step === undefined)) {
      const before = context.stridesBetween(forms.zero, at, period, -1n) - 1n
      const after = context.stridesBetween(forms.zero, at, period, 1n) + 1n
      if (before < first) first = before
      if (after > last) last = after
    }
    budget.spend(20 * Number(last - first))
    const borders = Array.from({ length: Number(last - first) + 2 }, (_, i) =>
      forms.scale(period, Q.int(first + BigInt(i)))
    )
    const [from, to] = [borders[0], borders[borders.length - 1]]

    const instances = (root: Root): Array<Point> => {
      const { at, step } = root
      if (step === undefined) return [pointOf(root)]
      const stride = calls.standard("abs", step)
      const points: Array<Point> = []
      const most = context.stridesBetween(at, to, stride, 1n)
      for (let k = context.stridesBetween(at, from, stride, -1n); k <= most; k++) {
        const next = tidy(context, forms.add(at, stride, Q.int(k)))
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

  #between(low: Point | undefined, high: Point | undefined): Cell {
    return this.#cell({ at: this.#context.forms.number(this.#context.between(low?.at, high?.at)), roots: [] }, true)
  }

  /** A point can speak for others only if no account that it needs has a gap there. */
  #cell(point: Point, speaksForOthers: boolean): Cell {
    let doubt: Undecided | undefined
    const holds = evaluate(this.#context, this.#condition, (guard) => {
      const gaps = speaksForOthers ? this.#cuts.get(guard.form)?.gaps : undefined
      doubt ??= gaps?.find((each) => this.#applies(each, point))?.doubt
      return this.#holds(guard, point)
    })
    return { at: point.at, holds, doubt }
  }

  #applies({ guards }: Finding, { at }: Point): boolean {
    return guards.every((guard) => holdsAt(this.#context, guard, [[this.#search.unknown, at]]))
  }

  #holds(guard: Guard, point: Point): boolean {
    const isHere = (finding: Finding): boolean =>
      finding.kind === "Stretch" || (isRoot(finding) && point.roots.includes(finding))
    const account = this.#accounts.get(guard.form) ?? []
    this.#context.budget.spend(account.length / 4)
    const isZero = account.some((finding) => isHere(finding) && this.#applies(finding, point))
    return isZero ? Sign.mayBeZero(guard.signs) : holdsAt(this.#context, guard, [[this.#search.unknown, point.at]])
  }
}
