/** Forward-mode differentiation by one variable. It works bottom up, with a fixed number of new nodes for each link. */
import * as Result from "effect/Result"
import type { Schedule } from "../expr/header.ts"
import type { Binary, Call, Expr } from "../expr/model.ts"
import { apply, frozen, isDigit, num, one, zero } from "../expr/node.ts"
import { shareIfRepetitive } from "../expr/sharing.ts"
import { add, choose, div, mul, neg, pow, square, sub } from "../expr/smart-constructors.ts"
import { scanSparse, schedule } from "../expr/traversal.ts"
import { isConditional } from "../functions/laziness.ts"
import { standard } from "../functions/standard.ts"
import type { Table } from "../functions/table.ts"
import { throughBodies } from "./bodies.ts"
import {
  isPiecewise,
  isSelection,
  mayHaveInfiniteDerivative,
  partialsOf,
  powerByBase,
  powerByExponent
} from "./partials.ts"
import type { DerivativeError, MissingPartial } from "./errors.ts"

/** The derivative of a node by one name. */
export interface Derivative {
  readonly expr: Expr
  /** Whether it may be 0 on a whole interval, as that of `max(x, 0)` or `abs(x) - x` is. */
  readonly piecewise: boolean
  /** For a power with a constant exponent, the derivative of its base. */
  readonly ofBase?: Expr
}

const CONSTANT: Derivative = { expr: zero, piecewise: false }
const UNIT: Derivative = { expr: one, piecewise: false }

const HALF = /* @__PURE__ */ frozen(/* @__PURE__ */ num(0.5))

const makeDerivative = (expr: Expr, piecewise: boolean): Derivative =>
  isDigit(expr, 0) ? CONSTANT : { expr, piecewise }

/**
 * The chain rule for one operand. Where the operand is locally constant the result is 0, even if `outer` is undefined
 * there (`isSingular`), as in `sqrt(max(x, 0))` below 0. A first derivative cannot tell a constant piece from a
 * stationary point, so a piecewise operand counts as constant at those too.
 */
export const chain = (inner: Derivative, outer: Expr, isSingular: boolean): Expr => {
  const product = mul(outer, inner.expr)
  return isSingular && inner.piecewise && inner.expr._tag !== "Num"
    ? choose(apply("eq", inner.expr, zero), 0, product)
    : product
}

/** The derivative of the argument that `if`, `min` or `max` selects. The others need not be differentiable. */
const selected = (call: Call, derivatives: ReadonlyArray<Derivative>): Expr => {
  const { args, name } = call
  if (isConditional(call)) return choose(args[0], derivatives[1].expr, derivatives[2].expr)
  const isMax = standard.get(name)?.picks === "greatest"
  if (args.length === 2) {
    // Taking the mean at a tie makes corners that cancel add up to the true derivative, as in `max(x, 0) + min(x, 0)`.
    const [a, b] = derivatives.map(({ expr }) => expr)
    const [wins, loses] = (isMax ? ["gt", "lt"] : ["lt", "gt"]).map((test) => apply(test, ...args))
    return a === b ? a : choose(wins, a, choose(loses, b, mul(HALF, add(a, b))))
  }
  // Each argument is compared with the best of those after it. Intervals can decide that, but never `arg == max(…)`.
  let [best, derivative] = [args[args.length - 1], derivatives[args.length - 1].expr]
  for (let i = args.length - 2; i >= 0; i--) {
    derivative = choose(apply(isMax ? "ge" : "le", args[i], best), derivatives[i].expr, derivative)
    best = apply(isMax ? "max" : "min", args[i], best)
  }
  return derivative
}

/**
 * The quotient rule. A denominator `w ^ n` becomes `w ^ (n + 1)`, since its square would overflow after a few
 * derivatives.
 */
const quotientRule = (u: Expr, du: Expr, v: Expr, { expr: dv, ofBase }: Derivative): Expr => {
  if (ofBase === undefined || v._tag !== "Pow" || v.right._tag !== "Num" || v.right.value <= 0) {
    return div(sub(mul(du, v), mul(u, dv)), square(v))
  }
  return div(sub(mul(du, v.left), mul(v.right, mul(u, ofBase))), pow(v.left, add(v.right, one)))
}

const productRule = (u: Expr, du: Derivative, v: Expr, dv: Derivative): Expr => {
  if (dv === CONSTANT) return mul(du.expr, v)
  return du === CONSTANT ? mul(u, dv.expr) : add(mul(du.expr, v), mul(u, dv.expr))
}

/** The rules of differentiation by one variable. */
class Rules {
  /** The first partial derivative that was needed and is not there. */
  missing: MissingPartial | undefined = undefined
  readonly #name: string
  readonly #functions: Table

  constructor(name: string, functions: Table) {
    this.#name = name
    this.#functions = functions
  }

  /**
   * The derivative of a node from those of its operands. It is not called if they are all constant, except for a leaf.
   */
  derivativeOf(node: Expr, operands: ReadonlyArray<Derivative>): Derivative {
    switch (node._tag) {
      case "Var":
        return node.name === this.#name ? UNIT : CONSTANT
      case "Num":
      case "Const":
        return CONSTANT
      case "Neg":
        return makeDerivative(neg(operands[0].expr), operands[0].piecewise)
      case "Call":
        return operands.length === 0 ? CONSTANT : this.#ofCall(node, operands)
      case "Add":
      case "Sub":
      case "Mul":
      case "Div":
      case "Pow":
        return this.#ofOperator(node, operands[0], operands[1])
    }
  }

  #ofOperator(node: Binary, du: Derivative, dv: Derivative): Derivative {
    const { left: u, right: v } = node
    const piecewise = du.piecewise || dv.piecewise
    switch (node._tag) {
      case "Add":
        return makeDerivative(add(du.expr, dv.expr), piecewise)
      case "Sub":
        return makeDerivative(sub(du.expr, dv.expr), piecewise)
      case "Mul":
        return makeDerivative(productRule(u, du, v, dv), piecewise)
      case "Div":
        return makeDerivative(dv === CONSTANT ? div(du.expr, v) : quotientRule(u, du.expr, v, dv), piecewise)
      case "Pow": {
        const byBase = du === CONSTANT ? zero : this.#through(node, powerByBase(node), du)
        if (dv === CONSTANT) return isDigit(byBase, 0) ? CONSTANT : { expr: byBase, piecewise, ofBase: du.expr }
        const byExponent = this.#through(node, powerByExponent(node, du === CONSTANT || du.piecewise), dv)
        return makeDerivative(add(byBase, byExponent), piecewise)
      }
    }
  }

  #ofCall(call: Call, derivatives: ReadonlyArray<Derivative>): Derivative {
    if (isSelection(call, this.#functions)) return makeDerivative(selected(call, derivatives), true)
    const partials = partialsOf(call, this.#functions)
    let sum: Expr = zero
    for (const [position, inner] of derivatives.entries()) {
      if (inner === CONSTANT) continue
      if (partials[position] === undefined) this.missing ??= { call, position }
      sum = add(sum, this.#through(call, partials[position] ?? zero, inner))
    }
    return makeDerivative(sum, isPiecewise(call, this.#functions) || derivatives.some((inner) => inner.piecewise))
  }

  #through(node: Expr, outer: Expr, inner: Derivative): Expr {
    return chain(inner, outer, inner.piecewise && mayHaveInfiniteDerivative(node, this.#functions))
  }
}

/** The derivative of each root of a schedule by one variable. */
export const differentiateAll = (
  plan: Schedule,
  name: string,
  functions: Table
): Result.Result<Array<Expr>, MissingPartial> => {
  const rules = new Rules(name, functions)
  const derivatives = scanSparse(plan, CONSTANT, (node, operands) => rules.derivativeOf(node, operands))
  const { missing } = rules
  return missing === undefined ? Result.succeed(plan.roots.map((root) => derivatives[root].expr)) : Result.fail(missing)
}

/** The derivative by one variable. */
export const differentiate = (expr: Expr, name: string, functions: Table): Result.Result<Expr, DerivativeError> =>
  throughBodies([expr], functions, (unfolded, table) => {
    const derivatives = differentiateAll(schedule(shareIfRepetitive(unfolded[0])), name, table)
    return Result.isFailure(derivatives) ? Result.fail(derivatives.failure) : Result.succeed(derivatives.success[0])
  })
