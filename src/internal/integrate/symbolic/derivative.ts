/** Derivatives of forms. They guide the search; the proof takes its own from the written result. */
import { type Form, isCallOf, partsOf } from "../../form/form.ts"
import { call, lift } from "../../expr/node.ts"
import { giveUp } from "./attempts.ts"
import type { Workbench } from "./context.ts"

/** It can abort with `Undecided`. */
const slopeOfPart = (w: Workbench, form: Form, slopeOf: (part: Form) => Form): Form => {
  const { one, zero } = w.forms
  const chain = (partial: (position: number) => Form): Form =>
    w.sum(partsOf(form).map((part, i) => (slopeOf(part) === zero ? zero : w.times(partial(i), slopeOf(part)))))
  switch (form.kind) {
    case "Sum":
      return chain((i) => w.forms.number(form.terms[i][1]))
    case "Product":
      return chain((i) => w.product(form.factors.toSpliced(i, 1)))
    case "Power": {
      const { base, exponent } = form
      return chain((i) =>
        i === 0 ? w.times(exponent, w.power(base, w.minus(exponent, 1))) : w.times(form, w.call("ln", base))
      )
    }
    case "Call": {
      const { args, definition, name } = form
      if (name === "ln" && isCallOf(args[0], "abs")) return w.over(slopeOf(args[0].args[0]), args[0].args[0])
      if (name === "abs") return chain(() => w.over(form, args[0]))
      // A step must not pass for a constant.
      const partials = (definition?.pieces === undefined ? definition?.partials : undefined) ?? giveUp()
      return chain((i) => w.instantiate((names) => lift(partials(names, call(name, names))[i] ?? giveUp()), args))
    }
    case "Leaf":
      return one
    default:
      return giveUp()
  }
}

export const derivative = (w: Workbench, form: Form, x: Form): Form => {
  const slopes = new Map<Form, Form>()
  const slopeOf = (part: Form): Form => slopes.get(part) ?? w.forms.zero
  for (const part of w.partsWith(form, x)) slopes.set(part, slopeOfPart(w, part, slopeOf))
  return slopeOf(form)
}

/** The `a` of a form `a x + b`, if it is one. Unlike `asLinear`, it multiplies nothing out. */
export const linearSlope = (w: Workbench, form: Form, x: Form): Form | undefined => {
  const slope = w.isPolynomial(form, x) ? derivative(w, form, x) : w.forms.zero
  return slope === w.forms.zero || w.has(slope, x) ? undefined : slope
}
