/** The series of a form, from those of its parts. */
import { abort, Undecided } from "../../core/abort.ts"
import type { Call, Form } from "../../form/form.ts"
import * as Q from "../../number/rational/fraction.ts"
import type { SeriesFunctions } from "./elementary.ts"
import { erfOfSeries, psiOfSeries, SCALED_ERFC, scaledErfcOfSeries } from "./special.ts"
import type { Series } from "./truncated.ts"

const ofCall = (series: SeriesFunctions, { args, name }: Call, [a, b]: ReadonlyArray<Series>): Series | undefined => {
  switch (name) {
    case "ln":
      return series.ln(a)
    case "abs":
      return series.abs(a)
    case "sin":
    case "cos":
      return series.circular(name, a)
    case "atan":
    case "asin":
      return series.inverseCircular(name, a)
    case "lgamma":
      return psiOfSeries(series, -1, a)
    case "digamma":
      return psiOfSeries(series, 0, a)
    case "polygamma":
      return args[0].value && psiOfSeries(series, Q.toNumber(args[0].value), b)
    case "erf":
      return erfOfSeries(series, a)
    case SCALED_ERFC:
      return scaledErfcOfSeries(series, a)
    default:
      return undefined
  }
}

const ofForm = (series: SeriesFunctions, form: Form, parts: ReadonlyArray<Series>): Series | undefined => {
  const { ring } = series
  const { context } = ring
  switch (form.kind) {
    case "Leaf":
      return series.exp(ring.monomial(context.logOf(form)))
    case "Sum":
      return ring.combine(parts.map((part, i) => [part, context.forms.number(form.terms[i][1])]))
    case "Product":
      return parts.reduce((a, b) => ring.multiply(a, b))
    case "Power":
      if (form.base === context.forms.e) return series.exp(parts[1])
      return context.varies(form.exponent) ? undefined : series.power(parts[0], form.exponent)
    case "Call":
      return ofCall(series, form, parts)
    case "Rational":
    case "Verbatim":
      return undefined
  }
}

/** The series of a form that varies as fast as ω, from those of `partsOf(form)`. It can abort with `Undecided`. */
export const expandLayer = (series: SeriesFunctions, form: Form, parts: ReadonlyArray<Series>): Series => {
  const expansion = ofForm(series, form, parts)
  if (expansion === undefined) abort(new Undecided("Unsupported", "a part of it has no known series"))
  return expansion
}
