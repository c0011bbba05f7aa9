/** The quotients of one case of a proof, as a kind of number. */
import { exactValue } from "../../evaluate/fractions.ts"
import type { Kind, Operations } from "../../evaluate/kind.ts"
import { costOfLiteral } from "../../expr/literal.ts"
import * as Q from "../../number/fraction.ts"
import * as F from "../../polynomial/field.ts"
import type { Fraction } from "../../polynomial/field.ts"
import * as Sign from "../form/sign.ts"
import type { Elementary } from "./elementary.ts"

const truth = (holds: boolean): Fraction => (holds ? F.ONE : F.ZERO)

const operationsIn = (at: Elementary): Operations<Fraction> => {
  const withSignOf = (a: Fraction, size: Fraction): Fraction => F.scale(size, Q.int(BigInt(at.sign(a))))
  /** An odd root has no jump at 0, so it needs no case for that, as its body would. */
  const root = (x: Fraction, n: Q.Fraction): Fraction =>
    Q.isOdd(n) ? withSignOf(x, at.absolutePower(x, Q.reciprocal(n))) : at.power(x, Q.reciprocal(n))
  return {
    root: ([x, n]) => (n.factors.size > 0 || F.isZero(n) ? at.kernel("root()", [x, n]) : root(x, n.coefficient)),
    exp: ([x]) => at.exp(x),
    ln: ([x]) => at.ln(x),
    sin: ([x]) => at.circular(x)[0],
    cos: ([x]) => at.circular(x)[1],
    asin: ([x]) => at.arc("asin", x),
    atan: ([x]) => at.arc("atan", x),
    abs: ([x]) => withSignOf(x, x),
    max: (args) => args.reduce((best, arg) => (at.sign(at.subtract(arg, best)) > 0 ? arg : best)),
    floor: (args) => at.kernel("floor()", args),
    factorial: (args) => at.kernel("factorial()", args),
    lt: ([a, b]) => truth(at.compare(at.subtract(a, b)) < 0),
    eq: ([a, b]) => truth(at.vanishes(at.subtract(a, b))),
    if: ([condition, a, b]) => (at.vanishes(condition) ? b : a)
  }
}

/** The kind for a case, in which the given variables are positive. */
export const quotients = (at: Elementary, positive: ReadonlySet<string>): Kind<Fraction> => {
  const { budget } = at.field
  return {
    literal: (node) => {
      budget.check("digits", Math.abs(node.exact.scale))
      budget.spend(costOfLiteral(node, Infinity))
      return F.fromRational(Q.decimal(node.exact.value, node.exact.scale))
    },
    constant: (name) => (name === "pi" ? at.pi : at.exp(F.ONE)),
    variable: (name) =>
      at.generator(`variable ${name}`, () => ({ signs: positive.has(name) ? Sign.POSITIVE : Sign.ANY })),
    neg: F.negate,
    add: (a, b) => at.add(a, b),
    sub: (a, b) => at.subtract(a, b),
    mul: (a, b) => at.multiply(a, b),
    div: (a, b) => at.divide(a, b),
    pow: (a, b) => at.pow(a, b),
    truth: (a) => !at.vanishes(a),
    operations: operationsIn(at),
    byFacts: (definition, args) => {
      const constants = args.every(({ factors }) => factors.size === 0)
        ? args.map(({ coefficient }) => coefficient)
        : undefined
      const exact = constants && exactValue(definition, constants, budget.limits.digits, budget)
      return exact && F.fromRational(exact)
    },
    otherwise: (name, definition, args) => {
      // Of `f(x)` and `f(-x)`, only one is a kernel.
      const isMirrored = definition?.symmetry !== undefined && args.length > 0 && Q.isNegative(args[0].coefficient)
      const kernel = at.kernel(`${name}()`, isMirrored ? args.with(0, F.negate(args[0])) : args)
      return isMirrored && definition.symmetry === "odd" ? F.negate(kernel) : kernel
    }
  }
}
