/** Proves that two expressions are equal wherever both have a value, by cases. */
import type { Schedule } from "../../expr/header.ts"
import { Interner } from "../../expr/sharing.ts"
import type { Budget } from "../../expr/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { isLazy, isStandard, needs } from "../../functions/standard.ts"
import { applyCases, demand, gather, scheduleAll } from "../../expr/traversal.ts"
import { exactCall, HOLDS } from "../../evaluate/fractions.ts"
import { RATIOS } from "../form/angles.ts"
import * as Sign from "../form/sign.ts"
import * as F from "../../polynomial/field.ts"
import type { Fraction } from "../../polynomial/field.ts"
import * as Q from "../../expr/literal.ts"
import { type Assumptions, type Edge, Stop } from "./case.ts"
import { Elementary } from "./elementary.ts"
import { canHold } from "./feasible.ts"
import { Generators } from "./generators.ts"

const truth = (holds: boolean): Fraction => (holds ? F.ONE : F.ZERO)

const RECIPROCALS: Readonly<Record<string, string>> = {
  asec: "acos",
  acsc: "asin",
  acoth: "atanh",
  asech: "acosh",
  acsch: "asinh"
}

/** A standard function, other than `if`, `and` and `or`, in terms of the few that a case knows. */
const standardCall = (at: Elementary, name: string, args: ReadonlyArray<Fraction>): Fraction => {
  const [a, b] = args
  const constants = args.every(({ factors }) => factors.size === 0)
    ? args.map(({ coefficient }) => coefficient)
    : undefined
  const exact = constants && exactCall(name, constants, at.field.budget.limits.digits, at.field.budget)
  if (exact !== undefined) return F.fromRational(exact)
  const holds = HOLDS.get(name)
  if (holds !== undefined) {
    const difference = at.subtract(a, b)
    return truth(holds(name === "eq" || name === "ne" ? Number(!at.vanishes(difference)) : at.compare(difference)))
  }
  const ratio = RATIOS.get(name.replace(/h$/, ""))
  if (ratio !== undefined) {
    const [sine, cosine] = name.endsWith("h") ? at.hyperbolic(a) : at.circular(a)
    return at.multiply(at.raise(sine, Number(ratio[0])), at.raise(cosine, Number(ratio[1])))
  }
  if (Object.hasOwn(RECIPROCALS, name)) return standardCall(at, RECIPROCALS[name], [at.raise(a, -1)])
  const log = (base: bigint): Fraction => at.divide(at.ln(a), at.ln(F.fromRational(Q.int(base))))
  const oddRoot = (degree: Q.Q): Fraction => F.scale(at.absolutePower(a, degree), Q.int(BigInt(at.sign(a))))
  switch (name) {
    case "sqrt":
      return at.power(a, Q.HALF)
    case "cbrt":
      return oddRoot(Q.make(1n, 3n))
    case "root":
      if (b.factors.size > 0 || F.isZero(b)) break
      return (Q.isInteger(b.coefficient) && !Q.isEven(b.coefficient) ? oddRoot : (degree: Q.Q) => at.power(a, degree))(
        Q.div(Q.ONE, b.coefficient)
      )
    case "hypot":
      return at.power(at.field.sum(args.map((arg) => at.raise(arg, 2))), Q.HALF)
    case "exp":
      return at.exp(a)
    case "expm1":
      return at.subtract(at.exp(a), F.ONE)
    case "ln":
    case "log":
      return args.length === 1 ? at.ln(a) : at.divide(at.ln(a), at.ln(b))
    case "log1p":
      return at.ln(at.add(a, F.ONE))
    case "log2":
      return log(2n)
    case "log10":
      return log(10n)
    case "asin":
    case "atan":
      return at.arc(name, a)
    case "acos":
      return at.subtract(F.scale(at.pi, Q.HALF), at.arc("asin", a))
    case "acot":
      return at.vanishes(a) ? F.scale(at.pi, Q.HALF) : at.arc("atan", at.raise(a, -1))
    case "asinh":
      return at.ln(at.add(a, at.power(at.add(at.raise(a, 2), F.ONE), Q.HALF)))
    case "acosh":
      return at.ln(at.add(a, at.multiply(at.power(at.subtract(a, F.ONE), Q.HALF), at.power(at.add(a, F.ONE), Q.HALF))))
    case "atanh":
      return F.scale(at.subtract(at.ln(at.add(F.ONE, a)), at.ln(at.subtract(F.ONE, a))), Q.HALF)
    case "abs":
      return F.scale(a, Q.int(BigInt(at.sign(a))))
    case "sign":
      return F.fromRational(Q.int(BigInt(at.compare(a))))
    case "min":
    case "max":
      return args.reduce((best, arg) => (at.sign(at.subtract(arg, best)) > 0 === (name === "max") ? arg : best))
    case "mod":
      return at.subtract(a, at.multiply(b, standardCall(at, "floor", [at.divide(a, b)])))
    case "ceil":
      return F.negate(standardCall(at, "floor", [F.negate(a)]))
    case "not":
      return truth(at.vanishes(a))
  }
  return at.kernel(`${name}()`, args)
}

/** The difference of a schedule's two roots in one case. */
const differenceIn = (at: Elementary, plan: Schedule, positive: ReadonlySet<string>): Fraction => {
  const { budget } = at.field
  const values: Array<Fraction> = plan.nodes.map(() => F.ZERO)
  budget.spend(100 + 10 * values.length)
  const isNeeded = (index: number, position: number): boolean => {
    const node = plan.nodes[index]
    return (
      position === 0 || !isLazy(node) || needs(node, position, !at.vanishes(values[plan.links[plan.starts[index]]]))
    )
  }
  const cases: Parameters<typeof applyCases<Fraction>>[0] = {
    Num: (literal) => {
      budget.check("digits", Math.abs(literal.exact.scale))
      budget.spend(Q.costOfLiteral(literal, Infinity))
      return F.fromRational(Q.fromLiteral(literal, Infinity) as Q.Q)
    },
    Var: ({ name }) =>
      at.generator(`variable ${name}`, () => ({ signs: positive.has(name) ? Sign.POSITIVE : Sign.ANY })),
    Const: ({ name }) => (name === "pi" ? at.pi : at.exp(F.ONE)),
    Neg: ({ operand }) => F.negate(operand),
    Add: ({ left, right }) => at.add(left, right),
    Sub: ({ left, right }) => at.subtract(left, right),
    Mul: ({ left, right }) => at.multiply(left, right),
    Div: ({ left, right }) => at.divide(left, right),
    Pow: ({ left, right }) => at.pow(left, right),
    Call: ({ args, name }, call) => {
      if (!isLazy(call))
        return isStandard(name, args.length) ? standardCall(at, name, args) : at.kernel(`${name}()`, args)
      const taken = args.findLast((_, position) => needs(call, position, !at.vanishes(args[0]))) as Fraction
      return name === "if" ? taken : truth(!at.vanishes(taken))
    }
  }
  for (const index of demand(plan, isNeeded))
    values[index] = applyCases(cases, plan.nodes[index], gather(plan, index, values))
  return at.subtract(values[plan.roots[0]], values[plan.roots[1]])
}

/** How many edges may be assumed at once. */
const DEEPEST_EDGE = 8

/** Whether a proof was found. It throws `LimitExceeded` when the budget ends first. */
export const prove = (a: Expr, b: Expr, positive: ReadonlySet<string>, budget: Budget): boolean => {
  const plan = scheduleAll(new Interner().shareAll([a, b]))
  const generators = new Generators(new F.Field(budget))
  const open: Array<Assumptions> = [{ signs: new Map(), edges: [] }]
  const visited = new Set<string>()
  let hasValue = false

  const assume = (edges: ReadonlyArray<Edge>): void => {
    const key = edges
      .map((edge) => (typeof edge === "string" ? edge : edge.key))
      .sort()
      .join("|")
    if (!visited.has(key)) open.unshift({ signs: new Map(), edges })
    visited.add(key)
  }

  for (let assumptions = open.pop(); assumptions !== undefined; assumptions = open.pop()) {
    const { edges, signs } = assumptions
    const { revision } = generators
    const at = new Elementary(generators, assumptions)
    try {
      if (F.isZero(differenceIn(at, plan, positive))) hasValue = true
      else if (generators.revision === revision) return false
      else {
        open.push(assumptions)
        continue
      }
    } catch (stop) {
      if (!(stop instanceof Stop)) throw stop
      const { factor } = stop
      if (factor !== undefined) {
        const both = ([-1, 1] as const).map((sign) => new Map(signs).set(factor, sign))
        for (const more of both) if (canHold(generators, more, factor)) open.push({ signs: more, edges })
        continue
      }
    }
    for (const edge of at.edges) {
      // An edge that comes up again was not used up by assuming it.
      if (edges.includes(edge) || edges.length >= DEEPEST_EDGE) return false
      assume([...edges, edge])
    }
  }
  return hasValue
}
