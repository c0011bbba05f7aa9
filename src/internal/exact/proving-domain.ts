/**
 * A number domain in which each enclosure carries a formula for its value. No precision can show that a ball is exactly
 * 0 or exactly an integer, so where it may be, the algebra is asked for a proof.
 */
import type { Budget } from "../core/budget.ts"
import { simplify, tryOperation } from "../algebra/operations.ts"
import { provesZero } from "../algebra/prove/comparison.ts"
import { interpret, type Meaning } from "../evaluate/interpreter.ts"
import { type NumberDomain, type Operations, Semantics } from "../evaluate/number-domain.ts"
import { toExpr } from "../expr/literal.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import { Interner } from "../expr/sharing.ts"
import { schedule } from "../expr/traversal.ts"
import { isStandardDefinition } from "../functions/standard.ts"
import type { Table } from "../functions/table.ts"
import { type Enclosure, isExact, sign, UNKNOWN } from "../number/ball/enclosure.ts"
import * as Q from "../number/rational/fraction.ts"

/** A number, and a constant formula for it. */
export interface SymbolicEnclosure {
  readonly value: Enclosure
  readonly formula: Expr
}

/** The share of the allowance that one question to the algebra gets. */
const SHARE = 1 / 16

/** Caches the algebra's results during one evaluation. They hold at every precision. */
export class Proofs {
  readonly #functions: Table
  readonly #budget: Budget
  readonly #interner = new Interner()
  readonly #simplified = new Map<Expr, Expr>()

  constructor(functions: Table, budget: Budget) {
    this.#functions = functions
    this.#budget = budget
  }

  /** An equal formula: 0 if that can be proved, and otherwise a simplified one, which may suffer less cancellation. */
  simplify(formula: Expr): Expr {
    const shared = this.#interner.share(formula)
    let simpler = this.#simplified.get(shared)
    if (simpler === undefined) {
      const [budget, functions] = [this.#budget, this.#functions]
      const units = SHARE * budget.allowance
      budget.spend(100 * schedule(shared).nodes.length)
      simpler = tryOperation(simplify, shared, { budget, functions }, units)
      if (!node.isDigit(simpler, 0) && budget.attempt(units, () => provesZero(shared, { functions }, budget)) === true)
        simpler = node.zero
      this.#simplified.set(shared, simpler)
    }
    return simpler
  }
}

const callOf = (name: string, args: ReadonlyArray<SymbolicEnclosure>): Expr => {
  const formulas = args.map(({ formula }) => formula)
  return node.call(name, formulas)
}

/** Evaluates nodes with the enclosures of `plain`, and with proofs where those cannot decide. */
export class ProvingSemantics implements Meaning<SymbolicEnclosure> {
  readonly #plain: NumberDomain<Enclosure>
  readonly #functions: Table
  readonly #proofs: Proofs
  readonly domain: NumberDomain<SymbolicEnclosure>
  readonly #semantics: Semantics<SymbolicEnclosure>

  constructor(plain: NumberDomain<Enclosure>, functions: Table, proofs: Proofs) {
    this.#plain = plain
    this.#functions = functions
    this.#proofs = proofs
    this.domain = this.#makeDomain()
    this.#semantics = new Semantics(this.domain, functions)
  }

  truth(condition: SymbolicEnclosure): boolean | undefined {
    return this.#plain.truth(condition.value)
  }

  value(current: Expr, operands: ReadonlyArray<SymbolicEnclosure>): SymbolicEnclosure {
    const known = this.#semantics.value(current, operands)
    if (current._tag !== "Call" || isExact(known.value) || operands.includes(known)) return known
    // The algebra knows more about a call than about the body by which it was computed.
    return { value: known.value, formula: callOf(current.name, operands) }
  }

  /** Pairs a value with its formula. If the value may be 0, the formula is simplified and evaluated again. */
  #known(value: Enclosure, formula: () => Expr): SymbolicEnclosure {
    if (isExact(value)) return exactly(value)
    if (value === UNKNOWN || sign(value) !== undefined) return { value, formula: formula() }
    const simpler = this.#proofs.simplify(formula())
    const again = interpret(schedule(simpler), new Semantics(this.#plain, this.#functions))
    return isExact(again) ? exactly(again) : { value: sign(again) === undefined ? value : again, formula: simpler }
  }

  /** The integer nearest to a value, and the sign of the value minus that integer, if both can be determined. */
  #nearestInteger(x: SymbolicEnclosure): { readonly integer: Q.Fraction; readonly side: number } | undefined {
    const integer = this.#plain.operations.floor?.([this.#plain.add(x.value, Q.HALF)])
    if (integer === undefined || !isExact(integer)) return undefined
    const side = sign(this.domain.sub(x, exactly(integer)).value)
    return side === undefined ? undefined : { integer, side }
  }

  /** The value as a fraction, if it is an integer. */
  #exactIfInteger(x: SymbolicEnclosure): SymbolicEnclosure {
    const nearest = isExact(x.value) ? undefined : this.#nearestInteger(x)
    return nearest?.side === 0 ? exactly(nearest.integer) : x
  }

  #makeDomain(): NumberDomain<SymbolicEnclosure> {
    const plain = this.#plain
    const valuesOf = (args: ReadonlyArray<SymbolicEnclosure>): Array<Enclosure> => args.map(({ value }) => value)
    const called = (name: string, args: ReadonlyArray<SymbolicEnclosure>, value: Enclosure): SymbolicEnclosure =>
      this.#known(value, () => callOf(name, args))
    const direct =
      (name: keyof Operations<SymbolicEnclosure>) =>
      (args: ReadonlyArray<SymbolicEnclosure>): SymbolicEnclosure =>
        called(name, args, plain.operations[name]?.(valuesOf(args)) ?? UNKNOWN)
    const binary =
      (name: "add" | "sub" | "mul" | "div" | "pow", build: (a: Expr, b: Expr) => Expr) =>
      (a: SymbolicEnclosure, b: SymbolicEnclosure): SymbolicEnclosure =>
        this.#known(plain[name](a.value, b.value), () => build(a.formula, b.formula))
    const compare =
      (name: "lt" | "eq") =>
      ([a, b]: ReadonlyArray<SymbolicEnclosure>) =>
        direct(name)([binary("sub", node.sub)(a, b), exactly(Q.ZERO)])

    const operations: Operations<SymbolicEnclosure> = {
      exp: direct("exp"),
      ln: direct("ln"),
      sin: direct("sin"),
      cos: direct("cos"),
      atan: direct("atan"),
      abs: direct("abs"),
      max: direct("max"),
      if: direct("if"),
      lt: compare("lt"),
      eq: compare("eq"),
      factorial: ([n]) => direct("factorial")([this.#exactIfInteger(n)]),
      floor: ([x]) => {
        const floor = direct("floor")([x])
        const nearest = floor.value === UNKNOWN ? this.#nearestInteger(x) : undefined
        return nearest === undefined
          ? floor
          : exactly(nearest.side < 0 ? Q.sub(nearest.integer, Q.ONE) : nearest.integer)
      }
    }
    return {
      literal: (literal) => this.#known(plain.literal(literal), () => literal),
      constant: (name) => this.#known(plain.constant(name), () => node.constant(name)),
      variable: (name) => this.#known(plain.variable(name), () => node.variable(name)),
      neg: (a) => this.#known(plain.neg(a.value), () => node.neg(a.formula)),
      add: binary("add", node.add),
      sub: binary("sub", node.sub),
      mul: binary("mul", node.mul),
      div: binary("div", node.div),
      pow: (base, exponent) =>
        binary("pow", node.pow)(base, sign(base.value) === -1 ? this.#exactIfInteger(exponent) : exponent),
      truth: (a) => this.truth(a),
      operations,
      byFacts: (definition, given) => {
        // A function such as `gcd` has its values only at integers.
        const args =
          isStandardDefinition(definition) || definition.exact === undefined
            ? given
            : given.map((x) => this.#exactIfInteger(x))
        const value = plain.byFacts?.(definition, valuesOf(args))
        return value && called(definition.name, args, value)
      },
      otherwise: (name, definition, args) => called(name, args, plain.otherwise(name, definition, valuesOf(args)))
    }
  }
}

/** A fraction. Its formula is written only if it is needed, since that takes long for a long one. */
export const exactly = (value: Q.Fraction): SymbolicEnclosure => {
  let formula: Expr | undefined
  return {
    value,
    get formula() {
      return (formula ??= toExpr(value, false))
    }
  }
}
