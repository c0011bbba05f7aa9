// Complex numbers in a page: an arithmetic of your own gets the parser, the laziness and the errors for nothing.
import { Result } from "effect"
import { Evaluate, Infix } from "effect-expr"

type Complex = readonly [re: number, im: number]

const add = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d]
const neg = ([a, b]: Complex): Complex => [0 - a, 0 - b]
const mul = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c]
const div = (z: Complex, [c, d]: Complex): Complex => mul(z, [c / (c * c + d * d), -d / (c * c + d * d)])
const isZero = ([a, b]: Complex): boolean => a === 0 && b === 0
const exp = ([a, b]: Complex): Complex => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)]

// Giving undefined says that there is no value.
const ln = (z: Complex): Complex | undefined =>
  isZero(z) ? undefined : [Math.log(Math.hypot(...z)), Math.atan2(z[1], z[0])]

const pow = (z: Complex, w: Complex): Complex | undefined => {
  const log = ln(z)
  if (log !== undefined) return exp(mul(w, log))
  return isZero(w) ? [1, 0] : w[0] > 0 ? z : undefined
}

// sqrt, tan, sinh, log10 and more follow from these, by their bodies.
const evaluate = Evaluate.over<Complex>({
  literal: ({ value }) => [value, 0],
  constant: (name) => [name === "pi" ? Math.PI : Math.E, 0],
  neg,
  add,
  sub: (z, w) => add(z, neg(w)),
  mul,
  div,
  pow,
  isZero,
  functions: {
    exp,
    ln,
    sin: ([a, b]) => [Math.sin(a) * Math.cosh(b), Math.cos(a) * Math.sinh(b)],
    cos: ([a, b]) => [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)],
    abs: (z) => [Math.hypot(...z), 0]
  }
})

const show = (z: Complex): string => {
  const [re, im] = z.map((part) => Number(part.toFixed(6)) + 0)
  return `${re} ${im < 0 ? "-" : "+"} ${Math.abs(im)}i`
}

for (const text of [
  "sqrt(-4)",
  "e^(i pi) + 1",
  "cosh(i pi / 3)",
  "(3 + 4i) / (1 - 2i)",
  "1 / (i * i + 1)",
  "floor(i)"
]) {
  const value = Result.flatMap(Infix.parseResult(text), evaluate({ i: [0, 1] }))
  console.log(`${text}: ${Result.match(value, { onSuccess: show, onFailure: (error) => error.message })}`)
}
