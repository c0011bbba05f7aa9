/** Translates arithmetic: a fold over an `Expr`, whose values are exact numbers, conditions, or formulas in doubles. */
import type { RoundingMode } from "effect/BigDecimal"
import * as Result from "effect/Result"
import { expression } from "../../compile/sql/query.ts"
import { abort } from "../../core/abort.ts"
import { LimitExceeded, type Limits } from "../../core/limits.ts"
import { fromLiteral, toExpr } from "../../expr/literal.ts"
import type { Call, Expr } from "../../expr/model.ts"
import { apply, div, mul, num, pow, variable, withChildren } from "../../expr/node.ts"
import { reduceSchedule, schedule } from "../../expr/traversal.ts"
import type { Definition } from "../../functions/definition.ts"
import { annuityFormulas, closedForm } from "../../functions/packs/annuities.ts"
import { business } from "../../functions/packs/business.ts"
import { isStandardDefinition } from "../../functions/standard.ts"
import { withOmitted, definitionOf, type Table } from "../../functions/table.ts"
import { isHasValueCall, placeholders, positionOf, templateOf } from "../../functions/template.ts"
import * as Q from "../../number/rational/fraction.ts"
import type { Parts } from "../parts.ts"
import { choose, type Condition, condition, connect, hasValue, not, truth, valueOf } from "./conditions.ts"
import type { ComparisonSymbol } from "./decimals.ts"
import { Binding, type Fragment, fragment, infix, nullable, unsupported } from "./fragment.ts"
import type { FormulaSqlOptions } from "./options.ts"
import {
  fractionOf,
  guardsOf,
  isDecimal,
  isInteger,
  ofFraction,
  ofInteger,
  type Ratio,
  ratio,
  type Ratios
} from "./ratios.ts"

/** A number that is computed in doubles. Each variable of its expression stands for a piece of SQL. */
export interface Inexact {
  readonly _tag: "Inexact"
  readonly expr: Expr
}

/** Numbers and conditions convert into each other, as they do in an `Expr`. */
export type Numeric = Ratio | Condition | Inexact

export const SYMBOLS: Readonly<Record<string, ComparisonSymbol>> = {
  eq: "=",
  ne: "<>",
  lt: "<",
  le: "<=",
  gt: ">",
  ge: ">="
}

const ROUNDINGS: Readonly<Record<string, RoundingMode>> = {
  round: "half-from-zero",
  floor: "floor",
  ceil: "ceil",
  trunc: "to-zero",
  roundup: "from-zero",
  rounddown: "to-zero"
}

/** Bodies of functions that nest more deeply than this call one another without end. */
const DEEPEST_BODY = 100

/** Rounding to more places than this, on either side of the point, is refused. */
const MOST_PLACES = 1000

/** The annuities without the term that makes their derivatives right at a rate of 0, which is no fraction. */
const annuities = (): Readonly<Record<string, (args: ReadonlyArray<Expr>) => Expr>> =>
  annuityFormulas((rate, periods) => apply("if", rate, closedForm(rate, periods), periods))

export class Numbers {
  readonly ratios: Ratios
  readonly #formula: Parts
  readonly #functions: Table
  readonly #limits: Limits
  readonly #options: FormulaSqlOptions
  /** Counts the length of a value against the limits. */
  readonly #count: (value: Numeric) => void
  readonly #inputs = new Map<string, string>()
  #hasSnap = false

  constructor(
    ratios: Ratios,
    formula: Parts,
    limits: Limits,
    options: FormulaSqlOptions,
    count: (value: Numeric) => void
  ) {
    this.ratios = ratios
    this.#formula = formula
    this.#functions = withOmitted(formula.functions)
    this.#limits = limits
    this.#options = options
    this.#count = count
  }

  /** A double that some SQL gives. */
  inexact({ text }: Fragment): Inexact {
    const name = `x${this.#inputs.size}`
    this.#inputs.set(name, `(${text})`)
    return { _tag: "Inexact", expr: variable(name) }
  }

  #exprOf(a: Numeric): Expr {
    if (a._tag === "Inexact") return a.expr
    const value = this.asRatio(a)
    const constant = fractionOf(value)
    if (constant !== undefined) return toExpr(constant, true)
    const { denominator, numerator } = value
    const isNative = isDecimal(value) && !numerator.isScaled
    return this.inexact(isNative ? numerator : this.ratios.decimals.approximateQuotient(numerator, denominator)).expr
  }

  asDouble({ expr }: Inexact): Fragment {
    const ranges = Object.fromEntries(
      Array.from(this.#inputs.keys(), (name) => [name, [-Number.MAX_VALUE, Number.MAX_VALUE] as const])
    )
    const options = { functions: this.#functions, limits: this.#limits, calls: this.#options.calls, ranges }
    return nullable(
      `(${Result.getOrElse(expression(expr, this.ratios.decimals.dialect.base, options, this.#inputs), abort)})`
    )
  }

  asRatio(a: Ratio | Condition): Ratio {
    return a._tag === "Ratio" ? a : this.ratios.choose(a, ofInteger(1), ofInteger(0))
  }

  asCondition(a: Numeric): Condition {
    if (a._tag === "Inexact") return condition(infix(this.asDouble(a), "<>", fragment("0"), Binding.Comparison))
    return a._tag === "Condition" ? a : this.ratios.compare(a, "<>", ofInteger(0))
  }

  /** A number rounded to some places, as the options `places` and `rounding` ask. */
  round(a: Numeric, places: number, mode: RoundingMode): Ratio | Inexact {
    if (a._tag !== "Inexact") return this.ratios.round(this.asRatio(a), places, mode)
    if (mode === "half-from-zero") return { _tag: "Inexact", expr: apply("round", a.expr, places) }
    const name = mode === "to-zero" ? "trunc" : mode
    const unit = pow(num(10), num(places))
    return name === "trunc" || name === "floor" || name === "ceil"
      ? { _tag: "Inexact", expr: div(apply(name, mul(a.expr, unit)), unit) }
      : unsupported(`a value in doubles cannot be rounded ${mode}`)
  }

  /**
   * The argument of a spreadsheet's `ROUNDUP` or its kin, which count a value as an integer if the two agree to 15 digits.
   * Such a value has no result here.
   */
  snapped(a: Numeric): Numeric {
    if (a._tag !== "Ratio" || isInteger(a)) return a
    this.#hasSnap = true
    return this.ratios.provided(this.ratios.isClearOfIntegers(a), a)
  }

  divide(a: Numeric, b: Numeric): Numeric {
    return this.node(div(variable("a"), variable("b")), [a, b])
  }

  /** The value of a node, given those of its operands. */
  node(node: Expr, args: ReadonlyArray<Numeric>, depth = 0): Numeric {
    const value = this.#exactly(node, args, depth) ?? this.#inDoubles(node, args)
    this.#count(value)
    return value
  }

  #inDoubles(node: Expr, args: ReadonlyArray<Numeric>): Numeric {
    const expr = withChildren(
      node,
      args.map((arg) => this.#exprOf(arg))
    )
    if (args.every((arg) => arg._tag === "Ratio" && fractionOf(arg) !== undefined)) {
      const found = this.#formula.fractionOf(expr, this.#limits)
      if (Result.isSuccess(found)) return ofFraction(found.success)
      if (found.failure._tag === "DomainError" || found.failure._tag === "DivisionByZero")
        return ratio(this.ratios.decimals.none())
    }
    return this.#options.approximate === true
      ? { _tag: "Inexact", expr }
      : unsupported("it has no exact value there. The option approximate allows it, in doubles")
  }

  /** It gives `undefined` for a node that has no exact translation. */
  #exactly(node: Expr, args: ReadonlyArray<Numeric>, depth: number): Numeric | undefined {
    if (node._tag === "Call") return this.#call(node, args, depth)
    const { ratios } = this
    const operands = this.#ratiosOf(args)
    if (operands === undefined) return undefined
    const [a, b] = operands
    switch (node._tag) {
      case "Num":
        return ofFraction(fromLiteral(node, MOST_PLACES) ?? abort(new LimitExceeded("digits", MOST_PLACES)))
      case "Var":
      case "Const":
        return undefined
      case "Neg":
        return ratios.negate(a)
      case "Add":
      case "Sub":
        return ratios.add(a, b, node._tag === "Add" ? "+" : "-")
      case "Mul":
        return ratios.multiply(a, b)
      case "Div":
        return ratios.multiply(a, ratios.reciprocal(b))
      case "Pow":
        return isInteger(b) &&
          !(fractionOf(a) && fractionOf(b)) &&
          (ratios.hasPower(b) || this.#options.approximate !== true)
          ? ratios.power(a, b)
          : undefined
    }
  }

  #ratiosOf(args: ReadonlyArray<Numeric>): Array<Ratio> | undefined {
    return args.every((arg) => arg._tag !== "Inexact") ? args.map((arg) => this.asRatio(arg)) : undefined
  }

  #call(node: Call, args: ReadonlyArray<Numeric>, depth: number): Numeric | undefined {
    if (isHasValueCall(node)) {
      const [a] = args
      if (this.#hasSnap) unsupported("it would take a value that is too long to round for an error")
      return hasValue(a._tag === "Ratio" ? guardsOf(a) : a._tag === "Inexact" ? this.asDouble(a) : a)
    }
    const definition = definitionOf(node, this.#functions)
    if (definition === undefined) return undefined
    if (isStandardDefinition(definition)) return this.#logic(node.name, args) ?? this.#standard(node.name, args)
    const isBusiness = business.some(({ body }) => body === definition.body)
    if (isBusiness && Object.hasOwn(ROUNDINGS, node.name)) return this.#standard(node.name, args)
    return this.#body(definition, isBusiness, args, depth)
  }

  #body(definition: Definition, isBusiness: boolean, args: ReadonlyArray<Numeric>, depth: number): Numeric | undefined {
    const annuity = isBusiness ? annuities()[definition.name] : undefined
    const template = annuity ? schedule(annuity(placeholders(args.length))) : templateOf(definition, args.length)
    if (template === undefined) return undefined
    if (depth > DEEPEST_BODY) return unsupported("its definition calls itself")
    const needed = args.map((arg, position) => {
      const need = (position > 0 && definition.needs?.[position]) || "always"
      return need === "always"
        ? arg
        : this.#choose(need === "ifTrue" ? [args[0], arg, ofInteger(0)] : [args[0], ofInteger(0), arg])
    })
    return reduceSchedule<Numeric>(
      template,
      (inner, operands) => needed[positionOf(inner) ?? -1] ?? this.node(inner, operands, depth + 1)
    )
  }

  #logic(name: string, args: ReadonlyArray<Numeric>): Numeric | undefined {
    if (name === "if") return this.#choose(args)
    if (name === "not") return not(this.asCondition(args[0]))
    return name === "and" || name === "or"
      ? connect(name === "and" ? "AND" : "OR", this.asCondition(args[0]), this.asCondition(args[1]))
      : undefined
  }

  #choose([first, yes, no]: ReadonlyArray<Numeric>): Numeric {
    const exactTest = first._tag === "Inexact" ? undefined : this.asCondition(first)
    if (exactTest?.constant !== undefined) return exactTest.constant ? yes : no
    if (yes._tag === "Inexact" || no._tag === "Inexact")
      return { _tag: "Inexact", expr: apply("if", this.#exprOf(first), this.#exprOf(yes), this.#exprOf(no)) }
    const test = exactTest ?? this.asCondition(first)
    const [a, b] = [yes, no].map((branch) => {
      if (branch._tag === "Condition") return branch
      const value = fractionOf(branch)
      return value !== undefined && (Q.isZero(value) || Q.isOne(value)) ? truth(Q.isOne(value)) : undefined
    })
    return a && b && (yes === a || no === b)
      ? condition(choose(test, valueOf(a), valueOf(b), this.ratios.decimals.dialect.longestRepeated))
      : this.ratios.choose(test, this.asRatio(yes), this.asRatio(no))
  }

  #standard(name: string, args: ReadonlyArray<Numeric>): Numeric | undefined {
    const { ratios } = this
    const [first, second] = args
    // A comparison with `true` is common, and stays a plain condition.
    if ((name === "eq" || name === "ne") && first._tag === "Condition" && second._tag !== "Inexact") {
      const value = fractionOf(this.asRatio(second))
      if (value && (Q.isOne(value) || Q.isZero(value))) return Q.isOne(value) === (name === "eq") ? first : not(first)
    }
    const operands = this.#ratiosOf(args)
    if (operands === undefined) return undefined
    const [a, b] = operands
    if (Object.hasOwn(SYMBOLS, name)) return ratios.compare(a, SYMBOLS[name], b)
    if (Object.hasOwn(ROUNDINGS, name)) return this.#rounded(name, a, b ?? ofInteger(0))
    if (name === "min" || name === "max") return ratios.extreme(name, operands)
    if (name === "abs" || name === "sign") return ratios[name](a)
    return name === "mod" ? ratios.mod(a, b) : undefined
  }

  #rounded(name: string, a: Ratio, places: Ratio): Ratio | undefined {
    const count = fractionOf(places)
    if (count === undefined)
      return this.#options.approximate === true ? undefined : unsupported("its places must be a constant")
    if (name === "round" && !Q.isInteger(count)) return ratio(this.ratios.decimals.none())
    const integer = Number(count.numerator / count.denominator)
    if (Math.abs(integer) > MOST_PLACES) abort(new LimitExceeded("digits", MOST_PLACES))
    return this.ratios.round(a, integer, ROUNDINGS[name])
  }
}
