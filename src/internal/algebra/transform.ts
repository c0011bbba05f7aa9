/**
 * The steps that all algebraic operations share: lower the expression to a form, write the form back as an expression,
 * and reuse the subtrees that did not change.
 */
import * as Result from "effect/Result"
import type { Budget } from "../core/budget.ts"
import { expectNames } from "../core/arguments.ts"
import { equals } from "../expr/equality.ts"
import { type Schedule, sizeOf } from "../expr/header.ts"
import type { LimitExceeded, LimitOptions } from "../core/limits.ts"
import type { Expr } from "../expr/model.ts"
import { reuse, share } from "../expr/sharing.ts"
import { schedule } from "../expr/traversal.ts"
import { functionsOf } from "../functions/standard.ts"
import { withOmitted, type FunctionOptions } from "../functions/table.ts"
import { type DivisionByZero, divisionByZero, type DivisionPath } from "../form/division.ts"
import { Arithmetic } from "../form/arithmetic.ts"
import type { Form } from "../form/form.ts"
import { type Finish, Lowering } from "../form/lower.ts"
import { styleOf, Writer } from "../form/write.ts"

/** What may be assumed, and the limits. */
export interface AlgebraOptions extends LimitOptions {
  /** Variables that are greater than 0. A result need then be right only for such values. */
  readonly positive?: ReadonlyArray<string> | undefined
}

/**
 * What an operation may assume of the variables, and the functions. Its limits are those of the budget that it is
 * given.
 */
export type Setting = Omit<AlgebraOptions, "limits"> & FunctionOptions

/** Every way in which an algebraic operation can fail. */
export type AlgebraError = DivisionByZero | LimitExceeded

/** The forms of one operation, and the step that it applies to each sum, product and power. */
export interface AlgebraContext {
  readonly forms: Arithmetic
  readonly finish: Finish
}

/** The work that sharing and visiting a node counts for, apart from the forms that it makes. */
const WORK_PER_NODE = 4

/** One pass over an expression: its canonical form, and a writer that follows its style. */
export class Pass {
  readonly plan: Schedule
  readonly lowering: Lowering
  readonly writer: Writer
  readonly form: Form

  constructor({ finish, forms }: AlgebraContext, expr: Expr) {
    // Chains of sums are split at shared nodes, so sharing must depend only on structure, not on object identity.
    this.plan = schedule(share(expr))
    forms.budget.spend(WORK_PER_NODE * this.plan.nodes.length)
    this.lowering = new Lowering(forms, this.plan, finish)
    this.writer = new Writer(forms, styleOf(this.plan.nodes))
    this.form = this.lowering.formAt(this.plan.roots[0])
  }

  get divisionPath(): DivisionPath | undefined {
    return this.lowering.divisionPaths[this.plan.roots[0]]
  }
}

/** What distinguishes an operation such as `expand` or `simplify`: the step that it applies to each form. */
export interface AlgebraMethod {
  /** The most digits of a power of a number that is worked out, if `limits.digits` is not the only bound. */
  readonly longestPower?: number
  readonly finish: (forms: Arithmetic) => Finish
}

/** A new context for an operation on an input. */
export const algebraContext = (
  method: AlgebraMethod,
  input: Expr,
  options: Setting | undefined,
  budget: Budget
): AlgebraContext => {
  budget.allowFor(schedule(input).nodes.length)
  const forms = new Arithmetic(
    budget,
    withOmitted(functionsOf(options)),
    expectNames(options?.positive ?? [], "the names in positive"),
    method.longestPower
  )
  return { forms, finish: method.finish(forms) }
}

/** The result of an operation, or the division by zero that its first pass found. */
export const operationResult = (
  input: Expr,
  divisionPath: DivisionPath | undefined,
  output: Expr
): Result.Result<Expr, DivisionByZero> => {
  // Comparing sizes first avoids hashing a large result.
  const result = sizeOf(input) === sizeOf(output) && equals(input, output) ? input : reuse(input, output)
  return divisionPath === undefined ? Result.succeed(result) : Result.fail(divisionByZero(input, divisionPath, result))
}

/** Runs one pass, and writes its form. */
export const transform = (
  input: Expr,
  method: AlgebraMethod,
  options: Setting | undefined,
  budget: Budget,
  write: (pass: Pass, forms: Arithmetic) => Expr = ({ form, writer }) => writer.write(form)
): Result.Result<Expr, DivisionByZero> => {
  const context = algebraContext(method, input, options, budget)
  const pass = new Pass(context, input)
  return operationResult(
    input,
    pass.divisionPath,
    pass.divisionPath === undefined ? write(pass, context.forms) : pass.writer.write(pass.form)
  )
}
