/** The signs and values of small constant forms, by rigorous bounds. */
import { enclosures } from "../evaluate/enclosures.ts"
import { interpret } from "../evaluate/interpreter.ts"
import { Semantics } from "../evaluate/number-domain.ts"
import type * as Q from "../number/rational/fraction.ts"
import { call, zero } from "../expr/node.ts"
import { schedule } from "../expr/traversal.ts"
import type { Table } from "../functions/table.ts"
import { unfold } from "../functions/unfold.ts"
import type { Meter } from "../number/cost.ts"
import { type Enclosure, Enclosures, isExact, sign, UNKNOWN } from "../number/ball/enclosure.ts"
import * as Sign from "../number/interval/sign.ts"
import { type Form, partsOf } from "./form.ts"

/** The largest form that is evaluated. This also bounds the depth of the recursion. */
const MAX_SIZE = 60

/** The precisions to try, in bits. What the last leaves open stays undecided. */
const PRECISIONS = [96, 512]

/** The most digits of an intermediate fraction. */
const MAX_FRACTION_DIGITS = 5000

/** The values of the constant forms of one operation. */
export class Constants {
  readonly #functions: Table
  readonly #maxDigits: number
  readonly #meter: Meter
  /** An evaluator and a cache for each precision. Most operations ask nothing, so they are set up on demand. */
  #levels: ReadonlyArray<{ readonly reals: Enclosures; readonly known: Map<Form, Enclosure> }> | undefined

  constructor(functions: Table, maxDigits: number, meter: Meter) {
    this.#functions = functions
    this.#maxDigits = maxDigits
    this.#meter = meter
  }

  /** The signs that a form may have. */
  signsOf(form: Form): Sign.Signs {
    const known = Sign.isCertain(form.signs) ? undefined : this.#ask(form, sign)
    return known === undefined ? form.signs : Sign.of(known)
  }

  /** The value of a form, if it turns out to be a fraction, as that of `floor(pi)` or `2^200 - 4^100` does. */
  fractionOf(form: Form): Q.Fraction | undefined {
    return form.value ?? this.#ask(form, (value) => (isExact(value) ? value : undefined))
  }

  /** Whether a form is a constant that is certain to have a value. */
  hasValue(form: Form): boolean {
    return form.value !== undefined || this.#ask(form, (value) => value !== UNKNOWN || undefined) === true
  }

  #ask<A>(form: Form, input: (value: Enclosure) => A | undefined): A | undefined {
    if (!form.isConstant || form.size > MAX_SIZE) return undefined
    this.#levels ??= PRECISIONS.map((bits, level) => ({
      reals: new Enclosures(bits, Math.min(level === 0 ? bits : MAX_FRACTION_DIGITS, this.#maxDigits), this.#meter),
      known: new Map()
    }))
    for (const { known, reals } of this.#levels) {
      const valueOf = (part: Form): Enclosure => {
        const value = known.get(part) ?? evaluate(reals, this.#functions, part, valueOf)
        known.set(part, value)
        return value
      }
      const answer = input(valueOf(form))
      if (answer !== undefined) return answer
    }
    return undefined
  }
}

const evaluate = (reals: Enclosures, functions: Table, form: Form, valueOf: (part: Form) => Enclosure): Enclosure => {
  const parts = form.kind === "Verbatim" ? [] : partsOf(form).map(valueOf)
  switch (form.kind) {
    case "Rational":
      return form.value
    case "Leaf":
      return new Semantics(enclosures(reals), functions).value(form.source, parts)
    case "Sum":
      return parts.map((part, i) => reals.mul(part, form.terms[i][1])).reduce((a, b) => reals.add(a, b))
    case "Product":
      return parts.reduce((a, b) => reals.mul(a, b))
    case "Power":
      return form.base.kind === "Leaf" && form.base.key === "e" ? reals.exp(parts[1]) : reals.pow(parts[0], parts[1])
    case "Call": {
      // Only the name and the number of operands of this node are read.
      const operands = parts.map(() => zero)
      return new Semantics(enclosures(reals), functions).value(call(form.name, operands), parts)
    }
    case "Verbatim": {
      // Only the body of a function that handles errors tells what it does with an argument that has no value.
      const unfolded = unfold(form.source, functions)
      return interpret(schedule(unfolded.expr), new Semantics(enclosures(reals), unfolded.functions))
    }
  }
}
