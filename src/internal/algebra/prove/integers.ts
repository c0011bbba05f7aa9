/** What follows in a proof from generators being integers. */
import type { Schedule } from "../../expr/header.ts"
import { equals } from "../../expr/equality.ts"
import { isIntegerCondition } from "../../functions/family.ts"
import { isLazy } from "../../functions/laziness.ts"
import { requirementsOf } from "../../functions/requirements.ts"
import { definitionOf, type Table } from "../../functions/table.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import * as Sign from "../../number/interval/sign.ts"
import type { Factor } from "../../polynomial/field.ts"
import * as P from "../../polynomial/polynomial.ts"
import type { Assumptions } from "./case.ts"
import type { Generators } from "./generators.ts"

/** The most arguments of a call whose domain is inspected. */
const MOST_ARGUMENTS = 4

/** The variables that are integers wherever all the roots of a schedule have a value, as `n` is in `n!`. */
export const integerVariables = ({ nodes }: Schedule, functions: Table): Array<string> => {
  if (nodes.some(isLazy)) return []
  return nodes.flatMap((node) => {
    if (node._tag !== "Call" || node.args.length > MOST_ARGUMENTS) return []
    const definition = definitionOf(node, functions)
    const requirements = definition?.jumps === true ? (requirementsOf(node, functions) ?? []) : []
    return node.args.flatMap((arg) =>
      arg._tag === "Var" && requirements.some((each) => equals(each, isIntegerCondition(arg))) ? arg.name : []
    )
  })
}

/** An integer is split into one case for each value only if it has at most this many. */
const MOST_VALUES = 16n

/** The least and the greatest value that a polynomial in integers can have. */
interface Bounds {
  readonly of: P.Polynomial
  low: bigint | undefined
  high: bigint | undefined
}

/** The bounds that a case puts on integers: `2n - 2m - 1 > 0` says that `n - m` is at least 1. */
const boundsIn = ({ all, field }: Generators, { boundaries, signs }: Assumptions): Array<Bounds> => {
  const found = new Map<string, Bounds>()
  const zeros = boundaries.flatMap((boundary) => (typeof boundary === "string" ? [] : [[boundary, 0] as const]))
  for (const [{ polynomial }, sign] of [...signs, ...zeros]) {
    field.budget.spend(polynomial.length)
    const indexes = [...P.degrees(polynomial).keys()]
    if (!indexes.every((index) => all[index].isInteger === true)) continue
    const varying = polynomial.filter(({ monomial }) => monomial.length > 0)
    const offset = polynomial.find(({ monomial }) => monomial.length === 0)?.coefficient ?? 0n
    const scale = varying.reduce((common, { coefficient }) => gcd(common, coefficient), 0n)
    const of = varying.map(({ coefficient, monomial }) => ({ coefficient: coefficient / scale, monomial }))
    const isPositive = of.every(
      ({ coefficient, monomial }) =>
        coefficient > 0n && monomial.every((index, i) => i % 2 === 1 || all[index].signs === Sign.POSITIVE)
    )
    const bounds = found.get(P.keyOf(of)) ?? { of, low: isPositive ? 1n : undefined, high: undefined }
    found.set(P.keyOf(of), bounds)
    const [lowest, highest] = [-Q.floor(Q.make(offset, scale)), Q.floor(Q.make(-offset, scale))]
    if (sign >= 0 && (bounds.low === undefined || lowest > bounds.low)) bounds.low = lowest
    if (sign <= 0 && (bounds.high === undefined || highest < bounds.high)) bounds.high = highest
  }
  return [...found.values()]
}

/** If a case confines an integer to a few values, or to none, this gives one new boundary for each value. */
export const integerBoundaries = (generators: Generators, assumptions: Assumptions): Array<Factor> | undefined => {
  const { field } = generators
  const covers = boundsIn(generators, assumptions).flatMap(({ high, low, of }) => {
    if (low === undefined || high === undefined || high - low >= MOST_VALUES) return []
    const boundaries: Array<Factor> = []
    for (let value = low; value <= high; value++)
      boundaries.push(...field.fromPolynomial(P.sum([of, P.constant(-value)], field.budget)).factors.keys())
    return boundaries.some((boundary) => assumptions.boundaries.includes(boundary)) ? [] : [boundaries]
  })
  return covers.sort((a, b) => a.length - b.length).at(0)
}
