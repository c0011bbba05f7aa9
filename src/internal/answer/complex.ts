/** Splits an expression with the imaginary unit `i` into its real and imaginary parts. Other variables are taken to be real. */
import type { Expr } from "../expr/model.ts"
import { apply, isDigit, one, withChildren, zero } from "../expr/node.ts"
import * as node from "../expr/node.ts"
import { fold } from "../expr/traversal.ts"

type Parts = readonly [real: Expr, imaginary: Expr]

/** A greater integer exponent is not multiplied out. */
const GREATEST_EXPONENT = 4096

const isReal = ([, imaginary]: Parts): boolean => imaginary === zero

// A term that is only there because a part is 0 is left out. A written 0 is kept, since its factor may have no value.
const sum = (a: Expr, b: Expr): Expr => (a === zero ? b : b === zero ? a : node.add(a, b))
const negated = (a: Expr): Expr => (a === zero ? a : node.neg(a))
const product = (a: Expr, b: Expr): Expr =>
  a === zero || b === zero ? zero : a === one ? b : b === one ? a : node.mul(a, b)

const add = ([a, b]: Parts, [c, d]: Parts): Parts => [sum(a, c), sum(b, d)]
const negate = ([a, b]: Parts): Parts => [negated(a), negated(b)]
const multiply = ([a, b]: Parts, [c, d]: Parts): Parts => [
  sum(product(a, c), negated(product(b, d))),
  sum(product(a, d), product(b, c))
]
const norm = ([a, b]: Parts): Expr => sum(product(a, a), product(b, b))

const divide = (x: Parts, y: Parts): Parts => {
  const [[a, b], divisor] = isReal(y) ? [x, y[0]] : [multiply(x, [y[0], negated(y[1])]), norm(y)]
  return [node.div(a, divisor), b === zero ? b : node.div(b, divisor)]
}

const exponential = ([a, b]: Parts): Parts => {
  const size = a === zero ? one : apply("exp", a)
  return [product(size, apply("cos", b)), product(size, apply("sin", b))]
}

const integerPower = (base: Parts, count: number): Parts => {
  if (count < 0) return divide([one, zero], integerPower(base, -count))
  if (count === 1) return base
  const half = integerPower(base, count >> 1)
  return count % 2 === 0 ? multiply(half, half) : multiply(multiply(half, half), base)
}

const power = (base: Parts, exponent: Parts): Parts | undefined => {
  const [a, b] = [base[0], exponent[0]]
  if (isReal(base) && isReal(exponent)) return [node.pow(a, b), zero]
  if (isReal(base) && a._tag === "Const" && a.name === "e") return exponential(exponent)
  if (isReal(base))
    return a._tag === "Num" && a.value > 0 ? exponential(multiply([apply("ln", a), zero], exponent)) : undefined
  const [literal, sign] = b._tag === "Neg" ? [b.operand, -1] : [b, 1]
  const isCount = isReal(exponent) && literal._tag === "Num" && literal.exact.scale <= 0 && !isDigit(literal, 0)
  return isCount && Math.abs(literal.value) <= GREATEST_EXPONENT ? integerPower(base, sign * literal.value) : undefined
}

/** The two parts, or `undefined` for an expression such as `sqrt(i)`, which has several values or is not covered. */
export const partsOf = (expr: Expr): Parts | undefined =>
  fold<Parts | undefined>(expr, {
    Num: (literal) => [literal === zero ? node.sub(one, one) : literal, zero],
    Const: (constant) => [constant, zero],
    Var: (variable) => (variable.name === "i" ? [zero, one] : [variable, zero]),
    Neg: ({ operand }) => operand && negate(operand),
    Add: ({ left, right }) => left && right && add(left, right),
    Sub: ({ left, right }) => left && right && add(left, negate(right)),
    Mul: ({ left, right }) => left && right && multiply(left, right),
    Div: ({ left, right }) => left && right && divide(left, right),
    Pow: ({ left, right }) => left && right && power(left, right),
    Call: ({ args, name }, call) => {
      if (!args.every((arg) => arg !== undefined)) return undefined
      if (args.every(isReal))
        return [
          withChildren(
            call,
            args.map(([real]) => real)
          ),
          zero
        ]
      return name === "exp" ? exponential(args[0]) : name === "abs" ? [apply("sqrt", norm(args[0])), zero] : undefined
    }
  })
