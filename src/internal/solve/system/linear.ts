/**
 * Linear systems, by fraction-free Gaussian elimination: every entry stays a minor of the matrix, so each division is
 * exact. See Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination", 1968.
 */
import { abort, Undecided } from "../../core/abort.ts"
import type { Form } from "../../form/form.ts"
import { RationalFunctions, cancelled } from "../../form/rational-functions.ts"
import * as Q from "../../number/rational/fraction.ts"
import { log10, magnitude } from "../../number/integer/integer.ts"
import { gcdOfFractions } from "../../number/rational/metered.ts"
import * as Sign from "../../number/interval/sign.ts"
import { costOfStep } from "../../polynomial/dense.ts"
import * as P from "../../polynomial/polynomial.ts"
import { isGenericallyZero } from "../parameters/samples.ts"
import type { RealContext } from "../real-context.ts"
import { normalize } from "../normalize.ts"

/** The value of each unknown. One that is free stands for itself. */
export type Assignment = ReadonlyMap<Form, Form>

/** The arithmetic of the entries of a matrix, which are integers or polynomials. */
interface EntryRing<A> {
  readonly zero: A
  readonly one: A
  /** Charges the budget for a row that has just been computed. It is missing if `cross` charges by itself. */
  charge?(row: ReadonlyArray<A>): void
  /** `(a b − c d) / divisor`, where that is exact. */
  cross(a: A, b: A, c: A, d: A, divisor: A): A
  /** Whether the value of an entry is 0. Kernels may be related, so a polynomial that is not 0 can have the value 0. */
  isZero(a: A): boolean
  formOf(a: A): Form
}

const integers = ({ budget, forms }: RealContext): EntryRing<bigint> => ({
  zero: 0n,
  one: 1n,
  charge: (row) => {
    const digits = log10(row.reduce((all, entry) => all | magnitude(entry), 0n))
    budget.check("digits", digits)
    budget.spend(row.filter((entry) => entry !== 0n).length * 4 * costOfStep(digits, digits))
  },
  cross: (a, b, c, d, divisor) => (a * b - c * d) / divisor,
  isZero: (a) => a === 0n,
  formOf: (a) => forms.integer(a)
})

const polynomials = (context: RealContext, functions: RationalFunctions): EntryRing<P.Polynomial> => ({
  zero: [],
  one: P.ONE,
  cross: (a, b, c, d, divisor) => {
    const { budget } = context
    const difference = P.subtract(P.multiply(a, b, budget), P.multiply(c, d, budget), budget)
    return divisor === P.ONE ? difference : P.divideExactly(difference, divisor, budget)
  },
  isZero: (a) => a.length === 0 || isGenericallyZero(context, functions.formOf(a)),
  formOf: (a) => functions.formOf(a)
})

/**
 * Solves a system whose rows hold the coefficients of the unknowns and then the constant term, with 0 on the other
 * side. The rows are changed in place. It can abort with `Undecided`.
 */
const eliminate = <A>(
  context: RealContext,
  ring: EntryRing<A>,
  rows: Array<Array<A>>,
  unknowns: ReadonlyArray<Form>
): Array<Assignment> => {
  const { budget, forms } = context
  const pivots: Array<number> = []
  let open = Array.from({ length: unknowns.length + 1 }, (_, column) => column)
  let determinant = ring.one
  for (const column of unknowns.keys()) {
    const rank = pivots.length
    const found = rows.findIndex((row, i) => i >= rank && !ring.isZero(row[column]))
    if (found < 0) continue
    ;[rows[rank], rows[found]] = [rows[found], rows[rank]]
    open = open.filter((other) => other !== column)
    const top = rows[rank]
    for (const row of rows.slice(rank + 1)) {
      budget.spend(1 + open.length / 4)
      for (const j of open) row[j] = ring.cross(top[column], row[j], row[column], top[j], determinant)
      row[column] = ring.zero
      ring.charge?.(row)
    }
    determinant = top[column]
    pivots.push(column)
  }
  const leftOver = rows.slice(pivots.length).flatMap((row) => row.slice(-1).filter((rest) => !ring.isZero(rest)))
  const isNeverZero = (rest: A): boolean => {
    const reduced = cancelled(context, forms.divide(ring.formOf(rest), ring.formOf(determinant)))
    return [ring.formOf(rest), reduced].some((form) => !Sign.mayBeZero(context.signsOf(form)))
  }
  if (leftOver.some(isNeverZero)) return []
  if (leftOver.length > 0)
    abort(new Undecided("DependsOnParameters", "whether it has solutions depends on the other variables"))

  // By Cramer's rule, each unknown times the determinant lies in the ring, so back substitution divides exactly too.
  const numerators = open.map((j) => {
    const scaled = Array<A>(pivots.length).fill(ring.zero)
    for (let i = pivots.length - 1; i >= 0; i--) {
      let sum = ring.cross(ring.one, ring.zero, determinant, rows[i][j], ring.one)
      ring.charge?.(scaled)
      for (let k = i + 1; k < pivots.length; k++)
        sum = ring.cross(ring.one, sum, rows[i][pivots[k]], scaled[k], ring.one)
      scaled[i] = ring.cross(ring.one, sum, ring.zero, ring.zero, rows[i][pivots[i]])
    }
    return scaled
  })
  const solution = new Map(unknowns.map((unknown) => [unknown, unknown]))
  for (const [i, column] of pivots.entries()) {
    const terms = open.map((j, k) => forms.multiply(ring.formOf(numerators[k][i]), unknowns.at(j) ?? forms.one))
    solution.set(unknowns[column], normalize(context, forms.divide(context.sum(terms), ring.formOf(determinant))))
  }
  return [solution]
}

/** The row of an equation, if it is an expanded linear one with rational coefficients. */
const integerRow = (
  context: RealContext,
  equation: Form,
  columns: ReadonlyMap<Form, number>
): Array<bigint> | undefined => {
  const terms = context.forms.termsOf(equation)
  const row = Array<bigint>(columns.size).fill(0n)
  context.budget.spend(columns.size / 4)
  const unit = gcdOfFractions([Q.ONE, ...terms.map(([, by]) => by)], context.budget)
  for (const [monomial, by] of terms) {
    const column = columns.get(monomial)
    if (column === undefined) return undefined
    row[column] = Q.div(by, unit).numerator
  }
  return row
}

/** Solves equations whose numerators are all linear. There is at most one solution, which may be a family. */
export const solveLinear = (
  context: RealContext,
  equations: ReadonlyArray<Form>,
  unknowns: ReadonlyArray<Form>
): Array<Assignment> | undefined => {
  const { budget, forms } = context
  const columns = new Map([...unknowns, forms.one].map((form, column) => [form, column]))
  const plain = equations.map((equation) => integerRow(context, equation, columns))
  if (plain.every((row) => row !== undefined)) return eliminate(context, integers(context), plain, unknowns)

  const functions = new RationalFunctions(forms, equations)
  const { field, kernels } = functions
  const varies = (kernel: Form): boolean => [...context.variablesIn(kernel)].some((variable) => columns.has(variable))
  if (kernels.some((kernel) => !columns.has(kernel) && varies(kernel))) return undefined
  const rows: Array<Array<P.Polynomial>> = []
  for (const equation of equations) {
    const quotient = functions.quotientOf(equation)
    if (quotient === undefined) return []
    const row = Array.from(columns, (): Array<P.Term> => [])
    budget.spend(columns.size)
    for (const { coefficient, monomial } of field.numerator(quotient)) {
      const [index, other] = monomial.filter((entry, i) => i % 2 === 0 && columns.has(kernels[entry]))
      if (other !== undefined || P.exponentOf(monomial, index) > 1) return undefined
      const rest = index === undefined ? monomial : P.combine(monomial, [index, 1], -1)
      row[columns.get(kernels[index]) ?? unknowns.length].push({ coefficient, monomial: rest })
    }
    rows.push(row)
  }
  if (!rows.every((row) => row.every(P.isConstant)))
    return eliminate(context, polynomials(context, functions), rows, unknowns)
  const constants = rows.map((row) => row.map((entry) => entry.at(0)?.coefficient ?? 0n))
  return eliminate(context, integers(context), constants, unknowns)
}
