/** Translates each operator and each standard function into terms, with the meaning that it has in doubles. */
import type { StandardName } from "../../functions/standard.ts"
import type { Operator } from "../tape.ts"
import * as arithmetic from "./arithmetic.ts"
import { extreme, hyperbolic, inDomainFrom, ln, log, reciprocal, sign } from "./arithmetic.ts"
import { mayBeInfinite } from "./bounds.ts"
import * as logic from "./logic.ts"
import { round } from "./rounding.ts"
import { isSaturated } from "./saturation.ts"
import type { Natives } from "./target.ts"
import type { Term, Terms } from "./terms.ts"
import { combined, exponential, withoutUnderflow } from "./underflow.ts"

/** The term for an operation, from those of its operands. */
export type Translation = (terms: Terms, ...args: Array<Term>) => Term

/** From this size on, `tanh` is ±1 in doubles. */
const TANH_IS_FLAT = 20

const direct =
  (name: keyof Natives): Translation =>
  (terms, x) =>
    terms.call(name, x)

const periodic =
  (name: "sin" | "cos" | "tan"): Translation =>
  (terms, x) =>
    terms.call(name, terms.target.needsDomainGuards === true ? terms.finite(x) : x)

const arc =
  (name: "asin" | "acos"): Translation =>
  (terms, x) =>
    terms.call(name, terms.target.needsDomainGuards === true ? terms.upTo(x, 1, true) : x)

const logarithm =
  (name: "log2" | "log10", base: number): Translation =>
  (terms, x) =>
    terms.has(name) ? terms.call(name, terms.from(x, 0, false)) : log(terms, x, base)

const tanh: Translation = (terms, x) =>
  terms.has("tanh")
    ? terms.call("tanh", x)
    : terms.choose(
        [[terms.lt(terms.abs(x), TANH_IS_FLAT), terms.div(terms.call("sinh", x), terms.call("cosh", x))]],
        sign(terms, x)
      )

const acosh: Translation = (terms, x) => terms.call("acosh", inDomainFrom(terms, x, 1))

const atanh: Translation = (terms, x) => terms.call("atanh", terms.upTo(x, 1, false))

/** Beside the stand-in for an infinity, a coordinate has to count by its sign alone. */
const coordinate = (terms: Terms, x: Term, other: Term): Term =>
  terms.unsigned(terms.choose([[isSaturated(terms, other), terms.mul(sign(terms, x), Number.MIN_VALUE)]], x))

const atan2: Translation = (terms, y, x) =>
  terms.only(
    !mayBeInfinite(y) || !mayBeInfinite(x) || terms.or(terms.isFinite(y), terms.isFinite(x)),
    terms.call("atan2", coordinate(terms, y, x), coordinate(terms, x, y))
  )

const product: Translation = (terms, a, b) => withoutUnderflow(terms, "product", a, b, (factor) => terms.mul(factor, b))

/** The operators, except division, whose guard depends on its consumers. */
export const OPERATORS: Readonly<Record<Exclude<Operator, "Div">, Translation>> = {
  Neg: (terms, a) => combined(terms.neg(a), a),
  Add: (terms, a, b) => combined(terms.add(a, b), a, b),
  // A shader compiler would fold `a - a` and `0 * a` to 0, even where `a` has no value.
  Sub: (terms, a, b) => (a === b ? terms.only(terms.isFinite(a), 0) : combined(terms.sub(a, b), a, b)),
  Mul: (terms, a, b) =>
    a.constant === 0 || b.constant === 0
      ? terms.only(terms.and(terms.isFinite(a), terms.isFinite(b)), 0)
      : product(terms, a, b),
  Pow: (terms, a, b) => {
    if (b.constant === 2) return product(terms, a, a)
    const result = arithmetic.power(terms, a, b)
    return a.constant === Math.E ? exponential(result, b) : combined(result, a)
  }
}

/** The translations of the standard functions. */
export const standardTranslations = (): Readonly<Record<StandardName, Translation>> => ({
  sqrt: arithmetic.sqrt,
  cbrt: arithmetic.cbrt,
  root: arithmetic.root,
  hypot: (terms, a, b) => (b === undefined ? terms.abs(a) : arithmetic.hypot(terms, a, b)),
  exp: (terms, x) => exponential(arithmetic.exp(terms, x), x),
  expm1: arithmetic.expm1,
  ln,
  log1p: arithmetic.log1p,
  log2: logarithm("log2", 2),
  log10: logarithm("log10", 10),
  log: (terms, x, base) => log(terms, x, base ?? Math.E),
  sin: periodic("sin"),
  cos: periodic("cos"),
  tan: periodic("tan"),
  cot: (terms, x) => reciprocal(terms, periodic("tan")(terms, x)),
  // No double is so near a pole that its cosine is 0.
  sec: (terms, x) => terms.div(1, periodic("cos")(terms, x)),
  csc: (terms, x) => reciprocal(terms, periodic("sin")(terms, x)),
  asin: arc("asin"),
  acos: arc("acos"),
  atan: direct("atan"),
  acot: (terms, x) => terms.choose([[terms.eq(x, 0), Math.PI / 2]], terms.call("atan", reciprocal(terms, x))),
  asec: (terms, x) => arc("acos")(terms, reciprocal(terms, x)),
  acsc: (terms, x) => arc("asin")(terms, reciprocal(terms, x)),
  atan2,
  sinh: (terms, x) => hyperbolic(terms, "sinh", x),
  cosh: (terms, x) => hyperbolic(terms, "cosh", x),
  tanh,
  coth: (terms, x) => reciprocal(terms, tanh(terms, x)),
  sech: (terms, x) => terms.div(1, hyperbolic(terms, "cosh", x)),
  csch: (terms, x) => reciprocal(terms, hyperbolic(terms, "sinh", x)),
  asinh: direct("asinh"),
  acosh,
  atanh,
  acoth: (terms, x) => atanh(terms, reciprocal(terms, x)),
  asech: (terms, x) => acosh(terms, reciprocal(terms, x)),
  acsch: (terms, x) => terms.call("asinh", reciprocal(terms, x)),
  abs: direct("abs"),
  min: (terms, a, b) => extreme(terms, "min", a, b),
  max: (terms, a, b) => extreme(terms, "max", a, b),
  sign,
  floor: direct("floor"),
  ceil: direct("ceil"),
  trunc: direct("trunc"),
  round,
  factorial: arithmetic.factorial,
  mod: arithmetic.mod,
  lt: logic.lt,
  le: (terms, a, b) => logic.ge(terms, b, a),
  gt: (terms, a, b) => logic.lt(terms, b, a),
  ge: logic.ge,
  eq: logic.eq,
  ne: logic.ne,
  and: logic.and,
  or: logic.or,
  not: logic.not,
  if: logic.conditional
})
