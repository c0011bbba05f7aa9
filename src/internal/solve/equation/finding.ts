/** The findings of a search for the zeros of a form, and the interface that the search offers to its methods. */
import type { Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import * as Sign from "../../number/interval/sign.ts"
import { type Guard, decideBySigns } from "../logic.ts"
import type { RealContext } from "../real-context.ts"

/** A guard of a finding. A locally constant one cannot change within a cell, so its zeros need not be found. */
export interface FindingGuard extends Guard {
  readonly isLocallyConstant?: boolean
}

interface Guarded {
  /** Where the finding applies. Each guard has a value wherever the form has one and the guards before it hold. */
  readonly guards: ReadonlyArray<FindingGuard>
}

/** A zero. With a `step`, a period of the vanishing factor, `at + k × step` is a zero for every integer `k`. */
export interface Root extends Guarded {
  readonly kind: "Root"
  readonly at: Form
  readonly step?: Form
}

/** There may be more zeros where the guards hold. */
export interface Unresolved extends Guarded {
  readonly kind: "Unresolved"
  readonly undecided: Undecided
}

/**
 * One statement about the zeros of a form. The findings of a form only concern points where it has a value. There they
 * list every zero and nothing else, unless an `Unresolved` applies or the parameters violate an `Assumption`.
 */
export type Finding =
  | Root
  /** The form is 0 wherever the guards hold. */
  | (Guarded & { readonly kind: "Interval" })
  /** The form may be discontinuous, and change its sign, at the zeros of this other form. */
  | (Guarded & { readonly kind: "Discontinuity"; readonly form: Form })
  | Unresolved
  /** The findings are complete only for parameters that satisfy this guard. */
  | (Guarded & { readonly kind: "Assumption"; readonly guard: Guard })

export type Findings = ReadonlyArray<Finding>

export const EVERYWHERE: Findings = [{ kind: "Interval", guards: [] }]

export const rootAt = (at: Form): Findings => [{ kind: "Root", at, guards: [] }]

export const discontinuityAt = (form: Form): Findings => [{ kind: "Discontinuity", form, guards: [] }]

export const unresolved = (undecided: Undecided): Findings => [{ kind: "Unresolved", undecided, guards: [] }]

export const isComplete = (findings: Findings): boolean => findings.every(({ kind }) => kind !== "Unresolved")

/** A search for zeros in one unknown. */
export abstract class ZeroSearch {
  readonly context: RealContext
  readonly unknown: Form
  /** No solution lies outside this interval, so the findings may omit the zeros there. */
  readonly within: Interval

  constructor(context: RealContext, unknown: Form, within: Interval = I.ALL) {
    this.within = within
    this.context = context
    this.unknown = unknown
  }

  abstract zeros(form: Form): Findings

  /** Where a form equals a value that is free of the unknown. */
  abstract equal(form: Form, value: Form): Findings

  /** Whether a form has the unknown in it. */
  readonly varies = (form: Form): boolean => this.context.dependsOn(form, this.unknown)

  /** Whether a form may have a discontinuity within an interval of its domain. */
  mayBeDiscontinuous(form: Form): boolean {
    const isDiscontinuous = (part: Form): boolean =>
      part.kind === "Call"
        ? part.definition?.jumps === true
        : part.kind === "Power" && part.base.signs !== Sign.POSITIVE && this.varies(part.exponent)
    return this.context.partsIn(form).some(isDiscontinuous)
  }

  /** A discontinuous divisor can change its sign without being 0, at points that the domain does not exclude. */
  discontinuitiesOfDivisor(divisor: Form): Findings {
    return this.mayBeDiscontinuous(divisor) ? discontinuityAt(divisor) : []
  }

  /** Whether a guard holds, if that is the same wherever it has a value. */
  decide({ form, signs }: Guard): boolean | undefined {
    return decideBySigns(this.context.signsOf(form), signs)
  }

  /** Findings that apply only where some guards hold. */
  given(guards: ReadonlyArray<FindingGuard>, find: () => Findings): Findings {
    const open: Array<FindingGuard> = []
    for (const guard of guards) {
      this.context.budget.spend(1)
      const holds = this.decide(guard)
      if (holds === false) return []
      if (holds === undefined) open.push(guard)
    }
    if (open.length === 0) return find()
    return find().map((finding) => {
      this.context.budget.spend(2 + (open.length + finding.guards.length) / 4)
      return { ...finding, guards: [...open, ...finding.guards] }
    })
  }

  /** Branches on a guard that is free of the unknown. If it depends on parameters, it is assumed to hold. */
  assuming(guard: Guard, find: () => Findings, otherwise: () => Findings): Findings {
    const isZero = !this.context.isNumber(guard.form) && this.context.vanishes(guard.form)
    const holds = this.decide(isZero ? { ...guard, form: this.context.forms.zero } : guard)
    if (holds !== undefined) return holds ? find() : otherwise()
    return [{ kind: "Assumption", guard, guards: [] }, ...this.given([guard], find)]
  }
}
