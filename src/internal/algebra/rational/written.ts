/** An expression as its author wrote it: the terms of its sums and the factors of its products, with nothing merged. */
import type { Budget } from "../../core/budget.ts"
import type { Schedule } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import { linksOf, scan } from "../../expr/traversal.ts"
import * as Q from "../../number/rational/fraction.ts"
import { gcd } from "../../number/integer/gcd.ts"
import type { Form } from "../../form/form.ts"
import type { Pass } from "../transform.ts"

/** A term of a sum. Nodes are given by their index in the schedule. */
export interface WrittenTerm {
  readonly index: number
  readonly isSubtracted: boolean
}

/** A factor that is no product, quotient or whole power. */
export interface WrittenFactor {
  readonly base: number
  /** The whole power of it that is written, or else the base again. */
  readonly power: number
  readonly isBelow: boolean
  /** Whether it is all that stands above a bar, as the 1 of `1/2 x` is. */
  readonly isNumerator: boolean
}

/** A chain of products, quotients, signs and whole powers. */
export interface WrittenProduct {
  readonly factors: ReadonlyArray<WrittenFactor>
  readonly minuses: number
  /** Whether it has an exponent 0 or 1, a power of a number, or a fraction below a bar. */
  readonly isUnfinished: boolean
  /** Whether it has a power of a product or of a power. */
  readonly hasOuterPower: boolean
}

const isWhole = (node: Expr): boolean => node._tag === "Num" && node.exact.scale <= 0

/** Counts visits, and allows two. A second one shows all that is repeated, and further ones could be exponentially many. */
const twice = (): ((key: number) => boolean) => {
  const visits = new Map<number, number>()
  return (key) => {
    const count = visits.get(key) ?? 0
    visits.set(key, count + 1)
    return count < 2
  }
}

/** Reads the nodes of one pass. */
export class WrittenExpr {
  readonly plan: Schedule
  /** For each node, whether it has a bar or a negative power outside of functions, roots and exponents. */
  readonly hasFraction: ReadonlyArray<boolean>
  readonly #pass: Pass
  readonly #budget: Budget

  constructor(pass: Pass, budget: Budget) {
    this.plan = pass.plan
    this.#pass = pass
    this.#budget = budget
    this.hasFraction = scan<boolean>(pass.plan, (node, below, index) => {
      if (node._tag !== "Pow") return node._tag === "Div" || (node._tag !== "Call" && below.includes(true))
      const exponent = this.wholeExponentAt(index)
      return exponent !== undefined && (exponent < 0 || below[0])
    })
  }

  formAt(index: number): Form {
    return this.#pass.lowering.formAt(index)
  }

  /** The exponent of a power, if it is written as a whole number. */
  wholeExponentAt(index: number): number | undefined {
    const node = this.plan.nodes[index]
    if (node._tag !== "Pow") return undefined
    const literal = node.right._tag === "Neg" ? node.right.operand : node.right
    if (literal._tag !== "Num" || !isWhole(literal)) return undefined
    return literal === node.right ? literal.value : -literal.value
  }

  /** The value of a literal, or of a mixed number: a whole number plus a proper fraction in lowest terms. */
  numberAt(index: number): Q.Fraction | undefined {
    const node = this.plan.nodes[index]
    if (node._tag === "Num") return this.formAt(index).value
    if (node._tag !== "Add" || node.right._tag !== "Div") return undefined
    const parts = [node.left, node.right.left, node.right.right]
    const [whole, above, below] = parts.map((part) => (part._tag === "Num" && isWhole(part) ? part.value : NaN))
    const isProper = [whole, above, below].every(Number.isSafeInteger) && whole > 0 && above > 0 && above < below
    return isProper && gcd(BigInt(above), BigInt(below)) === 1n ? this.formAt(index).value : undefined
  }

  isSumAt(index: number): boolean {
    const { _tag } = this.plan.nodes[index]
    return (_tag === "Add" || _tag === "Sub") && this.numberAt(index) === undefined
  }

  /** Whether a node is a link of a `WrittenProduct`. */
  isProductAt(index: number): boolean {
    const { _tag } = this.plan.nodes[index]
    return _tag === "Mul" || _tag === "Div" || _tag === "Neg" || this.wholeExponentAt(index) !== undefined
  }

  /** The terms of a node. A bracket after a minus is one term. */
  termsAt(root: number): Array<WrittenTerm> {
    const terms: Array<WrittenTerm> = []
    const mayVisit = twice()
    const work = [{ index: root, isSubtracted: false }]
    for (let term = work.pop(); term !== undefined; term = work.pop()) {
      this.#budget.spend(2)
      if (term.isSubtracted || !this.isSumAt(term.index)) terms.push(term)
      else if (mayVisit(term.index)) {
        const [left, right] = linksOf(this.plan, term.index)
        const isSubtracted = this.plan.nodes[term.index]._tag === "Sub"
        work.push({ index: right, isSubtracted }, { index: left, isSubtracted: false })
      }
    }
    return terms
  }

  productAt(root: number): WrittenProduct {
    const factors: Array<WrittenFactor> = []
    let [minuses, isUnfinished, hasOuterPower] = [0, false, false]
    const mayVisit = twice()
    const work = [{ base: root, power: root, isBelow: false, isNumerator: false, isRaised: false }]
    for (let item = work.pop(); item !== undefined; item = work.pop()) {
      this.#budget.spend(3)
      const { base, isBelow, isRaised } = item
      if (!this.isProductAt(base)) {
        const number = this.numberAt(base)
        if (number !== undefined && Q.isNegative(number)) minuses++
        isUnfinished ||= number !== undefined && isRaised
        factors.push(item)
        continue
      }
      if (!mayVisit(2 * base + Number(isBelow))) continue
      const { _tag } = this.plan.nodes[base]
      const [left, right] = linksOf(this.plan, base)
      const exponent = this.wholeExponentAt(base)
      const operand = { ...item, base: left, power: left }
      hasOuterPower ||= isRaised
      isUnfinished ||= exponent === 0 || exponent === 1 || (isBelow && this.hasFraction[base] && _tag !== "Neg")
      if (exponent !== undefined)
        work.push({ ...operand, power: base, isBelow: isBelow !== exponent < 0, isRaised: true })
      else if (_tag === "Neg") {
        minuses++
        work.push(operand)
      } else {
        const isBar = _tag === "Div"
        work.push({ base: right, power: right, isBelow: isBelow !== isBar, isNumerator: false, isRaised })
        work.push({ ...operand, isNumerator: isBar })
      }
    }
    return { factors, minuses, isUnfinished, hasOuterPower }
  }
}
