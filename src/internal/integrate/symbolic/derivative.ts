/** Derivatives of forms, for the rules. The final proof differentiates the written result independently. */
import { type Form, isCallOf, partsOf } from "../../form/form.ts"
import { call, lift } from "../../expr/node.ts"
import { giveUp, type IntegrationContext } from "./context.ts"

/** The chain rule for one form, where `d` gives the derivatives of its parts. It can abort with `Undecided`. */
const derivativeOfPart = (context: IntegrationContext, form: Form, d: (part: Form) => Form): Form => {
  const { forms, minus, power, product, quotient, sum, times } = context
  const { one, zero } = forms
  const chain = (partial: (position: number) => Form): Form =>
    sum(partsOf(form).map((part, i) => (d(part) === zero ? zero : times(partial(i), d(part)))))
  switch (form.kind) {
    case "Sum":
      return chain((i) => forms.number(form.terms[i][1]))
    case "Product":
      return chain((i) => product(form.factors.toSpliced(i, 1)))
    case "Power": {
      const { base, exponent } = form
      return chain((i) =>
        i === 0 ? times(exponent, power(base, minus(exponent, 1))) : times(form, context.call("ln", base))
      )
    }
    case "Call": {
      const { args, definition, name } = form
      if (name === "ln" && isCallOf(args[0], "abs")) return quotient(d(args[0].args[0]), args[0].args[0])
      if (name === "abs") return chain(() => quotient(form, args[0]))
      // A step function must not be mistaken for a constant.
      const partials = (definition?.pieces === undefined ? definition?.partials : undefined) ?? giveUp()
      return chain((i) => context.instantiate((names) => lift(partials(names, call(name, names))[i] ?? giveUp()), args))
    }
    case "Leaf":
      return one
    case "Rational":
    case "Verbatim":
      return giveUp()
  }
}

export const derivative = (context: IntegrationContext, form: Form, x: Form): Form => {
  const derivatives = new Map<Form, Form>()
  const d = (part: Form): Form => derivatives.get(part) ?? context.forms.zero
  for (const part of context.partsIn(form, x)) derivatives.set(part, derivativeOfPart(context, part, d))
  return d(form)
}

/** The `a` of a form `a x + b`, if it is one. Unlike `asLinear`, it multiplies nothing out. */
export const linearSlope = (context: IntegrationContext, form: Form, x: Form): Form | undefined => {
  const slope = context.isPolynomial(form, x) ? derivative(context, form, x) : context.forms.zero
  return slope === context.forms.zero || context.dependsOn(slope, x) ? undefined : slope
}
