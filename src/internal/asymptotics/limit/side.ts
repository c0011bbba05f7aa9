/** The limit from one side. That there is none is shown by two sequences of points along which the limits differ. */
import { abort, decided, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { schedule } from "../../expr/traversal.ts"
import { substitute } from "../../expr/substitute.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { Symbols } from "../series/symbols.ts"
import type { Germs } from "./germ.ts"
import { type Growth, UNBOUNDED } from "./growth.ts"
import { areSame, NONE, type Outcome } from "./outcome.ts"
import type { Problem } from "./problem.ts"
import type { Waves } from "./oscillation.ts"

/** The germ whose limit is sought, unless it has no values. */
export type Subject = (germs: Germs) => Form | undefined

/** A limit from one side. */
export interface OneSided {
  readonly outcome: Outcome | Undecided
  /** Whether the side has values only at isolated points. */
  readonly isIsolated: boolean
  /** Whether the side has values only for some of the parameters. */
  readonly isConditional: boolean
}

/** The parts of a turn at which a phase is pinned, in 168ths: the quarters, whole turns, and some that are less even. */
const PINS = [0, 42, 84, 126, 168, 21, 63, 14, 336, 24]

/** The parts of a turn at which a sine or a cosine is 0. A phase is also pinned just beside these, to meet poles. */
const NEAR_PINS = [0, 42, 84, 126]

/** The most phases that are pinned, one at a time. */
const MOST_PINNED = 3

/** How many sets of angles are tried in a coefficient. */
const SAMPLES = 8

/** The angles in a form. */
const anglesIn = (symbols: Symbols, form: Form): Array<Form> => {
  const variables = schedule(symbols.write(form)).nodes.filter((node) => node._tag === "Var")
  return [...new Set(variables.map((node) => symbols.forms.leaf(node)))].filter((leaf) => symbols.oscillates(leaf))
}

/** A coefficient with a value for each of its angles. */
const atAngles = (symbols: Symbols, form: Form, values: ReadonlyArray<readonly [angle: Form, value: Form]>): Form => {
  const written = values.map(([angle, value]) => [String(symbols.write(angle)), symbols.write(value)] as const)
  return symbols.read(substitute(symbols.write(form), new Map(written)))
}

/** The limit of a germ, if that is the same at all angles. It can abort with `Undecided`. */
const limitOf = (germs: Germs, form: Form): Outcome => {
  const { growth, symbols } = germs
  const end = growth.limit(form)
  if (end === UNBOUNDED) return { _tag: "Infinite", sign: growth.direction(form) > 0 ? 1 : -1 }
  if (!symbols.oscillates(end)) return { _tag: "Finite", value: end }
  const simpler = symbols.simplified(end)
  if (!symbols.oscillates(simpler)) return { _tag: "Finite", value: simpler }
  const zeros = anglesIn(symbols, end).map((angle) => [angle, symbols.forms.zero] as const)
  const value = germs.hasGaps ? undefined : atAngles(symbols, end, zeros)
  if (value !== undefined && growth.decisions.isZero(germs.sub(end, value))) return { _tag: "Finite", value }
  return abort(growth.decisions.doubt("the value of", end))
}

/** Whether a phase is continuous and tends to ±∞, so that it goes through every angle again and again. */
const sweeps = (growth: Growth, phase: Form): boolean =>
  !growth.symbols.oscillates(phase) && !(decided(() => growth.direction(phase)) instanceof Undecided)

/**
 * Whether the leading coefficient of a germ keeps coming back to values that rule out a limit. Where each phase
 * outgrows the next, it turns many times while that one stands almost still, so all angles come up together.
 */
const keepsSwinging = (germs: Germs, form: Form): boolean => {
  const { growth, symbols, waves } = germs
  const end = growth.limit(form)
  const coefficient = end === UNBOUNDED ? growth.leading(form) : end
  const angles = anglesIn(symbols, coefficient)
  const phases = [...waves.angles].filter(([, angle]) => angles.includes(angle))
  if (phases.length < angles.length || !phases.every(([phase]) => sweeps(growth, phase))) return false

  // Phases in a constant ratio make an almost periodic function, which also comes back near each of its values.
  const leaders: Array<Form> = []
  const multiples = phases.map(([phase, angle]) => {
    const leader = leaders.find((other) => growth.compare(phase, other) === 0) ?? phase
    if (leader === phase) leaders.push(phase)
    return { angle, speed: leaders.indexOf(leader) + 1, ratio: symbols.forms.divide(phase, leader) }
  })
  if (!multiples.every(({ ratio }) => symbols.isNumeric(ratio))) return false
  const values = Array.from({ length: SAMPLES }, (_, sample) =>
    atAngles(
      symbols,
      coefficient,
      multiples.map(({ angle, ratio, speed }) => [angle, symbols.forms.scale(ratio, Q.int(BigInt(sample * speed)))])
    )
  )
  if (end !== UNBOUNDED) return values.some((value) => !Sign.mayBeZero(growth.signs(germs.sub(value, values[0]))))
  const signs = values.map((value) => growth.signs(value))
  return signs.includes(Sign.POSITIVE) && signs.includes(Sign.NEGATIVE)
}

/** The germ along each sequence of points that lies in the domain. */
export function* pinned(
  problem: Problem,
  position: Form,
  subject: Subject,
  { angles }: Waves
): Generator<readonly [Germs, Form], void, void> {
  const { forms, ladder } = problem.symbols
  const exp = (g: Form): Form => forms.power(forms.e, g)
  const exactly = (part: number): Form => forms.number(Q.make(BigInt(part), 168n))
  const beside = (part: number): Form => forms.add(exactly(part), exp(forms.negate(exp(ladder[0]))))
  for (const phase of [...angles.keys()].filter((each) => sweeps(problem.growth, each)).slice(0, MOST_PINNED)) {
    for (const turns of [...PINS.map(exactly), ...NEAR_PINS.map(beside)]) {
      const germs = problem.germs(position, { phase, turns })
      const form = decided(() => subject(germs))
      if (form !== undefined && !(form instanceof Undecided) && !germs.hasGaps) yield [germs, form]
    }
  }
}

/** The limit as the variable has some germ, unless there are no values that way. */
export const oneSided = (problem: Problem, position: Form, subject: Subject): OneSided | undefined => {
  const germs = problem.germs(position)
  const form = decided(() => subject(germs))
  if (form === undefined) return undefined
  const outcome = form instanceof Undecided ? form : decided(() => limitOf(germs, form))
  const found = (limit: Outcome | Undecided, along = germs): OneSided => ({
    outcome: limit,
    isIsolated: germs.isIsolated,
    isConditional: germs.restrictsParameters || along.restrictsParameters
  })
  const sequences = pinned(problem, position, subject, germs.waves)

  if (!(outcome instanceof Undecided)) {
    if (!germs.hasGaps) return found(outcome)
    const sequence = sequences.next()
    if (sequence.done !== true) return found(outcome, sequence.value[0])
    return found(germs.doubt ?? new Undecided("NoMethod", "no points were found nearby at which it has a value"))
  }

  let first: Outcome | undefined
  for (const [along, germ] of sequences) {
    const other = decided(() => limitOf(along, germ))
    if (other instanceof Undecided || along.restrictsParameters) continue
    if (areSame(problem.growth, (first ??= other), other) === false) return found(NONE)
  }
  const swings = !(form instanceof Undecided) && !germs.hasGaps && decided(() => keepsSwinging(germs, form)) === true
  return found(swings ? NONE : (germs.doubt ?? outcome))
}
