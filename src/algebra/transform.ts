/** The frame of every algebraic operation: expression to form, form to expression, with what did not change reused. */
import * as Result from "effect/Result"
import { equals } from "../expr/equality.ts"
import { addToGroup } from "../expr/groups.ts"
import { hashOf, type Schedule, sizeOf } from "../expr/header.ts"
import { Budget, limited, type LimitExceeded, type LimitOptions, limitsOf } from "../expr/limits.ts"
import type { Expr } from "../expr/model.ts"
import * as node from "../expr/node.ts"
import { reuse, share } from "../expr/sharing.ts"
import { schedule } from "../expr/traversal.ts"
import * as Q from "../number/fraction.ts"
import { type DivisionByZero, divisionByZero, type Trail } from "./division.ts"
import { Arithmetic } from "./form/arithmetic.ts"
import { baseOf, degreeOf, factorsOf, type Form, isBracket, isReciprocal, type Term } from "./form/form.ts"
import { expandFully, Kernels } from "./form/kernels.ts"
import { type Finish, Lowering } from "./form/lower.ts"
import { styleOf, Writer } from "./form/write.ts"
import { Shrinker } from "./simplify/shrink.ts"

/** What may be assumed, and the limits. */
export interface AlgebraOptions extends LimitOptions {
  /** Variables that are greater than 0. The promises then hold only where they are. */
  readonly positive?: ReadonlyArray<string> | undefined
}

/** Every way in which an algebraic operation can fail. */
export type AlgebraError = DivisionByZero | LimitExceeded

/** One operation's forms, and what it does to each. */
export interface Workspace {
  readonly forms: Arithmetic
  readonly finish: Finish
}

/** The work that sharing and visiting a node counts for, apart from the forms that it makes. */
const WORK_PER_NODE = 4

/** One expression, lowered. */
export class Pass {
  readonly plan: Schedule
  readonly lowering: Lowering
  readonly writer: Writer
  readonly form: Form

  constructor({ finish, forms }: Workspace, expr: Expr) {
    // Sharing decides where sums are cut, so it must follow from the structure alone.
    this.plan = schedule(share(expr))
    forms.budget.spend(WORK_PER_NODE * this.plan.nodes.length)
    this.lowering = new Lowering(forms, this.plan, finish)
    this.writer = new Writer(forms, styleOf(this.plan.nodes))
    this.form = this.lowering.formAt(this.plan.roots[0])
  }

  get trail(): Trail | undefined {
    return this.lowering.trails[this.plan.roots[0]]
  }
}

/** What an operation does to the forms of a workspace. */
export interface Method {
  /** The most digits of a power of a number that is worked out, if `limits.digits` is not the only bound. */
  readonly longestPower?: number
  readonly finish: (forms: Arithmetic) => Finish
}

/** The work that each node of an input brings along, so that reading and writing it a few times is free. */
const ALLOWANCE_PER_NODE = 40

/** A fresh workspace for an input, with the whole budget. */
export const workspace = (method: Method, input: Expr, options: AlgebraOptions | undefined): Workspace => {
  const budget = new Budget(limitsOf(options))
  budget.spend(-ALLOWANCE_PER_NODE * schedule(input).nodes.length)
  const forms = new Arithmetic(budget, options?.positive, method.longestPower)
  return { forms, finish: method.finish(forms) }
}

/** The method of `simplify`. */
export const shrinking: Method = {
  longestPower: 40,
  finish: (forms) => {
    const shrinker = new Shrinker(forms)
    return (form) => shrinker.shrink(form)
  }
}

const expanded = (forms: Arithmetic, form: Form): Form => {
  const expand = (of: Form): Form => expandFully(forms, of, forms.budget)
  const isRaised = (factor: Form): boolean => {
    const degree = degreeOf(factor) ?? Q.HALF
    return isReciprocal(factor) && isBracket(baseOf(factor)) && Q.isInteger(degree) && !Q.isUnit(degree)
  }
  if (isBracket(form) || form.value !== undefined) return expand(form)
  // `(x + 1)^-2` is `1 / (x + 1)^2`, whose denominator is multiplied out too.
  const raised = factorsOf(forms.termsOf(form)[0][0]).filter(isRaised)
  const opened = raised.flatMap((factor) => [
    [factor, -1n] as const,
    [expand(forms.divide(forms.one, factor)), -1n] as const
  ])
  return expand(raised.length === 0 ? form : forms.product([[form, 1n], ...opened]))
}

/** The method of `expand` and `collect`. */
export const expanding: Method = { finish: (forms) => (form) => expanded(forms, form) }

const cancelled = (forms: Arithmetic, form: Form): Form => {
  if (form.parts.length === 0 || form.kind === "Call") return form
  const kernels = new Kernels(forms, forms.budget)
  const fraction = kernels.toFraction(form)
  return (fraction && kernels.expanded(fraction)) ?? form
}

/** The method of `cancel`. */
export const cancelling: Method = { finish: (forms) => (form) => cancelled(forms, form) }

/** The result of an operation, or the division by zero that its first pass found. */
const outcome = (input: Expr, trail: Trail | undefined, output: Expr): Result.Result<Expr, DivisionByZero> => {
  const result = equals(input, output) ? input : reuse(input, output)
  return trail === undefined ? Result.succeed(result) : Result.fail(divisionByZero(input, trail, result))
}

/** Runs one pass, and writes its form. */
export const transform = (
  input: Expr,
  method: Method,
  options: AlgebraOptions | undefined,
  write: (pass: Pass, forms: Arithmetic) => Expr = ({ form, writer }) => writer.write(form)
): Result.Result<Expr, AlgebraError> =>
  limited(() => {
    const space = workspace(method, input, options)
    const pass = new Pass(space, input)
    return outcome(
      input,
      pass.trail,
      pass.trail === undefined ? write(pass, space.forms) : pass.writer.write(pass.form)
    )
  })

/** More passes than any input has been seen to need. It only makes sure that simplifying ends. */
const MOST_PASSES = 24

/**
 * Writing a form and reading it back groups it anew, which can show a further step. So passes repeat until a result
 * comes up again; taking the least of those that repeat is what makes `simplify` idempotent.
 */
export const simplifyIn = (space: Workspace, input: Expr, first: Pass): Result.Result<Expr, DivisionByZero> => {
  const results = [input]
  let { trail } = first
  for (let pass = first; ; pass = new Pass(space, results[results.length - 1])) {
    const next = pass.writer.write(pass.form)
    // A division that only shows later has no one place in the input.
    trail ??= pass.trail && {}
    const repeated = results.findIndex((earlier) => equals(earlier, next))
    if (repeated < 0 && results.push(next) <= MOST_PASSES) continue
    const isLess = (a: Expr, b: Expr): boolean => (sizeOf(a) - sizeOf(b) || hashOf(a) - hashOf(b)) < 0
    return outcome(
      input,
      trail,
      results.slice(repeated).reduce((least, other) => (isLess(other, least) ? other : least))
    )
  }
}

/** Writes an expanded form with one term for each power of a variable, the highest first. */
export const writeCollected =
  (name: string) =>
  ({ form, writer }: Pass, forms: Arithmetic): Expr => {
    const variable = forms.symbol(node.variable(name))
    const groups = new Map<Form, Array<Term>>()
    for (const [monomial, coefficient] of forms.termsOf(form)) {
      const power =
        factorsOf(monomial).find((factor) => baseOf(factor) === variable && degreeOf(factor) !== undefined) ?? forms.one
      const term = [forms.divide(monomial, power), coefficient] as const
      addToGroup(groups, power, term)
    }
    const degree = (power: Form): Q.Fraction => (power === forms.one ? Q.ZERO : (degreeOf(power) as Q.Fraction))
    let sum: Expr | undefined
    const append = (isNegative: boolean, write: (sign: Q.Fraction) => Expr): void => {
      sum =
        sum === undefined ? write(Q.ONE) : isNegative ? node.sub(sum, write(Q.MINUS_ONE)) : node.add(sum, write(Q.ONE))
    }
    for (const [power, terms] of [...groups].sort(([a], [b]) => Q.compare(degree(b), degree(a)))) {
      if (power === forms.one || terms.length === 1) {
        for (const [monomial, coefficient] of terms.sort(([a], [b]) => forms.order.terms(a, b))) {
          append(Q.isNegative(coefficient), (sign) =>
            writer.write(forms.scale(forms.multiply(monomial, power), Q.mul(coefficient, sign)))
          )
        }
      } else {
        append(
          terms.every(([, coefficient]) => Q.isNegative(coefficient)),
          (sign) => {
            const bracket = writer.write(forms.distribute(forms.sum(terms), sign))
            return isReciprocal(power)
              ? node.div(bracket, writer.write(forms.divide(forms.one, power)))
              : node.mul(bracket, writer.write(power))
          }
        )
      }
    }
    return sum ?? node.zero
  }
