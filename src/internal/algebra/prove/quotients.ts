/** The number domain that evaluates an expression to a quotient of polynomials, in one case of a proof. */
import { abort, NoValue } from "../../core/abort.ts"
import { exactValue } from "../../evaluate/fractions.ts"
import { interpret } from "../../evaluate/interpreter.ts"
import { type NumberDomain, type Operations, Semantics } from "../../evaluate/number-domain.ts"
import { costOfLiteral } from "../../expr/literal.ts"
import type { Definition } from "../../functions/definition.ts"
import { templateOf } from "../../functions/template.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as R from "../../number/interval/rational-interval.ts"
import * as F from "../../polynomial/field.ts"
import type { Quotient } from "../../polynomial/field.ts"
import * as Sign from "../../number/interval/sign.ts"
import { declaredRange, declaredSigns, isIntegerValued, shiftOfGamma } from "../../form/facts.ts"
import type { ElementaryCase } from "./elementary.ts"
import type { Hypotheses } from "./case.ts"
import { integer } from "./products.ts"

const truth = (holds: boolean): Quotient => (holds ? F.ONE : F.ZERO)

/** A call as a generator, with the range and the sign that its definition states. */
const kernelOfCall = (context: ElementaryCase, definition: Definition, args: ReadonlyArray<Quotient>): Quotient => {
  const { name, sign } = definition
  const range = definition.range && declaredRange(definition)
  const isInteger = isIntegerValued(definition, args.length)
  if (args.length === 0 || sign === undefined || sign === "positive") {
    return context.kernel(`${name}()`, args, () => ({ signs: declaredSigns(definition), range, isInteger }))
  }
  // A generator has the same signs in every case, so the absolute value gets one generator for each side of 0.
  const side = context.compare(args[0])
  if (side === 0) return F.ZERO
  const size = context.kernel(`${name}() ${side}`, args, () => ({
    signs: sign === "same" ? Sign.POSITIVE : Sign.NON_NEGATIVE,
    range: range && R.abs(R.intersect(range, R.ofSigns(Sign.of(side)))),
    isInteger
  }))
  return side > 0 ? size : F.negate(size)
}

/** How far apart two arguments of the gamma function may be, for one value to be written in terms of the other. */
const MOST_STEPS = 32

/**
 * The values of the gamma function in one case, by `Γ(x + 1) = x Γ(x)` where that applies. It only links arguments
 * that both occur, so that neither is a pole, and no factor between them is 0.
 * It can abort with `NoValue`.
 */
const gammasIn = (context: ElementaryCase): ((x: Quotient, make: () => Quotient) => Quotient) => {
  const known: Array<{ readonly x: Quotient; readonly value: Quotient }> = []
  const rising = (from: Quotient, length: number): Quotient =>
    context.multiply(...Array.from({ length }, (_, i) => context.add(from, integer(i))))
  return (x, make) => {
    if (x.factors.size === 0 && Q.isInteger(x.coefficient) && Q.sign(x.coefficient) <= 0) abort(new NoValue())
    context.field.budget.spend(known.length)
    for (const other of known) {
      const { coefficient, factors } = context.field.lowestTerms(context.subtract(x, other.x))
      const steps = Q.toNumber(coefficient)
      if (factors.size > 0 || !Q.isInteger(coefficient) || Math.abs(steps) > MOST_STEPS) continue
      context.generators.hasUsedRelations = true
      return steps < 0
        ? context.divide(other.value, rising(x, -steps))
        : context.multiply(other.value, rising(other.x, steps))
    }
    const value = make()
    known.push({ x, value })
    return value
  }
}

const operationsIn = (context: ElementaryCase): Operations<Quotient> => {
  const withSignOf = (a: Quotient, size: Quotient): Quotient => F.scale(size, Q.int(BigInt(context.sign(a))))
  /** An odd root is continuous at 0, so it needs no case for that, as its body would. */
  const root = (x: Quotient, n: Q.Fraction): Quotient =>
    Q.isOdd(n) ? withSignOf(x, context.absolutePower(x, Q.reciprocal(n))) : context.power(x, Q.reciprocal(n))
  return {
    root: ([x, n]) => (n.factors.size > 0 || F.isZero(n) ? context.kernel("root()", [x, n]) : root(x, n.coefficient)),
    exp: ([x]) => context.exp(x),
    ln: ([x]) => context.ln(x),
    sin: ([x]) => context.circular(x)[0],
    cos: ([x]) => context.circular(x)[1],
    asin: ([x]) => context.arc("asin", x),
    atan: ([x]) => context.arc("atan", x),
    abs: ([x]) => withSignOf(x, x),
    max: (args) => args.reduce((best, arg) => (context.sign(context.subtract(arg, best)) > 0 ? arg : best)),
    floor: ([x]) => context.floor(x),
    factorial: ([n]) => {
      context.forbidNegative(n)
      // Returning `undefined` leaves the call to the facts in its definition.
      return undefined
    },
    lt: ([a, b]) => truth(context.compare(context.subtract(a, b)) < 0),
    eq: ([a, b]) => truth(context.vanishes(context.subtract(a, b))),
    if: ([condition, a, b]) => (context.vanishes(condition) ? b : a)
  }
}

/** The number domain of one case. */
export const quotientDomain = (context: ElementaryCase, given: Hypotheses): NumberDomain<Quotient> => {
  const { budget } = context.field
  const { functions, positive } = given
  const gamma = gammasIn(context)

  const opaque = (definition: Definition, args: ReadonlyArray<Quotient>): Quotient => {
    // Of `f(x)` and `f(-x)`, only one is a kernel.
    const isMirrored = definition.symmetry !== undefined && args.length > 0 && Q.isNegative(args[0].coefficient)
    const kernel = kernelOfCall(context, definition, isMirrored ? args.with(0, F.negate(args[0])) : args)
    return isMirrored && definition.symmetry === "odd" ? F.negate(kernel) : kernel
  }

  const byRecurrence: NumberDomain<Quotient>["otherwise"] = (name, definition, args) => {
    if (definition === undefined) return context.kernel(`${name}()`, args)
    const shift = context.generators.usesRelations ? shiftOfGamma(definition, args.length) : undefined
    if (shift === undefined) return opaque(definition, args)
    return gamma(context.add(args[0], F.fromFraction(shift)), () => opaque(definition, args))
  }

  /** Inside an identity no further one is used, since it may call its own function. */
  const byIdentity = (definition: Definition | undefined, args: ReadonlyArray<Quotient>): Quotient | undefined => {
    if (definition?.identity === undefined || !context.generators.usesRelations) return undefined
    const template = templateOf({ ...definition, body: definition.identity }, args.length)
    context.generators.hasUsedRelations = true
    return template && interpret(template, new Semantics({ ...domain, otherwise: byRecurrence }, functions, args))
  }

  const domain: NumberDomain<Quotient> = {
    literal: (node) => {
      budget.check("digits", Math.abs(node.exact.scale))
      budget.spend(costOfLiteral(node, Infinity))
      return F.fromFraction(Q.decimal(node.exact.value, node.exact.scale))
    },
    constant: (name) => (name === "pi" ? context.pi : context.exp(F.ONE)),
    variable: (name) =>
      context.generator(`variable ${name}`, () => ({
        signs: positive.has(name) ? Sign.POSITIVE : Sign.ANY,
        variable: name,
        isInteger: given.integer.has(name)
      })),
    neg: F.negate,
    add: (a, b) => context.add(a, b),
    sub: (a, b) => context.subtract(a, b),
    mul: (a, b) => context.multiply(a, b),
    div: (a, b) => context.divide(a, b),
    pow: (a, b) => context.pow(a, b),
    truth: (a) => !context.vanishes(a),
    operations: operationsIn(context),
    byFacts: (definition, args) => {
      const constants = args.every(({ factors }) => factors.size === 0)
        ? args.map(({ coefficient }) => coefficient)
        : undefined
      const exact = constants && exactValue(definition, constants, budget.limits.digits, budget)
      return exact && F.fromFraction(exact)
    },
    otherwise: (name, definition, args) => byIdentity(definition, args) ?? byRecurrence(name, definition, args)
  }
  return domain
}
