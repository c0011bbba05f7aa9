/**
 * The forms of one operation, and what solving, integration and series all do with them: converting from and to
 * expressions, building, finding variables, and substituting. Nothing here recurses.
 *
 * A result that has no value, because it divides by 0, is never returned: the method aborts with `NoValue`.
 */
import { identity } from "effect/Function"
import { abort, NoValue, Undecided, unlessNoValue } from "../core/abort.ts"
import type { Budget } from "../core/budget.ts"
import type { Schedule } from "../expr/header.ts"
import type { Expr } from "../expr/model.ts"
import { variable } from "../expr/node.ts"
import { schedule, variablesOf } from "../expr/traversal.ts"
import { isCertainlyNeeded } from "../functions/laziness.ts"
import type { StandardName } from "../functions/standard.ts"
import * as Sign from "../number/interval/sign.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { Calls } from "./calls.ts"
import { type Form, isNaturalPower, isVariable, partsOf } from "./form.ts"
import { expandFully } from "./kernels.ts"
import { Lowering } from "./lower.ts"
import { bottomUp, rationalPartsOf, reachable } from "./walk.ts"
import { styleOf, Writer } from "./write.ts"

/** A form, or a small integer. */
export type Value = Form | number

/** Forms, each with the form that is to take its place. */
export type Substitution = Iterable<readonly [Form, Form]>

/** How a context differs from the default. */
interface ContextOptions {
  /** Names that a fresh variable must not have, in addition to those in the input. */
  readonly reserved?: Iterable<string>
  /** Whether a call drops full periods from its argument, so that `sin(x + 2 pi)` becomes `sin(x)`. */
  readonly reducesPeriods?: boolean
}

const NO_VARIABLES: ReadonlySet<Form> = /* @__PURE__ */ new Set()

/**
 * Every method preserves the value of a form wherever it has one, and may give it one where it had none. The builders,
 * from `sum` to `expand`, are bound, so that a formula can be written after `const { plus, times } = context`.
 */
export class FormContext {
  readonly budget: Budget
  readonly forms: Arithmetic
  readonly calls: Calls
  readonly #writer: Writer
  readonly #names: Set<string>
  readonly #variables = new Map<Form, ReadonlySet<Form>>()

  /** Results are written in the style of `input`, for example with decimals if it has them. */
  constructor(forms: Arithmetic, input: Schedule, { reducesPeriods = false, reserved = [] }: ContextOptions = {}) {
    this.budget = forms.budget
    this.forms = forms
    this.calls = new Calls(forms, identity, (period) => (reducesPeriods ? this.lower(period) : undefined))
    this.#writer = new Writer(forms, styleOf(input.nodes))
    this.#names = new Set([...variablesOf(input), ...reserved])
  }

  /** The form of an expression. */
  lower(expr: Expr): Form {
    const plan = schedule(expr)
    return new Lowering(this.forms, plan, identity).formAt(plan.roots[0])
  }

  /** The expression of a form. */
  write(form: Form): Expr {
    return this.#writer.write(form)
  }

  variable(name: string): Form {
    this.#names.add(name)
    return this.forms.leaf(variable(name))
  }

  /** A variable that occurs nowhere yet. */
  freshVariable(): Form {
    let count = this.#names.size
    while (this.#names.has(`t${count}`)) count++
    return this.variable(`t${count}`)
  }

  of(value: Value): Form {
    return typeof value === "number" ? this.forms.integer(BigInt(value)) : value
  }

  readonly sum = (values: ReadonlyArray<Value>): Form => this.forms.sum(values.map((value) => [this.of(value), Q.ONE]))

  readonly plus = (...values: ReadonlyArray<Value>): Form => this.sum(values)

  readonly minus = (a: Value, b: Value): Form => this.forms.subtract(this.of(a), this.of(b))

  readonly product = (values: ReadonlyArray<Value>): Form =>
    this.forms.product(values.map((value) => [this.of(value), 1n]))

  readonly times = (...values: ReadonlyArray<Value>): Form => this.product(values)

  /** It can abort with `NoValue`. */
  readonly quotient = (a: Value, b: Value): Form =>
    this.of(b) === this.forms.zero ? abort(new NoValue()) : this.forms.divide(this.of(a), this.of(b))

  /** It can abort with `NoValue`. */
  readonly power = (base: Value, exponent: Value): Form => {
    const [b, n] = [this.of(base), this.of(exponent)]
    return this.isUndefinedPower(b, n) ? abort(new NoValue()) : this.forms.power(b, n)
  }

  readonly call = (name: StandardName, ...args: ReadonlyArray<Value>): Form =>
    this.calls.standard(name, ...args.map((arg) => this.of(arg)))

  /** A form with its products and natural powers of sums multiplied out. */
  readonly expand = (form: Form): Form => expandFully(this.forms, form)

  /** Whether `power` aborts for these operands. */
  protected isUndefinedPower(base: Form, exponent: Form): boolean {
    return base === this.forms.zero && exponent.signs === Sign.NEGATIVE
  }

  /** The smallest of some forms, and the first of those if there are several. */
  smallest(first: Form, ...others: ReadonlyArray<Form | undefined>): Form {
    return others.reduce<Form>((best, other) => (other !== undefined && other.size < best.size ? other : best), first)
  }

  variablesIn(root: Form): ReadonlySet<Form> {
    if (root.isConstant) return NO_VARIABLES
    const needs = (form: Form): ReadonlyArray<Form> => partsOf(form).filter((part) => !part.isConstant)
    return (
      this.#variables.get(root) ??
      bottomUp(root, this.#variables, needs, (form, ofParts) => {
        this.budget.spend(1 + ofParts.reduce((sum, { size }) => sum + size, 0) / 4)
        if (isVariable(form)) return new Set([form])
        const [first = NO_VARIABLES] = ofParts
        return ofParts.every((set) => set === first) ? first : new Set(ofParts.flatMap((set) => [...set]))
      })
    )
  }

  dependsOn(form: Form, x: Form): boolean {
    return this.variablesIn(form).has(x)
  }

  /**
   * A form and all that it is made of, the innermost first. Given a variable, it lists only the parts that depend on it,
   * and does not look inside those for which `isOpaque` holds.
   */
  partsIn(form: Form, x?: Form, isOpaque?: (part: Form) => boolean): Array<Form> {
    if (x === undefined) return reachable([form], partsOf, this.budget)
    const dependentParts = (outer: Form): ReadonlyArray<Form> =>
      isOpaque?.(outer) === true ? [] : partsOf(outer).filter((part) => this.dependsOn(part, x))
    return this.dependsOn(form, x) ? reachable([form], dependentParts, this.budget) : []
  }

  /** Whether a form is written as a rational function of `x`. */
  isRational(form: Form, x: Form): boolean {
    return this.partsIn(form, x).every((part) => part === x || rationalPartsOf(part).length > 0)
  }

  /** Whether a form is written as a polynomial in `x`. */
  isPolynomial(form: Form, x: Form): boolean {
    return this.partsIn(form, x).every(
      (part) => part === x || (rationalPartsOf(part).length > 0 && isNaturalPower(part))
    )
  }

  /** Applies the operation of `form` to other parts. It can abort with `NoValue` or `Undecided`. */
  rebuild(form: Form, parts: ReadonlyArray<Form>): Form {
    if (partsOf(form).every((part, i) => part === parts[i])) return form
    switch (form.kind) {
      case "Sum":
        return this.forms.sum(parts.map((part, i) => [part, form.terms[i][1]]))
      case "Product":
        return this.product(parts)
      case "Power":
        return this.power(parts[0], parts[1])
      case "Call":
        return this.calls.apply(form.name, form.definition, parts)
      default:
        return abort(new Undecided("NoMethod", "a part of it cannot be rewritten"))
    }
  }

  /**
   * Rewrites bottom up each part that depends on `x`, or every part if there is no `x`. `step` gets the part as it was,
   * and the results for its own parts. Where it returns `undefined`, the part is rebuilt from those.
   */
  transform(form: Form, x: Form | undefined, step: (part: Form, parts: ReadonlyArray<Form>) => Form | undefined): Form {
    const images = new Map<Form, Form>()
    for (const part of this.partsIn(form, x)) {
      const parts = partsOf(part).map((inner) => images.get(inner) ?? inner)
      images.set(part, step(part, parts) ?? this.rebuild(part, parts))
    }
    return images.get(form) ?? form
  }

  /** Replaces some parts of a form, all at once. It can abort with `NoValue` or `Undecided`. */
  substitute(form: Form, substitution: Substitution): Form {
    const images = new Map(substitution)
    // A form is made after its parts, so an older one cannot contain any of these.
    const oldest = [...images.keys()].reduce((least, { id }) => Math.min(least, id), Infinity)
    return this.#replace(form, (part) => (part.id < oldest ? part : images.get(part)))
  }

  /** Replaces the outermost parts that depend on `x` and have an image. It can abort with `NoValue` or `Undecided`. */
  replace(form: Form, x: Form, imageOf: (part: Form) => Form | undefined): Form {
    return this.#replace(form, (part) => (this.dependsOn(part, x) ? imageOf(part) : part))
  }

  /** An argument that is not needed, such as the branch of an `if` that is not taken, is not visited and becomes 0. */
  #replace(root: Form, imageOf: (part: Form) => Form | undefined): Form {
    /** The image of a part that has no value is `undefined`. */
    const images = new Map<Form, Form | undefined>()
    const conditions = new Map<Form, boolean | undefined>()
    const seen = new Set<Form>()

    const neededParts = (form: Form): ReadonlyArray<Form> => {
      if (!seen.has(form)) {
        seen.add(form)
        const image = imageOf(form)
        if (image !== undefined) images.set(form, image)
      }
      if (images.has(form)) return []
      const parts = partsOf(form)
      const needs = form.kind === "Call" ? form.definition?.needs : undefined
      if (needs === undefined) return parts
      const condition = images.get(parts[0])
      if (condition === undefined) return [parts[0]]
      if (!conditions.has(form)) conditions.set(form, this.calls.decide(condition))
      const holds = conditions.get(form)
      return parts.map((part, i) =>
        holds === undefined || isCertainlyNeeded(needs[i], holds) ? part : this.forms.zero
      )
    }

    const image = bottomUp(root, images, neededParts, (form, parts) => {
      if (images.has(form)) return images.get(form)
      this.budget.spend(2 + parts.length)
      if (parts.every((part) => part !== undefined)) return unlessNoValue(() => this.rebuild(form, parts))
      const isUndecided = conditions.has(form) && conditions.get(form) === undefined
      return isUndecided ? abort(new Undecided("DependsOnParameters", "one of its cases may divide by 0")) : undefined
    })
    return image ?? abort(new NoValue())
  }
}
