/** The standard functions on forms: exact values, inverses, symmetries and decided conditions. */
import { exactValue } from "../../evaluate/fractions.ts"
import type { Definition } from "../../functions/definition.ts"
import { isStandard, standard, standardRow } from "../../functions/standard.ts"
import * as Q from "../../number/fraction.ts"
import { inverseTrigonometric, RATIOS, trigonometric } from "./angles.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { type Form, isBracket, isCallOf, looksNegative } from "./form.ts"
import { compareFactors } from "./order.ts"
import * as Sign from "./sign.ts"

const ODD = /^(?:a(?:sin|tan|csc)h?|(?:sin|tan|cot|csc)h|acoth|cbrt|sign|trunc)$/
const HOLDS = new Map(
  [...standard].flatMap(({ comparison, name }) =>
    comparison ? [[name, (sign: number) => comparison[sign + 1] === 1] as const] : []
  )
)
const JUMPS = /^(?:floor|ceil|trunc|round)$/
const EVEN = /^(?:cosh|sech)$/
const UNDOES: Readonly<Record<string, string>> = {
  sinh: "asinh",
  cosh: "acosh",
  tanh: "atanh",
  asinh: "sinh",
  atanh: "tanh"
}
const OPPOSITE: Readonly<Record<string, string>> = { lt: "ge", le: "gt", gt: "le", ge: "lt", eq: "ne", ne: "eq" }

/** Whether a form is 0 or 1 wherever it has a value. */
const isTruth = (form: Form): boolean =>
  isCallOf(form, form.name) &&
  (HOLDS.has(form.name) || form.name === "and" || form.name === "or" || form.name === "not")

/** Whether a form is a whole number wherever it has a value. */
const isWhole = (form: Form, depth = 3): boolean => {
  if (form.value !== undefined) return Q.isInteger(form.value)
  if (form.kind === "Call")
    return isTruth(form) || (form.parts.length === 1 && /^(?:floor|ceil|trunc|round|sign|factorial)$/.test(form.name))
  if (form.kind === "Power") {
    const degree = form.parts[1].value
    return (
      degree !== undefined &&
      Q.isInteger(degree) &&
      !Q.isNegative(degree) &&
      depth > 0 &&
      isWhole(form.parts[0], depth - 1)
    )
  }
  const combines = form.kind === "Product" || (form.kind === "Sum" && form.coefficients.every(Q.isInteger))
  return combines && depth > 0 && form.parts.every((part) => isWhole(part, depth - 1))
}

/** Applies functions to forms. */
export class Calls {
  readonly #forms: Arithmetic
  /** Makes a form as small as the operation can, so that a comparison of two is decided if their difference is. */
  readonly #settle: (form: Form) => Form

  constructor(forms: Arithmetic, settle: (form: Form) => Form) {
    this.#forms = forms
    this.#settle = settle
  }

  apply(name: string, args: ReadonlyArray<Form>): Form {
    const forms = this.#forms
    if (!isStandard(name, args.length)) return forms.compound("Call", args, name)
    const values = args.map(({ value }) => value)
    const exact = values.includes(undefined)
      ? undefined
      : exactValue(
          standardRow(name, args.length) as Definition,
          values as Array<Q.Fraction>,
          forms.budget.limits.digits,
          forms.budget
        )
    if (exact !== undefined) return forms.number(exact)
    return this.#rewrite(name, args) ?? this.#computed(forms.compound("Call", args, name))
  }

  /** A call as a number, where bounds on its arguments settle it, or powers in them that were not worked out. */
  #computed(call: Form): Form {
    const value = JUMPS.test(call.name) || call.hasLongPower ? this.#forms.constants.fractionOf(call) : undefined
    const number = value && this.#forms.number(value)
    return number !== undefined && number.size <= call.size ? number : call
  }

  /** Whether a condition holds, if that is the same wherever it has a value. */
  decide(condition: Form): boolean | undefined {
    const signs = this.#forms.constants.signsOf(condition)
    return signs === Sign.ZERO ? false : Sign.mayBeZero(signs) ? undefined : true
  }

  #boolean(holds: boolean): Form {
    return holds ? this.#forms.one : this.#forms.zero
  }

  #truth(form: Form): Form {
    return isTruth(form) ? form : this.apply("ne", [form, this.#forms.zero])
  }

  #rewrite(name: string, args: ReadonlyArray<Form>): Form | undefined {
    const forms = this.#forms
    const [a, b, c] = args
    if (RATIOS.has(name)) return trigonometric(forms, name, a)
    if (HOLDS.has(name)) return this.#compare(name, a, b)
    switch (name) {
      case "sqrt":
        return this.#denested(a) ?? forms.power(a, forms.number(Q.HALF))
      case "atan2":
        return b.value !== undefined && Q.sign(b.value) > 0 && (a.isConstant || b === forms.one)
          ? this.apply("atan", [forms.divide(a, b)])
          : undefined
      case "cbrt":
        return this.#root(a, Q.int(3n)) ?? this.#symmetry(name, a)
      case "root":
        return b.value && this.#root(a, b.value)
      case "exp":
        return forms.power(forms.e, a)
      case "ln":
        return this.#log(a, forms.e)
      case "log2":
        return this.#log(a, forms.integer(2n))
      case "log10":
        return this.#log(a, forms.integer(10n))
      case "log":
        return args.length === 1 || b === forms.e ? this.apply("ln", [a]) : this.#log(a, b)
      case "abs": {
        const signs = forms.constants.signsOf(a)
        return signs === Sign.POSITIVE ? a : signs === Sign.NEGATIVE ? forms.negate(a) : forms.abs(a)
      }
      case "sign": {
        const [sign, other] = Sign.members(forms.constants.signsOf(a))
        return other === undefined ? forms.integer(BigInt(sign)) : isCallOf(a, "sign") ? a : this.#symmetry(name, a)
      }
      case "floor":
      case "ceil":
      case "trunc":
      case "round":
        return args.length === 1 && isWhole(a) ? a : undefined
      case "hypot":
        return args.length === 1 ? this.apply("abs", args) : undefined
      case "min":
      case "max":
        return this.#extremum(name, args)
      case "mod":
        return a === forms.zero || a === b ? forms.zero : undefined
      case "not": {
        const holds = this.decide(a)
        if (holds !== undefined) return this.#boolean(!holds)
        if (isCallOf(a, "not")) return this.#truth(a.parts[0])
        return isTruth(a) && HOLDS.has(a.name) ? forms.compound("Call", a.parts, OPPOSITE[a.name]) : undefined
      }
      case "and":
      case "or": {
        const [first, second, decisive] = [this.decide(a), this.decide(b), name === "or"]
        if (first === decisive || second === decisive) return this.#boolean(decisive)
        return first !== undefined ? this.#truth(b) : second !== undefined || a === b ? this.#truth(a) : undefined
      }
      case "if": {
        const holds = this.decide(a)
        if (holds !== undefined) return holds ? b : c
        return b === c && b.kind !== "Stuck" ? b : b === forms.one && c === forms.zero ? this.#truth(a) : undefined
      }
      case "asin":
      case "acos":
      case "atan":
        return inverseTrigonometric(forms, name, a) ?? this.#symmetry(name, a)
      default:
        return isCallOf(a, UNDOES[name] ?? "") ? a.parts[0] : this.#symmetry(name, a)
    }
  }

  #symmetry(name: string, arg: Form): Form | undefined {
    const forms = this.#forms
    if (EVEN.test(name) && forms.leadsNegative(arg)) return this.apply(name, [forms.negate(arg)])
    return ODD.test(name) && looksNegative(arg) ? forms.negate(this.apply(name, [forms.negate(arg)])) : undefined
  }

  /** `sqrt(a ± sqrt(c))` is `sqrt((a + d) / 2) ± sqrt((a - d) / 2)` with `d² = a² - c`, if that leaves one root. */
  #denested(x: Form): Form | undefined {
    const forms = this.#forms
    const terms = x.isConstant && x.parts.length === 2 ? forms.termsOf(x) : []
    const [whole, surd] = [terms.find(([part]) => part === forms.one), terms.find(([part]) => part !== forms.one)]
    if (whole === undefined || surd === undefined || surd[0].signs !== Sign.POSITIVE || Q.isNegative(whole[1]))
      return undefined
    const [a, b, radicand] = [whole[1], surd[1], forms.multiply(surd[0], surd[0]).value]
    const square = radicand && Q.sub(Q.mul(a, a), Q.mul(Q.mul(b, b), radicand))
    const d = square === undefined || Q.isNegative(square) ? undefined : Q.root(square, 2n)
    if (d === undefined) return undefined
    const [p, q] = [Q.add(a, d), Q.sub(a, d)].map((twice) => this.apply("sqrt", [forms.number(Q.mul(twice, Q.HALF))]))
    return p.value === undefined && q.value === undefined
      ? undefined
      : forms.sum([
          [p, Q.ONE],
          [q, Q.int(BigInt(Q.sign(b)))]
        ])
  }

  #root(x: Form, n: Q.Fraction): Form | undefined {
    const forms = this.#forms
    if (Q.isOne(n)) return x
    if (Q.isZero(n) || x === forms.zero) return undefined
    const isOdd = Q.isInteger(n) && !Q.isEven(n)
    const power = (base: Form): Form => forms.power(base, forms.number(Q.div(Q.ONE, n)))
    if (x.value !== undefined)
      return !Q.isNegative(x.value) ? power(x) : isOdd ? forms.negate(power(forms.negate(x))) : undefined
    const inner = x.kind === "Power" && x.parts[1].value !== undefined ? Q.div(x.parts[1].value, n) : Q.HALF
    if (isOdd && Q.isInteger(inner)) return forms.power(x.parts[0], forms.number(inner))
    const candidate = !isOdd || !Sign.mayBeNegative(x.signs) ? power(x) : undefined
    return candidate !== undefined && candidate.size <= x.size + 1 ? candidate : undefined
  }

  #log(x: Form, base: Form): Form | undefined {
    const forms = this.#forms
    if (base === forms.one || !Sign.mayBePositive(base.signs)) return undefined
    if (x === base || x === forms.one) return this.#boolean(x === base)
    if (x.kind !== "Power") return undefined
    const [inner, exponent] = x.parts
    return inner === base
      ? exponent
      : inner.kind === "Power" && inner.parts[0] === base && exponent === forms.minusOne
        ? forms.negate(inner.parts[1])
        : undefined
  }

  #signsOfDifference(a: Form, b: Form): Sign.Signs {
    const forms = this.#forms
    const difference = forms.subtract(a, b)
    return forms.constants.signsOf(difference) & forms.constants.signsOf(this.#settle(difference)) || Sign.ANY
  }

  #compare(name: string, a: Form, b: Form): Form | undefined {
    const [outcome, ...others] = Sign.members(this.#signsOfDifference(a, b)).map(
      HOLDS.get(name) as (sign: number) => boolean
    )
    return others.every((other) => other === outcome) ? this.#boolean(outcome) : undefined
  }

  #extremum(name: string, args: ReadonlyArray<Form>): Form {
    const all = [...new Set(args.flatMap((arg) => (isCallOf(arg, name) && arg.parts.length < 16 ? arg.parts : arg)))]
    const beats = (a: Form, b: Form): boolean =>
      !isBracket(a) || !isBracket(b) || a.size + b.size < 200
        ? !Sign.mayBeNegative(name === "max" ? this.#signsOfDifference(a, b) : this.#signsOfDifference(b, a))
        : false
    let kept: Array<Form> = all
    if (all.length <= 16) {
      kept = all.reduce<Array<Form>>(
        (best, arg) =>
          best.some((other) => beats(other, arg)) ? best : [...best.filter((other) => !beats(arg, other)), arg],
        []
      )
    }
    const ordered = kept.sort((a, b) => Number(a.isConstant) - Number(b.isConstant) || compareFactors(a, b))
    return kept.length === 1 ? kept[0] : this.#forms.compound("Call", ordered, name)
  }
}
