import { fc } from "@fast-check/vitest"
import { expect, test } from "vitest"
import { Budget } from "../../src/internal/core/budget.ts"
import { defaultLimits } from "../../src/internal/core/limits.ts"
import * as Q from "../../src/internal/number/rational/fraction.ts"
import * as D from "../../src/internal/polynomial/dense.ts"
import { factor } from "../../src/internal/polynomial/factor/factor.ts"
import { Field } from "../../src/internal/polynomial/field.ts"
import { Ring } from "../../src/internal/polynomial/parametric.ts"
import * as P from "../../src/internal/polynomial/polynomial.ts"
import { realRoots, refine, signAtRoot } from "../../src/internal/polynomial/real-roots.ts"
import { resultant } from "../../src/internal/polynomial/resultant.ts"
import { squareFree } from "../../src/internal/polynomial/square-free.ts"
import { runs } from "../support/size.ts"

const budget = new Budget({ ...defaultLimits, work: Infinity })
const few = runs(25, 500)
const product = (parts: ReadonlyArray<P.Polynomial>) => parts.reduce((a, b) => P.multiply(a, b, budget), P.ONE)
const repeated = (powers: ReadonlyArray<P.Power>) => powers.flatMap((p) => Array<P.Polynomial>(p.exponent).fill(p.base))
const keys = (parts: ReadonlyArray<P.Polynomial>) => parts.map((p) => P.keyOf(P.primitive(p, budget))).sort()
const small = fc.bigInt(-9n, 9n)

/** A few terms in the variables from 1 up. */
const sparse = (variables: number, degree: number) =>
  fc
    .array(fc.tuple(small, fc.array(fc.nat(degree), { minLength: variables, maxLength: variables })), { maxLength: 2 })
    .map((terms) => terms.map(([c, powers]) => product([P.constant(c), ...powers.map((n, i) => P.variable(i + 1, n))])))
    .map((terms) => P.sum(terms, budget))

/** Irreducible by Eisenstein's criterion at 2. The middle coefficient 2 leaves no factor without the variable 0. */
const eisenstein = (variables: number, degree: number) =>
  fc.array(sparse(variables, 2), { minLength: 3, maxLength: degree + 1 }).map((parts) => {
    const top = parts.length - 1
    const coefficient = (p: P.Polynomial, i: number) =>
      i === 1 ? P.constant(2n) : P.sum([P.scale(p, 4n), P.constant(i === top ? 1n : i === 0 ? 2n : 0n)], budget)
    return P.sum(
      parts.map((p, i) => product([coefficient(p, i), P.variable(0, i)])),
      budget
    )
  })

test.each([
  [0, 9],
  [1, 4],
  [3, 2]
])("planted irreducible factors come back, with %d more variables", (variables, degree) => {
  const power = fc.record({ base: eisenstein(variables, degree), exponent: fc.constantFrom(1, 1, 1, 2) })
  const property = fc.property(fc.array(power, { minLength: 1, maxLength: 3 }), (powers) => {
    const p = P.scale(product(repeated(powers)), -6n)
    const { content, factors } = factor(p, budget)
    expect(keys(repeated(factors))).toEqual(keys(repeated(powers)))
    expect(P.scale(product(repeated(factors)), content)).toEqual(p)
  })
  fc.assert(property, few)
})

test.each([3n, 31_607n, 99_991n, 2n ** 53n + 1n])("repeated and close linear factors come back, near %s", (n) => {
  const pairs = [
    [-n, 1n],
    [-n - 1n, 1n],
    [-n, n + 1n],
    [1n - n, n],
    [1n, n],
    [-1n, 2n]
  ]
  const linears = pairs.map((pair) => D.toSparse(pair, 0))
  for (const a of linears) {
    for (const b of linears) {
      const planted = [a, a, b, linears[5]]
      expect(keys(repeated(factor(product(planted), budget).factors))).toEqual(keys(planted))
    }
  }
})

test("the square-free parts hold the factors of each multiplicity", () => {
  const [a, b, c] = [D.toSparse([1n, 0n, 1n], 0), D.toSparse([-3n, 2n], 0), D.toSparse([5n, 1n], 1)]
  const mixed = P.sum([a, c], budget)
  expect(squareFree(product([a, mixed, b, b, b, c, c]), budget)).toEqual([
    { base: product([a, mixed]), exponent: 1 },
    { base: b, exponent: 3 },
    { base: c, exponent: 2 }
  ])
})

test("a resultant is the product of the values of one polynomial at the roots of the other", () => {
  const property = fc.property(fc.array(small, { minLength: 1, maxLength: 5 }), eisenstein(2, 4), (roots, b) => {
    const a = P.scale(product(roots.map((root) => D.toSparse([-root, 1n], 0))), 3n)
    const values = product(roots.map((root) => P.substitute(b, 0, root, budget)))
    expect(resultant(a, b, 0, budget)).toEqual(P.scale(values, 3n ** BigInt(P.degreeIn(b, 0))))
  })
  fc.assert(property, few)
})

test("the extended GCD is a combination of the two, with a parameter", () => {
  const ring = new Ring(new Field(budget), 0)
  const common = P.sum([P.variable(0), P.variable(1)], budget)
  const others = [P.sum([P.variable(0, 2), P.variable(1)], budget), D.toSparse([1n, 0n, 0n, 2n], 0)]
  const [a, b] = others.map((p) => ring.fromPolynomial(product([p, common])))
  const [gcd, s, t] = ring.extendedGcd(a, b)
  expect(ring.subtract(gcd, ring.fromPolynomial(common))).toEqual([])
  expect(ring.subtract(ring.add(ring.multiply(s, a), ring.multiply(t, b)), gcd)).toEqual([])
  expect(ring.subtract(ring.derivative(gcd), ring.fromPolynomial(P.ONE))).toEqual([])
})

test("planted real roots are isolated in order, refined, and give signs", () => {
  const fractions = fc.array(fc.tuple(small, fc.bigInt(1n, 8n)), { maxLength: 6 })
  const property = fc.property(fractions, (planted) => {
    const p = planted.reduce<D.Dense>((all, [n, d]) => D.convolve(all, [-n, d]), [-2n, 0n, -1n, 0n, 1n])
    const values = [Math.SQRT2, -Math.SQRT2, ...planted.map(([n, d]) => Number(n) / Number(d))]
    const expected = [...new Set(values)].sort((a, b) => a - b)
    const roots = realRoots(p, budget)
    const ends = roots.map((root) => refine(root, 200, budget)).map(({ high, low }) => [low, high].map(Q.toNumber))
    expect(ends.map((pair) => pair.map((end) => end + 0))).toEqual(expected.map((value) => [value, value]))
    expect(roots.map((root) => signAtRoot([-1n, 3n], root, budget))).toEqual(expected.map((x) => Math.sign(3 * x - 1)))
  })
  fc.assert(property, few)
})
