/**
 * Shows that a continuous expression is constant on each interval of one variable, by its derivative in each case of a
 * proof.
 *
 * The cases divide an interval into finitely many sets. All but countably many points of a set have others of it close
 * by on both sides, and there the derivative along the set is that of the case's quotient. If that is always 0, the
 * function neither rises nor falls (Dini). So a case that holds only at isolated points needs no proof.
 */
import { LimitExceeded } from "../../core/limits.ts"
import { abort, NoValue, unlessNoValue } from "../../core/abort.ts"
import type { Expr } from "../../expr/model.ts"
import { reduce } from "../../expr/traversal.ts"
import { isConditional } from "../../functions/laziness.ts"
import { standardDefinition } from "../../functions/standard.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as F from "../../polynomial/field.ts"
import type { Quotient } from "../../polynomial/field.ts"
import * as P from "../../polynomial/polynomial.ts"
import type { Boundary } from "./case.ts"
import type { ElementaryCase } from "./elementary.ts"
import type { Generator } from "./generators.ts"
import { quotientOf } from "./products.ts"
import type { Claim } from "./prove.ts"

const isNeverZero = (node: Expr, positive: ReadonlySet<string>): boolean =>
  node._tag === "Const" || (node._tag === "Num" && node.value > 0) || (node._tag === "Var" && positive.has(node.name))

/** Whether a node is continuous in those of its operands that vary, and of a kind whose derivative is known here. */
const isSmoothIn = (node: Expr, varies: ReadonlyArray<boolean>, positive: ReadonlySet<string>): boolean => {
  switch (node._tag) {
    case "Pow":
      // `0^x` is discontinuous at 0.
      return !varies[1] || isNeverZero(node.left, positive)
    case "Call": {
      if (isConditional(node)) return !varies[0]
      const definition = standardDefinition(node.name, node.args.length)
      if (definition === undefined || definition.jumps === true) return false
      return definition.name !== "root" || node.args[1]._tag === "Num"
    }
    case "Num":
    case "Var":
    case "Const":
    case "Neg":
    case "Add":
    case "Sub":
    case "Mul":
    case "Div":
      return true
  }
}

/** Whether an expression is certainly continuous in a variable, which `hasZeroDerivativeIn` requires. */
export const isContinuousIn = (expr: Expr, name: string, positive: ReadonlySet<string>): boolean =>
  reduce<"fixed" | "continuous" | "unknown">(expr, (node, operands) => {
    if (node._tag === "Var" && node.name === name) return "continuous"
    if (operands.includes("unknown")) return "unknown"
    const varies = operands.map((operand) => operand === "continuous")
    return !varies.includes(true) ? "fixed" : isSmoothIn(node, varies, positive) ? "continuous" : "unknown"
  }) !== "unknown"

/** The argument of a generator that is a differentiable function. Any other generator is the variable or a constant. */
const operandOf = ({ angle, arc, exponent, log, root }: Generator): Quotient | undefined => {
  const factor = root?.of ?? log
  return factor === undefined ? (exponent ?? angle ?? arc?.of) : quotientOf(factor)
}

const indexesIn = ({ factors }: Quotient): Array<number> =>
  [...factors.keys()].flatMap(({ polynomial }) => [...P.degrees(polynomial).keys()])

/** The derivatives of the quotients of one case. */
class Derivatives {
  readonly #context: ElementaryCase
  readonly #name: string
  readonly #ofGenerators = new Map<number, Quotient>()

  constructor(context: ElementaryCase, name: string) {
    this.#context = context
    this.#name = name
  }

  of(a: Quotient): Quotient {
    const { all } = this.#context.generators
    const needed = new Set(indexesIn(a))
    for (const index of needed) for (const inner of indexesIn(operandOf(all[index]) ?? F.ONE)) needed.add(inner)
    this.#context.field.budget.spend(needed.size)
    // A generator is made of earlier ones, so this order needs no recursion.
    for (const index of [...needed].sort((i, j) => i - j))
      if (!this.#ofGenerators.has(index)) this.#ofGenerators.set(index, this.#ofGenerator(index))
    return this.#ofQuotient(a)
  }

  #ofQuotient(a: Quotient): Quotient {
    const context = this.#context
    const parts = Array.from(a.factors, ([factor, exponent]) => {
      const derivative = F.scale(this.#ofPolynomial(factor.polynomial), Q.int(BigInt(exponent)))
      return context.multiply(derivative, context.field.product([a, context.field.power(quotientOf(factor), -1)]))
    })
    return context.field.sum(parts)
  }

  #ofPolynomial(p: P.Polynomial): Quotient {
    const context = this.#context
    const parts = Array.from(P.degrees(p).keys(), (index) => {
      const inner = this.#ofGenerators.get(index) ?? F.ZERO
      return F.isZero(inner) ? inner : context.multiply(inner, context.field.reduce(P.derivative(p, index)))
    })
    return context.field.sum(parts)
  }

  #ofGenerator(index: number): Quotient {
    const context = this.#context
    const generator = context.generators.all[index]
    const operand = operandOf(generator)
    if (operand === undefined) return generator.variable === this.#name ? F.ONE : F.ZERO
    const inner = this.#ofQuotient(operand)
    if (F.isZero(inner)) return inner
    const { angle, arc, exponent, root } = generator
    const [self, u] = [context.field.reduce(P.variable(index)), this.#inThisCase(operand)]
    if (exponent !== undefined) return context.multiply(inner, self)
    if (angle !== undefined) return F.scale(context.multiply(inner, context.add(F.ONE, context.raise(self, 2))), Q.HALF)
    if (arc?.name === "atan") return context.divide(inner, context.add(F.ONE, context.raise(u, 2)))
    // A further case covers the points where the derivative is infinite. In that case the generator is constant.
    if (arc !== undefined) {
      const radicand = context.subtract(F.ONE, context.raise(u, 2))
      return context.vanishes(radicand) ? F.ZERO : this.#divide(inner, context.power(radicand, Q.HALF))
    }
    if (root === undefined) return context.divide(inner, u)
    return context.vanishes(u)
      ? F.ZERO
      : F.scale(context.multiply(self, this.#divide(inner, u)), Q.make(1n, BigInt(root.order)))
  }

  /** A divisor that only now turns out to be 0 ends the proof, since the expression may have a value all the same. */
  #divide(a: Quotient, b: Quotient): Quotient {
    const quotient = unlessNoValue(() => this.#context.divide(a, b))
    if (quotient === undefined) abort(new LimitExceeded("work", this.#context.field.budget.limits.work))
    return quotient
  }

  /** A quotient that another case may have made, under the relations of this one. */
  #inThisCase({ coefficient, factors }: Quotient): Quotient {
    const context = this.#context
    const powers = Array.from(factors, ([{ polynomial }, exponent]) =>
      context.raise(context.field.reduce(polynomial), exponent)
    )
    return context.multiply(F.fromFraction(coefficient), ...powers)
  }

  /** Whether a boundary holds only at isolated points, apart from those that are left to further cases. */
  isIsolated(boundary: Boundary): boolean {
    const { generators } = this.#context
    if (typeof boundary === "string")
      return !this.#context.vanishes(this.of(generators.named(boundary)?.angle ?? F.ZERO))
    const hasOnlyTheVariable = indexesIn(quotientOf(boundary)).every(
      (index) => generators.all[index].variable === this.#name
    )
    return hasOnlyTheVariable || !this.#context.vanishes(this.of(quotientOf(boundary)))
  }
}

/** The claim that the derivative of a difference with respect to a variable is 0. It can abort with `NoValue`. */
export const hasZeroDerivativeIn =
  (name: string): Claim =>
  (context, difference) => {
    const derivatives = new Derivatives(context, name)
    if (context.assumptions.boundaries.toReversed().some((boundary) => derivatives.isIsolated(boundary)))
      abort(new NoValue())
    const derivative = derivatives.of(difference())
    for (const angle of context.angles) context.boundaries.add(angle)
    return F.isZero(derivative)
  }
