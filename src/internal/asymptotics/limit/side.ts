/** The limit from one side. That there is none is shown by two sequences of points along which the limits differ. */
import { abort, decided, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { schedule } from "../../expr/traversal.ts"
import { substitute } from "../../expr/substitute.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { SeriesContext } from "../series/context.ts"
import type { Germs } from "./germ.ts"
import { type Growth, UNBOUNDED } from "./growth.ts"
import { areSame, NONE, type FormLimit } from "./result.ts"
import type { LimitProblem } from "./problem.ts"
import type { Phases } from "./oscillation.ts"

/** The germ whose limit is sought, unless it has no values. */
export type GermOf = (germs: Germs) => Form | undefined

/** A limit from one side. */
export interface OneSided {
  readonly limit: FormLimit | Undecided
  /** Whether the side has values only at isolated points. */
  readonly isIsolated: boolean
  /** Whether the side has values only for some of the parameters. */
  readonly isConditional: boolean
}

/** The values of a phase along the subsequences, in 168ths of a turn: quarters, full turns, and some odd fractions. */
const TURNS = [0, 42, 84, 126, 168, 21, 63, 14, 336, 24]

/** The values at which a sine or a cosine is 0. Subsequences also pass just beside these, to come near poles. */
const TURNS_NEAR_ZEROS = [0, 42, 84, 126]

/** The most phases for which subsequences are tried, one at a time. */
const MAX_PHASES = 3

/** How many sets of angles are tried in a coefficient. */
const SAMPLES = 8

/** The angles in a form. */
const anglesIn = (context: SeriesContext, form: Form): Array<Form> => {
  const variables = schedule(context.write(form)).nodes.filter((node) => node._tag === "Var")
  return [...new Set(variables.map((node) => context.forms.leaf(node)))].filter((leaf) => context.oscillates(leaf))
}

/** A coefficient with a value for each of its angles. */
const atAngles = (
  context: SeriesContext,
  form: Form,
  values: ReadonlyArray<readonly [angle: Form, value: Form]>
): Form => {
  const written = values.map(([angle, value]) => [String(context.write(angle)), context.write(value)] as const)
  return context.lowerSimplified(substitute(context.write(form), new Map(written)))
}

/** The limit of a germ, if that is the same at all angles. It can abort with `Undecided`. */
const limitOf = (germs: Germs, form: Form): FormLimit => {
  const { growth, context } = germs
  const limit = growth.limit(form)
  if (limit === UNBOUNDED) return { _tag: "Infinite", sign: growth.direction(form) > 0 ? 1 : -1 }
  if (!context.oscillates(limit)) return { _tag: "Finite", value: limit }
  const simpler = context.simplified(limit)
  if (!context.oscillates(simpler)) return { _tag: "Finite", value: simpler }
  const zeros = anglesIn(context, limit).map((angle) => [angle, context.forms.zero] as const)
  const value = germs.hasGaps ? undefined : atAngles(context, limit, zeros)
  if (value !== undefined && growth.decisions.isZero(germs.sub(limit, value))) return { _tag: "Finite", value }
  return abort(growth.decisions.undecided("the value of", limit))
}

/** Whether a phase is continuous and tends to ±∞, so that it passes every angle infinitely often. */
const isUnboundedPhase = (growth: Growth, phase: Form): boolean =>
  !growth.context.oscillates(phase) && !(decided(() => growth.direction(phase)) instanceof Undecided)

/**
 * Whether the leading coefficient of a germ keeps returning to values that rule out a limit. If one phase outgrows
 * another, it turns many times while the other hardly changes, so every combination of angles is approached.
 */
const keepsOscillating = (germs: Germs, form: Form): boolean => {
  const { growth, context, phases } = germs
  const limit = growth.limit(form)
  const coefficient = limit === UNBOUNDED ? growth.leading(form) : limit
  const angles = anglesIn(context, coefficient)
  const used = [...phases.angles].filter(([, angle]) => angles.includes(angle))
  if (used.length < angles.length || !used.every(([phase]) => isUnboundedPhase(growth, phase))) return false

  // Phases in a constant ratio make an almost periodic function, which also comes back near each of its values.
  const leaders: Array<Form> = []
  const multiples = used.map(([phase, angle]) => {
    const leader = leaders.find((other) => growth.compare(phase, other) === 0) ?? phase
    if (leader === phase) leaders.push(phase)
    return { angle, speed: leaders.indexOf(leader) + 1, ratio: context.forms.divide(phase, leader) }
  })
  if (!multiples.every(({ ratio }) => context.isNumeric(ratio))) return false
  const values = Array.from({ length: SAMPLES }, (_, sample) =>
    atAngles(
      context,
      coefficient,
      multiples.map(({ angle, ratio, speed }) => [angle, context.forms.scale(ratio, Q.int(BigInt(sample * speed)))])
    )
  )
  if (limit !== UNBOUNDED) return values.some((value) => !Sign.mayBeZero(growth.signs(germs.sub(value, values[0]))))
  const signs = values.map((value) => growth.signs(value))
  return signs.includes(Sign.POSITIVE) && signs.includes(Sign.NEGATIVE)
}

/** The germ along each subsequence that lies in the domain. */
export function* subsequences(
  problem: LimitProblem,
  position: Form,
  germOf: GermOf,
  { angles }: Phases
): Generator<readonly [Germs, Form], void, void> {
  const { forms, logScale } = problem.context
  const exp = (g: Form): Form => forms.power(forms.e, g)
  const exactly = (part: number): Form => forms.number(Q.make(BigInt(part), 168n))
  const beside = (part: number): Form => forms.add(exactly(part), exp(forms.negate(exp(logScale[0]))))
  for (const phase of [...angles.keys()]
    .filter((each) => isUnboundedPhase(problem.growth, each))
    .slice(0, MAX_PHASES)) {
    for (const turns of [...TURNS.map(exactly), ...TURNS_NEAR_ZEROS.map(beside)]) {
      const germs = problem.germs(position, { phase, turns })
      const form = decided(() => germOf(germs))
      if (form !== undefined && !(form instanceof Undecided) && !germs.hasGaps) yield [germs, form]
    }
  }
}

/** The limit from the side on which the variable has the germ `position`, unless there are no values on that side. */
export const oneSided = (problem: LimitProblem, position: Form, germOf: GermOf): OneSided | undefined => {
  const germs = problem.germs(position)
  const form = decided(() => germOf(germs))
  if (form === undefined) return undefined
  const general = form instanceof Undecided ? form : decided(() => limitOf(germs, form))
  const found = (limit: FormLimit | Undecided, along = germs): OneSided => ({
    limit: limit,
    isIsolated: germs.isIsolated,
    isConditional: germs.restrictsParameters || along.restrictsParameters
  })
  const sequences = subsequences(problem, position, germOf, germs.phases)

  if (!(general instanceof Undecided)) {
    if (!germs.hasGaps) return found(general)
    const sequence = sequences.next()
    if (sequence.done !== true) return found(general, sequence.value[0])
    return found(germs.undecided ?? new Undecided("NoMethod", "no points were found nearby at which it has a value"))
  }

  let first: FormLimit | undefined
  for (const [along, germ] of sequences) {
    const other = decided(() => limitOf(along, germ))
    if (other instanceof Undecided || along.restrictsParameters) continue
    if (areSame(problem.growth, (first ??= other), other) === false) return found(NONE)
  }
  const oscillates =
    !(form instanceof Undecided) && !germs.hasGaps && decided(() => keepsOscillating(germs, form)) === true
  return found(oscillates ? NONE : (germs.undecided ?? general))
}
