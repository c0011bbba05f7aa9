/** The number domain of intervals. Operands are treated as independent, so `x - x` is as wide as `x` allows. */
import type { Schedule } from "../../expr/header.ts"
import type { Expr, Num } from "../../expr/model.ts"
import { call } from "../../expr/node.ts"
import { domainConditionOf } from "../../functions/requirements.ts"
import type { Definition } from "../../functions/definition.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import type { Table } from "../../functions/table.ts"
import { placeholders } from "../../functions/template.ts"
import { next } from "../../number/float/directed.ts"
import * as Q from "../../number/rational/fraction.ts"
import * as I from "../../number/interval/interval.ts"
import type { Interval } from "../../number/interval/interval.ts"
import { interpret } from "../interpreter.ts"
import { type NumberDomain, type Operations, Semantics } from "../number-domain.ts"
import { allowedRange, around, byMonotonicity, valueAt } from "./facts.ts"
import * as periodic from "./periodic.ts"

const literal = ({ exact, value }: Num): Interval => {
  if (exact.scale <= 0 && Number.isSafeInteger(value)) return I.point(value)
  if (Math.abs(exact.scale) < 1100) return around(Q.decimal(exact.value, exact.scale))
  return I.intersect(I.make(next(value, -1), next(value, 1)), I.ofSign(exact.value < 0n ? -1 : 1))
}

/** An operation that has no value where an operand has none. */
const strictly =
  (operation: (...operands: Array<Interval>) => Interval) =>
  (...operands: ReadonlyArray<Interval>): Interval =>
    operands.some(I.isEmpty) ? I.EMPTY : I.decorated(operands, operation(...operands))

const unary =
  (f: (x: Interval) => Interval) =>
  ([x]: ReadonlyArray<Interval>): Interval =>
    strictly(f)(x)

/** The values of a comparison, for the signs that the difference of its operands can have. */
export const compared = (comparison: NonNullable<Definition["comparison"]>, signs: ReadonlyArray<number>): Interval =>
  I.discontinuous(signs.map((sign) => I.point(comparison[sign + 1])).reduce(I.hull))

/** Whether all values are other than 0, or none is. */
const truthOfValues = (a: Interval): boolean | undefined => a.skipsZero || (I.isPoint(a) ? false : undefined)

/** A condition that may be undefined stays undecided, so that `if` is called and can mark its result as partial. */
const truth = (a: Interval): boolean | undefined => (a.isTotal ? truthOfValues(a) : undefined)

const choose = ([condition, a, b]: ReadonlyArray<Interval>): Interval => {
  if (I.isEmpty(condition)) return I.EMPTY
  const holds = truthOfValues(condition)
  return I.decorated([condition], holds === undefined ? I.discontinuous(I.hull(a, b)) : holds ? a : b)
}

const greatest = (a: Interval, b: Interval): Interval => {
  const isPositive = [a, b].some(({ low, skipsZero }) => low >= 0 && skipsZero)
  return I.make(Math.max(a.low, b.low), Math.max(a.high, b.high), isPositive || (a.skipsZero && b.skipsZero))
}

/**
 * `a mod b`. Within one period it is `a` minus a multiple of `b`. Across several it is discontinuous, between 0 and
 * `b`.
 */
const remainder = (a: Interval, b: Interval): Interval => {
  const quotient = I.div(a, b)
  if (I.isEmpty(quotient)) return quotient
  const [first, last] = [Math.floor(quotient.low), Math.floor(quotient.high)]
  const remainders = I.hull(b, I.point(0))
  if (first !== last || !Number.isFinite(first))
    return I.decorated([quotient], I.discontinuous(I.make(remainders.low, remainders.high)))
  return I.decorated([quotient], I.intersect(I.sub(a, I.mul(b, I.point(first))), remainders))
}

/** The functions for which the facts and the body would give too wide an interval. */
const OPERATIONS: Partial<Operations<Interval>> = {
  sin: unary(periodic.sin),
  cos: unary(periodic.cos),
  tan: unary(periodic.tan),
  abs: unary(I.abs),
  max: (args) => args.reduce((a, b) => strictly(greatest)(a, b)),
  if: choose,
  mod: ([a, b]) => strictly(remainder)(a, b)
}

/** Intervals over a box. */
export class Intervals implements NumberDomain<Interval> {
  readonly operations = OPERATIONS
  readonly neg = strictly(I.neg)
  readonly add = strictly(I.add)
  readonly sub = strictly(I.sub)
  readonly mul = strictly(I.mul)
  readonly div = strictly(I.div)
  readonly pow = strictly(I.pow)
  readonly truth = truth
  /** The interval of each variable. */
  box: ReadonlyMap<string, Interval> = new Map()
  readonly #functions: Table
  readonly #literals = new Map<Expr, Interval>()
  readonly #conditions = new Map<string, Schedule | undefined>()

  constructor(functions: Table) {
    this.#functions = functions
  }

  literal(node: Num): Interval {
    let value = this.#literals.get(node)
    if (value === undefined) this.#literals.set(node, (value = literal(node)))
    return value
  }

  /** Both doubles lie just below their constants. */
  constant(name: "pi" | "e"): Interval {
    const below = name === "pi" ? Math.PI : Math.E
    return I.make(below, next(below, 1))
  }

  variable(name: string): Interval {
    return this.box.get(name) ?? I.EMPTY
  }

  byFacts(definition: Definition, args: ReadonlyArray<Interval>): Interval | undefined {
    if (definition.needs !== undefined && isStandardDefinition(definition)) return undefined
    if (args.some(I.isEmpty)) return I.EMPTY
    const { comparison } = definition
    if (comparison !== undefined) return I.decorated(args, compared(comparison, I.signsOf(I.sub(args[0], args[1]))))
    const values = args.length === 1 ? byMonotonicity(definition, this.#narrowed(definition, args[0])) : undefined
    return values && this.#decorated(definition, args, values)
  }

  /** A function without a body can be bounded only by its range, or by its value if the arguments are points. */
  otherwise(_: string, definition: Definition | undefined, args: ReadonlyArray<Interval>): Interval {
    if (definition?.evaluate === undefined) return I.EMPTY
    const atPoint = args.every(I.isPoint)
      ? valueAt(
          definition,
          definition.evaluate,
          args.map(({ low }) => low)
        )
      : I.ALL
    return this.#decorated(definition, args, atPoint ?? I.partial(I.ALL))
  }

  /** The factorial is defined only at integers, so its argument is narrowed to integer ends. */
  #narrowed({ name }: Definition, x: Interval): Interval {
    return name === "factorial" && x.high - x.low >= 1 ? I.make(Math.ceil(x.low), Math.floor(x.high)) : x
  }

  /**
   * Narrows `bounds` to the function's range, and marks the result if the function may be undefined or discontinuous.
   */
  #decorated(definition: Definition, args: ReadonlyArray<Interval>, bounds: Interval): Interval {
    const values = args.map(({ high, low, skipsZero }) => I.make(low, high, skipsZero))
    const key = `${args.length} ${definition.name}`
    if (!this.#conditions.has(key)) {
      this.#conditions.set(key, domainConditionOf(call(definition.name, placeholders(args.length)), this.#functions))
    }
    const condition = this.#conditions.get(key)
    const holds = condition && truth(interpret(condition, new Semantics(this, this.#functions, values)))
    if (holds === false) return I.EMPTY
    let result = I.intersect(bounds, allowedRange(definition, args.at(0)))
    if (definition.whole !== undefined && args.length === 1)
      result = I.intersect(result, I.make(Math.ceil(result.low), Math.floor(result.high)))
    if (holds === undefined) return I.partial(result)
    const mayJump = definition.jumps ?? (!isStandardDefinition(definition) && definition.finiteSlope !== true)
    return I.decorated(args, mayJump && !args.every(I.isPoint) ? I.discontinuous(result) : result)
  }
}
