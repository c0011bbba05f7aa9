/** `simplify`: repeats passes of the simplifier until it reaches a fixed point. */
import type * as Result from "effect/Result"
import { equals } from "../../expr/equality.ts"
import { hashOf } from "../../expr/hash.ts"
import { sizeOf } from "../../expr/header.ts"
import type { Expr } from "../../expr/model.ts"
import type { DivisionByZero } from "../../form/division.ts"
import { type Form, isBracket } from "../../form/form.ts"
import { isNeutral } from "../../form/write.ts"
import { type AlgebraContext, type AlgebraMethod, operationResult, Pass } from "../transform.ts"
import { isLaurentPolynomial } from "./heuristics.ts"
import { Simplifier } from "./simplifier.ts"

/** The method of `simplify`. */
export const simplifying: AlgebraMethod = {
  longestPower: 40,
  finish: (forms) => {
    const simplifier = new Simplifier(forms)
    return (form) => simplifier.simplify(form)
  }
}

/** More passes than any input has been seen to need. It only makes sure that simplifying ends. */
const MOST_PASSES = 24

/** A single term up to this size, with a coefficient of up to this many digits, needs no further pass. */
const LARGEST_FINAL = 100
const LONGEST_FINAL = 15

/** Whether another pass would leave a form unchanged, because it is one short term of integer powers of leaves. */
const isFinal = (form: Form): boolean =>
  !isBracket(form) && form.size <= LARGEST_FINAL && form.digits <= LONGEST_FINAL && isLaurentPolynomial(form)

/** The smaller of two results. Their hashes break a tie. */
const lesser = (a: Expr, b: Expr): Expr => ((sizeOf(b) - sizeOf(a) || hashOf(b) - hashOf(a)) < 0 ? b : a)

/**
 * Writing a form and lowering it again regroups it, which can allow a further step. So passes repeat until a result
 * recurs. Taking the smallest result in that cycle makes `simplify` idempotent.
 */
export const simplifyIn = (context: AlgebraContext, input: Expr): Result.Result<Expr, DivisionByZero> => {
  const first = new Pass(context, input)
  const results = [input]
  let { divisionPath } = first
  for (let pass = first; ; pass = new Pass(context, results[results.length - 1])) {
    // If the styles agree, reuse the first writer, which has already written most of the forms.
    const isAlike = isNeutral(first.writer.style) && isNeutral(pass.writer.style)
    const next = (isAlike ? first : pass).writer.write(pass.form)
    // A division by zero that a later pass finds has no position in the input, so it is reported at the root.
    divisionPath ??= pass.divisionPath && "here"
    if (isAlike && isFinal(pass.form)) return operationResult(input, divisionPath, next)
    const repeated = results.findIndex((earlier) => equals(earlier, next))
    if (repeated >= 0) return operationResult(input, divisionPath, results.slice(repeated).reduce(lesser))
    if (results.length === MOST_PASSES) return operationResult(input, divisionPath, next)
    results.push(next)
  }
}
