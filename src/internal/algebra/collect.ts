/** `collect`: an expanded form, written as a polynomial in one variable. */
import { addToGroup } from "../core/groups.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import * as Q from "../number/rational/fraction.ts"
import type { Arithmetic } from "../form/arithmetic.ts"
import { baseOf, degreeOf, factorsOf, type Form, hasMinus, isReciprocal, type Term } from "../form/form.ts"
import type { Pass } from "./transform.ts"

/** Writes an expanded form with one term for each power of a variable, the highest first. */
export const writeCollected =
  (name: string) =>
  ({ form, writer }: Pass, forms: Arithmetic): Expr => {
    const variable = forms.leaf(node.variable(name))
    const groups = new Map<Form, Array<Term>>()
    for (const [monomial, coefficient] of forms.termsOf(form)) {
      const power =
        factorsOf(monomial).find((factor) => baseOf(factor) === variable && degreeOf(factor) !== undefined) ?? forms.one
      addToGroup(groups, power, [forms.divide(monomial, power), coefficient])
    }
    const degree = (power: Form): Q.Fraction => (power === forms.one ? undefined : degreeOf(power)) ?? Q.ZERO
    let sum: Expr | undefined
    const append = (isNegative: boolean, write: (sign: Q.Fraction) => Expr): void => {
      sum =
        sum === undefined ? write(Q.ONE) : isNegative ? node.sub(sum, write(Q.MINUS_ONE)) : node.add(sum, write(Q.ONE))
    }
    for (const [power, terms] of [...groups].sort(([a], [b]) => Q.compare(degree(b), degree(a)))) {
      if (power === forms.one || terms.length === 1) {
        for (const [monomial, coefficient] of forms.order.sortTerms(terms)) {
          append(Q.isNegative(coefficient), (sign) =>
            writer.write(forms.scale(forms.multiply(monomial, power), Q.mul(coefficient, sign)))
          )
        }
      } else {
        append(terms.every(hasMinus), (sign) => {
          const bracket = writer.write(forms.distribute(forms.sum(terms), sign))
          return isReciprocal(power)
            ? node.div(bracket, writer.write(forms.divide(forms.one, power)))
            : node.mul(bracket, writer.write(power))
        })
      }
    }
    return sum ?? node.zero
  }
