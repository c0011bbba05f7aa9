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

/** A factor that is not a product, quotient or integer power. */
export interface WrittenFactor {
  readonly base: number
  /** The node that raises the base to an integer power, or the base itself if there is none. */
  readonly power: number
  readonly isInDenominator: boolean
  /** Whether it is the entire numerator of a division, as the 1 of `1/2 x` is. */
  readonly isEntireNumerator: boolean
}

/** A chain of products, quotients, signs and integer powers. */
export interface WrittenProduct {
  readonly factors: ReadonlyArray<WrittenFactor>
  readonly minuses: number
  /** Whether it has an exponent 0 or 1, a power of a number, or a fraction in a denominator. */
  readonly isUnfinished: boolean
  /** Whether it has a power of a product or of a power. */
  readonly hasOuterPower: boolean
}

const isIntegerLiteral = (node: Expr): boolean => node._tag === "Num" && node.exact.scale <= 0

/** Allows two visits to each key. The second reveals a repetition, and further ones could be exponentially many. */
const atMostTwoVisits = (): ((key: number) => boolean) => {
  const visits = new Map<number, number>()
  return (key) => {
    const count = visits.get(key) ?? 0
    visits.set(key, count + 1)
    return count < 2
  }
}

/** Reads the nodes of one pass as written sums and products. */
export class WrittenExpr {
  readonly plan: Schedule
  /** For each node, whether it has a division or a negative power outside of functions, roots and exponents. */
  readonly hasFraction: ReadonlyArray<boolean>
  readonly #pass: Pass
  readonly #budget: Budget

  constructor(pass: Pass, budget: Budget) {
    this.plan = pass.plan
    this.#pass = pass
    this.#budget = budget
    this.hasFraction = scan<boolean>(pass.plan, (node, children, index) => {
      if (node._tag !== "Pow") return node._tag === "Div" || (node._tag !== "Call" && children.includes(true))
      const exponent = this.integerExponentAt(index)
      return exponent !== undefined && (exponent < 0 || children[0])
    })
  }

  formAt(index: number): Form {
    return this.#pass.lowering.formAt(index)
  }

  /** The exponent of a power, if it is written as an integer. */
  integerExponentAt(index: number): number | undefined {
    const node = this.plan.nodes[index]
    if (node._tag !== "Pow") return undefined
    const literal = node.right._tag === "Neg" ? node.right.operand : node.right
    if (literal._tag !== "Num" || !isIntegerLiteral(literal)) return undefined
    return literal === node.right ? literal.value : -literal.value
  }

  /** The value of a literal, or of a mixed number: an integer plus a proper fraction in lowest terms. */
  numberAt(index: number): Q.Fraction | undefined {
    const node = this.plan.nodes[index]
    if (node._tag === "Num") return this.formAt(index).value
    if (node._tag !== "Add" || node.right._tag !== "Div") return undefined
    const parts = [node.left, node.right.left, node.right.right]
    const [integer, numerator, denominator] = parts.map((part) =>
      part._tag === "Num" && isIntegerLiteral(part) ? part.value : NaN
    )
    const isProper =
      [integer, numerator, denominator].every(Number.isSafeInteger) &&
      integer > 0 &&
      numerator > 0 &&
      numerator < denominator
    return isProper && gcd(BigInt(numerator), BigInt(denominator)) === 1n ? this.formAt(index).value : undefined
  }

  isSumAt(index: number): boolean {
    const { _tag } = this.plan.nodes[index]
    return (_tag === "Add" || _tag === "Sub") && this.numberAt(index) === undefined
  }

  /** Whether a node is a link of a `WrittenProduct`. */
  isProductAt(index: number): boolean {
    const { _tag } = this.plan.nodes[index]
    return _tag === "Mul" || _tag === "Div" || _tag === "Neg" || this.integerExponentAt(index) !== undefined
  }

  /** The terms of a node. A bracket after a minus is one term. */
  termsAt(root: number): Array<WrittenTerm> {
    const terms: Array<WrittenTerm> = []
    const mayVisit = atMostTwoVisits()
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
    const mayVisit = atMostTwoVisits()
    const work = [{ base: root, power: root, isInDenominator: false, isEntireNumerator: false, isRaised: false }]
    for (let item = work.pop(); item !== undefined; item = work.pop()) {
      this.#budget.spend(3)
      const { base, isInDenominator, isRaised } = item
      if (!this.isProductAt(base)) {
        const number = this.numberAt(base)
        if (number !== undefined && Q.isNegative(number)) minuses++
        isUnfinished ||= number !== undefined && isRaised
        factors.push(item)
        continue
      }
      if (!mayVisit(2 * base + Number(isInDenominator))) continue
      const { _tag } = this.plan.nodes[base]
      const [left, right] = linksOf(this.plan, base)
      const exponent = this.integerExponentAt(base)
      const operand = { ...item, base: left, power: left }
      hasOuterPower ||= isRaised
      isUnfinished ||= exponent === 0 || exponent === 1 || (isInDenominator && this.hasFraction[base] && _tag !== "Neg")
      if (exponent !== undefined)
        work.push({ ...operand, power: base, isInDenominator: isInDenominator !== exponent < 0, isRaised: true })
      else if (_tag === "Neg") {
        minuses++
        work.push(operand)
      } else {
        const isDivision = _tag === "Div"
        work.push({
          base: right,
          power: right,
          isInDenominator: isInDenominator !== isDivision,
          isEntireNumerator: false,
          isRaised
        })
        work.push({ ...operand, isEntireNumerator: isDivision })
      }
    }
    return { factors, minuses, isUnfinished, hasOuterPower }
  }
}
