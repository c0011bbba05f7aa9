/** `factor`: a number times integer powers of kernels and of irreducible polynomials in them. */
import { factor } from "../../polynomial/factor/factor.ts"
import type { Arithmetic } from "../../form/arithmetic.ts"
import { factorsOf, type Form, type IntegerPower, isBracket, isVariable } from "../../form/form.ts"
import type { Pass } from "../transform.ts"
import { hasZeroDivisor } from "../../form/kernel-table.ts"
import { asIntegerPower, type FactoredProduct, productOf, withDecimals, writeProduct } from "./product.ts"
import { RationalFunctions } from "../../form/rational-functions.ts"
import type { SideRewriter } from "./sides.ts"

/**
 * Factors forms. Each sum is converted to a polynomial in its own kernels, so that `x - 1` is not split merely because
 * `sqrt(x)` occurs elsewhere. Converting a factor back can merge kernels, as in `sqrt(2)^2 - 2`, so it is factored
 * again.
 */
export class Factorizer {
  readonly #forms: Arithmetic
  readonly #irreducible = new Set<Form>()
  readonly #splits = new Map<Form, ReadonlyArray<IntegerPower> | undefined>()

  constructor(forms: Arithmetic) {
    this.#forms = forms
  }

  /** The factors of a product of powers, unless a denominator in it reduces to 0. */
  factor(powers: ReadonlyArray<IntegerPower>): FactoredProduct | undefined {
    const forms = this.#forms
    for (;;) {
      const parts: Array<IntegerPower> = []
      for (const [base, times] of powers) {
        const split = this.#split(base)
        if (split === undefined || hasZeroDivisor(forms, split)) return undefined
        for (const [part, exponent] of split) parts.push([part, exponent * times])
      }
      if (hasZeroDivisor(forms, parts)) return undefined
      const product = productOf(forms, parts)
      powers = [[forms.number(product.coefficient), 1n], ...product.factors.map(asIntegerPower)]
      if (!powers.some(([base]) => isBracket(base) && this.#mayBeReducible(base))) return product
    }
  }

  #mayBeReducible(form: Form): boolean {
    return (form.kind === "Sum" || form.kind === "Product") && !this.#irreducible.has(form)
  }

  #markIrreducible(form: Form): void {
    this.#irreducible.add(this.#forms.leadsNegative(form) ? this.#forms.negate(form) : form)
  }

  #split(form: Form): ReadonlyArray<IntegerPower> | undefined {
    const forms = this.#forms
    if (!this.#mayBeReducible(form)) return [[form, 1n]]
    if (!isBracket(form)) {
      const [[monomial, coefficient]] = forms.termsOf(form)
      return [[forms.number(coefficient), 1n], ...factorsOf(monomial).map(asIntegerPower)]
    }
    if (!this.#splits.has(form)) this.#splits.set(form, this.#splitBracket(form))
    return this.#splits.get(form)
  }

  #splitBracket(bracket: Form): ReadonlyArray<IntegerPower> | undefined {
    const forms = this.#forms
    const functions = new RationalFunctions(forms, [bracket])
    const quotient = functions.quotientOf(bracket)
    if (quotient === undefined) return undefined
    const isPlain = functions.kernels.every(isVariable)
    // Once a common factor is out, the rest may need fewer roots among its kernels, so it is converted again.
    if (!isPlain && quotient.factors.size > 1) return functions.powersOf(quotient)
    const parts: Array<IntegerPower> = [[forms.number(quotient.coefficient), 1n]]
    for (const [{ polynomial }, times] of quotient.factors) {
      for (const { base, exponent } of factor(polynomial, forms.budget).factors) {
        const part = functions.formOf(base)
        if (isPlain || part === bracket || part === forms.negate(bracket)) this.#markIrreducible(part)
        parts.push([part, BigInt(exponent) * BigInt(times)])
      }
    }
    return parts
  }
}

/** What `factor` does to each side. */
export const factoring = ({ writer }: Pass, forms: Arithmetic): SideRewriter => {
  const factorizer = new Factorizer(forms)
  const hasDecimals = writer.style.decimals.size > 0
  return (side) => {
    const product = factorizer.factor([asIntegerPower(side)])
    return product && writeProduct(forms, writer, hasDecimals ? withDecimals(forms, product) : product)
  }
}
