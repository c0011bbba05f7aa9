/** An antiderivative of `|sin x|` or `sqrt(1 + cos x)` starts anew with each arch, unless a step function joins them. */
import { factorsOf, type Form, isCallOf } from "../../../algebra/form/form.ts"
import { byPairs, CIRCULAR, pairOf } from "./angles.ts"
import { linearSlope } from "./slope.ts"
import { together } from "./tower.ts"
import type { Workbench } from "./workbench.ts"

/** For `sign(wave) × g`, where `g` changes sign with the wave, the steps that undo its jumps. */
const stepsOf = (w: Workbench, body: Form, x: Form): Form | undefined => {
  const { pi, zero } = w.forms
  const bars = factorsOf(body).find((factor) => isCallOf(factor, "abs"))
  const wave = bars?.args[0]
  if (bars === undefined || wave === undefined || !(isCallOf(wave, "sin") || isCallOf(wave, "cos"))) return undefined
  const [angle] = wave.args
  const slope = linearSlope(w, angle, x)
  if (slope === undefined) return undefined
  const k = w.helper
  const plain = byPairs(w, w.over(w.times(body, wave), bars), x, CIRCULAR, (_, each) => pairOf(w, CIRCULAR, each))
  /** `g`, where the angle of the wave is `k + shift`. */
  const gAt = (shift: Form): Form => {
    const moved = w.substitute(plain, x, w.over(w.minus(w.plus(k, shift), w.substitute(angle, x, zero)), slope))
    const expanded = (parts: ReadonlyArray<Form>): Array<Form> => parts.map((part) => w.expand(part))
    return together(
      w,
      w.fold(moved, k, (part, parts) => (part.kind === "Call" ? w.rebuild(part, expanded(parts)) : undefined))
    )
  }
  if (together(w, w.plus(gAt(zero), gAt(pi))) !== zero) return undefined
  // Where the wave rises through 0.
  const start = w.valueAt(gAt(zero), k, wave.name === "sin" ? zero : w.over(pi, -2))
  // This is `pi × floor(angle / pi)`, up to a constant and a shift. Unlike that, in doubles it steps exactly where the wave turns.
  const stairs =
    wave.name === "sin"
      ? w.plus(angle, w.call("atan", w.call("cot", angle)))
      : w.minus(angle, w.call("atan", w.call("tan", angle)))
  return start && w.over(w.times(-2, start, stairs), pi)
}

export const withSteps = (w: Workbench, form: Form, x: Form): Form => {
  const steps = w
    .summands(form, x)
    .map(({ body, coefficient }) => w.times(coefficient, w.effort.within(1 / 4, () => stepsOf(w, body, x)) ?? 0))
  return w.sum([form, ...steps])
}
