/** Solves the linear systems of the method of undetermined coefficients, by sparse Gaussian elimination. */
import { addToGroup } from "../../core/groups.ts"
import * as F from "../../polynomial/field.ts"
import * as P from "../../polynomial/polynomial.ts"

/** The equation `c₁u₁ + c₂u₂ + … + c = 0`, as a map from each unknown to its coefficient. Zeros are omitted. */
type Equation = Map<number, F.Quotient>

/** The key of the constant term in an `Equation`. */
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
 * Finds values of the unknowns that make `identity` 0 for all values of the free variables, or gives `undefined` if
 * there are none. The unknowns are the variables with an index of at least `first`, and `identity` must be linear in
 * them. Of the other variables, those that `isFree` accepts are free, and the rest are parameters, on which the solution
 * may depend. An unknown that may have any value is taken as 0, and is omitted from the result.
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
