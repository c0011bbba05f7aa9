/** The functions that a formula may call, by their names in a spreadsheet. */
import type { Expr } from "../../expr/model.ts"
import { add, apply, call, constant, div, isDigit, mul, num, one, pi, sub, two, zero } from "../../expr/node.ts"
import * as smart from "../../expr/smart-constructors.ts"
import type { Arity, Definition } from "../../functions/definition.ts"
import { abs, sqrt } from "../../functions/family.ts"
import { annuityFormulas } from "../../functions/packs/annuities.ts"
import { awayFromZero } from "../../functions/packs/business.ts"
import type { StandardName } from "../../functions/standard.ts"
import * as meanings from "./meanings.ts"
import { businessBody, type Meaning, noValue, toPlaces, total, variance, truncated } from "./meanings.ts"

/** The definition of a spreadsheet function: which arguments it accepts, and the expression that a call becomes. */
export interface SpreadsheetFunction {
  readonly arity: Arity
  readonly meaning: Meaning
  /** The meaning inside a function that catches errors, where that differs. */
  readonly meaningInErrorHandler?: Meaning
  /** It catches the errors of its arguments. */
  readonly catchesErrors?: boolean
  /** The first position at which an argument may be a range, which is expanded to its cells. */
  readonly rangesFrom?: number
  /**
   * Its value if too few arguments remain after blank cells are skipped. It gets the remaining ones. The default is no
   * value.
   */
  readonly whenBlank?: Meaning
  /** How to compute it from parts of a range: the function to apply to each part, and how to combine the results. */
  readonly inParts?: {
    readonly subtotal: string
    readonly combine: (subtotals: ReadonlyArray<Expr>, count: number) => Expr
  }
  /** A user's function of the same name takes precedence, because stored formulas may rely on that. */
  readonly isOverridable?: boolean
  /** Its arguments are ranges of one shape, which may be computed. `meaning` gets their cell-by-cell products. */
  readonly multipliesRanges?: boolean
  /** Its arguments come in pairs. */
  readonly inPairs?: boolean
  /** An empty argument is 0. For the other functions, spreadsheets disagree about empty arguments. */
  readonly allowsEmptyArguments?: boolean
  /** The result is a truth value, or one of the arguments whose positions pass the test. The default is a number. */
  readonly returns?: "truth" | ((position: number) => boolean)
  /** Missing arguments are filled in with `FALSE`, up to this count. */
  readonly paddedTo?: number
}

/**
 * `IFERROR` stays a call of this name, which no formula can spell, until the whole formula is parsed. Then a single
 * pass finds the domain of each part, however deeply the calls nest.
 */
export const FALLBACK = "if error"

const between = (min: number, max: number): Arity => ({ min, max })
const unary = (meaning: (x: Expr) => Expr): SpreadsheetFunction => ({ arity: 1, meaning: ([x]) => meaning(x) })
const aggregate = (meaning: Meaning): SpreadsheetFunction => ({ arity: between(1, Infinity), meaning, rangesFrom: 0 })
/** An aggregate that is 0 without any cell, and whose values on the parts of a range are combined by `combine`. */
const decomposable = (subtotal: string, meaning: Meaning, combine: Meaning = meaning): SpreadsheetFunction => ({
  ...aggregate(meaning),
  whenBlank: () => num(0),
  inParts: { subtotal, combine }
})
/** An aggregate that divides by the count of its cells. */
const mean = (meaning: Meaning): SpreadsheetFunction => ({
  ...aggregate(meaning),
  whenBlank: () => div(num(0), num(0))
})
const rounding = (meaning: Meaning): SpreadsheetFunction => ({
  arity: between(1, 2),
  meaning,
  allowsEmptyArguments: true
})
const annuity = (name: "pmt" | "pv" | "fv"): SpreadsheetFunction => ({
  arity: between(3, 5),
  meaning: annuityFormulas(meanings.accrual)[name],
  allowsEmptyArguments: true
})
const deviation = (lostDegrees: 0 | 1): SpreadsheetFunction => mean((args) => sqrt(variance(lostDegrees)(args)))
const trunc = (x: Expr): Expr => apply("trunc", x)

/** The standard functions of one argument that have the same name and meaning in a spreadsheet. */
const ALIKE: ReadonlyArray<StandardName> = [
  ...(["abs", "sign", "sqrt", "exp", "ln", "log10", "sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos"] as const),
  ...(["atan", "sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh", "acoth"] as const)
]

const firstThatHolds: Meaning = (args) =>
  args.reduceRight(
    (otherwise, value, i) => (i % 2 === 1 ? apply("if", args[i - 1], value, otherwise) : otherwise),
    noValue()
  )

const chosen: Meaning = ([index, ...choices]) => {
  const position = truncated(index)
  return firstThatHolds(choices.flatMap((choice, i) => [apply("eq", position, i + 1), choice]))
}

/** 1 for an argument that has a value, and 0 for one that fails. A cell that is not blank must still be given a value. */
const counted = (x: Expr): Expr => (x._tag === "Num" ? num(1) : call(FALLBACK, [add(mul(zero, x), one), zero]))

const definitions = (): Record<string, SpreadsheetFunction> => ({
  ...Object.fromEntries(ALIKE.map((name) => [name.toUpperCase(), unary((x) => apply(name, x))])),
  PI: { arity: 0, meaning: () => constant("pi") },
  POWER: { arity: 2, meaning: meanings.power, meaningInErrorHandler: meanings.strictPower },
  LOG: { arity: between(1, 2), meaning: (args) => call(args.length === 1 ? "log10" : "log", args) },
  ATAN2: { arity: 2, meaning: meanings.angle },
  // It runs from 0 to π, unlike acot.
  ACOT: unary((x) => apply("atan2", one, x)),
  DEGREES: unary((x) => div(mul(x, num(180)), pi)),
  RADIANS: unary((x) => div(mul(x, pi), num(180))),
  SQRTPI: unary((x) => sqrt(mul(x, pi))),
  FACT: unary((x) => apply("factorial", meanings.isInteger(x) ? x : apply("floor", x))),

  MOD: { arity: 2, meaning: (args) => call("mod", args) },
  QUOTIENT: { arity: 2, meaning: ([a, b]) => trunc(div(a, b)) },
  INT: { arity: 1, meaning: businessBody("int") },
  EVEN: unary((x) => mul(two, awayFromZero(div(x, two)))),
  ODD: unary((x) => {
    const size = sub(mul(two, apply("ceil", div(add(abs(x), one), two))), one)
    return mul(apply("if", apply("lt", x, zero), -1, one), size)
  }),
  ROUND: rounding(([x, places = zero]) =>
    isDigit(places, 0) ? apply("round", x) : apply("round", x, truncated(places))
  ),
  TRUNC: rounding((args) => (args.length === 1 ? trunc(args[0]) : toPlaces(trunc)(args))),
  ROUNDDOWN: rounding(toPlaces(trunc)),
  ROUNDUP: rounding(toPlaces(awayFromZero)),
  CEILING: { arity: 2, meaning: meanings.toMultiple("ceil") },
  FLOOR: { arity: 2, meaning: meanings.toMultiple("floor") },
  "CEILING.MATH": { arity: between(1, 3), meaning: meanings.toAnyMultiple("ceil") },
  "FLOOR.MATH": { arity: between(1, 3), meaning: meanings.toAnyMultiple("floor") },
  MROUND: { arity: 2, meaning: meanings.toNearestMultiple },

  SUM: { ...decomposable("SUM", total), allowsEmptyArguments: true },
  SUMSQ: decomposable("SUMSQ", (args) => total(args.map(smart.square)), total),
  COUNT: {
    ...decomposable("COUNT", (args) => total(args.map(counted)), total),
    catchesErrors: true,
    isOverridable: true
  },
  SUMPRODUCT: { ...aggregate(total), multipliesRanges: true },
  PRODUCT: decomposable("PRODUCT", (args) => args.reduce((a, b) => mul(a, b))),
  AVERAGE: {
    ...mean(businessBody("average")),
    inParts: { subtotal: "SUM", combine: (sums, count) => div(total(sums), num(count)) }
  },
  MIN: decomposable("MIN", (args) => call("min", args)),
  MAX: decomposable("MAX", (args) => call("max", args)),
  VAR: mean(variance(1)),
  "VAR.S": mean(variance(1)),
  VARP: mean(variance(0)),
  "VAR.P": mean(variance(0)),
  STDEV: deviation(1),
  "STDEV.S": deviation(1),
  STDEVP: deviation(0),
  "STDEV.P": deviation(0),

  TRUE: { arity: 0, meaning: () => num(1), returns: "truth" },
  FALSE: { arity: 0, meaning: () => num(0), returns: "truth" },
  NOT: { ...unary((x) => apply("not", x)), returns: "truth" },
  AND: { ...aggregate(meanings.connective("and", "min")), returns: "truth" },
  OR: { ...aggregate(meanings.connective("or", "max")), returns: "truth" },
  XOR: { ...aggregate((args) => apply("mod", total(args.map(meanings.truthOf)), two)), returns: "truth" },
  IF: {
    arity: between(2, 3),
    meaning: (args) => call("if", args),
    allowsEmptyArguments: true,
    paddedTo: 3,
    returns: (i) => i > 0
  },
  IFS: { arity: between(2, Infinity), meaning: firstThatHolds, inPairs: true, returns: (i) => i % 2 === 1 },
  CHOOSE: { arity: between(2, Infinity), meaning: chosen, allowsEmptyArguments: true, returns: (i) => i > 0 },
  IFERROR: {
    arity: 2,
    meaning: (args) => call(FALLBACK, args),
    allowsEmptyArguments: true,
    returns: () => true,
    catchesErrors: true
  },
  ISERROR: { ...unary((x) => call(FALLBACK, [apply("ne", x, x), one])), returns: "truth", catchesErrors: true },
  ISEVEN: { ...unary((x) => apply("eq", apply("mod", truncated(x), two), zero)), returns: "truth" },
  ISODD: { ...unary((x) => apply("mod", truncated(x), two)), returns: "truth" },

  PMT: { ...annuity("pmt"), meaning: meanings.payment },
  PV: annuity("pv"),
  FV: annuity("fv"),
  NPV: {
    arity: between(2, Infinity),
    meaning: businessBody("npv"),
    rangesFrom: 1,
    whenBlank: ([rate]) => businessBody("npv")([rate, zero])
  }
})

let table: ReadonlyMap<string, SpreadsheetFunction> | undefined

/** The functions by their upper-case names, built on first use. */
export const spreadsheetFunctions = (): ReadonlyMap<string, SpreadsheetFunction> =>
  (table ??= new Map(Object.entries(definitions())))

/** Adapts a user's function. It accepts ranges only if it takes any number of arguments. */
export const userFunction = ({ arity, name }: Definition): SpreadsheetFunction => ({
  arity,
  meaning: (args) => call(name, args),
  ...(typeof arity === "object" && arity.max === Infinity ? { rangesFrom: Math.max(0, arity.min - 1) } : {})
})
