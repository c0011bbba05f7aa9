/** Undetermined coefficients, by sparse Gaussian elimination. */
import { addToGroup } from "../../core/groups.ts"
import * as F from "../../polynomial/field.ts"
import * as P from "../../polynomial/polynomial.ts"

/** The coefficient of each unknown, and of `CONSTANT`, in a sum that is 0. None of them is 0. */
type Equation = Map<number, F.Quotient>

const CONSTANT = -1

/** One equation for each monomial in the free variables. Its coefficients are polynomials in the parameters. */
const equationsOf = (
  field: F.Field,
  identity: P.Polynomial,
  isFree: (index: number) => boolean,
  first: number
): Array<Equation> => {
  const rows = new Map<string, Map<number, Array<P.Term>>>()
  for (const { coefficient, monomial } of identity) {
    field.budget.spend(2 + monomial.length)
    const [free, fixed]: ReadonlyArray<Array<number>> = [[], []]
    let unknown = CONSTANT
    for (let i = 0; i < monomial.length; i += 2) {
      if (monomial[i] >= first) unknown = monomial[i]
      else (isFree(monomial[i]) ? free : fixed).push(monomial[i], monomial[i + 1])
    }
    const row = rows.get(free.join()) ?? new Map<number, Array<P.Term>>()
    rows.set(free.join(), row)
    addToGroup(row, unknown, { coefficient, monomial: fixed })
  }
  const entryOf = (terms: Array<P.Term>): F.Quotient => field.fromPolynomial(P.collect(terms, field.budget))
  return Array.from(rows.values(), (row) => new Map(Array.from(row, ([unknown, terms]) => [unknown, entryOf(terms)])))
}

/**
 * Values of the unknowns, which are the variables from `first` on, that make a polynomial 0 for all values of the free
 * variables. It is linear in the unknowns. An unknown that may have any value is omitted, which means 0.
 */
export const solveLinear = (
  field: F.Field,
  identity: P.Polynomial,
  isFree: (index: number) => boolean,
  first: number
): ReadonlyMap<number, F.Quotient> | undefined => {
  /** Each unknown in terms of earlier ones. */
  const solved = new Map<number, Equation>()
  for (const equation of equationsOf(field, identity, isFree, first).sort((a, b) => a.size - b.size)) {
    while (equation.size > 0) {
      field.budget.spend(equation.size)
      const last = Math.max(...equation.keys())
      if (last === CONSTANT) return undefined
      const [lead, known] = [equation.get(last) ?? F.ONE, solved.get(last)]
      equation.delete(last)
      if (known === undefined) {
        const scale = F.negate(field.power(lead, -1))
        const scaled = Array.from(
          equation,
          ([unknown, c]) => [unknown, field.lowestTerms(field.product([c, scale]))] as const
        )
        solved.set(last, new Map(scaled))
        break
      }
      for (const [unknown, c] of known) {
        const sum = field.lowestTerms(field.sum([equation.get(unknown) ?? F.ZERO, field.product([c, lead])]))
        if (F.isZero(sum)) equation.delete(unknown)
        else equation.set(unknown, sum)
      }
    }
  }
  const values = new Map([[CONSTANT, F.ONE]])
  for (const [unknown, terms] of [...solved].sort(([a], [b]) => a - b)) {
    const parts = Array.from(terms, ([other, c]) => field.product([c, values.get(other) ?? F.ZERO]))
    values.set(unknown, field.lowestTerms(field.sum(parts)))
  }
  return values
}
