/** Comparisons, the logical operators and `if`. Any number but 0 counts as true. */
import { apply, one, zero } from "../../expr/node.ts"
import { sub } from "../../expr/smart-constructors.ts"
import * as double from "../../number/float/double.ts"
import * as Q from "../../number/rational/fraction.ts"
import { truth } from "../../number/rational/function-values.ts"
import { everywhere, type Family, type Entry, stepwise } from "../family.ts"

/** The facts of a function whose value is 0 or 1. */
const predicate = (arity: number, evaluate: (...args: Array<number>) => number): Entry => ({
  ...stepwise(arity, evaluate),
  range: [0, 1]
})

const comparing = (...comparison: [less: 0 | 1, equal: 0 | 1, greater: 0 | 1]): Entry => ({
  ...predicate(2, double.comparison(...comparison)),
  exact: ([a, b]) => truth(comparison[Q.compare(a, b) + 1] === 1),
  comparison
})

export const logic: Family<"lt" | "eq" | "if", "le" | "gt" | "ge" | "ne" | "and" | "or" | "not"> = {
  lt: comparing(1, 0, 0),
  le: { ...comparing(1, 1, 0), body: ([a, b]) => sub(one, apply("lt", b, a)) },
  gt: { ...comparing(0, 0, 1), body: ([a, b]) => apply("lt", b, a) },
  ge: { ...comparing(0, 1, 1), body: ([a, b]) => sub(one, apply("lt", a, b)) },
  eq: comparing(0, 1, 0),
  ne: { ...comparing(1, 0, 1), body: ([a, b]) => sub(one, apply("eq", a, b)) },
  and: {
    ...predicate(2, (a, b) => double.choose(a, double.truth(b), 0)),
    body: ([a, b]) => apply("if", a, apply("if", b, one, zero), zero),
    exact: ([a, b]) => truth(!Q.isZero(a) && !Q.isZero(b)),
    needs: ["always", "ifTrue"]
  },
  or: {
    ...predicate(2, (a, b) => double.choose(a, 1, double.truth(b))),
    body: ([a, b]) => apply("if", a, one, apply("if", b, one, zero)),
    exact: ([a, b]) => truth(!Q.isZero(a) || !Q.isZero(b)),
    needs: ["always", "ifFalse"]
  },
  not: {
    ...predicate(1, (a) => 1 - double.truth(a)),
    body: ([a]) => apply("if", a, zero, one),
    exact: ([a]) => truth(Q.isZero(a))
  },
  if: {
    arity: 3,
    evaluate: double.choose,
    domain: everywhere,
    partials: ([condition]) => [zero, apply("ne", condition, zero), apply("not", condition)],
    exact: ([condition, a, b]) => (Q.isZero(condition) ? b : a),
    needs: ["always", "ifTrue", "ifFalse"],
    jumps: true,
    pieces: "linear",
    finiteSlope: true
  }
}
