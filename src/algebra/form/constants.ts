/** What rigorous bounds tell about the short forms that have no variable. */
import { enclosures } from "../../evaluate/enclosures.ts"
import { Semantics } from "../../evaluate/kind.ts"
import type * as Q from "../../number/fraction.ts"
import { call, zero } from "../../expr/node.ts"
import { standard } from "../../functions/standard.ts"
import type { Meter } from "../../number/cost.ts"
import { type Enclosure, Enclosures, isExact, sign, UNKNOWN } from "../../number/enclosure.ts"
import type { Form } from "./form.ts"
import * as Sign from "./sign.ts"

/** The largest form that is evaluated. This also bounds the depth of the recursion. */
const LARGEST = 60

/** The precisions to try, in bits. What the last leaves open stays undecided. */
const PRECISIONS = [96, 512]

/** The most digits of a fraction on the way to a value. */
const LONGEST = 5000

/** The values of the constant forms of one operation. */
export class Constants {
  readonly #levels: ReadonlyArray<{ readonly reals: Enclosures; readonly known: Map<Form, Enclosure> }>

  constructor(maxDigits: number, meter: Meter) {
    this.#levels = PRECISIONS.map((bits, level) => ({
      reals: new Enclosures(bits, Math.min(level === 0 ? bits : LONGEST, maxDigits), meter),
      known: new Map()
    }))
  }

  /** The signs that a form may have. */
  signsOf(form: Form): Sign.Signs {
    const known = Sign.members(form.signs).length > 1 ? this.#ask(form, sign) : undefined
    return known === undefined ? form.signs : Sign.of(known)
  }

  /** The value of a form, if it turns out to be a fraction, as that of `floor(pi)` or `2^200 - 4^100` does. */
  fractionOf(form: Form): Q.Fraction | undefined {
    return form.value ?? this.#ask(form, (value) => (isExact(value) ? value : undefined))
  }

  #ask<A>(form: Form, question: (value: Enclosure) => A | undefined): A | undefined {
    if (!form.isConstant || form.size > LARGEST) return undefined
    for (const { known, reals } of this.#levels) {
      const valueOf = (part: Form): Enclosure => {
        if (!known.has(part)) known.set(part, evaluate(reals, part, part.parts.map(valueOf)))
        return known.get(part) as Enclosure
      }
      const answer = question(valueOf(form))
      if (answer !== undefined) return answer
    }
    return undefined
  }
}

const evaluate = (reals: Enclosures, form: Form, parts: ReadonlyArray<Enclosure>): Enclosure => {
  switch (form.kind) {
    case "Number":
      return form.value as Q.Fraction
    case "Symbol":
      if (form.source?._tag === "Num") return reals.decimal(form.source.exact.value, form.source.exact.scale)
      return form.source?._tag === "Const" ? enclosures(reals).constant(form.source.name) : UNKNOWN
    case "Sum":
      return parts.map((part, i) => reals.mul(part, form.coefficients[i])).reduce((a, b) => reals.add(a, b))
    case "Product":
      return parts.reduce((a, b) => reals.mul(a, b))
    case "Power":
      return form.parts[0].name === "e" ? reals.exp(parts[1]) : reals.pow(parts[0], parts[1])
    case "Call":
      return new Semantics(enclosures(reals), standard).value(
        call(
          form.name,
          parts.map(() => zero)
        ),
        parts
      )
    case "Stuck":
      return UNKNOWN
  }
}
