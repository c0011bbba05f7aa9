/** Each operator and each standard function in a target's terms, with the meaning that its row has in doubles. */
import type { StandardName } from "../../functions/standard.ts"
import type { Operator } from "../tape.ts"
import * as arithmetic from "./arithmetic.ts"
import { extreme, inDomainFrom, ln, log, reciprocal, sign } from "./arithmetic.ts"
import { mayBeInfinite } from "./bounds.ts"
import * as logic from "./logic.ts"
import { round } from "./rounding.ts"
import type { Natives } from "./target.ts"
import type { Term, Terms } from "./terms.ts"

/** The term for an operation, from those of its operands. */
export type Translation = (t: Terms, ...args: Array<Term>) => Term

/** From this size on, `tanh` is ±1 in doubles. */
const TANH_IS_FLAT = 20

const direct =
  (name: keyof Natives): Translation =>
  (t, x) =>
    t.call(name, x)

const periodic =
  (name: "sin" | "cos" | "tan"): Translation =>
  (t, x) =>
    t.call(name, t.target.needsDomainGuards === true ? t.finite(x) : x)

const arc =
  (name: "asin" | "acos"): Translation =>
  (t, x) =>
    t.call(name, t.target.needsDomainGuards === true ? t.upTo(x, 1, true) : x)

const logarithm =
  (name: "log2" | "log10", base: number): Translation =>
  (t, x) =>
    t.has(name) ? t.call(name, t.from(x, 0, false)) : log(t, x, base)

const tanh: Translation = (t, x) =>
  t.has("tanh")
    ? t.call("tanh", x)
    : t.choose([[t.lt(t.abs(x), TANH_IS_FLAT), t.div(t.call("sinh", x), t.call("cosh", x))]], sign(t, x))

const acosh: Translation = (t, x) => t.call("acosh", inDomainFrom(t, x, 1))

const atanh: Translation = (t, x) => t.call("atanh", t.upTo(x, 1, false))

const atan2: Translation = (t, y, x) =>
  t.only(
    !mayBeInfinite(y) || !mayBeInfinite(x) || t.or(t.isFinite(y), t.isFinite(x)),
    t.call("atan2", t.unsigned(y), t.unsigned(x))
  )

/** All but division, whose guard depends on its readers. */
export const OPERATORS: Readonly<Record<Exclude<Operator, "Div">, Translation>> = {
  Neg: (t, a) => t.neg(a),
  Add: (t, a, b) => t.add(a, b),
  // A shader compiler would make a plain 0 of these, and lose that there is no value.
  Sub: (t, a, b) => (a === b ? t.only(t.isFinite(a), 0) : t.sub(a, b)),
  Mul: (t, a, b) =>
    a.constant === 0 || b.constant === 0 ? t.only(t.and(t.isFinite(a), t.isFinite(b)), 0) : t.mul(a, b),
  Pow: arithmetic.power
}

/** The recipes for the standard functions. */
export const standardTranslations = (): Readonly<Record<StandardName, Translation>> => ({
  sqrt: arithmetic.sqrt,
  cbrt: arithmetic.cbrt,
  root: arithmetic.root,
  hypot: (t, a, b) => (b === undefined ? t.abs(a) : arithmetic.hypot(t, a, b)),
  exp: arithmetic.exp,
  expm1: arithmetic.expm1,
  ln,
  log1p: arithmetic.log1p,
  log2: logarithm("log2", 2),
  log10: logarithm("log10", 10),
  log: (t, x, base) => log(t, x, base ?? Math.E),
  sin: periodic("sin"),
  cos: periodic("cos"),
  tan: periodic("tan"),
  cot: (t, x) => reciprocal(t, periodic("tan")(t, x)),
  // No double is so near a pole that its cosine is 0.
  sec: (t, x) => t.div(1, periodic("cos")(t, x)),
  csc: (t, x) => reciprocal(t, periodic("sin")(t, x)),
  asin: arc("asin"),
  acos: arc("acos"),
  atan: direct("atan"),
  acot: (t, x) => t.choose([[t.eq(x, 0), Math.PI / 2]], t.call("atan", reciprocal(t, x))),
  asec: (t, x) => arc("acos")(t, reciprocal(t, x)),
  acsc: (t, x) => arc("asin")(t, reciprocal(t, x)),
  atan2,
  sinh: direct("sinh"),
  cosh: direct("cosh"),
  tanh,
  coth: (t, x) => reciprocal(t, tanh(t, x)),
  sech: (t, x) => t.div(1, t.call("cosh", x)),
  csch: (t, x) => reciprocal(t, t.call("sinh", x)),
  asinh: direct("asinh"),
  acosh,
  atanh,
  acoth: (t, x) => atanh(t, reciprocal(t, x)),
  asech: (t, x) => acosh(t, reciprocal(t, x)),
  acsch: (t, x) => t.call("asinh", reciprocal(t, x)),
  abs: direct("abs"),
  min: (t, a, b) => extreme(t, "min", a, b),
  max: (t, a, b) => extreme(t, "max", a, b),
  sign,
  floor: direct("floor"),
  ceil: direct("ceil"),
  trunc: direct("trunc"),
  round,
  factorial: arithmetic.factorial,
  mod: arithmetic.mod,
  lt: logic.lt,
  le: (t, a, b) => logic.ge(t, b, a),
  gt: (t, a, b) => logic.lt(t, b, a),
  ge: logic.ge,
  eq: logic.eq,
  ne: logic.ne,
  and: logic.and,
  or: logic.or,
  not: logic.not,
  if: logic.conditional
})
