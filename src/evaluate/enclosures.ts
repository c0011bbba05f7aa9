/** Evaluation with rigorous bounds. What cannot be bounded, or may have no value, is `UNKNOWN`. */
import type { Table } from "../functions/definition.ts"
import { definitionOf, guarded, type Numeric } from "./doubles.ts"
import type { Call, Const, Expr } from "../expr/model.ts"
import { isLazy, isStandard, needs } from "../functions/standard.ts"
import { fold } from "../expr/traversal.ts"
import * as B from "../number/ball.ts"
import { type Enclosure, type Enclosures, isExact, sign, toNumber, UNKNOWN } from "../number/enclosure.ts"
import { exactCall, HOLDS } from "./fractions.ts"
import * as Q from "../expr/literal.ts"

type Formula = (r: Enclosures, ...args: Array<Enclosure>) => Enclosure

const bySign = (a: Enclosure, value: (sign: number) => Enclosure): Enclosure => {
  const known = sign(a)
  return known === undefined ? UNKNOWN : value(known)
}

const truth = (holds: boolean): Enclosure => (holds ? Q.ONE : Q.ZERO)
const sqrt: Formula = (r, x) => r.pow(x, Q.HALF)
const odd =
  (f: Formula): Formula =>
  (r, x, ...rest) =>
    sign(x) === -1 ? r.neg(f(r, r.neg(x), ...rest)) : f(r, x, ...rest)
const ofReciprocal =
  (name: string): Formula =>
  (r, x) =>
    FORMULAS[name](r, r.div(Q.ONE, x))
const reciprocalOf =
  (name: string): Formula =>
  (r, x) =>
    r.div(Q.ONE, FORMULAS[name](r, x))
const log: Formula = (r, x, base?: Enclosure) => (base === undefined ? r.ln(x) : r.div(r.ln(x), r.ln(base)))
const root: Formula = (r, x, n) =>
  sign(x) === -1 && isExact(n) && Q.isOdd(n) ? r.neg(root(r, r.neg(x), n)) : r.pow(x, r.div(Q.ONE, n))
const quarter: Formula = (r) => r.mul(r.pi(), Q.HALF)

const FORMULAS: Readonly<Record<string, Formula>> = {
  sqrt,
  cbrt: (r, x) => root(r, x, Q.int(3n)),
  root,
  exp: (r, x) => r.exp(x),
  expm1: (r, x) => r.sub(r.exp(x), Q.ONE),
  ln: log,
  log,
  log1p: (r, x) => r.ln(r.add(x, Q.ONE)),
  log2: (r, x) => log(r, x, Q.TWO),
  log10: (r, x) => log(r, x, Q.int(10n)),
  sin: (r, x) => r.sin(x),
  cos: (r, x) => r.cos(x),
  tan: (r, x) => r.div(r.sin(x), r.cos(x)),
  cot: (r, x) => r.div(r.cos(x), r.sin(x)),
  sec: reciprocalOf("cos"),
  csc: reciprocalOf("sin"),
  asin: (r, x) => r.mul(Q.TWO, r.atan(r.div(x, r.add(Q.ONE, sqrt(r, r.sub(Q.ONE, r.mul(x, x))))))),
  acos: (r, x) => r.sub(quarter(r), FORMULAS.asin(r, x)),
  atan: (r, x) => r.atan(x),
  acot: (r, x) => (sign(x) === 0 ? quarter(r) : r.atan(r.div(Q.ONE, x))),
  asec: ofReciprocal("acos"),
  acsc: ofReciprocal("asin"),
  atan2: odd((r, y, x) => {
    if (sign(x) === 1) return r.atan(r.div(y, x))
    return sign(y) === 0
      ? bySign(x, (side) => (side === 0 ? Q.ZERO : r.pi()))
      : bySign(y, () => r.sub(quarter(r), r.atan(r.div(x, y))))
  }),
  sinh: (r, x) => r.mul(r.sub(r.exp(x), r.exp(r.neg(x))), Q.HALF),
  cosh: (r, x) => r.mul(r.add(r.exp(x), r.exp(r.neg(x))), Q.HALF),
  tanh: (r, x) => r.div(FORMULAS.sinh(r, x), FORMULAS.cosh(r, x)),
  coth: reciprocalOf("tanh"),
  sech: reciprocalOf("cosh"),
  csch: reciprocalOf("sinh"),
  asinh: odd((r, x) => r.ln(r.add(x, sqrt(r, r.add(r.mul(x, x), Q.ONE))))),
  acosh: (r, x) => r.ln(r.add(x, sqrt(r, r.sub(r.mul(x, x), Q.ONE)))),
  atanh: (r, x) => r.mul(r.ln(r.div(r.add(Q.ONE, x), r.sub(Q.ONE, x))), Q.HALF),
  acoth: ofReciprocal("atanh"),
  asech: ofReciprocal("acosh"),
  acsch: ofReciprocal("asinh"),
  abs: (r, x) => r.abs(x),
  sign: (_, x) => bySign(x, (known) => Q.int(BigInt(known))),
  floor: (r, x) => r.floor(x),
  ceil: (r, x) => r.neg(r.floor(r.neg(x))),
  trunc: odd((r, x) => r.floor(r.max(x, Q.ZERO))),
  round: odd((r, x, places = Q.ZERO) => {
    const unit = isExact(places) && Q.isInteger(places) ? r.pow(Q.int(10n), places) : UNKNOWN
    return r.div(r.floor(r.add(r.mul(x, unit), Q.HALF)), unit)
  }),
  factorial: (r, n) => r.factorial(n),
  mod: (r, a, b) => r.sub(a, r.mul(b, r.floor(r.div(a, b)))),
  not: (_, x) => bySign(x, (known) => truth(known === 0))
}

/** A standard function of enclosures. */
export const encloseCall = (r: Enclosures, name: string, args: ReadonlyArray<Enclosure>): Enclosure => {
  const [a, b] = args
  const call = { name, args }
  if (name === "if" || name === "and" || name === "or") {
    return bySign(a, (first) => {
      const taken = args.findLast((_, position) => needs(call, position, first !== 0)) as Enclosure
      return name === "if" ? taken : bySign(taken, (last) => truth(last !== 0))
    })
  }
  const exact = args.every(isExact) ? exactCall(name, args, r.digits, r.meter) : undefined
  if (exact !== undefined) return exact
  const holds = HOLDS.get(name)
  if (holds !== undefined) return bySign(r.sub(a, b), (order) => truth(holds(order)))
  if (name === "max") return args.reduce((x, y) => r.max(x, y))
  if (name === "min") return args.reduce((x, y) => r.neg(r.max(r.neg(x), r.neg(y))))
  if (name === "hypot")
    return sqrt(
      r,
      args.map((x) => r.mul(x, x)).reduce((x, y) => r.add(x, y))
    )
  return FORMULAS[name](r, ...args)
}

/** How far a user's function is taken to be from what it stands for, as a share of its value. */
const TOLERANCE = 1e-11

/**
 * A function that is known only by its values on doubles has to be taken at its word. Its ball is as wide as the value
 * moves when each argument goes to the doubles next to it.
 */
const atItsWord = (r: Enclosures, f: Numeric, args: ReadonlyArray<Enclosure>): Enclosure => {
  r.meter.spend(args.length * (args.length + 10))
  const values = args.map(toNumber)
  const value = f(...values)
  let error = TOLERANCE * Math.abs(value) + Number.MIN_VALUE
  for (const [i, arg] of args.entries()) {
    const ball = r.ball(arg)
    const gap = B.sub(ball, B.fromDouble(values[i]), r.bits)
    if (B.isZero(gap)) continue
    const step = 2 ** B.order(gap) + Number.EPSILON * Math.abs(values[i])
    if (!(step <= TOLERANCE * Math.abs(values[i]))) return UNKNOWN
    for (const by of [step, -step]) error += 2 * Math.abs(f(...values.with(i, values[i] + by)) - value)
  }
  return B.hull(B.fromDouble(value - error), B.fromDouble(value + error), r.bits)
}

const call = (r: Enclosures, node: Call, args: ReadonlyArray<Enclosure>, functions: Table): Enclosure => {
  const evaluate = definitionOf(node, functions)?.evaluate
  if (evaluate === undefined || (!isLazy(node) && args.includes(UNKNOWN))) return UNKNOWN
  return isStandard(node.name, args.length) ? encloseCall(r, node.name, args) : atItsWord(r, guarded(evaluate), args)
}

/** π or e. */
export const encloseConstant = (r: Enclosures, name: Const["name"]): Enclosure =>
  name === "pi" ? r.pi() : r.exp(Q.ONE)

/** The value at a point. */
export const enclose = (
  r: Enclosures,
  expr: Expr,
  point: ReadonlyMap<string, Enclosure>,
  functions: Table
): Enclosure =>
  fold<Enclosure>(expr, {
    Num: ({ exact }) => r.decimal(exact.value, exact.scale),
    Var: ({ name }) => point.get(name) ?? UNKNOWN,
    Const: ({ name }) => encloseConstant(r, name),
    Neg: ({ operand }) => r.neg(operand),
    Add: ({ left, right }) => r.add(left, right),
    Sub: ({ left, right }) => r.sub(left, right),
    Mul: ({ left, right }) => r.mul(left, right),
    Div: ({ left, right }) => r.div(left, right),
    Pow: ({ left, right }) => r.pow(left, right),
    Call: ({ args }, node) => call(r, node, args, functions)
  })
