/** What the search for the zeros of a form gives, and what each of its methods may ask of it. */
import type { Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import * as Sign from "../../number/interval/sign.ts"
import { type Guard, decideBySigns } from "../logic.ts"
import type { RealContext } from "../reals.ts"

/** A guard that is `isLocallyConstant` cannot change along a stretch, so its own zeros need not be found. */
export interface FindingGuard extends Guard {
  readonly isLocallyConstant?: boolean
}

interface Guarded {
  /** Where it applies. Each has a value where the form has one and the guards before it hold. */
  readonly guards: ReadonlyArray<FindingGuard>
}

/** A zero. With a `step`, so is each whole number of steps from it, and a step is a period of the factor that vanishes. */
export interface Root extends Guarded {
  readonly kind: "Root"
  readonly at: Form
  readonly step?: Form
}

/** There may be further zeros. */
export interface Unresolved extends Guarded {
  readonly kind: "Unresolved"
  readonly undecided: Undecided
}

/**
 * One part of an account of the zeros of a form. The account speaks only of the places where the form has a value. There,
 * outside of its gaps and for parameters that meet its assumptions, it lists every zero and nothing else.
 */
export type Finding =
  | Root
  /** The form is 0 wherever the guards hold. */
  | (Guarded & { readonly kind: "Interval" })
  /** The form may jump to another sign at the zeros of this other one. */
  | (Guarded & { readonly kind: "Discontinuity"; readonly form: Form })
  | Unresolved
  /** The account is complete only for parameters that meet this. */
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
  /** Bounds outside of which nothing is a solution, so that an account may leave out the zeros there. */
  readonly within: Interval

  constructor(context: RealContext, unknown: Form, within: Interval = I.ALL) {
    this.within = within
    this.context = context
    this.unknown = unknown
  }

  abstract zeros(form: Form): Findings

  /** Where a form has a value that lacks the unknown. */
  abstract equal(form: Form, value: Form): Findings

  /** Whether a form has the unknown in it. */
  readonly varies = (form: Form): boolean => this.context.dependsOn(form, this.unknown)

  /** Whether a form may jump within an interval of its domain. */
  mayBeDiscontinuous(form: Form): boolean {
    const isDiscontinuous = (part: Form): boolean =>
      part.kind === "Call"
        ? part.definition?.jumps === true
        : part.kind === "Power" && part.base.signs !== Sign.POSITIVE && this.varies(part.exponent)
    return this.context.partsIn(form).some(isDiscontinuous)
  }

  /** A divisor that jumps can change its sign without being 0, so the domain does not show where. */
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

  /** Goes by a guard that lacks the unknown. If that depends on parameters, it is assumed. */
  assuming(guard: Guard, find: () => Findings, otherwise: () => Findings): Findings {
    const isZero = !this.context.isNumber(guard.form) && this.context.vanishes(guard.form)
    const holds = this.decide(isZero ? { ...guard, form: this.context.forms.zero } : guard)
    if (holds !== undefined) return holds ? find() : otherwise()
    return [{ kind: "Assumption", guard, guards: [] }, ...this.given([guard], find)]
  }
}
