/** Forward mode: the slopes by one variable, bottom up, with a fixed number of new nodes for each link of the DAG. */
import * as Result from "effect/Result"
import type { Schedule } from "../../expr/header.ts"
import type { Call, CasesWithNode, Expr } from "../../expr/model.ts"
import { apply, isDigit, num, one, zero } from "../../expr/node.ts"
import { shareIfRepetitive } from "../../expr/sharing.ts"
import { add, choose, div, mul, neg, pow, square, sub } from "../../expr/tidy.ts"
import { applyCases, reducePlan, scan, schedule } from "../../expr/traversal.ts"
import { isConditional } from "../../functions/laziness.ts"
import { standard } from "../../functions/standard.ts"
import type { Table } from "../../functions/table.ts"
import { throughBodies } from "./bodies.ts"
import {
  type DerivativeError,
  isPiecewise,
  isSelection,
  mayBeSteep,
  type MissingPartial,
  partialsOf,
  powerByBase,
  powerByExponent
} from "./partials.ts"

/** The derivative of a node by one name. */
export interface Slope {
  readonly expr: Expr
  /** Whether it may be 0 on a whole stretch, as that of `max(x, 0)` or `abs(x) - x` is. */
  readonly piecewise: boolean
  /** For a power with a constant exponent, the slope of its base. */
  readonly ofBase?: Expr
}

const CONSTANT: Slope = { expr: zero, piecewise: false }
const UNIT: Slope = { expr: one, piecewise: false }

const HALF = num(0.5)

const slope = (expr: Expr, piecewise: boolean): Slope => (isDigit(expr, 0) ? CONSTANT : { expr, piecewise })

/**
 * The chain rule for one operand. Where the operand is flat so is the result, even if a steep `outer` has no value
 * there, as in `sqrt(max(x, 0))` below 0. A first derivative cannot tell a flat stretch from a stationary point, so a
 * piecewise operand counts as flat at those too.
 */
export const chain = (inner: Slope, outer: Expr, isSteep: boolean): Expr => {
  const product = mul(outer, inner.expr)
  return isSteep && inner.piecewise && inner.expr._tag !== "Num"
    ? choose(apply("eq", inner.expr, zero), 0, product)
    : product
}

/** The slope of the argument that `if`, `min` or `max` picks. The others need not have one. */
const selected = (call: Call, slopes: ReadonlyArray<Slope>): Expr => {
  const { args, name } = call
  if (isConditional(call)) return choose(args[0], slopes[1].expr, slopes[2].expr)
  if (args.length === 2) {
    // The mean at a tie makes kinks that cancel add up to the true slope, as in `max(x, 0) + min(x, 0)`.
    const [a, b] = slopes.map(({ expr }) => expr)
    const [wins, loses] = (standard.get(name)?.picks === "greatest" ? ["gt", "lt"] : ["lt", "gt"]).map((test) =>
      apply(test, ...args)
    )
    return a === b ? a : choose(wins, a, choose(loses, b, mul(HALF, add(a, b))))
  }
  const last = slopes[args.length - 1].expr
  return slopes.slice(0, -1).reduceRight((rest, { expr }, i) => choose(apply("eq", args[i], call), expr, rest), last)
}

/** Below `w ^ n` comes `w ^ (n + 1)`. Its square would overflow after a few derivatives. */
const quotientRule = (u: Expr, du: Expr, v: Expr, { expr: dv, ofBase }: Slope): Expr => {
  if (ofBase === undefined || v._tag !== "Pow" || v.right._tag !== "Num" || v.right.value <= 0) {
    return div(sub(mul(du, v), mul(u, dv)), square(v))
  }
  return div(sub(mul(du, v.left), mul(v.right, mul(u, ofBase))), pow(v.left, add(v.right, one)))
}

/** The derivative of each root of a schedule by one variable. */
export const differentiateAll = (
  plan: Schedule,
  name: string,
  functions: Table
): Result.Result<Array<Expr>, MissingPartial> => {
  let missing: MissingPartial | undefined

  const through = (node: Expr, outer: () => Expr, inner: Slope): Expr =>
    inner === CONSTANT ? zero : chain(inner, outer(), inner.piecewise && mayBeSteep(node, functions))

  const binary =
    <Node>(rule: (left: Slope, right: Slope, node: Node) => Expr) =>
    ({ left, right }: { readonly left: Slope; readonly right: Slope }, node: Node): Slope =>
      left === CONSTANT && right === CONSTANT
        ? CONSTANT
        : slope(rule(left, right, node), left.piecewise || right.piecewise)

  const cases: CasesWithNode<Slope> = {
    Num: () => CONSTANT,
    Const: () => CONSTANT,
    Var: (variable) => (variable.name === name ? UNIT : CONSTANT),
    Neg: ({ operand }) => (operand === CONSTANT ? CONSTANT : slope(neg(operand.expr), operand.piecewise)),
    Add: binary((du, dv) => add(du.expr, dv.expr)),
    Sub: binary((du, dv) => sub(du.expr, dv.expr)),
    Mul: binary((du, dv, { left: u, right: v }) => add(mul(du.expr, v), mul(u, dv.expr))),
    Div: binary((du, dv, { left: u, right: v }) =>
      dv === CONSTANT ? div(du.expr, v) : quotientRule(u, du.expr, v, dv)
    ),
    Pow: ({ left: du, right: dv }, power) => {
      if (du === CONSTANT && dv === CONSTANT) return CONSTANT
      const byBase = through(power, () => powerByBase(power), du)
      const byExponent = through(power, () => powerByExponent(power, du === CONSTANT || du.piecewise), dv)
      const total = slope(add(byBase, byExponent), du.piecewise || dv.piecewise)
      return total === CONSTANT || dv !== CONSTANT
        ? total
        : { expr: total.expr, piecewise: total.piecewise, ofBase: du.expr }
    },
    Call: ({ args }, call) => {
      if (args.every((arg) => arg === CONSTANT)) return CONSTANT
      if (isSelection(call, functions)) return slope(selected(call, args), true)
      const partials = partialsOf(call, functions)
      const partial = (position: number): Expr => {
        if (partials[position] === undefined) missing ??= { call, position }
        return partials[position] ?? zero
      }
      const sum = args.reduce<Expr>(
        (total, arg, i) =>
          add(
            total,
            through(call, () => partial(i), arg)
          ),
        zero
      )
      return slope(sum, isPiecewise(call, functions) || args.some((arg) => arg.piecewise))
    }
  }

  const step = (node: Expr, children: ReadonlyArray<Slope>): Slope => applyCases(cases, node, children)
  const all = plan.roots.length === 1 ? undefined : scan(plan, step)
  const slopes = all === undefined ? [reducePlan(plan, step).expr] : plan.roots.map((root) => all[root].expr)
  return missing === undefined ? Result.succeed(slopes) : Result.fail(missing)
}

/** The derivative by one variable. */
export const differentiate = (expr: Expr, name: string, functions: Table): Result.Result<Expr, DerivativeError> =>
  throughBodies([expr], functions, ([unfolded], table) =>
    Result.map(differentiateAll(schedule(shareIfRepetitive(unfolded)), name, table), ([first]) => first)
  )
