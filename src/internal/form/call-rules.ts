/**
 * Identities of the standard functions that a function definition cannot state. Each keeps the value where there is
 * one.
 */
import type { StandardName } from "../functions/standard.ts"
import * as Q from "../number/rational/fraction.ts"
import * as Sign from "../number/interval/sign.ts"
import { type ByName, isBooleanValued, isIntegerValued } from "./facts.ts"
import { type Circular, inverseTrigonometric, trigonometric } from "./angles.ts"
import type { Arithmetic } from "./arithmetic.ts"
import { comparisonWith, mergeComparisons } from "./comparisons.ts"
import { degreeOf, type Form, isCallOf, isFailing, isNaturalPower } from "./form.ts"
import { signsOf } from "./ranges.ts"
import { splitOddRoot } from "./roots.ts"

/** What a rule needs in order to build its result. */
interface CallContext {
  readonly forms: Arithmetic
  standard(name: StandardName, ...args: ReadonlyArray<Form>): Form
  decide(condition: Form): boolean | undefined
}

/** A simpler form for a call, if the rule has one. */
type CallRule = (calls: CallContext, args: ReadonlyArray<Form>) => Form | undefined

/** Whether a form is 0 or 1. */
const isBoolean = (form: Form): boolean =>
  form.kind === "Call" && form.definition !== undefined && isBooleanValued(form.definition)

/** Whether a form is certainly an integer. Only its top `depth` levels are inspected. */
const isInteger = (form: Form, depth = 3): boolean => {
  const isIntegerPart = (part: Form): boolean => depth > 0 && isInteger(part, depth - 1)
  switch (form.kind) {
    case "Rational":
      return Q.isInteger(form.value)
    case "Call":
      return (
        form.definition !== undefined &&
        (isBooleanValued(form.definition) || isIntegerValued(form.definition, form.args.length))
      )
    case "Power":
      return isNaturalPower(form) && isIntegerPart(form.base)
    case "Product":
      return form.factors.every(isIntegerPart)
    case "Sum":
      return form.terms.every(([monomial, coefficient]) => Q.isInteger(coefficient) && isIntegerPart(monomial))
    case "Leaf":
    case "Verbatim":
      return false
  }
}

const asBoolean = (calls: CallContext, form: Form): Form =>
  isBoolean(form) ? form : calls.standard("ne", form, calls.forms.zero)

/** `sqrt(a ± sqrt(c))` is `sqrt((a + d) / 2) ± sqrt((a - d) / 2)` with `d² = a² - c`, if that leaves one root. */
const denestedRoot = (calls: CallContext, x: Form): Form | undefined => {
  const { forms } = calls
  const terms = x.isConstant && x.kind === "Sum" && x.terms.length === 2 ? x.terms : []
  const [rational, surd] = [terms.find(([part]) => part === forms.one), terms.find(([part]) => part !== forms.one)]
  if (rational === undefined || surd === undefined || surd[0].signs !== Sign.POSITIVE || Q.isNegative(rational[1]))
    return undefined
  const [a, b, radicand] = [rational[1], surd[1], forms.multiply(surd[0], surd[0]).value]
  const square = radicand && Q.sub(Q.mul(a, a), Q.mul(Q.mul(b, b), radicand))
  const d = square === undefined || Q.isNegative(square) ? undefined : Q.root(square, 2n)
  if (d === undefined) return undefined
  const [p, q] = [Q.add(a, d), Q.sub(a, d)].map((twice) => calls.standard("sqrt", forms.number(Q.mul(twice, Q.HALF))))
  return p.value === undefined && q.value === undefined ? undefined : forms.add(p, q, Q.int(BigInt(Q.sign(b))))
}

/** An `n`th root as a power, where that has the same values and is no longer. */
const rootAsPower = (forms: Arithmetic, x: Form, n: Q.Fraction): Form | undefined => {
  if (Q.isOne(n)) return x
  if (Q.isZero(n) || x === forms.zero) return undefined
  const isOdd = Q.isOdd(n)
  const power = (base: Form): Form => forms.power(base, forms.number(Q.reciprocal(n)))
  if (x.value !== undefined)
    return !Q.isNegative(x.value) ? power(x) : isOdd ? forms.negate(power(forms.negate(x))) : undefined
  if (isOdd && x.kind === "Power") {
    const degree = degreeOf(x)
    const left = degree && Q.div(degree, n)
    if (left !== undefined && Q.isInteger(left)) return forms.power(x.base, forms.number(left))
  }
  const candidate = !isOdd || !Sign.mayBeNegative(x.signs) ? power(x) : undefined
  return candidate !== undefined && candidate.size <= x.size + 1 ? candidate : undefined
}

/** Moves perfect powers out of an odd root, unless the result is larger. */
const partialRoot = (
  calls: CallContext,
  name: "cbrt" | "root",
  [x, ...index]: ReadonlyArray<Form>
): Form | undefined => {
  const { forms } = calls
  const n = name === "cbrt" ? Q.int(3n) : index[0].value
  const parts = n !== undefined && Q.isOdd(n) && !Q.isNegative(n) ? splitOddRoot(forms, x, n.numerator) : undefined
  if (parts === undefined) return undefined
  const [outside, inside] = parts
  const root = forms.multiply(outside, calls.standard(name, inside, ...index))
  // The cube root of a number is printed shorter than its `size` suggests.
  return (name === "cbrt" && inside.value !== undefined) || root.size <= forms.rawCall(name, x, ...index).size
    ? root
    : undefined
}

/** The logarithm of a power of its base. */
const logOfPower = (forms: Arithmetic, x: Form, base: Form): Form | undefined => {
  if (base === forms.one || !Sign.mayBePositive(base.signs)) return undefined
  if (x === base || x === forms.one) return x === base ? forms.one : forms.zero
  if (x.kind !== "Power") return undefined
  if (x.base === base) return x.exponent
  const isReciprocalOfPower = x.exponent === forms.minusOne && x.base.kind === "Power" && x.base.base === base
  return isReciprocalOfPower ? forms.negate(x.base.exponent) : undefined
}

const reducedAngle =
  (name: Circular): CallRule =>
  ({ forms }, [angle]) =>
    trigonometric(forms, name, angle)

const tabulatedAngle =
  (name: "asin" | "acos" | "atan"): CallRule =>
  ({ forms }, [x]) =>
    inverseTrigonometric(forms, name, x)

const angleInRightHalfPlane: CallRule = (calls, [y, x]) =>
  x.value !== undefined && Q.sign(x.value) > 0 && (y.isConstant || x === calls.forms.one)
    ? calls.standard("atan", calls.forms.divide(y, x))
    : undefined

const absByKnownSign: CallRule = ({ forms }, [x]) => {
  const signs = signsOf(forms, x)
  return !Sign.mayBeNegative(signs) ? x : !Sign.mayBePositive(signs) ? forms.negate(x) : forms.abs(x)
}

const knownSign: CallRule = ({ forms }, [x]) => {
  const [sign, other] = Sign.members(signsOf(forms, x))
  return other === undefined ? forms.integer(BigInt(sign)) : isCallOf(x, "sign") ? x : undefined
}

const roundingOfInteger: CallRule = (_, args) => (args.length === 1 && isInteger(args[0]) ? args[0] : undefined)

/** The standard comparison that holds exactly where a call does not. */
const oppositeComparison = (forms: Arithmetic, form: Form): Form | undefined => {
  const outcomes = form.kind === "Call" && form.args.length === 2 ? form.definition?.comparison : undefined
  if (form.kind !== "Call" || outcomes === undefined) return undefined
  const opposite = outcomes.map((outcome) => 1 - outcome)
  return comparisonWith(forms, opposite, form.args)
}

const negation: CallRule = (calls, [x]) => {
  const holds = calls.decide(x)
  if (holds !== undefined) return calls.forms.truth(!holds)
  return isCallOf(x, "not") ? asBoolean(calls, x.args[0]) : oppositeComparison(calls.forms, x)
}

/** The rule for `and` or `or`. A known operand either decides the result, as false does for `and`, or drops out. */
const connective =
  (name: "and" | "or"): CallRule =>
  (calls, [a, b]) => {
    const decisive = name === "or"
    const [first, second] = [calls.decide(a), calls.decide(b)]
    if (first === decisive || second === decisive) return calls.forms.truth(decisive)
    if (first !== undefined) return asBoolean(calls, b)
    if (second !== undefined || a === b) return asBoolean(calls, a)
    return mergeComparisons(calls.forms, name, a, b)
  }

const chosenBranch: CallRule = (calls, [condition, whenTrue, whenFalse]) => {
  const holds = calls.decide(condition)
  if (holds !== undefined) return holds ? whenTrue : whenFalse
  if (whenTrue === whenFalse && !isFailing(whenTrue)) return whenTrue
  return whenTrue === calls.forms.one && whenFalse === calls.forms.zero ? asBoolean(calls, condition) : undefined
}

/** The rule of each function that has one. */
export const CALL_RULES: ByName<CallRule> = {
  sqrt: (calls, [x]) => denestedRoot(calls, x) ?? calls.forms.power(x, calls.forms.number(Q.HALF)),
  cbrt: (calls, args) => rootAsPower(calls.forms, args[0], Q.int(3n)) ?? partialRoot(calls, "cbrt", args),
  root: (calls, [x, n]) => n.value && (rootAsPower(calls.forms, x, n.value) ?? partialRoot(calls, "root", [x, n])),
  hypot: (calls, args) => (args.length === 1 ? calls.standard("abs", args[0]) : undefined),
  exp: ({ forms }, [x]) => forms.power(forms.e, x),
  ln: ({ forms }, [x]) => logOfPower(forms, x, forms.e),
  log2: ({ forms }, [x]) => logOfPower(forms, x, forms.integer(2n)),
  log10: ({ forms }, [x]) => logOfPower(forms, x, forms.integer(10n)),
  log: (calls, [x, base = calls.forms.e]) =>
    base === calls.forms.e ? calls.standard("ln", x) : logOfPower(calls.forms, x, base),
  sin: reducedAngle("sin"),
  cos: reducedAngle("cos"),
  tan: reducedAngle("tan"),
  cot: reducedAngle("cot"),
  sec: reducedAngle("sec"),
  csc: reducedAngle("csc"),
  asin: tabulatedAngle("asin"),
  acos: tabulatedAngle("acos"),
  atan: tabulatedAngle("atan"),
  atan2: angleInRightHalfPlane,
  abs: absByKnownSign,
  sign: knownSign,
  floor: roundingOfInteger,
  ceil: roundingOfInteger,
  trunc: roundingOfInteger,
  round: roundingOfInteger,
  mod: ({ forms }, [a, b]) => (a === forms.zero || a === b ? forms.zero : undefined),
  not: negation,
  and: connective("and"),
  or: connective("or"),
  if: chosenBranch
}
